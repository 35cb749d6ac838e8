"""Weights in files, in statistics and in null models, against other libraries."""

import csv
import json
from collections import Counter
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pytest
from conftest import saved
from scipy import io

FOR_ALL_KINDS = ["edgelist", "csv", "tsv", "konect", "gml", "graphml", "gexf", "pajek", "mtx"]
FORMATS = [*FOR_ALL_KINDS, "dimacs", "lfr", "metis", "matrix", "matrix-csv"]
ODD_WEIGHTS = [0.1, 3.0, 1 / 3, -2.5, 1e-300, 1.7e308, 123456789012.0, 2.5e-7]


def weighted(directed=False, nodes=40):
    graph = nx.gnp_random_graph(nodes, 8 / nodes, 1, directed)
    nx.add_cycle(graph, range(nodes))
    random = np.random.default_rng(1)
    for _, _, data in graph.edges(data=True):
        data["weight"] = float(random.uniform(1, 3))
    return graph


def weights_of(graph, first=0):
    key = tuple if graph.is_directed() else frozenset
    return {key((int(u) - first, int(v) - first)): w for u, v, w in graph.edges(data="weight")}


def listed(graph, name="in.txt"):
    nx.write_weighted_edgelist(graph, name)
    return name


def read(cli, name, *options, directed=False):
    kind = ["--directed"] if directed else []
    words = ["convert", name, "--weights", "keep", "--format", "csv", "-o", "-", *kind, *options]
    graph = nx.DiGraph() if directed else nx.Graph()
    rows = list(csv.reader(cli.run(*words).stdout.splitlines()))[1:]
    graph.add_weighted_edges_from((u, v, float(w)) for u, v, w in rows)
    return graph


def spelled(graph):
    return {"-".join(sorted((u, v))): w for u, v, w in graph.edges(data="weight")}


@pytest.mark.parametrize(
    ("name", "directed"),
    [(n, False) for n in FORMATS] + [(n, True) for n in FORMATS if n != "metis"],
)
def test_a_round_trip_keeps_every_bit_of_a_weight(cli, name, directed):
    graph = weighted(directed)
    for (_, _, data), weight in zip(graph.edges(data=True), ODD_WEIGHTS, strict=False):
        data["weight"] = weight
    kind = "--directed" if directed else ""
    cli(f"convert {listed(graph)} --weights keep --format {name} {kind} -o out")
    again = read(cli, "out", "--input-format", name, "--strict", directed=directed)
    assert weights_of(again, min(map(int, again))) == weights_of(graph)


@pytest.mark.parametrize("label", [int, lambda node: node * 2**40, "v{}".format])
@pytest.mark.parametrize("kind", ["", "--directed", "--bipartite"])
def test_each_weight_stays_with_its_edge_whatever_its_line_looks_like(cli, label, kind):
    random = np.random.default_rng(1)
    pairs = random.permutation([(u, v) for u in range(300) for v in range(300, 600)]).tolist()
    styles = ["{} {} {}", "{} {} -{}", " {}  {} {} ", "{}\t{}\t{}e0", "{} {} +{}"]
    chosen = random.choice(styles, len(pairs), p=[0.96, 0.01, 0.01, 0.01, 0.01])
    lines = (
        s.format(label(u), label(v), 600 * u + v) for s, (u, v) in zip(chosen, pairs, strict=True)
    )
    saved("in.txt", "\n".join(lines))
    result = cli(f"convert in.txt --weights keep {kind} -o -")
    rows = [line.split() for line in result.stdout.splitlines()]
    found = {abs(int(weight)): {u, v} for u, v, weight in rows}
    assert found == {600 * u + v: {str(label(u)), str(label(v))} for u, v in pairs}


def from_igraph(read_file):
    def load(path):
        graph = read_file(path)
        return nx.Graph((*edge.tuple, {"weight": edge["weight"]}) for edge in graph.es)

    return load


def from_matrix(matrix):
    return nx.from_numpy_array(np.asarray(matrix))


