"""pandas' tables that are matrices, as pairs of numbers, and the way back."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lfrgen import _core
from lfrgen._call import Weights
from lfrgen._core import InputError
from lfrgen._frames import headings_of, is_default, is_weight, text_of
from lfrgen._matrices import from_dense
from lfrgen._numbered import Numbered, Pairs, Wishes

_FORMATS = ("matrix", "matrix-csv", "biadjacency")


def _cells_of(table: Any) -> NDArray[Any]:
    """An empty cell is 0, as in a file."""
    types = [getattr(each, "numpy_dtype", getattr(each, "subtype", each)) for each in table.dtypes]
    return np.asarray(table.to_numpy(np.result_type(*types), na_value=0))


def _is_symmetric(cells: NDArray[Any]) -> bool:
    return cells.shape == cells.T.shape and np.array_equal(cells != 0, cells.T != 0)


def _has_no_edges_in_front(cells: NDArray[Any]) -> bool:
    """Whether zeros are common, and the first two columns would be loops or repeated edges."""
    ends = cells[:, :2]
    are_simple = np.all(ends[:, 0] != ends[:, 1]) and len(np.unique(ends, axis=0)) == len(ends)
    return bool(cells.shape[1] > 3 and np.mean(cells == 0) >= 0.25 and not are_simple)


def is_matrix(table: Any, names_source: bool, heads_ends: bool, wishes: Wishes) -> bool:
    """The two flags tell how clearly its headings name the ends of edges."""
    kinds = {each.kind for each in table.dtypes}
    has_numbers = not table.empty and kinds <= set("biuf")
    if wishes.input_format in _FORMATS:
        if not has_numbers:
            raise InputError("a matrix has only numbers. Make the names of its rows its index")
        return True
    if not has_numbers or names_source or any(map(is_weight, headings_of(table))):
        return False
    has_row_names = table.index.dtype.kind == "O"
    names_axes = None not in (table.index.name, table.columns.name)
    is_crosstab = names_axes and not heads_ends and (has_row_names or table.shape[1] > 2)
    if table.shape[1] == 2 and kinds != {"b"} and not wishes.bipartite and not is_crosstab:
        return False
    cells = _cells_of(table)
    if is_crosstab or np.all((cells == 0) | (cells == 1)):
        return True
    if set(map(text_of, table.index)) == set(map(text_of, table.columns)):
        return has_row_names or wishes.keeps_weights or len(cells) > 3 or _is_symmetric(cells)
    return not heads_ends and (has_row_names or _has_no_edges_in_front(cells))


def _is_serial(names: list[str]) -> bool:
    return any(names == [str(first + i) for i in range(len(names))] for first in (0, 1))


def _goes_by_names(table: Any, cells: NDArray[Any], wishes: Wishes) -> bool:
    """Whether a row's name, and not its place, tells which column is the same node."""
    rows, columns = (list(map(text_of, labels)) for labels in table.axes)
    if wishes.bipartite or rows == columns:
        return False
    if len(rows) == len(columns) and set(rows) == set(columns):
        return True
    if any(map(is_default, table.axes)) or (_is_serial(rows) and _is_serial(columns)):
        return False
    if len(rows) != len(columns):
        return bool(wishes.directed)
    has_diagonal = bool(cells.diagonal().any())
    is_adjacency = _is_symmetric(cells) and not has_diagonal
    if is_adjacency or not _core.pairs_by_name(rows, columns, has_diagonal):
        return False
    if wishes.directed is None:
        raise InputError(
            "the matrix is square, and its rows and columns have different names. Pass "
            "directed=True for arcs from the rows to the columns, or bipartite=True for two sides"
        )
    is_crosstab = table.columns.name is not None and has_diagonal and wishes.input_format is None
    return is_crosstab or not set(rows).isdisjoint(columns)


def _by_names(table: Any, cells: NDArray[Any], wishes: Wishes) -> tuple[Numbered, Any]:
    """Return the square matrix on all names, and the place of the table's cells in it."""
    if table.index.has_duplicates or table.columns.has_duplicates:
        raise InputError("the matrix has a name twice among its rows or columns. Rename one")
    names = {text_of(name): name for labels in table.axes for name in labels}
    place = {text: number for number, text in enumerate(names)}
    own = np.ix_(*([place[text_of(name)] for name in labels] for labels in table.axes))
    square = np.zeros((len(names), len(names)), cells.dtype)
    square[own] = cells
    given = from_dense(square, wishes)
    return given._replace(names=list(names.values())) if len(names) > len(table) else given, own


def from_labelled(table: Any, wishes: Wishes) -> Numbered:
    cells = _cells_of(table)
    if wishes.input_format == "biadjacency":
        wishes = wishes._replace(bipartite=True)
    if not wishes.keeps_weights and np.any((cells != 0) & (cells != 1)):
        wishes.drop("weights")
    by_names = _goes_by_names(table, cells, wishes)
    given, own = _by_names(table, cells, wishes) if by_names else (from_dense(cells, wishes), ...)
    types = set(table.dtypes)

    def rebuild(edges: Pairs, weights: Weights) -> Any:
        matrix = given.rebuild(edges, weights)[own]
        result = type(table)(matrix, table.index, table.columns)
        keeps_type = len(types) == 1 and matrix.dtype == cells.dtype
        keeps_type &= not any(hasattr(each, "fill_value") for each in types)  # Sparse ones.
        return result.astype(*types) if keeps_type else result

    has_names = table.index.inferred_type in ("string", "integer") and not is_default(table.index)
    row_names = table.index.tolist() if has_names else None
    return given._replace(rebuild=rebuild, row_names=row_names, column_names=table.columns.tolist())
