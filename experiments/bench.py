"""Our speed targets, each as a ratio of medians within one run: `make bench`.

Nothing else should run meanwhile. The contestants of a comparison take turns, on the same two CPUs.
"""

import argparse
import configparser
import os
import shutil
import subprocess
import time
from functools import partial
from pathlib import Path

import numpy as np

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
)
from experiments.racing import THREADS, WORK, Contestant, Referee, generate, measure, peer, trades

HUNDRED_MILLION_EDGES = power_law("const", 760_000)
# A probe takes the options of `realize`, even one that reads its graph.
NO_GRAPH = {"nodes": 2, "min-degree": 1}
MEAN_DEGREE_20 = {"nodes": 10**6, "average-degree": 20, "max-degree": 200}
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


def read_config(name: str) -> dict[str, str]:
    parser = configparser.ConfigParser()
    parser.read_string("[all]\n" + (CONFIGS / name).read_text())
    return dict(parser["all"])


def degree_file(degrees: Options) -> Path:
    """One sequence, for a peer and for us."""
    graph, path = WORK / "start.bin", WORK / "degrees.txt"
    output_of(
        [
            *lfrgen_command("realize", {**degrees, "rounds": 0, "seed": 1, "output": graph}),
            "--force",
        ]
    )
    np.savetxt(path, np.sort(np.bincount(np.fromfile(graph, dtype=np.uint32)))[::-1], fmt="%d")
    graph.unlink()
    return path


def in_format(graph: Path, name: str) -> Path:
    """A graph as text, also in the formats that lfrgen only reads."""
    path = graph.with_suffix(".text")
    if name not in ("counted", "konect", "matrix"):
        output_of(lfrgen_command("convert", {"input": graph, "format": name, "output": path}))
        return path
    edges = np.fromfile(graph, dtype=np.uint32).reshape(-1, 2)
    nodes = int(edges.max()) + 1
    with path.open("wb") as file:
        if name == "matrix":
            # The file grows with the cells, so it has two sides, and 200 columns at any size.
            cells = np.full((nodes, 200, 2), np.frombuffer(b"0 ", dtype=np.uint8))
            cells[edges[:, 0], edges[:, 1] % 200, 0] = ord("1")
            cells[:, -1, 1] = ord("\n")
            cells.tofile(file)
        else:
            file.write(b"% bip\n" if name == "konect" else f"{nodes} {len(edges)}\n".encode())
            file.flush()
            command = lfrgen_command("convert", {"input": graph, "output": "-"})
            subprocess.run(command, stdout=file, check=True)
    return path


def with_names(graph: Path) -> Path:
    path = graph.with_suffix(".edges")
    edges = np.fromfile(graph, dtype=np.uint32).reshape(-1, 2)
    with path.open("w") as file:
        for block in np.array_split(edges, 100):
            file.writelines(f"user_{u}x user_{v}x\n" for u, v in block.tolist())
    return path


def measure_reading(path: Path, name: str) -> Row:
    known = {"format": name} if name == "counted" else {}
    return measure(probe_command("read", {"threads": THREADS, **NO_GRAPH}, file=path, **known))


class Bench(Referee):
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

    def switching(self) -> None:
        path = degree_file(MEAN_DEGREE_20 | {"nodes": 10**5})
        ours = probe_command("time", {"degrees": path, "algorithm": "im-es", "rounds": ROUNDS})
        contestants = {
            "igraph rewire": peer("igraph_rewire", path),
            "lfrgen im-es": lambda: measure(ours),
        }
        theirs, own = self.race("10 m edge switches, mean degree 20, n = 10^5", contestants)
        self.judge("times faster, so a fair baseline", theirs["seconds"] / own["seconds"], least=1)

    def hub(self) -> None:
        sets: dict[str, Options] = {
            "const, n = 10^5": power_law("const", 10**5),
            "lin, n = 3 10^5": power_law("lin", 300_000),
            "mean degree 20": MEAN_DEGREE_20,
        }
        for title, degrees in sets.items():
            plain, mixed = self.race(
                f"10 rounds, {title}",
                {"global": trades(degrees), "balanced": trades(degrees, "balanced")},
                2 * self.repeats + 1,
            )
            # Half of the balanced rounds are global ones, which doubles the noise.
            self.judge(
                "hub round / global round", 2 * mixed["seconds"] / plain["seconds"] - 1, most=1.3
            )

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
        theirs, ours = self.race("configs/million.ini", contestants)
        self.judge("times faster", theirs["seconds"] / ours["seconds"], least=40)
        self.judge("share of sorting and writing", ours["writing"] / ours["seconds"], most=1 / 3)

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
            "10^9 edges": generate("billion.ini"),
        }
        tenth, whole = self.race("configs/billion.ini", contestants, 1)
        print(
            "  ", {key: f"{value / 1e9:.1f} GB" for key, value in whole.items() if "bytes" in key}
        )
        self.judge("time per edge, 10^9 / 10^8", whole["seconds"] / tenth["seconds"] / 10, most=1.3)
        self.judge("MiB resident", whole["mib"], most=1024 + 32)
        degrees = {key: config[key] for key in ("nodes", "average-degree", "max-degree", "seed")}
        print(
            "   verified:",
            probe("verify", degrees, folder=WORK / "lfr", mixing=config["mixing"]),
            flush=True,
        )
        stats = {
            "input": WORK / "lfr" / "graph.txt",
            "communities": WORK / "lfr" / "communities.txt",
            "memory": "1GiB",
        }
        row = measure(["sh", "-c", 'exec "$@" >&2', "sh", *lfrgen_command("stats", stats)])
        self.judge(f"MiB resident in {row['seconds']:.0f} s of stats", row["mib"], most=1024 + 32)


USUAL = (
    "micro",
    "small",
    "lfr",
    "const",
    "sparse",
    "lin",
    "const_large",
    "switching",
    "hub",
    "resources",
    "read",
    "formats",
)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "names", nargs="*", help=f"of {', '.join(USUAL)}, billion; default: all but billion"
    )
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--peer-repeats", type=int, default=3)
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - {*USUAL, "billion"}:
        parser.error(f"there is no benchmark {unknown.pop()}")
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:THREADS])
    WORK.mkdir(parents=True, exist_ok=True)
    bench = Bench(arguments.repeats, arguments.peer_repeats)
    try:
        for name in arguments.names or USUAL:
            getattr(bench, name)()
    finally:
        shutil.rmtree(WORK)
    print(f"\n{bench.misses} targets missed")


if __name__ == "__main__":
    main()
