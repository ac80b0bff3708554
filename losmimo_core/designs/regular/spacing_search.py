"""The search of a family's spacings that the plan asks for: the fast one, or the paper's exhaustive grid."""

from collections.abc import Sequence

import numpy as np

from losmimo_core.basics import limits
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.messages import Key, say
from losmimo_core.basics.tasks import Callback, part_of
from losmimo_core.designs.regular.family import Parameters, Picker, none_found
from losmimo_core.designs.regular.fast_search import fast_search
from losmimo_core.designs.regular.near_search import near_search

_DEFAULT_STEPS = 200
_POINTS_AT_ONCE = 20_000


def search_spacings(picker: Picker, start: Parameters, callback: Callback) -> Parameters:
    """Return the best parameters that keep the rules."""
    if picker.problem.near:
        return near_search(picker, callback)
    if picker.problem.world.design.search == "fast":
        return fast_search(picker, np.clip(start, picker.family.lower, picker.family.upper)[None], callback)
    first, step, shape = _grid(picker)
    total = int(np.prod(shape))
    best: Parameters = np.empty((0, len(start)))
    for done in range(0, total, _POINTS_AT_ONCE):
        numbers = np.arange(done, min(done + _POINTS_AT_ONCE, total))
        points = first + step * np.transpose(np.unravel_index(numbers, shape))
        progress = part_of(callback, done / total, (done + len(points)) / total)
        best, _ = picker.best(np.concatenate([best, points]), progress)
    if not len(best):
        raise none_found()
    return np.asarray(best[0])


def _grid(picker: Picker) -> tuple[Parameters, Parameters, tuple[int, ...]]:
    """Return the grid's first point, its step and its number of points, for each parameter."""
    design = picker.problem.world.design
    lower = _per_parameter(design.search_from, picker.family.lower, "design.search_from")
    upper = _per_parameter(design.search_to, picker.family.upper, "design.search_to")
    if (lower > upper).any():
        raise InputError(
            say("the range ends before it starts. Raise it, or lower {}.", Key("design.search_from")),
            "design.search_to",
        )
    # More than two spacings share the points that two would get.
    default_points = min(_DEFAULT_STEPS, int((_DEFAULT_STEPS**2) ** (1 / len(lower))))
    default_step = np.maximum((upper - lower) / max(default_points - 1, 1), 1e-12)
    step = _per_parameter(design.search_step, default_step, "design.search_step")
    counts = np.floor((upper - lower) / step + 1e-6) + 1
    if np.log(counts).sum() > np.log(limits.GRID_SEARCH_POINTS):
        reason = f"the grid has more than the limit of {limits.GRID_SEARCH_POINTS} points. Take a larger step."
        raise InputError(reason, "design.search_step")
    return lower, step, tuple(counts.astype(int))


def _per_parameter(given: Sequence[float] | None, default: Parameters, key: str) -> Parameters:
    if not given:
        return default
    if len(given) not in (1, len(default)):
        raise InputError(f"{len(default)} spacings are searched. Give one length, or {len(default)}.", key)
    return np.broadcast_to(given, default.shape)
