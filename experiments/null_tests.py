"""`significance` against loops in igraph and vegan, and annealing against netneurotools.

Real networks come from a folder if one is given. Otherwise similar ones stand in for them.
"""

import io
import json
import subprocess
import sys
from functools import partial
from pathlib import Path

import networkx
import numpy as np
import scipy.io
from numpy.typing import NDArray

from experiments.programs import ROOT, Row, lfrgen_command, output_of
from experiments.racing import THREADS, WORK, Contestant, Referee, measure, peer

Matrix = NDArray[np.float64]
HERE = Path(__file__).parent
SAMPLES = 1000
ANNEALED_SAMPLES = 20


def _counts(rows: int, columns: int, mean: float) -> Matrix:
    random = np.random.default_rng(1)
    rates = np.outer(random.lognormal(0, 0.7, rows), random.lognormal(0, 0.7, columns))
    return np.array(random.poisson(mean * rates / rates.mean()), np.float64)


def _read(path: Path, **options: object) -> Matrix:
    settings = {"input": path, "weights": "keep", "format": "mtx", "output": "-", **options}
    text = io.StringIO(output_of(lfrgen_command("convert", settings)))
    return np.array(scipy.io.mmread(text).toarray(), np.float64)


def _saved(matrix: Matrix) -> Path:
    np.savetxt(WORK / "matrix.txt", matrix, "%.17g")
    return WORK / "matrix.txt"


def _significance(graph: Path, statistic: str, *flags: str) -> Contestant:
    options = {"input": graph, "statistic": statistic, "samples": SAMPLES, "threads": THREADS}
    command = [*lfrgen_command("significance", options), "--json", *flags]
    return lambda: measure(command, lambda text: {"edges": json.loads(text)["realised"]["edges"]})


def triangles(referee: Referee, graph: Path) -> None:
    contestants = {
        "igraph": peer("igraph_triangles", graph, SAMPLES),
        "lfrgen": _significance(graph, "triangles"),
    }
    theirs, own = referee.race(f"triangles of {SAMPLES:,} null models of {graph.name}", contestants)
    referee.judge("times faster", theirs["seconds"] / own["seconds"], least=20)


def matrices(referee: Referee, networks: Path | None) -> None:
    small = np.loadtxt(networks / "ino_matr_f.txt") if networks else _counts(91, 42, 0.08)
    cases = {
        "the pollinators" if networks else "91 by 42": small,
        "250 by 450": _counts(250, 450, 0.18),
    }
    for (title, matrix), repeats in zip(cases.items(), (referee.repeats, 1), strict=True):
        path = _saved(np.sign(matrix))
        vegan = list(map(str, ["Rscript", HERE / "vegan_peer.R", path, SAMPLES, THREADS]))
        contestants: dict[str, Contestant] = {
            "vegan": partial(measure, vegan),
            "lfrgen": _significance(path, "c_score,nodf", "--bipartite"),
        }
        theirs, own = referee.race(
            f"C-score and NODF of {SAMPLES:,} null models, {title}", contestants, repeats
        )
        referee.judge("times faster", theirs["seconds"] / own["seconds"], least=5)


def _netneurotools(path: Path) -> Contestant:
    """It has many requirements, so it gets an environment of its own, unless that has been done."""
    prefix = ROOT / "build" / "netneurotools"
    python = prefix / "bin" / "python"
    if not (prefix / "ready").exists():
        subprocess.run([sys.executable, "-m", "venv", prefix], check=True)
        subprocess.run([python, "-m", "pip", "install", "--quiet", "netneurotools"], check=True)
        (prefix / "ready").touch()
    words = [
        "env",
        "TQDM_DISABLE=1",
        python,
        "-I",
        HERE / "netneurotools_peer.py",
        path,
        ANNEALED_SAMPLES,
    ]
    return partial(measure, list(map(str, words)))


def _annealed(path: Path, matrix: Matrix) -> Contestant:
    """On one thread, as the peer is."""
    options = {
        "input": path,
        "weights": "anneal",
        "samples": ANNEALED_SAMPLES,
        "threads": 1,
    }
    options |= {"seed": 1, "format": "matrix", "output": WORK / "null-{}.txt"}
    flags = ["--force"] if np.array_equal(matrix, matrix.T) else ["--force", "--directed"]

    def run() -> Row:
        return measure([*lfrgen_command("randomize", options), *flags]) | {"nodes": len(matrix)}

    return run


def misfit(real: Matrix, samples: list[Matrix]) -> float:
    """The mean of 1 - r, for the worse of the out- and the in-strengths."""
    fits = [
        min(np.corrcoef(real.sum(axis), sample.sum(axis))[0, 1] for axis in (0, 1))
        for sample in samples
    ]
    return float(1 - np.mean(fits))


def weighted_graphs(networks: Path | None) -> dict[str, Matrix]:
    random = np.random.default_rng(1)
    series = random.normal(size=(200, 300)) + random.normal(size=(200, 4)) @ random.normal(
        size=(4, 300)
    )
    upper = np.triu(np.abs(np.corrcoef(series)), 1)
    dense = {"a complete matrix of 200 nodes": upper + upper.T}
    if networks is None:
        arcs = _counts(297, 297, 0.03) ** 3 * (1 - np.eye(297))
        novel = networkx.to_numpy_array(networkx.les_miserables_graph())
        return {"Les Misérables": novel, "arcs on 297 nodes": arcs, **dense}
    worm = _read(networks / "celegansneural.gml", directed=True)
    return {"lesmis.graph": _read(networks / "lesmis.graph"), "celegansneural.gml": worm, **dense}


def annealing(referee: Referee, networks: Path | None) -> None:
    for title, matrix in weighted_graphs(networks).items():
        path = _saved(matrix)
        contestants = {"netneurotools": _netneurotools(path), "lfrgen": _annealed(path, matrix)}
        theirs, own = referee.race(
            f"{ANNEALED_SAMPLES} annealed null models of {title}", contestants, 1
        )
        referee.judge("times faster", theirs["seconds"] / own["seconds"], least=10)
        ours = [np.loadtxt(WORK / f"null-{i}.txt") for i in range(ANNEALED_SAMPLES)]
        misfits = [misfit(matrix, each) for each in (list(np.load(f"{path}.samples.npy")), ours)]
        print(
            "   1 - r of the strengths: {:.2g} for netneurotools, {:.2g} for lfrgen".format(
                *misfits
            )
        )
        referee.judge("our 1 - r over theirs", misfits[1] / misfits[0], most=1)
