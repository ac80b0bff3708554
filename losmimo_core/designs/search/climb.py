"""Gradient ascent on the exact channel, steered away from the mounts' limits."""

from collections.abc import Callable
from typing import Protocol

import numpy as np

from losmimo_core.basics.arrays import Array
from losmimo_core.designs.search.problem import Faces, Problem
from losmimo_core.world.layout import Layout


class Coordinates(Protocol):
    """Variables that stand for a layout, scaled so that a step of 1 turns a phase by about a radian."""

    bounds: Array | None

    def faces(self, variables: Array) -> Faces: ...

    def pull_back(self, variables: Array, gradients: Faces) -> Array:
        """Return the derivative by the variables, given that by each u and v."""
        ...


def phase_length(problem: Problem, far: Array) -> float:
    """Return the sideways move [m] that turns the phase across the far array, at `far` (N, 2), by about a radian."""
    plan = problem.plan
    return float(plan.wavelength * plan.link.distance / (2 * np.pi * max(np.std(far, axis=0).max(), plan.wavelength)))


def climb(
    problem: Problem,
    coordinates: Coordinates,
    variables: Array,
    steps: int,
    stiffness: float,
    tick: Callable[[], None],
    base: Layout | None = None,
) -> Array:
    """Return better variables after at most about `steps` evaluations. A higher `stiffness` keeps the limits closer."""
    from scipy.optimize import Bounds, minimize

    plan = problem.plan
    scale = max(float(problem.objective.values(*problem.positions(coordinates.faces(variables), base))), 1e-100)

    def loss(point: Array) -> tuple[float, Array]:
        tick()
        faces = coordinates.faces(point)
        value, gradients = problem.with_gradients(faces, base)
        total, slopes = -value / scale, {}
        for end, face in faces.items():
            mount = problem.mounts[end]
            reach = 1.02 * max(mount.min_spacing, mount.grid or 0, 1e-3 * plan.wavelength)
            intrusion, push = mount.penalty(face, reach)
            weight = stiffness / (reach**2 * len(face))
            total, slopes[end] = total + weight * intrusion, weight * push - gradients[end] / scale
        return 100 * total, 100 * coordinates.pull_back(point, slopes)

    bounds = None if coordinates.bounds is None else Bounds(*coordinates.bounds)
    result = minimize(
        loss,
        variables,
        jac=True,
        method="L-BFGS-B",
        bounds=bounds,
        options={"maxfun": steps, "maxiter": steps, "ftol": 1e-10, "gtol": 1e-7},
    )
    return np.asarray(result.x)
