"""The best uniform spacings on the exact channel."""

from contextlib import suppress

import numpy as np

from losmimo_core.basics.arrays import Reals
from losmimo_core.basics.errors import NoDesignError
from losmimo_core.basics.geometry import grid_steps
from losmimo_core.basics.messages import MethodName, say
from losmimo_core.basics.tasks import Callback, part_of
from losmimo_core.designs.closed_form.paraxial import USE_FREEFORM, nominal_spacings
from losmimo_core.designs.regular.family import Family, Parameters, Picker, Scorer, none_found
from losmimo_core.designs.regular.fast_search import best_on_the_grid
from losmimo_core.designs.regular.near_search import top_near
from losmimo_core.designs.regular.sensible import Unknown, evenly_split, sensible_spacings
from losmimo_core.designs.regular.sliding import box_to_slide_in, may_gain_by_sliding, slid
from losmimo_core.designs.regular.spacing_search import search_spacings
from losmimo_core.designs.search.problem import AS_GOOD, Problem
from losmimo_core.designs.search.rules import Faces
from losmimo_core.world.layout import Layout, layout_of, split_array, subarray, uniform_array
from losmimo_core.world.mounts.body import ROUNDING


def uniform_search(problem: Problem, callback: Callback) -> Layout:
    world = problem.world
    if any(world.end(end).pinned is not None for end in problem.free_ends):
        raise NoDesignError(
            say("only {} can work round pinned antennas.", MethodName("freeform")), "design.method", USE_FREEFORM
        )
    picker, formula = _picker_and_formula(problem)
    if world.design.search != "fast":
        return _layout(picker, search_spacings(picker, formula, callback))
    if not may_gain_by_sliding(problem):
        return _layout(picker, sensible_spacings(picker, _unknowns(problem), formula, callback))
    starts, found = [formula], []
    with suppress(NoDesignError):
        starts.append(sensible_spacings(picker, _unknowns(problem), formula, part_of(callback, 0, 0.7)))
        found.append(_layout(picker, starts[-1]))
    if not found or problem.score(problem.faces_of(found[0])) < AS_GOOD * problem.objective.ceiling:
        found += _best_slid(picker, starts, part_of(callback, 0.7, 1))
    if not found:
        raise none_found()
    scores = [problem.score(problem.faces_of(layout)) for layout in found]
    return next(layout for layout, score in zip(found, scores, strict=True) if score >= AS_GOOD * max(scores))


def slid_formula(problem: Problem, scorer: Scorer, callback: Callback) -> Layout | None:
    """Return even arrays of about the formula's spacings, slid to where `scorer` likes them best."""
    picker, formula = _picker_and_formula(problem)
    return next(iter(_best_slid(picker, [formula], callback, scorer)), None)


def promising_on_a_grid(problem: Problem, count: int, callback: Callback) -> list[Faces]:
    """Return up to so many of the best even arrays, where mounting grids leave few enough to look at them all."""
    picker, _ = _picker_and_formula(problem)
    return [picker.family.faces(spacings) for spacings in best_on_the_grid(picker, callback)[:count]]


def _best_slid(
    picker: Picker, starts: list[Parameters], callback: Callback, scorer: Scorer | None = None
) -> list[Layout]:
    """Slide the arrays of each start, and tune the best one's spacings where it then stands. None may fit."""
    problem, unknowns, options = picker.problem, _unknowns(picker.problem), []
    tries = np.concatenate([evenly_split(picker, unknowns, starts[0][None]), np.array(starts)[1:]])
    for spacings in picker.family.on_grid(problem, tries):
        if placed := slid(problem, picker.family, spacings, part_of(callback, 0, 0), scorer):
            options.append((*placed, spacings))
    if not options:
        return []
    enough = AS_GOOD * max(score for _, score, _ in options)
    family, score, spacings = next(option for option in options if option[1] >= enough)
    there = Picker(problem, family, scorer)
    if score < AS_GOOD * problem.objective.ceiling:
        with suppress(NoDesignError):
            spacings = top_near(there, spacings[None], part_of(callback, 1, 1))
    return [_layout(there, spacings)]


def _unknowns(problem: Problem) -> list[Unknown]:
    return [(end, axis) for end in problem.free_ends for axis in (0, 1) if problem.world.end(end).elements[axis] > 1]


def _picker_and_formula(problem: Problem) -> tuple[Picker, Parameters]:
    unknowns, nominal = _unknowns(problem), nominal_spacings(problem.world)
    return Picker(problem, _family(problem, unknowns)), np.array([nominal[end][axis] for end, axis in unknowns])


def _layout(picker: Picker, best: Parameters) -> Layout:
    problem, world = picker.problem, picker.problem.world
    spacings = dict(zip(_unknowns(problem), best, strict=True))
    arrays = {array.end: array for array in problem.given.arrays}
    for end, face in picker.family.faces(best).items():
        spacing, centre = [spacings.get((end, axis), 0.0) for axis in (0, 1)], face.mean(axis=0)
        if np.abs(centre).max() < ROUNDING:
            arrays[end] = uniform_array(world, end, spacing)
        else:
            arrays[end] = split_array(world, end, [subarray(world.end(end).elements, centre, spacing)])
    return layout_of("uniform-search", *arrays.values())


def _family(problem: Problem, unknowns: list[Unknown]) -> Family:
    world = problem.world
    boxes = {end: box_to_slide_in(problem, end) for end in problem.free_ends}
    grids = {end: mount.grid * np.isfinite(boxes[end][0]) for end, mount in problem.mounts.items() if mount.grid}

    def moves(end: str, unknown: Unknown) -> Reals:
        steps = grid_steps(world.end(end).elements)
        return np.asarray(steps * np.eye(2)[unknown[1]] * (unknown[0] == end))

    def widest(end: str, axis: int) -> float:
        mount, box = problem.mounts[end], boxes[end][:, axis]
        length = box[1] - box[0] if np.isfinite(box).all() else 2 * min(-mount.lower[axis], mount.upper[axis])
        return float(length / (world.end(end).elements[axis] - 1))

    basis = {end: np.array([moves(end, unknown) for unknown in unknowns]) for end in problem.free_ends}
    lower = np.array([max(problem.mounts[end].pitch[axis], 1e-3 * world.wavelength) for end, axis in unknowns])
    upper = np.array([widest(end, axis) for end, axis in unknowns])
    return Family({end: np.zeros(2) for end in basis}, basis, lower, np.maximum(lower, upper), boxes, grids)
