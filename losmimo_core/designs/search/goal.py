"""What a search is after: one figure or the size, with minimums for the others, folded into one score."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from losmimo_core.basics.arrays import Gains, Points, Reals
from losmimo_core.channel.effects.polarisation import Polarisation
from losmimo_core.channel.propagation import Propagation
from losmimo_core.designs.search.shade import lit_rank
from losmimo_core.evaluation import metrics
from losmimo_core.evaluation.modem import as_gap_and_cap
from losmimo_core.evaluation.requirements import figure_named, received_snrs, smooth_throughput
from losmimo_core.evaluation.worst_case import Figure
from losmimo_core.world.ends import ENDS
from losmimo_core.world.radio import Radio
from losmimo_core.world.world import World

FALLS_SHORT = 1e-30
"""A layout that misses a minimum scores this times its lowest share of one: less than any that misses none."""

_ROUNDING = 1e-12
_WORTH_OF_MARGIN = 0.1
_NUDGE = 1e-6


@dataclass(frozen=True)
class Merit:
    """A smooth figure of the streams' SNRs, and its derivative by each of them."""

    figure: Figure
    slopes: Callable[[Gains], Reals]


class Goal:
    """`merits` are the figures that count, by name. No layout passes `ceilings`, by the same names."""

    def __init__(self, world: World, least_snr: float) -> None:
        self._world = world
        self.aim, self.minimums = world.design.objective, world.design.minimums
        names = [name for name in dict.fromkeys([self.aim, *self.minimums]) if name != "size"] or ["rank"]
        self.merits = {name: _merit(world, name, least_snr) for name in names}
        self.ceilings = {name: _ceiling(world, name) for name in names}
        self.is_plain = self.aim != "size" and not self.minimums

    def score(self, figures: Mapping[str, Reals], sizes: Reals | float) -> Reals:
        """Return a positive score, the higher the better, for each layout's figures and size [m]."""
        if self.is_plain:
            return figures[self.aim]
        shares = [figures[name] / least for name, least in self.minimums.items()]
        share = np.min(shares, axis=0) if shares else np.ones_like(figures["rank"])
        return np.where(share >= 1 - _ROUNDING, self.worth(figures, sizes), FALLS_SHORT * share)

    def worth(self, figures: Mapping[str, Reals], sizes: Reals | float) -> Reals:
        """Return the score as if there were no minimums."""
        if self.aim == "size":
            return np.asarray(1 / (sizes + 1e-3 * self._world.wavelength))
        return figures[self.aim]

    def sizes(self, tx: Points, rx: Points) -> Reals:
        """Return the diagonal [m] of the designed array; for two, the root of their diagonals' squares."""
        squares = np.zeros(())
        for end, points in zip(ENDS, (tx, rx), strict=True):
            if self.aim == "size" and end in self._world.free_ends:
                extents = np.ptp(points @ self._world.axes(end)[:2].T, axis=-2)
                squares = squares + (extents**2).sum(axis=-1)
        return np.asarray(np.sqrt(squares))


def _merit(world: World, name: str, least_snr: float) -> Merit:
    figure = figure_named(world, name)
    if name == "capacity":
        return Merit(figure, metrics.capacity_slopes)
    if name == "throughput":
        figure = partial(_throughput_with_margin, world.radio)
        return Merit(figure, partial(_slopes_by_differences, figure))
    lit = lit_rank(world, least_snr)
    return Merit(lit.figure, lit.slopes) if lit else Merit(figure, metrics.effective_rank_slopes)


def _throughput_with_margin(radio: Radio, snrs: Gains) -> Reals:
    """Return a rate [bit/s] that goes on rising, slowly, once the modem is full: a climb needs a slope."""
    smooth = as_gap_and_cap(radio)
    rate = smooth_throughput(radio, snrs)
    if smooth.max_bits is None:
        return rate
    needed = 10 ** ((smooth.modem_gap or 0.0) / 10) * (2**smooth.max_bits - 1)
    # Powers shared to suit the modem even the streams out, just as zero-forcing does.
    evened = received_snrs(radio.receiver if radio.modulations else "zero-forcing", snrs)
    spare_bits = np.log2(np.maximum(evened / needed, 1)).sum(axis=-1)
    return np.asarray(rate + _WORTH_OF_MARGIN * spare_bits * (radio.bandwidth or 0.0))


def _slopes_by_differences(figure: Figure, snrs: Gains) -> Reals:
    steps = _NUDGE * np.maximum(snrs, 1e-6 * snrs[0] + 1e-100)
    return np.asarray((figure(snrs + np.diag(steps)) - figure(snrs)) / steps)


def _ceiling(world: World, name: str) -> float:
    if name == "rank":
        return min(world.tx.count, world.rx.count) * _rank_of_one_pair(world)
    most_bits = as_gap_and_cap(world.radio).max_bits
    if name == "throughput" and most_bits:
        return world.max_rank * most_bits * (world.radio.bandwidth or 0.0)
    return np.inf


def _rank_of_one_pair(world: World) -> float:
    """Leakage between the polarisations costs rank that no layout wins back. A shadow or an echo it may avoid."""
    if world.radio.ports == 1:
        return 1.0
    leaks = tuple(effect for effect in world.effects if isinstance(effect, Polarisation))
    bare = Propagation(world.setting, (), leaks)
    return float(metrics.effective_rank(bare.gains(world.tx.centre[None], world.rx.centre[None])))
