"""Searches over a family of layouts that is linear in a few lengths, such as spacings."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from losmimo_core.basics import limits
from losmimo_core.basics.arrays import Array
from losmimo_core.basics.errors import Fix, InputError, NoDesignError
from losmimo_core.basics.tasks import Callback, Progress
from losmimo_core.designs.search.problem import Faces, Problem

Scorer = Callable[[Faces], Array]

_DEFAULT_GRID_STEPS = 200
_SEARCH_SECONDS = 1.0
_MOST_LAYOUTS = 4500


@dataclass(frozen=True, eq=False)
class Family:
    """Each end's u and v are `base` (N, 2) plus the parameters times `basis` (P, N, 2)."""

    base: Faces
    basis: Faces
    lower: Array
    upper: Array

    def faces(self, parameters: Array) -> dict[str, Array]:
        return {end: self.base[end] + np.tensordot(parameters, basis, 1) for end, basis in self.basis.items()}

    def on_grid(self, problem: Problem, parameters: Array) -> Array:
        """Round the parameters so that every antenna falls on its mount's grid."""
        for end, basis in self.basis.items():
            if grid := problem.mounts[end].grid:
                quantum = grid * np.where((basis % 1).any(axis=(1, 2)), 2, 1)
                parameters = np.where(basis.any(axis=(1, 2)), np.rint(parameters / quantum) * quantum, parameters)
        return parameters


def search(problem: Problem, family: Family, start: Array, callback: Callback, scorer: Scorer | None = None) -> Array:
    """Return the best parameters that keep the limits, by the search that the plan asks for."""
    design, count = problem.plan.design, len(start)
    lower = _per_parameter(design.search_from, family.lower, "design.search_from")
    upper = _per_parameter(design.search_to, family.upper, "design.search_to")
    if (design.search_from or design.search_to) and (lower > upper).any():
        raise InputError("the range ends before it starts. Raise it, or lower design.search_from.", "design.search_to")
    upper = np.maximum(lower, upper)
    run = _Search(problem, replace(family, lower=lower, upper=upper), callback, scorer)
    if design.search == "fast":
        return run.fast(np.clip(start, lower, upper)[None])
    default_steps = min(_DEFAULT_GRID_STEPS, int((_DEFAULT_GRID_STEPS**2) ** (1 / count)))
    step = _per_parameter(
        design.search_step, np.maximum((upper - lower) / max(default_steps - 1, 1), 1e-12), "design.search_step"
    )
    counts = np.floor((upper - lower) / step + 1e-6) + 1
    if np.log(counts).sum() > np.log(limits.GRID_SEARCH_POINTS):
        reason = f"the grid has more than the limit of {limits.GRID_SEARCH_POINTS} points. Take a larger step."
        raise InputError(reason, "design.search_step")
    shape = tuple(counts.astype(int))
    total, best = int(counts.prod()), np.empty((0, count))
    for first in range(0, total, 20_000):
        points = lower + step * np.transpose(np.unravel_index(np.arange(first, min(first + 20_000, total)), shape))
        best = run.best(np.concatenate([best, points]), 1, first / total, (first + len(points)) / total)[0]
    return _first(best)


def fast_search(problem: Problem, family: Family, starts: Array, callback: Callback) -> Array:
    return _Search(problem, family, callback, None).fast(starts)


def _per_parameter(given: Sequence[float] | None, default: Array, key: str) -> Array:
    if given and len(given) not in (1, len(default)):
        raise InputError(f"{len(default)} spacings are searched. Give one length, or {len(default)}.", key)
    return np.broadcast_to(given, default.shape) if given else default


def _first(parameters: Array) -> Array:
    if not len(parameters):
        raise NoDesignError(
            "no layout of this kind was found that keeps the mounting limits. Freeform places each antenna alone.",
            "design.method",
            Fix("Use freeform", {"design.method": "freeform"}),
        )
    return np.asarray(parameters[0])


