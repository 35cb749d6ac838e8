"""Times a peer's algorithm alone, in a process of its own, and prints its size and time as CSV."""

import sys
import time
from collections import deque
from collections.abc import Callable
from pathlib import Path

import igraph
import networkit
import numpy as np

import lfrgen
from experiments.programs import ROUNDS, lfrgen_command, output_of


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


def networkit_directed(path: str) -> tuple[int, float]:
    tails, heads = np.fromfile(path, dtype=np.uint32).reshape(-1, 2).T.astype(np.uint64, order="C")
    graph = networkit.Graph(int(max(tails.max(), heads.max())) + 1, directed=True)
    graph.addEdges((tails, heads))
    curveball = networkit.randomization.GlobalCurveball(graph, ROUNDS, False, True)
    return graph.numberOfEdges(), _timed(curveball.run)


def igraph_rewire(path: str) -> tuple[int, float]:
    graph = igraph.Graph.Realize_Degree_Sequence(_degrees(path), method="largest")
    return graph.ecount(), _timed(lambda: graph.rewire(ROUNDS * graph.ecount()))


def igraph_connected(path: str) -> tuple[int, float]:
    """It gets the degrees of an edge list, and is not timed for reading them."""
    degrees = np.unique(np.loadtxt(path, np.int64), return_counts=True)[1].tolist()
    return sum(degrees) // 2, _timed(lambda: igraph.Graph.Degree_Sequence(degrees, method="vl"))


def igraph_sbm(blocks: str, nodes: str, degree: str, mixing: str) -> tuple[int, float]:
    """A planted partition of equal blocks. It is not timed for writing."""
    size = int(nodes) // int(blocks)
    chances = np.full((int(blocks),) * 2, float(degree) * float(mixing) / (int(nodes) - size))
    np.fill_diagonal(chances, float(degree) * (1 - float(mixing)) / (size - 1))
    matrix = chances.tolist()
    start = time.perf_counter()
    graph = igraph.Graph.SBM(matrix, [size] * int(blocks))
    return graph.ecount(), time.perf_counter() - start


def networkit_lfr(
    nodes: str, average: str, largest: str, low: str, high: str, mu: str
) -> tuple[int, float]:
    generator = networkit.generators.LFRGenerator(int(nodes))
    generator.generatePowerlawDegreeSequence(int(average), int(largest), -2)
    generator.generatePowerlawCommunitySizeSequence(int(low), int(high), -1)
    generator.setMu(float(mu))
    seconds = _timed(generator.run)
    return generator.getGraph().numberOfEdges(), seconds


def networkit_replica(folder: str) -> tuple[int, float]:
    """It gets the degrees, the partition and each node's mixing, and is not timed for those."""
    real = lfrgen.load(folder)
    outside = real.edges[np.not_equal(*real.labels[real.edges].T)]
    partition = networkit.Partition(real.nodes, real.labels.tolist())
    partition.setUpperBound(int(real.labels.max()) + 1)
    generator = networkit.generators.LFRGenerator(real.nodes)
    generator.setDegreeSequence(real.degrees.tolist())
    generator.setPartition(partition)
    generator.setMu((np.bincount(outside.ravel(), minlength=real.nodes) / real.degrees).tolist())
    seconds = _timed(generator.run)
    return generator.getGraph().numberOfEdges(), seconds


def _small_graph(name: str) -> igraph.Graph:
    if name == "karate":
        return igraph.Graph.Famous("Zachary")
    text = output_of(lfrgen_command("convert", {"input": name, "output": "-"}))
    return igraph.Graph([tuple(map(int, line.split())) for line in text.splitlines()])


def igraph_samples(name: str, count: str) -> tuple[int, float]:
    graph = _small_graph(name)

    def work() -> None:
        for _ in range(int(count)):
            graph.copy().rewire(ROUNDS * graph.ecount())

    return graph.ecount(), _timed(work)


def igraph_triangles(name: str, count: str) -> tuple[int, float]:
    """The transitivity is igraph's quickest way to the number of triangles."""
    graph = _small_graph(name)

    def work() -> None:
        for _ in range(int(count)):
            sample = graph.copy()
            sample.rewire(ROUNDS * graph.ecount())
            sample.transitivity_undirected()

    return graph.ecount(), _timed(work)


def lfrgen_samples(name: str, count: str, kind: str) -> tuple[int, float]:
    """No peer, but timed as they are."""
    graph = _small_graph(name)
    given = graph if kind == "igraph" else np.array(graph.get_edgelist())
    return graph.ecount(), _timed(lambda: deque(lfrgen.samples(given, int(count), seed=1), 0))


def lfrgen_generate(config: str) -> tuple[int, float]:
    start = time.perf_counter()
    return len(lfrgen.generate(config=config).edges), time.perf_counter() - start


def lfrgen_load(folder: str) -> tuple[int, float]:
    start = time.perf_counter()
    return len(lfrgen.load(folder).edges), time.perf_counter() - start


def igraph_nmi(path: str) -> tuple[int, float]:
    """It gets lists, which it reads fastest, and is not timed for making them."""
    truth, found = np.load(path).tolist()
    return len(truth), _timed(lambda: igraph.compare_communities(truth, found, "nmi"))


def igraph_permute(config: str) -> tuple[int, float]:
    benchmark = lfrgen.generate(config=config)
    graph = lfrgen.Graph(benchmark.nodes, benchmark.edges, {}).to_igraph()
    order = list(range(benchmark.nodes))
    return graph.ecount(), _timed(lambda: graph.permute_vertices(order))


def lfrgen_convert(config: str, name: str) -> tuple[int, float]:
    benchmark = lfrgen.generate(config=config)
    start = time.perf_counter()
    found = getattr(benchmark, name)
    result = found() if callable(found) else found
    seconds = time.perf_counter() - start
    del result
    return len(benchmark.edges), seconds


def main(name: str, threads: str, *arguments: str) -> None:
    networkit.setNumberOfThreads(int(threads))
    networkit.setSeed(1, True)
    peers: list[Callable[..., tuple[int, float]]] = [
        networkit_curveball,
        networkit_directed,
        igraph_rewire,
        igraph_connected,
        igraph_sbm,
        networkit_lfr,
        networkit_replica,
        igraph_samples,
        igraph_triangles,
        lfrgen_samples,
        lfrgen_generate,
        lfrgen_load,
        igraph_nmi,
        igraph_permute,
        lfrgen_convert,
    ]
    size, seconds = next(peer for peer in peers if peer.__name__ == name)(*arguments)
    print(f"{'nodes' if name == 'igraph_nmi' else 'edges'},seconds\n{size},{seconds}")


if __name__ == "__main__":
    main(*sys.argv[1:])
