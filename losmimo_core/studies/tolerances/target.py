"""What installation tolerances protect: the streams, and the throughput all the way down to the fade margin."""

import numpy as np

from losmimo_core.basics.arrays import Gains, Reals
from losmimo_core.evaluation import metrics
from losmimo_core.evaluation.ensemble.case import case_of
from losmimo_core.evaluation.merits import Merit
from losmimo_core.evaluation.radio.modems import modem_of
from losmimo_core.world.layout import Layout
from losmimo_core.world.world import World

_FADES_TRIED = 6


class Target(Merit):
    """The least share of any of these figures that an installation keeps of the drawn layout's."""

    name = "kept"

    def __init__(self, world: World, layout: Layout) -> None:
        super().__init__(world)
        self._curve = modem_of(world.radio).curve
        drawn = case_of(world).streams(layout.tx.positions, layout.rx.positions)
        full = float(self._curve.efficiency(drawn))
        needed, width = world.climate.required_throughput, world.radio.bandwidth
        # By default half of the throughput is needed, as for the availability.
        least = needed / width if needed and width and world.climate.rain_rate_001 is not None else full / 2
        self.fade_margin = max(self._curve.margin([drawn], least), 0.0)
        # A modem is touchiest where its highest modulation only just holds.
        touchiest = np.clip(self._curve.margin([drawn], 0.999 * full), 0, self.fade_margin)
        self._fades = np.union1d(np.linspace(0, self.fade_margin, _FADES_TRIED), touchiest)
        self._designed = np.maximum(self._figures(drawn.gains[None]), 1e-300)

    def smooth(self, gains: Gains) -> Reals:
        return np.asarray((self._figures(gains) / self._designed).min(axis=0))

    def _figures(self, gains: Gains) -> Reals:
        rates = [self._curve.smooth(gains * 10 ** (-fade / 10)) for fade in self._fades]
        return np.array([metrics.effective_rank(gains), metrics.capacity(gains), *rates])
