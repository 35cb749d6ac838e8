"""How the benchmarks time their contestants, and judge the ratios."""

import json
import os
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from experiments.programs import (
    BUILD,
    CONFIGS,
    ROOT,
    ROUNDS,
    Options,
    Row,
    lfrgen_command,
    output_of,
    parse_rows,
    probe_command,
)

WORK = ROOT / "build" / "bench"
THREADS = 2
LAST_RELEASE = "d7c4e0a"
PEERS = ("NetworKit", "igraph", "graph-tool", "vegan", "netneurotools")

Contestant = Callable[[], Row]


def _first_row(text: str) -> Row:
    return parse_rows(text)[0]


def measure(command: list[str], parse: Callable[[str], Row] = _first_row) -> Row:
    """The figures that a command prints, its peak memory, and its times unless it takes its own."""
    start = time.perf_counter()
    text = output_of(["/usr/bin/time", "-f", "%M %U %S", "-o", str(WORK / "usage"), *command])
    seconds = time.perf_counter() - start
    kib, user, system = map(float, (WORK / "usage").read_text().split())
    whole = {"seconds": seconds, "cpu_seconds": user + system, "mib": kib / 1024}
    return whole | (parse(text) if text else {})


def trades(degrees: Options, schedule: str = "global", **options: object) -> Contestant:
    settings = {
        **degrees,
        "trades": schedule,
        "rounds": ROUNDS,
        "threads": THREADS,
        "memory": "12GiB",
        **options,
    }
    return lambda: measure(probe_command("time", settings))


def peer(name: str, *arguments: object) -> Contestant:
    return lambda: measure(
        [sys.executable, "-m", "experiments.peers", name, str(THREADS), *map(str, arguments)]
    )


def last_manifest() -> Row:
    """Of the latest run of `generate`."""
    manifest: Row = json.loads((WORK / "lfr" / "manifest.json").read_text())
    return manifest


def generate(
    config: str | None,
    program: Path = BUILD / "lfrgen",
    launcher: Sequence[str] = (),
    /,
    **options: object,
) -> Contestant:
    def run() -> Row:
        folder = WORK / "lfr"
        shutil.rmtree(folder, ignore_errors=True)
        os.sync()
        settings = {"threads": THREADS, "output": folder, **options}
        if config is not None:
            settings["config"] = CONFIGS / config
        row = measure([*launcher, str(program), *lfrgen_command("generate", settings)[1:]])
        manifest = last_manifest()
        row.update(manifest["io"])
        return row | {
            "edges": manifest["realised"]["edges"],
            "writing": manifest["stages"][-1]["seconds"],
        }

    return run


def program_of(commit: str) -> Path:
    """Build an earlier commit of this checkout, unless that has been done."""
    source = ROOT / "build" / f"commit-{commit}"
    program = source / "build" / "lfrgen"
    if not program.exists():
        source.mkdir(parents=True, exist_ok=True)
        for command in (
            ["git", "-C", str(ROOT), "archive", "--output", str(source / "files.tar"), commit],
            ["tar", "--extract", "--file", "files.tar"],
            ["cmake", "-S", ".", "-B", "build", "-G", "Ninja", "-DCMAKE_BUILD_TYPE=Release"],
            ["cmake", "--build", "build", "--target", "lfrgen_cli"],
        ):
            subprocess.run(command, cwd=source, check=True, stdout=subprocess.DEVNULL)
    return program


class Referee:
    def __init__(self, repeats: int, peer_repeats: int) -> None:
        self.repeats = repeats
        self.peer_repeats = peer_repeats
        self.misses = 0

    def race(self, title: str, contestants: dict[str, Contestant], repeats: int = 0) -> list[Row]:
        """Print and return each contestant's medians."""
        runs: dict[str, list[Row]] = {name: [] for name in contestants}
        for repeat in range(repeats or self.repeats):
            for name, contestant in contestants.items():
                if repeat < self.peer_repeats or not name.startswith(PEERS):
                    runs[name].append(contestant())
        print(f"\n{title}")
        medians = []
        for name, rows in runs.items():
            row = {key: statistics.median(each[key] for each in rows) for key in rows[0]}
            unit = "edges" if "edges" in row else "nodes"
            times = [each["seconds"] for each in rows]
            print(
                f"  {name:<28} {row['seconds']:8.3f} s"
                f" ({min(times):.3f} to {max(times):.3f}, {len(rows)} runs)"
                f" {row['mib']:7.0f} MiB {row[unit]:>14,.0f} {unit}"
            )
            medians.append(row | {"slowest": max(times)})
        return medians

    def judge(self, what: str, value: float, *, least: float = 0, most: float = np.inf) -> None:
        met = least <= value <= most
        self.misses += not met
        target = f"at least {least:g}" if least else f"at most {most:g}"
        print(
            f"  => {what}: {value:.2f} (target {target}) {'met' if met else 'MISSED'}", flush=True
        )
