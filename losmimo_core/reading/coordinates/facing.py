"""Which way an array in a file faces, and so what its u, v and depth are."""

import numpy as np

from losmimo_core.basics.arrays import Axes, FacePoints, Points, Reals, Vector, frozen, unit_vectors
from losmimo_core.basics.errors import Doubt
from losmimo_core.basics.geometry import angles_of, array_axes, fitted_axes, rotation_and_tilt
from losmimo_core.reading.coordinates.file_points import FilePoints
from losmimo_core.reading.coordinates.options import Question

_AHEAD = frozen([0.0, 1.0, 0.0])
_THIN = 0.1
_EXACT = 1e-6


def axes_facing(way: Vector) -> Axes:
    azimuth, elevation = angles_of(way)
    return array_axes(-azimuth, -elevation)


def axes_from_face(xyz: Points, face: FacePoints, expected: Axes) -> Axes | None:
    """Return the axes along which `xyz` has these u and v, or None. What a line leaves open is as `expected`."""
    offsets, spread = xyz - xyz.mean(axis=0), face - face.mean(axis=0)
    slack = _EXACT * max(np.abs(offsets).max(), 1e-3)
    rotation, tilt = rotation_and_tilt(expected)
    for first in _angles_giving(offsets[:, :2], spread[:, 0], rotation, slack):
        upright = array_axes(first, 0.0)
        for second in _angles_giving(offsets @ upright[1:].T, spread[:, 1], tilt, slack):
            return array_axes(first, second)
    return None


def _angles_giving(plane: Reals, wanted: Reals, expected: float, slack: float) -> list[float]:
    """Return the angles a for which `plane @ (cos a, sin a)` is `wanted`, the nearest to `expected` first."""
    along = np.linalg.lstsq(plane, wanted, rcond=_EXACT)[0]
    middle, length = np.arctan2(along[1], along[0]), min(float(np.linalg.norm(along)), 1.0)
    if length < _EXACT:  # any direction across the points will do
        x, y = plane[np.abs(plane).sum(axis=1).argmax()]
        middle = np.arctan2(y, x)
    aside = np.arccos(length) if length < 1 - 1e-12 else 0.0
    angles = [float(a) for a in (expected, middle + aside, middle - aside, middle)]
    fitting = [a for a in angles if np.abs(plane @ [np.cos(a), np.sin(a)] - wanted).max() <= slack]
    return sorted(fitting, key=lambda angle: -np.cos(angle - expected))


def own_coordinates(points: FilePoints, end: str, ahead: Vector | None = None) -> Points:
    """Return (N, 3) u, v and depth [m] of one end. A file's u and v are kept; x, y, z are taken about their mean.

    `ahead` is east, north and up of the link's direction, where the plan has a place on the map.
    """
    link, one = points.link(), points.of_end(end, whole_file=True)
    if link is not None and one.xyz is not None and np.linalg.norm(link) <= np.ptp(one.xyz, axis=0).max() / 100:
        link = None  # each end about an origin of its own
    if link is None and points.places is not None:
        link = ahead
    if one.own is not None:
        return frozen(_with_depth(one, end, _AHEAD if link is None else link) + 0.0)
    assert one.xyz is not None
    offsets = one.xyz - one.xyz.mean(axis=0)
    if link is not None and (points.places is not None or not _stands_along_x(offsets, link)):
        return frozen(offsets @ upright_or_fitted(offsets, unit_vectors(link)).T)
    axes = _axes_of_lone_array(one, offsets) if link is None else array_axes(0.0, 0.0)
    return frozen(offsets @ axes.T)


def own_layout_notes(points: FilePoints, has_site: bool) -> list[Doubt]:
    """Return what the user should know about a file that serves as one array's own layout."""
    if points.places is None or has_site or points.link() is not None:
        return list(points.notes)
    message = (
        f"{points.source}: the link is taken to run northwards; if it runs southwards, this layout is mirrored. "
        "Give the plan a site, which tells the array's front from its back."
    )
    return [*points.notes, Doubt(message, code="front-assumed")]


def _stands_along_x(offsets: Points, link: Vector) -> bool:
    """Whether an array faces a link along +y, with y as its depth, and is not a flat one that is turned."""
    x, y, z = offsets.std(axis=0)
    is_turned = len(offsets) > 3 and not depths(offsets, fitted_axes(offsets, unit_vectors(link))).any()
    return bool(link[1] > 0 and (y <= _THIN * max(x, z) or (y <= min(x, z) and not is_turned)))


