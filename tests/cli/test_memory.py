"""The Bounded contract: resident memory stays within the budget and 32 MiB, in every job."""

import json
import re
import subprocess
from pathlib import Path

import pytest
from conftest import PROGRAM
from random_models import MODELS

pytestmark = pytest.mark.uninstrumented

BUDGET = 24
ALLOWED = BUDGET + 32
# 15 million edges take twice what is allowed.
EDGES = 15_000_000
DEGREES = "--nodes 300k --average-degree 100 --max-degree 500 --seed 1 --rounds 2"
LFR = f"generate {DEGREES} --mixing 0.3"
# More edges are contested than the budget foresees.
HEAVY_OVERLAP = (
    "--nodes 40k --average-degree 400 --max-degree 1000 --mixing 0.1 --seed 1 --rounds 1"
    " --overlapping-nodes 8k --memberships 10 --min-community 400 --max-community 8k"
)
MEASURE = ["/usr/bin/time", "--format=%M", "--output=peak"]


def peak_mib(cli, job, budget=BUDGET):
    cli(f"{job} --memory {budget}MiB --threads 2 --quiet", prefix=MEASURE)
    peak = int(Path("peak").read_text()) / 1024
    for path in Path().rglob("*"):
        if path.is_file() and path.suffix != ".json":
            path.unlink()
    return peak


@pytest.fixture(scope="module")
def benchmark(tmp_path_factory):
    folder = tmp_path_factory.mktemp("benchmark")
    subprocess.run([PROGRAM, *LFR.split(), "--quiet", "--output", folder], check=True)
    assert json.loads((folder / "manifest.json").read_text())["realised"]["edges"] == EDGES
    yield folder
    (folder / "graph.txt").unlink()


@pytest.mark.parametrize(
    "job",
    [
        f"{LFR} -o out",
        f"{LFR} --format metis.zst -o out",
        f"{LFR} --mixing 0.2,0.6 --format binary -o out",
        f"realize {DEGREES} -o g.bin",
        f"realize {DEGREES} --start configuration-model -o g.bin",
        f"realize {DEGREES} --rounds auto -o g.bin",
        f"realize {DEGREES} --algorithm em-gcb --rounds 1 -o g.bin",
        f"realize {DEGREES} --algorithm em-cb --rounds 1 -o g.bin",
        "classic -N 300000 -k 100 -maxk 500 -mu 0.1",
    ],
)
def test_making_a_graph_keeps_to_the_budget(cli, job):
    assert peak_mib(cli, job) <= ALLOWED


@pytest.mark.parametrize(
    "job",
    [
        "realize --nodes 100k --average-degree 40 --max-degree 5000 -o g.bin",
        "generate --nodes 100k --average-degree 40 --max-community 30k --mixing 0.4 -o out",
    ],
    ids=lambda job: job.split()[0],
)
def test_the_defaults_run_in_the_least_budget_of_havel_hakimi(cli, job):
    refusal = cli(f"{job} --seed 1 --revision 1 --memory 1MiB --threads 1", status=2).stderr
    least = int(re.findall(r"--memory (\d+)MiB", refusal)[-1])
    assert peak_mib(cli, f"{job} --seed 1", least) <= least + 32


@pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)
def test_every_model_keeps_to_the_budget_that_a_refusal_names(cli, model):
    job = f"generate {model} --nodes 300k --average-degree 50 --format binary --seed 1 -o out"
    refusal = cli(f"{job} --memory 1MiB --threads 2", status=2).stderr
    least = int(re.findall(r"--memory (\d+)MiB", refusal)[-1])
    assert peak_mib(cli, job, least) <= least + 32


def test_large_overlapping_communities_keep_to_the_budget(cli):
    job = f"{LFR} --min-community 100 --max-community 30k --overlapping-nodes 20k -o out"
    assert peak_mib(cli, f"{job} --format binary", 32) <= 32 + 32


@pytest.mark.parametrize(
    "variant",
    ["--directed --nodes 150k --weight-mixing 0.2", "--macro-mixing 0.1 --clustering 0.1"],
)
def test_variants_keep_to_the_budget(cli, variant):
    job = f"{LFR} --average-degree 60 --max-degree 200 --max-community 2000 {variant} -o out"
    assert peak_mib(cli, job, 42) <= 42 + 32


def test_weights_that_are_read_keep_to_the_budget_and_to_their_bytes(cli, tmp_path_factory):
    folder = tmp_path_factory.mktemp("weighted")
    cli(f"{LFR} --nodes 100k --weight-mixing 0.2 -o {folder}")
    graph, tight, roomy = (folder / name for name in ("graph.txt", "tight.txt", "roomy.txt"))
    assert peak_mib(cli, f"stats {graph} --weights keep --triangles") <= ALLOWED
    for rule in ("shuffle", "strengths"):
        job = f"randomize {graph} --weights {rule} --rounds 1 --seed 1 --force"
        assert peak_mib(cli, f"{job} -o {tight}") <= ALLOWED
        cli(f"{job} -o {roomy}")
        assert tight.read_bytes() == roomy.read_bytes()
    for path in (graph, tight, roomy):
        path.unlink()


