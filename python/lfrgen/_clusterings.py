"""What a user or another library calls a clustering, brought into one of four plain forms.

A *plain* clustering is an array with a label or a row of labels for each node, a mapping from nodes
to labels, a table of nodes, or a list of sets of nodes.
"""

import itertools
from collections.abc import Callable, Iterable
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lfrgen._by_node import Nodes, is_whole
from lfrgen._communities import as_members, is_collection, one_of_each_type
from lfrgen._core import InputError
from lfrgen._frames import is_table
from lfrgen._graphs import Benchmark, padded

_FORMS = (
    "Pass a label for each node, a dict of labels, a list of sets of nodes, or a clustering of "
    "igraph, NetworKit or CDlib"
)


class Known(NamedTuple):
    """What is known of the nodes that a clustering is about."""

    nodes: Callable[[], Nodes | None] = lambda: None
    """Listing them takes time, so that is put off."""
    kind: Literal["ids", "labels", "vertices"] = "ids"
    """Whether they have ids, are only the places in a list of labels, or are those of igraph."""


def _of_networkit(found: Any) -> Any:
    if hasattr(found, "getVector"):  # It has 2^64 - 1 for no community.
        return np.array(found.getVector(), np.uint64).view(np.int64)
    members: dict[int, set[int]] = {}
    for node in range(found.numberOfElements()):
        for community in found.subsetsOf(node):
            members.setdefault(community, set()).add(node)
    return list(members.values())


def _names_in_igraph(found: Any, name: str, known: Known) -> list[Any] | None:
    """Return the vertices' names, unless they go by their places. igraph reads ids as texts."""
    graph = getattr(found, "graph", None)
    attributes = [] if graph is None or known.kind == "vertices" else graph.vertex_attributes()
    attribute = next((each for each in ("_nx_name", "name") if each in attributes), None)
    if graph is None or attribute is None:
        return None
    names: list[Any] = graph.vs[attribute]
    numbers = [int(n) if isinstance(n, str) and n.isdecimal() else n for n in names]
    are_numbers = all(map(is_whole, numbers))
    if known.kind == "labels":
        if are_numbers and numbers != list(range(len(names))):
            raise InputError(
                f"the vertices of {name} have numbers as names, so the true labels could go by "
                "those or by the vertices' order. Pass its membership, or the truth as a dict"
            )
        return None
    nodes = known.nodes()
    return numbers if are_numbers and (nodes is None or not all(map(nodes.has, names))) else names


def _of_igraph(found: Any, name: str, known: Known) -> Any:
    names = _names_in_igraph(found, name, known)
    if hasattr(found, "as_cover"):
        labels = [-1 if label is None else label for label in found.membership]
        return np.array(labels, int) if names is None else dict(zip(names, labels, strict=True))
    return [set(own if names is None else (names[vertex] for vertex in own)) for own in found]


def _size(known: Known) -> int | None:
    nodes = known.nodes()
    return None if nodes is None else len(nodes.listed or ())


def _distinct_in(collections: Iterable[Any], name: str) -> int:
    try:
        return len(set(itertools.chain.from_iterable(collections)))
    except TypeError as error:
        raise InputError(
            f"{name} mixes labels and sets of nodes, or has several levels. {_FORMS}"
        ) from error


def _of_mapping(given: Any, name: str, known: Known) -> Any:
    """Its keys may also be communities, which are usually far fewer than their members."""
    if hasattr(given, "iloc") and given.index.is_unique:
        if known.kind == "labels" and not given.index.is_monotonic_increasing:
            raise InputError(unordered_series(name))
        given = dict(zip(given.index.tolist(), given.tolist(), strict=True))
    values = [own for _, own in given.items()]
    if not values or not all(map(is_collection, values)) or as_members(dict(given.items())):
        return given
    listed, size = _distinct_in(values, name), _size(known)
    if listed <= len(values) or len(values) == size:
        return given
    if listed < 2 * len(values) and listed != size:
        raise InputError(
            f"the keys of {name} could be nodes or communities. Pass a list of sets of nodes"
        )
    return values


def unordered_series(name: str) -> str:
    return (
        f"the index of {name} is not in order, so the other labels could go by the index or by the "
        "rows. Pass two Series, or two arrays"
    )


def _of_matrix(matrix: NDArray[Any], name: str) -> NDArray[Any]:
    """Return rows of labels. A matrix of 0 and 1 has a column for each community instead."""
    if matrix.dtype.kind not in "biuf" or matrix.shape[1] < 2 or len(matrix) == 0:
        return matrix
    if np.isin(matrix, (0, 1)).all():
        counts = np.count_nonzero(matrix, axis=1)
        return padded(np.append(0, counts.cumsum()), np.nonzero(matrix)[1])
    if matrix.dtype.kind == "f" and np.any(matrix % 1 > 0):
        raise InputError(
            f"{name} has fractions, as soft memberships do. Pass its argmax(axis=1), or a "
            "comparison with a threshold"
        )
    if len(matrix) > 3 and len(np.unique(matrix[:, 0])) == len(matrix):
        raise InputError(
            f"the first column of {name} seems to be the nodes. Pass the labels alone, or a dict"
        )
    return matrix


def _of_collections(items: list[Any], name: str, known: Known) -> Any:
    """They are communities, unless there is one for each node and they have far fewer members."""
    listed, size = _distinct_in(items, name), _size(known)
    if 2 * listed <= len(items) and size in (None, len(items)):
        return dict(enumerate(map(list, items)))
    if len(items) > 3 and all(isinstance(own, tuple | list) and len(own) == 2 for own in items):
        nodes, labels = map(set, zip(*items, strict=True))
        if len(nodes) == len(items) > len(labels):
            raise InputError(
                f"{name} seems to have pairs of a node and its label. Pass dict({name}), or sets "
                "if they are communities"
            )
    return items


def _of_items(items: list[Any], name: str, known: Known) -> Any:
    examples = one_of_each_type(items)
    if not items:
        return items
    if any(map(is_collection, examples)):
        if not all(map(is_collection, examples)):
            raise InputError(f"{name} mixes labels and sets of nodes. Give one kind")
        return _of_collections(items, name, known)
    are_whole = all(isinstance(each, int | np.integer) for each in examples)
    return np.array(items) if are_whole else np.fromiter(items, object, len(items))


def _is_graph_or_sparse(given: Any) -> bool:
    return any(hasattr(given, mark) for mark in ("edges", "ecount", "iterEdges", "tocsr"))


def plain(given: Any, name: str, known: Known) -> Any:
    """Return a plain clustering. `name` is for messages."""
    if isinstance(given, Benchmark):
        return given.memberships
    if hasattr(given, "as_clustering"):  # A dendrogram of igraph.
        given = given.as_clustering()
    if hasattr(given, "numberOfSubsets"):
        return _of_networkit(given)
    if hasattr(given, "size_histogram"):
        return _of_igraph(given, name, known)
    if hasattr(given, "to_node_community_map"):  # CDlib
        return list(given.communities)
    if is_table(given):
        return given
    if hasattr(given, "items"):
        return _of_mapping(given, name, known)
    if not isinstance(given, Iterable) or isinstance(given, bytes) or _is_graph_or_sparse(given):
        raise InputError(f"{name} is {type(given).__name__}. {_FORMS}")
    if hasattr(given, "__array__") and (array := np.asarray(given)).dtype != object:
        if array.ndim not in (1, 2):
            raise InputError(f"{name} has the shape {array.shape}, and no row for each node")
        return array if array.ndim == 1 else _of_matrix(array, name)
    return _of_items(list(given), name, known)
