from collections.abc import Callable
from typing import NewType, TypeAlias

import numpy as np
from numpy.typing import NDArray

_Settings: TypeAlias = list[tuple[str, bytes | NDArray[np.uint32]]]
_Pairs: TypeAlias = NDArray[np.uint64]
_Weights: TypeAlias = NDArray[np.float64]
# For messages, for progress, and one that stops the job by raising an exception.
_Callbacks: TypeAlias = tuple[
    Callable[[bool, str], None], Callable[[str, float, float, bool], None], Callable[[], None]
]
# The headings of a table, and its first rows.
_Top: TypeAlias = tuple[list[str], list[list[str]]]
# The communities of all nodes, and the offset of each node's unless it has one or 2^32 - 1.
_Communities: TypeAlias = tuple[NDArray[np.uint32], NDArray[np.uint64] | None]
# Edges, their weights, the ids of nodes and of columns, and pairs of an id and a community.
_GraphArrays: TypeAlias = tuple[
    _Pairs, _Weights | None, NDArray[np.uint64], NDArray[np.uint64], _Pairs | None
]
_Sampler = NewType("_Sampler", object)

version: str
# Those that take numbers in place of a file, that may be given several times, and that sweeps vary.
list_options: list[str]
repeated_options: list[str]
swept_options: list[str]

class InputError(ValueError): ...
class RunError(RuntimeError): ...

# Whether two columns are called source and target or the like, and whether any two name ends.
def ends_in_headings(headings: list[str], /) -> tuple[bool, bool]: ...

# The places of the source, the target, and the weight if it is kept.
def edge_columns(
    top: _Top, named: str | None, directed: bool, keeps_weights: bool, /
) -> NDArray[np.uint64]: ...

# The place of the nodes, and then those of their communities.
def community_columns(top: _Top, named: str | None, nodes: list[str], /) -> NDArray[np.uint64]: ...

# Those of the labels that stand for a community, under this value of `no_community`.
def community_labels(labels: list[str], no_community: str, /) -> list[str]: ...

# Whether the names of a square matrix, and not its places, tell which row and column are one node.
def pairs_by_name(rows: list[str], columns: list[str], has_diagonal: bool, /) -> bool: ...
def start_samples(
    settings: _Settings, graph: _Pairs, weights: _Weights | None, callbacks: _Callbacks, /
) -> _Sampler: ...
def next_sample(sampler: _Sampler, /) -> tuple[NDArray[np.uint64], _Weights | None] | None: ...
def manifest_of_samples(sampler: _Sampler, /) -> str: ...
def stop_samples(sampler: _Sampler, /) -> None: ...
def test_graph(
    job: str, settings: _Settings, graph: _GraphArrays, callbacks: _Callbacks, /
) -> str: ...

# The figures of one observed value beside those of two or more null models, as JSON.
def compare(observed: _Weights, null_values: _Weights, /) -> str: ...
def score(
    settings: _Settings,
    truth: _Communities,
    found: _Communities,
    levels: list[tuple[str, _Communities]],
    graph: _Pairs | None,
    weights: _Weights | None,
    callbacks: _Callbacks,
    /,
) -> str: ...
def run(
    job: str,
    settings: _Settings,
    to_memory: bool,
    graph: _Pairs | None,
    weights: _Weights | None,
    trades: _Pairs | None,
    arrays: tuple[int, _Pairs | None, _Pairs | None, _Weights | None],
    callbacks: _Callbacks,
    /,
) -> tuple[
    str,
    NDArray[np.uint64],
    _Weights,
    NDArray[np.uint64],
    NDArray[np.uint32],
    tuple[list[str], NDArray[np.uint32]],  # The names of further columns, and those end to end.
    NDArray[np.uint64],
    list[str],
]: ...
