"""The one comparison: each layout once, ranked and plotted by the figure that holds."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from losmimo_core.basics.arrays import Array
from losmimo_core.basics.charts import Cell, Chart, Series, Spot, Table, Tone
from losmimo_core.basics.messages import Fixed, MethodName, join, say, titled
from losmimo_core.basics.units import format_length
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.showing.trades import (
    Column,
    Standing,
    breaks_limits,
    detail_columns,
    figure_columns,
    has_promise,
    standing,
    table_of,
)
from losmimo_core.showing.zone import whereabouts

FIGURES = {"rank": "Effective rank", "capacity": "Capacity", "promised": "Promised rate"}
_UNITS = {"rank": "", "capacity": " (bit/s/Hz)", "promised": " (Gbit/s)"}
_SAME_PLACE = 1e-5  # m: finer than anyone builds
_LONGEST_LABEL = 9  # letters: longer names would cover their neighbours, and the read-out has them
_LONGEST_NAME = 16  # letters, of a row's names together
_COLUMN_ENDINGS = {" in the zone": "in the zone", " as built": "as built", " at its worst": "worst", "": ""}
_LIMITS = {
    "antennas_coincide": "least gap",
    "antennas_too_close": "least gap",
    "exceeds_mounting_area": "mounting area",
    "in_keep_out": "keep-out",
    "off_grid": "grid",
}
_FARTHEST_SHOWN = 2.5  # times the largest that keeps the limits: a larger one would squeeze those into a corner


@dataclass(frozen=True)
class Row:
    """A layout under all its `names`. One that `is_foreign` may have been judged on another link."""

    names: tuple[str, ...]
    result: Evaluation
    purpose: str = ""
    is_foreign: bool = False

    @property
    def name(self) -> str:
        return join(" = ", self.names)

    @property
    def short_name(self) -> str:
        """The first name, and those of the others that fit a narrow column. A method's is long in the window."""
        names = [self.names[0]]
        for name in self.names[1:]:
            is_short = len(" = ".join([*names, name])) <= _LONGEST_NAME
            if is_short and not any(isinstance(each, MethodName) for each in (names[0], name)):
                names.append(name)
        return join(" = ", names)


def held(result: Evaluation) -> Standing:
    """Return the figures to rely on: as built, which counts the ranges too, else at their worst, else as drawn."""
    figures = result.zone or result.as_built or result.worst_case or result
    return replace(standing(result), rank=figures.effective_rank, capacity=figures.capacity_bps_hz)


def _in_order(positions: Array) -> Array:
    return np.asarray(positions[np.lexsort(np.round(positions / _SAME_PLACE).T)])


def _is_same(one: Row, other: Row) -> bool:
    """Methods number their antennas differently, so the order does not count."""
    for own, theirs in zip(one.result.layout.arrays, other.result.layout.arrays, strict=True):
        if len(own) != len(theirs):
            return False
        if np.abs(_in_order(own.positions) - _in_order(theirs.positions)).max() > _SAME_PLACE:
            return False
    return not (one.is_foreign or other.is_foreign) or np.allclose(_figures(one.result), _figures(other.result))


def _figures(result: Evaluation) -> list[float]:
    own = held(result)
    return [result.effective_rank, result.capacity_bps_hz, own.rank, own.capacity, own.promised]


def ranked(rows: Iterable[Row], figure: str) -> list[Row]:
    """Return each layout once, the best by one of `FIGURES` first. Those that break a limit come last."""
    distinct: list[Row] = []
    for row in rows:
        number = next((number for number, earlier in enumerate(distinct) if _is_same(earlier, row)), None)
        if number is None:
            distinct.append(row)
        else:
            first = distinct[number]
            names = tuple(dict.fromkeys(first.names + row.names))
            distinct[number] = replace(first, names=names, purpose=first.purpose or row.purpose)

    def place(row: Row) -> tuple[float, ...]:
        own = held(row.result)
        return breaks_limits(row.result), -round(getattr(own, figure), 4), -round(own.rank, 4), own.size

    return sorted(distinct, key=place)


def row_holding(rows: Sequence[Row], wanted: Row) -> Row | None:
    """Return the row that has this layout now, unless a later option has beaten it."""
    return next((row for row in rows if _is_same(row, wanted)), None)


def _basis(rows: Sequence[Row], figure: str) -> str:
    if figure == "promised":
        return ""
    rows = [row for row in rows if not row.is_foreign] or rows
    if any(row.result.zone for row in rows):
        return " in the zone"
    if any(row.result.as_built for row in rows):
        return " as built"
    return " at its worst" if any(row.result.worst_case for row in rows) else ""


def _are_spread(rows: Sequence[Row]) -> bool:
    return any(row.result.plan.is_spread for row in rows)


def _title(rows: Sequence[Row], figure: str) -> str:
    return FIGURES[figure] + _basis(rows, figure)


