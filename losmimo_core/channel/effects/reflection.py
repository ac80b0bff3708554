"""The bounce of an echo, in the scalar channel that knows no polarisation of its antennas."""

import numpy as np

from losmimo_core.world.effect import Effect, Factor
from losmimo_core.world.rays import Echo, Rays


class ScalarReflection(Effect):
    """The field counts as vertical: in the plane of incidence on a floor or a ceiling, and across it on a wall."""

    name = "Reflection"

    def factor(self, rays: Rays) -> Factor:
        if not isinstance(rays, Echo):
            return np.ones(1)
        is_level = abs(rays.normal[2]) > 0.5
        return rays.material.reflection(rays.cosines, rays.setting.frequency, in_plane=is_level)[..., None, None]
