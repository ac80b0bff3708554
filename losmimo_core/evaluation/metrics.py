"""Figures of merit. `gains` (..., n) are the eigenvalues of the Gram matrix, largest first.

Where SNR matters they are scaled so that each is the SNR of its stream at the whole transmit power.
"""

import numpy as np

from losmimo_core.basics.arrays import Array, decibels

_TINY = 1e-300
# Gram eigenvalues below this share of the largest are mostly rounding error.
GRAM_FLOOR = 1e-14


def _shares(gains: Array) -> Array:
    return np.asarray(gains / np.maximum(gains.sum(axis=-1, keepdims=True), _TINY))


def effective_rank(gains: Array) -> Array:
    """Return the exponential of the entropy of the eigenvalues; 0 for a dead channel."""
    shares = _shares(gains)
    rank = np.exp(-(shares * np.log(np.maximum(shares, _TINY))).sum(axis=-1))
    return np.asarray(np.minimum(rank, gains.shape[-1]) * (gains[..., 0] > 0))


def effective_rank_slopes(gains: Array) -> Array:
    """Return the derivative of the effective rank by each eigenvalue."""
    rank, power = effective_rank(gains)[..., None], np.maximum(gains.sum(axis=-1, keepdims=True), _TINY)
    return np.asarray(-rank * np.log(np.maximum(_shares(gains), 1e-18) * np.maximum(rank, 1)) / power)


def water_filling(gains: Array) -> Array:
    """Return the shares of the transmit power, summing to 1, that give the highest capacity."""
    floors = 1 / np.maximum(gains, 1e-200)
    # Measured from the lowest floor, so that the power is not lost in rounding at a very low SNR.
    floors = floors - floors[..., :1]
    levels = (1 + floors.cumsum(axis=-1)) / np.arange(1, gains.shape[-1] + 1)
    return np.asarray(np.maximum(levels.min(axis=-1, keepdims=True) - floors, 0.0))


def spectral_efficiency(stream_snrs: Array) -> Array:
    """Return Shannon's limit [bit/s/Hz] summed over streams."""
    return np.asarray(np.log1p(stream_snrs).sum(axis=-1) / np.log(2))


def capacity(gains: Array) -> Array:
    """Return the water-filling capacity [bit/s/Hz]."""
    return spectral_efficiency(water_filling(gains) * gains)


def capacity_slopes(gains: Array) -> Array:
    """Return the derivative of the capacity by each gain. At the optimum the powers can be held fixed."""
    powers = water_filling(gains)
    return np.asarray(powers / (1 + powers * gains) / np.log(2))


def capacity_bound(gains: Array) -> Array:
    """Return the most [bit/s/Hz] that any channel of this size and received power can carry."""
    streams = np.arange(1, gains.shape[-1] + 1)
    return np.asarray((streams * np.log1p(gains.sum(axis=-1, keepdims=True) / streams**2)).max(-1) / np.log(2))


def condition_number_db(gains: Array, floor: float = GRAM_FLOOR) -> Array:
    """Return the largest eigenvalue over the smallest [dB]; NaN where the smallest is lost in rounding."""
    ratio = gains[..., -1] / np.maximum(gains[..., 0], _TINY)
    return np.where(ratio > floor, -decibels(ratio) + 0.0, np.nan)


def correlations(gram: Array) -> Array:
    """Return |G_uv| / √(G_uu G_vv), which is 0 between orthogonal antennas."""
    scale = 1 / np.sqrt(np.maximum(np.diagonal(gram, axis1=-2, axis2=-1).real, _TINY))
    ratio = np.abs(gram)
    ratio *= scale[..., None]
    ratio *= scale[..., None, :]
    return np.asarray(ratio)


def worst_orthogonality_db(correlation: Array) -> Array:
    """Return the largest off-diagonal correlation as 10 log10 [dB]; NaN where there is only one antenna."""
    count = correlation.shape[-1]
    worst = correlation.max(axis=(-2, -1), where=~np.eye(count, dtype=bool), initial=0.0)
    return decibels(worst, floor=-160) if count > 1 else np.full(worst.shape, np.nan)
