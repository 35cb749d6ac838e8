"""The experiments. Each turns its config into independent jobs that return rows."""

import itertools
import json
import random
import statistics
import tempfile
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import NamedTuple

import igraph
import numpy as np

from experiments.calibration import calibrate, verdict
from experiments.programs import (
    ALGORITHMS,
    Options,
    Row,
    lfrgen_command,
    output_of,
    parse_rows,
    power_law,
    probe,
)

Config = Mapping[str, str]


class Job(NamedTuple):
    labels: Row
    """What tells it from the other jobs. These become columns of its rows."""
    run: Callable[[], list[Row]]


SCHEDULES: dict[str, Options] = {
    "edge switching": {"algorithm": "im-es"},
    "uniform trades": {"algorithm": "im-cb", "trades": "uniform"},
    "global trades": {"algorithm": "em-pgcb", "trades": "global"},
    "balanced rounds": {"algorithm": "em-pgcb", "trades": "balanced"},
}


def numbers(text: str) -> list[int]:
    return [int(float(item)) for item in text.split(",") if item.strip()]


def mixing(config: Config) -> Iterator[Job]:
    for bound, schedule in itertools.product(numbers(config["bounds"]), SCHEDULES):
        options = {
            "nodes": config["nodes"],
            "min-degree": 5,
            "max-degree": bound - 1,
            "rounds": config["steps"],
            "threads": 1,
            **SCHEDULES[schedule],
        }
        yield Job(
            {"bound": bound, "schedule": schedule},
            partial(probe, "mixing", options, thinnings=config["thinnings"]),
        )


def runtime(config: Config) -> Iterator[Job]:
    for seed, family, algorithm in itertools.product(
        range(int(config["seeds"])), ("const", "lin"), ALGORITHMS
    ):
        sizes = config[f"{family}-nodes"]
        if algorithm in config["larger-for"] and seed < int(config["larger-seeds"]):
            sizes += "," + config[f"larger-{family}-nodes"]
        for nodes in numbers(sizes):
            options = {
                **power_law(family, nodes),
                "algorithm": algorithm,
                "rounds": config["rounds"],
                "seed": seed,
            }
            if algorithm.endswith("cb"):
                options["trades"] = "global" if "g" in algorithm else "uniform"
            if algorithm.startswith("em"):
                options["memory"] = config["memory"]
            labels = {
                "family": family,
                "algorithm": algorithm,
                "nodes": nodes,
                "rounds": int(config["rounds"]),
                "seed": seed,
            }
            yield Job(labels, partial(probe, "time", options))


def swaps(config: Config) -> Iterator[Job]:
    grid = itertools.product(
        ("regular", "lin"),
        ("uniform", "global"),
        numbers(config["nodes"]),
        range(int(config["seeds"])),
    )
    for family, trades, nodes, seed in grid:
        options = {
            **power_law(family, nodes),
            "algorithm": "im-cb",
            "trades": trades,
            "seed": seed,
            "threads": 1,
        }
        yield Job(
            {"family": family, "schedule": f"{trades} trades", "nodes": nodes, "seed": seed},
            partial(probe, "swaps", options),
        )


def chunks(config: Config) -> Iterator[Job]:
    extras = {key: config[key] for key in ("samples", "macrochunks", "batches", "microchunks")}
    for family in ("const", "lin"):
        options = {**power_law(family, int(config["nodes"])), "threads": 1}
        yield Job({"family": family}, partial(probe, "chunks", options, **extras))


def _summarise_convergence(options: Options, **extras: object) -> list[Row]:
    rows = []
    for rounds, group in itertools.groupby(
        probe("convergence", options, **extras), lambda row: row["rounds"]
    ):
        samples = list(group)
        row = {
            "rounds": rounds,
            "samples": len(samples),
            "seconds": statistics.median(s["seconds"] for s in samples),
        }
        for key in ("assortativity", "triangles"):
            values = [sample[key] for sample in samples]
            row |= {key: statistics.fmean(values), f"{key}_sd": statistics.pstdev(values)}
        rows.append(row)
    return rows


