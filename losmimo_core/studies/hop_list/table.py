"""A list's results as a table for the eye, and as records for scripts and spreadsheets."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from losmimo_core.advice.advice import Advice
from losmimo_core.basics.charts import Cell, Table
from losmimo_core.basics.errors import quoted
from losmimo_core.basics.messages import Fixed, LengthList, join, say, titled
from losmimo_core.showing.summary import printable
from losmimo_core.studies.hop_list.result import VERDICTS, HopResult

HEADER = (
    *("Hop", titled("Length", "km"), "Before (Mbit/s)", "After (Mbit/s)"),
    *("Verdict", "Dishes at A", "Dishes at B", "Reason"),
)
_KEYS = ("name", "length_m", "before_bps", "after_bps", "verdict", "reason", "tx_heights_m", "rx_heights_m", "file")
_SITES = tuple(f"{end}_{part}" for end in "ab" for part in ("site", "latitude", "longitude"))


def hop_cells(hop: HopResult) -> list[Cell]:
    """Return one row under `HEADER`."""
    length = None if hop.length_m is None else Fixed(hop.length_m / 1e3, 2)
    rates = [None if rate is None else round(rate / 1e6, 1) for rate in (hop.before_bps, hop.after_bps)]
    heights = [LengthList(" + ", each, ".2f") if each else None for each in (hop.tx_heights_m, hop.rx_heights_m)]
    return [" ".join(printable(hop.name).split()), length, *rates, hop.verdict, *heights, hop.reason]


def hop_table(hops: Sequence[HopResult]) -> Table:
    return Table(tally(hops), HEADER, [hop_cells(hop) for hop in hops])


def tally(hops: Sequence[HopResult]) -> str:
    """Return a line such as "8 hops (doubles: 5, new: 2, error: 1)"."""
    counts = Counter(hop.verdict for hop in hops)
    verdicts = ", ".join(f"{verdict}: {counts[verdict]}" for verdict in VERDICTS if counts[verdict])
    return f"{len(hops)} {'hop' if len(hops) == 1 else 'hops'} ({verdicts})"


def gathered_warnings(hops: Sequence[HopResult]) -> list[Advice]:
    """Return each kind of warning once, in the words of its first hop: a long list repeats the same few."""
    by_code: dict[str, dict[int, tuple[HopResult, Advice]]] = {}
    for index, hop in enumerate(hops):
        for advice in hop.warnings:
            by_code.setdefault(advice.code, {}).setdefault(index, (hop, advice))
    gathered = []
    for code, found in by_code.items():
        (hop, advice), *others = found.values()
        more = f" (and {len(others)} more with a warning of this kind)" if others else ""
        gathered.append(Advice(code, say("{}{}: {}", quoted(hop.name), more, advice.message)))
    return gathered


def hop_record(hop: HopResult) -> dict[str, Any]:
    warnings = [{"code": advice.code, "message": advice.message} for advice in hop.warnings]
    return {key: getattr(hop, key) for key in _KEYS} | {"warnings": warnings}


def data_table(hops: Sequence[HopResult]) -> Table:
    """The columns have the names of the JSON and, for the sites, those of a list."""
    return Table("Hops", [*_KEYS, *_SITES, "warnings"], [_data_cells(hop) for hop in hops])


def _data_cells(hop: HopResult) -> list[Cell]:
    length = None if hop.length_m is None else round(hop.length_m, 3)
    heights = [" + ".join(f"{height:g}" for height in each) for each in (hop.tx_heights_m, hop.rx_heights_m)]
    cells: list[Cell] = [hop.name, length, hop.before_bps, hop.after_bps, hop.verdict, hop.reason, *heights, hop.file]
    cells += [hop.tx_site, *(hop.tx_place or (None, None)), hop.rx_site, *(hop.rx_place or (None, None))]
    cells.append(join(" ", (advice.message for advice in hop.warnings)))
    return [printable(cell) if isinstance(cell, str) else cell for cell in cells]
