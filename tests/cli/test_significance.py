"""The command `significance`."""

import csv
import json
import re
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from conftest import saved

KINDS = {"undirected": "", "directed": "--directed", "bipartite": "--bipartite"}


@pytest.fixture(autouse=True)
def _karate(cli):
    nx.write_weighted_edgelist(nx.karate_club_graph(), "karate.txt")
    saved("clubs.txt", "".join(f"{node} {node % 3}\n" for node in range(34)))


def statistics(cli, line):
    return json.loads(cli(f"significance {line} --json").stdout)["statistics"]


@pytest.mark.parametrize(
    "null",
    [
        "",
        "--connected",
        "--blocks auto",
        "--blocks communities --communities clubs.txt",
        "--rounds 1",
        "--algorithm im-es",
        "--revision 2",
    ],
)
def test_the_figures_are_those_of_the_samples_of_randomize(cli, null):
    options = f"karate.txt {null} --samples 40 --seed 3"
    cli(f"randomize {options} -o null-{{{{}}}}.txt")
    graphs = [nx.read_edgelist(f"null-{i}.txt") for i in range(40)]
    values = np.array([sum(nx.triangles(graph).values()) // 3 for graph in graphs])
    found = statistics(cli, f"{options} --statistic triangles --values")["triangles"]
    assert found["values"] == values.tolist()
    greater, less = (np.sum(values >= 45) + 1) / 41, (np.sum(values <= 45) + 1) / 41
    expected = {
        "observed": 45,
        "mean": values.mean(),
        "sd": values.std(ddof=1),
        "z": (45 - values.mean()) / values.std(ddof=1),
        "p_greater": greater,
        "p_less": less,
        "p_two_sided": min(1, 2 * min(greater, less)),
        "low_95": np.quantile(values, 0.025),
        "high_95": np.quantile(values, 0.975),
        "ratio": 45 / values.mean(),
        "null_below": np.sum(values < 45),
        "null_equal": np.sum(values == 45),
        "null_above": np.sum(values > 45),
    }
    assert {key: found[key] for key in expected} == pytest.approx(expected)


@pytest.mark.parametrize(
    ("options", "names"),
    [
        ("", "triangles transitivity average_clustering assortativity largest_core rich_club"),
        ("--directed", "reciprocity assortativity triad_census"),
        ("--bipartite", "assortativity four_cycles c_score nodf"),
        (
            "--directed --communities clubs.txt --weights shuffle",
            "reciprocity assortativity modularity weighted_modularity triad_census",
        ),
        (
            "--statistic Rich-Club,triangles --statistic clustering,triangles",
            "rich_club triangles clustering",
        ),
    ],
)
def test_the_statistics_suit_the_graph_unless_they_are_named(cli, options, names):
    assert list(statistics(cli, f"karate.txt {options} --samples 2")) == names.split()


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
@pytest.mark.parametrize("nodes", [200, 17_000])
def test_the_result_does_not_depend_on_the_resources(cli, kind, nodes):
    laws = "--average-degree 8 --max-degree 30 --mixing 0.3 --weight-mixing 0.3"
    cli(f"generate --nodes {nodes} {laws} --seed 1 -o b")
    job = f"significance b/graph.txt {kind} --weights shuffle --seed 1 --json --values"
    job += f" --samples {3 if nodes > 200 else 99}"
    job += "" if kind == "--bipartite" else " --communities b/communities.txt"
    refusal = cli(f"{job} --threads 1 --memory 5MiB", status=2).stderr if nodes > 200 else ""
    least = re.findall(r"--memory (\d+MiB)", refusal)[-1] if refusal else "16MiB"
    texts = {
        cli(f"{job} {own}").stdout
        for own in ("--threads 1", "--threads 3", f"--threads 2 --memory {least}")
    }
    assert len(texts) == 1


def test_the_json_makes_the_same_result_again(cli):
    options = "--statistic modularity,triangles --communities clubs.txt --samples 30"
    first = cli(f"significance karate.txt {options} --json")
    again = statistics(cli, f"--config {saved('first.json', first.stdout)}")
    assert again == json.loads(first.stdout)["statistics"]


def test_the_table_says_which_way_a_statistic_points(cli):
    nx.write_edgelist(nx.windmill_graph(12, 4), "windmill.txt")
    table = cli("significance windmill.txt --samples 2000 --seed 1").stdout
    lines = {line.split("  ")[0]: line for line in table.splitlines()}
    assert lines["triangles"].endswith("more than in 2,000 of 2,000 null models")
    assert lines["triangles"].split()[1] == "48"
    table = cli("significance karate.txt --statistic assortativity --samples 50 --seed 1").stdout
    assert "less than in 50 of 50 null models" in table


def test_a_long_curve_is_whole_on_request(cli):
    nx.write_edgelist(nx.barabasi_albert_graph(400, 5, seed=1), "hubs.txt")
    job = "significance hubs.txt --samples 5 --seed 1"
    curve = statistics(cli, "hubs.txt --samples 5 --seed 1")["rich_club"]
    assert cli(job).stdout.count("rich_club above") == 16 < len(curve["point"])
    assert cli(f"{job} --statistic rich_club").stdout.count("rich_club above") == len(
        curve["point"]
    )
    rows = [row for row in csv.DictReader(cli(f"{job} --csv").stdout.splitlines()) if row["point"]]
    for key in ("point", "observed", "z", "p_less"):
        assert [float(row[key]) if row[key] else None for row in rows] == curve[key]


@pytest.mark.parametrize(
    "job",
    [
        "karate.txt --statistic assortativity --blocks degrees",
        "karate.txt --statistic modularity --blocks communities --communities clubs.txt",
        "complete.txt --statistic average_clustering",
        "complete.txt --statistic weighted_rich_club --weights shuffle",
    ],
)
def test_a_statistic_that_cannot_vary_has_no_z_score(cli, job):
    saved(
        "complete.txt", "".join(f"{u} {v} {1 / (u + v + 2)}\n" for u in range(9) for v in range(u))
    )
    (found,) = statistics(cli, f"{job} --samples 50 --seed 1").values()
    found = {key: value[0] if isinstance(value, list) else value for key, value in found.items()}
    assert (found["z"], found["sd"], found["p_two_sided"], found["null_equal"]) == (None, 0, 1, 50)
    assert "does not vary" in found["remark"]
    result = cli(f"significance {job} --samples 50")
    assert "does not vary" in result.stdout
    assert "nothing is tested" in result.stderr


def test_an_undefined_statistic_has_only_a_remark(cli):
    nx.write_edgelist(nx.cycle_graph(9), "ring.txt")
    found = statistics(cli, "ring.txt --samples 9")
    assert found["assortativity"]["observed"] is found["assortativity"]["p_less"] is None
    assert "undefined" in found["assortativity"]["remark"]
    assert found["largest_core"]["observed"] == 2


def test_a_graph_without_paths_has_no_transitivity(cli):
    saved("pairs.txt", "a b\nc d\n")
    found = statistics(cli, "pairs.txt --statistic transitivity,clustering")
    assert [own["observed"] for own in found.values()] == [None, None]


def test_sides_that_are_not_kept_are_a_warning(cli):
    np.savetxt("sites.txt", np.random.default_rng(1).random((6, 11)) < 0.4, "%d")
    job = "significance sites.txt --samples 9 --quiet"
    assert "warning: the graph has two sides" in cli(job).stderr
    assert cli(f"{job} --bipartite").stderr == ""


@pytest.mark.parametrize("unit", [1, 1e200, 1e-200])
def test_negative_weights_count_against_the_modularity(cli, unit):
    graph = nx.read_weighted_edgelist("karate.txt", nodetype=int)
    edges = [(u, v, weight - 2.5) for u, v, weight in graph.edges(data="weight")]
    saved("signed.txt", "".join(f"{u} {v} {weight * unit}\n" for u, v, weight in edges))
    total = 0
    for sign in (1, -1):
        graph.add_weighted_edges_from((u, v, max(sign * weight, 0)) for u, v, weight in edges)
        modularity = nx.community.modularity(graph, [range(i, 34, 3) for i in range(3)])
        total += sign * graph.size("weight") * modularity
    found = statistics(cli, "signed.txt --weights anneal --communities clubs.txt --samples 3")
    expected = total / sum(abs(weight) for *_, weight in edges)
    assert found["weighted_modularity"]["observed"] == pytest.approx(expected)


def test_the_empty_triads_of_a_large_graph_still_vary(cli):
    arcs = "".join(f"{u + 1} {v + 1}\n" for u, v in nx.gnm_random_graph(12, 50, 1, True).edges)
    saved(
        "few.mtx", f"%%MatrixMarket matrix coordinate pattern general\n2000000 2000000 50\n{arcs}"
    )
    census = statistics(cli, "few.mtx --directed --statistic triad_census --samples 5 --seed 1")[
        "triad_census"
    ]
    assert census["observed"][0] == pytest.approx(2e6**3 / 6, rel=1e-5)
    assert census["z"][0] == pytest.approx(census["z"][2], rel=1e-3)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--statistic girth", "'girth'. Use triangles"),
        ("--statistic ,", "names no statistic"),
        ("--statistic nodf", "Add --bipartite"),
        ("--statistic reciprocity", "Add --directed"),
        ("--statistic triangles --directed", "Use reciprocity"),
        ("--statistic modularity", "--communities"),
        ("--statistic weighted_rich_club", "--weights"),
        ("--samples 1", "--samples"),
        ("--csv --json", "--csv"),
        ("--values", "--json"),
        ("--bipartite --communities clubs.txt", "--communities"),
        ("--samples 1G --memory 100MiB", "--memory"),
    ],
)
def test_what_cannot_be_tested_is_refused(cli, options, words):
    assert words in cli(f"significance karate.txt {options}", status=2).stderr


def test_negative_weights_leave_out_the_weighted_rich_club(cli):
    saved("signed.txt", Path("karate.txt").read_text().replace(" 2\n", " -2\n"))
    job = "signed.txt --weights shuffle --samples 3"
    assert "weighted_rich_club" not in statistics(cli, job)
    assert "negative" in cli(f"significance {job} --statistic weighted_rich_club", status=2).stderr
