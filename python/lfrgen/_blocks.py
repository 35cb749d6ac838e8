"""The options that keep more of a graph than its degrees, for a graph that is an object."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lfrgen._by_node import Nodes
from lfrgen._call import Option, is_file
from lfrgen._communities import memberships_named
from lfrgen._core import InputError
from lfrgen._foreign import attribute_of, is_from, nodes_of
from lfrgen._numbered import Numbered, Pairs


def is_keyword(blocks: Any) -> bool:
    return isinstance(blocks, str) and blocks in ("communities", "degrees", "auto")


def seats_of(groups: Any, name: str, graph: Any, nodes: Nodes, places: NDArray[Any]) -> Pairs:
    """Return pairs of a node's place and one of its groups. A list must cover these places."""
    if is_file(groups) and (groups := attribute_of(graph, groups)) is None:
        raise InputError(
            f"{name} is no attribute of the graph's nodes, and only a graph in a file takes a "
            "file. Pass a label for each node, a dict, or a list of sets of nodes"
        )
    seats, size = memberships_named(name, groups, nodes, {})
    if size > 0 and places.max(initial=0) >= size:
        raise InputError(f"{name} has {size} labels, and none for node {places.max()}")
    return seats


def labels_of(
    groups: Any, name: str, graph: Any, nodes: Nodes, places: NDArray[Any]
) -> NDArray[np.int64]:
    """Return a number for the nodes at these places, the same for those in the same groups."""
    own: dict[int, tuple[int, ...]] = {}
    for node, group in sorted(seats_of(groups, name, graph, nodes, places).tolist()):
        own[node] = (*own.get(node, ()), group)
    numbers: dict[tuple[int, ...], int] = {}
    return np.array([numbers.setdefault(own.get(p, ()), len(numbers)) for p in places.tolist()])


def null_model_options(
    graph: Any, given: Numbered, options: Mapping[str, Any], sees_all: bool = False
) -> dict[str, Option]:
    """Return the options of `randomize`, with labels in place of any objects.

    Unless the job `sees_all` nodes, it has only those with an edge.
    """
    settings = given.with_kind(options)
    objects = [name for name in ("blocks", "communities") if options.get(name) is not None]
    objects = [name for name in objects if name != "blocks" or not is_keyword(options[name])]
    is_connected = str(options.get("connected")).lower() in ("true", "1")
    if not objects and not is_connected:
        return settings
    # The rows come first, if there are two sides.
    sides = list(given.edges.T) if settings.get("bipartite") else [given.edges]
    if sees_all:
        sides = [np.append(side, more) for side, more in zip(sides, given.listed, strict=False)]
    places = np.concatenate([np.unique(side) for side in sides])
    has_own_sides = len(sides) == 2 and not (is_from(graph, "networkx") or is_from(graph, "igraph"))
    if has_own_sides and objects:
        raise InputError(f"{objects[0]} cannot name rows and columns. Pass a graph of NetworkX")
    nodes = nodes_of(graph, given)
    size = len(nodes.listed or ())
    if has_own_sides:  # Only a matrix can show a node without an edge.
        size = sum(np.shape(graph)) if given.kind is not None else 0
    if is_connected and size > len(places):
        raise InputError(
            f"no connected graph has these degrees: {size - len(places)} of the {size} nodes have "
            "no edge. Remove them, or leave out connected"
        )
    return settings | {
        name: labels_of(options[name], name, graph, nodes, places) for name in objects
    }
