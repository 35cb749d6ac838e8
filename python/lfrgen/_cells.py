"""From edges and their weights to the cells of a matrix, or to pairs."""

from collections.abc import Iterator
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


def csr_of(
    cells: NDArray[Any], weights: Weights, shape: tuple[int, int], is_symmetric: bool
) -> Any:
    """Cells in the order of their rows are a CSR matrix already, or its upper triangle."""
    from scipy import sparse

    entries = entries_of(weights, len(cells))
    if np.any(cells[1:, 0] < cells[:-1, 0]):
        order = np.argsort(cells[:, 0], kind="stable")
        cells, entries = cells[order], entries[order]
    # Many of the algorithms in SciPy and scikit-learn take only 32-bit indices.
    kind = np.int32 if 2 * len(cells) < 2**31 else np.int64
    offsets = np.append(0, np.bincount(cells[:, 0], minlength=shape[0]).cumsum()).astype(kind)
    matrix = sparse.csr_array((entries, cells[:, 1].astype(kind), offsets), shape=shape)
    matrix.sort_indices()
    return matrix + matrix.T.tocsr() if is_symmetric else matrix


def pairs_in(edges: NDArray[Any]) -> Iterator[tuple[int, int]]:
    """Each pair is gone before the next is made, which keeps the garbage collector idle.

    igraph reads these three times as fast as an array, of which it first makes lists.
    """
    ends = iter(np.ascontiguousarray(edges).reshape(-1).data)
    return zip(ends, ends, strict=True)
