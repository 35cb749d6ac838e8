"""Families of degree sequences, for the calibration. Each is graphical, or has to be."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Degrees = NDArray[np.int64]


def _of_random_graph(chances: NDArray[np.float64]) -> Degrees:
    upper = np.triu(np.random.default_rng(1).random(chances.shape) < chances, 1)
    return np.asarray((upper | upper.T).sum(axis=1))


def _even(degrees: Degrees) -> Degrees:
    degrees[0] += degrees.sum() % 2
    return degrees


def listed(*degrees: float) -> Degrees:
    return np.array(degrees, dtype=np.int64)


def power_law(nodes: float, exponent: float, low: float, high: float) -> Degrees:
    """Its quantiles."""
    values = np.arange(int(low), int(high) + 1)
    shares = np.cumsum(values**-exponent)
    return _even(values[np.searchsorted(shares / shares[-1], (np.arange(nodes) + 0.5) / nodes)])


def complement(nodes: float, exponent: float, low: float, high: float) -> Degrees:
    """A complete graph without one that has a power law."""
    return int(nodes) - 1 - power_law(nodes, exponent, low, high)


def log_normal(nodes: float, median: float, spread: float) -> Degrees:
    drawn = median * np.exp(spread * np.random.default_rng(1).standard_normal(int(nodes)))
    return _even(np.ceil(drawn).astype(np.int64))


def uniform(nodes: float, density: float) -> Degrees:
    return _of_random_graph(np.full((int(nodes), int(nodes)), density))


def near_threshold(nodes: float, blur: float) -> Degrees:
    """Nodes are adjacent if their weights add up to about 0 or more. Less blur forces more."""
    weights = np.random.default_rng(2).uniform(-1, 1, int(nodes))
    return _of_random_graph(1 / (1 + np.exp(-(weights[:, None] + weights) / blur)))


def core(nodes: float, hubs: float, to_hubs: float, among_others: float) -> Degrees:
    """A nearly complete core, and a periphery."""
    chances = np.full((int(nodes), int(nodes)), among_others)
    chances[: int(hubs)] = to_hubs
    chances[: int(hubs), : int(hubs)] = max(to_hubs, 0.95)
    return _of_random_graph(chances)


def embedded(frame: float, *degrees: float) -> Degrees:
    """A small graph, `frame` nodes that are adjacent to all, and as many that have only those."""
    size = int(frame)
    everyone = 2 * size + len(degrees) - 1
    return np.concatenate([np.full(size, everyone), listed(*degrees) + size, np.full(size, size)])


_ALL: list[Callable[..., Degrees]] = [
    listed,
    power_law,
    complement,
    log_normal,
    uniform,
    near_threshold,
    core,
    embedded,
]
FAMILIES = {family.__name__.replace("_", "-"): family for family in _ALL}
