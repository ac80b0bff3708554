"""The words of a profile table: what a column's title says that it holds."""

import re

from losmimo_core.basics.units import LENGTH, WAVELENGTH_UNIT, find_unit, to_base

# In order: "ground cover height" is cover, and "ground clearance" is nothing of ours.
_WORDS = {
    "harmless": "fresnel ffz f1 bulge curvature los sight clearance margin antenna beam ray ellipsoidal geoid "
    "sichtlinie wölbung erdwölbung erdkrümmung fresnelradius fresnelzone "
    "lat latitude lon long lng longitude easting northing utm rechtswert hochwert "
    "azimuth bearing slope grade gradient angle roughness accuracy resolution",
    "label": "type code category class zone name id no nr number index remark remarks note notes comment comments "
    "description place location time date ort bemerkung bemerkungen kommentar remarque remarques observaciones",
    "cover": "cover obstruction obstructions obstacle obstacles clutter tree trees building buildings vegetation "
    "canopy forest bewuchs bäume gebäude hindernis hindernisse",
    "surface": "surface dsm",
    "distance": "distance dist range chainage station entfernung distanz distancia",
    "unknown": "total tower mast",
    "ground": "ground terrain gelände geländehöhe",
    "height": "height elevation elev altitude alt höhe hoehe altura",
}
_ROLE_WORDS = {role: set(words.split()) for role, words in _WORDS.items()}
_LETTERS = {"d": "distance", "x": "distance", "y": "harmless", "h": "height", "z": "height"}
_OTHER_UNITS = re.compile(r"(?i)[°%]|\b(deg|degrees?|dbm?|[mg]hz)\b")
# All that may stand beside a word for cover, in a title that has no word for a height.
_BESIDE_COVER = """
    of the and or in on with plus incl including mit und über above over sea level top tops total max maximum mean
    average avg land surface dsm agl magl asl amsl msl nn nhn a g s l h ht hgt heights
"""
_KNOWN_BESIDE_COVER = {*_BESIDE_COVER.split(), *_ROLE_WORDS["cover"], *_ROLE_WORDS["ground"], *_ROLE_WORDS["label"]}
_OTHER_MEASURES = {*_ROLE_WORDS["distance"], "width", "diameter", "radius", "length", "depth", "offset", "spacing"}


def metres_per(spelled: str) -> float | None:
    bare = spelled.strip("()[]. ").lower()
    unit = "m" if bare in ("masl", "mamsl") else find_unit(bare, LENGTH)
    return None if unit is None or unit == WAVELENGTH_UNIT else to_base(1, unit, LENGTH)


def words_in(title: str) -> list[str]:
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", title).lower())


def is_above_ground(title: str) -> bool:
    return re.search(r"\b(m?agl|a g l|(above|over) (the )?(ground|terrain))\b", " ".join(words_in(title))) is not None


def role_of(title: str) -> str | None:
    words = words_in(title)
    roles = [role for role, known in _ROLE_WORDS.items() if known.intersection(words)]
    is_length = any(metres_per(word) for word in words if word != "in")
    if is_length and "label" in roles:  # "Clutter class height (m)"
        roles.remove("label")
    if is_length and {"harmless", "cover"} <= set(roles) and not {"clearance", "margin"} & set(words):
        return "unknown"  # "Trees in the Fresnel zone (m)"
    if roles[:2] == ["label", "cover"]:
        return "kind of cover"  # "Clutter type"
    if roles[:1] == ["cover"] and not _names_cover_height(words):
        return "unknown"
    if roles:
        return "unknown" if roles[0] in ("ground", "height") and is_above_ground(title) else roles[0]
    if _OTHER_UNITS.search(title):
        return "harmless"
    if words in (["km"], ["mi"], ["miles"]):
        return "distance"
    return _LETTERS.get(words[0]) if 0 < len(words) < 3 else None


def _names_cover_height(words: list[str]) -> bool:
    """Such as "Trees (m)" and "Oak tree height", but not "Distance to trees" and "Tree girth (m)"."""
    if _OTHER_MEASURES.intersection(words):
        return False
    others = [word for word in words if word not in _KNOWN_BESIDE_COVER and not word.isdecimal()]
    return bool(_ROLE_WORDS["height"].intersection(words)) or all(map(metres_per, others))
