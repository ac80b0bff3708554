"""How much work each search does. It follows from the plan's size, never from a clock, so that results repeat."""

import numpy as np

from losmimo_core.designs.search.objective import Objective
from losmimo_core.evaluation.ensemble.ranges import Ranges
from losmimo_core.evaluation.ensemble.scan import FOR_A_SEARCH, affordable_steps

MOST_LAYOUTS = 4500
MOST_ROUNDS = 14
MOST_FREEFORM_STEPS = 3200
MOST_HOPPING_LAYOUTS = 64
SUBARRAY_SECONDS = 1.2

_SAMPLING_SECONDS = 1.0
_FREEFORM_SECONDS = 2.0
_LARGE_ARRAY_STEPS = 600
_CROWD = 1024
_CROWD_STEPS = 200
_COSTLY_STEPS = 130
_COSTLY_SECONDS = 0.02
_SHRINKING_SECONDS = 0.5
_MOST_SHRINKING_STEPS = 1000
_HOPPING_SECONDS = 3.0
_CASES_A_HOP = 2
_MOST_HOPS = 1440
_LEAST_HOPS_AN_ANTENNA, _MOST_HOPS_AN_ANTENNA = 12, 90
_BATCH_ENTRIES = 1 << 17
# In a crowd, keeping the antennas apart and on their mount costs more than the channel does.
_FEW_ANTENNAS = 512
_SECONDS_AN_ANTENNA = 1e-6


class Effort:
    """`seconds` and `gradient_seconds` estimate the cost of one score, and `scan_seconds` that of its worst case."""

    def __init__(self, objective: Objective) -> None:
        judge, world = objective.judge, objective.judge.world
        ranges, pairs = judge.states[0], world.tx.count * world.rx.count
        a_case, few = ranges.seconds_a_case(world.tx.count, world.rx.count), len(ranges.few_cases)
        self._objective, self._antennas = objective, sum(world.end(end).count for end in world.free_ends)
        self.seconds, self.scan_seconds = few * a_case, 0.0
        self.gradient_seconds = (few * 2e-4 + 3 * self.seconds) * (1 if ranges.nominal.is_free_space else 4)
        if objective.has_range:
            # Echoes make even two single antennas need many cases.
            needed = ranges.steps_needed(world.tx.centre[None], world.rx.centre[None])
            steps = affordable_steps(ranges, needed, a_case, FOR_A_SEARCH.seconds)
            self.seconds = 2 * float(np.prod(steps + 1)) * (a_case + 2e-6)
            self.gradient_seconds = max(self.gradient_seconds, 2 * ranges.seconds_a_scan(ranges.least_steps, a_case))
            self.scan_seconds = 3 * ranges.seconds_a_scan(steps, a_case)
        if objective.goal.built:
            if not objective.goal.drawn:
                self.seconds = self.gradient_seconds = 0.0
            cases = len(judge.cases_for_draws)
            on_draws = objective.draws * _seconds_a_draw(ranges, world.tx.count, world.rx.count)
            tracing = (2e-4 + 3 * a_case) * (1 if ranges.nominal.is_free_space else 4)
            self.seconds += cases * (a_case + on_draws)
            self.gradient_seconds += cases * (tracing + 4 * on_draws)
        for merit in objective.goal.drawn.values():
            if not merit.is_smooth:
                self.seconds += (len(judge.slices(merit, ranges.planned, pairs)) + few) * a_case
        is_watched = objective.has_range and not objective.goal.built
        self._hop_seconds = _CASES_A_HOP * a_case if is_watched else self.seconds
        crowding = _SECONDS_AN_ANTENNA * max(self._antennas - _FEW_ANTENNAS, 0)
        self.seconds += crowding
        self.gradient_seconds += 4 * crowding
        # How many layouts to score between two looks at the callback.
        self.batch_size = int(np.clip(min(_BATCH_ENTRIES / pairs, 0.03 / self.seconds), 1, 512))
        self.seconds += 2 * self.scan_seconds / self.batch_size  # each batch ends in a scan or two

    @property
    def layouts_to_sample(self) -> int:
        return int(np.clip(_SAMPLING_SECONDS / self.seconds, 16, MOST_LAYOUTS))

    @property
    def hills_to_follow(self) -> int:
        return min(1 + self.layouts_to_sample // 600, 1 + self._scans_in(0.025))

    @property
    def rounds_a_hill(self) -> int:
        affordable = max(self._scans_in(1.2), 5)
        return int(np.clip(min(self.layouts_to_sample // 16, affordable), 1, MOST_ROUNDS))

    def _scans_in(self, seconds: float) -> int:
        """Return how many worst cases can be made sure of in that time; any number, with no range."""
        return int(seconds / max(self.scan_seconds, 1e-9))

    @property
    def freeform_steps(self) -> int:
        """Return how many gradients freeform may take. A large array gets up to ten times the usual time."""
        usual = _FREEFORM_SECONDS / self.gradient_seconds
        least = np.clip((1.5 if self._objective.has_range else 10) * usual, 20, _LARGE_ARRAY_STEPS)
        steps = int(np.clip(usual, least, MOST_FREEFORM_STEPS))
        if self.is_crowd:
            return min(steps, _CROWD_STEPS)
        return min(steps, _COSTLY_STEPS) if self.is_costly else steps

    @property
    def climbs_once(self) -> bool:
        """Among very many antennas each matters little, and one long climb gains about all that there is."""
        return self.is_crowd or self.is_costly

    @property
    def is_crowd(self) -> bool:
        return self._antennas > _CROWD

    @property
    def is_costly(self) -> bool:
        """Whether the last tenth of a percent is not worth the wait."""
        return self.gradient_seconds > _COSTLY_SECONDS and not self._objective.has_range

    @property
    def enough(self) -> float:
        """Return the score at which a search stops, since the bound leaves next to nothing to gain."""
        return self._objective.ceiling * (1 - (1e-3 if self.is_costly else 1e-5))

    @property
    def shrinking_steps(self) -> int:
        """Return how many gradients may go into making the best layout smaller; none where too few are affordable."""
        steps = int(min(_SHRINKING_SECONDS / self.gradient_seconds, _MOST_SHRINKING_STEPS))
        return steps if steps >= 30 and not self.is_crowd else 0

    @property
    def subarray_steps(self) -> int:
        return int(np.clip(SUBARRAY_SECONDS / self.gradient_seconds, 12, 3000))

    @property
    def hopping(self) -> tuple[int, int]:
        """Return how many layouts are annealed together, and in how many steps; none where too few are affordable."""
        hops = _HOPPING_SECONDS / self._hop_seconds
        layouts = int(np.clip(hops / _MOST_HOPS, 4, MOST_HOPPING_LAYOUTS))
        steps = int(min(hops / layouts, _MOST_HOPS, _MOST_HOPS_AN_ANTENNA * self._antennas))
        return layouts, steps if steps >= _LEAST_HOPS_AN_ANTENNA * self._antennas else 0

    @property
    def antennas_to_exchange(self) -> int:
        """Return how many antennas one round of exchanges may try, each in about 40 places."""
        return min(int(0.25 / (40 * self.seconds)), self._scans_in(0.25))


def _seconds_a_draw(ranges: Ranges, senders: int, receivers: int) -> float:
    streams, paths = min(senders, receivers) * ranges.ports, 1 + 2 * len(ranges.nominal.reflectors)
    return senders * receivers * (5e-8 * paths + 2e-10 * streams) + streams**2 * (1.5e-7 + 5e-10 * streams)
