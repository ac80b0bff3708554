"""The shadows of walls and obstacles, on each pair's own path and with their phase."""

from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Mask
from losmimo_core.world.rays import Effect, Factor, Rays
from losmimo_core.world.room.box_shadows import box_factors
from losmimo_core.world.room.echoes import WallEcho
from losmimo_core.world.room.room import Room
from losmimo_core.world.room.wall_shadows import wall_factors
from losmimo_core.world.surfaces.plane import PlaneEcho

_DARK = 1e-7  # less than this is no field at all, so that no rank is read from what is left


@dataclass(frozen=True, eq=False)
class Shadows(Effect):
    """An echo is shadowed on its unfolded path, by what stands before the mirror and by the image of that."""

    name = "Blockage"
    room: Room

    def factor(self, rays: Rays) -> Factor:
        room = self.room.unfolded(rays.plane) if isinstance(rays, PlaneEcho) else self.room
        starts, stops = np.broadcast_arrays(rays.sources[..., None, :, :], rays.rx[..., :, None, :])
        exists = np.broadcast_to(rays.strengths != 0, starts.shape[:-1])
        starts, stops, wavelength = starts[exists], stops[exists], rays.setting.wavelength
        passing = box_factors(room, starts, stops, wavelength)
        meets_walls = ~np.broadcast_to(self._is_clear_of_walls(rays), exists.shape)[exists]
        if meets_walls.any():
            passing[meets_walls] *= wall_factors(room, starts[meets_walls], stops[meets_walls], wavelength)
        factors = np.zeros(exists.shape, complex)
        factors[exists] = np.where(np.abs(passing) < _DARK, 0, passing)
        return factors[..., None, None]

    def _is_clear_of_walls(self, rays: Rays) -> Mask:
        """Return whether no wall can shadow each ray; the answer broadcasts to the pairs."""
        is_straight_in_plan = not isinstance(rays, PlaneEcho) or abs(rays.normal[2]) > 0.5
        if (is_straight_in_plan or isinstance(rays, WallEcho)) and self.room.is_open_between(rays.tx, rays.rx):
            return np.ones((1, 1), bool)
        return self.room.share_a_cell(rays.tx, rays.rx) if is_straight_in_plan else np.zeros((1, 1), bool)
