"""From a sweep to a plot: `sweep`, `load`, `score`, `evaluate` and `plot_scores`."""

import subprocess
import sys
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import lfrgen

pytestmark = pytest.mark.filterwarnings("ignore:.*disconnected")

MODEL = {"nodes": 200, "average_degree": 10, "max_degree": 20, "seed": 1}
TRUTH = [0, 0, 0, 0, 1, 1, 1, 2, 2, 2, 2, 2]
FOUND = [0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 3, 3]
ARI = pytest.approx((10 - 19 * 13 / 66) / (16 - 19 * 13 / 66))


def sets_of(labels, ids):
    return [{v for v, c in zip(ids, labels, strict=True) if c == own} for own in set(labels)]


def file_of(labels, ids):
    path = Path(f"{sum(labels)}.txt")
    path.write_text("".join(f"{v} {c}\n" for v, c in zip(ids, labels, strict=True)))
    return path


BY_NODE = {
    "dict": lambda labels, ids: dict(reversed([*zip(ids, labels, strict=True)])),
    "dict of lists": lambda labels, ids: {v: [c] for v, c in zip(ids, labels, strict=True)},
    "dict of members": lambda labels, ids: dict(enumerate(sets_of(labels, ids))),
    "series": lambda labels, ids: pd.Series([f"c{c}" for c in labels], ids),
    "table": lambda labels, ids: pd.DataFrame({"community": labels, "node": ids}),
    "sets": sets_of,
    "generator": lambda labels, ids: (tuple(own) for own in sets_of(labels, ids)),
    "file": file_of,
}
BY_PLACE = {
    "list": lambda labels, _: labels,
    "array": lambda labels, _: np.array(labels, np.uint8),
    "large": lambda labels, _: np.array(labels) * 10**12,
    "floats": lambda labels, _: np.array(labels, float),
    "texts": lambda labels, _: ["abcd"[c] for c in labels],
    "indicators": lambda labels, _: np.eye(5)[labels],
    "rows": lambda labels, _: np.column_stack([labels, [-1] * 12]),
}


@pytest.mark.parametrize("truth", BY_NODE | BY_PLACE)
def test_any_two_forms_are_compared_node_by_node(cli, truth):
    forms = BY_NODE | BY_PLACE
    for found in forms:
        kinds = [range(12)]
        if truth in BY_NODE:
            kinds += [range(5, 41, 3)] + [list("lkjihgfedcba")] * (found in BY_NODE)
        for ids in kinds:
            scores = lfrgen.score(forms[truth](TRUTH, ids), forms[found](FOUND, ids))
            assert (scores["ari"], scores["nodes"]) == (ARI, 12), (found, ids)


@pytest.mark.parametrize(
    ("truth", "found", "message"),
    [
        (TRUTH, FOUND[1:], "has 11 nodes, and the truth 12"),
        (TRUTH, sets_of(FOUND, range(1, 13)), "node 12, which is not in the truth"),
        (TRUTH, dict(zip(map(str, range(12)), FOUND, strict=True)), "node '0'"),
        ({"a": 0, "b": 1}, [0, 1], "Pass a dict"),
        (TRUTH, 3, "found is int"),
        (TRUTH, None, "found is None"),
        (TRUTH, [0, {1}], "mixes labels and sets"),
        (TRUTH, [[[0, 1], [2]], [[0, 1, 2]]], "several levels"),
        (TRUTH, np.eye(4)[FOUND] * 0.8 + 0.05, "argmax"),
        (TRUTH, enumerate(FOUND), "dict"),
        (TRUTH, np.column_stack([range(12), FOUND]), "seems to be the nodes"),
        (TRUTH, nx.path_graph(12), "found is Graph"),
        (pd.Series(TRUTH).iloc[::-1], TRUTH[::-1], "not in order"),
        (TRUTH[::-1], pd.Series(TRUTH).iloc[::-1], "not in order"),
        ({0: [0, 1], 1: [1, 2]}, [0, 0], "could be nodes or communities"),
    ],
)
def test_what_does_not_fit_the_truth_gets_no_score(truth, found, message):
    with pytest.raises(lfrgen.InputError, match=message):
        lfrgen.score(truth, found)


def test_a_cover_may_list_the_communities_of_each_node():
    graph = nx.karate_club_graph()
    cliques = list(nx.find_cliques(graph))
    by_node = {v: [i for i, own in enumerate(cliques) if v in own] for v in graph}
    assert len(cliques) > len(graph)
    assert lfrgen.score(cliques, by_node)["onmi"] == 1
    assert lfrgen.score(TRUTH, [[c] for c in FOUND])["ari"] == ARI


