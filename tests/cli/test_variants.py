"""The variants of the benchmark in configs, folders and sweeps, and under the original's flags."""

import csv
import json
import os
import re
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pytest

FIGURES = {
    "weighted": ["weight_mixing"],
    "directed": ["average_in_degree"],
    "weighted-directed": ["weight_mixing", "average_in_degree"],
    "hierarchical": ["macro_mixing"],
    "clustered": ["clustering"],
}
CLASSIC = "-N 1000 -k 15 -maxk 40 -minc 20 -maxc 50"


def manifest_of(folder):
    return json.loads(Path(folder, "manifest.json").read_text())


@pytest.mark.parametrize("name", FIGURES)
def test_a_ready_config_meets_its_figures_and_replays(cli, name):
    job = f"generate {{configs}}/{name}.ini --nodes 4000"
    assert "expected" in cli(f"{job} --dry-run").stdout
    cli(f"{job} -o out")
    manifest = manifest_of("out")
    words = ["--communities", "out/communities.txt"]
    words += ["--directed"] if "directed" in name else ["--triangles"]
    words += ["--weights", "keep"] if "weighted" in name else []
    words += ["--macro-communities", "out/macro-communities.txt"] if name == "hierarchical" else []
    measured = json.loads(cli.run("stats", "out/graph.txt", "--json", "--strict", *words).stdout)
    for figure in ("mixing", *FIGURES[name]):
        assert manifest["realised"][figure] == pytest.approx(measured[figure], abs=1e-5)
        assert manifest["requested"][figure] == pytest.approx(measured[figure], abs=0.005)
    cli("generate out/manifest.json --threads 1 -o again")
    for file in manifest["files"]:
        assert Path("again", file).read_bytes() == Path("out", file).read_bytes()


@pytest.mark.parametrize(
    ("option", "figure"),
    [("weight-mixing", "weight_mixing"), ("macro-mixing", "macro_mixing"), ("clustering",) * 2],
)
def test_a_variants_number_makes_a_sweep(cli, option, figure):
    cli(f"generate {{configs}}/example.ini --nodes 2000 --{option} 0.1,0.25 -o out")
    rows = list(csv.DictReader(Path("out/index.csv").read_text().splitlines()))
    realised = [manifest_of(Path("out", row["folder"]))["realised"][figure] for row in rows]
    assert realised == pytest.approx([0.1, 0.25], abs=0.005)


def test_weights_leave_the_edges_of_the_plain_benchmark(cli):
    cli("generate {configs}/example.ini -o plain")
    cli("generate {configs}/example.ini --weight-mixing 0.1 -o weighted")
    assert np.array_equal(np.loadtxt("weighted/graph.txt")[:, :2], np.loadtxt("plain/graph.txt"))


def test_a_folder_keeps_no_macro_level_of_an_earlier_graph(cli):
    cli("generate {configs}/hierarchical.ini --format graphml -o out")
    labels = nx.get_node_attributes(nx.read_graphml("out/graph.graphml"), "macro_community")
    assert [int(labels[str(v)]) for v in range(10000)] == np.loadtxt("out/macro-communities.txt")[
        :, 1
    ].tolist()
    cli("generate {configs}/example.ini --force -o out")
    assert sorted(os.listdir("out")) == ["communities.txt", "graph.txt", "manifest.json"]


@pytest.mark.parametrize(
    ("option", "missing"),
    [
        ("--strength-exponent 2", "--weight-mixing"),
        ("--out-degrees even", "--directed"),
        ("--min-macro-community 500", "--macro-mixing"),
    ],
)
def test_an_option_without_its_variant_is_refused(cli, option, missing):
    assert missing in cli(f"generate {{configs}}/example.ini {option} -o out", status=2).stderr


def labels_in(name):
    return dict(np.loadtxt(name, dtype=int).tolist())


def crossing(arcs, name="community.dat"):
    labels = labels_in(name)
    return np.array([labels[u] != labels[v] for u, v in arcs[:, :2].astype(int).tolist()])


@pytest.mark.parametrize("directed", ["", "--directed"])
def test_classic_writes_weights_as_the_original_does(cli, directed):
    cli(f"classic {CLASSIC} -mut 0.3 -muw 0.2 -beta 1.2 {directed}")
    lines = Path("network.dat").read_text().splitlines()
    assert all(re.fullmatch(r"\d+\t\d+\t[\d.e-]+", line) for line in lines)
    arcs = np.loadtxt("network.dat")
    assert arcs.tolist() == sorted(arcs.tolist())
    assert all(float(f"{weight:.6g}") == weight for weight in arcs[:, 2])
    assert (sorted(arcs[:, [1, 0, 2]].tolist()) == arcs.tolist()) == (not directed)
    assert len(arcs) == pytest.approx(15000, abs=2)
    assert np.mean(crossing(arcs)) == pytest.approx(0.3, abs=0.005)
    assert np.average(crossing(arcs), weights=arcs[:, 2]) == pytest.approx(0.2, abs=0.005)
    ends = arcs[:, : 2 if directed else 1].astype(int)
    strengths = np.bincount(ends.ravel(), np.repeat(arcs[:, 2], ends.shape[1]))
    assert strengths == pytest.approx(np.bincount(ends.ravel()) ** 1.2, rel=0.001)


def test_classic_takes_the_mixing_of_the_edges_from_that_of_the_weights(cli):
    cli(f"classic {CLASSIC} -muw 0.4")
    assert np.mean(crossing(np.loadtxt("network.dat"))) == pytest.approx(0.4, abs=0.005)


def test_classic_is_hierarchical_through_a_link(cli):
    os.symlink(cli.path, "hbenchmark")
    cli.path = "./hbenchmark"
    assert "-mu1 is missing" in cli(CLASSIC, status=2).stderr
    cli(f"{CLASSIC} -minC 150 -maxC 300 -mu1 0.1 -mu2 0.2")
    arcs = np.loadtxt("network.dat")
    assert np.mean(crossing(arcs, "community_first_level.dat")) == pytest.approx(0.3, abs=0.005)
    assert np.mean(crossing(arcs, "community_second_level.dat")) == pytest.approx(0.1, abs=0.005)
    sizes = np.bincount(list(labels_in("community_second_level.dat").values()))[1:]
    assert 150 <= sizes.min() <= sizes.max() <= 300


def test_classic_meets_a_clustering_with_nodes_of_degree_one(cli):
    cli("classic -N 1000 -k 3 -maxk 30 -mu 0.1 -C 0.3")
    graph = nx.read_edgelist("network.dat")
    assert min(degree for _, degree in graph.degree) == 1
    assert nx.average_clustering(graph) == pytest.approx(0.3, abs=0.005)


def test_clustering_is_lowered_among_large_hubs(cli):
    job = "generate --nodes 8000 --average-degree 20 --max-degree 2400 --mixing 0.3 --seed 1"

    def clustering(options):
        cli(f"{job} {options} --force -o out")
        graph = igraph.Graph.Read_Edgelist("out/graph.txt", directed=False)
        return graph.transitivity_avglocal_undirected(mode="zero")

    assert clustering("") > 0.5
    assert clustering("--clustering 0.4") == pytest.approx(0.4, abs=0.005)
