"""Tests of a user's graph against its null models. `given` is the graph, or None for a file."""

import json
import secrets
import warnings
from collections.abc import Callable, Iterable, Mapping
from contextlib import closing
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lfrgen import _core
from lfrgen._blocks import null_model_options, seats_of
from lfrgen._call import Manifest, OnProgress, Weights, call, call_for_samples, call_for_test
from lfrgen._comparisons import Backbone, Comparison, Significance
from lfrgen._core import InputError
from lfrgen._foreign import is_from, nodes_of
from lfrgen._numbered import Numbered, Pairs

Function = Callable[[Any], Any]
Options = dict[str, Any]
# The options of `significance` that `convert` has too.
_READING = ("directed", "bipartite", "strict", "threads", "memory", "scratch")


def _split(statistic: Any) -> tuple[list[str], dict[str, Function]]:
    """Return the names of built-in statistics, and the caller's functions by their names."""
    if isinstance(statistic, Mapping) and statistic and all(map(callable, statistic.values())):
        return [], {str(name): function for name, function in statistic.items()}
    is_one = isinstance(statistic, str | Mapping) or not isinstance(statistic, Iterable)
    given = [statistic] if is_one else list(statistic)
    if not given or not all(isinstance(each, str) or callable(each) for each in given):
        raise InputError(
            "statistic must be a name, a function of a graph, a list of those, or a dict from "
            f"names to functions, and not {statistic!r}"
        )
    functions: dict[str, Function] = {}
    for function in filter(callable, given):
        name = getattr(function, "__name__", "")
        name = name if name.isidentifier() else "statistic"
        functions[f"{name}_{len(functions) + 1}" if name in functions else name] = function
    return [each for each in given if isinstance(each, str)], functions


def _run(
    job: str, graph: Any, given: Numbered | None, options: Options, progress: OnProgress
) -> Manifest:
    if given is None:
        return call(job, {"input": graph, **options}, progress, to_memory=False).manifest
    kind = given.with_kind(options)
    seats = None
    if options.get("communities") is not None and not kind.get("bipartite"):
        seats = seats_of(
            options["communities"], "communities", graph, nodes_of(graph, given), given.edges
        )
        options = options | {"communities": None}
    settings = null_model_options(graph, given, options, sees_all=True)
    if job == "backbone":
        settings.pop("directed", None)
    return call_for_test(
        job, (given.edges, given.weights, *given.listed, seats), settings, progress
    )


def _as_numbers(name: str, result: Any) -> tuple[list[Any] | None, NDArray[np.float64]]:
    """Return the points of a function's result, if it has any, and its values."""
    points = None
    if hasattr(result, "items"):
        points, result = [key for key, _ in result.items()], [value for _, value in result.items()]
    values = np.asarray(result)
    if values.dtype.kind not in "biuf" or values.ndim > 1 or values.size == 0:
        raise InputError(
            f"{name} returned {str(result)[:60]!r}. It must return a number, a list of numbers or "
            "a dict of numbers, with NaN for an undefined one"
        )
    if points is None and values.ndim == 1:
        points = list(range(len(values)))
    return points, values.astype(np.float64).ravel()


class _Record:
    """The values of one function."""

    def __init__(self, name: str, function: Function, graph: Any) -> None:
        self.name, self.function = name, function
        self.points, self.observed = _as_numbers(name, function(graph))
        self.rows: list[NDArray[np.float64]] = []

    def add(self, sample: Any) -> None:
        try:
            result = self.function(sample)
        except Exception as error:
            if hasattr(error, "add_note"):  # From Python 3.11 on.
                error.add_note(
                    f"{self.name} worked on the graph, and failed on null model {len(self.rows)}. "
                    "If it needs a connected graph, pass connected=True"
                )
            raise
        points, values = _as_numbers(self.name, result)
        if points != self.points:
            if points is None or self.points is None or set(points) != set(self.points):
                raise InputError(
                    f"{self.name} has other keys or another length for null model "
                    f"{len(self.rows)} than for the graph. Return the same for all, with 0 or NaN"
                )
            place = {point: i for i, point in enumerate(points)}
            values = values[[place[point] for point in self.points]]
        self.rows.append(values)

    def comparison(self) -> Comparison:
        columns = np.ascontiguousarray(np.array(self.rows).T)
        rows = [
            json.loads(_core.compare(self.observed[i : i + 1], values)) | {"values": values}
            for i, values in enumerate(columns)
        ]
        if self.points is None:
            return Comparison.of_json(rows[0])
        by_key = {key: [row[key] for row in rows] for key in rows[0]}
        return Comparison.of_json(by_key | {"point": self.points})


