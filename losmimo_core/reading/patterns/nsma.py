"""NSMA WG16.99.050 files: lines of `KEY:,value`, with cuts for each frequency and polarisation."""

import re
from dataclasses import dataclass, field

import numpy as np

from losmimo_core.basics.arrays import Levels, Reals, decibels
from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.reading.patterns.cuts import (
    DBD_IN_DBI,
    Line,
    Measurement,
    PatternFile,
    angles_and_values,
    below_peak,
    checked_gain,
    first_number,
    frequencies_in,
    is_row,
    make_cut,
)

ENTRY = re.compile(r"([A-Za-z][A-Za-z0-9]{5})\s*:[\s,;|]*(.*)")
_PLANES = {"AZ": "horizontal", "H": "horizontal", "EL": "vertical", "V": "vertical"}
_TO_DBI = {"DBI": 0.0, "DBD": DBD_IN_DBI}

Entries = dict[str, Line]


@dataclass
class _Block:
    """One cut as written, with the entries that held when it began."""

    entries: Entries
    rows: list[Line] = field(default_factory=list)


def read_nsma(lines: list[Line]) -> PatternFile:
    header, blocks = _split(lines)
    gain_unit, row_unit = _units(header)
    gain = None
    if _text(header, "MDGAIN"):
        gain = checked_gain(first_number(header["MDGAIN"], "gain") + _TO_DBI[gain_unit])
    found: dict[tuple[float | None, str | None], dict[str, tuple[Reals, Levels]]] = {}
    for block in blocks:
        entries = block.entries
        announced = first_number(entries["NUPOIN"], "count") if "NUPOIN" in entries else None
        degrees, values = angles_and_values(block.rows, announced, entries["PATCUT"])
        plane = _PLANES.get(_text(entries, "PATCUT").upper())
        ports = {port.strip() for port in _text(entries, "POLARI").lower().split("/")}
        if plane and len(ports) == 1:  # H/V and V/H are cross-polar
            frequency = next(iter(frequencies_in(_text(entries, "PATFRE"))), None)
            cuts = found.setdefault((frequency, ports.pop() or None), {})
            cuts.setdefault(plane, (degrees, _levels(values, row_unit)))
    if not found:
        raise InputError("it has no co-polar cut in azimuth or elevation, such as PATCUT:,AZ with POLARI:,V/V.")
    measurements = tuple(_measurement(cuts, gain, row_unit in _TO_DBI, *key) for key, cuts in found.items())
    edges = frequencies_in(_text(header, "LOWFRQ")) + frequencies_in(_text(header, "HGHFRQ"))
    model = f"{_text(header, 'ANTMAN')} {_text(header, 'MODNUM')}".strip()
    return PatternFile(model, measurements, (min(edges), max(edges)) if edges else None)


def _text(entries: Entries, key: str) -> str:
    return entries[key][1] if key in entries else ""


def _split(lines: list[Line]) -> tuple[Entries, list[_Block]]:
    header: Entries = {}
    blocks: list[_Block] = []
    for number, text in lines:
        entry = ENTRY.match(text)
        if entry is None:
            if blocks and is_row(text):
                blocks[-1].rows.append((number, text))
            continue
        key, line = entry[1].upper(), (number, entry[2])
        if key == "ENDFIL":
            return header, blocks
        if key == "PATCUT":
            blocks.append(_Block(header | {key: line}))
        elif key in ("POLARI", "NUPOIN") and blocks:
            blocks[-1].entries[key] = line
        else:
            header[key] = line
    raise InputError("it is cut short: its last line, ENDFIL:,EOF, is missing.")


def _units(header: Entries) -> tuple[str, str]:
    match = re.fullmatch(r"(DB[ID])\s*/\s*(DB[IDR]|LIN)", _text(header, "GUNITS").upper())
    if match is None:
        raise InputError(f"GUNITS must give its units, such as DBI/DBR, and is {quoted(_text(header, 'GUNITS'))}.")
    return match[1], match[2]


def _levels(values: Reals, unit: str) -> Levels:
    if unit == "LIN":
        if values.min() < 0 or values.max() > 2:
            raise InputError("its levels are field ratios (LIN), and must lie between 0 and 1.")
        return decibels(values**2)
    return below_peak(values) if unit == "DBR" else values + _TO_DBI[unit]


def _measurement(
    points: dict[str, tuple[Reals, Levels]],
    gain: float | None,
    is_absolute: bool,
    frequency: float | None,
    polarisation: str | None,
) -> Measurement:
    peak = 0.0
    if is_absolute:  # such rows give the gain at their own frequency
        peak = gain = checked_gain(max(float(np.max(levels)) for _, levels in points.values()))
    cuts = {plane: make_cut(degrees, levels - peak) for plane, (degrees, levels) in points.items()}
    return Measurement(cuts.get("horizontal"), cuts.get("vertical"), gain, frequency, polarisation)
