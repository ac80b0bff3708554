"""Checks a zone and an end on surfaces, and gives both ends the place from which the link's frame counts."""

import math
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from losmimo_core.basics import limits
from losmimo_core.basics.errors import Fix, InputError
from losmimo_core.basics.geometry import array_axes
from losmimo_core.basics.messages import Key, say
from losmimo_core.basics.units import SPEED_OF_LIGHT, format_length
from losmimo_core.plan.building.room import boxes_of, site_walls
from losmimo_core.plan.building.zone import zone_areas
from losmimo_core.plan.entries import Entries
from losmimo_core.plan.link_kind import path_keys
from losmimo_core.plan.sections import End, Room
from losmimo_core.plan.sections.ends import OF_A_FLAT_ARRAY, OF_A_MOUNT
from losmimo_core.world.mounts.panel import STANDOFF
from losmimo_core.world.room.parts import Walls

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

USUAL_POWER = {"radio.tx_power": "10 dBm", "radio.bandwidth": "100 MHz", "radio.noise_figure": "8 dB"}
_NO_MOUNT: dict[str, Any] = dict.fromkeys(OF_A_MOUNT)
_FROM_THE_WALL = 0.3  # m; of the terminal that stands for the zone
_BESIDE_THE_CENTRE = 0.5  # m


def apply_zone(entries: Entries, sections: dict[str, Any], lists: dict[str, Any], folder: Path | None) -> set[str]:
    """Complete both ends in `sections`, and return the keys that so follow."""
    _check_keys(entries, sections)
    tx, rx, zone = (sections[name] for name in ("tx", "rx", "zone"))
    if not tx.surfaces and zone.height is None:
        return set()
    _check_counts(entries, sections)
    walls, derived = site_walls(sections["room"], lists["wall"], folder), set()
    if tx.surfaces:
        sections["tx"] = tx = _under_the_ceiling(tx, sections["room"], walls)
        derived |= {f"tx.{name}" for name in OF_A_FLAT_ARRAY}
    elif tx.position is None:
        fix = Fix("Use the walls and the ceiling", {"tx.surfaces": ["walls", "ceiling"]})
        raise InputError(say("missing. A zone needs these, or {}.", Key("tx.position")), "tx.surfaces", fix)
    elif tx.height is None:  # limits of height count from the floor, as the position does
        sections["tx"] = replace(tx, height=tx.position[2])
    if zone.height is None:
        _check_one_terminal(rx)
        return derived
    _check_zone(sections)
    if rx.is_free:
        half_a_wave = SPEED_OF_LIGHT / sections["link"].frequency / 2
        rx = replace(rx, spacing=None if rx.positions_m is not None else (half_a_wave,) * 2, pinned=None)
    # Unturned, a receiver faces −y.
    rx = replace(rx, rotation=0.0 if zone.heading is None else math.pi - zone.heading, face_far_end=False)
    rx = replace(rx, **_NO_MOUNT)
    x, y = rx.position[:2] if rx.position else _middle(sections, rx, walls, lists)
    sections["rx"] = replace(rx, position=(x, y, zone.height), height=None)
    return derived | {"rx.rotation", "rx.face_far_end", "rx.height"}


def _check_keys(entries: Entries, sections: dict[str, Any]) -> None:
    if "rx.surfaces" in entries:
        reason = "only the transmitter may lie on several surfaces. A link is the same both ways, so swap the ends."
        raise InputError(reason, "rx.surfaces", Fix("Remove it", {"rx.surfaces": None}))
    if "tx.surfaces" in entries and not sections["tx"].surfaces:
        raise InputError('name at least one, such as "ceiling".', "tx.surfaces")
    if "zone.height" not in entries and any(key.startswith("zone.") for key in entries):
        fix = Fix("Use 1.2 m", {"zone.height": "1.2 m"})
        raise InputError("missing. A zone needs the height of its terminals.", "zone.height", fix)
    if not entries.keys() & {"tx.surfaces", "zone.height"}:
        return
    flat = [f"tx.{name}" for name in OF_A_FLAT_ARRAY if "tx.surfaces" in entries]
    for key in (*flat, *path_keys(entries), "link.distance", "design.distance_range", "link.return_frequency"):
        if key in entries:
            reason = "it has no meaning with a zone, or with an end on several surfaces. Remove it."
            raise InputError(reason, key, Fix("Remove it", {key: None}))
    if sections["project"].kind == "hop":
        raise InputError(
            "a hop has no zone or surfaces.", "project.kind", Fix("Make it a room", {"project.kind": "room"})
        )


