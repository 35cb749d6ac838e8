"""`--model sbm`. The χ² tests of tiny models are in tests/sbm/."""

import gzip
import random
from pathlib import Path

import igraph
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
from conftest import saved
from planted import Planted

COUNTS = np.array([[90, 20, 0, 7], [20, 60, 5, 0], [0, 5, 30, 11], [7, 0, 11, 0]])
SIZES = [40, 25, 60, 10]
SIZED = "--community-sizes sizes.txt"
NAMED = pd.DataFrame(COUNTS, list("abcd"), list("abcd"))
UPPER = [(row, column, COUNTS[row, column]) for row, column in np.argwhere(np.triu(COUNTS))]
LISTED = pd.DataFrame(UPPER, columns=["from", "to", "edges"])
POWER_LAW = "--degree-exponent 2.5 --average-degree 12 --max-degree 60"


def lines(values):
    return "".join(f"{' '.join(map(str, np.atleast_1d(value)))}\n" for value in values)


def made(cli, options, seed=1):
    cli(f"generate --model sbm {options} --seed {seed} -o out --force")
    return Planted("out").check()


@pytest.fixture(autouse=True)
def _sizes(cli):
    saved("sizes.txt", lines(SIZES))


WAYS_TO_SAVE = {
    "plain": lambda name: saved(name, lines(COUNTS)),
    "numpy": lambda name: np.savetxt(name, COUNTS, header="edges"),
    "printed": lambda name: saved(name, str(COUNTS)),
    "json": lambda name: saved(name, str(COUNTS.tolist())),
    "pandas": lambda name: pd.DataFrame(COUNTS).to_csv(name),
    "pandas without index": lambda name: pd.DataFrame(COUNTS).to_csv(name, index=False),
    "names": lambda name: NAMED.to_csv(name, sep="\t"),
    "excel": lambda name: NAMED.to_csv(name, sep=";", encoding="utf-8-sig", lineterminator="\r\n"),
    "r": lambda name: NAMED.to_csv(name, sep=" ", index_label=False, quoting=2),
    "gzip": lambda name: saved(name, gzip.compress(lines(COUNTS).encode())),
    "list": lambda name: saved(name, lines(UPPER)),
    "list from 1": lambda name: saved(name, lines(np.array(UPPER) + np.array([1, 1, 0]))),
    "list both ways": lambda name: saved(
        name, lines((*pair, value) for pair, value in np.ndenumerate(COUNTS))
    ),
    "list from pandas": lambda name: LISTED[["edges", "to", "from"]].to_csv(name),
    "matrix market": lambda name: scipy.io.mmwrite(name, scipy.sparse.coo_array(COUNTS)),
}


@pytest.mark.parametrize("way", WAYS_TO_SAVE)
def test_exact_counts_are_read_as_people_save_them(cli, way):
    name = "counts.mtx" if way == "matrix market" else "counts.txt"
    WAYS_TO_SAVE[way](name)
    graph = made(cli, f"{SIZED} --block-edges {name}")
    assert graph.labels.tolist() == np.repeat(range(4), SIZES).tolist()
    assert graph.block_edges().tolist() == COUNTS.tolist()


@pytest.mark.parametrize("layout", [{}, {"index": False}, {"index": False, "header": False}])
@pytest.mark.parametrize(
    "counts",
    [
        [[9]],
        [[9, 1], [1, 9]],
        [[90, 10, 0], [10, 70, 2], [0, 2, 9]],
        [[1, 2, 0], [2, 1, 2], [0, 2, 1]],
    ],
)
def test_a_small_table_is_not_taken_for_a_list(cli, counts, layout):
    pd.DataFrame(counts).to_csv("m.csv", **layout)
    assert made(cli, "--nodes 300 --block-edges m.csv").block_edges().tolist() == counts


