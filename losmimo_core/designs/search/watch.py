"""Quick scores for the many trials of annealing. They may be a little off, so the problem judges what is kept."""

from dataclasses import replace

import numpy as np

from losmimo_core.basics.arrays import Reals
from losmimo_core.designs.search.objective import Objective
from losmimo_core.designs.search.problem import Problem
from losmimo_core.designs.search.rules import Faces

_MOST_WATCHED = 5
_PROBES = 6
_NO_MATTER = 0.005
_LEAST_SCORE = 1e-300


class Watch:
    """Scores batches of layouts. Over a range it watches only the cases in which they were last at their worst."""

    def __init__(self, problem: Problem) -> None:
        self._rules, self._objective = problem.rules, _plainest(problem)
        self._ranges = self._objective.judge.states[0]
        self._picks_cases = self._objective.has_range and not self._objective.goal.built
        self._watched = self._ranges.few_cases

    def review(self, faces: Faces) -> Reals:
        """Return the layouts' scores in all cases, and choose those to watch."""
        if not self._picks_cases:
            return self.scores(faces, np.zeros(()))
        cases = self._ranges.few_cases
        snrs = self._ranges.snrs(*self._rules.positions(faces), cases)
        scores = self._objective.of_cases(snrs[..., None, :])
        # The phases are slowest in the first case and fastest in the last: unwatched, a layout soon fails there.
        rows = [0, len(cases) - 1]
        while len(rows) < _MOST_WATCHED:
            others = np.setdiff1d(np.arange(len(cases)), rows)
            sums = np.minimum(scores[others], scores[rows].min(axis=0)).sum(axis=1) + 1e-6 * scores[others].sum(axis=1)
            rows.append(int(others[sums.argmin()]))
        self._watched = cases[rows]
        return np.asarray(np.maximum(scores.min(axis=0), _LEAST_SCORE))

    def scores(self, faces: Faces, enough: Reals) -> Reals:
        """Return the layouts' scores. One that falls below what is `enough` for it is looked at no further."""
        tx, rx = self._rules.positions(faces)
        if not self._picks_cases:
            return np.maximum(self._objective.estimates(tx, rx), _LEAST_SCORE)
        tx, rx = (np.broadcast_to(end, (len(enough), *end.shape[-2:])) for end in (tx, rx))
        scores = np.full(len(enough), np.inf)
        for cases in (self._watched[1:2], self._watched[:1], self._watched[2:]):
            if len(rows := np.flatnonzero(scores > enough)):
                snrs = np.moveaxis(self._ranges.snrs(tx[rows], rx[rows], cases), 0, -2)
                scores[rows] = np.minimum(scores[rows], self._objective.of_cases(snrs))
        return np.asarray(np.maximum(scores, _LEAST_SCORE))


def _plainest(problem: Problem) -> Objective:
    """Return the objective in free space, which is several times as quick, where the effects scale all scores alike."""
    objective, world = problem.objective, problem.objective.judge.world
    if not world.effects or world.reflectors or world.room or world.hop or world.radio.ports > 1:
        return objective
    plain, random = Objective(replace(world, effects=())), np.random.default_rng(0)
    probes = {
        end: mount.lower + mount.size * random.random((_PROBES, world.end(end).count, 2))
        for end, mount in problem.mounts.items()
    }
    positions = problem.rules.positions(probes)
    ratios = objective.estimates(*positions) / np.maximum(plain.estimates(*positions), _LEAST_SCORE)
    return plain if ratios.std() < _NO_MATTER * ratios.mean() else objective
