"""`lfrgen.significance` and `lfrgen.backbone` on the objects of other libraries."""

import copy
import json
import math

import igraph
import networkx as nx
import numpy as np
import pandas
import pytest
from scipy import sparse

import lfrgen

KARATE = nx.Graph(nx.karate_club_graph().edges)
MATRIX = np.random.default_rng(2).random((9, 30)) < 0.4
MATRIX[1], MATRIX[4], MATRIX[:, 29] = MATRIX[0], False, False


def triangles(graph):
    return sum(nx.triangles(graph).values()) // 3


def test_a_function_gets_the_samples_of_the_built_in_statistics():
    result = lfrgen.significance(KARATE, ["triangles", triangles, lambda graph: 1], 50)
    assert list(result) == ["triangles", "own_triangles", "statistic"]
    table = result.to_pandas().drop(columns="statistic")
    assert table.iloc[0].equals(table.iloc[1])
    assert (result["statistic"].z, result.samples) == (None, 50)
    again = lfrgen.significance(KARATE, triangles, 50, seed=result.seed)
    assert again.z == copy.copy(again).z == result["triangles"].z
    assert again.values.tolist() == list(
        map(triangles, lfrgen.samples(KARATE, 50, seed=result.seed))
    )
    assert f"triangles: 45 (null mean {again.mean:g}" in str(again)
    with pytest.raises(AttributeError, match="several"):
        _ = result.z


def test_a_file_gives_what_the_program_prints(cli):
    nx.write_edgelist(KARATE, "karate.txt", data=False)
    printed = json.loads(cli("significance karate.txt --samples 20 --seed 1 --json").stdout)
    result = lfrgen.significance("karate.txt", samples=20, seed=1)
    assert list(result) == list(printed["statistics"])
    assert result["triangles"].z == printed["statistics"]["triangles"]["z"]
    assert result["rich_club"].values.shape == (
        20,
        len(printed["statistics"]["rich_club"]["point"]),
    )
    assert result["rich_club"].values.mean(axis=0) == pytest.approx(result["rich_club"].mean)


def test_nodes_without_an_edge_count_in_every_type_of_graph():
    graph = nx.disjoint_union(nx.empty_graph(3), KARATE)
    dense = nx.to_numpy_array(graph)
    for each in (
        graph,
        igraph.Graph(37, list(graph.edges)),
        dense,
        sparse.csr_array(dense),
        pandas.DataFrame(dense),
    ):
        found = lfrgen.significance(each, "average_clustering", 2).observed
        assert found == pytest.approx(nx.average_clustering(graph))
    blocks = {node: node % 2 for node in graph}
    result = lfrgen.significance(graph, "modularity", 9, blocks=blocks, communities=blocks)
    assert result.sd == 0
    with pytest.raises(lfrgen.InputError, match="no edge"):
        lfrgen.significance(graph, connected=True)


def two_sided():
    graph = nx.bipartite.from_biadjacency_matrix(sparse.csr_array(MATRIX))
    bare = nx.Graph()
    bare.add_nodes_from((f"n{node}", data) for node, data in graph.nodes(data=True))
    bare.add_edges_from((f"n{u}", f"n{v}") for u, v in graph.edges)
    named = pandas.DataFrame(MATRIX, index=[f"n{row}" for row in range(9)])
    return [
        (MATRIX, (0, 1)),
        (igraph.Graph.from_networkx(bare, "name"), (0, 1)),
        (bare, ("n0", "n1")),
        (named, ("n0", "n1")),
    ]


@pytest.mark.parametrize(("graph", "pair"), two_sided())
def test_both_sides_keep_their_empty_nodes_and_their_names(graph, pair):
    if isinstance(graph, igraph.Graph):
        graph.vs["type"] = graph.vs["bipartite"]
    found = lfrgen.significance(graph, "nodf,c_score", 2, bipartite=True)
    shared = MATRIX.T.astype(int) @ MATRIX
    own = np.diag(shared)[:, None] - shared
    assert found["c_score"].observed == pytest.approx((own * own.T).sum() / (30 * 29))
    backbone = lfrgen.backbone(graph, seed=1)
    assert (backbone.edges, backbone.tested_pairs, backbone.samples) == ([pair], 28, 1119)
    assert backbone.to_pandas()["shared"].tolist() == [MATRIX[0].sum()]


def test_columns_come_back_under_their_names():
    matrix = pandas.DataFrame(MATRIX.T, columns=[f"n{row}" for row in range(9)])
    edges = pandas.DataFrame([(f"s{v}", f"n{u}") for u, v in np.argwhere(MATRIX)])
    for table in (matrix, edges):
        assert lfrgen.backbone(table, side="columns", seed=1).edges == [("n0", "n1")]


def test_sides_that_are_not_kept_are_a_warning():
    with pytest.warns(UserWarning, match="bipartite=True"):
        lfrgen.significance(nx.davis_southern_women_graph(), samples=2)


