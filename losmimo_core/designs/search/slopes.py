"""The gradient, by each antenna's position, of any blend of figures that are each taken at their worst."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from losmimo_core.basics.arrays import Points, Reals
from losmimo_core.channel.gradients import MovingChannel, Ways
from losmimo_core.channel.gram import gram_matrix
from losmimo_core.evaluation.ensemble.case import Case
from losmimo_core.evaluation.merits import Merit

Blend = Callable[[Mapping[str, float]], tuple[float, Mapping[str, float]]]
"""Returns one value for figures by name, and its derivative by each."""

# A climb follows a smooth stand-in for the worst case: cases within about 1/300 of it count too.
_SOFT_MINIMUM_SHARPNESS = 300.0


class _Streams:
    """One layout's channel in one case, taken apart into streams."""

    def __init__(self, case: Case, tx: Points, rx: Points, ways: Ways) -> None:
        self._case, self._channel = case, MovingChannel(case.propagation, tx, rx + case.shift, ways)
        gains, vectors = np.linalg.eigh(gram_matrix(self._channel.matrix))
        self.snrs, self._vectors = np.maximum(gains[::-1], 0) * case.snr, vectors[:, ::-1]

    def gradients(self, by_snr: Reals) -> tuple[Reals, Reals]:
        """With G = V diag(λ) V*, the derivative by G is V diag(∂F/∂λ) V*."""
        channel, vectors = self._channel.matrix, self._vectors
        by_gram = (vectors * (by_snr * self._case.snr)) @ vectors.conj().T
        is_tall = channel.shape[0] >= channel.shape[1]
        by_channel = channel @ by_gram if is_tall else by_gram.T @ channel
        return self._channel.gradients(by_channel.conj())


def blended(
    merits: Mapping[str, Merit], blend: Blend, cases: Sequence[Case], tx: Points, rx: Points, ways: Ways
) -> tuple[float, Reals, Reals]:
    """Return the blend of the figures' smoothed minima over `cases`, and its derivatives (L, 3) and (M, 3)."""
    streams = [_Streams(case, tx, rx, ways) for case in cases]
    lowest, by_case = {}, {}
    for name, merit in merits.items():
        lowest[name], by_case[name] = _soft_minimum([float(merit.guide(one.snrs)) for one in streams])
    value, by_figure = blend(lowest)
    by_tx, by_rx = np.zeros_like(tx), np.zeros_like(rx)
    for row, one in enumerate(streams):
        parts = [by * by_case[name][row] * merits[name].slopes(one.snrs) for name, by in by_figure.items() if by]
        if parts:
            of_tx, of_rx = one.gradients(np.sum(parts, axis=0))
            by_tx, by_rx = by_tx + of_tx, by_rx + of_rx
    return value, by_tx, by_rx


def _soft_minimum(values: list[float]) -> tuple[float, Reals]:
    """Return it, and its derivative by each value."""
    if len(values) == 1:
        return values[0], np.ones(1)
    figures = np.maximum(values, 1e-300)
    closeness = (figures.min() / figures) ** _SOFT_MINIMUM_SHARPNESS
    lowest = figures.min() * closeness.sum() ** (-1 / _SOFT_MINIMUM_SHARPNESS)
    return float(lowest), lowest * closeness / closeness.sum() / figures
