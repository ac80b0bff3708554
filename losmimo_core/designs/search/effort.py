"""How much work each search does. It follows from the plan's size, never from a clock, so that results repeat."""

import numpy as np

from losmimo_core.designs.search.objective import Objective

MOST_LAYOUTS = 4500
MOST_FREEFORM_STEPS = 3200
SUBARRAY_SECONDS = 1.2

_SAMPLING_SECONDS = 1.0
_FREEFORM_SECONDS = 2.0
_LARGE_ARRAY_STEPS = 600


def layouts_to_sample(objective: Objective) -> int:
    return int(np.clip(_SAMPLING_SECONDS / objective.seconds, 16, MOST_LAYOUTS))


def freeform_steps(objective: Objective) -> int:
    """Return how many gradients freeform may take. A large array gets up to ten times the usual time."""
    usual = _FREEFORM_SECONDS / objective.gradient_seconds
    least = np.clip(10 * usual, 20, _LARGE_ARRAY_STEPS)
    return int(np.clip(usual, least, MOST_FREEFORM_STEPS))


def subarray_steps(objective: Objective) -> int:
    return int(np.clip(SUBARRAY_SECONDS / objective.gradient_seconds, 12, 3000))


def antennas_to_exchange(objective: Objective) -> int:
    """Return how many antennas one round of exchanges may try, each in about 40 places."""
    return int(0.25 / (40 * objective.seconds))
