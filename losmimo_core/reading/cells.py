"""Splits text or a workbook into rows of cells."""

import csv
import io
import itertools
import re
import warnings
import zipfile
from contextlib import suppress
from dataclasses import dataclass, replace

from losmimo_core.basics import limits
from losmimo_core.basics.errors import AmbiguityError, InputError, quoted
from losmimo_core.basics.messages import say
from losmimo_core.basics.units import LENGTH, find_unit, split_quantity, tidy
from losmimo_core.reading.text import decode

_COMMENT = re.compile(r"\s*(?:#+(?!N/A|[A-Z/0]+[!?])|//|%|!)")  # Excel's #N/A and #REF! are cells
# A word, or a quoted phrase, together with a bracketed unit after it: `X (mm)` is one cell.
_WORD = re.compile(r'"([^"]*)"|(\S+(?: [(\[][^\s)\]]*[)\]])?)')
_SEPARATORS = ("\t", ";", "|", ",", " ")
_SAMPLE_LINES = 200
_FOOTNOTE_MARK = re.compile(r"(?<=[0-9])[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")

Value = str | float


@dataclass(frozen=True)
class Row:
    """A non-empty row. A workbook's numbers are floats; all else is trimmed text."""

    line: int
    cells: tuple[Value, ...]
    is_comment: bool = False

    def cell(self, column: int) -> Value:
        return self.cells[column] if column < len(self.cells) else ""

    def text(self, column: int) -> str:
        value = self.cell(column)
        return value if isinstance(value, str) else f"{value:.15g}"


@dataclass(frozen=True)
class Cells:
    rows: list[Row]
    separator: str = ""


def is_numeric(value: Value) -> bool:
    """Whether a cell looks like a number, with or without a unit of length."""
    if not isinstance(value, str):
        return True
    parts = split_quantity(value)
    return parts is not None and parts[0][-1] != "," and (not parts[1] or find_unit(parts[1], LENGTH) is not None)


def read_sheet(data: bytes, name: str, sheet_name: str | None = None) -> Cells:
    if data.startswith(WORKBOOK_STARTS):
        return Cells(_workbook_rows(data, name, sheet_name))
    text = decode(data, name)
    if len(re.findall(r"\n[^\n]", text)) > limits.FILE_ROWS:
        raise _too_many_rows(name)
    lines = text.split("\n")
    sample = [line[:2000] for line in lines if line.strip() and not _COMMENT.match(line)][:_SAMPLE_LINES]
    separator = max(_SEPARATORS, key=lambda candidate: _score(sample, candidate, name))
    return Cells(_split(lines, separator, name), separator)


def every_reading(data: bytes, name: str, most_lines: int) -> list[dict[str, list[Row]]]:
    """Return the sheets by their titles, once for each separator, for a reader that knows best which is right."""
    if data.startswith(WORKBOOK_STARTS):
        sheets = _readable_sheets(data, name)
        if sum(map(len, sheets.values())) > most_lines:
            raise InputError(f"{name} has more than {most_lines} rows, which is the limit.")
        return [sheets]
    lines = decode(data, name).rstrip().split("\n")
    if len(lines) > most_lines:
        raise InputError(f"{name} has more than {most_lines} lines, which is the limit.")
    readings = []
    for separator in _SEPARATORS:
        if separator == " " or any(separator in line for line in lines):
            with suppress(InputError):  # quotation marks pair up only under the right separator
                readings.append({"": _split(lines, separator, name)})
    return readings


def read_every_way(data: bytes, name: str, most_rows: int) -> list[tuple[str, Cells]]:
    """Return each sheet of a workbook with its name, or a text as each separator parts it, cut off at `most_rows`.

    This is for a table of few numbers, which only its headings can tell.
    """
    if data.startswith(WORKBOOK_STARTS):
        return [(title, Cells(rows)) for title, rows in _readable_sheets(data, name, most_rows).items()]
    lines = decode(data, name).split("\n")
    filled = (number for number, line in enumerate(lines) if line.strip(',;|\t "'))
    lines = lines[: next(itertools.islice(filled, 3 * most_rows, None), None)]  # a cell may span lines
    counts = {separator: sum(line.count(separator) > 0 for line in lines) for separator in _SEPARATORS[:-1]}
    likely = [separator for separator, count in counts.items() if count >= max(counts.values()) / 2]
    return [("", Cells(_with_marks(_split(lines, each, name)[:most_rows], lines), each)) for each in likely]


def _with_marks(rows: list[Row], lines: list[str]) -> list[Row]:
    """Give a comment's mark back to its first cell, as a workbook keeps it: "#12" may be a name."""
    marked = []
    for row in rows:
        mark = _COMMENT.match(lines[row.line - 1])
        marked.append(replace(row, cells=(f"{mark[0]}{row.cells[0]}".strip(), *row.cells[1:])) if mark else row)
    return marked


