"""Array types, named for what they hold. A leading "..." stands for any number of batch axes."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]
"""An array of any kind: for code that does not care what the numbers mean."""
Reals = NDArray[np.floating[Any]]
"""Real numbers of no more special meaning, such as shares or a search's variables."""
Mask = NDArray[np.bool_]
Indices = NDArray[np.integer[Any]]

Vector = Reals
"""x, y, z, shape (..., 3): one point [m] or one direction."""
Points = Reals
"""x, y, z [m] in the link frame, shape (..., N, 3)."""
Directions = Reals
"""Unit vectors, shape (..., 3)."""
Axes = Reals
"""Three unit vectors as rows, shape (..., 3, 3)."""
FacePoints = Reals
"""u and v [m] on an array's face, shape (..., N, 2)."""
Lengths = Reals
"""Metres."""
Angles = Reals
"""Radians."""
Levels = Reals
"""Decibels."""
Gains = Reals
"""Eigenvalues of a Gram matrix, largest first, shape (..., streams); or the SNRs that they give."""

Phasors = NDArray[np.complexfloating[Any, Any]]
"""Complex field amplitudes, or factors on them."""
ChannelMatrix = Phasors
"""A row for each receive port and a column for each transmit port, shape (..., M, L)."""
GramMatrix = Phasors
"""H*H, shape (..., streams, streams)."""


def frozen(values: ArrayLike, dtype: type = float) -> Array:
    """Return a read-only copy."""
    array: Array = np.array(values, dtype=dtype)
    array.flags.writeable = False
    return array


def unit_vectors(vectors: Vector) -> Directions:
    """Return vectors (..., 3) scaled to length 1. A zero vector stays zero."""
    return np.asarray(vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-300))


def decibels(power_ratio: ArrayLike, floor: float = -300.0) -> Levels:
    """Return 10 log10 of a power ratio, no lower than `floor` [dB]."""
    return np.asarray(10 * np.log10(np.maximum(power_ratio, 10 ** (floor / 10))))


def cross(first: Reals, second: Reals) -> Reals:
    """Return the cross products (..., 3). On a few vectors, NumPy's own spends most of its time on checks."""
    (a, b, c), (x, y, z) = ((vectors[..., 0], vectors[..., 1], vectors[..., 2]) for vectors in (first, second))
    along_x = b * z - c * y
    product = np.empty((*np.shape(along_x), 3))
    product[..., 0], product[..., 1], product[..., 2] = along_x, c * x - a * z, a * y - b * x
    return product
