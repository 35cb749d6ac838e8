"""Directed and bipartite graphs in files, against other libraries' readers and writers."""

import csv
import json
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pytest
from conftest import saved
from scipy import io, sparse

WITH_IDS = ["edgelist", "csv", "tsv", "gml", "graphml", "gexf", "pajek", "sif", "adjlist"]
MATRICES = ["matrix", "matrix-csv"]
BY_PLACE = ["mtx", "dimacs", "binary"]
# As sides, both have the ids 1, 2 and 3.
NUMBERS = {("1", "2"), ("2", "1"), ("3", "1"), ("2", "3"), ("9", "3"), ("3", "7")}
NAMES = {(f"{u} & co", f"{v} & co") for u, v in NUMBERS}
MIXED = {(u, f"site {v}") for u, v in NUMBERS}


def listed(arcs):
    with Path("in.csv").open("w", newline="") as file:
        csv.writer(file).writerows([("source", "target"), *sorted(arcs)])
    return "in.csv"


def arcs_of(cli, name, kind, *options):
    result = cli.run("convert", name, f"--{kind}", "--format", "csv", "-o", "-", *options)
    return set(map(tuple, list(csv.reader(result.stdout.splitlines()))[1:]))


def spelled(text):
    return {tuple(arc.split(">")) for arc in text.split()}


def written(cli, arcs, kind, name):
    cli.run("convert", listed(arcs), f"--{kind}", "--format", name, "-o", "out", "--force")
    return "out"


@pytest.mark.parametrize("name", WITH_IDS + MATRICES)
@pytest.mark.parametrize(
    ("kind", "arcs"),
    [
        ("directed", NUMBERS),
        ("directed", NAMES),
        ("bipartite", NUMBERS),
        ("bipartite", NAMES),
        ("bipartite", MIXED),
    ],
)
def test_a_round_trip_keeps_ids_and_directions(cli, name, kind, arcs):
    assert arcs_of(cli, written(cli, arcs, kind, name), kind, "--strict") == arcs
    assert not Path("out.map").exists()


@pytest.mark.parametrize("name", BY_PLACE)
@pytest.mark.parametrize("kind", ["directed", "bipartite"])
def test_the_map_leads_back_from_places(cli, name, kind):
    found = arcs_of(cli, written(cli, NAMES, kind, name), kind, "--input-format", name)
    lines = list(csv.reader(Path("out.map").read_text().splitlines(), delimiter="\t"))
    tails, heads = ([row[1] for row in lines if row[2:] != [other]] for other in ("column", "row"))
    assert {(tails[int(u)], heads[int(v)]) for u, v in found} == NAMES
    starts_anew = kind == "bipartite" and name != "dimacs"
    assert int(lines[-1][0]) + (name == "binary") == len(heads if starts_anew else lines)


@pytest.mark.parametrize("name", ["gml", "graphml", "gexf", "pajek", "adjlist"])
def test_networkx_exchanges_arcs_with_us(cli, name):
    options = {"create_using": nx.DiGraph} if name == "adjlist" else {}
    graph = getattr(nx, f"read_{name}")(written(cli, NUMBERS, "directed", name), **options)
    assert graph.is_directed()
    assert set(graph.edges()) == NUMBERS
    getattr(nx, f"write_{name}")(nx.DiGraph(sorted(NUMBERS)), f"theirs.{name}")
    assert arcs_of(cli, f"theirs.{name}", "directed") == NUMBERS


