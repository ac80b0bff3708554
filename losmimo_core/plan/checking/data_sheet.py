"""Turns a data sheet into the power, the noise and the modulations that every figure is worked out from."""

import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from statistics import median

from losmimo_core.basics.errors import Fix, InputError, Read
from losmimo_core.basics.messages import Key, say
from losmimo_core.evaluation.radio.budget import thermal_noise_dbm
from losmimo_core.evaluation.radio.modulations import usual_snr_db
from losmimo_core.plan.entries import Entries
from losmimo_core.plan.files.names import named_path
from losmimo_core.plan.sections import Radio
from losmimo_core.plan.sections.radio import GIVEN_BY_A_SHEET, SheetMode
from losmimo_core.reading.code_rates import named_bits
from losmimo_core.reading.data_sheet import read_data_sheet
from losmimo_core.world.radio import Modulation, SheetRow

_USER_SHARE = 0.76  # real radios carry 72 to 80 % of bits times width
_USUAL_XPIF_DB = 20.0
_BITS_RANGE = (0.1, 32.0)


def sheet_rows(radio: Radio, modes: Sequence[SheetMode], folder: Path | None) -> Read[tuple[SheetRow, ...]]:
    """Return the rows of the plan's data sheet, if it has one."""
    if radio.data_sheet is None:
        return Read(tuple(SheetRow(row.name, row.rate, row.threshold, row.power, row.snr) for row in modes), ())
    if modes:
        fix = Fix("Use the plan's own rows", {"radio.data_sheet": None})
        raise InputError("give this or [[mode]] rows, not both.", "radio.data_sheet", fix)
    try:
        return read_data_sheet(named_path(folder, radio.data_sheet))
    except InputError as error:
        raise InputError(error.reason, "radio.data_sheet") from None


def with_data_sheet(radio: Radio, rows: Sequence[SheetRow], senders: int, entries: Entries) -> tuple[Radio, set[str]]:
    """Return the radio as the sheet implies it for so many sending antennas, and the keys that were worked out.

    No rate or margin depends on the width and the noise figure, which are estimates: only Shannon's figures do.
    """
    if stated := [key for key in GIVEN_BY_A_SHEET if key in entries]:
        fix = Fix("Use the data sheet", dict.fromkeys(stated))
        raise InputError(
            say("the data sheet takes its place. Remove {}, or the sheet.", Key(stated[0])), stated[0], fix
        )
    width = radio.bandwidth or _width(rows)
    noise = median(row.threshold - _needed_snr_db(row, width) for row in rows)
    implied = {
        "tx_power": max(row.power for row in rows) + 10 * math.log10(senders * radio.ports),
        "bandwidth": width,
        "noise_figure": max(noise - thermal_noise_dbm(width), 0.0),
        "xpif": _USUAL_XPIF_DB,
    }
    missing = {name: value for name, value in implied.items() if f"radio.{name}" not in entries}
    return replace(radio, **missing), {f"radio.{name}" for name in missing}  # type: ignore[arg-type]


def sheet_modulations(radio: Radio, rows: Sequence[SheetRow]) -> tuple[Modulation, ...]:
    """Return a modulation for each row, whose SNR is reached just where the level is at its threshold."""
    assert radio.bandwidth is not None
    highest, noise = max(row.power for row in rows), thermal_noise_dbm(radio.bandwidth) + radio.noise_figure
    return tuple(
        Modulation(
            name=row.name,
            bits=row.rate / radio.bandwidth,
            snr_db=row.threshold - noise + highest - row.power,
            back_off_db=highest - row.power,
            clean_db=_needed_snr_db(row, radio.bandwidth),
        )
        for row in rows
    )


def _width(rows: Sequence[SheetRow]) -> float:
    """If no name tells its bits, the slowest row is taken for QPSK."""
    symbol_rates = [row.rate / bits for row in rows if (bits := named_bits(row.name))]
    return median(symbol_rates or [min(row.rate for row in rows) / 2]) / _USER_SHARE


def _needed_snr_db(row: SheetRow, width: float) -> float:
    if row.snr is not None:
        return row.snr
    bits = named_bits(row.name) or row.rate / width / _USER_SHARE
    return usual_snr_db(min(max(bits, _BITS_RANGE[0]), _BITS_RANGE[1]))
