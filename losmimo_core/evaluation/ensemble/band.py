"""The frequencies over which a rate is averaged."""

import numpy as np

from losmimo_core.basics.arrays import Reals
from losmimo_core.basics.units import SPEED_OF_LIGHT
from losmimo_core.channel.propagation import propagation_of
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
