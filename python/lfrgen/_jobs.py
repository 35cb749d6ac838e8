"""The public functions."""

import pathlib
from collections.abc import Generator, Iterable
from functools import partial
from typing import Any, TypeVar, cast

import numpy as np

from lfrgen._blocks import null_model_options
from lfrgen._call import (
    Manifest,
    OnProgress,
    Option,
    Path,
    call,
    call_for_samples,
    is_file,
    pairs_of,
)
from lfrgen._comparisons import Backbone, Significance
from lfrgen._core import InputError
from lfrgen._fit import Fit
from lfrgen._foreign import numbered
from lfrgen._graphs import Benchmark, BipartiteGraph, Graph
from lfrgen._networks import network_of, stored_in
from lfrgen._results import benchmark_of, replica_of
from lfrgen._scores import scores_of
from lfrgen._significance import backbone_of, significance_of
from lfrgen._sweeps import Sweep, planned_sweep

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
    config: Path | None = None,
    *,
    like: Any = None,
    communities: Any = None,
    node_mixing: Any = None,
    blocks: Any = None,
    progress: OnProgress = None,
    **options: Option,
) -> Benchmark:
    """Return a benchmark, made from a config file or manifest and the options on top of it.

    The graph is simple, has exactly the degrees drawn, and has community sizes within their bounds;
    otherwise InputError names what to change. Options such as `directed` and `weight_mixing`
    select the variants. It takes O(rounds * m) time. The result is held outside the
    memory budget, at 16 bytes an edge and 8 for its weight.

    `model` is "lfr", "abcd" or "sbm". A block model's `block_probabilities` or `block_edges` is a
    file, a square array or a sparse matrix of SciPy.

    With `like`, a file or any graph that `randomize` takes, it is a `Replica` of that graph.
    `communities` is a file, an attribute of the graph's nodes, a label for each node (negative or
    None for none), a dict from nodes to labels, a table of nodes, a list of sets, or a clustering
    from igraph or CDlib. `node_mixing` is a file, a list or a dict with a μ for each node.
    `blocks` is "communities", "degrees", "auto", or given as `communities` are.
    """
    _refuse_file_options("generate", options)
    inputs = {
        "like": like,
        "communities": communities,
        "node_mixing": node_mixing,
        "blocks": blocks,
    }
    network = network_of({"config": config, **inputs, **options})
    outcome = call("generate", network.options, progress, arrays=network.arrays)
    return replica_of(outcome, network) if len(outcome.real_edges) else benchmark_of(outcome)


def sweep(config: Path | None = None, *, progress: OnProgress = None, **options: Any) -> Sweep:
    """Return the benchmarks of `generate` for all combinations of the options that are lists.

    There are `repeats` of each. All points are checked now, and a benchmark is made only when it is
    asked for. With one seed, they are those that `lfrgen generate` writes to a folder.
    """
    for name in ("output", "format", "dry_run"):
        if options.get(name) is not None:
            raise InputError(
                f"sweep() makes benchmarks in memory, and takes no {name}. Use "
                "lfrgen.run('generate', ...) to write them, and lfrgen.load() to open the folder"
            )
    if isinstance(options.get("seed"), Iterable) and not isinstance(options["seed"], str):
        raise InputError("a sweep has one seed, and derives the others. Pass repeats for several")
    return planned_sweep(partial(generate, progress=progress), {"config": config, **options})


def score(
    truth: Any, found: Any, *, graph: Any = None, progress: OnProgress = None, **options: Option
) -> dict[str, Any]:
    """Return the scores of the clustering `found` against the `truth`, as `lfrgen score` has them.

    Each is a label for each node, a dict from nodes to labels, a list of sets of nodes, a table of
    nodes, a clustering or cover of igraph, NetworKit or CDlib, or a file. `truth` may also be a
    `Benchmark` or its folder, which is then scored at each level.

    Two partitions get `nmi`, `ami`, `rmi`, `ari`, `f1` and `element`, and covers get `onmi`,
    `onmi_lfk`, `omega` and `f1`. A benchmark or a `graph` adds `truth_modularity`,
    `found_modularity` and `disconnected_communities`. Nodes that `found` leaves out count as
    singletons, and one that the truth does not have raises InputError.
    """
    return scores_of(truth, found, graph, dict(options), progress)


def fit(graph: Any, communities: Any, *, progress: OnProgress = None, **options: Option) -> Fit:
    """Return the arguments of a plain benchmark like `graph` with its `communities`.

    Both are as `like` and `communities` of `generate`. The exponents are those of greatest
    likelihood. `generate(**fit(graph, communities))` works, since that benchmark has been made.
    It is LFR, unless `model` is "abcd".
    """
    network = network_of({"like": graph, "communities": communities, **options})
    network.options["input"] = network.options.pop("like", None)
    return Fit(call("fit", network.options, progress, arrays=network.arrays).manifest)


