"""The ground under both ends, from terrain files, a profile or the plan, and the altitudes that follow from it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

import numpy as np

from losmimo_core.basics.errors import Fix, InputError
from losmimo_core.basics.geometry import direction
from losmimo_core.basics.messages import say
from losmimo_core.basics.units import format_length
from losmimo_core.plan.checking.placement import Placement, placement
from losmimo_core.plan.entries import Entries
from losmimo_core.plan.files.names import named_path
from losmimo_core.plan.files.terrain import named_terrain
from losmimo_core.plan.sections import ENDS, End, Link, Site
from losmimo_core.reading.terrain.tables.table import read_profile
from losmimo_core.reading.terrain.terrain import Terrain
from losmimo_core.world.map_frame import geoid_height

_PROFILE_SLACK = 0.02
_UNKNOWN_LENGTH = 1000.0  # m; stands in for that of a missing profile, in a plan that then refuses to be designed


@dataclass(frozen=True)
class Grounds:
    """`levels` [m] are above sea level, under the transmitter and the receiver. `length` [m] is a profile's.

    `places` are the latitudes and longitudes [deg] at which terrain files were read. `missing` says why they, or
    the profile, could not be.
    """

    levels: tuple[float, float]
    length: float | None = None
    places: tuple[tuple[float, float], ...] = ()
    missing: InputError | None = None


def terrain_of(site: Site, folder: Path | None) -> Terrain:
    return named_terrain(site.terrain or (), folder, site.terrain_unit)


def grounds_of(
    entries: Entries, link: Link, site: Site, ends: tuple[End, End], folder: Path | None, saved: Mapping[str, object]
) -> Grounds | None:
    """Return the ground that the plan states, if any. Where a file is missing, a `saved` result remembers it."""
    sources = [f"site.{name}" for name in ("terrain", "profile") if getattr(site, name)]
    sources += [f"site.{end}_ground" for end in ENDS if getattr(site, f"{end}_ground") is not None][:1]
    if len(sources) > 1:
        raise InputError(f"give this or {sources[0]}, not both.", sources[1], Fix("Remove it", {sources[1]: None}))
    if site.terrain:
        return _from_terrain(entries, link, site, ends, folder, saved)
    if site.profile:
        try:
            profile = read_profile(named_path(folder, site.profile)).taken
        except InputError as error:
            levels, length = _remembered(saved)
            return Grounds(levels, length, missing=InputError(error.reason, "site.profile"))
        return Grounds((float(profile.ground[0]), float(profile.ground[-1])), profile.length)
    stated = [level for level in (site.tx_ground, site.rx_ground) if level is not None]
    return Grounds((stated[0], stated[-1])) if stated else None


def _remembered(saved: Mapping[str, object]) -> tuple[tuple[float, float], float]:
    match saved.get("ground_m"):
        case [float(tx), float(rx), float(length)] if math.isfinite(tx + rx + length) and length > 0:
            return (tx, rx), length
    return (0.0, 0.0), _UNKNOWN_LENGTH


@lru_cache(maxsize=16)
def _levels_at(terrain: Terrain, places: tuple[tuple[float, float], ...]) -> tuple[float, ...]:
    """Every edit makes a plan, and a packed tile has to be unpacked whole for a single height."""
    return tuple(terrain.heights(*np.transpose(places)).tolist())


def _from_terrain(
    entries: Entries, link: Link, site: Site, ends: tuple[End, End], folder: Path | None, saved: Mapping[str, object]
) -> Grounds:
    def places_over(levels: tuple[float, float]) -> tuple[tuple[float, float], ...]:
        tx, rx = (replace(end, height=end.height or 1.0) for end in ends)
        without_altitudes = replace(site, tx_altitude=None, rx_altitude=None)
        placed = placement_on(Grounds(levels), entries, link, without_altitudes, (tx, rx))[0]
        if placed.map_frame is None:
            raise InputError("missing. Terrain needs both ends' places, or one with a bearing.", "site.tx_latitude")
        far = placed.link.distance * direction(placed.link.azimuth, placed.link.elevation)
        tx_place, rx_place = np.degrees(placed.map_frame.geodetic(np.array([0 * far, far]))[:, :2]).round(10).tolist()
        return tuple(tx_place), tuple(rx_place)

    levels = (0.0, 0.0)
    # With one place given, where the other falls depends a little on the ground there.
    for _ in range(1 if site.has_both_places else 2):
        places = places_over(levels)
        try:
            tx_level, rx_level = _levels_at(terrain_of(site, folder), places)
        except InputError as error:
            error.key = "site.terrain"
            return Grounds(_remembered(saved)[0], places=places, missing=error)
        levels = (tx_level, rx_level)
    return Grounds(levels, places=places)


def placement_on(
    grounds: Grounds, entries: Entries, link: Link, site: Site, ends: tuple[End, End]
) -> tuple[Placement, Site, End, End]:
    """Return where the ends stand on this ground, with the site's altitudes and the ends' heights filled in."""
    standing = []
    for name, end, level in zip(ENDS, ends, grounds.levels, strict=True):
        site, end = _standing(name, site, end, level, is_known=grounds.missing is None)
        standing.append(end)
    tx, rx = standing
    rise = grounds.levels[1] + (rx.height or 0.0) - grounds.levels[0] - (tx.height or 0.0)
    if grounds.length is None:
        return placement(entries, link, site, tx, rx, rise), site, tx, rx
    if "link.distance" in entries:
        fix = Fix("Remove it", {"link.distance": None})
        raise InputError("it follows from the profile. Remove it.", "link.distance", fix)
    length = math.hypot(grounds.length, rise)
    placed = placement(entries, replace(link, distance=length), site, tx, rx, rise)
    if abs(placed.link.distance - length) > _PROFILE_SLACK * length and grounds.missing is None:
        reason = say(
            "it is {} long, but the places lie {} apart.", format_length(length), format_length(placed.link.distance)
        )
        raise InputError(reason, "site.profile")
    return replace(placed, derived=placed.derived | {"link.distance"}), site, tx, rx


def _standing(name: str, site: Site, end: End, level: float, is_known: bool) -> tuple[Site, End]:
    """One of an end's height above the ground and its altitude above the ellipsoid gives the other."""
    latitude, longitude, altitude = (getattr(site, f"{name}_{part}") for part in ("latitude", "longitude", "altitude"))
    is_placed = latitude is not None and longitude is not None
    ground = level + geoid_height(math.degrees(latitude), math.degrees(longitude)) if is_placed else level
    key = f"site.{name}_altitude"
    if altitude is None and end.height is None:
        raise InputError('missing. Give its height above the ground, such as "30 m".', f"{name}.height")
    if altitude is None:
        altitude = ground + (end.height or 0.0) if is_placed else None
        return replace(site, tx_altitude=altitude) if name == "tx" else replace(site, rx_altitude=altitude), end
    if end.height is not None:
        raise InputError("it follows from the ground and the height. Remove it.", key, Fix("Remove it", {key: None}))
    if altitude <= ground and is_known:
        raise InputError(say("it lies {} under the ground.", format_length(ground - altitude)), key)
    return site, replace(end, height=max(altitude - ground, 1e-3))