@pytest.mark.parametrize(
    ("options", "text", "message"),
    [
        (
            "--nodes 20 --block-edges",
            "4 2\n3 4\n",
            "not symmetric: blocks 0 and 1 (row 1, column 2)",
        ),
        ("--nodes 8 --block-edges", "4 17\n17 4\n", "(row 1, column 2) have room for 16 edges"),
        ("--nodes 8 --block-edges", "4 1\n1 12\n", "halve that of a matrix from graph-tool"),
        ("--nodes 20 --block-edges", "4 0.5\n0.5 4\n", "0.5 edges, which is no whole number"),
        ("--nodes 20 --block-probabilities", "0.1 0\n0 2\n", "(row 2, column 2) have 2"),
        ("--nodes 20 --block-edges", "4 1\n1 -4\n", "line 2: the cell '-4'"),
        ("--nodes 20 --block-edges", "4 1\n1 4\n2 2\n5 5\n", "has 4 rows of 2 cells"),
        ("--nodes 20 --block-edges", "", "is empty"),
        ("--nodes 20 --block-edges", "0,9,1\n1,1,9\n", "it lacks block 2"),
        ("--nodes 20 --block-edges", "[]", "is empty"),
        ("--nodes 20 --block-edges", "[[], [1]]", "no list of rows in brackets"),
        ("--nodes 20 --block-edges", "[[1], [1, 2], [2, 1]]", "m.txt"),
        ("--nodes 20 --block-count 4 --block-edges", "1 1 4\n1 3 2\n", "'0 0 0' or '4 4 0'"),
        ("--nodes 20 --block-edges", "[[4, 1], [1, 4]", "no list of rows in brackets"),
        ("--nodes 20 --block-edges", "0 0 4\n0 1 2\n1 1 4\n", "is ambiguous"),
        ("--nodes 20 --block-edges", "1 1 4\n1 2 2\n", "may count from 0 or from 1"),
        ("--nodes 20 --block-edges", "0 1 4\n0 1 2\n", "lists blocks 0 and 1 twice"),
        ("--nodes 20 --block-edges", ",a,b\nb,1,4\na,4,1\n", "not in the place of its column"),
        (f"{SIZED} --block-edges", "4 1\n1 4\n", "is for 2 blocks, but the options give 4"),
        ("--degrees degrees.txt --block-edges", "3 2\n2 2\n", "block 1"),
    ],
)
def test_a_bad_matrix_is_refused_with_its_cell(cli, options, text, message):
    saved("degrees.txt", lines([2] * 8))
    refusal = cli(f"generate --model sbm {options} {saved('m.txt', text)} -o out", status=2).stderr
    assert message in refusal
    assert "m.txt" in refusal
    assert not Path("out").exists()


def figures(graph, labels):
    edges = np.array(graph.get_edgelist())
    cells = np.zeros((3, 3))
    np.add.at(cells, tuple((labels[edges] if graph.is_directed() else np.sort(labels[edges])).T), 1)
    whole = [np.var(graph.degree()), graph.transitivity_undirected(), graph.assortativity_degree()]
    return [*cells[cells > 0], *whole]


def assert_alike(ours, theirs):
    """Both are rows of figures. Their means and their spreads agree."""
    spread = np.sqrt((np.var(ours, axis=0) + np.var(theirs, axis=0)) / len(ours))
    assert (abs(np.mean(ours, axis=0) - np.mean(theirs, axis=0)) < 4 * spread).all()
    assert (abs(np.log(np.std(ours, axis=0) / np.std(theirs, axis=0))) < 4 / len(ours) ** 0.5).all()


@pytest.mark.uninstrumented
@pytest.mark.parametrize(
    ("options", "chances"),
    [
        ("--p-in 0.1 --p-out 0.02", 0.02 + 0.08 * np.eye(3)),
        ("--p-in 0.1 --p-out 0.02 --directed", 0.02 + 0.08 * np.eye(3)),
        ("--block-probabilities p.txt", [[0.6, 0.02, 0], [0.02, 0.05, 0.1], [0, 0.1, 0.03]]),
        ("--block-probabilities p.txt --directed", [[0.2, 0.1, 0], [0, 0.1, 0.02], [0.3, 0, 0]]),
    ],
)
def test_plain_models_agree_with_igraphs(cli, options, chances):
    sizes = [50, 150, 100]
    saved("sizes.txt", lines(sizes))
    saved("p.txt", lines(chances))
    cli(f"generate --model sbm {SIZED} {options} --repeats 100 --seed 1 -o out")
    ours = [Planted(path.parent) for path in Path("out").rglob("graph.txt")]
    random.seed(1)
    matrix = np.array(chances).tolist()
    theirs = [igraph.Graph.SBM(matrix, sizes, "directed" in options) for _ in range(100)]
    assert len(ours) == 100
    assert_alike(
        [figures(each.graph, each.labels) for each in ours],
        [figures(graph, ours[0].labels) for graph in theirs],
    )


