"""Where a figure is lowest in the plan's ranges: sampled finely enough, then with the dips refined."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import product

import numpy as np

from losmimo_core.basics.arrays import Gains, Indices, Points, Reals
from losmimo_core.evaluation.ensemble.ranges import Ranges, Shares, even_shares

Figure = Callable[[Gains], Reals]
"""A figure of merit for streams' SNRs (..., streams)."""

_MOST_CASES = 200_000


@dataclass(frozen=True)
class Thoroughness:
    """About how many `seconds` a scan may take, how many `dips` it refines, and in how many `halvings` of its step."""

    seconds: float
    dips: int
    halvings: int


FOR_A_RESULT = Thoroughness(seconds=3.0, dips=8, halvings=10)
FOR_MODES = Thoroughness(seconds=0.5, dips=4, halvings=8)
FOR_A_SEARCH = Thoroughness(seconds=0.08, dips=3, halvings=7)


def affordable_steps(ranges: Ranges, needed: Indices, seconds_a_case: float, seconds: float) -> Indices:
    """Return the `needed` steps, halved along the finest range until a scan takes no more than about `seconds`."""
    steps = needed.copy()
    while (steps > ranges.least_steps).any():
        if np.prod(steps + 1.0) <= _MOST_CASES and ranges.seconds_a_scan(steps, seconds_a_case) <= seconds:
            break
        steps[(steps / ranges.least_steps).argmax()] //= 2
    return steps


class Scan:
    """One layout's streams on an even grid over the ranges. `tx` and `rx` are (N, 3) [m]."""

    def __init__(
        self, ranges: Ranges, tx: Points, rx: Points, effort: Thoroughness, tick: Callable[[], None] = lambda: None
    ) -> None:
        self._effort, self._seconds_a_case = effort, ranges.seconds_a_case(len(tx), len(rx))
        self._snrs_at = partial(ranges.snrs, tx, rx, tick=tick)
        needed = ranges.steps_needed(tx, rx)
        self._steps = affordable_steps(ranges, needed, self._seconds_a_case, effort.seconds)
        self._shares = even_shares(self._steps)
        self._snrs = self._snrs_at(self._shares)
        self.is_resolved = bool((self._steps == needed).all())

    def dips(self, figure: Figure) -> tuple[Reals, Shares]:
        """Return the figure at the bottom of its lowest dips, and where these lie."""
        sampled = figure(self._snrs)
        moves = np.array([move for move in product((-1, 0, 1), repeat=len(self._steps)) if any(move)])
        # On a very large array fewer dips are refined, and less far.
        looks = int(self._effort.seconds / (self._seconds_a_case * len(moves)))
        count = int(np.clip(looks // self._effort.halvings, 1, self._effort.dips))
        rows = deepest_dips(sampled, self._steps)[:count]
        values, places = sampled[rows], self._shares[rows]
        followed = np.arange(len(rows))
        for halving in range(1, min(self._effort.halvings, looks) + 1):
            nearby = np.clip(places[followed, None] + moves / (self._steps * 2**halving), 0, 1)
            figures = figure(self._snrs_at(nearby.reshape(-1, len(self._steps)))).reshape(len(followed), -1)
            lowest = nearby[np.arange(len(followed)), figures.argmin(axis=1)]
            is_lower = figures.min(axis=1) < values[followed]
            places[followed[is_lower]] = lowest[is_lower]
            values[followed[is_lower]] = figures.min(axis=1)[is_lower]
            # A dip cannot fall much further than its sides rise, and one at the very end of a range stays there.
            could_be_lowest = 2 * values[followed] - figures.max(axis=1) < values.min() * (1 - 1e-7)
            is_at_an_end = np.isin(places[followed], (0, 1)).all(axis=1) & (halving >= self._effort.halvings // 3)
            followed = followed[could_be_lowest & ~is_at_an_end]
            if not len(followed):
                break
        return values, places


def deepest_dips(sampled: Reals, steps: Indices) -> Indices:
    """Return the rows of the samples (cases, ...) that no neighbour undercuts, the lowest first.

    With more axes than that of the cases, all columns are as long as the longest, and end on their lowest dip again.
    """
    grid = sampled.reshape(*(steps + 1), *sampled.shape[1:])
    is_dip = np.ones(grid.shape, bool)
    for axis in range(len(steps)):
        is_dip &= np.diff(grid, axis=axis, prepend=np.inf) <= 0
        is_dip &= np.diff(grid, axis=axis, append=np.inf) >= 0
    is_dip = is_dip.reshape(sampled.shape)
    rows = np.where(is_dip, sampled, np.inf).argsort(axis=0, kind="stable")[: is_dip.sum(axis=0).max()]
    return np.where(np.take_along_axis(is_dip, rows, axis=0), rows, rows[:1])
