"""The search of a family round the layout that a neighbouring link found best."""

import numpy as np

from losmimo_core.basics.tasks import Callback
from losmimo_core.designs.regular.family import Family, Parameters, Picker, none_found
from losmimo_core.designs.search.rules import Faces

_FIRST_STEP = 0.02
_LAST_STEP = 5e-4
_MOST_ROUNDS = 12


def near_search(picker: Picker, callback: Callback) -> Parameters:
    """Return the top of the hill on which the problem's `near` layouts stand."""
    return top_near(picker, np.array([_nearest(picker.family, faces) for faces in picker.problem.near]), callback)


def top_near(picker: Picker, starts: Parameters, callback: Callback) -> Parameters:
    """Return the top of the hill on which the best of `starts` (K, P) stands."""
    family = picker.family
    found, scores = picker.best(starts, callback)
    if not len(found):
        raise none_found()
    best, score, step = found[0], scores[0], _FIRST_STEP
    ways = np.vstack([np.eye(len(best)), np.ones(len(best))])
    moves = np.vstack([ways, -ways, ways / 2, -ways / 2])
    for _ in range(_MOST_ROUNDS):
        nearby = np.clip(best * (1 + step * moves), family.lower, family.upper)
        found, scores = picker.best(nearby, callback, to_beat=score * (1 + 1e-6))
        if len(found):
            best, score = found[0], scores[0]
        elif (step := step / 4) < _LAST_STEP:
            break
    return np.asarray(best)


def _nearest(family: Family, faces: Faces) -> Parameters:
    """Return the member whose antennas lie nearest to these, by least squares."""
    moves = np.hstack([basis.reshape(len(basis), -1) for basis in family.basis.values()])
    wanted = np.concatenate([(faces[end] - family.base[end]).ravel() for end in family.basis])
    return np.asarray(np.clip(np.linalg.lstsq(moves.T, wanted)[0], family.lower, family.upper))
