"""Free-form design: every antenna is placed on the exact channel, within the rules."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from losmimo_core.basics.arrays import FacePoints
from losmimo_core.basics.errors import NoDesignError, PlannerError
from losmimo_core.basics.tasks import Callback, Progress, part_of
from losmimo_core.designs.closed_form.paraxial import nominal_spacings
from losmimo_core.designs.freeform.hopping import hop, hops_for
from losmimo_core.designs.freeform.movers import ALLOW_ANY_LAYOUT
from losmimo_core.designs.freeform.run import STEPS_A_CLIMB, Run
from losmimo_core.designs.freeform.steered import steered_climb, steered_polish
from losmimo_core.designs.method import Method
from losmimo_core.designs.search.climb import FIRM, SOFT
from losmimo_core.designs.search.problem import Problem
from losmimo_core.designs.search.rules import Faces
from losmimo_core.designs.search.starts import direction_starts, equal_sines, shape_on
from losmimo_core.world.ends import other_end
from losmimo_core.world.layout import Layout

_SHARE_FOR_OTHERS = 0.25
_SAME_HILL = 1e-3
_BOLDER = 1.6
_BOLDEST = 4.0
_FRUITLESS_CLIMBS = 12
_STARTS_PARTED = 12
_LESS_IF_KNOWN = 4


def freeform(problem: Problem, callback: Callback, others: Sequence[Method]) -> Layout:
    """Return the best layout found. It is no worse than any layout of `others` that keeps the rules."""

    def report(step: Progress) -> None:
        callback(replace(step, fraction=_SHARE_FOR_OTHERS + (1 - _SHARE_FOR_OTHERS) * step.fraction))

    run = Run(problem, report, _climbing_steps(problem))
    run.hops = hops_for(problem)
    starts, rivals = _own_starts(run), []
    for layout in _layouts_of(others, problem, part_of(callback, 0, _SHARE_FOR_OTHERS)):
        rivals.append(layout)
        starts.append(run.pick(problem.faces_of(layout)))
        run.offer(starts[-1])
    for layout in (*problem.known, *problem.starts):
        starts.append(run.pick(problem.faces_of(layout)))
        run.offer(starts[-1])
    starts = [run.centred(points) for points in starts]
    if any(problem.world.end(end).pinned is not None for end in problem.free_ends):
        run.offer(starts[0])  # the antennas as they stand
    starts.sort(key=run.estimate, reverse=True)
    run.offer(starts[0])
    if problem.effort.climbs_once and problem.objective.goal.is_plain:
        _climb_once(run, starts)
    else:
        _explore(run, starts)
        hop(run, rivals)
        _polish(run)
    return numbered_layout(problem, _better_rival(run, rivals) or _best_faces(run))


def _climbing_steps(problem: Problem) -> int:
    """On a grid a climb only finds the lie of the land, and leaves its time to the hops."""
    steps = problem.effort.freeform_steps
    if problem.known or hops_for(problem):
        return steps // _LESS_IF_KNOWN
    return steps // 2 if problem.starts and not problem.effort.is_costly else steps


def numbered_layout(problem: Problem, faces: Faces) -> Layout:
    return problem.layout({end: _in_reading_order(problem, end, face) for end, face in faces.items()}, "freeform")


def _layouts_of(methods: Sequence[Method], problem: Problem, callback: Callback) -> Iterator[Layout]:
    for number, method in enumerate(methods):
        try:
            layout = problem.solve(method, part_of(callback, number / len(methods), (number + 1) / len(methods)))
        except PlannerError:
            continue
        yield layout


def _own_starts(run: Run) -> list[Faces]:
    """Pair the ends' starts off. The end that has fewer begins its list again."""
    by_end = {end: _starts_at(run.problem, end) for end in run.movers}
    count = max(len(faces) for faces in by_end.values())
    return [run.pick({end: faces[number % len(faces)] for end, faces in by_end.items()}) for number in range(count)]


def _starts_at(problem: Problem, end: str) -> list[FacePoints]:
    world, given, mount = problem.world, problem.world.end(end), problem.mounts[end]
    faces = direction_starts(world, end, mount, nominal_spacings(world)[other_end(end)])
    is_line_on_an_area = min(given.elements) == 1 and mount.size.min() > 0
    if is_line_on_an_area:
        side = math.ceil(math.sqrt(given.count))
        square = shape_on(mount, (side, side))
        faces += [equal_sines(world, end, mount, square, share)[: given.count] for share in (1, 0.6, 0.33)]
    if given.pinned is not None:
        faces.insert(0, problem.given.end(end).face)
    return faces


