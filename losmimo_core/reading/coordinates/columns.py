"""Works out what each column of a coordinate file holds."""

import re
from dataclasses import dataclass, field
from itertools import chain

from losmimo_core.basics.errors import AmbiguityError, InputError, quoted
from losmimo_core.basics.units import LENGTH, find_unit
from losmimo_core.reading.cells import Row, is_numeric

COORDINATES = ("x", "y", "z", "u", "v")
ROLES = ("array", "index", "name", "subarray", *COORDINATES)
FORMATS = {"pnezd": "-,y,x,z,name", "penzd": "-,x,y,z,name"}
_TITLES = {
    "array": "array end side role",
    "index": "index idx no nr number num element",
    "name": "name label id antenna ant point description desc code",
    "subarray": "subarray",
    "x": "x e east easting rechtswert ost",
    "y": "y n north northing hochwert nord",
    "z": "z up h height elevation elev altitude alt höhe rl level ht",
    "u": "u",
    "v": "v",
}
_ROLE_OF = {title: role for role, titles in _TITLES.items() for title in titles.split()}
_FILLERS = {"pos", "position", "coord", "coordinate", "etrs", "ecef", "itrf", "enu", "local", "axis", "ortho", "wert"}
_ABOUT_ERRORS = re.compile(r"sigma|std|dev|err|delta|acc|tol|res|diff|σ|δ")
_END = re.compile(r"(?:(tx|transmit(?:ter)?|sender)|rx|receiver?|empfänger)(?![a-z])|(t)$|r$", re.IGNORECASE)


@dataclass(frozen=True)
class Columns:
    """Which column has which role, the units that the file names, and the rows that hold antennas."""

    where: dict[str, int]
    rows: list[Row]
    units: dict[str, str] = field(default_factory=dict)
    header: Row | None = None


def end_named(text: str) -> str | None:
    """Return "tx" or "rx" if a cell such as "TX3" or "Receiver" names an end."""
    match = _END.match(text)
    return None if match is None else "tx" if match[1] or match[2] else "rx"


def _title(text: str) -> tuple[str | None, str | None]:
    """Return the role and the unit in a column title such as "X [mm]"."""
    words = [w for w in re.findall(r"[^\W_]+", text.lower().replace("sub-", "sub")) if w not in _FILLERS]
    unit = find_unit(words[-1], LENGTH) if len(words) > 1 else None
    if unit:
        words = words[:-2] if len(words) > 2 and words[-2] == "in" else words[:-1]
    roles = [_ROLE_OF.get(word) for word in words]
    if len(roles) == 2 and roles[0] in ("name", "index") and roles[1] in ("name", "index", "array"):
        return roles[1], None
    if not unit and len(words) == 2 and words[0] in COORDINATES and re.fullmatch(r"\w\s*[(\[]\w+[)\]]", text):
        raise InputError(f"the column {quoted(text)} has an unknown unit. Use {', '.join(LENGTH.units)}.")
    return (roles[0] if len(set(roles)) == 1 else None), unit


def _roles_in(row: Row) -> dict[str, list[int]]:
    found: dict[str, list[int]] = {}
    for column, cell in enumerate(row.cells):
        if isinstance(cell, str) and (role := _title(cell)[0]):
            found.setdefault(role, []).append(column)
    if "u" in found and "v" not in found and "z" not in found and {"x", "y"} <= found.keys():
        found["z"] = found.pop("u")  # east, north, up
    if len(found.get("y", [])) > 1:  # a column "N" that counts, beside the real y
        found["y"] = [column for column in found["y"] if row.text(column).lower() != "n"] or found["y"]
    return found


def _is_data(row: Row) -> bool:
    return not row.is_comment and sum(map(is_numeric, row.cells)) >= 2


def find_columns(rows: list[Row], given: str | None) -> Columns:
    """Return the columns from the header, from `given` ("name,x,y,z"), or from a shape that allows one reading."""
    first = next((number for number, row in enumerate(rows) if _is_data(row)), None)
    if first is None:
        raise InputError("no row holds coordinates. Expected a row an antenna, with columns such as x_m, y_m, z_m.")
    top = _header_number(rows, first)
    header = None if top is None else rows[top]
    if header is not None and top is not None and not given:
        where = _from_header(header, next((row for row in rows[top + 1 :] if _is_data(row)), header))
        body = rows[top + 1 :]
    else:
        # Without a header, a damaged first row is known by having the width and a number of a data row.
        while first and _resembles(rows[first - 1], rows[first]):
            first -= 1
        body = rows[first if top is None else top + 1 :]
        where = _from_list(given) if given else _from_shape([r for r in body if _is_data(r)], rows[:first])
        header = header or (rows[first - 1] if first else None)
    units = _stated_units(rows, header, body[0], where)
    body = [row for row in body if not row.is_comment and not _is_units(row) and not _repeats(row, header)]
    return Columns(where, body, units, header)


def _header_number(rows: list[Row], first_data: int) -> int | None:
    # A title may hold numbers, and so pass for data: look a little below it too.
    for number in chain(reversed(range(first_data)), range(first_data + 1, min(first_data + 10, len(rows) - 1))):
        row = rows[number]
        if not any(map(is_numeric, row.cells)) and len(_roles_in(row).keys() & set(COORDINATES)) >= 2:
            return number
    return None


def _resembles(row: Row, data: Row) -> bool:
    return not row.is_comment and len(row.cells) == len(data.cells) and any(map(is_numeric, row.cells))


def _repeats(row: Row, header: Row | None) -> bool:
    return header is not None and row.cells == header.cells


def _is_units(row: Row) -> bool:
    cells = [row.text(column).strip("[]()-") for column in range(len(row.cells))]
    return sum(map(bool, cells)) >= 2 and all(find_unit(cell, LENGTH) for cell in cells if cell)


