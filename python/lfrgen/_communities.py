"""A user's communities, in any of the usual shapes, as pairs of a node and a community."""

import sys
from collections.abc import Collection, Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lfrgen import _core
from lfrgen._by_node import Nodes, is_whole
from lfrgen._call import pairs_of
from lfrgen._core import InputError
from lfrgen._frames import is_default, is_table, named_in, text_of, top_of, with_keywords
from lfrgen._numbered import Pairs

_Seats = list[tuple[Any, Any]]


def is_collection(value: Any) -> bool:
    return isinstance(value, Collection) and not isinstance(value, str | bytes)


def one_of_each_type(values: list[Any]) -> Collection[Any]:
    """So that a test of the type takes no Python code for each value."""
    return dict(zip(map(type, values), values, strict=True)).values()


def _is_number(label: Any) -> bool:
    return isinstance(label, int | float | np.integer | np.floating)


def _is_empty(label: Any) -> bool:
    pandas = sys.modules.get("pandas")
    if label is None or (pandas is not None and (label is pandas.NA or label is pandas.NaT)):
        return True
    return bool(np.isnan(label)) if isinstance(label, float | np.floating) else label == ""


def _without_unassigned(seats: _Seats, no_community: Any) -> _Seats:
    """Negative numbers stand for no community, and texts do so by the rule for files."""
    seats = [(node, label) for node, label in seats if not _is_empty(label)]
    rule = "auto" if no_community is None else text_of(no_community)
    if rule == "auto":
        seats = [(node, label) for node, label in seats if not (_is_number(label) and label < 0)]
    texts = {label: text_of(label) for label in {label for _, label in seats}}
    kept = set(_core.community_labels(list(texts.values()), rule))
    return [(node, label) for node, label in seats if texts[label] in kept]


def _numbers_of(labels: list[Any], limit: int) -> list[int]:
    """Whole numbers stay, unless they are huge."""
    whole = [
        int(each) if isinstance(each, float) and each.is_integer() else each for each in labels
    ]
    if all(is_whole(label) and label <= limit for label in whole):
        return whole
    numbers: dict[Any, int] = {}
    return [numbers.setdefault(label, len(numbers)) for label in labels]


def as_members(values: Mapping[Any, Any]) -> list[list[Any]] | None:
    """Return the communities if each node has the members of its own, as in NetworkX's LFR graphs.

    A subgraph may have lost some of those members. After a relabelling they have their old names,
    but each set is still shared by as many nodes as it has members.
    """
    sets: dict[int, frozenset[Any]] = {}
    members: dict[frozenset[Any], list[Any]] = {}
    for node, own in values.items():
        if not isinstance(own, list | set | frozenset):
            return None
        if id(own) not in sets:
            sets[id(own)] = frozenset(own)
        members.setdefault(sets[id(own)], []).append(node)
    if not all(own.issuperset(found) for own, found in members.items()):
        sizes = [len(own) for own, found in members.items() if len(own) == len(found)]
        are_apart = len(frozenset().union(*members)) == sum(sizes) == len(values)
        return list(members.values()) if are_apart and max(sizes) >= 4 else None
    agree = all(sum(node in values for node in own) == len(found) for own, found in members.items())
    # Nodes that are alone in the community with their own number keep that number.
    return list(members.values()) if agree and any(len(own) > 1 for own in members) else None


