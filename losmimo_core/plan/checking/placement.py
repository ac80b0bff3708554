"""Where the two ends stand: from a distance and angles, from heights, or from places on the map."""

import math
from dataclasses import dataclass, replace

import numpy as np

from losmimo_core.basics.errors import Fix, InputError
from losmimo_core.basics.geometry import angles_of, direction
from losmimo_core.basics.messages import Either, say
from losmimo_core.basics.units import format_length
from losmimo_core.plan.entries import Entries
from losmimo_core.plan.sections import End, Link, Site
from losmimo_core.world.map_frame import MapFrame, Place, frame_through, offset_between

_FROM_BOTH_PLACES = ("link.distance", "link.elevation", "site.bearing")
_DEEPEST_PATH = 10e3


@dataclass(frozen=True)
class Placement:
    """`derived` are the keys that follow from others."""

    link: Link
    map_frame: MapFrame | None
    derived: frozenset[str]


def placement(entries: Entries, link: Link, site: Site, tx: End, rx: End, rise: float | None = None) -> Placement:
    """`rise` [m] is how much higher the receiver stands, where the ground is not level."""
    tx_place, rx_place = _place_of(site, "tx"), _place_of(site, "rx")
    if tx_place and rx_place:
        return _between_places(entries, link, tx_place, rx_place)
    if link.distance is None:
        raise InputError('missing. Give the distance between the arrays, such as "100 m".', "link.distance")
    derived: frozenset[str] = frozenset()
    if tx.height is not None and rx.height is not None:
        link = _with_rise(entries, link, rx.height - tx.height if rise is None else rise)
        derived = frozenset({"link.elevation"})
    if (place := tx_place or rx_place) is None:
        return Placement(link, None, derived)
    if site.bearing is None:
        raise InputError('missing. Give a bearing such as "90 deg", or the other end\'s place.', "site.bearing")
    rx_centre = link.distance * direction(link.azimuth, link.elevation)
    is_level = tx.height is not None or rx.height is not None
    return Placement(link, frame_through(place, "tx" if tx_place else "rx", site.bearing, rx_centre, is_level), derived)


def _place_of(site: Site, end: str) -> Place | None:
    values = {part: getattr(site, f"{end}_{part}") for part in ("latitude", "longitude", "altitude")}
    missing = [part for part, value in values.items() if value is None]
    if missing == ["altitude"]:
        reason = say(
            "missing. Give the altitude, or else the ground under it: terrain files, a profile or its level. "
            "With both heights given, the Profile tab{} fetches terrain.",
            Either(" or losmimo profile --download"),
        )
        raise InputError(reason, f"site.{end}_altitude")
    if missing and len(missing) < 3:
        raise InputError("missing. A place needs both its latitude and its longitude.", f"site.{end}_{missing[0]}")
    return None if missing else (values["latitude"], values["longitude"], values["altitude"])


def _between_places(entries: Entries, link: Link, tx_place: Place, rx_place: Place) -> Placement:
    for key in _FROM_BOTH_PLACES:
        if key in entries:
            raise InputError("it follows from both ends' places. Remove it.", key, Fix("Remove it", {key: None}))
    offset = offset_between(tx_place, rx_place)
    distance = float(np.linalg.norm(offset))
    if distance < 1e-3:
        raise InputError("both ends stand in the same place.", "site.rx_latitude")
    _refuse_a_path_through_the_earth(tx_place, rx_place)
    bearing, elevation = angles_of(offset)
    link = replace(link, distance=distance, elevation=elevation)
    frame = MapFrame(tx_place, bearing - link.azimuth)
    return Placement(link, frame, frozenset({*_FROM_BOTH_PLACES, "link.azimuth"}))


def _depth(tx_place: Place, rx_place: Place) -> float:
    """Return how far [m] the straight line between two places dips under the ellipsoid."""
    line = np.linspace(0, 1, 33)[:, None] * offset_between(tx_place, rx_place)
    return float(-MapFrame(tx_place, 0.0).geodetic(line)[:, 2].min())


def _refuse_a_path_through_the_earth(tx_place: Place, rx_place: Place) -> None:
    if (depth := _depth(tx_place, rx_place)) < _DEEPEST_PATH:
        return
    length = float(np.linalg.norm(offset_between(tx_place, rx_place)))
    reason = say(
        "there is no line of sight: the two places lie {} apart, and the path runs {} under the ground.",
        format_length(length),
        format_length(depth, 3),
    )
    latitude, longitude, altitude = rx_place
    slips = (
        ("site.rx_longitude", (latitude, -longitude, altitude), "a longitude's sign: west is negative"),
        ("site.rx_latitude", (-latitude, longitude, altitude), "a latitude's sign: south is negative"),
        ("site.rx_latitude", (longitude, latitude, altitude), "that one end's latitude and longitude are swapped"),
    )
    for key, meant, cause in slips:
        if abs(meant[0]) <= math.pi / 2 and np.linalg.norm(offset_between(tx_place, meant)) < length / 3:
            raise InputError(say("{} The likely cause is {}.", reason, cause), key)
    raise InputError(say("{} Check both places.", reason), "site.rx_latitude")


def _with_rise(entries: Entries, link: Link, rise: float) -> Link:
    """Return the link with the elevation at which the receiver stands `rise` [m] higher."""
    if abs(rise) > link.distance:
        raise InputError("the heights differ by more than the link's distance.", "rx.height")
    elevation = math.asin(rise / link.distance)
    if "link.elevation" in entries and abs(elevation - link.elevation) > math.radians(0.01):
        reason = f"the two heights give {math.degrees(elevation):.4g} deg. Remove the elevation or one height."
        raise InputError(reason, "link.elevation", Fix("Use the heights", {"link.elevation": None}))
    return replace(link, elevation=elevation)


def with_both_heights(link: Link, site: Site, tx: End, rx: End) -> tuple[End, End]:
    """Over flat ground, one end's height gives the other's."""
    rise = link.distance * math.sin(link.elevation)
    if site.has_both_places and (tx.height is None) != (rx.height is None):
        missing = "tx.height" if tx.height is None else "rx.height"
        raise InputError("missing. Between two places the ground may slope, so give both ends' heights.", missing)
    if tx.height is not None and rx.height is None:
        rx = replace(rx, height=tx.height + rise)
    elif tx.height is None and rx.height is not None:
        tx = replace(tx, height=rx.height - rise)
    if tx.height is not None and min(tx.height, rx.height or 0) <= 0:
        raise InputError("at this elevation one end would be under the ground. Raise it.", "tx.height")
    return tx, rx
