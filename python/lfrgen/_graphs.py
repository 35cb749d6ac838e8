"""Results, and their conversion to other libraries. Those are imported only when asked for."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from lfrgen._attributes import Attributes
from lfrgen._call import Manifest, Path, Weights
from lfrgen._cells import cells_of, csr_of, entries_of, pairs_in

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@contextmanager
def _without_collector() -> Iterator[None]:
    """It would search a million new lists for cycles, again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@dataclass(frozen=True, eq=False)
class Graph:
    """A simple graph on the nodes 0 to `nodes` - 1."""

    nodes: int
    edges: NDArray[np.int64] = field(repr=False)
    """One sorted row (u, v) for each edge: an arc from u to v if it is directed, or with u < v."""
    manifest: Manifest = field(repr=False)
    directed: bool = field(default=False, kw_only=True, repr=False)
    weights: Weights = field(default=None, kw_only=True, repr=False)
    """One for each row of `edges`, or None if the graph is unweighted."""

    @property
    def degrees(self) -> NDArray[np.int64]:
        """An arc counts at both its ends."""
        return np.bincount(self.edges.ravel(), minlength=self.nodes)

    @property
    def out_degrees(self) -> NDArray[np.int64]:
        return np.bincount(self._arcs()[:, 0], minlength=self.nodes)

    @property
    def in_degrees(self) -> NDArray[np.int64]:
        return np.bincount(self._arcs()[:, 1], minlength=self.nodes)

    @property
    def strengths(self) -> NDArray[np.float64]:
        """The sum of each node's weights. An arc counts at both its ends."""
        if self.weights is None:
            raise ValueError("the graph has no weights; use degrees instead")
        sums = np.bincount(self.edges.ravel(), np.repeat(self.weights, 2), self.nodes)
        return np.asarray(sums, np.float64)

    @property
    def edge_index(self) -> NDArray[np.int64]:
        """A row of sources and a row of targets, as PyTorch Geometric takes them.

        An undirected graph has all its edges, and then all of them reversed.
        """
        ends = self.edges.T
        both = [ends] if self.directed else [ends, ends[::-1]]
        index = np.empty((2, len(both) * len(self.edges)), np.int64)
        return np.concatenate(both, axis=1, out=index)

    @property
    def edge_weight(self) -> Weights:
        """The weight of each column of `edge_index`, or None if the graph is unweighted."""
        return None if self.weights is None else np.tile(self.weights, 1 if self.directed else 2)

    def _arcs(self) -> NDArray[np.int64]:
        return cells_of(self.edges, self.directed)

    def _matrix(self) -> tuple[NDArray[np.int64], tuple[int, int]]:
        """Return the cells that have an edge, and the shape."""
        return self._arcs(), (self.nodes, self.nodes)

    def to_networkx(self) -> Any:
        """Return a `networkx.Graph` or `networkx.DiGraph`. Weights are the attribute `weight`."""
        import networkx

        # No subclass, since some libraries compare the type.
        graph = networkx.DiGraph() if self.directed else networkx.Graph()
        graph.node_attr_dict_factory = Attributes
        graph.add_nodes_from(range(self.nodes))
        del graph.node_attr_dict_factory
        if self.weights is None:
            graph.add_edges_from(self.edges.tolist())
        else:
            columns = (*self.edges.T.tolist(), self.weights.tolist())
            graph.add_weighted_edges_from(zip(*columns, strict=True))
        return graph

    def to_igraph(self) -> Any:
        """Return an `igraph.Graph`. Weights are the attribute `weight`."""
        import igraph

        graph = igraph.Graph(n=self.nodes, edges=pairs_in(self.edges), directed=self.directed)
        if self.weights is not None:
            graph.es["weight"] = self.weights.tolist()
        return graph

    def to_networkit(self) -> Any:
        """Return a `networkit.Graph`, which is weighted or directed if this one is."""
        import networkit

        graph = networkit.Graph(self.nodes, self.weights is not None, self.directed)
        ends = tuple(np.ascontiguousarray(self.edges.T, np.uint64))
        if len(self.edges) > 0:
            graph.addEdges(ends if self.weights is None else (self.weights, ends))
        return graph

    def to_pandas(self) -> Any:
        """Return a `pandas.DataFrame` with the columns `source`, `target` and perhaps `weight`."""
        import pandas

        table = pandas.DataFrame(self.edges, columns=["source", "target"], copy=True)
        return table if self.weights is None else table.assign(weight=self.weights)

    def to_scipy(self) -> Any:
        """Return the adjacency matrix as a `scipy.sparse.csr_array` of ones, or of weights."""
        shape = self.nodes, self.nodes
        return csr_of(self.edges, self.weights, shape, is_symmetric=not self.directed)

    def to_numpy(self) -> NDArray[Any]:
        """Return the same matrix as an array: of integers 0 and 1, or of weights."""
        cells, shape = self._matrix()
        matrix = np.zeros(shape, np.int64 if self.weights is None else np.float64)
        matrix[tuple(cells.T)] = entries_of(self.weights, len(cells))
        return matrix


