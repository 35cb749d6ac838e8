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


def few_hubs(hubs: float, of_hubs: float, others: float, of_others: float) -> Degrees:
    return _even(np.repeat(listed(of_hubs, of_others), listed(hubs, others)))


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
    few_hubs,
    embedded,
]
FAMILIES = {family.__name__.replace("_", "-"): family for family in _ALL}

# Families of matrices. Their margins are the degrees of a directed or of a bipartite graph.

Cells = tuple[NDArray[np.int64], NDArray[np.int64], tuple[int, int]]


def _cells_of(chances: NDArray[np.float64]) -> Cells:
    rows, columns = np.nonzero(np.random.default_rng(1).random(chances.shape) < chances)
    return rows, columns, (chances.shape[0], chances.shape[1])


def even(rows: float, columns: float, density: float) -> Cells:
    return _cells_of(np.full((int(rows), int(columns)), density))


def skewed(rows: float, columns: float, draws: float, of_rows: float, of_columns: float) -> Cells:
    """Cells are drawn by Zipf's laws with these exponents. Row i and column i are alike in rank."""
    random = np.random.default_rng(1)

    def drawn(size: float, exponent: float) -> Degrees:
        weights = np.arange(1.0, size + 1) ** -exponent
        return random.choice(int(size), int(draws), p=weights / weights.sum())

    cells = np.unique(drawn(rows, of_rows) * int(columns) + drawn(columns, of_columns))
    return cells // int(columns), cells % int(columns), (int(rows), int(columns))


def nested(rows: float, columns: float, blur: float) -> Cells:
    """Nearly a staircase, as species on islands are. Less blur forces more."""
    random = np.random.default_rng(2)
    weights = random.uniform(-1, 1, (int(rows), 1)) + random.uniform(-1, 1, int(columns))
    return _cells_of(1 / (1 + np.exp(-weights / blur)))


def hubs(rows: float, columns: float, count: float, of_hubs: float, of_others: float) -> Cells:
    """A few long rows, which can trade much only with each other."""
    chances = np.full((int(rows), int(columns)), of_others)
    chances[: int(count)] = of_hubs
    return _cells_of(chances)


def framed(frame: float, size: float) -> Cells:
    """A small random block amid a staircase of `frame` steps on either side, which is forced."""
    step = np.arange(2 * frame + size)
    chances = (step[:, None] + step < len(step)).astype(float)
    inner = slice(int(frame), int(frame + size))
    chances[inner, inner] = 0.5
    return _cells_of(chances)


def lists_of(cells: Cells, kind: str) -> dict[str, Degrees]:
    """The options of `realize`. A directed graph leaves out the diagonal."""
    rows, columns, shape = cells
    kept = (rows != columns) | (kind == "bipartite")
    names = ("row-sums", "column-sums") if kind == "bipartite" else ("out-degrees", "in-degrees")
    return {
        name: np.bincount(ends[kept], minlength=size)
        for name, ends, size in zip(names, (rows, columns), shape, strict=True)
    }


_MATRICES: list[Callable[..., Cells]] = [even, skewed, nested, hubs, framed]
MATRICES = {family.__name__: family for family in _MATRICES}
