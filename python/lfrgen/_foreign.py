"""Users' graphs as pairs of numbers, and the way back to the kind of object that they were."""

import copy
import sys
import warnings
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lfrgen._call import pairs_of
from lfrgen._core import InputError
from lfrgen._graphs import Graph


class Numbered(NamedTuple):
    edges: NDArray[np.uint64]
    number_of: Callable[[Any], Any]
    """Maps one of the user's nodes to its number."""
    rebuild: Callable[[NDArray[np.uint64]], Any]
    """Makes a graph of the user's kind, with the same nodes and these edges."""


def _is_from(graph: Any, module: str) -> bool:
    return module in sys.modules and isinstance(graph, sys.modules[module].Graph)


def _check(directed: bool, has_edge_data: bool, how_to_undirect: str, strict: bool) -> None:
    if directed:
        raise InputError(f"the graph is directed. Pass graph.{how_to_undirect}() instead")
    if has_edge_data and strict:
        raise InputError("the graph has edge attributes. Leave out strict to drop them")
    if has_edge_data:
        warnings.warn("dropped the edge attributes, since the edges change", stacklevel=5)


def _pairs(edges: NDArray[np.uint64]) -> Iterator[tuple[int, int]]:
    """Unlike a list for each edge, these do not keep the garbage collector busy."""
    return zip(*edges.T.tolist(), strict=True)


def _from_networkx(graph: Any, strict: bool) -> Numbered:
    has_data = any(data for _, _, data in graph.edges(data=True))
    _check(graph.is_directed(), has_data, "to_undirected", strict)
    nodes = list(graph)
    number = {node: index for index, node in enumerate(nodes)}

    def rebuild(edges: NDArray[np.uint64]) -> Any:
        result = sys.modules["networkx"].create_empty_copy(graph)
        result.add_edges_from((nodes[u], nodes[v]) for u, v in _pairs(edges))
        return result

    def number_of(node: Any) -> int:
        if node not in number:
            raise InputError(f"the graph has no node {node!r}")
        return number[node]

    edges = pairs_of([(number[u], number[v]) for u, v in graph.edges()], "edges")
    return Numbered(edges, number_of, rebuild)


def _from_igraph(graph: Any, strict: bool) -> Numbered:
    _check(graph.is_directed(), bool(graph.edge_attributes()), "as_undirected", strict)

    def rebuild(edges: NDArray[np.uint64]) -> Any:
        return type(graph)(
            n=graph.vcount(),
            edges=_pairs(edges),
            graph_attrs={name: copy.copy(graph[name]) for name in graph.attributes()},
            vertex_attrs={name: graph.vs[name] for name in graph.vertex_attributes()},
        )

    return Numbered(pairs_of(graph.get_edgelist(), "edges"), lambda node: node, rebuild)


def _from_array(values: Any) -> Numbered:
    array = np.asarray(values)
    edges = pairs_of(array, "edges")
    return Numbered(edges, lambda node: node, lambda result: result.astype(array.dtype))


def numbered(graph: Any, strict: bool) -> Numbered:
    if _is_from(graph, "networkx"):
        return _from_networkx(graph, strict)
    if _is_from(graph, "igraph"):
        return _from_igraph(graph, strict)
    if isinstance(graph, Graph):
        raise InputError("pass the result's edges, or its to_networkx() or to_igraph()")
    return _from_array(graph)
