"""The hop between two towers: its profile, and the stretch of it that reflects."""

import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from losmimo_core.basics.errors import Doubt, Doubts, InputError, Read
from losmimo_core.basics.messages import say
from losmimo_core.basics.units import format_length
from losmimo_core.plan.checking.terrain import terrain_of
from losmimo_core.plan.files.names import named_path
from losmimo_core.plan.sections.site import Cover
from losmimo_core.reading.terrain.doubts import BELOW_SEA_LEVEL, DEEPEST_POLDER
from losmimo_core.reading.terrain.geodesics import offset_of
from losmimo_core.reading.terrain.tables.table import read_profile
from losmimo_core.world.ends import ENDS, End
from losmimo_core.world.hop.ground_echo import RoundGround
from losmimo_core.world.hop.hop import Hop, Tower
from losmimo_core.world.hop.reflecting_surface import ReflectingSurface, reflecting_surface
from losmimo_core.world.hop.terrain import Profile
from losmimo_core.world.hop.water import SALINITIES, Water
from losmimo_core.world.map_frame import geoid_height
from losmimo_core.world.surfaces.materials import Material

if TYPE_CHECKING:
    from losmimo_core.plan.plan import Plan


_SMOOTH_POINTS = 401
_AT_SEA_LEVEL = 0.5  # m

_NEAR_SURFACE = 2.0  # m
_LEVEL_WITHIN = 0.3  # m; terrain files give a water's surface one height
_LEAST_LEVEL_SHARE = 0.6


def hop_of(plan: "Plan", tx: End, rx: End, doubts: Doubts) -> Hop:
    """Raises `InputError` where the terrain has no height somewhere along the path."""
    towers = _towers(plan, tx, rx)
    profile = _bare_profile(plan, *towers, doubts)
    is_surveyed, sea_share = bool(plan.site.terrain or plan.site.profile), 0.0
    if plan.environment.ground == "sea-water":
        at_sea = np.abs(profile.ground) <= _AT_SEA_LEVEL
        sea_share = float(np.trapezoid(at_sea * 1.0, profile.distances)) / profile.length if is_surveyed else 1.0
    low_k, high_k = sorted(plan.site.k_range or (0.0, 0.0))
    k_range = (low_k, high_k) if plan.site.k_range else None
    hop = Hop(_covered(profile, plan.lists["cover"]), *towers, plan.site.k_factor, k_range, sea_share, is_surveyed)
    if plan.site.terrain and plan.environment.ground in SALINITIES:
        doubts.found += water_doubts(hop, plan.environment.ground == "sea-water", plan.wavelength)
    return hop


def _towers(plan: "Plan", tx: End, rx: End) -> tuple[Tower, Tower]:
    link = rx.centre - tx.centre
    places: list[tuple[float, float] | None] = [None, None]
    bearings: list[float | None] = [None, None]
    levels = list(plan.grounds.levels) if plan.grounds else [0.0, 0.0]
    if frame := plan.map_frame:
        for row, (end, way) in enumerate(((tx, link), (rx, -link))):
            latitude, longitude, altitude = frame.geodetic((end.centre - tx.centre)[None])[0].tolist()
            places[row] = place = math.degrees(latitude), math.degrees(longitude)
            bearings[row] = frame.bearing_at(end.centre - tx.centre, way / np.linalg.norm(way)) % math.tau
            if plan.grounds is None:
                levels[row] = altitude - geoid_height(*place) - (end.height or 0.0)
    elif plan.site.bearing is not None:
        ahead = plan.site.bearing + math.atan2(link[0], link[1])
        bearings = [ahead % math.tau, (ahead + math.pi) % math.tau]
    tx_tower, rx_tower = (
        Tower(end.centre, end.height or 0.0, level, place, bearing)
        for end, level, place, bearing in zip((tx, rx), levels, places, bearings, strict=True)
    )
    return tx_tower, rx_tower