def test_igraph_s_vertices_go_by_their_names_or_get_a_message():
    benchmark = lfrgen.generate(**MODEL, mixing=0.2)
    edges = benchmark.edges[::-1].tolist()
    named = igraph.Graph.TupleList((f"n{u}", f"n{v}") for u, v in edges)
    numbered = igraph.Graph.TupleList(edges)
    labels = benchmark.labels[numbered.vs["name"]].tolist()
    assert lfrgen.score(benchmark, igraph.VertexClustering(numbered, labels))["ari"] == 1
    assert lfrgen.score(labels, igraph.VertexClustering(named, labels))["ari"] == 1
    assert (
        lfrgen.score(labels, igraph.VertexClustering(numbered, labels), graph=numbered)["ari"] == 1
    )
    for truth, graph, message in (
        (benchmark, named, "not in the truth"),
        (labels, numbered, "order"),
    ):
        with pytest.raises(lfrgen.InputError, match=message):
            lfrgen.score(truth, igraph.VertexClustering(graph, labels))


def test_nodes_that_are_left_out_are_told_of():
    with pytest.warns(UserWarning, match="2 of 5 nodes are in no found cluster"):
        assert lfrgen.score([0, 0, 0, 1, 2], [{0, 1, 2}])["ari"] == 1


def test_sets_that_each_have_their_own_number_are_still_communities():
    assert lfrgen.score([0, 1, 0, 1], [{0, 2}, {1, 3}])["ari"] == 1
    square = [(0, 2), (1, 3), (0, 1), (2, 3)]
    replica = lfrgen.generate(like=np.array(square), communities=[{0, 2}, {1, 3}], seed=1)
    assert replica.communities == [{0, 2}, {1, 3}]


def test_a_graph_gives_the_nodes_their_order_and_their_attributes():
    graph = nx.relabel_nodes(nx.karate_club_graph(), lambda v: f"n{v}")
    sets = nx.community.greedy_modularity_communities(graph)
    labels = [next(i for i, own in enumerate(sets) if v in own) for v in graph]
    scores = lfrgen.score("club", sets, graph=graph, weights="keep")
    assert lfrgen.score("club", labels, graph=graph, weights="keep") == pytest.approx(scores)
    assert scores["found_weighted_modularity"] == pytest.approx(
        nx.community.modularity(graph, sets)
    )
    assert lfrgen.score(iter(sets), labels, graph=graph)["ari"] == 1

    assert scores["found_modularity"] == pytest.approx(nx.community.modularity(graph, sets, None))


def test_a_graph_goes_with_files_or_with_objects(cli):
    Path("g.txt").write_text("".join(f"{v} {v + 1}\n" for v in range(11)))
    in_memory = lfrgen.score(TRUTH, FOUND, graph=nx.path_graph(12))
    truth, found = (file_of(labels, range(12)) for labels in (TRUTH, FOUND))
    for pair in (TRUTH, FOUND), (truth, FOUND), (TRUTH, found), (truth, found):
        assert lfrgen.score(*pair, graph="g.txt") == pytest.approx(in_memory)
    for pair in (truth, FOUND), (TRUTH, found):
        with pytest.raises(lfrgen.InputError, match="in one way"):
            lfrgen.score(*pair, graph=nx.path_graph(12))


