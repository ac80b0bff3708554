"""Which section of the panel holds each field, and the order in which a planner wants them."""

import re
from functools import cache

from losmimo_core.plan.entries import Entries, caption
from losmimo_core.plan.sections import FIELDS, ITEM_FIELDS, LISTS
from losmimo_core.world.link_kind import LinkKind
from losmimo_gui.models.steps import Step

BOTH_ENDS = "ends"
TITLES = {
    "link": "Link",
    BOTH_ENDS: "Both ends",
    "terrain": "Path and ground",
    "room": "Room",
    "zone": "Zone",
    "radio": "Radio",
    "environment": "Weather",
    "design": "Design",
    "reflections": "Flat walls along the link",
    "tolerance": "Installation errors",
    **{table: item.title for table, item in LISTS.items()},
    "project": "Name and notes",
}
SECTIONS_FOR = {
    LinkKind.HOP: ("link", BOTH_ENDS, "terrain", "cover", "radio", "mode", "environment", "design", "project"),
    LinkKind.ROOM: ("link", "room", "zone", BOTH_ENDS, "obstacle", "wall", "radio", "design", "project"),
    LinkKind.STUDY: ("link", BOTH_ENDS, "design", "radio", "project"),
}
NOT_TYPED = ("positions_m", "climate_source", "rx.surfaces")  # edited in Places, written by the planner, refused
FOLDED = ("project", *(table for table in LISTS if table != "mode"))
_FIRST_IN = {
    Step.SITE: (),
    Step.DESIGN: (BOTH_ENDS, "design"),
    Step.CHECK: ("radio", "mode", "environment"),
    Step.INSTALL: (BOTH_ENDS, "project"),
}
_FOR_INSTALLING = ("holes", "element_size")
# A field stands below those that decide whether it applies.
_AT_AN_END = {
    "Where it stands": (
        "name latitude longitude ground altitude position height existing_height min_height max_height"
    ),
    "Array": "elements spacing",
    "Mounting limits": "max_size grid min_spacing max_separation element_size outline keep_out holes",
    "Each antenna": "diameter pattern pattern_exponent beamwidth gain pattern_file aim feeder_loss sway",
    "How it is turned": "face_far_end rotation tilt",
    "Coordinates from a file": "layout layout_unit layout_columns layout_decimal layout_sheet layout_crs pinned",
}
_END_HEADINGS = {name: heading for heading, names in _AT_AN_END.items() for name in names.split()}
_OF_THE_PLACE = ("Where it stands", "How it is turned")
_END_WORDS = {"Tx ": "transmitter", "Rx ": "receiver"}
_DETAILS = ("pattern_exponent", "beamwidth", "pinned", "layout_")
_LEADING = {
    "link": (
        "project.kind",
        "link.frequency",
        "link.return_frequency",
        "link.distance",
        "design.distance_range",
        "design.band",
    ),
    "zone": ("tx.surfaces",),
    "radio": ("radio.polarisation", "radio.xpd", "radio.xpif", "radio.bandwidth", "radio.tx_power", "radio.snr"),
    "terrain": ("site.terrain", "site.terrain_unit", "site.profile", "site.bearing", "site.k_factor", "site.k_range"),
}
_OWN_LABELS = {
    **{f"tolerance.{name}": f"{name.capitalize()} error" for name in ("position", "rotation", "tilt", "roll")},
    "tx.surfaces": "Antennas on",
    "tolerance.distance": "Distance error",
    "tolerance.surfaces": "Surface error",
    "tolerance.seed": "Seed of the trials",
}


def sections_in_order(kind: LinkKind, step: Step) -> list[str]:
    first = [name for name in _FIRST_IN[step] if name in SECTIONS_FOR[kind]]
    return list(dict.fromkeys([*first, *SECTIONS_FOR[kind], *TITLES]))


def _name_at_an_end(key: str) -> str | None:
    """Return "height" for tx.height and "name" for site.rx_name; None for a key of neither end."""
    found = re.fullmatch(r"(?:[tr]x\.|site\.[tr]x_)(\w+)", key)
    return found[1] if found else None


def _section_of(key: str) -> str:
    table = key.partition(".")[0]
    if key == "tx.surfaces":
        return "zone"
    if _name_at_an_end(key):
        return BOTH_ENDS
    return (FIELDS[key].group or table) if table in ("site", "environment", "project", "design") else table


def is_essential(key: str, kind: LinkKind, step: Step, entries: Entries) -> bool:
    if "tx.surfaces" in entries and key in ("tx.min_height", "tx.max_height"):
        return True
    if "zone.height" in entries and key == "rx.position":
        return False
    return kind in FIELDS[key].essential or (step is Step.INSTALL and _name_at_an_end(key) in _FOR_INSTALLING)


def keeps_its_place(key: str) -> bool:
    """Whether it is greyed, and not hidden, while it has no effect: what decides that may stand below it."""
    name = _name_at_an_end(key)
    return not name.startswith(_DETAILS) if name else _section_of(key) == "link" or key == "radio.snr"


def equipment_names() -> list[str]:
    """Return the names of the keys that "Same at both ends" covers. Each end keeps its own place and angles."""
    return [*(name for name, heading in _END_HEADINGS.items() if heading not in _OF_THE_PLACE), "positions_m"]


@cache
def labels_in(section: str) -> dict[str, str]:
    """Return a section's keys in order, each with its label there."""
    keys = [key for key in FIELDS if _section_of(key) == section and not key.endswith(NOT_TYPED)]
    if section == BOTH_ENDS:
        keys.sort(key=lambda key: list(_END_HEADINGS).index(_name_at_an_end(key) or ""))
    keys = list(dict.fromkeys([*_LEADING.get(section, ()), *keys]))
    labels = {key: _OWN_LABELS.get(key, FIELDS[key].label).removeprefix("Tx ").removeprefix("Rx ") for key in keys}
    return {key: label[0].upper() + label[1:] for key, label in labels.items()}


def item_labels(table: str) -> dict[str, str]:
    return {name: f"{table.capitalize()} {field.label.lower()}" for name, field in ITEM_FIELDS[table].items()}


def end_headings() -> dict[str, str]:
    return {key: _END_HEADINGS[_name_at_an_end(key) or ""] for key in labels_in(BOTH_ENDS)}


def _matches(words: list[str], *texts: str) -> bool:
    known = " ".join(texts).casefold().replace("polaris", "polariz polaris")
    return all(re.search(rf"(?<![a-z]){re.escape(word)}", known) for word in words)


def found_keys(section: str, query: str) -> set[str]:
    """Return the keys whose name, help or options hold a word that starts with each of the query's."""
    words, title = query.casefold().split(), TITLES[section]
    if section in LISTS:
        return {name for name, field in ITEM_FIELDS[section].items() if _matches(words, title, section, field.label)}
    found = set()
    for key, label in labels_in(section).items():
        field = FIELDS[key]
        options = getattr(field.kind, "options", ())
        about = (
            key,
            caption(key),
            label,
            _END_WORDS.get(caption(key)[:3], ""),
            field.help,
            *options,
            *field.words.values(),
        )
        if _matches(words, title, *about):
            found.add(key)
    return found