def _unit_line(row: Row) -> str | None:
    if not isinstance(row.cells[0], str) or row.cells[0][:1].lower() not in "uacdl#":
        return None
    line = " ".join(map(str, row.cells))
    stated = re.match(r"(?i)[#\s]*(?:all\s+)?(?:units?\s*[:=]?|(?:coordinates|dimensions|lengths) in)\s*(\w+)", line)
    return find_unit(stated[1], LENGTH) if stated else None


def _stated_units(rows: list[Row], header: Row | None, below: Row, where: dict[str, int]) -> dict[str, str]:
    """Units stand in the column titles, in a row under them, or in a line such as "unit: mm" above."""
    stated = {unit for row in rows if (unit := _unit_line(row))}
    if len(stated) > 1:
        raise InputError(f"its lines state the units {' and '.join(sorted(stated))}. Use one for the whole file.")
    units = {}
    for role in where.keys() & set(COORDINATES):
        words = re.findall(r"[^\W_]+", header.text(where[role])) if header else []
        spellings = [
            words[-1] if len(words) > 1 else "",
            below.text(where[role]).strip("[]()") if _is_units(below) else "",
            *stated,
        ]
        if unit := next(filter(None, (find_unit(spelling, LENGTH) for spelling in spellings)), None):
            units[role] = unit
    return units


def _unknown_columns(question: str) -> AmbiguityError:
    return AmbiguityError(question, "columns", "LIST, such as name,x,y,z (a - skips a column)")


def _from_header(header: Row, sample: Row) -> dict[str, int]:
    found = _roles_in(header)
    for role in COORDINATES:
        if len(found.get(role, [])) > 1:
            titles = " and ".join(quoted(header.text(column)) for column in found[role])
            raise _unknown_columns(f"the columns {titles} could each be {role}: which is it?")
    if "u" not in found or "v" not in found:
        found.pop("u", None)
        found.pop("v", None)
    known = {column for columns in found.values() for column in columns}
    is_flat = len(found.keys() & {"x", "y", "z"}) == 2 and "u" not in found
    for column in (c for c in range(len(header.cells)) if c not in known and is_numeric(sample.cell(c))):
        title = header.text(column)
        words = set(re.findall(r"[^\W_]+", title.lower()))
        if (is_flat or words & set("xyz")) and title and not _ABOUT_ERRORS.search(title.lower()):
            raise _unknown_columns(f"the column {quoted(title)} may be a coordinate too: which are x, y and z?")
    return {role: columns[0] for role, columns in found.items()}


def _from_list(given: str) -> dict[str, int]:
    where: dict[str, int] = {}
    for column, word in enumerate(part.strip().lower() for part in given.split(",")):
        if word not in ("", "-", "skip"):
            role = _ROLE_OF.get(word)
            if role is None or role in where:
                raise InputError(f"the column list has {quoted(word)}. Use each of {', '.join(ROLES)} once, or -.")
            where[role] = column
    if len(where.keys() & {"x", "y", "z"}) < 2 and not {"u", "v"} <= where.keys():
        raise InputError(f"the column list {quoted(given)} needs x, y and z, or u and v.")
    return where


def _from_shape(rows: list[Row], above: list[Row]) -> dict[str, int]:
    width = max(len(row.cells) for row in rows)
    filled = [c for c in range(width) if any(row.cell(c) != "" for row in rows)]
    numeric = [c for c in filled if 2 * sum(is_numeric(row.cell(c)) for row in rows) >= len(rows)]
    words = [c for c in filled if c not in numeric]
    if [rows[0].text(c) for c in numeric] == ["0", "1", "2"][: len(numeric)] and not _counts(rows, numeric[0]):
        raise InputError(f"line {rows[0].line} may be column numbers or an antenna. Add a header such as x_m,y_m,z_m.")
    if above and not above[-1].is_comment and all(above[-1].cell(c) != "" for c in numeric):
        titles = ", ".join(quoted(above[-1].text(column)) for column in filled)
        if "latitude" in titles.lower():
            raise InputError("latitude and longitude are not read. Give lengths, such as east, north and up.")
        raise _unknown_columns(f"which of the columns {titles} are x, y and z?")
    if len(numeric) == 4 and numeric[0] == filled[0]:
        raise AmbiguityError(
            "there is no header. Is this a surveyor's point file, and does northing or easting come first?",
            "format",
            "pnezd or --format penzd (and --unit), or name the columns with --columns",
        )
    where = {"name": words[0]} if words else {}
    if words and len(numeric) in (4, 7) and words[0] < numeric[0] and _counts(rows, numeric[0]):
        where = {"array": words[0], "index": numeric.pop(0)}
        if len(numeric) == 6:  # this program's own CSV, with its header cut off
            return where | dict(zip(("subarray", *COORDINATES), numeric, strict=True))
    if len(numeric) not in (2, 3) or (len(rows) > 2 and "index" not in where and _numbers_rows(rows, numeric[0])):
        raise _unknown_columns(f"there is no header, and {len(numeric)} columns of numbers: which are x, y and z?")
    return where | dict(zip("xyz", numeric, strict=False))


def _counts(rows: list[Row], column: int) -> bool:
    return all(row.text(column).isdecimal() for row in rows)


def _numbers_rows(rows: list[Row], column: int) -> bool:
    """Whether a column runs 1, 2, 3 or 101, 102, 103, and so may be a row number as well as a coordinate."""
    first = int(rows[0].text(column)) if _counts(rows, column) else 0
    return first > 0 and [int(row.text(column)) for row in rows] == list(range(first, first + len(rows)))
