"""A list of hops from above, and as it was read."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from losmimo_core.basics.arrays import Array
from losmimo_core.basics.charts import Cell, Chart, Series, Table
from losmimo_core.basics.messages import Fixed, say, titled
from losmimo_core.reading.hop_list.rows import HopRow
from losmimo_core.reading.terrain.geodesics import Place, offset_of
from losmimo_core.studies.hop_list.result import ERROR, NEW, PENDING, HopResult, pending
from losmimo_core.world.ends import ENDS

# Curves take their colours in turn. In this order each verdict has its colour of the KML, and one colour is spare.
_IN_COLOUR_ORDER = (NEW, "no-gain", "doubles", "", "gains", ERROR, PENDING)


@dataclass(frozen=True, eq=False)
class HopMap:
    """`lines` is (hop, end, east and north) [km], and NaN for a hop with no places. `names` are at east and north."""

    chart: Chart
    lines: Array
    names: list[tuple[float, float, str]]


def colour_number(verdict: str) -> int:
    """Return which of the series colours a verdict has."""
    return _IN_COLOUR_ORDER.index(verdict)


def with_places(hop: HopResult, row: HopRow) -> HopResult:
    """Put a hop that has no plan on the map, where its row gives the places."""
    if hop.tx_place and hop.rx_place:
        return hop
    return replace(
        hop, tx_place=row.place("tx"), rx_place=row.place("rx"), tx_site=row.site("tx"), rx_site=row.site("rx")
    )


def unplanned(row: HopRow) -> HopResult:
    hop = with_places(pending(row), row)
    return replace(hop, verdict=ERROR, reason=say("Row {}: {}", row.number, str(row.error))) if row.error else hop


@lru_cache(maxsize=10_000)
def _kilometres(place: Place, origin: Place) -> tuple[float, float]:
    east, north = offset_of(place, origin)
    return east / 1e3, north / 1e3


def _degrees(angle: float, letters: str, decimals: int) -> str:
    return f"{abs(angle):.{decimals}f}° {letters[angle < 0]}"


def hop_map(hops: Sequence[HopResult]) -> HopMap:
    places = sorted((hop.tx_place for hop in hops if hop.tx_place), key=lambda place: place[1])
    origin = places[len(places) // 2] if places else (0.0, 0.0)
    lines = np.full((len(hops), 2, 2), np.nan)
    names: dict[tuple[float, float, str], None] = {}
    for index, hop in enumerate(hops):
        if hop.tx_place and hop.rx_place:
            lines[index] = start, stop = _kilometres(hop.tx_place, origin), _kilometres(hop.rx_place, origin)
            middle = (start[0] + stop[0]) / 2, (start[1] + stop[1]) / 2
            has_sites = hop.tx_site or hop.rx_site
            names |= dict.fromkeys(
                [(*start, hop.tx_site), (*stop, hop.rx_site)] if has_sites else [(*middle, hop.name)]
            )
    verdicts = np.array([hop.verdict for hop in hops], str)
    series = [_series(verdict, lines[verdicts == verdict]) for verdict in _IN_COLOUR_ORDER]
    across = titled(f"East of {_degrees(origin[1], 'EW', 2)}", "km")
    up = titled(f"North of {_degrees(origin[0], 'NS', 2)}", "km")
    return HopMap(Chart("Hops", across, up, series, equal_scales=True), lines, [name for name in names if name[2]])


def _series(verdict: str, lines: Array) -> Series:
    lines = lines[np.isfinite(lines).all(axis=(1, 2))]
    gaps = np.full((len(lines), 1, 2), np.nan)
    east, north = np.concatenate([lines, gaps], axis=1).reshape(-1, 2).T
    return Series(verdict if len(lines) else "", east, north, "dashed" if verdict in (ERROR, PENDING) else "line")


def table_as_read(rows: Sequence[HopRow]) -> Table:
    """Return what a planner should check before the list is planned."""
    header = ("Row", "Hop", titled("Length", "km"), "Frequency", "Dish at A", "Dish at B", "Fault")
    return Table("", header, [_cells_as_read(row) for row in rows])


def _cells_as_read(row: HopRow) -> list[Cell]:
    start, stop = row.place("tx"), row.place("rx")
    length = Fixed(float(np.hypot(*_kilometres(stop, start))), 2) if start and stop else None
    dishes = []
    for end in ENDS:
        diameter, height = row.entries.get(f"{end}.diameter"), row.entries.get(f"{end}.existing_height")
        dishes.append(f"{diameter or ''} {f'at {height}' if height else ''}".strip())
    frequency = str(row.entries.get("link.frequency", ""))
    return [row.number, row.name, length, frequency, *dishes, str(row.error or "")]
