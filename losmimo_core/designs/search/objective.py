"""What a search makes largest: the goal's score on the link's own channel, at its worst over the ranges."""

from collections.abc import Mapping
from functools import reduce

import numpy as np

from losmimo_core.basics.arrays import Gains, Points, Reals
from losmimo_core.designs.search.goal import Goal
from losmimo_core.designs.search.slopes import Blend, blended
from losmimo_core.evaluation.ranges import Case, Ranges, Shares, even_shares, states
from losmimo_core.evaluation.requirements import FOR_A_SEARCH
from losmimo_core.evaluation.throughput import Throughput
from losmimo_core.evaluation.worst_case import Scan, affordable_steps
from losmimo_core.world.world import World

_STILL_COUNTS = 1.04
_SCANS_A_BATCH = 3
_BATCH_ENTRIES = 1 << 17
_TIE_BREAK = 1e-5
# In a crowd, keeping the antennas apart and on their mount costs more than the channel does.
_FEW_ANTENNAS = 512
_SECONDS_AN_ANTENNA = 1e-6


class Objective:
    """Scores antenna positions (..., N, 3) [m].

    No layout scores more than `ceiling`. `seconds` and `gradient_seconds` estimate the cost of one, and
    `scan_seconds` that of making sure of its worst case.
    """

    def __init__(self, world: World, is_one_state: bool = False) -> None:
        self._ranges = Ranges(world)
        self._few_cases = even_shares(self._ranges.least_steps)
        cases = [self._ranges.case(shares) for shares in self._few_cases]
        self._first_case = cases[0]
        self.goal = Goal(world, min(case.snr for case in cases))
        self._modem = Throughput(world, self._ranges) if "throughput" in self.goal.merits else None
        self.has_range = self._ranges.axes > 0
        nominal = self._ranges.nominal
        self.ceiling = self.goal.ceilings.get(self.goal.aim, np.inf)
        self._seconds_a_case = self._ranges.seconds_a_case(world.tx.count, world.rx.count)
        self.seconds, self.scan_seconds = len(self._few_cases) * self._seconds_a_case, 0.0
        calls = len(self._few_cases) * 2e-4
        self.gradient_seconds = (calls + 3 * self.seconds) * (1 if nominal.is_free_space else 4)
        if self.has_range:
            # Echoes make even two single antennas need many cases.
            needed = self._ranges.steps_needed(world.tx.centre[None], world.rx.centre[None])
            steps = affordable_steps(self._ranges, needed, self._seconds_a_case, FOR_A_SEARCH.seconds)
            self.seconds = 2 * float(np.prod(steps + 1)) * (self._seconds_a_case + 2e-6)
            a_look = self._ranges.seconds_a_scan(self._ranges.least_steps, self._seconds_a_case)
            self.gradient_seconds = max(self.gradient_seconds, 2 * a_look)
            self.scan_seconds = 3 * self._ranges.seconds_a_scan(steps, self._seconds_a_case)
        if self._modem:
            self.seconds += (len(self._modem.slices) + len(self._few_cases)) * self._seconds_a_case
        self.antennas = sum(world.end(end).count for end in world.free_ends)
        self.seconds += _SECONDS_AN_ANTENNA * max(self.antennas - _FEW_ANTENNAS, 0)
        self.gradient_seconds += 4 * _SECONDS_AN_ANTENNA * max(self.antennas - _FEW_ANTENNAS, 0)
        # How many layouts to score between two looks at the callback.
        at_once = min(_BATCH_ENTRIES / (world.tx.count * world.rx.count), 0.03 / self.seconds)
        self.batch_size = int(np.clip(at_once, 1, 512))
        self.seconds += 2 * self.scan_seconds / self.batch_size  # each batch ends in a scan or two
        # A search would gladly take a stream from a hop's echo, which a rough sea takes away, or from uneven losses.
        self._other_states: list[Objective] = [] if is_one_state else [Objective(s, True) for s in states(world)[1:]]

    def of_cases(self, snrs: Gains, sizes: Reals | float = 1.0) -> Reals:
        """Return the scores (...) for the streams' SNRs (..., cases, streams) in all the cases that count.

        The objective "size" needs the layouts' `goal.sizes`. A throughput is taken as its smooth stand-in.
        """
        return self.goal.score(self._lowest(snrs), sizes)

    def of_gains(self, gains: Gains, sizes: Reals | float = 1.0) -> Reals:
        """Return the same for eigenvalues relative to one antenna pair, where there is no range."""
        return self.of_cases(gains[..., None, :] * self._first_case.snr, sizes)

    def _lowest(self, snrs: Gains) -> dict[str, Reals]:
        return {name: merit.figure(snrs).min(axis=-1) for name, merit in self.goal.merits.items()}

    def value(self, tx: Points, rx: Points) -> float:
        """Return one layout's score."""
        return float(self._scores(self.figures(tx, rx), tx, rx))

    def estimates(self, tx: Points, rx: Points) -> Reals:
        """Return the scores on a few cases alone: exact with no range, and otherwise never too low."""
        return self._scores(self.rough_figures(tx, rx), tx, rx)

    def _scores(self, figures: Mapping[str, Reals], tx: Points, rx: Points) -> Reals:
        scores = self.goal.score(figures, self.goal.sizes(tx, rx))
        if self._modem:
            # Of two layouts on the same step of a modem's staircase, the one nearer to the next is the better.
            smooth = figures["smooth throughput"]
            scores = scores * (1 + _TIE_BREAK * smooth / (smooth + figures["throughput"] + 1e-30))
        return scores

    def figures(self, tx: Points, rx: Points) -> dict[str, Reals]:
        """Return one layout's figures that count, each at its worst."""
        if not self.has_range:
            return self.rough_figures(tx, rx)
        scan = Scan(self._ranges, tx, rx, FOR_A_SEARCH)
        dips = {name: scan.dips(merit.figure) for name, merit in self.goal.merits.items()}
        figures = {name: values.min() for name, (values, _) in dips.items()}
        if self._modem:
            figures = self._with_real_rate(figures, tx, rx, np.concatenate([self._few_cases, dips["throughput"][1]]))
        return reduce(_lower, [other.figures(tx, rx) for other in self._other_states], figures)

    def rough_figures(self, tx: Points, rx: Points) -> dict[str, Reals]:
        """Return the same for a batch, on a few cases alone."""
        if self.has_range:
            snrs = np.moveaxis(self._ranges.snrs(tx, rx, self._few_cases), 0, -2)
        else:
            snrs = self._first_case.propagation.gains(tx, rx)[..., None, :] * self._first_case.snr
        figures = self._with_real_rate(self._lowest(snrs), tx, rx, self._few_cases)
        return reduce(_lower, [other.rough_figures(tx, rx) for other in self._other_states], figures)

    def _with_real_rate(self, figures: dict[str, Reals], tx: Points, rx: Points, cases: Shares) -> dict[str, Reals]:
        if self._modem is None:
            return figures
        return figures | {"throughput": self._modem.lowest(tx, rx, cases), "smooth throughput": figures["throughput"]}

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
            finer = affordable_steps(ranges, wanted, self._seconds_a_case, FOR_A_SEARCH.seconds)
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
            return self._few_cases
        scan = Scan(self._ranges, tx, rx, FOR_A_SEARCH)
        dips = np.concatenate([scan.dips(merit.figure)[1] for merit in self.goal.merits.values()])
        inner_dips = dips[((dips > 0) & (dips < 1)).any(axis=1)]
        return np.concatenate([self._few_cases, inner_dips])

    def with_gradients(
        self, tx: Points, rx: Points, cases: Shares | None = None, blend: Blend | None = None
    ) -> tuple[float, Reals, Reals]:
        """Return one layout's smoothed lowest figure in `cases`, or a `blend` of all that count, and its derivatives
        (L, 3) and (M, 3) by position."""
        lowest = self._lowest_cases(tx, rx, cases)
        for other in self._other_states:
            lowest += other._lowest_cases(tx, rx, None)
        return blended(self.goal.merits, blend or _first_figure, lowest, tx, rx)

    def _lowest_cases(self, tx: Points, rx: Points, cases: Shares | None) -> list[Case]:
        if not self.has_range:
            return [self._first_case]
        cases = self._few_cases if cases is None else cases
        snrs = self._ranges.snrs(tx, rx, cases)
        figures = np.array([merit.figure(snrs) for merit in self.goal.merits.values()])
        counts = (figures <= _STILL_COUNTS * figures.min(axis=1, keepdims=True)).any(axis=0)
        return [self._ranges.case(shares) for shares in cases[counts]]


def _first_figure(figures: Mapping[str, float]) -> tuple[float, dict[str, float]]:
    name = next(iter(figures))
    return figures[name], {name: 1.0}


def _lower(one: Mapping[str, Reals], other: Mapping[str, Reals]) -> dict[str, Reals]:
    return {name: np.minimum(figure, other[name]) for name, figure in one.items()}
