"""Free-form climbs that keep minimums."""

from losmimo_core.designs.freeform.run import STEPS_A_CLIMB, Run
from losmimo_core.designs.search.climb import FIRM, SOFT
from losmimo_core.designs.search.problem import AS_GOOD
from losmimo_core.designs.search.rules import Faces

_ROUNDS = 3
_LAST_ROUNDS = 6
_HALVINGS = 9
_AT_REST = 5e-4  # one of several designs of a link does not wait for less than this share


def steered_climb(run: Run, points: Faces) -> float:
    """Climb with soft limits, and return the layout's worth. Only one that may be the best is brought to rest."""
    steps = min(STEPS_A_CLIMB, run.budget // 3)
    run.steering.follows_aim = run.meets_minimums
    points = run.climbed(points, steps, SOFT)
    worth = run.problem.worth(run.whole(points))
    if not run.meets_minimums:
        run.offer(run.climbed(points, steps // 3, FIRM))
    elif worth > run.best_score * AS_GOOD:
        _settle(run, points, _ROUNDS)
    return worth


def steered_polish(run: Run, start: Faces | None = None) -> None:
    """Bring the best layout, or `start`, as near to the minimums as it may come."""
    if run.best is None:
        return
    run.steering.follows_aim = run.meets_minimums
    last = _settle(run, start or run.best, _LAST_ROUNDS)
    # The last climb may have ended a hair past a minimum.
    good = run.best
    for _ in range(_HALVINGS if last is not good else 0):
        between = {end: (good[end] + last[end]) / 2 for end in good}
        if run.offer(between):
            good = between
        else:
            last = between


def _settle(run: Run, points: Faces, rounds: int) -> Faces:
    """Climb on, each time with an aim corrected by the last miss."""
    for _ in range(rounds):
        points = run.climbed(points, max(min(STEPS_A_CLIMB, run.budget // 3) // 3, 5), FIRM)
        legal = run.legal(points)
        run.steering.learn(run.problem.figures(run.whole(legal or points)))
        before = run.best_score
        run.offer(points)
        if run.problem.known and abs(run.problem.worth(run.whole(points)) - before) < _AT_REST * before:
            break
    return points
