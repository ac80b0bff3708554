"""Where an antenna of an end on several surfaces lands when it is moved. Points are in the link frame [m]."""

from collections.abc import Sequence

import numpy as np

from losmimo_core.basics.arrays import Points, Vector
from losmimo_core.basics.errors import InputError
from losmimo_core.world.ends import End
from losmimo_core.world.mounts.panel import CEILING, Panel, seats
from losmimo_core.world.room.parts import PlanPoints
from losmimo_core.world.zone.places import allowed_places, on_panel

_HOLD_OF_A_WALL = 0.4  # a hand that strays this far from a wall still means the wall
_FINEST = 0.001
_SPARE_PLACES = 400


def slid(end: End, positions: Points, rows: Sequence[int], shift: Sequence[float]) -> Points:
    """Return the antennas, with those in `rows` moved by u and v along their own surfaces."""
    moved = np.array(positions)
    for row in rows:
        panel = end.panels[int(seats(end.panels, positions[row]))]
        moved[row] += np.asarray(shift) @ panel.axes[:2]
        if panel.gaps(moved[row]) > panel.gaps(positions[row]) + _FINEST:
            raise InputError(f"That would take TX{row + 1} off its surface, {panel.name}.")
    return moved


def check_seated(end: End, position: Vector) -> None:
    if min(panel.gaps(position) for panel in end.panels) > _FINEST:
        raise InputError("That place is on none of the surfaces in use. Drag the antenna on the floor plan instead.")


def seat_near(end: End, point: PlanPoints, position: Vector | None = None) -> Vector:
    """Return the allowed place nearest to x and y, seen from above, for an antenna that is now at `position`."""
    height = end.centre[2] if position is None else position[2]
    is_on_a_wall = position is not None and end.panels[int(seats(end.panels, position))].name != CEILING
    places = np.array([_nearest_on(panel, np.append(point, height)) for panel in end.panels])
    gaps = np.linalg.norm(places[:, :2] - point, axis=1)
    if is_on_a_wall:
        gaps += [_HOLD_OF_A_WALL * (panel.name == CEILING) for panel in end.panels]
    return np.asarray(places[gaps.argmin()])


def _nearest_on(panel: Panel, point: Vector) -> Vector:
    mount, face = panel.mount, panel.local(point[None])[:, :2]
    for margin in (0.0, mount.grid or _FINEST):  # rounding may step over an edge
        if len(places := on_panel(panel, mount.nearest(face, margin), _FINEST)):
            return np.asarray(places[0])
    return np.asarray(panel.point(mount.nearest(face))[0])


def loneliest_seat(end: End, positions: Points) -> Vector:
    """Return the allowed place that is farthest from every antenna."""
    places, _ = allowed_places(end, _SPARE_PLACES)
    if not len(places):
        raise InputError("There is no room for another antenna. Allow more surfaces.")
    gaps = np.linalg.norm(places[:, None] - positions, axis=-1).min(axis=1)
    return np.asarray(places[gaps.argmax()])
