"""The state of one free-form search, and the moves that it can make. "Points" are the movers' u and v."""

import numpy as np

from losmimo_core.basics.arrays import FacePoints
from losmimo_core.basics.tasks import Callback, Progress
from losmimo_core.designs.freeform.angles import Angles
from losmimo_core.designs.freeform.movers import movers_of
from losmimo_core.designs.search.climb import climb
from losmimo_core.designs.search.goal import FALLS_SHORT
from losmimo_core.designs.search.problem import Problem
from losmimo_core.designs.search.rules import Faces
from losmimo_core.designs.search.steering import Steering
from losmimo_core.world.layout import Layout
from losmimo_core.world.mounts.placing import around, free_places

STEPS_A_CLIMB = 220

_A_GAIN = 1 + 1e-9
_FAR_PLACES = 24


class Run:
    """One seeded search. `best` only ever holds a layout that keeps the rules."""

    def __init__(self, problem: Problem, callback: Callback, budget: int, room: float | None = None) -> None:
        self.problem, self._callback = problem, callback
        self.movers = {end: movers_of(problem, end) for end in problem.free_ends}
        self.random = np.random.default_rng(problem.world.design.seed)
        self.best: Faces | None = None
        self.best_score = -np.inf
        self.budget = budget
        self.hops = 0  # steps of annealing, besides the budget
        self.spent = 0
        self.steering = Steering(problem.objective.goal, room)

    @property
    def meets_minimums(self) -> bool:
        return self.best_score > FALLS_SHORT

    @property
    def is_perfect(self) -> bool:
        return self.best_score >= self.problem.effort.enough

    def tick(self, partial: Layout | None = None) -> None:
        self.spent += 1
        self._callback(Progress(min(self.spent / (self.budget + self.hops), 1.0), "Placing antennas", partial))

    def pick(self, faces: Faces) -> dict[str, FacePoints]:
        return {end: self.movers[end].pick(face) for end, face in faces.items()}

    def whole(self, points: Faces) -> dict[str, FacePoints]:
        return {end: self.movers[end].whole(own) for end, own in points.items()}

    def centred(self, points: Faces) -> dict[str, FacePoints]:
        """Return the points with each array's mean in place, as far as the mounts' boxes allow."""
        return {end: self.movers[end].mount.clipped(self.movers[end].centred(own)) for end, own in points.items()}

    def estimate(self, points: Faces) -> float:
        return self.problem.estimate(self.whole(points))

    def legal(self, points: Faces) -> Faces | None:
        """Return the nearest layout that keeps the mounts' limits, if one is found."""
        legal = {}
        for end, own in points.items():
            placed = self.movers[end].legal(own)
            if placed is None:
                return None
            legal[end] = placed
        return legal

    def offer(self, points: Faces) -> bool:
        """Keep the nearest layout that keeps the rules, and say so, if it is the best so far."""
        if self.problem.effort.is_crowd and self.estimate(points) <= self.best_score:
            return False  # parting a crowd takes long
        legal = self.legal(points)
        if legal is None or not self._keep_if_better(legal):
            return False
        self.tick(self.problem.layout(self.whole(legal), "freeform"))
        return True

    def _keep_if_better(self, legal: Faces) -> bool:
        faces = self.whole(legal)
        if not self.problem.rules.are_apart(*self.problem.rules.positions(faces)):
            return False
        score = self.problem.score(faces)
        if score <= self.best_score * _A_GAIN:
            return False
        self.best, self.best_score = legal, score
        return True

    def climbed(self, points: Faces, steps: int, stiffness: float) -> dict[str, FacePoints]:
        angles = Angles(self.problem, self.movers, points)
        return angles.points(climb(self.problem, angles, angles.start, steps, stiffness, self.tick, self.steering))

    def shaken(self, points: Faces, strength: float) -> dict[str, FacePoints]:
        """Return the points with a random nudge, which also breaks a symmetry that would hold the climb."""
        angles = Angles(self.problem, self.movers, points)
        nudged = angles.start + strength * self.random.normal(size=angles.start.shape)
        return angles.points(np.clip(nudged, *angles.bounds))

    def exchange(self, end: str) -> None:
        """Move single antennas to the best of some free places: a climb cannot cross a keep-out or follow a grid."""
        if self.best is None:
            return
        rows = self.random.permutation(len(self.best[end]))
        for row in rows[: self.problem.effort.antennas_to_exchange]:
            self.tick()
            trials = self._with_one_moved(end, self.best[end], row)
            if not len(trials):
                continue
            faces = self.whole({**self.best, end: self.movers[end].centred(trials)})
            scores = self.problem.scores(faces, self.best_score)
            if scores.max() > self.best_score * _A_GAIN:
                placed = self.movers[end].legal(trials[scores.argmax()])
                if placed is not None:
                    self._keep_if_better({**self.best, end: placed})

    def _with_one_moved(self, end: str, points: FacePoints, row: int) -> FacePoints:
        """Return copies (K, N, 2) of one end's points, each with that antenna in another free place, near or far."""
        mount = self.movers[end].mount
        far_places = mount.lower + self.random.random((_FAR_PLACES, 2)) * mount.size
        candidates = np.concatenate([around(mount, points[row], 2), far_places])
        others = np.concatenate([np.delete(points, row, axis=0), self.movers[end].fixed])
        places = free_places(mount, candidates, others)
        trials = np.repeat(points[None], len(places), axis=0)
        trials[:, row] = places
        return trials
