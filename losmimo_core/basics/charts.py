"""Results as plain data to show: the window, the report and the command line all draw from these."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from losmimo_core.basics.arrays import Array
from losmimo_core.basics.units import format_number

Cell = str | int | float | None


def cell_text(cell: Cell) -> str:
    """Return a cell for the eye. A missing number is a dash."""
    if cell is None or (isinstance(cell, float) and not np.isfinite(cell)):
        return "–"
    return format_number(cell, 5) if isinstance(cell, float) else str(cell)


@dataclass(frozen=True)
class Table:
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]

    def table(self) -> "Table":
        return self


@dataclass(frozen=True, eq=False)
class Series:
    """One curve. NaN in `y` is a gap; `notes` may give the reason for each point."""

    name: str
    x: Array
    y: Array
    style: Literal["line", "dashed", "points", "bars"] = "line"
    notes: Sequence[str] = ()


@dataclass(frozen=True, eq=False)
class Chart:
    """Curves over one axis. `marks` are labelled vertical lines."""

    title: str
    x_label: str
    y_label: str
    series: Sequence[Series]
    marks: Sequence[tuple[float, str]] = ()

    def table(self) -> Table:
        rows = [
            (curve.name, float(x), float(y)) for curve in self.series for x, y in zip(curve.x, curve.y, strict=True)
        ]
        marks = [(label, float(x), None) for x, label in self.marks]
        return Table(self.title, ("curve", self.x_label, self.y_label), [*rows, *marks])


@dataclass(frozen=True, eq=False)
class HeatMap:
    """`values[i, j]` lies at `x[i]`, `y[j]`. NaN is a gap."""

    title: str
    x_label: str
    y_label: str
    value_label: str
    x: Array
    y: Array
    values: Array
    levels: tuple[float, float] | None = None

    def table(self) -> Table:
        rows = [(float(self.x[i]), float(self.y[j]), float(value)) for (i, j), value in np.ndenumerate(self.values)]
        return Table(self.title, (self.x_label, self.y_label, self.value_label), rows)


Figure = Chart | HeatMap | Table
