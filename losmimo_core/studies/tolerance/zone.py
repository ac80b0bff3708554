"""How exactly the antennas that serve a zone must be placed."""

import numpy as np

from losmimo_core.basics.arrays import Points
from losmimo_core.basics.tasks import Callback, Progress, silent
from losmimo_core.evaluation.judge import Judge
from losmimo_core.evaluation.merits import Capacity
from losmimo_core.evaluation.zone import over_the_zone
from losmimo_core.pipeline.evaluating import Evaluation

_SPANS = (0.05, 0.02, 0.005, 0.001, 0.0002)  # m; the widest leaves half the stand-off
_TRIALS = 3


def zone_allowance(result: Evaluation, callback: Callback = silent) -> float | None:
    """Return the widest ± [m, two standard deviations on each axis] of the transmitter's antennas, if there is one.

    Each of a few layouts moved by that much keeps the plan's share of the capacity, on the result's own placements.
    """
    world, layout = result.world, result.layout

    def capacity(shifts: Points, done: float) -> float:
        judge = Judge(world, lambda _: callback(Progress(done, "Moving the antennas")))
        return over_the_zone(judge, [Capacity(world)], layout.tx.positions + shifts, layout.rx)[Capacity.name]

    assert result.zone is not None
    wanted = result.plan.tolerance.keep * result.zone.capacity_bps_hz
    draws = np.random.default_rng(world.errors.seed).normal(size=(_TRIALS, len(layout.tx), 3))
    spans = [span for span in _SPANS if span <= layout.tx.closest[0] / 4]  # neighbours must not meet
    for number, span in enumerate(spans):
        if all(capacity(span / 2 * draw, number / len(spans)) >= wanted for draw in draws):
            return span
    return None
