"""The planes in which the beams are shown, each with the area that holds the link and its first grating lobes."""

from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Axes, Directions, Reals, unit_vectors
from losmimo_core.basics.messages import titled
from losmimo_core.showing.site.sections import ViewPlane
from losmimo_core.studies.maps.floor import floor_area, floor_level
from losmimo_core.world.layout import Layout
from losmimo_core.world.link_kind import LinkKind
from losmimo_core.world.world import World

PLANES = {"top": "From above", "side": "From the side", "across": "Across, at the receiver"}

_UP = np.array([0.0, 0.0, 1.0])
_STEEPEST_SINE = 0.87  # a link steeper than 60° is not laid over the floor plan
_BEYOND_THE_RECEIVER = 0.25  # of the link's distance
_LOBE_PERIODS = 1.6
_WIDEST = 1.5  # of the distance: a wider view would shrink the beams to lines


@dataclass(frozen=True, eq=False)
class View:
    """`area` (2, 2) holds the least and the largest place [m] on the sheet."""

    sheet: ViewPlane
    area: Reals
    labels: tuple[str, str]
    is_to_scale: bool


def _link_axes(layout: Layout) -> Axes:
    """Return the unit vectors along the link, level to its left, and upwards across it."""
    along = layout.direction
    left = np.cross(_UP, along)
    left = unit_vectors(left) if np.linalg.norm(left) > 1e-9 else np.array([-1.0, 0.0, 0.0])
    return np.array([along, left, np.cross(along, left)])


def usual_plane(layout: Layout) -> str:
    """Return the plane through the link in which the transmitter is wider."""
    _, width, height = np.ptp(layout.tx.positions @ _link_axes(layout).T, axis=0)
    return "side" if height > 1.5 * width else "top"


def view_of(world: World, layout: Layout, plane: str) -> View:
    along, left, up = _link_axes(layout)
    distance, start = layout.distance, layout.tx.centre
    if plane == "across":
        reach = max(_reach(world, layout, way) for way in (left, up))
        sheet = ViewPlane(layout.rx.centre, np.array([-left, up, along]))
        labels = titled("Right of the receiver, seen from the transmitter"), titled("Above it")
        return View(sheet, np.array([[-reach, -reach], [reach, reach]]), labels, True)
    is_among_walls = world.room and world.kind is not LinkKind.HOP
    if is_among_walls and abs(along[2]) < _STEEPEST_SINE and (view := _in_a_room(world, layout, plane)):
        return view
    way, other = (left, up) if plane == "top" else (up, left)
    reach = _reach(world, layout, way)
    behind = min(float(((layout.tx.positions - start) @ along).min()), 0.0)
    area = np.array([[behind, -reach], [(1 + _BEYOND_THE_RECEIVER) * distance, reach]])
    labels = titled("Along the link"), titled("To its left") if plane == "top" else titled("Above it")
    return View(ViewPlane(start, np.array([along, way, other])), area, labels, False)


def _reach(world: World, layout: Layout, way: Directions) -> float:
    """Return how far [m] to look to either side of the link: past both arrays, and past the first grating lobes."""
    arrays = max(float(np.abs((array.positions - array.centre) @ way).max()) for array in layout.arrays)
    fresnel_radius = float(np.sqrt(world.wavelength * layout.distance))
    rows = np.unique((layout.tx.positions @ way).round(6))
    lobes = 0.0
    if len(rows) > 1:
        pitch = float(np.ptp(rows)) / (min(len(rows), _count_along(layout, way)) - 1)
        lobes = min(_LOBE_PERIODS * world.wavelength / pitch, 0.75) * layout.distance
    return max(min(1.3 * arrays, _WIDEST * layout.distance), lobes, fresnel_radius)


def _count_along(layout: Layout, way: Directions) -> int:
    """Return how many antennas stand in a row that way, were they evenly spread: an uneven array has no rows."""
    width = np.ptp(layout.tx.positions @ way)
    depth = np.ptp(layout.tx.positions @ np.cross(way, layout.direction))
    return max(2, round(float(np.sqrt(len(layout.tx) * width / max(float(depth), 1e-9)))))


def _in_a_room(world: World, layout: Layout, plane: str) -> View | None:
    """Return the view in the site's own coordinates, if the room has a size for it."""
    room, start, area = world.room, layout.tx.centre, floor_area(world)
    assert room is not None
    ahead: Directions = layout.direction * (1, 1, 0)
    if not len(room.walls):
        return None
    if plane == "top":
        slopes = layout.direction[2] * ahead[:2] / (ahead @ ahead)
        axes = np.array([[1, 0, slopes[0]], [0, 1, slopes[1]], _UP])
        origin = start - (start + world.origin)[:2] @ axes[:2]
        return View(ViewPlane(origin, axes), area + world.origin[:2], (titled("x"), titled("y")), True)
    if not np.isfinite(room.ceiling):
        return None
    ahead, floor = unit_vectors(ahead), floor_level(world)
    is_moving = np.abs(ahead[:2]) > 1e-9
    exits = np.sort((area - start[:2])[:, is_moving] / ahead[:2][is_moving], axis=0)
    sheet = ViewPlane(np.append(start[:2], floor), np.array([ahead, _UP, np.cross(ahead, _UP)]))
    section = np.array([[exits[0].max(), 0.0], [exits[1].min(), room.ceiling - floor]])
    return View(sheet, section, (titled("From the transmitter"), titled("Height")), True)