class _Search:
    def __init__(self, problem: Problem, family: Family, callback: Callback, scorer: Scorer | None) -> None:
        self._problem, self._family, self._callback = problem, family, callback
        self._score = scorer or (lambda faces: problem.objective.values(*problem.positions(faces)))

    def best(
        self, points: Array, keep: int, start: float, stop: float, apart: Array | float = 0.0
    ) -> tuple[Array, Array]:
        """Return up to `keep` of the best points that keep the limits, none within `apart` of a better one."""
        problem, points = self._problem, self._family.on_grid(self._problem, points)
        scores = np.full(len(points), -np.inf)
        for first in range(0, len(points), problem.batch_size):
            self._callback(Progress(start + (stop - start) * first / len(points), "Searching spacings"))
            faces = self._family.faces(points[first : first + problem.batch_size])
            rows = np.flatnonzero(
                ~np.any([problem.mounts[e].blocked(f).any(axis=-1) for e, f in faces.items()], axis=0)
            )
            if len(rows):
                scores[first + rows] = self._score({end: face[rows] for end, face in faces.items()})
        chosen: list[int] = []
        open_rows = np.isfinite(scores)
        # Rounded, so that among equals the earliest point wins.
        for checked, row in enumerate(np.argsort(-scores.round(11), kind="stable")):
            if checked % 256 == 255:
                self._callback(Progress(stop, "Searching spacings"))
            if open_rows[row] and problem.allows(self._family.faces(points[row])):
                chosen.append(row)
                if len(chosen) == keep:
                    break
                open_rows &= (np.abs(points - points[row]) > apart * np.abs(points[row])).any(axis=1)
        return points[chosen], scores[chosen]

    def fast(self, starts: Array) -> Array:
        """Sample the whole range evenly, then close in on the best few separate hills."""
        lower, upper, count = self._family.lower, self._family.upper, starts.shape[1]
        budget = int(np.clip(_SEARCH_SECONDS / self._problem.objective.seconds, 16, _MOST_LAYOUTS))
        random = np.random.default_rng(self._problem.plan.design.seed)
        shares = _even_samples(budget // 2, count, random)
        positive = np.maximum(lower, 1e-3 * np.abs(upper)) + 1e-12
        # Half lie evenly in the length; half in its logarithm, where small spacings are not lost.
        samples = np.where(
            (np.arange(len(shares)) % 2 == 0)[:, None] | (lower < 0),
            lower + shares * (upper - lower),
            positive * np.abs(upper / positive) ** shares,
        )
        radius = min(0.25, 2 * len(samples) ** (-1 / count))
        points = np.concatenate([starts, [lower, upper], np.clip(samples, lower, upper)])
        hills, scores = self.best(points, 1 + budget // 600, 0, 0.5, radius)
        _first(hills)
        rounds = int(np.clip(budget // 16, 1, 14))
        for number in range(rounds):
            for hill in range(len(hills)):
                tries = max(budget // (2 * rounds * len(hills)), 2)
                near = hills[hill] * (1 + radius * 0.6**number * random.normal(size=(tries, count)))
                done = 0.5 + 0.5 * number / rounds
                found, score = self.best(np.clip(near, lower, upper), 1, done, done)
                if len(found) and score[0] > scores[hill] * (1 + 1e-10):
                    hills[hill], scores[hill] = found[0], score[0]
            if number in (3, 6):  # the losers' share of the work goes to the leaders
                leaders = np.sort(np.argsort(-scores, kind="stable")[: max(2, len(hills) // 2)])
                hills, scores = hills[leaders], scores[leaders]
        # Of hills that are as good as each other, the smallest array is the one to build.
        equals = np.flatnonzero(scores >= scores.max() * (1 - 1e-5))
        return np.asarray(hills[equals[np.abs(hills[equals]).sum(axis=1).argmin()]])


def _even_samples(count: int, dimensions: int, random: np.random.Generator) -> Array:
    """Return points in the unit cube with no clumps or holes: multiples of generalised golden ratios."""
    ratio = 2.0
    for _ in range(40):
        ratio = (1 + ratio) ** (1 / (dimensions + 1))
    return np.asarray(
        (random.random(dimensions) + np.outer(np.arange(count), ratio ** -np.arange(1.0, dimensions + 1))) % 1
    )
