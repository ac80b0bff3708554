"""The plan's tables, a file each. Values are in SI units and radians; levels in dB, power in dBm, pressure in hPa."""

from typing import Any

from losmimo_core.plan.fields.field import Field, fields_of
from losmimo_core.plan.sections.design import METHOD_NAMES, Design
from losmimo_core.plan.sections.ends import End
from losmimo_core.plan.sections.environment import Environment
from losmimo_core.plan.sections.link import Link, Project
from losmimo_core.plan.sections.measurement import Measurement
from losmimo_core.plan.sections.quantities import OFFSET
from losmimo_core.plan.sections.radio import Radio, SheetMode
from losmimo_core.plan.sections.room import Obstacle, Room, Wall
from losmimo_core.plan.sections.site import Cover, Site
from losmimo_core.plan.sections.tolerance import Tolerance
from losmimo_core.plan.sections.zone import Zone
from losmimo_core.world.ends import END_TITLES, ENDS, other_end

__all__ = [
    "ENDS",
    "END_TITLES",
    "FIELDS",
    "ITEM_FIELDS",
    "LISTS",
    "METHOD_NAMES",
    "OFFSET",
    "SECTIONS",
    "Design",
    "End",
    "Environment",
    "Link",
    "Measurement",
    "Project",
    "Radio",
    "Room",
    "Site",
    "Tolerance",
    "Zone",
    "field_of",
    "other_end",
]

SECTIONS: dict[str, type] = {
    "project": Project,
    "link": Link,
    "tx": End,
    "rx": End,
    "design": Design,
    "radio": Radio,
    "environment": Environment,
    "site": Site,
    "room": Room,
    "zone": Zone,
    "tolerance": Tolerance,
    "measurement": Measurement,
}
LISTS: dict[str, Any] = {"cover": Cover, "wall": Wall, "obstacle": Obstacle, "mode": SheetMode}
"""Tables that a plan may hold many of, as [[cover]]. Their keys are numbered from 1: cover.2.height.

Each class has the `title` of its section in the panel.
"""

FIELDS = {f"{table}.{name}": field for table, section in SECTIONS.items() for name, field in fields_of(section).items()}
ITEM_FIELDS = {table: fields_of(item) for table, item in LISTS.items()}


def field_of(key: str) -> Field:
    """Return the declaration of a key such as link.distance or cover.2.height."""
    table, *_, name = key.split(".")
    return ITEM_FIELDS[table][name] if table in LISTS else FIELDS[key]
