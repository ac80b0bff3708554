"""Where on their mounts even arrays stand: at the centre, or slid clear of an obstacle or a keep-out."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import product

import numpy as np

from losmimo_core.basics.arrays import Lengths, Mask, Reals
from losmimo_core.basics.tasks import Callback
from losmimo_core.designs.regular.family import Family, Parameters, Picker, Scorer
from losmimo_core.designs.search.problem import AS_GOOD, Problem
from losmimo_core.designs.search.rules import Faces

_LEVELS = (17, 9, 5, 3)


def may_gain_by_sliding(problem: Problem) -> bool:
    """Whether one place on a mount differs from the next. On a hop the towers' own rules say where dishes go."""
    world = problem.world
    if world.hop or all(centring.axes.all() for centring in problem.rules.centring.values()):
        return False
    has_shadows = bool(world.room and world.room.names)
    return has_shadows or any(
        len(mount.keep_outs) or _has_outline(problem, end) for end, mount in problem.mounts.items()
    )


def _has_outline(problem: Problem, end: str) -> bool:
    mount = problem.mounts[end]
    return mount.resized(mount.size) is None and bool(mount.borders())


def box_to_slide_in(problem: Problem, end: str) -> Lengths:
    """Return the corners (2, 2) between which an array may slide; infinite along an axis that holds its mean."""
    mount = problem.mounts[end]
    lower, upper = mount.lower, mount.upper
    if grid := mount.grid:
        lower, upper = np.ceil(lower / grid - 1e-9) * grid, np.floor(upper / grid + 1e-9) * grid
    return np.where(problem.rules.centring[end].axes, [[-np.inf], [np.inf]], [lower, upper])


def slid(
    problem: Problem, family: Family, spacings: Parameters, callback: Callback, scorer: Scorer | None = None
) -> tuple[Family, float] | None:
    """Return the family about the best centres for these spacings, and that score. Of equals, the least slid wins."""
    faces = {end: face - face.mean(axis=0) for end, face in family.faces(spacings).items()}
    ends, count = list(faces), 2 * len(faces)
    play = np.hstack([_play(family.slides[end], faces[end]) for end in ends])
    basis = {end: np.eye(count)[:, None, 2 * row : 2 * row + 2] for row, end in enumerate(ends)}
    shifts = Family(faces, basis, play[0], play[1], family.slides, family.grids)
    points = play[0] + _shares(play[1] > play[0], problem.effort.layouts_to_sample // 8) * (play[1] - play[0])
    points = points[np.argsort((points**2).sum(axis=1), kind="stable")]
    best, scores = Picker(problem, shifts, scorer).best(points, callback)
    if not len(best):
        return None
    nearer = points[(points**2).sum(axis=1) < (best[0] ** 2).sum()]

    def is_as_good(batch: Faces, to_beat: float) -> Reals:
        enough = (1 + AS_GOOD) / 2 * scores[0]
        return np.where((scorer or problem.scores)(batch, enough) > enough, 1.0, -np.inf)

    if len(nearer) and not problem.objective.has_range:
        best = np.concatenate([Picker(problem, shifts, is_as_good).best(nearer, callback)[0], best])
    centres: Mapping[str, Lengths] = {end: face.mean(axis=0) for end, face in shifts.faces(best[0]).items()}
    return replace(family, base=centres), float(scores[0])


def _play(box: Lengths, face: Lengths) -> Lengths:
    """Return the least and the most (2, 2) that a centred array can be shifted in a box."""
    play = box - [face.min(axis=0), face.max(axis=0)]
    return np.asarray(np.where(np.isfinite(play), np.sort(play, axis=0), 0.0))


def _shares(is_free: Mask, budget: int) -> Reals:
    """Return places (K, 2 × ends) from 0 to 1: all pairings of the ends' places along u, along v, and the corners."""
    levels = next((count for count in _LEVELS if count ** (len(is_free) // 2) <= budget // 2), _LEVELS[-1])
    is_u = np.arange(len(is_free)) % 2 == 0
    places: list[tuple[float, ...]] = []
    for moves, count in ((is_free & is_u, levels), (is_free & ~is_u, levels), (is_free, 3)):
        places += product(*(np.linspace(0, 1, count) if each else [0.5] for each in moves))
    return np.unique(places, axis=0)