def test_a_replica_is_scored_under_either_kind_of_id():
    graph = nx.relabel_nodes(nx.ring_of_cliques(4, 5), lambda v: 3 * v + 1)
    replica = lfrgen.generate(like=graph, communities={v: v // 15 for v in graph}, seed=1)
    real_ids = dict(replica.to_networkx().nodes(data="community"))
    assert set(real_ids) == set(graph)
    for found in real_ids, replica.communities, replica.labels:
        assert lfrgen.score(replica, found)["ari"] == 1


@pytest.mark.parametrize(
    "more",
    [
        {"macro_mixing": 0.1},
        {"overlapping_nodes": "5%"},
        {"weight_mixing": 0.2},
        {"directed": True},
    ],
)
def test_a_benchmark_is_scored_as_its_folder(cli, more):
    lfrgen.run("generate", **MODEL, **more, mixing=0.2, output="lfr")
    benchmark = lfrgen.load("lfr")
    found = benchmark.memberships[:, 0] // 2
    np.savetxt("found.txt", found, "%d")
    expected = lfrgen.run("score", truth="lfr", found="found.txt")
    assert lfrgen.score(benchmark, found) == pytest.approx(expected)
    assert lfrgen.score(benchmark, "found.txt") == pytest.approx(expected)
    assert lfrgen.score("lfr", found) == expected


def same(ours, theirs):
    return len(ours) == len(theirs) and all(
        np.array_equal(a.edges, b.edges) and np.array_equal(a.memberships, b.memberships)
        for a, b in zip(ours, theirs, strict=True)
    )


@pytest.mark.parametrize(
    "options",
    [
        {**MODEL, "mixing": np.array([0.1, 0.3]), "overlapping_nodes": ["0%", "5%"], "repeats": 2},
        {"config": "sweep.ini", "seed": 3},
        {"degrees": [8, 12] * 100, "mixing": "0.1:0.3:0.1", "seed": 1, "scratch": ["."]},
        {
            "like": nx.ring_of_cliques(6, 8),
            "communities": np.arange(48) // 8,
            "scale": [1, 2],
            "seed": 1,
        },
    ],
    ids=["lists", "config", "degrees", "objects"],
)
def test_a_sweep_has_the_benchmarks_that_the_command_writes(cli, options):
    Path("sweep.ini").write_text(
        "nodes = 100\naverage-degree = 8\nmixing = 0.1, 0.2\nrepeats = 2\n"
    )
    sweep = lfrgen.sweep(**options)
    names = lfrgen.run("generate", **options, output="study")["instances"]
    stored = lfrgen.load("study")
    assert sweep.names == stored.names == names
    assert same(sweep, stored)


def test_a_sweep_makes_nothing_before_it_is_asked_and_the_same_in_each_pass():
    stages = []
    sweep = lfrgen.sweep(**MODEL | {"seed": None}, mixing=iter([0.1, 0.2]), progress=stages.append)
    assert (len(sweep), stages) == (2, [])
    assert same([next(sweep), next(sweep)], sweep)
    assert same(sweep[1:], [sweep[-1]])
    assert stages
    assert len(lfrgen.sweep(**MODEL, mixing=0.1)) == 1
    with pytest.raises(lfrgen.InputError, match="--mixing"):
        lfrgen.sweep(**MODEL, mixing=[0.1, 1.5])


METHODS = {"truth": lambda b: b.labels, "halved": lambda b: b.labels // 2}


def test_the_table_is_that_of_the_command(cli):
    lfrgen.run("generate", **MODEL, mixing=[0.1, 0.4], repeats=2, output="study")
    halved = "awk '{ print $1, int($2 / 2) }' {folder}/communities.txt"
    commands = {"truth": "cat {folder}/communities.txt", "halved": halved}
    assert lfrgen.run("evaluate", sweep="study", method=commands)["made"] == 8
    expected = pd.read_csv("study/scores.csv").drop(
        columns=["peak_memory_bytes", "command", "scoring", "benchmark_id", "warning"]
    )
    for sweep in "study", lfrgen.sweep(**MODEL, mixing=[0.1, 0.4], repeats=2):
        table = lfrgen.evaluate(sweep, METHODS)
        assert list(table.columns) == list(expected.columns)
        same_in_both = table.columns.drop(["seconds", "cpu_seconds", "error"])
        pd.testing.assert_frame_equal(table[same_in_both], expected[same_in_both])
    subprocess.run([sys.executable, "-m", "lfrgen.plot", "study", "-y", "ari"], check=True)
    assert Path("study/scores.png").read_bytes().startswith(b"\x89PNG")


def test_a_function_that_goes_wrong_is_a_row():
    methods = {"raises": lambda b: (1 / 0 for _ in "x"), "short": lambda b: b.labels[1:], **METHODS}
    with pytest.warns(UserWarning, match="ZeroDivisionError|199 nodes"):
        table = lfrgen.evaluate([lfrgen.generate(**MODEL, mixing=0.2)], methods, scores=["ari"])
    assert table["status"].tolist() == ["failed", "unscored", "complete", "complete"]
    assert table["ari"].isna().tolist() == [True, True, False, False]
    with pytest.raises(lfrgen.InputError, match="unknown score"):
        lfrgen.evaluate([], METHODS, scores="nim")


def test_the_plot_has_a_line_and_a_band_for_each_method_and_a_panel_for_each_other_value():
    options = MODEL | {"nodes": [200, 300], "mixing": [0.1, 0.2, 0.4], "repeats": 3}
    table = lfrgen.evaluate(lfrgen.sweep(**options), METHODS)
    small, large = lfrgen.plot_scores(table, "mixing", "ari").axes
    assert (small.get_title(), large.get_title()) == ("nodes 200", "nodes 300")
    assert [text.get_text() for text in small.get_legend().texts] == list(METHODS)
    own = table.query("nodes == 300 and method == 'halved'").groupby("mixing")["ari"]
    assert large.lines[1].get_xydata() == pytest.approx(own.mean().reset_index().to_numpy())
    band = large.collections[1].get_paths()[0].vertices[:, 1]
    assert band.max() == pytest.approx((own.mean() + own.std()).max())
    unnamed = lfrgen.plot_scores(table.assign(folder=None))
    assert [axes.get_title() for axes in unnamed.axes] == ["nodes 200", "nodes 300"]
    with pytest.raises(lfrgen.InputError, match="As y, use"):
        lfrgen.plot_scores(table, y="nim")


@pytest.mark.parametrize("more", [{}, {"directed": True}, {"weight_mixing": 0.2}])
def test_the_matrix_and_the_edge_index_have_the_cells_of_networkx(more):
    benchmark = lfrgen.generate(**MODEL, **more, mixing=0.3)
    expected = nx.to_numpy_array(benchmark.to_networkx())
    matrix = benchmark.to_scipy()
    assert (matrix.format, matrix.has_canonical_format, matrix.indices.dtype) == (
        "csr",
        True,
        np.int32,
    )
    assert np.array_equal(matrix.toarray(), expected)
    index, weights = benchmark.edge_index, benchmark.edge_weight
    assert (index.shape, index.flags.c_contiguous) == ((2, matrix.nnz), True)
    cells = np.zeros_like(expected)
    cells[tuple(index)] = 1 if weights is None else weights
    assert np.array_equal(cells, expected)
