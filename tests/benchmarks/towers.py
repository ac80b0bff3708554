"""The design over water, against judging one of its layouts."""

from functools import partial

import losmimo_core as lm
from tests.benchmarks.measure import Line, seconds
from tests.helpers import over_water, solved


def towers():
    built = solved(over_water()).as_built.capacity_bps_hz
    yield Line("Capacity as built over 30 km of water", built, "bit/s/Hz", ("≥", 15.4))
    plan = over_water(design__robust=False)
    layout = lm.design(plan)
    designing, judging = seconds(partial(lm.design, plan)), seconds(partial(lm.evaluate, plan, layout))
    worst = lm.evaluate(plan, layout).worst_case.capacity_bps_hz
    yield Line("Worst capacity of the design for the drawing", worst, "bit/s/Hz", ("≥", 16.7))
    yield Line("That design, in evaluations of its worst case", designing / judging, target=("≤", 15))
    yield Line("That design", designing, "s")