def _with_depth(one: FilePoints, end: str, link: Vector) -> Points:
    assert one.own is not None
    if one.from_front:
        return np.asarray(one.own * ([-1, 1, 1] if end == "tx" else [1, 1, -1]))
    if one.xyz is None or one.own[:, 2].any():
        return one.own
    axes = axes_from_face(one.xyz, one.own[:, :2], axes_facing(link))
    if axes is None:
        question = f"{one.source}: its u and v disagree with its x, y and z. Which count?"
        answers = {"u and v": _renamed(one, x="-", y="-", z="-"), "x, y and z": _renamed(one, u="-", v="-")}
        raise Question(question, "columns", answers)
    return np.column_stack([one.own[:, :2], depths(one.xyz, axes)])


def depths(xyz: Points, axes: Axes) -> Reals:
    """Return each antenna's depth from their mean: zero, where that is all rounding."""
    offsets = xyz - xyz.mean(axis=0)
    found = offsets @ axes[2]
    return np.asarray(found if np.abs(found).max() > _EXACT * np.abs(offsets).max() else 0 * found + 0.0)


def upright_or_fitted(xyz: Points, towards: Vector) -> Axes:
    """Return the axes of the plane through the points. Seen edge-on from `towards`, they are a row with depth."""
    axes = fitted_axes(xyz, towards)
    offsets = xyz - xyz.mean(axis=0)
    is_level_row = abs(axes[2] @ towards) < _THIN and abs(axes[2, 2]) > 1 - _THIN and not _covers_area(offsets)
    return axes_facing(towards) if is_level_row else axes


def _axes_of_lone_array(one: FilePoints, offsets: Points) -> Axes:
    x, y, z = offsets.std(axis=0)
    width = max(x, y)
    if z <= _THIN * width and y > max(z, x / 50):
        if _is_grid(offsets) or (one.by_compass and _covers_area(offsets)):
            return np.array([[1.0, 0, 0], [0, 1, 0], [0, 0, -1]])  # drawn flat, as on a map
        if one.places is not None:
            return upright_or_fitted(offsets, _AHEAD)
        question = f"{one.source}: all its antennas have much the same z. Is y their depth, or their height?"
        answers = {"y is the depth": _renamed(one, y="depth"), "y is the height": _renamed(one, z="depth")}
        raise Question(question, "columns", answers)
    if one.places is None and (y <= min(x, z) or y <= _THIN * max(x, z)):
        return array_axes(0.0, 0.0)
    axes = fitted_axes(offsets, _AHEAD)
    if one.places is None and x <= _THIN * y:
        question = (
            f"{one.source}: all its antennas have much the same x, so it faces along x. Which way do y and z run?"
        )
        answers = {
            "y across, z up": _renamed(one, x="depth", y="x"),
            "z across, y up": _renamed(one, x="depth", z="x"),
        }
        raise Question(question, "columns", answers)
    return axes


def _renamed(one: FilePoints, **roles: str) -> str:
    prefix, colon, names = one.roles.rpartition(":")
    return prefix + colon + ",".join(roles.get(role, role) for role in names.split(","))


def _is_grid(offsets: Points) -> bool:
    """Whether x and y form full rows and columns. With y as a depth, each row would hide the next."""
    size = np.ptp(offsets, axis=0).max()
    across, along = (1 + int((np.diff(np.sort(values)) > size / 1000).sum()) for values in offsets.T[:2])
    return min(across, along) > 1 and across * along == len(offsets)


def _covers_area(offsets: Points) -> bool:
    """Whether x and y spread over a field, where a row or an arc would keep to one course."""
    level = offsets[:, :2]
    spreads, directions = np.linalg.eigh(level.T @ level)
    if spreads[0] < spreads[1] / 400:
        return False
    course = level[np.argsort(level @ directions[:, 1])]
    has_one_behind_another = np.diff(np.sort(level[:, 0])).min() < np.ptp(level[:, 0]) / 1000 and len(level) < 8
    walked = np.linalg.norm(np.diff(course, axis=0), axis=1).sum()
    return bool(has_one_behind_another or walked > 2 * np.ptp(course @ directions[:, 1]))
