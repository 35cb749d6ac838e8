"""The formats with names and attributes, both ways against NetworkX and igraph."""

import json
from pathlib import Path

import igraph
import networkx as nx
import pytest
from conftest import saved, spelled

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")

PLAIN = [f"v{node * 7 % 31}" for node in range(31)]
AWKWARD = [
    "Zoë",
    "New York",
    'say "hi"',
    "a&b",
    "&amp;",
    "<b>",
    "#tag",
    "007",
    "7",
    "日本",
    "😀",
    "=1",
    "]",
    "a\\",
    "*Edges",
    "it's",
]


def graph_on(names):
    """The last node has no edge."""
    graph = nx.gnm_random_graph(len(names) - 1, 2 * len(names), seed=1)
    graph.add_node(len(names) - 1)
    return nx.relabel_nodes(graph, dict(enumerate(names)))


def assert_same(one, other):
    assert set(one) == set(other)
    assert nx.utils.edges_equal(one.edges(), other.edges())


def through_igraph(read, attribute):
    def reader(path):
        graph = read(path)
        result = nx.empty_graph(graph.vs[attribute])
        result.add_edges_from(graph.vs[edge.tuple][attribute] for edge in graph.es)
        return result

    return reader


def as_igraph(graph):
    return igraph.Graph.DictList(
        ({"name": node} for node in graph), ({"source": u, "target": v} for u, v in graph.edges)
    )


def igraph_pajek(graph, path):
    other = igraph.Graph(
        len(graph),
        as_igraph(graph).get_edgelist(),
        vertex_attrs={"name": list(graph), "id": list(graph)},
    )
    other.write_pajek(path)


READERS = [
    ("g.gml", nx.read_gml, AWKWARD),
    ("g.graphml", nx.read_graphml, AWKWARD),
    ("g.gexf", nx.read_gexf, AWKWARD),
    ("g.net", nx.read_pajek, [*PLAIN, "New York", "Zoë"]),
    ("g.adjlist", nx.read_adjlist, PLAIN),
    ("g.gml.bz2", nx.read_gml, PLAIN),
    ("g.gml", through_igraph(igraph.Graph.Read_GML, "label"), [*PLAIN, 'a "b" & c']),
    ("g.graphml", through_igraph(igraph.Graph.Read_GraphML, "name"), AWKWARD),
    ("g.net", through_igraph(igraph.Graph.Read_Pajek, "name"), [*PLAIN, "New York"]),
]


@pytest.mark.parametrize(("name", "read", "names"), READERS)
def test_peers_read_our_names_and_edges(cli, name, read, names):
    graph = graph_on(names)
    nx.write_graphml(graph, "in.graphml")
    cli(f"convert in.graphml --strict -o {name}")
    assert_same(read(name), graph)
    cli(f"randomize {name} --seed 1 -o null-{name}")
    null = read(f"null-{name}")
    assert dict(null.degree) == dict(graph.degree)
    assert not nx.utils.edges_equal(null.edges(), graph.edges)


WRITERS = [
    (nx.write_gml, AWKWARD),
    (nx.write_graphml, AWKWARD),
    (nx.write_gexf, AWKWARD),
    (nx.write_pajek, [*PLAIN, "New York"]),
    (nx.write_adjlist, PLAIN),
    (lambda graph, path: as_igraph(graph).write_gml(path), AWKWARD),
    (lambda graph, path: as_igraph(graph).write_graphml(path), AWKWARD),
    (igraph_pajek, [*PLAIN, "New York", 'a "b"']),
]


@pytest.mark.parametrize(("write", "names"), WRITERS)
def test_we_read_the_names_and_edges_of_peers(cli, write, names):
    graph = graph_on(names)
    write(graph, "data")
    cli("convert data --strict -o back.graphml")
    assert_same(nx.read_graphml("back.graphml"), graph)


