"""Echoes from walls of limited size."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from losmimo_core.basics.arrays import Indices, Points, Reals
from losmimo_core.world.rays import Echo, Reflector, Setting
from losmimo_core.world.room.parts import TOUCHING, PlanPoints, Walls
from losmimo_core.world.room.room import Room
from losmimo_core.world.room.wall_cover import probe_rays
from losmimo_core.world.room.wall_shadows import wall_factors
from losmimo_core.world.surfaces.materials import Material
from losmimo_core.world.surfaces.plane import Plane, PlaneEcho

_FAINTEST = 1e-3  # of the field: an echo that other walls weaken by 60 dB is left out


@dataclass(frozen=True, eq=False)
class WallEcho(PlaneEcho):
    """The echo of the wall between `ends` (2, 2) and from z = `bottom` to `top`."""

    ends: PlanPoints
    bottom: float
    top: float

    @cached_property
    def strengths(self) -> Reals:
        bounces, run = self.bounces, self.ends[1] - self.ends[0]
        along = (bounces[..., :2] - self.ends[0]) @ run / (run @ run)
        is_on_wall = (along >= 0) & (along < 1) & (bounces[..., 2] >= self.bottom) & (bounces[..., 2] <= self.top)
        tx_is_before, rx_is_before = (self.plane.clearance(points) > TOUCHING for points in (self.tx, self.rx))
        return np.asarray(is_on_wall & tx_is_before[..., None, :] & rx_is_before[..., :, None], float)


@dataclass(frozen=True, eq=False)
class WallMirrors(Reflector):
    """The room's walls that have a material. Each reflects on both sides."""

    room: Room

    @cached_property
    def _walls(self) -> Walls:
        return self.room.walls.take(self.room.walls.materials.astype(bool))

    def materials(self) -> Sequence[Material]:
        return list(dict.fromkeys(self._walls.materials))

    def echoes(self, setting: Setting, tx: Points, rx: Points) -> Sequence[Echo]:
        walls, room = self._walls, self.room
        normals = walls.normals
        is_open = room.is_open_between(tx, rx)
        found = []
        for side in (1, -1):
            for row in _facing(walls, side, tx.reshape(-1, 3), rx.reshape(-1, 3)):
                plane = Plane(walls.names[row], np.append(walls.ends[row, 0], 0.0), side * normals[row])
                top = min(walls.tops[row], room.ceiling)
                echo = WallEcho(
                    setting, tx, rx, walls.materials[row], plane.normal, plane, walls.ends[row], room.floor, top
                )
                if echo.strengths.any() and (is_open or not room.is_one_bundle or self._is_heard(echo)):
                    found.append(echo)
        return found

    def _is_heard(self, echo: WallEcho) -> bool:
        tx, bounce, rx = (points.reshape(-1, 3)[0] for points in (echo.tx, echo.bounces, echo.rx))
        is_on_wall = echo.strengths.flat[0]
        if is_on_wall and (self.room.wall_hits(np.array([tx, bounce]), np.array([bounce - tx, rx - bounce])) > 1).all():
            return True
        starts, stops = probe_rays(echo.sources, echo.rx)
        unfolded = self.room.unfolded(echo.plane)
        passing = wall_factors(unfolded, starts, stops, echo.setting.wavelength)
        return bool(np.abs(passing).max() > _FAINTEST)


def _facing(walls: Walls, side: int, tx: Points, rx: Points) -> Indices:
    """Return the walls on whose one side a point of reflection may lie, judged by the arrays' bounds."""
    normals, ways = side * walls.normals[:, :2], walls.runs / walls.lengths[:, None]

    def bounds(points: Points, axes: PlanPoints) -> Reals:
        values = points[:, :2] @ axes.T - (walls.ends[:, 0] * axes).sum(axis=1)
        return np.array([values.min(axis=0), values.max(axis=0)])

    tx_before, rx_before = bounds(tx, normals), bounds(rx, normals)
    is_before = (tx_before[1] > TOUCHING) & (rx_before[1] > TOUCHING)
    tx_before, rx_before = np.maximum(tx_before, TOUCHING), np.maximum(rx_before, TOUCHING)
    shares = (tx_before / (tx_before + rx_before[::-1]))[:, None]
    along = (1 - shares) * bounds(tx, ways) + shares * bounds(rx, ways)
    return np.flatnonzero(is_before & (along.max(axis=(0, 1)) >= 0) & (along.min(axis=(0, 1)) <= walls.lengths))
