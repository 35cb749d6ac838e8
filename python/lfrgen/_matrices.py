"""NumPy arrays and SciPy's sparse matrices as pairs of numbers, and the way back."""

import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lfrgen._call import Weights, pairs_of
from lfrgen._cells import cells_of, entries_of
from lfrgen._core import InputError
from lfrgen._numbered import Kind, Numbered, Pairs, Wishes, listed_in, weights_of


def _are_mirrored(weights: Weights, keys: NDArray[Any], mirrored_keys: NDArray[Any]) -> bool:
    """Two sides could have a symmetric pattern, but hardly symmetric weights."""
    if weights is None or np.all(weights == 1):
        return False
    return np.allclose(weights[np.argsort(keys)], weights[np.argsort(mirrored_keys)], atol=0)


def _kind_of(shape: tuple[int, ...], cells: Pairs, weights: Weights, wishes: Wishes) -> Kind:
    if wishes.bipartite or (
        shape[0] != shape[1] and not wishes.directed and wishes.bipartite is None
    ):
        return "bipartite"
    if shape[0] != shape[1]:
        raise InputError(f"a matrix of the shape {shape} is not square, so it needs bipartite=True")
    if wishes.directed:
        return "directed"
    rows, columns = cells.T
    size = np.uint64(shape[0])
    keys = rows * size + columns, columns * size + rows
    symmetric = np.array_equal(np.sort(keys[0]), np.sort(keys[1]))
    is_in_doubt = np.any(rows == columns) and wishes.directed is None
    if not symmetric or (is_in_doubt and not _are_mirrored(weights, *keys)):
        raise InputError(
            "the matrix is square, but not symmetric with an empty diagonal. If its rows and "
            "columns are the same nodes, pass directed=True for arcs, or directed=False if it is "
            "symmetric. If they are two sides, pass bipartite=True"
        )
    return "undirected"


def from_sparse(matrix: Any, wishes: Wishes) -> Numbered:
    if matrix.ndim != 2:
        raise InputError(f"a sparse matrix must have two dimensions, not the shape {matrix.shape}")
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    entries.eliminate_zeros()
    if np.any(entries.data != 1) and not wishes.keeps_weights:
        wishes.drop("weights")
    cells = pairs_of(np.column_stack([entries.row, entries.col]), "edges")
    given = weights_of(entries.data) if wishes.keeps_weights else None
    kind = _kind_of(matrix.shape, cells, given, wishes)

    def rebuild(edges: Pairs, weights: Weights) -> Any:
        places = tuple(cells_of(edges, kind != "undirected").T.astype(entries.row.dtype))
        values = entries_of(weights, len(places[0]), matrix.dtype)
        return type(matrix)(sys.modules["scipy.sparse"].coo_array((values, places), matrix.shape))

    return Numbered(
        cells, kind, lambda node: node, rebuild, given, listed=listed_in(matrix.shape, kind)
    )


def _has_blank_diagonal(matrix: NDArray[Any]) -> bool:
    """Whether it is NaN or infinite throughout, as that of correlations often is."""
    is_square = matrix.dtype.kind == "f" and matrix.shape == matrix.T.shape
    return is_square and not np.isfinite(matrix.diagonal()).any()


def from_dense(matrix: NDArray[Any], wishes: Wishes) -> Numbered:
    if _has_blank_diagonal(matrix) and not wishes.bipartite:
        matrix = np.where(np.eye(len(matrix), dtype=bool), 0, matrix)
    cells = pairs_of(np.argwhere(matrix), "edges")
    given = weights_of(matrix[matrix != 0]) if wishes.keeps_weights else None
    kind = _kind_of(matrix.shape, cells, given, wishes)

    def rebuild(edges: Pairs, weights: Weights) -> NDArray[Any]:
        places = tuple(cells_of(edges, kind != "undirected").T)
        values = entries_of(weights, len(places[0]), matrix.dtype)
        result = np.zeros_like(matrix, values.dtype)
        result[places] = values
        return result

    return Numbered(
        cells, kind, lambda node: node, rebuild, given, listed=listed_in(matrix.shape, kind)
    )


def _is_matrix(array: NDArray[Any], wishes: Wishes) -> bool:
    """Two columns of numbers are edges."""
    if array.ndim != 2 or array.dtype.kind not in "biuf":
        return False
    if array.dtype == bool or array.size == 0:
        return bool(array.dtype == bool)
    could_be = array.shape[1] != 2 or wishes.bipartite or (wishes.directed and len(array) == 2)
    if not could_be:
        return False
    has_only_bits = bool(np.all((array == 0) | (array == 1)))
    if array.shape[1] == 2 and has_only_bits:
        raise InputError(
            "an array with two columns of 0 and 1 could be edges or a matrix. Pass a matrix as "
            "array.astype(bool), and edges with other ids, such as array + 1"
        )
    if array.shape[1] != 2 and not has_only_bits:
        raise InputError(
            f"an array of the shape {array.shape} is neither (m, 2) edges nor a matrix of 0 and 1. "
            "For a matrix of counts, pass array > 0, or keep them with the option weights"
        )
    return has_only_bits


def _could_be_edges(array: NDArray[Any]) -> bool:
    """Rows of two ends, or of two ends and a weight."""
    return array.shape[1] in (2, 3) and array.shape != (3, 3)


def from_array(values: Any, wishes: Wishes) -> Numbered:
    array = np.asarray(values)
    if wishes.keeps_weights and (array.ndim != 2 or _could_be_edges(array)):
        raise InputError(
            f"an array of the shape {array.shape} could be a list of edges, so it is not read as "
            "weights. Pass a sparse matrix from SciPy, or a NetworkX or igraph graph"
        )
    if wishes.keeps_weights or _is_matrix(array, wishes):
        return from_dense(array, wishes)
    edges = pairs_of(array, "edges")
    return Numbered(edges, None, lambda node: node, lambda result, _: result.astype(array.dtype))