def _bare_profile(plan: "Plan", tx: Tower, rx: Tower, doubts: Doubts) -> Profile:
    if plan.site.profile:
        return doubts.take(read_profile(named_path(plan.folder, plan.site.profile)))
    if plan.site.terrain and plan.grounds:
        try:
            read = terrain_of(plan.site, plan.folder).profile(*plan.grounds.places)
        except InputError as error:
            error.key = "site.terrain"
            raise
        return doubts.take(_flooded(read) if plan.environment.ground == "sea-water" else read)
    if plan.site.has_both_places and tx.place and rx.place:
        length = math.hypot(*offset_of(rx.place, tx.place))
    else:
        length = float(np.linalg.norm((rx.centre - tx.centre)[:2]))
    distances = np.linspace(0, max(length, 1e-3), _SMOOTH_POINTS)
    return Profile(distances, np.linspace(tx.ground, rx.ground, _SMOOTH_POINTS), np.zeros(_SMOOTH_POINTS))


def _flooded(read: Read[Profile]) -> Read[Profile]:
    """Some tiles hold the sea's depths. Filling them settles that doubt, and no other."""
    return Read(read.taken.flooded(), tuple(doubt for doubt in read.doubts if doubt.code != BELOW_SEA_LEVEL))


def _covered(profile: Profile, covers: Sequence[Cover]) -> Profile:
    """Return the profile with the plan's trees and buildings, and a point at both edges of each."""
    if not covers:
        return profile
    edges = [edge for cover in covers for edge in cover.span if edge < profile.length]
    distances = np.union1d(profile.distances, edges)
    heights = np.interp(distances, profile.distances, profile.cover)
    for cover in covers:
        start, stop = cover.span
        heights = np.where((distances >= start) & (distances <= stop), np.maximum(heights, cover.height), heights)
    return Profile(distances, np.interp(distances, profile.distances, profile.ground), heights)


def ground_material(plan: "Plan") -> Material | None:
    name = plan.environment.ground
    if name in SALINITIES:
        return Water(name, temperature=plan.environment.temperature)
    return Material(name) if name else None


def round_ground(plan: "Plan", hop: Hop) -> RoundGround | None:
    """Return what reflects under the hop: nothing if the plan names no ground, or if the terrain is too broken."""
    if (material := ground_material(plan)) is None:
        return None
    distances, ground, _ = hop.terrain
    length = hop.profile.length
    surface: ReflectingSurface | None = ReflectingSurface(length, hop.tx.ground, hop.rx.ground, 0.0, length)
    if hop.is_surveyed:
        surface = reflecting_surface(distances, ground, hop.tx.altitude, hop.rx.altitude, plan.wavelength)
    return RoundGround(hop, surface, material, plan.environment.roughness) if surface else None


def water_doubts(hop: Hop, is_sea: bool, wavelength: float) -> Iterator[Doubt]:
    """The hop's profile comes from terrain files, in equal steps. If `is_sea`, it is flooded already."""
    for end in ENDS:
        if is_sea and (depth := -hop.tower(end).ground) > DEEPEST_POLDER:
            yield Doubt(
                say(
                    "The terrain puts the foot of the {} tower {} under the sea, and its heights count from "
                    "there. Check its place.",
                    end.capitalize(),
                    format_length(depth, 3),
                )
            )
    if not _has_level_water(hop, is_sea, wavelength):
        yield Doubt(
            "The ground is said to be water, but the terrain is not level where the echo falls. Some files, such as "
            "Skadi's tiles, hold a lake's floor: the path is then less clear than shown, and the echo is wrong. "
            "Use terrain with the water's surface, such as Copernicus, or a profile table."
        )


def _has_level_water(hop: Hop, is_sea: bool, wavelength: float) -> bool:
    distances, ground, _ = hop.terrain
    surface = reflecting_surface(distances, ground, hop.tx.altitude, hop.rx.altitude, wavelength)
    if surface is None:
        return False
    is_near = np.abs(ground - surface.level(distances)) <= _NEAR_SURFACE
    in_zone = is_near & (distances >= surface.start) & (distances <= surface.stop)
    level = float(np.median(ground[in_zone])) if in_zone.any() else float(surface.level(surface.start))
    is_level = np.abs(ground - level) <= _LEVEL_WITHIN
    if is_sea and abs(level) <= _LEVEL_WITHIN:
        return True
    # A floor is level only at its lowest, and leaves that height slowly.
    return bool(is_level.sum() >= _LEAST_LEVEL_SHARE * is_near.sum())
