"""LFR benchmarks, scores for clusterings, and degree-preserving null models.

Keyword arguments are the options of the command line, with `_` for `-`. One seed gives the same
graph here and there. Jobs release the GIL and stop on Ctrl-C.
"""

from lfrgen._call import Progress
from lfrgen._comparisons import Backbone, Comparison, Significance
from lfrgen._core import InputError, RunError
from lfrgen._core import version as __version__
from lfrgen._evaluation import evaluate
from lfrgen._fit import Fit
from lfrgen._graphs import Benchmark, BipartiteGraph, Graph, Replica
from lfrgen._jobs import (
    backbone,
    fit,
    generate,
    randomize,
    realize,
    run,
    samples,
    score,
    significance,
    sweep,
    trade,
)
from lfrgen._results import load
from lfrgen._score_plot import plot_scores
from lfrgen._sweeps import Sweep

__all__ = [
    "Backbone",
    "Benchmark",
    "BipartiteGraph",
    "Comparison",
    "Fit",
    "Graph",
    "InputError",
    "Progress",
    "Replica",
    "RunError",
    "Significance",
    "Sweep",
    "__version__",
    "backbone",
    "evaluate",
    "fit",
    "generate",
    "load",
    "plot_scores",
    "randomize",
    "realize",
    "run",
    "samples",
    "score",
    "significance",
    "sweep",
    "trade",
]
