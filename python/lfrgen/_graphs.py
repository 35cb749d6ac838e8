"""Results, and their conversion to other libraries. Those are imported only when asked for."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from lfrgen._call import Manifest, Path

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False)
class Graph:
    """A simple undirected graph on the nodes 0 to `nodes` - 1."""

    nodes: int
    edges: NDArray[np.int64] = field(repr=False)
    """One sorted row (u, v) with u < v for each edge."""
    manifest: Manifest = field(repr=False)

    @property
    def degrees(self) -> NDArray[np.int64]:
        return np.bincount(self.edges.ravel(), minlength=self.nodes)

    def to_networkx(self) -> Any:
        """Return a `networkx.Graph`."""
        import networkx

        graph = networkx.empty_graph(self.nodes)
        graph.add_edges_from(self.edges.tolist())
        return graph

    def to_igraph(self) -> Any:
        """Return an `igraph.Graph`."""
        import igraph

        return igraph.Graph(n=self.nodes, edges=self.edges.tolist())

    def to_scipy(self) -> Any:
        """Return the symmetric adjacency matrix as a `scipy.sparse.csr_array` of ones."""
        from scipy import sparse

        # Many of the algorithms in SciPy and scikit-learn take only 32-bit indices.
        arcs = np.concatenate([self.edges, self.edges[:, ::-1]]).astype(np.int32)
        return sparse.csr_array((np.ones(len(arcs)), arcs.T), shape=(self.nodes, self.nodes))


@dataclass(frozen=True, eq=False)
class Benchmark(Graph):
    """A graph with planted communities."""

    memberships: NDArray[np.int64] = field(repr=False)
    """One row of communities for each node. With overlap, shorter rows are filled with -1."""

    @property
    def labels(self) -> NDArray[np.int64]:
        """Each node's one community."""
        if self.memberships.shape[1] > 1:
            raise ValueError("some nodes have several communities; use memberships instead")
        return self.memberships[:, 0]

    @property
    def communities(self) -> list[set[int]]:
        """Each community's nodes."""
        members: list[set[int]] = [set() for _ in range(int(self.memberships.max()) + 1)]
        for node, own in enumerate(self._own_communities()):
            for community in own:
                members[community].add(node)
        return members

    def _own_communities(self) -> list[list[int]]:
        return [[c for c in row if c >= 0] for row in self.memberships.tolist()]

    def _attributes(self) -> dict[str, list[Any]]:
        attributes: dict[str, list[Any]] = {"communities": self._own_communities()}
        if self.memberships.shape[1] == 1:
            attributes["community"] = self.labels.tolist()
        return attributes

    def to_networkx(self) -> Any:
        """Return a graph whose nodes have `communities` and, without overlap, `community`."""
        graph = super().to_networkx()
        for name, values in self._attributes().items():
            for node, value in enumerate(values):
                graph.nodes[node][name] = value
        return graph

    def to_igraph(self) -> Any:
        """Return a graph whose vertices have `communities` and, without overlap, `community`."""
        graph = super().to_igraph()
        for name, values in self._attributes().items():
            graph.vs[name] = values
        return graph

    def plot(self, path: Path | None = None) -> "Figure":
        """Draw degrees, community sizes, mixing and the adjacency matrix; save them at `path`."""
        from lfrgen.plot import draw

        figure = draw(self)
        if path is not None:
            figure.savefig(path)
        return figure


def padded(offsets: NDArray[Any], communities: NDArray[Any]) -> NDArray[np.int64]:
    """Turn lists that lie end to end into rows."""
    lengths = np.diff(offsets.astype(np.int64))
    rows = np.full((len(lengths), lengths.max()), -1, dtype=np.int64)
    rows[np.arange(rows.shape[1]) < lengths[:, None]] = communities
    return rows
