"""The fast global search of a family: sample its whole range evenly, then close in on the best few hills."""

from itertools import product

import numpy as np

from losmimo_core.basics.arrays import Reals
from losmimo_core.basics.tasks import Callback, Progress, part_of
from losmimo_core.designs.regular.family import SEARCHING, Family, Parameters, Picker, none_found
from losmimo_core.designs.search import effort
from losmimo_core.designs.search.watch import Watch

AS_GOOD = 1 - 1e-5
_FEW = 4  # parameters, whose steps can be tried in every combination
_QUICK_LOOKS = 12  # for each layout that may be sampled
_PROMISING = 40
_NARROWING = 0.6
_ROUNDS_THAT_DROP_LOSERS = (3, 6)


def fast_search(picker: Picker, starts: Parameters, callback: Callback) -> Parameters:
    """Return the best parameters found that keep the rules. `starts` (K, P) are tried besides the samples."""
    family, budget = picker.family, picker.problem.effort.layouts_to_sample
    random = np.random.default_rng(picker.problem.world.design.seed)
    samples = _samples(family, budget // 2, random)
    hill_width = min(0.25, 2 * len(samples) ** (-1 / samples.shape[1]))
    points = np.concatenate([starts, [family.lower, family.upper], best_on_the_grid(picker, callback), samples])
    count = picker.problem.effort.hills_to_follow
    hills, scores = picker.best(points, part_of(callback, 0, 0.5), keep=count, apart=hill_width)
    if not len(hills):
        raise none_found()

    rounds = picker.problem.effort.rounds_a_hill
    # Where rounds are few because each is costly, they have many tries each, and can close in faster.
    narrowing = _NARROWING ** (min(budget // 16, effort.MOST_ROUNDS) / rounds)
    for number in range(rounds):
        if scores.max() >= picker.problem.objective.ceiling * (1 - 1e-7):
            break
        done = 0.5 + 0.5 * number / rounds
        tries = max(budget // (2 * rounds * len(hills)), 2)
        for hill in range(len(hills)):
            nudges = hill_width * narrowing**number * random.normal(size=(tries, hills.shape[1]))
            nearby = np.clip(hills[hill] * (1 + nudges), family.lower, family.upper)
            to_beat = scores[hill] * (1 + 1e-10)
            found, score = picker.best(nearby, part_of(callback, done, done), to_beat=to_beat)
            if len(found) and score[0] > to_beat:
                hills[hill], scores[hill] = found[0], score[0]
        if number in _ROUNDS_THAT_DROP_LOSERS:  # their share of the work goes to the leaders
            leaders = np.sort(np.argsort(-scores, kind="stable")[: max(2, len(hills) // 2)])
            hills, scores = hills[leaders], scores[leaders]

    if family.steps(picker.problem).any():
        for hill in range(len(hills)):
            hills[hill], scores[hill] = _stepped(picker, hills[hill], scores[hill], part_of(callback, 1, 1))

    # Of hills that are as good as each other, the smallest array is the one to build.
    equals = hills[scores >= scores.max() * AS_GOOD]
    return np.asarray(equals[np.abs(equals).sum(axis=1).argmin()])


def best_on_the_grid(picker: Picker, callback: Callback) -> Parameters:
    """Where a mounting grid leaves few enough spacings, look quickly at them all and return the most promising."""
    problem, family = picker.problem, picker.family
    steps, none = family.steps(problem), np.empty((0, len(family.lower)))
    if not steps.all() or not problem.objective.goal.is_plain:
        return none
    first = np.ceil(family.lower / steps - 1e-9)
    counts = np.floor(family.upper / steps + 1e-9) - first + 1
    if counts.min() < 1 or counts.prod() > _QUICK_LOOKS * problem.effort.layouts_to_sample:
        return none
    points, watch = (first + np.indices(counts.astype(int)).reshape(len(steps), -1).T) * steps, Watch(problem)
    watch.review(family.faces(points[:: len(points) // _PROMISING + 1]))
    scores = []
    for batch in np.array_split(points, len(points) // (_QUICK_LOOKS * problem.effort.batch_size) + 1):
        callback(Progress(0.0, SEARCHING))
        scores.append(watch.scores(family.faces(batch), np.zeros(len(batch))))
    return np.asarray(points[np.argsort(-np.concatenate(scores), kind="stable")[:_PROMISING]])


def _stepped(picker: Picker, point: Parameters, score: float, callback: Callback) -> tuple[Parameters, float]:
    """Walk uphill by whole steps of a mounting grid, which a fine nudge never leaves."""
    family = picker.family
    moves = np.array(list(product((-1, 0, 1), repeat=len(point)))) if len(point) <= _FEW else np.eye(len(point))
    moves = np.concatenate([moves, -moves]) * family.steps(picker.problem)
    for _ in range(picker.problem.effort.rounds_a_hill):
        nearby = np.clip(point + moves, family.lower, family.upper)
        found, scores = picker.best(nearby, callback, to_beat=score * (1 + 1e-10))
        if not len(found) or scores[0] <= score:
            break
        point, score = found[0], float(scores[0])
    return point, score


def _samples(family: Family, count: int, random: np.random.Generator) -> Parameters:
    """Half lie evenly in the length; half in its logarithm, where small spacings are not lost."""
    lower, upper = family.lower, family.upper
    shares = _even_samples(count, len(lower), random)
    least = np.maximum(lower, 1e-3 * np.abs(upper)) + 1e-12
    in_length = lower + shares * (upper - lower)
    in_logarithm = least * np.abs(upper / least) ** shares
    is_even_row = np.arange(count)[:, None] % 2 == 0
    return np.asarray(np.clip(np.where(is_even_row | (lower < 0), in_length, in_logarithm), lower, upper))


def _even_samples(count: int, dimensions: int, random: np.random.Generator) -> Reals:
    """Return points in the unit cube with no clumps or holes: multiples of generalised golden ratios."""
    ratio = 2.0
    for _ in range(40):
        ratio = (1 + ratio) ** (1 / (dimensions + 1))
    strides = ratio ** -np.arange(1.0, dimensions + 1)
    return np.asarray((random.random(dimensions) + np.outer(np.arange(count), strides)) % 1)
