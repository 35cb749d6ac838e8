"""The speed of ordinary jobs: against a release, over a grid, and as they grow."""

import random
import statistics
import subprocess
from collections.abc import Iterator
from itertools import product

from experiments.programs import Options, Row, flags, lfrgen_command
from experiments.racing import (
    LAST_RELEASE,
    THREADS,
    WORK,
    Contestant,
    Referee,
    generate,
    measure,
    program_of,
)

# Each has a config or None, further options, and how many times as fast as the release it must be.
AGAINST_RELEASE: list[tuple[str | None, Options, float]] = [
    ("million.ini", {}, 1.5),
    (None, {"nodes": "200k", "average-degree": 15, "max-degree": 20000, "mixing": 0.3}, 20),
    ("const.ini", {}, 3),
    ("lin.ini", {}, 2.5),
    (None, {"nodes": "1M", "average-degree": 5, "mixing": 0.3}, 2.5),
    (
        None,
        {"nodes": "1M", "average-degree": 20, "max-degree": 1000, "mixing": 0.3}
        | {"min-community": "10k", "max-community": "100k"},
        2.5,
    ),
]

GRID_NODES = 200_000
GRID_SEED = 1


def against_release(referee: Referee) -> None:
    for config, options, least in AGAINST_RELEASE:
        contestants = {
            LAST_RELEASE: generate(config, program_of(LAST_RELEASE), seed=1, **options),
            "lfrgen": generate(config, seed=1, **options),
        }
        title = f"configs/{config}" if config else " ".join(flags(options))
        before, now = referee.race(title, contestants, 3 * referee.repeats)
        referee.judge("times faster", before["seconds"] / now["seconds"], least=least)


def _is_possible(options: Options) -> bool:
    """No power law has a mean degree of 4 and hubs of 20,000 at exponent 2, for example."""
    command = lfrgen_command("generate", {**options, "dry-run": True, "output": WORK / "unused"})
    return subprocess.run(command, capture_output=True, check=False).returncode == 0


def grid(nodes: int = GRID_NODES, seed: int = GRID_SEED) -> Iterator[Options]:
    """A point for each range of mean degrees, size of hubs, size of communities, and overlap."""
    draws = random.Random(seed)

    def between(low: float, high: float) -> int:
        return round(low * float((high / low) ** draws.random()))

    def point(degrees: tuple[int, int], hubs: str, is_large: bool, overlaps: bool) -> Options:
        mean = between(*degrees)
        largest = {
            "small": between(3 * mean, 10 * mean),
            "middling": between(10 * mean, nodes // 10),
            "largest": nodes // 10,
        }[hubs]
        options: dict[str, object] = {
            "nodes": nodes,
            "average-degree": mean,
            "max-degree": largest,
            "degree-exponent": round(draws.uniform(2, 3), 1),
            "mixing": round(draws.uniform(0.1, 0.8), 1),
            "seed": 1,
        }
        if is_large:
            options |= {"min-community": nodes // 100, "max-community": nodes // 5}
        if overlaps:
            options |= {
                "overlapping-nodes": nodes * draws.choice((10, 25, 50)) // 100,
                "memberships": draws.choice((2, 3, 4)),
            }
        return options

    for cell in product(
        ((4, 10), (10, 30), (30, 100)),
        ("small", "middling", "largest"),
        (False, True),
        (False, True),
    ):
        yield next(filter(_is_possible, (point(*cell) for _ in range(100))))


def _nanoseconds_an_edge(contestant: Contestant) -> float:
    row = contestant()
    return float(1e9 * row["cpu_seconds"] / row["edges"])


def over_grid(referee: Referee) -> None:
    print("\nthe CPU time of an edge, as a multiple of that on configs/million.ini")
    multiples = []
    for options in grid():
        runs = [
            (
                _nanoseconds_an_edge(generate(None, **options)),
                _nanoseconds_an_edge(generate("million.ini")),
            )
            for _ in range(referee.repeats)
        ]
        own, million = (statistics.median(column) for column in zip(*runs, strict=True))
        multiples.append(own / million)
        print(f"  {own / million:5.2f} {own:5.0f} ns  {' '.join(flags(options))}", flush=True)
    referee.judge("the median", statistics.median(multiples), most=2.5)
    referee.judge("the worst case", max(multiples), most=6)


def _tall_matrix(rows: int) -> Contestant:
    """Ten columns, of which each row has two."""
    lists = {"row-sums": "2\n" * rows, "column-sums": f"{rows // 5}\n" * 10}
    options: dict[str, object] = {"seed": 1, "threads": THREADS, "force": True}
    for name, text in lists.items():
        options[name] = path = WORK / f"{name}-{rows}"
        path.write_text(text)
    command = lfrgen_command("realize", options | {"output": WORK / "matrix.txt"})

    def run() -> Row:
        return measure(command) | {"edges": 2 * rows}

    return run


def _clustered(nodes: int) -> Contestant:
    options = {"average-degree": 20, "max-degree": nodes // 10, "mixing": 0.3, "clustering": 0.3}
    return generate(None, nodes=nodes, seed=1, **options)


def growth(referee: Referee) -> None:
    """Jobs in which ten times the edges could take far more than ten times as long."""
    for title, job, size in (
        ("rows of a bipartite matrix with 10 columns", _tall_matrix, 10**5),
        ("nodes at --clustering 0.3, with hubs of a tenth of them", _clustered, 5000),
    ):
        small, large = referee.race(title, {f"{n:,}": job(n) for n in (size, 10 * size)})
        ratio = large["cpu_seconds"] / small["cpu_seconds"]
        referee.judge("CPU time for ten times the edges", ratio, most=20)
