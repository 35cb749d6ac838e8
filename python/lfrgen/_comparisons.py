"""The results of `significance` and `backbone`."""

from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from lfrgen._call import Path

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False)
class Comparison:
    """One statistic of a graph beside that of its null models.

    A figure that cannot be had is None, and `remark` says why. If the statistic has points, as a
    curve does, each figure is an array with an entry for each `point`, and NaN for None.
    """

    observed: Any
    mean: Any
    sd: Any
    z: Any
    p_greater: Any
    """Small if the observed value is unusually large."""
    p_less: Any
    """Small if the observed value is unusually small."""
    p_two_sided: Any
    low_95: Any = field(repr=False)
    high_95: Any = field(repr=False)
    """Between these two lie the central 95% of the null values."""
    ratio: Any = field(repr=False)
    """The observed value over the null mean."""
    null_below: Any = field(repr=False)
    null_equal: Any = field(repr=False)
    null_above: Any = field(repr=False)
    """The numbers of null models with a smaller value, the same one, and a larger one."""
    in_words: Any = field(repr=False)
    remark: Any = field(repr=False)
    values: NDArray[np.float64] = field(repr=False)
    """The value of each null model, or a row of them if there are points."""
    point: list[Any] | None = field(default=None, repr=False)
    meaning: str = field(default="", repr=False)

    @staticmethod
    def of_json(figures: dict[str, Any]) -> "Comparison":
        known: dict[str, Any] = {each.name: figures.get(each.name) for each in fields(Comparison)}
        values = np.array(known["values"], np.float64).T
        if known["point"] is not None:
            known |= {name: np.array(known[name], np.float64) for name in _NUMBERS}
        known |= {"values": values, "meaning": figures.get("meaning", "")}
        return Comparison(**known)

    def _rows(self) -> Iterator[dict[str, Any]]:
        figures = {name: getattr(self, name) for name in (*_NUMBERS, "in_words", "remark")}
        if self.point is None:
            yield {"point": None, **figures}
        for i, point in enumerate(self.point or ()):
            yield {"point": point} | {name: column[i] for name, column in figures.items()}


_NUMBERS = [each.name for each in fields(Comparison)][:13]


def _line_of(row: dict[str, Any]) -> str:
    def shown(name: str, digits: int) -> str:
        return (
            "undefined" if row[name] is None or np.isnan(row[name]) else f"{row[name]:.{digits}g}"
        )

    title = row["statistic"] if row["point"] is None else f"{row['statistic']} {row['point']}"
    words = ": ".join(filter(None, (row["in_words"], row["remark"])))
    figures = (
        f"null mean {shown('mean', 6)}, z {shown('z', 3)}, two-sided p {shown('p_two_sided', 3)}"
    )
    return f"{title}: {shown('observed', 6)} ({figures}), {words}"


@dataclass(frozen=True, eq=False, repr=False)
class Significance:
    """The statistics of a graph beside those of its null models.

    `result["triangles"]` is `result.statistics["triangles"]`. If there is only one statistic, the
    result has its figures too, such as `result.z`.
    """

    statistics: dict[str, Comparison]
    samples: int
    seed: int
    realised: dict[str, Any]
    """The size of the graph, and the worst fit of any weights, such as `strength_correlation`."""

    def __len__(self) -> int:
        return len(self.statistics)

    def __getitem__(self, name: str) -> Comparison:
        return self.statistics[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.statistics)

    def __getattr__(self, name: str) -> Any:
        if name not in Comparison.__dataclass_fields__:
            raise AttributeError(f"the result has no attribute {name!r}")
        first, *others = self.statistics
        if others:
            raise AttributeError(f"there are several statistics. Choose one: [{first!r}].{name}")
        return getattr(self[first], name)

    def _rows(self) -> list[dict[str, Any]]:
        return [{"statistic": name, **row} for name in self for row in self[name]._rows()]

    def __repr__(self) -> str:
        return "\n".join(map(_line_of, self._rows()))

    def to_pandas(self) -> Any:
        """Return a `pandas.DataFrame` with a row for each value, as `--csv` has them."""
        import pandas

        rows = self._rows()
        points = pandas.Series([row["point"] for row in rows], dtype=object)
        return pandas.DataFrame(rows).astype(dict.fromkeys(_NUMBERS, float)).assign(point=points)

    def plot(self, path: Path | None = None) -> "Figure":
        """Draw each statistic's null distribution and its observed value; save them at `path`."""
        from lfrgen._null_plot import draw

        figure = draw(self.statistics)
        if path is not None:
            figure.savefig(path)
        return figure


@dataclass(frozen=True, eq=False)
class Backbone:
    """The pairs of rows that share more columns than in the null models."""

    pairs: list[dict[str, Any]] = field(repr=False)
    """Each has `source`, `target`, `shared`, `expected`, `p` and `p_corrected`."""
    tested_pairs: int
    samples: int
    seed: int

    @property
    def edges(self) -> list[tuple[Any, Any]]:
        return [(pair["source"], pair["target"]) for pair in self.pairs]

    def to_pandas(self) -> Any:
        """Return a `pandas.DataFrame` with a row for each pair."""
        import pandas

        columns = ["source", "target", "shared", "expected", "p", "p_corrected"]
        return pandas.DataFrame(self.pairs, columns=columns)
