"""The matrices of a block model, as text that the options take and a manifest keeps."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from lfrgen._core import InputError

MATRICES = {"block_edges", "block_probabilities"}


def _rows(rows: Iterable[Iterable[Any]]) -> str:
    return "[" + ",".join("[" + ",".join(map(str, row)) + "]" for row in rows) + "]"


def in_brackets(matrix: Any, name: str) -> str:
    """A sparse matrix of SciPy becomes a list of its cells, and anything else a square table."""
    is_sparse = hasattr(matrix, "tocoo")
    try:
        cells: Any = matrix.tocoo(copy=True) if is_sparse else np.asarray(matrix, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be a file or a square matrix of numbers") from error
    if cells.ndim != 2 or cells.shape[0] != cells.shape[1] or cells.shape[0] == 0:
        raise InputError(f"{name} must be a square matrix, not of shape {cells.shape}")
    if not is_sparse:
        return _rows(cells.tolist())
    cells.sum_duplicates()
    pairs = zip(cells.row.tolist(), cells.col.tolist(), strict=True)
    # The two corners show that blocks count from 0, and how many there are.
    values = {(0, 0): 0.0, (cells.shape[0] - 1,) * 2: 0.0}
    values |= zip(pairs, cells.data.astype(np.float64).tolist(), strict=True)
    return _rows([("from", "to", "value"), *((*pair, value) for pair, value in values.items())])
