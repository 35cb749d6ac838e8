"""The commands on directed and bipartite graphs."""

import json
from collections import Counter
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from conftest import saved

from experiments.programs import ALGORITHMS

KINDS = ["directed", "bipartite"]
LISTS = {"directed": ("out-degrees", "in-degrees"), "bipartite": ("row-sums", "column-sums")}


def skewed(nodes, draws):
    """Saves arcs between ids with gaps, and returns them."""
    ends = (nodes * np.random.default_rng(1).random((draws, 2)) ** 2).astype(int) * 3
    arcs = np.unique(ends[ends[:, 0] != ends[:, 1]], axis=0)
    np.savetxt("in.txt", arcs[::-1], fmt="%d")
    return arcs


def margins(arcs):
    assert len(np.unique(arcs, axis=0)) == len(arcs)
    return [Counter(column) for column in arcs.T.tolist()]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("kind", KINDS)
def test_randomize_keeps_the_degrees_of_both_ends(cli, kind, algorithm):
    arcs = skewed(300, 3000)
    cli(f"randomize in.txt --{kind} --algorithm {algorithm} --seed 1 -o out.txt")
    null = np.loadtxt("out.txt", dtype=int)
    assert margins(null) == margins(arcs)
    assert np.any(null[:, 0] == null[:, 1]) == (kind == "bipartite")
    assert len(np.unique(np.concatenate([arcs, null]), axis=0)) > 1.7 * len(arcs)


@pytest.mark.parametrize("kind", KINDS)
def test_no_budget_or_thread_count_changes_a_byte(cli, kind):
    arcs = skewed(30_000, 1_500_000)
    line = f"randomize in.txt --{kind} --seed 1 --rounds 3 --format binary"
    cli(f"{line} --threads 1 -o roomy")
    cli(f"{line} --threads 3 --memory 10MiB --manifest manifest.json -o tight")
    assert Path("tight").read_bytes() == Path("roomy").read_bytes()
    assert margins(np.fromfile("tight", np.uint32).reshape(-1, 2)) == margins(arcs)
    stages = json.loads(Path("manifest.json").read_text())["stages"]
    assert next(s for s in stages if s["name"] == "randomise")["stxxl_bytes_written"] > 0


@pytest.mark.parametrize("kind", KINDS)
def test_samples_and_manifests_repeat(cli, kind):
    skewed(100, 500)
    cli(f"randomize in.txt --{kind} --seed 1 --samples 3 -o many-{{{{}}}}.txt")
    cli(f"randomize in.txt --{kind} --seed 1 --manifest manifest.json -o one.txt")
    cli("randomize --config manifest.json -o again.txt")
    texts = [Path(f"{name}.txt").read_text() for name in ("many-0", "one", "again", "many-1")]
    assert texts[0] == texts[1] == texts[2] != texts[3]


def test_no_rounds_leave_the_input_as_it_is(cli):
    arcs = skewed(100, 200)
    cli("randomize in.txt --directed --rounds 0 -o out.txt")
    assert np.array_equal(np.loadtxt("out.txt", dtype=int), arcs)


@pytest.mark.parametrize("kind", KINDS)
def test_realize_takes_two_files_or_two_columns(cli, kind):
    first, second = LISTS[kind]
    saved("a.txt", "3\n0\n1\n2\n")
    saved("b.txt", "1\n2\n2\n1\n")
    saved("both.csv", f"{second.title()},{first[:-1].replace('-', '_')}\n1,3\n2,0\n2,1\n1,2\n")
    saved("ids.csv", f"node,{first},{second}\n3,2,1\n0,3,1\n1,0,2\n2,1,2\n")
    cli(f"realize --{first} a.txt --{second} b.txt --seed 1 --manifest manifest.json -o one.txt")
    assert margins(np.loadtxt("one.txt", dtype=int)) == [
        {0: 3, 2: 1, 3: 2},
        {0: 1, 1: 2, 2: 2, 3: 1},
    ]
    expected = Path("one.txt").read_text()
    assert cli("realize manifest.json -o -").stdout == expected
    for name in ("both.csv", "ids.csv"):
        assert (
            cli(f"realize --{kind} --{first} {name} --{second} {name} --seed 1 -o -").stdout
            == expected
        )


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (
            "realize --out-degrees 200 --in-degrees 110",
            "Fulkerson-Chen-Anstee condition fails at k = 1",
        ),
        ("realize --row-sums 200 --column-sums 200", "Gale-Ryser condition fails at k = 1"),
        ("realize --row-sums 200 --column-sums 10", "add up to 2 and the column sums to 1"),
        ("realize --out-degrees 200 --in-degrees 10", "3 values and --in-degrees 2"),
        ("realize --out-degrees 200", "--in-degrees is missing"),
        ("realize --bipartite --degrees 110", "--row-sums is missing"),
        ("realize --degrees 110 --out-degrees 110 --in-degrees 110", "contradict"),
        ("realize --bipartite --out-degrees 110 --in-degrees 110", "contradict"),
        ("realize --out-degrees 110 --in-degrees 110 --nodes 4", "contradicts"),
        ("randomize in.txt --directed --bipartite", "contradict"),
        ("randomize in.txt --bipartite --revision 1", "not for bipartite"),
        ("convert in.txt --bipartite --communities 110", "not for bipartite"),
    ],
)
def test_what_is_impossible_is_refused(cli, line, message):
    for digits in ("200", "110", "10"):
        saved(digits, "\n".join(digits))
    assert message in cli(f"{line} -o out.txt", status=2).stderr
    assert not Path("out.txt").exists()


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("node,{0}\n0,1\n1,1\n", "but none of"),
        ("{1}\n1\n1\n", "but none of"),
        ("node,{0},{1}\n0,1,\n1,1,\n", "is empty"),
    ],
)
def test_no_list_is_read_from_the_column_of_the_other(cli, kind, text, message):
    first, second = LISTS[kind]
    saved("both.csv", text.format(first, second))
    assert message in cli(f"realize --{first} both.csv --{second} both.csv -o -", status=2).stderr


def test_stats_agree_with_networkx(cli):
    graph = nx.DiGraph(skewed(60, 700).tolist())
    saved("parts.txt", "".join(f"{node} {node % 4}\n" for node in graph))
    figures = json.loads(cli("stats in.txt --directed --communities parts.txt --json").stdout)
    parts = [{node for node in graph if node % 4 == part} for part in range(4)]
    expected = {
        "edges": graph.size(),
        "max_degree": max(degree for _, degree in graph.degree),
        "max_out_degree": max(degree for _, degree in graph.out_degree),
        "min_in_degree": min(degree for _, degree in graph.in_degree),
        "reciprocity": nx.reciprocity(graph),
        "assortativity": nx.degree_assortativity_coefficient(graph, "out", "in"),
        "modularity": nx.community.modularity(graph, parts),
    }
    assert {key: figures[key] for key in expected} == pytest.approx(expected)


def test_stats_count_each_side(cli):
    saved("in.txt", "1 1\n1 2\n1 3\n2 1\n")
    figures = json.loads(cli("stats in.txt --bipartite --json").stdout)
    expected = {
        "nodes": 5,
        "rows": 2,
        "columns": 3,
        "max_row_sum": 3,
        "max_column_sum": 2,
        "average_row_sum": 2,
    }
    assert expected.items() <= figures.items()
