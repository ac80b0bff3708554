"""Finds the tables in a data sheet: upright or on their side, and one for each band or width."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise

from losmimo_core.basics.units import BIT_RATE, find_unit
from losmimo_core.reading.cells import Row, every_reading
from losmimo_core.reading.data_sheet_titles import MODULATION, is_blank, quantity_in, regrouped, role_of

MOST_LINES = 2000
HIGHEST_THRESHOLD_DBM = -20.0
_LOW_LEVEL = re.compile(r"-([4-9][0-9]|1[0-4][0-9])(?![0-9])")
_OF_A_BAND = re.compile(r"(?i)width|band|channel|spacing|frequen")
_SUMS = re.compile(r"(?i)(total|sum|summe|mean|average):?")


@dataclass(frozen=True)
class Table:
    """`across` is what one of its `rows` is in the file: a line, or a column. Missing headings are made up."""

    caption: str
    headings: tuple[str, ...]
    rows: tuple[Row, ...]
    across: str = "line"
    is_titled: bool = True

    def texts(self, column: int) -> list[str]:
        return [row.text(column) for row in self.rows]

    def columns(self, role: str) -> list[int]:
        titled = [column for column, heading in enumerate(self.headings) if role_of(heading) == role]
        if role == "threshold":
            titled = sorted({*titled, *filter(self._holds_low_levels, self.columns(""))})
        return [column for column in titled if not all(map(is_blank, self.texts(column)))]

    def _holds_low_levels(self, column: int) -> bool:
        """Whatever its heading says, such a column could be the threshold."""
        return all(_LOW_LEVEL.match(text) or is_blank(text) for text in self.texts(column))

    @property
    def name_column(self) -> int | None:
        """A column of modulations comes before one of model numbers or profiles, whatever its heading."""
        titled, untitled = self.columns("name"), self.columns("")
        of_modulations = [column for column in titled + untitled if any(map(MODULATION.search, self.texts(column)))]
        of_words = [column for column in untitled if not any(map(quantity_in, self.texts(column)))]
        return next(iter(of_modulations + titled + of_words), None)


def tables_in(data: bytes, name: str) -> list[Table]:
    """Return the tables under whichever separator finds the most numbers beneath their headings."""
    readings = every_reading(data, name, MOST_LINES)
    if readings and "" in readings[-1]:
        readings.insert(-1, {"": [regrouped(row) for row in readings[-1][""]]})
    found = [[table for title, rows in sheets.items() for table in _tables(title, rows)] for sheets in readings]
    return [part for table in max(found, key=_fit, default=[]) for part in _by_group(table)]


def _fit(tables: list[Table]) -> tuple[bool, int]:
    score = 0
    for table in tables:
        for role in ("rate", "threshold", "power"):
            numbers = [sum(bool(quantity_in(text)) for text in table.texts(column)) for column in table.columns(role)]
            score += max(numbers, default=0)
        score -= sum(len(_texts(row)) > len(table.headings) for row in table.rows)
    return any(table.is_titled for table in tables), score


def _tables(title: str, rows: list[Row]) -> list[Table]:
    tables = _upright(rows) or _on_their_side(rows) or _untitled(rows)
    return [replace(table, caption=f"{title} {table.caption}".strip()) for table in tables]


def _texts(row: Row) -> list[str]:
    texts = [row.text(column) for column in range(len(row.cells))]
    while texts and not texts[-1]:
        texts.pop()
    return texts


def _filled(row: Row) -> list[str]:
    return list(filter(None, _texts(row)))


def _is_header(row: Row) -> bool:
    roles = set(map(role_of, _texts(row)))
    return {"rate", "threshold"} <= roles or ({"name", "power"} <= roles and bool({"rate", "threshold"} & roles))


def _is_entry(row: Row) -> bool:
    """Remarks and sums are no entries. A modulation that lacks its numbers is."""
    filled = _filled(row)
    if row.is_comment or not filled or _SUMS.fullmatch(filled[0]):
        return False
    is_modulation = len(filled[0].split()) <= 2 and MODULATION.search(filled[0]) and filled[0][0].isalnum()
    return bool(is_modulation) or (len(filled) > 1 and any(map(quantity_in, filled[1:])))


def _upright(rows: list[Row], across: str = "line") -> list[Table]:
    """A table ends at the next row of headings, or at a caption after which a modulation comes again."""
    tables: list[Table] = []
    headings: tuple[str, ...] = ()
    caption, above = "", Row(0, ())
    is_new = is_under_headings = False
    for row in rows:
        if is_under_headings and _divides(headings, row):
            headings = _with_subheadings(headings, row)
        elif _is_header(row) and not _is_entry(row):
            headings, is_new, is_under_headings = _with_groups(above, _texts(row)), True, True
        elif headings and _is_entry(row):
            comes_again = caption and tables and any(_filled(old)[0] == _filled(row)[0] for old in tables[-1].rows)
            is_continued = tables and tables[-1].headings == headings and not _repeats(tables[-1], row)
            if comes_again or (is_new and (caption or not is_continued)) or _is_band(caption):
                tables.append(Table(caption, headings, (), across))
            tables[-1] = replace(tables[-1], rows=(*tables[-1].rows, row))
            caption, is_new, is_under_headings = "", False, False
        elif is_under_headings and (len(_filled(row)) > 1 or not row.text(0)):
            headings = _with_subheadings(headings, row)
        else:
            caption = " ".join(_filled(row))
        above = row
    return tables


def _divides(headings: tuple[str, ...], row: Row) -> bool:
    """Whether a row divides a heading that spans columns, even with bare numbers such as 28 and 56."""
    spanned = [column for column in range(1, len(_texts(row))) if not "".join(headings[column : column + 1])]
    return bool(headings[0]) and not row.text(0) and any(row.text(column) for column in spanned)


def _is_band(caption: str) -> bool:
    return len(caption) < 40 and re.search(r"(?i)[0-9] ?[mg]hz", caption) is not None


def _repeats(table: Table, row: Row) -> bool:
    return any(_filled(old)[0] == _filled(row)[0] for old in table.rows)


def _with_groups(above: Row, headings: list[str]) -> tuple[str, ...]:
    """Widths or bands may stand above the headings, each over several columns."""
    if above.text(0) or sum(map(_is_band, _filled(above))) < 2:
        return tuple(headings)
    grouped, group = [], ""
    for column, heading in enumerate(headings):
        group = above.text(column) or group
        grouped.append(f"{heading} {group}".strip())
    return tuple(grouped)


def _with_subheadings(headings: tuple[str, ...], row: Row) -> tuple[str, ...]:
    """A second row holds units, or divides a heading that spans several columns."""
    joined, spanning = [], ""
    for column in range(max(len(headings), len(_texts(row)))):
        own = headings[column] if column < len(headings) else ""
        spanning = own or spanning
        joined.append(f"{spanning} {row.text(column)}".strip() if row.text(column) else own)
    return tuple(joined)


def _on_their_side(rows: list[Row]) -> list[Table]:
    names = [index for index, row in enumerate(rows) if sum(bool(MODULATION.search(t)) for t in _texts(row)) > 1]
    tables = []
    for start, stop in pairwise([0, *names[1:], len(rows)]):
        block = [row for row in rows[start:stop] if len(_filled(row)) > 1 and not row.is_comment]
        width = max((len(_texts(row)) for row in block), default=0)
        turned = [Row(column + 1, tuple(row.cell(column) for row in block)) for column in range(width)]
        captions = [row for row in rows if block and row.line < block[0].line and len(_filled(row)) == 1]
        caption = _filled(captions[-1])[0] if captions else ""
        found = _upright([row for row in turned if _filled(row)], "column")
        tables += [replace(table, caption=caption) for table in found]
    return tables


def _untitled(rows: list[Row]) -> list[Table]:
    """A pasted block may lack headings. Its numbers tell: the rate rises with the threshold, the power does not."""
    entries = [row for row in rows if _is_entry(row)]
    quantities = [[quantity_in(text) for text in _texts(row)[1:]] for row in entries]
    if not any(MODULATION.search(row.text(0)) for row in entries) or any(len(q) != 3 or None in q for q in quantities):
        return []
    columns = [list(filter(None, column)) for column in zip(*quantities, strict=True)]
    values = [[float(re.sub(r"[ ']|[.,](?=.*[.,])", "", d).replace(",", ".")) for d, _ in cells] for cells in columns]
    thresholds = [index for index in range(3) if max(values[index]) <= HIGHEST_THRESHOLD_DBM]
    if len(thresholds) != 1:
        return []
    others = [index for index in range(3) if index not in thresholds]
    rates = [index for index in others if find_unit(columns[index][0][1], BIT_RATE)]
    rates = rates or [index for index in others if _rises_with(values[thresholds[0]], values[index])]
    if len(rates) != 1:
        return []
    headings = ["Threshold" if index in thresholds else "Rate" if index in rates else "Power" for index in range(3)]
    return [Table("", ("Modulation", *headings), tuple(entries), is_titled=False)]


def _rises_with(thresholds: list[float], values: list[float]) -> bool:
    return values[thresholds.index(max(thresholds))] > values[thresholds.index(min(thresholds))]


def _by_group(table: Table) -> list[Table]:
    """Divide a long table whose modulations come again for each value of a column, such as the channel's width."""
    names = table.name_column
    if names is None:
        return [table]
    most_values = len(table.rows) // 2 if len(set(table.texts(names))) < len(table.rows) else 0
    others = [column for column in table.columns("") + table.columns("name") if column != names]
    counts = {column: len(set(filter(None, table.texts(column)))) for column in others}
    grouping = [
        column
        for column, count in counts.items()
        if count > 1 and (count <= most_values or _OF_A_BAND.search(table.headings[column]))
    ]
    groups: dict[str, list[Row]] = {}
    values = dict.fromkeys(grouping, "")
    for row in table.rows:
        values = {column: row.text(column) or above for column, above in values.items()}  # merged cells
        words = [table.caption, *(f"{table.headings[column]} {value}" for column, value in values.items())]
        groups.setdefault(" ".join(words).strip(), []).append(row)
    return [replace(table, caption=caption, rows=tuple(rows)) for caption, rows in groups.items()]
