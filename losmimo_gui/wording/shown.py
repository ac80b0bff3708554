"""Text, tables and lengths as the window shows them. Labels, tables, plots and the report all pass through here."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

from losmimo_core.basics.charts import Table
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.units import LENGTH, METRES_PER_UNIT, format_length, length_unit_for, number_and_unit
from losmimo_core.plan.bare_numbers import dimension_of
from losmimo_core.plan.entries import shown_value, users_names
from losmimo_core.plan.kinds import Choice, Switch, as_text, items_of
from losmimo_core.plan.sections import field_of
from losmimo_core.showing.feet import (
    IMPERIAL_UNITS,
    columns_in_feet,
    imperial_length,
    scale_of,
    text_in_feet,
    users_words,
)
from losmimo_gui.wording.names import option_words, planners_words, without_flags

_DIGITS_OF_AN_ENTRY = 5


@dataclass
class _Reader:
    """What the person at the window has chosen, and the words that are their own."""

    wants_feet: bool
    own_words: re.Pattern[str]


_reader = _Reader(False, users_words(()))


def in_feet() -> bool:
    return _reader.wants_feet


def set_feet(wants_feet: bool) -> None:
    _reader.wants_feet = wants_feet


def spare_names_in(entries: Mapping[str, object]) -> None:
    """Leave the names in this plan as they were typed, wherever they turn up."""
    at_risk = [name for name in users_names(entries) if text_in_feet(planners_words(name)) != name]
    _reader.own_words = users_words(at_risk)


@lru_cache(maxsize=4096)
def _shown(text: str, wants_feet: bool, own_words: re.Pattern[str]) -> str:
    pieces = own_words.split(without_flags(text))
    for number in range(0, len(pieces), 2):
        words = planners_words(pieces[number])
        pieces[number] = text_in_feet(words) if wants_feet else words
    return "".join(pieces)


def shown(text: str) -> str:
    return _shown(text, _reader.wants_feet, _reader.own_words)


def shown_length(metres: float, digits: int = 4) -> str:
    """Return a length with no loss of digits, which the text "2 m" could not promise."""
    if not in_feet():
        return format_length(metres, digits)
    unit = length_unit_for(metres)
    return imperial_length(metres / METRES_PER_UNIT[unit], unit, digits)


def shown_scale(title: str) -> float:
    """Return what multiplies the numbers along an axis with this title."""
    return scale_of(title) if in_feet() else 1.0


def shown_table(table: Table) -> Table:
    table = columns_in_feet(table) if in_feet() else table
    rows = [[shown(cell) if isinstance(cell, str) else cell for cell in row] for row in table.rows]
    return replace(table, title=shown(table.title), header=[shown(title) for title in table.header], rows=rows)


def shown_entry(key: str, raw: object) -> str:
    """Return a plan's value as its field shows it."""
    kind, text = field_of(key).kind, shown_value(key, raw)
    if isinstance(kind, Choice):
        return option_words(key, text)
    if isinstance(kind, Switch):
        return {"true": "yes", "false": "no"}.get(as_text(raw), text)
    if not in_feet() or dimension_of(kind) is not LENGTH:
        return text
    try:
        groups = [items_of(group) for group in as_text(raw).split("|")]
        is_single = sum(map(len, groups)) == 1
        return shown_value(key, [[_length_in_feet(item, is_single) for item in group] for group in groups])
    except InputError:
        return text


def _length_in_feet(raw: object, is_single: bool) -> object:
    """Several lengths in one field take decimals, which are shorter than inches."""
    number, unit = number_and_unit(raw, LENGTH)
    if unit not in IMPERIAL_UNITS:
        return raw
    if is_single:
        return imperial_length(number, unit, _DIGITS_OF_AN_ENTRY)
    converted = round(number * scale_of(f"({unit})"), 5 if unit == "km" else 3)
    return f"{converted + 0.0:.12g} {IMPERIAL_UNITS[unit]}"
