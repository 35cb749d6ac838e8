"""Runs graph-tool's block model. It has a Python of its own, so this imports nothing of ours.

The input is a graph whose blocks, degrees and edge counts it takes. It prints its size and time as
CSV, and saves any further samples.
"""

import sys
import time

import graph_tool
import numpy as np
import scipy.sparse
from graph_tool.generation import generate_sbm


def main(path: str, threads: str, samples: str = "0") -> None:
    graph_tool.openmp_set_num_threads(int(threads))
    graph_tool.seed_rng(1)
    given = np.load(path)
    edges, labels = given["edges"], given["labels"].astype(np.int64)
    degrees = np.bincount(edges.ravel(), minlength=len(labels))
    counts = scipy.sparse.coo_matrix((np.ones(len(edges), np.int64), labels[edges].T)).toarray()
    # This counts the diagonal twice, as graph-tool wants it.
    ends = counts + counts.T

    def sample() -> graph_tool.Graph:
        return generate_sbm(labels, ends, degrees, micro_ers=True, micro_degs=True)

    start = time.perf_counter()
    graph = sample()
    print(f"edges,seconds\n{graph.num_edges()},{time.perf_counter() - start}")
    np.save(f"{path}.samples", [sample().get_edges() for _ in range(int(samples))])


if __name__ == "__main__":
    main(*sys.argv[1:])
