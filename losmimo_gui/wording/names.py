"""A planner's words for the names that a plan file and the command line use."""

from losmimo_core.basics.messages import Either, Key, MethodName, WarningName, render
from losmimo_core.designs.methods import METHODS
from losmimo_core.plan.entries import caption
from losmimo_core.plan.fields.kinds import Choice
from losmimo_core.plan.sections import field_of

_UNITS = ("m", "cm", "mm", "km", "in", "ft", "usft", "yd", "mi", "nmi", "um")

WARNING_TITLES = {
    "antennas_coincide": "antennas on one spot",
    "behind_surface": "behind a wall or the ground",
    "exceeds_mounting_area": "outside the mounting area",
    "fresnel_zone": "too little clearance",
    "low-rank": "few streams",
    "no-mode": "too weak for any modulation",
    "no_rectangular_grid": "no rectangular grid suits",
    "dish-gain": "a gain that does not suit the dish",
    "existing-dish": "the existing dish",
    "not-doubled": "a rate that does not double",
    "short-cable": "a cable too short",
    "too-far-apart": "dishes too far apart",
    "no-room": "a surface with no room",
    "off-surface": "an antenna off the surfaces",
    "outside-zone": "a zone partly outside the room",
    "unserved": "a part of the zone that gets nothing",
    "off-path": "trees or buildings off the path",
    "outside_model_range": "outside a model's range",
    "outside-range": "distance outside its range",
    "missing-map": "a climate map that is missing",
    "partial-availability": "availability from one cause alone",
    "paraxial_invalid": "too near for the formula (not paraxial)",
    "unavailable": "availability not met",
}


def method_name(name: str) -> str:
    """Return a method's title without the paper's name, for a sentence or a narrow place."""
    return METHODS[name].plain_name


def option_words(key: str, option: str) -> str:
    """Return one of a choice's options as the window shows it."""
    field = field_of(key)
    if option in field.words or option in _UNITS:
        return field.words.get(option, option)
    is_known = isinstance(field.kind, Choice) and option in field.kind.options
    return option.replace("-", " ").capitalize() if is_known else option


def _field_name(part: Key) -> str:
    try:
        name = caption(part.key)
    except (KeyError, ValueError):  # a whole table or list has no field
        return part
    return name if part.is_heading else f"‘{name}’"


def in_planners_words(part: str) -> str:
    """The style that names fields, methods and warnings as the window does, with no advice for the command line."""
    if isinstance(part, Key):
        return _field_name(part)
    if isinstance(part, MethodName) and part.lower() in METHODS:
        return f"‘{method_name(part.lower())}’"
    if isinstance(part, WarningName):
        return WARNING_TITLES.get(part.replace(" ", "_"), part)
    return render(part.in_window, in_planners_words) if isinstance(part, Either) else part


SPREAD_TITLES = {"tx": "access point", "rx": "terminal"}
"""Of the ends, with a zone or several surfaces."""
