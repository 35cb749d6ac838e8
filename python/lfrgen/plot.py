"""Draws a benchmark against its targets or its real graph, or else the scores of a sweep."""

import argparse
import pathlib
import sys
from typing import Any

import numpy as np
from matplotlib import pyplot
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter
from numpy.typing import NDArray

from lfrgen import Benchmark, InputError, Replica, load, plot_scores
from lfrgen._call import Weights

_MATRIX_CELLS = 500
_SHARES = np.linspace(-0.01, 1.01, 52).tolist()
_WEDGES = 20_000


def _target_law(low: int, high: int, exponent: float, mean: float | None) -> NDArray[np.float64]:
    """The weights of low, ..., high. A given mean is reached by thinning out the smallest value."""
    values = np.arange(low, high + 1, dtype=np.float64)
    weights = values**-exponent
    if mean is not None and mean > low:
        weights[0] = np.sum(weights[1:] * (values[1:] - mean)) / (mean - low)
    return np.asarray(weights / weights.sum(), dtype=np.float64)


def _tail(values: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    """The share of values that are at least x, which needs no bins."""
    distinct, counts = np.unique(values[values > 0], return_counts=True)
    return distinct, counts[::-1].cumsum()[::-1] / len(values)


def _label_logarithms(axes: Axes) -> None:
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.legend()


def _draw_tail(axes: Axes, values: NDArray[Any], options: dict[str, Any], kind: str) -> None:
    axes.loglog(*_tail(values), ".", label="realised")
    if f"{kind}-exponent" in options and f"max-{kind}" in options:
        low = options.get(f"min-{kind}", int(values.min()))
        high = min(options[f"max-{kind}"], options["nodes"])
        exponent = options[f"{kind}-exponent"]
        law = _target_law(low, high, exponent, options.get(f"average-{kind}"))
        label = f"target: exponent {exponent:g}"
        axes.loglog(np.arange(low, high + 1), law[::-1].cumsum()[::-1], label=label)
    _label_logarithms(axes)


def _counted_degrees(benchmark: Benchmark) -> NDArray[np.int64]:
    """The law and the mixing of a directed benchmark are those of its in-degrees."""
    return benchmark.in_degrees if benchmark.directed else benchmark.degrees


def _shares(benchmark: Benchmark, among: NDArray[np.bool_], weights: Weights) -> NDArray[Any]:
    """Each node's share of its edges, or of their weights, that is `among` the given ones."""
    ends = benchmark.edges[:, 1:] if benchmark.directed else benchmark.edges
    own = np.ones(len(ends)) if weights is None else weights
    part, whole = (
        np.bincount(ends.ravel(), np.repeat(values, ends.shape[1]), benchmark.nodes)
        for values in (own * among, own)
    )
    return np.asarray(part[whole > 0] / whole[whole > 0])


def _inside(benchmark: Benchmark) -> NDArray[np.bool_]:
    """For each edge, whether its ends share a community."""
    left, right = (benchmark.memberships[end] for end in benchmark.edges.T)
    inside = np.zeros(len(left), dtype=bool)
    for column in left.T:
        inside |= (column >= 0) & (column[:, None] == right).any(axis=1)
    return inside


def _sizes(benchmark: Benchmark) -> NDArray[np.int64]:
    sizes = np.bincount(benchmark.memberships[benchmark.memberships >= 0])
    return sizes[sizes > 0]


def _draw_mixing(axes: Axes, benchmark: Benchmark) -> None:
    inside = _inside(benchmark)
    series = [("realised", "mixing", "μ", _shares(benchmark, ~inside, None))]
    if benchmark.macro_labels is not None:
        far = np.not_equal(*benchmark.macro_labels[benchmark.edges].T)
        series.append(("macro level", "macro-mixing", "macro μ", _shares(benchmark, far, None)))
    if benchmark.weights is not None:
        shares = _shares(benchmark, ~inside, benchmark.weights)
        series.append(("by weight", "weight-mixing", "weight μ", shares))
    for index, (label, option, symbol, shares) in enumerate(series):
        axes.hist(shares, _SHARES, color=f"C{2 * index}", alpha=0.7 if index else 1, label=label)
        if (target := benchmark.manifest["options"].get(option)) is not None:
            axes.axvline(target, color=f"C{2 * index + 1}", label=f"target: {symbol} = {target:g}")
    axes.set(title="Mixing of the nodes", xlabel="share of external edges", ylabel="nodes")
    axes.legend()


def _draw_matrix(axes: Axes, benchmark: Benchmark) -> None:
    nodes = benchmark.nodes
    cells = min(nodes, _MATRIX_CELLS)
    cell_of = np.empty(nodes, dtype=np.int64)
    macro = () if benchmark.macro_labels is None else (benchmark.macro_labels,)
    cell_of[np.lexsort((benchmark.memberships[:, 0], *macro))] = np.arange(nodes) * cells // nodes
    rows, columns = cell_of[benchmark.edges].T
    counts = np.bincount(rows * cells + columns, minlength=cells * cells).reshape(cells, cells)
    counts = counts if benchmark.directed else counts + counts.T
    scale = LogNorm(0.5, max(int(counts.max()), 1))
    image = axes.imshow(counts, cmap="Blues", norm=scale, extent=(0, nodes, nodes, 0))
    axes.figure.colorbar(image, ax=axes, label="edges in a cell")
    axes.set(title="Adjacency matrix", xlabel="nodes, ordered by community")


def clustering_by_degree(graph: Benchmark) -> tuple[NDArray[Any], NDArray[Any], float]:
    """Return degrees, the mean local coefficient near each, and that of all degrees above 1.

    Directions are ignored. Each class of degrees is estimated from random pairs of neighbours.
    """
    ends = np.concatenate([graph.edges, graph.edges[:, ::-1]])
    arcs = np.unique(ends[:, 0] * graph.nodes + ends[:, 1])
    degrees = np.bincount(arcs // graph.nodes, minlength=graph.nodes)
    first = np.cumsum(degrees) - degrees
    classes = np.where(degrees > 1, np.floor(3 * np.log2(np.maximum(degrees, 1))), -1)
    random = np.random.default_rng(0)
    rows = []
    for each in np.unique(classes[classes >= 0]):
        members = np.flatnonzero(classes == each)
        nodes = random.choice(members, _WEDGES)
        one = random.integers(degrees[nodes])
        other = (one + random.integers(1, degrees[nodes])) % degrees[nodes]
        u, v = (arcs[first[nodes] + place] % graph.nodes for place in (one, other))
        wedges = u * graph.nodes + v
        closed = arcs[np.minimum(np.searchsorted(arcs, wedges), len(arcs) - 1)] == wedges
        rows.append((degrees[members].mean(), closed.mean(), len(members)))
    centres, means, counts = np.reshape(rows, (-1, 3)).T
    return centres, means, float(means @ counts / max(counts.sum(), 1))


def _draw_replica(grid: Any, real: Benchmark, replica: Benchmark) -> None:
    degrees, sizes, mixing, clustering = grid.flat
    for graph, label, marker in ((real, "real", "o"), (replica, "replica", "+")):
        style = {"marker": marker, "fillstyle": "none", "linestyle": "", "label": label}
        counted = _counted_degrees(graph)
        degrees.loglog(*_tail(counted[counted > 0]), **style)
        sizes.loglog(*_tail(_sizes(graph)), **style)
        outside = ~_inside(graph)
        shares = _shares(graph, outside, None)
        weights = np.full(len(shares), 1 / len(shares))
        name = f"{label}: μ = {outside.mean():.3f}"
        kind = "stepfilled" if graph is real else "step"
        alpha = 0.5 if graph is real else 1
        mixing.hist(shares, _SHARES, weights=weights, histtype=kind, alpha=alpha, label=name)
        centres, means, mean = clustering_by_degree(graph)
        style |= {"linestyle": "-", "label": f"{label}: mean {mean:.2f}"}
        clustering.plot(centres, means, **style)
    mixing.set(
        title="Mixing of the nodes", xlabel="share of external edges", ylabel="share of nodes"
    )
    mixing.legend()
    clustering.set(title="Clustering", xlabel="degree", ylabel="mean local coefficient")
    clustering.set(xscale="log", ylim=(0, None))
    for axes in (degrees, sizes, clustering):
        _label_logarithms(axes)


def _likeness(replica: Replica) -> str:
    """A line for the title, or nothing if the manifest has no such figures."""
    texts = []
    for name, (real, own) in replica.likeness.items():
        if name == "real_edge_share" and own is not None:
            texts.append(f"{own:.0%} real edges")
        elif real is not None and own is not None:
            style = "," if name == "components" else ".3f"
            # The panel of the clustering leaves out the nodes with fewer than two neighbours.
            label = "clustering of all nodes" if name == "average_clustering" else name
            texts.append(f"{label} {own:{style}} (real {real:{style}})")
    return "\n" + ", ".join(texts) if texts else ""


def draw(benchmark: Benchmark) -> Figure:
    """Return the figure; `Benchmark.plot` calls this."""
    figure, grid = pyplot.subplots(2, 2, figsize=(10, 8), layout="constrained")
    degrees, sizes, mixing, matrix = grid.flat
    options, members = benchmark.manifest["options"], _sizes(benchmark)
    if isinstance(benchmark, Replica) and benchmark.real is not None:
        _draw_replica(grid, benchmark.real, benchmark)
    else:
        _draw_tail(degrees, _counted_degrees(benchmark), options, "degree")
        _draw_tail(sizes, members, options, "community")
        _draw_mixing(mixing, benchmark)
        _draw_matrix(matrix, benchmark)
    title = "In-degrees" if benchmark.directed else "Degrees"
    degrees.set(title=title, xlabel="degree d", ylabel="share of nodes with d or more")
    sizes.set(
        title="Community sizes", xlabel="size s", ylabel="share of communities with s or more"
    )
    figure.suptitle(
        f"{benchmark.nodes:,} nodes, {len(benchmark.edges):,} edges, {len(members):,} communities"
        + (_likeness(benchmark) if isinstance(benchmark, Replica) else ""),
        wrap=True,
    )
    return figure


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m lfrgen.plot", description=__doc__)
    parser.add_argument(
        "folder", type=pathlib.Path, help="the output of lfrgen generate, or a table of scores"
    )
    parser.add_argument("-x", help="for scores: the parameter (default: a swept one)")
    parser.add_argument("-y", help="for scores: the column to draw (default: ami, or onmi)")
    parser.add_argument(
        "-o", "--output", type=pathlib.Path, help="default: FOLDER/benchmark.png or scores.png"
    )
    parser.add_argument("--force", action="store_true", help="replace an earlier figure")
    arguments = parser.parse_args()
    given = arguments.folder
    table = given if given.is_file() else given / "scores.csv"
    has_scores = given.is_file() or (given / "sweep.json").exists() or arguments.x or arguments.y
    path = arguments.output or (
        table.with_suffix(".png") if has_scores else given / "benchmark.png"
    )
    if path.exists() and not arguments.force:
        parser.error(f"{path} exists. Pass --force to replace it, or choose another --output")
    try:
        figure = plot_scores(table, arguments.x, arguments.y) if has_scores else draw(load(given))
        figure.savefig(path)
    except (InputError, ValueError) as error:
        parser.error(str(error))
    except OSError as error:
        print(f"cannot write {path}: {error.strerror}", file=sys.stderr)
        return 1
    print(path)
    return 0


if __name__ == "__main__":
    sys.exit(main())
