"""`--model abcd`, and outliers for LFR."""

import json
import re
from pathlib import Path

import numpy as np
import pytest
from conftest import saved
from planted import Planted

LAWS = "--nodes {} --degree-exponent {} --min-degree {} --max-degree {}"
LAWS += " --community-exponent {} --min-community {} --max-community {}"
USUAL = LAWS.format(10_000, 2.5, 5, 100, 1.5, 50, 1000)
SMALL = LAWS.format(3000, 2.5, 6, 50, 1.5, 60, 300)
OVERLAP = "--mean-memberships {} --dimension {} --degree-correlation {}"

# Means and standard deviations over ten graphs from the generator of ABCD's authors.
AUTHORS = {
    f"{USUAL} --noise 0.2": {
        "mixing": (0.1922, 0.0016),
        "clustering": (0.0879, 0.0163),
        "assortativity": (-0.0638, 0.0111),
        "communities": (47.9, 8.72),
        "average_degree": (10.811, 0.116),
    },
    f"{LAWS.format(2000, 2.1, 10, 150, 1.2, 200, 700)} --noise 0.5": {
        "mixing": (0.4026, 0.0173),
        "clustering": (0.0593, 0.0055),
        "assortativity": (-0.0331, 0.0048),
    },
    f"{LAWS.format(5000, 3, 5, 50, 2, 20, 200)} --noise 1": {
        "mixing": (0.9844, 0.0016),
        "clustering": (0.0029, 0.0004),
    },
    f"{USUAL} --noise 0.3 --outliers 500": {
        "mixing": (0.3259, 0.002),
        "clustering": (0.0561, 0.0089),
        "assortativity": (-0.0493, 0.0123),
    },
    f"{LAWS.format(5000, 2.5, 10, 100, 1.5, 50, 500)} --noise 0.2 --outliers 100 "
    + OVERLAP.format(1.5, 2, 0.15): {
        "mixing": (0.2108, 0.0016),
        "clustering": (0.0769, 0.0076),
        "assortativity": (-0.0389, 0.0051),
        "single_members": (0.5371, 0.0065),
        "degree_correlation": (0.1504, 0.005),
    },
    f"{LAWS.format(5000, 2.5, 10, 100, 1.5, 100, 600)} --noise 0.4 "
    + OVERLAP.format(2.5, 8, 0.3): {
        "mixing": (0.3358, 0.0054),
        "clustering": (0.0182, 0.0008),
        "assortativity": (-0.0089, 0.0046),
        "single_members": (0.3627, 0.0094),
        "degree_correlation": (0.3013, 0.006),
    },
}


def made(cli, options, seed=1):
    cli(f"generate {options} --seed {seed} -o out --force")
    return Planted("out").check()


def correlation(graph):
    placed = graph.counts > 0
    return np.corrcoef(graph.degrees[placed], graph.counts[placed])[0, 1]


FIGURES = {
    "mixing": lambda made: made.mixing,
    "clustering": lambda made: made.graph.transitivity_avglocal_undirected(),
    "assortativity": lambda made: made.graph.assortativity_degree(),
    "communities": lambda made: len(made.members),
    "average_degree": lambda made: made.degrees.mean(),
    "single_members": lambda made: (made.counts == 1).mean(),
    "degree_correlation": correlation,
}


@pytest.mark.uninstrumented
@pytest.mark.parametrize("options", AUTHORS, ids=range(len(AUTHORS)))
def test_the_graphs_are_like_those_of_the_authors(cli, options):
    graphs = [made(cli, f"--model abcd {options}", seed) for seed in range(1, 6)]
    for name, (mean, deviation) in AUTHORS[options].items():
        ours = np.mean([FIGURES[name](graph) for graph in graphs])
        assert ours == pytest.approx(mean, abs=2 * deviation), name


@pytest.mark.parametrize("more", ["", "--outliers 5%", "--mean-memberships 2", "--connected"])
@pytest.mark.parametrize("mixing", [0.15, 0.6])
def test_a_mixing_finds_its_noise(cli, mixing, more):
    graph = made(cli, f"--model abcd {SMALL} --mixing {mixing} {more}")
    assert graph.mixing == pytest.approx(mixing, abs=0.01)
    assert graph.manifest["requested"]["mixing"] == mixing
    again = made(cli, f"--model abcd {SMALL} --noise {graph.realised['noise']} {more}")
    assert again.mixing == pytest.approx(mixing, abs=0.01)


@pytest.mark.parametrize("nodes", [300, 1000, 10_000])
def test_the_default_bounds_span_the_whole_scale(cli, nodes):
    job = f"--model abcd --nodes {nodes} --average-degree 10"
    assert made(cli, f"{job} --noise 0").mixing < 0.015
    assert made(cli, f"{job} --noise 1").mixing > 0.8


