"""A global search without derivatives, for a worst case that has many peaks."""

from collections.abc import Callable

import numpy as np

from losmimo_core.basics.arrays import Indices, Reals

Cost = Callable[[Reals], Reals]
"""From shares (B, unknowns), each between 0 and 1, to B costs."""
RunCost = Callable[[Reals, Indices], Reals]
"""From shares (R, B, unknowns), and the numbers of those R runs, to costs (R, B)."""

_POPULATION = 48
_SAMPLED_SHARE = 0.3
_BATCH = 192
_FEWEST_GENERATIONS = 5
_CROSSOVER = 0.9
_NUDGES = (0.03, 0.02, 0.01, 0.005, 0.002)


def alike_in_all_runs(cost: Cost) -> RunCost:
    return lambda shares, runs: cost(shares.reshape(-1, shares.shape[-1])).reshape(shares.shape[:-1])


def evolve(cost: RunCost, unknowns: int, evaluations: int, seed: int, runs: int, tolerance: float = 1e-7) -> Reals:
    """Return each run's cheapest shares (runs, unknowns). The best of a random sample go through differential
    evolution, for at most `evaluations` a run, or until its costs agree to the share `tolerance`.

    The runs keep in step, since one call for all costs little more than a call for one. SciPy's cannot do that.
    """
    random, going = np.random.default_rng(seed), np.arange(runs)
    batches = max(int(_SAMPLED_SHARE * evaluations / _BATCH), 1)
    sample = random.random((runs, batches * _BATCH, unknowns))
    costs = np.hstack([cost(batch, going) for batch in np.split(sample, batches, axis=1)])
    cheapest = costs.argsort(axis=1, kind="stable")[:, :_POPULATION]
    members, costs = sample[going[:, None], cheapest], costs[going[:, None], cheapest]
    for _ in range(max(int((1 - _SAMPLED_SHARE) * evaluations / _POPULATION), _FEWEST_GENERATIONS)):
        trials = _offspring(members[going], costs[going], random)
        trial_costs = cost(trials, going)
        is_better = trial_costs <= costs[going]
        members[going] = np.where(is_better[..., None], trials, members[going])
        costs[going] = np.where(is_better, trial_costs, costs[going])
        going = np.flatnonzero(costs.std(axis=1) > tolerance * np.abs(costs.mean(axis=1)))
        if not len(going):
            break
    return np.asarray(members[np.arange(runs), costs.argmin(axis=1)])


def _offspring(members: Reals, costs: Reals, random: np.random.Generator) -> Reals:
    """Return a trial for each member (R, B, unknowns), by the strategy rand-to-best/1 with binomial crossover."""
    runs, size, unknowns = members.shape
    rows = np.arange(runs)[:, None]
    best = members[rows, costs.argmin(axis=1)[:, None]]
    shuffled = members[rows, random.random((runs, size)).argsort(axis=1)]
    base, first, second = (np.roll(shuffled, shift, axis=1) for shift in range(3))
    scale = random.uniform(0.5, 1, (runs, 1, 1))
    mutants = base + scale * (best - base + first - second)
    is_crossed = random.random(members.shape) < _CROSSOVER
    is_crossed |= np.arange(unknowns) == random.integers(unknowns, size=(runs, size, 1))
    trials = np.where(is_crossed, mutants, members)
    # Clipping would gather the members on a tower's very top or foot, and end the search early.
    return np.where((trials < 0) | (trials > 1), random.random(members.shape), trials)


def refined(cost: Cost, start: Reals, evaluations: int) -> Reals:
    """Return the cheapest shares found near `start`, in rounds of ever smaller nudges."""
    random, best = np.random.default_rng(0), start
    for reach in _NUDGES:
        nudges = reach * random.normal(size=(int(np.clip(evaluations // len(_NUDGES), 4, _POPULATION)), len(start)))
        tried = np.clip(np.vstack([best, best + nudges]), 0, 1)
        best = tried[cost(tried).argmin()]
    return best
