"""A user's graph and communities as the arrays of a network to imitate."""

import csv
import io
import os
import pathlib
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lfrgen._blocks import is_keyword, labels_of
from lfrgen._by_node import Nodes, as_ids, shares_of
from lfrgen._call import Arrays, Option, is_file, pairs_of
from lfrgen._communities import memberships_of
from lfrgen._core import InputError
from lfrgen._foreign import attribute_of, nodes_of, numbered
from lfrgen._graphs import Graph
from lfrgen._numbered import Pairs

INPUTS = ("like", "communities", "node_mixing")


class Network(NamedTuple):
    """What the options had as objects. The others stay options."""

    options: dict[str, Option]
    arrays: Arrays
    ids: NDArray[Any] | None
    """The user's id of each node, if the graph was an object."""
    has_indices: bool
    """Whether the graph was an array, whose ids are also the indices of its lists."""


def _graph(graph: Any, options: dict[str, Option]) -> tuple[Pairs, Nodes]:
    if isinstance(graph, Graph):
        options["directed"] = graph.directed or options.get("directed")
        return pairs_of(graph.edges, "edges"), Nodes(list(range(graph.nodes)))
    reading = {name: options.pop(name, None) for name in ("columns", "input_format")}
    given = numbered(graph, reading | {name: options.get(name) for name in ("directed", "strict")})
    if given.kind == "bipartite":
        raise InputError("a network to imitate is not bipartite. Pass its square adjacency matrix")
    if given.kind is not None:
        options["directed"] = given.kind == "directed"
    return given.edges, nodes_of(graph, given)


def _in_order_of_ids(arrays: Arrays, ids: NDArray[Any]) -> tuple[Arrays, NDArray[Any]]:
    """Numbers are sorted, as those of a file are, so that one seed gives both the same replica."""
    if ids.dtype == object:
        return arrays._replace(nodes=len(ids)), ids
    order = np.argsort(ids)
    place = np.argsort(order).astype(np.uint64)
    _, edges, seats, shares = arrays
    if seats is not None:
        seats = np.column_stack([place[seats[:, 0]], seats[:, 1]])
    edges = None if edges is None else place[edges]
    return Arrays(len(ids), edges, seats, None if shares is None else shares[order]), ids[order]


def _without_unused(arrays: Arrays) -> tuple[Arrays, NDArray[Any]]:
    """Of the ids of an array, only those with an edge or a community are nodes."""
    _, edges, seats, shares = arrays
    assert edges is not None
    members = np.empty(0, np.uint64) if seats is None else seats[:, 0]
    used, inverse = np.unique(np.concatenate([edges.ravel(), members]), return_inverse=True)
    places: Pairs = inverse.astype(np.uint64)
    if shares is not None and len(used) and used[-1] >= len(shares):
        raise InputError(f"node_mixing has {len(shares)} values, and none for node {used[-1]}")
    if seats is not None:
        seats = np.column_stack([places[edges.size :], seats[:, 1]])
    edges = places[: edges.size].reshape(-1, 2)
    return Arrays(len(used), edges, seats, None if shares is None else shares[used]), used


def network_of(options: Mapping[str, Any]) -> Network:
    """Take the objects out of `like`, `communities` and `node_mixing`."""
    rest = {name: value for name, value in options.items() if name not in INPUTS or is_file(value)}
    graph, communities, mixing = (options.get(name) for name in INPUTS)
    edges, nodes = (None, Nodes(None)) if is_file(graph) else _graph(graph, rest)
    if edges is not None and isinstance(communities, str) and not os.path.exists(communities):
        communities = attribute_of(graph, communities) or communities
    if edges is None and not is_file(options.get("blocks")):
        raise InputError("blocks is an object, so like has to be one too. Or name a file for each")
    if graph is not None and any(
        each is not None and is_file(each) != is_file(graph) for each in (communities, mixing)
    ):
        raise InputError(
            "a graph in a file needs its communities and node_mixing in files, and an object needs "
            "objects or the name of an attribute of its nodes. Give all in one way"
        )
    seats, size = (None, 0) if is_file(communities) else memberships_of(communities, nodes, rest)
    if seats is not None:
        rest.pop("communities", None)
    arrays = Arrays(size, edges, seats, None if is_file(mixing) else shares_of(mixing, nodes))
    if edges is None:
        if size == 0 and seats is not None and len(seats) > 0:
            arrays = arrays._replace(nodes=int(seats[:, 0].max()) + 1)
        return Network(rest, arrays, None, False)
    if nodes.listed is not None:
        arrays, ids = _in_order_of_ids(arrays, as_ids(nodes.listed))
    elif size > 0 and edges.max(initial=0) >= size:
        raise InputError(f"communities has {size} labels, and none for node {edges.max()}")
    else:
        arrays, ids = _without_unused(arrays)
    if (blocks := rest.get("blocks")) is not None and not is_keyword(blocks):
        places = ids if nodes.listed is None else nodes.places(ids.tolist(), "like")
        rest["blocks"] = labels_of(blocks, "blocks", graph, nodes, places)
    return Network(rest, arrays, ids, nodes.listed is None)


def table_text(header: list[str], rows: Iterable[Iterable[Any]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC).writerows([header, *rows])
    return text.getvalue()


def _files_of(network: Network) -> dict[str, tuple[str, str]]:
    """Return the name and the text of a file for each option."""
    nodes, edges, seats, shares = network.arrays
    if network.ids is None:
        ids = np.arange(max(nodes, 0 if shares is None else len(shares)))
    else:
        ids = np.array([*map(str, network.ids)]) if network.ids.dtype == object else network.ids
    files = {}
    if edges is not None:
        files["like"] = "input-like.csv", table_text(["source", "target"], ids[edges].tolist())
    if seats is not None:
        seated = zip(ids[seats[:, 0]].tolist(), seats[:, 1].tolist(), strict=True)
        others = ((node, None) for node in np.delete(ids, seats[:, 0].astype(int)).tolist())
        text = table_text(["node", "community"], [*seated, *others])
        files["communities"] = "input-communities.csv", text
    if shares is not None:
        rows = zip(ids.tolist(), shares.tolist(), strict=True)
        files["node_mixing"] = "input-node-mixing.csv", table_text(["node", "mixing"], rows)
    if isinstance(blocks := network.options.get("blocks"), np.ndarray):
        labels = zip(ids.tolist(), blocks.tolist(), strict=True)
        files["blocks"] = "input-blocks.csv", table_text(["node", "community"], labels)
    return files


def stored_in(folder: pathlib.Path, network: Network) -> dict[str, Option]:
    """Write the objects to files, which a manifest can name, and return the options with those."""
    options = dict(network.options)
    for option, (name, text) in _files_of(network).items():
        path = options[option] = folder / name
        content = text.encode()
        if path.exists() and path.read_bytes() != content and not options.get("force"):
            raise InputError(f"{path} exists. Pass force=True to replace it, or another output")
        folder.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    if network.arrays.memberships is not None:
        options["input_community_format"] = "nodes"
    if network.ids is not None and network.ids.dtype == object:
        options |= {"ids": "names", "header": "yes"}
    return options
