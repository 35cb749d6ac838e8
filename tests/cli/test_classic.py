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


@pytest.mark.parametrize(
    "extra", ["-C 1.5", "-muw 0", "-mu1 0.1", "-beta 1.5", "-maxk 5000", "-t1 x", "-x"]
)
def test_classic_refuses_by_name(cli, extra):
    assert extra.split()[0] in cli(f"classic -N 1000 -k 15 -mu 0.3 {extra}", status=2).stderr
    assert os.listdir(".") == []


@pytest.mark.parametrize(
    "extra", ["-maxk 5000", "-maxk 10", "-mu 7", "-on 5000", "-minc 70 -maxc 60", "-N -3"]
)
def test_classic_speaks_only_of_its_own_flags(cli, extra):
    refusal = cli(f"classic -N 1000 -k 15 -mu 0.3 {extra}", status=2).stderr
    assert extra.split()[-2] in refusal
    assert "--" not in refusal


def test_classic_leaves_the_users_text_in_a_message_alone(cli):
    refusal = cli("classic -N 1000 -k 15 -mu 0.3 --memory x--nodes", status=2)
    assert "--memory 'x--nodes'" in refusal.stderr


def sizes_of(communities):
    return Counter(c for own in communities.values() for c in own).values()


@pytest.mark.parametrize(
    ("flags", "smallest", "largest", "overlapping"),
    [
        ("-N 5000 -k 10 -maxk 50 -mu 0.3 -minc 10 -maxc 20 -on 500 -om 5", 10, 20, 500),
        ("-N 200 -k 6 -maxk 15 -mu 0.2 -minc 8 -maxc 12 -on 50 -om 2", 8, 12, 50),
        ("-N 1000 -k 11 -maxk 200 -t1 10 -mu 0.3 -minc 20 -maxc 50", 20, 50, 0),
        ("-N 1000 -k 11 -maxk 1000 -t1 10 -t2 10 -mu 0.5", 3, 1000, 0),
        ("-N 1000 -k 10 -maxk 31.62 -mu 0.3", 3, 33, 0),
        ("-N 999.6 -k 10 -maxk 30.000 -mu 0.3 -minc 19.5 -maxc 40.2 -on 9.9 -om 2.0", 20, 40, 10),
        ("-N 1000 -k 15 -maxk 50 -mu 0.1 -minc 20 -maxc 50 -on 100 -om 1", 20, 50, 0),
        ("-N 1000 -k 15 -maxk 50 -mu 0.1 -minc 20 -maxc 50 -on 100 -om 0", 20, 50, 0),
    ],
)
def test_flags_from_published_scripts_work_within_their_bounds(
    cli, flags, smallest, largest, overlapping
):
    assert "widened" not in cli(f"classic {flags}").stderr
    arcs, communities = classic_graph()
    assert smallest <= min(sizes_of(communities)) <= max(sizes_of(communities)) <= largest
    assert sum(len(own) > 1 for own in communities.values()) == overlapping
    words = flags.split()
    mixing = np.mean([not communities[u] & communities[v] for u, v in arcs])
    assert mixing == pytest.approx(float(words[words.index("-mu") + 1]), abs=0.005)


@pytest.mark.parametrize(
    ("flags", "widened"),
    [
        ("-N 1000 -k 15 -maxk 50 -mu 0 -minc 20 -maxc 50", "-maxc 51"),
        ("-N 2000 -k 30 -maxk 200 -mu 0.1 -minc 10 -maxc 100", "-maxc 181"),
        ("-N 1000 -k 10 -maxk 20 -mu 0.2 -minc 30 -maxc 30", "-maxc 31"),
        ("-N 1000 -k 15 -maxk 50 -mu 0.1 -maxc 30", "-maxc 46"),
        # 17 passes the checks, but no sizes up to it are all even.
        ("-N 100 -k 15 -maxk 15 -mu 0 -minc 8 -maxc 8", "-maxc 18"),
        ("-N 1000 -k 15 -maxk 50 -mu 0.3 -minc 600 -maxc 700", "-minc 500"),
    ],
)
def test_a_bound_is_widened_by_the_least_that_works(cli, flags, widened):
    (warning,) = cli(f"classic {flags} --quiet").stderr.splitlines()
    assert warning.startswith("lfrgen: warning:")
    assert warning.endswith(f"widened to {widened}")
    network = Path("network.dat").read_bytes()
    os.remove("time_seed.dat")
    assert cli(f"classic {flags} {widened} --quiet").stderr == ""
    assert Path("network.dat").read_bytes() == network


