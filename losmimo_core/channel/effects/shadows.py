"""The shadows of walls and obstacles, on each pair's own path and with their phase."""

from dataclasses import dataclass

import numpy as np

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
        stays_inside = not isinstance(rays, PlaneEcho) or isinstance(rays, WallEcho) or abs(rays.normal[2]) > 0.5
        if not (stays_inside and self.room.is_open_between(rays.tx, rays.rx)):
            passing *= wall_factors(room, starts, stops, wavelength)
        factors = np.zeros(exists.shape, complex)
        factors[exists] = np.where(np.abs(passing) < _DARK, 0, passing)
        return factors[..., None, None]