@pytest.mark.parametrize(
    "names",
    [AWKWARD, [*PLAIN, "two\nlines"], [str(2**40 - 3 * node) for node in range(9)]],
    ids=["awkward", "lines", "numbers"],
)
def test_names_survive_a_chain_of_formats(cli, names):
    graph = graph_on(names)
    nx.write_gml(graph, "0.gml")
    chain = ["0.gml", "1.net", "2.gexf", "3.gml", *["4.adjlist"] * (names == AWKWARD), "5.graphml"]
    for source, target in zip(chain, chain[1:], strict=False):
        cli(f"convert {source} --strict -o {target}")
    assert_same(nx.read_graphml("5.graphml"), graph)


@pytest.mark.parametrize(
    ("content", "name"),
    [(b"Zo\xeb b\n", "g.graphml"), (b"a\x01 b\n", "g.gml"), (b'"#a" b\n', "g.sif")],
)
def test_a_name_that_a_format_cannot_spell_goes_to_the_map(cli, content, name):
    result = cli(f"convert {saved('in.edges', content)} -o {name}", errors="replace")
    assert "cannot hold the name" in result.stderr
    assert cli.edges(name) == spelled("0-1")
    assert Path(f"{name}.map").read_bytes() == b"0\t%s\n1\tb\n" % content.split()[0]


def test_dimacs_goes_both_ways(cli):
    graph = igraph.Graph.Famous("Petersen")
    graph.write_dimacs("flow", 0, 1, capacity=[3] * graph.ecount())
    assert cli.edges("flow") == {frozenset(map(str, edge)) for edge in graph.get_edgelist()}
    cli("convert flow -o g.col")
    problem, *lines = map(str.split, Path("g.col").read_text().splitlines())
    assert problem == ["p", "edge", "10", "15"]
    assert lines == [["e", str(u + 1), str(v + 1)] for u, v in sorted(graph.get_edgelist())]


@pytest.mark.parametrize(
    "content",
    [
        "% bip\n1 1\n2 1\n2 2\n3 2\n",
        ",x,y\na,1,0\nb,1,1\nc,0,1\n",
        ",1,2\n7,1,0\n8,1,1\n9,0,1\n",
        "*Vertices 5 3\n*Matrix\n1 0\n1 1\n0 1\n",
        '*Vertices 5 3\n4 "1"\n5 "2"\n1 "7"\n2 "8"\n3 "9"\n*Edgeslist\n4 1 2\n5 2 3\n',
    ],
)
def test_two_modes_reach_pajek(cli, content):
    given = "--input-format biadjacency" if content.startswith(",") else ""
    assert (
        "two sides, of 3 and 2" in cli(f"convert {saved('data', content)} {given} -o g.net").stderr
    )
    graph = igraph.Graph.Read_Pajek("g.net")
    assert graph.get_biadjacency()[0] == [[1, 0], [1, 1], [0, 1]]
    graph.write_pajek("theirs.net")
    cli("convert theirs.net -o again.net")
    assert Path("again.net").read_text().startswith("*Vertices 5 3\n")


def graphml(body, keys="", start=""):
    return f'{start}<graphml>{keys}<graph edgedefault="undirected">{body}</graph></graphml>'


PAIR = '<node id="a"/><node id="b"/><edge source="a" target="b"/>'
NAMED = '<key id="k" for="node" attr.name="name"/>'