def test_standard_output_has_the_lines_that_scripts_parse(cli):
    output = cli("classic -N 500 -k 9 -maxk 30 -mu 0.25 -on 50 -om 2").stdout
    arcs, communities = classic_graph()
    outside = Counter(u for u, v in arcs if not communities[u] & communities[v])
    shares = [outside[u] / degree for u, degree in Counter(u for u, _ in arcs).items()]
    assert output == (
        f"network of 500 vertices and {len(arcs) // 2} edges;\t average degree = 9\n\n"
        f"average mixing parameter: {np.mean(shares):g} +/- {np.std(shares):g}\n"
    )


@pytest.mark.parametrize(("flags", "exponent"), [("2", -2), ("-2", 2), ("-2 --revision 1", -2)])
def test_a_negative_t2_favours_large_communities(cli, flags, exponent):
    cli(f"classic -N 5000 -k 6 -maxk 10 -mu 0.3 -minc 10 -maxc 100 -t2 {flags}")
    sizes = np.arange(10.0, 101)
    assert np.mean(list(sizes_of(classic_graph()[1]))) == pytest.approx(
        np.average(sizes, weights=sizes**exponent), rel=0.03
    )


@pytest.mark.parametrize(
    ("content", "seed"),
    [
        ("", 1),
        (" \r\n", 1),
        ("-5\n", 1),
        ("none", 1),
        ("9" * 30, 1),
        ("42 is the seed\n7\n", 42),
        ("42.7", 42),
        ("\ufeff +42abc\r\n", 42),
        ("1700000000000\n", 1700000000000),
    ],
)
def test_any_seed_file_is_taken(cli, content, seed):
    Path("time_seed.dat").write_text(content)
    assert f"using the seed {seed} " in cli("classic -N 100 -k 5 -mu 0.3").stderr
    assert Path("time_seed.dat").read_text() == f"{seed + 1}\n"


@pytest.mark.parametrize(
    ("extra", "status", "prefix"),
    [
        ("-x", 2, ()),
        ("-maxk 2", 2, ()),
        ("--memory 1KiB", 2, ()),
        ("", 1, ("prlimit", "--fsize=1000")),
    ],
)
def test_a_failed_run_says_that_the_network_is_an_earlier_one(cli, extra, status, prefix):
    job = "classic -N 1000 -k 10 -mu 0.3 --quiet"
    assert "earlier" not in cli(f"{job} {extra}", status=status, prefix=prefix).stderr
    cli(job)
    before = {path: path.read_bytes() for path in Path().iterdir()}
    result = cli(f"{job} {extra}", status=status, prefix=prefix)
    assert "network.dat in this folder is from an earlier run" in result.stderr
    assert result.stdout == ""
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_refusal_after_widening_explains_its_bounds(cli):
    flags = "-N 20 -k 12 -maxk 12 -mu 0 -minc 7 -maxc 7 -on 9 -om 4"
    warning, error = cli(f"classic {flags} --quiet", status=2).stderr.splitlines()
    assert warning.split("widened to ")[1] in error


def test_the_first_revision_is_that_of_generate(cli):
    cli("classic -N 500 -k 10 -maxk 30 -mu 0.3 --revision 1")
    same = "--nodes 500 --average-degree 10 --max-degree 30 --mixing 0.3 --seed 21111983"
    cli(f"generate {same} --revision 1 --format lfr -o out")
    assert Path("out/network.dat").read_bytes() == Path("network.dat").read_bytes()
