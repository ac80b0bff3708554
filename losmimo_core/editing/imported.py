"""Imported coordinates, as changes to a plan's keys."""

import math

import numpy as np

from losmimo_core.basics.arrays import Points
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.geometry import angles_of, direction, rotation_and_tilt
from losmimo_core.basics.units import exact_metres
from losmimo_core.editing.antennas import Changes, as_rows
from losmimo_core.plan.plan import Plan
from losmimo_core.reading.coordinates.facing import own_coordinates
from losmimo_core.reading.coordinates.file_points import FilePoints
from losmimo_core.world.layout import AntennaArray, Layout, array_at

_SAME_HEADING = math.cos(math.radians(5))


def with_own_layout(end: str, local: Points) -> Changes:
    """Give one end its own coordinates, and leave the other to `auto`."""
    return {f"{end}.positions_m": as_rows(local), f"{end}.pinned": None, "design.method": None, "design.split": None}


def with_file_as_own_layout(plan: Plan | None, end: str, points: FilePoints) -> Changes:
    """Give one end the layout in a file. For a file on the map, the plan's site tells which side is the front."""
    if plan and plan.end(end).surfaces:
        raise InputError("An end on several surfaces has no layout of its own. Import the file as the whole link.")
    ahead = plan.map_frame.east_north_up(plan.direction[None])[0] if plan and plan.map_frame else None
    return with_own_layout(end, own_coordinates(points, end, ahead))


def with_imported_link(layout: Layout, plan: Plan | None = None) -> Changes:
    """Return the changes that make `plan` describe `layout`, shifted so that the transmit centre is the origin."""
    if plan and plan.is_spread:
        return _in_the_building(plan, layout)
    azimuth, elevation = angles_of(layout.direction)
    turn = 0.0
    if plan and plan.site.has_both_places:
        # The two places fix the frame, so the layout is turned into it.
        turn = azimuth - plan.link.azimuth
        changes = _with_receiver_moved(plan, layout, azimuth if np.cos(turn) > _SAME_HEADING else plan.link.azimuth)
    else:
        changes = {
            "link.distance": _metres(layout.distance),
            "link.azimuth": _degrees(azimuth),
            "link.elevation": _degrees(elevation),
        }
        if plan is None or plan.tx.position is not None:
            changes["rx.position"] = None  # it follows from the link
        if plan and "rx.height" in plan.entries and "tx.height" in plan.entries:
            changes["rx.height"] = None  # it follows from the elevation
    for array in layout.arrays:
        changes |= with_own_layout(array.end, array.local) | _orientation(array, turn)
    return changes | {"design.method": "fixed"}


def _on_surfaces(plan: Plan, positions: Points) -> Changes:
    places = (positions + plan.origin).round(9) + 0.0
    return {"tx.positions_m": places.tolist(), "tx.pinned": None, "design.method": "fixed"}


def _in_the_building(plan: Plan, layout: Layout) -> Changes:
    """The surfaces and the zone stay, and only the antennas move."""
    changes: Changes = {}
    for array in (layout.tx,) if plan.has_zone else layout.arrays:
        if plan.end(array.end).surfaces:
            changes |= _on_surfaces(plan, array.positions)
        else:
            changes |= with_own_layout(array.end, array_at(plan.world, array.end, array.positions).local.round(9))
    return changes | {"design.method": "fixed"}


def _with_receiver_moved(plan: Plan, layout: Layout, azimuth: float) -> Changes:
    assert plan.map_frame is not None
    centre = layout.distance * direction(azimuth, angles_of(layout.direction)[1])
    if np.linalg.norm(centre - plan.centre("rx")) < 1e-5:
        return {}
    latitude, longitude, altitude = plan.map_frame.geodetic(centre[None])[0].tolist()
    return {
        "site.rx_latitude": _degrees(latitude),
        "site.rx_longitude": _degrees(longitude),
        "site.rx_altitude": _metres(altitude),
    }


def _orientation(array: AntennaArray, turn: float) -> Changes:
    rotation, tilt = rotation_and_tilt(array.axes)
    return {
        f"{array.end}.rotation": _degrees(math.remainder(rotation + turn, math.tau)),
        f"{array.end}.tilt": _degrees(tilt),
        f"{array.end}.face_far_end": None,
    }


def _metres(length: float) -> str:
    return exact_metres(round(length, 10))


def _degrees(angle: float) -> str:
    return f"{round(math.degrees(angle), 12) + 0.0!r} deg"
