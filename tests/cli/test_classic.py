import os
import re
from collections import Counter
from pathlib import Path

import numpy as np
import pytest


def classic_graph():
    arcs = [
        tuple(map(int, line.split("\t"))) for line in Path("network.dat").read_text().splitlines()
    ]
    lines = Path("community.dat").read_text().splitlines()
    assert all(re.fullmatch(r"\d+\t([1-9]\d* )+", line) for line in lines)
    assert arcs == sorted(set(arcs))
    assert set(arcs) == {(v, u) for u, v in arcs}
    return arcs, {int(line.split()[0]): set(line.split()[1:]) for line in lines}


def test_classic_writes_the_original_files(cli):
    Path("flags.dat").write_bytes(
        b"\xef\xbb\xbf# flags\r\n-N 500 # nodes\r\n-k 10\r\n-maxk 30\r\n-mu 0.5\r\n"
    )
    Path("time_seed.dat").write_text("41\n")
    os.symlink(cli.path, "benchmark")
    cli.path = "./benchmark"
    cli("-N 99 -f flags.dat -mu 0.2 -on 20 -om 3")
    arcs, communities = classic_graph()
    assert list(communities) == list(range(1, 501))
    assert Counter(map(len, communities.values())) == {1: 480, 3: 20}
    assert np.mean([not communities[u] & communities[v] for u, v in arcs]) == pytest.approx(
        0.2, abs=0.002
    )
    degrees = Path("statistics.dat").read_text().split("\n\n")[0].splitlines()[1:]
    assert dict(map(int, line.split()) for line in degrees) == Counter(
        Counter(u for u, _ in arcs).values()
    )
    assert Path("time_seed.dat").read_text() == "42\n"
    cli("-N 99 -f flags.dat -mu 0.2 -on 20 -om 3")
    assert classic_graph()[0] != arcs


@pytest.mark.parametrize(
    ("flag", "low", "high"), [("-sup", 0, 0.3), ("-inf", 0.3, 1), ("-rand", 0, 0)]
)
def test_classic_bounds_each_node(cli, flag, low, high):
    cli(f"classic -N 1000 -k 15 -maxk 50 -mu 0.3 {flag}")
    arcs, communities = classic_graph()
    outside = Counter(u for u, v in arcs if communities[u] != communities[v])
    assert all(
        low <= outside[u] / degree <= high for u, degree in Counter(u for u, _ in arcs).items()
    )
    assert (len(set.union(*communities.values())) == 1) == (flag == "-rand")


@pytest.mark.parametrize("extra", ["-C 0.5", "-muw 0.1", "-beta 1.5", "-maxk 5000", "-t1 x", "-x"])
def test_classic_refuses_by_name(cli, extra):
    assert extra.split()[0] in cli(f"classic -N 1000 -k 15 -mu 0.3 {extra}", status=2).stderr
    assert os.listdir(".") == []


@pytest.mark.parametrize(
    "extra", ["-maxk 5000", "-maxk 500 -maxc 30", "-mu 7", "-on 5 -om 1", "-minc 600 -maxc 700"]
)
def test_classic_speaks_only_of_its_own_flags(cli, extra):
    refusal = cli(f"classic -N 1000 -k 15 -mu 0.3 {extra}", status=2).stderr
    assert extra.split()[-2] in refusal
    assert "--" not in refusal


def test_classic_leaves_the_users_text_in_a_message_alone(cli):
    refusal = cli("classic -N 1000 -k 15 -mu 0.3 --memory x--nodes", status=2)
    assert "--memory 'x--nodes'" in refusal.stderr
