"""From plain clusterings, which `_clusterings` makes, to the arrays that are scored."""

import itertools
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lfrgen._by_node import Nodes
from lfrgen._call import Communities
from lfrgen._communities import is_collection, memberships_named, memberships_of, one_of_each_type
from lfrgen._frames import is_table

Reading = dict[str, Any]
"""The options `community_columns` and `no_community`."""


class _Recorder(Nodes):
    """Takes anything for a node, to find out which ones a table has."""

    def __init__(self) -> None:
        super().__init__(None)
        self.seen: dict[Any, int] = {}

    def has(self, node: Any) -> bool:
        return True

    def places(self, nodes: Iterable[Any], what: str) -> NDArray[np.uint64]:
        return np.array([self.seen.setdefault(node, len(self.seen)) for node in nodes], np.uint64)


def nodes_in(clustering: Any, reading: Reading) -> list[Any]:
    """Return those that a clustering names. It is no array."""
    if is_table(clustering):
        recorder = _Recorder()
        memberships_of(clustering, recorder, {**reading, "no_community": "none"})
        return list(recorder.seen)
    if hasattr(clustering, "items"):
        return [node for node, _ in clustering.items()]
    return list(dict.fromkeys(itertools.chain.from_iterable(clustering)))


def _offsets(counts: NDArray[Any]) -> NDArray[np.uint64]:
    return np.append(0, counts.cumsum()).astype(np.uint64)


def _seats(clustering: Any, name: str, nodes: Nodes, reading: Reading) -> NDArray[np.int64]:
    """Return a row of the nodes' places, and a row of their communities."""
    seats, _ = memberships_named(name, clustering, nodes, dict(reading))
    return seats.astype(np.int64).reshape(-1, 2).T


def _numbers_of(labels: NDArray[Any], name: str, reading: Reading) -> NDArray[Any]:
    """Return a small number for each label, or a negative one for no community."""
    if labels.size == 0:
        return labels.astype(np.int64)
    is_plain = labels.dtype.kind in "iu" and reading.get("no_community") is None
    if is_plain and labels.max() <= len(labels):
        return labels
    if labels.dtype == object:
        codes: dict[Any, int] = {}
        inverse = np.array([codes.setdefault(label, len(codes)) for label in labels.flat])
        distinct = np.fromiter(codes, object, len(codes))
    else:
        distinct, inverse = np.unique(labels, return_inverse=True)
    numbers = np.full(len(distinct), -1)
    kept = _seats(distinct, name, Nodes(None), reading)[0]
    numbers[kept] = kept
    return np.take(numbers, inverse).reshape(labels.shape)


def of_labels(labels: NDArray[Any], name: str, reading: Reading) -> Communities:
    """For a label, or a row of labels, for each node."""
    numbers = _numbers_of(labels, name, reading)
    if numbers.ndim == 2:
        return numbers[numbers >= 0].astype(np.uint32), _offsets((numbers >= 0).sum(axis=1))
    return np.where(numbers >= 0, numbers.astype(np.int32), -1).astype(np.uint32), None


def on_nodes(clustering: Any, name: str, nodes: Nodes, reading: Reading) -> Communities:
    """For a clustering that names its nodes, which are all among `nodes`."""
    size = len(nodes.listed or ())
    values = list(clustering.values()) if isinstance(clustering, dict) else [[]]
    if not any(map(is_collection, one_of_each_type(values))):
        labels = np.full(size, -1)
        own = _numbers_of(np.fromiter(values, object, len(values)), name, reading)
        labels[nodes.places(clustering, name)] = own
        return of_labels(labels, name, {})
    if len(clustering) == 0:
        return of_labels(np.full(size, -1), name, {})
    places, communities = _seats(clustering, name, nodes, reading)
    numbers = np.unique(communities, return_inverse=True)[1][np.argsort(places, kind="stable")]
    return numbers.astype(np.uint32), _offsets(np.bincount(places, minlength=size))