@pytest.mark.parametrize(
    ("content", "edges"),
    [
        ('graph[node[id 5]edge[source 5 target 9 graphics[a[b "]"]]]node[id 9]]', "5-9"),
        (
            '# note\nCreator "x"\n'
            'graph [ node [ id 1 label "Zo&euml; \\"Z\\"" ] node [ id 2 ]\n'
            "edge [ source 1 target 2 ] ]",
            {frozenset(['Zoë "Z"', "2"])},
        ),
        (
            'graph [ node [ id 1 label "x" ] node [ id 2 label "x" ] edge [ source 1 target 2 ] ]',
            "1-2",
        ),
        ('graph [ node [ id 1 label "2" ] node [ id 2 ] edge [ source 1 target 2 ] ]', "1-2"),
        (
            graphml(
                '<edge source="a" target="b"/><node id="a"><graph><node id="b"/></graph></node>'
            ),
            "a-b",
        ),
        (
            graphml(
                PAIR,
                start='\n\n<?xml version="1.0"?><!-- <gexf> --><!DOCTYPE graphml SYSTEM "x.dtd">',
            ),
            "a-b",
        ),
        (
            graphml(PAIR.replace('"b"', '"&b;"'), start='<!DOCTYPE graphml [<!ENTITY b "bee">]>'),
            "a-bee",
        ),
        (
            graphml(
                PAIR.replace('"b"', '"€"'), start='<?xml version="1.0" encoding="windows-1252"?>'
            ).encode("cp1252"),
            "a-€",
        ),
        (graphml(PAIR, start='<?xml version="1.0" encoding="UTF-16"?>').encode("utf-16"), "a-b"),
        (
            graphml(
                '<node id="n0"><data key="g"><y:Shape><y:NodeLabel>a<y:M/></y:NodeLabel>'
                "</y:Shape></data></node>"
                '<node id="n1"><data key="g"><y:NodeLabel>b</y:NodeLabel></data></node>'
                '<edge source="n0" target="n1"/>',
                '<key id="g" for="node" yfiles.type="nodegraphics"/>',
            ),
            "a-b",
        ),
        (
            '<gexf><graph><nodes><node id="0" label="a"><nodes><node id="1" label="b"/>'
            '</nodes></node></nodes><edges><edge source="0" target="1"/></edges></graph>'
            "</gexf>",
            "a-b",
        ),
        (
            '% note\n*Network x\n*vertices 3\n1 a 0.1 0.2\n2 "b"\n3 c\n*Arcs :1 "likes"\n'
            "1 2 c Blue\n*Edges\n2 3\n*Partition p\n*Vertices 3\n1\n1\n2\n",
            "a-b b-c",
        ),
        ("*Vertices 3\n*Matrix\n0 1 0\n1 0 2\n0 2 0\n", "0-1 1-2"),
        ("New York\tpp\tLos Angeles\n7\n", {frozenset(["New York", "Los Angeles"])}),
    ],
)
def test_dialects_are_read(cli, content, edges):
    assert cli.edges(saved("data", content)) == (
        spelled(edges) if isinstance(edges, str) else edges
    )


