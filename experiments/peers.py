"""Times a peer's algorithm alone, in a process of its own, and prints `edges,seconds` as CSV."""

import sys
import time
from collections.abc import Callable
from pathlib import Path

import igraph
import networkit

from experiments.programs import ROUNDS


def _timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def _degrees(path: str) -> list[int]:
    return [int(word) for word in Path(path).read_text().split()]


def networkit_curveball(path: str) -> tuple[int, float]:
    graph = networkit.generators.HavelHakimiGenerator(_degrees(path)).generate()
    curveball = networkit.randomization.GlobalCurveball(graph, ROUNDS, False, False)
    return graph.numberOfEdges(), _timed(curveball.run)


def igraph_rewire(path: str) -> tuple[int, float]:
    graph = igraph.Graph.Realize_Degree_Sequence(_degrees(path), method="largest")
    return graph.ecount(), _timed(lambda: graph.rewire(ROUNDS * graph.ecount()))


def networkit_lfr(
    nodes: str, average: str, largest: str, low: str, high: str, mu: str
) -> tuple[int, float]:
    generator = networkit.generators.LFRGenerator(int(nodes))
    generator.generatePowerlawDegreeSequence(int(average), int(largest), -2)
    generator.generatePowerlawCommunitySizeSequence(int(low), int(high), -1)
    generator.setMu(float(mu))
    seconds = _timed(generator.run)
    return generator.getGraph().numberOfEdges(), seconds


def main(name: str, threads: str, *arguments: str) -> None:
    networkit.setNumberOfThreads(int(threads))
    networkit.setSeed(1, True)
    peers: list[Callable[..., tuple[int, float]]] = [
        networkit_curveball,
        igraph_rewire,
        networkit_lfr,
    ]
    edges, seconds = next(peer for peer in peers if peer.__name__ == name)(*arguments)
    print(f"edges,seconds\n{edges},{seconds}")


if __name__ == "__main__":
    main(*sys.argv[1:])
