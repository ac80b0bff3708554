"""A family of layouts that a few lengths describe, such as spacings, and the choice among its members."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from losmimo_core.basics.arrays import FacePoints, Lengths, Reals
from losmimo_core.basics.errors import NoDesignError
from losmimo_core.basics.messages import MethodName, say
from losmimo_core.basics.tasks import Callback, Progress
from losmimo_core.designs.closed_form.paraxial import USE_FREEFORM
from losmimo_core.designs.search.problem import Problem
from losmimo_core.designs.search.rules import Faces

Parameters = Lengths
"""The lengths [m] that pick members of a family, shape (..., P)."""
Scorer = Callable[[Faces, float], Reals]
"""Scores a batch of layouts, as `Problem.scores` does."""

SEARCHING = "Searching spacings"


@dataclass(frozen=True, eq=False)
class Family:
    """Each end's u and v are `base` (N, 2) plus the parameters times `basis` (P, N, 2).

    An end is then slid as little as brings it onto its `grids` (2: the pitch along each axis, or 0 for none), and
    inside its box (2, 2) in `slides`.
    """

    base: Faces
    basis: Faces
    lower: Parameters
    upper: Parameters
    slides: Mapping[str, Lengths] = field(default_factory=dict)
    grids: Mapping[str, Lengths] = field(default_factory=dict)

    def faces(self, parameters: Parameters) -> dict[str, FacePoints]:
        faces = {end: self.base[end] + np.tensordot(parameters, basis, 1) for end, basis in self.basis.items()}
        for end, pitches in self.grids.items():
            faces[end] = faces[end] + _slide_onto(pitches, faces[end])[..., None, :]
        for end, box in self.slides.items():
            faces[end] = faces[end] + _slide_into(box, faces[end])[..., None, :]
        return faces

    def steps(self, problem: Problem) -> Parameters:
        """Return the step of each parameter that keeps every antenna on its mount's grid; 0 where there is none."""
        steps = np.zeros(len(self.lower))
        for end, basis in self.basis.items():
            if grid := problem.mounts[end].grid:
                is_held = self.grids.get(end, np.zeros(2)) == 0
                moves_by_halves = (basis % 1 * is_held).any(axis=(1, 2))
                steps = np.where(basis.any(axis=(1, 2)), grid * np.where(moves_by_halves, 2, 1), steps)
        return steps

    def on_grid(self, problem: Problem, parameters: Parameters) -> Parameters:
        """Return the distinct points (K, P) that are left, in order, once they are rounded to their `steps`."""
        steps = self.steps(problem)
        if not steps.any():
            return parameters
        rounded = np.where(steps > 0, np.rint(parameters / np.where(steps > 0, steps, 1)) * steps, parameters)
        return np.asarray(rounded[np.sort(np.unique(rounded, axis=0, return_index=True)[1])])


def _slide_onto(pitches: Lengths, face: FacePoints) -> Lengths:
    """Return the least shift (..., 2) that brings an even array onto a grid. Half a pitch always goes the same way."""
    in_pitches = face[..., 0, :] / np.where(pitches > 0, pitches, 1)
    return np.asarray((np.rint(in_pitches + 1e-6) - in_pitches) * pitches)


def _slide_into(box: Lengths, face: FacePoints) -> Lengths:
    """Return the least shift (..., 2) that brings an array (..., N, 2) inside a box, if it is small enough."""
    return np.asarray(np.clip(0.0, box[0] - face.min(axis=-2), box[1] - face.max(axis=-2)))


class Picker:
    """Picks a family's best members among those that keep the rules."""

    def __init__(self, problem: Problem, family: Family, scorer: Scorer | None = None) -> None:
        self.problem, self.family = problem, family
        self._scorer = scorer or problem.scores

    def best(
        self, points: Parameters, callback: Callback, keep: int = 1, apart: float = 0.0, to_beat: float = -np.inf
    ) -> tuple[Parameters, Reals]:
        """Return up to `keep` of the best points and their scores, none within a share `apart` of a better one."""
        points = self.family.on_grid(self.problem, points)
        scores = self._scores(points, callback, to_beat)
        is_open = scores > to_beat
        chosen: list[int] = []
        # Rounded, so that among equals the earliest point wins.
        best_first = np.argsort(-np.log(np.maximum(scores, 1e-300)).round(11), kind="stable")
        for checked, row in enumerate(best_first[is_open[best_first]]):
            if checked % 256 == 255:
                callback(Progress(1.0, SEARCHING))
            if is_open[row] and self.problem.rules.allows(self.family.faces(points[row])):
                chosen.append(row)
                if len(chosen) == keep:
                    break
                is_open &= (np.abs(points - points[row]) > apart * np.abs(points[row])).any(axis=1)
        if self.problem.objective.has_range:  # only the best score is exact so far
            for row in set(chosen) - {scores.argmax()}:
                scores[row] = self.problem.score(self.family.faces(points[row]))
        return points[chosen], scores[chosen]

    def _scores(self, points: Parameters, callback: Callback, to_beat: float) -> Reals:
        """Return each point's score; −inf where an antenna stands in a place that is not allowed."""
        problem, scores = self.problem, np.full(len(points), -np.inf)
        for first in range(0, len(points), problem.effort.batch_size):
            callback(Progress(first / len(points), SEARCHING))
            faces = self.family.faces(points[first : first + problem.effort.batch_size])
            is_blocked = np.any([problem.mounts[end].blocked(face).any(axis=-1) for end, face in faces.items()], axis=0)
            rows = np.flatnonzero(~is_blocked)
            if len(rows):
                scores[first + rows] = self._scorer({end: face[rows] for end, face in faces.items()}, to_beat)
                to_beat = max(to_beat, scores[first + rows].max())
        return scores


def none_found() -> NoDesignError:
    reason = say(
        "no layout of this kind was found that keeps the mounting limits. {} places each antenna alone.",
        MethodName("Freeform"),
    )
    return NoDesignError(reason, "design.method", USE_FREEFORM)
