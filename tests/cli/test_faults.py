"""Each test really causes its fault."""

import json
import os
import signal
import subprocess
import time
from pathlib import Path

import pytest
from conftest import preloaded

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
    job = f"realize --nodes {nodes} --average-degree 20 --rounds 0 --quiet -o scratch/g.txt"
    result = cli(job, status=1, prefix=preloaded(FAILS_ONCE))
    assert_one_message(result, "Input/output error", "g.txt")
    assert os.listdir("scratch") == []


CLOSE_FAILS = """
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>
#include <cerrno>
extern "C" int close(int file) {
  struct stat status;
  const bool unnamed = fstat(file, &status) == 0 && S_ISREG(status.st_mode) && status.st_nlink == 0;
  const int result = syscall(SYS_close, file);
  return unnamed ? (errno = EIO, -1) : result;
}
"""


@pytest.mark.uninstrumented
@pytest.mark.parametrize("algorithm", ["em-pgcb", "em-cb"])
def test_an_error_from_closing_scratch_space_does_no_harm(cli, algorithm):
    job = f"{SPILLING} --algorithm {algorithm} --memory {BUDGETS[algorithm]}"
    cli(f"{job} -o g.txt --manifest m.json", prefix=preloaded(CLOSE_FAILS))
    assert json.loads(Path("m.json").read_text())["io"]["stxxl_bytes_written"] > 0
    assert cli.counts("g.txt") == (100_000, 2_000_000)


MANY_THREADS = "generate --nodes 40k --average-degree 20 --mixing 0.2 --seed 1 --threads 48 --quiet"

# Lets so many threads run at a time, as a limit on processes does, or so many start in all.
FEW_THREADS = """
#include <dlfcn.h>
#include <pthread.h>
#include <atomic>
#include <cerrno>
#include <utility>
std::atomic<int> left{%d};
using Task = std::pair<void* (*)(void*), void*>;
void* run(void* task) {
  void* result = static_cast<Task*>(task)->first(static_cast<Task*>(task)->second);
  left += %d;
  return result;
}
extern "C" int pthread_create(pthread_t* id, const pthread_attr_t* how, void* (*body)(void*),
                              void* data) {
  if (--left < 0) return ++left, EAGAIN;
  auto* create = reinterpret_cast<decltype(&pthread_create)>(dlsym(RTLD_NEXT, "pthread_create"));
  return create(id, how, run, new Task(body, data));
}
"""


@pytest.mark.uninstrumented
@pytest.mark.parametrize("limit", ["--as=900000000", "--as=400000000", 1, 12])
def test_a_job_carries_on_with_the_threads_that_can_start(cli, limit):
    prefix = ["prlimit", limit] if isinstance(limit, str) else preloaded(FEW_THREADS % (limit, 1))
    cli(f"{MANY_THREADS} -o free")
    for _ in range(3):
        cli(f"{MANY_THREADS} -o limited --force", prefix=prefix)
    assert json.loads(Path("limited/manifest.json").read_text())["options"]["threads"] < 48
    assert Path("limited/graph.txt").read_bytes() == Path("free/graph.txt").read_bytes()


@pytest.mark.uninstrumented
@pytest.mark.parametrize("threads", [0, 52, 53, 56, 70])
def test_a_thread_that_fails_all_the_same_ends_in_one_message(cli, threads):
    result = cli(f"{MANY_THREADS} -o out", status=1, prefix=preloaded(FEW_THREADS % (threads, 0)))
    assert_one_message(result, "thread")


def test_non_blocking_pipes_are_waited_for(cli):
    text = "".join(f"{node} {node + 1}\n" for node in range(100_000)).encode()
    (source, feed), (drain, sink) = os.pipe(), os.pipe()
    os.set_blocking(source, False)
    os.set_blocking(sink, False)
    process = cli.start("convert - -o - --quiet", stdin=source, stdout=sink)
    os.close(source)
    os.close(sink)
    time.sleep(0.3)  # So that it finds the one empty, and then the other full.
    with open(feed, "wb") as pipe:
        pipe.write(text)
    time.sleep(0.3)
    with open(drain, "rb") as pipe:
        assert pipe.read() == text
    assert process.wait() == 0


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
