"""A complex matrix in a table: a+bi in each cell, real and imaginary columns, or a row for each pair of ports."""

import re
from collections import Counter

import numpy as np

from losmimo_core.basics import limits
from losmimo_core.basics.arrays import Phasors
from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.reading.cells import WORKBOOK_STARTS, Row, every_reading
from losmimo_core.reading.measured.held import Held
from losmimo_core.reading.measured.long_rows import is_long, read_long
from losmimo_core.reading.measured.values import entry_at, label_in, number_in, part_named
from losmimo_core.reading.text import decode

_SPACED_SIGN = re.compile(r"(?i)(?<=[\d.]) ([+-]) +(?=[\d.,]+(?:e[+-]?\d+)?[ij]\b)")
_POLAR = re.compile(r"(?i)(?<![a-z])(?:mag|magnitude|abs|amplitude|phase|angle|db|deg)(?![a-z])")
_SAMPLE_ROWS = 60


def is_matrix_table(rows: list[Row]) -> bool:
    """Whether complex numbers, or titles of their parts, stand in the first rows."""
    cells = [row.text(column) for row in rows[:_SAMPLE_ROWS] for column in range(len(row.cells))]
    numbers = [cell for cell in cells if number_in(cell) is not None]
    written_complex = sum(bool(re.search(r"\d[+-].*\d[ij]", cell.replace(" ", ""))) for cell in numbers)
    has_parts = any({"real", "imaginary"} <= set(map(part_named, row.cells)) for row in rows[:_SAMPLE_ROWS])
    return written_complex > len(numbers) / 5 or (has_parts and bool(numbers))


def table_rows(data: bytes, name: str) -> list[Row]:
    """Return the rows under the separator that leaves the most numbers, and the fewest other cells."""
    if not data.startswith(WORKBOOK_STARTS):
        data = _SPACED_SIGN.sub(r"\1", decode(data, name)).encode()
    sheets = max(every_reading(data, name, limits.MEASURED_ROWS), key=lambda each: sum(map(_score, each.values())))
    filled = {title: rows for title, rows in sheets.items() if any(_count(row) > 1 for row in rows[:_SAMPLE_ROWS])}
    if len(filled) > 1:
        raise InputError(f"{name} has numbers on the sheets {', '.join(filled)}. Save the channel's sheet by itself.")
    return next(iter((filled or sheets).values()), [])


def read_table(data: bytes, name: str, carrier: float) -> Held:
    rows = table_rows(data, name)
    if any(len(row.cells) >= limits.FILE_COLUMNS for row in rows):
        raise InputError(
            f"{name} has {limits.FILE_COLUMNS} columns or more. Save it as npz, MAT, or a row for each pair."
        )
    for position, row in enumerate(rows[:_SAMPLE_ROWS]):
        if is_long(row):
            body, remarks = _body(rows[position + 1 :], row, name)
            held = read_long(row, body, name, carrier)
            return Held(held.matrix, held.frequency, remarks=held.remarks + remarks)
    header, below = _header_and_rest(rows, name)
    body, remarks = _body(below, header, name)
    return _read_wide(header, body, name, remarks)


def _count(row: Row) -> int:
    return sum(number_in(cell) is not None for cell in row.cells)


def _score(rows: list[Row]) -> int:
    sample = [row for row in rows if not row.is_comment][:_SAMPLE_ROWS]
    return sum(3 * _count(row) - sum(cell != "" for cell in row.cells) for row in sample if _count(row))


def _header_and_rest(rows: list[Row], name: str) -> tuple[Row, list[Row]]:
    counts = [0 if row.is_comment else _count(row) for row in rows]
    if not any(counts):
        raise InputError(f"{name} holds no channel. Touchstone, npz, npy, MAT and tables of complex numbers are read.")
    usual = Counter(filter(None, reversed(counts))).most_common(1)[0][0]
    first = next(position for position, count in enumerate(counts) if count > usual / 2)
    if _counts_up([rows[first].text(column) for column, cell in enumerate(rows[first].cells) if cell != ""]):
        first += 1  # pandas numbers its columns
    has_titles = first > 0 and sum(cell != "" for cell in rows[first - 1].cells) >= usual - 1
    return rows[first - 1] if has_titles else Row(0, ()), rows[first:]


