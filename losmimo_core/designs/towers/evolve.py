"""A global search without derivatives, for a worst case that has many peaks."""

from collections.abc import Callable
from typing import Any

import numpy as np

from losmimo_core.basics.arrays import Reals

Cost = Callable[[Reals], Reals]
"""From shares (B, unknowns), each between 0 and 1, to B costs."""

_POPULATION = 48
_SAMPLED_SHARE = 0.3
_BATCH = 192
_NUDGES = (0.03, 0.02, 0.01, 0.005, 0.002)


def evolve(cost: Cost, unknowns: int, evaluations: int, seed: tuple[int, ...], start: Reals | None = None) -> Reals:
    """Return the cheapest shares found: the best of a random sample go through differential evolution."""
    from scipy.optimize import differential_evolution

    random = np.random.default_rng(seed)
    batches = max(int(_SAMPLED_SHARE * evaluations / _BATCH), 1)
    sample = random.random((batches, _BATCH, unknowns))
    if start is not None:
        sample[0, 0] = start
    costs = np.concatenate([cost(batch) for batch in sample])
    population = sample.reshape(-1, unknowns)[costs.argsort(kind="stable")[:_POPULATION]]
    solve: Callable[..., Any] = differential_evolution  # its stubs do not know the vectorised form
    found = solve(
        lambda columns: cost(columns.T),
        [(0.0, 1.0)] * unknowns,
        strategy="randtobest1bin",
        maxiter=max(int((1 - _SAMPLED_SHARE) * evaluations / _POPULATION), 5),
        tol=1e-7,
        recombination=0.9,
        seed=random,
        polish=False,
        init=population,
        updating="deferred",
        vectorized=True,
    )
    return np.asarray(found.x)


def refined(cost: Cost, start: Reals, evaluations: int) -> Reals:
    """Return the cheapest shares found near `start`, in rounds of ever smaller nudges."""
    random, best = np.random.default_rng(0), start
    for reach in _NUDGES:
        nudges = reach * random.normal(size=(int(np.clip(evaluations // len(_NUDGES), 4, _POPULATION)), len(start)))
        tried = np.clip(np.vstack([best, best + nudges]), 0, 1)
        best = tried[cost(tried).argmin()]
    return best
