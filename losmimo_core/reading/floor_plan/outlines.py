"""One entity as straight segments (K, 2, 3): its line, or the outline of what it fills."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from ezdxf.path import from_hatch_boundary_path, make_path
from ezdxf.render.trace import TraceBuilder

from losmimo_core.basics import limits
from losmimo_core.basics.arrays import Reals
from losmimo_core.reading.floor_plan.document import Budget

FACES = {"SOLID", "TRACE", "3DFACE"}
HATCHES = {"HATCH", "MPOLYGON"}

_SAG = 0.003  # how far a chord may lie from its curve, as a share of the curve's size
_TEXT_BOX = 8  # the flag of a gap that a hatch leaves around a text
_HIGHEST_DEGREE = 11
# The work for one point, in steps of the budget.
_CORNER_STEPS = 40
_CURVE_STEPS = 80
_SLOW_CURVE_STEPS = 600  # a wide arc, or a spline that is no plain cubic


class NoOutline(Exception):
    """The entity gives no lines. The text says what it is."""


def outline(entity: Any, budget: Budget) -> Reals:
    """Return the segments, or raise `NoOutline`. A face that is not upright runs anticlockwise from above."""
    kind = entity.dxftype()
    if kind == "LINE":
        return np.array([[entity.dxf.start.xyz, entity.dxf.end.xyz]])
    if kind in ("ARC", "CIRCLE", "ELLIPSE"):
        return _chords(make_path(entity), budget)
    if kind == "SPLINE":
        _count_spline(entity, entity.dxf.degree, budget)
        return _chords(make_path(entity), budget)
    if kind == "LWPOLYLINE" or (kind == "POLYLINE" and (entity.is_2d_polyline or entity.is_3d_polyline)):
        return _polyline(entity, budget)
    if kind == "MLINE":
        budget.spend(_CORNER_STEPS * len(entity.vertices) * len(entity.style.elements))
        parts = [part for part in entity.virtual_entities() if part.dxftype() not in HATCHES]
        return _together(outline(part, budget) for part in parts)
    if kind in HATCHES:
        return _together(_boundary(entity, path, budget) for path in entity.paths)
    if kind in FACES:
        corners = np.array([corner.xyz for corner in entity.wcs_vertices()])
        return _ring(corners if area(_ring(corners)) >= 0 else corners[::-1])
    raise NoOutline("a POLYLINE mesh" if kind == "POLYLINE" else f"an entity of type {kind[:40]}")


def area(ring: Reals) -> float:
    """Return the area that a ring of segments encloses from above: positive if it runs anticlockwise."""
    starts, stops = ring[:, 0] - ring[0, 0], ring[:, 1] - ring[0, 0]
    return float((starts[:, 0] * stops[:, 1] - starts[:, 1] * stops[:, 0]).sum() / 2)


def without_seams(edges: Reals) -> Reals:
    """Drop the edges along which two filled pieces meet: they are run through in both directions."""
    ends = [(tuple(start), tuple(stop)) for start, stop in edges[..., :2].round(6).tolist()]
    known = set(ends)
    is_outer = np.array([(stop, start) not in known for start, stop in ends], bool)
    return np.asarray(edges[is_outer])


def _together(parts: Iterable[Reals]) -> Reals:
    segments = np.concatenate([np.zeros((0, 2, 3)), *parts])
    if not len(segments):
        raise ValueError("no boundary")
    return segments


def _ring(corners: Reals) -> Reals:
    return np.stack([corners, np.roll(corners, -1, axis=0)], axis=1)


def _count_spline(spline: Any, degree: int, budget: Budget) -> None:
    points = max(len(spline.control_points), len(spline.fit_points))
    if points > limits.SPLINE_POINTS or degree > _HIGHEST_DEGREE:
        raise NoOutline(f"a SPLINE past the limit of {limits.SPLINE_POINTS} points or degree {_HIGHEST_DEGREE}")
    is_plain = degree == 3 and not len(spline.weights)
    budget.spend(points * (_CURVE_STEPS if is_plain else _SLOW_CURVE_STEPS))


def _boundary(hatch: Any, boundary: Any, budget: Budget) -> Reals:
    if boundary.path_type_flags & _TEXT_BOX:
        return np.zeros((0, 2, 3))
    budget.spend(_CURVE_STEPS * sum(bool(bulge) for _, _, bulge in getattr(boundary, "vertices", ())))
    for edge in getattr(boundary, "edges", ()):
        if hasattr(edge, "degree"):
            _count_spline(edge, edge.degree, budget)
        elif hasattr(edge, "center"):
            budget.spend(_CURVE_STEPS)
    path = from_hatch_boundary_path(boundary, hatch.ocs(), hatch.dxf.elevation.z)
    return np.concatenate([np.zeros((0, 2, 3)), *(_chords(part, budget) for part in path.sub_paths())])


def _polyline(polyline: Any, budget: Budget) -> Reals:
    """A polyline that has a width gives its outline."""
    if polyline.dxftype() == "LWPOLYLINE":
        rows, level = polyline.get_points("seb"), polyline.dxf.elevation
        usual = polyline.dxf.const_width
    else:
        rows, level = [vertex.format("seb") for vertex in polyline.vertices], polyline.dxf.elevation.z
        usual = max(polyline.dxf.default_start_width, polyline.dxf.default_end_width)
    bends = sum(bool(bulge) for _, _, bulge in rows)
    spans = rows if polyline.is_closed else rows[:-1]
    are_wide = [bool(usual or start or stop) for start, stop, _ in spans]
    budget.spend(_CURVE_STEPS * bends)
    if not any(are_wide) or getattr(polyline, "is_3d_polyline", False):
        return _chords(make_path(polyline), budget)
    budget.spend(_CORNER_STEPS * len(rows) + _SLOW_CURVE_STEPS * bends)
    plane, rings = polyline.ocs(), []
    for corners in TraceBuilder.from_polyline(polyline, segments=32).polygons():
        rings.append(_ring(np.array([plane.to_wcs((corner.x, corner.y, level)).xyz for corner in corners])))
    # A stretch of no width is run through both ways too, and must stay.
    edges = without_seams(_together(rings)) if all(are_wide) else _together(rings)
    budget.draw(len(edges))
    return edges


def _chords(path: Any, budget: Budget) -> Reals:
    if not len(path):
        return np.zeros((0, 2, 3))
    budget.draw(len(path))
    points = np.array([vertex.xyz for vertex in path.control_vertices()])
    if path.has_curves and np.isfinite(points).all():
        # Far from the origin, rounding alone would keep the chords from ever coming close enough.
        sag = max(_SAG * np.ptp(points, axis=0).max(), 1e-12 * np.abs(points).max(), 1e-12)
        points = np.array([vertex.xyz for vertex in path.flattening(sag)])
        budget.draw(len(points) - 1 - len(path))
    return np.stack([points[:-1], points[1:]], axis=1)
