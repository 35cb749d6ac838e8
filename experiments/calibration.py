"""Compares the defaults' samples with a long run of switching, in mean and spread."""

import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from experiments.programs import Row, probe
from experiments.sequences import FAMILIES, MATRICES, lists_of

HUB_STATISTICS = ("hubs4", "hubs16", "hubs64", "hubs256")
STATISTICS = ("products", "triangles", "mutual", "shared", "kept", *HUB_STATISTICS)
# In standard errors. One of a few hundred fair comparisons exceeds it in about one run of thirty.
NOISE = 4
LAYERS = {"communities": 0, "global-graph": 1}

Series = NDArray[np.float64]


def _variance_of_mean(values: Series, chained: bool) -> float:
    """Samples of one chain count for less if each resembles the one before."""
    centred = values - values.mean()
    if not centred.any():
        return 0
    echo = max(0, centred[1:] @ centred[:-1] / (centred @ centred)) if chained else 0
    return float(centred.var(ddof=1) / len(values) * (1 + echo) / (1 - echo))


def _errors_apart(ours: Series, reference: Series) -> float:
    difference = ours.mean() - reference.mean()
    error = np.sqrt(_variance_of_mean(ours, False) + _variance_of_mean(reference, True))
    return float(difference / error if error > 0 else np.inf if difference else 0)


def compare(ours: Series, reference: Series) -> Row:
    """The shift in standard deviations and the ratio of spreads, and both in standard errors."""
    deviation = reference.std()
    return {
        "shift": (ours.mean() - reference.mean()) / deviation if deviation else 0,
        "shift_errors": _errors_apart(ours, reference),
        "spread": ours.std() / deviation if deviation else 1,
        "spread_errors": _errors_apart(
            (ours - ours.mean()) ** 2, (reference - reference.mean()) ** 2
        ),
    }


def within_noise(row: Row) -> bool:
    return bool(max(abs(row["shift_errors"]), abs(row["spread_errors"])) <= NOISE)


def _samples(recipe: str, **extras: object) -> list[Row]:
    family, *words = recipe.split()
    if family == "part":
        return _samples(" ".join(words), part=1, **extras)
    options = {"threads": 1} | dict(word.split("=") for word in words if "=" in word)
    if family in LAYERS:
        return probe("calibration", options, layer=LAYERS[family], **extras)
    arguments = [word for word in words if "=" not in word]
    if family in ("directed", "bipartite"):
        lists = lists_of(MATRICES[arguments[0]](*map(float, arguments[1:])), family)
    else:
        lists = {"degrees": FAMILIES[family](*map(float, arguments))}
    with tempfile.TemporaryDirectory() as folder:
        for name, degrees in lists.items():
            np.savetxt(Path(folder, name), degrees, fmt="%d")
        return probe(
            "calibration", {name: Path(folder, name) for name in lists} | options, **extras
        )


def calibrate(recipe: str, **extras: object) -> list[Row]:
    """A row for each statistic."""
    rows = _samples(recipe, **extras)
    ours, reference = (
        [row for row in rows if row["sampler"] == sampler] for sampler in ("lfrgen", "switching")
    )
    chosen = {key: ours[0][key] for key in ("nodes", "edges", "paired", "rounds")}
    return [
        chosen
        | {"statistic": name}
        | compare(*(np.array([row[name] for row in part], float) for part in (ours, reference)))
        for name in STATISTICS
        if name in ours[0]
    ]


def verdict(rows: list[Row]) -> list[str]:
    """What is wrong: a default that is biased, or a control that does not show its bias."""
    cases = dict.fromkeys((row["group"], row["case"]) for row in rows)
    return [
        f"{group} {case}: {'no bias is seen' if group == 'control' else 'beyond the noise'}"
        for group, case in cases
        if all(within_noise(row) for row in rows if (row["group"], row["case"]) == (group, case))
        == (group == "control")
    ]
