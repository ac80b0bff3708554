"""Works out what each column of a coordinate file holds."""

import re
from dataclasses import dataclass
from itertools import chain

from losmimo_core.basics.errors import AmbiguityError, InputError, quoted
from losmimo_core.basics.units import LENGTH, find_unit
from losmimo_core.reading.cells import Row, is_numeric
from losmimo_core.reading.coordinates import matrices, titles
from losmimo_core.reading.coordinates.matrices import counts, first_of_run, is_data
from losmimo_core.reading.coordinates.options import BY_ROWS, Question, unknown_columns
from losmimo_core.reading.coordinates.titles import COORDINATES, DEGREES, ROLE_OF, ROLES, is_units_row, roles_in

_IN_PARTS = re.compile(r"[NSEW+-]? ?[0-9]+(?:[°':]|[0-9. ]*[NSEW]$|(?: [0-9.]+){1,2}$)")  # 48°06', 12' 6", 48.1 N
_ANGLES_AND_RANGES = {"hz", "zenith", "slope", "sd", "ha", "va", "za", "schrägstrecke"}


@dataclass(frozen=True)
class Columns:
    """Which column has which role, the units that the file names, and the rows under and `above` its header."""

    where: dict[str, int]
    rows: list[Row]
    units: dict[str, str]
    header: Row | None
    above: list[Row]
    is_listed: bool
    is_transposed: bool

    @property
    def coordinates(self) -> list[str]:
        return [role for role in COORDINATES if role in self.where]

    def title(self, role: str) -> str:
        return self.header.text(self.where[role]) if self.header and role in self.where else ""

    def as_list(self) -> str:
        """Return the column list that reads the file this way."""
        role_of = {column: role for role, column in self.where.items()}
        return BY_ROWS * self.is_transposed + ",".join(role_of.get(c, "-") for c in range(max(role_of) + 1))


def find_columns(rows: list[Row], given: str | None) -> Columns:
    """Return the columns from the header, from `given` ("name,x,y,z"), or from a shape that allows one reading."""
    rows = matrices.without_numbering(matrices.with_row_names_titled(rows))
    is_transposed = given.lower().startswith(BY_ROWS) if given else matrices.has_titles_at_the_left(rows)
    if is_transposed:
        rows, given = matrices.transposed(rows), (given or "")[len(BY_ROWS) :]
    first = next((number for number, row in enumerate(rows) if _holds_place(row)), None)
    if first is None:
        raise InputError("no row holds coordinates. Expected a row an antenna, with columns such as x_m, y_m, z_m.")
    top = _header_number(rows, first)
    header = None if top is None else rows[top]
    # Without a header, a damaged first row is known by having the width and a number of a data row.
    while first and _resembles(rows[first - 1], rows[first]):
        first -= 1
    start = first if top is None else top + 1
    body = rows[start:]
    if given:
        where = _from_list(given)
    elif header:
        where = _from_header(header, [row for row in body if _holds_place(row)] or [header])
    else:
        where = _from_shape([row for row in body if _holds_place(row)], rows[:first])
    header = header or (rows[first - 1] if first else None)
    units = _stated_units(rows, header, body[0], where)
    body = [row for row in body if not is_units_row(row) and not (header and row.cells == header.cells)]
    return Columns(where, body, units, header, rows[:start], bool(given), is_transposed)


def _holds_place(row: Row) -> bool:
    return is_data(row) or (not row.is_comment and sum(bool(_IN_PARTS.match(str(cell))) for cell in row.cells) >= 2)


def _header_number(rows: list[Row], first_data: int) -> int | None:
    # A title may hold numbers, and so pass for data: look a little below it too.
    for number in chain(reversed(range(first_data)), range(first_data + 1, min(first_data + 10, len(rows) - 1))):
        row = rows[number]
        if not any(map(is_numeric, row.cells)) and len(roles_in(row).keys() & set(COORDINATES)) >= 2:
            return number
    return None


def _resembles(row: Row, data: Row) -> bool:
    return not row.is_comment and len(row.cells) == len(data.cells) and any(map(is_numeric, row.cells))


def _stated_units(rows: list[Row], header: Row | None, below: Row, where: dict[str, int]) -> dict[str, str]:
    """Units stand in the column titles, in a row under them, or in a line such as "unit: mm" above."""
    stated = {unit for row in rows for unit in titles.units_in_line(row)}
    units, lengths = {}, where.keys() & (set(COORDINATES) - set(DEGREES))
    for role in lengths:
        in_title = titles.unit_in_title(header.text(where[role])) if header else None
        in_row = find_unit(below.text(where[role]).strip("[]()"), LENGTH) if is_units_row(below) else None
        if unit := in_title or in_row or (min(stated) if len(stated) == 1 else None):
            units[role] = unit
    if not stated <= set(units.values()) or (stated and len(units) < len(lengths)):
        raise InputError(
            f"it states the units {' and '.join(sorted(stated.union(units.values())))}. "
            "Use one for the whole file, or put each in its column's title alone, as in x_m."
        )
    return units


