"""`randomize --weights anneal`, on matrices."""

import json
from pathlib import Path

import networkx as nx
import numpy as np
import pandas
import pytest
from conftest import saved


def correlations(nodes=40):
    random = np.random.default_rng(1)
    series = random.normal(size=(nodes, 60)) + random.normal(0.3, 0.6, (nodes, 3)) @ random.normal(
        size=(3, 60)
    )
    upper = np.triu(np.corrcoef(series), 1)
    return upper + upper.T


def thinned(matrix, share):
    return matrix * (abs(matrix) > np.quantile(abs(matrix), share))


def counts(rows, columns):
    random = np.random.default_rng(1)
    matrix = random.poisson(
        np.outer(random.lognormal(0, 0.6, rows), random.lognormal(0, 0.6, columns))
    )
    return matrix * ~np.eye(rows, columns, dtype=bool)


MISERABLES = nx.to_numpy_array(nx.les_miserables_graph())
SIGNS = np.random.default_rng(2).choice([-1, 1, 1], (40, 50))
CASES = {
    "miserables": (MISERABLES, ""),
    "all negative": (-MISERABLES, ""),
    "huge": (MISERABLES * 1e290, ""),
    "connected": (MISERABLES, "--connected"),
    "blocks": (MISERABLES, "--blocks degrees"),
    "complete": (abs(correlations()), ""),
    "complete, signed": (correlations(), ""),
    "dense, signed": (thinned(correlations(), 0.1), ""),
    "sparse, signed": (thinned(correlations(), 0.7), ""),
    "signed, connected": (thinned(correlations(), 0.5), "--connected"),
    "signed, masked": (np.pad(correlations(), (0, 30)), ""),
    "directed": (counts(40, 40), "--directed"),
    "directed, signed": (counts(40, 40) * SIGNS[:, :40], "--directed"),
    "bipartite": (counts(40, 50), "--bipartite"),
    "bipartite, signed": (counts(40, 50) * SIGNS, "--bipartite"),
}


def annealed(cli, matrix, options, seed=1):
    np.savetxt("in.txt", matrix, "%.17g")
    job = f"randomize in.txt {options} --weights anneal --seed {seed} --format matrix"
    messages = cli(f"{job} --force -o out.txt --manifest m.json").stderr
    return np.loadtxt("out.txt"), json.loads(Path("m.json").read_text())["realised"], messages


@pytest.mark.parametrize(("matrix", "options"), CASES.values(), ids=CASES)
def test_it_keeps_the_weights_and_the_signs_and_nearly_the_strengths(cli, matrix, options):
    null, realised, messages = annealed(cli, matrix, options)
    assert np.array_equal(np.sort(null, None), np.sort(matrix, None))
    assert np.mean(null[matrix != 0] == matrix[matrix != 0]) < 0.5
    fits, errors = [], []
    for sign in (1, -1):
        real, own = (np.maximum(sign * each, 0) / abs(matrix).max() for each in (matrix, null))
        for axis in (0, 1) if real.any() else ():
            assert np.array_equal((own > 0).sum(axis), (real > 0).sum(axis))
            wanted, made = (each.sum(axis)[real.any(axis)] for each in (real, own))
            fits.append(np.corrcoef(wanted, made)[0, 1])
            errors.append(max(abs(made / wanted - 1)))
    assert min(fits) > 0.99
    assert realised["strength_correlation"] == pytest.approx(min(fits), abs=1e-9)
    assert realised["max_strength_error"] == pytest.approx(max(errors), abs=1e-9)
    assert f"a correlation of {min(fits):.6f}" in messages
    assert "warning" not in messages
    assert "--connected" not in options or nx.is_connected(nx.from_numpy_array(null))


def test_whole_weights_mostly_fit_exactly(cli):
    fits = [annealed(cli, MISERABLES, "", seed)[1]["strength_correlation"] for seed in range(10)]
    assert np.median(fits) > 0.99999


def test_weights_of_one_sign_get_the_usual_edges(cli):
    null, *_ = annealed(cli, MISERABLES, "")
    cli("randomize in.txt --seed 1 --format matrix -o plain.txt")
    assert np.array_equal(null != 0, np.loadtxt("plain.txt"))


def test_the_signs_forget_where_they_were(cli):
    real = np.sign(correlations())
    null = np.sign(annealed(cli, correlations(), "")[0])
    long_run = np.sign(annealed(cli, correlations(), "--rounds 3000")[0])
    assert np.mean(null == real) == pytest.approx(np.mean(long_run == real), abs=0.05)
    assert np.trace(null @ null @ null) < 0.8 * np.trace(real @ real @ real)


