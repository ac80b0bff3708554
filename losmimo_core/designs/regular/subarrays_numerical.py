"""Sub-arrays where no closed form exists: their centres and spacings are climbed on the exact channel."""

from functools import partial

import numpy as np

from losmimo_core.basics.arrays import Lengths
from losmimo_core.basics.geometry import grid_steps
from losmimo_core.basics.tasks import Callback, Progress, part_of
from losmimo_core.designs.closed_form.paraxial import nominal_spacings, split_roles
from losmimo_core.designs.closed_form.splitting import planned_counts
from losmimo_core.designs.regular.blocks import BlockLengths, Blocks, ScaledBlocks
from losmimo_core.designs.regular.family import Family, Picker
from losmimo_core.designs.regular.fast_search import fast_search
from losmimo_core.designs.search.climb import FIRM, HARD, SOFT, climb, phase_length
from losmimo_core.designs.search.problem import Problem
from losmimo_core.designs.search.starts import direction_starts, equal_sines, viewpoint
from losmimo_core.designs.search.steering import Steering
from losmimo_core.world.ends import other_end
from losmimo_core.world.layout import AntennaArray, Layout, layout_of, split_array, uniform_array

_STIFFNESSES = (SOFT, FIRM, HARD)
_SHARE_FOR_CLIMBS = 0.9


def numerical_subarrays(problem: Problem, callback: Callback) -> Layout:
    world = problem.world
    end, anchor, far_spacing = split_roles(world)
    if anchor in problem.free_ends:
        far_spacing = _spacing_that_fits(problem, anchor, far_spacing)
    far_array = uniform_array(world, anchor, far_spacing)
    base = layout_of("", far_array, problem.given.end(end))
    blocks = Blocks(*planned_counts(world, end), held=problem.rules.centring[end].axes)

    starts = _starts(problem, end, blocks, far_spacing)
    starts.sort(key=lambda lengths: problem.estimate({end: blocks.face(lengths)}, base), reverse=True)
    steps = problem.effort.subarray_steps
    climbs = int(np.clip(steps // 300, 1, 6))
    found, steering = [], Steering(problem.objective.goal)
    steps_each = steps // climbs // len(_STIFFNESSES)
    for number, start in enumerate(starts[:climbs]):
        tick = partial(callback, Progress(_SHARE_FOR_CLIMBS * number / climbs, "Placing sub-arrays"))
        unknowns = ScaledBlocks(end, blocks, _scale(problem, blocks, start, far_array))
        variables = unknowns.variables(start)
        for stiffness in _STIFFNESSES:
            variables = climb(problem, unknowns, variables, steps_each, stiffness, tick, steering, base)
            found.append(unknowns.lengths(variables))
            if problem.world.design.minimums:
                steering.learn(problem.figures(unknowns.faces(variables), base))

    best = _best_allowed(problem, blocks, far_array, found + starts, part_of(callback, _SHARE_FOR_CLIMBS, 1))
    return layout_of("subarrays", split_array(world, end, blocks.subarrays(best)), far_array)


def _spacing_that_fits(problem: Problem, end: str, wanted: Lengths) -> Lengths:
    """Return the spacing nearest to the `wanted` one that a uniform array about the centre can have on its mount."""
    mount = problem.mounts[end]
    gaps = np.maximum(np.array(problem.world.end(end).elements) - 1, 1)
    widest = 2 * np.minimum(-mount.lower, mount.upper) / gaps
    spacing = np.minimum(np.maximum(wanted, mount.pitch), widest)
    return 2 * mount.snapped(spacing / 2)


def _starts(problem: Problem, end: str, blocks: Blocks, far_spacing: Lengths) -> list[BlockLengths]:
    world, mount, elements = problem.world, problem.mounts[end], problem.world.end(end).elements
    steps, gaps = grid_steps(elements), np.maximum(np.array(elements) - 1, 1)
    paraxial = mount.clipped(steps * nominal_spacings(world)[end])
    whole_mount = steps * mount.size / gaps + (mount.lower + mount.upper) / 2
    compact = equal_sines(world, end, mount, elements, 0.1)
    grids = [*direction_starts(world, end, mount, far_spacing), paraxial, whole_mount, compact]
    return [blocks.fitted(grid) for grid in grids]


def _scale(problem: Problem, blocks: Blocks, lengths: BlockLengths, far_array: AntennaArray) -> BlockLengths:
    """Return the change [m] of each length that turns a phase by about a radian."""
    end = other_end(far_array.end)
    foot, height = viewpoint(problem.world, end)
    # A sub-array far off to the side must move further for the same change of phase.
    squared_range = height**2 + ((lengths[:, :2] - foot) ** 2).sum(axis=1, keepdims=True)
    slant = squared_range / (height * problem.given.distance)
    for_centres = phase_length(problem, far_array.face) * slant * (problem.mounts[end].size > 0)
    for_spacings = for_centres / np.maximum(np.array(blocks.counts) / 3, 0.5)
    return np.column_stack([for_centres, for_spacings])


def _best_allowed(
    problem: Problem, blocks: Blocks, far_array: AntennaArray, candidates: list[BlockLengths], callback: Callback
) -> BlockLengths:
    """Return the best lengths that keep the rules exactly, searching on from the candidates."""
    end = other_end(far_array.end)
    mount = problem.mounts[end]

    def lengths_of(parameters: Lengths) -> BlockLengths:
        return blocks.centred(parameters.reshape(-1, 4), by_last_alone=mount.grid is not None)

    count = 4 * len(blocks.counts)
    base = {end: np.zeros(2)}
    basis = {end: np.array([blocks.face(lengths_of(unit)) for unit in np.eye(count)])}
    if far_array.end in problem.free_ends:
        base[far_array.end], basis[far_array.end] = far_array.face, np.zeros((count, 1, 1))
    widest = mount.size / np.maximum(np.array(blocks.counts) - 1, 1)
    lower = np.column_stack([np.broadcast_to(mount.lower, widest.shape), -widest]).ravel()
    upper = np.column_stack([np.broadcast_to(mount.upper, widest.shape), widest]).ravel()
    picker = Picker(problem, Family(base, basis, lower, upper))
    return lengths_of(fast_search(picker, np.reshape(candidates, (-1, count)), callback))
