"""A smooth modem's rate in several fades at once: `CurveModem.smooth` for a few streams, without its sorting."""

from collections.abc import Iterator

import numpy as np

from losmimo_core.basics.arrays import Gains, Levels, Reals


def bits_in_fades(gains: Gains, most_bits: float, fades: Levels) -> Iterator[Reals]:
    """Yield the bits a symbol (...) in each fade [dB], for SNRs (..., n) over the modem's gap, the largest first."""
    floors = 1 / np.maximum(np.ascontiguousarray(np.moveaxis(gains, -1, 0)), 1e-200)
    # With the first `full` streams at their most bits, the next one, two or more share the rest of the power.
    spent = np.cumsum([np.zeros_like(floors[0]), *(floors[:-1] * (2**most_bits - 1))], axis=0)
    sums = [np.cumsum(floors[full:], axis=0) for full in range(len(floors))]
    for fade in fades:
        level = np.zeros_like(floors[0])
        for already, floor_sums in zip(spent, sums, strict=True):
            left = 10 ** (-fade / 10) - already
            lowest = np.min([(left + total) / sharing for sharing, total in enumerate(floor_sums, 1)], axis=0)
            level = np.maximum(level, lowest * (left >= 0))
        yield np.asarray(np.log2(np.clip(level / floors, 1, 2**most_bits).prod(axis=0)))
