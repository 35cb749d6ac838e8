"""From edges and their weights to the cells of a matrix."""

from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from lfrgen._call import Weights


def cells_of(edges: NDArray[Any], are_arcs: bool) -> NDArray[Any]:
    """Return the row and column of each cell. Undirected edges are listed twice over."""
    return edges if are_arcs else np.concatenate([edges, edges[:, ::-1]])


def entries_of(weights: Weights, cells: int, dtype: DTypeLike = float) -> NDArray[Any]:
    """Return the values of those cells, in `dtype` unless that would round a weight away."""
    if weights is None:
        return np.ones(cells, dtype)
    values = np.resize(weights, cells)
    fits = np.dtype(dtype).kind == "f" or np.array_equal(values.astype(dtype), values)
    return values.astype(dtype) if fits else values
