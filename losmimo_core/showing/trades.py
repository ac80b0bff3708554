"""Layouts against each other: by size, streams and rate."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.charts import Cell, Chart, Series, Spot, Table, Tone
from losmimo_core.basics.messages import Key, MethodName, Typed, WarningName, join, titled
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.plan.fields.kinds import as_text
from losmimo_core.showing.summary import printable

Column = Sequence[Cell]

_SAME_FIGURE = 2e-4
_SAME_SIZE = 0.01
_LETTERS = "ABCDEFGH"
_FORMULA_NAMES = {"subarrays": "Design 3", "paraxial": "Design 4", "independent-subarrays": "independent"}
_FARTHEST_SHOWN = 2.5  # times the largest design: a larger formula would squeeze them into a corner


@dataclass(frozen=True)
class Standing:
    """What a layout is chosen by: its figures at their worst, and the diagonal [m] of its larger designed array."""

    rank: float
    capacity: float
    size: float
    promised: float = 0.0
    """The rate [bit/s] at the required availability; with none required, that of the modem's fastest mode."""

    def is_about_as_good_as(self, other: "Standing") -> bool:
        keeps_rank = self.rank >= other.rank * (1 - _SAME_FIGURE)
        keeps_capacity = self.capacity >= other.capacity * (1 - _SAME_FIGURE)
        keeps_rate = self.promised >= other.promised
        return keeps_rank and keeps_capacity and keeps_rate and self.size <= other.size * (1 + _SAME_SIZE)


def standing(result: Evaluation) -> Standing:
    figures = result.zone or result.worst_case or result
    ends = result.world.free_ends or ("tx", "rx")
    size = max(math.hypot(*result.layout.end(end).size) for end in ends)
    return Standing(figures.effective_rank, figures.capacity_bps_hz, size, _promised(result))


def _promised(result: Evaluation) -> float:
    if not result.modes or not result.modes.modes:
        return 0.0
    is_required = result.world.climate.required_availability is not None
    mode = result.modes.promised if is_required else result.modes.modes[0]
    return mode.throughput_bps if mode else 0.0


def option_names(designs: Sequence[Evaluation], formulas: Sequence[Evaluation]) -> list[str]:
    methods = [result.layout.method for result in formulas]
    return [*_LETTERS[: len(designs)], *(_FORMULA_NAMES.get(method, method) for method in methods)]


def purpose(result: Evaluation) -> str:
    design, objective = result.plan.design, result.plan.objective
    if design.method != "auto":
        return "a formula; breaks the limits" if breaks_limits(result) else "a formula"
    aims = {"rank": "most streams", "size": "smallest", "promised": "highest promised rate"}
    aim = aims.get(objective, f"most {objective}")
    return f"{aim} for rank {design.min_rank:g}" if design.min_rank and objective != "rank" else aim


def breaks_limits(result: Evaluation) -> bool:
    return any(mask.any() for mask in result.breaks_limits.values())


def has_promise(result: Evaluation) -> bool:
    return result.modes is not None and result.world.climate.required_availability is not None


def _remarks(result: Evaluation) -> str:
    return join("; ", dict.fromkeys(WarningName(advice.code.replace("_", " ")) for advice in result.warnings))


def _in_the_zone(results: Sequence[Evaluation], key: str, unit: float = 1.0) -> Column:
    return [getattr(result.zone, key) / unit if result.zone else None for result in results]


def _three_ways(results: Sequence[Evaluation], name: str, key: str) -> dict[str, Column]:
    """Return a figure as drawn and, where any plan has them, at its worst and as built."""
    if any(result.zone for result in results):
        return {f"{name} in the zone": _in_the_zone(results, key)}
    others = {
        f"{name} worst": [result.worst_case and getattr(result.worst_case, key) for result in results],
        f"{name} as built": [result.as_built and getattr(result.as_built, key) for result in results],
    }
    known = {title: cells for title, cells in others.items() if any(cell is not None for cell in cells)}
    return {f"{name} drawn" if known else name: [getattr(result, key) for result in results], **known}


def detail_columns(results: Sequence[Evaluation]) -> dict[str, Column]:
    if any(result.zone for result in results):
        medians = _in_the_zone(results, "median_capacity_bps_hz")
        return {"Median bit/s/Hz": medians, "Remarks": [_remarks(result) for result in results]}
    return {
        titled("Tx size"): [max(result.layout.tx.size) for result in results],
        titled("Rx size"): [max(result.layout.rx.size) for result in results],
        titled("Closest"): [result.closest_designed_pair[0] for result in results],
        "Power over one pair (dB)": [result.received_power_db for result in results],
        "Remarks": [_remarks(result) for result in results],
    }


