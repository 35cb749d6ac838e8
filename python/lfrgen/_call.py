"""From Python values to a call of the C++ library, and back."""

import csv
import io
import json
import logging
import os
import shlex
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from functools import partial
from itertools import starmap
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lfrgen import _core
from lfrgen._block_matrices import MATRICES, in_brackets
from lfrgen._exit import JOBS

Path = str | os.PathLike[str]
Option = Path | bool | float | Iterable[Any] | np.number | None
Manifest = dict[str, Any]
Weights = NDArray[np.float64] | None
Communities = tuple[NDArray[np.uint32], NDArray[np.uint64] | None]
"""Those of all nodes end to end, and each node's offset. Without offsets, each node has one."""
LISTS = {name.replace("-", "_") for name in _core.list_options}


class Progress(NamedTuple):
    """The state of one stage. `done` runs from 0 to 1, and is negative where it is not known."""

    stage: str
    done: float
    seconds: float
    finished: bool


OnProgress = Callable[[Progress], None] | None


class Outcome(NamedTuple):
    manifest: Manifest
    edges: NDArray[np.uint64]
    weights: Weights
    membership_offsets: NDArray[np.uint64]
    communities: NDArray[np.uint32]
    columns: dict[str, NDArray[np.int64]]
    """The ground truth beside the communities, by the names of its files."""
    real_edges: NDArray[np.uint64]
    real_ids: list[str]
    """Those of a replica's graph, if that was a file."""


class Arrays(NamedTuple):
    """What stands in for the files of `like`, `communities` and `node_mixing`."""

    nodes: int = 0
    edges: NDArray[np.uint64] | None = None
    memberships: NDArray[np.uint64] | None = None
    node_mixing: NDArray[np.float64] | None = None


def is_file(value: Any) -> bool:
    return value is None or isinstance(value, str | os.PathLike)


def whole_numbers(values: ArrayLike, what: str, bits: int) -> NDArray[np.uint64]:
    """Convert without changing any value."""
    array = np.asarray(values)
    is_whole = array.dtype.kind in "iu" or (
        array.dtype.kind == "f" and bool(np.all((array == np.floor(array)) & (array < 2**53)))
    )
    if not is_whole or (array.size > 0 and (array.min() < 0 or int(array.max()) >= 2**bits)):
        raise _core.InputError(f"{what} must be whole numbers from 0 to 2^{bits} - 1")
    return np.ascontiguousarray(array, dtype=np.uint64)


def pairs_of(values: ArrayLike, what: str) -> NDArray[np.uint64]:
    array = whole_numbers(values, what, 64)
    if array.size > 0 and (array.ndim != 2 or array.shape[1] != 2):
        raise _core.InputError(f"{what} must have the shape (m, 2), not {array.shape}")
    return array.reshape(-1, 2)


def _list_of(values: Iterable[Any], name: str) -> NDArray[np.uint32]:
    if isinstance(values, Mapping):
        raise _core.InputError(f"{name} is a dict, whose keys would be read. Pass its values()")
    if not hasattr(values, "__array__") or np.asarray(values).dtype == object:
        values = list(values)
        if any(issubclass(kind, Iterable) for kind in set(map(type, values))):
            raise _core.InputError(f"{name} must be a flat list of whole numbers")
    array = np.asarray(values)
    if array.ndim != 1:
        raise _core.InputError(f"{name} must be a flat list, not of shape {array.shape}")
    return whole_numbers(array, name, 31).astype(np.uint32)


def column_names(value: Any) -> str | None:
    """Return the value of an option that names columns, as the command line has it."""
    if value is None or isinstance(value, str):
        return value
    text = io.StringIO()
    csv.writer(text, lineterminator="").writerow(value if isinstance(value, Iterable) else [value])
    return text.getvalue()


def _named_command(name: str, command: str | Iterable[Any]) -> str:
    return f"{name}={command if isinstance(command, str) else shlex.join(map(str, command))}"


