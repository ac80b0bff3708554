"""Lengths in feet and inches, for the eye. Results stay metric, and are converted only as they are shown."""

import math
import re
from collections.abc import Collection
from dataclasses import replace

from losmimo_core.basics.charts import Cell, Table
from losmimo_core.basics.units import LENGTH, format_number, to_base

IMPERIAL_UNITS = {"mm": "in", "cm": "in", "m": "ft", "km": "mi"}
_INCH = 0.0254  # m
_LEAST_DIGITS = 4  # "2 m" has lost its zeros, and is no rough figure
_LONGEST_IN_INCHES = 1.0  # m
_LONGEST_WITH_INCHES = 100.0  # m

_NUMBER = r"[-−]?[0-9]+(?:\.[0-9]+)?(?:e[-+]?[0-9]+)?"
_UNIT = r" (mm|cm|km|m)(?![\w/²³]|\.\w)"
_LENGTH = re.compile(rf"(?<![\w.])(?<![0-9],)({_NUMBER}){_UNIT}")
# The earlier numbers of "4 × 2.6 m", "120 to 560 m" and "30.1, 35.2 m".
_BEFORE_A_SHARED_UNIT = re.compile(
    rf"(?<![\w.])(?:{_NUMBER}(?=(?: [×x] | to ){_NUMBER}{_UNIT})"
    rf"|[0-9]+\.[0-9]+(?=(?:, [0-9]+\.[0-9]+){{1,99}}{_UNIT}))"
)
_UNIT_OF_A_TITLE = re.compile(r"\((mm|cm|km|m)\)")


def _imperial(metres: float, unit: str) -> float:
    return metres / to_base(1, unit, LENGTH)


def feet_and_inches(metres: float, resolution: float) -> str:
    """Return a length such as "12 ft 6.25 in", which keeps steps of `resolution` [m] apart."""
    sign, size = "-" if metres < 0 else "", abs(metres)
    if size >= _LONGEST_WITH_INCHES:
        decimals = max(round(-math.log10(_imperial(resolution, "ft"))), 0)
        return f"{sign}{round(_imperial(size, 'ft'), decimals):.12g} ft"
    decimals = 0 if resolution >= 0.01 else math.ceil(-math.log10(resolution / _INCH))
    inches = round(size / _INCH, decimals)
    if size < _LONGEST_IN_INCHES and (inches == 0 or inches % 12):
        return f"{sign if inches else ''}{inches:.12g} in"
    feet, rest = divmod(inches, 12)
    return f"{sign}{feet:.0f} ft" + (f" {round(rest, decimals):.12g} in" if rest else "")


def imperial_length(number: float, unit: str, digits: int) -> str:
    """Return a metric length that is known to that many significant digits. Kilometres become miles."""
    metres = to_base(number, unit, LENGTH)
    if metres == 0:
        return f"0 {IMPERIAL_UNITS[unit]}"
    if unit == "km":
        return f"{format_number(_imperial(metres, 'mi'), digits)} mi"
    return feet_and_inches(metres, 10.0 ** (math.floor(math.log10(abs(metres))) + 1 - digits))


def _converted(match: re.Match[str], least_digits: int) -> str:
    written = match[1].replace("−", "-")
    digits = len(re.sub(r"e.*|[-.]", "", written).lstrip("0"))
    if not 1e-15 < abs(float(written) or 1) < 1e15:
        return match[0]
    return imperial_length(float(written), match[2], min(max(digits, least_digits), 9))


def text_in_feet(text: str, least_digits: int = _LEAST_DIGITS) -> str:
    """Return text with every metric length, and every unit in a title, in feet, inches or miles."""
    text = _BEFORE_A_SHARED_UNIT.sub(lambda match: f"{match[0]} {match[1] or match[2]}", text)
    text = _LENGTH.sub(lambda match: _converted(match, least_digits), text)
    return _UNIT_OF_A_TITLE.sub(lambda match: f"({IMPERIAL_UNITS[match[1]]})", text)


def users_words(names: Collection[str]) -> re.Pattern[str]:
    """Return a pattern that splits a text at what must stay as it is: these names, and all that is in quotes."""
    patterns = [rf"(?<!\w){re.escape(name)}(?!\w)" for name in sorted(names, key=len, reverse=True)]
    return re.compile("(" + "|".join([*patterns, r'"[^"\n]*"', "“[^”\n]*”"]) + ")")


def scale_of(title: str) -> float:
    """Return what multiplies the numbers under a title such as "Height (m)", once it says "Height (ft)"."""
    match = _UNIT_OF_A_TITLE.search(title)
    return _imperial(to_base(1, match[1], LENGTH), IMPERIAL_UNITS[match[1]]) if match else 1.0


def _scaled(cell: Cell, scale: float) -> Cell:
    if cell is None or scale == 1:
        return cell
    if not isinstance(cell, str):
        return cell * scale
    if not re.fullmatch(_NUMBER, cell):
        return cell
    decimals = len(cell.partition(".")[2]) + (scale < 0.1)
    return f"{round(float(cell) * scale, decimals) + 0.0:.{decimals}f}"


def columns_in_feet(table: Table) -> Table:
    """Return a table with the columns converted whose titles name a metric unit."""
    scales = [scale_of(title) for title in table.header]
    if all(scale == 1 for scale in scales):
        return table
    rows = [[_scaled(cell, scale) for cell, scale in zip(row, scales, strict=True)] for row in table.rows]
    return replace(table, header=[text_in_feet(title) for title in table.header], rows=rows)