def test_an_edge_of_weight_zero_is_neither_positive_nor_negative(cli):
    graph = nx.gnm_random_graph(30, 150, 1)
    saved("in.txt", "".join(f"{u} {v} {i % 5 - 2}\n" for i, (u, v) in enumerate(graph.edges)))
    cli("randomize in.txt --weights anneal --seed 1 -o out.txt")
    real, null = (np.loadtxt(name) for name in ("in.txt", "out.txt"))
    for sign in (-1, 0, 1):
        ends = (np.sort(each[np.sign(each[:, 2]) == sign, :2], None) for each in (real, null))
        assert np.array_equal(*ends)


@pytest.mark.parametrize("rule", ["shuffle", "strengths", "anneal"])
@pytest.mark.parametrize("name", ["edgelist", "metis"])
def test_samples_side_by_side_have_the_bytes_of_the_pipeline(cli, rule, name):
    np.savetxt("in.txt", MISERABLES, "%d")
    job = f"randomize in.txt --weights {rule} --format {name} --seed 1"
    cli(f"{job} --samples 3 --threads 2 -o many-{{{{}}}}")
    assert Path("many-0").read_text() == cli(f"{job} -o -").stdout != Path("many-1").read_text()


def test_many_samples_report_the_worst_fit(cli):
    np.savetxt("in.txt", MISERABLES, "%d")
    job = "randomize in.txt --weights anneal --samples 8 --seed 1 --format matrix --manifest m.json"
    messages = cli(f"{job} -o {{{{}}}}.txt").stderr
    fits = [np.corrcoef(np.loadtxt(f"{i}.txt").sum(0), MISERABLES.sum(0))[0, 1] for i in range(8)]
    realised = json.loads(Path("m.json").read_text())["realised"]
    assert realised["strength_correlation"] == pytest.approx(min(fits), abs=1e-12) != max(fits)
    assert f"in sample {np.argmin(fits)}, the worst of 8" in messages


def test_a_poor_fit_is_a_warning(cli):
    saved("in.txt", "".join(f"{2 * i} {2 * i + 1} {i + 1}\n" for i in range(30)))
    assert "warning: the strengths" in cli("randomize in.txt --weights anneal --seed 1 -o o").stderr


def test_signs_that_cannot_move_are_a_warning(cli):
    tight = np.array([[1, -1, 0, 1], [-1, 0, 1, 1], [0, 1, -1, 1]])
    null, _, messages = annealed(cli, tight, "--bipartite --input-format matrix")
    assert np.array_equal(null, tight)
    assert "warning: no switch" in messages


def test_equal_strengths_have_no_correlation(cli):
    _, realised, _ = annealed(cli, 0.1 * nx.to_numpy_array(nx.petersen_graph()), "")
    assert realised["strength_correlation"] is None


def test_fitted_weights_that_vanish_point_to_annealing(cli):
    edges = nx.gnm_random_graph(100, 200, 1).edges
    saved("in.txt", "".join(f"{u} {v} {1 + (u * v) % 7**3}\n" for u, v in edges))
    messages = cli("randomize in.txt --weights strengths --seed 1 -o o").stderr
    assert "drove weights down to" in messages
    assert "--weights anneal" in messages


@pytest.mark.parametrize("diagonal", [1, np.nan, np.inf])
@pytest.mark.parametrize("has_names", [False, True])
def test_correlations_work_as_they_are_saved(cli, diagonal, has_names):
    matrix = correlations() * (1 + 1e-16 * np.tri(40)) + np.diag([diagonal] * 40)
    names = [f"area{i}" for i in range(40)]
    pandas.DataFrame(matrix, names, names).to_csv(
        "in.csv", header=has_names, index=has_names, na_rep="NaN"
    )
    messages = cli("randomize in.csv --weights anneal --seed 1 -o out.csv").stderr
    weights = pandas.read_csv("out.csv")["weight"]
    assert sorted(weights) == pytest.approx(sorted(matrix[np.triu_indices(40, 1)]))
    assert "--directed" not in messages


def test_a_missing_value_is_taken_only_from_a_whole_diagonal(cli):
    for place in ((0, 0), (3, 3), (2, 5)):
        matrix = correlations() + (place == (2, 5)) * np.diag([1] * 40)
        matrix[place] = np.nan
        np.savetxt("in.txt", matrix)
        assert "not a number" in cli("stats in.txt --weights keep", status=2).stderr


def test_a_sparse_signed_graph_is_drawn_until_it_is_connected(cli):
    graph = nx.cycle_graph(40)
    saved("in.txt", "".join(f"{u} {v} {(-1) ** (u % 3) * (u + 1)}\n" for u, v in graph.edges))
    cli("randomize in.txt --weights anneal --connected --samples 20 --seed 1 -o {{}}.out")
    assert all(nx.is_connected(nx.read_weighted_edgelist(f"{i}.out")) for i in range(20))


def test_blocks_are_refused_for_both_signs(cli):
    np.savetxt("in.txt", correlations())
    assert (
        "negative"
        in cli("randomize in.txt --weights anneal --blocks degrees -o o", status=2).stderr
    )
