"""Our speed targets, each as a ratio of medians within one run: `make bench`.

Nothing else should run meanwhile. The contestants of a comparison alternate, on the same two CPUs.
"""

import argparse
import filecmp
import json
import os
import shlex
import shutil
import statistics
import subprocess
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from experiments import cluster, connected, models, null_tests, ordinary, scores
from experiments.inputs import degree_file, directed_graph, in_format, with_names
from experiments.programs import (
    BUILD,
    CONFIGS,
    ROUNDS,
    Options,
    Row,
    lfrgen_command,
    output_of,
    power_law,
    probe,
    probe_command,
    read_config,
)
from experiments.racing import (
    LAST_RELEASE,
    THREADS,
    WORK,
    Contestant,
    Referee,
    generate,
    measure,
    peer,
    program_of,
    trades,
)

FIRST_RELEASE = "0d406ed"
# The tasks of a run depend on its threads, so spans are taken with as many as a large machine has.
MANY_THREADS = 64
# Degrees like those of the political blogs, for a run that is not given that graph.
LIKE_POLBLOGS = {"nodes": 1224, "average-degree": 27.3, "max-degree": 351, "degree-exponent": 1.35}
HUNDRED_MILLION_EDGES = power_law("const", 760_000)
# A probe takes the options of `realize`, even one that reads its graph.
NO_GRAPH = {"nodes": 2, "min-degree": 1}
MEAN_DEGREE_20 = {"nodes": 10**6, "average-degree": 20, "max-degree": 200}
TEN_MILLION_ARCS: dict[str, Options] = {
    "mean degree 10, n = 10^6": {"nodes": 10**6, "average-degree": 10, "max-degree": 200},
    "mean degree 20, n = 5 * 10^5": MEAN_DEGREE_20 | {"nodes": 500_000},
    "const, n = 38,000": power_law("const", 38_000),
}
TEXT_FORMATS = (
    "edgelist",
    "csv",
    "tsv",
    "lfr",
    "konect",
    "counted",
    "metis",
    "mtx",
    "gml",
    "graphml",
    "gexf",
    "pajek",
    "dimacs",
    "sif",
    "adjlist",
    "matrix",
)
NAMED_FORMATS = ("edgelist", "gml", "graphml", "gexf", "pajek", "sif", "adjlist")


def measure_reading(path: Path, name: str) -> Row:
    known = {"format": name} if name == "counted" else {}
    return measure(probe_command("read", {"threads": THREADS, **NO_GRAPH}, file=path, **known))


