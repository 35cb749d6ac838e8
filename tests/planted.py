"""Reads a benchmark's folder and checks it, with none of the product's code."""

import json
from collections import defaultdict
from pathlib import Path

import igraph
import numpy as np
import pytest


class Planted:
    def __init__(self, folder):
        folder = Path(folder)
        self.manifest = json.loads((folder / "manifest.json").read_text())
        self.realised = self.manifest["realised"]
        self.directed = "directed" in self.manifest["options"]
        width = 3 if "weight-mixing" in self.manifest["options"] else 2
        numbers = np.array((folder / "graph.txt").read_text().split(), float).reshape(-1, width)
        self.edges = numbers[:, :2].astype(np.int64)
        lines = (folder / "communities.txt").read_text().splitlines()
        self.own = [frozenset(map(int, line.split()[1:])) for line in lines]
        self.graph = igraph.Graph(len(self.own), self.edges.tolist(), directed=self.directed)
        self.degrees = np.array(self.graph.degree())
        self.counts = np.array([len(own) for own in self.own])
        self.members = defaultdict(list)
        for node, own in enumerate(self.own):
            for community in own:
                self.members[community].append(node)

    @property
    def labels(self):
        return np.array([min(own) for own in self.own])

    @property
    def is_external(self):
        return np.array([self.own[u].isdisjoint(self.own[v]) for u, v in self.edges.tolist()], bool)

    @property
    def mixing(self):
        return self.is_external.mean() if len(self.edges) else 0

    def block_edges(self):
        """The diagonal counts each edge once."""
        counts = np.zeros((len(self.members),) * 2, np.int64)
        np.add.at(counts, tuple(self.labels[self.edges].T), 1)
        return counts if self.directed else counts + counts.T - np.diag(np.diag(counts))

    def check(self):
        """All that the manifest says holds, and so does any connection that it asks for."""
        assert self.graph.is_simple()
        assert self.edges.tolist() == sorted(self.edges.tolist())
        inside = [self.graph.induced_subgraph(nodes) for nodes in self.members.values()]
        sizes = [len(nodes) for nodes in self.members.values()]
        measured = {
            "nodes": len(self.own),
            "edges": len(self.edges),
            "min_degree": self.degrees.min(),
            "max_degree": self.degrees.max(),
            "mixing": self.mixing,
            "communities": len(sizes),
            "min_community": min(sizes),
            "max_community": max(sizes),
            "unassigned_nodes": (self.counts == 0).sum(),
            "overlapping_nodes": (self.counts > 1).sum(),
            "disconnected_communities": sum(not each.is_connected("weak") for each in inside),
            "members_without_internal_edge": sum(each.degree().count(0) for each in inside),
        }
        assert {name: self.realised.get(name, 0) for name in measured} == pytest.approx(measured)
        options = self.manifest["options"]
        if "connected" in options:
            assert self.graph.is_connected("weak")
            assert measured["disconnected_communities"] == 0
        if cut := options.get("min-cut"):
            assert all(each.edge_connectivity() >= cut for each in inside if each.vcount() > 1)
        return self
