"""The shadows of walls and obstacles, on each pair's own path and with their phase."""

from dataclasses import dataclass

import numpy as np

from losmimo_core.world.effect import Effect, Factor
from losmimo_core.world.rays import Rays
from losmimo_core.world.room.box_shadows import box_factors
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
        wavelength = rays.setting.wavelength
        factors = wall_factors(room, rays.sources, rays.rx, wavelength)
        if len(room.boxes):
            starts, stops = np.broadcast_arrays(rays.sources[..., None, :, :], rays.rx[..., :, None, :])
            by_boxes = box_factors(room, starts.reshape(-1, 3), stops.reshape(-1, 3), wavelength)
            factors *= by_boxes.reshape(factors.shape)
        factors[np.abs(factors) < _DARK] = 0
        return factors[..., None, None]