def figure_columns(results: Sequence[Evaluation]) -> dict[str, dict[str, Column]]:
    """Return the columns of the "rank", the "capacity" and the "promised" rate, each by its title."""
    rates: dict[str, Column] = {}
    if any(map(has_promise, results)):
        rates["Promised Gbit/s"] = [_promised(result) / 1e9 if has_promise(result) else None for result in results]
    if any(result.zone for result in results):
        rates["Gbit/s in the zone"] = _in_the_zone(results, "throughput_bps", 1e9)
    elif any(result.throughput_bps is not None for result in results):
        rates["Gbit/s"] = [result.throughput_bps and result.throughput_bps / 1e9 for result in results]
    return {
        "rank": _three_ways(results, "Rank", "effective_rank"),
        "capacity": _three_ways(results, "bit/s/Hz", "capacity_bps_hz"),
        "promised": rates,
    }


def table_of(title: str, columns: Mapping[str, Column]) -> Table:
    return Table(title, tuple(columns), [list(row) for row in zip(*columns.values(), strict=True)])


def options_table(designs: Sequence[Evaluation], formulas: Sequence[Evaluation]) -> Table:
    results = [*designs, *formulas]
    columns: dict[str, Column] = {"Option": option_names(designs, formulas)}
    columns[titled("Size")] = [standing(result).size for result in results]
    for group in figure_columns(results).values():
        columns |= group
    columns["What it is"] = [purpose(result) for result in results]
    columns["Method"] = [MethodName(result.layout.method) for result in results]
    return table_of("Options", columns)


def options_chart(designs: Sequence[Evaluation], formulas: Sequence[Evaluation]) -> Chart:
    """Return the rank, at its worst, against the size."""
    results = [*designs, *formulas]
    sizes = np.array([standing(result).size for result in results])
    values = np.array([standing(result).rank for result in results])
    is_design = np.arange(len(results)) < len(designs)
    is_shown = sizes <= _FARTHEST_SHOWN * (sizes[is_design].max() if designs else np.inf)
    names = option_names(designs, formulas)
    own, others = np.flatnonzero(is_design), np.flatnonzero(~is_design & is_shown)
    series = [
        Series("", sizes[own], values[own], "points", [names[row] for row in own], "accent"),
        Series("", sizes[others], values[others], "points", [names[row] for row in others], "faint"),
    ]
    spots = []
    for row in np.flatnonzero(is_shown):
        tone: Tone = "accent" if is_design[row] else "faint"
        spots.append(Spot(sizes[row], values[row], names[row], tone, is_under=not is_design[row]))
    return Chart("Effective rank against size", titled("Size"), "Effective rank", series, spots=spots)


def _figures(result: Evaluation) -> dict[str, float | None]:
    if zone := result.zone:
        return {
            "Rank in the zone": zone.effective_rank,
            "Capacity in the zone (bit/s/Hz)": zone.capacity_bps_hz,
            "Throughput in the zone (Gbit/s)": zone.throughput_bps / 1e9,
            "Median capacity (bit/s/Hz)": zone.median_capacity_bps_hz,
            "Antennas": len(result.layout.tx) + len(result.layout.rx),
            "Warnings": len(result.warnings),
        }
    worst, built, promised = result.worst_case, result.as_built, result.modes and result.modes.promised
    return {
        "Effective rank": result.effective_rank,
        "Capacity (bit/s/Hz)": result.capacity_bps_hz,
        "Worst rank": worst.effective_rank if worst else None,
        "Worst capacity (bit/s/Hz)": worst.capacity_bps_hz if worst else None,
        "Rank as built": built.effective_rank if built else None,
        "Capacity as built (bit/s/Hz)": built.capacity_bps_hz if built else None,
        "Throughput (Gbit/s)": None if result.throughput_bps is None else result.throughput_bps / 1e9,
        "Promised (Gbit/s)": promised.throughput_bps / 1e9 if promised else None,
        titled("Transmitter's size"): math.hypot(*result.layout.tx.size),
        titled("Receiver's size"): math.hypot(*result.layout.rx.size),
        "Antennas": len(result.layout.tx) + len(result.layout.rx),
        "Power over one pair (dB)": result.received_power_db,
        "Warnings": len(result.warnings),
    }


def side_by_side(pinned: Evaluation, present: Evaluation, names: tuple[str, str] = ("Pinned", "Now")) -> Table:
    """Return two results' figures with the change in each, and then the keys in which their plans differ."""
    rows: list[list[Cell]] = []
    before, after = _figures(pinned), _figures(present)
    for label in before | after:
        one, other = before.get(label), after.get(label)
        if one is not None or other is not None:
            rows.append([label, one, other, None if one is None or other is None else other - one])
    rows.append(["Method", MethodName(pinned.layout.method), MethodName(present.layout.method), None])
    before_keys, after_keys = pinned.plan.entries, present.plan.entries
    for key in sorted(before_keys.keys() | after_keys.keys()):
        if before_keys.get(key) != after_keys.get(key) and not key.startswith(
            ("project.", "design.method", "measurement.")
        ):
            rows.append([Key(key), _short(key, before_keys.get(key)), _short(key, after_keys.get(key)), None])
    return Table("Side by side", ("Figure", *names, "Change"), rows)


def _short(key: str, raw: object) -> str | None:
    if raw is None:
        return None
    text = printable(as_text(raw))
    return Typed(text, key, raw) if len(text) <= 24 else f"{text[:23]}…"
