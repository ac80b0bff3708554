"""Works out what each column of a profile table holds, and in which unit."""

import re
from dataclasses import dataclass

from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.basics.units import LENGTH, WAVELENGTH_UNIT, find_unit, to_base
from losmimo_core.reading.cells import Row, is_numeric

# In order: "ground cover height" is cover, and "clutter type" is nothing of ours.
_WORDS = {
    "other": "type code category class zone fresnel bulge curvature los clearance antenna tower total ellipsoidal",
    "cover": "cover obstruction obstructions obstacle clutter tree trees building buildings vegetation bewuchs",
    "distance": "distance dist range chainage station entfernung distanz distancia",
    "ground": "ground terrain gelände geländehöhe",
    "height": "height elevation elev altitude alt höhe hoehe altura",
}
_LETTERS = {"d": "distance", "x": "distance", "h": "height", "z": "height"}
_ABOVE_SEA = {"asl", "amsl", "msl", "masl", "mamsl", "sea"}
_HEADING_ROWS = 200


@dataclass(frozen=True)
class Column:
    index: int
    title: str
    metres_per_unit: float | None


@dataclass(frozen=True)
class Headings:
    """The columns, the rows under them, how many cells a row may have, and how many points the file announces."""

    distance: Column
    ground: Column
    covers: list[Column]
    rows: list[Row]
    width: int
    count: int | None = None
    starts_at_receiver: bool = False


def metres_per(spelled: str) -> float | None:
    bare = spelled.strip("()[]. ").lower()
    unit = "m" if bare in ("masl", "mamsl") else find_unit(bare, LENGTH)
    return None if unit is None or unit == WAVELENGTH_UNIT else to_base(1, unit, LENGTH)


def _words(title: str) -> list[str]:
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", title).lower())


def _role(title: str) -> str | None:
    words = _words(title)
    for role, known in _WORDS.items():
        if set(words) & set(known.split()):
            return role
    if words in (["km"], ["mi"], ["miles"]):
        return "distance"
    return _LETTERS.get(words[0]) if 0 < len(words) < 3 else None


def _column(header: Row, index: int, below: Row) -> Column:
    # "in" is the word of "height in m", and never a unit for terrain.
    spellings = [word for word in _words(header.text(index)) if word != "in"] + [below.text(index)]
    return Column(index, header.text(index), next(filter(None, map(metres_per, spellings)), None))


def find_headings(rows: list[Row]) -> Headings:
    """The headings are the last row above the numbers that names a distance and a height."""
    found = None
    for number, row in enumerate(rows[:_HEADING_ROWS]):
        numbers = sum(map(is_numeric, row.cells))
        if found is not None and numbers and not row.is_comment:
            break
        roles = {_role(row.text(index)) for index in range(len(row.cells))}
        is_remark = row.is_comment and found is not None and not rows[found].is_comment
        if not numbers and not is_remark and "distance" in roles and roles & {"ground", "height"}:
            found = number
    if found is None:
        raise InputError("no row of headings names a distance and a height. Add one such as distance_km,height_m.")
    return _headings(rows[found], rows[found + 1 :])


def _headings(header: Row, body: list[Row]) -> Headings:
    columns: dict[str | None, list[Column]] = {}
    for index in range(len(header.cells)):
        columns.setdefault(_role(header.text(index)), []).append(_column(header, index, body[0] if body else header))
    covers = columns.get("cover", [])
    for cover in covers:
        if _ABOVE_SEA & set(_words(cover.title)):
            raise InputError(f"the column {quoted(cover.title)} is above sea level. Give cover above the ground.")
    # A column "Clutter" may hold names, such as "forest".
    covers = [c for c in covers if c.metres_per_unit or any(is_numeric(row.cell(c.index)) for row in body)]
    distances = [c for c in columns["distance"] if c.metres_per_unit] or columns["distance"]
    ground = _only(columns.get("ground") or columns["height"], "ground height")
    return Headings(_only(distances, "distance"), ground, covers, body, len(header.cells))


def _only(columns: list[Column], what: str) -> Column:
    if len(columns) > 1:
        titles = " and ".join(quoted(column.title) for column in columns)
        raise InputError(f"the columns {titles} could each be the {what}. Keep one.")
    return columns[0]


def itu_headings(rows: list[Row]) -> Headings | None:
    """Return the columns of an ITU-R P.1812 file: km, ground [m], a code, cover [m] and a zone. None for any other."""
    lines = [" ".join(row.text(index) for index in range(len(row.cells[:6]))).lower().strip() for row in rows]
    if "{begin of profile}" not in lines:
        return None
    start = lines.index("{begin of profile}") + 1
    if "{end of profile}" not in lines[start:]:
        raise InputError("it is cut short: the line {End of Profile} is missing.")
    stop = lines.index("{end of profile}", start)
    announced = re.fullmatch(r"number of points:?\s*([0-9]{1,9})", lines[start])
    return Headings(
        distance=Column(0, "distance", 1000.0),
        ground=Column(1, "ground", 1.0),
        covers=[Column(3, "cover", 1.0)],
        rows=rows[start + lines[start].startswith("number") : stop],
        width=5,
        count=int(announced[1]) if announced else None,
        starts_at_receiver=any(re.match(r"first point tx or rx:?\s*r", line) for line in lines[:start]),
    )
