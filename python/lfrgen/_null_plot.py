"""The null distributions of statistics, with the observed values."""

import math
from collections.abc import Mapping

import numpy as np
from matplotlib import pyplot
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lfrgen._comparisons import Comparison

_NULL, _OBSERVED = "tab:gray", "tab:red"
_PANELS_A_ROW = 3
_MOST_BINS = 40
_MOST_LABELS = 30


def _bins_of(values: np.ndarray) -> list[float]:
    """Values on a grid, such as counts, get whole steps, since others would draw a comb."""
    distinct = np.unique(values)
    low, high = float(distinct[0]), float(distinct[-1])
    if low == high:
        return [low - 0.01 * (abs(low) or 1), high + 0.01 * (abs(low) or 1)]
    gaps = np.diff(distinct)
    step = float(gaps[gaps > 1e-9 * (high - low)].min())
    width = step * math.ceil((high - low) / step / _MOST_BINS)
    return [
        low - step / 2 + i * width for i in range(math.ceil((high - low + step / 2) / width) + 1)
    ]


def _draw_value(axes: Axes, own: Comparison) -> None:
    values = own.values[np.isfinite(own.values)]
    if values.size > 0:
        axes.hist(values, _bins_of(values), color=_NULL, label="null models")
    if own.observed is not None:
        axes.axvline(own.observed, color=_OBSERVED, label="observed")
    axes.set(ylabel="null models")
    axes.set_xlabel((own.in_words or own.remark).replace(", and", ",\nand"), fontsize="small")


def _draw_curve(axes: Axes, points: list[float], own: Comparison) -> None:
    axes.fill_between(points, own.low_95, own.high_95, color=_NULL, alpha=0.3, label="central 95%")
    axes.plot(points, own.mean, color=_NULL, label="null mean")
    axes.plot(points, own.observed, ".-", color=_OBSERVED, label="observed")


def _draw_profile(axes: Axes, points: list[str], own: Comparison) -> None:
    """Named values may differ by orders of magnitude, so each is drawn on its own scale."""
    sd = np.where(own.sd > 0, own.sd, np.nan)
    low, high = (own.low_95 - own.mean) / sd, (own.high_95 - own.mean) / sd
    places = range(len(points))
    axes.vlines(places, low, high, _NULL, linewidth=6, label="central 95%")
    axes.plot(places, own.z, "o", color=_OBSERVED, label="observed")
    if len(points) <= _MOST_LABELS:
        axes.set_xticks(places, points, rotation=90, fontsize="small", parse_math=False)
    axes.set(ylabel="z-score")


def draw(statistics: Mapping[str, Comparison]) -> Figure:
    columns = min(len(statistics), _PANELS_A_ROW)
    rows = math.ceil(len(statistics) / columns)
    figure, grid = pyplot.subplots(
        rows, columns, figsize=(4.2 * columns, 3.2 * rows), squeeze=False, layout="constrained"
    )
    for axes, (name, own) in zip(grid.flat, statistics.items(), strict=False):
        if own.point is None:
            _draw_value(axes, own)
        elif all(isinstance(point, int | float) for point in own.point):
            _draw_curve(axes, own.point, own)
            axes.set(xlabel="degree k" if name.endswith("rich_club") else "point")
        else:
            _draw_profile(axes, list(map(str, own.point)), own)
        axes.set_title(name.replace("_", " "), parse_math=False)
        if axes.get_legend_handles_labels()[0]:
            axes.legend(fontsize="small")
    for axes in grid.flat[len(statistics) :]:
        axes.remove()
    return figure
