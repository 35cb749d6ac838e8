"""lfrgen-mpi, with lfrgen as the oracle. All processes run on this machine."""

import os
import re
import shutil
import signal
import socket
import subprocess
import time
from pathlib import Path

import pytest
from conftest import preloaded, saved
from launching import (
    LONG,
    NOTE_PID,
    SEEDED,
    SMALL,
    SPILLING,
    contents,
    errors_in,
    manifest,
    start,
    team_of,
)
from random_models import MODELS

import lfrgen
from experiments.programs import BUILD, mpirun

# Its global graph is large enough to be shared.
PLAIN = "--nodes 50k --average-degree 20 --mixing 0.3"
OVERLAP = "--nodes 50k --average-degree 20 --mixing 0.3 --overlapping-nodes 25k --memberships 4"
HUBS = "--nodes 60k --average-degree 20 --max-degree 6000 --max-community 30k --mixing 0.3"
# Every process finds that out by itself, in some seconds.
TOO_TIGHT = "generate --nodes 40k --average-degree 3 --mixing 0 --seed 698 --revision 1"
IN_OWN_FOLDER = ["sh", "-c", 'cd "$OMPI_COMM_WORLD_RANK$PMI_RANK" && exec "$@"', "sh"]
TWO_COMMUNITIES = "--nodes 40k --average-degree 30 --min-community 20k --max-community 20k"
SPARSE = "--nodes 60k --min-degree 2 --max-degree 12 --mixing 0.2"
LARGE_COMMUNITIES = "--min-community 17k --max-community 23k"


def same_as_lfrgen(cli, options, *teams):
    """Returns the manifest of the last team."""
    warnings = cli(f"generate {options} {SEEDED} -o one").stderr
    expected = contents("one")
    for processes in teams:
        result = team_of(processes)(f"generate {options} {SEEDED} -o many --force")
        assert result.stderr == warnings
        made = contents("many")
        assert made.keys() == expected.keys()
        assert [name for name in made if made[name] != expected[name]] == [], processes
    return manifest("many")


def skew(processes, counter):
    values = [process[counter] for process in processes]
    return max(values) * len(values) / sum(values)


def test_overlap(cli):
    made = same_as_lfrgen(cli, OVERLAP, 1, 2, 3, 5)["adjustments"]
    assert made["community_rewiring_switches"] > 0
    assert made["merge_switches"] > 0


@pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)
def test_other_models(cli, model):
    assert (
        same_as_lfrgen(cli, f"{model} --nodes 40k --average-degree 24", 3)["realised"]["edges"]
        > 400_000
    )


def test_hubs(cli):
    made = same_as_lfrgen(cli, HUBS, 1, 2, 3, 5)
    assert made["realised"]["max_degree"] > 3000
    assert made["adjustments"]["settling_switches"] > 0


@pytest.mark.parametrize(
    ("method", "counts"), [("", (1, 2, 3, 5)), ("--start auto --rounds 2", (3,))]
)
def test_a_budget_that_spills(cli, method, counts):
    processes = same_as_lfrgen(cli, f"{SPILLING} {method}", *counts)["processes"]
    assert all(process["peak_scratch_bytes"] > 0 for process in processes)
    assert max(process["peak_resident_bytes"] for process in processes) <= (12 + 32) * 2**20
    assert sum(process["written_edges"] for process in processes) == 4_000_000
    for counter in ("made_edges", "traded_edge_ends", "written_edges", "sent_bytes"):
        assert skew(processes, counter) < 1.3, counter


def test_more_processes_than_communities(cli):
    made = same_as_lfrgen(cli, f"{TWO_COMMUNITIES} --mixing 0.3", 1, 2, 3, 5)
    assert made["realised"]["communities"] == 2
    assert skew(made["processes"], "made_edges") < 1.3


@pytest.mark.parametrize(
    "options",
    [
        f"{PLAIN} --directed",
        f"{PLAIN} --directed --start havel-hakimi --trades global",
        "--nodes 50k --average-degree 20 --mixing 0.5 --macro-mixing 0.2",
        f"{PLAIN} --revision 1 --start configuration-model --rounds 2",
        f"{PLAIN} --rounds 0 --threads 3",
        # Large communities contest edges: some are shared, and some dealt.
        "--nodes 40k --average-degree 50 --mixing 0.1 --min-community 4k --max-community 20k"
        " --overlapping-nodes 4k --threads 2",
        "--nodes 10 --average-degree 3 --mixing 0.3",
    ],
)
def test_variants(cli, options):
    same_as_lfrgen(cli, options, 3)