class Bench(Referee):
    def __init__(
        self,
        repeats: int,
        peer_repeats: int,
        polblogs: Path | None,
        pgp: Path | None = None,
        networks: Path | None = None,
    ) -> None:
        super().__init__(repeats, peer_repeats)
        self.polblogs = polblogs
        self.pgp = pgp
        self.networks = networks

    def _against_networkit(self, title: str, degrees: Options, least: float) -> None:
        path = degree_file(degrees)
        contestants = {
            "NetworKit GlobalCurveball": peer("networkit_curveball", path),
            "lfrgen": trades({"degrees": path}),
        }
        theirs, ours = self.race(f"10 global trades, {title}", contestants)
        self.judge("times faster", theirs["seconds"] / ours["seconds"], least=least)

    def const(self) -> None:
        self._against_networkit("const, n = 10^5", power_law("const", 10**5), 12)

    def const_large(self) -> None:
        self._against_networkit("const, n = 10^6", power_law("const", 10**6), 12)

    def lin(self) -> None:
        self._against_networkit("lin, n = 10^6", power_law("lin", 10**6), 8)

    def sparse(self) -> None:
        self._against_networkit("mean degree 20, n = 10^6", MEAN_DEGREE_20, 8)

    def directed(self) -> None:
        for title, degrees in TEN_MILLION_ARCS.items():
            lists, graph = directed_graph(degrees)
            contestants = {
                "NetworKit GlobalCurveball": peer("networkit_directed", graph),
                "lfrgen": trades(lists),
            }
            theirs, ours = self.race(f"10 directed global trades, {title}", contestants)
            self.judge("times faster", theirs["seconds"] / ours["seconds"], least=20)

    def directed_budget(self) -> None:
        _, graph = directed_graph(MEAN_DEGREE_20 | {"nodes": 5 * 10**6})
        arcs = graph.stat().st_size // 8

        def randomize(memory: object) -> Contestant:
            output = {"threads": THREADS, "memory": memory, "output": WORK / f"{memory}.bin"}
            command = lfrgen_command("randomize", {"input": graph, "seed": 2, **output})
            return lambda: measure([*command, "--directed", "--force"]) | {"edges": arcs}

        contestants = {"in RAM": randomize("8GiB"), "an eighth of the size": randomize(arcs)}
        _, tight = self.race("randomize 10^8 arcs, from file to file", contestants, 1)
        self.judge("MiB resident", tight["mib"], most=arcs / 2**20 + 32)
        same = filecmp.cmp(WORK / "8GiB.bin", WORK / f"{arcs}.bin", shallow=False)
        self.judge("the same bytes", same, least=1)
        for path in WORK.glob("*.bin"):
            path.unlink()

    def switching(self) -> None:
        path = degree_file(MEAN_DEGREE_20 | {"nodes": 10**5})
        ours = probe_command("time", {"degrees": path, "algorithm": "im-es", "rounds": ROUNDS})
        contestants = {
            "igraph rewire": peer("igraph_rewire", path),
            "lfrgen im-es": lambda: measure(ours),
        }
        theirs, own = self.race("10 m edge switches, mean degree 20, n = 10^5", contestants)
        self.judge("times faster, so a fair baseline", theirs["seconds"] / own["seconds"], least=1)

    def start(self) -> None:
        def randomising(degrees: Options) -> Callable[..., Contestant]:
            return partial(trades, degrees, "balanced")

        sets: dict[str, Callable[..., Contestant]] = {
            "mean degree 20": randomising(MEAN_DEGREE_20),
            "const, n = 10^5": randomising(power_law("const", 10**5)),
            "configs/million.ini": partial(generate, "million.ini"),
        }
        for title, job in sets.items():
            contestants = {
                "configuration model": job(start="configuration-model", rounds=2),
                "Havel-Hakimi": job(start="havel-hakimi", rounds=2),
                "Havel-Hakimi, 8 more rounds": job(start="havel-hakimi", rounds=10),
            }
            rows = self.race(f"a start and 2 rounds, {title}", contestants, self.repeats + 2)
            paired, plain, longer = (row["cpu_seconds"] for row in rows)
            print(f"   CPU seconds: {paired:.2f}, {plain:.2f} and {longer:.2f}")
            self.judge("rounds that it costs more", 8 * (paired - plain) / (longer - plain), most=1)

    def samples(self) -> None:
        self._against_igraph("the karate club", "karate", 1000, 2)
        graph = self._polblogs()
        self._against_igraph(graph.name, graph, 1000, 5)

    def _polblogs(self) -> Path:
        if self.polblogs:
            return self.polblogs
        graph = WORK / "like-polblogs.txt"
        graph.unlink(missing_ok=True)
        output_of(lfrgen_command("realize", LIKE_POLBLOGS | {"seed": 1, "output": graph}))
        return graph

    def significance(self) -> None:
        null_tests.triangles(self, self._polblogs())
        null_tests.matrices(self, self.networks)

    def annealing(self) -> None:
        null_tests.annealing(self, self.networks)

    def _against_igraph(self, title: str, graph: object, count: int, least: float) -> None:
        contestants = {
            "igraph copy and rewire": peer("igraph_samples", graph, count),
            "lfrgen, igraph graphs": peer("lfrgen_samples", graph, count, "igraph"),
            "lfrgen, arrays": peer("lfrgen_samples", graph, count, "array"),
        }
        theirs, graphs, _ = self.race(f"{count:,} null models of {title}, from Python", contestants)
        self.judge("times faster", theirs["seconds"] / graphs["seconds"], least=least)

    def _parallelism(self, title: str, work: float, options: Options, **extras: object) -> float:
        """`work` is from a plain run, since the meter and sharing cores would inflate it."""
        shutil.rmtree(WORK / "lfr", ignore_errors=True)
        span: float = probe("span", {**options, "threads": MANY_THREADS}, **extras)[0]["span"]
        print(f"\n{title}\n  work {work:.2f} s, span {span:.3f} s: {work / span:.1f}", flush=True)
        return work / span

    def span(self) -> None:
        def on_lin(title: str, **method: object) -> float:
            options = power_law("lin", 10**6) | method
            work = probe("time", options | {"threads": THREADS})[0]["cpu_seconds"]
            return self._parallelism(f"lin, n = 10^6, {title}", work, options)

        self.judge("work / span", on_lin("the defaults"), least=12)
        on_lin("4 global trades", trades="global", start="auto", rounds=4)
        million = {"config": CONFIGS / "million.ini", "output": WORK / "lfr"}
        work = statistics.median(generate("million.ini")()["cpu_seconds"] for _ in range(5))
        ratio = self._parallelism("configs/million.ini", work, million, benchmark=1)
        self.judge("work / span", ratio, least=20)
        runs = []
        for _ in range(5):
            shutil.rmtree(WORK / "lfr")
            runs += probe("span", million | {"threads": THREADS}, benchmark=1)
        serial = statistics.median(run["serial"] / run["work"] for run in runs)
        self.judge("serial share in %", 100 * serial, most=5)
        self._parallelism("the same into /dev/null", work, million, benchmark=1, graph=os.devnull)

    def resources(self) -> None:
        contestants = {
            "1 thread": trades(HUNDRED_MILLION_EDGES, threads=1),
            "2 threads": trades(HUNDRED_MILLION_EDGES),
            "2 threads, 100 MB": trades(HUNDRED_MILLION_EDGES, memory="100MB"),
        }
        one, two, tight = self.race("10 global trades, const, 10^8 edges of 8 bytes", contestants)
        self.judge("speed-up of two threads", one["seconds"] / two["seconds"], least=1.7)
        self.judge("an eighth of the size / in RAM", tight["seconds"] / two["seconds"], most=1.7)

    def lfr(self) -> None:
        config = read_config("million.ini")
        keys = ("nodes", "average-degree", "max-degree", "min-community", "max-community", "mixing")
        contestants = {
            "NetworKit LFRGenerator": peer("networkit_lfr", *map(config.get, keys)),
            "lfrgen": generate("million.ini"),
        }
        theirs, ours = self.race("configs/million.ini", contestants, 3 * self.repeats)
        print(
            f"   {ours['cpu_seconds']:.2f} CPU seconds; {ours['writing']:.2f} s to sort and write"
        )
        self.judge("times faster", theirs["seconds"] / ours["seconds"], least=100)
        self.judge("the same in our slowest run", theirs["seconds"] / ours["slowest"], least=80)

    def release(self) -> None:
        ordinary.against_release(self)

    def grid(self) -> None:
        ordinary.over_grid(self)

    def growth(self) -> None:
        ordinary.growth(self)

    def load(self) -> None:
        generate("million.ini")()
        contestants = {
            "lfrgen.generate": peer("lfrgen_generate", CONFIGS / "million.ini"),
            "lfrgen.load": peer("lfrgen_load", WORK / "lfr"),
        }
        made, read = self.race("configs/million.ini in Python", contestants, 3 * self.repeats)
        self.judge("load / generate", read["seconds"] / made["seconds"], most=1)

    def variants(self) -> None:
        variants: dict[str, Options] = {
            "plain": {},
            # An in-degree counts an arc once, so half the nodes give as many edges.
            "directed": {"directed": True, "nodes": 500_000},
            "hierarchical": {"macro-mixing": 0.1},
            "weighted": {"weight-mixing": 0.2},
            "clustered": {"clustering": 0.3},
        }
        contestants = {name: generate("million.ini", **own) for name, own in variants.items()}
        plain, *rows = self.race("variants of configs/million.ini", contestants, 3 * self.repeats)
        for name, row, most in zip(list(contestants)[1:], rows, (1.5, 1.5, 3, 10), strict=True):
            self.judge(f"{name} / plain", row["seconds"] / plain["seconds"], most=most)

    def weighted_budget(self) -> None:
        def weighted(memory: str) -> Contestant:
            options = {"nodes": 10**7, "weight-mixing": 0.2, "memory": memory}

            def run() -> Row:
                row = generate("million.ini", **options)()
                (WORK / "lfr" / "graph.txt").rename(WORK / f"{memory}.txt")
                return row

            return run

        contestants = {"in RAM": weighted("8GiB"), "in 256 MiB": weighted("256MiB")}
        _, tight = self.race("a weighted benchmark of 10^8 edges", contestants, 1)
        self.judge("MiB resident", tight["mib"], most=256)
        same = filecmp.cmp(WORK / "8GiB.txt", WORK / "256MiB.txt", shallow=False)
        self.judge("the same bytes", same, least=1)
        for path in WORK.glob("*iB.txt"):
            path.unlink()

    def mpi(self) -> None:
        cluster.speed_up(self)

    def projection(self) -> None:
        cluster.projection(self)

    def replica(self) -> None:
        generate("million.ini")()
        real = (WORK / "lfr").rename(WORK / "real")
        like = {"like": real / "graph.txt", "communities": real / "communities.txt", "seed": 2}
        contestants = {
            "NetworKit LFRGenerator": peer("networkit_replica", real),
            "lfrgen, from file to file": generate(None, **like),
        }
        theirs, ours = self.race("a replica of configs/million.ini", contestants, 3 * self.repeats)
        self.judge("times faster", theirs["seconds"] / ours["seconds"], least=40)
        contestants = {"in 256 MiB": generate(None, **like, scale=10, memory="256MiB")}
        (scaled,) = self.race("the same at --scale 10", contestants, 1)
        self.judge("edges / 10^8", scaled["edges"] / 1e8, least=1)
        self.judge("MiB resident", scaled["mib"], most=256)
        shutil.rmtree(real)

    def scores(self) -> None:
        for race in (scores.partitions, scores.covers, scores.budget, scores.conversions):
            race(self)

    def models(self) -> None:
        for race in (models.abcd, models.neighbours, models.block_models, models.agreement):
            race(self)

    def models_budget(self) -> None:
        models.budget(self)

    def connected(self) -> None:
        connected.benchmarks(self)
        connected.null_models(self, self.pgp)
        connected.replica(self)

    def small(self) -> None:
        settings = {"config": CONFIGS / "example.ini", "nodes": 1000, "output": WORK / "lfr"}
        command = lfrgen_command("generate", settings)
        known = generate("example.ini", nodes=1000)()

        # At this scale the process that measures memory would count too, so it is left out.
        def run() -> Row:
            shutil.rmtree(WORK / "lfr")
            os.sync()
            start = time.perf_counter()
            subprocess.run(command, check=True)
            return known | {"seconds": time.perf_counter() - start}

        (row,) = self.race("generate, 1,000 nodes", {"lfrgen": run}, 201)
        self.judge("milliseconds", 1000 * row["seconds"], most=20)

    def read(self) -> None:
        rows = []
        for nodes in (10**6, 10**7):
            generate("million.ini", nodes=nodes, rounds=2)()
            path = WORK / "lfr" / "graph.txt"
            command = probe_command("read", {"threads": THREADS, **NO_GRAPH}, file=path)
            rows += self.race(
                f"reading an edge list, n = {nodes:,}", {"lfrgen": partial(measure, command)}
            )
            self.judge(
                "MB/s parsed", path.stat().st_size / rows[-1]["parse_seconds"] / 1e6, least=300
            )
        self.judge("time for ten times the edges", rows[1]["seconds"] / rows[0]["seconds"], most=13)
        self.judge("memory for ten times the edges", rows[1]["mib"] / rows[0]["mib"], most=13)

    def formats(self) -> None:
        numbered = []
        for nodes in (10**5, 10**6):
            generate("million.ini", nodes=nodes, rounds=2, format="binary")()
            numbered.append((WORK / "lfr" / "graph.bin").rename(WORK / f"{nodes}.bin"))
        self._scaling("numbers", numbered, TEXT_FORMATS)
        self._scaling("names", [with_names(graph) for graph in numbered], NAMED_FORMATS)

    def _scaling(self, ids: str, graphs: list[Path], formats: tuple[str, ...]) -> None:
        for name in formats:
            paths = [in_format(graph, name) for graph in graphs]
            contestants: dict[str, Contestant] = {
                f"{path.stat().st_size / 1e6:,.0f} MB": partial(measure_reading, path, name)
                for path in paths
            }
            small, large = self.race(f"reading {name} with {ids}", contestants, self.repeats + 2)
            self.judge("time for ten times the edges", large["seconds"] / small["seconds"], most=13)
            for path in paths:
                path.unlink()

    def micro(self) -> None:
        print(flush=True)
        subprocess.run([BUILD / "lfrgen-microbenchmarks", "--benchmark_min_time=0.2"], check=True)

    def billion(self) -> None:
        config = read_config("billion.ini")
        contestants = {
            "10^8 edges": generate("billion.ini", nodes=int(config["nodes"]) // 10),
            f"10^9 edges, {FIRST_RELEASE}": generate("billion.ini", program_of(FIRST_RELEASE)),
            f"10^9 edges, {LAST_RELEASE}": generate("billion.ini", program_of(LAST_RELEASE)),
            "10^9 edges": generate("billion.ini"),
        }
        tenth, first, last, whole = self.race("configs/billion.ini", contestants, 1)
        for row in (first, last, whole):
            sizes = {key: f"{value / 1e9:.1f} GB" for key, value in row.items() if "bytes" in key}
            print(
                f"   {row['cpu_seconds']:.0f} CPU seconds, {row['writing']:.0f} s to write", sizes
            )
        before, now = (
            row["stxxl_bytes_read"] + row["stxxl_bytes_written"] for row in (first, whole)
        )
        for commit, row, least in ((FIRST_RELEASE, first, 2.5), (LAST_RELEASE, last, 1.35)):
            self.judge(
                f"times faster than {commit}", row["seconds"] / whole["seconds"], least=least
            )
        self.judge("share of the scratch traffic", now / before, most=0.5)
        self.judge("time per edge, 10^9 / 10^8", whole["seconds"] / tenth["seconds"] / 10, most=1.3)
        self.judge("MiB resident", whole["mib"], most=1024 + 32)
        degrees = {key: config[key] for key in ("nodes", "average-degree", "max-degree", "seed")}
        print(
            "   verified:",
            probe("verify", degrees, folder=WORK / "lfr", mixing=config["mixing"]),
            flush=True,
        )

    def billion_stats(self) -> None:
        generate("billion.ini")()
        stats = {
            "input": WORK / "lfr" / "graph.txt",
            "communities": WORK / "lfr" / "communities.txt",
            "memory": "1GiB",
        }
        row = measure(["sh", "-c", 'exec "$@" >&2', "sh", *lfrgen_command("stats", stats)])
        self.judge(f"MiB resident in {row['seconds']:.0f} s of stats", row["mib"], most=1024 + 32)

    def wide(self) -> None:
        """More than 2^32 edge ends, piped into a check."""
        law = {"nodes": 22 * 10**6, "average-degree": 200, "max-degree": 2000, "seed": 1}
        output = {"memory": "4GiB", "format": "binary", "output": "-"}
        realize = lfrgen_command("realize", law | output | {"manifest": WORK / "wide.json"})
        pipe = f"{shlex.join(realize)} | {shlex.join(probe_command('verify-stream', law))}"
        contestants: dict[str, Contestant] = {
            "made and checked": partial(measure, ["bash", "-o", "pipefail", "-c", pipe])
        }
        (row,) = self.race("realize beyond 2^32 edge ends", contestants, 1)
        print("  ", json.loads((WORK / "wide.json").read_text())["io"])
        self.judge("edge ends / 2^32", 2 * row["edges"] / 2**32, least=1)


LARGE = ("billion", "billion_stats", "wide", "projection")
USUAL = (
    "micro",
    "small",
    "lfr",
    "release",
    "grid",
    "growth",
    "load",
    "variants",
    "weighted_budget",
    "replica",
    "models",
    "models_budget",
    "connected",
    "scores",
    "mpi",
    "const",
    "sparse",
    "lin",
    "const_large",
    "directed",
    "directed_budget",
    "switching",
    "start",
    "samples",
    "significance",
    "annealing",
    "span",
    "resources",
    "read",
    "formats",
)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "names",
        nargs="*",
        help=f"of {', '.join(USUAL)}, or the large {', '.join(LARGE)}",
    )
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--peer-repeats", type=int, default=3)
    parser.add_argument("--polblogs", type=Path, help="the political blogs, in any format")
    parser.add_argument("--pgp", type=Path, help="the PGP network, in any format")
    parser.add_argument("--networks", type=Path, help="a folder with those of null_tests.py")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - {*USUAL, *LARGE}:
        parser.error(f"there is no benchmark {unknown.pop()}")
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:THREADS])
    WORK.mkdir(parents=True, exist_ok=True)
    bench = Bench(
        arguments.repeats,
        arguments.peer_repeats,
        arguments.polblogs,
        arguments.pgp,
        arguments.networks,
    )
    try:
        for name in arguments.names or USUAL:
            getattr(bench, name)()
    finally:
        shutil.rmtree(WORK)
    print(f"\n{bench.misses} targets missed")


if __name__ == "__main__":
    main()