@pytest.mark.parametrize("kind", ["", "--directed", "--bipartite"])
def test_the_statistics_of_a_large_graph_keep_to_the_budget(cli, tmp_path_factory, kind):
    folder = tmp_path_factory.mktemp("tested")
    cli(f"{LFR} --nodes 150k --max-degree 200 --format binary -o {folder}")
    job = f"significance {folder}/graph.bin {kind} --samples 2 --rounds 1 --seed 1"
    assert peak_mib(cli, job) <= ALLOWED
    (folder / "graph.bin").unlink()


@pytest.mark.parametrize(
    "job",
    [
        "randomize {graph} --weights anneal -o null.txt",
        "significance {graph} --weights shuffle --samples 3",
        "backbone {graph} --correction none --alpha 0.4 --samples 3 -o b.txt --table b.csv",
    ],
    ids=lambda job: job.split()[0],
)
def test_tests_and_annealing_keep_to_the_budget_that_a_refusal_names(cli, tmp_path_factory, job):
    folder = tmp_path_factory.mktemp("annealed")
    cli(f"{LFR} --nodes 50k --average-degree 30 --max-degree 50 --weight-mixing 0.2 -o {folder}")
    job = job.format(graph=folder / "graph.txt")
    refusal = cli(f"{job} --memory 8MiB --threads 2", status=2).stderr
    least = int(re.findall(r"--memory (\d+)MiB", refusal)[-1])
    assert peak_mib(cli, job, least) <= least + 32
    (folder / "graph.txt").unlink()


def test_heavy_overlap_keeps_to_the_budget_and_to_its_bytes(cli):
    job = f"generate {HEAVY_OVERLAP} --format binary -o out"
    cli(f"{job} --memory 4GiB")
    roomy = Path("out/graph.bin").read_bytes()
    cli(f"{job} --memory 57MiB --force --threads 2", prefix=MEASURE)
    assert int(Path("peak").read_text()) / 1024 <= 57 + 32
    assert Path("out/graph.bin").read_bytes() == roomy


@pytest.mark.parametrize("name", ["gexf.zst", "gml", "adjlist", "metis.xz"])
def test_verbose_formats_keep_to_the_budget(cli, tmp_path_factory, name):
    folder = tmp_path_factory.mktemp("verbose")
    assert peak_mib(cli, f"{LFR} --nodes 40k --format {name} -o {folder}") <= ALLOWED
    (graph,) = folder.glob("graph.*")
    assert peak_mib(cli, f"stats {graph} --communities {folder}/communities.txt") <= ALLOWED
    graph.unlink()


@pytest.mark.parametrize(
    "job",
    [
        "randomize {0}/graph.txt --rounds 2 --samples 2 -o null-{{{{}}}}.bin",
        "convert {0}/graph.txt -o g.metis",
        "stats {0}/graph.txt --communities {0}/communities.txt",
        "score {0} {0}/communities.txt",
    ],
    ids=lambda job: job.split()[0],
)
def test_reading_a_graph_keeps_to_the_budget(cli, benchmark, job):
    assert peak_mib(cli, job.format(benchmark)) <= ALLOWED


@pytest.mark.parametrize(("nodes", "more"), [(6_000_000, ""), (1_500_000, ", 2000 + $1 % 977")])
def test_scores_keep_to_the_budget_that_a_refusal_names(cli, nodes, more):
    for name, clusters in ("truth", 1009), ("found", 1013):
        lines = f"seq {nodes} | awk '{{ print $1, $1 % {clusters} {more} }}' > {name}"
        subprocess.run(lines, shell=True, check=True)
    budget = 140 if more else 60
    if more:
        refusal = cli(f"score truth found --memory {budget}MiB --threads 1", status=2).stderr
        budget = int(re.findall(r"--memory (\d+)MiB", refusal)[-1])
    assert peak_mib(cli, "score truth found", budget) <= budget + 32


def test_the_measure_sees_a_job_that_is_allowed_more(cli):
    assert peak_mib(cli, f"realize {DEGREES} -o g.bin", 1024) > EDGES * 8 / 2**20 > 2 * ALLOWED


@pytest.mark.parametrize("options", ["--scale 2", "--mixing 0.5 --directed"])
def test_a_replica_keeps_to_the_budget_that_a_refusal_names(cli, benchmark, options):
    like = f"--like {benchmark}/graph.txt --communities {benchmark}/communities.txt"
    job = f"generate {like} {options} --rounds 1 --seed 1 --format binary -o out"
    refusal = cli(f"{job} --memory 20MiB --threads 1", status=2).stderr
    least = int(re.findall(r"--memory (\d+)MiB", refusal)[-1])
    assert least + 32 < 8 * EDGES / 2**20
    assert peak_mib(cli, job, least) <= least + 32