@pytest.mark.parametrize(
    "options",
    [
        f"{SPARSE} --overlapping-nodes 2k --connected",
        f"{SPARSE} --macro-mixing 0.1 --connected",
        f"{SPARSE} {LARGE_COMMUNITIES}",
        f"{SPARSE} {LARGE_COMMUNITIES} --overlapping-nodes 900 --connected",
        f"{SPARSE} {LARGE_COMMUNITIES} --min-cut 2",
    ],
)
def test_pieces_are_counted_and_joined(cli, options):
    made = same_as_lfrgen(cli, options, 3)
    is_guarded = "connecting_switches" in made["adjustments"]
    assert is_guarded == (made["realised"]["disconnected_communities"] == 0)
    assert "--connected" not in options or made["adjustments"]["connecting_switches"] > 0


@pytest.mark.parametrize(
    "more",
    [
        "",
        "--scale 4 --start input",
        "--mixing 0.5",
        "--connected --blocks auto --scale 2 --rounds 3",
        "--min-cut real",
    ],
)
def test_replicas(cli, more):
    real = "--nodes 16k --average-degree 20 --mixing 0.3 --overlapping-nodes 400 --seed 2"
    cli(f"generate {real} -o real")
    # Ids of one to eleven digits.
    for name, columns in (("graph.txt", 2), ("communities.txt", 1)):
        rows = [line.split() for line in Path("real", name).read_text().splitlines()]
        lines = (
            [str(150 * int(id_) ** 2) for id_ in row[:columns]] + row[columns:] for row in rows
        )
        saved(name, "".join(" ".join(line) + "\n" for line in lines))
    same_as_lfrgen(cli, f"--like graph.txt --communities communities.txt {more}", 3)


def test_stored_manifests_give_their_bytes(cli):
    cli(f"generate {PLAIN} --revision 1 --quiet -o one")
    team_of(2)("generate one/manifest.json --quiet -o many")
    assert contents("many") == contents("one")


def test_a_seed_that_is_not_given_is_the_same_everywhere(cli):
    stderr = team_of(3)(f"generate {SMALL} -o many").stderr
    assert stderr.count("using --seed") == stderr.count("sort and write") == 1
    cli("generate many/manifest.json -o one")
    assert contents("many") == contents("one")


@pytest.mark.parametrize(
    "name",
    ["binary", "csv.gz", "metis", "metis.zst", "lfr", "gexf", "thrill", "adjlist.gz", "sif"],
)
def test_formats(cli, name):
    same_as_lfrgen(cli, f"{SMALL} --format {name}", 5)


@pytest.mark.parametrize("name", ["edgelist", "edgelist.gz", "metis", "thrill"])
def test_shards_are_the_file_together(cli, name):
    job = f"generate {PLAIN} {SEEDED} --format {name}"
    cli(f"{job} -o one")
    team_of(3)(f"{job} --shards -o many")
    whole, communities = manifest("one")["files"]
    shards = [f"{whole}.part-0000{number}" for number in range(3)]
    assert manifest("many")["files"] == [*shards, communities]
    parts = [Path("many", shard).read_bytes() for shard in shards]
    assert b"".join(parts) == Path("one", whole).read_bytes()
    assert min(map(len, parts)) > max(map(len, parts)) / 3
    assert cli.counts(f"many/{whole}") == (50_000, 500_000)
    assert (lfrgen.load("many").edges == lfrgen.load("one").edges).all()


def test_binary_shards_are_not_taken_for_thrills(cli):
    team_of(2)(f"realize --nodes 1000 --average-degree 6 {SEEDED} --shards -o graph.bin")
    assert "--input-format binary" in cli.refusal("graph.bin")
    assert cli.counts("graph.bin", "--input-format", "binary") == (1000, 3000)


def test_no_earlier_shard_stays_beside_a_new_result(cli):
    job = f"realize --nodes 100 --average-degree 4 {SEEDED} -o graph.txt"
    cli(job)
    whole = Path("graph.txt").read_bytes()
    (error,) = errors_in(team_of(3)(f"{job} --shards", status=2).stderr)
    assert "graph.txt exists" in error
    team_of(3)(f"{job} --shards --force")
    cli(f"{job} --shards --force")
    assert os.listdir() == ["graph.txt.part-00000"]
    assert Path("graph.txt.part-00000").read_bytes() == whole


@pytest.mark.parametrize(
    "degrees",
    [
        "--nodes 20k --average-degree 20",
        "--nodes 50k --min-degree 1 --max-degree 100 --connected",
        "--degrees many.txt --start havel-hakimi --rounds 0",
        "--directed --out-degrees many.txt --in-degrees many.txt",
        "--bipartite --row-sums many.txt --column-sums few.txt",
    ],
)
def test_realize(cli, degrees):
    saved("many.txt", "200\n" * 500 + "10\n" * 20_000 + "0\n" * 3)
    saved("few.txt", "300\n" * 1000)
    expected = cli(f"realize {degrees} {SEEDED} -o -").stdout
    team_of(3)(f"realize {degrees} {SEEDED} -o graph.txt --manifest manifest.json")
    assert Path("graph.txt").read_text() == expected
    assert skew(manifest(".")["processes"], "written_edges") < 1.01


