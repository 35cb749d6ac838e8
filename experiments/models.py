"""ABCD against our LFR, and the block models against igraph's and graph-tool's."""

import filecmp
import shutil
import subprocess
from pathlib import Path

import igraph
import numpy as np
from numpy.typing import NDArray

import lfrgen
from experiments.programs import ROOT, Options, Row
from experiments.racing import (
    THREADS,
    WORK,
    Contestant,
    Referee,
    generate,
    last_manifest,
    measure,
    peer,
)

ABCD: Options = {"model": "abcd", "noise": 0.3}
OVERLAP: Options = {**ABCD, "mean-memberships": 1.5, "degree-correlation": 0.15}
PLAIN: Options = {"model": "sbm", "nodes": 10**6, "average-degree": 20, "mixing": 0.3, "seed": 1}
CORRECTED: Options = {**PLAIN, "degree-exponent": 2, "max-degree": 200}
BLOCK_COUNTS = (10, 100, 1000)


def _graph_tool(folder: Path, samples: int = 0) -> Contestant:
    """PyPI has no graph-tool, so conda-forge's is installed, unless that has been done."""
    prefix = ROOT / "build" / "graph-tool"
    if not prefix.exists():
        if not shutil.which("micromamba"):
            raise SystemExit(
                "graph-tool comes from conda-forge. Install micromamba, and put it on PATH"
            )
        create = ["micromamba", "create", "--quiet", "--yes", "--prefix", str(prefix)]
        subprocess.run(
            [*create, "--override-channels", "-c", "conda-forge", "graph-tool-base"], check=True
        )
    like = lfrgen.load(folder)
    np.savez(WORK / "like.npz", edges=like.edges, labels=like.labels)
    script = Path(__file__).with_name("graph_tool_peer.py")
    # -P keeps this folder's modules from hiding those of the standard library.
    words = [prefix / "bin" / "python", "-P", script, WORK / "like.npz", THREADS, samples]
    return lambda: measure(list(map(str, words)))


def abcd(referee: Referee) -> None:
    models: dict[str, Options] = {"LFR": {}, "ABCD": ABCD, "ABCD with overlap": OVERLAP}
    contestants = {name: generate("million.ini", **own) for name, own in models.items()}
    lfr, *rows = referee.race("the laws of configs/million.ini", contestants, 5 * referee.repeats)
    for name, row, most in zip(list(models)[1:], rows, (1.2, 3), strict=True):
        referee.judge(f"{name} / LFR", row["seconds"] / lfr["seconds"], most=most)


def neighbours(referee: Referee) -> None:
    def assignment(nodes: int, dimension: int) -> Contestant:
        def run() -> Row:
            row = generate("million.ini", nodes=nodes, dimension=dimension, **OVERLAP)()
            stages = {stage["name"]: stage["seconds"] for stage in last_manifest()["stages"]}
            return row | {"seconds": stages["assignment"]}

        return run

    for dimension in (2, 8):
        contestants = {f"{nodes:,} nodes": assignment(nodes, dimension) for nodes in (10**5, 10**6)}
        small, large = referee.race(f"ABCD's assignment in {dimension} dimensions", contestants)
        referee.judge(
            "times as long for 10 times the nodes", large["seconds"] / small["seconds"], most=20
        )


def block_models(referee: Referee) -> None:
    for blocks in BLOCK_COUNTS:
        equal = {"block-count": blocks}
        laws = (PLAIN[key] for key in ("nodes", "average-degree", "mixing"))
        plain = {
            "igraph": peer("igraph_sbm", blocks, *laws),
            "lfrgen": generate(None, **PLAIN, **equal),
        }
        ours = generate(None, **CORRECTED, **equal)
        ours()
        corrected = {"graph-tool": _graph_tool(WORK / "lfr"), "lfrgen": ours}
        for name, contestants in (("plain", plain), ("degree-corrected", corrected)):
            theirs, own = referee.race(f"{blocks} blocks, {name}", contestants, 3 * referee.repeats)
            referee.judge("times faster", theirs["seconds"] / own["seconds"], least=5)


def _figures(edges: NDArray[np.int64], labels: NDArray[np.int64]) -> list[float]:
    degrees = np.bincount(edges.ravel(), minlength=len(labels))
    inside = np.equal(*labels[edges].T)
    one, other = degrees[edges].T
    leaving = np.bincount(edges[~inside].ravel(), minlength=len(labels))
    graph = igraph.Graph(len(labels), edges.tolist()).simplify()
    products = one * other
    return [
        products[inside].mean(),
        products[~inside].mean(),
        leaving.var(),
        (leaving * degrees).mean(),
        graph.transitivity_undirected(),
    ]


def agreement(referee: Referee) -> None:
    """graph-tool allows loops and repeats, so the graph is one sparse enough to have few."""
    samples = 100
    sparse: Options = {"nodes": 60_000, "average-degree": 6, "max-degree": 20, "block-count": 4}
    generate(None, **{**CORRECTED, **sparse})()
    like = lfrgen.load(WORK / "lfr")
    _graph_tool(WORK / "lfr", samples)()
    theirs = np.array(
        [_figures(edges, like.labels) for edges in np.load(WORK / "like.npz.samples.npy")]
    )
    counts = np.zeros((4, 4), np.int64)
    np.add.at(counts, tuple(like.labels[like.edges].T), 1)
    sizes = np.bincount(like.labels)
    made = (
        lfrgen.generate(
            model="sbm",
            community_sizes=sizes,
            degrees=like.degrees,
            block_edges=counts + np.triu(counts, 1).T,
            seed=seed,
        )
        for seed in range(samples)
    )
    ours = np.array([_figures(each.edges, like.labels) for each in made])
    print(f"\n{samples} samples of graph-tool and of lfrgen, with the same degrees and counts")
    shifts = (ours.mean(axis=0) - theirs.mean(axis=0)) / theirs.std(axis=0)
    print(
        "   shifts:",
        shifts.round(2),
        " ratios of spreads:",
        (ours.std(axis=0) / theirs.std(axis=0)).round(2),
    )
    referee.judge("largest shift in standard deviations", abs(shifts).max(), most=0.5)


def budget(referee: Referee) -> None:
    large: Options = {"nodes": 10**7, "format": "binary"}
    models: dict[str, tuple[str | None, Options]] = {
        "ABCD": ("million.ini", ABCD),
        "ABCD with overlap": ("million.ini", {**OVERLAP, "nodes": 4 * 10**6, "average-degree": 50}),
        "plain block model": (None, {**PLAIN, **large, "block-count": 100}),
        "degree-corrected block model": (None, {**CORRECTED, **large, "block-count": 100}),
    }
    for name, (config, own) in models.items():
        options = {**large, **own}
        generate(config, memory="8GiB", **options)()
        roomy = (WORK / "lfr" / "graph.bin").rename(WORK / "roomy.bin")
        contestants = {"in 256 MiB": generate(config, memory="256MiB", **options)}
        (tight,) = referee.race(f"{name}, 10^8 edges", contestants, 1)
        referee.judge("edges / 10^8", tight["edges"] / 1e8, least=0.999)
        referee.judge("MiB resident", tight["mib"], most=256)
        same = filecmp.cmp(roomy, WORK / "lfr" / "graph.bin", shallow=False)
        referee.judge("the same bytes as in RAM", same, least=1)
        roomy.unlink()
