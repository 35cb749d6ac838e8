"""A clustering from a user or another library, as the arrays that are scored."""

import itertools
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lfrgen._by_node import Nodes, is_whole
from lfrgen._call import Communities
from lfrgen._communities import as_members, is_collection, memberships_of
from lfrgen._core import InputError
from lfrgen._frames import is_table
from lfrgen._graphs import Benchmark

_NONE = 2**32 - 1
# Gives the nodes that a clustering is about, if they are known. Listing them takes time.
_Known = Callable[[], Nodes | None]


class _Recorder(Nodes):
    """Takes anything for a node, to find out which ones a table has."""

    def __init__(self) -> None:
        super().__init__(None)
        self.seen: dict[Any, int] = {}

    def has(self, node: Any) -> bool:
        return True

    def places(self, nodes: Iterable[Any], what: str) -> NDArray[np.uint64]:
        return np.array([self.seen.setdefault(node, len(self.seen)) for node in nodes], np.uint64)


def _of_networkit(found: Any) -> Any:
    if hasattr(found, "getVector"):  # It has 2^64 - 1 for no community.
        return np.array(found.getVector(), np.uint64).view(np.int64)
    members: dict[int, list[int]] = {}
    for node in range(found.numberOfElements()):
        for community in found.subsetsOf(node):
            members.setdefault(community, []).append(node)
    return list(members.values())


def _names_in_igraph(found: Any, known: _Known) -> list[Any] | None:
    """Return the vertices' names if the nodes go by those. igraph's readers make texts of ids."""
    graph: Any = getattr(found, "graph", None)
    for attribute in ("_nx_name", "name") if graph is not None else ():
        if attribute not in graph.vertex_attributes():
            continue
        names = graph.vs[attribute]
        numbers = [int(n) if isinstance(n, str) and n.isdecimal() else n for n in names]
        if (nodes := known()) is None:
            return numbers if all(map(is_whole, numbers)) else names
        for ids in (names, numbers):
            if all(map(nodes.has, ids)):
                return ids
        if all(map(is_whole, numbers)):
            return numbers
    return None


def _of_igraph(found: Any, known: _Known) -> Any:
    names = _names_in_igraph(found, known)
    if hasattr(found, "as_cover"):
        labels = found.membership
        return labels if names is None else dict(zip(names, labels, strict=True))
    return [own if names is None else [names[vertex] for vertex in own] for own in found]


def _lists_members(mapping: Any) -> bool:
    """Whether its keys are communities. There are no more of those than nodes."""
    values = [own for _, own in mapping.items()]
    if not values or not all(map(is_collection, values)) or as_members(dict(mapping.items())):
        return False
    return len(set(itertools.chain(*values))) > len(values)


def plain(given: Any, name: str, known: _Known = lambda: None) -> Any:
    """Return an array of labels by place, or else a mapping, a table or a list of sets."""
    if isinstance(given, Benchmark):
        return given.memberships
    if hasattr(given, "as_clustering"):  # A dendrogram of igraph.
        given = given.as_clustering()
    if hasattr(given, "numberOfSubsets"):
        given = _of_networkit(given)
    elif hasattr(given, "size_histogram"):
        given = _of_igraph(given, known)
    elif hasattr(given, "to_node_community_map"):  # CDlib
        return list(given.communities)
    if is_table(given):
        return given
    if hasattr(given, "items"):
        return [own for _, own in given.items()] if _lists_members(given) else given
    if not isinstance(given, Iterable) or isinstance(given, bytes):
        raise InputError(
            f"{name} is {type(given).__name__}. Pass a label for each node, a dict of labels, a "
            "list of sets of nodes, or a clustering of igraph, NetworKit or CDlib"
        )
    if hasattr(given, "__array__") and np.asarray(given).dtype != object:
        return np.asarray(given)
    items = list(given)
    kinds = set(map(type, items))
    if not items or any(is_collection(next(i for i in items if type(i) is k)) for k in kinds):
        return items
    return np.array(items, None if all(issubclass(k, int | np.integer) for k in kinds) else object)


def nodes_in(clustering: Any, options: dict[str, Any]) -> list[Any]:
    """Return those that a plain clustering names, which is not an array."""
    if is_table(clustering):
        recorder = _Recorder()
        memberships_of(clustering, recorder, {**options, "no_community": "none"})
        return list(recorder.seen)
    if hasattr(clustering, "items"):
        return [node for node, _ in clustering.items()]
    try:
        return list(dict.fromkeys(itertools.chain(*clustering)))
    except TypeError as error:
        raise InputError(f"a clustering mixes labels and sets of nodes: {error}") from error


def _of_labels(labels: NDArray[Any]) -> Communities:
    """For whole numbers, of which the negative ones are no community."""
    is_given = labels >= 0
    if labels.max(initial=0) > len(labels):
        labels = np.unique(labels, return_inverse=True)[1].reshape(labels.shape)
    if labels.ndim == 1:
        numbers = labels.astype(np.uint32)
        numbers[~is_given] = _NONE
        return numbers, None
    return labels[is_given].astype(np.uint32), _offsets(is_given.sum(axis=1))


def _offsets(counts: NDArray[Any]) -> NDArray[np.uint64]:
    return np.append(0, counts.cumsum()).astype(np.uint64)


def arrays_of(clustering: Any, name: str, nodes: Nodes, options: dict[str, Any]) -> Communities:
    """For a plain clustering, whose nodes have to be among `nodes` unless it is an array."""
    if isinstance(clustering, np.ndarray):
        if clustering.ndim not in (1, 2):
            raise InputError(f"{name} has the shape {clustering.shape}, and no row for each node")
        if clustering.dtype.kind in "iu" and options.get("no_community") is None:
            return _of_labels(clustering)
    size = len(clustering) if isinstance(clustering, np.ndarray) else len(nodes.listed or ())
    if len(clustering) == 0:
        return np.full(size, _NONE, np.uint32), None
    try:
        by_place = isinstance(clustering, np.ndarray)
        seats, _ = memberships_of(clustering, Nodes(None) if by_place else nodes, dict(options))
    except InputError as error:
        raise InputError(str(error).replace("communities", name, 1)) from error
    places, communities = seats.astype(np.int64).reshape(-1, 2).T
    numbers = np.unique(communities, return_inverse=True)[1]
    order = np.argsort(places, kind="stable")
    return numbers[order].astype(np.uint32), _offsets(np.bincount(places, minlength=size))