def _simple(given: Numbered, options: Options) -> tuple[Pairs, Weights]:
    """Return the edges as null models have theirs: without loops, repeats or dropped weights."""
    settings = {name: value for name, value in given.with_kind(options).items() if name in _READING}
    settings["weights"] = None if given.weights is None else "keep"
    outcome = call("convert", settings, None, graph=given.edges, weights=given.weights)
    return outcome.edges, outcome.weights


def _of_functions(
    graph: Any,
    given: Numbered,
    functions: dict[str, Function],
    options: Options,
    progress: OnProgress,
) -> Significance:
    """Each function gets objects of its own, since it may change them."""
    if options.get("blocks") is None:
        options = options | {"communities": None}
    settings = null_model_options(graph, given, options)
    simple = _simple(given, options)
    records = [_Record(name, own, given.rebuild(*simple)) for name, own in functions.items()]
    manifest: Manifest = {}
    samples = call_for_samples(
        given.edges, given.weights, settings, progress, lambda *arrays: arrays, manifest
    )
    with closing(samples):
        for sample in samples:
            for record in records:
                record.add(given.rebuild(*sample))
    return _result_of({record.name: record.comparison() for record in records}, manifest)


def _result_of(statistics: dict[str, Comparison], manifest: Manifest) -> Significance:
    own = manifest["options"]
    return Significance(statistics, own["samples"], own["seed"], manifest["realised"])


def _of_names(
    graph: Any, given: Numbered | None, names: list[str], options: Options, progress: OnProgress
) -> Significance:
    settings = options | {"statistic": names, "values": True}
    manifest = _run("significance", graph, given, settings, progress)
    statistics = {name: Comparison.of_json(own) for name, own in manifest["statistics"].items()}
    return _result_of(statistics, manifest)


def significance_of(
    graph: Any, given: Numbered | None, statistic: Any, options: Options, progress: OnProgress
) -> Significance:
    names, functions = ([], {}) if statistic is None else _split(statistic)
    if given is not None and given.marks_sides and options.get("bipartite") is None:
        text = (
            "the graph marks two sides, and its null models do not keep them. Pass bipartite=True"
        )
        warnings.warn(text, stacklevel=3)
    if not functions:
        return _of_names(graph, given, names, options, progress)
    if given is None:
        raise InputError(
            "a function needs the graph as an object. Read the file with NetworkX or igraph"
        )
    if options["samples"] in (None, 0, 1, "1"):
        raise InputError(f"samples must be at least 2, not {options['samples']}")
    if options.get("seed") is None:
        options = options | {"seed": secrets.randbelow(2**50)}
    statistics = _of_names(graph, given, names, options, progress).statistics if names else {}
    functions = {
        f"own_{name}" if name in statistics else name: own for name, own in functions.items()
    }
    own = _of_functions(graph, given, functions, options, progress)
    return replace(own, statistics=statistics | own.statistics)


def backbone_of(
    graph: Any, given: Numbered | None, options: Options, progress: OnProgress
) -> Backbone:
    manifest = _run("backbone", graph, given, options, progress)
    pairs = manifest["pairs"]
    names = None
    if is_from(graph, "networkx"):
        names = list(graph)
    elif given is not None:
        of_columns = manifest["options"]["side"] == "columns"
        names = given.column_names if of_columns else given.names or given.row_names
    if names:
        pairs = [pair | {end: names[pair[end]] for end in ("source", "target")} for pair in pairs]
    own = manifest["options"]
    return Backbone(pairs, manifest["realised"]["tested_pairs"], own["samples"], own["seed"])
