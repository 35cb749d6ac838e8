"""Compares null models of a directed or bipartite graph with a long run of igraph's switching.

    python -m experiments.agreement FILE (--directed | --bipartite)

It ends with an error if a mean or a spread differs beyond the noise.
"""

import argparse
import random
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

import igraph
import numpy as np
from numpy.typing import NDArray
from scipy import sparse

import lfrgen
from experiments.calibration import compare, within_noise
from experiments.programs import Row, lfrgen_command, output_of

Arcs = NDArray[np.int64]
# In switches an arc.
BURN_IN = 300
THINNING = 15


def read_arcs(path: Path, kind: str) -> Arcs:
    """Between nodes from 0. The columns of a bipartite graph follow its rows."""
    command = lfrgen_command("convert", {"input": path, "format": "mtx", "output": "-"})
    _, size, *lines = output_of([*command, f"--{kind}"]).splitlines()
    offset = int(size.split()[0]) if kind == "bipartite" else 0
    return np.asarray(np.loadtxt(lines, dtype=np.int64, ndmin=2) + np.array([-1, offset - 1]))


def switched(arcs: Arcs, count: int) -> Iterator[Arcs]:
    random.seed(1)  # igraph draws from Python's generator.
    graph = igraph.Graph(arcs.tolist(), directed=True)
    graph.rewire(BURN_IN * len(arcs))
    for _ in range(count):
        graph.rewire(THINNING * len(arcs))
        yield np.array(graph.get_edgelist())


def statistics_of(arcs: Arcs, kind: str) -> Row:
    """Reciprocity, and the pairs of tails with a common head and their pairs of common heads."""
    nodes = arcs.max() + 1
    matrix = sparse.csr_array((np.ones(len(arcs), np.int64), arcs.T), shape=(nodes, nodes))
    common = sparse.triu(matrix @ matrix.T, 1).data
    shared = {"sharing": len(common), "shared pairs": int((common * (common - 1) // 2).sum())}
    if kind == "bipartite":
        return shared
    return {"reciprocity": matrix.multiply(matrix.T).sum() / len(arcs)} | shared


def agreement(arcs: Arcs, kind: str, count: int, rounds: int | None = None) -> list[Row]:
    """A row for each statistic."""

    def measured(samples: Iterable[Arcs]) -> list[Row]:
        return [statistics_of(sample, kind) for sample in samples]

    directed = kind == "directed"
    ours = measured(
        lfrgen.samples(
            arcs, count, seed=1, directed=directed, bipartite=not directed, rounds=rounds
        )
    )
    theirs = measured(switched(arcs, count))
    rows = []
    for name, given in statistics_of(arcs, kind).items():
        own, other = (np.array([row[name] for row in part], float) for part in (ours, theirs))
        figures = {"statistic": name, "input": given, "mean": own.mean(), "igraph": other.mean()}
        rows.append(figures | compare(own, other))
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    kinds = parser.add_mutually_exclusive_group(required=True)
    for kind in ("directed", "bipartite"):
        kinds.add_argument(f"--{kind}", dest="kind", action="store_const", const=kind)
    parser.add_argument("--samples", type=int, default=200)
    arguments = parser.parse_args()
    rows = agreement(read_arcs(arguments.file, arguments.kind), arguments.kind, arguments.samples)
    for row in rows:
        print(row.pop("statistic"), *(f"{key} {value:.5g}" for key, value in row.items()), sep=", ")
    if not all(map(within_noise, rows)):
        sys.exit("beyond the noise")


if __name__ == "__main__":
    main()
