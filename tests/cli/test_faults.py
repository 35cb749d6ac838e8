"""Each test really causes its fault."""

import json
import os
import signal
import subprocess
import time
from pathlib import Path

import pytest

SMALL = "generate --nodes 1000 --average-degree 10 --mixing 0.3"
SPILLING = "realize --nodes 100k --average-degree 40 --rounds 2 --seed 1 --scratch scratch"
BUDGETS = {"em-pgcb": "6MiB", "em-gcb": "16MiB", "em-cb": "12MiB", "em-es": "40MiB"}


@pytest.fixture(autouse=True)
def _scratch(cli):
    os.mkdir("scratch")


def files():
    return {str(path): path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def assert_one_message(result, *words):
    (line,) = result.stderr.splitlines()
    assert all(word in line for word in ("lfrgen: error:", *words)), line


def on_small_disk(size):
    """A prefix that runs a command with `scratch` on a disk of its own, which no one else sees."""
    mount = f'mount -t tmpfs -o size={size} tmpfs scratch && exec "$@"'
    prefix = ["unshare", "--map-root-user", "--mount", "sh", "-c", mount, "sh"]
    if subprocess.run([*prefix, "true"], capture_output=True).returncode != 0:
        pytest.skip("this system does not let a test mount a disk")
    return prefix


def wait_for_scratch_file(process):
    for _ in range(6000):
        for link in Path(f"/proc/{process.pid}/fd").iterdir():
            try:
                if "/scratch/" in os.readlink(link) and link.stat().st_size > 0:
                    return
            except FileNotFoundError:
                continue
        time.sleep(0.01)
    pytest.fail("the job never spilled")


def test_results_are_replaced_only_with_force(cli):
    cli(f"{SMALL} -o out")
    before = files()
    assert "--force" in cli(f"{SMALL} -o out", status=2).stderr
    assert "--force" in cli(f"{SMALL} -o out --format metis", status=2).stderr
    assert "--force" in cli("randomize out/graph.txt -o out/graph.txt", status=2).stderr
    assert files() == before
    cli(f"{SMALL} -o out --format metis --force")
    assert sorted(os.listdir("out")) == ["communities.txt", "graph.metis", "manifest.json"]


def test_a_failed_write_leaves_earlier_results_whole(cli):
    cli(f"{SMALL} -o out")
    before = files()
    for job in (f"{SMALL} -o out", "randomize out/graph.txt -o out/graph.txt"):
        result = cli(f"{job} --force --quiet", status=1, prefix=["prlimit", "--fsize=20000"])
        assert_one_message(result, "out/graph.txt", "File too large")
        assert files() == before
    cli("randomize out/graph.txt -o out/graph.txt --force")
    assert len(Path("out/graph.txt").read_bytes()) == len(before["out/graph.txt"])


@pytest.mark.parametrize("algorithm", BUDGETS)
def test_an_error_in_scratch_space_ends_in_one_message(cli, algorithm):
    job = f"{SPILLING} --algorithm {algorithm} --memory {BUDGETS[algorithm]} --quiet -o g.txt"
    assert_one_message(cli(job, status=1, prefix=["prlimit", "--fsize=1000000"]), "--scratch")
    assert files() == {}


@pytest.mark.parametrize("algorithm", ["em-pgcb", "em-cb"])
def test_scratch_data_that_cannot_be_read_back_ends_in_one_message(cli, algorithm):
    job = f"{SPILLING} --rounds 50 --algorithm {algorithm} --memory 14MiB --quiet -o g.txt"
    process = cli.start(job, stderr=subprocess.PIPE, text=True)
    wait_for_scratch_file(process)
    process.send_signal(signal.SIGSTOP)
    for link in Path(f"/proc/{process.pid}/fd").iterdir():
        if "/scratch/" in os.readlink(link):
            os.truncate(link, 0)
    # Later writes would turn the lost blocks into holes, which read as zeros without an error.
    subprocess.run(["prlimit", f"--pid={process.pid}", "--fsize=0"], check=True)
    process.send_signal(signal.SIGCONT)
    assert "--scratch" in process.communicate(timeout=120)[1]
    assert process.returncode == 1


def test_a_disk_that_fills_up_ends_in_one_message(cli):
    # Nobody can foresee how well a graph compresses, so this one starts.
    job = "realize --nodes 100k --average-degree 20 --rounds 1 --quiet -o scratch/g.txt.gz"
    assert_one_message(cli(job, status=1, prefix=on_small_disk("1m")), "No space left", "g.txt.gz")


def test_a_full_device_ends_in_one_message(cli):
    assert_one_message(
        cli("realize --nodes 100 --min-degree 3 --quiet -o /dev/full", status=1), "No space left"
    )


# Linux reports a failed write-back to one flush only, and this does the same.
FAILS_ONCE = """
#include <atomic>
#include <cerrno>
std::atomic_flag reported;
extern "C" int fdatasync(int) { return reported.test_and_set() ? 0 : (errno = EIO, -1); }
"""


@pytest.mark.uninstrumented
@pytest.mark.parametrize("nodes", ["1000", "100k", "400k"], ids=["last", "only", "early"])
def test_no_failed_flush_goes_unheard(cli, nodes):
    Path("disk.cpp").write_text(FAILS_ONCE)
    subprocess.run(["c++", "-shared", "-fPIC", "-o", "disk.so", "disk.cpp"], check=True)
    job = f"realize --nodes {nodes} --average-degree 20 --rounds 0 --quiet -o scratch/g.txt"
    result = cli(job, status=1, prefix=["env", "LD_PRELOAD=./disk.so"])
    assert_one_message(result, "Input/output error", "g.txt")
    assert os.listdir("scratch") == []


def test_too_little_space_is_foreseen(cli):
    for job in (
        f"{SPILLING} --memory 6MiB -o g.txt",
        "generate {configs}/million.ini -o scratch/out",
    ):
        result = cli(job, status=1, prefix=on_small_disk("4m"))
        assert "not enough space" in result.stderr
        assert "done" not in result.stderr


@pytest.mark.parametrize("place", ["-o file/out", "-o /proc/out", "-o out --scratch missing"])
def test_an_unusable_folder_is_reported(cli, place):
    Path("file").touch()
    assert_one_message(cli(f"{SMALL} --quiet {place}", status=1), place.split()[-1], "hoose")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_signal_stops_a_run_and_leaves_nothing(cli, number):
    process = cli.start(f"{SPILLING} --rounds 100000 --memory 6MiB --quiet -o g.txt")
    wait_for_scratch_file(process)
    assert files() == {}
    process.send_signal(number)
    assert process.wait(timeout=60) == -number
    assert files() == {}


def test_a_closed_pipe_ends_it_quietly(cli):
    process = cli.start(
        "realize --nodes 50k --average-degree 20 --rounds 1 --quiet -o -",
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    )
    assert process.stdout.readline().startswith(b"0 ")
    process.stdout.close()
    assert process.stderr.read() == b""
    assert process.wait() == -signal.SIGPIPE


def test_two_runs_share_scratch_space_and_stxxl_stays_silent(cli):
    Path(".stxxl").write_text("disk=/nonexistent/file,1G,syscall\n")
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    runs = [
        cli.start(
            f"{SPILLING} --algorithm {name} --memory {BUDGETS[name]} --quiet -o {name}", **options
        )
        for name in ("em-pgcb", "em-cb")
    ]
    assert [(run.communicate()[0], run.returncode) for run in runs] == [(b"", 0)] * 2
    written = files()
    assert set(written) == {".stxxl", "em-pgcb", "em-cb"}
    assert written["em-pgcb"] == written["em-cb"]


def test_defaults_follow_affinity_and_avoid_ram_disks(cli):
    cpu = str(min(os.sched_getaffinity(0)))
    cli(
        f"{SMALL} --nodes 10k -o out",
        prefix=[*on_small_disk("1m"), "taskset", "-c", cpu],
        env={**os.environ, "TMPDIR": "scratch"},
    )
    options = json.loads(Path("out/manifest.json").read_text())["options"]
    assert options["threads"] == 1
    assert options["scratch"] != ["scratch"]
