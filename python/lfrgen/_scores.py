"""Scores of clusterings that are objects, or of which one is."""

import pathlib
import tempfile
import warnings
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from lfrgen._by_node import Nodes, is_whole
from lfrgen._call import Communities, Manifest, OnProgress, Weights, call, call_for_scores, is_file
from lfrgen._clusterings import Known, plain, unordered_series
from lfrgen._communities import one_of_each_type
from lfrgen._core import InputError
from lfrgen._foreign import attribute_of, is_from, nodes_of, numbered
from lfrgen._graphs import Benchmark, Graph, Replica
from lfrgen._networks import table_text
from lfrgen._numbered import Pairs
from lfrgen._score_arrays import Reading, nodes_in, of_labels, on_nodes

_IN_ONE_WAY = (
    "a graph that is an object needs truth and found as objects, or as attributes of its nodes. "
    "Give all in one way"
)
_READING = {
    "truth": ("truth_columns", "truth_no_community"),
    "found": ("community_columns", "no_community"),
}


def _take_reading(options: dict[str, Any], name: str) -> Reading:
    """Take out the options that say how one of the two clusterings is read."""
    own = (options.pop(option, None) for option in _READING[name])
    return dict(zip(_READING["found"], own, strict=True))


def _on(nodes: Nodes, clustering: Any, name: str, reading: Reading, owner: str) -> Communities:
    """Return the arrays of a plain clustering, unless it has other nodes than its `owner`."""
    if isinstance(clustering, np.ndarray):
        if not nodes.has_order:
            raise InputError(
                f"the nodes of {owner} have no order for the labels in {name} to go by. Pass a "
                "dict from each node to its label"
            )
        nodes.check_list(len(clustering), name, owner)
        return of_labels(clustering, name, reading)
    listed, known = nodes.listed or [], nodes.place_of or {}
    for node in nodes_in(clustering, reading):
        if node not in known and not nodes.has(node):
            some = f"from {listed[0]!r} to {listed[-1]!r}" if listed else "none"
            raise InputError(
                f"{name} has the node {node!r}, which is not in {owner}. Its nodes are {some}. "
                "Do both count from the same number, and use the same type?"
            )
    return on_nodes(clustering, name, nodes, reading)


class _GivenGraph(NamedTuple):
    edges: Pairs | None = None
    weights: Weights = None
    known: Known = Known()
    size: int | None = None
    """The number of nodes, if they only count from 0."""


class _Reference:
    """The clustering to whose nodes the other is matched. They are the graph's, if there is one."""

    def __init__(self, given: Any, name: str, reading: Reading, graph: _GivenGraph) -> None:
        self._given = given
        self._clustering = plain(given, name, graph.known)
        self._nodes = graph.known.nodes()
        self.by_place = self._nodes is None and isinstance(self._clustering, np.ndarray)
        are_labels = self.by_place and not isinstance(given, Benchmark)
        self._known = Known(self.nodes, "labels" if are_labels else graph.known.kind)
        if self.by_place:
            self.arrays = of_labels(self._clustering, name, reading)
            return
        if self._nodes is None and graph.size is not None:
            self._nodes = Nodes(list(range(graph.size)))
        if self._nodes is not None:
            self.arrays = _on(self._nodes, self._clustering, name, reading, "the graph")
            return
        ids = nodes_in(self._clustering, reading)
        are_numbers = all(map(is_whole, one_of_each_type(ids)))
        self._nodes = Nodes(sorted(ids) if are_numbers else ids, has_order=are_numbers)
        self.arrays = on_nodes(self._clustering, name, self._nodes, reading)

    def nodes(self) -> Nodes:
        if self._nodes is None:
            self._nodes = Nodes(list(range(len(self._clustering))))
        return self._nodes

    def arrays_of(self, found: Any, reading: Reading) -> Communities:
        """Return another clustering on these nodes."""
        given = self._given
        clustering = plain(found, "found", self._known)
        if isinstance(clustering, np.ndarray):
            if self.by_place:
                return of_labels(clustering, "found", reading)
            if hasattr(given, "iloc") and not given.index.is_monotonic_increasing:
                raise InputError(unordered_series("truth"))
        elif isinstance(given, Replica) and given.scale == 1:  # As in its to_networkx().
            real = Nodes(given.origins.tolist())
            if all(map(real.has, nodes_in(clustering, reading))):
                return on_nodes(clustering, "found", real, reading)
        return _on(self.nodes(), clustering, "found", reading, "the truth")

    def write(self, path: pathlib.Path) -> None:
        """Labels by place go by the order of the other file's nodes."""
        communities, offsets = self.arrays
        labels = communities.view(np.int32)
        counts = np.ones(len(labels), int) if offsets is None else np.diff(offsets.astype(int))
        if self.by_place and np.all(counts == 1) and labels.min(initial=0) >= 0:
            path.write_text("".join(f"{label}\n" for label in labels.tolist()))
            return
        ids = [node if is_whole(node) else str(node) for node in self.nodes().listed or ()]
        seats = zip(np.repeat(np.arange(len(ids)), counts).tolist(), labels.tolist(), strict=True)
        rows = [(ids[place], label if label >= 0 else None) for place, label in seats]
        rows += [(ids[place], None) for place in np.flatnonzero(counts == 0).tolist()]
        path.write_text(table_text(["node", "community"], rows), "utf-8")


