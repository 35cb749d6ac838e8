import itertools
import subprocess
import sys

import igraph
import networkx as nx
import numpy as np
import pytest

import lfrgen

KARATE = np.array(nx.karate_club_graph().edges)


@pytest.mark.parametrize("revision", [1, 2])
def test_they_are_the_files_of_the_command_line(cli, revision):
    np.savetxt("g.txt", KARATE, fmt="%d")
    cli.run("randomize", "g.txt", "--samples=70", "--seed=4", f"--revision={revision}", "-o", "{}")
    made = list(lfrgen.samples(KARATE, 70, seed=4, revision=revision))
    assert len({sample.tobytes() for sample in made}) == 70
    for index, sample in enumerate(made):
        assert np.array_equal(sample, np.loadtxt(str(index), dtype=int))
    assert np.array_equal(made[0], lfrgen.randomize(KARATE, seed=4, revision=revision))
    endless = lfrgen.samples(KARATE, seed=4, revision=revision, threads=1)
    assert np.array_equal(list(itertools.islice(endless, 70)), made)


def test_they_are_of_the_kind_that_was_given():
    graph = nx.florentine_families_graph()
    graph.add_node("Pucci", alone=True)
    for sample in lfrgen.samples(graph, 3):
        assert dict(sample.degree) == dict(graph.degree)
        assert sample.nodes["Pucci"] == {"alone": True}
    other = igraph.Graph.Famous("Zachary")
    other.vs["club"] = range(34)
    one, two = lfrgen.samples(other, 2)
    assert (one.degree(), one.vs["club"]) == (other.degree(), other.vs["club"])
    assert one.is_simple()
    assert one.get_edgelist() != two.get_edgelist()
    assert list(lfrgen.samples(graph, 0)) == []


@pytest.mark.parametrize(
    ("options", "text"),
    [
        ({"count": -1}, "samples"),
        ({"count": 2.5}, "samples"),
        ({"samples": 3}, "count"),
        ({"rounds": "many"}, "rounds"),
        ({"output": "x.txt"}, "output"),
    ],
)
def test_bad_input_is_refused_before_the_first_sample(options, text):
    with pytest.raises(lfrgen.InputError, match=text):
        lfrgen.samples(KARATE, **options)


@pytest.mark.parametrize(
    "ending",
    [
        "next(endless)",
        "threading.Thread(target=collections.deque, args=(endless, 0), daemon=True).start()",
        """
if os.fork() == 0:
    try:
        next(endless)
    except lfrgen.RunError:
        del endless
        os._exit(0)
    os._exit(1)
assert os.wait()[1] == 0 and len(next(endless)) == 2""",
    ],
)
def test_an_unfinished_iterator_does_not_disturb_the_end_of_a_process(ending):
    start = "import collections, os, threading, lfrgen\nendless = lfrgen.samples([[0, 1], [2, 3]])"
    command = [sys.executable, "-W", "ignore::DeprecationWarning", "-c", f"{start}\n{ending}"]
    done = subprocess.run(command, capture_output=True, timeout=60, check=False)
    assert (done.returncode, done.stderr) == (0, b"")