def _too_many_rows(name: str) -> InputError:
    return InputError(f"{name} has more than {limits.FILE_ROWS} rows, which is the limit.")


def _score(lines: list[str], separator: str, name: str) -> tuple[int, int]:
    """The right separator leaves the most lines with several numbers, and few cells that hold another one."""
    rows = _split(lines, separator, name, sampling=True)
    numbers = [sum(map(is_numeric, row.cells)) for row in rows]
    if separator == " ":
        # Splitting "1 234,5;6 789,0" or a remark at its spaces makes numbers that are none.
        numbers = [0 if re.search(r"[;|\t]", line) else count for line, count in zip(lines, numbers, strict=False)]
    unsplit = sum(bool(re.search(r"[;|\t]|[0-9][ ,]+[-0-9].*,", str(cell))) for row in rows for cell in row.cells)
    return sum(count >= 2 for count in numbers), -unsplit if separator in ", " else 0


def _split(lines: list[str], separator: str, name: str, sampling: bool = False) -> list[Row]:
    comments = {number for number, line in enumerate(lines, 1) if _COMMENT.match(line)}
    bare = [_COMMENT.sub("", line, 1).replace('"', "") if n in comments else line for n, line in enumerate(lines, 1)]
    if separator == " ":
        records = [(n, [a or b for a, b in _WORD.findall(line)]) for n, line in enumerate(bare, 1)]
    else:
        records = []
        reader = csv.reader((line + "\n" for line in bare), delimiter=separator, skipinitialspace=True)
        start = 1
        try:
            for cells in reader:
                # A quote left open would swallow the antennas below it into one cell.
                if not sampling and any(len(re.findall(rf"\n.*\d\s*[{separator}]\s*-?\d", c)) for c in cells):
                    raise csv.Error("a quotation mark is not closed")
                records.append((start, cells))
                start = reader.line_num + 1
        except csv.Error as error:
            if not sampling:
                raise InputError(say("{}, line {}: {}.", name, start, error)) from None
    rows = [Row(n, tuple(map(_cell_text, cells[: limits.FILE_COLUMNS])), n in comments) for n, cells in records]
    return [row for row in rows if any(row.cells)]


def _readable_sheets(data: bytes, name: str, most_rows: int | None = None) -> dict[str, list[Row]]:
    if not data.startswith(b"PK"):
        raise InputError(f"{name} is an old or password-protected Excel file. Save it as xlsx or CSV.")
    try:
        return _workbook_sheets(data, name, most_rows)
    except InputError:
        raise
    except Exception:  # a damaged workbook fails in zipfile, XML or openpyxl, each in its own way
        raise InputError(f"{name} is no readable xlsx workbook. Save it again as xlsx or CSV.") from None


def _workbook_rows(data: bytes, name: str, sheet_name: str | None) -> list[Row]:
    sheets = _readable_sheets(data, name)
    if sheet_name is not None:
        if sheet_name not in sheets:
            raise InputError(f"{name} has no sheet {quoted(sheet_name)}. It has: {', '.join(sheets)}.")
        return sheets[sheet_name]
    filled = [title for title, rows in sheets.items() if any(sum(map(is_numeric, r.cells)) >= 2 for r in rows)]
    if len(filled) > 1:
        raise AmbiguityError(f"{name} has numbers on the sheets {', '.join(filled)}: which one?", "sheet", "NAME")
    return sheets[filled[0]] if filled else []


def _workbook_sheets(data: bytes, name: str, most_rows: int | None) -> dict[str, list[Row]]:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_XLSX_BYTES:
            raise InputError(f"{name} unpacks to more than the limit of {limits.UNPACKED_XLSX_BYTES // 10**6} MB.")
    sheets: dict[str, list[Row]] = {}
    with warnings.catch_warnings(action="ignore"):
        workbook = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        for sheet in workbook.worksheets:
            sheet.reset_dimensions()  # some programs store a wrong size
            rows = sheets[sheet.title] = []
            for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
                cells = tuple(map(_workbook_value, values[: limits.FILE_COLUMNS]))
                if any(cell != "" for cell in cells):
                    if line > limits.FILE_ROWS:
                        raise _too_many_rows(name)
                    rows.append(Row(line, cells, isinstance(cells[0], str) and bool(_COMMENT.match(cells[0]))))
                    if len(rows) == most_rows:
                        break
    return sheets


def _workbook_value(value: object) -> Value:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else _cell_text(str(value))


def _cell_text(text: str) -> str:
    """A raised digit after a number marks a footnote. Made plain, it would become part of the number."""
    return tidy(text if text.isascii() else _FOOTNOTE_MARK.sub("*", text))
