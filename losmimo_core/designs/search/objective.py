"""What a search makes largest: a figure of merit on the link's own channel, at its worst over the ranges."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Gains, Points, Reals
from losmimo_core.channel.effects.polarisation import Polarisation
from losmimo_core.channel.gram import gram_matrix
from losmimo_core.channel.propagation import Propagation
from losmimo_core.designs.search.shade import lit_rank
from losmimo_core.evaluation import metrics
from losmimo_core.evaluation.ranges import Case, Ranges, Shares, even_shares, without_ground_echo
from losmimo_core.evaluation.worst_case import Figure, Scan, Thoroughness, affordable_steps
from losmimo_core.world.world import World

# A climb follows a smooth stand-in for the worst case: cases within about 1/300 of it count too.
_SOFT_MINIMUM_SHARPNESS = 300.0
_STILL_COUNTS = 1.04
_FOR_A_SEARCH = Thoroughness(seconds=0.08, dips=3, halvings=7)
_SCANS_A_BATCH = 3
_BATCH_ENTRIES = 1 << 17


@dataclass(frozen=True)
class Merit:
    """A figure of the streams' SNRs, and its derivative by each of them."""

    figure: Figure
    slopes: Callable[[Gains], Reals]


MERITS = {
    "rank": Merit(metrics.effective_rank, metrics.effective_rank_slopes),
    "capacity": Merit(metrics.capacity, metrics.capacity_slopes),
}


def _rank_of_one_pair(world: World) -> float:
    """Leakage between the polarisations costs rank that no layout wins back. A shadow or an echo it may avoid."""
    if world.radio.ports == 1:
        return 1.0
    leaks = tuple(effect for effect in world.effects if isinstance(effect, Polarisation))
    bare = Propagation(world.setting, (), leaks)
    return float(metrics.effective_rank(bare.gains(world.tx.centre[None], world.rx.centre[None])))


