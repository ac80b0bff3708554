"""The gradient, by each antenna's position, of any blend of figures that are each taken at their worst."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from losmimo_core.basics.arrays import Points, Reals
from losmimo_core.channel.gradients import MovingChannel, Ways
from losmimo_core.channel.gram import gram_matrix
from losmimo_core.evaluation.ensemble.case import Case
from losmimo_core.evaluation.ensemble.draws import Draws, low_side
from losmimo_core.evaluation.merits import Merit

Blend = Callable[[Mapping[str, float]], tuple[float, Mapping[str, float]]]
"""Returns one value for figures by name, and its derivative by each."""

# A climb follows a smooth stand-in for the worst case: cases within about 1/300 of it count too.
_SOFT_MINIMUM_SHARPNESS = 300.0


class _Streams:
    """One layout's channel in one case, taken apart into streams. With `draws`, there is a channel for each."""

    def __init__(self, case: Case, tx: Points, rx: Points, ways: Ways, draws: Draws | None = None) -> None:
        self._case = case
        self._channel = MovingChannel(case.propagation, tx, rx + case.shift, ways, draws.turns if draws else None)
        gains, vectors = np.linalg.eigh(gram_matrix(self._channel.matrix))
        self.snrs, self._vectors = np.maximum(gains[..., ::-1], 0) * case.snr, vectors[..., ::-1]

    def gradients(self, by_snr: Reals) -> tuple[Reals, Reals]:
        """With G = V diag(λ) V*, the derivative by G is V diag(∂F/∂λ) V*."""
        channel, vectors = self._channel.matrix, self._vectors
        by_gram = (vectors * (by_snr * self._case.snr)[..., None, :]) @ vectors.conj().swapaxes(-1, -2)
        is_tall = channel.shape[-2] >= channel.shape[-1]
        by_channel = channel @ by_gram if is_tall else by_gram.swapaxes(-1, -2) @ channel
        return self._channel.gradients(by_channel.conj())


class Slopes:
    """One layout's figures, and their derivatives by position. Add each figure, then ask for a blend of them."""

    def __init__(self, tx: Points, rx: Points, ways: Ways) -> None:
        self._tx, self._rx, self._ways = tx, rx, ways
        self._figures: dict[str, float] = {}
        self._parts: dict[_Streams, list[tuple[str, Merit, Reals]]] = {}

    def add_lowest(self, merits: Mapping[str, Merit], cases: Sequence[Case]) -> None:
        """Add each merit's smoothed minimum over `cases`."""
        streams = [_Streams(case, self._tx, self._rx, self._ways) for case in cases]
        for name, merit in merits.items():
            self._figures[name], by_case = _soft_minimum([float(merit.guide(one.snrs)) for one in streams])
            for one, weight in zip(streams, by_case, strict=True):
                self._parts.setdefault(one, []).append((name, merit, weight))

    def add_as_built(self, merits: Mapping[str, Merit], cases: Sequence[Case], draws: Draws, confidence: float) -> None:
        """Add what most `draws` reach of each merit, every one in its own worst case."""
        streams = [_Streams(case, self._tx, self._rx, self._ways, draws) for case in cases]
        for name, merit in merits.items():
            figures = np.array([merit.guide(one.snrs) for one in streams])
            reached, by_draw = low_side(figures.min(axis=0), confidence)
            self._figures[name], worst = float(reached), figures.argmin(axis=0)
            for row in np.unique(worst):
                self._parts.setdefault(streams[row], []).append((name, merit, (by_draw * (worst == row))[:, None]))

    def blended(self, blend: Blend) -> tuple[float, Reals, Reals]:
        """Return the blend of the figures, and its derivatives (L, 3) and (M, 3)."""
        value, by_figure = blend(self._figures)
        by_tx, by_rx = np.zeros_like(self._tx), np.zeros_like(self._rx)
        for one, parts in self._parts.items():
            by_snr = [
                by_figure[name] * weight * merit.slopes(one.snrs)
                for name, merit, weight in parts
                if by_figure.get(name)
            ]
            if by_snr:
                of_tx, of_rx = one.gradients(np.sum(by_snr, axis=0))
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
