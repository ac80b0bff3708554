"""Finds the headings in a list's file, and gives each column its meaning."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from losmimo_core.basics import limits
from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.basics.units import FREQUENCY, LENGTH, find_unit, split_quantity
from losmimo_core.reading.cells import Row, read_every_way
from losmimo_core.reading.hop_list.headings import (
    MEANINGS,
    UNUSED,
    Heading,
    Keys,
    dimension_of,
    read_heading,
    unit_in,
)

_TITLE_ROWS = 30
_LONGEST_TITLE = 120


@dataclass(frozen=True)
class Column:
    """`index` counts from 0."""

    index: int
    title: str
    heading: Heading

    @property
    def meaning(self) -> str:
        return self.heading.meaning

    @property
    def topic(self) -> str:
        """What an answer calls it, even where two columns share a title."""
        return f"column {self.index + 1}"

    def __str__(self) -> str:
        return quoted(self.title) if self.title else self.topic


@dataclass(frozen=True)
class Sheet:
    columns: tuple[Column, ...]
    rows: tuple[Row, ...]
    separator: str

    def column(self, meaning: str) -> Column | None:
        return next((column for column in self.columns if column.meaning == meaning), None)

    @property
    def used(self) -> list[Column]:
        return [column for column in self.columns if column.meaning != UNUSED]

    @property
    def has_both_places(self) -> bool:
        return all(self.column(f"{end}_{angle}") for end in "ab" for angle in ("latitude", "longitude"))


def sheets_in(data: bytes, name: str, keys: Keys) -> dict[str, Sheet]:
    """Return the tables that may be the list, by their sheets' names. A text has one, with no name."""
    ways = read_every_way(data, name, limits.HOPS + _TITLE_ROWS + 3)
    sheets = [(title, _sheet(cells.rows, cells.separator, keys)) for title, cells in ways if cells.rows]
    if not sheets:
        raise InputError(f"{name} is empty.")
    with_places = {title: sheet for title, sheet in sheets if title and sheet.has_both_places}
    return with_places or dict([max(sheets, key=lambda each: (len(each[1].used), len(each[1].columns)))])


def _columns(titles: list[str], keys: Keys) -> list[Column]:
    return [Column(n, title, read_heading(title[:_LONGEST_TITLE], keys)) for n, title in enumerate(titles)]


def _known(columns: list[Column]) -> int:
    return len({column.meaning for column in columns} - {UNUSED})


def _titles(row: Row, width: int) -> list[str]:
    return [" ".join(row.text(column).split()) for column in range(width)]


def _under_groups(groups: list[str], titles: list[str]) -> list[str]:
    """A merged cell such as "Site A" holds for the headings under it, up to the next."""
    joined, group = [], ""
    for above, title in zip(groups, titles, strict=True):
        group = above or group
        joined.append(f"{group} {title}".strip() if title else above)
    return joined


def _is_of_units(row: Row) -> bool:
    cells = [str(cell).strip("()[]") for cell in row.cells if cell != ""]
    return all(find_unit(c, LENGTH) or find_unit(c, FREQUENCY) or c in ("deg", "°", "-") for c in cells)


def _sheet(rows: list[Row], separator: str, keys: Keys) -> Sheet:
    width = max(len(row.cells) for row in rows)
    candidates = []
    for at, row in enumerate(rows[:_TITLE_ROWS]):
        if sum(bool(split_quantity(title)) for title in _titles(row, width)) > len(row.cells) / 3:
            continue
        candidates.append((at, _columns(_titles(row, width), keys)))
        if at and sum(cell != "" for cell in rows[at - 1].cells) > 1:
            grouped = _under_groups(_titles(rows[at - 1], width), _titles(row, width))
            candidates.append((at, _columns(grouped, keys)))
    at, columns = max(candidates, key=lambda each: _known(each[1]), default=(-1, _columns([""] * width, keys)))
    body = [row for row in rows[at + 1 :] if at < 0 or row.cells != rows[at].cells]  # a page may repeat them
    if body and _is_of_units(body[0]):
        units = _titles(body.pop(0), width)
        columns = [_with_unit(column, units[column.index], keys) for column in columns]
    filled = [column for column in columns if column.title or any(row.text(column.index) for row in body)]
    return Sheet(tuple(_with_seconds(column, columns) for column in filled), tuple(body), separator)


def _with_unit(column: Column, text: str, keys: Keys) -> Column:
    unit = unit_in(text, dimension_of(column.meaning, keys))
    return replace(column, heading=replace(column.heading, unit=unit)) if unit else column


def _with_seconds(column: Column, columns: list[Column]) -> Column:
    """The s of "Lat S" is the south, unless there are minutes too."""
    if "s" in column.heading.words and any(other.meaning == f"{column.meaning}_minutes" for other in columns):
        return replace(column, heading=Heading(f"{column.meaning}_seconds"))
    return column


def as_answered(sheet: Sheet, answers: Mapping[str, str], keys: Keys) -> Sheet:
    """Give columns the meanings that the user chose. Another column that had such a meaning loses it."""
    chosen: dict[int, Heading] = {}
    for column in sheet.columns:
        if answer := answers.get(column.topic) or answers.get(column.title.lower()):
            chosen[column.index] = _chosen(column, answer, keys)
    taken = {heading.meaning for heading in chosen.values()}
    columns = [
        replace(column, heading=chosen.get(column.index, Heading() if column.meaning in taken else column.heading))
        for column in sheet.columns
    ]
    return replace(sheet, columns=tuple(columns))


def _chosen(column: Column, answer: str, keys: Keys) -> Heading:
    if answer.lower() == UNUSED:
        return Heading()
    dimension = dimension_of(column.meaning, keys)
    if dimension and (unit := find_unit(answer, dimension)):
        return replace(column.heading, unit=unit)
    heading = read_heading(answer, keys)
    if heading.meaning == UNUSED:
        known = ", ".join(meaning for meaning, (filled, _) in MEANINGS.items() if filled and meaning[:2] != "b_")
        raise InputError(
            f"{quoted(answer)} is nothing that {column} can hold. Use a unit, {UNUSED}, a plan key, "
            f"or one of these, with b_ for the far end: {known}."
        )
    unit = heading.unit or unit_in(column.title, dimension_of(heading.meaning, keys))
    if heading.meaning == column.meaning:
        return replace(column.heading, unit=unit or column.heading.unit)
    # The file is still another planner's, whose signs and heights may need a question.
    return Heading(heading.meaning, unit, column.heading.words)
