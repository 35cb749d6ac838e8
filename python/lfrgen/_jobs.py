"""The public functions."""

import json
import pathlib
from collections.abc import Generator, Iterable
from typing import Any, Literal, TypeVar, cast

import numpy as np

from lfrgen._call import Manifest, OnProgress, Option, Path, call, call_for_samples, pairs_of
from lfrgen._core import InputError
from lfrgen._foreign import numbered
from lfrgen._graphs import Benchmark, BipartiteGraph, Graph, padded

AnyGraph = TypeVar("AnyGraph")


def _refuse_file_options(job: str, options: dict[str, Option]) -> None:
    for name in ("output", "format", "dry_run", "repeats", "samples"):
        if options.get(name) is not None:
            many = ", or lfrgen.samples() for many null models" if name == "samples" else ""
            raise InputError(
                f"{job}() returns one graph in memory, and takes no {name}. "
                f"Use lfrgen.run({job!r}, ...) to work with files{many}"
            )


def generate(
    config: Path | None = None, *, progress: OnProgress = None, **options: Option
) -> Benchmark:
    """Return an LFR benchmark, made from a config file or manifest and the options on top of it.

    The graph is simple, has exactly the degrees drawn, and has community sizes within their bounds;
    otherwise InputError names what to change. `directed`, `weight_mixing`, `macro_mixing` and
    `clustering` select the variants. It takes O(rounds * m) time. The result is held outside the
    memory budget, at 16 bytes an edge and 8 for its weight.
    """
    _refuse_file_options("generate", options)
    outcome = call("generate", {"config": config, **options}, progress)
    memberships = padded(outcome.membership_offsets, outcome.communities)
    macro = outcome.macro_communities
    return Benchmark(
        len(memberships),
        outcome.edges.view(np.int64),
        outcome.manifest,
        memberships,
        directed="directed" in outcome.manifest["options"],
        weights=outcome.weights,
        macro_labels=macro.astype(np.int64) if macro.size > 0 else None,
    )


def realize(degrees: Option = None, *, progress: OnProgress = None, **options: Option) -> Graph:
    """Return a random simple graph in which node i has `degrees[i]`, or a degree from a power law.

    The lists `out_degrees` and `in_degrees` give a directed graph instead, and `row_sums` and
    `column_sums` a `BipartiteGraph`.

    Its distribution tends to the uniform one as `rounds` grows; by default they are chosen from the
    degrees. It takes O(rounds * m) time.
    """
    _refuse_file_options("realize", options)
    outcome = call("realize", {"degrees": degrees, **options}, progress)
    manifest, edges = outcome.manifest, outcome.edges.view(np.int64)
    nodes, rows = manifest["realised"]["nodes"], manifest["realised"].get("rows")
    if rows is None:
        return Graph(nodes, edges, manifest, directed="directed" in manifest["options"])
    edges[:, 1] += rows
    return BipartiteGraph(nodes, edges, manifest, rows)


def randomize(graph: AnyGraph, *, progress: OnProgress = None, **options: Option) -> AnyGraph:
    """Return a null model of `graph`, as an object of the same type.

    It takes a NetworkX or igraph graph, an (m, 2) array of edges, or a matrix: a sparse one from
    SciPy, or an array of 0 and 1. A directed graph keeps its in- and out-degrees, and a matrix that
    is not square its row and column sums. For other input, `directed=True` or `bipartite=True` asks
    for that. The sides of a graph are its attribute `bipartite` in NetworkX, and `type` in igraph.

    Weights are dropped, unless `weights` is "shuffle", which deals them to the new edges, or
    "strengths", which fits new ones to every node's strength. They are the attribute `weight`, or
    the entries of a matrix.

    Every node keeps its id, its attributes and its degree, and `graph` is not changed. The
    distribution tends to the uniform one as `rounds` grows. It takes O(sort(m) + rounds * m) time.
    """
    _refuse_file_options("randomize", options)
    given = numbered(graph, options)
    settings = given.with_kind(options)
    outcome = call("randomize", settings, progress, graph=given.edges, weights=given.weights)
    return cast(AnyGraph, given.rebuild(outcome.edges, outcome.weights))


