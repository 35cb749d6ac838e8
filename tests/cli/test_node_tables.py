"""Communities as other programs write them: wide tables, Infomap, Pajek and JSON."""

import csv
import json
import shlex
from pathlib import Path

import pytest
from conftest import saved

NODES = range(1, 11)
NAMES = dict(enumerate(["ada", "bea", "cem", "dov", "eli", "fay", "gus", "hal", "ida", "jon"], 1))
# Two rings of five, and a bridge.
EDGES = [(v, v % 5 + 1 + 5 * (v > 5)) for v in NODES] + [(5, 6)]
RINGS = {frozenset(range(1, 6)), frozenset(range(6, 11))}


def rows(head, line, nodes=NODES):
    """In `line`, v is a node and c its ring, from 1."""
    cells = ({"v": v, "c": 1 + (v > 5), "name": NAMES[v], "x": v / 16 + 1 / 32} for v in nodes)
    return head + "".join(line.format(**each) + "\n" for each in cells)


@pytest.fixture(autouse=True)
def _graph(cli):
    saved("g.txt", "".join(f"{u} {v}\n" for u, v in EDGES))


def communities(cli, name, *options, graph="g.txt"):
    words = ("convert", graph, "-o", "out.txt", "--community-output", "out.cmty.txt", "--force")
    cli.run(*words, "--communities", name, *options)
    lines = Path("out.cmty.txt").read_text().splitlines()
    number = {name: str(v) for v, name in NAMES.items()}
    return {frozenset(int(number.get(id_, id_)) for id_ in line.split()) for line in lines}


def figures(cli, name, *options):
    return json.loads(cli.run("stats", "g.txt", "--json", "--communities", name, *options).stdout)


TOLD = {
    "infomap.clu": rows("# v2.8.0\n# node_id module flow\n", "{v} {c} {x}"),
    "infomap.tree": rows("# path flow name node_id\n", '{c}:{v} {x} "{name} jr" {v}'),
    "levels.tree": rows("# path flow name node_id\n", '{c}:{v}:1 {x} "{v}" {v}'),
    "infomap.ftree": rows("", '{c}:{v} {x} "{v}" {v}') + "*Links undirected\n1 2 0.04\n",
    "gephi.csv": rows("Id,Label,timeset,modularity_class,degree\n", "{v},{name},,{c},2"),
    "last.tsv": rows("pagerank\tcluster\tnode\n", "{x}\t{c}\t{v}"),
    "comment.csv": rows("# index, name, community, _pos\n", '{v},{name},{c},"({x}, 1)"'),
    "open-ends.csv": rows("# index,name,community,\n", "{v},{name},{c},"),
    "r.txt": rows('"node" "membership"\n', '"1{v}" {v} {c}'),
    "r-names.txt": rows('"membership"\n', '"{v}" {c}'),
    "r.csv": rows('"","id","community"\n', '"1{v}",{v},{c}'),
    "index.csv": rows(",degree,community\n", "{v},2,{c}"),
    "index-and-names.csv": rows(",name,community\n", "{v},{name},{c}"),
    "row-numbers.csv": rows(",person,community\n", "1{v},{v},{c}"),
    "other-names.csv": rows("# index, name, groups\n", "{v},{c}{v},{c}"),
    "measures.csv": rows("node,module,cluster_coefficient,community_size\n", "{v},{c},{x},5"),
    "method.csv": rows("node,leiden,age_group\n", "{v},{c},{v}"),
    "sets.csv": rows("node,age,community\n", "{v},{v},{{{c}}}"),
    "remark.txt": rows("# community assignment\n", "{v} {c}"),
    "other-remark.txt": rows("# group id\n", "{v} {c}"),
    "members.txt": "# node node node node ...\n1 2 3 4 5\n6 7 8 9 10\n",
    "layers.tree": rows("", '{c}:{v} {x} "{name}" 2{v} {v} 3'),
    "notes.csv": rows("id,note,community\n", '{v},"seen by\n{name}, #{v}",{c}'),
    "abcd.dat": rows("", "{v}\t[{c}]"),
    "cdlib.json": '{"algorithm": "x", "communities": [[1,2,3,4,5], [6,7,8,9,10]], "p": NaN}',
    "bare.json": '[\n["1", "2", "3", "4", "5"],\n["6", "7", "8", "9", "10"]\n]',
}


