"""`lfrgen evaluate`, with small shell scripts as the users' programs."""

import csv
import json
import os
import signal
import statistics
import subprocess
import sys
import time
from pathlib import Path

import pytest
from conftest import saved

SWEEP = "generate --nodes 200 --average-degree 10 --max-degree 20 --seed 1 --quiet --connected"
TRUTH = "truth=cp {folder}/communities.txt {output}"
# It puts each node with its last smaller neighbour, and counts its calls.
NEIGHBOUR = """echo "$1" >> calls
awk '{ of[$2] = $1 } END { for (v in of) print v, "c" of[v] }' "$1"
"""


@pytest.fixture(autouse=True)
def _study(cli):
    cli(f"{SWEEP} --mixing 0.1,0.4 --repeats 2 --output study")
    script("neighbour", NEIGHBOUR)


def script(name, text):
    Path(saved(name, f"#!/bin/sh\n{text}\n")).chmod(0o755)


def evaluate(cli, *methods, more="", folder="study", **options):
    words = [word for method in methods for word in ("--method", method)]
    return cli.run("evaluate", folder, *words, *more.split(), **options)


def table(path="study/scores.csv"):
    with open(path, newline="") as lines:
        return list(csv.DictReader(lines))


def calls():
    return len(Path("calls").read_text().splitlines())


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()[0] != "Z"
    except OSError:
        return False


@pytest.mark.parametrize("jobs", [1, 3])
def test_each_row_has_the_parameters_and_the_scores_of_its_output(cli, jobs):
    result = evaluate(cli, "near=./neighbour {graph}", TRUTH, more=f"--jobs {jobs}")
    rows, index = table(), table("study/index.csv")
    assert [(row["folder"], row["method"]) for row in rows] == [
        (each["folder"], method) for each in index for method in ("near", "truth")
    ]
    for row, instance in zip(rows[::2], index, strict=True):
        assert all(row[key] == instance[key] for key in row.keys() & instance.keys() - {"error"})
        output = f"study/scores-runs/near/{row['folder']}/clusters"
        words = "score", f"study/{row['folder']}", output, "--scores", "all", "--json"
        figures = json.loads(cli.run(*words).stdout)
        assert {key: float(row[key]) for key in figures} == figures
    assert {row["ami"] for row in rows[1::2]} == {"1.0"}
    head, first, *_ = lines = [line.split() for line in result.stdout.splitlines()]
    values = [float(row["ari"]) for row in rows[:4:2]]
    assert (len(lines), first[:3]) == (5, ["0.1", "near", "2"])
    assert (
        first[head.index("ari")] == f"{statistics.mean(values):.3f}±{statistics.stdev(values):.3f}"
    )
    assert "(8 of 8)" in result.stderr
    assert "4 of 8 runs have a warning" in result.stderr
    assert all(
        f"{row['unassigned_nodes']} of 200 nodes" in row["warning"] or "truncated" in row["warning"]
        for row in rows[::2]
    )


@pytest.mark.parametrize(
    ("text", "status", "error"),
    [
        ("echo 'out of luck' >&2; exit 3", "failed", "exit status 3: out of luck"),
        ('echo 0 0 > "$2"; kill -SEGV $$', "failed", "ended by signal 11"),
        ("printf '=\\377\\033\"' >&2; exit 1", "failed", 'exit status 1: =??"'),
        ("true", "failed", "wrote nothing"),
        ('echo "# done" > "$2"', "failed", "wrote no cluster"),
        ("exec sleep 60", "timeout", "stopped after 1"),
        ('seq 200 | sed "s/$/ 1/" > "$2"', "unscored", "'200' is not in the truth"),
        ('touch "$2.a" "$2.b"', "unscored", "has 2 files"),
    ],
)
def test_a_run_that_goes_wrong_is_a_row(cli, text, status, error):
    script("bad", text)
    limit = "--time-limit 1s" * (status == "timeout")
    result = evaluate(cli, "bad=./bad {graph} {output}", TRUTH, more=f"--jobs 4 {limit}")
    assert "4 of 8 runs have no scores" in result.stderr
    assert [row["status"] for row in table()] == [status, "complete"] * 4
    assert all(error in row["error"] and row["ami"] == "" for row in table()[::2])


