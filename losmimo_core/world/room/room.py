"""All that stands around the link, and the same as an echo sees it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from losmimo_core.basics.arrays import Indices, Mask, Points, Reals, unit_vectors
from losmimo_core.world.room.cells import Cell, cells_of
from losmimo_core.world.room.parts import TOUCHING, Boxes, Walls, cross
from losmimo_core.world.surfaces.plane import Plane

OUTER_WALL = "outer wall"
MOUNT_DEPTH = 0.005
"""What lies within this [m] of an antenna, along its ray, carries the antenna and does not shadow it."""


@dataclass(frozen=True, eq=False)
class Room:
    """`floor` and `ceiling` are values of z [m] in the link frame, and infinite where there is none.

    `is_closed` says that the walls are a building's, so that the antennas belong between them.
    `fold` is the z of a level mirror, beyond which each wall goes on as its own image.
    """

    walls: Walls
    boxes: Boxes
    floor: float = -np.inf
    ceiling: float = np.inf
    is_closed: bool = False
    fold: float | None = None
    is_one_bundle: bool = True
    """Whether the rays asked about run side by side, so that a few of them show which walls matter."""
    farthest_edge: float = np.inf
    """An obstacle that stays farther from a ray than this Fresnel parameter is left out."""

    @property
    def names(self) -> list[str]:
        """Those of the walls, then those of the obstacles."""
        return [*self.walls.names, *self.boxes.names]

    def unfolded(self, mirror: Plane) -> "Room":
        """Return what stands before a level or upright mirror together with its image: there an echo runs straight."""
        key = (*mirror.point.tolist(), *mirror.normal.tolist())
        if key not in self._unfoldings:
            self._unfoldings[key] = self._unfolded(mirror)
        return self._unfoldings[key]

    @cached_property
    def _unfoldings(self) -> dict[tuple[float, ...], "Room"]:
        return {}

    def _unfolded(self, mirror: Plane) -> "Room":
        boxes = self.boxes.take(mirror.clearance(self.boxes.centres) > 0)
        if abs(mirror.normal[2]) > 0.5:
            return self._unfolded_upwards(mirror, boxes)
        turned = mirror.reflected(boxes.axes[:, 0])
        images = replace(boxes, centres=mirror.image(boxes.centres), rotations=np.arctan2(turned[:, 1], turned[:, 0]))
        return replace(self, walls=_with_images(self.walls, mirror), boxes=boxes.plus(images))

    def _unfolded_upwards(self, mirror: Plane, boxes: Boxes) -> "Room":
        level = float(mirror.point[2])
        clearances = mirror.clearance(boxes.centres)
        touches = clearances - boxes.sizes[:, 2] / 2 < TOUCHING
        # A box that touches the mirror is one box with its image.
        centres, sizes = boxes.centres.copy(), boxes.sizes.copy()
        centres[touches, 2] = level
        sizes[touches, 2] += 2 * clearances[touches]
        images = replace(boxes, centres=mirror.image(boxes.centres)).take(~touches)
        far_side = self.ceiling if mirror.normal[2] > 0 else self.floor
        floor, ceiling = sorted([far_side, 2 * level - far_side])
        boxes = replace(boxes, centres=centres, sizes=sizes).plus(images)
        return replace(self, boxes=boxes, floor=floor, ceiling=ceiling, fold=level)

    def first_hits(self, starts: Points, stops: Points) -> tuple[Indices, Reals]:
        """Return what each straight ray (N, 3) meets first, as a row of `names` or −1, and at what share of its way."""
        spans = stops - starts
        shares = np.column_stack([self.wall_hits(starts, spans), self._box_hits(starts, stops), np.ones(len(starts))])
        first = shares.argmin(axis=1)
        return np.where(first < len(self.walls) + len(self.boxes), first, -1), shares.min(axis=1)

    def wall_hits(self, starts: Points, spans: Points) -> Reals:
        """Return at what share of its span each ray (N, 3) meets each wall, shape (N, K); inf where it does not."""
        offsets, runs = self.walls.ends[:, 0] - starts[:, None, :2], self.walls.runs
        slant = cross(spans[:, None], runs)
        slant[slant == 0] = np.nan
        shares, along_wall = cross(offsets, runs) / slant, cross(offsets, spans[:, None]) / slant
        margin = MOUNT_DEPTH / np.maximum(np.linalg.norm(spans, axis=1, keepdims=True), MOUNT_DEPTH)
        is_hit = (shares > margin) & (shares < 1 - margin) & (along_wall >= 0) & (along_wall <= 1)
        is_hit &= starts[:, 2:] + shares * spans[:, 2:] < self.walls.tops
        return np.where(is_hit, shares, np.inf)

    def _box_hits(self, starts: Points, stops: Points) -> Reals:
        near = self.boxes.in_own_frames(starts)
        spans = self.boxes.in_own_frames(stops) - near
        spans[spans == 0] = 1e-30
        low, high = ((side * self.boxes.sizes / 2 - near) / spans for side in (-1, 1))
        enters = np.maximum(np.minimum(low, high).max(axis=-1), 0)
        leaves = np.minimum(np.maximum(low, high).min(axis=-1), 1)
        return np.where(leaves - enters > 1e-9, enters, np.inf)

    @cached_property
    def outer_walls(self) -> list[Plane]:
        """Return the sides of a band stretched around the building's walls; none if they enclose nothing."""
        import shapely

        band = shapely.MultiPoint(self.walls.ends.reshape(-1, 2)).convex_hull if self.is_closed else None
        if not isinstance(band, shapely.Polygon):
            return []
        corners = shapely.get_coordinates(shapely.orient_polygons(band.simplify(TOUCHING)))
        corners = np.column_stack([corners, np.zeros(len(corners))])
        inwards = unit_vectors(np.cross((0, 0, 1), np.diff(corners, axis=0)))
        sides = zip(corners, inwards, strict=False)
        return [Plane(OUTER_WALL, corner - 2 * TOUCHING * inward, inward) for corner, inward in sides]

    def is_outside(self, points: Points) -> Mask:
        """Return whether each point (N, 3) lies beyond the outer walls."""
        clearances = [np.zeros(len(points)), *(wall.clearance(points) for wall in self.outer_walls)]
        return np.asarray(np.min(clearances, axis=0) < 0)

    @cached_property
    def _is_convex(self) -> bool:
        """Whether the walls are the outer walls, whole and alone."""
        if len(self.outer_walls) != len(self.walls) or not len(self.walls) or np.isfinite(self.walls.tops).any():
            return False
        corners = np.array([wall.point[:2] for wall in self.outer_walls])
        sides = np.stack([corners, np.roll(corners, -1, axis=0)], axis=1)[:, None]
        misfits = [np.abs(sides - ends).max(axis=(2, 3)) for ends in (self.walls.ends, self.walls.ends[:, ::-1])]
        return bool((np.minimum(*misfits).min(axis=1) < MOUNT_DEPTH).all())

    @cached_property
    def _cells(self) -> list[Cell]:
        return cells_of(self.walls)

    def share_a_cell(self, tx: Points, rx: Points) -> Mask:
        """Return whether each pair (..., M, L) stands in the empty, convex space around the transmitter's middle."""
        middle = tx.reshape(-1, 3).mean(axis=0)
        cell = next((cell for cell in self._cells if cell.holds(middle)), None)
        return np.zeros((1, 1), bool) if cell is None else cell.holds(rx)[..., :, None] & cell.holds(tx)[..., None, :]

    def is_open_between(self, tx: Points, rx: Points) -> bool:
        """Whether no wall can shadow these antennas' rays or the room's own echoes: so it is in a plain box."""
        return self._is_convex and not self.is_outside(np.concatenate([tx.reshape(-1, 3), rx.reshape(-1, 3)])).any()


def _with_images(walls: Walls, mirror: Plane) -> Walls:
    """Return the walls' parts before an upright mirror, and their images."""
    normal = mirror.normal[:2]
    clearances = (walls.ends - mirror.point[:2]) @ normal
    is_before = clearances.max(axis=1) > 2 * TOUCHING
    walls, clearances = walls.take(is_before), clearances[is_before]
    is_cut = clearances < TOUCHING
    drop = np.where(is_cut.any(axis=1), clearances[:, 0] - clearances[:, 1], 1.0)
    on_mirror = walls.ends[:, 0] + (clearances[:, 0] / drop)[:, None] * walls.runs
    ends = np.where(is_cut[..., None], on_mirror[:, None], walls.ends)
    images = ends - 2 * np.where(is_cut, 0, clearances)[..., None] * normal
    return replace(walls, ends=ends).plus(replace(walls, ends=images))
