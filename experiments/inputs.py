"""The files that the benchmarks' contestants read."""

import subprocess
from pathlib import Path

import numpy as np

from experiments.programs import Options, lfrgen_command, output_of
from experiments.racing import WORK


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


def directed_graph(degrees: Options) -> tuple[dict[str, Path], Path]:
    """The options for out- and in-degrees that follow one law independently, and a random graph."""
    values = np.loadtxt(degree_file(degrees), dtype=np.int64)
    lists = {name: WORK / f"{name}.txt" for name in ("out-degrees", "in-degrees")}
    random = np.random.default_rng(1)
    for path in lists.values():
        np.savetxt(path, random.permutation(values), fmt="%d")
    graph = WORK / "arcs.bin"
    output_of([*lfrgen_command("realize", {**lists, "seed": 1, "output": graph}), "--force"])
    return lists, graph


def in_format(graph: Path, name: str) -> Path:
    """A graph as text. As `konect` or `matrix` it gets two sides."""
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
