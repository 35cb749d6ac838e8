"""What a user has to know of a null model or a benchmark is in its warnings and its manifest."""

import itertools
import json
import random
from pathlib import Path

import pytest
from conftest import saved


def lines(edges):
    return "".join(" ".join(map(str, edge)) + "\n" for edge in edges)


def manifest(name="m.json"):
    return json.loads(Path(name).read_text())


@pytest.mark.parametrize(
    ("edges", "options", "is_alone"),
    [
        (itertools.combinations(range(6), 2), "", True),
        ([(0, v) for v in range(1, 9)] + [(1, 2)], "--samples 3", True),
        (itertools.combinations(range(6), 2), "--directed", True),
        ([(u, v) for u in range(5) for v in range(u)], "--bipartite", True),
        ([(0, 1), (1, 2), (2, 3)], "--rounds 0", True),
        ([(0, 1), (1, 2), (2, 3)], "", False),
        ([(0, 1), (1, 2), (2, 0)], "--directed", False),
    ],
)
def test_a_graph_that_is_alone_with_its_degrees_gets_a_warning(cli, edges, options, is_alone):
    saved("g.edges", lines(edges))
    messages = cli(f"randomize g.edges {options} -o {{{{}}}}.txt").stderr
    assert messages.count("the same edges as the input") == is_alone


def test_so_does_a_replica_of_cliques(cli):
    cliques = [(u, v) for u, v in itertools.combinations(range(8), 2) if u // 4 == v // 4]
    saved("g.txt", lines([*cliques, (3, 4)]))
    saved("c.txt", lines((v, v // 4) for v in range(8)))
    job = "generate --like g.txt --communities c.txt --force -o out"
    assert "the same edges as the input" in cli(job).stderr
    assert "the same edges" not in cli(f"{job} --scale 3").stderr


def test_the_worst_sample_is_reported(cli):
    pick = random.Random(3)
    pairs = pick.sample(list(itertools.combinations(range(30), 2)), 40)
    saved("g.csv", "source target weight\n" + lines((*pair, pick.randint(1, 9)) for pair in pairs))

    def strengths(name):
        sums = dict.fromkeys(itertools.chain(*pairs), 0)
        for u, v, weight in map(str.split, Path(name).read_text().splitlines()[name == "g.csv" :]):
            sums[int(u)] += float(weight)
            sums[int(v)] += float(weight)
        return sums

    job = "randomize g.csv --weights strengths --samples 8 --seed 1 -o {{}}.txt --manifest m.json"
    messages = cli(job).stderr
    real = strengths("g.csv")
    errors = [max(abs(s / real[v] - 1) for v, s in strengths(f"{i}.txt").items()) for i in range(8)]
    assert max(errors) > 1.1 * errors[-1]
    assert manifest()["realised"]["max_strength_error"] == pytest.approx(max(errors), rel=1e-3)
    assert f"in sample {errors.index(max(errors))}, the worst of 8" in messages


def nested(nodes):
    """A threshold graph: each node's neighbours are among those of the node before it."""
    return [(u, v) for u in range(nodes) for v in range(min(u, nodes // (u + 1)))]


REPLICA = "generate --like g.txt --communities c.txt --seed 1 --rounds 3 --force -o out"


def test_so_does_a_replica_whose_degrees_alone_force_its_edges(cli):
    saved("g.txt", lines(nested(100)))
    saved("c.txt", lines((v, v % 2) for v in range(100)))
    assert "the same edges as the input" in cli(REPLICA).stderr


@pytest.mark.uninstrumented
@pytest.mark.parametrize(("step", "is_cut_short"), [(500, True), (1, False)])
def test_settling_that_stops_at_its_limit_gets_a_warning(cli, step, is_cut_short):
    # The fewer edges are added, the more rarely a switch succeeds.
    saved("g.txt", lines(nested(3000) + [(v, v - 7) for v in range(500, 3000, step)]))
    saved("c.txt", lines((v, v // 2) for v in range(3000)))
    assert ("stopped at their limit" in cli(f"{REPLICA} --rounds 4").stderr) == is_cut_short
    adjustments = manifest("out/manifest.json")["adjustments"]
    assert adjustments["settling_switches"] > 0
    assert adjustments["settling_cut_short"] == is_cut_short
