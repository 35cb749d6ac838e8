import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pytest

import lfrgen

SMALL = {"nodes": 1000, "average_degree": 10, "mixing": 0.3, "seed": 5}


def test_it_gives_the_graph_of_the_command_line(cli):
    cli("generate {configs}/overlapping.ini --nodes 3000 --format metis.gz -o out")
    made, stored = lfrgen.generate(cli.configs / "overlapping.ini", nodes=3000), lfrgen.load("out")
    cli("convert out/graph.metis.gz -o g.txt")
    assert np.array_equal(made.edges, np.loadtxt("g.txt", dtype=int))
    assert np.array_equal(made.edges, stored.edges)
    assert np.array_equal(made.memberships, stored.memberships)
    assert ((made.memberships >= 0).sum(axis=1) == 3).sum() == 2000
    assert made.manifest["realised"] == stored.manifest["realised"]
    assert cli("--version").stdout.split()[1] == lfrgen.__version__
    with pytest.raises(ValueError, match="several"):
        _ = made.labels


def test_other_libraries_get_the_same_graph():
    made = lfrgen.generate(**SMALL)
    in_networkx, in_igraph, matrix = made.to_networkx(), made.to_igraph(), made.to_scipy()
    assert sorted(in_networkx.edges) == in_igraph.get_edgelist() == list(map(tuple, made.edges))
    assert (matrix != nx.to_scipy_sparse_array(in_networkx)).nnz == 0
    assert in_networkx.nodes[7]["community"] == in_igraph.vs[7]["community"] == made.labels[7]
    assert nx.community.modularity(in_networkx, made.communities) == pytest.approx(
        in_igraph.modularity(made.labels)
    )


def test_randomize_returns_the_kind_that_it_gets():
    graph = nx.relabel_nodes(nx.karate_club_graph(), lambda node: ("member", node))
    graph.add_node("alone", colour="red")
    with pytest.warns(UserWarning, match="edge attributes"):
        null = lfrgen.randomize(graph, seed=1)
    assert dict(null.degree) == dict(graph.degree)
    assert dict(null.nodes(data=True)) == dict(graph.nodes(data=True))
    assert not nx.utils.edges_equal(null.edges, graph.edges)

    named = igraph.Graph.Famous("Zachary") + 2
    named.vs["name"] = [f"v{index}" for index in range(36)]
    null = lfrgen.randomize(named)
    assert (null.degree(), null.vs["name"]) == (named.degree(), named.vs["name"])

    array = (np.array(named.get_edgelist(), dtype=np.int32) * 1000)[::-1]
    null = lfrgen.randomize(array, seed=1)
    assert null.dtype == np.int32
    assert np.array_equal(np.sort(null, axis=None), np.sort(array, axis=None))
    assert lfrgen.randomize(nx.empty_graph(3)).number_of_nodes() == 3


def test_randomize_agrees_with_the_command_line(cli):
    edges = lfrgen.realize([3, 0, 2, 2, 2, 1, 1, 1] * 20, seed=1).edges
    np.savetxt("in.txt", edges, fmt="%d")
    cli("randomize in.txt --seed 2 -o out.txt")
    assert np.array_equal(lfrgen.randomize(edges, seed=2), np.loadtxt("out.txt", dtype=int))


def test_own_trades_touch_only_their_nodes():
    graph = nx.Graph(["ax", "ay", "bz", "cd"])
    results = [lfrgen.trade(graph, [("a", "b")], seed=seed) for seed in range(30)]
    assert {next(iter(result["b"])) for result in results} == set("xyz")
    assert all(result.has_edge("c", "d") for result in results)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: lfrgen.generate(**SMALL, max_degre=3), "max-degree"),
        (lambda: lfrgen.generate(**SMALL, output="x"), "lfrgen.run"),
        (lambda: lfrgen.realize([3, 3, 1, 1]), "Gallai"),
        (lambda: lfrgen.realize([1.5, 1.5]), "whole numbers"),
        (lambda: lfrgen.randomize(np.array([[0, -1]])), "whole numbers"),
        (lambda: lfrgen.randomize(np.full((3, 3), 2)), "shape"),
        (lambda: lfrgen.randomize(nx.DiGraph([(0, 1)]), directed=False), "directed"),
        (lambda: lfrgen.randomize(np.array([[0, 0]]), strict=True), "1 loop"),
        (lambda: lfrgen.load("nowhere"), "nowhere"),
    ],
)
def test_bad_input_is_a_value_error(call, message):
    with pytest.raises(ValueError, match=message) as raised:
        call()
    assert raised.type is lfrgen.InputError


