"""For how much of the year the weather passes a fade margin. Every availability comes from here."""

from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.tasks import Callback, silent
from losmimo_core.channel.effects.rain import Rain
from losmimo_core.evaluation.availability.multipath import FadingPath, Multipath, multipath_17, multipath_19
from losmimo_core.evaluation.availability.rain import PERCENT_RANGE, Exceedance, RainPath, rain_paths
from losmimo_core.evaluation.judge import Judge
from losmimo_core.evaluation.merits import Throughput
from losmimo_core.world.layout import Layout
from losmimo_core.world.world import World


def rain_outage(world: World, margin_db: float) -> Exceedance | None:
    """Return the time for which rain takes more from the worse polarisation; None with no figure for the rain."""
    worse = max(_rain_paths(world), key=lambda path: float(path.loss_db(0.01)), default=None)
    return None if worse is None else worse.exceedance(margin_db)


def _rain_paths(world: World) -> list[RainPath]:
    rate = world.climate.rain_rate_001
    return [] if rate is None else rain_paths(world.setting, rate, world.climate.rain_revision)


def multipath_of(world: World, layout: Layout) -> Multipath | None:
    climate, hop = world.climate, world.hop
    if hop is None:
        return None
    profile = hop.profile
    mean_ground = float(np.trapezoid(profile.ground, profile.distances)) / profile.length
    middles = hop.middles(layout.tx.positions, layout.rx.positions)
    path = FadingPath(profile.length, world.frequency, *middles, mean_ground, hop.latitude)
    if climate.geoclimatic_factor is not None and climate.dn75 is not None:
        return multipath_19(path, climate.geoclimatic_factor, climate.dn75)
    if climate.dn1 is not None and climate.terrain_roughness is not None:
        return multipath_17(path, climate.dn1, climate.terrain_roughness)
    return None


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
    judge, merit = Judge(world, callback), Throughput(world)
    dry = Judge(world.with_effects(Rain(0.0)), callback).planned([merit], tx, rx)[merit.name]
    required = world.climate.required_throughput or float(dry) / 2
    bands = [judge.slices(merit, case, len(tx) * len(rx)) for case in judge.fading_cases(tx, rx)]
    losses = [float(path.loss_db(0.01)) for path in _rain_paths(world)]
    shares = [loss / max(losses) if loss else 1.0 for loss in losses]
    margin = min(
        merit.modem.margin([each.streams(tx, rx) for each in band], required / merit.width, shares) for band in bands
    )
    outage = rain_outage(world, max(margin, 0.0))
    assert outage is not None
    rarest, commonest = PERCENT_RANGE
    if margin < 0 or outage.bound == "at least":
        return RainAvailability(100 - commonest, "<", required)
    if outage.percent <= rarest:
        return RainAvailability(100 - rarest, ">", required)
    return RainAvailability(round(100 - outage.percent, 4), "=", required)
