"""Anneals a population of layouts, one antenna's hop at a time: a climb cannot follow a grid or leave its hill."""

from collections.abc import Sequence
from itertools import cycle, islice

import numpy as np

from losmimo_core.basics.arrays import FacePoints, Indices, Mask
from losmimo_core.designs.freeform.run import Run
from losmimo_core.designs.regular.uniform_search import promising_on_a_grid
from losmimo_core.designs.search.problem import Problem
from losmimo_core.designs.search.rules import Faces
from losmimo_core.designs.search.watch import Watch
from losmimo_core.world.layout import Layout

# Temperatures are shares of the score.
_HOT, _COLD = 0.008, 0.002
_STAGES = 24
_TRIES_A_HOP = 4
_SHARE_OF_LEAPS = 0.15
_LEAP = 0.2  # of the mount
_SHORTEST_HOP = 0.004  # of the mount, where it has no grid
_LESS_IF_KNOWN = 4
_EVEN_STARTS = 40
_FINALISTS = 3


def hops_for(problem: Problem) -> int:
    """Return how many steps of annealing a search takes: none without a grid. Minimums steer a climb instead."""
    if not any(mount.grid for mount in problem.mounts.values()) or not problem.objective.goal.is_plain:
        return 0
    steps = problem.effort.hopping[1] // (1 if problem.objective.has_range else 2)
    steps //= _LESS_IF_KNOWN if problem.known else 2 if problem.starts else 1
    return steps if steps >= _STAGES else 0


def hop(run: Run, rivals: Sequence[Layout]) -> None:
    """Offer the run the best layouts that hops lead to, from the best even arrays among `rivals` or its own best."""
    count, steps = run.problem.effort.hopping[0], run.hops
    if run.best is None or run.is_perfect or not steps:
        return
    # A climb's result lies in a hollow that hops seldom leave.
    even: list[Faces] = [run.problem.faces_of(layout) for layout in rivals if layout.method == "uniform-search"]
    if even:
        even += promising_on_a_grid(run.problem, _EVEN_STARTS, lambda _: run.tick())
    starts = [points for faces in even if (points := run.legal(run.pick(faces)))] or [run.best]
    population, ends = _Population(run, list(islice(cycle(starts), count))), list(run.movers)
    temperatures = np.geomspace(_HOT, _COLD, _STAGES)
    for temperature, cooler in zip(temperatures, temperatures * temperatures[1] / _HOT, strict=True):
        for step in range(steps // _STAGES):
            run.tick()
            population.step(ends[step % len(ends)], temperature)
        population.review()
        if population.record > run.problem.effort.enough and run.offer(population.finalists()[0]) and run.is_perfect:
            return
        population.thin_out(1 / cooler - 1 / temperature)
    for points in population.finalists():
        run.offer(points)


class _Population:
    """Layouts that keep their mounts' limits. Scores are logarithms."""

    def __init__(self, run: Run, members: Sequence[Faces]) -> None:
        self._run, self._watch, self._random = run, Watch(run.problem), run.random
        self._points = {end: np.array([points[end] for points in members]) for end in run.movers}
        self._leaders: list[tuple[float, Faces]] = []
        self._scores = np.log(self._watch.review(run.whole(self._points)))
        self._peak: tuple[float, Faces] = (-np.inf, members[0])

    @property
    def record(self) -> float:
        return max(score for score, _ in self._leaders)

    def finalists(self) -> list[Faces]:
        return [points for _, points in sorted(self._leaders, key=lambda leader: -leader[0])[:_FINALISTS]]

    def step(self, end: str, temperature: float) -> None:
        """Try one hop in each layout, and keep it by Metropolis's rule."""
        hopped, is_free = self._hopped(end)
        rows = np.flatnonzero(is_free)
        if not len(rows):
            return
        enough = self._scores[rows] - temperature * self._random.exponential(size=len(rows))
        tried = {name: own[rows] for name, own in {**self._points, end: hopped}.items()}
        scores = np.log(self._watch.scores(self._run.whole(tried), np.exp(enough)))
        is_kept = scores > enough
        kept = rows[is_kept]
        self._points[end][kept], self._scores[kept] = hopped[kept], scores[is_kept]
        self._note_peak()

    def _note_peak(self) -> None:
        best = self._scores.argmax()
        if self._scores[best] > self._peak[0]:
            self._peak = self._scores[best], {end: own[best].copy() for end, own in self._points.items()}

    def _hopped(self, end: str) -> tuple[FacePoints, Mask]:
        """Return each layout's points after the first of a few hops that ends in a free place, and whether one did."""
        mount, random = self._run.movers[end].mount, self._random
        trials = np.repeat(self._points[end], _TRIES_A_HOP, axis=0)
        every, movers = np.arange(len(trials)), trials.shape[1]
        rows = random.integers(movers, size=len(trials))
        before = trials[every, rows]
        trials[every, rows] = mount.snapped(mount.clipped(before + self._hops(end, len(trials))))
        is_free = (trials[every, rows] != before).any(axis=1)
        if (is_held := self._run.problem.rules.centring[end].axes).any():
            # Another antenna goes the other way, so that the mean stays.
            partners = (rows + random.integers(1, max(movers, 2), size=len(trials))) % movers
            trials[every, partners] -= (trials[every, rows] - before) * is_held
            is_free &= self._is_free(end, trials, partners)
        is_free &= self._is_free(end, trials, rows)
        by_layout = is_free.reshape(-1, _TRIES_A_HOP)
        return trials[every[::_TRIES_A_HOP] + by_layout.argmax(axis=1)], np.asarray(by_layout.any(axis=1))

    def _hops(self, end: str, count: int) -> FacePoints:
        mount, random = self._run.movers[end].mount, self._random
        near = mount.grid or mount.size.max() * _SHORTEST_HOP * 20 ** random.random((count, 1))
        is_leap = random.random((count, 1)) < _SHARE_OF_LEAPS
        return np.asarray(np.where(is_leap, _LEAP * mount.size, 0.8 * near) * random.normal(size=(count, 2)))

    def _is_free(self, end: str, trials: FacePoints, rows: Indices) -> Mask:
        """Whether in each trial the antenna of that row keeps the limits."""
        movers, every = self._run.movers[end], np.arange(len(trials))
        places = trials[every, rows]
        clashes = movers.mount.clashes(trials - places[:, None])
        clashes[every, rows] = False
        meets_fixed = movers.mount.clashes(movers.fixed - places[:, None]).any(axis=1)
        return np.asarray(~(movers.mount.blocked(places) | clashes.any(axis=1) | meets_fixed))

    def review(self) -> None:
        """Judge the stage's best layout in all cases, and from now on watch those in which the layouts are worst."""
        leader = self._peak[1]
        self._leaders.append((self._run.estimate(leader), leader))
        self._scores = np.log(self._watch.review(self._run.whole(self._points)))
        self._peak = (-np.inf, leader)
        self._note_peak()

    def thin_out(self, cooling: float) -> None:
        """Replace poor layouts by copies of good ones, as a rise of 1 / temperature by `cooling` asks."""
        weights = np.exp((self._scores - self._scores.max()) * cooling)
        marks = (self._random.random() + np.arange(len(weights))) / len(weights)
        rows = np.searchsorted(np.cumsum(weights)[:-1] / weights.sum(), marks)
        self._points, self._scores = {end: own[rows] for end, own in self._points.items()}, self._scores[rows]
