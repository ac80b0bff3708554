"""What installation tolerances protect: the streams, and the throughput all the way down to the fade margin."""

from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Gains, Levels, Reals
from losmimo_core.channel.propagation import propagation_of
from losmimo_core.evaluation import metrics
from losmimo_core.evaluation.budget import reference_snr
from losmimo_core.evaluation.modem import as_gap_and_cap, best_efficiency
from losmimo_core.plan.plan import Plan
from losmimo_core.world.layout import Layout
from losmimo_core.world.radio import Radio

_DEEPEST_FADE_DB = 200.0
_FADES_TRIED = 6


@dataclass(frozen=True, eq=False)
class Target:
    """`fades` [dB] run from none to the fade margin. `gains` are the design's stream SNRs at the whole power."""

    radio: Radio
    fades: Levels
    gains: Gains

    @property
    def fade_margin(self) -> float:
        return float(self.fades[-1])

    def share_kept(self, gains: Gains) -> Reals:
        """Return for each installation's `gains` (trials, n) the least share of any figure that it keeps."""
        designed = np.maximum(self._figures(self.gains[None]), 1e-300)
        return np.asarray((self._figures(gains) / designed).min(axis=0))

    def _figures(self, gains: Gains) -> Reals:
        rates = [best_efficiency(self.radio, _faded(gains, fade)) for fade in self.fades]
        return np.array([metrics.effective_rank(gains), metrics.capacity(gains), *rates])


def _faded(gains: Gains, decibels: float) -> Reals:
    return np.asarray(gains * 10 ** (-decibels / 10))


def target_of(plan: Plan, layout: Layout) -> Target:
    propagation = propagation_of(plan.world_for(layout))
    gains = propagation.gains(layout.tx.positions, layout.rx.positions) * reference_snr(plan.world.radio, propagation)
    radio = as_gap_and_cap(plan.world.radio)
    fades = np.linspace(0, _fade_margin(plan, radio, gains), _FADES_TRIED)
    margin_to_full_rate = _deepest_fade(radio, gains, 0.999 * float(best_efficiency(radio, gains)))
    # A modem is touchiest where its highest modulation only just holds.
    return Target(radio, np.union1d(fades, min(margin_to_full_rate, fades[-1])), gains)


def _fade_margin(plan: Plan, radio: Radio, gains: Gains) -> float:
    """Return the fade [dB] that leaves the needed throughput: by default half, as for the availability."""
    required = plan.environment.required_throughput
    if required and radio.bandwidth and plan.environment.rain_rate_001 is not None:
        return _deepest_fade(radio, gains, required / radio.bandwidth)
    return _deepest_fade(radio, gains, float(best_efficiency(radio, gains)) / 2)


def _deepest_fade(radio: Radio, gains: Gains, efficiency: float) -> float:
    """Return the largest fade [dB] that leaves `efficiency` [bit/s/Hz]; 0 if the link never reaches it."""
    survived, too_deep = 0.0, _DEEPEST_FADE_DB
    while too_deep - survived > 0.01:
        middle = (survived + too_deep) / 2
        if best_efficiency(radio, _faded(gains, middle)) >= efficiency:
            survived = middle
        else:
            too_deep = middle
    return survived
