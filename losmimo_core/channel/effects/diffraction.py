"""The loss behind a hop's terrain.

The method gives no phase, so every antenna pair takes the lowest pair's loss: it can never add rank.
"""

from dataclasses import dataclass, field, replace

import numpy as np

from losmimo_core.basics.arrays import Lengths, Levels, Points
from losmimo_core.channel.hop.diffraction import diffraction_loss
from losmimo_core.world.effect import Effect, Factor
from losmimo_core.world.hop.clearance import tightest_point
from losmimo_core.world.hop.hop import Hop
from losmimo_core.world.rays import Rays, Setting

_LOSSLESS_RADII = 0.6
_LARGEST_EXCESS_DB = 200.0


@dataclass(frozen=True, eq=False)
class Diffraction(Effect):
    """The budget's row is for antennas at `altitudes` [m above sea level]: the centres, until a layout `is_known`."""

    name = "Diffraction"
    hop: Hop
    altitudes: tuple[float, float]
    is_known: bool = False
    _losses: dict[tuple[float, float], float] = field(default_factory=dict)

    def around(self, tx: Points, rx: Points) -> "Diffraction":
        low_tx, low_rx = self.hop.lowest(tx, rx)
        return replace(self, altitudes=(float(low_tx), float(low_rx)), is_known=True, _losses={})

    def loss(self, setting: Setting) -> float:
        case = setting.frequency, setting.k
        if case not in self._losses:
            is_lossless = self._is_far_above_the_ground(setting)
            loss = 0.0 if is_lossless else self._loss_over(self.hop.terrain, *self.altitudes, setting)
            self._losses[case] = float(loss)
        return self._losses[case]

    def _is_far_above_the_ground(self, setting: Setting) -> bool:
        """The outline is quick to check, and lies no lower than the terrain."""
        if tightest_point(*self.hop.outline, *self.altitudes, setting.k, setting.wavelength).fresnel_radii < 1:
            return False
        vertical = setting.polarisations[0] == "vertical"
        return not diffraction_loss(*self.hop.outline, *self.altitudes, setting.k, setting.frequency, vertical)

    def factor(self, rays: Rays) -> Factor:
        if self.is_known:
            return np.ones(1)
        setting, lowest = rays.setting, self.hop.lowest(rays.tx, rays.rx)
        tightest = tightest_point(*self.hop.outline, *lowest, setting.k, setting.wavelength)
        is_clear = (tightest.fresnel_radii > _LOSSLESS_RADII).all()
        losses = np.zeros(()) if is_clear else self._loss_over(self.hop.outline, *lowest, setting)
        below_budget = np.clip(self.loss(setting) - losses, -_LARGEST_EXCESS_DB, _LARGEST_EXCESS_DB)
        return np.asarray(10 ** (below_budget / 20))[..., None, None, None, None]

    def _loss_over(
        self, terrain: tuple[Lengths, Lengths, Lengths], tx: Lengths | float, rx: Lengths | float, setting: Setting
    ) -> Levels:
        by_port = [
            diffraction_loss(*terrain, tx, rx, setting.k, setting.frequency, port == "vertical", self.hop.sea_share)
            for port in setting.polarisations
        ]
        return np.asarray(np.max(by_port, axis=0))
