"""A sweep's folder and its index, through several sweeps, failures and kills."""

import csv
import fcntl
import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from conftest import saved

BASE = "generate --average-degree 10 --max-degree 30 -o study"
SMALL = f"{BASE} --nodes 300"
# It passes every check, and is then refused in its draws at a mixing of 0.
TIGHT = "generate --nodes 40k --average-degree 3 --revision 1 --seed 2 --rounds 1 -o study"


def index():
    """The rows, each of which has been checked against its folder."""
    with open("study/index.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    for row in rows:
        assert None not in row
        if row["status"] == "complete":
            manifest = json.loads(Path("study", row["folder"], "manifest.json").read_text())
            assert int(row["seed"]) == manifest["options"]["seed"]
            assert float(row["mixing"]) == manifest["options"]["mixing"]
            assert int(row["realised_edges"]) == manifest["realised"]["edges"]
    assert {
        path.name for path in Path("study").glob("*/") if path.is_dir() and any(path.iterdir())
    } <= {row["folder"] for row in rows}
    return rows


def statuses():
    return {row["folder"].removesuffix("_repeat-1"): row["status"] for row in index()}


def stamps():
    return {path: path.stat().st_mtime_ns for path in Path("study").glob("*/*")}


def test_the_index_keeps_the_rows_of_earlier_sweeps(cli):
    cli(f"{SMALL} --mixing 0.2,0.4")
    cli(f"{SMALL} --mixing 0.5,0.6 --weight-mixing 0.5")
    assert [(row["mixing"], row["weight_mixing"], row["status"]) for row in index()] == [
        ("0.2", "", "complete"),
        ("0.4", "", "complete"),
        ("0.5", "0.5", "complete"),
        ("0.6", "0.5", "complete"),
    ]
    os.remove("study/mixing-0.2_repeat-1/graph.txt")
    shutil.rmtree("study/mixing-0.4_repeat-1")
    saved("study/mixing-0.5_repeat-1/manifest.json", "{")
    cli(f"{SMALL} --mixing 0.7, --force")
    assert list(statuses().values()) == ["missing", "missing", "complete", "complete"]


def test_a_sweep_grows_along_a_new_axis(cli):
    cli(f"{BASE} --nodes 300 --mixing 0.2,0.4 --repeats 2")
    before = stamps()
    grown = f"{BASE} --nodes 300,400 --mixing 0.2,0.4 --repeats 2"
    assert "4 of 8 instances" in cli(grown).stderr
    assert before.items() <= stamps().items()
    assert [row["nodes"] for row in index()] == ["300"] * 4 + ["400"] * 4
    assert "0 of 8 instances" in cli(grown).stderr
    assert "0 of 2 instances" in cli(f"{BASE} --nodes 400 --mixing 0.2,0.4").stderr
    assert "another --nodes" in cli(f"{BASE} --nodes 500 --mixing 0.2,0.4", status=2).stderr
    lost = Path("study/mixing-0.2_repeat-2/graph.txt")
    graph = lost.read_text()
    lost.unlink()
    assert "1 of 8 instances" in cli(grown).stderr
    assert lost.read_text() == graph
    assert len(index()) == 8


@pytest.mark.parametrize(
    "option",
    [
        "--community-format members",
        "--format metis",
        "--directed",
        "--in-cache never",
        "--algorithm im-es",
        "--rounds 3",
        "--start havel-hakimi",
        "--min-community 25",
        "--clustering 0.2",
    ],
)
def test_an_option_that_is_dropped_or_added_is_noticed(cli, option):
    sweep = f"{SMALL} --mixing 0.3,0.4"
    for first, second in (option, ""), ("", option):
        cli(f"{sweep} {first} --force")
        before = stamps()
        assert "was made with another --" in cli(f"{sweep} {second}", status=2).stderr
        assert stamps() == before


def test_so_is_one_that_says_how_an_input_is_read(cli):
    saved("g.txt", "".join(f"{v} {(v + 1) % 12} {(v + 5) % 12}\n" for v in range(12)))
    saved("c.txt", "".join(f"{v} {v // 6}\n" for v in range(12)))
    sweep = "generate --like g.txt --input-format edgelist --communities c.txt --repeats 2 -o study"
    for option in "--columns 1,3", "--header yes", "--no-community 1":
        cli(f"{sweep} {option} --force")
        assert f"another {option.split()[0]}" in cli(sweep, status=2).stderr


@pytest.mark.uninstrumented
def test_a_failed_instance_is_named_and_listed(cli):
    error = cli(f"{TIGHT} --mixing 0.3,0,0.4 --threads 1", status=2).stderr.splitlines()[-1]
    assert "mixing-0_repeat-1" in error
    assert statuses() == {"mixing-0.3": "complete", "mixing-0": "failed", "mixing-0.4": "missing"}
    error = cli(f"{TIGHT} --mixing 0.3,0,0.4 --keep-going", status=2).stderr.splitlines()[-1]
    assert "1 of 3 instances" in error
    assert statuses() == {"mixing-0.3": "complete", "mixing-0": "failed", "mixing-0.4": "complete"}
    cli(f"{TIGHT} --mixing 0.3,0.4")
    assert "too tight" in index()[0]["error"]


def test_keep_going_passes_impossible_points_and_unwritable_folders(cli):
    sweep = f"{SMALL} --max-community 25 --keep-going"
    cli(f"{sweep} --mixing 0.01,0.6", status=2)
    assert statuses() == {"mixing-0.01": "failed", "mixing-0.6": "complete"}
    assert (index()[0]["mixing"], index()[0]["realised_edges"]) == ("0.01", "")
    saved("study/mixing-0.7_repeat-1", "in the way")
    assert "mixing-0.7_repeat-1" in cli(f"{sweep} --mixing 0.7,0.8", status=1).stderr
    assert list(statuses().values()) == ["failed", "complete", "failed", "complete"]
    os.remove("study/mixing-0.7_repeat-1")
    cli(f"{SMALL} --mixing 0.01,0.7")
    assert set(statuses().values()) == {"complete"}
    assert not list(Path("study").glob("*/failure.json"))


def test_sweeps_that_start_at_once_take_turns(cli):
    lines = [f"{SMALL} --mixing {mixings} --repeats 6" for mixings in ("0.2,0.3", "0.3,0.4") * 2]
    sweeps = [cli.start(line, stderr=subprocess.PIPE, text=True) for line in lines]
    assert sum(sweep.communicate()[1].count("lfrgen: made ") for sweep in sweeps) == 18
    assert [sweep.returncode for sweep in sweeps] == [0] * 4
    assert [row["status"] for row in index()] == ["complete"] * 18
    assert "0 of 18" in cli(f"{SMALL} --mixing 0.2:0.4:0.1 --repeats 6").stderr
    assert not list(Path("study").glob(".*"))


def test_a_sweep_says_that_it_waits(cli):
    os.mkdir("study")
    with open("study/.lfrgen-lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        sweep = cli.start(f"{SMALL} --mixing 0.2,0.3", stderr=subprocess.PIPE, text=True)
        assert "waiting for another sweep" in sweep.stderr.readline()
        assert os.listdir("study") == [".lfrgen-lock"]
    sweep.communicate()
    assert len(index()) == 2


@pytest.mark.parametrize(
    ("option", "changed"), [("--directed", ""), ("--seed 1", "--seed 2 --force")]
)
def test_instances_that_would_pass_for_further_repeats_get_a_warning(cli, option, changed):
    cli(f"{SMALL} --mixing 0.2,0.3 {option}")
    grown = f"{BASE} --nodes 300,400 --mixing 0.2,0.3"
    assert f"made with another {option.split()[0]}" in cli(f"{grown} {changed}").stderr
    assert len(index()) == 6


def test_a_failure_under_force_is_not_hidden_by_the_earlier_result(cli):
    cli(f"{SMALL} --mixing 0.01,0.6")
    cli(f"{SMALL} --mixing 0.01,0.6 --max-community 25 --force --keep-going", status=2)
    cli(f"{SMALL} --mixing 0.7,")
    assert list(statuses().values()) == ["failed", "complete", "complete"]


REPLICAS = "generate --like g.txt --communities c.txt --repeats 2 -o study"


def save_ring():
    saved("g.txt", "".join(f"{v} {(v + 1) % 12}\n{v} {(v + 2) % 12}\n" for v in range(12)))
    saved("c.txt", "".join(f"{v} {v // 6}\n" for v in range(12)))


def test_a_sweep_of_replicas_grows_from_the_default_scale(cli):
    save_ring()
    cli(REPLICAS)
    assert "2 of 4 instances" in cli(f"{REPLICAS} --scale 1,2").stderr


def test_instances_on_another_reading_of_the_same_communities_are_not_continued(cli):
    save_ring()
    cli(REPLICAS)
    manifest = json.loads(Path("study/repeat-1/manifest.json").read_text())
    manifest["realised"]["communities"] += 7
    saved("study/repeat-1/manifest.json", json.dumps(manifest))
    assert "another --community-columns" in cli(REPLICAS, status=2).stderr


@pytest.mark.parametrize(
    ("shares", "counts"),
    [("10%", [50, 100]), ("0:5:2.5%", [0, 13, 25, 0, 25, 50]), ("7, 1%", [7, 5, 7, 10])],
)
def test_a_share_of_overlapping_nodes_follows_their_number(cli, shares, counts):
    model = "generate --nodes 500,1000 --average-degree 12 --mixing 0.3 --seed 1 -o study"
    cli.run(*model.split(), "--overlapping-nodes", shares)
    with open("study/index.csv", newline="") as lines:
        rows = list(csv.DictReader(lines))
    for key in "overlapping_nodes", "realised_overlapping_nodes":
        assert [int(row[key]) for row in rows] == counts
    last = Path("study", rows[-1]["folder"])
    cli.run("generate", last / "manifest.json", "-o", "again")
    assert Path("again/graph.txt").read_bytes() == (last / "graph.txt").read_bytes()
    assert "0% to 100%" in cli(f"{model} --overlapping-nodes 101%", status=2).stderr


def test_default_bounds_that_change_between_the_points_are_named(cli):
    model = "generate --average-degree 20 --mixing 0.3 --dry-run --nodes 1k,2k"
    assert "--max-degree from 100 to 200" in cli(model).stderr
    assert "default bounds" not in cli(f"{model} --max-degree 50").stderr
