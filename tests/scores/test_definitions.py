"""Every score against a naive implementation of its definition."""

import math
import random
from fractions import Fraction

import naive
import numpy as np
import pytest
from cases import COVERS, PARTITIONS

import lfrgen


def check(scores, definitions, truth, found, n):
    expected = {each.__name__: each(truth, found, n) for each in definitions}
    assert {name: scores[name] for name in expected} == pytest.approx(expected, abs=1e-9, rel=1e-9)


@pytest.mark.parametrize("case", PARTITIONS)
def test_partitions(case):
    truth, found = PARTITIONS[case]
    scores = lfrgen.score(truth, found, scores="all")
    check(scores, naive.OF_PARTITIONS, naive.sets_of(truth), naive.sets_of(found), len(truth))


@pytest.mark.parametrize("swapped", [False, True])
@pytest.mark.parametrize("case", COVERS)
def test_covers(case, swapped):
    *covers, n = COVERS[case]
    truth, found = covers[::-1] if swapped else covers
    check(lfrgen.score(truth, found, scores="all"), naive.OF_COVERS, truth, found, n)


def test_a_disjoint_pair_is_a_best_match_in_that_case():
    (large, _), (small, *_), n = COVERS["a disjoint best match"]
    assert not large & small
    assert naive.onmi([large], [small], n) > 0.01


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("convention", ["singletons", "together", "drop", "keep"])
def test_conventions_for_unassigned_nodes(convention, seed):
    rng = random.Random(seed)
    labels = [[rng.randint(-1, 3) for _ in range(60)] for _ in range(2)]
    if seed == 0:
        labels[1] = [-1] * 60 if convention != "drop" else labels[1]
    scores = lfrgen.score(*labels, unassigned=convention, scores="all")
    assert (scores["truth_unassigned_nodes"], scores["unassigned_nodes"]) == tuple(
        own.count(-1) for own in labels
    )
    if convention == "singletons":
        labels = [[c if c >= 0 else -1 - v for v, c in enumerate(own)] for own in labels]
    if convention == "drop":
        labels = list(
            zip(*(pair for pair in zip(*labels, strict=True) if min(pair) >= 0), strict=True)
        )
    truth, found = (naive.sets_of(own) for own in labels)
    if convention == "keep":
        truth, found = ([x for x in naive.sets_of(own) if own[min(x)] >= 0] for own in labels)
        assert "nmi" not in scores
    definitions = naive.OF_COVERS if convention == "keep" else naive.OF_PARTITIONS
    check(scores, definitions, truth, found, len(labels[0]))


def test_pairs_are_counted_exactly_beyond_64_bits():
    n = 3_000_000
    truth, found = np.arange(n) % 2, np.arange(n) // (n // 2)
    found[:1000] = truth[:1000]
    cells = np.bincount(2 * truth + found).reshape(2, 2)
    both, a, b = (
        sum(math.comb(int(k), 2) for k in own) for own in (cells.flat, cells.sum(0), cells.sum(1))
    )
    assert a * b > 2**64
    expected = Fraction(a * b, math.comb(n, 2))
    ari = (both - expected) / (Fraction(a + b, 2) - expected)
    assert lfrgen.score(truth, found)["ari"] == pytest.approx(float(ari), rel=1e-12)


def test_omega_lists_no_pairs_of_a_large_overlap():
    """Going through all pairs of nodes, or all sets of their communities, would take hours."""
    n = 200_000
    rng = np.random.default_rng(1)
    truth = np.column_stack([np.arange(n) // 10, n // 10 + rng.permutation(n) // 10])
    with_all = np.column_stack([truth, np.full((n, 40), n // 5 + np.arange(40))])
    assert lfrgen.score(with_all, with_all, scores="omega")["omega"] == 1
    assert lfrgen.score(truth, with_all, scores="omega")["omega"] == 0