class _Reader:
    def __init__(self, nodes: Nodes, no_community: Any) -> None:
        self.nodes = nodes
        self.no_community = no_community

    def rows(self, rows: _Seats, size: int) -> Pairs:
        """Each has a node, and its label or a list of them."""
        listed = [
            (node, label)
            for node, own in rows
            for label in (own if isinstance(own, list | set | frozenset) else [own])
        ]
        seats = _without_unassigned(listed, self.no_community)
        numbers = _numbers_of([label for _, label in seats], size)
        return self.nodes.seats([node for node, _ in seats], numbers)

    def mapping(self, labels: Any) -> Pairs:
        rows = list(labels.items())
        members = as_members(dict(rows))
        return self.sets(members) if members else self.rows(rows, len(rows))

    def labels(self, labels: NDArray[Any]) -> Pairs:
        """One for each node, or a row of them."""
        if len(labels) == 0:
            raise InputError("communities is empty. Give each node a label")
        self.nodes.check_list(len(labels), "communities")
        rows = labels.reshape(len(labels), -1)
        if (
            rows.dtype.kind in "iu"
            and rows.max(initial=0) <= len(rows)
            and self.no_community is None
        ):
            places, columns = np.nonzero(rows >= 0)
            return pairs_of(np.column_stack([places, rows[places, columns]]), "communities")
        own = list(enumerate(rows.tolist() if labels.ndim > 1 else labels))
        return _Reader(Nodes(None), self.no_community).rows(own, len(own))

    def sets(self, sets: list[Any]) -> Pairs:
        if not all(map(is_collection, sets)):
            raise InputError("communities mixes labels and sets of nodes. Give one kind")
        listed = range(len(sets)) if self.nodes.listed is None else self.nodes.listed
        is_by_node = len(listed) == len(sets) and (
            self.nodes.listed is not None or all(node in listed for own in sets for node in own)
        )
        if is_by_node:
            sets = as_members(dict(zip(listed, sets, strict=True))) or sets
        numbers = [number for number, members in enumerate(filter(len, sets)) for _ in members]
        return self.nodes.seats([node for members in sets for node in members], numbers)

    def table(self, table: Any, named: Any) -> Pairs:
        """The index counts as a first column, unless it only numbers the rows."""
        if isinstance(named, str) and named in table.columns:
            table, named = table[[named]], None
        has_index = table.shape[1] == 1 or not is_default(table.index)
        if has_index:
            table = table.copy(deep=False)
            table.insert(0, table.index.name or "", table.index, allow_duplicates=True)
        top = top_of(table)
        cells = table.head(len(top[1])).astype(object).to_numpy().ravel()
        known = [text_of(cell) for cell in cells if self.nodes.has(cell)]
        hint = ". If the index holds the nodes, name only the column of communities"
        with with_keywords("" if has_index else hint):
            node, *own = _core.community_columns(top, named_in(table, named), known).tolist()
        ids = table.iloc[:, node].tolist()
        if len(own) == 1 and len(set(ids)) == len(ids):
            return self.mapping(dict(zip(ids, table.iloc[:, own[0]], strict=True)))
        labels = zip(*(table.iloc[:, place].tolist() for place in own), strict=True)
        rows = [(id_, label) for id_, row in zip(ids, labels, strict=True) for label in row]
        return self.rows(rows, len(ids))


def memberships_of(communities: Any, nodes: Nodes, options: dict[str, Any]) -> tuple[Pairs, int]:
    """Return pairs of a node's place and a community, and the number of labels if it is a list.

    The options that say how to read them are taken out.
    """
    reader = _Reader(nodes, options.pop("no_community", None))
    named = options.pop("community_columns", None)
    if is_table(communities):
        return reader.table(communities, named), 0
    if named is not None:
        raise InputError("community_columns is for a file or a DataFrame. Leave it out")
    if hasattr(communities, "as_cover"):  # A clustering from igraph.
        communities = communities.membership
    if hasattr(communities, "to_node_community_map"):  # One from CDlib.
        communities = communities.communities
    if hasattr(communities, "items"):
        return reader.mapping(communities), 0
    if not isinstance(communities, Iterable):
        raise InputError("communities must be a file, labels, or a list of sets of nodes")
    if not isinstance(communities, np.ndarray) or communities.dtype == object:
        items = list(communities)
        if any(map(is_collection, items)):
            return reader.sets(items), 0
        communities = np.array(items, None if all(type(item) is int for item in items) else object)
    return reader.labels(communities), len(communities)


def memberships_named(
    name: str, groups: Any, nodes: Nodes, options: dict[str, Any]
) -> tuple[Pairs, int]:
    """The same for an argument with another name, which its errors then have."""
    try:
        return memberships_of(groups, nodes, options)
    except InputError as error:
        raise InputError(str(error).replace("communities", name, 1)) from error
