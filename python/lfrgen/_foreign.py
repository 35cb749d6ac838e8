"""Users' graphs as pairs of numbers, and the way back to the type of object that they were."""

import copy
import logging
import sys
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lfrgen._by_node import Nodes
from lfrgen._call import Option, Weights, pairs_of
from lfrgen._cells import pairs_in
from lfrgen._core import InputError
from lfrgen._frames import is_table
from lfrgen._graphs import Graph
from lfrgen._matrices import from_array, from_sparse
from lfrgen._numbered import Kind, Numbered, Pairs, Wishes, listed_in, weights_of
from lfrgen._tables import from_table


class _Library(NamedTuple):
    """What messages and sides go by."""

    side_attribute: str
    conversion: str


NETWORKX = _Library("bipartite", "to")
IGRAPH = _Library("type", "as")


def is_from(graph: Any, module: str) -> bool:
    return module in sys.modules and isinstance(graph, sys.modules[module].Graph)


def _kind_of(is_directed: bool, marks_sides: bool, library: _Library, wishes: Wishes) -> Kind:
    if wishes.bipartite:
        return "bipartite"
    kind: Kind = "directed" if is_directed else "undirected"
    if wishes.directed not in (None, is_directed):
        other = "undirected" if is_directed else "directed"
        raise InputError(f"the graph is {kind}. Pass graph.{library.conversion}_{other}() instead")
    if marks_sides and wishes.bipartite is None:
        logging.getLogger("lfrgen").info("the graph marks two sides; bipartite=True keeps them")
    return kind


def _from_rows(
    edges: Pairs, sides: list[Any], is_directed: bool, library: _Library
) -> tuple[Pairs, NDArray[np.bool_]]:
    """Return the edges, each with its row first, and whether each node is a column."""
    if is_directed:
        is_column = np.zeros(len(sides), bool)
        is_column[edges[:, 1]] = True
        if np.any(is_column[edges[:, 0]]):
            raise InputError(
                "with bipartite=True all arcs must lead from one side to the other. Otherwise pass "
                f"graph.{library.conversion}_undirected(), or leave it out"
            )
    else:
        if not all(side in (0, 1) for side in sides):
            raise InputError(
                f"bipartite=True needs the attribute {library.side_attribute!r} on every node, "
                "as 0 or 1"
            )
        is_column = np.array(sides, bool)
        if within := np.count_nonzero(is_column[edges[:, 0]] == is_column[edges[:, 1]]):
            raise InputError(
                f"{within} edges lie within one side. Remove them, or leave out bipartite"
            )
    flipped = np.where(is_column[edges[:, :1]], edges[:, ::-1], edges)
    return np.ascontiguousarray(flipped), is_column


def _with_kind(
    given: Numbered, sides: list[Any], is_directed: bool, library: _Library, wishes: Wishes
) -> Numbered:
    marks_sides = bool(sides) and all(isinstance(side, int) and side in (0, 1) for side in sides)
    kind = _kind_of(is_directed, marks_sides, library, wishes)
    if kind != "bipartite":
        listed = listed_in((len(sides),), kind)
        return given._replace(kind=kind, listed=listed, marks_sides=marks_sides)
    edges, is_column = _from_rows(given.edges, sides, is_directed, library)

    def number_of_row(node: Any) -> Any:
        number = given.number_of(node)
        if number not in range(len(sides)) or is_column[number]:
            raise InputError(f"only nodes of the first side trade, and {node!r} is not one")
        return number

    rows, columns = (np.flatnonzero(side).astype(np.uint64) for side in (~is_column, is_column))
    return given._replace(edges=edges, kind=kind, number_of=number_of_row, listed=(rows, columns))


def _lost(attributes: Iterable[str], wishes: Wishes) -> bool:
    return any(name != "weight" or not wishes.keeps_weights for name in attributes)


