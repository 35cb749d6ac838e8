"""From what the C++ library hands over, or has written to a folder, to a benchmark."""

import csv
import dataclasses
import json
import os
import pathlib
import re
import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lfrgen._by_node import as_ids
from lfrgen._call import Manifest, Option, Outcome, Path, call
from lfrgen._core import InputError
from lfrgen._graphs import Benchmark, Replica, column_fields, padded
from lfrgen._networks import Network
from lfrgen._sweeps import stored_sweep

# An array's ids stay as they are unless that takes so many times the rows.
_MOST_UNUSED = 1000
# The options that say how the files of a replica's graph are read.
_READING = (
    *("like", "directed", "input-format", "columns", "header", "ids"),
    *("communities", "input-community-format", "community-columns", "no-community"),
)


def benchmark_of(outcome: Outcome) -> Benchmark:
    memberships = padded(outcome.membership_offsets, outcome.communities)
    return Benchmark(
        len(memberships),
        outcome.edges.view(np.int64),
        outcome.manifest,
        memberships,
        directed="directed" in outcome.manifest["options"],
        weights=outcome.weights,
        **column_fields(outcome.columns),
    )


def _ids_of(texts: list[str]) -> NDArray[Any]:
    """A file's ids are numbers if all of them are written as such."""
    are_numbers = all(
        text.isascii() and text.isdigit() and text == str(int(text)) for text in texts
    )
    return as_ids([int(text) for text in texts] if are_numbers else texts)


def _under_own_ids(graph: Benchmark, ids: NDArray[np.int64]) -> Benchmark:
    memberships = np.full((ids[-1] + 1, graph.memberships.shape[1]), -1)
    memberships[ids] = graph.memberships
    further = tuple((name, np.full(len(memberships), -1)) for name, _ in graph._further)
    for (_, column), (_, values) in zip(further, graph._further, strict=True):
        column[ids] = values
    return dataclasses.replace(
        graph,
        nodes=len(memberships),
        edges=ids[graph.edges],
        memberships=memberships,
        _further=further,
    )


def _with_real(graph: Benchmark, origins: NDArray[Any], real: Benchmark | None) -> Replica:
    own = {field.name: getattr(graph, field.name) for field in dataclasses.fields(graph)}
    return Replica(**own, origins=origins, real=real)


def replica_of(outcome: Outcome, network: Network | None = None) -> Replica:
    graph = benchmark_of(outcome)
    ids = _ids_of(outcome.real_ids) if network is None or network.ids is None else network.ids
    edges, memberships = outcome.real_edges.view(np.int64), graph.memberships[: len(ids)]
    real = Benchmark(len(ids), edges, graph.manifest, memberships, directed=graph.directed)
    scale = graph.nodes // real.nodes
    if network and network.has_indices and scale == 1 and ids[-1] < _MOST_UNUSED * len(ids):
        graph, real = (_under_own_ids(each, ids.astype(np.int64)) for each in (graph, real))
        ids = np.arange(graph.nodes)
    return _with_real(graph, np.tile(ids, scale), real)


def _read_network(options: dict[str, Option]) -> Replica:
    """A replica without rounds is the graph itself."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return replica_of(call("generate", {**options, "rounds": 0, "seed": 0}, None))


def _real_graph(manifest: Manifest) -> Benchmark | None:
    """Return it if its files are still there, and unchanged."""
    stored = {"no-community": "none", **manifest["options"]}
    options = {name: stored.get(name) for name in _READING}
    if not os.path.isfile(stored["like"]) or options["communities"] == "-":
        return None
    try:
        read = _read_network(options)
    except InputError:
        return None
    is_same = read.manifest["input_sha256"].items() <= manifest["input_sha256"].items()
    return read.real if is_same else None


def _origins(file: pathlib.Path) -> NDArray[Any]:
    with file.open(encoding="utf-8-sig", errors="replace", newline="") as lines:
        cells = [row[1] for row in csv.reader(lines, delimiter="\t")]
    # An apostrophe keeps a spreadsheet from reading a name as a formula.
    return _ids_of([re.sub(r"^'(?='*[-+=@])", "", cell) for cell in cells])


def _files_of(manifest: Manifest) -> list[str]:
    """The graph's comes first. The name of its first shard stands for all."""
    graph, *others = manifest["files"]
    return [graph, *(name for name in others if ".part-" not in name)]


def _at(graph: Replica, ids: NDArray[Any]) -> NDArray[np.int64]:
    """Return the labels of the nodes with these ids."""
    label_of = dict(zip(graph.origins.tolist(), graph.labels.tolist(), strict=True))
    return np.array([label_of[node] for node in ids.tolist()])