PEERS = {
    "g.txt": (nx.read_weighted_edgelist, nx.write_weighted_edgelist),
    "g.edges": (nx.read_weighted_edgelist, nx.write_edgelist),
    "g.gml": (nx.read_gml, nx.write_gml),
    "g.graphml": (nx.read_graphml, nx.write_graphml),
    "g.gexf": (nx.read_gexf, nx.write_gexf),
    "g.net": (from_igraph(igraph.Graph.Read_Pajek), nx.write_pajek),
    "g.mtx": (
        lambda path: from_matrix(io.mmread(path).toarray()),
        lambda graph, path: io.mmwrite(path, nx.to_scipy_sparse_array(graph)),
    ),
}


@pytest.mark.parametrize("name", PEERS)
def test_peers_read_our_weights_and_we_read_theirs(cli, name):
    graph, (peer_reads, peer_writes) = weighted(), PEERS[name]
    cli(f"convert {listed(graph)} --weights keep -o {name}")
    assert weights_of(peer_reads(name)) == weights_of(graph)
    peer_writes(graph, name)
    again = read(cli, name)
    assert weights_of(again, min(map(int, again))) == pytest.approx(weights_of(graph), rel=1e-14)


@pytest.mark.parametrize(
    "content",
    [
        "a b 1.5\nb c 2\n",
        "\ufeffweight,source,target\r\n1.5,a,b\r\n2,b,c\r\n",
        "from;to;year;Weight\na;b;1999;1,5\nb;c;2001;2\n",
        'source,target,strength\na,b,"1.5"\nb,c,2e0\n',
        "a b {'weight': np.float64(1.5), 'colour': 'red'}\nb c {'weight': 2}\n",
        "a b 1.5\nb a 1.5\nb c 2\nc b 2\n",
        "a b 1\na b 0.5\nb c 2\nc c 7\n",
    ],
)
def test_weights_are_read_as_people_save_them(cli, content):
    assert spelled(read(cli, saved("in.txt", content))) == {"a-b": 1.5, "b-c": 2}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1 2\n2 3\n", "has no weights"),
        ("1 2 1.5\n2 3\n", "line 2"),
        ("1 2 1.5\n2 3 nan\n", "line 2"),
        ("1 2 1.5\n2 3 heavy\n", "line 2"),
        ("1 2 1e999\n", "line 1"),
        ("1 2 1\n2 1 2\n", "one way and 2 the other"),
        ("a;b;1,250\nb;c;2\n", "part thousands"),
        ("from,to,year,size\n1,2,1999,3\n", "--columns from,to,size"),
    ],
)
def test_doubtful_weights_are_refused(cli, content, message):
    assert message in cli.refusal(saved("in.txt", content), "--weights", "keep")


@pytest.mark.parametrize("name", ["binary", "thrill", "sif", "adjlist"])
def test_a_format_without_weights_is_refused_by_name(cli, name):
    for job in (f"convert {listed(weighted())} --weights keep", "generate {configs}/weighted.ini"):
        assert f"{name} cannot hold weights" in cli(f"{job} --format {name} -o o", status=2).stderr
    assert not Path("o").exists()


def test_weights_are_dropped_unless_asked_for(cli):
    result = cli(f"randomize {listed(weighted())} --seed 1 -o -")
    assert {len(line.split()) for line in result.stdout.splitlines()} == {2}
    assert "--weights shuffle, strengths or anneal" in result.stderr


