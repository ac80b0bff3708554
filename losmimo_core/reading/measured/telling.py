"""Tells a measurement from other files, by its content."""

from itertools import islice
from typing import Literal

from losmimo_core.basics.errors import InputError
from losmimo_core.reading.cells import WORKBOOK_STARTS, read_every_way
from losmimo_core.reading.measured.readings import are_readings, reading_rows
from losmimo_core.reading.measured.table import is_matrix_table, table_rows
from losmimo_core.reading.measured.touchstone import is_touchstone
from losmimo_core.reading.measured.variables import holds_variables
from losmimo_core.reading.text import decode

_FIRST_ROWS = 50


def starts_as_channel(start: bytes, name: str) -> bool:
    """Whether a file's first bytes are those of Touchstone, npy, npz or MAT."""
    # The words that tell are ASCII, in any encoding, and the start may end within a letter.
    text = start.replace(b"\x00", b"").decode("ascii", "ignore").replace("\r", "\n")
    return holds_variables(start) or is_touchstone(text, name)


def measurement_in_table(data: bytes, name: str) -> Literal["channel", "readings"] | None:
    """Only the first rows are looked at, since every imported table comes by here."""
    try:
        if data.startswith(WORKBOOK_STARTS):
            rows = [row for _, sheet in read_every_way(data, name, _FIRST_ROWS) for row in sheet.rows]
            as_readings = as_channel = rows
        else:
            filled = (line for line in decode(data, name).split("\n") if line.strip(",;\t "))
            start = "\n".join(line[:2000] for line in islice(filled, _FIRST_ROWS)).encode()
            as_readings, as_channel = list(reading_rows(start, name)), table_rows(start, name)
    except InputError:
        return None
    if are_readings(as_readings):
        return "readings"
    return "channel" if is_matrix_table(as_channel) else None
