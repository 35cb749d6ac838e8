"""The nodes of a user's graph, and the values that the user gives for each."""

from collections.abc import Collection, Hashable, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lfrgen._call import pairs_of
from lfrgen._core import InputError
from lfrgen._numbered import Pairs


def is_whole(value: Any) -> bool:
    return isinstance(value, int | np.integer) and not isinstance(value, bool) and int(value) >= 0


def as_ids(values: Collection[Any]) -> NDArray[Any]:
    """Return integers if all are such, and otherwise the objects."""
    whole = all(is_whole(value) and value < 2**63 for value in values)
    return np.fromiter(values, np.int64 if whole else object, len(values))


class Nodes:
    """The nodes of a graph in the order of its lists, or numbers that are their own places."""

    def __init__(self, listed: list[Any] | None, has_order: bool = True) -> None:
        self.listed = listed
        self.has_order = has_order
        self.place_of = None if listed is None else {node: i for i, node in enumerate(listed)}
        self.place_of_name: dict[Any, int] = {}

    def also_named(self, names: list[Any] | None) -> "Nodes":
        """Let each node be known by a name too. Names count first, if a list has nothing else."""
        self.place_of_name = {name: i for i, name in enumerate(names or [])}
        return self

    def has(self, node: Any) -> bool:
        if self.place_of is None:
            return is_whole(node) or (isinstance(node, float) and node >= 0 and node.is_integer())
        return isinstance(node, Hashable) and (node in self.place_of or node in self.place_of_name)

    def places(self, nodes: Iterable[Any], what: str) -> NDArray[np.uint64]:
        if self.place_of is None:
            return pairs_of([(node, 0) for node in nodes], f"the nodes in {what}")[:, 0]
        try:
            nodes = list(nodes)
            place_of = self.place_of
            if self.place_of_name and all(node in self.place_of_name for node in nodes):
                place_of = self.place_of_name
            elif self.place_of_name:
                place_of = self.place_of_name | place_of
            return np.array([place_of[node] for node in nodes], np.uint64)
        except (KeyError, TypeError) as error:
            raise InputError(f"{what} has a node that the graph has not: {error}") from error

    def seats(self, members: list[Any], communities: list[int]) -> Pairs:
        places = self.places(members, "communities")
        return np.column_stack([places, np.array(communities, np.uint64)])

    def check_list(self, size: int, what: str, owner: str = "the graph") -> None:
        if self.listed is None:
            return
        if not self.has_order:
            raise InputError(
                f"the nodes of a table have no order for {what} to go by. Pass a dict or a Series "
                "from each node to its value"
            )
        if size != len(self.listed):
            raise InputError(f"{what} has {size} values, and {owner} {len(self.listed)} nodes")
        in_order = list(range(size))
        if self.listed != in_order and set(self.listed) == set(in_order):
            raise InputError(
                f"the graph has the nodes 0 to {size - 1} in another order, so {what} could go by "
                "either. Pass a dict from each node to its value"
            )


def shares_of(values: Any, nodes: Nodes) -> NDArray[np.float64]:
    is_mapping = hasattr(values, "items")
    if isinstance(values, Iterable) and not is_mapping and not isinstance(values, np.ndarray):
        values = list(values)
    try:
        shares = np.array([v for _, v in values.items()] if is_mapping else values, np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"node_mixing must be numbers from 0 to 1: {error}") from error
    if shares.ndim != 1:
        raise InputError(f"node_mixing must be a flat list, not of shape {shares.shape}")
    if not is_mapping:
        nodes.check_list(len(shares), "node_mixing")
        return shares
    places = nodes.places([node for node, _ in values.items()], "node_mixing")
    size = len(shares) if nodes.listed is None else len(nodes.listed)
    if len(shares) != size or places.max(initial=0) >= size:
        raise InputError("node_mixing lacks some nodes. Give each one a value")
    return shares[np.argsort(places)]