def _levels_of(truth: Any) -> dict[str, Communities]:
    """Return a benchmark's coarser levels, by the start of their keys."""
    columns = truth.columns if isinstance(truth, Benchmark) else {}
    return {
        name.removesuffix("communities"): of_labels(labels, name, {})
        for name, labels in columns.items()
        if name.endswith("_communities")
    }


def _of_networkit(graph: Any, keeps_weights: bool) -> Graph:
    rows = np.array([*graph.iterEdgesWeights()], float).reshape(-1, 3)
    edges, weights = rows[:, :2].astype(np.int64), rows[:, 2] if keeps_weights else None
    return Graph(graph.upperNodeIdBound(), edges, {}, directed=graph.isDirected(), weights=weights)


def _graph_of(graph: Any, options: dict[str, Any]) -> _GivenGraph:
    """The options are set to what the graph is."""
    if hasattr(graph, "iterEdges"):
        graph = _of_networkit(graph, options.get("weights") == "keep")
    if isinstance(graph, Graph):
        options["directed"] = graph.directed or None
        options["weights"] = None if graph.weights is None else "keep"
        edges = np.ascontiguousarray(graph.edges, np.int64).view(np.uint64)
        return _GivenGraph(edges, graph.weights, size=graph.nodes)
    reading = {name: options.pop(name, None) for name in ("columns", "input_format")}
    with warnings.catch_warnings():  # It is about null models, whose edges are new.
        warnings.filterwarnings("ignore", "dropped the")
        given = numbered(
            graph, reading | {key: options.get(key) for key in ("directed", "weights")}
        )
    if given.kind == "bipartite":
        raise InputError("graph has two sides. Pass its square adjacency matrix")
    options["directed"] = given.kind == "directed" or options.get("directed")
    nodes = nodes_of(graph, given)
    if nodes.listed is None:
        return _GivenGraph(given.edges, given.weights, size=int(given.edges.max(initial=0)) + 1)
    known = Known(lambda: nodes, "vertices" if is_from(graph, "igraph") else "ids")
    return _GivenGraph(given.edges, given.weights, known)


def _with_figures_of_graph(picks: Any) -> Any:
    """A graph that the caller names is there for its figures."""
    figures = ["modularity", "disconnected"]
    own = [picks] if isinstance(picks, str) else list(picks)
    return own if any(name in pick for pick in own for name in figures) else own + figures


def _file_or_reference(given: Any, name: str, options: dict[str, Any]) -> Any:
    if is_file(given):
        return given
    return _Reference(given, name, _take_reading(options, name), _GivenGraph())


def _score_as_files(options: dict[str, Any], progress: OnProgress) -> Manifest:
    """A `_Reference` is written to a file, so that the rules for files match the ids."""
    with tempfile.TemporaryDirectory() as folder:
        for name in ("truth", "found"):
            if isinstance(given := options[name], _Reference):
                options[name] = pathlib.Path(folder, name)
                given.write(options[name])
        try:
            return call("score", options, progress, to_memory=False).manifest
        except InputError as error:
            raise InputError(str(error).replace(f"{folder}/", "")) from None


def _score_in_memory(
    truth: Any, found: Any, graph: Any, options: dict[str, Any], progress: OnProgress
) -> Manifest:
    """Only `found` may be a file."""
    graph = truth if graph is None and isinstance(truth, Benchmark) else graph
    given = _GivenGraph() if graph is None else _graph_of(graph, options)
    own = _Reference(truth, "truth", _take_reading(options, "truth"), given)
    if not is_file(found):
        other = own.arrays_of(found, _take_reading(options, "found"))
    elif own.by_place:  # The job reads the file in place of these arrays.
        options["found"], other = found, own.arrays
    elif graph is None:
        return _score_as_files(options | {"truth": own, "found": found}, progress)
    else:
        raise InputError(_IN_ONE_WAY)
    return call_for_scores(own.arrays, other, _levels_of(truth), given[:2], options, progress)


def scores_of(
    truth: Any, found: Any, graph: Any, options: dict[str, Any], progress: OnProgress
) -> Manifest:
    """Each of the three is a file or an object. `options` is used up."""
    if truth is None or found is None:
        raise InputError(f"{'truth' if truth is None else 'found'} is None. Pass a clustering")
    truth, found = (list(each) if isinstance(each, Iterator) else each for each in (truth, found))
    if not is_file(graph):
        truth, found = (
            (attribute_of(graph, each) or each) if isinstance(each, str) else each
            for each in (truth, found)
        )
        if options.get("scores") is not None:
            options["scores"] = _with_figures_of_graph(options["scores"])
    has_graph_file = graph is not None and is_file(graph)
    if not is_file(truth) and not has_graph_file:
        return _score_in_memory(truth, found, graph, options, progress)
    if not is_file(graph):
        raise InputError(_IN_ONE_WAY)
    if isinstance(truth, Benchmark):
        raise InputError("a benchmark has its own graph. Leave out graph")
    truth = _file_or_reference(truth, "truth", options)
    found = _file_or_reference(found, "found", options)
    return _score_as_files(options | {"truth": truth, "found": found, "graph": graph}, progress)
