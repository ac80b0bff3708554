"""Tables as CSV, and the table of a layout's antennas."""

import csv
import io
import math

import numpy as np

from losmimo_core.basics.charts import Cell, Table
from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.basics.units import LENGTH, METRES_PER_UNIT, WAVELENGTH_UNIT, find_unit, to_base
from losmimo_core.pipeline.evaluating import Evaluation

UNITS = (*METRES_PER_UNIT, WAVELENGTH_UNIT)
DIALECTS = {"comma": "Commas, decimal point", "semicolon": "Semicolons, decimal comma (Excel in much of Europe)"}


def csv_bytes(table: Table, dialect: str = "comma") -> bytes:
    """Return a header line and the rows. Numbers read back to the same float64; a missing one is an empty cell."""
    if dialect not in DIALECTS:
        raise InputError(f"The dialect {quoted(dialect)} is unknown. Use {' or '.join(DIALECTS)}.")

    def text(cell: Cell) -> str:
        if isinstance(cell, str):
            # A spreadsheet would run these as formulas.
            return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell
        if cell is None or not math.isfinite(cell):
            return ""
        return repr(cell + 0).removesuffix(".0").replace(".", "." if dialect == "comma" else ",")

    stream = io.StringIO()
    writer = csv.writer(stream, delimiter="," if dialect == "comma" else ";", lineterminator="\n")
    writer.writerows([text(cell) for cell in row] for row in (table.header, *table.rows))
    # Excel needs the byte-order mark to read anything but ASCII, and MATLAB trips over it.
    return stream.getvalue().encode("ascii" if stream.getvalue().isascii() else "utf-8-sig")


def export_unit(result: Evaluation, unit: str) -> tuple[str, float]:
    """Return a length unit's usual spelling and its length [m]."""
    name = find_unit(unit, LENGTH)
    if name is None or name not in UNITS:
        raise InputError(f"The unit {quoted(unit)} is unknown. Use {', '.join(UNITS)}.")
    return name, to_base(1.0, name, LENGTH, result.plan.wavelength)


def antenna_table(result: Evaluation, unit: str = "m", on_site: bool = False) -> Table:
    """Return a row for each antenna, with x, y and z in the link frame or, `on_site`, in the site's."""
    name, metres = export_unit(result, unit)
    origin = result.world.origin if on_site else 0.0
    rows: list[list[Cell]] = []
    for array in result.layout.arrays:
        coordinates = (np.column_stack([array.positions + origin, array.face]) / metres).tolist()
        rows += [[array.end, row + 1, int(array.groups[row]), *values] for row, values in enumerate(coordinates)]
    return Table("Antennas", ["array", "index", "subarray", *(f"{axis}_{name}" for axis in "xyzuv")], rows)