def samples(
    graph: AnyGraph, count: int | None = None, *, progress: OnProgress = None, **options: Option
) -> Generator[AnyGraph, None, None]:
    """Yield `count` independent null models of `graph`, or endlessly many, as `randomize` would.

    The graph is prepared once, and all threads work a little ahead. With one seed the first sample
    is that of `randomize`, and sample i does not depend on `count` or on the threads.
    """
    if "samples" in options:
        raise InputError("samples() takes the number of samples as count")
    _refuse_file_options("randomize", options)
    given = numbered(graph, options)
    if count == 0:
        return (sample for sample in list[AnyGraph]())
    settings = given.with_kind({**options, "samples": count})
    return call_for_samples(given.edges, given.weights, settings, progress, given.rebuild)


def trade(
    graph: AnyGraph, trades: Iterable[Any], *, progress: OnProgress = None, **options: Option
) -> AnyGraph:
    """Return `graph` after the Curveball trades between the given pairs of nodes, in order.

    A trade costs the degrees of its two nodes. In a bipartite graph they are rows. Otherwise it
    works like `randomize`.
    """
    _refuse_file_options("randomize", options)
    given = numbered(graph, options)
    if given.weights is not None:
        raise InputError(
            "trade() moves edges without weights. Use randomize(), or leave out weights"
        )
    pairs = pairs_of([(given.number_of(u), given.number_of(v)) for u, v in trades], "trades")
    outcome = call("randomize", given.with_kind(options), progress, graph=given.edges, trades=pairs)
    return cast(AnyGraph, given.rebuild(outcome.edges, None))


def run(
    command: Literal["generate", "realize", "randomize", "convert", "stats"],
    *,
    progress: OnProgress = None,
    **options: Option,
) -> Manifest:
    """Run a command from file to file, within the memory budget, and return its manifest.

    The graph to read is the option `input`. A list of values makes a sweep.
    """
    if command not in ("generate", "realize", "randomize", "convert", "stats"):
        raise InputError(f"{command!r} is not generate, realize, randomize, convert or stats")
    return call(command, options, progress, to_memory=False).manifest


def _own_communities(file: pathlib.Path, base: int) -> list[list[int]]:
    """Return each node's communities, from a file with a line for each node or each community."""
    lines = file.read_text(encoding="utf-8-sig").splitlines()
    rows = [[int(word) - base for word in line.split()] for line in lines if line.strip()]
    if "cmty" not in file.name:
        return [row[1:] for row in rows]
    own: dict[int, list[int]] = {}
    for community, members in enumerate(rows):
        for node in members:
            own.setdefault(node, []).append(community)
    return [own[node] for node in range(len(own))]


def load(folder: Path) -> Benchmark:
    """Read the benchmark that `lfrgen generate` wrote to `folder`, in any format."""
    path = pathlib.Path(folder)
    try:
        manifest = json.loads((path / "manifest.json").read_text(encoding="utf-8-sig"))
        options = manifest["options"]
        names = manifest["files"][: 3 if "macro-mixing" in options else 2]
        graph_file, *community_files = (path / name for name in names)
        base = 1 if options["format"].startswith("lfr") else 0
        rows, *macro = (_own_communities(file, base) for file in community_files)
    except (OSError, ValueError, KeyError) as error:
        raise InputError(f"{path} is not the folder of one benchmark: {error}") from error
    stored: dict[str, Option] = {
        "input": graph_file,
        "input_format": options["format"],
        "directed": options.get("directed"),
        "weights": "keep" if "weight-mixing" in options else None,
    }
    outcome = call("convert", stored, None)
    edges, realised = outcome.edges.view(np.int64) - base, manifest["realised"]
    if len(edges) != realised["edges"] or {*map(len, [rows, *macro])} != {realised["nodes"]}:
        raise InputError(f"the files in {path} do not match its manifest. Are they truncated?")
    offsets = np.cumsum([0, *map(len, rows)])
    return Benchmark(
        len(rows),
        edges,
        manifest,
        padded(offsets, np.concatenate(rows)),
        directed="directed" in options,
        weights=outcome.weights,
        macro_labels=np.concatenate(macro[0]) if macro else None,
    )