@pytest.mark.parametrize("name", ["gml", "graphml", "gexf"])
def test_networkx_exchanges_sides_with_us(cli, name):
    graph = getattr(nx, f"read_{name}")(written(cli, NUMBERS, "bipartite", name))
    own = nx.get_node_attributes(graph, "label" if name == "gexf" else "name")
    rows = [node for node, side in graph.nodes(data="bipartite") if side == 0]
    assert {(own[u], own[v]) for u, v in graph.edges(rows)} == NUMBERS

    theirs = nx.Graph()
    theirs.add_nodes_from((node, {"bipartite": int(node in "xy")}) for node in "xaybc")
    theirs.add_edges_from(["xa", "ay", "by"])
    getattr(nx, f"write_{name}")(theirs, f"theirs.{name}")
    assert arcs_of(cli, f"theirs.{name}", "bipartite", "--strict") == spelled("a>x a>y b>y")
    figures = json.loads(cli(f"stats theirs.{name} --bipartite --json").stdout)
    assert (figures["rows"], figures["columns"]) == (3, 2)


@pytest.mark.filterwarnings("ignore:Could not add vertex ids", "ignore:The boolean vertex")
@pytest.mark.parametrize("name", ["gml", "graphml", "pajek"])
def test_igraph_exchanges_sides_with_us(cli, name):
    graph = igraph.Graph.Read(written(cli, NUMBERS, "bipartite", name), name)
    assert [bool(side) for side in graph.vs["type"]] == [False] * 4 + [True] * 4
    names = graph.vs["name"]
    assert {(names[u], names[v]) for u, v in graph.get_edgelist()} == NUMBERS

    theirs = igraph.Graph.Bipartite([1, 0, 1, 0], [(0, 1), (1, 2), (2, 3)])
    theirs.vs["name"] = ["a", "a", "b", "c"]
    theirs.write(f"theirs.{name}", name)
    assert arcs_of(cli, f"theirs.{name}", "bipartite") == spelled("a>a a>b c>b")


@pytest.mark.parametrize(("kind", "shape"), [("directed", (9, 9)), ("bipartite", (7, 12))])
def test_scipy_exchanges_matrices_with_us(cli, kind, shape):
    matrix = (np.random.default_rng(1).random(shape) < 0.3) & ~np.eye(*shape, dtype=bool)
    matrix[-1], matrix[:, -1] = False, False
    io.mmwrite("theirs.mtx", sparse.coo_array(matrix.astype(int)))
    cli(f"convert theirs.mtx --{kind} -o ours.mtx")
    cli(f"convert theirs.mtx --{kind} --format matrix -o ours.txt")
    assert np.array_equal(io.mmread("ours.mtx").toarray(), matrix)
    assert np.array_equal(np.loadtxt("ours.txt"), matrix)


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("bipartite", "species,wood,bog,dune\nwren,1,0,1\nfox,0,0,0\nadder,1,1,1\n"),
        ("bipartite", ",2021,2020,2019\n30,1,0,1\n10,0,1,0\n20,1,1,0\n"),
        ("bipartite", ",a,b,c\nc,1,0,1\na,0,1,0\nb,1,1,1\n"),
        ("bipartite", "wood,bog,dune\n1,0,1\n0,0,1\n1,1,0\n0,1,0\n"),
        ("bipartite", "wren,1,0,1,0\nfox,0,0,1,1\nadder,1,1,0,0\n"),
        ("bipartite", ',"a, b","\'=1+1",c\nx,1,0,1\ny,0,1,0\nz,1,1,0\n'),
        ("directed", "from,cy,al,bo\ncy,0,1,1\nal,0,0,1\nbo,1,0,0\n"),
        ("directed", ",30,10,20\n30,0,1,1\n10,0,0,1\n20,1,0,0\n"),
    ],
)
def test_a_matrix_is_written_back_as_it_was(cli, kind, text):
    saved("in.csv", text)
    cli(f"convert in.csv --{kind} --input-format matrix --format matrix -o out.csv")
    assert Path("out.csv").read_text() == text


@pytest.mark.parametrize(
    ("option", "text"),
    [
        ("", "% sym unweighted\n% 2 3 3\n1 2\n2 3\n"),
        ("--directed", "% asym unweighted\n% 3 3 3\n1 2\n2 1\n3 2\n"),
        ("--bipartite", "% bip unweighted\n% 3 2 3\n1 1\n1 3\n2 2\n"),
    ],
)
def test_a_konect_file_is_written_back_with_its_kind(cli, option, text):
    saved("in.txt", text)
    assert cli(f"convert in.txt {option} --strict --format konect -o -").stdout == text


