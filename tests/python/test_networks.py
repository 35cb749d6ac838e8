"""Replicas, given communities and `fit`, from the objects that users have."""

import json
from collections import Counter
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pytest

import lfrgen
from lfrgen.plot import clustering_by_degree

KARATE = nx.Graph(nx.karate_club_graph().edges)
CLUBS = dict(nx.karate_club_graph().nodes(data="club"))
LABELS = [int(CLUBS[v] == "Officer") for v in range(34)]
SETS = [{v for v in range(34) if LABELS[v] == club} for club in (0, 1)]
EDGES = np.array(KARATE.edges)


def two_degrees(edges, label_of):
    return Counter((end, label_of(u) == label_of(v)) for u, v in edges for end in (u, v))


def test_one_seed_gives_one_replica_of_every_kind_of_input(cli):
    np.savetxt("real.txt", EDGES, fmt="%d")
    np.savetxt("labels.txt", LABELS, fmt="%d")
    cli("generate --like real.txt --communities labels.txt --seed 1 -o out")
    wanted = np.loadtxt("out/graph.txt", int)
    assert two_degrees(wanted, LABELS.__getitem__) == two_degrees(EDGES, LABELS.__getitem__)
    assert not np.array_equal(wanted, sorted(EDGES.tolist()))
    club = igraph.Graph(EDGES.tolist(), vertex_attrs={"club": LABELS})
    named = nx.Graph(KARATE)
    nx.set_node_attributes(named, CLUBS, "club")
    for graph, communities in [
        ("real.txt", Path("labels.txt")),
        (EDGES, LABELS),
        (EDGES, np.array(LABELS, float)),
        (EDGES, [CLUBS[v] for v in range(34)]),
        (EDGES, SETS[::-1]),
        (EDGES, (sorted(members) for members in SETS)),
        (KARATE, CLUBS),
        (KARATE, SETS),
        (named, "club"),
        (club, "club"),
        (club, igraph.VertexClustering(club, LABELS)),
        (club, igraph.VertexCover(club, SETS)),
        (nx.to_scipy_sparse_array(KARATE, range(34)), LABELS),
    ]:
        replica = lfrgen.generate(like=graph, communities=communities, seed=1)
        assert np.array_equal(replica.edges, wanted)
        assert sorted(replica.communities, key=min) == SETS
    loaded = lfrgen.load("out")
    assert np.array_equal(loaded.edges, wanted)
    assert loaded.labels.tolist() == LABELS
    assert loaded.real.edges.tolist() == sorted(map(sorted, EDGES.tolist()))


def test_names_directions_overlap_and_isolated_nodes_stay():
    graph = nx.DiGraph((f"v{u}", f"v{v}") for u, v in KARATE.edges)
    graph.add_node(("an", "island"))
    sets = [{f"v{v}" for v in members} for members in (range(20), range(15, 30))]
    replica = lfrgen.generate(like=graph, communities=sets, seed=1)
    made = replica.to_networkx()
    assert dict(made.in_degree) == dict(graph.in_degree)
    assert dict(made.out_degree) == dict(graph.out_degree)
    assert [made.nodes[v]["communities"] for v in ("v1", "v16", "v33")] == [[0], [0, 1], []]
    assert replica.to_igraph().vs["origin"] == list(graph)


def test_the_ids_of_an_array_stay_and_a_scale_names_them():
    sets = [{3 * v + 1 for v in members} for members in SETS]
    replica = lfrgen.generate(like=3 * EDGES + 1, communities=sets)
    assert replica.degrees.tolist() == np.bincount(3 * EDGES.ravel() + 1).tolist()
    assert replica.communities == sets
    scaled = lfrgen.generate(like=3 * EDGES + 1, communities=sets, scale=4)
    assert (scaled.nodes, len(scaled.communities), scaled.real.nodes) == (4 * 34, 8, 34)
    assert scaled.degrees.tolist() == replica.degrees[scaled.origins].tolist()


def test_a_benchmark_can_be_imitated():
    real = lfrgen.generate(nodes=300, average_degree=8, mixing=0.2, overlapping_nodes=30, seed=1)
    replica = lfrgen.generate(like=real, communities=real.memberships, mixing=0.6)
    assert np.array_equal(replica.degrees, real.degrees)
    assert np.array_equal(replica.memberships, real.memberships)
    assert replica.manifest["realised"]["mixing"] == pytest.approx(0.6, abs=0.005)


