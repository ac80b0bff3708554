"""Each port's unknown gain: a measured channel is diag(a) · H · diag(b), and noise."""

from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import ChannelMatrix, Levels, Phasors, Reals, decibels

_ROUNDS = 12
_TINY = 1e-200


@dataclass(frozen=True, eq=False)
class Fit:
    """`a` (..., M) and `b` (..., L) are the gains that suit best, and `left` the share of the power left over."""

    a: Phasors
    b: Phasors
    left: Reals

    def applied(self, model: ChannelMatrix) -> ChannelMatrix:
        return np.asarray(self.a[..., :, None] * model * self.b[..., None, :])


def fitted(measured: ChannelMatrix, models: ChannelMatrix) -> Fit:
    """Return the least-squares fit of one model or of each in a batch (..., M, L), by turns of rows and columns."""
    products, powers = measured * models.conj(), np.abs(models) ** 2
    b = np.exp(1j * np.angle(np.linalg.svd(products, full_matrices=False)[2][..., 0, :]))
    for _ in range(_ROUNDS):
        a = best_gains(products, powers, b)
        b = best_gains(products.swapaxes(-1, -2), powers.swapaxes(-1, -2), a)
    misses = measured - a[..., :, None] * models * b[..., None, :]
    return Fit(a, b, (np.abs(misses) ** 2).sum(axis=(-1, -2)) / (np.abs(measured) ** 2).sum())


def best_gains(products: Phasors, powers: Reals, others: Phasors) -> Phasors:
    """Return the rows' gains, given those of the columns."""
    heard = (products @ others.conj()[..., None])[..., 0]
    return np.asarray(heard / np.maximum((powers @ np.abs(others[..., None]) ** 2)[..., 0], _TINY))


def port_levels(measured: ChannelMatrix, model: ChannelMatrix) -> tuple[Levels, Levels]:
    """Return each row's and each column's gain [dB], from the powers alone: no fault of the phases sways them."""
    heard, planned = np.abs(measured) ** 2, np.abs(model) ** 2
    columns = np.ones(heard.shape[1])
    for _ in range(_ROUNDS):
        rows = heard.sum(axis=1) / np.maximum(planned @ columns, _TINY)
        columns = heard.sum(axis=0) / np.maximum(rows @ planned, _TINY)
    return decibels(rows), decibels(columns)
