"""Both antennas' patterns, in the directions in which each path leaves and arrives."""

import numpy as np

from losmimo_core.basics.arrays import Axes, Directions, Reals
from losmimo_core.world.patterns.element import Element, in_own_frames
from losmimo_core.world.rays import Effect, Factor, Rays


class Patterns(Effect):
    name = "Patterns"

    def factor(self, rays: Rays) -> Factor:
        sent = _field(rays.setting.tx_element, rays.tx_frames, rays.departures.swapaxes(-2, -3)).swapaxes(-1, -2)
        heard = _field(rays.setting.rx_element, rays.rx_frames, -rays.arrivals)
        return (sent * heard)[..., None, None]


def _field(element: Element, frames: Axes, outwards: Directions) -> Reals:
    """Return the field (..., N, K) of antennas with these `frames`, along K directions from each."""
    if element.pattern is None:
        return np.ones((1, 1))
    return element.pattern.field(in_own_frames(frames, outwards))
