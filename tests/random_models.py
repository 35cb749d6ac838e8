"""Options for ABCD, the block models, and LFR with outliers. Many of the random ones are tight."""

import json

_CORRECTED = "--model sbm --degree-exponent 2.5"
# One for each way of making the edges. They lack --nodes and --average-degree.
MODELS = {
    "lfr-outliers": "--mixing 0.3 --outliers 2%",
    "abcd": "--model abcd --mixing 0.3 --outliers 2%",
    "abcd-overlap": "--model abcd --noise 0.3 --mean-memberships 1.6 --degree-correlation 0.1",
    "abcd-connected": "--model abcd --noise 0.5 --connected --subgraphs uniform",
    "sbm": "--model sbm --block-count 5 --mixing 0.3",
    "sbm-connected": "--model sbm --block-count 100 --mixing 0.4 --connected",
    "sbm-stars": f"{_CORRECTED} --block-count 5 --mixing 0.3 --max-degree 120",
    "sbm-cells": f"{_CORRECTED} --block-edges [[8,2,1],[2,7,3],[1,3,7]] --max-degree 120",
    "sbm-directed": f"{_CORRECTED} --block-count 5 --mixing 0.3 --max-degree 120 --directed",
    "sbm-block-trades": f"{_CORRECTED} --block-count 3 --mixing 0.4 --max-degree 600",
}


def _degrees(random, nodes):
    least = random.choice([1, 2, 3, 5, 8])
    most = min(nodes - 1, least * random.choice([1, 2, 5, 20]))
    exponent = random.choice([1.5, 2, 3])
    return f" --min-degree {min(least, most)} --max-degree {most} --degree-exponent {exponent}"


def _sometimes(random, chance, *texts):
    return f" {random.choice(texts)}" if random.random() < chance else ""


def _with_sizes(random, nodes):
    least = random.choice([2, 5, 10, 30])
    sizes = f"--min-community {least} --max-community {least * random.choice([2, 5, 20])}"
    return f"--nodes {nodes}{_degrees(random, nodes)}{_sometimes(random, 0.7, sizes)}"


def _abcd(random, nodes):
    share = random.choice([0, 0.05, 0.2, 0.5, 0.8, 1])
    overlap = (
        f"--mean-memberships {random.choice([1.1, 1.5, 3])} --dimension {random.choice([1, 2, 8])}"
        f" --degree-correlation {random.choice([-0.3, 0, 0.4])}"
    )
    return (
        f"--model abcd {_with_sizes(random, nodes)} --{random.choice(['noise', 'mixing'])} {share}"
        + _sometimes(random, 0.4, "--outliers 3", "--outliers 20%")
        + _sometimes(random, 0.4, overlap)
        + _sometimes(random, 0.3, "--connected", "--min-cut 2")
        + _sometimes(random, 0.2, "--subgraphs uniform")
    )


def _lfr(random, nodes):
    return (
        f"{_with_sizes(random, nodes)} --mixing {random.choice([0, 0.1, 0.3, 0.6])}"
        f" --outliers {random.choice(['1', '5%', '40%'])}"
        + _sometimes(random, 0.3, "--overlapping-nodes 10%")
        + _sometimes(random, 0.3, "--directed")
        + _sometimes(random, 0.3, "--connected")
    )


def _matrix(random, blocks, directed, draw):
    cells = [[draw() if random.random() < 0.7 else 0 for _ in range(blocks)] for _ in range(blocks)]
    for row in range(0 if directed else blocks):
        for column in range(row):
            cells[row][column] = cells[column][row]
    return json.dumps(cells, separators=(",", ":"))


def _sbm(random, nodes):
    blocks = random.choice([1, 2, 3, 5, 12])
    directed, corrected = random.random() < 0.3, random.random() < 0.6
    size = max(nodes // blocks, 1)
    chance = min(1, 8 / size)
    counts = _matrix(random, blocks, directed, lambda: random.randint(1, 3 * size))
    chances = _matrix(random, blocks, directed, lambda: round(random.random() * chance, 4))
    mixing = f"--mixing {random.choice([0, 0.1, 0.4, 0.7, 1])}"
    wiring = random.choice(
        [
            mixing if corrected else f"{mixing} --average-degree {random.choice([2, 9])}",
            f"--p-in {chance} --p-out {random.choice([0, 0.1, 1]) * chance}",
            f"--block-edges {counts}",
            f"--block-probabilities {chances}",
        ]
    )
    law = "[[" not in wiring and random.random() < 0.3
    sizes = "--min-community 5 --max-community 100" if law else f"--block-count {blocks}"
    return (
        f"--model sbm --nodes {nodes} {sizes} {wiring}"
        + (_degrees(random, nodes) if corrected else "")
        + (" --directed" if directed else "")
        + _sometimes(random, 0.3 * (directed and corrected), "--out-degrees like-in")
        + _sometimes(random, 0.25, "--connected")
    )


def random_options(random, most_nodes=2000):
    nodes = random.choice([n for n in (6, 20, 60, 200, 500, 2000, 30_000) if n <= most_nodes])
    model = random.choice([_abcd, _abcd, _lfr, _sbm, _sbm, _sbm])
    method = _sometimes(random, 0.15, "--rounds 3", "--start havel-hakimi", "--in-cache never")
    return f"{model(random, nodes)}{method} --seed {random.randint(1, 1000)}"
