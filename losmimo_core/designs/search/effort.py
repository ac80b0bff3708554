"""How much work each search does. It follows from the plan's size, never from a clock, so that results repeat."""

import numpy as np

from losmimo_core.designs.search.objective import Objective

MOST_LAYOUTS = 4500
MOST_ROUNDS = 14
MOST_FREEFORM_STEPS = 3200
SUBARRAY_SECONDS = 1.2

_SAMPLING_SECONDS = 1.0
_FREEFORM_SECONDS = 2.0
_LARGE_ARRAY_STEPS = 600
_CROWD = 1024
_CROWD_STEPS = 200
_COSTLY_STEPS = 130
_COSTLY_SECONDS = 0.02
_SHRINKING_SECONDS = 0.5
_MOST_SHRINKING_STEPS = 1000


def layouts_to_sample(objective: Objective) -> int:
    return int(np.clip(_SAMPLING_SECONDS / objective.seconds, 16, MOST_LAYOUTS))


def hills_to_follow(objective: Objective) -> int:
    return min(1 + layouts_to_sample(objective) // 600, 1 + _scans_in(0.025, objective))


def rounds_a_hill(objective: Objective) -> int:
    affordable = max(_scans_in(1.2, objective), 5)
    return int(np.clip(min(layouts_to_sample(objective) // 16, affordable), 1, MOST_ROUNDS))


def _scans_in(seconds: float, objective: Objective) -> int:
    """Return how many worst cases can be made sure of in that time; any number, with no range."""
    return int(seconds / max(objective.scan_seconds, 1e-9))


def freeform_steps(objective: Objective) -> int:
    """Return how many gradients freeform may take. A large array gets up to ten times the usual time."""
    usual = _FREEFORM_SECONDS / objective.gradient_seconds
    least = np.clip((1.5 if objective.has_range else 10) * usual, 20, _LARGE_ARRAY_STEPS)
    steps = int(np.clip(usual, least, MOST_FREEFORM_STEPS))
    if is_crowd(objective):
        return min(steps, _CROWD_STEPS)
    return min(steps, _COSTLY_STEPS) if is_costly(objective) else steps


def climbs_once(objective: Objective) -> bool:
    """Among very many antennas each matters little, and one long climb gains about all that there is."""
    return is_crowd(objective) or is_costly(objective)


def is_crowd(objective: Objective) -> bool:
    return objective.antennas > _CROWD


def is_costly(objective: Objective) -> bool:
    """Whether the last tenth of a percent is not worth the wait."""
    return objective.gradient_seconds > _COSTLY_SECONDS and not objective.has_range


def enough(objective: Objective) -> float:
    """Return the score at which a search stops, since the bound leaves next to nothing to gain."""
    return objective.ceiling * (1 - (1e-3 if is_costly(objective) else 1e-5))


def shrinking_steps(objective: Objective) -> int:
    """Return how many gradients may go into making the best layout smaller; none where too few are affordable."""
    steps = int(min(_SHRINKING_SECONDS / objective.gradient_seconds, _MOST_SHRINKING_STEPS))
    return steps if steps >= 30 and not is_crowd(objective) else 0


def subarray_steps(objective: Objective) -> int:
    return int(np.clip(SUBARRAY_SECONDS / objective.gradient_seconds, 12, 3000))


def antennas_to_exchange(objective: Objective) -> int:
    """Return how many antennas one round of exchanges may try, each in about 40 places."""
    return min(int(0.25 / (40 * objective.seconds)), _scans_in(0.25, objective))
