"""A score against a parameter of a sweep, with a line and a band for each method."""

import csv
import functools
import math
import pathlib
import re
import statistics
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from lfrgen._call import Path, is_file
from lfrgen._core import InputError, swept_options
from lfrgen._frames import is_table

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Row = dict[str, Any]
_LABELS = {"mixing": "mixing μ", "onmi_lfk": "ONMI (LFK)", "omega": "Omega"} | {
    name: name.upper() for name in ("nmi", "ami", "rmi", "ari", "onmi", "f1")
}
_MARKERS = "osD^vP*X"
_PANELS_A_ROW = 3


def _rows_of(table: Any) -> list[Row]:
    if is_table(table):
        return list(table.to_dict("records"))
    if table is None or not is_file(table):
        raise InputError(f"table is {type(table).__name__}. Pass the result of lfrgen.evaluate")
    path = pathlib.Path(table)
    path = path / "scores.csv" if path.is_dir() else path
    try:
        with path.open(encoding="utf-8-sig", errors="replace", newline="") as lines:
            return list(csv.DictReader(lines))
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}. Run lfrgen evaluate") from error


def _number(cell: Any) -> float | None:
    try:
        return None if math.isnan(value := float(cell)) else value
    except (TypeError, ValueError):
        return None


@functools.lru_cache(maxsize=4096)
def _point(folder: str) -> dict[str, str]:
    """Return the swept values that the name of a folder has, such as {"mixing": "0.3"}."""
    parts = re.findall(r"([a-z-]+?)-(auto|-?\d[^_]*)_", folder)
    return {name.replace("-", "_"): value for name, value in parts}


def _telling(rows: list[Row], first: list[str]) -> list[str]:
    """Return `first`, and the options that tell further points apart.

    Those in the folders' names come before the others, and bounds come last, since their defaults
    follow from the rest.
    """
    columns = sorted(swept_options, key=lambda name: name.startswith(("min-", "max-")))
    named = [name for row in rows for name in _point(str(row.get("folder")))]
    chosen = list(first)
    for name in dict.fromkeys(named + [name.replace("-", "_") for name in columns]):
        before, after = (
            {tuple(_value(row, each) for each in options) for row in rows}
            for options in (chosen, [*chosen, name])
        )
        chosen += [name] * (len(after) > len(before))
    return chosen


def _value(row: Row, option: str) -> str:
    """An earlier sweep into the folder may have had one value, which its names then lack."""
    number = _number(row.get(option))
    return _point(str(row.get("folder"))).get(
        option, "none" if number is None else f"{number:.12g}"
    )


def _column(rows: list[Row], name: str | None, defaults: Iterable[str], role: str) -> str:
    """Without a name, take the first default that the most rows have."""
    if not isinstance(name, str | None):
        raise InputError(f"{role} must be the name of one column")
    counts = {
        each: sum(_number(row.get(each)) is not None for row in rows)
        for each in ([name.replace("-", "_")] if name else defaults)
    }
    best = max(counts, key=counts.__getitem__)
    if counts[best] == 0:
        known = [column for column in rows[0] if any(_number(r[column]) is not None for r in rows)]
        raise InputError(f"the table has no numbers in {best!r}. As {role}, use {', '.join(known)}")
    return best


def _draw_method(axes: "Axes", rows: list[Row], x: str, y: str, style: int) -> Any:
    values: dict[float, list[float]] = {}
    for row in rows:
        at, value = _number(row.get(x)), _number(row.get(y))
        if at is not None and value is not None:
            values.setdefault(at, []).append(value)
    places = sorted(values)
    means = [statistics.fmean(values[at]) for at in places]
    spreads = [statistics.stdev(values[at]) if len(values[at]) > 1 else 0 for at in places]
    color, marker = f"C{style}", _MARKERS[style % len(_MARKERS)]
    low, high = ([m + sign * s for m, s in zip(means, spreads, strict=True)] for sign in (-1, 1))
    axes.fill_between(places, low, high, color=color, alpha=0.2, linewidth=0)
    return axes.plot(places, means, color=color, marker=marker, markersize=4)[0]


def _draw_panel(axes: "Axes", rows: list[Row], x: str, y: str, methods: list[Any]) -> list[Any]:
    lines = [
        _draw_method(axes, [row for row in rows if row.get("method") == method], x, y, style)
        for style, method in enumerate(methods)
    ]
    for line, method in zip(lines, methods, strict=True):
        line.set_label(str(method).replace("$", r"\$"))
    places = [at for row in rows if (at := _number(row.get(x))) is not None]
    if places and min(places) > 0 and max(places) >= 30 * min(places) and max(places) > 1:
        axes.set_xscale("log")
    axes.set(xlabel=_LABELS.get(x, x.replace("_", " ")), ylabel=_LABELS.get(y, y.replace("_", " ")))
    axes.grid(alpha=0.3)
    return lines


def plot_scores(
    table: Any, x: str | None = None, y: str | None = None, path: Path | None = None
) -> "Figure":
    """Draw the column `y` against `x`, and save the figure at `path`.

    `table` is the result of `evaluate`, a scores.csv, or a sweep's folder that has one. By default
    `x` is the mixing if that is swept, and `y` is `ami`, or `onmi` if there are covers. Each method
    has a line of means, in a band of one standard deviation. Other options that vary get panels.
    """
    from matplotlib import pyplot

    rows = [row for row in _rows_of(table) if row.get("status", "complete") == "complete"]
    if not rows:
        raise InputError("the table has no complete run. Its column 'error' says why")
    swept = _telling(rows, [])
    x = _column(rows, x, ["mixing"] if "mixing" in swept or not swept else swept[:1], "x")
    y = _column(rows, y, ("ami", "onmi", "nmi", "ari", "rmi", "omega", "onmi_lfk", "f1"), "y")
    others = _telling(rows, [x.removeprefix("realised_")])[1:]
    panels: dict[str, list[Row]] = {}
    for row in rows:
        title = ", ".join(f"{name.replace('_', ' ')} {_value(row, name)}" for name in others)
        panels.setdefault(title, []).append(row)
    columns = min(len(panels), _PANELS_A_ROW)
    shape = math.ceil(len(panels) / columns), columns
    size = 1 + 4 * shape[1], 0.2 + 3 * shape[0]
    figure, grid = pyplot.subplots(
        *shape, figsize=size, sharey=True, squeeze=False, layout="constrained"
    )
    methods = list(dict.fromkeys(row.get("method") for row in rows))
    for axes, (title, own) in zip(grid.flat, panels.items(), strict=False):
        lines = _draw_panel(axes, own, x, y, methods)
        axes.set_title(title, fontsize="medium")
        if axes is grid[0, 0]:
            axes.legend(lines, [line.get_label() for line in lines])
    for axes in grid.flat[len(panels) :]:
        axes.remove()
    if path is not None:
        figure.savefig(path)
    return figure
