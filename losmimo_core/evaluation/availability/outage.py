"""For how much of the year the weather passes a fade margin. Every availability comes from here."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Points
from losmimo_core.evaluation.availability.cross_polar import clear_air_percent, most_rain_db
from losmimo_core.evaluation.availability.multipath import (
    FadingPath,
    Multipath,
    in_worst_month,
    multipath_17,
    multipath_19,
)
from losmimo_core.evaluation.availability.rain import Exceedance, RainPath, rain_paths
from losmimo_core.evaluation.radio.direction import sway_loss_db
from losmimo_core.world.radio import Modulation
from losmimo_core.world.world import World

_DEEPEST_MARGIN_DB = 100.0


@dataclass(frozen=True)
class Outage:
    """Percentages of an average year; None where the plan has no climate for one.

    `cross_polar` and `worst_month` are of the worst month. `multipath` takes in the first.
    """

    rain: Exceedance | None
    multipath: float | None
    cross_polar: float | None
    worst_month: float | None

    @property
    def year(self) -> float:
        return (self.rain.percent if self.rain else 0.0) + (self.multipath or 0.0)


class Weather:
    """That of one direction, between antennas at `tx` and `rx` (N, 3) [m]."""

    def __init__(self, world: World, tx: Points, rx: Points) -> None:
        self._world, self.multipath = world, multipath_of(world, tx, rx)
        self._rain = max(rain_by_port(world), key=lambda path: float(path.loss_db(0.01)), default=None)

    def outage(self, margin_db: float, modulation: Modulation | None = None) -> Outage:
        """Return the time for which a fade passes the margin, or the polarisations leak too much for `modulation`."""
        radio, multipath = self._world.radio, self.multipath
        rain_margin, cross_polar = margin_db, None
        if modulation and radio.xpif is not None:
            room = radio.xpif - (modulation.snr_db if modulation.clean_db is None else modulation.clean_db)
            rain_margin = min(margin_db, most_rain_db(self._world.frequency, room))
            cross_polar = clear_air_percent(multipath.occurrence, radio.xpd, room) if multipath else None
        rain = self._rain.exceedance(rain_margin) if self._rain else None
        month = in_worst_month(rain.percent) if rain else None
        if multipath is None:
            return Outage(rain, None, None, month)
        month = (month or 0.0) + float(multipath.worst_month_percent(margin_db)) + (cross_polar or 0.0)
        return Outage(rain, float(multipath.year_percent(margin_db, cross_polar or 0.0)), cross_polar, min(month, 100))

    def margin_for(self, percent: float, modulation: Modulation | None = None, at_least: float = 0.0) -> float:
        """Return the fade margin [dB] that keeps the year's outage to `percent`; infinity if none does."""
        if self.outage(at_least, modulation).year <= percent:
            return at_least
        if self.outage(_DEEPEST_MARGIN_DB, modulation).year > percent:
            return math.inf
        too_little, enough = at_least, _DEEPEST_MARGIN_DB
        while enough - too_little > 0.01:
            middle = (too_little + enough) / 2
            holds = self.outage(middle, modulation).year <= percent
            too_little, enough = (too_little, middle) if holds else (middle, enough)
        return enough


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


def needed_margins(world: World, table: Sequence[Modulation]) -> list[float]:
    """Return the fade margin [dB] with which each modulation holds in the wind and keeps the required availability.

    Where no margin keeps that, it is the one that comes nearest; infinity, if only its cross-polar outage is at fault.
    """
    in_the_wind = sway_loss_db(world)
    if (required := world.climate.required_availability) is None:
        return [in_the_wind] * len(table)
    weather = Weather(world, world.tx.centre[None], world.rx.centre[None])
    allowed = max(100 * (1 - required), 1.05 * weather.outage(_DEEPEST_MARGIN_DB).year)
    least = weather.margin_for(allowed, at_least=in_the_wind)
    if world.radio.xpif is None:
        return [least] * len(table)
    return [weather.margin_for(allowed, modulation, least) for modulation in table]