def _counts_up(cells: list[str]) -> bool:
    return len(cells) > 1 and any(cells == [str(start + n) for n in range(len(cells))] for start in (0, 1))


def _body(rows: list[Row], header: Row, name: str) -> tuple[list[Row], tuple[str, ...]]:
    """Return the rows of numbers, and a remark on words under them."""
    body = [row for row in rows if not row.is_comment and row.cells != header.cells]
    remarks = []
    while body and not _count(body[-1]) and sum(cell != "" for cell in body[-1].cells) == 1:
        remarks = [f"{name}: the words from line {body.pop().line} on are left out."]
    if not body:
        raise InputError(f"{name} holds no numbers under its titles.")
    return body, tuple(remarks)


def _read_wide(header: Row, body: list[Row], name: str, remarks: tuple[str, ...]) -> Held:
    columns = sorted({column for row in body for column, cell in enumerate(row.cells) if cell != ""})
    firsts = [row.text(columns[0]) for row in body]
    has_names = all(number_in(cell) is None for cell in firsts) or _counts_up(firsts)
    columns = columns[1:] if has_names and len(columns) > 1 else columns
    titles = [header.text(column) for column in columns]
    values = np.array([[entry_at(row, column, name) for column in columns] for row in body])
    matrix, titles, remark = _joined(values, titles, name)
    row_ends, column_ends = _ends_named(firsts if has_names else [], name), _ends_named(titles, name)
    is_turned = row_ends == {"TX"} or column_ends == {"RX"}
    return Held(matrix.T if is_turned else matrix, remarks=remarks + remark)


def _joined(values: Phasors, titles: list[str], name: str) -> tuple[Phasors, list[str], tuple[str, ...]]:
    """Return the matrix with each real column joined to its imaginary one, its columns' titles, and any remark."""
    if values.imag.any():
        return values, titles, ()
    real, imaginary = _columns_of("real", titles), _columns_of("imaginary", titles)
    remarks: tuple[str, ...] = ()
    if not real and not imaginary:
        if any(map(_POLAR.search, titles)):
            raise InputError(f"{name} holds magnitudes or phases. Save real and imaginary parts, or Touchstone.")
        if len(titles) in (3, 4) and len(values) > 1 and (values[:, :2] == values[:, :2].round()).all():
            raise InputError(
                f"{name} seems to have a row for each pair of ports. Title its columns: rx, tx, real, imag."
            )
        labels = [label for label in map(label_in, titles) if label and label.end]
        if len(titles) % 2 or len(set(labels)) == len(titles):
            return values, titles, ()
        real, imaginary = list(range(0, len(titles), 2)), list(range(1, len(titles), 2))
        remarks = (f"{name} has only real numbers, so each two columns are read as a real and an imaginary part.",)
    if len(real) != len(imaginary) or 2 * len(real) != len(titles):
        raise InputError(f"{name} has {len(real)} real and {len(imaginary)} imaginary columns among {len(titles)}.")
    with np.errstate(invalid="ignore"):
        return values[:, real] + 1j * values[:, imaginary], [titles[column] for column in real], remarks


def _columns_of(part: str, titles: list[str]) -> list[int]:
    """Return the columns of the real or imaginary parts, in the order of the numbers in their titles."""
    columns = [column for column, title in enumerate(titles) if part_named(title) == part]
    return sorted(columns, key=lambda column: [int(digits) for digits in re.findall(r"\d{1,6}", titles[column])])


def _ends_named(titles: list[str], name: str) -> set[str]:
    """Return the ends that titles such as TX1 name. Out of order, they would accuse sound cables."""
    found = [re.search(r"(?i)[tr]x[ _-]?\d{1,6}(?:[ _-]?[vh](?![a-z]))?", title) for title in titles]
    labels = [label for match in found if match and (label := label_in(match[0]))]
    if labels != sorted(labels, key=lambda label: label.order):
        raise InputError(f"{name} lists {quoted(', '.join(titles))} out of order. Sort them by number, V before H.")
    return {label.end for label in labels}
