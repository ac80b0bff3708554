"""What a pattern file holds, whatever its format, and the reading of its numbers."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Levels, Reals, frozen
from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.basics.units import read_number
from losmimo_core.world.patterns.measured import Cut

Line = tuple[int, str]
"""A line's number and its text."""

DBD_IN_DBI = 2.15
_ROUNDING_DB = 1.0  # measured cuts may stand this far above the stated peak
_FLOOR_DB = -150.0
_HERTZ = {"hz": 1.0, "khz": 1e3, "mhz": 1e6, "ghz": 1e9}
_FREQUENCY = re.compile(r"([0-9]{1,3}(?:[., ][0-9]{3}){2,}(?![0-9]))|[0-9]+(?:[.,][0-9]+)?(?:e\+?[0-9]{1,2})?")
_GAINS_DBI = (-30.0, 90.0)

_COULD_MATTER = re.compile("GAIN|FREQ|UNIT|SCALE|DIRECTION|SENSE|CLOCKWISE")


@dataclass(frozen=True)
class Measurement:
    """The co-polar cuts for one frequency [Hz] and polarisation ("h" or "v"). None is what the file does not give."""

    horizontal: Cut | None
    vertical: Cut | None
    gain_dbi: float | None = None
    frequency: float | None = None
    polarisation: str | None = None
    is_gain_measured: bool = False  # at this frequency, and not just stated for the middle of the band


@dataclass(frozen=True)
class PatternFile:
    """`band` [Hz] is the range that the antenna is made for, and `gains` its (Hz, dBi) across it, if the file says.

    Each of `doubts` is a sentence that lacks its subject, the file's name.
    """

    model: str
    measurements: tuple[Measurement, ...]
    doubts: tuple[str, ...]
    band: tuple[float, float] | None = None
    gains: tuple[tuple[float, float], ...] = ()


def make_cut(degrees: Reals, levels: Levels) -> Cut:
    """Return a cut from points in any order, at angles within ±360. Half a cut, from 0 to one side, is mirrored."""
    if len(np.unique(degrees)) < 2:
        raise InputError("a cut needs at least two angles.")
    if np.abs(degrees).max() > 360:
        raise InputError(f"a cut has the angle {degrees[np.abs(degrees).argmax()]:g}°, beyond ±360°.")
    if levels.max() > _ROUNDING_DB:
        raise InputError(f"a cut rises {levels.max():g} dB above the antenna's peak. Check its signs and its unit.")
    if degrees[0] > degrees[-1]:
        degrees, levels = degrees[::-1], levels[::-1]
    degrees = degrees - 360 * (degrees > 180) + 360 * (degrees < -180)
    if degrees.min() == 0 or degrees.max() == 0:
        degrees, levels = np.concatenate([-degrees[::-1], degrees]), np.concatenate([levels[::-1], levels])
    order = np.argsort(degrees, kind="stable")
    return Cut(frozen(degrees[order]), frozen(np.clip(levels[order], _FLOOR_DB, 0)))


def below_peak(values: Levels) -> Levels:
    """Writers disagree on the sign of a level below the peak. A cut that keeps to one sign leaves no doubt."""
    return -values if values.max() > -values.min() else values


def checked_gain(gain_dbi: float) -> float:
    if not _GAINS_DBI[0] <= gain_dbi <= _GAINS_DBI[1]:
        raise InputError(f"its gain of {gain_dbi:g} dBi is not that of an antenna.")
    return gain_dbi


def is_row(text: str) -> bool:
    return re.match(r"[-+.,]?[0-9.]", text) is not None


def numbers_in(line: Line, count: int) -> list[float]:
    """Return a row's numbers. A comma is a decimal mark only where something else divides the row."""
    words = [word.strip(",") for word in re.split(r"[\s;|]+", line[1]) if word.strip(",")]
    if len(words) == 1 and count > 1:
        words = words[0].split(",")
    numbers = [read_number(word.replace(",", "."), ".") for word in words]
    if len(numbers) != count or None in numbers:
        raise InputError(f"line {line[0]}: {quoted(line[1])} must be {'an angle and ' if count > 1 else ''}a level.")
    return [number for number in numbers if number is not None]


def angles_and_values(rows: Sequence[Line], announced: float | None, title: Line) -> tuple[Reals, Reals]:
    """Return the two columns of a cut. A last row that closes the circle need not have been counted."""
    table = np.array([numbers_in(row, 2) for row in rows]).reshape(-1, 2)
    closes = len(table) > 1 and abs(table[-1, 0] - table[0, 0]) == 360
    if not len(table) or announced not in (None, len(table), len(table) - closes):
        expected = "points" if announced is None else f"{announced:g} points"
        raise InputError(f"the cut in line {title[0]} should have {expected}, but has {len(table)}.")
    return table[:, 0], table[:, 1]


def first_number(line: Line, what: str) -> float:
    match = re.search(r"[-+]?[.,]?[0-9]+(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]{1,2})?", line[1][:80])
    if match is None:
        raise InputError(f"line {line[0]}: {quoted(line[1])} is no {what}.")
    return float(match[0].replace(",", "."))


def frequencies_in(text: str) -> list[float]:
    """Return the frequencies [Hz] in a text such as "1710-1880" (MHz) or "2.4 GHz"."""
    text = text[:80].lower()
    frequencies = []
    for match in _FREQUENCY.finditer(text):
        number = float(re.sub("[., ]", "", match[1]) if match[1] else match[0].replace(",", "."))
        units = re.findall("[kmg]?hz", text[match.end() :]) or re.findall("[kmg]?hz", text)
        # No antenna is made for a million MHz, and no link of ours lies under the FM band.
        unstated = "ghz" if number < 87 else "mhz" if number < 1e6 else "khz" if number < 1e8 else "hz"
        frequencies.append(number * _HERTZ[units[0] if units else unstated])
    return [frequency for frequency in frequencies if frequency > 0]


def doubted_keys(entries: list[tuple[str, Line]], read: Collection[str], harmless: re.Pattern[str]) -> list[str]:
    """Return doubts on keys that are unknown and hold a number, and on keys that are read and say two things."""
    doubts, unknown = [], []
    first: dict[str, Line] = {}
    for key, (number, text) in entries:
        earlier = first.setdefault(key, (number, text))
        if key in read:
            if earlier[1] != text:
                doubts.append(f"gives {key} again in line {number}. That of line {earlier[0]} is used.")
        elif text and not harmless.search(key) and (is_row(text) or _COULD_MATTER.search(key)):
            unknown.append(f"{quoted(key)} in line {number}")
    if unknown:
        doubts.append(f"has entries that are not read: {', '.join(unknown[:6])}. Check that they change no gain.")
    return doubts[-6:]