@dataclass(frozen=True, eq=False)
class BipartiteGraph(Graph):
    """A graph whose first `rows` nodes are one side, and the others its columns.

    `to_scipy` and `to_numpy` return the matrix of rows by columns.
    """

    rows: int

    @property
    def columns(self) -> int:
        return self.nodes - self.rows

    def _matrix(self) -> tuple[NDArray[np.int64], tuple[int, int]]:
        return self.edges - np.array([0, self.rows]), (self.rows, self.columns)

    def to_scipy(self) -> Any:
        cells, shape = self._matrix()
        return csr_of(cells, self.weights, shape, is_symmetric=False)

    def to_networkx(self) -> Any:
        """Return a graph whose nodes have `bipartite`, which is 0 for a row."""
        graph = super().to_networkx()
        for node in graph:
            graph.nodes[node]["bipartite"] = int(node >= self.rows)
        return graph

    def to_igraph(self) -> Any:
        """Return a graph whose vertices have `type`, which is False for a row."""
        graph = super().to_igraph()
        graph.vs["type"] = [node >= self.rows for node in range(self.nodes)]
        return graph


@dataclass(frozen=True, eq=False)
class Benchmark(Graph):
    """A graph with planted communities."""

    memberships: NDArray[np.int64] = field(repr=False)
    """One row of communities for each node. With overlap, shorter rows are filled with -1."""
    macro_labels: NDArray[np.int64] | None = field(default=None, kw_only=True, repr=False)
    """Each node's macro community, or None if the benchmark has one level."""
    _further: tuple[tuple[str, NDArray[np.int64]], ...] = field(
        default=(), kw_only=True, repr=False
    )

    @property
    def columns(self) -> dict[str, NDArray[Any]]:
        """The whole ground truth by name, each column with a row for each node.

        `communities` is `memberships`. Any others are named as their files are, with `_` for `-`.
        """
        macro = {} if self.macro_labels is None else {"macro_communities": self.macro_labels}
        return {"communities": self.memberships, **macro, **dict(self._further)}

    @property
    def labels(self) -> NDArray[np.int64]:
        """Each node's one community, or -1 if it has none."""
        if self.memberships.shape[1] > 1:
            raise ValueError("some nodes have several communities; use memberships instead")
        return self.memberships[:, 0]

    @property
    def levels(self) -> list[NDArray[np.int64]]:
        """The labels of each level, from the finest to the coarsest."""
        return [self.labels] if self.macro_labels is None else [self.labels, self.macro_labels]

    @property
    def communities(self) -> list[set[int]]:
        """Each community's nodes."""
        members: list[set[int]] = [set() for _ in range(int(self.memberships.max()) + 1)]
        for node, own in enumerate(self._own_communities()):
            for community in own:
                members[community].add(node)
        return [own for own in members if own]

    def _own_communities(self) -> list[list[int]]:
        with _without_collector():
            lists: list[list[int]] = self.memberships.tolist()
        for node in np.flatnonzero((self.memberships < 0).any(axis=1)).tolist():
            lists[node] = [community for community in lists[node] if community >= 0]
        return lists

    def _attributes(self) -> dict[str, list[Any]]:
        attributes: dict[str, list[Any]] = {"communities": self._own_communities()}
        if self.memberships.shape[1] == 1:
            attributes["community"] = self.labels.tolist()
        if self.macro_labels is not None:
            attributes["macro_community"] = self.macro_labels.tolist()
        return attributes | {name: column.tolist() for name, column in self._further}

    def to_networkx(self) -> Any:
        """Return a graph whose nodes have `communities` and, without overlap, `community`.

        With two levels they have `macro_community` too. `communities` is a list; in files that
        NetworkX writes, and in the `items()` of a node, it is text such as "3 17".
        """
        graph = super().to_networkx()
        for name, values in self._attributes().items():
            for node, value in enumerate(values):
                graph.nodes[node][name] = value
        return graph

    def to_igraph(self) -> Any:
        """Return a graph whose vertices have the attributes of `to_networkx`."""
        graph = super().to_igraph()
        for name, values in self._attributes().items():
            graph.vs[name] = values
        return graph

    def plot(self, path: Path | None = None) -> "Figure":
        """Draw degrees, community sizes, mixing and the adjacency matrix; save them at `path`.

        A replica is drawn beside its real graph, with their clustering in place of the matrix.
        """
        from lfrgen.plot import draw

        figure = draw(self)
        if path is not None:
            figure.savefig(path)
        return figure


