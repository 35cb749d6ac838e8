"""Pairs of clusterings, by name."""

import random
from itertools import product


def noisy(labels, share, rng):
    return [rng.choice(labels) if rng.random() < share else label for label in labels]


def _random_partitions(seed):
    rng = random.Random(seed)
    n, k = rng.randint(5, 150), rng.randint(2, 12)
    truth = [0, 0, 1, *rng.choices(range(k), [1 / (i + 1) ** 2 for i in range(k)], k=n)]
    found = [
        noisy(truth, rng.random(), rng),
        [label // 2 for label in truth],
        [2 * label + rng.randrange(2) for label in truth],
        [rng.randrange(n) for _ in truth],
    ]
    return truth, found[seed % len(found)]


_PLAIN = {
    "one cluster": [0] * 12,
    "singletons": list(range(12)),
    "halves": [0] * 6 + [1] * 6,
    "thirds": [0, 1, 2] * 4,
    "one apart": [0] * 11 + [1],
    "one pair": [0, *range(11)],
}
PARTITIONS = {
    "empty": ([], []),
    "one node": ([0], [0]),
    "two nodes": ([0, 1], [0, 0]),
    **{f"{a} against {b}": (_PLAIN[a], _PLAIN[b]) for a, b in product(_PLAIN, repeat=2)},
    **{f"random {seed}": _random_partitions(seed) for seed in range(24)},
}


def _covering(sets, n):
    sets = [own for own in sets if own]
    return sets + [{v} for v in set(range(n)).difference(*sets)]


def _random_covers(seed):
    rng = random.Random(seed)
    n, k = rng.randint(20, 120), rng.randint(2, 24)
    density = rng.choice([1.2 / k, 3 / k, 0.5, 0.9])
    truth = [{v for v in range(n) if rng.random() < density} for _ in range(k)]
    found = [{v for v in range(n) if (v in own) != (rng.random() < 0.05)} for own in truth[1:]]
    found.append(set(rng.sample(range(n), rng.randint(1, n))))
    return _covering(truth, n), _covering(found, n), n


_NESTED = [set(range(size)) for size in range(90, 0, -3)]
_TWINS = [{v for v in range(120) if v % 9 in own} for own in ({0, 1, 2}, {2, 3}, {4, 5, 6, 7, 8})]
COVERS = {
    "nested": (_NESTED, [*_NESTED[::2], set(range(1, 90, 2))], 90),
    "nested beside pairs": (_NESTED, [{v, (v + 1) % 90} for v in range(90)], 90),
    "few kinds of nodes": (_TWINS, [*_TWINS[:2], set(range(120))], 120),
    "one community twice": ([_TWINS[0], *_TWINS], _TWINS, 120),
    "all nodes in both": ([set(range(9)), {0, 1}], [set(range(9)), {1, 2}], 9),
    # A community of 70% tells of a small one that it does not meet.
    "a disjoint best match": (
        [set(range(70)), set(range(69, 100))],
        [{99}, set(range(0, 99, 2)), set(range(1, 99, 2))],
        100,
    ),
    **{f"random {seed}": _random_covers(seed) for seed in range(30)},
}
