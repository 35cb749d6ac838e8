"""What follows from the mark on an option that names an input, for each such option."""

import hashlib
import json
import os
import shutil
from pathlib import Path

import pytest
from conftest import saved

RING = "".join(f"{node} {(node + step) % 40}\n" for node in range(40) for step in (1, 2))
FILES = {
    "g.txt": RING,
    "c.txt": "".join(f"{node} {node // 10}\n" for node in range(40)),
    "d.txt": "4\n" * 40,
    "e.txt": "[" + "4, " * 39 + "4]\n",
    "s.txt": "10 10 10 10\n",
    "mu.txt": "0.5\n" * 40,
}
# With a number of rounds the input is the start, so that another input gives another graph.
NULL = "--rounds 2 --output null/g.txt --manifest null/manifest.json"
JOBS = {
    f"randomize g.txt {NULL}": {"input": "g.txt"},
    f"realize --degrees d.txt {NULL}": {"degrees": "d.txt"},
    f"realize --out-degrees d.txt --in-degrees e.txt {NULL}": {
        "out-degrees": "d.txt",
        "in-degrees": "e.txt",
    },
    f"realize --row-sums d.txt --column-sums e.txt {NULL}": {
        "row-sums": "d.txt",
        "column-sums": "e.txt",
    },
    "generate --like g.txt --communities c.txt --node-mixing mu.txt --output null": {
        "like": "g.txt",
        "communities": "c.txt",
        "node-mixing": "mu.txt",
    },
    "generate --degrees e.txt --community-sizes s.txt --mixing 0.5 --output null": {
        "degrees": "null/input-degrees.txt",
        "community-sizes": "null/input-community-sizes.txt",
    },
}


@pytest.fixture(autouse=True)
def project(cli):
    os.mkdir("project")
    os.chdir("project")
    for name, text in FILES.items():
        saved(name, text)


def graph_in(folder):
    (graph,) = Path(folder).glob("g*.txt")
    return graph.read_text()


def replay(cli, job, folder="null", status=0):
    command = job.split()[0]
    output = "again" if command == "generate" else "again/g.txt"
    return cli(f"{command} --config {folder}/manifest.json -o {output} --force", status=status)


def as_released(**options):
    """Earlier releases have the paths as they were given, and no hashes."""
    stored = json.loads(Path("null/manifest.json").read_text())
    del stored["input_sha256"], stored["input_relative_paths"]
    stored["options"] |= options
    saved("null/manifest.json", json.dumps(stored))


@pytest.mark.parametrize("job", JOBS)
def test_each_input_is_recorded_and_checked(cli, job):
    cli(job)
    stored = json.loads(Path("null/manifest.json").read_text())
    for option, name in JOBS[job].items():
        original = Path(name).read_bytes()
        assert stored["input_sha256"][option] == hashlib.sha256(original).hexdigest()
        assert Path("null", stored["options"][option]).samefile(name)
        saved(name, original + b"\n")
        assert f"--{option} " in replay(cli, job, status=2).stderr
        saved(name, original)
    replay(cli, job)
    assert graph_in("again") == graph_in("null")


@pytest.mark.parametrize("job", JOBS)
@pytest.mark.parametrize("change", [os.rename, shutil.copytree])
@pytest.mark.parametrize("place", ["..", "../other", "../other/null"])
def test_a_manifest_replays_from_anywhere_after_a_move_or_a_copy(cli, job, change, place):
    cli(job)
    project = Path.cwd()
    other = project.with_name("other")
    change(project, other)
    for stale in project.glob("*.txt"):
        stale.write_text(stale.read_text() + "\n")
    os.chdir(os.path.normpath(project / place))
    replay(cli, job, other / "null")
    assert graph_in("again") == graph_in(other / "null")


@pytest.mark.parametrize("input", ["../data/g.txt", "link/g.txt", "shards.txt"])
def test_a_moved_input_is_found_by_the_path_that_was_given(cli, input):
    os.mkdir("data")
    os.rename("g.txt", "data/g.txt")
    os.mkdir("work")
    os.chdir("work")
    os.symlink("../data", "link")
    saved("shards.txt.part-00000", RING)
    cli(f"randomize {input} {NULL}")
    os.rename("../../project", "../../moved")
    replay(cli, "randomize")
    assert graph_in("again") == graph_in("null")


@pytest.mark.parametrize(
    ("output", "place"),
    [(output, place) for output in ("null/g.txt", "./null/g.txt") for place in (".", "null", "..")]
    + [("../project/null/g.txt", "."), ("{cwd}/null/g.txt", ".")],
)
def test_a_released_manifest_does_not_take_its_own_result_for_the_input(cli, output, place):
    cli(f"randomize g.txt {NULL}")
    as_released(input="g.txt", output=output.format(cwd=Path.cwd()))
    folder = Path("null").resolve()
    os.chdir(place)
    replay(cli, "randomize", folder)
    assert graph_in("again") == graph_in(folder)


@pytest.mark.parametrize("output", ["former/g.txt", "{cwd}/null/g.txt"])
def test_a_released_manifest_is_refused_if_it_may_have_only_its_result(cli, output):
    cli(f"randomize g.txt {NULL}")
    as_released(input="g.txt", output=output.format(cwd=Path.cwd()))
    if "cwd" in output:
        os.remove("g.txt")
    assert "Name the input with --input" in replay(cli, "randomize", status=2).stderr


def test_a_released_manifest_in_the_folder_of_its_run_keeps_its_input(cli):
    saved("../g.txt", RING + "0 20\n")
    cli("randomize g.txt --rounds 2 --output project/g.txt --manifest null/manifest.json")
    as_released(input="g.txt")
    os.rename("null/manifest.json", "manifest.json")
    replay(cli, "randomize", ".")
    assert graph_in("again") == graph_in("project")


def test_a_released_manifest_does_not_take_a_sample_for_the_input(cli):
    os.rename("g.txt", "g1.txt")
    cli("randomize g1.txt --samples 3 " + NULL.replace("g.txt", "g{{}}.txt"))
    as_released(input="g1.txt")
    cli("randomize --config null/manifest.json -o again/{{}}.txt")
    assert Path("again/2.txt").read_text() == Path("null/g2.txt").read_text()


def test_a_released_manifest_finds_an_input_beside_it(cli):
    cli("randomize g.txt --output null/h.txt --manifest null/manifest.json")
    as_released(input="g.txt")
    os.rename("g.txt", "null/g.txt")
    replay(cli, "randomize")
    assert graph_in("again") == Path("null/h.txt").read_text()


def test_a_manifest_lends_its_options_to_another_input(cli):
    cli(f"randomize g.txt {NULL}")
    saved("h.txt", RING + "0 20\n")
    cli("randomize h.txt --config null/manifest.json -o other.txt")
    assert cli.counts("other.txt") == (40, 81)


def test_a_result_in_the_place_of_its_input_is_never_replayed_on(cli):
    made = cli("randomize g.txt --output g.txt --force --manifest manifest.json")
    assert "replaces the input" in made.stderr
    assert "has changed" in replay(cli, "randomize", ".", status=2).stderr


@pytest.mark.parametrize("job", [job for job in JOBS if NULL in job])
def test_no_input_is_overwritten_with_something_else(cli, job):
    for name in JOBS[job].values():
        assert (
            "same file"
            in cli(job.replace("null/manifest.json", name) + " --force", status=2).stderr
        )
        assert Path(name).read_text() == FILES[name]
