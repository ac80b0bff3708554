"""Reads a radio's data sheet: for each modulation a user rate, a threshold and one transmitter's power."""

import re
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

from losmimo_core.basics import units
from losmimo_core.basics.errors import AmbiguityError, Doubt, InputError, Read, quoted
from losmimo_core.basics.messages import Either, say
from losmimo_core.reading.cells import Row
from losmimo_core.reading.data_sheet_tables import HIGHEST_THRESHOLD_DBM, Table, tables_in
from losmimo_core.reading.data_sheet_titles import is_blank, quantity_in, unit_in
from losmimo_core.reading.text import read_bytes
from losmimo_core.world.radio import SheetRow

MOST_MODES = 64

_LONGEST_NAME = 60
_DIMENSIONS = {"rate": units.BIT_RATE, "threshold": units.POWER, "power": units.POWER, "snr": units.LEVEL}
_PLAUSIBLE = {
    "rate": (1e3, 1e12, "from 1 kbit/s to 1000 Gbit/s"),
    "threshold": (-150.0, HIGHEST_THRESHOLD_DBM, "from -150 to -20 dBm"),
    "power": (-30.0, 60.0, "from -30 to 60 dBm"),
    "snr": (0.0, 100.0, "from 0 to 100 dB"),
}
_CODING_GAIN_DB = 3.0  # by so much a faster mode with a stronger code may beat a slower one
_LARGEST_STEP = 8
_SEVERAL_STREAMS = re.compile(r"(?i)xpic|mimo|aggregate|total|dual|[24] ?\+ ?0|[24]x[24]")
_ADVICE = "It needs the headings Modulation, Rate (Mbit/s), Threshold (dBm) and Power (dBm)."


class SheetQuestion(AmbiguityError):
    """The sheet can be read in several ways. One of the `choices`, added to the answers, settles it."""

    def __init__(self, question: str, choices: Sequence[str] = ()) -> None:
        super().__init__(question)
        self.choices = tuple(choices)
        listed = " or ".join(map(quoted, choices[:12])) + (" or another" if choices[12:] else "")
        how = Either(
            "Say which with: losmimo catalogue PLAN --read FILE --answer WORDS.", "Import the file to say which."
        )
        self.reason = say("{} It could be {}. {}", question, listed, how)


def read_data_sheet(path: Path, answers: Sequence[str] = ()) -> Read[tuple[SheetRow, ...]]:
    """Return the file's modes, the slowest first. An answer is a choice of a `SheetQuestion`, or part of one."""
    return data_sheet_in(read_bytes(path), path.name, answers)


def data_sheet_in(data: bytes, name: str, answers: Sequence[str] = ()) -> Read[tuple[SheetRow, ...]]:
    """As `read_data_sheet`, for a file's content or pasted text."""
    tables = tables_in(data, name)
    try:
        if not tables:
            raise InputError(f"no table of modes was found. {_ADVICE}")
        captions = [table.caption[:80] for table in tables]
        table = tables[_chosen("there are several tables. Which is this radio's?", captions, "table", answers)]
        modes, doubts = _modes(table, answers)
    except SheetQuestion as asked:
        raise SheetQuestion(say("{}: {}", name, asked.question), asked.choices) from None
    except InputError as error:
        raise InputError(say("{}: {}", name, error.reason)) from None
    return Read(modes, tuple(Doubt(f"{name}: {doubt}") for doubt in doubts[:10]))


def is_data_sheet(data: bytes, name: str) -> bool:
    """Whether a file has a data sheet's headings, whatever is wrong with its rows."""
    try:
        tables = tables_in(data, name)
    except InputError:
        return False
    return any(table.columns("threshold") for table in tables)


def _chosen(question: str, choices: list[str], noun: str, answers: Sequence[str]) -> int:
    """Return the index of the only choice that the answers leave."""
    if len(set(choices)) < len(choices) or not all(choices):
        choices = [f"{choice} ({noun} {number})".strip() for number, choice in enumerate(choices, 1)]
    left = choices
    for answer in answers:
        if answer in choices:
            return choices.index(answer)
        words = r"\W*".join(map(re.escape, re.findall(r"[^\W\d]+|\d+", units.tidy(answer))))
        left = [choice for choice in left if re.search(rf"(?i)(?<![\d.]){words}(?!\d)", choice)] or left
    if len(left) > 1:
        raise SheetQuestion(question, left)
    return choices.index(left[0])


def _columns(table: Table, answers: Sequence[str]) -> dict[str, int]:
    columns = {}
    for role in _DIMENSIONS:
        if found := table.columns(role):
            question = f"several columns could be the {role.replace('snr', 'SNR')}. Which is it?"
            columns[role] = found[_chosen(question, [table.headings[column] for column in found], role, answers)]
        elif role != "snr":
            raise InputError(f"no column gives the {role}. {_ADVICE}")
    return columns


