"""What a list leaves open, and how its cells are read once that is answered."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.basics.places import Coordinate, read_coordinate
from losmimo_core.basics.units import (
    FREQUENCY,
    LENGTH,
    Dimension,
    decimal_mark_of,
    find_unit,
    read_number,
    split_quantity,
    to_base,
)
from losmimo_core.reading.hop_list.columns import Column, Sheet
from losmimo_core.reading.hop_list.headings import ANGLES, HEIGHTS, Keys, dimension_of

LONGITUDES = "longitudes"
_USUAL_UNITS = {LENGTH.name: ("m", "ft", "cm", "in", "km", "mi"), FREQUENCY.name: ("GHz", "MHz", "kHz")}
_TALL_MAST = 150.0  # m
# South, north, and the least and most degrees west: lists from the Americas often count longitudes to the west.
_AMERICAS = ((7.0, 72.0, 52.0, 170.0), (-56.0, 13.0, 34.0, 82.0))


@dataclass(frozen=True)
class Question:
    """`answer` is the user's, or None while it is open. One that `is_needed` holds the list up until then."""

    topic: str
    text: str
    choices: tuple[str, ...]
    answer: str | None = None
    is_needed: bool = True

    @property
    def is_open(self) -> bool:
        return self.is_needed and self.answer is None


@dataclass
class Conventions:
    """How the cells are read. `units` and `over_sea` go by the column's index."""

    answers: Mapping[str, str]
    questions: dict[str, Question] = field(default_factory=dict)
    decimal_mark: str = "."
    units: dict[int, str | None] = field(default_factory=dict)
    over_sea: set[int] = field(default_factory=set)
    is_west_positive: bool = False

    def ask(self, topic: str, text: str, choices: tuple[str, ...], is_needed: bool = True) -> str | None:
        given = self.answers.get(topic)
        answer = next((choice for choice in choices if given and choice.lower() == given.lower()), None)
        if given and answer is None:
            raise InputError(f"{quoted(given)} is no answer for {topic}. Use {' or '.join(choices)}.")
        if topic not in self.questions or (is_needed and not self.questions[topic].is_needed):
            self.questions[topic] = Question(topic, text, choices, answer, is_needed)
        return answer


def settle(sheet: Sheet, conventions: Conventions, keys: Keys) -> None:
    """Work out what the file shows, and ask the rest."""
    measured = {column: dimension for column in sheet.used if (dimension := dimension_of(column.meaning, keys))}
    conventions.decimal_mark = _decimal_mark(sheet, list(measured), conventions)
    for column, dimension in measured.items():
        conventions.units[column.index] = column.heading.unit or _asked_unit(sheet, column, dimension, conventions)
    heights = [column for column in measured if column.meaning.endswith(HEIGHTS)]
    conventions.over_sea = {column.index for column in heights if _datum(sheet, column, conventions) == "sea"}
    _ask_about_longitudes(sheet, conventions)


def _quantities(sheet: Sheet, column: Column) -> list[tuple[str, str]]:
    return [parts for row in sheet.rows if (parts := split_quantity(row.text(column.index)))]


def _decimal_mark(sheet: Sheet, measured: list[Column], conventions: Conventions) -> str:
    def typed(columns: list[Column]) -> list[str]:
        cells = [row.cell(column.index) for row in sheet.rows for column in columns]
        return [parts[0] for cell in cells if isinstance(cell, str) and (parts := split_quantity(cell))]

    numbers = typed(measured)
    angles = typed([column for column in sheet.used if column.meaning.endswith(tuple(ANGLES))])
    proven = set(filter(None, map(decimal_mark_of, numbers)))
    proven = proven or {mark for digits in angles for mark in ".," if mark in digits}  # no angle has thousands
    if len(proven) == 1:
        return proven.pop()
    either_way = [digits for digits in numbers if re.search("[.,]", digits) and not decimal_mark_of(digits)]
    doubtful = next((digits for digits in either_way if proven or "," in digits or sheet.separator == ";"), None)
    if doubtful is None:
        return "."
    text = f"Which is the decimal mark? {quoted(doubtful)} can be read both ways."
    return "," if conventions.ask("decimal", text, ("point", "comma")) == "comma" else "."