def realize(
    degrees: Path | Iterable[Any] | None = None, *, progress: OnProgress = None, **options: Option
) -> Graph:
    """Return a random simple graph in which node i has `degrees[i]`, or a degree from a power law.

    Any iterable of whole numbers will do, and is taken in its order. `out_degrees` and `in_degrees`
    give a directed graph instead, and `row_sums` and `column_sums` a `BipartiteGraph`.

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


def randomize(
    graph: AnyGraph,
    *,
    blocks: Any = None,
    communities: Any = None,
    progress: OnProgress = None,
    **options: Option,
) -> AnyGraph:
    """Return a null model of `graph`, as an object of the same type.

    It takes a NetworkX or igraph graph, edges as an (m, 2) array or a pandas table, or a matrix: a
    sparse one from SciPy, a table of counts, or an array of 0 and 1. A directed graph keeps its in-
    and out-degrees, and a matrix that is not square its row and column sums. For other input,
    `directed=True` or `bipartite=True` asks for that. The sides of a graph are its attribute
    `bipartite` in NetworkX, and `type` in igraph.

    Weights are dropped, unless `weights` is "shuffle", which deals them to the new edges,
    "anneal", which deals them so that every node nearly keeps its strength, or "strengths", which
    fits new ones. They are the attribute or column `weight`, or the entries of a matrix.

    With `blocks`, the number of edges between any two blocks stays. It is "degrees", "auto",
    "communities", or like `communities` anything that `generate` takes for those.

    Every node keeps its id, its attributes and its degree, and `graph` is not changed. The
    distribution tends to the uniform one as `rounds` grows. It takes O(sort(m) + rounds * m) time.
    """
    _refuse_file_options("randomize", options)
    given = numbered(graph, options)
    settings = null_model_options(
        graph, given, {**options, "blocks": blocks, "communities": communities}
    )
    outcome = call("randomize", settings, progress, graph=given.edges, weights=given.weights)
    return cast(AnyGraph, given.rebuild(outcome.edges, outcome.weights))


def samples(
    graph: AnyGraph,
    count: int | None = None,
    *,
    blocks: Any = None,
    communities: Any = None,
    progress: OnProgress = None,
    **options: Option,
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
    own = {"samples": count, "blocks": blocks, "communities": communities}
    settings = null_model_options(graph, given, {**options, **own})
    return call_for_samples(given.edges, given.weights, settings, progress, given.rebuild)


def significance(
    graph: Any,
    statistic: Any = None,
    samples: int = 1000,
    *,
    communities: Any = None,
    blocks: Any = None,
    progress: OnProgress = None,
    **options: Option,
) -> Significance:
    """Compare statistics of `graph` with those of so many null models. The result can `plot()`.

    `graph` is a file or anything that `randomize` takes, and the options define the null model as
    they do there. `communities` are also those whose modularity is measured.

    `statistic` is a name such as "triangles", a function, a list of those, or a dict from names to
    functions. By default it is the built-in ones that suit the graph. A function gets the graph and
    each null model as `randomize` would return them, and returns a number, or a list or a dict of
    numbers. It runs on one thread, while the built-in statistics run on all.
    """
    own = {"samples": samples, "communities": communities, "blocks": blocks}
    given = None if is_file(graph) else numbered(graph, options)
    return significance_of(graph, given, statistic, options | own, progress)


def backbone(
    graph: Any,
    *,
    samples: int | None = None,
    blocks: Any = None,
    progress: OnProgress = None,
    **options: Option,
) -> Backbone:
    """Return the pairs of rows of a bipartite graph that share more columns than chance explains.

    `graph` is a file, or anything that `randomize` takes with `bipartite=True`. By default the
    chance of any false pair is at most `alpha`, and `samples` are enough for that correction.
    `side="columns"` finds pairs of columns instead.
    """
    settings = options | {"samples": samples, "blocks": blocks, "bipartite": True}
    given = None if is_file(graph) else numbered(graph, settings)
    return backbone_of(graph, given, settings, progress)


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
    command: str,
    *,
    progress: OnProgress = None,
    **options: Any,
) -> Manifest:
    """Run a command from file to file, within the memory budget, and return its manifest.

    The graph to read is the option `input`. A list of values makes a sweep. Objects in `like`,
    `communities`, `node_mixing` and `blocks` of `generate` are first written into `output`.
    """
    if command == "generate":
        network = network_of(options)
        if any(array is not None for array in network.arrays[1:]):
            if options.get("output") is None or options.get("dry_run"):
                raise InputError("objects are written into the folder output. Name one, or files")
            options = stored_in(pathlib.Path(options["output"]), network)
    return call(command, options, progress, to_memory=False).manifest
