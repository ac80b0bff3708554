"""Which section of the panel holds each field, and the order in which a planner wants them."""

import re
from functools import cache

from losmimo_core.plan.entries import caption
from losmimo_core.plan.sections import ENDS, FIELDS, ITEM_FIELDS, LISTS
from losmimo_core.world.link_kind import LinkKind

TITLES = {
    "link": "Link",
    "tx": "Transmitter",
    "rx": "Receiver",
    "terrain": "Path and ground",
    "room": "Room",
    "radio": "Radio",
    "environment": "Weather",
    "design": "Method",
    "reflections": "Flat walls along the link",
    "tolerance": "Installation errors",
    **{table: item.title for table, item in LISTS.items()},
    "project": "Name and notes",
}
SECTIONS_FOR = {
    LinkKind.HOP: ("link", "tx", "rx", "terrain", "cover", "radio", "environment", "design", "project"),
    LinkKind.ROOM: ("link", "room", "tx", "rx", "obstacle", "wall", "radio", "design", "project"),
    LinkKind.STUDY: ("link", "tx", "rx", "design", "radio", "project"),
}
FOLDED = ("project", *LISTS)
_END_HEADINGS = {
    "place": "Where it stands",
    "": "Array",
    "elements": "Each antenna",
    "limits": "Mounting limits",
    "file": "Coordinates from a file",
}
_HEADINGS = {"reflections": "place", "room": "place", "budget": "elements"}
_OWN_HEADINGS = {"min_height": "place", "max_height": "place", "pinned": "file", "positions_m": "file"}
_BEFORE_THE_REST = ("name", "latitude", "longitude", "ground", "position", "height", "pattern")


def _section_of(key: str) -> str:
    table, name = key.split(".")
    if table == "site":
        return name[:2] if name[:2] in ENDS else FIELDS[key].group or "link"
    return (FIELDS[key].group or table) if table in ("environment", "project") else table


def _end_group(key: str) -> str:
    name, group = key.partition(".")[2], FIELDS[key].group
    if key.startswith("site."):
        return "place"
    return "file" if name.startswith("layout") else _OWN_HEADINGS.get(name, _HEADINGS.get(group, group))


def _place_at_an_end(key: str) -> tuple[int, int]:
    name = key.partition(".")[2].removeprefix("tx_").removeprefix("rx_")
    rank = _BEFORE_THE_REST.index(name) if name in _BEFORE_THE_REST else len(_BEFORE_THE_REST)
    return list(_END_HEADINGS).index(_end_group(key)), rank


@cache
def labels_in(section: str) -> dict[str, str]:
    """Return a section's keys in order, each with its label there. The Antennas tab edits single positions."""
    keys = [key for key in FIELDS if _section_of(key) == section and not key.endswith("positions_m")]
    if section in ENDS:
        keys.sort(key=_place_at_an_end)
    elif section == "terrain":
        keys.sort(key=lambda key: not key.startswith("site."))
    labels = {key: FIELDS[key].label.removeprefix("Tx ").removeprefix("Rx ") for key in keys}
    return {key: label[0].upper() + label[1:] for key, label in labels.items()}


def headings_in(section: str) -> dict[str, str]:
    return {key: _END_HEADINGS[_end_group(key)] for key in labels_in(section)} if section in ENDS else {}


def _matches(words: list[str], *texts: str) -> bool:
    known = " ".join(texts).casefold().replace("polaris", "polariz polaris")
    return all(re.search(rf"(?<![a-z]){re.escape(word)}", known) for word in words)


def found_keys(section: str, query: str) -> set[str]:
    """Return the keys whose name, help or options hold a word that starts with each of the query's."""
    words, title = query.casefold().split(), TITLES[section]
    if section in LISTS:
        return {name for name, field in ITEM_FIELDS[section].items() if _matches(words, title, section, field.label)}
    found = set()
    for key in labels_in(section):
        field = FIELDS[key]
        options = getattr(field.kind, "options", ())
        about = key, caption(key), field.help, *options, *field.words.values()
        if _matches(words, title, *about):
            found.add(key)
    return found
