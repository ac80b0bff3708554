"""The link frame: right-handed, z up, the transmit array centred on the origin and, unrotated, facing +y."""

import numpy as np
from numpy.typing import ArrayLike

from losmimo_core.basics.arrays import Array, unit_vectors


def direction(azimuth: float, elevation: float) -> Array:
    """Return the unit vector at `azimuth` [rad, from +y towards +x] and `elevation` [rad, above level]."""
    level = np.cos(elevation)
    return np.array([level * np.sin(azimuth), level * np.cos(azimuth), np.sin(elevation)])


def angles_of(vector: Array) -> tuple[float, float]:
    """Return the azimuth and elevation [rad] of a vector: the inverse of `direction`."""
    x, y, z = vector
    return float(np.arctan2(x, y)), float(np.arctan2(z, np.hypot(x, y)))


def array_axes(rotation: ArrayLike, tilt: ArrayLike) -> Array:
    """Return the rows e1, e2 and e2 × e1, shape (..., 3, 3), of an array turned by α and β [rad]."""
    alpha, beta = np.broadcast_arrays(np.asarray(rotation, float), np.asarray(tilt, float))
    first = np.stack([np.cos(alpha), np.sin(alpha), np.zeros_like(alpha)], axis=-1)
    second = np.stack([-np.sin(beta) * np.sin(alpha), np.sin(beta) * np.cos(alpha), np.cos(beta)], axis=-1)
    return np.stack([first, second, np.cross(second, first)], axis=-2)


def rotation_and_tilt(axes: Array) -> tuple[float, float]:
    """Return α and β [rad]: the inverse of `array_axes`."""
    return float(np.arctan2(axes[0, 1], axes[0, 0])), float(np.arctan2(-axes[2, 2], axes[1, 2]))


def grid_steps(counts: tuple[int, int]) -> Array:
    """Return (N1·N2, 2) steps from the centre of a uniform array. Element (i, j) is row i·N2 + j."""
    return np.asarray(np.indices(counts).reshape(2, -1).T - (np.array(counts) - 1) / 2)


def projection_factors(axes: Array, other_axes: Array, towards: Array) -> Array:
    """Return τ (2, 2): how each axis of one array lines up with each of the other, seen along the link."""
    return np.asarray(axes[:2] @ other_axes[:2].T - np.outer(axes[:2] @ towards, other_axes[:2] @ towards))


def fitted_axes(points: Array, towards: Array) -> Array:
    """Return the axes of the plane through `points` (N, 3) that faces `towards` as nearly as they allow."""
    offsets = points - points.mean(axis=0)
    variances, directions = np.linalg.eigh(offsets.T @ offsets)
    # A spread below a twentieth of the largest is survey noise, and sets no direction.
    spanned = directions.T[1:][variances[1:] > max(variances[2] / 400, 1e-24)]
    normal = towards - (spanned @ towards) @ spanned
    if np.linalg.norm(normal) < 1e-9:
        normal = directions[:, 0]
    azimuth, elevation = angles_of(unit_vectors(normal).round(15))
    return array_axes(-azimuth, -elevation)


def closest_pair(points: Array) -> tuple[float, int, int]:
    """Return the least distance between two of `points` (N, 2 or 3) and their rows; inf for one point."""
    if len(points) < 2:
        return np.inf, 0, 0
    if len(points) <= 64:
        squared = ((points[:, None] - points) ** 2).sum(axis=-1)
        np.fill_diagonal(squared, np.inf)
        first, second = divmod(int(squared.argmin()), len(points))
        return float(np.sqrt(squared[first, second])), first, second
    distances, neighbours = nearest_neighbours(points)
    first = int(distances.argmin())
    return float(distances[first]), first, int(neighbours[first])


def nearest_neighbours(points: Array) -> tuple[Array, Array]:
    """Return each point's distance to the nearest other one, and that one's row."""
    from scipy.spatial import cKDTree

    distances, rows = (np.asarray(part) for part in cKDTree(points).query(points, k=2))
    # Among coinciding points the first hit need not be the point itself.
    return distances[:, 1], np.where(rows[:, 1] == np.arange(len(points)), rows[:, 0], rows[:, 1])


def rigid_fit(moving: Array, target: Array) -> tuple[Array, Array]:
    """Return the rotation R and shift t for which `moving @ R + t` lies closest to `target`. No mirroring."""
    moving_centre, target_centre = moving.mean(axis=0), target.mean(axis=0)
    covariance = (moving - moving_centre).T @ (target - target_centre)
    # The small diagonal term picks the least turn where points on one line leave a roll undecided.
    left, _, right = np.linalg.svd(covariance + np.eye(3) * 1e-14 * np.abs(covariance).max())
    left[:, -1] *= np.sign(np.linalg.det(left @ right))
    return left @ right, target_centre - moving_centre @ left @ right