def _asked_unit(sheet: Sheet, column: Column, dimension: Dimension, conventions: Conventions) -> str | None:
    bare = [digits for digits, unit in _quantities(sheet, column) if not unit]
    if not bare:
        return None
    if len(dimension.units) == 1:
        return next(iter(dimension.units))
    subject = "height" if column.meaning.endswith(HEIGHTS) else re.sub("^(?:[ab]|return)_", "", column.meaning)
    text = f"In which unit is {column}, such as {bare[0]}?"
    return conventions.ask(f"{subject}-unit", text, _USUAL_UNITS.get(dimension.name, tuple(dimension.units)))


def _metres(text: str, unit: str | None, mark: str) -> float | None:
    digits, spelled = split_quantity(text) or ("", "")
    number = read_number(digits, decimal_mark_of(digits) or mark)
    unit = find_unit(spelled, LENGTH) if spelled else unit or "m"
    return None if number is None or unit in (None, "lambda") else to_base(number, str(unit), LENGTH)


def _datum(sheet: Sheet, column: Column, conventions: Conventions) -> str | None:
    if column.heading.datum:
        return column.heading.datum

    def lengths(of: Column) -> list[float | None]:
        return [
            _metres(row.text(of.index), conventions.units[of.index], conventions.decimal_mark) for row in sheet.rows
        ]

    heights = lengths(column)
    given = [height for height in heights if height is not None]
    if not given:
        return None
    ground = sheet.column(f"{column.meaning[:2]}ground")
    pairs = zip(heights, lengths(ground) if ground else [], strict=False)
    underground = sum(height is not None and level is not None and height < level for height, level in pairs)
    are_masts = sum(height > _TALL_MAST for height in given) < len(given) / 4
    # "Antenna height" is the trade's word for the height on the mast, unless the figures speak against it.
    is_plain = underground > len(given) / 2 or (column.heading.names_a_dish and are_masts)
    text = f"Is {column} above the ground, or above the sea?"
    return conventions.ask("heights", text, ("ground", "sea"), is_needed=not is_plain)


def _ask_about_longitudes(sheet: Sheet, conventions: Conventions) -> None:
    for end in "ab":
        latitudes, longitudes = sheet.column(f"{end}_latitude"), sheet.column(f"{end}_longitude")
        if not (latitudes and longitudes) or sheet.column(f"{end}_longitude_hemisphere"):
            continue
        if longitudes.heading.has_any("east e west w"):
            continue
        places = [(_angle(row.text(latitudes.index)), _angle(row.text(longitudes.index), True)) for row in sheet.rows]
        bare = [(north, across) for north, across in places if north is not None and across is not None]
        if not bare:
            continue
        are_positive = all(across >= 0 for _, across in bare)
        may_be_west = are_positive and not longitudes.heading.is_ours and any(_in_americas(*place) for place in bare)
        text = f"Is a positive longitude, as in {longitudes}, east or west?"
        conventions.is_west_positive = conventions.ask(LONGITUDES, text, ("east", "west"), may_be_west) == "west"


def coordinate_in(text: str) -> Coordinate | None:
    """A spreadsheet may write an angle as 4.8E+01, whose E is not the east."""
    if re.fullmatch(r"[+-]?[0-9][.,]?[0-9]*[eE][+-][0-9]{1,2}", text):
        text = f"{float(text.replace(',', '.')):.10f}"
    return read_coordinate(text)


def _angle(text: str, only_bare: bool = False) -> float | None:
    coordinate = coordinate_in(text)
    if coordinate is None or (only_bare and coordinate.hemisphere):
        return None
    try:
        return coordinate.degrees()
    except InputError:
        return None


def _in_americas(latitude: float, west: float) -> bool:
    return any(south <= latitude <= north and least <= west <= most for south, north, least, most in _AMERICAS)
