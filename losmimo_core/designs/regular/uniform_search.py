"""The best uniform spacings on the exact channel."""

import numpy as np

from losmimo_core.basics.arrays import Lengths, Reals
from losmimo_core.basics.errors import NoDesignError
from losmimo_core.basics.geometry import grid_steps
from losmimo_core.basics.messages import MethodName, say
from losmimo_core.basics.tasks import Callback
from losmimo_core.designs.closed_form.paraxial import USE_FREEFORM, nominal_spacings
from losmimo_core.designs.regular.family import Family, Picker, slide_into
from losmimo_core.designs.regular.sensible import Unknown, sensible_spacings
from losmimo_core.designs.regular.spacing_search import search_spacings
from losmimo_core.designs.search.problem import Problem
from losmimo_core.world.layout import AntennaArray, Layout, layout_of, split_array, subarray, uniform_array


def uniform_search(problem: Problem, callback: Callback) -> Layout:
    world = problem.world
    if any(world.end(end).pinned is not None for end in problem.free_ends):
        raise NoDesignError(
            say("only {} can work round pinned antennas.", MethodName("freeform")), "design.method", USE_FREEFORM
        )
    unknowns = [(end, axis) for end in problem.free_ends for axis in (0, 1) if world.end(end).elements[axis] > 1]
    picker, nominal = Picker(problem, _family(problem, unknowns)), nominal_spacings(world)
    start = np.array([nominal[end][axis] for end, axis in unknowns])
    if world.design.search == "fast":
        best = sensible_spacings(picker, unknowns, start, callback)
    else:
        best = search_spacings(picker, start, callback)
    spacings = dict(zip(unknowns, best, strict=True))
    arrays = {array.end: array for array in problem.given.arrays}
    for end in problem.free_ends:
        arrays[end] = _array(picker, end, np.array([spacings.get((end, axis), 0.0) for axis in (0, 1)]))
    return layout_of("uniform-search", *arrays.values())


def _family(problem: Problem, unknowns: list[Unknown]) -> Family:
    world = problem.world
    boxes = {end: box for end in problem.free_ends if (box := _box_to_slide_in(problem, end)) is not None}

    def moves(end: str, unknown: Unknown) -> Reals:
        steps = grid_steps(world.end(end).elements)
        return np.asarray(steps * np.eye(2)[unknown[1]] * (unknown[0] == end))

    def widest(end: str, axis: int) -> float:
        mount = problem.mounts[end]
        length = mount.size[axis] if end in boxes else 2 * min(-mount.lower[axis], mount.upper[axis])
        return float(length / (world.end(end).elements[axis] - 1))

    basis = {end: np.array([moves(end, unknown) for unknown in unknowns]) for end in problem.free_ends}
    lower = np.array([max(problem.mounts[end].pitch[axis], 1e-3 * world.wavelength) for end, axis in unknowns])
    upper = np.array([widest(end, axis) for end, axis in unknowns])
    return Family({end: np.zeros(2) for end in basis}, basis, lower, np.maximum(lower, upper), boxes)


def _box_to_slide_in(problem: Problem, end: str) -> Lengths | None:
    """On a mount that lies off centre, such as a tower's usable part, the array may leave the centre to fit."""
    stated, mount = problem.world.end(end).mount, problem.mounts[end]
    may_slide = (stated.lower != -stated.upper) & ~problem.rules.centring[end].axes
    if not may_slide.any():
        return None
    lower, upper = mount.lower, mount.upper
    if grid := mount.grid:
        lower, upper = np.ceil(lower / grid - 1e-9) * grid, np.floor(upper / grid + 1e-9) * grid
    return np.where(may_slide, [lower, upper], [[-np.inf], [np.inf]])


def _array(picker: Picker, end: str, spacing: Lengths) -> AntennaArray:
    world, box = picker.problem.world, picker.family.slides.get(end)
    array = uniform_array(world, end, spacing)
    if box is None or not (shift := slide_into(box, array.face)).any():
        return array
    return split_array(world, end, [subarray(world.end(end).elements, shift, spacing)])
