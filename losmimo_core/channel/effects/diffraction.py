"""The loss behind a hop's terrain, for each antenna pair from its own two heights.

The method gives no phase, so unequal losses must never add a stream. A figure is therefore also worked out with the
least loss on every pair, and the lower one counts.
"""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from losmimo_core.basics.arrays import Lengths, Levels, Points, Reals
from losmimo_core.channel.diffraction import diffraction_loss
from losmimo_core.world.hop.clearance import tightest_point
from losmimo_core.world.hop.hop import Hop
from losmimo_core.world.rays import Effect, Factor, Rays, Setting

_LOSSLESS_RADII = 0.6
_LARGEST_EXCESS_DB = 200.0
# At one end. Between more heights than that the loss is interpolated.
_MOST_HEIGHTS, _MOST_IN_A_SEARCH = 16, 6


@dataclass(frozen=True, eq=False)
class Diffraction(Effect):
    """The budget's row is for the lowest of `heights`, which are each end's, rising, in metres above sea level.

    They are the centres' until a layout `is_known`. If it `is_even`, every pair takes the least loss of any.
    """

    name = "Diffraction"

    hop: Hop
    heights: tuple[Lengths, Lengths]
    is_known: bool = False
    is_even: bool = False
    _tables: dict[tuple[float, float], Levels] = field(default_factory=dict)

    def around(self, tx: Points, rx: Points) -> "Diffraction":
        heights = _distinct(self.hop.tx.altitudes(tx)), _distinct(self.hop.rx.altitudes(rx))
        return replace(self, heights=heights, is_known=True, _tables={})

    def loss(self, setting: Setting) -> float:
        return float(self._table(setting)[0, 0])

    def may_be_uneven(self, setting: Setting) -> bool:
        """Whether the pairs' losses can differ, at any k of the hop."""
        poorest = replace(setting, k=min([setting.k, *(self.hop.k_range or ())]))
        if self.is_known:
            return bool(np.ptp(self._table(poorest)) > 0)
        usual_spacing = math.sqrt(setting.wavelength * setting.distance)
        return not self._clears(self.heights[0][0] - usual_spacing, self.heights[1][0] - usual_spacing, poorest)

    def factor(self, rays: Rays) -> Factor:
        setting = rays.setting
        tx, rx = self.hop.tx.altitudes(rays.tx), self.hop.rx.altitudes(rays.rx)
        if self.is_known:
            heights, table = self.heights, self._table(setting)
        elif self._clears(tx.min(), rx.min(), setting):
            heights, table = self.heights, np.zeros((1, 1))
        else:
            heights = _distinct(tx, _MOST_IN_A_SEARCH), _distinct(rx, _MOST_IN_A_SEARCH)
            table = self._losses_over(self.hop.outline, heights, setting)
        losses = table
        if table.size > 1:
            losses = _weights(rx, heights[1]) @ table @ _weights(tx, heights[0]).swapaxes(-1, -2)
        if self.is_even:
            losses = table.min(keepdims=True) if self.is_known else losses.min(axis=(-1, -2), keepdims=True)
        below_budget = np.clip(self.loss(setting) - losses, -_LARGEST_EXCESS_DB, _LARGEST_EXCESS_DB)
        return np.asarray(10 ** (below_budget / 20))[..., None, None]

    def _table(self, setting: Setting) -> Levels:
        """Return the loss between each two of `heights`, with a row for each of the receiver's; one 0 if none."""
        case = setting.frequency, setting.k
        if case not in self._tables:
            if self._is_far_above_the_ground(setting):
                self._tables[case] = np.zeros((1, 1))
            else:
                self._tables[case] = self._losses_over(self.hop.terrain, self.heights, setting)
        return self._tables[case]

    def _clears(self, tx: float, rx: float, setting: Setting, radii: float = _LOSSLESS_RADII) -> bool:
        """The outline is quick to check, and lies no lower than the terrain."""
        return bool(tightest_point(*self.hop.outline, tx, rx, setting.k, setting.wavelength).fresnel_radii >= radii)

    def _is_far_above_the_ground(self, setting: Setting) -> bool:
        tx, rx = (float(heights[0]) for heights in self.heights)
        if not self._clears(tx, rx, setting, radii=1):
            return False
        vertical = setting.polarisations[0] == "vertical"
        return not diffraction_loss(*self.hop.outline, tx, rx, setting.k, setting.frequency, vertical)

    def _losses_over(
        self, terrain: tuple[Lengths, Lengths, Lengths], heights: tuple[Lengths, Lengths], setting: Setting
    ) -> Levels:
        tx, rx = heights[0], heights[1][:, None]
        by_port = [
            diffraction_loss(*terrain, tx, rx, setting.k, setting.frequency, port == "vertical", self.hop.sea_share)
            for port in setting.polarisations
        ]
        return np.asarray(np.max(by_port, axis=0))


def _distinct(heights: Lengths, most: int = _MOST_HEIGHTS) -> Lengths:
    """Return the heights that occur, rising; of very many, some even steps from the lowest to the highest."""
    distinct = np.unique(heights)
    return distinct if len(distinct) <= most else np.linspace(distinct[0], distinct[-1], most)


def _weights(heights: Lengths, nodes: Lengths) -> Reals:
    """Return each height's linear weights (..., nodes)."""
    steps = np.interp(heights, nodes, np.arange(len(nodes)))
    return np.asarray(np.maximum(1 - np.abs(steps[..., None] - np.arange(len(nodes))), 0))
