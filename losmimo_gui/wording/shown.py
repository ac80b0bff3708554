"""Text, tables and lengths as the window shows them. Labels, tables, plots and the report all pass through here."""

from dataclasses import dataclass, replace

from losmimo_core.basics.charts import Table
from losmimo_core.basics.messages import MethodName, render, unit_of
from losmimo_core.basics.units import METRES_PER_UNIT, format_length, length_unit_for
from losmimo_core.designs.methods import METHODS
from losmimo_core.plan.entries import shown_value
from losmimo_core.plan.fields.kinds import Choice, Switch, as_text
from losmimo_core.plan.sections import field_of
from losmimo_core.showing.feet import columns_in_feet, entry_in_feet, imperial_length, imperial_scale, in_imperial
from losmimo_gui.wording.names import in_planners_words, option_words


@dataclass
class _Reader:
    """What the person at the window has chosen."""

    wants_feet: bool = False


_reader = _Reader()


def in_feet() -> bool:
    return _reader.wants_feet


def set_feet(wants_feet: bool) -> None:
    _reader.wants_feet = wants_feet


def _style(part: str) -> str:
    return in_planners_words(in_imperial(part) if in_feet() else part)


def shown(text: str) -> str:
    """Return a message as plain text. A method's name that stands alone takes its whole title."""
    return METHODS[text].title if isinstance(text, MethodName) and text in METHODS else render(text, _style)


def shown_length(metres: float, digits: int = 4) -> str:
    """Return a length as plain text, to that many significant digits in either unit."""
    if not in_feet():
        return shown(format_length(metres, digits))
    unit = length_unit_for(metres)
    return imperial_length(metres / METRES_PER_UNIT[unit], unit, digits)


def shown_scale(title: str) -> float:
    """Return what multiplies the numbers along an axis with this title."""
    return imperial_scale(unit_of(title)) if in_feet() else 1.0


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
    return (in_feet() and entry_in_feet(key, raw)) or text