def _load_given(folder: pathlib.Path, manifest: Manifest) -> Benchmark:
    """Given communities may have names and leave nodes out, and a replica has ids of its own."""
    options, (graph_file, community_file) = manifest["options"], _files_of(manifest)[:2]
    stored = {"input_format": options["format"], "directed": options.get("directed")}
    layout = "members" if "cmty" in community_file else "nodes"
    files = {"like": folder / graph_file, "communities": folder / community_file}
    reading = {**stored, **files, "input_community_format": layout, "no_community": "none"}
    read = _read_network(reading)
    if len(read.edges) != manifest["realised"]["edges"]:
        raise InputError(f"the files in {folder} do not match its manifest. Are they truncated?")
    weights = None
    if "weight-mixing" in options:
        weights = call(
            "convert", {**stored, "input": files["like"], "weights": "keep"}, None
        ).weights
    graph = Benchmark(
        read.nodes, read.edges, manifest, read.memberships, directed=read.directed, weights=weights
    )
    if "like" not in options:
        return graph
    if "blocks" in options:
        blocks = _read_network({**reading, "communities": folder / _files_of(manifest)[2]})
        graph = dataclasses.replace(graph, **column_fields({"blocks": _at(blocks, read.origins)}))
    origins = read.origins
    if "origins.txt" in manifest["files"]:
        origins = _origins(folder / "origins.txt")
        if len(origins) != graph.nodes:  # Lines of members cannot show an isolated node in none.
            origins = origins[read.origins - int(options["format"].startswith("lfr"))]
    return _with_real(graph, origins, _real_graph(manifest))


def _numbers_by_line(file: pathlib.Path) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Return the numbers of a file, and the place of each line's first among them."""
    text = file.read_text(encoding="utf-8-sig")
    characters = np.frombuffer(text.encode(), np.uint8)
    is_digit = characters - ord("0") < 10
    if (~is_digit & (characters > ord(" "))).any():
        raise ValueError(f"{file.name} has other words than whole numbers")
    begins = np.flatnonzero(np.diff(is_digit, prepend=False) & is_digit)
    after_breaks = np.searchsorted(begins, np.flatnonzero(characters == ord("\n")))
    is_first = np.zeros(len(begins) + 1, bool)
    is_first[0] = is_first[after_breaks] = True
    numbers = np.fromstring(text, np.int64, len(begins), sep=" ")
    return numbers, np.flatnonzero(is_first[:-1])


def _own_communities(file: pathlib.Path, base: int, realised: Manifest) -> NDArray[np.int64]:
    """Return `memberships`, from a file with a line for each node or for each community."""
    numbers, firsts = _numbers_by_line(file)
    numbers -= base
    offsets = np.append(firsts, len(numbers))
    if "cmty" not in file.name:
        return padded(offsets - np.arange(len(offsets)), np.delete(numbers, firsts))
    communities = np.repeat(np.arange(len(firsts)), np.diff(offsets))
    outliers = realised.get("unassigned_nodes", 0)
    counts = np.bincount(numbers, minlength=realised["nodes"] if outliers else 0)
    if len(counts) - np.count_nonzero(counts) > outliers:
        raise ValueError(f"{file.name} lacks node {counts.argmin() + base}")
    return padded(np.append(0, counts.cumsum()), communities[np.argsort(numbers, kind="stable")])


# With Any in place of Sweep, type checkers still accept the use of its result as a benchmark.
def load(folder: Path) -> Benchmark | Any:
    """Read the benchmark that `lfrgen generate` wrote to `folder`, in any format.

    For the folder of a sweep it returns a `Sweep` of the complete instances, and reads each only
    when it is asked for.
    """
    path = pathlib.Path(folder)
    if not (path / "manifest.json").exists() and (path / "sweep.json").exists():
        return stored_sweep(load, path)
    try:
        manifest = json.loads((path / "manifest.json").read_text(encoding="utf-8-sig"))
        options = manifest["options"]
        if "communities" in options:
            return _load_given(path, manifest)
        names = [name for name in _files_of(manifest) if not name.startswith("input-")]
        graph_file, *community_files = (path / name for name in names)
        base = 1 if options["format"].startswith("lfr") else 0
        rows, *further = (
            _own_communities(file, base, manifest["realised"]) for file in community_files
        )
    except InputError:
        raise
    except (OSError, ValueError, KeyError) as error:
        raise InputError(f"{path} is not the folder of one benchmark: {error}") from error
    stored: dict[str, Option] = {
        "input": graph_file,
        "input_format": options["format"],
        "directed": options.get("directed"),
        "weights": "keep" if "weight-mixing" in options else None,
    }
    outcome = call("convert", stored, None)
    edges, realised = outcome.edges.view(np.int64), manifest["realised"]
    if base:
        edges -= base
    if len(edges) != realised["edges"] or {*map(len, [rows, *further])} != {realised["nodes"]}:
        raise InputError(f"the files in {path} do not match its manifest. Are they truncated?")
    columns = {
        name.split(".")[0]: column[:, 0] for name, column in zip(names[2:], further, strict=True)
    }
    return Benchmark(
        len(rows),
        edges,
        manifest,
        rows,
        directed="directed" in options,
        weights=outcome.weights,
        **column_fields(columns),
    )
