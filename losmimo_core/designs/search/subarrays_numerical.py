"""Sub-arrays where no closed form exists: their centres and spacings are climbed on the exact channel."""

from functools import partial

import numpy as np

from losmimo_core.basics.arrays import Array
from losmimo_core.basics.geometry import grid_steps
from losmimo_core.basics.tasks import Callback, Progress, part_of
from losmimo_core.designs.closed_form.paraxial import nominal_spacings, split_roles
from losmimo_core.designs.closed_form.splitting import planned_counts
from losmimo_core.designs.search.climb import climb, phase_length
from losmimo_core.designs.search.family import Family, fast_search
from losmimo_core.designs.search.problem import Faces, Problem
from losmimo_core.designs.search.starts import direction_starts, equal_sines, viewpoint
from losmimo_core.world.layout import Layout, layout_of, split_array, subarray, uniform_array

_SECONDS = 1.2


class _Blocks:
    """Four lengths a sub-array: its centre's u and v, and its two spacings."""

    bounds: Array | None = None

    def __init__(self, end: str, first: list[int], second: list[int]) -> None:
        self.end = end
        self.counts = [(a, b) for a in first for b in second]
        self.owner = np.repeat(np.arange(len(self.counts)), np.prod(self.counts, axis=1))
        self.steps = np.concatenate([grid_steps(counts) for counts in self.counts])
        flat = np.arange(sum(first) * sum(second)).reshape(sum(first), -1)
        bands = np.split(flat, np.cumsum(first)[:-1])
        self.order = np.concatenate(
            [b.ravel() for band in bands for b in np.split(band, np.cumsum(second)[:-1], axis=1)]
        )
        self.scale = np.ones((len(self.counts), 4))

    def _per_block(self, values: Array) -> Array:
        return np.add.reduceat(values, np.flatnonzero(np.diff(self.owner, prepend=-1)))

    def fitted(self, grid: Array) -> Array:
        """Return the lengths (blocks, 4) that best match antennas listed row by row."""
        face = grid[self.order]
        centres = self._per_block(face) / np.prod(self.counts, axis=1)[:, None]
        return np.column_stack(
            [centres, self._per_block(face * self.steps) / np.maximum(self._per_block(self.steps**2), 1e-9)]
        )

    def face(self, lengths: Array) -> Array:
        return np.asarray(lengths[self.owner, :2] + lengths[self.owner, 2:] * self.steps)

    def faces(self, variables: Array) -> Faces:
        return {self.end: self.face(variables.reshape(-1, 4) * self.scale)}

    def pull_back(self, variables: Array, gradients: Faces) -> Array:
        by_face = gradients[self.end]
        return np.asarray((self._per_block(np.column_stack([by_face, by_face * self.steps])) * self.scale).ravel())


def numerical_subarrays(problem: Problem, callback: Callback) -> Layout:
    plan = problem.plan
    end, anchor, far_spacing = split_roles(plan)
    mount, elements = problem.mounts[end], plan.end(end).elements
    if anchor in problem.free_ends:
        far = problem.mounts[anchor]
        widest = 2 * np.minimum(-far.lower, far.upper) / np.maximum(np.array(plan.end(anchor).elements) - 1, 1)
        far_spacing = 2 * far.snapped(np.minimum(np.maximum(far_spacing, far.min_spacing), widest) / 2)
    far_array = uniform_array(plan.world, anchor, far_spacing)
    base = layout_of("", far_array, problem.given.end(end))
    blocks = _Blocks(end, *planned_counts(plan, end))

    grids = direction_starts(plan, end, mount, far_spacing)
    grids.append(mount.clipped(grid_steps(elements) * nominal_spacings(plan)[end]))
    grids.append(
        grid_steps(elements) * mount.size / np.maximum(np.array(elements) - 1, 1) + (mount.lower + mount.upper) / 2
    )
    grids.append(equal_sines(plan, end, mount, elements, np.full(2, 0.1)))
    starts = [blocks.fitted(grid) for grid in grids]
    starts.sort(
        key=lambda lengths: -float(problem.objective.values(*problem.positions({end: blocks.face(lengths)}, base)))
    )

    evaluations = int(np.clip(_SECONDS / problem.objective.gradient_seconds, 12, 3000))
    climbs = int(np.clip(evaluations // 300, 1, 6))
    foot, height = viewpoint(plan, end)
    found = []
    for number, lengths in enumerate(starts[:climbs]):
        # A sub-array far off to the side must move further for the same change of phase.
        slant = (
            (1 + ((lengths[:, :2] - foot) ** 2).sum(axis=1, keepdims=True) / height**2) * height / plan.link.distance
        )
        blocks.scale = phase_length(problem, far_array.face) * slant * np.tile(mount.size > 0, 2)
        blocks.scale[:, 2:] /= np.maximum(np.array(blocks.counts) / 3, 0.5)
        variables = (lengths / np.where(blocks.scale > 0, blocks.scale, np.inf)).ravel()
        for stiffness in (1e-3, 1.0, 100.0):
            progress = Progress(0.9 * number / climbs, "Placing sub-arrays")
            variables = climb(
                problem, blocks, variables, evaluations // climbs // 3, stiffness, partial(callback, progress), base
            )
            found.append((variables.reshape(-1, 4) * blocks.scale).ravel())

    best = _best_allowed(problem, blocks, far_array.face, np.array([*found, *(s.ravel() for s in starts)]), callback)
    placed = [
        subarray(counts, row[:2], np.abs(row[2:]))
        for counts, row in zip(blocks.counts, best.reshape(-1, 4), strict=True)
    ]
    return layout_of("subarrays", split_array(plan.world, end, placed), far_array)


def _best_allowed(problem: Problem, blocks: _Blocks, far_face: Array, candidates: Array, callback: Callback) -> Array:
    """Return the best lengths that keep the limits exactly, searching on from the candidates."""
    end, mount = blocks.end, problem.mounts[blocks.end]
    basis = np.array([blocks.face(unit.reshape(-1, 4)) for unit in np.eye(candidates.shape[1])])
    spacing = mount.size / np.maximum(np.array(blocks.counts) - 1, 1)
    lower = np.column_stack([np.broadcast_to(mount.lower, spacing.shape), -spacing]).ravel()
    upper = np.column_stack([np.broadcast_to(mount.upper, spacing.shape), spacing]).ravel()
    family = Family(
        {name: np.zeros(2) if name == end else far_face for name in problem.free_ends},
        {name: basis if name == end else np.zeros((len(basis), 1, 1)) for name in problem.free_ends},
        lower,
        upper,
    )
    return fast_search(problem, family, candidates, part_of(callback, 0.9, 1))
