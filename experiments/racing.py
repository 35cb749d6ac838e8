"""How the benchmarks time their contestants, and judge the ratios."""

import json
import os
import shutil
import statistics
import sys
import time
from collections.abc import Callable

import numpy as np

from experiments.programs import (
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

Contestant = Callable[[], Row]


def measure(command: list[str]) -> Row:
    """What a command prints as CSV, its peak memory, and its wall time unless it times itself."""
    start = time.perf_counter()
    text = output_of(["/usr/bin/time", "-f", "%M", "-o", str(WORK / "rss"), *command])
    wall = {"seconds": time.perf_counter() - start, "mib": int((WORK / "rss").read_text()) / 1024}
    return wall | (parse_rows(text)[0] if text else {})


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


def generate(config: str, **options: object) -> Contestant:
    def run() -> Row:
        folder = WORK / "lfr"
        shutil.rmtree(folder, ignore_errors=True)
        os.sync()
        settings = {"config": CONFIGS / config, "threads": THREADS, "output": folder, **options}
        row = measure(lfrgen_command("generate", settings))
        manifest = json.loads((folder / "manifest.json").read_text())
        row.update(manifest["io"])
        return row | {
            "edges": manifest["realised"]["edges"],
            "writing": manifest["stages"][-1]["seconds"],
        }

    return run


class Referee:
    def __init__(self, repeats: int, peer_repeats: int) -> None:
        self.repeats = repeats
        self.peer_repeats = peer_repeats
        self.misses = 0

    def race(self, title: str, contestants: dict[str, Contestant], repeats: int = 0) -> list[Row]:
        """Print and return each contestant's medians."""
        runs: dict[str, list[Row]] = {name: [] for name in contestants}
        for turn in range(repeats or self.repeats):
            for name, contestant in contestants.items():
                if turn < self.peer_repeats or not name.startswith(("NetworKit", "igraph")):
                    runs[name].append(contestant())
        print(f"\n{title}")
        medians = []
        for name, rows in runs.items():
            row = {key: statistics.median(each[key] for each in rows) for key in rows[0]}
            times = [each["seconds"] for each in rows]
            print(
                f"  {name:<28} {row['seconds']:8.3f} s"
                f" ({min(times):.3f} to {max(times):.3f}, {len(rows)} runs)"
                f" {row['mib']:7.0f} MiB {row['edges']:>14,.0f} edges"
            )
            medians.append(row)
        return medians

    def judge(self, what: str, value: float, *, least: float = 0, most: float = np.inf) -> None:
        met = least <= value <= most
        self.misses += not met
        target = f"at least {least:g}" if least else f"at most {most:g}"
        print(
            f"  => {what}: {value:.2f} (target {target}) {'met' if met else 'MISSED'}", flush=True
        )
