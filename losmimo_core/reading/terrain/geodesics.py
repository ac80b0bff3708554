"""Places on the WGS84 ellipsoid, and the map that is centred on one of them."""

import math
from functools import cache
from typing import Any

import numpy as np

from losmimo_core.basics.arrays import Lengths, Reals

Place = tuple[float, float]
"""Latitude and longitude [deg]."""


@cache
def _ellipsoid() -> Any:
    import pyproj

    return pyproj.Geod(ellps="WGS84")


def offset_of(place: Place, origin: Place) -> tuple[float, float]:
    """Return east and north [m] on the azimuthal equidistant map around `origin`."""
    bearing, _, distance = _ellipsoid().inv(origin[1], origin[0], place[1], place[0])
    return distance * math.sin(math.radians(bearing)), distance * math.cos(math.radians(bearing))


def places_at(easts: Lengths, norths: Lengths, origin: Place) -> tuple[Reals, Reals]:
    """Return the latitudes and longitudes [deg] of points on the azimuthal equidistant map around `origin`."""
    bearings, distances = np.degrees(np.arctan2(easts, norths)), np.hypot(easts, norths)
    start_latitudes, start_longitudes = (np.full(np.shape(distances), angle, float) for angle in origin)
    longitudes, latitudes, _ = _ellipsoid().fwd(start_longitudes, start_latitudes, bearings, distances)
    return np.asarray(latitudes), np.asarray(longitudes)
