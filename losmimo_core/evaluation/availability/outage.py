"""For how much of the year the weather passes a fade margin. Every availability comes from here."""

import numpy as np

from losmimo_core.basics.arrays import Points
from losmimo_core.evaluation.availability.multipath import FadingPath, Multipath, multipath_17, multipath_19
from losmimo_core.evaluation.availability.rain import Exceedance, RainPath, rain_paths
from losmimo_core.world.world import World

_DEEPEST_MARGIN_DB = 100.0


def rain_outage(world: World, margin_db: float) -> Exceedance | None:
    """Return the time for which rain takes more from the worse polarisation; None with no figure for the rain."""
    worse = max(rain_by_port(world), key=lambda path: float(path.loss_db(0.01)), default=None)
    return None if worse is None else worse.exceedance(margin_db)


def rain_by_port(world: World) -> list[RainPath]:
    rate = world.climate.rain_rate_001
    return [] if rate is None else rain_paths(world.setting, rate, world.climate.rain_revision)


def multipath_of(world: World, tx: Points, rx: Points) -> Multipath | None:
    climate, hop = world.climate, world.hop
    if hop is None:
        return None
    profile = hop.profile
    mean_ground = float(np.trapezoid(profile.ground, profile.distances)) / profile.length
    middles = hop.middles(tx, rx)
    path = FadingPath(profile.length, world.frequency, *middles, mean_ground, hop.latitude)
    if climate.geoclimatic_factor is not None and climate.dn75 is not None:
        return multipath_19(path, climate.geoclimatic_factor, climate.dn75)
    if climate.dn1 is not None and climate.terrain_roughness is not None:
        return multipath_17(path, climate.dn1, climate.terrain_roughness)
    return None


def needed_margin(world: World) -> float:
    """Return the fade margin [dB] that keeps the required availability, or comes nearest; 0 if none is required."""
    if (required := world.climate.required_availability) is None:
        return 0.0
    multipath = multipath_of(world, world.tx.centre[None], world.rx.centre[None])

    def outage(margin: float) -> float:
        rain = rain_outage(world, margin)
        return (rain.percent if rain else 0.0) + (float(multipath.year_percent(margin)) if multipath else 0.0)

    allowed = max(100 * (1 - required), 1.05 * outage(_DEEPEST_MARGIN_DB))
    too_little, enough = 0.0, _DEEPEST_MARGIN_DB
    while enough - too_little > 0.01:
        middle = (too_little + enough) / 2
        too_little, enough = (too_little, middle) if outage(middle) <= allowed else (middle, enough)
    return enough
