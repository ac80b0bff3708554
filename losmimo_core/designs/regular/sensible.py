"""Many uniform spacings are about equally good. Of these, an engineer would build the formula's, or the smallest."""

from collections.abc import Sequence

import numpy as np

from losmimo_core.basics.arrays import Reals
from losmimo_core.basics.tasks import Callback, part_of
from losmimo_core.designs.regular.family import Parameters, Picker
from losmimo_core.designs.regular.spacing_search import search_spacings

Unknown = tuple[str, int]
"""An end, and the axis along which its spacing is searched."""

_AS_GOOD = 1 - 5e-4
_PERFECT = 1 - 1e-5
# A peak moves a little as a product is split anew; the edge of a minimum may lie anywhere below the formula's.
_NEAR_A_PEAK = (0.008,)
_DOWN_TO_AN_EDGE = (2.5, 0.13, 0.007, 0.0004)
_MOST_SCALES = 41
_CLEARLY_LARGER = 1.1


def sensible_spacings(
    picker: Picker, unknowns: Sequence[Unknown], formula: Parameters, callback: Callback
) -> Parameters:
    """Return the best spacings [m], or tidier ones that are as good. `formula` are the paraxial ones."""
    objective, at_the_end = picker.problem.objective, part_of(callback, 1, 1)
    allowed, scores = picker.best(evenly_split(picker, unknowns, formula[None]), part_of(callback, 0, 0))
    if len(allowed) and scores[0] >= _PERFECT * objective.ceiling:
        return np.asarray(allowed[0])
    found = search_spacings(picker, formula, callback)
    found_score = picker.problem.score(picker.family.faces(found))
    options = [(allowed[0], float(scores[0]))] if len(allowed) else []
    for start in (formula, found):
        options += _rescaled(picker, unknowns, start, _AS_GOOD * found_score, at_the_end)
    options.append((found, found_score))
    best = max(score for _, score in options)
    good_ones = [spacings for spacings, score in options if score >= _AS_GOOD * best]
    # The first is the tidiest, and gives way only to one that is clearly smaller.
    smallest = min(spacings.sum() for spacings in good_ones)
    return np.asarray(next(spacings for spacings in good_ones if spacings.sum() <= _CLEARLY_LARGER * smallest))


def _rescaled(
    picker: Picker, unknowns: Sequence[Unknown], start: Parameters, to_beat: float, callback: Callback
) -> list[tuple[Parameters, float]]:
    """Return the best sensibly split multiple of `start` with its score, if one passes `to_beat`."""
    objective = picker.problem.objective
    count = int(np.clip(0.1 / picker.problem.effort.seconds, 3, _MOST_SCALES)) | 1
    is_for_size = objective.goal.aim == "size"
    best: list[tuple[Parameters, float]] = []
    for reach in _DOWN_TO_AN_EDGE if is_for_size else _NEAR_A_PEAK:
        scales = np.exp(reach * np.linspace(-1, 1, count))
        points = evenly_split(picker, unknowns, start * _powers(unknowns, scales))
        allowed, scores = picker.best(points, callback, to_beat=-np.inf if is_for_size else to_beat)
        if not len(allowed):
            break
        start, best = allowed[0], [(allowed[0], float(scores[0]))]
    return best


def _facing_pairs(unknowns: Sequence[Unknown]) -> list[list[int]]:
    on_axes = ([number for number, unknown in enumerate(unknowns) if unknown[1] == axis] for axis in (0, 1))
    return [pair for pair in on_axes if len(pair) == 2]


def _powers(unknowns: Sequence[Unknown], scales: Reals) -> Reals:
    """Return the factors (scales, unknowns) that multiply each product of spacings by each scale."""
    exponents = np.ones(len(unknowns))
    for pair in _facing_pairs(unknowns):
        exponents[pair] = 0.5
    return np.asarray(scales[:, None] ** exponents)


def evenly_split(picker: Picker, unknowns: Sequence[Unknown], points: Parameters) -> Parameters:
    """Only the product of two facing spacings counts for much: split it as evenly as the mounts allow.

    Even means equal spacings, as in the formula; where size is the objective, it means equal lengths.
    """
    world, lower, upper = picker.problem.world, picker.family.lower, picker.family.upper
    gaps = np.array([world.end(end).elements[axis] - 1 for end, axis in unknowns])
    points = points.copy()
    for one, other in _facing_pairs(unknowns):
        product = points[:, one] * points[:, other]
        ratio = gaps[other] / gaps[one] if world.design.objective == "size" else 1.0
        leaving_room = np.clip(np.sqrt(product * ratio), product / upper[other], product / lower[other])
        points[:, one] = np.clip(leaving_room, lower[one], upper[one])
        points[:, other] = product / points[:, one]
    return np.asarray(np.clip(points, lower, upper))
