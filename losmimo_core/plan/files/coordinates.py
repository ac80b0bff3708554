"""Puts a file's points into a plan's frame, and finds how each array is mounted there."""

from dataclasses import replace

import numpy as np

from losmimo_core.basics.arrays import Axes, Points, Reals, Vector, frozen, unit_vectors
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.geometry import angles_of, array_axes
from losmimo_core.basics.messages import say
from losmimo_core.basics.units import format_length
from losmimo_core.plan.plan import Plan
from losmimo_core.reading.coordinates.earth import east_north_up
from losmimo_core.reading.coordinates.facing import axes_facing, axes_from_face, depths, upright_or_fitted
from losmimo_core.reading.coordinates.file_points import FilePoints
from losmimo_core.world.layout import AntennaArray, Layout
from losmimo_core.world.map_frame import geoid_heights

_OFF_A_SURFACE_M = 1.0
_SAME_SITE_M = 500.0
_ROUNDING_M = 1e-5
_SAME_SLOPE = np.radians(5)


def building_places(plan: Plan, end: str, points: FilePoints) -> Points:
    """Return an end's antennas (N, 3) in the link frame, from a file in the building's. They must be by its panels."""
    if points.xyz is None or points.places is not None:
        raise InputError(f"{points.source} needs x, y and z in the building's frame, for a zone or several surfaces.")
    own = points.of_end(end, whole_file=not any(points.ends))
    assert own.xyz is not None
    positions = own.xyz - plan.origin
    gaps = np.min([panel.gaps(positions) for panel in plan.world.end(end).panels], axis=0)
    if gaps.max() > _OFF_A_SURFACE_M:
        text = "{}: {} is {} from the nearest place that the plan has for it. {}"
        advice = "Give x, y and z in the building's frame, and check the unit and the plan's surfaces."
        label = f"{end.upper()}{gaps.argmax() + 1}"
        raise InputError(say(text, points.source, label, format_length(float(gaps.max())), advice))
    return np.asarray(positions)


def site_origin(places: Reals, plan: Plan | None) -> Reals | None:
    """Return the plan's origin as latitude, longitude [deg] and height [m], if one of `places` is near it."""
    if plan is None or plan.map_frame is None:
        return None
    origin = np.array([*np.degrees(plan.map_frame.origin[:2]), plan.map_frame.origin[2]])
    return origin if np.linalg.norm(east_north_up(places, origin), axis=1).min() < _SAME_SITE_M else None


def in_link_frame(points: FilePoints, plan: Plan | None) -> FilePoints:
    """Return points in the plan's link frame, if they are in another that it knows: the map's or the site's."""
    if plan is None or points.xyz is None:
        return points
    centres = _array_centres(points, plan)
    if points.places is None and _misfit(centres - plan.origin, plan) < min(_misfit(centres, plan), 0.25):
        return replace(points, xyz=points.xyz - plan.origin)
    if plan.map_frame is None or not points.by_compass:
        return points
    to_link = plan.map_frame.east_north_up(np.eye(3)).T
    if points.places is not None and (origin := site_origin(points.places, plan)) is not None:
        places = np.array(points.places)
        if points.above_sea:
            places[:, 2] += geoid_heights(*places.T[:2])
        return replace(points, xyz=east_north_up(places, origin) @ to_link)
    # Some call a frame's own x and y east and north. The link's direction tells which is meant.
    link = points.link()
    if link is None:
        link = points.xyz[np.linalg.norm(points.xyz, axis=1).argmax()]
    as_it_is, turned = (float(unit_vectors(way) @ plan.direction) for way in (link, link @ to_link))
    is_turned = turned > max(as_it_is, 0.99)
    return replace(points, xyz=points.xyz @ to_link) if is_turned else points


def _array_centres(points: FilePoints, plan: Plan) -> Points:
    """Return the points less any u and v that the file gives: an array may lie far to one side of its centre."""
    assert points.xyz is not None
    if points.own is None or None in points.ends:
        return points.xyz
    axes = {end: plan.axes(end)[:2] for end in ("tx", "rx")}
    offsets = [face @ axes[str(end)] for face, end in zip(points.own[:, :2], points.ends, strict=True)]
    return np.asarray(points.xyz - offsets)