@pytest.mark.parametrize("directed", [False, True])
def test_stats_of_two_levels_agree_with_networkx(cli, directed):
    graph = weighted(directed)
    expected = {"total_weight": graph.size("weight")}
    for prefix, count in (("", 8), ("macro_", 2)):
        saved(f"{prefix}c.txt", "".join(f"{v} {v % count}\n" for v in graph))
        parts = [set(range(i, len(graph), count)) for i in range(count)]
        between = [w for u, v, w in graph.edges(data="weight") if u % count != v % count]
        expected |= {
            f"{prefix}mixing": len(between) / graph.size(),
            f"{prefix}weight_mixing": sum(between) / graph.size("weight"),
            f"{prefix}modularity": nx.community.modularity(graph, parts, weight=None),
            f"{prefix}weighted_modularity": nx.community.modularity(graph, parts),
        }
    sides = {"": graph.degree} | (
        {"in_": graph.in_degree, "out_": graph.out_degree} if directed else {}
    )
    for side, degree in sides.items():
        strengths = [s for _, s in degree(weight="weight")]
        for name, of in (("min", min), ("max", max), ("average", np.mean)):
            expected[f"{name}_{side}strength"] = of(strengths)
    levels = "--communities c.txt --macro-communities macro_c.txt" + " --directed" * directed
    figures = json.loads(cli(f"stats {listed(graph)} --weights keep {levels} --json").stdout)
    assert {key: figures[key] for key in expected} == pytest.approx(expected)


def null_model(cli, graph, options):
    kind = "--directed" if graph.is_directed() else ""
    result = cli(f"randomize {listed(graph)} {kind} {options} --force -o out.txt --manifest m.json")
    null = nx.read_weighted_edgelist("out.txt", create_using=type(graph), nodetype=int)
    assert dict(null.degree) == dict(graph.degree)
    return null, json.loads(Path("m.json").read_text())["realised"], result.stderr


@pytest.mark.parametrize("directed", [False, True])
def test_shuffled_weights_are_those_of_the_input(cli, directed):
    graph = weighted(directed)
    null, *_ = null_model(cli, graph, "--weights shuffle --seed 1")
    assert sorted(weights_of(null).values()) == sorted(weights_of(graph).values())
    plain, *_ = null_model(cli, graph, "--weights drop --seed 1")
    assert weights_of(null).keys() == weights_of(plain).keys()


def test_every_order_of_shuffled_weights_is_as_likely(cli):
    saved("in.txt", "0 1 1\n0 2 2\n1 2 3\n")
    cli("randomize in.txt --weights shuffle --samples 600 --seed 1 -o null-{{}}.txt")
    orders = Counter(path.read_text() for path in Path().glob("null-*.txt"))
    assert len(orders) == 6
    # χ² with five degrees of freedom exceeds 36 once in a million.
    assert sum((count - 100) ** 2 / 100 for count in orders.values()) < 36


@pytest.mark.parametrize("directed", [False, True])
def test_fitted_weights_keep_every_strength(cli, directed):
    graph = weighted(directed, nodes=400)
    null, realised, messages = null_model(cli, graph, "--weights strengths --seed 1")
    sides = ("in_degree", "out_degree") if directed else ("degree",)
    errors = [
        abs(getattr(null, side)(node, "weight") / strength - 1)
        for side in sides
        for node, strength in getattr(graph, side)(weight="weight")
    ]
    assert max(errors) < 0.001
    assert max(errors) == pytest.approx(realised["max_strength_error"], abs=1e-5)
    assert min(weights_of(null).values()) > 0
    assert "worst error" in messages
    first = Path("out.txt").read_bytes()
    cli("randomize --config m.json --threads 1 --force -o out.txt")
    assert Path("out.txt").read_bytes() == first


def test_strengths_that_the_new_neighbours_cannot_give_are_reported(cli):
    graph = nx.Graph((2 * i, 2 * i + 1, {"weight": 1 + i}) for i in range(20))
    _, realised, messages = null_model(cli, graph, "--weights strengths --seed 1")
    assert realised["max_strength_error"] > 0.1
    assert realised["strengths_off_target"] > 0
    assert "warning: the worst error" in messages


@pytest.mark.parametrize("weight", ["-1", "0", "1e308", "1e-300"])
def test_strengths_need_positive_weights_of_ordinary_size(cli, weight):
    saved("in.txt", f"0 1 1\n2 3 {weight}\n")
    assert "shuffle" in cli("randomize in.txt --weights strengths -o o", status=2).stderr