@pytest.mark.parametrize("as_mapping", [False, True])
def test_a_partition_and_each_node_s_mixing_may_be_arrays(as_mapping):
    labels, shares = np.arange(400) // 40, np.arange(400) % 5 / 5
    given = dict(reversed(list(enumerate(shares)))) if as_mapping else shares
    made = lfrgen.generate(degrees=[10] * 400, communities=labels, node_mixing=given)
    assert made.labels.tolist() == labels.tolist()
    outside = made.edges[np.not_equal(*labels[made.edges].T)]
    assert np.bincount(outside.ravel(), minlength=400).tolist() == np.rint(10 * shares).tolist()


def test_a_manifest_of_objects_needs_the_same_again(cli):
    first = lfrgen.generate(like=EDGES, communities=LABELS)
    Path("first.json").write_text(json.dumps(first.manifest))
    again = lfrgen.generate("first.json", like=EDGES, communities=LABELS)
    assert np.array_equal(again.edges, first.edges)
    with pytest.raises(lfrgen.InputError, match="has changed"):
        lfrgen.generate("first.json", like=EDGES[1:], communities=LABELS)
    with pytest.raises(lfrgen.InputError, match="was an array"):
        lfrgen.generate("first.json")


def test_a_sweep_takes_objects_and_its_instances_replay(cli):
    graph = nx.relabel_nodes(KARATE, lambda v: f'node, "{v}"')
    clubs = {f'node, "{v}"': club for v, club in CLUBS.items() if v != 11}
    lfrgen.run("generate", like=graph, communities=clubs, scale=[1, 3], output="study", seed=1)
    for scale in (1, 3):
        folder = f"study/scale-{scale}_repeat-1"
        loaded = lfrgen.load(folder)
        assert loaded.degrees.tolist() == [graph.degree[v] for v in loaded.origins]
        assert (loaded.labels < 0).sum() == scale
        assert lfrgen.generate(f"{folder}/manifest.json").nodes == scale * 34


def test_fit_gives_arguments_and_a_config(cli):
    fit = lfrgen.fit(KARATE, SETS)
    assert (fit["nodes"], fit["mixing"]) == (34, round(11 / 78, 4))
    assert 0 < fit.measured["degree_ks_distance"] < 1
    assert all(
        f"{name.replace('_', '-')} was {was}" in str(fit) for name, was in fit.adjusted.items()
    )
    Path("fit.ini").write_text(str(fit))
    assert np.array_equal(lfrgen.generate(**fit).edges, lfrgen.generate("fit.ini").edges)


def test_the_plot_has_both_graphs_in_each_panel(tmp_path):
    replica = lfrgen.generate(like=KARATE, communities=SETS, scale=2, seed=1)
    figure = replica.plot(tmp_path / "replica.png")
    titles = ["Degrees", "Community sizes", "Mixing of the nodes", "Clustering"]
    assert [axes.get_title() for axes in figure.axes] == titles
    for axes in figure.axes:
        labels = [text.get_text().split(":")[0] for text in axes.get_legend().get_texts()]
        assert labels == ["real", "replica"]
    exact = np.mean([c for v, c in nx.clustering(KARATE).items() if KARATE.degree[v] > 1])
    assert clustering_by_degree(replica.real)[2] == pytest.approx(exact, abs=0.01)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"like": KARATE, "communities": LABELS}, "in another order"),
        ({"like": EDGES, "communities": LABELS[1:]}, "none for node 33"),
        ({"like": nx.path_graph(3), "communities": [0, 1]}, "has 2 values"),
        ({"like": KARATE, "communities": [{0, "x"}]}, "'x'"),
        ({"like": KARATE, "communities": [{0, 1}, 2]}, "mixes"),
        ({"like": KARATE, "communities": "colour"}, "attribute"),
        ({"like": "real.txt", "communities": SETS}, "in one way"),
        ({"like": KARATE}, "communities is missing"),
        ({"like": EDGES, "communities": SETS, "node_mixing": [2.0] * 34}, "from 0 to 1"),
        ({"like": KARATE, "communities": SETS, "node_mixing": {0: 0.5}}, "lacks some nodes"),
        ({"like": EDGES, "communities": SETS, "mixing": [0.3, 0.4]}, "sweep"),
    ],
)
def test_what_is_unclear_is_refused(options, message):
    with pytest.raises(lfrgen.InputError, match=message):
        lfrgen.generate(**options)
