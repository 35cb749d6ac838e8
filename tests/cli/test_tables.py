"""Tables as spreadsheets leave them."""

import csv
from pathlib import Path

import networkx as nx
import pytest
from conftest import saved, spelled


def table(layout, ids):
    a, b, c, d = ids
    return layout.format(rows=f"{a},{b},5\n{b},{c},7\n{c},{d},2\n", a=a, b=b, c=c, d=d)


@pytest.mark.parametrize("ids", ["1234", "abcd"])
@pytest.mark.parametrize(
    "layout",
    [
        "source,target,weight\n{rows}Total,,14\n",
        "source,target,weight\n{rows}TOTAL:,3,14\n",
        "x,y,w\n{rows},Sum,14\n",
        "source,target,weight\n,,kg\n{rows}",
        "source,target,weight\nid,id,kg\n{rows}",
        "x,y,w\n(text),(text),[kg]\n{rows}",
        "Ends,,Values\nsource,target,weight\n{rows}",
        "Ends,Ends,Values\nsource,target,weight\n{rows}",
        "Survey\nEnds,,Values\nx,y,w\n,,-\n{rows}Total,,14\n",
        "weight,target,source\n5,{a},{b}\n7,{b},{c}\n2,{c},{d}\n",
        "Id,Source,Target\n0,{a},{b}\n1,{b},{c}\n2,{c},{d}\n",
        "{a},,{b}\n{b},,{c}\n{c},,{d}\n",
        ",{a},{b}\n,{b},{c}\n,{c},{d}\n",
        ",,from,,to\n,,{a},,{b}\n,,{b},,{c}\n,,{c},,{d}\n",
        "source,note,target\n{a},,{b}\n{b},,{c}\n{c},,{d}\n",
    ],
)
def test_what_is_around_the_edges_is_passed_over(cli, layout, ids):
    assert cli.edges(saved("g.csv", table(layout, ids))) == spelled(
        table("{a}-{b} {b}-{c} {c}-{d}", ids)
    )


@pytest.mark.parametrize("content", ["Shell,Total\nTotal,Eni\n", "Shell,Total,3\nTotal,Eni,NA\n"])
def test_total_may_be_a_node(cli, content):
    assert cli.edges(saved("g.csv", content)) == spelled("Shell-Total Total-Eni")


def test_a_word_may_be_next_to_a_number(cli):
    assert cli.edges(saved("g.txt", "a sum\nsum 100\ntotal 7\n")) == spelled(
        "a-sum sum-100 total-7"
    )


@pytest.mark.parametrize("ids", ["1234", "abcd"])
@pytest.mark.parametrize(
    ("layout", "cause"),
    [
        ("source,target,w\n,{b},5\n,{c},7\n", "line 2: the column 'source' is empty"),
        ("source,target,w\n{a},,5\n{b},,7\n", "line 2: the column 'target' is empty"),
        ("source,target,w\n{rows}{a},,1\n", "line 5: the cell in column 'target' is empty"),
        ("{rows},,14\n", "line 4: ',,14' has no node ids"),
    ],
)
def test_a_gap_is_named_as_such(cli, layout, cause, ids):
    message = cli.refusal(saved("g.csv", table(layout, ids)))
    assert cause in message
    assert "truncated" not in message


@pytest.mark.parametrize(
    "content",
    [
        "node,degree\n0,2\n1,1\n2,1\nTotal,4\n",
        "name,degree\n,edges\nTotal,2\nx,1\ny,1\nSum,4\n",
        ",degree\n,2\n,1\n,1\n",
    ],
)
def test_lists_have_the_same_tolerance(cli, content):
    assert cli(f"realize --degrees {saved('d.csv', content)} -o -").stdout == "0 1\n0 2\n"


@pytest.mark.parametrize("delimiter", ",;|\t")
def test_names_with_delimiters_come_back_from_between_blanks(cli, delimiter):
    names = [f"Doe{delimiter} {letter}." for letter in "ABC"]
    saved("g.txt", f'"{names[0]}" "{names[1]}"\nplain "{names[2]}"\n')
    assert cli.edges("g.txt") == {frozenset(names[:2]), frozenset(["plain", names[2]])}


FORMULAS = ["=1+1", "+1", "-1+1", "@SUM(A1)", "\t=1", "'=1+1", "''=1", "'=a b", "-5", "it's"]


@pytest.mark.parametrize(
    ("name", "delimiter"), [("g.csv", ","), ("g.tsv", "\t"), ("g.metis.map", "\t")]
)
def test_a_formula_stays_text_and_comes_back(cli, name, delimiter):
    graph = nx.path_graph(FORMULAS)
    nx.write_graphml(graph, "in.graphml")
    cli(f"convert in.graphml -o {name.removesuffix('.map')}")
    cells = [
        cell
        for row in csv.reader(Path(name).read_text().splitlines(), delimiter=delimiter)
        for cell in row
    ]
    assert {cell for cell in cells if cell[0] in "=+-@\t"} == {"-5"}
    if not name.endswith(".map"):
        cli(f"convert {name} -o between.txt")
        cli("convert between.txt -o back.graphml")
        assert nx.utils.edges_equal(nx.read_graphml("back.graphml").edges, graph.edges)


@pytest.mark.parametrize("kind", ["", "--directed"])
@pytest.mark.parametrize("last", ["", "29999 30000\n", "30000 30000\n", "30000 29999\n", "0 2\n"])
def test_a_file_that_is_sorted_but_for_its_last_line_is_still_cleaned(cli, kind, last):
    lines = [f"{v} {v + 1}\n" for v in range(30_000)] + [last]
    as_edges = "--input-format edgelist"
    results = [
        cli(f"convert {saved('g.txt', ''.join(order))} {kind} {as_edges} --quiet -o -")
        for order in (lines, lines[::-1])
    ]
    assert len({(result.stdout, result.stderr) for result in results}) == 1
