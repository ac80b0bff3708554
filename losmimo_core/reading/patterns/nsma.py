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
    doubted_keys,
    first_number,
    frequencies_in,
    is_row,
    make_cut,
)

ENTRY = re.compile(r"([A-Za-z][A-Za-z0-9]{5})\s*:[\s,;|]*(.*)")
_PLANES = {"AZ": "horizontal", "H": "horizontal", "EL": "vertical", "V": "vertical"}
_GAIN_KEYS = ("LWGAIN", "MDGAIN", "HGGAIN")
_READ = ("GUNITS", "LOWFRQ", "HGHFRQ", *_GAIN_KEYS)
_HARMLESS = re.compile(
    "^(REV|COMNT|DESCR|FIELD|ANT|FCC)|NUM$|WIDT$|ORIEN$"
    "|DTDATA|FEDORN|CONTYP|ATVSWR|FRTOBA|ELTILT|RADCTR|POTOPO|MAXPOW|PATTYP|NOFREQ|NUMCUT|FSTLST|PATFRE|POLARI|NUPOIN"
)
_TO_DBI = {"DBI": 0.0, "DBD": DBD_IN_DBI}

Entries = dict[str, Line]


@dataclass
class _Block:
    """One cut as written, with the entries that held when it began."""

    entries: Entries
    rows: list[Line] = field(default_factory=list)


def read_nsma(lines: list[Line]) -> PatternFile:
    header, blocks, doubts = _split(lines)
    gain_unit, row_unit = _units(header)
    stated = {
        key: checked_gain(first_number(header[key], "gain") + _TO_DBI[gain_unit])
        for key in _GAIN_KEYS
        if _text(header, key)
    }
    gain = stated.get("MDGAIN")
    found: dict[tuple[float | None, str | None], dict[str, tuple[Reals, Levels]]] = {}
    for block in blocks:
        entries = block.entries
        announced = first_number(entries["NUPOIN"], "count") if "NUPOIN" in entries else None
        degrees, values = angles_and_values(block.rows, announced, entries["PATCUT"])
        plane = _PLANES.get(_text(entries, "PATCUT").upper())
        ports = {port.strip() for port in _text(entries, "POLARI").lower().split("/")}
        if len(ports) > 1:  # H/V and V/H are cross-polar
            continue
        key = (next(iter(frequencies_in(_text(entries, "PATFRE"))), None), ports.pop() or None)
        if plane is None or plane in found.get(key, {}):
            why = "it repeats an earlier one" if plane else "it is in neither azimuth nor elevation"
            doubts.append(f"has a cut in line {entries['PATCUT'][0]} that is not read: {why}.")
        else:
            found.setdefault(key, {})[plane] = (degrees, _levels(values, row_unit))
    if not found:
        raise InputError("it has no co-polar cut in azimuth or elevation, such as PATCUT:,AZ with POLARI:,V/V.")
    measurements = tuple(_measurement(cuts, gain, row_unit in _TO_DBI, *key) for key, cuts in found.items())
    edges = frequencies_in(_text(header, "LOWFRQ")) + frequencies_in(_text(header, "HGHFRQ"))
    model = f"{_text(header, 'ANTMAN')} {_text(header, 'MODNUM')}".strip()
    band = (min(edges), max(edges)) if edges else None
    gains: tuple[tuple[float, float], ...] = ()
    if band and band[0] < band[1]:
        places = zip(_GAIN_KEYS, (band[0], sum(band) / 2, band[1]), strict=True)
        gains = tuple((frequency, stated[key]) for key, frequency in places if key in stated)
    elif set(stated.values()) - {gain}:
        doubts.append("gives LWGAIN or HGGAIN, which are not read: LOWFRQ and HGHFRQ give no band for them.")
    return PatternFile(model, measurements, tuple(doubts[:10]), band, gains)


def _text(entries: Entries, key: str) -> str:
    return entries[key][1] if key in entries else ""


def _split(lines: list[Line]) -> tuple[Entries, list[_Block], list[str]]:
    listed: list[tuple[str, Line]] = []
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
            doubts = doubted_keys(listed, _READ, _HARMLESS)
            if any(later > number and ENTRY.match(rest) for later, rest in lines):
                doubts.append(f"goes on after ENDFIL in line {number}. The rest is not read.")
            return header, blocks, doubts
        if key == "PATCUT":
            blocks.append(_Block(header | {key: line}))
        elif key in ("POLARI", "NUPOIN") and blocks:
            blocks[-1].entries[key] = line
        else:
            listed.append((key, line))
            if key not in _READ or key not in header:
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
    return Measurement(cuts.get("horizontal"), cuts.get("vertical"), gain, frequency, polarisation, is_absolute)