@pytest.mark.parametrize("degrees", ["--average-degree 12", POWER_LAW])
@pytest.mark.parametrize("kind", ["", "--directed", "--connected"])
def test_a_planted_partition_has_its_degree_and_mixing(cli, degrees, kind):
    graph = made(cli, f"--nodes 5003 --block-count 10 --mixing 0.3 {degrees} {kind}")
    assert sorted(map(len, graph.members.values())) == [500] * 7 + [501] * 3
    tolerance = 1e-3 if degrees == POWER_LAW else 0.02
    assert len(graph.edges) / 5003 == pytest.approx(12 if graph.directed else 6, rel=tolerance)
    assert graph.mixing == pytest.approx(0.3, abs=tolerance / 2)


@pytest.mark.parametrize("kind", ["", "--directed --out-degrees like-in"])
@pytest.mark.parametrize("largest", [25, 400], ids=["stars", "block trades"])
def test_a_graphs_own_degrees_and_counts_are_met_exactly(cli, kind, largest):
    law = f"--nodes 6000 --average-degree 10 --max-degree {largest} --degree-exponent 2"
    real = made(cli, f"{law} --min-community 500 --max-community 2000 --mixing 0.4 {kind}")
    saved("sizes.txt", lines(np.bincount(real.labels)))
    given = f"--degrees {saved('in.txt', lines(real.graph.indegree()))} {kind}"
    graph = made(cli, f"{SIZED} {given} --block-edges {saved('m.txt', lines(real.block_edges()))}")
    assert (graph.manifest["chosen"][0]["stage"] == "block trades") == (largest == 400)
    assert graph.block_edges().tolist() == real.block_edges().tolist()
    assert graph.graph.indegree() == real.graph.indegree()
    assert (
        len(set(graph.graph.get_edgelist()) & set(real.graph.get_edgelist())) < len(graph.edges) / 5
    )


@pytest.mark.parametrize("kind", ["", "--directed --out-degrees like-in"])
@pytest.mark.parametrize("largest", [40, 300], ids=["stars", "block trades"])
def test_external_edges_prefer_no_pair_of_blocks(cli, kind, largest):
    saved("sizes.txt", lines([4000, 4000, 1000, 1000]))
    law = f"--degree-exponent 2 --average-degree 20 --max-degree {largest} {kind}"
    e = sum(made(cli, f"{SIZED} {law} --mixing 0.6", seed).block_edges() for seed in range(3))
    assert e[0, 1] * e[2, 3] / (e[0, 3] * e[2, 1]) == pytest.approx(1, abs=0.07)


@pytest.mark.parametrize("blocks", ["--block-count 4 --p-out 0", "--block-count 1 --p-out 0.5"])
def test_degrees_need_some_pair_that_may_be_joined(cli, blocks):
    job = f"generate --model sbm --nodes 900 {POWER_LAW} --p-in 0 {blocks} -o out"
    assert "allow no edge" in cli(job, status=2).stderr


def test_a_core_that_the_degrees_dissolve_gets_a_warning(cli):
    saved("sizes.txt", lines([100, 900]))
    job = f"generate --model sbm {SIZED} {POWER_LAW} --force -o out --block-edges"
    assert "has a mixing of 0.50, but of 0.1" in cli(f"{job} [[15,20],[20,5]]").stderr
    assert "has a mixing of" not in cli(f"{job} [[4,2],[2,44]]").stderr


