"""Results as plain data to show: the window, the report and the command line all draw from these."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from losmimo_core.basics.arrays import Array
from losmimo_core.basics.units import format_number

Cell = str | int | float | None
# What a thing is, where that should set its colour. Curves with no tone take the series colours in turn.
Tone = Literal["ink", "faint", "accent", "warning", "error", "good", "ground", "cover", "water"]

_MOST_DECIMALS = 6


def cell_text(cell: Cell) -> str:
    """Return a cell for the eye. A missing number is a dash."""
    if cell is None or (isinstance(cell, float) and not np.isfinite(cell)):
        return "–"
    return format_number(cell, 5) if isinstance(cell, float) else str(cell)


def shared_decimals(column: Sequence[Cell]) -> int:
    """Return the decimals that line a column up: five digits of its largest number, and three of its smallest."""
    sizes = np.abs([cell for cell in column if isinstance(cell, float)])
    sizes = sizes[np.isfinite(sizes) & (sizes >= 10.0**-_MOST_DECIMALS)]
    if not len(sizes):
        return 0
    for_largest = 4 - np.floor(np.log10(sizes.max()))
    for_smallest = 2 - np.floor(np.log10(sizes.min()))
    decimals = int(np.clip(max(for_largest, for_smallest), 0, _MOST_DECIMALS))
    while decimals and np.array_equal(sizes.round(decimals), sizes.round(decimals - 1)):
        decimals -= 1
    return decimals


def aligned_text(cell: Cell, decimals: int) -> str:
    """Return a cell with its column's decimals. A number too small or too large for them keeps its own form."""
    if isinstance(cell, float) and (cell == 0 or 10.0**-_MOST_DECIMALS <= abs(cell) < 1e12):
        return f"{round(cell, decimals) + 0.0:.{decimals}f}"
    return cell_text(cell)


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
    tone: Tone | None = None


@dataclass(frozen=True, eq=False)
class Area:
    """A filled band between `low` and `high`. With no `low` it reaches the plot's foot, as terrain does."""

    name: str
    x: Array
    high: Array
    low: Array | None = None
    tone: Tone = "accent"


@dataclass(frozen=True)
class Spot:
    """A labelled point. The label stands over it, unless it `is_under`."""

    x: float
    y: float
    label: str
    tone: Tone = "ink"
    is_under: bool = False
    has_dot: bool = True


@dataclass(frozen=True, eq=False)
class Chart:
    """Curves over one axis, in front of `areas`. A curve with no name stays out of the legend.

    `marks` are labelled vertical lines, and `thresholds` horizontal ones. `y_range` overrules the range that shows all.
    With `equal_scales` a unit is as long across as up. `x_ticks` replace the round values along the axis.
    `credit` names the source of the data, in small print.
    """

    title: str
    x_label: str
    y_label: str
    series: Sequence[Series]
    marks: Sequence[tuple[float, str]] = ()
    areas: Sequence[Area] = ()
    spots: Sequence[Spot] = ()
    thresholds: Sequence[tuple[float, str]] = ()
    y_range: tuple[float, float] | None = None
    equal_scales: bool = False
    x_ticks: Sequence[tuple[float, str]] = ()
    credit: str = ""

    def curves(self) -> list[Series]:
        """Return the series, and then the edges of the areas."""
        edges = []
        for area in self.areas:
            if area.low is None:
                edges.append(Series(area.name, area.x, area.high))
            else:
                edges.append(Series(f"{area.name}, top", area.x, area.high))
                edges.append(Series(f"{area.name}, bottom", area.x, area.low))
        return [*self.series, *edges]

    def table(self) -> Table:
        rows = [
            (curve.name, float(x), float(y)) for curve in self.curves() for x, y in zip(curve.x, curve.y, strict=True)
        ]
        marks = [(label, float(x), None) for x, label in self.marks]
        spots = [(spot.label, float(spot.x), float(spot.y)) for spot in self.spots]
        thresholds = [(label, None, float(y)) for y, label in self.thresholds]
        return Table(self.title, ("curve", self.x_label, self.y_label), [*rows, *marks, *spots, *thresholds])


@dataclass(frozen=True, eq=False)
class HeatMap:
    """`values[i, j]` lies at `x[i]`, `y[j]`. NaN is a gap.

    `levels` are the ends of the colour bar. `outlines`, such as walls, and `spots` are drawn over the map.
    With `shades`, from 0 (dark) to 1, it is a relief: heights over kilometres east and north. `credit` is a chart's.
    `gaps` may give each gap's reason, which marks it. With `is_numbered` the values name things, from 1.
    """

    title: str
    x_label: str
    y_label: str
    value_label: str
    x: Array
    y: Array
    values: Array
    levels: tuple[float, float] | None = None
    outlines: Sequence[Series] = ()
    spots: Sequence[Spot] = ()
    equal_scales: bool = False
    shades: Array | None = None
    credit: str = ""
    gaps: Array | None = None
    is_numbered: bool = False

    def table(self) -> Table:
        rows = [(float(self.x[i]), float(self.y[j]), float(value)) for (i, j), value in np.ndenumerate(self.values)]
        return Table(self.title, (self.x_label, self.y_label, self.value_label), rows)


Figure = Chart | HeatMap | Table
