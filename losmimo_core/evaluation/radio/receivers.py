"""Who sends, and each stream's SNR once a receiver has told the streams apart.

`gram` (..., n, n) is H*H for n transmit ports, scaled so that its entries are SNRs at one transmitter's power.
"""

import numpy as np
from numpy.typing import ArrayLike

from losmimo_core.basics.arrays import Gains, GramMatrix, Indices, Levels, Reals, decibels
from losmimo_core.evaluation.metrics import GRAM_FLOOR
from losmimo_core.world.radio import Radio

RECEIVERS = ("zero-forcing", "mmse", "svd")
_MMSE_LEVELS_DB = np.arange(-40, 240, 0.25)  # of the strongest eigenvalue: all that any threshold can need
_NO_SIGNAL_DB = -300.0


def sender_rows(radio: Radio, senders: int, receivers: int) -> Indices:
    """Return the transmit antennas that send. Without precoding each has its own streams, and spare ones are silent."""
    count = senders if radio.receiver == "svd" else min(senders, receivers)
    return np.linspace(0, senders - 1, count).round().astype(int)


def stream_snrs(gram: GramMatrix, receiver: str) -> Gains:
    """Return each stream's SNR (..., n) as a power ratio: by transmit port, or for "svd" the strongest first."""
    if receiver not in RECEIVERS:
        raise ValueError(f"The receiver is one of {RECEIVERS}, not {receiver!r}.")
    gains, weights = _eigenmodes(gram)
    if receiver == "svd":
        return gains[..., ::-1]
    if receiver == "mmse":
        return _mmse_snrs(gains[..., None], weights)[..., 0]
    is_separable = gains[..., :1] > 0
    noise = weights @ (1 / np.where(is_separable, gains, 1.0))[..., None]
    return np.asarray(is_separable / noise[..., 0])


def alike_snrs(receiver: str, snrs: Gains) -> Gains:
    """Return the streams' SNRs behind a receiver at equal powers, if a linear one treats all streams alike."""
    shared = snrs / snrs.shape[-1]
    if receiver == "svd":
        return np.asarray(shared)
    noise = 1.0 if receiver == "mmse" else 1e-30
    mean_error = (1 / (shared + noise)).mean(axis=-1, keepdims=True)
    return np.asarray(np.broadcast_to(np.maximum(1 / mean_error - noise, 0), snrs.shape))


def fade_margins(gram: GramMatrix, receiver: str, thresholds_db: ArrayLike) -> Levels:
    """Return by how much (..., n, thresholds) the whole channel may fade until each stream is at each threshold."""
    thresholds = np.asarray(thresholds_db, dtype=float)
    if receiver != "mmse":
        return np.asarray(decibels(stream_snrs(gram, receiver))[..., None] - thresholds)
    # MMSE lets more interference through as the noise grows, so its SNR does not fall dB for dB.
    gains, weights = _eigenmodes(gram)
    margins = np.empty((*gains.shape, len(thresholds)))
    for case in np.ndindex(gains.shape[:-1]):
        fades = decibels(gains[case][-1]) - _MMSE_LEVELS_DB
        faded_gains = np.outer(gains[case], 10 ** (-fades / 10))
        curves = np.maximum.accumulate(decibels(_mmse_snrs(faded_gains, weights[case])), axis=-1)
        margins[case] = [np.interp(thresholds, curve, fades, right=_NO_SIGNAL_DB) for curve in curves]
    return margins


def _eigenmodes(gram: GramMatrix) -> tuple[Gains, Reals]:
    """Return the eigenvalues, weakest first, and each port's share of each (..., ports, eigenvalues)."""
    gains, vectors = np.linalg.eigh(gram)
    return np.where(gains > GRAM_FLOOR * gains[..., -1:], gains, 0.0), np.abs(vectors) ** 2


def _mmse_snrs(gains: Gains, weights: Reals) -> Gains:
    """Return the SNRs (..., ports, levels) for eigenvalues (..., eigenvalues, levels)."""
    errors = 1 / (1 + gains)
    return np.asarray((weights @ (gains * errors)) / (weights @ errors))
