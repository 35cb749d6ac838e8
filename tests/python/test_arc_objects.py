import igraph
import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import lfrgen


def cells(rows, columns):
    matrix = np.random.default_rng(1).random((rows, columns)) < 0.3
    matrix[2], matrix[:, 3] = False, False
    np.fill_diagonal(matrix, False)
    return matrix


def margins(matrix):
    dense = matrix.toarray() if sparse.issparse(matrix) else matrix
    assert set(np.unique(dense)) == {0, 1}
    return (dense != 0).sum(axis=0).tolist(), (dense != 0).sum(axis=1).tolist()


def test_directed_graphs_keep_both_degrees():
    graph = nx.relabel_nodes(nx.gnp_random_graph(40, 0.1, 1, directed=True), "v{}".format)
    graph.add_node("alone", colour="red")
    null = lfrgen.randomize(graph, seed=1)
    assert type(null) is nx.DiGraph
    assert dict(null.in_degree) == dict(graph.in_degree)
    assert dict(null.out_degree) == dict(graph.out_degree)
    assert dict(null.nodes(data=True)) == dict(graph.nodes(data=True))
    assert set(null.edges) != set(graph.edges)

    theirs = igraph.Graph.from_networkx(graph)
    same = lfrgen.randomize(theirs, seed=1)
    assert same.is_directed()
    assert set(same.to_networkx().edges) == set(null.edges)


def test_graphs_keep_their_sides_if_asked():
    graph = nx.davis_southern_women_graph()
    null = lfrgen.randomize(graph, bipartite=True, seed=1)
    assert dict(null.degree) == dict(graph.degree)
    assert all(null.nodes[u]["bipartite"] != null.nodes[v]["bipartite"] for u, v in null.edges)
    assert not nx.utils.edges_equal(null.edges, graph.edges)
    assert not nx.is_bipartite(lfrgen.randomize(graph, seed=1))

    mixed = igraph.Graph.Bipartite([1, 0, 1, 0, 0], [(0, 1), (2, 3), (2, 4)])
    seen = {tuple(g.get_edgelist()) for g in lfrgen.samples(mixed, 50, bipartite=True, seed=1)}
    assert {tuple(edge for edge in edges if 0 in edge) for edges in seen} == {
        ((0, 1),),
        ((0, 3),),
        ((0, 4),),
    }
    arcs = lfrgen.randomize(nx.DiGraph(["xa", "yb", "yc"]), bipartite=True)
    assert dict(arcs.out_degree) == {"x": 1, "y": 2, "a": 0, "b": 0, "c": 0}


@pytest.mark.parametrize(
    "make",
    [
        np.asarray,
        np.int8,
        np.float64,
        sparse.csr_array,
        sparse.csc_matrix,
        sparse.coo_array,
        sparse.lil_array,
    ],
)
@pytest.mark.parametrize(
    ("matrix", "options"),
    [
        (cells(20, 30), {}),
        (cells(20, 20), {"bipartite": True}),
        (cells(20, 20), {"directed": True}),
        (cells(20, 20) | cells(20, 20).T, {}),
    ],
)
def test_matrices_keep_their_margins_and_type(make, matrix, options):
    given = make(matrix)
    null = lfrgen.randomize(given, seed=1, **options)
    assert (type(null), null.dtype, null.shape) == (type(given), given.dtype, given.shape)
    assert margins(null) == margins(matrix)
    dense = sparse.csr_array(null).toarray()
    assert np.array_equal(dense, lfrgen.randomize(matrix, seed=1, **options))
    assert not np.array_equal(dense, matrix)
    if matrix.shape == (20, 20):
        assert dense.diagonal().any() == ("bipartite" in options)
        assert np.array_equal(dense, dense.T) == (not options)


def test_stored_zeros_are_no_edges_and_weights_are_dropped():
    given = sparse.coo_array(([0, 5, 1], ([0, 0, 1], [0, 1, 2])), shape=(2, 3))
    with pytest.warns(UserWarning, match="weights"):
        assert margins(lfrgen.randomize(given)) == ([0, 1, 1], [1, 1])
    assert given.nnz == 3


@pytest.mark.parametrize("kind", ["directed", "bipartite"])
def test_a_matrix_gets_the_sample_of_the_command_line(cli, kind):
    matrix = cells(25, 25)
    np.savetxt("in.txt", matrix, fmt="%d")
    cli(f"randomize in.txt --{kind} --seed 2 --format matrix -o out.txt")
    assert np.array_equal(lfrgen.randomize(matrix, seed=2, **{kind: True}), np.loadtxt("out.txt"))
    arcs = lfrgen.randomize(np.argwhere(matrix), seed=2, **{kind: True})
    assert np.array_equal(arcs, np.argwhere(np.loadtxt("out.txt")))


def test_realize_takes_two_lists():
    columns, rows = margins(cells(12, 12))
    made = lfrgen.realize(out_degrees=rows, in_degrees=columns, seed=1)
    assert (made.out_degrees.tolist(), made.in_degrees.tolist()) == (rows, columns)
    assert made.to_igraph().outdegree() == [d for _, d in made.to_networkx().out_degree] == rows
    assert margins(made.to_scipy()) == margins(made.to_numpy()) == (columns, rows)

    columns, rows = margins(cells(8, 12))
    made = lfrgen.realize(row_sums=rows, column_sums=np.array(columns), seed=1)
    assert (made.rows, made.columns, made.degrees.tolist()) == (8, 12, rows + columns)
    assert margins(made.to_scipy()) == (columns, rows)
    assert np.array_equal(made.to_igraph().get_biadjacency()[0], made.to_numpy())
    assert [side for _, side in made.to_networkx().nodes(data="bipartite")] == [0] * 8 + [1] * 12


def test_own_trades_deal_the_heads_of_their_two_tails():
    graph = nx.DiGraph(["ax", "ay", "ab", "bz", "ca", "cd"])
    results = [lfrgen.trade(graph, ["ab", "ad"], seed=seed) for seed in range(30)]
    assert {next(iter(result["b"])) for result in results} == set("xyz")
    assert all({("a", "b"), ("c", "a"), ("c", "d")} <= set(result.edges) for result in results)
    results = [lfrgen.trade(np.eye(3, 4), [(0, 2)], algorithm="em-cb", seed=s) for s in range(20)]
    assert {tuple(result.argmax(axis=1)) for result in results} == {(0, 1, 2), (2, 1, 0)}


@pytest.mark.parametrize(
    ("graph", "options", "message"),
    [
        (cells(5, 5), {}, "directed=True"),
        (cells(5, 6), {"directed": True}, "not square"),
        (np.eye(4, 2), {"bipartite": True}, "astype"),
        (np.full((4, 5), 3), {}, "array > 0"),
        (np.eye(3), {"directed": True, "bipartite": True}, "contradict"),
        (nx.path_graph(3), {"directed": True}, "to_directed"),
        (nx.path_graph(3), {"bipartite": True}, "'bipartite'"),
        (nx.DiGraph(["ab", "bc"]), {"bipartite": True}, "one side to the other"),
        (igraph.Graph([(0, 1)], vertex_attrs={"type": [0, 0]}), {"bipartite": True}, "within"),
    ],
)
def test_what_is_unclear_is_refused(graph, options, message):
    with pytest.raises(lfrgen.InputError, match=message):
        lfrgen.randomize(graph, **options)
