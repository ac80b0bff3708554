"""The panels that `tx.surfaces` names, with the room that each has. All is in the site's frame [m]."""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from losmimo_core.basics import limits
from losmimo_core.basics.arrays import Lengths
from losmimo_core.basics.errors import Doubt, Doubts, InputError, quoted
from losmimo_core.basics.messages import Key, say
from losmimo_core.basics.units import format_length
from losmimo_core.world.mounts.mount import Mount
from losmimo_core.world.mounts.panel import CEILING, STANDOFF, Panel
from losmimo_core.world.mounts.polygon import PolygonMount
from losmimo_core.world.room.faces import Face, faces_of
from losmimo_core.world.room.floor import along, building_axes, grown, open_floor, shifted, under
from losmimo_core.world.room.parts import Boxes, Walls

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

    from losmimo_core.plan.plan import Plan

ALL_WALLS = "walls"
_KEY = "tx.surfaces"
_FROM_EDGES = 2 * STANDOFF  # so that no antenna could be taken for one on the next surface
_FROM_OBSTACLES = 0.05
_LAST_DIGIT = 1e-7  # a place on the very edge must still be allowed once a file has rounded it
_OUT_OF_REACH = 2.0
_FARTHEST_POINT = 1.0
_A_POINT = re.compile(r"wall at (-?[0-9]+(?:\.[0-9]+)?)(?: m)?[ ,]+(-?[0-9]+(?:\.[0-9]+)?)(?: m)?")


def surfaces_in_use(plan: "Plan", common: Mount, walls: Walls, boxes: Boxes, doubts: Doubts) -> list[Panel]:
    """Return the named surfaces that have room for an antenna. `common` has the limits that hold on each."""
    names, site = plan.tx.surfaces or (), _Site(plan, common, walls, boxes)
    panels: dict[str, Panel] = {}
    full = []
    for name in names:
        named = [site.ceiling()] if name.lower() == CEILING else map(site.wall, faces_named(name, faces_of(walls)))
        with_room = {panel.name: panel for panel in named if panel}
        full += [] if with_room else [name]
        panels |= with_room
    if len(panels) > limits.SURFACES:
        raise InputError(f"{len(panels)} surfaces are past the limit of {limits.SURFACES}. Name single walls.", _KEY)
    if full:
        heights = say("from {} to {} up", format_length(site.lowest), format_length(site.highest))
        text = say(
            "no room for an antenna on {}, {}. Check {}, {}, the keep-outs and the antenna's size.",
            " or ".join(map(quoted, full)),
            heights,
            Key("tx.min_height"),
            Key("tx.max_height"),
        )
        if not panels:
            raise InputError(say("there is {}", text), _KEY)
        doubts.found.append(Doubt(say("There is {}", text), None, "no-room"))
    return list(panels.values())


def faces_named(name: str, faces: Sequence[Face]) -> list[Face]:
    """Return the faces that one entry of `tx.surfaces` means, or raise `InputError`."""
    wanted = " ".join(name.casefold().split())
    if wanted == ALL_WALLS:
        return list(faces)
    spellings = (wanted, f"{wanted} wall")
    if found := [face for face in faces if face.name.casefold() in spellings or face.group.casefold() in spellings]:
        return found
    if (match := _A_POINT.fullmatch(wanted)) and faces:
        point = np.array(match.groups(), float)
        nearest = min(faces, key=lambda face: face.gap(point))
        if nearest.gap(point) > _FARTHEST_POINT:
            raise InputError(f"{quoted(name)} is no wall: none stands within a metre of that point.", _KEY)
        return [nearest]
    known = [ALL_WALLS, CEILING, *dict.fromkeys(face.group for face in faces)]
    raise InputError(f"{quoted(name)} is no surface of this room. It has {', '.join(map(quoted, known[:12]))}.", _KEY)