def _modes(table: Table, answers: Sequence[str]) -> tuple[tuple[SheetRow, ...], list[str]]:
    if len(table.rows) > MOST_MODES:
        raise InputError(f"there are {len(table.rows)} modes. The limit is {MOST_MODES}.")
    columns, names = _columns(table, answers), table.name_column
    if names is None:
        raise InputError(f"no column names the modulation. {_ADVICE}")
    doubts = _heading_doubts(table, columns)
    places: dict[SheetRow, str] = {}
    for row in table.rows:
        place, name = f"{table.across} {row.line}", " ".join(row.text(names).split())
        if blank := [role for role, column in columns.items() if role != "snr" and is_blank(row.text(column))]:
            doubts.append(f"{quoted(name)} in {place} has no {blank[0]}, so it is left out.")
            continue
        if not 0 < len(name) <= _LONGEST_NAME:
            raise InputError(f"{place}: the modulation needs a name of 1 to {_LONGEST_NAME} letters.")
        if any(quantity_in(row.text(column)) for column in range(len(table.headings), len(row.cells))):
            raise InputError(f"{place} has more numbers than headings. If they hold commas, save it with semicolons.")
        given = {role: column for role, column in columns.items() if not is_blank(row.text(column))}
        values = {role: _value(table, row, role, column, answers) for role, column in given.items()}
        places.setdefault(SheetRow(name, **values), place)
    if not places:
        raise InputError("no modulation has a rate, a threshold and a power.")
    modes = tuple(sorted(places, key=lambda mode: (mode.rate, mode.threshold, mode.name)))
    return modes, doubts + _order_doubts(modes, places)


def _heading_doubts(table: Table, columns: dict[str, int]) -> list[str]:
    doubts = []
    for role, whose in (("rate", "one stream's"), ("power", "one transmitter's")):
        if _SEVERAL_STREAMS.search(heading := table.headings[columns[role]]):
            doubts.append(f"{quoted(heading)} is taken as {whose} {role}. If it is that of several, divide it.")
    if re.search("(?i)switch|shift", heading := table.headings[columns["threshold"]]):
        doubts.append(f"{quoted(heading)} is taken as the threshold, though a radio switches some dB above that.")
    if not table.is_titled:
        doubts.append(f"there are no headings, so the columns are taken as {', '.join(table.headings).lower()}.")
    return doubts


def _value(table: Table, row: Row, role: str, column: int, answers: Sequence[str]) -> float:
    """Return a cell in bit/s, dBm or dB."""
    dimension, (least, most, span) = _DIMENSIONS[role], _PLAUSIBLE[role]
    text, place = row.text(column), f"{table.across} {row.line}"
    fault = InputError(f"{place}: the {role} is {quoted(text)}, but must be one number {span}.")
    if not (quantity := quantity_in(text)):
        raise fault
    digits, unit = quantity
    unit = unit or unit_in(table.headings[column], dimension) or _unstated_unit(table, role, column, answers)
    is_small = role != "rate" or units.find_unit(unit, dimension) == "Gbit/s"
    if isinstance(row.cell(column), float):
        mark = "."
    elif is_small:  # no such value reaches a thousand
        mark = "," if "," in digits else "."
    else:
        mark = units.decimal_mark_of(digits) or _decimal_mark(table, digits, answers)
    if (number := units.read_number(digits, mark)) is None:
        raise fault
    try:
        value = units.parse_quantity(f"{number!r} {unit}", dimension)
    except InputError as error:
        raise InputError(say("{}: {}", place, error.reason)) from None
    if not least <= value <= most:
        raise fault
    return value


def _unstated_unit(table: Table, role: str, column: int, answers: Sequence[str]) -> str:
    if role != "rate":
        return "dB" if role == "snr" else "dBm"
    choices = ["Mbit/s", "Gbit/s", "kbit/s"]
    spelt = [unit for answer in answers if (unit := units.find_unit(answer, units.BIT_RATE))]
    return choices[_chosen(f"{quoted(table.headings[column])} has no unit. Which is it?", choices, "unit", spelt)]


def _decimal_mark(table: Table, digits: str, answers: Sequence[str]) -> str:
    """Return the mark of a rate such as 1,024, which only the table's other numbers can tell."""
    if not re.search("[.,]", digits):
        return "."
    cells = [text for role in _DIMENSIONS for column in table.columns(role) for text in table.texts(column)]
    proven = {mark for number, _ in filter(None, map(quantity_in, cells)) if (mark := units.decimal_mark_of(number))}
    if len(proven) == 1:
        return proven.pop()
    question = f"the rate {digits} can be read in two ways. Which is the decimal mark?"
    return ".,"[_chosen(question, ["point", "comma"], "mark", answers)]


def _order_doubts(modes: Sequence[SheetRow], places: dict[SheetRow, str]) -> list[str]:
    """A slipped digit would otherwise promise the highest rate in the deepest fade."""
    names = [mode.name for mode in modes]
    doubts = [
        f"{quoted(name)} comes {names.count(name)} times. Are these the rows of one band and one width?"
        for name in dict.fromkeys(names)
        if names.count(name) > 1
    ]
    for slow, fast in pairwise(modes):
        pair = f"{quoted(fast.name)} in {places[fast]} is faster than {quoted(slow.name)} in {places[slow]}"
        if fast.threshold < slow.threshold - _CODING_GAIN_DB:
            raise InputError(f"{pair}, yet its threshold is lower. Correct the numbers, or delete the slower one.")
        if fast.threshold < slow.threshold:
            doubts.append(f"{pair}, yet its threshold is lower. Check both.")
        if fast.rate > _LARGEST_STEP * slow.rate:
            doubts.append(f"{pair} by over {_LARGEST_STEP} times. Check both rates.")
        if fast.power > slow.power + 1:
            doubts.append(f"{pair}, yet it has more power. Check both.")
    return doubts
