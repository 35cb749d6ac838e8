"""The program with one more model and one more command, each from one file of this folder."""

import csv
import hashlib
import json
from collections import Counter
from pathlib import Path

import pytest
from conftest import ROOT, saved

import lfrgen


@pytest.fixture
def cli(cli):
    cli.path = str(ROOT / "build/release/lfrgen-extended")
    return cli


def rows(path):
    return [tuple(map(int, line.split())) for line in Path(path).read_text().splitlines()]


def manifest(folder):
    return json.loads(Path(folder, "manifest.json").read_text())


def test_both_are_in_the_help_the_manual_and_the_completion(cli):
    assert "Count the hubs" in cli("--help").stdout
    assert "--hub-degree" in cli("hubs --help").stdout
    assert "--model lfr|abcd|sbm|islands" in cli("generate --help").stdout
    assert "--island-degree" in cli("generate --help").stdout
    for text in (
        cli("--manual").stdout.replace("\\&", "").replace("\\-", "-"),
        cli("--completion").stdout,
    ):
        assert "--hub-degree" in text
        assert "--island-degree" in text
    assert "evaluate, classic or hubs" in cli("hub", status=2).stderr


def test_the_model_comes_from_a_config_and_its_manifest_replays(cli):
    saved("a.ini", "model = islands\nislands = 30\nisland_degree = 4\n")
    cli("generate a.ini -o a")
    edges = rows("a/graph.txt")
    assert Counter(node for edge in edges for node in edge) == dict.fromkeys(range(300), 4)
    assert all(u // 10 == v // 10 for u, v in edges)
    assert rows("a/shores.txt") == [(node, node % 2) for node in range(300)]
    options = manifest("a")["options"]
    assert (options["model"], options["islands"], options["island-degree"]) == ("islands", 30, 4)
    assert "mixing" not in options
    assert manifest("a")["files"] == ["graph.txt", "communities.txt", "shores.txt"]
    cli("generate a/manifest.json -o b")
    assert rows("b/graph.txt") == edges


def test_its_column_is_an_attribute_and_goes_with_its_benchmark(cli):
    cli("generate --model islands --format graphml -o a")
    assert (
        json.loads(cli("stats a/graph.graphml --communities shore --json").stdout)["communities"]
        == 2
    )
    cli("generate {configs}/example.ini -o a --force")
    assert not Path("a/shores.txt").exists()


def test_python_loads_its_column(cli):
    cli("generate --model islands -o a")
    loaded = lfrgen.load("a")
    assert loaded.columns["shores"].tolist() == 10 * [0, 1]
    assert loaded.to_networkx().nodes[1]["shores"] == 1


def test_the_model_makes_a_sweep_with_its_own_columns(cli):
    cli("generate --model islands --islands 2:4:1 --repeats 2 -o a")
    index = list(csv.DictReader(Path("a/index.csv").read_text().splitlines()))
    assert [row["islands"] for row in index] == list("223344")
    assert [row["realised_nodes"] for row in index] == [f"{count}0" for count in "223344"]
    assert "mixing" not in index[0]
    again = cli("generate --model islands --islands 2:5:1 --repeats 2 -o a")
    assert "2 of 8 instances" in again.stderr


def test_the_model_gets_the_finishers_that_it_lists(cli):
    cli("generate --model islands --islands 100 --island-degree 4 --clustering 0.4 --seed 1 -o a")
    assert manifest("a")["realised"]["clustering"] == pytest.approx(0.4, abs=0.01)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (
            "--model islands --weight-mixing 0.2",
            "is for --model lfr or abcd or sbm, and not for islands",
        ),
        ("{configs}/example.ini --islands 3", "--islands '3' is for --model islands"),
        ("--model islands --island-degree 10", "does not fit an island"),
    ],
)
def test_what_a_model_does_not_take_is_refused(cli, options, message):
    assert message in cli(f"generate {options} -o a", status=2).stderr


def test_the_released_model_is_as_it_was(cli):
    sweep = "generate {configs}/example.ini --nodes 1000,2000 -o "
    cli(sweep + "extended")
    del cli.path
    cli(sweep + "plain")
    assert Path("extended/index.csv").read_text() == Path("plain/index.csv").read_text()


def test_the_command_has_configs_sweeps_and_manifests_with_checked_inputs(cli):
    star = "0 1\n0 2\n0 3\n1 2\n"
    saved("a.ini", f"input = {saved('g.txt', star)}\nhub_degree = 3\n")
    made = json.loads(Path(saved("m.json", cli("hubs --config a.ini --json").stdout)).read_text())
    assert made["realised"] == {"hubs": 1}
    assert made["options"]["input"] == str(Path("g.txt").resolve())
    assert made["options"]["hub-degree"] == 3
    assert made["input_sha256"] == {"input": hashlib.sha256(star.encode()).hexdigest()}
    swept = json.loads(cli("hubs --config m.json --hub-degree 1,2 --json").stdout)
    assert swept["realised"] == {"hub-degree-1": 4, "hub-degree-2": 3}
    saved("g.txt", star + "2 3\n")
    assert "has changed" in cli("hubs --config m.json", status=2).stderr
