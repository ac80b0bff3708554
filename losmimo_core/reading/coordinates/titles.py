"""The words of a coordinate file: what its titles, names and remarks on units mean."""

import re
from itertools import takewhile

from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.basics.units import ANGLE, LENGTH, find_unit
from losmimo_core.reading.cells import Row, is_numeric

DEGREES = ("longitude", "latitude")
COORDINATES = ("x", "y", "z", "u", "v", "depth", *DEGREES)
ROLES = ("array", "index", "name", "subarray", *COORDINATES)
ANTENNA_NAME = re.compile(r"(?:tx|rx|t|r)[ _-]*([0-9]{1,6})", re.IGNORECASE)
_TITLES = {
    "array": "array end side role",
    "index": "index idx no nr number num element",
    "name": "name label id antenna ant point description desc code",
    "subarray": "subarray",
    "x": "x e east easting rechtswert ost",
    "y": "y n north northing hochwert nord",
    "z": "z up h height elevation elev ele altitude alt höhe rl level ht",
    "u": "u",
    "v": "v",
    "depth": "depth standoff tiefe",
    "longitude": "longitude lon long lng",
    "latitude": "latitude lat",
}
ROLE_OF = {title: role for role, titles in _TITLES.items() for title in titles.split()}
_FILLERS = {
    *("pos", "position", "coord", "coordinate", "etrs", "ecef", "itrf", "enu", "local", "axis", "ortho", "wert"),
    *("wgs84", "utm", "ellipsoid", "ellipsoidal", "orthometric", "amsl", "asl"),
}
_DEGREE_WORDS = {"deg", "degree", "degrees", "dd", "decimal", "in", "n", "e"}
_ABOUT_ERRORS = re.compile(r"sigma|std|dev|err|delta|acc|tol|res|diff|σ|δ")
_END = re.compile(r"(?:(tx|transmit(?:ter)?|sender)|rx|receiver?|empfänger)(?![a-z])|(t)$|r$", re.IGNORECASE)
# A statement of the unit has a subject, and only linking words from its start up to the unit.
_UNIT_WORDS = {"unit", "units"}
_SUBJECT_WORDS = """
    coordinate coordinates ordinates position positions locations dimensions lengths values measurements distances
    numbers figures koordinaten positionen maße masse werte angaben coordonnées coordenadas
"""
_LINKING_WORDS = """
    all the these of for and in is are co x y z xyz antenna antennas dish dishes element elements array arrays point
    points tx rx site survey local length measure measurement used given measured stated expressed listed shown
    specified recorded below here this file table alle die der sind antennen angegeben toutes les des antennes sont
    exprimées en todas las de antenas están
"""
_SUBJECTS = {*_SUBJECT_WORDS.split(), *_UNIT_WORDS}
_STATING = {*_SUBJECTS, *_LINKING_WORDS.split()}
_CLAUSE_START = re.compile(r"^|[.:;–—-] |\b(?=alle?\b)", re.IGNORECASE)
# What stands before a statement may take it back, as in "Cables: lengths in m".
_OTHER_SUBJECT = re.compile(r"(?i)\b(?:not|never|nicht|were|heights?|elevations?|z|cables?|originally|converted)\b")
_SURVEY_FEET = re.compile(r"\b(?:u\.?s\.?[ _-]?(?:survey[ _-]?)?|survey[ _-]?)(?:feet|foot|ft)\b|\bft[ _-]?us\b")


def end_named(text: str) -> str | None:
    """Return "tx" or "rx" if a cell such as "TX3" or "Receiver" names an end."""
    match = _END.match(text)
    return None if match is None else "tx" if match[1] or match[2] else "rx"


def words_of(text: str) -> list[str]:
    joined = re.sub(r"\b(sub|stand)[- _]", r"\1", text.lower())
    return re.findall(r"[^\W_]+", _SURVEY_FEET.sub("usft", joined.replace("_", " ")))


def unit_in_title(text: str) -> str | None:
    words = words_of(text)
    return find_unit(words[-1], LENGTH) if len(words) > 1 else None


