"""The modem's real throughput for whole batches of layouts, as a search needs it."""

import numpy as np

from losmimo_core.basics.arrays import Points, Reals, decibels
from losmimo_core.channel.gram import gram_matrix
from losmimo_core.channel.propagation import Propagation
from losmimo_core.evaluation.availability.modes import sender_rows
from losmimo_core.evaluation.availability.modulations import stream_snrs
from losmimo_core.evaluation.band import band_frequencies, most_slices
from losmimo_core.evaluation.budget import reference_snr
from losmimo_core.evaluation.modem import best_efficiency
from losmimo_core.evaluation.ranges import Ranges, Shares
from losmimo_core.world.world import World


class Throughput:
    """Gives rates [bit/s] for antenna positions (..., N, 3) [m]. `slices` are the frequencies that it averages."""

    def __init__(self, world: World, ranges: Ranges) -> None:
        self._radio, self._ranges, self._width = world.radio, ranges, world.radio.bandwidth or 0.0
        self.slices = [ranges.nominal]
        if not world.radio.modulations:
            frequencies = band_frequencies(world, self._width, most_slices(world.tx.count * world.rx.count))
            self.slices = [ranges.nominal.at_frequency(frequency) for frequency in frequencies]

    def lowest(self, tx: Points, rx: Points, cases: Shares) -> Reals:
        """Return the rate of the link as planned, or that in the worst of `cases` if it is lower."""
        rates = [np.mean([self._rate(piece, tx, rx) for piece in self.slices], axis=0)]
        if self._ranges.axes:
            rates += [self._rate(case.propagation, tx, rx + case.shift) for case in map(self._ranges.case, cases)]
        return np.asarray(np.min(rates, axis=0))

    def _rate(self, propagation: Propagation, tx: Points, rx: Points) -> Reals:
        radio, snr = self._radio, reference_snr(self._radio, propagation)
        if not radio.modulations:
            return best_efficiency(radio, snr * propagation.gains(tx, rx)) * self._width
        tx = tx[..., sender_rows(radio, tx.shape[-2], rx.shape[-2]), :]
        gram = gram_matrix(propagation.matrix(tx, rx))
        levels = decibels(stream_snrs(gram * snr / gram.shape[-1], radio.receiver))
        bits = np.max([step.bits * (levels >= step.snr_db) for step in radio.modulations], axis=0)
        return np.asarray(bits.sum(axis=-1) * self._width)
