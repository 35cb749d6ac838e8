"""The command `backbone`."""

import csv
import json
import re
from itertools import combinations
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from conftest import saved
from scipy import stats

NAMES = ["ann", "=bob", "cy, jr", "dee", "eve", "fay", "gus", "nobody"]


def planted():
    """The first two rows are alike, the next two nearly, and the last is empty."""
    matrix = np.random.default_rng(2).random((8, 40)) < 0.35
    matrix[1], matrix[3, :22], matrix[7] = matrix[0], matrix[2, :22], False
    return matrix.astype(int)


@pytest.fixture(autouse=True)
def _matrices(cli):
    np.savetxt("plain.txt", planted(), "%d")
    with open("named.csv", "w", newline="") as file:
        rows = [[name, *row] for name, row in zip(NAMES, planted(), strict=True)]
        csv.writer(file).writerows([["who", *(f"c{i}" for i in range(40))], *rows])


def result_of(cli, line):
    return json.loads(cli(f"backbone {line} --json").stdout)


def holm(values):
    order = np.argsort(values)
    corrected = np.empty_like(values)
    corrected[order] = np.maximum.accumulate(values[order] * np.arange(len(values), 0, -1))
    return corrected


CORRECTIONS = {
    "holm": holm,
    "bonferroni": lambda values: values * len(values),
    "fdr": stats.false_discovery_control,
    "none": lambda values: values,
}


@pytest.mark.parametrize("null", ["", "--blocks degrees"])
def test_the_pairs_are_those_that_the_samples_of_randomize_give(cli, null):
    options = f"plain.txt --bipartite {null} --samples 150 --seed 1"
    cli(f"randomize {options} --format matrix -o null-{{{{}}}}.txt")
    nulls = np.array([np.loadtxt(f"null-{i}.txt") for i in range(150)])
    pairs = list(combinations(range(7), 2))
    real = np.array([planted()[a] @ planted()[b] for a, b in pairs])
    shared = np.array([(nulls[:, a] * nulls[:, b]).sum(axis=1) for a, b in pairs])
    values = (1 + np.sum(shared >= real[:, None], axis=1)) / 151
    for name, correct in CORRECTIONS.items():
        rows = zip(pairs, real, shared.mean(axis=1), values, correct(values), strict=True)
        expected = [[*pair, *figures] for pair, *figures in rows if figures[-1] <= 0.9]
        found = result_of(cli, f"{options} --alpha 0.9 --correction {name}")["pairs"]
        assert expected
        assert np.array([list(pair.values()) for pair in found]) == pytest.approx(
            np.array(expected)
        )


def test_it_chooses_enough_samples_and_finds_the_planted_pair(cli):
    result = result_of(cli, "named.csv --seed 1 --alpha 0.01")
    assert result["options"]["samples"] == 2 * 21 * 100 - 1
    assert result["realised"]["tested_pairs"] == 21
    assert (result["pairs"][0]["source"], result["pairs"][0]["target"]) == ("ann", "=bob")
    assert {pair["source"] for pair in result["pairs"]} <= {"ann", "cy, jr"}
    again = result_of(cli, f"--config {saved('b.json', json.dumps(result))}")
    assert again["pairs"] == result["pairs"]


@pytest.mark.parametrize(
    ("correction", "least"), [("holm", 419), ("bonferroni", 419), ("fdr", 19), ("none", 19)]
)
def test_too_few_samples_are_refused_with_the_least_that_can_pass(cli, correction, least):
    job = f"plain.txt --correction {correction} --seed 1"
    assert re.search(
        rf"at least {least}\b", cli(f"backbone {job} --samples {least - 1}", status=2).stderr
    )
    found = result_of(cli, f"{job} --samples {least}")["pairs"]
    assert correction == "fdr" or found[0]["p_corrected"] == 0.05


def test_a_run_of_hours_has_to_be_asked_for(cli):
    saved(
        "wide.txt", "".join(f"{row} {row % 700}\n{row} {700 + row % 11}\n" for row in range(3000))
    )
    assert "Pass --samples 179939999 to go ahead" in cli("backbone wide.txt", status=2).stderr
    assert "the limit" in cli("backbone wide.txt --alpha 0.0001", status=2).stderr
    least = re.findall(r"down to (\d+)", cli("backbone wide.txt --correction fdr", status=2).stderr)
    cli(f"backbone wide.txt --correction fdr --samples {least[0]}")


def test_the_columns_are_tested_as_the_rows_of_the_transposed_matrix(cli):
    with open("named.csv", newline="") as named, open("turned.csv", "w", newline="") as turned:
        csv.writer(turned).writerows(zip(*csv.reader(named), strict=True))
    tables = [
        cli(f"backbone {own} --seed 1").stdout for own in ("named.csv", "turned.csv --side columns")
    ]
    assert tables[0] == tables[1]
    assert "ann" in tables[0]


def test_the_backbone_is_a_table_or_a_graph(cli):
    job = "backbone named.csv --seed 1 --correction none"
    table = cli(job).stdout
    rows = list(csv.DictReader(table.splitlines()))
    assert rows[0]["target"] == "'=bob"
    assert cli(f"{job} -o b.graphml --table b.csv").stdout == ""
    assert Path("b.csv").read_text() == table
    graph = nx.read_graphml("b.graphml")
    assert list(graph) == NAMES
    assert graph.has_edge("ann", "=bob")
    assert cli.edges("b.csv") == cli.edges("b.graphml")
    assert graph.size() == len(rows) > 1
    assert "--force" in cli(f"{job} --table b.csv", status=2).stderr


def test_the_result_does_not_depend_on_the_resources(cli):
    np.savetxt("large.txt", np.random.default_rng(1).random((500, 300)) < 0.1, "%d")
    job = "backbone large.txt --correction none --samples 20 --seed 1"
    least = re.findall(r"--memory (\d+MiB)", cli(f"{job} --memory 6MiB", status=2).stderr)[-1]
    texts = {
        cli(f"{job} {own}").stdout for own in ("--threads 1", "--threads 3", f"--memory {least}")
    }
    assert len(texts) == 1
    assert texts.pop().count("\n") > 1000


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("plain.txt --alpha 0", "above 0"),
        ("plain.txt --format gml", "--output"),
        ("plain.txt -o plain.txt --force", "is the input"),
        ("plain.txt --table plain.txt --force", "plain.txt"),
        ("plain.txt -o - --json", "standard output"),
        ("plain.txt -o b --table b", "also the --output"),
        ("plain.txt --blocks plain.txt", "two sides"),
        ("plain.txt --blocks communities", "Use degrees"),
        ("one.txt", "two nodes"),
    ],
)
def test_what_cannot_be_done_is_refused(cli, options, words):
    saved("one.txt", "a x\na y\na z\n")
    assert words in cli(f"backbone {options}", status=2).stderr
    assert np.array_equal(np.loadtxt("plain.txt"), planted())