def _misfit(xyz: Points, plan: Plan) -> float:
    """Return how far the plan's ends are from the middle of the points nearest to each, in link lengths."""
    centres = np.array([plan.centre("tx"), plan.centre("rx")])
    nearest = np.linalg.norm(xyz[:, None] - centres, axis=2).argmin(axis=1)
    if len(set(nearest)) < 2:
        return np.inf
    misses = [np.linalg.norm(xyz[nearest == end].mean(axis=0) - centres[end]) for end in (0, 1)]
    return float(np.mean(misses) / plan.link.distance)


def mounted(array: AntennaArray, points: FilePoints, layout: Layout, plan: Plan | None) -> AntennaArray:
    """Return one of `layout`'s arrays with the centre and the axes that its file, and then the plan, give it.

    Positions do not say which way a line faces, or which point is an array's centre. A file's u and v say most of
    it. What is left comes from the plan, or else the array faces the far end.
    """
    expected = axes_facing(layout.direction) if plan is None else _planned_axes(plan, array.end, layout)
    planned = None if plan is None else plan.end(array.end).positions_m
    if planned is not None and len(planned) != len(array):
        planned = None
    if points.own is not None and (axes := axes_from_face(array.positions, points.own[:, :2], expected)) is not None:
        local = np.column_stack([points.own[:, :2], depths(array.positions, axes)])
        for known in (points.own, planned):  # only these tell from where the depths count
            if known is not None and known[:, 2].any() and _is_shifted(known[:, 2:], local[:, 2:]):
                local[:, 2] = known[:, 2]
        return _with_local(array, axes, local)
    offsets = array.positions - array.centre
    if planned is not None and _is_shifted(planned, offsets @ expected.T):
        return _with_local(array, expected, planned + (offsets @ expected.T - (planned - planned.mean(axis=0))))
    depth = offsets @ expected[2]
    has_planned_depths = planned is not None and np.std(depth - planned[:, 2]) < np.std(planned[:, 2]) / 2
    if has_planned_depths or np.abs(depth).max() <= _ROUNDING_M:
        axes = expected
    else:
        axes = upright_or_fitted(array.positions, expected[2])
    centre = plan.centre(array.end) if plan and _is_on_planned_faces(layout, plan) else array.centre
    return _with_local(array, axes, (array.positions - centre) @ axes.T)


def _is_shifted(one: Reals, other: Reals) -> bool:
    """Whether two sets of coordinates differ by no more than a shift of the whole."""
    return bool(np.ptp(one - other, axis=0).max() <= _ROUNDING_M)


def _with_local(array: AntennaArray, axes: Axes, local: Points) -> AntennaArray:
    centre = array.centre - local.mean(axis=0) @ axes
    return replace(array, centre=frozen(centre), axes=frozen(axes), local=frozen(local))


def _planned_mean(plan: Plan, end: str) -> Vector:
    """Return an end's mean position, as far as the plan knows it."""
    local = plan.end(end).positions_m
    return np.asarray(plan.centre(end) + (0.0 if local is None else local.mean(axis=0) @ plan.axes(end)))


def _is_on_planned_faces(layout: Layout, plan: Plan) -> bool:
    """Whether both arrays stand on the very faces that the plan has, and so have its centres."""
    for array in layout.arrays:
        offset = array.centre - _planned_mean(plan, array.end)
        is_in_plane = abs(offset @ plan.axes(array.end)[2]) <= _ROUNDING_M
        if not is_in_plane or np.linalg.norm(offset) > max(array.size) + _ROUNDING_M:
            return False
    return True


def _planned_axes(plan: Plan, end: str, layout: Layout) -> Axes:
    """Return the plan's axes, turned with the link if the file has a frame of its own."""
    planned_way = unit_vectors(_planned_mean(plan, "rx") - _planned_mean(plan, "tx"))
    leeway = max(layout.tx.size) + max(layout.rx.size) + _ROUNDING_M
    if np.linalg.norm(planned_way - layout.direction) * layout.distance <= leeway:
        return plan.axes(end)
    (azimuth, elevation), (planned_azimuth, planned_elevation) = angles_of(layout.direction), angles_of(planned_way)
    given = plan.end(end)
    if given.face_far_end or abs(elevation - planned_elevation) > _SAME_SLOPE:
        return array_axes(given.rotation - azimuth, given.tilt - elevation)
    return array_axes(given.rotation + planned_azimuth - azimuth, given.tilt)