class Objective:
    """Scores antenna positions (..., N, 3) [m].

    No layout scores more than `ceiling`. `seconds` and `gradient_seconds` estimate the cost of one, and
    `scan_seconds` that of making sure of its worst case.
    """

    def __init__(self, world: World) -> None:
        self._merit, self._ranges = MERITS[world.design.objective], Ranges(world)
        self._few_cases = even_shares(self._ranges.least_steps)
        cases = [self._ranges.case(shares) for shares in self._few_cases]
        self._first_case = cases[0]
        if self._merit is MERITS["rank"] and (lit := lit_rank(world, min(case.snr for case in cases))):
            self._merit = Merit(lit.figure, lit.slopes)
        self.has_range = self._ranges.axes > 0
        nominal = self._ranges.nominal
        per_antenna = _rank_of_one_pair(world)
        self.ceiling = min(world.tx.count, world.rx.count) * per_antenna if world.design.objective == "rank" else np.inf
        self._seconds_a_case = self._ranges.seconds_a_case(world.tx.count, world.rx.count)
        self.seconds, self.scan_seconds = len(self._few_cases) * self._seconds_a_case, 0.0
        calls = len(self._few_cases) * 2e-4
        self.gradient_seconds = (calls + 3 * self.seconds) * (1 if nominal.is_free_space else 4)
        if self.has_range:
            # Echoes make even two single antennas need many cases.
            needed = self._ranges.steps_needed(world.tx.centre[None], world.rx.centre[None])
            steps = affordable_steps(self._ranges, needed, self._seconds_a_case, _FOR_A_SEARCH.seconds)
            self.seconds = 2 * float(np.prod(steps + 1)) * (self._seconds_a_case + 2e-6)
            a_look = self._ranges.seconds_a_scan(self._ranges.least_steps, self._seconds_a_case)
            self.gradient_seconds = max(self.gradient_seconds, 2 * a_look)
            self.scan_seconds = 3 * self._ranges.seconds_a_scan(steps, self._seconds_a_case)
        # How many layouts to score between two looks at the callback.
        at_once = min(_BATCH_ENTRIES / (world.tx.count * world.rx.count), 0.03 / self.seconds)
        self.batch_size = int(np.clip(at_once, 1, 512))
        self.seconds += 2 * self.scan_seconds / self.batch_size  # each batch ends in a scan or two
        # A search would gladly take a stream from a hop's echo, which a rough sea takes away.
        calm = without_ground_echo(world)
        self._without_echo: Objective | None = Objective(calm) if calm else None

    def of_cases(self, snrs: Gains) -> Reals:
        """Return the scores (...) for the streams' SNRs (..., cases, streams) in all the cases that count."""
        return np.asarray(self._merit.figure(snrs).min(axis=-1))

    def of_gains(self, gains: Gains) -> Reals:
        """Return the figure for eigenvalues relative to one antenna pair, where there is no range."""
        return self._merit.figure(gains * self._first_case.snr)

    def value(self, tx: Points, rx: Points) -> float:
        """Return one layout's score."""
        if not self.has_range:
            return float(self.estimates(tx, rx))
        score = Scan(self._ranges, tx, rx, _FOR_A_SEARCH).lowest(self._merit.figure)
        return min(score, self._without_echo.value(tx, rx)) if self._without_echo else score

    def estimates(self, tx: Points, rx: Points) -> Reals:
        """Return the scores on a few cases alone: exact with no range, and otherwise never too low."""
        if self.has_range:
            scores = self.of_cases(np.moveaxis(self._ranges.snrs(tx, rx, self._few_cases), 0, -2))
        else:
            scores = self.of_gains(self._first_case.propagation.gains(tx, rx))
        return np.minimum(scores, self._without_echo.estimates(tx, rx)) if self._without_echo else scores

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
            finer = affordable_steps(ranges, wanted, self._seconds_a_case, _FOR_A_SEARCH.seconds)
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
                scores[rows] = np.minimum(scores[rows], self.of_cases(np.moveaxis(snrs, 0, -2)))
            elif is_settled.sum() >= _SCANS_A_BATCH:
                scores[rows] = to_beat * (1 - 1e-6)  # not looked into, so they must not win
        return scores

    def cases_near(self, tx: Points, rx: Points) -> Shares:
        """Return the cases for a climb from this layout to watch: an even few, and the layout's own dips."""
        if not self.has_range:
            return self._few_cases
        _, dips = Scan(self._ranges, tx, rx, _FOR_A_SEARCH).dips(self._merit.figure)
        inner_dips = dips[((dips > 0) & (dips < 1)).any(axis=1)]
        return np.concatenate([self._few_cases, inner_dips])

    def with_gradients(self, tx: Points, rx: Points, cases: Shares | None = None) -> tuple[float, Reals, Reals]:
        """Return one layout's smoothed lowest figure in `cases`, and its derivatives (L, 3) and (M, 3) by position."""
        results = [self._case_gradients(case, tx, rx) for case in self._lowest_cases(tx, rx, cases)]
        if self._without_echo:
            results.append(self._without_echo.with_gradients(tx, rx))
        if len(results) == 1:
            return results[0]
        figures, by_tx, by_rx = (np.array(part) for part in zip(*results, strict=True))
        figures = np.maximum(figures, 1e-300)
        closeness = (figures.min() / figures) ** _SOFT_MINIMUM_SHARPNESS
        soft_minimum = figures.min() * closeness.sum() ** (-1 / _SOFT_MINIMUM_SHARPNESS)
        by_figure = soft_minimum * closeness / closeness.sum() / figures
        return float(soft_minimum), np.tensordot(by_figure, by_tx, 1), np.tensordot(by_figure, by_rx, 1)

    def _lowest_cases(self, tx: Points, rx: Points, cases: Shares | None) -> list[Case]:
        if not self.has_range:
            return [self._first_case]
        cases = self._few_cases if cases is None else cases
        everywhere = self._merit.figure(self._ranges.snrs(tx, rx, cases))
        return [self._ranges.case(shares) for shares in cases[everywhere <= _STILL_COUNTS * everywhere.min()]]

    def _case_gradients(self, case: Case, tx: Points, rx: Points) -> tuple[float, Reals, Reals]:
        """With G = V diag(λ) V*, the figure's derivative by G is V diag(∂F/∂λ) V*."""
        rx = rx + case.shift
        channel = case.propagation.matrix(tx, rx)
        gains, vectors = np.linalg.eigh(gram_matrix(channel))
        snrs, vectors = np.maximum(gains[::-1], 0) * case.snr, vectors[:, ::-1]
        by_gain = self._merit.slopes(snrs) * case.snr
        by_gram = (vectors * by_gain) @ vectors.conj().T
        is_tall = channel.shape[0] >= channel.shape[1]
        by_channel = channel @ by_gram if is_tall else by_gram.T @ channel
        return float(self._merit.figure(snrs)), *case.propagation.gradients(tx, rx, channel, by_channel.conj())
