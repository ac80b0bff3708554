"""Fills a plan's climate from the maps, at the middle of its path.

The figures become ordinary entries, so they are saved and digested as typed ones are. A record tells them from those.
"""

import math
from collections.abc import Collection
from pathlib import Path

import numpy as np

from losmimo_core.basics.errors import Fix, InputError
from losmimo_core.plan.entries import Entries
from losmimo_core.plan.files.climate_record import FIGURES, RECORD, Reading, Record, record_in
from losmimo_core.plan.files.names import file_names, named_path
from losmimo_core.plan.link_kind import kind_of
from losmimo_core.plan.sections import Site
from losmimo_core.plan.sections.environment import OWN_MAPS
from losmimo_core.reading.climate.finding import Found, find_maps
from losmimo_core.reading.climate.library import figure_at, own_maps, source_of
from losmimo_core.reading.climate.maps import DN1, DN75, LOG_K, PAIRS, RAIN, ROUGHNESS, Map
from losmimo_core.world.link_kind import LinkKind

CLIMATE = "environment.climate"
USE_MAPS = Fix("Fill in from the maps", {CLIMATE: OWN_MAPS})
_UNITS = {RAIN: "mm/h", ROUGHNESS: "m"}


def asks_for_maps(entries: Entries) -> bool:
    """An availability with no climate could not be planned at all, so filling it in changes no stored result."""
    return CLIMATE in entries or ("environment.required_availability" in entries and not _given(entries))


def with_own_maps(entries: Entries) -> dict[str, object]:
    """Return a new hop's entries, set to take what they lack of the climate from this computer's maps."""
    return {CLIMATE: OWN_MAPS, **entries}


def read_again(entries: Entries) -> dict[str, object]:
    """Return the changes that take all figures but the typed ones from this computer's maps, as these now are."""
    record, maps = record_in(entries), own_maps()
    groups = [{each.figure for each in group} for group in ((RAIN,), *PAIRS) if maps.keys() >= set(group)]
    if {LOG_K, DN75} <= maps.keys():
        groups.append({DN1.figure, ROUGHNESS.figure})
    renewed = [group for group in groups if record and group <= record.readings.keys()]
    return {f"environment.{name}": None for group in renewed for name in group} | {CLIMATE: OWN_MAPS}


def named_maps(entries: Entries) -> list[str]:
    names = [str(name) for name in file_names(entries.get(CLIMATE, []))]
    return [name for name in names if name.lower() != OWN_MAPS]


def lacking_causes(entries: Entries, is_long: bool) -> list[str]:
    """Return "rain" and "multipath", where the plan has no figures for them."""
    given = _given(entries)
    lacks_multipath = _has_multipath(entries, is_long) and not given - {RAIN.figure}
    return ["rain"] * (RAIN.figure not in given) + ["multipath"] * lacks_multipath


def with_climate(entries: Entries, site: Site, is_long: bool, folder: Path | None) -> Entries:
    """Return the entries with the maps' figures for these places, and with none that were read for others."""
    record = record_in(entries)
    if record is None and not asks_for_maps(entries):
        return entries
    earlier = record.readings if record else {}
    typed = {key: raw for key, raw in entries.items() if key != RECORD and _name(key) not in earlier}
    place = _middle(site)
    has_moved = record is not None and record.place != place
    if has_moved or asks_for_maps(entries):
        typed.setdefault(CLIMATE, OWN_MAPS)
    if place is None:
        return typed
    try:
        are_needed = record is None and bool(lacking_causes(typed, is_long))
        maps, are_named = _maps_of(typed, folder, has_moved, are_needed)
        saved = {} if has_moved else dict(earlier)
        wanted = [RAIN]
        if _has_multipath(typed, is_long):
            wanted += _pair(_given(typed), saved.keys(), {each.figure for each in maps}, are_named)
        untyped = [each for each in wanted if each.figure not in _given(typed)]
        readings = _readings(untyped, saved, maps, are_named, place)
    except InputError as error:
        raise InputError(error.reason, CLIMATE, error.fix) from None
    if not readings and not (record and lacking_causes(typed, is_long)):
        return typed
    figures = {f"environment.{name}": each.raw for name, each in readings.items()}
    return typed | figures | {RECORD: str(Record(place, readings))}


def _name(key: str) -> str:
    return key.removeprefix("environment.")


def _given(entries: Entries) -> set[str]:
    return {name for name in FIGURES if f"environment.{name}" in entries}


def _has_multipath(entries: Entries, is_long: bool) -> bool:
    """Its figures would turn any other link into a hop."""
    return is_long and kind_of(entries, None) is LinkKind.HOP


def _middle(site: Site) -> tuple[float, float] | None:
    """Return the latitude and longitude [deg], to a metre. Halving the two verticals also holds over the date line."""
    ends = [(site.tx_latitude, site.tx_longitude), (site.rx_latitude, site.rx_longitude)]
    if any(angle is None for end in ends for angle in end):
        return None
    north, east = np.array(ends, float).T
    x, y, z = np.sum([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)], axis=1)
    latitude, longitude = math.degrees(math.atan2(z, math.hypot(x, y))), math.degrees(math.atan2(y, x))
    return round(latitude, 5) + 0.0, round(longitude, 5) + 0.0


def _maps_of(typed: Entries, folder: Path | None, has_moved: bool, are_needed: bool) -> tuple[Found, bool]:
    """Return the maps, and whether they are those that the plan names.

    A plan that has travelled without its maps keeps its figures, and takes this computer's only once it moves.
    """
    paths = [named_path(folder, name) for name in named_maps(typed)]
    absent = [path for path in paths if not _is_there(path)]
    if paths and not absent:
        return find_maps(paths), True
    if absent and are_needed:
        raise InputError(f"{absent[0].name} is not there, or is empty. Give the folder or the ZIPs with ITU's maps.")
    takes_own = CLIMATE in typed and (has_moved or not paths)
    return own_maps() if takes_own else {}, False


def _is_there(path: Path) -> bool:
    try:
        return any(path.iterdir()) if path.is_dir() else path.exists()
    except (OSError, ValueError):
        return False


def _readings(
    wanted: list[Map], saved: dict[str, Reading], maps: Found, are_named: bool, place: tuple[float, float]
) -> dict[str, Reading]:
    """A saved figure stays, whichever maps this computer has. Only those that the plan names are read anew."""
    readings = {}
    for layout in wanted:
        name = layout.figure
        if layout in maps and (are_named or name not in saved):
            readings[name] = _read(layout, maps, place)
        elif name in saved:
            readings[name] = saved[name]
    return readings


def _pair(stated: set[str], saved: Collection[str], mapped: set[str], are_named: bool) -> tuple[Map, ...]:
    """Return the two maps of one method: the one that a typed figure belongs to, or the first that is complete."""
    begun = [pair for pair in PAIRS if any(each.figure in stated for each in pair)]
    if begun:
        return begun[0]
    for known in (mapped if are_named else set(saved), mapped | set(saved)):
        for pair in PAIRS:
            if all(each.figure in known for each in pair):
                return pair
    return ()


def _read(layout: Map, maps: Found, place: tuple[float, float]) -> Reading:
    digits = f"{figure_at(layout, maps, *place):.7g}"
    return Reading(f"{digits} {_UNITS[layout]}" if layout in _UNITS else float(digits), source_of(layout, maps))
