import igraph
import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import lfrgen

MODEL = {"nodes": 600, "average_degree": 12, "max_degree": 30, "mixing": 0.3, "seed": 1}
VARIANTS = [
    {"weight_mixing": 0.2},
    {"weight_mixing": 0.2, "directed": True},
    {"directed": True, "overlapping_nodes": 50},
    {"macro_mixing": 0.1, "max_community": 50, "weight_mixing": 0.2},
]


@pytest.mark.parametrize("directed", [False, True])
def test_weights_are_an_array_and_an_attribute(directed):
    made = lfrgen.generate(**MODEL, weight_mixing=0.2, directed=directed)
    assert made.directed == directed
    assert made.strengths == pytest.approx(made.degrees**1.5, rel=0.001)
    matrix = made.to_numpy()
    assert np.array_equal(matrix[tuple(made.edges.T)], made.weights)
    assert np.array_equal(made.to_scipy().toarray(), matrix)
    assert np.array_equal(nx.to_numpy_array(made.to_networkx()), matrix)
    assert np.array_equal(made.to_igraph().get_adjacency(attribute="weight").data, matrix)
    assert lfrgen.generate(**MODEL).weights is None


def test_a_hierarchy_has_levels_of_labels():
    made = lfrgen.generate(**MODEL, macro_mixing=0.1, max_community=50)
    shares = [np.mean(np.not_equal(*labels[made.edges].T)) for labels in made.levels]
    assert shares == pytest.approx([0.3, 0.1], abs=0.005)
    assert made.to_igraph().vs["macro_community"] == made.macro_labels.tolist()
    assert len(lfrgen.generate(**MODEL).levels) == 1


def test_columns_has_the_whole_ground_truth():
    made = lfrgen.generate(**MODEL, macro_mixing=0.1, max_community=50)
    assert list(made.columns) == ["communities", "macro_communities"]
    assert np.array_equal(made.columns["macro_communities"], made.levels[1])
    replica = lfrgen.generate(like=made.edges, communities=made.labels, scale=2)
    assert list(replica.columns) == ["communities", "origins"]
    assert replica.columns["origins"].tolist() == 2 * list(range(made.nodes))


@pytest.mark.parametrize("variant", VARIANTS, ids=" ".join)
@pytest.mark.parametrize(
    "options", [{}, {"format": "lfr"}, {"format": "mtx", "community_format": "members"}]
)
def test_a_folder_loads_as_the_variant_that_it_is(tmp_path, variant, options):
    lfrgen.run("generate", output=tmp_path, **MODEL, **variant, **options)
    loaded, made = lfrgen.load(tmp_path), lfrgen.generate(**MODEL, **variant)
    for name in ("edges", "weights", "memberships", "macro_labels", "directed"):
        assert np.array_equal(getattr(loaded, name), getattr(made, name)), name


@pytest.mark.parametrize("variant", VARIANTS, ids=" ".join)
def test_the_plot_shows_each_mixing_around_its_target(variant):
    made = lfrgen.generate(**MODEL, **variant)
    _, _, mixing, matrix = made.plot().axes[:4]
    targets = [0.3, *(variant[key] for key in ("macro_mixing", "weight_mixing") if key in variant)]
    assert [line.get_xdata()[0] for line in mixing.lines] == targets
    for bars, target in zip(mixing.containers, targets, strict=True):
        mean = np.average([bar.get_center()[0] for bar in bars], weights=bars.datavalues)
        assert mean == pytest.approx(target, abs=0.03)
    assert matrix.images[0].get_array().sum() == made.to_scipy().nnz


def as_igraph(graph):
    return igraph.Graph.Weighted_Adjacency(nx.to_numpy_array(graph), "undirected")


TYPES = {
    "networkx": (lambda graph: graph, nx.to_numpy_array),
    "igraph": (as_igraph, lambda graph: np.array(graph.get_adjacency(attribute="weight").data)),
    "sparse": (nx.to_scipy_sparse_array, lambda matrix: matrix.toarray()),
    "array": (lambda graph: nx.to_numpy_array(graph, dtype=int), lambda matrix: matrix),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", TYPES)
def test_null_models_keep_weights_or_strengths(name):
    graph = nx.gnp_random_graph(80, 0.2, 1)
    nx.set_edge_attributes(graph, {(u, v): 2 + u * v % 3 for u, v in graph.edges}, "weight")
    convert, matrix_of = TYPES[name]
    given, before = convert(graph), nx.to_numpy_array(graph)
    shuffled = matrix_of(lfrgen.randomize(given, weights="shuffle", seed=1))
    assert sorted(shuffled.ravel()) == sorted(before.ravel())
    assert np.array_equal(shuffled, shuffled.T)
    fitted = [matrix_of(null) for null in lfrgen.samples(given, 3, weights="strengths", seed=1)]
    assert np.array_equal(fitted[0] != 0, shuffled != 0)
    for matrix in fitted:
        assert matrix.sum(axis=0) == pytest.approx(before.sum(axis=0), rel=0.001)
        assert np.array_equal((matrix != 0).sum(axis=0), (before != 0).sum(axis=0))


def test_a_matrix_of_counts_keeps_the_sums_of_its_rows_and_columns():
    counts = np.random.default_rng(1).poisson(0.8, (30, 50))
    null = lfrgen.randomize(sparse.csr_array(counts), weights="strengths", seed=1)
    for axis in (0, 1):
        assert null.sum(axis=axis) == pytest.approx(counts.sum(axis=axis), rel=0.001)


@pytest.mark.parametrize(
    ("graph", "weights"),
    [
        (nx.path_graph(5), "shuffle"),
        (nx.Graph([(0, 1, {"weight": "2"}), (2, 3, {"weight": "3"})]), "shuffle"),
        (igraph.Graph.Ring(5), "strengths"),
        (np.array([[0, 1, 5], [2, 3, 7]]), "shuffle"),
        (nx.karate_club_graph(), np.ones(78)),
    ],
)
def test_weights_are_never_guessed(graph, weights):
    with pytest.raises(lfrgen.InputError, match="weights"):
        lfrgen.randomize(graph, weights=weights)