def test_with_a_degree_law_the_matrix_gives_proportions(cli):
    graph = made(
        cli, f"--nodes 9000 {POWER_LAW} --block-probabilities [[.4,.1,0],[.1,.3,.1],[0,.1,.4]]"
    )
    ends = graph.block_edges() + np.diag(np.diag(graph.block_edges()))
    shares = ends / ends.sum(axis=1, keepdims=True)
    assert shares == pytest.approx(np.array([[4, 1, 0], [1, 3, 1], [0, 1, 4]]) / 5, abs=0.015)
    assert ends[0, 2] == 0


@pytest.mark.uninstrumented
@pytest.mark.parametrize(
    "wiring", ["--block-count 8 --mixing 0.3", "--block-edges [[5,2,1],[2,4,3],[1,3,4]]"]
)
@pytest.mark.parametrize("kind", ["", "--directed"])
def test_stars_agree_with_long_trades_within_the_blocks(cli, wiring, kind):
    def sums(edges, graph):
        inside = np.equal(*graph.labels[edges].T)
        one, other = graph.degrees[edges].T
        leaving = np.bincount(edges[~inside].ravel())
        return [
            (one + other)[inside].sum(),
            (one * other)[inside].sum(),
            (one * other)[~inside].sum(),
            (leaving**2).sum(),
        ]

    law = "--nodes 3000 --degree-exponent 2 --average-degree 8 --max-degree 25"
    differences = []
    for seed in range(60):
        graph = made(cli, f"{law} {wiring} {kind}", seed)
        assert graph.manifest["chosen"][0]["stage"] != "block trades"
        blocks = f"--blocks out/communities.txt --rounds 60 {kind}"
        cli(f"randomize out/graph.txt {blocks} --seed {seed} -o null.txt --force")
        differences.append(
            np.subtract(sums(graph.edges, graph), sums(np.loadtxt("null.txt", int), graph))
        )
    assert (abs(np.mean(differences, axis=0)) < 4 * np.std(differences, axis=0) / 60**0.5).all()


@pytest.mark.uninstrumented
@pytest.mark.parametrize("degrees", ["", "--degree-exponent 3 --min-degree 2 --max-degree 4"])
@pytest.mark.parametrize("is_ring", [False, True])
def test_many_blocks_need_no_square_of_memory(cli, degrees, is_ring):
    blocks = 10**5
    ring = "".join(f"{i} {i} 8\n{i} {(i + 1) % blocks} 2\n" for i in range(blocks))
    wiring = f"--block-edges {saved('ring.txt', ring)}" if is_ring else "--p-in 0.25 --p-out 6e-7"
    job = f"--nodes 800k --block-count {blocks} {wiring} {degrees} --format binary"
    cli(f"generate --model sbm {job} --memory 200MiB --seed 1 -o out")
    one, other = (np.fromfile("out/graph.bin", np.uint32).reshape(-1, 2) // 8).astype(int).T
    assert np.mean(one == other) == pytest.approx(0.8 if is_ring else 0.785, abs=0.01)
    assert set(other - one) == {0, 1, blocks - 1} if is_ring else len(set(other - one)) > blocks / 2


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        # (a - b)² / (k (a + (k - 1) b)), for the probabilities a/n and b/n.
        ("--block-count 2 --p-in 0.0009 --p-out 0.0001", 64 / 20),
        ("--block-count 5 --p-in 0.002 --p-out 0.0005", 225 / 200),
        ("--block-probabilities [[0.0001,0.0009],[0.0009,0.0001]]", 64 / 20),
        ("--block-count 4 --average-degree 16 --mixing 0.5625", 1),
        ("--min-community 100 --max-community 900 --p-in 0.01 --p-out 0.001", None),
    ],
)
def test_equal_blocks_have_a_signal_to_noise_ratio(cli, options, expected):
    graph = made(cli, f"--nodes 10k {options}")
    assert ("signal_to_noise" in graph.realised) == (expected is not None)
    if expected:
        assert graph.realised["signal_to_noise"] == pytest.approx(expected, rel=0.06)
        assert graph.manifest["requested"]["signal_to_noise"] == pytest.approx(expected, rel=0.003)