def test_a_mixing_that_no_noise_gives_is_refused(cli):
    two = "--nodes 400 --average-degree 10 --min-community 200 --max-community 200"
    refusal = cli(f"generate --model abcd {two} --mixing 0.8 -o out", status=2).stderr
    assert "no noise comes nearer to 0.8" in refusal
    assert not list(Path().glob("out/*"))


def test_given_degrees_and_sizes_are_kept(cli):
    degrees = np.random.default_rng(1).integers(2, 20, 500) * 2
    saved("degrees.txt", "\n".join(map(str, degrees)))
    saved("sizes.txt", "60\n240\n180\n")
    given = "--degrees degrees.txt --community-sizes sizes.txt"
    graph = made(cli, f"--model abcd {given} --noise 0.3 --outliers 20")
    assert graph.degrees.tolist() == degrees.tolist()
    assert sorted(map(len, graph.members.values())) == [60, 180, 240]
    refusal = cli(f"generate --model abcd {given} --noise 0.3 --outliers 5 -o no", status=2).stderr
    assert "add up to 480" in refusal
    assert "without the 5 outliers" in refusal


@pytest.mark.parametrize(("eta", "dimension", "rho"), [(1.3, 1, 0), (2, 2, -0.2), (3, 16, 0.3)])
def test_overlap_has_its_mean_and_its_correlation(cli, eta, dimension, rho):
    graph = made(cli, f"--model abcd {SMALL} --noise 0.4 {OVERLAP.format(eta, dimension, rho)}")
    assert graph.counts.mean() == pytest.approx(eta, abs=0.01)
    assert correlation(graph) == pytest.approx(rho, abs=0.01)
    assert graph.realised["degree_correlation"] == pytest.approx(correlation(graph))


def test_a_space_that_cannot_serve_is_pointed_out(cli):
    job = "generate --model abcd --average-degree 6 --noise 0.2 --min-community 8 -o out"
    crowded = cli(f"{job} --nodes 600k {OVERLAP.format(2, 1, 0)}", status=2)
    assert "--dimension 1 tells only 65400 nodes apart" in crowded.stderr
    assert "have no effect" in cli(f"{job} --nodes 500 --dimension 5").stderr


def test_uniform_subgraphs_join_hubs_less_often(cli):
    dense = f"--model abcd {LAWS.format(6000, 2.1, 10, 150, 1.2, 200, 300)} --noise 0.1"
    paired, uniform = (
        made(cli, f"{dense} --subgraphs {way}") for way in ("configuration-model", "uniform")
    )
    assert paired.degrees.tolist() == uniform.degrees.tolist()
    assert uniform.graph.assortativity_degree() < paired.graph.assortativity_degree() - 0.01


@pytest.mark.parametrize("more", ["", "--directed", "--overlapping-nodes 300", "--connected"])
def test_the_members_of_lfr_keep_their_mixing_beside_outliers(cli, more):
    graph = made(cli, f"{SMALL} --mixing 0.25 --outliers 10% {more}")
    assert (graph.counts == 0).sum() == 300
    ends = graph.edges[:, 1:] if graph.directed else graph.edges
    of_members = (graph.counts[ends] > 0).sum(axis=1)
    share = np.average(graph.is_external, weights=of_members)
    assert share == pytest.approx(0.25, abs=0.005)
    assert graph.realised["member_mixing"] == pytest.approx(share)
    assert graph.degrees[graph.counts == 0].mean() == pytest.approx(graph.degrees.mean(), rel=0.2)


@pytest.mark.parametrize("more", ["", "--outliers 100", OVERLAP.format(1.5, 2, 0.2)])
def test_a_fit_recovers_the_parameters_and_runs(cli, more):
    real = made(cli, f"--model abcd {USUAL} --noise 0.35 {more}")
    fit = "fit out/graph.txt --communities out/communities.txt --model abcd"
    options = json.loads(cli(f"{fit} --json").stdout)["options"]
    for name, default, tolerance in (
        ("noise", None, 0.01),
        ("degree-exponent", None, 0.05),
        ("outliers", 0, 0),
        ("mean-memberships", 1, 0.01),
        ("degree-correlation", 0, 0.01),
    ):
        expected = real.manifest["options"].get(name, default)
        assert options.get(name, default) == pytest.approx(expected, abs=tolerance), name
    cli(f"generate {saved('fitted.ini', cli(fit).stdout)} -o fitted")
    assert Planted("fitted").check().mixing == pytest.approx(real.mixing, abs=0.01)


def test_a_fit_says_which_mixing_it_reaches(cli):
    # Nearly all edges are external, which no noise gives with two communities.
    apart = "--block-count 2 --p-in 0.005 --p-out 0.05"
    cli(f"generate --model sbm --nodes 400 {apart} --seed 1 -o real")
    config = cli("fit real/graph.txt --communities real/communities.txt --model abcd").stdout
    said = float(re.search(r"this noise gives about (0\.\d+)", config)[1])
    assert "comes no nearer" in config
    assert made(cli, saved("fitted.ini", config)).mixing == pytest.approx(said, abs=0.03)