def test_standard_output_gets_the_whole_graph(cli):
    job = f"realize --nodes 20k --average-degree 20 --format metis {SEEDED} -o -"
    assert team_of(3)(job).stdout == cli(job).stdout


def test_a_sweep_is_dealt_and_continued(cli):
    job = "generate --nodes 1k,2k --average-degree 10 --mixing 0.2,0.4 --weight-mixing 0.3 --seed 1"
    cli(f"{job} -o one")
    stderr = team_of(3)(f"{job} -o many").stderr
    assert all(f"in process {number}" in stderr for number in range(3))
    names = sorted(path.name for path in Path("one").iterdir() if path.is_dir())
    shutil.rmtree(Path("many", names[0]))
    assert "1 of 4 instances" in team_of(2)(f"{job} -o many").stderr
    assert Path("many/index.csv").read_text() == Path("one/index.csv").read_text()
    for name in names:
        assert contents(f"many/{name}") == contents(f"one/{name}")


def test_a_sweep_keeps_going_and_grows_in_all_processes(cli):
    job = "generate --average-degree 10 --max-degree 30 --max-community 25 --seed 1 --keep-going"
    for program, folder in (cli, "one"), (team_of(3), "many"):
        for nodes in "300", "300,400":
            result = program(f"{job} --nodes {nodes} --mixing 0.01,0.6,0.7 -o {folder}", status=2)
    (error,) = errors_in(result.stderr)
    assert "2 of 6 instances" in error
    index = Path("many/index.csv").read_text()
    assert (index.count(",complete,"), index.count(",failed,")) == (4, 2)
    assert index == Path("one/index.csv").read_text()


def refusal_of_all(line):
    (error,) = errors_in(team_of(3)(f"{line} -o out", status=2, stdin=subprocess.DEVNULL).stderr)
    assert " on " + socket.gethostname() not in error
    return error


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (f"generate {SMALL} --weight-mixing 0.3", "--weight-mixing '0.3' works in one process"),
        (f"generate {SMALL} --clustering 0.3", "--clustering '0.3' works in one process"),
        (f"generate {SMALL} --algorithm em-es", "--algorithm 'em-es' works in one process"),
        (f"generate {SMALL} --shards --format sif", "cannot cut a file in sif"),
        (f"generate {SMALL} --nodse 3", "--nodse"),
        (f"generate {PLAIN} --memory 1MiB", "--memory 1MiB is too small"),
        ("realize --degrees -", "standard input reaches only one"),
        ("randomize graph.txt", "Run 'lfrgen randomize'"),
    ],
)
def test_a_refusal_is_one_message(cli, line, cause):
    assert cause in refusal_of_all(line)
    assert os.listdir() == []


def test_a_refusal_after_the_work_has_begun_leaves_no_file(cli):
    assert "too tight" in refusal_of_all(TOO_TIGHT)
    assert not any(path.is_file() for path in Path().rglob("*"))


@pytest.mark.parametrize("late", [0, 1])
def test_a_refusal_of_all_names_no_process_however_late_one_is(cli, late):
    with start(2, f"{TOO_TIGHT} -o out", *NOTE_PID) as launcher:
        assert any("degrees" in line for line in launcher.stdout)
        pid = int(Path(f"pid{late}").read_text())
        os.kill(pid, signal.SIGSTOP)
        time.sleep(4)
        os.kill(pid, signal.SIGCONT)
        (error,) = errors_in(launcher.stdout.read())
    assert launcher.returncode == 2
    assert error.startswith("lfrgen: error: these parameters are too tight")


def test_a_refusal_of_one_names_its_process(cli):
    for number in range(2):
        Path(str(number)).mkdir()
    saved("0/degrees.txt", "2\n" * 10)
    result = team_of(2, *IN_OWN_FOLDER)("realize --degrees degrees.txt --seed 1 -o out", status=2)
    (error,) = errors_in(result.stderr)
    assert "process 1 on" in error
    assert "degrees.txt" in error


def test_a_refused_instance_of_a_sweep_stops_the_other_processes(cli):
    # The first instance is refused in its draws, and the other would trade on and on.
    job = "generate --nodes 40k --average-degree 3 --mixing 0,0.3 --revision 1 --rounds 1000000"
    (error,) = errors_in(team_of(2)(f"{job} --seed 2 -o out", status=2).stderr)
    assert "too tight" in error
    assert " on " + socket.gethostname() in error


def test_processes_with_other_inputs_are_refused(cli):
    for number in range(2):
        Path(str(number)).mkdir()
        saved(f"{number}/degrees.txt", f"{2 + number}\n" * 10)
    result = team_of(2, *IN_OWN_FOLDER)("realize --degrees degrees.txt --seed 1 -o out", status=2)
    (error,) = errors_in(result.stderr)
    assert "process 1 has other options, input files" in error


