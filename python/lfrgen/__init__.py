"""LFR benchmarks, scores for clusterings, and degree-preserving null models.

Keyword arguments are the options of the command line, with `_` for `-`. One seed gives the same
graph here and there. Jobs release the GIL and stop on Ctrl-C.
"""

from lfrgen._call import Progress
from lfrgen._core import InputError, RunError
from lfrgen._core import version as __version__
from lfrgen._evaluation import evaluate
from lfrgen._fit import Fit
from lfrgen._graphs import Benchmark, BipartiteGraph, Graph, Replica
from lfrgen._jobs import fit, generate, randomize, realize, run, samples, score, sweep, trade
from lfrgen._results import load
from lfrgen._score_plot import plot_scores
from lfrgen._sweeps import Sweep

__all__ = [
    "Benchmark",
    "BipartiteGraph",
    "Fit",
    "Graph",
    "InputError",
    "Progress",
    "Replica",
    "RunError",
    "Sweep",
    "__version__",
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
    "sweep",
    "trade",
]