@pytest.mark.parametrize("target", ['"$2.clu"', '"$2/graph.clu"'])
def test_a_program_may_add_an_ending_or_take_the_output_for_a_folder(cli, target):
    script("copy", f'mkdir "$2"; cp "$1/communities.txt" {target}')
    evaluate(cli, "copy=./copy {folder} {output}")
    assert {row["ari"] for row in table()} == {"1.0"}


def test_names_and_words_stay_text(cli):
    name = "-a b'\";$(touch x){output}*"
    Path("study").rename(name)
    script("show", 'printf "%s\\n" "$@" > words')
    command = r"""./show --in={graph} 'a "b' "c \" d" e\ f '' $HOME ; {k} {nodes}{communities}"""
    result = evaluate(cli, f"show = {command}", folder=f"./{name}")
    last = table(f"{name}/index.csv")[-1]
    assert Path("words").read_text().splitlines() == [
        f"--in={Path.cwd() / name / last['folder']}/graph.txt",
        *('a "b', 'c " d', "e f", "", "$HOME", ";", "{k}", "200" + last["realised_communities"]),
    ]
    assert "without a shell" in result.stderr
    assert not Path("x").exists()
    evaluate(cli, f"show={command}", folder=f"./{name}")
    assert {row["command"] for row in table(f"{name}/scores.csv")} == {command}


@pytest.mark.uninstrumented
def test_time_and_memory_are_those_of_the_program(cli):
    busy = "import time; a = b'x' * 2**27\nwhile time.process_time() < 0.2: pass"
    methods = f'busy="{sys.executable}" -c "{busy}" {{graph}}', "idle=sh -c 'sleep 0.3' {graph}"
    evaluate(cli, *methods, folder="study/mixing-0.1_repeat-1", more="--output one.csv")
    keys = "seconds", "cpu_seconds", "peak_memory_bytes"
    busy, idle = ([float(row[key]) for key in keys] for row in table("one.csv"))
    assert min(busy[:2]) >= 0.2 > idle[1]
    assert idle[0] >= 0.3
    assert 2**28 > busy[2] > 2**27 > 8 * idle[2]


def test_only_what_the_table_lacks_is_run(cli):
    near = "near=./neighbour {graph}"
    evaluate(cli, near)
    before = Path("study/scores.csv").read_text()
    evaluate(cli, near)
    assert (calls(), Path("study/scores.csv").read_text()) == (4, before)

    cli(f"{SWEEP} --mixing 0.1,0.4 --repeats 3 --output study")
    evaluate(cli, TRUTH)
    evaluate(cli, near)
    assert (calls(), len(table())) == (6, 12)
    assert set(before.splitlines()) < set(Path("study/scores.csv").read_text().splitlines())

    cli(f"{SWEEP.replace('seed 1', 'seed 2')} --mixing 0.1, --force --output study")
    assert "1 rows of other methods" in evaluate(cli, near).stderr
    assert (calls(), [row["status"] for row in table()[:2]]) == (7, ["complete", "outdated"])
    evaluate(cli, near, more="--force")
    assert (calls(), len(table())) == (13, 12)


@pytest.mark.parametrize("other", ["--seed 20240102", "--seed 20240101 --start havel-hakimi"])
def test_another_graph_with_the_same_figures_is_noticed(cli, other):
    model = "generate --nodes 200 --min-degree 10 --max-degree 10 --mixing 0.3 -o one --force"
    for options, expected in ("--seed 20240101", 1), ("--seed 20240101 --threads 1", 1), (other, 2):
        cli(f"{model} {options}")
        evaluate(cli, "near=./neighbour {graph}", folder="one")
        assert calls() == expected


def test_a_higher_time_limit_makes_the_runs_again_that_had_too_little(cli):
    script("slow", 'sleep 0.3; ./neighbour "$1"')
    for limit, status in ("0.05", "timeout"), ("1m", "complete"):
        evaluate(cli, "m=./slow {graph}", more=f"--jobs 4 --time-limit {limit}")
        assert {row["status"] for row in table()} == {status}


