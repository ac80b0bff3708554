"""Copies a radio's modes into a plan, so that the plan needs no other file."""

from collections.abc import Mapping, Sequence

from losmimo_core.plan.sections.radio import GIVEN_BY_A_SHEET
from losmimo_core.world.radio import SheetRow

MODE_UNITS = {"name": "", "rate": "Mbit/s", "threshold": "dBm", "power": "dBm", "snr": "dB"}
"""The keys of a [[mode]], each with the unit in which data sheets give it."""
_REPLACED = (*GIVEN_BY_A_SHEET, "radio.data_sheet", "radio.noise_figure")

Mode = Mapping[str, object]


def typed_modes(rows: Sequence[SheetRow]) -> list[Mode]:
    """Return a data sheet's rows as a plan holds them."""
    modes: list[Mode] = []
    for row in rows:
        numbers = {"rate": row.rate / 1e6, "threshold": row.threshold, "power": row.power, "snr": row.snr}
        typed = {key: f"{number:.10g} {MODE_UNITS[key]}" for key, number in numbers.items() if number is not None}
        modes.append({"name": row.name, **typed})
    return modes


def with_modes(modes: Sequence[Mode]) -> dict[str, object]:
    """Return the changes that make these the plan's modes, in place of any other way to give a radio."""
    return {**dict.fromkeys(_REPLACED), "mode": list(modes)}
