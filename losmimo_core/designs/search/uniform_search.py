"""The best uniform spacings on the exact channel."""

import numpy as np

from losmimo_core.basics.errors import NoDesignError
from losmimo_core.basics.geometry import grid_steps
from losmimo_core.basics.tasks import Callback
from losmimo_core.designs.closed_form.paraxial import USE_FREEFORM, nominal_spacings
from losmimo_core.designs.search.family import Family, search
from losmimo_core.designs.search.problem import Problem
from losmimo_core.world.layout import Layout, layout_of, uniform_array


def uniform_search(problem: Problem, callback: Callback) -> Layout:
    plan, mounts = problem.plan, problem.mounts
    if any(plan.end(end).pinned is not None for end in problem.free_ends):
        raise NoDesignError("only freeform can work round pinned antennas.", "design.method", USE_FREEFORM)
    unknowns = [(end, axis) for end in problem.free_ends for axis in (0, 1) if plan.end(end).elements[axis] > 1]
    basis = {
        end: np.array(
            [grid_steps(plan.end(end).elements) * np.eye(2)[axis] * (owner == end) for owner, axis in unknowns]
        )
        for end in problem.free_ends
    }
    lower = np.array([max(mounts[end].min_spacing, 1e-3 * plan.wavelength) for end, _ in unknowns])
    upper = np.array(
        [2 * min(-mounts[e].lower[a], mounts[e].upper[a]) / (plan.end(e).elements[a] - 1) for e, a in unknowns]
    )
    nominal = nominal_spacings(plan)
    family = Family({end: np.zeros(2) for end in basis}, basis, lower, upper)
    best = dict(
        zip(unknowns, search(problem, family, np.array([nominal[e][a] for e, a in unknowns]), callback), strict=True)
    )
    arrays = (
        uniform_array(plan.world, a.end, [best.get((a.end, axis), 0.0) for axis in (0, 1)]) if a.end in basis else a
        for a in problem.given.arrays
    )
    return layout_of("uniform-search", *arrays)