def _from_networkx(graph: Any, wishes: Wishes) -> Numbered:
    attributes = {name for _, _, data in graph.edges(data=True) for name in data}
    if _lost(attributes, wishes):
        wishes.drop("edge attributes", "weight" in attributes)
    nodes = list(graph)
    number = {node: index for index, node in enumerate(nodes)}

    def rebuild(edges: Pairs, weights: Weights) -> Any:
        result = sys.modules["networkx"].create_empty_copy(graph)
        ends = ((nodes[u], nodes[v]) for u, v in pairs_in(edges))
        if weights is None:
            result.add_edges_from(ends)
        else:
            result.add_weighted_edges_from(
                (*pair, weight) for pair, weight in zip(ends, weights.tolist(), strict=True)
            )
        return result

    def number_of(node: Any) -> int:
        if node not in number:
            raise InputError(f"the graph has no node {node!r}")
        return number[node]

    edges = pairs_of([(number[u], number[v]) for u, v in graph.edges()], "edges")
    sides = [side for _, side in graph.nodes(data=NETWORKX.side_attribute)]
    given = Numbered(edges, None, number_of, rebuild)
    if wishes.keeps_weights:
        given = given._replace(weights=weights_of([w for _, _, w in graph.edges(data="weight")]))
    return _with_kind(given, sides, graph.is_directed(), NETWORKX, wishes)


def _from_igraph(graph: Any, wishes: Wishes) -> Numbered:
    if _lost(graph.edge_attributes(), wishes):
        wishes.drop("edge attributes", graph.is_weighted())

    def rebuild(edges: Pairs, weights: Weights) -> Any:
        return type(graph)(
            n=graph.vcount(),
            edges=pairs_in(edges),
            directed=graph.is_directed(),
            graph_attrs={name: copy.copy(graph[name]) for name in graph.attributes()},
            vertex_attrs={name: graph.vs[name] for name in graph.vertex_attributes()},
            edge_attrs={} if weights is None else {"weight": weights.tolist()},
        )

    has_sides = IGRAPH.side_attribute in graph.vertex_attributes()
    sides = graph.vs[IGRAPH.side_attribute] if has_sides else [None] * graph.vcount()
    given = Numbered(pairs_of(graph.get_edgelist(), "edges"), None, lambda node: node, rebuild)
    if wishes.keeps_weights:
        values = graph.es["weight"] if graph.is_weighted() else [None] * graph.ecount()
        given = given._replace(weights=weights_of(values))
    return _with_kind(given, sides, graph.is_directed(), IGRAPH, wishes)


def numbered(graph: Any, options: Mapping[str, Option]) -> Numbered:
    wishes = Wishes.of(options)
    if is_table(graph):
        return from_table(graph, wishes)
    if wishes.columns is not None:
        raise InputError("columns is for a file or a DataFrame. Leave it out")
    if is_from(graph, "networkx"):
        return _from_networkx(graph, wishes)
    if is_from(graph, "igraph"):
        return _from_igraph(graph, wishes)
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(graph):
        return from_sparse(graph, wishes)
    if isinstance(graph, Graph):
        raise InputError("pass the result's edges, or its to_networkx() or to_igraph()")
    return from_array(graph, wishes)


def nodes_of(graph: Any, given: Numbered) -> Nodes:
    """Return the nodes in the order of their numbers, for a graph with one set of numbers."""
    if is_from(graph, "networkx"):
        return Nodes(list(graph))
    if given.names is not None:
        return Nodes(given.names, has_order=False)
    size = graph.vcount() if is_from(graph, "igraph") else None
    if size is None and given.kind is not None:
        size = np.shape(graph)[0]
    return Nodes(None if size is None else list(range(size))).also_named(given.row_names)


def attribute_of(graph: Any, name: str) -> dict[Any, Any] | None:
    """Return each node's value, if the graph is an object whose nodes have that attribute."""
    if is_from(graph, "igraph"):
        return dict(enumerate(graph.vs[name])) if name in graph.vertex_attributes() else None
    values = dict(graph.nodes(data=name)) if is_from(graph, "networkx") else {}
    return values if any(value is not None for value in values.values()) else None
