"""Free-form design: every antenna is placed on the exact channel, within the limits."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from losmimo_core.basics.arrays import Array
from losmimo_core.basics.errors import Fix, NoDesignError, PlannerError
from losmimo_core.basics.tasks import Callback, Progress, part_of
from losmimo_core.designs.closed_form.paraxial import nominal_spacings
from losmimo_core.designs.search.climb import climb, phase_length
from losmimo_core.designs.search.movers import Movers, movers_of
from losmimo_core.designs.search.problem import Faces, Problem, Solver
from losmimo_core.designs.search.starts import direction_starts, equal_sines, shape_on, viewpoint
from losmimo_core.plan.sections import other_end
from losmimo_core.world.layout import Layout
from losmimo_core.world.mounts.packing import around, free_places

_SECONDS = 2.0
_LARGE_ARRAY_STEPS = 600
_MOST_STEPS = 3200
_STEPS_A_CLIMB = 220


class _Angles:
    """Each mover as two angles seen from the far end, in which the landscape is about evenly rough."""

    bounds: Array | None

    def __init__(self, problem: Problem, movers: dict[str, Movers], start: Faces) -> None:
        self._movers = movers
        self._rows = dict(
            zip(
                start,
                np.split(np.arange(sum(map(len, start.values()))), [len(next(iter(start.values())))]),
                strict=False,
            )
        )
        faces = {array.end: array.face for array in problem.given.arrays} | {
            e: movers[e].whole(start[e]) for e in start
        }
        columns = []
        for end, points in start.items():
            foot, height = viewpoint(problem.plan, end)
            step = phase_length(problem, faces[other_end(end)]) / problem.plan.link.distance
            columns += [(*foot, height, step, *movers[end].mount.lower, *movers[end].mount.upper)] * len(points)
        self._foot, self._height, self._step, lower, upper = np.split(np.array(columns), [2, 3, 4, 6], axis=1)
        self.bounds = np.array([self._variables(lower), self._variables(upper)])
        self._lower, self._upper = lower, upper
        self.start = self._variables(np.clip(np.concatenate(list(start.values())), lower, upper))

    def _variables(self, points: Array) -> Array:
        return np.asarray((np.arctan((points - self._foot) / self._height) / self._step).ravel())

    def points(self, variables: Array) -> dict[str, Array]:
        points = np.clip(
            self._foot + self._height * np.tan(variables.reshape(-1, 2) * self._step), self._lower, self._upper
        )
        return {end: points[rows] for end, rows in self._rows.items()}

    def faces(self, variables: Array) -> Faces:
        return {end: self._movers[end].whole(points) for end, points in self.points(variables).items()}

    def pull_back(self, variables: Array, gradients: Faces) -> Array:
        folded = np.concatenate([self._movers[end].fold(gradients[end]) for end in self._rows])
        return np.asarray(
            (folded * self._height * self._step / np.cos(variables.reshape(-1, 2) * self._step) ** 2).ravel()
        )


class _Run:
    """One seeded search. `best` only ever holds a layout that keeps the limits."""

    def __init__(self, problem: Problem, callback: Callback) -> None:
        self.problem, self._callback = problem, callback
        self.movers = {end: movers_of(problem, end) for end in problem.free_ends}
        self.random = np.random.default_rng(problem.plan.design.seed)
        self.best: dict[str, Array] | None = None
        self.best_score = -np.inf
        cost = problem.objective.gradient_seconds
        self.budget = int(np.clip(_SECONDS / cost, np.clip(10 * _SECONDS / cost, 20, _LARGE_ARRAY_STEPS), _MOST_STEPS))
        self.spent = 0

    @property
    def is_perfect(self) -> bool:
        return self.best_score >= self.problem.objective.ceiling * (1 - 1e-5)

    def tick(self, partial: Layout | None = None) -> None:
        self.spent += 1
        self._callback(Progress(min(self.spent / self.budget, 1.0), "Placing antennas", partial))

    def whole(self, points: Faces) -> dict[str, Array]:
        return {end: self.movers[end].whole(points[end]) for end in points}

    def score(self, points: Faces) -> Array:
        return self.problem.objective.values(*self.problem.positions(self.whole(points)))

    def offer(self, points: Faces) -> None:
        """Keep the nearest legal layout if it is the best so far."""
        legal = {end: placed for end in points if (placed := self.movers[end].legal(points[end])) is not None}
        if len(legal) == len(points) and (score := float(self.score(legal))) > self.best_score * (1 + 1e-9):
            self.best, self.best_score = legal, score
            self.tick(self.problem.layout(self.whole(legal), "freeform"))

    def climb(self, points: Faces, steps: int, stiffness: float) -> dict[str, Array]:
        angles = _Angles(self.problem, self.movers, points)
        return angles.points(climb(self.problem, angles, angles.start, steps, stiffness, self.tick))

    def shaken(self, points: Faces, strength: float) -> dict[str, Array]:
        """Return the points with a random nudge, which also breaks a symmetry that would hold the climb."""
        angles = _Angles(self.problem, self.movers, points)
        assert angles.bounds is not None
        return angles.points(
            np.clip(angles.start + strength * self.random.normal(size=angles.start.shape), *angles.bounds)
        )

    def exchange(self, end: str) -> None:
        """Move single antennas to the best of some free places: a climb cannot cross a keep-out or follow a grid."""
        movers, problem = self.movers[end], self.problem
        assert self.best is not None
        for row in self.random.permutation(len(self.best[end]))[: int(0.25 / (40 * problem.objective.seconds))]:
            points, mount = self.best[end], movers.mount
            far = mount.lower + self.random.random((24, 2)) * mount.size
            others = np.concatenate([np.delete(points, row, axis=0), movers.obstacles()])
            places = free_places(mount, np.concatenate([around(mount, points[row], 2), far]), others)
            self.tick()
            if len(places):
                trials = np.repeat(points[None], len(places), axis=0)
                trials[:, row] = places
                scores = self.score({**self.best, end: trials})
                if scores.max() > self.best_score * (1 + 1e-9):
                    self.best, self.best_score = ({**self.best, end: trials[scores.argmax()]}, float(scores.max()))


def freeform(problem: Problem, callback: Callback, others: tuple[Solver, ...]) -> Layout:
    """Return the best layout found. It is no worse than any layout of `others` that keeps the limits."""
    run = _Run(problem, lambda step: callback(replace(step, fraction=0.25 + 0.75 * step.fraction)))
    starts = _own_starts(run)
    for number, solver in enumerate(others):
        with suppress(PlannerError):
            layout = problem.solve(
                solver, part_of(callback, 0.25 * number / len(others), 0.25 * (number + 1) / len(others))
            )
            starts.append({end: run.movers[end].pick(face) for end, face in problem.faces_of(layout).items()})
            run.offer(starts[-1])
    starts = [{e: run.movers[e].mount.clipped(p) for e, p in s.items()} for s in starts]
    if any(problem.plan.end(end).pinned is not None for end in problem.free_ends):
        run.offer(starts[0])
    starts.sort(key=lambda points: -float(run.score(points)))
    run.offer(starts[0])
    _improve(run, starts)
    if run.best is None:
        raise NoDesignError(
            "no places were found for all antennas, given the pinned ones or the symmetry. Allow more room.",
            f"{problem.free_ends[-1]}.max_size",
            Fix("Allow any layout", {"design.symmetric": None}) if problem.plan.design.symmetric else None,
        )
    return problem.layout(
        {end: _in_reading_order(problem, end, face) for end, face in run.whole(run.best).items()}, "freeform"
    )


def _improve(run: _Run, starts: list[dict[str, Array]]) -> None:
    """Climb from the best starts, then again and again from a shaken copy of the best layout."""
    steps = min(_STEPS_A_CLIMB, run.budget // 2)
    number = 0
    while run.spent < run.budget and not run.is_perfect:
        is_fresh = run.best is None or (number < len(starts) and run.spent < 0.5 * run.budget)
        source = starts[number % len(starts)] if is_fresh or run.best is None else run.best
        points = run.climb(run.shaken(source, 0.02 if is_fresh else run.random.uniform(0.15, 0.7)), steps, 1e-3)
        if run.score(points) > run.best_score:
            run.offer(points if run.problem.allows(run.whole(points)) else run.climb(points, steps // 2, 1.0))
        for end, movers in run.movers.items():
            if run.best and (movers.mount.grid or len(movers.mount.keep_outs)) and number % 3 == 2:
                run.exchange(end)
        number += 1
    if run.best and not run.is_perfect:
        run.offer(run.climb(run.best, steps, 1.0))
        for end in run.movers:
            run.exchange(end)


def _own_starts(run: _Run) -> list[dict[str, Array]]:
    problem, plan = run.problem, run.problem.plan
    nominal = nominal_spacings(plan)
    by_end = {}
    for end, mount in problem.mounts.items():
        count = plan.end(end).count
        faces = direction_starts(plan, end, mount, nominal[other_end(end)])
        if mount.size.min() > 0 and min(plan.end(end).elements) == 1:  # a line that may spread over a rectangle
            side = int(np.ceil(np.sqrt(count)))
            faces += [
                equal_sines(plan, end, mount, shape_on(mount, (side, side)), np.full(2, s))[:count]
                for s in (1, 0.6, 0.33)
            ]
        if plan.end(end).pinned is not None:
            faces.insert(0, problem.given.end(end).face)
        by_end[end] = [run.movers[end].pick(face) for face in faces]
    return [
        {end: faces[n % len(faces)] for end, faces in by_end.items()} for n in range(max(map(len, by_end.values())))
    ]


def _in_reading_order(problem: Problem, end: str, face: Array) -> Array:
    """Number the antennas along axis 1, unless the user has numbered them."""
    return face if problem.plan.end(end).pinned is not None else face[np.lexsort(face.T[::-1])]