class _Site:
    def __init__(self, plan: "Plan", common: Mount, walls: Walls, boxes: Boxes) -> None:
        import shapely

        tx, height = plan.tx, plan.room.height or 0.0
        self._common, self._walls, self._boxes, self._height = common, walls, boxes, height
        self._floor = open_floor(walls)
        self._keep_outs = shapely.union_all([shapely.box(x1, y1, x2, y2) for x1, y1, x2, y2 in tx.keep_out or ()])
        self.highest = min(tx.max_height or height, height)
        # Left out, it is above people's heads, where the room allows.
        self.lowest = min(_OUT_OF_REACH, 0.7 * self.highest) if tx.min_height is None else tx.min_height

    def ceiling(self) -> Panel | None:
        import shapely

        level = self._height - STANDOFF
        if self._floor.is_empty or not self.lowest <= level <= self.highest + 1e-9:
            return None
        in_the_way = [
            along(self._walls.take(self._walls.tops > level - _FROM_EDGES), _FROM_EDGES),
            under(self._boxes.take(self._boxes.tops > level - _FROM_OBSTACLES), _FROM_OBSTACLES),
            self._keep_outs,
        ]
        area = grown(self._floor, -_FROM_EDGES)
        for part in in_the_way:
            area = area.difference(part)
        ways = building_axes(self._walls)
        floor, area = shapely.transform([self._floor, area], lambda corners: corners @ ways.T)
        lower, upper = np.reshape(floor.bounds, (2, 2))
        axes = np.array([[*ways[0], 0], [*ways[1], 0], [0, 0, -1]])
        extent = np.array([(0, 0), upper - lower])
        return self._panel(CEILING, np.append(lower @ ways, level), axes, shifted(area, -lower), extent)

    def wall(self, face: Face) -> Panel | None:
        import shapely

        top = min(face.top, self._height)
        bottom, highest = max(self.lowest, _FROM_EDGES), min(self.highest, top - _FROM_EDGES)
        if highest < bottom or face.length <= 2 * _FROM_EDGES:
            return None
        # Equal heights make a rail, which must still have an area.
        area: BaseGeometry = shapely.box(_FROM_EDGES - face.length, bottom - 1e-9, -_FROM_EDGES, highest + 1e-9)
        for shape, low, high in self._before(face):
            for left, right in _stretches(face, shape):
                area = area.difference(shapely.box(left, low, right, high))
        return self._panel(face.name, face.corner, face.axes, area, np.array([(-face.length, 0), (0, top)]))

    def _before(self, face: Face) -> list[tuple["BaseGeometry", float, float]]:
        """Return what is in the way of a face's antennas: its area from above, and from what height to what."""
        import shapely

        walls, boxes, line = self._walls, self._boxes, shapely.LineString(face.line)
        is_near = shapely.dwithin(shapely.linestrings(walls.ends), line, _FROM_EDGES)
        is_across = np.abs(walls.normals @ face.axes[2]) < 0.9
        found = [(grown(self._keep_outs, 1.01 * STANDOFF), -1.0, self._height)]
        if not self._floor.is_empty:
            found.append((line.buffer(STANDOFF).difference(self._floor), -1.0, self._height))
        for row in np.flatnonzero(is_near & is_across):
            found.append((along(walls.take(np.array([row])), _FROM_EDGES), -1.0, min(walls.tops[row], self._height)))
        is_near = shapely.dwithin(shapely.polygons(boxes.corners[:, :4, :2]), line, _FROM_OBSTACLES)
        for row in np.flatnonzero(is_near):
            heights = boxes.bottoms[row] - _FROM_OBSTACLES, boxes.tops[row] + _FROM_OBSTACLES
            found.append((under(boxes.take(np.array([row])), _FROM_OBSTACLES), *heights))
        return found

    def _panel(self, name: str, centre: Lengths, axes: Lengths, area: "BaseGeometry", extent: Lengths) -> Panel | None:
        common = self._common
        shared: dict[str, Any] = {"min_spacing": common.min_spacing, "grid": common.grid, "body": common.body}
        mount = PolygonMount(area=grown(area, _LAST_DIGIT), **shared)
        if area.is_empty or mount.off_area(mount.nearest(mount.box.mean(axis=0)[None])).all():
            return None
        return Panel(name, centre, axes, mount, extent)


def _stretches(face: Face, area: "BaseGeometry") -> list[tuple[float, float]]:
    """Return from what u to what u an area covers the line of a face's antennas."""
    import shapely

    pieces = shapely.get_parts(area.intersection(shapely.LineString(face.line)))
    spans = [(shapely.get_coordinates(piece) - face.corner[:2]) @ face.axes[0, :2] for piece in pieces if piece.length]
    return [(float(span.min()), float(span.max())) for span in spans]
