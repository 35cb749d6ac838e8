"""ABCD and block models from Python."""

import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import lfrgen

COUNTS = [[90, 20, 0], [20, 60, 5], [0, 5, 30]]


@pytest.mark.parametrize("kind", [list, np.array, pd.DataFrame, scipy.sparse.csr_array])
def test_a_matrix_may_be_any_table(kind):
    made = lfrgen.generate(model="sbm", community_sizes=[30, 50, 20], block_edges=kind(COUNTS))
    counts = np.zeros((3, 3), int)
    np.add.at(counts, tuple(made.labels[made.edges].T), 1)
    assert counts.tolist() == np.triu(COUNTS).tolist()


@pytest.mark.parametrize("layout", ["nodes", "members"])
@pytest.mark.parametrize(
    "model", [{}, {"model": "abcd"}, {"model": "abcd", "mean_memberships": 1.5}]
)
def test_outliers_are_loaded_converted_plotted_and_scored(tmp_path, model, layout):
    options = {"nodes": 1000, "average_degree": 15, "mixing": 0.3, "outliers": "10%", "seed": 1}
    made = lfrgen.generate(**options, **model)
    lfrgen.run("generate", output=tmp_path / "out", community_format=layout, **options, **model)
    loaded = lfrgen.load(tmp_path / "out")
    assert np.array_equal(loaded.edges, made.edges)
    assert loaded.communities == made.communities
    assert len(set().union(*made.communities)) == 900
    assert made.to_igraph().vcount() == made.to_networkx().number_of_nodes() == 1000
    loaded.plot(tmp_path / "plot.png")
    assert (tmp_path / "plot.png").stat().st_size > 10_000
    assert lfrgen.score(loaded, made.communities, unassigned="keep")["onmi"] == pytest.approx(1)


def test_a_sweep_crosses_the_limit_of_detectability():
    sweep = lfrgen.sweep(
        model="sbm", nodes=2000, block_count=2, average_degree=20, mixing=[0.1, 0.45], seed=1
    )
    scores = lfrgen.evaluate(
        sweep, {"louvain": lambda benchmark: benchmark.to_igraph().community_multilevel()}
    )
    easy, impossible = scores.sort_values("mixing")["ami"]
    assert easy > 0.9
    assert impossible < 0.05
