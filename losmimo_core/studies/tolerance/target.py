"""What an installation must keep, and the errors that its layout already allows for."""

from dataclasses import replace

import numpy as np

from losmimo_core.basics.arrays import Gains, Reals
from losmimo_core.basics.tasks import Callback, silent
from losmimo_core.evaluation import metrics
from losmimo_core.evaluation.ensemble.case import case_of
from losmimo_core.evaluation.ensemble.ranges import has_range
from losmimo_core.evaluation.judge import Judge
from losmimo_core.evaluation.merits import Merit
from losmimo_core.evaluation.radio.fades import bits_in_fades
from losmimo_core.evaluation.radio.modems import modem_of
from losmimo_core.world.layout import Layout
from losmimo_core.world.tolerance import Errors
from losmimo_core.world.world import World

_FADES_TRIED = 6
_TRIALS = 250
_FEW_STREAMS = 8


class Target(Merit):
    """The least share of any of these figures that an installation keeps of the layout's own.

    Those are the figures at the worst of the plan's ranges, as built with the `world`'s errors.
    """

    name = "kept"

    def __init__(self, world: World, layout: Layout, scheduler: str | None = None, callback: Callback = silent) -> None:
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
        designed = self.figures(drawn.gains)
        if world.errors.names or world.hop or has_range(world):
            errors = replace(world.errors, trials=_TRIALS if world.errors.names else 1)
            parts = [_Part(self, number) for number in range(len(designed))]
            built = Judge(replace(world, errors=errors), callback).installed(parts, layout, scheduler)
            designed = np.quantile([built[part.name] for part in parts], 1 - errors.confidence, axis=1)
        self._designed = np.maximum(designed, 1e-300)
        self.designed_rank = float(designed[0])

    def smooth(self, gains: Gains) -> Reals:
        if self.world.hop is None or self._curve.most_bits is None or gains.shape[-1] > _FEW_STREAMS:
            return np.asarray((self.figures(gains) / self._designed).min(axis=-1))
        rates = bits_in_fades(gains / self._curve.gap, self._curve.most_bits, self._fades)
        figures = [self.figure(gains, 0), self.figure(gains, 1), *rates]
        return np.asarray(np.min([figure / own for figure, own in zip(figures, self._designed, strict=True)], axis=0))

    def figures(self, gains: Gains) -> Reals:
        return np.stack([self.figure(gains, number) for number in range(2 + len(self._fades))], axis=-1)

    def figure(self, gains: Gains, number: int) -> Reals:
        """Return the rank, the capacity, or the rate in one of the fades."""
        if number < 2:
            return (metrics.effective_rank, metrics.capacity)[number](gains)
        return self._curve.smooth(gains * 10 ** (-self._fades[number - 2] / 10))


class _Part(Merit):
    """One of the target's figures, which has its own worst case."""

    def __init__(self, target: Target, number: int) -> None:
        super().__init__(target.world)
        self._target, self._number = target, number
        self.name = f"figure {number}"  # type: ignore[misc]

    def smooth(self, gains: Gains) -> Reals:
        return self._target.figure(gains, self._number)


def counted_errors(world: World) -> Errors:
    """Return the errors that the layout's own figures count: the plan's, with an echo or a design for them."""
    return world.errors if world.reflectors or world.design.robust else world.errors.only()
