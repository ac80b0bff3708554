"""Gradient ascent on the exact channel, steered away from the rules' limits."""

from collections.abc import Callable
from functools import partial
from typing import Protocol

import numpy as np

from losmimo_core.basics.arrays import FacePoints, Reals
from losmimo_core.designs.search.penalties import mount_penalty, nearness_penalty
from losmimo_core.designs.search.problem import Problem
from losmimo_core.designs.search.rules import Faces
from losmimo_core.designs.search.steering import Steering, soft_size
from losmimo_core.world.ends import other_end
from losmimo_core.world.layout import Layout

SOFT, FIRM, HARD = 1e-3, 1.0, 100.0
"""How stiff the limits are. While they are soft, antennas can slip past each other."""

# L-BFGS-B's first step is as long as the gradient, so the loss is scaled to make that about a radian.
_LOSS_SCALE = 100.0
_SPARE_GAP = 1.02
_SPARE_SEPARATION = 1.1
_NEARNESS_WEIGHT = 30.0
_CENTRING_WEIGHT = 1.0


class Unknowns(Protocol):
    """Variables that stand for a layout, scaled so that a step of 1 turns a phase by about a radian."""

    @property
    def bounds(self) -> Reals | None:
        """The least and the largest value (2, variables) of each."""
        ...

    def faces(self, variables: Reals) -> Faces: ...

    def pull_back(self, variables: Reals, gradients: Faces) -> Reals:
        """Return the derivative by the variables, given that by each u and v."""
        ...


def phase_length(problem: Problem, far: FacePoints) -> float:
    """Return the sideways move [m] that turns the phase across the far array, at `far` (N, 2), by about a radian."""
    wavelength = problem.world.wavelength
    spread = max(float(np.std(far, axis=0).max()), wavelength)
    return wavelength * problem.given.distance / (2 * np.pi * spread)


class _Loss:
    """The objective relative to the start's, negated, plus a penalty for each rule and minimum."""

    def __init__(
        self, problem: Problem, start: Faces, stiffness: float, base: Layout | None, steering: Steering
    ) -> None:
        self._problem, self._stiffness, self._base = problem, stiffness, base
        self._cases = problem.objective.cases_near(*problem.rules.positions(start, base))
        self.worth = worth = max(problem.worth(start, base), 1e-100)
        self._blend = partial(steering.loss, worth)
        self._usual_size = max(1 / worth, problem.world.wavelength) if steering.shrinks else None
        faces = {array.end: array.face for array in (base or problem.given).arrays} | dict(start)
        self._phase_lengths = {end: phase_length(problem, faces[other_end(end)]) for end in start}
        self._rules = {end: [self._off_mount] for end in start}
        for end in start:
            if problem.rules.centring[end].axes.any():
                self._rules[end].append(self._off_centre)

    def __call__(self, faces: Faces) -> tuple[float, dict[str, FacePoints]]:
        problem = self._problem
        tx, rx = problem.rules.positions(faces, self._base)
        total, by_tx, by_rx = problem.objective.with_gradients(tx, rx, self._cases, self._blend)

        separation = _SPARE_SEPARATION * problem.rules.separation
        if problem.rules.gap_along_link(tx, rx) < separation:
            nearness, push_tx, push_rx = nearness_penalty(tx, rx, separation)
            total += _NEARNESS_WEIGHT * nearness
            by_tx, by_rx = by_tx + _NEARNESS_WEIGHT * push_tx, by_rx + _NEARNESS_WEIGHT * push_rx

        gradients = problem.on_faces(faces, by_tx, by_rx)
        if self._usual_size:
            size, by_face = soft_size(faces, self._usual_size)
            total += size
            gradients = {end: gradients[end] + by_face[end] for end in faces}
        for end, face in faces.items():
            for rule in self._rules[end]:
                penalty, push = rule(end, face)
                total += penalty
                gradients[end] += push
        return total, gradients

    def _off_mount(self, end: str, face: FacePoints) -> tuple[float, FacePoints]:
        mount = self._problem.mounts[end]
        gap = _SPARE_GAP * max(float(mount.pitch.min()), mount.grid or 0, 1e-3 * self._problem.world.wavelength)
        intrusion, push = mount_penalty(mount, face, gap)
        weight = self._stiffness / (gap**2 * len(face))
        return weight * intrusion, weight * push

    def _off_centre(self, end: str, face: FacePoints) -> tuple[float, FacePoints]:
        error = self._problem.rules.centring[end].error(face)
        weight = _CENTRING_WEIGHT / self._phase_lengths[end] ** 2
        return weight * float(error @ error), 2 * weight * error / len(face)


def climb(
    problem: Problem,
    unknowns: Unknowns,
    start: Reals,
    steps: int,
    stiffness: float,
    tick: Callable[[], None],
    steering: Steering,
    base: Layout | None = None,
) -> Reals:
    """Return better variables after at most about `steps` evaluations. `base` places an end that is not moved."""
    from scipy.optimize import Bounds, OptimizeResult, minimize

    loss = _Loss(problem, unknowns.faces(start), stiffness, base, steering)

    def loss_and_gradient(variables: Reals) -> tuple[float, Reals]:
        tick()
        total, gradients = loss(unknowns.faces(variables))
        return _LOSS_SCALE * total, _LOSS_SCALE * unknowns.pull_back(variables, gradients)

    objective = problem.objective
    at_the_bound = -_LOSS_SCALE * problem.effort.enough / loss.worth if objective.goal.is_plain else -np.inf

    def stop_at_the_bound(intermediate_result: OptimizeResult) -> None:
        if intermediate_result.fun < at_the_bound:
            raise StopIteration

    result = minimize(
        loss_and_gradient,
        np.asarray(start, float),
        jac=True,
        method="L-BFGS-B",
        bounds=None if unknowns.bounds is None else Bounds(*unknowns.bounds),
        callback=stop_at_the_bound,
        options={
            "maxfun": steps,
            "maxiter": steps,
            "ftol": 1e-6 if problem.effort.is_costly else 1e-10,
            "gtol": 1e-7,
        },
    )
    return np.asarray(result.x)
