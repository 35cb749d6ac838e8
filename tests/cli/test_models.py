"""What holds for every family of `--model`."""

import json
import random
import re
from pathlib import Path

import numpy as np
import pytest
from planted import Planted
from random_models import MODELS, random_options

every_model = pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)


def files(folder):
    return [Path(folder, name).read_bytes() for name in ("graph.txt", "communities.txt")]


@pytest.mark.parametrize("first", range(0, 120, 30))
def test_random_options_give_a_true_benchmark_or_a_refusal(cli, first):
    made = 0
    for seed in range(first, first + 30):
        options = random_options(random.Random(seed), 500)
        status = cli.start(f"generate {options} --quiet -o {seed}").wait(300)
        assert status in (0, 2), options
        assert any(Path().glob(f"{seed}/*")) == (status == 0), options
        if status == 0:
            made += bool(Planted(str(seed)).check())
    assert made >= 10


@every_model
def test_neither_threads_nor_budget_change_the_bytes_and_the_manifest_replays(cli, model):
    job = f"generate {model} --nodes 30k --average-degree 30 --seed 1"
    cli(f"{job} --threads 3 -o roomy")
    refusal = cli(f"{job} --threads 1 --memory 1MiB -o tight", status=2).stderr
    least = re.findall(r"--memory (\d+MiB)", refusal)[-1]
    cli(f"{job} --threads 1 --memory {least} -o tight")
    cli("generate roomy/manifest.json -o again")
    assert files("roomy") == files("tight") == files("again")


@every_model
def test_weights_have_their_mixing(cli, model):
    cli(f"generate {model} --nodes 3k --average-degree 20 --weight-mixing 0.25 --seed 1 -o out")
    graph = Planted("out").check()
    weights = np.loadtxt("out/graph.txt")[:, 2]
    assert weights.min() > 0
    share = np.average(graph.is_external, weights=weights)
    assert graph.realised["weight_mixing"] == pytest.approx(share, abs=1e-4)
    assert share == pytest.approx(0.25, abs=0.06)


@every_model
def test_a_sweep_is_written_in_any_format_and_its_truth_scores_1(cli, model):
    cli(f"generate {model} --nodes 2k,3k --average-degree 15 --format graphml --seed 1 -o out")
    folders = [path.parent for path in Path("out").rglob("graph.graphml")]
    assert sorted(cli.counts(folder / "graph.graphml")[0] for folder in folders) == [2000, 3000]
    for folder in folders:
        result = cli(
            f"score {folder} {folder}/communities.txt --unassigned keep --scores onmi --json"
        )
        assert json.loads(result.stdout)["onmi"] == pytest.approx(1)


@every_model
def test_a_dry_run_prints_a_config_of_the_same_benchmark(cli, model):
    job = f"generate {model} --nodes 2k --average-degree 15 --seed 1"
    Path("same.ini").write_text(cli(f"{job} --dry-run -o one").stdout)
    cli(f"{job} -o one")
    cli("generate same.ini -o other")
    assert files("one") == files("other")


@pytest.mark.parametrize(
    ("model", "option", "owner"),
    [
        ("lfr", "--noise 0.2", "abcd"),
        ("lfr", "--p-in 0.2", "sbm"),
        ("abcd", "--overlapping-nodes 10", "lfr"),
        ("abcd", "--block-count 4", "sbm"),
        ("abcd", "--macro-mixing 0.1", "lfr"),
        ("sbm --block-count 4", "--mean-memberships 2", "abcd"),
        ("sbm --block-count 4", "--outliers 2", "abcd"),
        ("sbm", "--blocks 4", "--block-count"),
    ],
)
def test_an_option_of_another_model_is_refused_by_name(cli, model, option, owner):
    job = f"generate --model {model} --nodes 1k --average-degree 10 --mixing 0.3 {option} -o out"
    refusal = cli(job, status=2).stderr
    assert option.split()[0] in refusal
    assert owner in refusal
