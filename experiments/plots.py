"""One figure for each experiment."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter, LogLocator, NullFormatter

from experiments.calibration import NOISE
from experiments.programs import ALGORITHMS, Row


def grouped(rows: Sequence[Row], key: str) -> dict[Any, list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[row[key]].append(row)
    return dict(groups)


def _panels(count: int, columns: int, **options: Any) -> tuple[Figure, list[Axes]]:
    columns = min(count, columns)
    lines = -(-count // columns)
    figure = Figure(figsize=(5 * columns, 3.6 * lines), layout="constrained")
    panels = list(figure.subplots(lines, columns, squeeze=False, **options).flat)
    for axes in panels:
        axes.grid(alpha=0.25)
    for axes in panels[count:]:
        axes.remove()
    return figure, panels[:count]


def _medians(axes: Axes, rows: Sequence[Row], by: str, x: str, y: str, **style: Any) -> None:
    """One point for each value of `by`, with the standard deviation as its error bar."""
    groups = list(grouped(rows, by).values())
    xs = [np.median([row[x] for row in group]) for group in groups]
    ys = [[row[y] for row in group] for group in groups]
    errors = [np.std(values, ddof=1) if len(values) > 1 else 0 for values in ys]
    axes.errorbar(
        xs,
        [np.median(values) for values in ys],
        errors,
        marker="o",
        markersize=3,
        capsize=2,
        **style,
    )


def mixing(rows: Sequence[Row]) -> Figure:
    bounds = grouped(rows, "bound")
    figure, panels = _panels(len(bounds), 3, sharey=True)
    for axes, (bound, part) in zip(panels, bounds.items(), strict=True):
        for schedule, line in grouped(part, "schedule").items():
            _medians(axes, line, "thinning", "thinning", "correlated", label=schedule)
        axes.set(
            title=f"Pld([5, {bound}), 2)",
            xlabel="thinning k (super steps)",
            ylabel="share of edges still correlated",
        )
        axes.set(xscale="log", yscale="log")
    panels[0].legend()
    return figure


def _by_size(axes: Axes, rows: Sequence[Row], y: str) -> None:
    for algorithm, line in grouped(rows, "algorithm").items():
        colour = f"C{ALGORITHMS.index(algorithm)}"
        _medians(axes, line, "nodes", "edges", y, label=algorithm, color=colour)
    full = next(row["budget"] for row in rows if row["algorithm"].startswith("em")) / 8
    axes.axvline(full, color="grey", linestyle=":", label="edges fill\nthe budget")
    axes.set(xlabel="edges", xscale="log")
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 3)))
    axes.xaxis.set_major_formatter(EngFormatter())
    axes.xaxis.set_minor_formatter(NullFormatter())


def runtime(rows: Sequence[Row]) -> Figure:
    def per_step(row: Row) -> Row:
        steps = row["edges"] * row["rounds"]
        traffic = row["bytes_written"] + row["bytes_read"]
        return row | {"ns": 1e9 * row["seconds"] / steps, "bytes": traffic / steps}

    figure, panels = _panels(4, 2, sharey="row")
    families = grouped([per_step(row) for row in rows], "family").items()
    for times, volumes, (family, part) in zip(panels[:2], panels[2:], families, strict=True):
        _by_size(times, part, "ns")
        times.set(title=family, ylabel="ns per edge and super step", yscale="log")
        _by_size(volumes, [row for row in part if row["algorithm"].startswith("em")], "bytes")
        volumes.set(ylabel="bytes of I/O per edge and super step")
        volumes.set_yscale("symlog", linthresh=10)
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside right center")
    return figure


def swaps(rows: Sequence[Row]) -> Figure:
    titles = {"regular": "10-regular", "lin": "Pld([10, n/20), 2)"}
    figure, panels = _panels(2, 2, sharey=True)
    for axes, (family, part) in zip(panels, grouped(rows, "family").items(), strict=True):
        for schedule, line in grouped(part, "schedule").items():
            _medians(axes, line, "nodes", "nodes", "share", label=schedule)
        axes.axhline(0.5, color="grey", linewidth=0.8)
        axes.set(
            title=titles[family],
            xlabel="nodes",
            ylabel="share of possible swaps performed",
            xscale="log",
        )
    panels[0].legend()
    return figure


def chunks(rows: Sequence[Row]) -> Figure:
    figure, panels = _panels(2, 2)
    for axes, (quantity, part) in zip(panels, grouped(rows, "quantity").items(), strict=True):
        sizes = "macrochunk" in quantity
        for colour, (family, line) in enumerate(grouped(part, "family").items()):
            parts = [row["parts"] for row in line]
            axes.plot(
                parts,
                [row["predicted"] for row in line],
                f"C{colour}-",
                label=f"{family}, predicted",
            )
            axes.plot(
                parts,
                [row["measured"] for row in line],
                f"C{colour}o",
                label=f"{family}, measured mean",
            )
        axes.set(
            title=quantity,
            xlabel="macrochunks k" if sizes else "batches in a round, k z",
            xscale="log",
            yscale="log",
        )
        axes.set_ylabel("edge ends" if sizes else "messages between microchunks")
    panels[0].legend()
    return figure


def convergence(rows: Sequence[Row]) -> Figure:
    graphs = grouped(rows, "graph")
    figure, panels = _panels(4 * len(graphs), 4)
    views = [
        (graph, y, x)
        for graph in graphs
        for y in ("assortativity", "triangles")
        for x in ("rounds", "seconds")
    ]
    for axes, (graph, y, x) in zip(panels, views, strict=True):
        for colour, (schedule, part) in enumerate(grouped(graphs[graph], "schedule").items()):
            for style, (start, line) in zip(
                ("-", ":"), grouped(part, "start").items(), strict=True
            ):
                axes.plot(
                    [row[x] for row in line],
                    [row[y] for row in line],
                    f"C{colour}{style}",
                    marker=".",
                    label=f"{schedule} from {start}",
                )
        axes.set(title=graph, xlabel=x, ylabel=y, xscale="log" if x == "seconds" else "symlog")
        if x == "rounds":
            axes.axvline(10, color="grey", linewidth=0.8)
            axes.set_xlim(left=0)
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    return figure


def detection(rows: Sequence[Row]) -> Figure:
    figure, panels = _panels(2, 2, sharey=True)
    for axes, (detector, part) in zip(panels, grouped(rows, "detector").items(), strict=True):
        for style, (algorithm, line) in zip(
            ("-", "--"), grouped(part, "algorithm").items(), strict=True
        ):
            _medians(axes, line, "mixing", "mixing", "nmi", label=algorithm, linestyle=style)
        axes.set(title=detector, xlabel="mixing μ", ylabel="NMI with the planted communities")
    panels[0].legend()
    return figure


def calibration(rows: Sequence[Row]) -> Figure:
    figure, panels = _panels(2, 2, sharey=True)
    for axes, what in zip(panels, ("shift", "spread"), strict=True):
        for group, part in grouped(rows, "group").items():
            errors = [np.clip(row[f"{what}_errors"], -100, 100) for row in part]
            axes.plot([row["edges"] for row in part], errors, ".", label=group)
        axes.axhspan(-NOISE, NOISE, color="grey", alpha=0.15)
        axes.set(title=what, xlabel="edges", ylabel="standard errors from switching", xscale="log")
        axes.set_yscale("symlog", linthresh=NOISE)
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside right center")
    return figure


PLOTS: dict[str, Callable[[Sequence[Row]], Figure]] = {
    plot.__name__: plot
    for plot in (mixing, runtime, swaps, chunks, convergence, detection, calibration)
}