@pytest.mark.parametrize("name", TOLD)
def test_only_the_column_of_communities_is_read(cli, name):
    assert communities(cli, saved(name, TOLD[name])) == RINGS


@pytest.mark.parametrize("name", TOLD)
def test_the_same_files_are_scored_without_a_graph(cli, name):
    pair = saved(name, TOLD[name]), saved("plain.txt", rows("", "{v} {c}"))
    if name in ("index-and-names.csv", "other-names.csv"):  # Alone, they may go by their names.
        assert "name" in cli.run("score", *pair, status=2).stderr
    else:
        assert json.loads(cli.run("score", *pair, "--json").stdout)["ari"] == 1
    assert json.loads(cli.run("score", *pair[::-1], "--json").stdout)["ari"] == 1


UNCLEAR = {
    "party.csv": (rows("Id,Label,party\n", "{v},{name},p{c}"), "Id,party"),
    "two.csv": (rows("node,cluster,community\n", "{v},{v},{c}"), "node,community"),
    "flow.txt": (rows("", "{v} {c} {x}"), "1,2"),
    "named.txt": (rows("", "{v} {name} {c}"), "1,3"),
}


@pytest.mark.parametrize("name", UNCLEAR)
def test_an_unclear_table_is_shown_with_the_option_that_settles_it(cli, name):
    text, columns = UNCLEAR[name]
    refusal = cli.run("stats", "g.txt", "--communities", saved(name, text), status=2).stderr
    assert name in refusal
    assert "its first row is '1'" in refusal
    assert shlex.split(refusal.split("such as ")[1]) == ["--community-columns", columns]
    assert communities(cli, name, "--community-columns", columns) == RINGS


@pytest.mark.parametrize(
    ("columns", "problem"),
    [("Id,side", "no column 'side'"), ("Id,9", "no column '9'"), ("Id,1", "twice"), ("Id", "NODE")],
)
def test_columns_that_are_not_there_are_refused(cli, columns, problem):
    saved("c.csv", UNCLEAR["party.csv"][0])
    job = f"stats g.txt --communities c.csv --community-columns {columns}"
    assert problem in cli(job, status=2).stderr


def test_every_command_takes_the_columns_and_a_manifest_keeps_them(cli):
    saved("c.csv", UNCLEAR["party.csv"][0])
    options = "--communities c.csv --community-columns Id,party"
    assert json.loads(cli(f"fit g.txt {options} --json").stdout)["realised"]["communities"] == 2
    cli(f"generate --like g.txt {options} -o one")
    cli("generate one/manifest.json -o two")
    assert communities(cli, "two/communities.txt") == RINGS
    assert Path("one/graph.txt").read_text() == Path("two/graph.txt").read_text()


@pytest.mark.parametrize(
    "text",
    [
        rows("node,c1,c2\n", "{v},{c},").replace("\n5,1,", "\n5,1,2"),
        rows("node,primary_community,secondary_community\n", "{v},{c},").replace("5,1,", "5,1,2"),
        rows("node,community,community2\n", "{v},{c},").replace("5,1,", "5,1,2"),
        rows("", "{v}\t[{c}]").replace("5\t[1]", "5\t[1, 2]"),
        rows("node,community,score\n", "{v},{c},{x}") + "5,2,0.5\n",
    ],
)
def test_a_node_may_have_several_communities(cli, text):
    assert communities(cli, saved("c.txt", text)) == {
        frozenset(range(1, 6)),
        frozenset(range(5, 11)),
    }


@pytest.mark.parametrize("title", ["", "the two old rings\n"])
def test_a_first_node_in_several_communities_is_no_title(cli, title):
    saved("named.txt", "".join(f"{NAMES[u]} {NAMES[v]}\n" for u, v in EDGES))
    first = "ada ring1\n" if title else "ada ring1 ring2\n"
    saved("c.txt", title + first + rows("", "{name} ring{c}", range(2, 11)))
    second = frozenset(range(6, 11)) | (set() if title else {1})
    assert communities(cli, "c.txt", graph="named.txt") == {frozenset(range(1, 6)), second}


