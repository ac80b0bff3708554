"""The variables of a free-form climb."""

import numpy as np

from losmimo_core.basics.arrays import FacePoints, Reals
from losmimo_core.designs.freeform.movers import Movers
from losmimo_core.designs.search.climb import phase_length
from losmimo_core.designs.search.problem import Problem
from losmimo_core.designs.search.rules import Faces
from losmimo_core.designs.search.starts import viewpoint
from losmimo_core.world.ends import other_end


class _View:
    """One end's plane as the far end sees it. A variable counts angle in units of `step` [rad]."""

    def __init__(self, problem: Problem, end: str, movers: Movers, far: FacePoints) -> None:
        self._foot, self._height = viewpoint(problem.world, end)
        self._step = phase_length(problem, far) / problem.given.distance
        self._mount = movers.mount

    def variables(self, points: FacePoints) -> Reals:
        angles = np.arctan((self._mount.clipped(points) - self._foot) / self._height)
        return np.asarray(angles / self._step)

    def points(self, variables: Reals) -> FacePoints:
        return self._mount.clipped(self._foot + self._height * np.tan(variables * self._step))

    def metres_per_unit(self, variables: Reals) -> Reals:
        return np.asarray(self._height * self._step / np.cos(variables * self._step) ** 2)


class Angles:
    """Each mover as two angles seen from the far end, in which the landscape is about evenly rough."""

    def __init__(self, problem: Problem, movers: dict[str, Movers], start: Faces) -> None:
        self._movers = movers
        faces = {array.end: array.face for array in problem.given.arrays}
        faces |= {end: movers[end].whole(points) for end, points in start.items()}
        self._views = {end: _View(problem, end, movers[end], faces[other_end(end)]) for end in start}
        self._rows, first = {}, 0
        for end, points in start.items():
            self._rows[end] = slice(first, first + len(points))
            first += len(points)
        self.start = self._variables(start)
        lowest = {end: np.broadcast_to(movers[end].mount.lower, points.shape) for end, points in start.items()}
        highest = {end: np.broadcast_to(movers[end].mount.upper, points.shape) for end, points in start.items()}
        self.bounds: Reals = np.array([self._variables(lowest), self._variables(highest)])

    def _variables(self, points: Faces) -> Reals:
        return np.concatenate([view.variables(points[end]) for end, view in self._views.items()]).ravel()

    def _by_end(self, variables: Reals) -> dict[str, Reals]:
        pairs = variables.reshape(-1, 2)
        return {end: pairs[rows] for end, rows in self._rows.items()}

    def points(self, variables: Reals) -> dict[str, FacePoints]:
        """Return the movers' u and v."""
        return {end: self._views[end].points(own) for end, own in self._by_end(variables).items()}

    def faces(self, variables: Reals) -> Faces:
        return {end: self._movers[end].whole(points) for end, points in self.points(variables).items()}

    def pull_back(self, variables: Reals, gradients: Faces) -> Reals:
        by_angle = [
            self._movers[end].fold(gradients[end]) * self._views[end].metres_per_unit(own)
            for end, own in self._by_end(variables).items()
        ]
        return np.concatenate(by_angle).ravel()
