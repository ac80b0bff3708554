"""Tables as CSV, and the table of a layout's antennas."""

import csv
import io
import math
import re

import numpy as np

from losmimo_core.basics.charts import Cell, Table
from losmimo_core.basics.digits import dust_of, tidied, tidy
from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.basics.units import LENGTH, METRES_PER_UNIT, WAVELENGTH_UNIT, find_unit, to_base
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.showing.places import seatings
from losmimo_core.showing.rigging.sheet import site_name
from losmimo_core.world.frames import Frame, coordinates
from losmimo_core.world.parts import installed

UNITS = (*METRES_PER_UNIT, WAVELENGTH_UNIT)
DIALECTS = {"comma": "Commas, decimal point", "semicolon": "Semicolons, decimal comma (Excel in much of Europe)"}
_LENGTH_OR_ANGLE = re.compile(r"[_(]([mck]?m|in|ft|deg|°)\)?$")


def csv_bytes(table: Table, dialect: str = "comma") -> bytes:
    """Return a header line and the rows. Numbers have 15 digits at most; a missing one is an empty cell."""
    if dialect not in DIALECTS:
        raise InputError(f"The dialect {quoted(dialect)} is unknown. Use {' or '.join(DIALECTS)}.")

    def text(cell: Cell, dust: float) -> str:
        if isinstance(cell, str):
            # A spreadsheet would run these as formulas.
            return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell
        if cell is None or not math.isfinite(cell):
            return ""
        number = tidy(float(cell), dust) if isinstance(cell, float) else cell + 0
        return repr(number).removesuffix(".0").replace(".", "." if dialect == "comma" else ",")

    stream = io.StringIO()
    writer = csv.writer(stream, delimiter="," if dialect == "comma" else ";", lineterminator="\n")
    dusts = [_dust_in(table, column) for column in range(len(table.header))]
    writer.writerows(map(text, row, dusts) for row in (table.header, *table.rows))
    # Excel needs the byte-order mark to read anything but ASCII, and MATLAB trips over it.
    return stream.getvalue().encode("ascii" if stream.getvalue().isascii() else "utf-8-sig")


def _dust_in(table: Table, column: int) -> float:
    """Beside 2 m, 1e-17 m is 0. A tiny power or probability is what it says."""
    if not _LENGTH_OR_ANGLE.search(table.header[column]):
        return 0.0
    cells = (row[column] for row in table.rows)
    return dust_of(max((abs(cell) for cell in cells if isinstance(cell, float) and math.isfinite(cell)), default=0))


def place_dust(result: Evaluation) -> float:
    """Return the error [m] that arithmetic may have left in a place: it grows with the site's largest coordinate."""
    points = np.vstack([result.world.origin, *(array.positions for array in result.layout.arrays)])
    heights = [end.height or 0.0 for end in (result.world.tx, result.world.rx)]
    return dust_of(max(1.0, float(np.abs(points).max()), *heights))


def export_unit(result: Evaluation, unit: str) -> tuple[str, float]:
    """Return a length unit's usual spelling and its length [m]."""
    name = find_unit(unit, LENGTH)
    if name is None or name not in UNITS:
        raise InputError(f"The unit {quoted(unit)} is unknown. Use {', '.join(UNITS)}.")
    return name, to_base(1.0, name, LENGTH, result.plan.wavelength)


def antenna_table(result: Evaluation, unit: str = "m", frame: Frame = Frame.LINK) -> Table:
    """Return a row for each installed antenna. Heights come with the site's name, and u and v alone with any depth."""
    name, metres = export_unit(result, unit)
    arrays = installed(result.world, result.layout)
    places = {array.end: coordinates(result.world, array, frame) for array in arrays}
    dust = place_dust(result)
    has_depth = any(np.abs(array.local[:, 2]).max() > dust for array in arrays)
    axes = [axis for axis in places["tx"] if axis != "depth" or has_depth]
    has_sites = frame is Frame.GROUND
    rows: list[list[Cell]] = []
    for array in arrays:
        site = [site_name(result, array.end)] if has_sites else []
        values = tidied(np.column_stack([places[array.end][axis] for axis in axes]) / metres, dust / metres)
        rows += [[array.end, row + 1, int(array.groups[row]), *site, *each] for row, each in enumerate(values.tolist())]
    titles = ["array", "index", "subarray", *(["site"] if has_sites else []), *(f"{axis}_{name}" for axis in axes)]
    if result.world.is_spread:
        titles += ["surface", "facing_azimuth_deg", "facing_elevation_deg", f"from_left_{name}", f"from_bottom_{name}"]
        for cells, seat in zip(rows, (seat for array in arrays for seat in seatings(result, array)), strict=True):
            lengths = [None if each is None else each / metres for each in (seat.from_left, seat.from_bottom)]
            cells += [seat.surface, seat.azimuth, seat.elevation, *lengths]
    return Table("Antennas", titles, rows)
