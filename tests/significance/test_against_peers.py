"""The statistics and their null distributions, against igraph, NetworkX and vegan."""

import networkx as nx
import numpy as np
import oracles
import pytest

import lfrgen

pytestmark = pytest.mark.filterwarnings("ignore:(dropped the edge|no other graph)")


def with_isolated(graph):
    graph.add_nodes_from(["x", "y"])
    return graph


def skewed_matrix(rows, columns, fill, seed=1):
    random = np.random.default_rng(seed)
    odds = np.outer(random.lognormal(0, 1, rows), random.lognormal(0, 1, columns))
    return random.random((rows, columns)) < fill * odds / odds.mean()


def citations():
    graph = nx.DiGraph(nx.scale_free_graph(120, 0.2, 0.75, 0.05, seed=1))
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    return with_isolated(graph)


GRAPHS = {
    "karate": nx.karate_club_graph(),
    "miserables": with_isolated(nx.les_miserables_graph()),
    "clustered": nx.powerlaw_cluster_graph(300, 4, 0.5, seed=1),
    "star and path": nx.Graph([(0, 1), (0, 2), (0, 3), (3, 4)]),
    "citations": citations(),
    "dense arcs": nx.gnp_random_graph(25, 0.6, 1, directed=True),
}
MATRICES = {
    "women": nx.bipartite.biadjacency_matrix(
        women := nx.davis_southern_women_graph(), women.graph["top"]
    ).toarray()
    > 0,
    "with empty rows": skewed_matrix(40, 25, 0.12),
    "dense": skewed_matrix(12, 30, 1.5),
}


def observed(graph, names, **options):
    result = lfrgen.significance(graph, list(names), 2, seed=1, **options)
    return {name: pytest.approx(result[name].observed, rel=1e-11, abs=1e-13) for name in names}


@pytest.mark.parametrize("graph", GRAPHS.values(), ids=GRAPHS)
def test_the_statistics_are_igraphs(graph):
    expected = oracles.of_igraph(oracles.as_igraph(graph))
    assert observed(graph, expected) == expected


@pytest.mark.parametrize("graph", GRAPHS.values(), ids=GRAPHS)
@pytest.mark.parametrize("weights", ["shuffle", "anneal", "strengths"])
@pytest.mark.filterwarnings("ignore:.*(worst error|too little room)")
def test_each_sample_has_the_figures_that_networkx_finds_in_it(graph, weights):
    graph = graph.copy()
    random = np.random.default_rng(1)
    for *_, data in graph.edges(data=True):
        data["weight"] = random.lognormal()
    parts = [set(list(graph)[i::3]) for i in range(3)]
    functions = {
        "modularity": lambda g: nx.community.modularity(g, parts, weight=None),
        "weighted_modularity": lambda g: nx.community.modularity(g, parts),
    }
    if graph.is_directed():
        functions["triad_census"] = nx.triadic_census
    else:
        functions |= {
            "rich_club": oracles.rich_club,
            "weighted_rich_club": oracles.weighted_rich_club,
        }
    options = {"samples": 4, "communities": parts, "weights": weights, "seed": 1}
    ours, theirs = (
        lfrgen.significance(graph, own, **options) for own in (list(functions), functions)
    )
    for name in functions:
        assert ours[name].observed == pytest.approx(theirs[name].observed), name
        # A job that sees nodes without an edge may draw other samples from one seed.
        if not any(nx.isolates(graph)):
            assert ours[name].values == pytest.approx(theirs[name].values), name


@pytest.mark.parametrize("matrix", MATRICES.values(), ids=MATRICES)
def test_the_statistics_of_a_matrix_and_their_null_values_are_vegans(matrix):
    expected, theirs = oracles.of_vegan(matrix, 600)
    expected["four_cycles"] = oracles.four_cycles(matrix)
    assert observed(matrix, expected) == expected
    ours = lfrgen.significance(matrix, list(theirs), 6000, seed=1)
    for name, values in theirs.items():
        assert oracles.disagreement(ours[name].values, values) < 4.5, name


@pytest.mark.parametrize("name", ["karate", "miserables", "citations"])
def test_the_null_values_are_those_of_long_rewiring(name):
    theirs = oracles.rewired(oracles.as_igraph(GRAPHS[name]), 1500)
    ours = lfrgen.significance(GRAPHS[name], list(theirs), 10_000, seed=1)
    for statistic, values in theirs.items():
        assert oracles.disagreement(ours[statistic].values, values) < 4.5, statistic


def test_too_few_rounds_would_disagree():
    graph = GRAPHS["miserables"]
    theirs = oracles.rewired(oracles.as_igraph(graph), 300)["triangles"]
    ours = lfrgen.significance(graph, "triangles", 2000, rounds=1, seed=1)
    assert oracles.disagreement(ours.values, theirs) > 4.5