def _check_counts(entries: Entries, sections: dict[str, Any]) -> None:
    tx, rx, terminals = sections["tx"], sections["rx"], sections["zone"].terminals
    if tx.count > limits.SPREAD_ANTENNAS:
        reason = f"{tx.count} antennas are past the limit of {limits.SPREAD_ANTENNAS} for a zone or several surfaces."
        raise InputError(reason, "tx.elements")
    if rx.count > limits.TERMINAL_ANTENNAS:
        raise InputError(
            f"{rx.count} antennas are past a terminal's limit of {limits.TERMINAL_ANTENNAS}.", "rx.elements"
        )
    if terminals > 1 and (needed := terminals * rx.count) > tx.count:
        most = max(tx.count // rx.count, 1)
        reason = (
            f"{terminals} terminals are too many: together they have {needed} antennas, and the transmitter "
            f"needs as many, but has {tx.count}. Serve {most} at once, or add antennas."
        )
        raise InputError(reason, "zone.terminals", Fix(f"Serve {most} at once", {"zone.terminals": most}))


def _check_zone(sections: dict[str, Any]) -> None:
    radio, height, ceiling = sections["radio"], sections["zone"].height, sections["room"].height
    if radio.tx_power is None:
        lacking = {key: value for key, value in USUAL_POWER.items() if not getattr(radio, key.partition(".")[2])}
        reason = "missing. The signal falls across a zone, so it needs a power and a bandwidth."
        raise InputError(reason, "radio.tx_power", Fix("Use a usual radio", lacking))
    if ceiling is not None and height > ceiling - 2 * STANDOFF:
        raise InputError(say("it is at or above the ceiling, {} up.", format_length(ceiling)), "zone.height")


def _check_one_terminal(rx: End) -> None:
    if rx.position is None:
        reason = say("missing. Say where the receiver stands, or give a zone: {}.", Key("zone.height"))
        raise InputError(reason, "rx.position", Fix("Serve a zone", {"zone.height": "1.2 m"}))
    if rx.is_free:
        fix = Fix("Use half a wavelength", {"rx.spacing": "0.5 lambda"})
        raise InputError(
            "missing. Opposite an end on several surfaces, the receiver's array is given.", "rx.spacing", fix
        )


def _under_the_ceiling(tx: End, room: Room, walls: Walls | None) -> End:
    """Return the end with its centre amid the walls, looking down. Its stated positions are the building's."""
    if room.height is None:
        raise InputError('missing. Antennas on surfaces need it: give one such as "3 m".', "room.height")
    if walls is not None and not len(walls):
        raise InputError(
            say("missing. Antennas on surfaces need the room: this, or {}.", Key("room.drawing")), "room.size"
        )
    x, y = walls.ends.reshape(-1, 2).mean(axis=0).round(3).tolist() if walls else (0.0, 0.0)
    position, tilt = (x, y, room.height - STANDOFF), math.pi / 2
    local = None if tx.positions_m is None else (tx.positions_m - position) @ array_axes(0, tilt).T
    return replace(tx, position=position, height=position[2], tilt=tilt, positions_m=local)


def _middle(sections: dict[str, Any], rx: End, walls: Walls | None, lists: dict[str, Any]) -> tuple[float, float]:
    """Return the free place nearest to the zone's middle, but not right under the transmitter's centre."""
    import shapely

    beside = shapely.Point(sections["tx"].position[:2]).buffer(_BESIDE_THE_CENTRE)
    if walls is None:
        return beside.bounds[2], beside.centroid.y
    _, region = zone_areas(sections["zone"], rx, walls, boxes_of(lists["obstacle"], np.zeros(3)))
    return _nearest_to_the_middle(region, beside)


@lru_cache(maxsize=8)
def _nearest_to_the_middle(region: "BaseGeometry", beside: "BaseGeometry") -> tuple[float, float]:
    import shapely

    choices = (region.buffer(-_FROM_THE_WALL).difference(beside), region)
    roomy = next(area for area in choices if not area.is_empty)
    x, y = shapely.get_coordinates(shapely.shortest_line(roomy, region.centroid))[0].round(3).tolist()
    return x, y
