"""On graphs that are themselves null models, the tests keep their levels.

Those graphs come from igraph's switches, so they owe nothing to our samplers.
"""

import random

import igraph
import numpy as np
import pytest
from scipy import stats

import lfrgen

RUNS = 500


def null_graphs(graph, count):
    random.seed(1)  # igraph draws from it.
    for _ in range(count):
        graph.rewire(100 * graph.ecount())
        yield graph


def as_arcs(matrix):
    """Switches of arcs from the rows to the columns keep the two sides."""
    return igraph.Graph(sum(matrix.shape), np.argwhere(matrix) + [0, len(matrix)], directed=True)


def at_most(count, runs, level):
    return stats.binom.sf(count - 1, runs, level) > 1e-4


def at_least(count, runs, level):
    return stats.binom.cdf(count, runs, level) > 1e-4


MATRIX = np.random.default_rng(1).random((14, 20)) < np.linspace(0.15, 0.6, 20)
# The graph, its options, and a statistic with few ties.
CASES = {
    "undirected": (igraph.Graph.Famous("Zachary"), {}, "average_clustering"),
    "directed": (
        igraph.Graph(directed=True, edges=np.argwhere(MATRIX[:, 6:] & ~np.eye(14, dtype=bool))),
        {},
        "assortativity",
    ),
    "bipartite": (as_arcs(MATRIX), {"bipartite": True}, "nodf"),
}


@pytest.mark.parametrize(("graph", "options", "smooth"), CASES.values(), ids=CASES)
def test_p_values_are_calibrated(graph, options, smooth):
    results = [
        lfrgen.significance(null, samples=39, seed=seed, threads=1, **options)
        for seed, null in enumerate(null_graphs(graph, RUNS))
    ]
    for name in results[0]:
        for side in ("p_greater", "p_less", "p_two_sided"):
            values = np.array([getattr(result[name], side) for result in results])
            for level in (0.05, 0.2, 0.5):
                count = np.sum(values <= level, axis=0)
                assert at_most(count.max(), RUNS, level), (name, side, level)
                assert name != smooth or at_least(count, RUNS, 0.9 * level), (side, level)


@pytest.mark.parametrize("correction", ["holm", "fdr"])
@pytest.mark.parametrize("shape", ["dense", "sparse"])
def test_the_backbone_of_a_null_model_is_empty_as_often_as_promised(correction, shape):
    # In the sparse one few pairs share a column, and each of those looks unusual on its own.
    matrix = (
        MATRIX[:8]
        if shape == "dense"
        else np.eye(10, 19, dtype=bool) | np.eye(10, 19, 9, dtype=bool)
    )
    runs, level = 150, 0.3
    found = [
        lfrgen.backbone(null, alpha=level, correction=correction, samples=400, seed=seed).pairs
        for seed, null in enumerate(null_graphs(as_arcs(matrix), runs))
    ]
    assert at_most(sum(map(bool, found)), runs, level)


def test_without_a_correction_it_would_not_be():
    found = [
        lfrgen.backbone(null, alpha=0.3, correction="none", samples=100, seed=seed).pairs
        for seed, null in enumerate(null_graphs(as_arcs(MATRIX[:8]), 40))
    ]
    assert not at_most(sum(map(bool, found)), 40, 0.3)
