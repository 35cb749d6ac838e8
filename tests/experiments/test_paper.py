"""Every experiment at its tiny size."""

import subprocess
import sys
from statistics import fmean

import numpy as np
import pytest

from experiments import agreement, calibration, paper, sequences, studies
from experiments.programs import (
    ALGORITHMS,
    CONFIGS,
    ROOT,
    lfrgen_command,
    parse_rows,
    probe,
    probe_command,
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("paper")
    subprocess.run(
        [sys.executable, "-m", "experiments.paper", "--size", "tiny", "--output", path],
        cwd=ROOT,
        check=True,
    )
    return path


def mean(folder, name, column, **where):
    rows = parse_rows((folder / f"{name}.csv").read_text())
    return fmean(row[column] for row in rows if where.items() <= row.items())


@pytest.mark.parametrize("name", studies.STUDIES)
def test_each_has_a_plot_and_jobs_at_every_size(folder, name):
    assert (folder / f"{name}.png").read_bytes().startswith(b"\x89PNG")
    tiny, quick, full = (
        len(list(studies.STUDIES[name].jobs(paper.read_config(name, size))))
        for size in ("tiny", "quick", "full")
    )
    assert 0 < tiny <= quick <= full


@pytest.mark.parametrize("schedule", studies.SCHEDULES)
def test_correlation_decays(folder, schedule):
    assert mean(folder, "mixing", "correlated", schedule=schedule, thinning=1) > 0.4
    assert mean(folder, "mixing", "correlated", schedule=schedule, thinning=10) < 0.05


def test_all_algorithms_are_timed_on_the_same_work(folder):
    for algorithm in ALGORITHMS:
        assert mean(folder, "runtime", "edges", algorithm=algorithm, nodes=300) == mean(
            folder, "runtime", "edges", nodes=300
        )
        assert mean(folder, "runtime", "seconds", algorithm=algorithm) > 0


def test_half_of_the_swaps_happen_on_regular_graphs(folder):
    assert mean(folder, "swaps", "share", family="regular", nodes=2000) == pytest.approx(
        0.5, abs=0.02
    )
    assert mean(folder, "swaps", "share", family="lin", nodes=2000) < 0.45


def test_chunks_are_near_the_predictions(folder):
    for quantity in ("largest macrochunk", "dependencies in a batch"):
        predicted = mean(folder, "chunks", "predicted", quantity=quantity)
        assert mean(folder, "chunks", "measured", quantity=quantity) == pytest.approx(
            predicted, rel=0.2
        )


def test_balanced_rounds_reach_the_assortativity_of_switching(folder):
    def assortativity(schedule, rounds):
        return mean(
            folder,
            "convergence",
            "assortativity",
            graph="lin",
            start="havel-hakimi",
            schedule=schedule,
            rounds=rounds,
        )

    assert assortativity("balanced rounds", 0) > 0.3
    assert assortativity("balanced rounds", 10) == pytest.approx(
        assortativity("edge switching", 10), abs=0.02
    )
    assert assortativity("global trades", 2) > assortativity("balanced rounds", 2) + 0.1


@pytest.mark.parametrize("algorithm", ["em-es", "em-pgcb"])
def test_communities_are_found_only_at_low_mixing(folder, algorithm):
    assert mean(folder, "detection", "nmi", algorithm=algorithm, mixing=0.1) > 0.95
    assert mean(folder, "detection", "nmi", algorithm=algorithm, mixing=0.9) < 0.2


def test_the_detection_study_runs_the_two_randomisers_that_it_compares(folder):
    rows = parse_rows((folder / "detection.csv").read_text())
    ran = {(row["algorithm"], row["engines"]) for row in rows}
    assert ran == {("em-es", "em-es"), ("em-pgcb", "em-pgcb")}
    assert studies.other_engines(rows) == []
    assert len(studies.other_engines([row | {"engines": "im-cb"} for row in rows])) == 2


def test_the_defaults_are_within_the_noise_and_ten_rounds_are_not(folder):
    rows = parse_rows((folder / "calibration.csv").read_text())
    assert {row["group"] for row in rows if not calibration.within_noise(row)} == {"control"}
    assert calibration.verdict(rows) == []
    swapped = [
        row | {"group": "fitted" if row["group"] == "control" else "control"} for row in rows
    ]
    assert len(calibration.verdict(swapped)) == len({(r["group"], r["case"]) for r in rows})


@pytest.mark.parametrize(
    ("shift", "spread", "passes"), [(0, 1, True), (0.3, 1, False), (0, 1.3, False), (0, 0, False)]
)
def test_the_calibration_sees_a_change_of_mean_or_spread(shift, spread, passes):
    ours, reference = np.random.default_rng(1).standard_normal((2, 1000))
    assert calibration.within_noise(calibration.compare(shift + spread * ours, reference)) == passes


@pytest.mark.parametrize("kind", ["directed", "bipartite"])
def test_null_models_agree_with_igraph_and_one_round_does_not(tmp_path, kind):
    rows, columns, _ = sequences.nested(30, 30, 0.2)
    np.savetxt(tmp_path / "arcs.txt", np.column_stack([rows, columns])[rows != columns], fmt="%d")
    arcs = agreement.read_arcs(tmp_path / "arcs.txt", kind)
    assert all(map(calibration.within_noise, agreement.agreement(arcs, kind, 200)))
    assert not all(map(calibration.within_noise, agreement.agreement(arcs, kind, 200, rounds=1)))


def test_an_interrupted_experiment_continues(folder):
    before = (folder / "swaps.csv").read_text()
    lost, *kept = (folder / "jobs" / "swaps").iterdir()
    lost.unlink()
    inodes = [path.stat().st_ino for path in kept]
    paper.run_study("swaps", "tiny", folder)
    assert (folder / "swaps.csv").read_text() == before
    assert [path.stat().st_ino for path in kept] == inodes


def test_the_streaming_check_sees_a_changed_edge(cli, tmp_path):
    degrees = {"nodes": 10000, "average-degree": 20, "max-degree": 100, "seed": 1}
    cli("generate {configs}/example.ini -o .")
    assert probe("verify", degrees, folder=tmp_path, mixing=0.3) == [
        {"nodes": 10000, "edges": 100000, "mixing": 0.3, "nodes_off_target": 0}
    ]
    lines = (tmp_path / "graph.txt").read_text().splitlines(keepends=True)
    for changed in (lines[1:], [lines[1], lines[0], *lines[2:]]):
        (tmp_path / "graph.txt").write_text("".join(changed))
        with pytest.raises(subprocess.CalledProcessError):
            probe("verify", degrees, folder=tmp_path, mixing=0.3)


def test_the_span_of_a_benchmark_is_a_part_of_its_work(tmp_path):
    options = {"config": CONFIGS / "million.ini", "nodes": 50_000, "threads": 8}
    (row,) = probe("span", options | {"output": tmp_path / "lfr"}, benchmark=1)
    assert 0 < row["span"] < row["work"]
    assert (tmp_path / "lfr" / "manifest.json").exists()


@pytest.mark.parametrize(
    ("spoil", "passes"),
    [
        (lambda edges: edges, True),
        (lambda edges: edges[:-8], False),
        (lambda edges: edges[8:16] + edges[:8] + edges[16:], False),
    ],
)
def test_the_streaming_check_notices_a_lost_or_misplaced_edge(spoil, passes):
    law = {"nodes": 2000, "average-degree": 8, "max-degree": 50, "seed": 1}
    realize = lfrgen_command("realize", law | {"format": "binary", "output": "-"})
    edges = subprocess.run(realize, stdout=subprocess.PIPE, check=True).stdout
    check = subprocess.run(probe_command("verify-stream", law), input=spoil(edges), check=False)
    assert (check.returncode == 0) == passes
