"""Each score straight from its definition, on lists of sets of the nodes 0 to n - 1."""

from collections import Counter
from fractions import Fraction
from itertools import combinations
from math import comb, exp, fsum, lgamma, log, log2, sqrt


def sets_of(labels):
    return [{v for v, own in enumerate(labels) if own == label} for label in set(labels)]


def same(truth, found):
    return set(map(frozenset, truth)) == set(map(frozenset, found))


def _information(both, a, b, n):
    return both / n * log(n * both / (a * b)) if both else 0


def _mutual(truth, found, n):
    return fsum(_information(len(x & y), len(x), len(y), n) for x in truth for y in found)


def _mean_entropy(truth, found, n):
    return (_mutual(truth, truth, n) + _mutual(found, found, n)) / 2


def nmi(truth, found, n):
    return 1 if same(truth, found) else _mutual(truth, found, n) / _mean_entropy(truth, found, n)


def ami(truth, found, n):
    expected = fsum(
        comb(a, k) * comb(n - a, b - k) / comb(n, b) * _information(k, a, b, n)
        for a in map(len, truth)
        for b in map(len, found)
        for k in range(min(a, b) + 1)
    )
    if same(truth, found):
        return 1
    return (_mutual(truth, found, n) - expected) / (_mean_entropy(truth, found, n) - expected)


def _least(length):
    """By golden sections of log alpha, within the bounds and to the tolerance of the manual."""
    low, high, cut = log(1e-4), log(1e4), (3 - sqrt(5)) / 2
    while (high - low) * (1 - 2 * cut) > 1e-5:
        left, right = low + cut * (high - low), high - cut * (high - low)
        low, high = (low, right) if length(exp(left)) < length(exp(right)) else (left, high)
    return length(exp((low + high) / 2))


def _code_length(truth, groups):
    """First the overlaps within each group, and then which nodes make them."""

    def log_multisets(kinds, size):
        return fsum(log((kinds + i) / (i + 1)) for i in range(size))

    sizes = [len(group) for group in groups]
    cells = [len(x & group) for x in truth for group in groups]
    orders = fsum(lgamma(size + 1) for size in sizes) - fsum(lgamma(cell + 1) for cell in cells)
    return orders + _least(
        lambda alpha: (
            fsum(log_multisets(len(truth) * alpha, size) for size in sizes)
            - fsum(log_multisets(alpha, cell) for cell in cells)
        )
    )


def rmi(truth, found, n):
    if len(truth) < 2:
        return 0
    alone = _code_length(truth, [set(range(n))])
    return (alone - _code_length(truth, found)) / (alone - _code_length(truth, truth))


def omega(truth, found, n):
    own = [[{i for i, x in enumerate(c) if v in x} for v in range(n)] for c in (truth, found)]
    pairs = [tuple(len(of[u] & of[v]) for of in own) for u, v in combinations(range(n), 2)]
    if all(a == b for a, b in pairs):
        return 1
    observed = Fraction(sum(a == b for a, b in pairs), len(pairs))
    first, second = (Counter(pair[side] for pair in pairs) for side in (0, 1))
    expected = Fraction(sum(first[k] * second[k] for k in first), len(pairs) ** 2)
    return float((observed - expected) / (1 - expected))


def ari(truth, found, n):
    if same(truth, found):
        return 1
    a, b = (sum(comb(len(x), 2) for x in each) for each in (truth, found))
    both, expected = sum(comb(len(x & y), 2) for x in truth for y in found), a * b / comb(n, 2)
    return (both - expected) / ((a + b) / 2 - expected)


def mean_best_f1(ours, theirs):
    best = (max(2 * len(x & y) / (len(x) + len(y)) for y in theirs) for x in ours)
    return fsum(best) / len(ours)


def f1(truth, found, n):
    if not truth or not found:
        return float(same(truth, found))
    return (mean_best_f1(truth, found) + mean_best_f1(found, truth)) / 2


def element(truth, found, n, alpha=0.9):
    """Gates and others compare each node's personalised PageRank on the two clusterings."""

    def affinities(clustering, v):
        (own,) = (x for x in clustering if v in x)
        return [alpha * (u in own) / len(own) + (1 - alpha) * (u == v) for u in range(n)]

    distances = (
        fsum(abs(p - q) for p, q in zip(affinities(truth, v), affinities(found, v), strict=True))
        for v in range(n)
    )
    return 1 - fsum(distances) / (2 * alpha * n) if n else 1


def _entropies(ours, theirs, n):
    """For each of our communities: its entropy, and the least that one of theirs leaves."""

    def h(count):
        return -count / n * log2(count / n) if count else 0

    for x in ours:
        left = own = h(len(x)) + h(n - len(x))
        for y in theirs:
            agreeing, differing = h(len(x & y)) + h(n - len(x | y)), h(len(x - y)) + h(len(y - x))
            if agreeing > differing:
                left = min(left, agreeing + differing - h(len(y)) - h(n - len(y)))
        yield own, left


def onmi(truth, found, n):
    sides = [list(_entropies(*pair, n)) for pair in ((truth, found), (found, truth))]
    larger = max(fsum(own for own, _ in side) for side in sides)
    mutual = fsum(own - left for side in sides for own, left in side) / 2
    return mutual / larger if larger else float(same(truth, found))


def onmi_lfk(truth, found, n):
    if same(truth, found) or not truth or not found:
        return float(same(truth, found))
    shares = [
        fsum(left / own if own else 1 for own, left in _entropies(ours, theirs, n)) / len(ours)
        for ours, theirs in ((truth, found), (found, truth))
    ]
    return 1 - sum(shares) / 2


OF_COVERS = [onmi, onmi_lfk, omega, f1]
OF_PARTITIONS = [nmi, ami, rmi, ari, element, *OF_COVERS]
