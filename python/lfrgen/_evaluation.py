"""Runs a user's functions on many benchmarks, and collects their scores."""

import logging
import os
import time
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sized
from typing import Any

from lfrgen import _core
from lfrgen._call import OnProgress, Path, Progress, is_file
from lfrgen._core import InputError
from lfrgen._graphs import Benchmark
from lfrgen._results import load
from lfrgen._scores import scores_of
from lfrgen._sweeps import Sweep

Method = Callable[[Benchmark], Any]
Row = dict[str, Any]


def _description(benchmark: Benchmark, folder: str | None) -> Row:
    """Return the cells that scores.csv has for an instance. Chosen rounds are no parameter."""
    options, realised = benchmark.manifest["options"], benchmark.manifest["realised"]
    chosen = "rounds" if options.get("rounds-rule") == "auto" else None
    swept = [name for name in _core.swept_options if name in options and name != chosen]
    return {
        **({} if folder is None else {"repeat": int(folder.rpartition("-")[2])}),
        "seed": options["seed"],
        **{name.replace("-", "_"): options[name] for name in swept},
        **{f"realised_{name}": realised.get(name) for name in ("edges", "mixing")},
    }


def _outcome(method: Method, benchmark: Benchmark, options: Row) -> Row:
    start, cpu_start = time.perf_counter(), time.process_time()
    try:
        found, error = method(benchmark), ""
        found = list(found) if isinstance(found, Iterator) else found  # It may only work now.
    except Exception as raised:  # As a crash of a program, it must not lose the other results.
        found, error = None, f"{type(raised).__name__}: {raised}"
    costs = {"seconds": time.perf_counter() - start, "cpu_seconds": time.process_time() - cpu_start}
    if error:
        return {"status": "failed", **costs, "error": error}
    try:
        scores = scores_of(benchmark, found, None, dict(options), None)
    except Exception as refusal:
        return {"status": "unscored", **costs, "error": str(refusal)}
    del scores["nodes"]
    return {"status": "complete", **costs, **scores, "error": ""}


def _as_benchmark(item: Any) -> Benchmark:
    benchmark = load(item) if isinstance(item, str | os.PathLike) else item
    if not isinstance(benchmark, Benchmark):
        raise InputError(
            f"sweep has a {type(item).__name__}. Pass benchmarks, or use lfrgen.score for others"
        )
    return benchmark


def _check(methods: Mapping[str, Method], options: Row) -> None:
    if not isinstance(methods, Mapping) or not methods or not all(map(callable, methods.values())):
        raise InputError(
            "methods must be a dict from names to functions of a benchmark. For programs, use "
            "lfrgen.run('evaluate', sweep=FOLDER, method={NAME: COMMAND})"
        )
    # A misspelt option is refused before any work.
    scores_of([0, 0, 1], [0, 0, 1], [(0, 1), (1, 2)], dict(options), None)


def evaluate(
    sweep: Iterable[Benchmark] | Benchmark | Path,
    methods: Mapping[str, Method],
    *,
    scores: str | Iterable[str] | None = "all",
    unassigned: str = "singletons",
    progress: OnProgress = None,
) -> Any:
    """Return a `pandas.DataFrame` with a row for each method on each benchmark.

    `sweep` is a `Sweep`, its folder, or any benchmarks. A method takes a `Benchmark`, and returns
    any clustering that `score` takes. The columns are those of `lfrgen evaluate`, without the peak
    memory, `command`, `scoring`, `benchmark_id` and `warning`. An exception gives a warning, and a
    row whose `status` is "failed".
    """
    import pandas

    picks = scores if isinstance(scores, str) else [*(scores or ["all"])]
    options = {"scores": picks, "unassigned": unassigned}
    _check(methods, options)
    given: Any = load(sweep) if is_file(sweep) else sweep  # type: ignore[arg-type]
    benchmarks = [given] if isinstance(given, Benchmark) else given
    rows: list[Row] = []
    start = time.perf_counter()
    folders = benchmarks.names if isinstance(benchmarks, Sweep) else None
    for index, benchmark in enumerate(map(_as_benchmark, benchmarks)):
        folder = folders[index] if folders else None
        for name, method in methods.items():
            row = {"folder": folder, "method": name, **_description(benchmark, folder)}
            rows.append(row | _outcome(method, benchmark, options))
            _report(rows[-1], folder or f"benchmark {index}")
            if progress is not None:
                runs = len(benchmarks) * len(methods) if isinstance(benchmarks, Sized) else None
                done = len(rows) / runs if runs else -1
                progress(Progress("evaluate", done, time.perf_counter() - start, done == 1))
    table = pandas.DataFrame(rows)
    return table[sorted(table.columns, key=lambda column: column == "error")]


def _report(row: Row, instance: str) -> None:
    text = f"{row['method']} on {instance}: {row['status']}"
    if row["error"]:
        warnings.warn(f"{text}. {row['error']}", stacklevel=3)
    else:
        logging.getLogger("lfrgen").info("%s", text)
