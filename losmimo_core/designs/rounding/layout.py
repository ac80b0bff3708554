"""Chooses the coarsest step at which a searched layout is as good as it was, and keeps every rule."""

import copy
from collections.abc import Iterator
from itertools import product

import numpy as np

from losmimo_core.basics.tasks import Callback, Progress
from losmimo_core.designs.rivals import standing_of
from losmimo_core.designs.rounding.ruler import Nudge, Ruler
from losmimo_core.designs.search.problem import AS_GOOD, Problem
from losmimo_core.designs.search.rules import Rules
from losmimo_core.evaluation.requirements import missed, reached
from losmimo_core.world.layout import AntennaArray, Layout, free_array, layout_of, split_array, subarray, uniform_array
from losmimo_core.world.world import World

_STEPS = (0.1, 0.05, 0.01, 0.005, 1e-3, 5e-4, 1e-4, 1e-5)  # m
_FEWEST_STEPS_ACROSS = 10
_NUDGES: list[Nudge] = list(product((0.0, 0.6, -0.6), (0.0, 0.6, -0.6, 1.2)))
_MOST_PAIRS_FOR_ALL_NUDGES, _FEW_NUDGES = 1024, 3
_LOSS, _LOSS_AT_WORST, _LOSS_OF_A_SIZE = 2e-4, 1 - AS_GOOD, 5e-3
_KEPT_AS_BUILT = 0.995
_EASY_ON_A_TOWER, _EASY_ELSEWHERE = 0.05, 1e-3  # m


def rounded(problem: Problem, layout: Layout, callback: Callback) -> Layout:
    """Return a search's layout on the coarsest step that costs nothing, or as it is if there is none."""
    world = problem.world
    ends = [end for end in problem.free_ends if not world.end(end).mount.grid]  # a grid has its own step
    if not ends:
        return layout
    score = problem.score(problem.faces_of(layout))
    size = min(max(layout.end(end).size) for end in ends)
    check = _FinalCheck(problem, layout, callback)
    for step in (step for step in _STEPS if step * _FEWEST_STEPS_ACROSS <= size):
        callback(Progress(1.0, "Rounding the places"))
        enough = (1 - _allowed_loss(world, step)) * score
        found = _on_step(_allowing_for_pins(problem, step), layout, ends, step, enough)
        if found and check.passes(found):
            return found
    return layout


def _allowed_loss(world: World, step: float) -> float:
    """Return the share of the score that a step may cost. One that is coarser than anyone needs is worth less."""
    is_rough = world.hop or world.aims_as_built or world.design.distance_range  # known less closely than a drawing
    loss = _LOSS_OF_A_SIZE if world.design.objective == "size" else _LOSS_AT_WORST if is_rough else _LOSS
    return loss / 10 if step > (_EASY_ON_A_TOWER if world.hop else _EASY_ELSEWHERE) else loss


def _allowing_for_pins(problem: Problem, step: float) -> Problem:
    """Beside pinned antennas, round places can hold the array's mean only to a step."""
    pinned = [end for end in problem.free_ends if problem.world.end(end).pinned]
    if not pinned:
        return problem
    looser = copy.copy(problem)
    looser.rules = Rules(problem.world, problem.given)
    for end in pinned:
        looser.rules.centring[end].tolerance += step / 2
    return looser


def _on_step(problem: Problem, layout: Layout, ends: list[str], step: float, enough: float) -> Layout | None:
    """Round one end after the other, so that the second makes up for the first."""
    for end in ends:
        others = [array for array in layout.arrays if array.end != end]
        trials = [layout_of(layout.method, array, *others) for array in _arrays_near(problem, layout, end, step)]
        trials = [trial for trial in trials if problem.admits(trial)]
        if not trials:
            return None
        faces = {free: np.array([trial.end(free).face for trial in trials]) for free in problem.free_ends}
        # Only the last end's score decides, so a rough one will do before it.
        scores = problem.scores(faces, enough if end == ends[-1] else np.inf)
        nearest_will_do = scores[0] >= enough and problem.score(problem.faces_of(trials[0])) >= enough
        layout = trials[0 if nearest_will_do else int(scores.argmax())]
    return layout if nearest_will_do or scores.max() >= enough else None


def _arrays_near(problem: Problem, layout: Layout, end: str, step: float) -> Iterator[AntennaArray]:
    """Yield different arrays on this step, none of which leaves the area that the search kept to."""
    array, area = layout.end(end), problem.mounts[end]
    ruler = Ruler(problem.world, end, step, problem.rules.centring[end].axes)
    is_small = len(layout.tx) * len(layout.rx) <= _MOST_PAIRS_FOR_ALL_NUDGES
    was_inside, seen = not area.outside(array.face).any(), set()
    for nudge in _NUDGES if is_small else _NUDGES[:_FEW_NUDGES]:
        near = _array_on(problem, ruler, array, nudge)
        if near.face.tobytes() not in seen and not (was_inside and area.outside(near.face).any()):
            seen.add(near.face.tobytes())
            yield near


def _array_on(problem: Problem, ruler: Ruler, array: AntennaArray, nudge: Nudge) -> AntennaArray:
    world, end = problem.world, array.end
    if array.spacing:
        whole = subarray(world.end(end).elements, (0, 0), array.spacing)
        return uniform_array(world, end, ruler.block(whole, nudge, may_slide=False).spacing)
    if array.subarrays:
        return split_array(world, end, [ruler.block(block, nudge, may_slide=True) for block in array.subarrays])
    is_pinned = np.isin(np.arange(1, len(array) + 1), world.end(end).pinned or ())
    is_pinned |= world.end(end).mount.is_existing(array.face)
    face = np.where(is_pinned[:, None], array.face, ruler.free(array.face, nudge))
    if (existing := world.end(end).mount.existing) is not None:  # its row and its column stay straight
        face = np.where(array.face == existing, array.face, face)
    face = ruler.within(problem.mounts[end], array.face, face, is_pinned)
    return free_array(world, end, np.column_stack([face, array.local[:, 2]]))


class _FinalCheck:
    """Looks as closely as a result does where a hair decides: at a minimum, at the step of a modem's rate, and in
    the narrow dips that an echo makes as built, which a search's few draws can miss.
    """

    def __init__(self, problem: Problem, exact: Layout, callback: Callback) -> None:
        self._problem, self._callback, world = problem, callback, problem.world
        has_steps = world.design.objective in ("throughput", "promised")
        self._standing = standing_of(problem, exact, callback) if has_steps or world.aims_as_built else ()
        self._share_kept = _KEPT_AS_BUILT if world.aims_as_built else AS_GOOD

    def passes(self, layout: Layout) -> bool:
        world = self._problem.world
        if world.design.minimums and missed(world, reached(world, layout, self._callback)):
            return False
        standing = standing_of(self._problem, layout, self._callback) if self._standing else ()
        return all(now >= self._share_kept * before for now, before in zip(standing, self._standing, strict=True))
