"""Turns a row's cells into a plan's entries."""

import re

from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.basics.messages import say
from losmimo_core.basics.units import (
    LENGTH,
    NUMBER,
    Dimension,
    decimal_mark_of,
    exact_metres,
    find_unit,
    parse_quantity,
    read_number,
    split_quantity,
)
from losmimo_core.reading.cells import Row
from losmimo_core.reading.hop_list.columns import Column, Sheet
from losmimo_core.reading.hop_list.headings import ANGLES, NAME, PARTS, Keys, dimension_of, keys_of
from losmimo_core.reading.hop_list.questions import Conventions, coordinate_in
from losmimo_core.reading.hop_list.rows import HopRow

_NOTHING = ("", "-", "--", "n/a", "null")
_POLARISATIONS = {"v": "vertical", "h": "horizontal", "vh": "dual", "hv": "dual", "xpic": "dual", "ccdp": "dual"}
_MOST_DEGREES = {"latitude": 90, "longitude": 360}
_WHICH_END = {"a": ("tx", "near end"), "b": ("rx", "far end")}


class RowReader:
    def __init__(self, sheet: Sheet, conventions: Conventions, keys: Keys) -> None:
        self._sheet, self._conventions, self._keys = sheet, conventions, keys
        # A column for both ends comes first, so that one for a single end overrules it.
        self._columns = sorted(sheet.used, key=lambda column: -len(keys_of(column.meaning)))
        self._width = max((column.index + 1 for column in sheet.columns if column.title), default=None)

    def read(self, row: Row) -> HopRow:
        entries: dict[str, object] = {}
        faults = []
        for column in self._columns:
            if keys_of(column.meaning) and self._text(row, column):
                try:
                    entries |= dict.fromkeys(keys_of(column.meaning), self._value(row, column))
                except InputError as error:
                    faults.append(say("{}: {}", str(column), error.reason))
        if self._sheet.separator == "," and self._width and any(row.cells[self._width :]):
            faults.insert(0, "It has more cells than there are headings. Is there a comma in a name or a number?")
        name = str(entries.pop(keys_of(NAME)[0], ""))
        sites = [str(entries[key]) for key in ("site.tx_name", "site.rx_name") if key in entries]
        fault = faults[0] if faults else self._fault_of_places(entries)
        return HopRow(
            row.line, name or " – ".join(sites) or f"Row {row.line}", entries, InputError(fault) if fault else None
        )

    def _text(self, row: Row, column: Column | None) -> str:
        text = " ".join(row.text(column.index).split()) if column else ""
        return "" if text.lower() in _NOTHING else text

    def _value(self, row: Row, column: Column) -> str:
        text = self._text(row, column)
        if column.meaning[2:] in ANGLES:
            return f"{round(self._degrees(row, column), 10)!r} deg"
        if column.meaning == "polarisation":
            return _POLARISATIONS.get(re.sub("[^a-z]", "", text.lower()), text.lower())
        dimension = dimension_of(column.meaning, self._keys)
        if dimension is None:
            return text
        quantity = self._quantity(row, column, dimension)
        return self._over_ground(row, column, quantity) if column.index in self._conventions.over_sea else quantity

    def _quantity(self, row: Row, column: Column, dimension: Dimension) -> str:
        """What is not just a number, such as 12' 6" or a range, is left for the plan to read."""
        cell = row.cell(column.index)
        digits, spelled = split_quantity(row.text(column.index)) or ("", "")
        unit = find_unit(spelled, dimension) if spelled else self._conventions.units[column.index]
        mark = decimal_mark_of(digits) or self._conventions.decimal_mark
        number = read_number(digits, mark) if isinstance(cell, str) else cell
        if number is not None and unit is not None:
            return f"{number:.15g} {unit}".strip()
        if not digits and dimension is not NUMBER and "." not in column.meaning:
            raise InputError(f"{quoted(cell)} is no number.")
        return self._text(row, column)

    def _over_ground(self, row: Row, column: Column, over_sea: str) -> str:
        ground = self._sheet.column(f"{column.meaning[:2]}ground")
        if not (ground and self._text(row, ground)):
            raise InputError("a height above the sea needs the ground's level too. Give that in a column.")
        height = parse_quantity(over_sea, LENGTH) - parse_quantity(self._quantity(row, ground, LENGTH), LENGTH)
        if height <= 0:
            raise InputError(f"{over_sea} above the sea is not above the ground there.")
        return exact_metres(round(height, 4))

    def _degrees(self, row: Row, column: Column) -> float:
        angle = column.meaning[2:]
        minutes, seconds, letter = (self._text(row, self._sheet.column(f"{column.meaning}_{part}")) for part in PARTS)
        text = " ".join(filter(None, [self._text(row, column), minutes or (seconds and "0"), seconds, letter]))
        coordinate, letters = coordinate_in(text), ANGLES[angle].hemispheres
        if coordinate is None:
            raise InputError(f'{quoted(text)} is no {angle}. Write one such as "{ANGLES[angle].example}".')
        if coordinate.hemisphere not in letters:
            raise InputError(f"{quoted(text)} is no {angle}. Are latitude and longitude swapped?")
        degrees = coordinate.degrees()
        if abs(degrees) > _MOST_DEGREES[angle]:
            raise InputError(f"{quoted(text)} is no {angle}, which is at most {_MOST_DEGREES[angle]}°.")
        if coordinate.hemisphere:
            return degrees
        if self._sheet.column(f"{column.meaning}_hemisphere") and not coordinate.sign:
            raise InputError(f"{quoted(text)} lacks its {' or '.join(letters)}.")
        return -degrees if self._counts_backwards(column, bool(coordinate.sign)) else degrees

    def _counts_backwards(self, column: Column, has_sign: bool) -> bool:
        """Whether a positive angle is south or west."""
        heading = column.heading
        if heading.has_any("north n east e"):
            return False
        if heading.has_any("south s west w"):
            if has_sign:
                raise InputError("the heading gives the hemisphere, and the cell has a sign too. Keep one of them.")
            return True
        return column.meaning.endswith("longitude") and self._conventions.is_west_positive

    def _fault_of_places(self, entries: dict[str, object]) -> str | None:
        """A blank place must not fall back on the template's."""
        has_any = any(key.endswith(tuple(ANGLES)) for key in entries)
        if not has_any and ("link.distance" in entries or "site.profile" in entries):
            return None
        for letter, (end, words) in _WHICH_END.items():
            given = {angle: entries.get(f"site.{end}_{angle}") for angle in ANGLES}
            lacking = [angle for angle in ANGLES if self._sheet.column(f"{letter}_{angle}") and not given[angle]]
            if lacking:
                return f"The {words} has no {' and no '.join(lacking)}."
            if all(value in ("0.0 deg", "-0.0 deg") for value in given.values()):
                return f"The {words} is at 0°, 0°, which is in the sea. Give its place."
        return None
