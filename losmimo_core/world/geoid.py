"""Sea level above the WGS84 ellipsoid, by EGM96. A height above the ellipsoid is one above sea level plus this."""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from losmimo_core.basics.arrays import Array, Lengths
from losmimo_core.basics.assets import bundled

_NODES_PER_DEGREE = 4


@cache
def _centimetres() -> Array:
    """Rows from 90° S to 90° N, columns east from 180° W. scripts/make_geoid.py writes the file."""
    with np.load(bundled("resources", "data", "egm96.npz")) as file:
        steps = file["steps_cm"]
    return np.asarray(steps.cumsum(axis=0, dtype=np.int16).cumsum(axis=1, dtype=np.int16))


def geoid_heights(latitudes: ArrayLike, longitudes: ArrayLike) -> Lengths:
    """Return the geoid's height [m] at places [deg], bilinear on the 15′ grid."""
    table = _centimetres()
    rows = (np.clip(latitudes, -90, 90) + 90) * _NODES_PER_DEGREE
    columns = (np.asarray(longitudes) + 180) * _NODES_PER_DEGREE
    south = np.minimum(np.floor(rows).astype(int), table.shape[0] - 2)
    west = np.floor(columns).astype(int) % table.shape[1]
    east = (west + 1) % table.shape[1]
    northwards, eastwards = rows - south, columns % 1
    below = table[south, west] * (1 - eastwards) + table[south, east] * eastwards
    above = table[south + 1, west] * (1 - eastwards) + table[south + 1, east] * eastwards
    return np.asarray((below * (1 - northwards) + above * northwards) / 100)


def geoid_height(latitude: float, longitude: float) -> float:
    """Return the geoid's height [m] at one place [deg]."""
    return float(geoid_heights(latitude, longitude))