def test_a_list_makes_a_sweep(tmp_path):
    summary = lfrgen.run("generate", **(SMALL | {"mixing": [0.1, 0.2]}), output=tmp_path)
    assert [
        lfrgen.load(tmp_path / name).manifest["options"]["mixing"] for name in summary["instances"]
    ] == [0.1, 0.2]


def test_other_threads_run_meanwhile_and_ctrl_c_stops_it():
    started = threading.Event()

    def interrupt():
        started.wait()
        os.kill(os.getpid(), signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt):
        lfrgen.generate(
            **(SMALL | {"nodes": 100_000}), rounds=10**6, progress=lambda _: started.set()
        )
    signal.signal(signal.SIGINT, previous)
    assert len(lfrgen.generate(**SMALL).edges) == 5000


def test_the_plot_shows_the_benchmark(cli):
    made = lfrgen.generate(**SMALL)
    degrees, _, mixing, matrix = made.plot().axes[:4]
    realised, target = (dict(line.get_xydata()) for line in degrees.lines)
    assert all(
        share == pytest.approx(target[degree], abs=0.01) for degree, share in realised.items()
    )
    assert sum(bar.get_height() for bar in mixing.patches) == 1000
    assert matrix.images[0].get_array().sum() == 10000
    cli("generate {configs}/overlapping.ini -o out")
    subprocess.run([sys.executable, "-m", "lfrgen.plot", "out"], check=True)
    assert Path("out/benchmark.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    "options", [{"format": "gexf.xz"}, {"format": "lfr", "community_format": "members"}]
)
def test_a_folder_loads_in_any_format(tmp_path, options):
    model = {"nodes": 500, "average_degree": 8, "mixing": 0.2, "overlapping_nodes": 50, "seed": 1}
    lfrgen.run("generate", output=tmp_path, **model, **options)
    loaded, made = lfrgen.load(tmp_path), lfrgen.generate(**model)
    assert np.array_equal(loaded.edges, made.edges)
    assert np.array_equal(loaded.memberships, made.memberships)


DAEMONS = """
import atexit, threading, time
atexit.register(lambda: print(lfrgen.realize([1, 1]).edges.tolist()))
import lfrgen

def work(nodes, rounds):
    while True:
        lfrgen.realize(nodes=nodes, min_degree=5, rounds=rounds, progress=lambda _: None)

class Lingers:
    def __del__(self, sleep=time.sleep):
        sleep(0.4)  # So that the jobs' threads come for the lock while Python ends.

lingers = Lingers()
for job in ((50, 1), (100_000, 100_000)):
    threading.Thread(target=work, args=job, daemon=True).start()
time.sleep(0.3)
"""


def test_python_may_exit_while_daemon_threads_run_jobs():
    result = subprocess.run([sys.executable, "-c", DAEMONS], capture_output=True, timeout=60)
    assert (result.returncode, result.stdout, result.stderr) == (0, b"[[0, 1]]\n", b"")


@pytest.mark.parametrize("layout", ["nodes", "members"])
def test_load_reads_community_files_as_editors_save_them(tmp_path, layout):
    model = {"nodes": 300, "average_degree": 8, "mixing": 0.3, "overlapping_nodes": 40, "seed": 1}
    lfrgen.run("generate", **model, community_format=layout, output=tmp_path)
    (file,) = tmp_path.glob("communities*")
    text = file.read_text()
    expected = lfrgen.generate(**model).memberships
    for saved in (text.rstrip(), "\ufeff\n" + text.replace("\n", " \r\n\r\n")):
        file.write_bytes(saved.encode())
        assert (lfrgen.load(tmp_path).memberships == expected).all()
    for broken in ("", text[: len(text) // 2], text + "x", "-" + text):
        file.write_text(broken)
        with pytest.raises(lfrgen.InputError):
            lfrgen.load(tmp_path)
