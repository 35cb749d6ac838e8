"""netneurotools_peer.py MATRIX SAMPLES: anneals with its defaults, and prints the time as CSV.

It has a Python of its own, so this imports nothing of ours. The samples are saved beside MATRIX.
"""

import sys
import time

import numpy as np
from netneurotools import networks
from numpy.typing import NDArray


def annealed(matrix: NDArray[np.float64], seed: int) -> NDArray[np.float64]:
    if not np.array_equal(matrix, matrix.T):
        # Its connected rewiring refuses a graph that is not strongly connected.
        return np.array(
            networks.strength_preserving_rand_sa_dir(matrix, connected=False, seed=seed)[0]
        )
    start = None
    upper = np.triu_indices(len(matrix), 1)
    if matrix[upper].all():
        # No edge can be rewired, so it would start from the input, and return that as the best fit.
        start = np.zeros_like(matrix)
        start[upper] = np.random.default_rng(seed).permutation(matrix[upper])
        start += start.T
    return np.array(networks.strength_preserving_rand_sa_mse_opt(matrix, R=start, seed=seed)[0])


def main(path: str, count: str) -> None:
    matrix = np.loadtxt(path)
    start = time.perf_counter()
    samples = [annealed(matrix, seed) for seed in range(int(count))]
    print(f"nodes,seconds\n{len(matrix)},{time.perf_counter() - start}")
    np.save(f"{path}.samples", samples)


if __name__ == "__main__":
    main(*sys.argv[1:])
