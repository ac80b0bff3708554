"""For how much of the year rain alone leaves a needed throughput."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from losmimo_core.basics.tasks import Callback, silent
from losmimo_core.evaluation.availability.outage import Weather, rain_by_port
from losmimo_core.evaluation.availability.rain import PERCENT_RANGE
from losmimo_core.evaluation.judge import Judge
from losmimo_core.evaluation.merits import Throughput
from losmimo_core.world.layout import Layout
from losmimo_core.world.world import World


@dataclass(frozen=True)
class RainAvailability:
    """`percent` of a year above `required` [bit/s]. `relation` is "=", or "<" or ">" at the edge of P.530's range."""

    percent: float
    relation: str
    required: float


def rain_availability(world: World, layout: Layout, callback: Callback = silent) -> RainAvailability | None:
    """Return for how long rain alone leaves the needed throughput: by default, half of that in dry weather."""
    if world.climate.rain_rate_001 is None or world.radio.bandwidth is None:
        return None
    tx, rx = layout.tx.positions, layout.rx.positions
    judge, merit = Judge(world, callback).dry(), Throughput(world)
    dry = judge.planned([merit], tx, rx)[merit.name]
    required = world.climate.required_throughput or float(dry) / 2
    # The slowest modulation that carries it says how much leakage between the polarisations the rain may cause.
    enough = (step for step in merit.modem.table if step.bits * world.max_rank * merit.width >= required * (1 - 1e-9))
    modulation, outages = min(enough, key=lambda step: step.bits, default=None), []
    for direction in judge.world.directions:
        margin = _margin(Judge(direction, callback), merit, layout, required / merit.width)
        outage = Weather(direction, tx, rx).outage(margin, modulation).rain
        assert outage is not None
        outages.append(outage)
    outage = max(outages, key=lambda each: each.percent)
    rarest, commonest = PERCENT_RANGE
    if outage.percent > commonest or outage.bound == "at least":
        return RainAvailability(100 - commonest, "<", required)
    if outage.percent <= rarest:
        return RainAvailability(100 - rarest, ">", required)
    return RainAvailability(100 - outage.percent, "=", required)


def _margin(judge: Judge, merit: Throughput, layout: Layout, efficiency: float) -> float:
    """Return the fade [dB] that leaves `efficiency`, in the very cases that the modes count."""
    if judge.world.errors.names:
        return float(
            judge.measure_as_built(partial(merit.modem.margins, efficiencies=np.array([efficiency])), layout)[0]
        )
    tx, rx = layout.tx.positions, layout.rx.positions
    losses = [float(path.loss_db(0.01)) for path in rain_by_port(judge.world)]
    shares = [loss / max(losses) if loss else 1.0 for loss in losses]
    bands = [judge.slices(merit, case, len(tx) * len(rx)) for case in judge.fading_cases(tx, rx)]
    return min(merit.modem.margin([each.streams(tx, rx) for each in band], efficiency, shares) for band in bands)
