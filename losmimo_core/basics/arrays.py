"""Array types shared by the whole core."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]


def frozen(values: ArrayLike, dtype: type = float) -> Array:
    """Return a read-only copy."""
    array: Array = np.array(values, dtype=dtype)
    array.flags.writeable = False
    return array


def unit_vectors(vectors: Array) -> Array:
    """Return vectors (..., 3) scaled to length 1. A zero vector stays zero."""
    return np.asarray(vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-300))


def decibels(power_ratio: ArrayLike, floor: float = -300.0) -> Array:
    """Return 10 log10 of a power ratio, no lower than `floor` [dB]."""
    return np.asarray(10 * np.log10(np.maximum(power_ratio, 10 ** (floor / 10))))