@pytest.mark.parametrize(("name", "delimiter"), [("out.txt", "\t"), ("out.csv", ",")])
def test_a_biadjacency_matrix_has_a_row_for_each_first_end(cli, name, delimiter):
    saved("in.txt", "a x\na y\nb y\n")
    cli(f"convert in.txt --bipartite --format biadjacency -o {name}")
    assert Path(name).read_text() == ",x,y\na,1,1\nb,0,1\n".replace(",", delimiter)


def test_an_undirected_matrix_is_symmetric(cli):
    cli.run("convert", saved("in.txt", "a b\nb c\n"), "--format", "matrix", "-o", "out.txt")
    assert Path("out.txt").read_text() == "\ta\tb\tc\na\t0\t1\t0\nb\t1\t0\t1\nc\t0\t1\t0\n"


GML = "graph [ {} node [ id 1 {} ] node [ id 2 {} ] node [ id 3 {} ] {} ]".format
PATH = "edge [ source 1 target 2 ] edge [ source 2 target 3 ]"
SYMMETRIC = "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n"


@pytest.mark.parametrize(
    ("kind", "text", "expected"),
    [
        ("bipartite", "% bip unweighted\n% 3 2 2\n1 1\n1 2\n2 1\n", "1>1 1>2 2>1"),
        ("bipartite", "5000000000 1\n1 5000000000\n1 1\n", "5000000000>1 1>5000000000 1>1"),
        ("bipartite", "Species,Site ID\nfox,bog\nbog,fox\n", "fox>bog bog>fox"),
        ("bipartite", "A survey,\n,\nspecies,site\nfox,bog\nowl,bog\n", "fox>bog owl>bog"),
        ("directed", "Values\nsender\treceiver\nal\tbo\nbo\tcy\n", "al>bo bo>cy"),
        ("bipartite", "bird,year\nwren,2020\ntit,2021\n", "wren>2020 tit>2021"),
        ("bipartite", "user item\nuser cup\n", "user>item user>cup"),
        ("directed", "regulator\tgene\nlacI\tlacZ\n", "lacI>lacZ"),
        ("directed", "to,from\na,b\n", "b>a"),
        ("bipartite", "p asn 4 2\nn 2\nn 4\na 2 1 1\na 4 3 1\n", "2>1 4>3"),
        ("bipartite", "*Vertices 3 1\n*Edges\n2 1\n1 3\n", "0>0 0>1"),
        ("bipartite", GML("", "bipartite 1", "", "bipartite 1", PATH), "2>1 2>3"),
        ("bipartite", GML("", 'type "a"', 'type "b"', 'type "a"', PATH), "1>2 3>2"),
        ("bipartite", GML("", "", "", "", "edge [ source 3 target 1 ]"), "3>1"),
        ("bipartite", SYMMETRIC, "0>1 1>0"),
        ("directed", SYMMETRIC, "0>1 1>0"),
        ("directed", GML("", "", "", "", PATH + " directed 1"), "1>2 2>3"),
        ("directed", GML("", "", "", "", PATH), "1>2 2>1 2>3 3>2"),
        ("directed", "% sym unweighted\n1 2\n", "1>2 2>1"),
        ("directed", "*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3\n", "0>1 1>2 2>1"),
        ("directed", "p edge 3 2\na 1 2\ne 2 3\n", "0>1 1>2 2>1"),
        ("directed", "0 1 1\n0 0 1\n0 0 0\n", "0>1 0>2 1>2"),
    ],
)
def test_files_are_read_as_they_mean_it(cli, kind, text, expected):
    assert arcs_of(cli, saved("in", text), kind) == spelled(expected)