LAUGHS = "".join(f'<!ENTITY e{level + 1} "{f"&e{level};" * 10}">' for level in range(10))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("graph [\nnode [ id 1 ]\n", "line 2: the file ends inside a list"),
        ("graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", "line 3: a second node has the id '1'"),
        (
            "graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ]\n]",
            "line 3: an edge has the end '2'",
        ),
        ("graph [\nnode [ id 1\nnode [ id 2 ] ] ]", "line 3: a node starts inside a node"),
        ('graph [\nnode [ id 1 label "x ]\n]', "line 2: a string is not closed"),
        ("graph [ ]\ngraph [ ]", "line 2: a second graph"),
        ("graph [ a " + "[ a " * 300_000, "ends inside a list"),
        (graphml(PAIR)[:-12], "truncated"),
        (graphml('\n<node id="a"/>\n<edge source="a"/>'), "line 3: the <edge> has no target"),
        (graphml("<hyperedge/>"), "hyperedge"),
        (graphml("</graph><graph>"), "a second graph"),
        (graphml('<node id="a&b"/>'), "&amp;"),
        (graphml("<a>" * 200), "nested deeper"),
        (graphml(f'<node id="{"x" * 9_000_000}"/>'), "limit of 8MiB"),
        (graphml("".join(f"<t{tag}/>" for tag in range(400_000))), "limit of 8MiB"),
        (
            graphml(f'<node id="a"><data key="k">{"x" * 2_000_000}</data></node>', NAMED),
            "limit of 1MiB",
        ),
        (
            graphml("<desc>&e10;</desc>", start=f'<!DOCTYPE graphml [<!ENTITY e0 "ha">{LAUGHS}]>'),
            "entities expand",
        ),
        (
            graphml(
                '<node id="0"><data key="k">&x;</data></node>',
                NAMED,
                '<!DOCTYPE graphml [<!ENTITY x SYSTEM "data">]>',
            ),
            "never loaded",
        ),
        (
            graphml(
                '<node id="0"><data key="k">&x;</data></node>',
                NAMED,
                '<!DOCTYPE graphml SYSTEM "data">',
            ),
            "never loaded",
        ),
        ("<gexf/>", "has no <graph>"),
        ('*Vertices 3\n1 "a"\n', "line 2: the file ends before *Edges"),
        ("*Vertices 3\n*Edges\n1 4\n", "line 3: expected a vertex from 1 to 3"),
        ("*Vertices 2\n*Matrix\n0 1\n1\n", "after 3 of its 4 values"),
        ('*Vertices 2000000000\n1 "a"\n*Edges\n1 2\n', "--memory"),
        ('*Vertices 2000000000\n2000000000 "a"\n', "--memory"),
        ("p edge 2000000000 1\ne 1 2\n", "--memory"),
        ("p edge 4 3\ne 1 2\ne 2 3\n", "has 3 edges, but 2 follow"),
        ("p cnf 2 1\n1 -2 0\n", "not about a graph"),
        ("a pp b\nb pp", "line 2: expected a source, a kind and targets"),
        (",a,b,c\na,0,1,0\nb,1,0,NA\nc,0,1,0\n", "line 3: the cell 'NA'"),
        ("0 1 0 1\n1 0 1 0\n0 1 0 1\n1 0", "line 4: the row has 2 fields"),
        ("0 1 0 0 1\n1 0 1 0 0\n0 1 0 1 0\n0 0 1 0 1\n", "truncated"),
    ],
    ids=lambda value: value[:24],
)
def test_a_broken_file_is_refused_with_its_cause(cli, content, cause):
    assert cause in cli.refusal(saved("data", content), "--memory", "64MiB")


@pytest.mark.parametrize("write", [nx.write_gml, nx.write_graphml, nx.write_gexf, nx.write_pajek])
def test_directions_and_weights_get_one_warning(cli, write):
    graph = nx.DiGraph()
    graph.add_weighted_edges_from([("a", "b", 2.5), ("b", "c", 4.0)])
    write(graph, "data")
    (line,) = cli("stats data --json").stderr.splitlines()
    assert "direction of 2 one-way arcs, 2 weights" in line
    assert "--strict" in cli.refusal("data", "--strict")


def test_what_else_is_dropped_gets_a_note(cli):
    saved("g.mtx", "%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n2 1 1.0\n")
    assert cli("convert g.mtx --strict -o -").stderr.count("weights, which are all 1") == 1
    nx.write_gml(nx.karate_club_graph(), "g.gml")
    assert "not kept from the input: 'club'" in cli("randomize g.gml -o null.gml").stderr


@pytest.mark.parametrize(
    ("name", "delimiter"), [("g.adjlist", " "), ("g.adjlist", ","), ("g.sif", "\t")]
)
def test_a_hub_may_have_a_line_of_any_length(cli, name, delimiter):
    kind = ["pp"] * name.endswith("sif")
    saved(
        name,
        delimiter.join(["hub", *kind, *(f'"leaf {leaf}, x"' for leaf in range(150_000))])
        + f"\na{delimiter}{delimiter.join([*kind, 'b'])}\n",
    )
    figures = json.loads(cli(f"stats {name} --json").stdout)
    assert (figures["nodes"], figures["max_degree"]) == (150_003, 150_000)
