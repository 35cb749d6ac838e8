"""Many benchmarks, each of which is made or read only when it is asked for."""

import csv
import pathlib
import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple, overload

from lfrgen._call import Path, call
from lfrgen._core import InputError
from lfrgen._graphs import Benchmark
from lfrgen._networks import network_of, stored_in


class Instance(NamedTuple):
    name: str
    make: Callable[[], Benchmark]


class Sweep(Sequence[Benchmark]):
    """The benchmarks of a sweep. It keeps none, and gives the same ones in every pass.

    Beside loops, indices, slices and `names`, `next` takes them one after the other.
    """

    def __init__(self, instances: list[Instance]) -> None:
        self._instances = instances
        self._taken = 0

    @property
    def names(self) -> list[str]:
        """Those of the benchmarks' folders, such as "mixing-0.3_repeat-2"."""
        return [instance.name for instance in self._instances]

    def __len__(self) -> int:
        return len(self._instances)

    @overload
    def __getitem__(self, index: int | str) -> Benchmark: ...
    @overload
    def __getitem__(self, index: slice) -> "Sweep": ...
    def __getitem__(self, index: int | str | slice) -> "Benchmark | Sweep":
        if isinstance(index, slice):
            return Sweep(self._instances[index])
        if isinstance(index, str):
            return dict(self._instances)[index]()
        return self._instances[index].make()

    def __iter__(self) -> Iterator[Benchmark]:
        return (instance.make() for instance in self._instances)

    def __next__(self) -> Benchmark:
        if self._taken == len(self):
            raise StopIteration
        self._taken += 1
        return self[self._taken - 1]

    def __repr__(self) -> str:
        return f"Sweep({len(self)} benchmarks)"


def _plan(options: Mapping[str, Any]) -> list[dict[str, Any]]:
    """A sweep reads its inputs from files, so objects are written out for the dry run."""
    network = network_of(options)
    with tempfile.TemporaryDirectory() as folder:
        settings = {**stored_in(pathlib.Path(folder), network), "dry_run": True}
        manifest = call("generate", settings, None, to_memory=False).manifest
        if "plan" not in manifest:  # Nothing is swept, and no config has repeats.
            manifest = call("generate", settings | {"repeats": 1}, None, to_memory=False).manifest
    # Of what was only needed to read those files, nothing may reach the instances.
    of_files = {name for name in settings if settings[name] is not network.options.get(name)}
    return [
        {
            key: value
            for name, value in each.items()
            if (key := name.replace("-", "_")) not in of_files
        }
        for each in manifest["plan"]
    ]


def planned_sweep(generate: Callable[..., Benchmark], options: Mapping[str, Any]) -> Sweep:
    """The instances have the names and the seeds of `lfrgen generate` with these options."""
    given = {
        name: list(value) if isinstance(value, Iterator) else value
        for name, value in options.items()
    }
    shared = {k: v for k, v in given.items() if k not in ("config", "repeats", "keep_going")}
    instances = []
    for own in _plan(given):
        name, _ = own.pop("folder"), own.pop("repeat")
        instances.append(Instance(name, partial(generate, **shared | own)))
    return Sweep(instances)


def stored_sweep(load: Callable[[Path], Benchmark], folder: pathlib.Path) -> Sweep:
    """After a signal, the index may still call the last complete instances missing."""
    try:
        with (folder / "index.csv").open(encoding="utf-8-sig", newline="") as lines:
            names = [row["folder"] for row in csv.DictReader(lines)]
    except (OSError, KeyError, ValueError) as error:
        raise InputError(
            f"cannot read the index.csv in {folder}: {error}. Run the sweep again to write it"
        ) from error
    paths = [folder.absolute() / name for name in names]
    return Sweep(
        [
            Instance(path.name, partial(load, path))
            for path in paths
            if (path / "manifest.json").exists() and not (path / "failure.json").exists()
        ]
    )