@pytest.mark.parametrize(
    ("kind", "text", "message"),
    [
        ("directed", "3 2\n2\n1 3\n2\n", "both its ends"),
        ("bipartite", "3 2\n2\n1 3\n2\n", "two sides"),
        ("directed", "0 1 1 0\n1 0 0 1\n1 1 0 0\n", "--bipartite"),
        ("directed", ",a,b,c\nx,0,1,1\ny,0,0,1\nz,1,0,0\n", "ambiguous"),
        ("directed", "%%MatrixMarket matrix coordinate pattern general\n2 3 0\n", "--bipartite"),
        ("bipartite", GML("", "", "", "", PATH), "'2' is both"),
        ("bipartite", GML("", "type 0", "type 0", "type 1", PATH), "from '1' to '2' lies within"),
        ("bipartite", GML("", "bipartite 0", "bipartite 1", "bipartite 2", PATH), "0 or 1"),
        ("bipartite", "*Vertices 3 1\n*Edges\n1 2\n2 3\n", "line 4"),
        ("bipartite", "*Vertices 2000000000 1\n*Edges\n", "--memory"),
        ("bipartite", "p asn 2000000000 0\n", "--memory"),
    ],
)
def test_what_cannot_be_that_kind_is_refused(cli, kind, text, message):
    assert message in cli.refusal(saved("in", text), f"--{kind}", "--memory", "64MiB")


@pytest.mark.parametrize(
    ("options", "name"),
    [
        ("--directed", "metis"),
        ("--directed", "thrill"),
        ("--directed", "biadjacency"),
        ("", "biadjacency"),
        ("--bipartite", "metis"),
        ("--bipartite", "thrill"),
        ("--bipartite", "lfr"),
    ],
)
def test_a_format_that_cannot_hold_the_kind_is_refused_before_reading(cli, options, name):
    for command in ("convert", "randomize"):
        result = cli(f"{command} missing.txt {options} --format {name} -o out", status=2)
        assert f"the format {name} cannot hold" in result.stderr
    assert not Path("out").exists()


def test_a_matrix_with_too_many_columns_is_refused(cli):
    saved("in.mtx", "%%MatrixMarket matrix coordinate pattern general\n2 600000 1\n1 1\n")
    assert "limit" in cli("convert in.mtx --bipartite --format matrix -o -", status=2).stderr
    line = "generate --nodes 600k --average-degree 10 --mixing 0.3 --format matrix -o out"
    assert "limit" in cli(line, status=2).stderr


@pytest.mark.parametrize(
    ("kind", "name"),
    [
        *(
            ("directed", name)
            for name in ["gml", "graphml", "gexf", "pajek", "dimacs", "mtx", "matrix"]
        ),
        *(("bipartite", name) for name in ["gml", "graphml", "gexf", "pajek", "dimacs", "matrix"]),
    ],
)
def test_one_note_names_the_option_that_a_file_calls_for(cli, kind, name):
    path = written(cli, MIXED if kind == "bipartite" else NAMES, kind, name)
    said = cli.run("stats", path).stderr
    assert (said.count("--directed"), said.count("--bipartite")) == (
        kind == "directed",
        kind == "bipartite",
    )
    assert f"--{kind}" not in cli.run("stats", path, f"--{kind}").stderr


@pytest.mark.parametrize(
    ("name", "lost"), [("edgelist", 2), ("adjlist", 1), ("sif", 1), ("gml", 0)]
)
def test_empty_rows_and_columns_that_a_format_loses_are_counted(cli, name, lost):
    saved("in.txt", "1 0 1 1\n0 0 0 0\n1 0 0 1\n")
    said = cli(f"convert in.txt --bipartite --format {name} --quiet -o out").stderr
    assert f"{lost} nodes have no edge" in said if lost else not said
    assert cli.counts("out", "--bipartite", "--input-format", name) == (7 - lost, 5)
