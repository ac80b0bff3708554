"""Makes walls of drawn lines: closes their joints, joins pieces of one line, and finds double lines."""

from dataclasses import replace

import numpy as np

from losmimo_core.basics import limits
from losmimo_core.basics.arrays import Indices, Reals
from losmimo_core.basics.errors import InputError
from losmimo_core.world.room.parts import OPAQUE_DB, TOUCHING, PlanPoints, Walls, cross

JOINT_GAP = 0.01
"""A gap [m] up to this is a slip of the pen, and is closed."""
THICKEST_WALL = 0.5
"""Parallel lines up to this far apart [m] are faces of one wall."""

_PARALLEL_SINE = 0.2
_BATCH = 200
_SAMPLES = np.linspace(0.1, 0.9, 5)


def joined(lines: Walls) -> Walls:
    """Return the walls that these lines mean. The faces of a double line share its loss."""
    lines = lines.take(lines.lengths > TOUCHING)
    if len(lines) < 2:
        return lines
    walls = _with_closed_joints(_merged(lines))
    walls = walls.take(walls.lengths > TOUCHING)
    if not len(walls):
        return walls
    is_clear = walls.losses < OPAQUE_DB
    if not is_clear.any():
        return walls
    return replace(walls, losses=np.where(is_clear, walls.losses / _faces(walls), walls.losses))


def _neighbours(shapes: PlanPoints, walls: Walls, within: float) -> tuple[Indices, Indices]:
    """Return the rows of each pair of a point (N, 2) or segment (N, 2, 2) and a wall that come so close."""
    import shapely

    geometries = shapely.points(shapes) if shapes.ndim == 2 else shapely.linestrings(shapes)
    tree = shapely.STRtree(np.asarray(shapely.linestrings(walls.ends)))
    # Each pair of boxes that overlap must be measured, so those are counted first.
    corners = shapes.reshape(len(shapes), -1, 2)
    low, high = corners.min(axis=1) - within, corners.max(axis=1) + within
    boxes, pairs = np.asarray(shapely.box(low[:, 0], low[:, 1], high[:, 0], high[:, 1])), 0
    for start in range(0, len(boxes), _BATCH):
        pairs += tree.query(boxes[start : start + _BATCH]).shape[1]
        if pairs > limits.WALL_PAIRS:
            raise InputError(
                f"the walls' lines lie on top of each other: more than the limit of {limits.WALL_PAIRS} pairs of them "
                "overlap. Remove the copies, or check the layers and the unit.",
                "room.layers",
            )
    first, second = tree.query(np.asarray(geometries), "dwithin", within)
    return first, second


def _groups(count: int, first: Indices, second: Indices) -> Indices:
    """Return, for each of `count` things, the lowest row among those that the pairs link it to."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    labels = connected_components(coo_array((np.ones(len(first)), (first, second)), (count, count)), False)[1]
    return np.asarray(np.unique(labels, return_index=True)[1][labels])


def _merged(lines: Walls) -> Walls:
    """Replace like pieces that touch or overlap along one straight line by one wall."""
    first, second = _neighbours(lines.ends, lines, JOINT_GAP)
    offsets = lines.ends[second] - lines.ends[first, :1]
    is_in_line = np.abs((offsets * lines.normals[first, None, :2]).sum(axis=-1)).max(axis=1) < TOUCHING
    for values in (lines.losses, lines.tops, lines.materials):
        is_in_line &= values[first] == values[second]
    leaders = _groups(len(lines), first[is_in_line], second[is_in_line])
    ends, is_kept = lines.ends.copy(), leaders == np.arange(len(lines))
    runs = lines.runs
    for leader in np.flatnonzero(np.bincount(leaders) > 1):
        points = lines.ends[leaders == leader].reshape(-1, 2)
        along = points @ runs[leader]
        start, stop = points[along.argmin()], points[along.argmax()]
        bulge = np.abs(cross(stop - start, points - start)).max() / np.linalg.norm(stop - start)
        if bulge < JOINT_GAP:
            ends[leader] = start, stop
        else:  # a finely drawn curve
            is_kept |= leaders == leader
    return replace(lines, ends=ends).take(is_kept)


def _with_closed_joints(walls: Walls) -> Walls:
    from scipy.spatial import cKDTree

    points = walls.ends.reshape(-1, 2)
    first, second = cKDTree(points).query_pairs(JOINT_GAP, output_type="ndarray").T
    leaders = _groups(len(points), first, second)
    is_near_leader = np.linalg.norm(points - points[leaders], axis=1) < 3 * JOINT_GAP
    points = np.where(is_near_leader[:, None], points[leaders], points)
    is_loose = np.bincount(leaders, minlength=len(points))[leaders] == 1
    # A loose end that stops just short of another wall moves onto it.
    loose, met = _neighbours(points, walls, JOINT_GAP)
    is_short = is_loose[loose] & (loose // 2 != met)
    loose, met = loose[is_short], met[is_short]
    normals = walls.normals[met, :2]
    gaps = ((points[loose] - points[2 * met]) * normals).sum(axis=1)
    points[loose] -= gaps[:, None] * normals
    return replace(walls, ends=points.reshape(-1, 2, 2))


def _faces(walls: Walls) -> Reals:
    """Return how many parallel lines make up the wall of which each line is one."""
    samples = (walls.ends[:, :1] + _SAMPLES[:, None] * walls.runs[:, None]).reshape(-1, 2)
    normals = walls.normals[:, :2]
    reach = (THICKEST_WALL + TOUCHING) * normals.repeat(len(_SAMPLES), axis=0)
    probes, met = _neighbours(np.stack([samples - reach, samples + reach], axis=1), walls, 1e-9)
    owners = probes // len(_SAMPLES)
    is_face = np.abs(cross(normals[owners], normals[met])) < _PARALLEL_SINE
    is_face &= walls.losses[owners] == walls.losses[met]
    counts = np.bincount(probes[is_face], minlength=len(samples)).reshape(len(walls), -1)
    faces = np.maximum(np.median(counts, axis=1), 1)
    # The short line that closes a double wall at a door is a face of it too.
    caps, touched = _neighbours(walls.ends, walls, TOUCHING)
    is_cap = (walls.lengths[caps] <= THICKEST_WALL + TOUCHING) & (faces[touched] > 1)
    faces[caps[is_cap]] = np.maximum(faces[caps[is_cap]], 2)
    return np.asarray(faces)