def role_in_title(text: str) -> str | None:
    """Return the role that a column title such as "X [mm]" names."""
    words = [word for word in words_of(text) if word not in _FILLERS]
    if words and ROLE_OF.get(words[0]) in DEGREES and _DEGREE_WORDS.issuperset(words[1:]):
        return ROLE_OF[words[0]]
    has_unit = len(words) > 1 and find_unit(words[-1], LENGTH) is not None
    if has_unit:
        words = words[:-2] if len(words) > 2 and words[-2] == "in" else words[:-1]
    roles = [ROLE_OF.get(word) for word in words]
    if len(roles) == 2 and roles[0] in ("name", "index") and roles[1] in ("name", "index", "array"):
        return roles[1]
    if not has_unit and len(words) == 2 and words[0] in COORDINATES and re.fullmatch(r"\w\s*[(\[]\w+[)\]]", text):
        if words[0] in "xy" and words[1] in _DEGREE_WORDS:
            return DEGREES["xy".index(words[0])]
        raise InputError(f"the column {quoted(text)} has an unknown unit. Use {', '.join(LENGTH.units)}.")
    return roles[0] if len(set(roles)) == 1 else None


def roles_in(row: Row) -> dict[str, list[int]]:
    """Return, for each role that the titles in `row` name, the columns that claim it."""
    found: dict[str, list[int]] = {}
    for column, cell in enumerate(row.cells):
        if isinstance(cell, str) and (role := role_in_title(cell)):
            found.setdefault(role, []).append(column)
    if "u" in found and "v" not in found and "z" not in found and {"x", "y"} <= found.keys():
        found["z"] = found.pop("u")  # east, north, up
    if len(found.get("y", [])) > 1:  # a column "N" that counts, beside the real y
        found["y"] = [column for column in found["y"] if row.text(column).lower() != "n"] or found["y"]
    return found


def is_about_errors(title: str) -> bool:
    return bool(_ABOUT_ERRORS.search(title.lower()))


def is_units_row(row: Row) -> bool:
    cells = [row.text(column).strip("[]()-") for column in range(len(row.cells))]
    is_filled = sum(cell != "" for cell in row.cells) >= 2 and any(cells)
    return is_filled and all(_is_unit(cell) for cell in cells if cell)


def _is_unit(text: str) -> bool:
    return bool(find_unit(text, LENGTH) or find_unit(text, ANGLE) == "deg")


def units_in_line(row: Row) -> set[str]:
    """Return the units that a line such as "All dimensions are in mm" states."""
    if not isinstance(row.cells[0], str) or (not row.is_comment and sum(map(is_numeric, row.cells)) > 1):
        return set()
    line = " ".join(row.text(column) for column in range(len(row.cells)))[:500].strip()
    for start in _CLAUSE_START.finditer(line):
        before, words = line[: start.end()], words_of(line[start.end() :])
        if _states_unit(words) and not _OTHER_SUBJECT.search(before) and not is_about_errors(before):
            return _units_among(words)
    return set()


def _states_unit(words: list[str]) -> bool:
    """The unit follows "in" or "are" at once: "positions are 3 m apart" and "positions in hall M" state none."""
    lead = list(takewhile(_STATING.__contains__, words))
    if lead == words and lead[-1:] == ["in"]:  # inches
        lead.pop()
    if len(lead) == len(words) or not _SUBJECTS.intersection(lead) or not find_unit(words[len(lead)], LENGTH):
        return False
    return lead[-1] in ("in", "en", "are", "is") or bool(_UNIT_WORDS.intersection(lead))


def _units_among(words: list[str]) -> set[str]:
    units = set()
    for number, word in enumerate(words):
        is_preposition = word == "in" and number + 1 < len(words)
        is_quantity = number > 0 and words[number - 1].isdecimal()  # "accuracy 2 mm"
        if not is_preposition and not is_quantity and (unit := find_unit(word, LENGTH)):
            units.add(unit)
    return units
