"""`environment.climate_source`: which of a plan's figures came from maps, from which, and for what place."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from losmimo_core.basics.errors import InputError
from losmimo_core.plan.sections import field_of
from losmimo_core.reading.climate.maps import MAPS

RECORD = "environment.climate_source"
FIGURES = tuple(each.figure for each in MAPS)
_PLACE = re.compile(r"at (-?[0-9]+\.[0-9]+), (-?[0-9]+\.[0-9]+)")
_READING = re.compile(rf"({'|'.join(FIGURES)}) = ([^;()]+) \(([^;()]+)\)")


@dataclass(frozen=True)
class Reading:
    """`raw` is the value as the plan has it, such as "26.481 mm/h"."""

    raw: object
    source: str


@dataclass(frozen=True)
class Record:
    """`place` is the path's middle, as a latitude and a longitude in degrees."""

    place: tuple[float, float]
    readings: Mapping[str, Reading]

    def __str__(self) -> str:
        readings = (f"{name} = {each.raw} ({each.source})" for name, each in self.readings.items())
        return "; ".join(["at {:.5f}, {:.5f}".format(*self.place), *readings])


def record_in(entries: Mapping[str, object]) -> Record | None:
    """Return the record, less the figures that have been typed over since: those are the user's own."""
    text = str(entries.get(RECORD, ""))
    if (place := _PLACE.match(text)) is None:
        return None
    readings = {}
    for name, value, source in _READING.findall(text):
        key = f"environment.{name}"
        if key in entries and _are_equal(key, entries[key], value):
            readings[name] = Reading(entries[key], source)
    return Record((float(place[1]), float(place[2])), readings)


def _are_equal(key: str, first: object, second: object) -> bool:
    kind = field_of(key).kind
    try:
        return bool(kind.parse(first, None) == kind.parse(second, None))
    except InputError:
        return False
