"""Places the link frame on the Earth (WGS84), with sea level above the ellipsoid by EGM96."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from losmimo_core.basics.arrays import Array, Lengths, Points, Reals, Vector
from losmimo_core.basics.assets import bundled
from losmimo_core.basics.geometry import angles_of, array_axes
from losmimo_core.world.hop.clearance import EARTH_RADIUS

Place = tuple[float, float, float]
"""Latitude and longitude [rad], and height above the ellipsoid [m]."""

_ROUNDS = 30

_NODES_PER_DEGREE = 4


@dataclass(frozen=True)
class MapFrame:
    """The transmit centre's place, and the compass bearing [rad] of the link frame's +y axis.

    The frame is tipped down by `dip` [rad] towards the azimuth `dip_towards`, to follow the Earth's curve.
    """

    origin: Place
    bearing: float
    dip: float = 0.0
    dip_towards: float = 0.0

    def east_north_up(self, points: Points) -> Reals:
        """Return link-frame points (N, 3) as east, north and up [m] from the transmit centre."""
        if self.dip:
            points = points @ array_axes(-self.dip_towards, 0.0).T @ array_axes(-self.dip_towards, self.dip)
        return np.asarray(points @ array_axes(-self.bearing, 0.0)[[0, 2, 1]])

    def geodetic(self, points: Points) -> Reals:
        """Return link-frame points (N, 3) as latitude, longitude [rad] and height [m]."""
        import pymap3d

        return np.column_stack(pymap3d.enu2geodetic(*self.east_north_up(points).T, *self.origin, deg=False))

    def bearing_at(self, point: Vector, way: Vector) -> float:
        """Return the compass bearing [rad] of a link-frame direction, from the north that holds at `point`."""
        here, ahead = self.geodetic(np.array([point, point + 100 * way]))
        return angles_of(offset_between(tuple(here), tuple(ahead)))[0]


def offset_between(origin: Place, target: Place) -> Vector:
    """Return east, north and up [m] of `target`, seen from `origin`."""
    import pymap3d

    return np.array(pymap3d.geodetic2enu(*target, *origin, deg=False))


def frame_through(place: Place, end: str, bearing: float, rx_centre: Vector, is_level: bool) -> MapFrame:
    """Return the frame that puts one `end` on `place`, where the receiver stands at `rx_centre` in the link frame.

    If `is_level`, the receiver's z is how much higher above sea level it stands, and the frame dips to make it so.
    """
    frame = MapFrame(place, bearing, dip_towards=angles_of(rx_centre)[0])
    run = float(np.hypot(*rx_centre[:2]))
    for _ in range(_ROUNDS):  # north and up at the transmitter depend on where that turns out to be
        tx_place, rx_place = np.array(frame.origin), frame.geodetic(rx_centre[None])[0]
        miss = (tx_place if end == "tx" else rx_place) - place
        miss[1] = (miss[1] + np.pi) % (2 * np.pi) - np.pi
        too_high = _above_sea(rx_place) - _above_sea(tx_place) - rx_centre[2] if is_level and run > 1 else 0.0
        if np.abs(miss * (EARTH_RADIUS, EARTH_RADIUS, 1)).max() + abs(too_high) < 1e-8:
            break
        latitude, longitude, height = (tx_place - miss).tolist()
        origin = (float(np.clip(latitude, -np.pi / 2, np.pi / 2)), longitude, height)
        frame = replace(frame, origin=origin, dip=frame.dip + too_high / max(run, 1.0))
    return frame


def _above_sea(place: Reals) -> float:
    return float(place[2] - geoid_heights(*np.degrees(place[:2])))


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
