"""What a search makes largest: rank or capacity on the plan's own channel, at its worst over a range and a band."""

from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Array
from losmimo_core.channel.gram import gram_matrix
from losmimo_core.channel.propagation import Propagation, propagation_of
from losmimo_core.evaluation import metrics
from losmimo_core.evaluation.budget import reference_snr
from losmimo_core.plan.plan import Plan
from losmimo_core.world.layout import Layout

# A search follows a smooth stand-in for the worst case: cases within about 1/300 of it count too.
_SOFT_MINIMUM_SHARPNESS = 300.0


@dataclass(frozen=True, eq=False)
class _Case:
    propagation: Propagation
    shift: Array
    snr: float


class Objective:
    """Scores antenna positions (..., N, 3) [m]. `frame` gives only the arrays' centres and axes."""

    def __init__(self, plan: Plan, frame: Layout) -> None:
        design, distance = plan.design, plan.link.distance
        self._is_rank = design.objective == "rank"
        # The phases between antennas go with 1/distance, so the range is sampled evenly in that.
        ranges = (
            1 / np.linspace(1 / design.distance_range[0], 1 / design.distance_range[1], 13)
            if design.distance_range
            else [distance]
        )
        offsets = np.linspace(-0.5, 0.5, 3 if design.distance_range else 7) * design.band if design.band else [0.0]
        propagations = [propagation_of(plan.world).at_frequency(plan.link.frequency + offset) for offset in offsets]
        self._cases = [
            _Case(propagation, (length - distance) * plan.direction, reference_snr(plan.world.radio, propagation))
            for propagation in propagations
            for length in ranges
        ]
        # Leakage between the polarisations costs rank that no layout wins back.
        per_antenna = metrics.effective_rank(propagations[0].gains(plan.centre("tx")[None], plan.centre("rx")[None]))
        self.ceiling = min(plan.tx.count, plan.rx.count) * float(per_antenna) if self._is_rank else np.inf
        entries, streams = (plan.tx.count * plan.rx.count * propagations[0].ports ** 2, plan.max_rank)
        per_entry = 1e-8 if propagations[0].is_free_space else 1.5e-7 * (1 + len(propagations[0].reflectors))
        # A fixed estimate and no clock, so that the same plan always gets the same search.
        self.seconds = len(self._cases) * (
            entries * (per_entry + 2e-10 * streams) + streams**2 * (1e-7 + 5e-10 * streams)
        )
        self.gradient_seconds = (len(self._cases) * 2e-4 + 3 * self.seconds) * (
            1 if propagations[0].is_free_space else 4
        )

    def of_gains(self, gains: Array) -> Array:
        """Return the objective for eigenvalues relative to one antenna pair, in the nominal case."""
        return self._figure(gains * self._cases[len(self._cases) // 2].snr)

    def _figure(self, snrs: Array) -> Array:
        return metrics.effective_rank(snrs) if self._is_rank else metrics.capacity(snrs)

    def values(self, tx: Array, rx: Array) -> Array:
        figures = [self._figure(case.propagation.gains(tx, rx + case.shift) * case.snr) for case in self._cases]
        return np.asarray(np.min(figures, axis=0))

    def with_gradients(self, tx: Array, rx: Array) -> tuple[float, Array, Array]:
        """Return the smoothed objective of one layout, and its derivatives by the positions (L, 3) and (M, 3)."""
        results = [self._case_gradients(case, tx, rx) for case in self._cases]
        if len(results) == 1:
            return results[0]
        values, by_tx, by_rx = (np.array(part) for part in zip(*results, strict=True))
        values = np.maximum(values, 1e-300)
        terms = (values.min() / values) ** _SOFT_MINIMUM_SHARPNESS
        soft = values.min() * terms.sum() ** (-1 / _SOFT_MINIMUM_SHARPNESS)
        weights = soft * terms / terms.sum() / values
        return float(soft), np.tensordot(weights, by_tx, 1), np.tensordot(weights, by_rx, 1)

    def _case_gradients(self, case: _Case, tx: Array, rx: Array) -> tuple[float, Array, Array]:
        rx = rx + case.shift
        channel = case.propagation.matrix(tx, rx)
        gains, vectors = np.linalg.eigh(gram_matrix(channel))
        snrs, vectors = np.maximum(gains[::-1], 0) * case.snr, vectors[:, ::-1]
        slopes = metrics.effective_rank_slopes(snrs) if self._is_rank else metrics.capacity_slopes(snrs)
        mixer = (vectors * (slopes * case.snr)) @ vectors.conj().T
        weights = channel @ mixer if len(channel) >= channel.shape[1] else mixer.T @ channel
        return float(self._figure(snrs)), *case.propagation.gradients(tx, rx, channel, weights.conj())