def _from_header(header: Row, body: list[Row]) -> dict[str, int]:
    found = roles_in(header)
    for role in COORDINATES:
        if len(found.get(role, [])) > 1:
            both = " and ".join(quoted(header.text(column)) for column in found[role])
            raise unknown_columns(f"the columns {both} could each be {role}: which is it?")
    for pair in (("u", "v"), DEGREES):
        if not all(role in found for role in pair):
            found = {role: columns for role, columns in found.items() if role not in pair}
    if "x" in found and "y" in found:
        # A surveyor's grid is finer than the degrees printed beside it.
        found = {role: columns for role, columns in found.items() if role not in DEGREES}
    where = {role: columns[0] for role, columns in found.items()}
    if fault := _clash(where):
        raise unknown_columns(f"{fault}: which columns count?")
    is_flat = len(where.keys() & {"x", "y", "z", *DEGREES}) < 3 and "depth" not in where
    known = {column for columns in found.values() for column in columns}
    for column in range(len(header.cells)):
        title = header.text(column)
        is_open = column not in known and is_numeric(body[0].cell(column)) and not titles.is_about_errors(title)
        is_numbering = column == 0 and counts(body, 0) and (not title or first_of_run(body, 0) is not None)
        if is_open and not is_numbering and (is_flat or set(titles.words_of(title)) & set("xyz")):
            name = quoted(title) if title else str(column + 1)
            raise unknown_columns(f"the column {name} may be a coordinate too: which are x, y and z, or the depth?")
    return where


def _clash(where: dict[str, int]) -> str | None:
    """Say what is wrong with a set of roles in which a coordinate would be left unused."""
    spatial, in_degrees = where.keys() & {"x", "y", "z"}, where.keys() & set(DEGREES)
    has_face = {"u", "v"} <= where.keys()
    if in_degrees:
        is_whole = len(in_degrees) == 2 and spatial <= {"z"} and "depth" not in where
        return None if is_whole else "latitude and longitude go together, and with a height alone"
    if has_face and len(spatial) in (1, 2):
        return f"it has {' and '.join(sorted(spatial))} beside u and v, which may be a depth"
    if not has_face and len(spatial) == 3 and "depth" in where:
        return "it has a depth beside x, y and z"
    if not has_face and len(spatial) < 2:
        return "it needs x, y and z, or u and v"
    return None


def _from_list(given: str) -> dict[str, int]:
    where: dict[str, int] = {}
    for column, word in enumerate(part.strip().lower() for part in given.split(",")):
        if word not in ("", "-", "skip"):
            role = ROLE_OF.get(word)
            if role is None or role in where:
                raise InputError(f"the column list has {quoted(word)}. Use each of {', '.join(ROLES)} once, or -.")
            where[role] = column
    if "u" in where and "v" not in where and {"x", "y"} <= where.keys() and "z" not in where:
        where["z"] = where.pop("u")  # east, north, up
    if fault := _clash(where):
        raise InputError(f"the column list {quoted(given)} will not do: {fault}.")
    return where


def _from_shape(rows: list[Row], above: list[Row]) -> dict[str, int]:
    width = max(len(row.cells) for row in rows)
    filled = [c for c in range(width) if any(row.cell(c) != "" for row in rows)]
    numeric = [c for c in filled if 2 * sum(is_numeric(row.cell(c)) for row in rows) >= len(rows)]
    words = [c for c in filled if c not in numeric]
    if not numeric:
        raise unknown_columns("there is no header: which columns are the latitude, the longitude and the height?")
    if [rows[0].text(c) for c in numeric] == ["0", "1", "2"][: len(numeric)] and not counts(rows, numeric[0]):
        raise InputError(f"line {rows[0].line} may be column numbers or an antenna. Add a header such as x_m,y_m,z_m.")
    if above and not above[-1].is_comment and all(above[-1].cell(c) != "" for c in numeric):
        raise _unknown_titles(above[-1], filled, len(rows))
    counts_rows = matrices.may_number_rows(rows, numeric)
    if not words and len(numeric) > 1 and not counts_rows:
        matrices.check_orientation(rows, numeric)
    if len(numeric) == 4 and numeric[0] == filled[0]:
        raise AmbiguityError(
            "there is no header. Is this a surveyor's point file, and does northing or easting come first?",
            "format",
            "pnezd or --format penzd (and --unit), or name the columns with --columns",
        )
    where = {"name": words[0]} if words else {}
    if words and len(numeric) in (4, 7) and words[0] < numeric[0] and counts(rows, numeric[0]):
        where = {"array": words[0], "index": numeric.pop(0)}
        if len(numeric) == 6:  # this program's own CSV, with its header cut off
            return where | dict(zip(("subarray", *"xyzuv"), numeric, strict=True))
    if len(numeric) not in (2, 3) or (counts_rows and "index" not in where):
        raise unknown_columns(f"there is no header, and {len(numeric)} columns of numbers: which are x, y and z?")
    return where | dict(zip("xyz", numeric, strict=False))


def _unknown_titles(header: Row, filled: list[int], row_count: int) -> InputError:
    names = [header.text(column) for column in filled]
    if sum(bool(_ANGLES_AND_RANGES.intersection(titles.words_of(name))) for name in names) >= 2:
        return InputError(
            "it holds a total station's angles and distances, which are not read. "
            "Export the points' coordinates as CSV: name, easting, northing, height."
        )
    question = f"which of the columns {', '.join(map(quoted, names[:12]))} are x, y and z?"
    if row_count == 3:
        return Question(
            question, "columns", {"for example": "name,x,y,z", "an antenna a column": f"{BY_ROWS}name,x,y,z"}
        )
    return unknown_columns(question)