def _climb_once(run: Run, starts: Sequence[Faces]) -> None:
    if run.is_perfect:
        return
    start = starts[0]
    if run.problem.effort.is_crowd:
        # A start may owe its score to antennas that stand closer than they may.
        start = max((run.legal(points) or starts[0] for points in starts[:_STARTS_PARTED]), key=run.estimate)
    points = run.climbed(run.shaken(start, 0.02), run.budget, SOFT)
    if not run.problem.rules.fit(run.whole(points)):
        points = run.climbed(points, run.budget // 3, FIRM)
    run.offer(points)
    if run.best is None:
        _polish(run)


def _explore(run: Run, starts: Sequence[Faces]) -> None:
    """Climb from the best starts, then again and again from a shaken copy of the best layout."""
    number, boldness, last_gain = 0, 1.0, 0
    while run.spent < run.budget and not run.is_perfect and number - last_gain < len(starts) + _FRUITLESS_CLIMBS:
        has_fresh_start = number < len(starts) and run.spent < run.budget / 2
        if has_fresh_start or run.best is None:
            points = run.shaken(starts[number % len(starts)], 0.02)
        else:
            points = run.shaken(run.best, boldness * run.random.uniform(0.15, 0.7))
        before = run.best_score
        reached = _climb_and_offer(run, points) if run.problem.objective.goal.is_plain else steered_climb(run, points)
        # A shake that leads back to the same hill was too gentle.
        is_same_hill = abs(reached - before) < _SAME_HILL * before
        boldness = min(_BOLDER * boldness, _BOLDEST) if is_same_hill else max(boldness / _BOLDER**0.5, 1.0)
        if number % 3 == 2:
            for end, movers in run.movers.items():
                if not movers.mount.is_plain:
                    run.exchange(end)
        number += 1
        if run.best_score > before * (1 + _SAME_HILL / 10):
            last_gain = number
        if run.problem.needs_one_climb:
            return


def _climb_and_offer(run: Run, points: Faces) -> float:
    """Climb with soft limits, and return the score. Only one that may be the best is worth a climb onto firm ones."""
    steps = min(STEPS_A_CLIMB, run.budget // 2)
    points = run.climbed(points, steps, SOFT)
    reached = run.estimate(points)
    if reached > run.best_score:
        is_settled = run.problem.rules.fit(run.whole(points)) and not run.problem.objective.has_range
        run.offer(points if is_settled else run.climbed(points, steps // 2, FIRM))
    return reached


def _polish(run: Run) -> None:
    if run.best is None:
        # Huddled round their centres, the arrays are least likely to meet each other or a limit.
        given = run.pick(run.problem.faces_of(run.problem.given))
        run.offer({end: np.zeros_like(points) for end, points in given.items()})
    if run.best is None or run.is_perfect:
        return
    if run.problem.objective.goal.is_plain:
        run.offer(run.climbed(run.best, min(STEPS_A_CLIMB, run.budget // 2), FIRM))
    else:
        steered_polish(run)
    for end in run.movers:
        run.exchange(end)


def _better_rival(run: Run, rivals: Sequence[Layout]) -> Faces | None:
    """Return a formula's layout, too large for the run to have tried, if it is better still."""
    problem, best, best_score = run.problem, None, run.best_score
    for layout in rivals:
        faces = problem.faces_of(layout)
        if not problem.rules.fit(faces) and problem.admits(layout) and (score := problem.score(faces)) > best_score:
            best, best_score = faces, score
    return best


def _best_faces(run: Run) -> Faces:
    if run.best is None:
        raise _no_places(run.problem)
    return run.whole(run.best)


def _no_places(problem: Problem) -> NoDesignError:
    world, end = problem.world, problem.free_ends[-1]
    demands = ["keep the limits", "stay clear of the other end"]
    if any(centring.axes.any() for centring in problem.rules.centring.values()):
        demands.append("have their mean on the centre")
    if any(world.end(name).pinned for name in problem.free_ends):
        demands.append("leave the pinned ones")
    if world.design.symmetric:
        demands.append("are symmetric")
    reason = f"no places were found that {', '.join(demands[:-1])} and {demands[-1]}. Give an area with more room."
    return NoDesignError(reason, f"{end}.max_size", ALLOW_ANY_LAYOUT if world.design.symmetric else None)


def _in_reading_order(problem: Problem, end: str, face: FacePoints) -> FacePoints:
    """Number the antennas along axis 1, unless the user has numbered them."""
    return face if problem.world.end(end).pinned is not None else face[np.lexsort(face.T[::-1])]
