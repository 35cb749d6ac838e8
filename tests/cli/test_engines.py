"""The manifest names the engines that ran."""

import json
from pathlib import Path

import pytest

ALGORITHMS = ["em-pgcb", "em-gcb", "em-cb", "im-cb", "em-es", "im-es"]
SMALL = "--nodes 600 --average-degree 10 --max-degree 30 --seed 1"


def engines(manifest):
    return [layer["engines"] for layer in json.loads(Path(manifest).read_text())["chosen"]]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_only_never_runs_the_named_algorithm_on_a_small_benchmark(cli, algorithm):
    job = f"generate {SMALL} --mixing 0.3 --algorithm {algorithm}"
    cli(f"{job} -o auto")
    kind = "switching" if algorithm.endswith("es") else "Curveball"
    assert engines("auto/manifest.json") == [[f"in-cache {kind}"]] * 2
    cli(f"{job} --in-cache never -o never")
    assert engines("never/manifest.json") == [[algorithm]] * 2
    cli("generate never/manifest.json --threads 1 -o again")
    assert engines("again/manifest.json") == [[algorithm]] * 2
    assert Path("again/graph.txt").read_text() == Path("never/graph.txt").read_text()


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize(
    "job", [f"realize {SMALL}", "randomize g.txt", "randomize g.txt --samples 3"]
)
def test_never_holds_for_null_models(cli, algorithm, job):
    cli(f"realize {SMALL} -o g.txt")
    cli(f"{job} --algorithm {algorithm} --in-cache never -o null-{{{{}}}}.txt --manifest m.json")
    assert engines("m.json") == [[algorithm]]


def test_a_layer_of_large_and_small_communities_names_both_engines(cli):
    Path("sizes.txt").write_text("20000\n" + "100\n" * 200)
    cli("generate {configs}/example.ini --nodes 40k --mixing 0.1 --community-sizes sizes.txt -o a")
    assert [sorted(layer) for layer in engines("a/manifest.json")] == [
        ["em-pgcb", "in-cache Curveball"],
        ["em-pgcb"],
    ]
