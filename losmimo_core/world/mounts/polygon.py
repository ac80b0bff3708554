"""A mount with any outline, such as a gable or an L-shaped wall."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Self

import numpy as np

from losmimo_core.basics.arrays import FacePoints, Lengths, Mask
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.messages import Either, say
from losmimo_core.world.mounts.body import ROUNDING, Body
from losmimo_core.world.mounts.mount import Mount, mirror

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

_ARC_SEGMENTS = 32
# A rounded corner is drawn with chords, which cut inside it by less than this share of its radius.
_CHORD_ALLOWANCE = 1e-3
_FAR = 1e8


@dataclass(frozen=True, eq=False, kw_only=True)
class PolygonMount(Mount):
    """`area` is the outline in u and v, as `polygon_of` returns it."""

    area: "BaseGeometry"

    def area_box(self) -> Lengths:
        return np.zeros((2, 2)) if self.area.is_empty else np.reshape(self.area.bounds, (2, 2))

    def off_area(self, face: FacePoints) -> Mask:
        import shapely

        if not self.body.is_round:
            return ~_holds(self._centres, face)
        is_clear = shapely.distance(shapely.points(face), self.area.boundary) >= self.body.half[0] - ROUNDING
        return np.asarray(~(_holds(self.area, face) & is_clear))

    def nearest(self, face: FacePoints, margin: float = 0.0) -> FacePoints:
        import shapely

        free, nearest = self._free(margin), face.copy()
        strays = ~_holds(free, face)
        if strays.any() and not free.is_empty:
            ways_in = shapely.shortest_line(free, shapely.points(face[strays]))
            nearest[strays] = shapely.get_coordinates(ways_in)[::2]
        return nearest

    def stretches(self, axis: int, level: float) -> Lengths:
        import shapely

        ends = np.full((2, 2), level)
        ends[:, axis] = self.lower[axis] - 1, self.upper[axis] + 1
        pieces = shapely.get_parts(self._free(0.0).intersection(shapely.LineString(ends)))
        stretches = sorted((piece.bounds[axis], piece.bounds[axis + 2]) for piece in pieces if not piece.is_empty)
        return np.array(stretches).reshape(-1, 2)

    def borders(self) -> list[FacePoints]:
        return _rings(self.area)

    def cut_to(self, box: Lengths) -> Self:
        import shapely

        return replace(self, area=self.area.intersection(shapely.box(*box.ravel())).buffer(0))

    def symmetric(self, axis: int) -> Self:
        import shapely

        image = shapely.transform(self.area, lambda corners: corners * mirror(axis))
        return replace(super().symmetric(axis), area=self.area.intersection(image).buffer(0))

    @cached_property
    def _centres(self) -> "BaseGeometry":
        """Where a body that is not round lies on the area, with an allowance for rounding."""
        if self.body.is_point:
            return self.area.buffer(ROUNDING, join_style="mitre")
        return _eroded(self.area, self.body.boxed(-ROUNDING))

    @cached_property
    def _free_by_margin(self) -> dict[float, "BaseGeometry"]:
        return {}

    def _free(self, margin: float) -> "BaseGeometry":
        """Return the allowed places that have `margin` to spare, or else all of them."""
        if margin not in self._free_by_margin:
            free = self._free(0.0).buffer(-margin) if margin else self._allowed_places()
            self._free_by_margin[margin] = self._free(0.0) if margin and free.is_empty else free
        return self._free_by_margin[margin]

    def _allowed_places(self) -> "BaseGeometry":
        import shapely

        # Grown a little, so that no sliver is left between keep-outs whose edges differ by rounding.
        grown = self.barriers + np.array([[-ROUNDING], [ROUNDING]]) / 10
        keep_outs = shapely.union_all([shapely.box(*corners.ravel()) for corners in grown])
        places = _eroded(self.area.difference(keep_outs), self.body)
        window = shapely.MultiPoint(np.clip(self.window, -_FAR, _FAR) + np.array([[-ROUNDING], [ROUNDING]]) / 10)
        return places.intersection(window.envelope)


def polygon_of(corners: FacePoints) -> "BaseGeometry":
    """Return the area inside `corners` (N, 2), which may run either way round. Raises `InputError` if there is none."""
    import shapely

    if len(np.unique(corners, axis=0)) < 3:
        raise InputError("an outline needs at least three different corners.")
    polygon = shapely.Polygon(corners)
    if polygon.convex_hull.area <= 1e-12 * np.ptp(corners, axis=0).max() ** 2:
        raise InputError(
            say("the corners lie on one line. For a rail, give {} with one side 0.", Either("max_size", "an area"))
        )
    if not polygon.is_valid:
        raise InputError("the outline crosses or touches itself. List the corners in order, once round the edge.")
    return polygon


def cropped(corners: FacePoints, share: float) -> FacePoints:
    """Return the largest piece of an outline in a box of `share` times its size, about its point nearest the centre.

    A scaled copy would not do: that of an L reaches off the wall.
    """
    import shapely

    if share >= 1:
        return corners
    whole = polygon_of(corners)
    anchor = shapely.get_coordinates(shapely.shortest_line(whole, shapely.Point(0, 0)))[0]
    box = anchor + share * (np.reshape(whole.bounds, (2, 2)) - anchor)
    pieces = shapely.get_parts(whole.intersection(shapely.box(*box.ravel())))
    return _rings(max(pieces, key=lambda piece: piece.area))[0][:-1]


def _holds(region: "BaseGeometry", face: FacePoints) -> Mask:
    import shapely

    return np.asarray(shapely.intersects_xy(region, face[..., 0], face[..., 1]))


def _rings(region: "BaseGeometry") -> list[FacePoints]:
    import shapely

    return [shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.get_parts(region))]


def _eroded(region: "BaseGeometry", body: Body) -> "BaseGeometry":
    """Return the centres at which `body` lies whole in `region`."""
    import shapely

    if body.is_point:
        return region
    if body.is_round:
        return region.buffer(-body.half[0] * (1 + _CHORD_ALLOWANCE), quad_segs=_ARC_SEGMENTS)
    # The body crosses an edge if its centre lies in the band that it sweeps when it slides along that edge.
    corners = body.border()
    edges = [edge for ring in _rings(region) for edge in pairwise(ring)]
    bands = [shapely.MultiPoint(np.concatenate([start + corners, stop + corners])).convex_hull for start, stop in edges]
    return region.difference(shapely.union_all(bands))
