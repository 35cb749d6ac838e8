"""Communities by node, by members, and as an attribute."""

import json
from pathlib import Path

import igraph
import networkx as nx
import pytest
from conftest import saved

LFR = "generate --nodes 1500 --average-degree 8 --mixing 0.2 --seed 1"
OVERLAPS = ["", "--overlapping-nodes 300 --memberships 3", "--overlapping-nodes 1500"]
TRIANGLES = "0 1\n0 2\n1 2\n2 3\n3 4\n3 5\n4 5\n"


def stats(cli, graph, communities, more=""):
    return json.loads(cli(f"stats {graph} --communities {communities} {more} --json").stdout)


def rows_of(path):
    return {node: own for node, *own in map(str.split, Path(path).read_text().splitlines())}


def igraph_nodes(read, key):
    return lambda path: {node[key]: node.attributes() for node in read(path).vs}


@pytest.mark.parametrize("overlap", OVERLAPS[:2])
@pytest.mark.parametrize(
    ("name", "read"),
    [
        ("gml", lambda path: nx.read_gml(path).nodes),
        ("graphml", lambda path: nx.read_graphml(path).nodes),
        ("gexf", lambda path: nx.read_gexf(path).nodes),
        ("gml", igraph_nodes(igraph.Graph.Read_GML, "label")),
        ("graphml", igraph_nodes(igraph.Graph.Read_GraphML, "id")),
    ],
)
def test_the_ground_truth_is_an_attribute(cli, name, read, overlap):
    cli(f"{LFR} {overlap} --format {name} -o out")
    graph, truth = f"out/graph.{name}", rows_of("out/communities.txt")
    found = {node: data["community"] for node, data in read(graph).items()}
    assert found == {node: " ".join(own) if overlap else int(own[0]) for node, own in truth.items()}
    expected = pytest.approx(stats(cli, graph, "out/communities.txt"))
    assert all(
        stats(cli, graph, way) == expected for way in ("community", "attribute:community", graph)
    )


@pytest.mark.parametrize("overlap", OVERLAPS)
def test_members_are_written_and_recognised(cli, overlap):
    cli(f"{LFR} {overlap} -o rows")
    cli(f"{LFR} {overlap} --community-format members -o out")
    truth = rows_of("rows/communities.txt")
    lines = Path("out/communities.cmty.txt").read_text().splitlines()
    assert [line.split("\t") for line in lines] == [
        [node for node, own in truth.items() if str(index) in own] for index in range(len(lines))
    ]
    expected = pytest.approx(stats(cli, "rows/graph.txt", "rows/communities.txt"))
    assert stats(cli, "out/graph.txt", "out/communities.cmty.txt") == expected
    cli("generate out/manifest.json -o again")
    assert Path("again/communities.cmty.txt").read_text().splitlines() == lines
    assert stats(cli, "out/graph.txt", saved("neutral", "\n".join(reversed(lines)))) == expected


@pytest.mark.parametrize("write", [nx.write_gml, nx.write_graphml, nx.write_gexf])
def test_any_attribute_can_be_measured_and_converted(cli, write):
    graph = nx.karate_club_graph()
    clubs = [
        {node for node in graph if graph.nodes[node]["club"] == club}
        for club in ("Mr. Hi", "Officer")
    ]
    write(graph, "g")
    expected = stats(cli, "g", "club")
    assert expected["modularity"] == pytest.approx(
        nx.community.modularity(graph, clubs, weight=None)
    )
    assert "'club'" in cli("stats g --communities clubs", status=2).stderr
    cli("convert g --communities club -o g.txt --community-output g.cmty")
    assert [
        set(map(int, line.split())) for line in Path("g.cmty").read_text().splitlines()
    ] == clubs
    cli("convert g.txt --communities g.cmty -o g.gexf --community-output rows.txt")
    assert (
        stats(cli, "g.gexf", "community")
        == stats(cli, "g.txt", "rows.txt")
        == pytest.approx(expected)
    )


def test_an_attribute_may_have_a_default_or_be_missing(cli):
    nodes = '<node id="b"><data key="k">x</data></node><node id="a"/><node id="c"/>'
    edges = '<edge source="a" target="b"/><edge source="a" target="c"/>'
    for default, communities, mixing in (("<default>y</default>", 2, 0.5), ("", 1, 1)):
        key = f'<key id="k" for="node" attr.name="side">{default}</key>'
        found = stats(
            cli, saved("g", f"<graphml>{key}<graph>{nodes}{edges}</graph></graphml>"), "side"
        )
        assert (found["communities"], found["mixing"]) == (communities, mixing)


def test_converting_keeps_ids_and_numbers(cli):
    saved("g.txt", "a b\nb c\n")
    saved("c.txt", "c 9\na 4\nb 4\n")
    cli("convert g.txt --communities c.txt -o g.gml --community-output out.txt")
    assert dict(nx.read_gml("g.gml").nodes(data="community")) == {"a": 4, "b": 4, "c": 9}
    assert Path("out.txt").read_text() == "a 4\nb 4\nc 9\n"
    assert (
        "--community-output" in cli("convert g.txt --communities c.txt -o g.csv", status=2).stderr
    )


@pytest.mark.parametrize(
    ("name", "content", "communities", "external"),
    [
        ("c.txt", "0 1 2\n3 4 5\n", 2, 1),
        ("c.txt", "# top\n0,1,2,3\n2,3,4,5\n", 2, 0),
        ("c.txt", "0 2 4\n1 3 5\n", 2, 5),
        ("c.txt", "3 4 5\n", 1, 4),
        ("c.cmty.txt", "0 1\n3 4\n", 2, 5),
        ("c.cmty.txt", "0 0\n1 0\n2 0\n3 1\n4 1\n5 1\n", 2, 1),
        ("c.txt", "0 1 2\n1 2 3\n2 1 3\n3 4 5\n4 5 1\n5 4 1\n", 5, 1),
    ],
)
def test_the_layout_is_told_by_content(cli, name, content, communities, external):
    found = stats(cli, saved("g.txt", TRIANGLES), saved(name, content))
    assert (found["communities"], found["mixing"]) == (communities, pytest.approx(external / 7))
    assert found["modularity"] is not None


@pytest.mark.parametrize(
    "content", ["0 1\n1 1\n2 1\n", "0 5\n1 5\n2 4\n", "0 4 5\n1 4 5\n2 4 5\n3 4 5\n"]
)
def test_truncated_rows_do_not_pass_for_members(cli, content):
    job = f"stats {saved('g.txt', TRIANGLES)} --communities {saved('c.txt', content)}"
    assert "--input-community-format members" in cli(job, status=2).stderr
    assert stats(cli, "g.txt", "c.txt", "--input-community-format members")[
        "communities"
    ] == content.count("\n")


def test_one_community_may_have_a_line_of_any_length(cli):
    saved("g.txt", "".join(f"{node} {node + 1}\n" for node in range(300_000)))
    saved("c.txt", "\t".join(map(str, range(300_000))) + "\n300000\n")
    found = stats(cli, "g.txt", "c.txt", "--memory 16MiB")
    assert (found["communities"], found["mixing"]) == (2, pytest.approx(1 / 300_000))
