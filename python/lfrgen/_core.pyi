from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

version: str

class InputError(ValueError): ...
class RunError(RuntimeError): ...

class Sampler:
    def __init__(
        self,
        settings: list[tuple[str, bytes | NDArray[np.uint32]]],
        graph: NDArray[np.uint64],
        weights: NDArray[np.float64] | None,
        on_message: Callable[[bool, str], None],
        on_progress: Callable[[str, float, float, bool], None],
        check: Callable[[], None],
        /,
    ) -> None: ...
    def next(self) -> tuple[NDArray[np.uint64], NDArray[np.float64]] | None: ...
    def close(self) -> None: ...

def run(
    job: str,
    settings: list[tuple[str, bytes | NDArray[np.uint32]]],
    to_memory: bool,
    graph: NDArray[np.uint64] | None,
    weights: NDArray[np.float64] | None,
    trades: NDArray[np.uint64] | None,
    arrays: tuple[
        int, NDArray[np.uint64] | None, NDArray[np.uint64] | None, NDArray[np.float64] | None
    ],
    on_message: Callable[[bool, str], None],
    on_progress: Callable[[str, float, float, bool], None],
    check: Callable[[], None],
) -> tuple[
    str,
    NDArray[np.uint64],
    NDArray[np.float64],
    NDArray[np.uint64],
    NDArray[np.uint32],
    NDArray[np.uint32],
    NDArray[np.uint64],
    list[str],
]: ...
