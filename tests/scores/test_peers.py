"""The scores, and the objects that are scored, against the libraries that have them."""

import cdlib
import clustering_mi
import igraph
import naive
import networkit as nk
import networkx as nx
import numpy as np
import pytest
from cases import COVERS, PARTITIONS
from cdlib import evaluation
from sklearn import metrics

import lfrgen


def close(value):
    return pytest.approx(value, abs=1e-9, rel=1e-9)


def _large():
    """Its sums of expected overlaps are cut off on both sides."""
    rng = np.random.default_rng(1)
    truth = np.minimum(rng.zipf(1.6, 30_000), 200)
    return truth.tolist(), np.where(
        rng.random(len(truth)) < 0.3, rng.permutation(truth), truth
    ).tolist()


LABELS = PARTITIONS | {"large": _large()}


@pytest.mark.parametrize("case", LABELS)
def test_scikit_learn(case):
    scores = lfrgen.score(*LABELS[case])
    assert scores["nmi"] == close(metrics.normalized_mutual_info_score(*LABELS[case]))
    assert scores["ami"] == close(metrics.adjusted_mutual_info_score(*LABELS[case]))
    assert scores["ari"] == close(metrics.adjusted_rand_score(*LABELS[case]))


@pytest.mark.parametrize("case", [case for case in LABELS if case != "empty"])
def test_clustering_mi(case):
    truth, found = LABELS[case]
    expected = clustering_mi.normalized_mutual_information(found, truth)
    if len(set(truth)) == len(truth):
        # The score is then a ratio of two values near 0, and the peer's rounding shows.
        assert lfrgen.score(truth, found)["rmi"] == pytest.approx(expected, abs=1e-5)
    else:
        assert lfrgen.score(truth, found)["rmi"] == close(expected)


SETS = COVERS | {
    f"partitions: {name}": (naive.sets_of(truth), naive.sets_of(found), len(truth))
    for name, (truth, found) in PARTITIONS.items()
    if len(truth) > 1
}


@pytest.mark.parametrize("case", SETS)
def test_cdlib(case):
    truth, found = (cdlib.NodeClustering([*map(list, sets)], None) for sets in SETS[case][:2])
    scores = lfrgen.score(truth, found, scores="all")
    for name, peer in {
        "onmi": evaluation.overlapping_normalized_mutual_information_MGH,
        "onmi_lfk": evaluation.overlapping_normalized_mutual_information_LFK,
        "omega": evaluation.omega,
    }.items():
        assert scores[name] == close(peer(truth, found).score), name


def cover_of(sets, n):
    cover = nk.Cover(n)
    cover.setUpperBound(len(sets))
    for number, members in enumerate(sets):
        for node in members:
            cover.addToSubset(number, node)
    return cover


@pytest.mark.parametrize("case", SETS)
def test_networkit(case):
    *sets, n = SETS[case]
    graph, (truth, found) = nk.Graph(n), (cover_of(own, n) for own in sets)
    scores = lfrgen.score(truth, found, scores="all")
    one_way = [
        nk.community.CoverF1Similarity(graph, *pair).run().getUnweightedAverage()
        for pair in ((truth, found), (found, truth))
    ]
    assert scores["f1"] == close(np.mean(one_way))
    theirs = 1 - nk.community.OverlappingNMIDistance().getDissimilarity(graph, truth, found)
    if case == "a disjoint best match":
        assert scores["onmi"] > theirs + 1e-3
    elif all(x & y or 2 * len(x | y) <= n for x in sets[0] for y in sets[1]):
        assert scores["onmi"] == close(theirs)


@pytest.fixture(scope="module", params=[{}, {"directed": True}, {"weight_mixing": 0.2}], ids=str)
def benchmark(request):
    return lfrgen.generate(
        nodes=400, average_degree=16, max_degree=30, mixing=0.3, seed=1, **request.param
    )


def test_the_figures_of_the_graph_are_those_of_igraph(benchmark):
    graph = benchmark.to_igraph()
    found = np.where(benchmark.labels < 3, benchmark.labels, 3 + np.arange(400) % 40)
    scores = lfrgen.score(benchmark, found)
    for side, labels in ("truth", benchmark.labels.tolist()), ("found", found.tolist()):
        assert scores[f"{side}_modularity"] == close(graph.modularity(labels))
        if benchmark.weights is not None:
            assert scores[f"{side}_weighted_modularity"] == close(
                graph.modularity(labels, "weight")
            )
    parts = [graph.subgraph(own) for own in naive.sets_of(found.tolist())]
    assert 0 < scores["disconnected_communities"] == sum(not p.is_connected("weak") for p in parts)


def test_networkit_gets_the_graph(benchmark):
    graph = benchmark.to_networkit()
    weights = np.ones(len(benchmark.edges)) if benchmark.weights is None else benchmark.weights
    assert (graph.numberOfNodes(), graph.isDirected()) == (400, benchmark.directed)
    assert graph.isWeighted() == (benchmark.weights is not None)
    own = {
        (u, v) if benchmark.directed else (min(u, v), max(u, v)): w
        for u, v, w in graph.iterEdgesWeights()
    }
    assert own == dict(zip(map(tuple, benchmark.edges.tolist()), weights.tolist(), strict=True))
    assert graph.numberOfEdges() == len(own)
    scores = lfrgen.score(benchmark.labels, benchmark, graph=graph)
    assert scores["truth_modularity"] == close(
        lfrgen.score(benchmark, benchmark)["truth_modularity"]
    )


def test_each_library_s_clustering_is_scored_as_its_labels(cli):
    benchmark = lfrgen.generate(nodes=300, average_degree=12, mixing=0.4, connected=True, seed=2)
    graph = benchmark.to_igraph()
    dendrogram = graph.community_fastgreedy()
    labels = dendrogram.as_clustering().membership
    sets = naive.sets_of(labels)
    expected = lfrgen.score(benchmark, labels)
    assert 0.1 < expected["ami"] < 0.99

    # These two graphs have their vertices in another order.
    np.savetxt("graph.txt", benchmark.edges, "%d")
    read = igraph.Graph.Read_Ncol("graph.txt", directed=False)
    converted = igraph.Graph.from_networkx(nx.Graph(benchmark.edges.tolist()))
    for found in (
        dendrogram,
        dendrogram.as_clustering(),
        igraph.VertexCover(graph, [*map(list, sets)]),
        igraph.VertexClustering(read, [labels[int(name)] for name in read.vs["name"]]),
        igraph.VertexClustering(converted, [labels[name] for name in converted.vs["_nx_name"]]),
        nk.Partition(300, labels),
        cover_of(sets, 300),
        cdlib.NodeClustering([*map(list, sets)], benchmark.to_networkx()),
    ):
        assert lfrgen.score(benchmark, found) == close(expected), type(found)


def test_networkit_s_unassigned_nodes_are_in_no_cluster():
    found = nk.Partition(4)
    found.setUpperBound(1)
    for node in (0, 1):
        found.addToSubset(0, node)
    scores = lfrgen.score([0, 0, 1, 2], found, unassigned="singletons")
    assert (scores["unassigned_nodes"], scores["ari"]) == (2, 1)