@pytest.mark.filterwarnings("ignore:.*dropped")
@pytest.mark.parametrize("diagonal", [1, math.nan, math.inf])
@pytest.mark.parametrize("kind", [np.array, pandas.DataFrame])
def test_a_matrix_of_correlations_is_an_undirected_graph(diagonal, kind):
    matrix = np.corrcoef(np.random.default_rng(1).normal(size=(20, 30)))
    np.fill_diagonal(matrix, diagonal)

    def figures(sample):
        cells = np.array(sample)
        return [np.abs(cells - cells.T).max(), cells.sum(), cells[0, 1]]

    result = lfrgen.significance(kind(matrix), figures, 5, weights="anneal")
    assert result.observed == pytest.approx([0, 2 * np.triu(matrix, 1).sum(), matrix[0, 1]])
    assert result.mean[:2] == pytest.approx(result.observed[:2])
    assert result.sd[2] > 0
    assert result.realised["strength_correlation"] > 0.99


def test_a_function_may_change_its_graph():
    result = lfrgen.significance(KARATE, [lambda graph: graph.clear() or 0, nx.number_of_edges], 3)
    assert result["number_of_edges"].observed == result["number_of_edges"].mean == 78


def test_overlapping_communities_count_as_in_stats(cli):
    parts = [set(range(20)), set(range(15, 30))]
    nx.write_edgelist(KARATE, "karate.txt", data=False)
    lines = [" ".join(map(str, part)) + "\n" for part in parts]
    with open("parts.cmty.txt", "w") as file:
        file.writelines(lines)
    expected = lfrgen.run("stats", input="karate.txt", communities="parts.cmty.txt")["modularity"]
    for graph in (KARATE, np.array(KARATE.edges)):
        found = lfrgen.significance(graph, "modularity", 2, communities=parts)
        assert found.observed == pytest.approx(expected)


@pytest.mark.filterwarnings("ignore:.*dropped")
def test_a_function_sees_the_graph_as_its_null_models_are():
    graph = nx.les_miserables_graph()
    graph.add_edge("Javert", "Javert", weight=100)
    total = {"total": lambda each: each.size("weight")}
    for weights, expected in ((None, 254), ("anneal", 820)):
        result = lfrgen.significance(graph, total, 3, weights=weights)
        assert (result.observed, result.mean, result.p_two_sided) == (expected, expected, 1)


def test_a_function_may_return_several_values_in_any_order():
    def shuffled(graph):
        return dict(
            sorted({"a": graph.has_edge(0, 1), "b": 5}.items(), reverse=graph.has_edge(0, 31))
        )

    result = lfrgen.significance(KARATE, shuffled, 60, seed=1)
    assert result.point == ["b", "a"]
    assert result.sd[0] == 0 < result.sd[1]
    assert math.isnan(result.z[0])


def test_rounding_is_no_difference():
    result = lfrgen.significance(
        KARATE, lambda graph: sum(1e-20 / graph.degree[v] for _, v in graph.to_directed().edges), 40
    )
    assert len(set(result.values)) > 1
    assert (result.z, result.null_equal) == (None, 40)


def test_a_value_that_some_null_models_lack_is_not_compared():
    result = lfrgen.significance(KARATE, lambda graph: 1 if graph.has_edge(0, 31) else math.nan, 40)
    assert result.p_two_sided is None
    assert "undefined for" in result.remark


@pytest.mark.parametrize(
    ("statistic", "options", "words"),
    [
        (3, {}, "must be a name"),
        ([], {}, "must be a name"),
        (lambda graph: None, {}, "must return a number"),
        (lambda graph: [1] * triangles(graph), {}, "another length"),
        (triangles, {"samples": 1}, "at least 2"),
        (triangles, {"samples": 1.0}, "at least 2"),
        ("girth", {}, "unknown statistic"),
    ],
)
def test_bad_statistics_are_refused(statistic, options, words):
    with pytest.raises(lfrgen.InputError, match=words):
        lfrgen.significance(KARATE, statistic, **options)


def test_the_plot_has_every_null_value_and_the_observed_one(tmp_path):
    functions = [nx.transitivity, lambda graph: {"$\\x$": triangles(graph), "y": 1}]
    result = lfrgen.significance(KARATE, ["triangles", "rich_club", *functions], 70, seed=1)
    figure = result.plot(tmp_path / "null.png")
    counts, curve, shares, _ = figure.axes
    for axes, name in ((counts, "triangles"), (shares, "transitivity")):
        assert sum(bar.get_height() for bar in axes.patches) == 70
        assert axes.lines[0].get_xdata()[0] == result[name].observed
    assert curve.lines[1].get_ydata() == pytest.approx(result["rich_club"].observed)
    assert (tmp_path / "null.png").stat().st_size > 10_000
