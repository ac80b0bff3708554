"""Places the link frame on the Earth (WGS84)."""

from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Points, Reals, Vector
from losmimo_core.basics.geometry import angles_of, array_axes

Place = tuple[float, float, float]
"""Latitude and longitude [rad], and height above the ellipsoid [m]."""


@dataclass(frozen=True)
class MapFrame:
    """The transmit centre's place, and the compass bearing [rad] of the link frame's +y axis."""

    origin: Place
    bearing: float

    def east_north_up(self, points: Points) -> Reals:
        """Return link-frame points (N, 3) as east, north and up [m] from the transmit centre."""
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


def frame_with_receiver_at(receiver: Place, bearing: float, centre: Vector) -> MapFrame:
    """Return the frame in which the link-frame point `centre` falls on `receiver`."""
    frame = MapFrame(receiver, bearing)
    for _ in range(30):  # north at the transmitter depends on where that turns out to be
        miss = frame.geodetic(centre[None])[0] - receiver
        miss[1] = (miss[1] + np.pi) % (2 * np.pi) - np.pi
        latitude, longitude, height = (np.array(frame.origin) - miss).tolist()
        frame = MapFrame((float(np.clip(latitude, -np.pi / 2, np.pi / 2)), longitude, height), bearing)
    return frame