def layouts_table(rows: Sequence[Row], figure: str, reasons: Sequence[tuple[str, str]] = ()) -> Table:
    """Return the rows with the column that ranks them first, and then the `reasons` of what has no design."""
    results = [row.result for row in rows]
    groups = figure_columns(results)
    own = groups.pop(figure)
    ranking = [title for title in own if title.endswith(_COLUMN_ENDINGS[_basis(rows, figure)])][:1]
    columns: dict[str, Column] = {"Layout": [row.short_name for row in rows]}
    columns |= {title: own[title] for title in ranking}
    if not _are_spread(rows):
        columns[titled("Diagonal")] = [_three_digits(standing(result).size) for result in results]
    if any(map(breaks_limits, results)):
        columns["Limits broken"] = [_broken_limits(result) or "none" for result in results]
    counts = [f"{len(result.layout.tx)} + {len(result.layout.rx)}" for result in results]
    if len(set(counts)) > 1 or _are_spread(rows):
        columns["Antennas"] = counts
    for group in (own, *groups.values()):
        columns |= group
    columns["What it is"] = [_what_it_is(row) for row in rows]
    if any(row.short_name != row.name for row in rows):
        columns["All its names"] = [row.name for row in rows]
    columns |= detail_columns(results)
    table = table_of(f"Layouts, by {_title(rows, figure).lower()}", columns)
    blanks: list[Cell] = [None] * (len(columns) - 2)
    return replace(table, rows=[*table.rows, *([name, *blanks, reason] for name, reason in reasons)])


def _three_digits(size: float) -> Fixed:
    whole_digits = math.floor(math.log10(size)) + 1 if size > 0 else 1
    return Fixed(size, max(3 - whole_digits, 0))


def _broken_limits(result: Evaluation) -> str:
    """Return their names, such as "mounting area, grid"; nothing if all are kept."""
    if not breaks_limits(result):
        return ""
    names = dict.fromkeys(_LIMITS[advice.code] for advice in result.warnings if advice.code in _LIMITS)
    return ", ".join(names) or "mounting"


def _what_it_is(row: Row) -> str:
    return join(", ", filter(None, [MethodName(row.result.layout.method), row.purpose]))


def point_of(result: Evaluation, figure: str) -> tuple[float, float]:
    """Return where the chart has a layout: its size [m] or, in a zone, its count, and the figure that holds."""
    own = held(result)
    across = len(result.layout.tx) if result.plan.is_spread else own.size
    up = own.promised / 1e9 if figure == "promised" else getattr(own, figure)
    return across, up


def layouts_chart(rows: Sequence[Row], figure: str, chosen: Row | None = None) -> Chart:
    within_limits = [held(row.result).size for row in rows if not breaks_limits(row.result)]
    farthest = _FARTHEST_SHOWN * max(within_limits, default=math.inf)
    shown = [row for row in rows if row is chosen or row.result.plan.is_spread or held(row.result).size <= farthest]
    points = np.array([point_of(row.result, figure) for row in shown]).reshape(-1, 2)
    spots = []
    for row, (size, value) in zip(shown, points, strict=True):
        tone: Tone = "warning" if row is chosen else "faint" if breaks_limits(row.result) else "accent"
        is_labelled = row is chosen or len(row.names[0]) <= _LONGEST_LABEL
        spots.append(Spot(size, value, row.names[0] if is_labelled else "", tone))
    series = Series("", points[:, 0], points[:, 1], "points", [row.name for row in shown], "faint")
    y_label = FIGURES[figure] + _UNITS[figure]
    if _are_spread(rows):
        ticks = [(count, f"{count:g}") for count in np.unique(points[:, 0]).tolist()]
        return Chart(_title(rows, figure), "Transmit antennas", y_label, [series], spots=spots, x_ticks=ticks)
    return Chart(f"{_title(rows, figure)} against size", titled("Diagonal"), y_label, [series], spots=spots)


def usual_figure(result: Evaluation) -> str:
    """Return which of `FIGURES` a link is chosen by."""
    if result.zone:
        return "capacity"
    if has_promise(result) and result.plan.objective not in ("rank", "capacity"):
        return "promised"
    return "rank" if result.plan.objective in ("rank", "size") else "capacity"


def one_line(row: Row) -> str:
    own = held(row.result)
    figures = f"rank {own.rank:.2f} and {own.capacity:.1f} bit/s/Hz"
    basis = _basis([row], "rank").replace("its", "their")
    extent = say("diagonal {}", format_length(own.size, 3))
    if row.result.world.tx.surfaces:
        extent = whereabouts(row.result)
    line = say("{} ({}): {}{}, {}", row.name, _what_it_is(row), figures, basis, extent)
    broken = _broken_limits(row.result)
    return say("{}. Limits broken: {}", line, broken) if broken else line
