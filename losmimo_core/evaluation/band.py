"""The throughput across the radio's bandwidth."""

import numpy as np

from losmimo_core.basics.arrays import Gains, Reals
from losmimo_core.basics.tasks import Callback, Progress, silent
from losmimo_core.basics.units import SPEED_OF_LIGHT
from losmimo_core.channel.propagation import propagation_of
from losmimo_core.evaluation import metrics
from losmimo_core.evaluation.availability.modes import stream_gram, table_throughput
from losmimo_core.evaluation.budget import reference_snr
from losmimo_core.evaluation.modem import best_efficiency
from losmimo_core.world.effect import Effect
from losmimo_core.world.layout import Layout
from losmimo_core.world.world import World

_GOLDEN_RATIO = 0.6180339887


def most_slices(antenna_pairs: int) -> int:
    return int(np.clip(2e6 / antenna_pairs, 3, 201))


def band_frequencies(world: World, width: float, most: int) -> Reals:
    """Return the middles [Hz] of equal slices of a band: more of them where an echo makes the channel ripple."""
    echoes = propagation_of(world).echoes(world.tx.centre[None], world.rx.centre[None])
    longest_detour = max((float(echo.detours.max()) for echo in echoes), default=0.0)
    ripples = longest_detour / SPEED_OF_LIGHT * width
    count = min(int(9 + 8 * ripples + 100 * width / world.frequency), most) | 1
    shares = (np.arange(count) + 0.5) / count
    if count < 4 * ripples:  # too few to follow the ripple: uneven steps at least cannot fall in step with it
        shares = (np.arange(count) + np.arange(count) * _GOLDEN_RATIO % 1) / count
    return np.asarray(world.frequency + width * (shares - 0.5))


class Band:
    """A layout's channel across the radio's bandwidth, ready to be asked about any weather."""

    def __init__(self, world: World, layout: Layout, callback: Callback = silent) -> None:
        assert world.radio.bandwidth is not None
        self._world, self._layout, self._callback, self._width = world, layout, callback, world.radio.bandwidth
        self.frequencies = band_frequencies(world, self._width, most_slices(len(layout.tx) * len(layout.rx)))

    def gains(self, *weather: Effect) -> Gains:
        """Return each slice's stream SNRs at the whole power. `weather` takes the place of the world's own."""
        at_carrier = propagation_of(self._world.with_effects(*weather))
        gains = []
        for number, frequency in enumerate(self.frequencies):
            self._callback(Progress(number / len(self.frequencies), "Across the band"))
            propagation = at_carrier.at_frequency(frequency)
            snr = reference_snr(self._world.radio, propagation)
            gains.append(snr * propagation.gains(self._layout.tx.positions, self._layout.rx.positions))
        return np.array(gains)

    def throughput(self, *weather: Effect) -> tuple[float, float]:
        """Return Shannon's and the modem's throughput [bit/s]."""
        gains = self.gains(*weather)
        radio, shannon = self._world.radio, float(metrics.capacity(gains).mean() * self._width)
        if radio.modulations:
            at_carrier = propagation_of(self._world.with_effects(*weather))
            return shannon, table_throughput(radio, stream_gram(radio, at_carrier, self._layout))
        return shannon, float(best_efficiency(radio, gains).mean() * self._width)
