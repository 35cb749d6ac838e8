"""What scoring costs, and getting a graph into another library."""

import json
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from experiments.programs import CONFIGS, lfrgen_command
from experiments.racing import THREADS, WORK, Contestant, Referee, measure, peer

Labels = NDArray[np.int32]
# The share of the nodes that the found clustering has in a random cluster.
NOISE = 0.2


def _labels(nodes: int) -> tuple[Labels, Labels]:
    """The sizes are those of configs/million.ini: from 20 to 1,000, with the exponent 1."""
    rng = np.random.default_rng(1)
    law = np.arange(20, 1001)
    sizes = rng.choice(law, nodes // law[0], p=1 / law / (1 / law).sum())
    sizes = sizes[: np.searchsorted(sizes.cumsum(), nodes) + 1]
    truth = rng.permutation(np.repeat(np.arange(len(sizes), dtype=np.int32), sizes)[:nodes])
    return truth, np.where(rng.random(nodes) < NOISE, rng.permutation(truth), truth)


def _write(name: str, labels: Labels, second: Labels | None = None) -> Path:
    """A line for each node. Where `second` is not negative, the node is in that community too."""
    path, step = WORK / f"{name}.txt", 10**6
    with path.open("w") as file:
        for start in range(0, len(labels), step):
            own = labels[start : start + step].tolist()
            lines = [f"{node} {label}\n" for node, label in enumerate(own, start)]
            for place, label in enumerate([] if second is None else second[start : start + step]):
                if label >= 0:
                    lines[place] = f"{lines[place][:-1]} {label}\n"
            file.writelines(lines)
    return path


def _score(truth: Path, found: Path, **options: object) -> Contestant:
    settings = {"truth": truth, "found": found, "threads": THREADS, "json": True, **options}
    return lambda: measure(lfrgen_command("score", settings), json.loads)


def partitions(referee: Referee) -> None:
    truth, found = _labels(10**7)
    np.save(WORK / "labels.npy", [truth, found])
    contestants = {
        "igraph, NMI in memory": peer("igraph_nmi", WORK / "labels.npy"),
        "lfrgen, six scores of files": _score(_write("truth", truth), _write("found", found)),
    }
    theirs, ours = referee.race("two partitions of 10^7 nodes", contestants)
    referee.judge("times faster", theirs["seconds"] / ours["seconds"], least=1)


def budget(referee: Referee) -> None:
    truth, found = _labels(10**8)
    files = _write("truth", truth), _write("found", found)
    contestants = {
        "in 1 GiB": _score(*files, memory="1GiB"),
        "in 8 GiB": _score(*files, memory="8GiB"),
    }
    tight, ample = referee.race("two partitions of 10^8 nodes", contestants)
    assert tight["ami"] == ample["ami"]
    referee.judge("MiB resident", tight["mib"], most=1024 + 32)
    for file in files:
        file.unlink()


def covers(referee: Referee) -> None:
    truth, found = _labels(10**6)
    rng = np.random.default_rng(2)
    second = np.where(rng.random(len(truth)) < 0.1, rng.permutation(truth), -1)
    found_second = np.where(rng.random(len(truth)) < NOISE, rng.permutation(second), second)
    contestants = {
        "partitions": _score(_write("truth", truth), _write("found", found)),
        "covers": _score(_write("cover", truth, second), _write("other", found, found_second)),
    }
    plain, overlapping = referee.race(
        "10^6 nodes, 10% overlapping", contestants, 5 * referee.repeats
    )
    assert "omega" in overlapping
    referee.judge("times as long", overlapping["seconds"] / plain["seconds"], most=10)


def conversions(referee: Referee) -> None:
    """igraph builds its index anew to permute a graph, so no way into it can be much faster."""
    config = CONFIGS / "million.ini"
    names = ("to_igraph", "to_networkit", "to_scipy", "edge_index")
    contestants = {"igraph, permuting the graph": peer("igraph_permute", config)} | {
        name: peer("lfrgen_convert", config, name) for name in names
    }
    within, ours, *_ = referee.race("configs/million.ini into other libraries", contestants)
    referee.judge("to_igraph / igraph's own", ours["seconds"] / within["seconds"], most=2)
