"""Scores of clusterings that are objects, or of which one is."""

import pathlib
import tempfile
from functools import cached_property
from typing import Any

import numpy as np

from lfrgen._by_node import Nodes, is_whole
from lfrgen._call import (
    Communities,
    Manifest,
    OnProgress,
    Weights,
    call,
    call_for_scores,
    is_file,
)
from lfrgen._clusterings import arrays_of, nodes_in, plain
from lfrgen._core import InputError
from lfrgen._foreign import attribute_of
from lfrgen._graphs import Benchmark, Graph, Replica
from lfrgen._networks import edges_and_nodes, table_text
from lfrgen._numbered import Pairs


def _reading(options: dict[str, Any], of_truth: bool) -> dict[str, Any]:
    """Take out the options that say how one clustering is read."""
    names = ("truth_columns", "truth_no_community") if of_truth else ()
    columns, label = (options.pop(n, None) for n in names or ("community_columns", "no_community"))
    return {"community_columns": columns, "no_community": label}


class _Side:
    """A clustering that says which nodes there are, unless a graph does."""

    def __init__(self, given: Any, name: str, reading: dict[str, Any], nodes: Nodes | None) -> None:
        self.given = given
        self.clustering = plain(given, name, lambda: nodes)
        self.by_place = isinstance(self.clustering, np.ndarray)
        if nodes is not None:
            self.nodes = nodes
        elif not self.by_place:
            ids = nodes_in(self.clustering, reading)
            are_numbers = all(map(is_whole, ids))
            self.nodes = Nodes(sorted(ids) if are_numbers else ids, has_order=are_numbers)
        if nodes is None and self.by_place:
            self.arrays = arrays_of(self.clustering, name, Nodes(None), reading)
        else:
            self.arrays = _on(self.nodes, self.clustering, name, reading, "the graph")

    @cached_property
    def nodes(self) -> Nodes:
        return Nodes(list(range(len(self.clustering))))

    def beside(self, found: Any, reading: dict[str, Any]) -> Communities:
        """Return another clustering on these nodes."""
        clustering = plain(found, "found", lambda: self.nodes)
        if isinstance(clustering, np.ndarray) and self.by_place:
            return arrays_of(clustering, "found", Nodes(None), reading)
        nodes = self.nodes
        if isinstance(self.given, Replica) and self.given.scale == 1:  # As in its to_networkx().
            real = Nodes(self.given.origins.tolist())
            nodes = real if all(map(real.has, nodes_in(clustering, reading))) else nodes
        return _on(nodes, clustering, "found", reading, "the truth")

    def write(self, path: pathlib.Path) -> None:
        """Labels by place go by the order of the other file's nodes."""
        communities, offsets = self.arrays
        if offsets is None:
            own = [[each] if each >= 0 else [] for each in communities.view(np.int32).tolist()]
        else:
            own = [part.tolist() for part in np.split(communities, offsets[1:-1].astype(int))]
        if self.by_place and all(len(each) == 1 for each in own):
            path.write_text("".join(f"{each[0]}\n" for each in own))
            return
        ids = [node if is_whole(node) else str(node) for node in self.nodes.listed or ()]
        rows = [(node, c) for node, each in zip(ids, own, strict=False) for c in each or [None]]
        path.write_text(table_text(["node", "community"], rows), "utf-8")


def _on(
    nodes: Nodes, clustering: Any, name: str, reading: dict[str, Any], owner: str
) -> Communities:
    listed = nodes.listed or []
    if isinstance(clustering, np.ndarray):
        if not nodes.has_order:
            raise InputError(
                f"the nodes of {owner} have no order for the labels in {name} to go by. Pass a "
                "dict from each node to its label"
            )
        nodes.check_list(len(clustering), name, owner)
    else:
        for node in nodes_in(clustering, reading):
            if not nodes.has(node):
                some = f"from {listed[0]!r} to {listed[-1]!r}" if listed else "none"
                raise InputError(
                    f"{name} has the node {node!r}, which is not in {owner}. Its nodes are {some}. "
                    "Do both count from the same number, and use the same type?"
                )
    return arrays_of(clustering, name, nodes, reading)


def _levels_of(truth: Any) -> dict[str, Communities]:
    """Return a benchmark's coarser levels, by the start of their keys."""
    columns = truth.columns if isinstance(truth, Benchmark) else {}
    return {
        name.removesuffix("communities"): arrays_of(labels, name, Nodes(None), {})
        for name, labels in columns.items()
        if name.endswith("_communities")
    }


def _graph_of(graph: Any, options: dict[str, Any]) -> tuple[Pairs, Weights, Nodes | None]:
    if isinstance(graph, Graph):
        options["directed"] = graph.directed or None
        options["weights"] = None if graph.weights is None else "keep"
        return np.ascontiguousarray(graph.edges, np.int64).view(np.uint64), graph.weights, None
    edges, nodes = edges_and_nodes(graph, options)
    return edges, None, None if nodes.listed is None else nodes


def _score_objects(
    truth: Any, found: Any, graph: Any, options: dict[str, Any], progress: OnProgress
) -> Manifest:
    of_truth, of_found = _reading(options, True), _reading(options, False)
    if graph is not None and options.get("scores") is not None:
        picks = options["scores"]
        picks = [picks] if isinstance(picks, str) else list(picks)
        if not any(name in pick for pick in picks for name in ("modularity", "disconnected")):
            options["scores"] = [*picks, "modularity", "disconnected"]
    graph = truth if graph is None and isinstance(truth, Benchmark) else graph
    edges, weights, nodes = (None, None, None) if graph is None else _graph_of(graph, options)
    if edges is not None and nodes is None and not isinstance(plain(truth, "truth"), np.ndarray):
        size = graph.nodes if isinstance(graph, Graph) else int(edges.max(initial=0)) + 1
        nodes = Nodes(list(range(size)))
    side = _Side(truth, "truth", of_truth, nodes)
    arrays = side.arrays, side.beside(found, of_found), _levels_of(truth)
    return call_for_scores(*arrays, (edges, weights), options, progress)


def _score_files(options: dict[str, Any], progress: OnProgress) -> Manifest:
    return call("score", options, progress, to_memory=False).manifest


def _score_beside_file(options: dict[str, Any], progress: OnProgress) -> Manifest:
    """The object is written to a file, so that the rules for files match the ids."""
    truth = options["truth"]
    with tempfile.TemporaryDirectory() as folder:
        for name in ("truth", "found"):
            if not is_file(options[name]):
                side = _Side(options[name], name, _reading(options, name == "truth"), None)
                options[name] = pathlib.Path(folder, f"{name}.csv")
                side.write(options[name])
        if isinstance(truth, Benchmark) and len(truth.levels) > 1:
            raise InputError("a hierarchy in memory needs found in memory. Or name its folder")
        return _score_files(options, progress)


def scores_of(
    truth: Any, found: Any, graph: Any, options: dict[str, Any], progress: OnProgress
) -> Manifest:
    """Each of the three is a file or an object."""
    if truth is None or found is None:
        raise InputError(f"{'truth' if truth is None else 'found'} is None. Pass a clustering")
    if not is_file(graph):
        truth, found = (
            (attribute_of(graph, each) or each) if isinstance(each, str) else each
            for each in (truth, found)
        )
    if not any(each is not None and is_file(each) for each in (truth, found, graph)):
        return _score_objects(truth, found, graph, options, progress)
    if not is_file(graph):
        raise InputError(
            "a graph that is an object needs truth and found as objects, or as attributes of its "
            "nodes. Give all in one way"
        )
    return _score_beside_file({**options, "truth": truth, "found": found, "graph": graph}, progress)