def test_a_table_that_a_spreadsheet_saved_is_continued(cli):
    evaluate(cli, "near=./neighbour {graph}")
    rows = [row | {"seed": f"{int(row['seed']):.5E}", "average_degree": "10"} for row in table()]
    with open("study/scores.csv", "w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file, delimiter=";").writerows([rows[0], *(row.values() for row in rows[1:])])
    evaluate(cli, "near=./neighbour {graph}")
    assert (calls(), [row["ari"] for row in table()]) == (5, [row["ari"] for row in rows])


def test_other_scoring_takes_the_outputs_that_are_there(cli):
    evaluate(cli, "near=./neighbour {graph}")
    before = table()
    evaluate(cli, "near=./neighbour {graph}", more="--unassigned drop --scores ari")
    assert calls() == 4
    for old, new in zip(before, table(), strict=True):
        assert (new["seconds"], "nmi" in new) == (old["seconds"], False)
        assert new["ari"] != old["ari"]


def test_failures_are_made_again_on_request_or_with_a_new_command(cli):
    script("flaky", 'echo >> calls; cp "$1/communities.txt" "$2" && test -e mended')
    for more, expected in ("", 4), ("", 4), ("--retry", 8):
        evaluate(cli, "m=./flaky {folder} {output}", more=more)
        assert calls() == expected
    saved("mended", "")
    evaluate(cli, "m=./flaky {folder} {output} now")
    assert (calls(), {row["status"] for row in table()}) == (12, {"complete"})
    assert "another name" in evaluate(cli, "m=./flaky {folder} {output}", status=2).stderr


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL, "time limit"])
def test_no_program_outlives_the_evaluation_and_finished_rows_stay(cli, ending):
    script(
        "stuck",
        'case "$1" in *0.4*) setsid sleep 60 & echo $! > pid; wait;; esac; ./neighbour "$1"',
    )
    words = ["evaluate", "study", "--quiet", "--method", "m=./stuck {graph}"]
    if ending == "time limit":
        cli.run(*words, "--time-limit", "1")
    else:
        with subprocess.Popen([cli.path, *words], start_new_session=True) as process:
            wait_until(lambda: Path("pid").exists() and Path("pid").read_text())
            wait_until(lambda: Path("study/scores.csv").exists() and len(table()) == 2)
            os.killpg(process.pid, ending)
    wait_until(lambda: not is_running(int(Path("pid").read_text())))
    script("stuck", './neighbour "$1"')
    cli.run(*words, "--retry")
    assert (calls(), [row["status"] for row in table()]) == (4, ["complete"] * 4)


def test_a_forced_evaluation_that_was_stopped_goes_on_without_force(cli):
    evaluate(cli, "m=./neighbour {graph}")
    script("stuck", "touch started; sleep 60")
    words = ["evaluate", "study", "--quiet", "--method", "m=./stuck {graph}"]
    with subprocess.Popen([cli.path, *words, "--force"]) as process:
        wait_until(Path("started").exists)
        process.terminate()
    script("stuck", './neighbour "$1"')
    cli.run(*words)
    assert (calls(), {row["command"] for row in table()}) == (8, {"./stuck {graph}"})


def test_covers_and_levels_get_their_scores(cli):
    cli(f"{SWEEP} --mixing 0.2 --overlapping-nodes 0%,10% --output covers")
    head = evaluate(cli, TRUTH, folder="covers").stdout.split()
    assert [(row["nmi"], row["onmi"]) for row in table("covers/scores.csv")] == [
        ("1.0", "1.0"),
        ("", "1.0"),
    ]
    assert ("omega" in head, "nmi" in head) == (True, False)
    cli(f"{SWEEP} --mixing 0.2 --macro-mixing 0.1 --output levels")
    assert "macro_ami" in evaluate(cli, TRUTH, folder="levels").stdout
    assert float(table("levels/scores.csv")[0]["macro_ari"]) < 1


@pytest.mark.parametrize(
    ("methods", "more", "message"),
    [
        ([], "", "--method is missing"),
        (["./neighbour {graph}"], "", "is not NAME=COMMAND"),
        (["../up=./neighbour {graph}"], "", "is not NAME=COMMAND"),
        (["m=./neighbour"], "", "has no {graph}"),
        (["m=neighbuor {graph}"], "", "not found"),
        (["m=./neighbour '{graph}"], "", "not closed"),
        ([TRUTH, "T" + TRUTH[1:]], "", "name of another method"),
        ([TRUTH], "--time-limit 0", "is not a time"),
        ([TRUTH], "--output -", "read again"),
        ([TRUTH], "--output study/index.csv", "no table of scores"),
    ],
)
def test_mistakes_are_refused_before_any_run(cli, methods, more, message):
    before = {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}
    assert message in evaluate(cli, *methods, more=more, status=2).stderr
    assert {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")} == before
