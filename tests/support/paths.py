"""Made-up paths, and reference values on them."""

import numpy as np

from losmimo_core.basics.units import SPEED_OF_LIGHT

WAVELENGTH = SPEED_OF_LIGHT / 7.5e9

DEPTHS, PERCENTS = [5, 15, 25, 35, 45], [1, 0.1, 0.01, 0.001]


def flat(length, points=401):
    return np.linspace(0, length, points), np.zeros(points), np.zeros(points)


def towards(angles):
    return np.stack([0.6 * np.sin(angles), -0.8 * np.sin(angles), np.cos(angles)], axis=-1)


def gram_at(spacing_ratio, snr_db=0):
    leak = np.exp(-0.5j * np.pi * spacing_ratio**2)
    channel = np.array([[1, leak], [leak, 1]])
    return 10 ** (snr_db / 10) * channel.conj().T @ channel