@dataclass(frozen=True, eq=False)
class Replica(Benchmark):
    """A benchmark that imitates a real network."""

    origins: NDArray[Any] = field(repr=False)
    """The id of the real node that each node stands for."""
    real: Benchmark | None = field(repr=False)
    """The real graph once it is simple, on the first nodes. None if its file is gone."""

    @property
    def scale(self) -> int:
        return int(self.manifest["options"].get("scale", 1))

    @property
    def likeness(self) -> dict[str, tuple[float | None, float | None]]:
        """The figures of the real graph and of the replica, by name. None is one that is undefined.

        `real_edge_share` is the share of the replica's edges that the real graph has too.
        """
        real, own = self.manifest["requested"], self.manifest["realised"]
        names = ("components", "average_clustering", "assortativity", "real_edge_share")
        return {name: (real.get(name), own[name]) for name in names if name in own}

    @property
    def columns(self) -> dict[str, NDArray[Any]]:
        """Those of a benchmark, with any `blocks`, and `origins`."""
        return super().columns | {"origins": self.origins}

    def _attributes(self) -> dict[str, list[Any]]:
        return super()._attributes() | {"origin": self.origins.tolist()}

    def to_networkx(self) -> Any:
        """Return a graph whose nodes have `origin` too. At scale 1 that is also their id."""
        import networkx

        graph = super().to_networkx()
        return (
            graph if self.scale > 1 else networkx.relabel_nodes(graph, dict(graph.nodes("origin")))
        )


def column_fields(columns: dict[str, NDArray[np.int64]]) -> dict[str, Any]:
    """Return the fields of a benchmark that hold the columns with these names of files."""
    named = {name.replace("-", "_"): column for name, column in columns.items()}
    macro = named.pop("macro_communities", named.pop("community_second_level", None))
    return {"macro_labels": macro, "_further": tuple(named.items())}


def padded(offsets: NDArray[Any], communities: NDArray[Any]) -> NDArray[np.int64]:
    """Turn lists that lie end to end into rows."""
    lengths = np.diff(offsets.astype(np.int64))
    rows = np.full((len(lengths), lengths.max(initial=1)), -1, dtype=np.int64)
    rows[np.arange(rows.shape[1]) < lengths[:, None]] = communities
    return rows
