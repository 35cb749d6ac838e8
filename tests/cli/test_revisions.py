"""What a seed means, and how manifests and sweeps record it."""

import json
import shutil
from collections import Counter
from pathlib import Path

import pytest

LFR = "generate --nodes 1000 --average-degree 10 --mixing 0.3 --seed 1"
REALIZE = "realize --nodes 1000 --average-degree 10 --seed 1"
JOBS = [
    f"{LFR} -o out",
    f"{REALIZE} -o out/graph.txt --manifest out/manifest.json",
    "randomize ring.txt --seed 1 -o out/graph.txt --manifest out/manifest.json",
]
each_job = pytest.mark.parametrize("job", JOBS, ids=lambda job: job.split()[0])


@pytest.fixture
def made(cli):
    """Runs a job, and returns its graph and its manifest."""
    Path("ring.txt").write_text("".join(f"{v} {(v + 1) % 500}\n" for v in range(500)))
    Path("out").mkdir()

    def make(job):
        cli(f"{job} --force")
        manifest = json.loads(Path("out/manifest.json").read_text())
        return Path("out/graph.txt").read_bytes(), manifest

    return make


def replay(job, manifest, extra=""):
    Path("stored.json").write_text(json.dumps(manifest))
    return f"{job.split()[0]} --config stored.json {job[job.index(' -o ') :]} {extra}"


def starts(manifest):
    last = manifest["chosen"][-1]
    return {key.removeprefix("from_") for key in last if key.startswith("from_") and last[key]}


def as_released(path):
    """Takes out the keys that the first release did not write."""
    record = json.loads(path.read_text())
    for key in ("revision", "rounds-rule", "chosen"):
        record.pop(key, None)
        record.get("options", {}).pop(key, None)
    path.write_text(json.dumps(record))


@each_job
def test_the_manifest_says_what_was_chosen_and_replays(made, job):
    graph, manifest = made(job)
    options = manifest["options"]
    assert (options["revision"], options["start"], options["rounds-rule"]) == (3, "auto", "auto")
    assert options["rounds"] == max(layer["max_rounds"] for layer in manifest["chosen"]) >= 2
    assert starts(manifest) == {"configuration_model"}
    assert made(f"{job} --start auto --rounds auto --revision 3")[0] == graph
    assert made(replay(job, manifest))[0] == graph
    flags = [f"--{key}={value}" for key, value in options.items() if key != "scratch"]
    extra = "" if "generate" in job else "--manifest out/manifest.json"
    assert made(f"{job.split()[0]} {' '.join(flags)} {extra}")[0] == graph

    _, fixed = made(replay(job, manifest, "--rounds 3"))
    assert (fixed["options"]["rounds-rule"], fixed["chosen"][0]["max_rounds"]) == ("fixed", 3)


@each_job
def test_given_rounds_start_from_a_fixed_graph(made, job):
    plain = {"input"} if "randomize" in job else {"havel_hakimi"}
    _, manifest = made(f"{job} --rounds 7")
    assert starts(manifest) == plain
    assert {(layer["min_rounds"], layer["max_rounds"]) for layer in manifest["chosen"]} == {(7, 7)}
    assert starts(made(f"{job} --rounds 7 --start auto")[1]) == {"configuration_model"}
    from_afar = made(f"{job} --start havel-hakimi")[1]["chosen"][-1]["max_rounds"]
    assert from_afar > made(job)[1]["chosen"][-1]["max_rounds"]


@each_job
def test_a_manifest_without_a_revision_is_of_the_first(made, job):
    graph, manifest = made(f"{job} --revision 1")
    assert manifest["options"]["rounds"] == 10
    assert graph != made(job)[0]
    del manifest["options"]["revision"], manifest["options"]["rounds-rule"]
    again, replayed = made(replay(job, manifest))
    assert (again, replayed["options"]["revision"]) == (graph, 1)


@pytest.mark.parametrize(
    ("extra", "named"),
    [
        ("--revision 4", "Upgrade"),
        ("--revision 0", "--revision"),
        ("--revision 1 --rounds auto", "--revision 2"),
        ("--revision 1 --start auto", "--revision 2"),
        ("--rounds many", "neither auto nor"),
        ("--rounds-rule fixed", "needs a number"),
        ("--start input", "is for randomize"),
    ],
)
def test_what_does_not_go_together_is_refused(cli, extra, named):
    assert named in cli(f"{LFR} -o out {extra}", status=2).stderr


def test_a_released_sweep_is_finished_in_its_own_revision(cli):
    sweep = f"{LFR} --mixing 0.2,0.4 -o study"
    cli(f"{sweep} --revision 1")
    lost = Path("study/mixing-0.4_repeat-1")
    before = [(lost / "graph.txt").read_bytes(), Path("study/index.csv").read_bytes()]
    shutil.rmtree(lost)
    for path in Path("study").rglob("*.json"):
        as_released(path)
    assert "not the revision 1 of the sweep" in cli(f"{sweep} --revision 2", status=2).stderr
    assert "1 of 2 instances" in cli(sweep).stderr
    assert [(lost / "graph.txt").read_bytes(), Path("study/index.csv").read_bytes()] == before
    assert "0 of 2 instances" in cli(sweep).stderr
    cli(f"{sweep} --force")
    assert json.loads(Path("study/sweep.json").read_text())["revision"] == 3


def test_a_sweep_may_compare_auto_with_numbers(cli):
    cli(f"{LFR} --rounds 1,auto -o study")
    cli("generate study/rounds-auto_repeat-1/manifest.json -o again")
    chosen = Path("study/rounds-auto_repeat-1/graph.txt").read_bytes()
    assert Path("again/graph.txt").read_bytes() == chosen
    assert "0 of 2 instances" in cli(f"{LFR} --rounds 1,auto -o study").stderr


def test_a_dry_run_leaves_the_choice_open(cli):
    assert "\nrounds = auto\nstart = auto\n" in cli(f"{LFR} --dry-run").stdout


@pytest.mark.uninstrumented
def test_a_path_comes_back_half_of_the_time(cli):
    Path("path.txt").write_text("0 1\n1 2\n2 3\n")
    cli.run("randomize", "path.txt", "--samples", 2000, "--seed", 1, "--quiet", "-o", "null-{}.txt")
    counts = Counter(path.read_text() for path in Path().glob("null-*"))
    assert list(counts.values()) == pytest.approx([1000, 1000], abs=80)


@pytest.mark.uninstrumented
def test_rounds_that_are_cut_short_are_reported(cli):
    degrees = [*[703] * 350, 352, 352, 351, 351, *[350] * 350]
    Path("d.txt").write_text("\n".join(map(str, degrees)))
    warning = cli("realize --degrees d.txt -o g.txt --manifest m.json --quiet").stderr
    assert "may keep traces of its start; give a number of --rounds" in warning
    assert json.loads(Path("m.json").read_text())["chosen"][0]["cut_short"] == 1
