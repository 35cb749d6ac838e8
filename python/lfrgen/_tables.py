"""pandas' tables of edges as pairs of numbers, and the way back."""

import sys
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

from lfrgen import _core
from lfrgen._call import Weights, pairs_of, whole_numbers
from lfrgen._core import InputError
from lfrgen._frames import headings_of, is_weight, named_in, top_of, with_keywords
from lfrgen._labelled_matrices import from_labelled, is_matrix
from lfrgen._numbered import Numbered, Pairs, Wishes, weights_of


class _Ids:
    """The ids in some columns. Numbers stay, so that a seed gives what it gives for an array."""

    def __init__(self, *columns: Any) -> None:
        pandas = sys.modules["pandas"]
        if len({column.dtype for column in columns}) > 1:  # A common type might round large ids.
            columns = tuple(column.astype(object) for column in columns)
        values = pandas.concat(columns, ignore_index=True).to_numpy()
        if values.dtype == object:
            values = pandas.Series(values).infer_objects().to_numpy()
        self.names: Any = None
        try:
            self.numbers = whole_numbers(values, "ids", 64)
        except InputError:
            places, names = pandas.factorize(values)
            self.numbers = places.astype(np.uint64)
            self.names = pandas.Index(names, tupleize_cols=False)

    def number_of(self, node: Any) -> Any:
        if self.names is not None and node not in self.names:
            raise InputError(f"the graph has no node {node!r}")
        return node if self.names is None else self.names.get_loc(node)

    def ids_of(self, numbers: Pairs) -> Any:
        return numbers if self.names is None else self.names.to_numpy()[numbers]


def _rebuilder(
    table: Any, places: list[int], tails: _Ids, heads: _Ids
) -> Callable[[Pairs, Weights], Any]:
    """`places` are the columns of the tails, of the heads, and perhaps of the weights."""
    pandas = sys.modules["pandas"]
    labels, types = table.columns[places], list(table.dtypes.iloc[places])

    def typed(values: Any, given: Any) -> Any:
        """An end may have changed its column, whose type may then be too narrow."""
        column = pandas.Series(values)
        if isinstance(given, pandas.CategoricalDtype) and not column.isin(given.categories).all():
            return column.astype("category")
        try:
            narrowed = column.astype(given)
        except (TypeError, ValueError, OverflowError):
            return column
        return narrowed if (narrowed.to_numpy() == values).all() else column

    def rebuild(edges: Pairs, weights: Weights) -> Any:
        values = [tails.ids_of(edges[:, 0]), heads.ids_of(edges[:, 1])]
        values += [np.empty(0) if weights is None else weights] * (len(places) - 2)
        result = pandas.concat(list(map(typed, values, types)), axis=1).set_axis(labels, axis=1)
        return result.iloc[:, np.argsort(places)]

    return rebuild


def _from_edges(table: Any, places: list[int], wishes: Wishes) -> Numbered:
    """`places` are the columns of the two ends, and of the weights if those are kept."""
    columns = [table.iloc[:, place] for place in places[:2]]
    for column in columns:
        if len(gaps := column.index[column.isna()]):
            raise InputError(
                f"the column {column.name!r} has no node in the row {gaps[0]}. Drop such rows"
            )
    weights = None
    if wishes.keeps_weights:
        if len(places) < 3 or places[2] >= table.shape[1]:
            raise InputError('weights needs a column "weight". Add it, or leave out weights')
        weights = weights_of(table.iloc[:, places[2]].tolist())
    if len(places) < table.shape[1]:
        wishes.drop("other columns")
    tails, heads = map(_Ids, columns) if wishes.bipartite else [_Ids(*columns)] * 2
    rows = len(table)
    edges = pairs_of(np.column_stack([tails.numbers[:rows], heads.numbers[-rows:]]), "edges")
    names = None if tails.names is None else tails.names.tolist()
    rebuild = _rebuilder(table, places, tails, heads)
    of_heads = None if heads.names is None else heads.names.tolist()
    return Numbered(edges, None, tails.number_of, rebuild, weights, names, column_names=of_heads)


def _only_ends(table: Any, headings: list[str], wishes: Wishes) -> list[int]:
    """For a table whose headings do not name the ends. It might be a matrix, so no layout holds."""
    weights = [i for i, name in enumerate(headings) if is_weight(name)]
    ends = [i for i in range(table.shape[1]) if i not in weights[:1]]
    if len(ends) != 2:
        first_row = next(iter(top_of(table.iloc[:1, :6])[1]), [])
        raise InputError(
            f"the table has the columns {list(table.columns[:6])} and the first row {first_row}, "
            "and it is not clear which are the ends of its edges. Name them with "
            'columns=(source, target). If it is a matrix, pass input_format="matrix", and make any '
            "names of its rows its index, as index_col=0 does in read_csv"
        )
    first, second = (headings[i] if headings else "" for i in ends)
    is_reversed = any(_core.ends_in_headings(pair)[0] for pair in ([second, "to"], ["from", first]))
    return (ends[::-1] if is_reversed else ends) + (weights[:1] if wishes.keeps_weights else [])


def from_table(table: Any, wishes: Wishes) -> Numbered:
    headings = headings_of(table)
    are_called_so, are_headed = _core.ends_in_headings(headings)
    if wishes.columns is None and is_matrix(table, are_called_so, are_headed, wishes):
        return from_labelled(table, wishes)
    has_only_ends = not are_called_so and table.shape[1] == 2
    if wishes.columns is None and (has_only_ends or not are_headed):
        return _from_edges(table, _only_ends(table, headings, wishes), wishes)
    named = named_in(table, wishes.columns)
    with with_keywords():
        found = _core.edge_columns(
            top_of(table), named, bool(wishes.directed), wishes.keeps_weights
        )
    places = found.tolist()
    weight = places[2] if len(places) > 2 else len(headings)
    if named is None and weight < len(headings) and not is_weight(headings[weight]):
        warnings.warn(f"the weights are the column {headings[weight]!r}", stacklevel=4)
    return _from_edges(table, places, wishes)