def convergence(config: Config) -> Iterator[Job]:
    graphs = {
        "lin": "graph",
        "dense community": "dense-community",
        "skewed community": "skewed-community",
    }
    for graph, start, schedule in itertools.product(
        graphs, ("havel-hakimi", "configuration-model"), SCHEDULES
    ):
        nodes, low, high, samples = numbers(config[graphs[graph]])
        options = {
            "nodes": nodes,
            "min-degree": low,
            "max-degree": high,
            "start": start,
            **SCHEDULES[schedule],
        }
        community = int(graph != "lin")
        if community:
            options["threads"] = 1
        run = partial(
            _summarise_convergence,
            options,
            steps=config["steps"],
            samples=samples,
            community=community,
        )
        yield Job({"graph": graph, "start": start, "schedule": schedule}, run)


def _engines(manifest: Path) -> str:
    layers = json.loads(manifest.read_text())["chosen"]
    return " and ".join(sorted({engine for layer in layers for engine in layer["engines"]}))


def _detect(options: Options) -> list[Row]:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        output_of(lfrgen_command("generate", {**options, "output": folder}))
        for instance in parse_rows(Path(folder, "index.csv").read_text()):
            engines = _engines(Path(folder, instance["folder"], "manifest.json"))
            graph = igraph.Graph.Read_Edgelist(
                str(Path(folder, instance["folder"], "graph.txt")), directed=False
            )
            planted = np.loadtxt(Path(folder, instance["folder"], "communities.txt"), dtype=int)[
                :, 1
            ].tolist()
            random.seed(instance["seed"])  # igraph draws from Python's generator.
            found = {
                "Leiden": graph.community_leiden("modularity", n_iterations=3),
                "Infomap": graph.community_infomap(trials=1),
            }
            for detector, clustering in found.items():
                nmi = igraph.compare_communities(planted, clustering.membership, method="nmi")
                rows.append(
                    {
                        "engines": engines,
                        "detector": detector,
                        "mixing": instance["mixing"],
                        "repeat": instance["repeat"],
                        "nmi": nmi,
                    }
                )
    return rows


def detection(config: Config) -> Iterator[Job]:
    for seed, algorithm in enumerate(("em-es", "em-pgcb")):
        yield Job(
            {"algorithm": algorithm},
            partial(_detect, {**config, "algorithm": algorithm, "seed": seed}),
        )


def other_engines(rows: list[Row]) -> list[str]:
    """A comparison of two randomisers says nothing if another one has made the graphs."""
    pairs = {(row["algorithm"], row["engines"]) for row in rows}
    return [f"{ran} ran in place of {asked}" for asked, ran in sorted(pairs) if ran != asked]


def calibration(config: Config) -> Iterator[Job]:
    chain = {key: config[key] for key in ("burn-in", "thinning")}
    for group in (
        "fitted",
        "held-out",
        "hubs",
        "parts",
        "lfr",
        "arcs-fitted",
        "arcs-held-out",
        "arcs-parts",
        "other-methods",
        "control",
    ):
        for line in config[group].strip().splitlines():
            count, recipe = line.split(maxsplit=1)
            samples = int(count) * int(config["effort"])
            yield Job(
                {"group": group, "case": recipe, "samples": samples},
                partial(calibrate, recipe, samples=samples, **chain),
            )


class Study(NamedTuple):
    jobs: Callable[[Config], Iterator[Job]]
    side_by_side: bool
    """Whether jobs may share the machine, which they may not if they are timed."""
    faults: Callable[[list[Row]], list[str]] | None = None
    """For a study that can fail."""


STUDIES = {
    "mixing": Study(mixing, True),
    "runtime": Study(runtime, False),
    "swaps": Study(swaps, True),
    "chunks": Study(chunks, True),
    "convergence": Study(convergence, False),
    "detection": Study(detection, False, other_engines),
    "calibration": Study(calibration, True, verdict),
}