def _settings(options: Mapping[str, Option]) -> Iterator[tuple[str, bytes | NDArray[np.uint32]]]:
    for name, value in options.items():
        if value is None:
            continue
        if isinstance(value, str | os.PathLike):
            yield name, os.fsencode(value)
        elif name in MATRICES:
            yield name, in_brackets(value, name).encode()
        elif not isinstance(value, Iterable):
            yield name, str(value).encode()
        elif name in LISTS:
            yield name, _list_of(value, name)
        elif name.endswith("columns"):
            yield name, os.fsencode(column_names(value) or "")
        elif name in _core.repeated_options:
            items = starmap(_named_command, value.items()) if isinstance(value, Mapping) else value
            yield from ((name, os.fsencode(str(item))) for item in items)
        else:  # The values of a sweep.
            yield name, "".join(f"{item}, " for item in value).encode()


def _on_message(is_warning: bool, text: str) -> None:
    if is_warning:
        warnings.warn(text, stacklevel=4)
    else:
        logging.getLogger("lfrgen").info("%s", text)


def _on_progress(
    progress: OnProgress, stage: str, done: float, seconds: float, finished: bool
) -> None:
    if progress is not None:
        progress(Progress(stage, done, seconds, finished))


def _callbacks(progress: OnProgress) -> Any:
    return _on_message, partial(_on_progress, progress), JOBS.check


def call(
    job: str,
    options: Mapping[str, Option],
    progress: OnProgress,
    *,
    to_memory: bool = True,
    graph: NDArray[np.uint64] | None = None,
    weights: Weights = None,
    trades: NDArray[np.uint64] | None = None,
    arrays: Arrays | None = None,
) -> Outcome:
    settings = list(_settings(options))
    callbacks = _callbacks(progress)
    inputs = (graph, weights, trades, arrays or Arrays())
    with JOBS.running():
        manifest, ends, own, offsets, communities, (names, groups), real_ends, ids = _core.run(
            job, settings, to_memory, *inputs, callbacks
        )
    edges, real = ends.reshape(-1, 2), real_ends.reshape(-1, 2)
    rows = np.split(groups.view(np.int32).astype(np.int64), len(names)) if names else []
    columns = dict(zip(names, rows, strict=True))
    if_any = own if own.size > 0 else None
    return Outcome(json.loads(manifest), edges, if_any, offsets, communities, columns, real, ids)


def call_for_scores(
    truth: Communities,
    found: Communities,
    levels: Mapping[str, Communities],
    graph: tuple[NDArray[np.uint64] | None, Weights],
    options: Mapping[str, Option],
    progress: OnProgress,
) -> Manifest:
    """`levels` are the truth's coarser ones, by the start of their keys."""
    inputs = (truth, found, list(levels.items()), *graph)
    with JOBS.running():
        figures: Manifest = json.loads(
            _core.score(list(_settings(options)), *inputs, _callbacks(progress))
        )
    return figures


def call_for_test(
    job: str, graph: "_core._GraphArrays", options: Mapping[str, Option], progress: OnProgress
) -> Manifest:
    """Run `significance` or `backbone` on a graph in memory."""
    with JOBS.running():
        manifest: Manifest = json.loads(
            _core.test_graph(job, list(_settings(options)), graph, _callbacks(progress))
        )
    return manifest


def call_for_samples(
    graph: NDArray[np.uint64],
    weights: Weights,
    options: Mapping[str, Option],
    progress: OnProgress,
    rebuild: Callable[[NDArray[np.uint64], Weights], Any],
    manifest: Manifest | None = None,
) -> Generator[Any, None, None]:
    """Start the job now, so that bad input is refused before the first sample is asked for.

    `manifest` is filled after the last sample.
    """
    settings = list(_settings(options))
    callbacks = _callbacks(progress)
    with JOBS.running():
        sampler = _core.start_samples(settings, graph, weights, callbacks)

    def take() -> Generator[Any, None, None]:
        try:
            while True:
                with JOBS.running():
                    sample = _core.next_sample(sampler)
                if sample is None:
                    break
                yield rebuild(sample[0].reshape(-1, 2), sample[1])
            if manifest is not None:
                manifest.update(json.loads(_core.manifest_of_samples(sampler)))
        finally:
            _core.stop_samples(sampler)

    return take()