def test_a_partition_of_pajek_goes_by_the_numbers_of_the_vertices(cli):
    order = [7, 2, 9, 4, 1, 10, 3, 6, 5, 8]
    vertices = "".join(f'{i + 1} "{NAMES[v]}"\n' for i, v in enumerate(order))
    edges = "".join(f"{order.index(u) + 1} {order.index(v) + 1}\n" for u, v in EDGES)
    saved("g.net", f"*Vertices 10\n{vertices}*Edges\n{edges}")
    saved("pajek.clu", rows("*Vertices 10\n", "{c}", order))
    modules = "".join(f"{i + 1} {1 + (v > 5)} 0.1\n" for i, v in enumerate(order))
    saved("infomap.clu", "# node_id module flow\n" + modules)
    assert communities(cli, "pajek.clu", graph="g.net") == RINGS
    assert communities(cli, "infomap.clu", graph="g.net") == RINGS
    saved("short.clu", rows("*Vertices 9\n", "{c}", order[:9]))
    assert "9 vertices" in cli("stats g.net --communities short.clu", status=2).stderr


def without_the_bridge(label):
    lines = rows("node,community\n", "{v},{c}").splitlines()
    lines[5:7] = [] if label is None else [f"5,{label}", f"6,{label}"]
    return saved("c.csv", "\n".join(lines))


@pytest.mark.parametrize("label", [None, "", "NA", "NaN", "nan", "#N/A", "-1", "-1.0"])
def test_a_node_may_be_in_no_community(cli, label):
    found = figures(cli, without_the_bridge(label))
    assert (found["communities"], found["unassigned_nodes"]) == (2, 2)
    assert found["mixing"] == pytest.approx(5 / 11)
    assert "2 nodes are in no community" in cli("stats g.txt --communities c.csv").stderr


@pytest.mark.parametrize(("one", "other"), [("NA", "EU"), ("-1", "1")])
def test_such_labels_can_be_communities_too(cli, one, other):
    saved("c.csv", "node,community\n" + "".join(f"{v},{other if v > 5 else one}\n" for v in NODES))
    assert communities(cli, "c.csv") == RINGS
    assert figures(cli, "c.csv", f"--no-community={one}")["unassigned_nodes"] == 5


def test_the_option_overrides_the_rule(cli):
    found = figures(cli, without_the_bridge("-1"), "--no-community", "none")
    assert (found["communities"], found["unassigned_nodes"]) == (3, 0)
    assert figures(cli, without_the_bridge("0"), "--no-community", "0")["unassigned_nodes"] == 2


def test_what_an_earlier_version_stored_keeps_every_label(cli):
    job = f"generate --like g.txt --communities {without_the_bridge('-1')} --seed 1"
    cli(f"{job} --no-community none --repeats 2 -o study")
    for name in ("study/sweep.json", "study/repeat-1/manifest.json"):
        record = json.loads(Path(name).read_text())
        del record.get("options", record)["no-community"]
        saved(name, json.dumps(record))
    cli("generate study/repeat-1/manifest.json -o again")
    for name in ("graph.txt", "communities.txt"):
        assert Path("again", name).read_text() == Path("study/repeat-1", name).read_text()
    for repeats in (3, 4):
        assert f"1 of {repeats} instances" in cli(f"{job} --repeats {repeats} -o study").stderr
    with open("study/index.csv") as index:
        assert [row["realised_communities"] for row in csv.DictReader(index)] == ["3"] * 4


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        (rows("", "{v} {c}", range(1, 8)), "truncated"),
        ("node,community\n" + "".join(f"{v - 1},{v // 6}\n" for v in NODES), "same number"),
        ('{"communities": [[1, 2, 3], [4, 5', "truncated"),
        ('{"communities": {"1": 2}}', "lists of"),
        (rows("node,share\n", "{v},{x}"), "fractions"),
        (rows("degree,community\n", "2,{c}"), "no heading names the nodes"),
        ("1 2 3 4\n5\n6\n7\n10 4\n", "members"),
        (rows(",visits,community\n", "{v},{c},{c}"), "could both be the nodes"),
        ("index,name,group\n" + "".join(f"{v},{11 - v},1\n" for v in NODES), "could both be"),
    ],
)
def test_a_likely_mistake_is_not_taken_for_communities(cli, text, problem):
    assert problem in cli(f"stats g.txt --communities {saved('c.txt', text)}", status=2).stderr
