"""Numbers as a file holds them: 15 significant digits at most, no −0, and none of the dust that arithmetic leaves."""

import math
import sys

import numpy as np
from numpy.typing import ArrayLike

from losmimo_core.basics.arrays import Reals

_ROUNDINGS = 16  # how many of a float's last places a short calculation may lose
_RARITY = 100  # a number counts as round if so few others lie as near to one


def dust_of(largest: float) -> float:
    """Return the error that arithmetic leaves in what is worked out from numbers up to this size."""
    return _ROUNDINGS * sys.float_info.epsilon * abs(largest)


def tidy(value: float, dust: float = 0.0) -> float:
    """Return the round number that lies within `dust` of a value, or else its first 15 digits."""
    if value == 0 or not math.isfinite(value):
        return value + 0.0
    dust = max(dust, dust_of(value), sys.float_info.min)
    rounded = round(value, -math.ceil(math.log10(_RARITY * dust)))
    nearest = rounded if abs(rounded - value) <= dust else value
    return float(f"{nearest:.15g}") + 0.0


def tidied(values: ArrayLike, dust: float) -> Reals:
    """Return an array of the same shape, with each number `tidy`."""
    numbers = np.asarray(values, float)
    return np.reshape([tidy(value, dust) for value in numbers.ravel().tolist()], numbers.shape)
