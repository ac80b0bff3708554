"""What a search makes largest: the goal's score on the link's own channel, at its worst over the ranges."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from losmimo_core.basics.arrays import Gains, Points, Reals
from losmimo_core.designs.search.goal import Goal
from losmimo_core.designs.search.slopes import Blend, Slopes
from losmimo_core.evaluation.ensemble.case import Case
from losmimo_core.evaluation.ensemble.draws import Draws
from losmimo_core.evaluation.ensemble.ranges import Ranges, Shares, even_shares
from losmimo_core.evaluation.ensemble.scan import FOR_A_SEARCH, Scan, Thoroughness, affordable_steps
from losmimo_core.evaluation.judge import Judge, Lowest
from losmimo_core.world.world import World

_STILL_COUNTS = 1.04
_SCANS_A_BATCH = 3
_TIE_BREAK = 1e-5
_DRAWS, _DRAWS_AMONG_SHADOWS = 24, 48  # tracing shadows takes longer than any draws
_OWN_DRAWS = 1 << 20  # no batch of a result has this number, so a search never sees the draws that judge it


class Objective:
    """Scores antenna positions (..., N, 3) [m]: the judge's figures, folded by the goal. None passes `ceiling`."""

    def __init__(self, world: World) -> None:
        self.judge = Judge(world)
        self._ranges = ranges = self.judge.states[0]
        self.goal = Goal(world, min(ranges.case(shares).snr for shares in ranges.few_cases))
        self._merits = list(self.goal.drawn.values())
        if ranges.axes and not world.reflectors:  # the draws' few cases would miss a dip that no echo blurs
            self._merits += [merit for merit in self.goal.built.values() if merit.name not in self.goal.drawn]
        self.has_range = ranges.axes > 0 and bool(self._merits)
        self.draws = _DRAWS_AMONG_SHADOWS if world.room and world.room.names else _DRAWS
        self._draws = draws_for_a_search(world, self.draws) if self.goal.built else None
        aim = self.goal.merits.get(self.goal.aim)
        # As built a rate is scored by its guide, which passes the modem's highest.
        self.ceiling = aim.ceiling if aim and (aim.is_smooth or self.goal.aim in self.goal.drawn) else np.inf
        tx_ways, rx_ways = (end.axes[: 2 if end.is_free else 0] for end in (world.tx, world.rx))
        self._ways = tx_ways, rx_ways

    def of_cases(self, snrs: Gains, sizes: Reals | float = 1.0) -> Reals:
        """Return the scores (...) for the streams' SNRs (..., cases, streams) in all the cases that count.

        The objective "size" needs the layouts' `goal.sizes`. A throughput is taken as its smooth stand-in.
        """
        return self.goal.score(
            {name: merit.guide(snrs).min(axis=-1) for name, merit in self.goal.merits.items()}, sizes
        )

    def of_gains(self, gains: Gains, sizes: Reals | float = 1.0) -> Reals:
        """Return the same for eigenvalues relative to one antenna pair, where there is no range."""
        return self.of_cases(gains[..., None, :] * self._ranges.planned.snr, sizes)

    def value(self, tx: Points, rx: Points) -> float:
        """Return one layout's score."""
        return float(self._scores(self._lowest(tx, rx, FOR_A_SEARCH), tx, rx))

    def estimates(self, tx: Points, rx: Points) -> Reals:
        """Return the scores on a few cases alone: exact with no range, and otherwise never too low."""
        return self._scores(self._lowest(tx, rx), tx, rx)

    def _lowest(self, tx: Points, rx: Points, effort: Thoroughness | None = None) -> Lowest:
        lowest = self.judge.lowest(self._merits, tx, rx, effort) if self._merits else Lowest({}, {})
        if self._draws is None:
            return lowest
        found = self.judge.on_draws(list(self.goal.built.values()), tx, rx, self._draws)
        is_capped = not self.judge.world.reflectors
        built = {
            name: np.minimum(found[merit.name], lowest.guides.get(merit.name, np.inf) if is_capped else np.inf)
            for name, merit in self.goal.built.items()
        }
        return replace(lowest, figures=lowest.figures | built)

    def _scores(self, lowest: Lowest, tx: Points, rx: Points) -> Reals:
        scores = self.goal.score(lowest.figures, self.goal.sizes(tx, rx))
        for name in (name for name, merit in self.goal.drawn.items() if not merit.is_smooth):
            # Of two layouts on the same step of a modem's staircase, the one nearer to the next is the better.
            scores = scores * (
                1 + _TIE_BREAK * lowest.guides[name] / (lowest.guides[name] + lowest.figures[name] + 1e-30)
            )
        return scores

    def figures(self, tx: Points, rx: Points) -> dict[str, Reals]:
        """Return one layout's figures that count, each at its worst."""
        return self._lowest(tx, rx, FOR_A_SEARCH).figures

    def rough_figures(self, tx: Points, rx: Points) -> dict[str, Reals]:
        """Return the same for a batch, on a few cases alone."""
        return self._lowest(tx, rx).figures

    def values(self, tx: Points, rx: Points, to_beat: float = -np.inf) -> Reals:
        """Return the scores of a batch of layouts. The best is exact if it passes `to_beat`; the rest may be high."""
        scores = self.estimates(tx, rx)
        if not self.has_range or scores.max() <= to_beat:
            return scores
        tx, rx = (np.broadcast_to(points, (len(scores), *points.shape[-2:])) for points in (tx, rx))
        return self._with_best_settled(tx, rx, scores, to_beat)

    def _with_best_settled(self, tx: Points, rx: Points, scores: Reals, to_beat: float) -> Reals:
        """Sample ever more finely, but only the layouts that could still win: a finer look can only lower a score."""
        ranges, steps = self._ranges, self._ranges.least_steps
        needed = ranges.steps_needed(tx, rx)
        is_settled = np.zeros(len(scores), bool)
        while (could_win := ~is_settled & (scores > to_beat)).any():
            rows = np.flatnonzero(could_win)
            wanted = np.clip(needed[rows].max(axis=0), steps, 2 * steps)
            finer = affordable_steps(
                ranges, wanted, ranges.seconds_a_case(tx.shape[-2], rx.shape[-2]), FOR_A_SEARCH.seconds
            )
            can_refine = bool(len(rows) > 1 and (finer > steps).any() and (finer >= steps).all())
            # With no score to beat yet, nothing could be ruled out: the leader sets one at once.
            ready = rows[(needed[rows] <= steps).all(axis=1)] if can_refine and to_beat > -np.inf else rows
            if len(ready):
                leader = ready[scores[ready].argmax()]
                scores[leader], is_settled[leader] = self.value(tx[leader], rx[leader]), True
                to_beat = max(to_beat, scores[leader])
            rows = np.flatnonzero(~is_settled & (scores > to_beat))
            if can_refine and len(rows):
                steps = finer
                snrs = ranges.snrs(tx[rows], rx[rows], even_shares(steps))
                finer_scores = self.of_cases(np.moveaxis(snrs, 0, -2), self.goal.sizes(tx[rows], rx[rows]))
                scores[rows] = np.minimum(scores[rows], finer_scores)
            elif is_settled.sum() >= _SCANS_A_BATCH:
                scores[rows] = to_beat * (1 - 1e-6)  # not looked into, so they must not win
        return scores

    def cases_near(self, tx: Points, rx: Points) -> Shares:
        """Return the cases for a climb from this layout to watch: an even few, and the layout's own dips."""
        if not self.has_range:
            return self._ranges.few_cases
        scan = Scan(self._ranges, tx, rx, FOR_A_SEARCH)
        dips = np.concatenate([scan.dips(merit.guide)[1] for merit in self._merits])
        inner_dips = dips[((dips > 0) & (dips < 1)).any(axis=1)]
        return np.concatenate([self._ranges.few_cases, inner_dips])

    def with_gradients(
        self, tx: Points, rx: Points, cases: Shares | None = None, blend: Blend | None = None
    ) -> tuple[float, Reals, Reals]:
        """Return one layout's smoothed lowest figure in `cases`, or a `blend` of all that count, and its derivatives
        (L, 3) and (M, 3) by position."""
        slopes = Slopes(tx, rx, self._ways)
        if self.goal.drawn:
            planned, *others = self.judge.states
            lowest = self._lowest_cases(planned, tx, rx, planned.few_cases if cases is None else cases)
            for ranges in others:
                lowest += self._lowest_cases(ranges, tx, rx, ranges.few_cases)
            slopes.add_lowest(self.goal.drawn, lowest)
        if self._draws:
            slopes.add_as_built(
                self.goal.built, self.judge.cases_for_draws, self._draws, self.judge.world.errors.confidence
            )
        return slopes.blended(blend or _first_figure)

    def _lowest_cases(self, ranges: Ranges, tx: Points, rx: Points, cases: Shares) -> list[Case]:
        if len(cases) > 1:
            snrs = ranges.snrs(tx, rx, cases)
            figures = np.array([merit.guide(snrs) for merit in self._merits])
            cases = cases[(figures <= _STILL_COUNTS * figures.min(axis=1, keepdims=True)).any(axis=0)]
        return [ranges.case(shares) for shares in cases]


def draws_for_a_search(world: World, count: int, number: int = 0) -> Draws:
    return Draws(world, (world.tx.count, world.rx.count), count, (world.design.seed, _OWN_DRAWS + number))


def _first_figure(figures: Mapping[str, float]) -> tuple[float, dict[str, float]]:
    name = next(iter(figures))
    return figures[name], {name: 1.0}
