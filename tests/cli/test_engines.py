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
    chosen = [["bit-set Curveball"], ["global switching"]]
    assert engines("auto/manifest.json") == (
        chosen if kind == "Curveball" else [["in-cache switching"]] * 2
    )
    cli(f"{job} --rounds 4 -o fixed")
    assert engines("fixed/manifest.json") == [[f"in-cache {kind}"]] * 2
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
    job = "generate {configs}/example.ini --nodes 40k --mixing 0.1 --community-sizes sizes.txt"
    cli(f"{job} -o tiled")
    assert engines("tiled/manifest.json")[1] == ["global switching"]
    cli(f"{job} --rounds 4 -o a")
    assert [sorted(layer) for layer in engines("a/manifest.json")] == [
        ["em-pgcb", "in-cache Curveball"],
        ["em-pgcb"],
    ]


@pytest.mark.parametrize("method", ["--trades global", "--rounds 5", "--revision 2"])
def test_a_schedule_that_is_asked_for_is_traded(cli, method):
    cli(f"generate {{configs}}/example.ini --nodes 20k {method} -o a")
    assert engines("a/manifest.json") == [["in-cache Curveball"], ["em-pgcb"]]


@pytest.mark.parametrize(("nodes", "engine"), [(2000, "in-cache Curveball"), (50_000, "em-pgcb")])
def test_ordinary_null_models_are_traded(cli, nodes, engine):
    cli(f"realize --nodes {nodes} --average-degree 10 --max-degree 50 -o g.txt --manifest m.json")
    assert engines("m.json") == [[engine]]


def test_large_communities_with_hubs_are_mixed_in_memory(cli):
    job = "generate --nodes 60k --average-degree 25 --max-degree 15000 --mixing 0.2 --seed 1"
    cli(f"{job} -o a")
    communities = json.loads(Path("a/manifest.json").read_text())["chosen"][0]
    assert "em-pgcb" not in communities["engines"]
    assert communities["max_rounds"] < 100
    cli(f"{job} --threads 1 --memory 48MiB -o b")
    assert Path("a/graph.txt").read_bytes() == Path("b/graph.txt").read_bytes()


def test_a_tall_matrix_does_not_try_the_configuration_model(cli):
    Path("rows.txt").write_text("2\n" * 70_000)
    Path("columns.txt").write_text("14000\n" * 10)
    job = "realize --row-sums rows.txt --column-sums columns.txt --seed 1 --force -o g.txt"
    for revision, paired in [(2, 1), (3, 0)]:
        cli(f"{job} --revision {revision} --manifest m.json")
        assert (
            json.loads(Path("m.json").read_text())["chosen"][0]["from_configuration_model"]
            == paired
        )


@pytest.mark.parametrize("start", ["auto", "havel-hakimi", "configuration-model"])
@pytest.mark.parametrize("hub", [500, 9000])
def test_one_large_community_of_all_nodes(cli, start, hub):
    Path("degrees.txt").write_text(f"{hub}\n" + "2\n" * 69_999)
    Path("one.txt").write_text("".join(f"{node} 0\n" for node in range(70_000)))
    cli(f"generate --degrees degrees.txt --communities one.txt --mixing 0 --start {start} -o a")
    ends = Path("a/graph.txt").read_text().split()
    assert (ends.count("0"), len(ends)) == (hub, hub + 2 * 69_999)


@pytest.mark.parametrize("hub", [0, 100_000])
def test_the_budget_allows_for_any_community_with_hubs(cli, hub):
    Path("two.txt").write_text("".join(f"{node} {node // 100_000}\n" for node in range(200_000)))
    degrees = [60] * 100_000 + [50] * 100_000
    job = "generate --degrees degrees.txt --communities two.txt --mixing 0 --memory 48MiB --dry-run"
    Path("degrees.txt").write_text("".join(f"{degree}\n" for degree in degrees))
    cli(job)
    degrees[hub] = 20_000
    Path("degrees.txt").write_text("".join(f"{degree}\n" for degree in degrees))
    assert "--memory" in cli(job, status=2).stderr


@pytest.mark.parametrize(
    ("method", "engine"),
    [
        ("", "global switching"),
        ("--rounds 5", "in-cache Curveball"),
        ("--revision 2", "in-cache Curveball"),
    ],
)
def test_small_directed_subgraphs_get_global_switches_by_default(cli, method, engine):
    cli(f"generate {SMALL} --mixing 0.3 --directed {method} -o a")
    assert engines("a/manifest.json")[1] == [engine]
