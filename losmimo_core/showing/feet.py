"""Lengths in feet and inches, for the eye. Results stay metric, and are converted only as they are shown."""

import math
from dataclasses import replace

from losmimo_core.basics.charts import Cell, Table
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.messages import METRIC_UNITS, Fixed, Length, LengthList, Typed, Unit, render, unit_of
from losmimo_core.basics.units import LENGTH, format_number, number_and_unit, to_base
from losmimo_core.plan.entries import shown_value
from losmimo_core.plan.fields.bare_numbers import dimension_of
from losmimo_core.plan.fields.kinds import as_text, items_of
from losmimo_core.plan.sections import field_of

IMPERIAL_UNITS = {"mm": "in", "cm": "in", "m": "ft", "km": "mi"}
_INCH = 0.0254  # m
_LEAST_DIGITS = 4  # "2 m" has lost its zeros, and is no rough figure
_MOST_DIGITS = 9
_DIGITS_OF_AN_ENTRY = 5
_LONGEST_IN_INCHES = 1.0  # m
_LONGEST_WITH_INCHES = 100.0  # m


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


def in_imperial(part: str) -> str:
    """The style for feet, inches and miles. It leaves each part that holds no length as it is."""
    if isinstance(part, Length) and (part.metres == 0 or 1e-15 < abs(part.metres) < 1e15):
        digits = min(max(part.digits, _LEAST_DIGITS), _MOST_DIGITS)
        return imperial_length(part.metres / METRIC_UNITS[part.unit], part.unit, digits)
    if isinstance(part, LengthList):
        return part.between.join(map(in_imperial, part.lengths))
    if isinstance(part, Typed):
        return entry_in_feet(part.key, part.raw) or part
    return IMPERIAL_UNITS[part] if isinstance(part, Unit) else part


def entry_in_feet(key: str, raw: object) -> str | None:
    """Return a plan's value with its metric lengths converted; None if it is not made of lengths."""
    if dimension_of(field_of(key).kind) is not LENGTH:
        return None
    try:
        groups = [items_of(group) for group in as_text(raw).split("|")]
        is_single = sum(map(len, groups)) == 1
        return shown_value(key, [[_item_in_feet(item, is_single) for item in group] for group in groups])
    except InputError:
        return None


def _item_in_feet(raw: object, is_single: bool) -> object:
    """Several lengths in one field take decimals, which are shorter than inches."""
    number, unit = number_and_unit(raw, LENGTH)
    if unit not in IMPERIAL_UNITS:
        return raw
    if is_single:
        return imperial_length(number, unit, _DIGITS_OF_AN_ENTRY)
    converted = round(number * imperial_scale(unit), 5 if unit == "km" else 3)
    return f"{converted + 0.0:.12g} {IMPERIAL_UNITS[unit]}"


def imperial_scale(unit: str | None) -> float:
    """Return what multiplies numbers of a metric unit, once their title names the imperial one."""
    return _imperial(METRIC_UNITS[unit], IMPERIAL_UNITS[unit]) if unit else 1.0


def _scaled(cell: Cell, scale: float) -> Cell:
    if isinstance(cell, Fixed):
        return Fixed(cell.number * scale, cell.decimals + (scale < 0.1))
    return cell if cell is None or isinstance(cell, str) or scale == 1 else cell * scale


def columns_in_feet(table: Table) -> Table:
    """Return a table with the numbers converted whose column's title, or whose row's, names a metric unit."""
    units = [unit_of(title) for title in table.header]
    rows = []
    for row in table.rows:
        row_unit = unit_of(row[0]) if isinstance(row[0], str) else None
        cells = zip(row, units or [None] * len(row), strict=True)
        rows.append([_scaled(cell, imperial_scale(unit or row_unit)) for cell, unit in cells])
    return replace(table, header=[render(title, in_imperial) for title in table.header], rows=rows)
