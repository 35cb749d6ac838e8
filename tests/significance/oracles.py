"""Each statistic from another library or from its definition, and the null models of peers."""

import json
import random
import subprocess
from itertools import combinations

import igraph
import networkx as nx
import numpy as np


def _clubs(graph):
    degrees = [degree for _, degree in graph.degree]
    return [k for k in sorted({0, *degrees}) if sum(degree > k for degree in degrees) >= 2]


def rich_club(graph):
    curve = nx.rich_club_coefficient(graph, normalized=False)
    return [curve[k] for k in _clubs(graph)]


def weighted_rich_club(graph):
    falling = sorted((weight for *_, weight in graph.edges(data="weight")), reverse=True)
    clubs = [graph.subgraph(v for v, d in graph.degree if d > k) for k in _clubs(graph)]
    return [club.size("weight") / (sum(falling[: club.size()]) or 1) for club in clubs]


def as_igraph(graph):
    place = {node: i for i, node in enumerate(graph)}
    return igraph.Graph(
        len(graph), [(place[u], place[v]) for u, v in graph.edges], graph.is_directed()
    )


def of_igraph(graph):
    """Return the statistics that igraph has."""
    if graph.is_directed():
        return {
            "reciprocity": graph.reciprocity(),
            "assortativity": graph.assortativity_degree(),
            "triad_census": list(graph.triad_census()),
        }
    return {
        "triangles": len(graph.list_triangles()),
        "transitivity": graph.transitivity_undirected(),
        "average_clustering": graph.transitivity_avglocal_undirected("zero"),
        "clustering": graph.transitivity_avglocal_undirected(),
        "assortativity": graph.assortativity_degree(),
        "largest_core": max(graph.coreness()),
    }


def rewired(graph, samples, switches_an_edge=30):
    """Return each statistic's values along one long chain of igraph's switches."""
    random.seed(1)  # igraph draws from it.
    graph = graph.copy()
    graph.rewire(10 * switches_an_edge * graph.ecount())
    rows = []
    for _ in range(samples):
        graph.rewire(switches_an_edge * graph.ecount())
        rows.append(of_igraph(graph))
    return {name: np.array([row[name] for row in rows], float) for name in rows[0]}


def four_cycles(matrix):
    shared = (int(a @ b) for a, b in combinations(matrix.astype(int), 2))
    return sum(each * (each - 1) // 2 for each in shared)


_VEGAN = """
suppressMessages(library(vegan))
matrix <- as.matrix(read.table(file("stdin")))
both <- function(x) c(nestedchecker(x)$C.score, nestednodf(x)$statistic[["NODF"]])
set.seed(1)
thin <- 50 * max(dim(matrix))
result <- oecosimu(matrix, both, "curveball", nsimul = {samples}, thin = thin, burnin = 10 * thin)
observed <- c(both(matrix), nestedchecker(t(matrix))$C.score)
cat("[", paste(sprintf("%.17g", c(observed, result$oecosimu$simulated)), collapse = ","), "]")
"""


def of_vegan(matrix, samples=2):
    """Return the observed values, and those along one long chain of `curveball`."""
    text = "".join(" ".join(map(str, row)) + "\n" for row in matrix.astype(int))
    command = ["Rscript", "-e", _VEGAN.format(samples=samples).strip()]
    numbers = json.loads(subprocess.check_output(command, input=text, text=True))
    observed = dict(zip(("c_score", "nodf", "row_c_score"), numbers, strict=False))
    return observed, {"c_score": np.array(numbers[3::2]), "nodf": np.array(numbers[4::2])}


def disagreement(ours, theirs):
    """Return the largest difference of two samples' means or variances, in standard errors."""
    worst = 0
    for power in (1, 2):
        both = [(values - (power - 1) * values.mean(axis=0)) ** power for values in (ours, theirs)]
        error = np.sqrt(sum(values.var(axis=0) / len(values) for values in both))
        difference = abs(both[0].mean(axis=0) - both[1].mean(axis=0))
        worst = max(worst, np.max(difference / np.maximum(error, 1e-12)))
    return worst