def test_another_mpis_launcher_is_refused(cli):
    job = f"generate {SMALL} {SEEDED} -o out"
    (error,) = errors_in(team_of(1, "env", "OMPI_COMM_WORLD_SIZE=3")(job, status=2).stderr)
    assert "OMPI_COMM_WORLD_SIZE is '3', but MPI knows of only one" in error
    assert not Path("out").exists()
    team_of(1, "env", "SLURM_STEP_NUM_TASKS=3")(job)


def test_a_dry_run_gives_the_needs_of_each_process(cli):
    def least_gib(processes):
        job = f"generate {cli.configs}/cluster/trillion.ini --threads 1 --memory 300GiB --dry-run"
        (least,) = re.findall(r"the least budget is (\d+)GiB", team_of(processes)(job).stdout)
        return int(least)

    node_tables = 16 * 2 * 10**9 / 2**30
    assert node_tables < least_gib(5) < least_gib(1) / 3


# In process 1 the disk is full, for the files that are written in this way. MPI's own in shared
# memory are spared.
FULL_DISK = """
#include <cerrno>
#include <cstdlib>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/types.h>
extern "C" long syscall(long, ...);
extern "C" ssize_t NAME(int file, const void* data, size_t size, off_t offset) {
  const char* own = getenv("OMPI_COMM_WORLD_RANK") ?: getenv("PMI_RANK");
  struct stat status, memory;
  if (*own != '1' || fstat(file, &status) != 0 || !S_ISREG(status.st_mode) ||
      (stat("/dev/shm", &memory) == 0 && memory.st_dev == status.st_dev))
    return syscall(CALL, file, data, size, offset);
  errno = ENOSPC;
  return -1;
}
"""


@pytest.mark.parametrize(
    ("options", "call"),
    [(PLAIN, "write"), (f"{PLAIN} --shards", "write"), (SPILLING, "pwrite")],
)
def test_one_process_that_fails_ends_all_and_keeps_the_earlier_result(cli, options, call):
    cli(f"generate {SMALL} {SEEDED} -o out")
    earlier = contents("out")
    source = FULL_DISK.replace("NAME", call).replace(
        "CALL", f"SYS_{call}".replace("pwrite", "pwrite64")
    )
    result = team_of(3, *preloaded(source))(f"generate {options} {SEEDED} -o out --force", status=1)
    (error,) = errors_in(result.stderr)
    assert "process 1 on" in error
    assert "No space left on device" in error
    assert contents("out") == earlier


def test_a_failure_stops_processes_that_are_busy_on_their_own(cli):
    Path("out").mkdir()
    # The second instance is process 1's, and its folder cannot be made.
    saved("out/repeat-2", "")
    result = team_of(2)(f"{LONG} --repeats 2 --force", status=1)
    (error,) = errors_in(result.stderr)
    assert "process 1 on" in error
    assert not list(Path("out").glob("*/manifest.json"))


@pytest.mark.parametrize("victim", [0, 2])
def test_one_process_that_is_killed_ends_all_and_leaves_no_result(cli, victim):
    with start(3, LONG, *NOTE_PID) as launcher:
        assert any("assignment" in line for line in launcher.stdout)
        pids = [int(Path(f"pid{number}").read_text()) for number in range(3)]
        os.kill(pids[victim], signal.SIGKILL)
        said = launcher.stdout.read()
    assert launcher.returncode != 0
    assert said.count("signal 9") == 1
    assert errors_in(said) == []
    while any(Path(f"/proc/{pid}/exe").exists() for pid in pids):
        time.sleep(0.05)
    # MPICH's launcher kills the others outright, so none can remove the unfinished file.
    is_mpich = "HYDRA" in subprocess.check_output(["mpirun", "--version"], text=True)
    assert [name[:8] for name in os.listdir("out")] == [".lfrgen-"] * is_mpich
    team_of(3)(f"generate {SMALL} {SEEDED} -o out")


def test_an_exchange_of_more_than_4_gib_between_two_of_three_keeps_to_its_buffers():
    command = [*mpirun(3), BUILD / "lfrgen-large-exchange"]
    received, peak_kib = map(int, subprocess.check_output(command, timeout=300).split())
    assert received == 2**32 + 40
    assert peak_kib < 32 * 1024


def test_only_lfrgen_mpi_links_to_mpi():
    def needs_mpi(path):
        return b"libmpi" in subprocess.check_output(["ldd", path])

    assert needs_mpi(BUILD / "lfrgen-mpi")
    others = [BUILD / "lfrgen", BUILD / "liblfrgen.so", *Path(lfrgen.__file__).parent.glob("*.so")]
    assert len(others) > 2
    assert not any(map(needs_mpi, others))
