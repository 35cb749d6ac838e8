"""A user's graph as pairs of numbers, and what the caller's options say of its kind."""

import warnings
from collections.abc import Callable, Mapping
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lfrgen._call import Option, Weights
from lfrgen._core import InputError

Pairs = NDArray[np.uint64]
Kind = Literal["undirected", "directed", "bipartite"]


class Numbered(NamedTuple):
    edges: Pairs
    kind: Kind | None
    """None if only the options can tell."""
    number_of: Callable[[Any], Any]
    """Maps one of the user's nodes to its number."""
    rebuild: Callable[[Pairs, Weights], Any]
    """Makes a graph of the user's type, with the same nodes and these edges."""
    weights: Weights = None
    names: list[Any] | None = None
    """Of the nodes of a table, if they are not numbers."""
    row_names: list[Any] | None = None
    """Of a square table, whose nodes are numbered by their rows."""
    column_names: list[Any] | None = None
    """Of the second side of a bipartite table, if they are not its numbers."""
    marks_sides: bool = False
    """Whether its nodes say that they are on two sides."""
    listed: tuple[NDArray[np.uint64], NDArray[np.uint64]] = (np.empty(0, np.uint64),) * 2
    """If the object can have nodes without an edge: all its nodes, or its rows and its columns."""

    def with_kind(self, options: Mapping[str, Option]) -> dict[str, Option]:
        kinds = {name: self.kind == name for name in ("directed", "bipartite") if self.kind}
        return {**options, "columns": None, **kinds}


def listed_in(shape: tuple[int, ...], kind: Kind) -> tuple[NDArray[np.uint64], NDArray[np.uint64]]:
    """Return the nodes of a matrix, as `Numbered.listed` has them."""
    columns = shape[1] if kind == "bipartite" else 0
    return np.arange(shape[0], dtype=np.uint64), np.arange(columns, dtype=np.uint64)


def weights_of(values: Any) -> NDArray[np.float64]:
    """Convert without guessing: text, None and the like are no weights."""
    array = np.asarray(values)
    if array.ndim != 1 or array.dtype.kind not in "biuf" or not np.all(np.isfinite(array)):
        raise InputError(
            'weights needs a finite number on every edge, as the attribute "weight" or the entry '
            "of a matrix. Add the missing ones, or leave out weights"
        )
    return np.ascontiguousarray(array, np.float64)


class Wishes(NamedTuple):
    """The options that bear on how a graph is numbered. None is one that was not given."""

    directed: bool | None
    bipartite: bool | None
    strict: bool
    keeps_weights: bool
    columns: Any
    input_format: Option

    @staticmethod
    def of(options: Mapping[str, Option]) -> "Wishes":
        def flag(name: str) -> bool | None:
            value = options.get(name)
            if value is not None and str(value).lower() not in ("true", "false", "1", "0"):
                raise InputError(f"{name} must be True or False, not {value!r}")
            return None if value is None else str(value).lower() in ("true", "1")

        weights = options.get("weights")
        if not isinstance(weights, str | None):
            raise InputError(
                'weights must be "drop", "shuffle", "strengths" or "anneal". The values are those '
                'of the edge attribute "weight", or the entries of a matrix'
            )
        keeps_weights = weights not in (None, "drop")
        wishes = Wishes(
            flag("directed"),
            flag("bipartite"),
            bool(options.get("strict")),
            keeps_weights,
            options.get("columns"),
            options.get("input_format"),
        )
        if wishes.directed and wishes.bipartite:
            raise InputError("directed and bipartite contradict each other. Give one of them")
        return wishes

    def drop(self, what: str, has_weights: bool = False) -> None:
        if self.strict:
            raise InputError(f"the graph has {what}. Leave out strict to drop them")
        is_lost = (has_weights or what == "weights") and not self.keeps_weights
        advice = '. weights="shuffle" or "anneal" keeps the weights' if is_lost else ""
        warnings.warn(f"dropped the {what}, since the edges change{advice}", stacklevel=5)
