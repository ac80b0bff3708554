"""Fading by layers in clear air (ITU-R P.530, 2.3). Lengths are metres, heights above sea level, and times percent."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from losmimo_core.basics.arrays import Levels, Reals
from losmimo_core.basics.messages import Length, say

_SHORTEST_FADING_PATH = 5e3
_LONGEST_MEASURED_PATH = 185e3
_HIGHEST_FREQUENCY = 45e9
_HIGHEST_SOUND_OCCURRENCE = 2000.0
_LOG_OCCURRENCE_RANGE = (-12.0, 12.0)  # far past any real path; it keeps absurd ones finite
_DEEPEST_FADE_DB = 300.0
_Q1, _BETA = 2.85, 0.13  # ITU-R P.841's for the whole world


@dataclass(frozen=True)
class FadingPath:
    """`mean_ground` is the mean height of the bare ground along the path. `latitude` is in radians."""

    length: float
    frequency: float
    tx_height: float
    rx_height: float
    mean_ground: float = 0.0
    latitude: float | None = None

    @property
    def slope_mrad(self) -> float:
        return 1e3 * abs(self.rx_height - self.tx_height) / self.length

    @property
    def lower_height(self) -> float:
        return min(self.tx_height, self.rx_height)


@dataclass(frozen=True)
class Multipath:
    """How often a path fades how deeply. `occurrence` is p0, in percent of the worst month.

    `year_shift_db` is ΔG, which turns the worst month into the year. Without it, ITU-R P.841 does that.
    """

    revision: int
    occurrence: float
    year_shift_db: float | None
    cautions: tuple[str, ...]

    def worst_month_percent(self, depth_db: ArrayLike) -> Reals:
        """Return for how much of the worst month the fade is deeper. A negative depth is always passed."""
        return self._percent(depth_db, 0.0)

    def year_percent(self, depth_db: ArrayLike, besides_percent: float = 0.0) -> Reals:
        """Return for how much of an average year the fade is deeper, with a further share of the worst month."""
        if self.year_shift_db is not None:
            besides = besides_percent * 10 ** (-self.year_shift_db / 10)
            return np.asarray(np.minimum(self._percent(depth_db, self.year_shift_db) + besides, 100))
        month = self.worst_month_percent(depth_db) + besides_percent
        rare, common = (month / _Q1) ** (1 / (1 - _BETA)), month / (_Q1 * 3**-_BETA)
        year = np.maximum(month / 12, np.minimum(rare, common))
        return np.where(month >= 100, 100.0, year)

    def depth_db(self, percent: ArrayLike, worst_month: bool = False) -> Levels:
        """Return the fade that is exceeded for `percent` of the year, or of the worst month."""
        time_deeper = self.worst_month_percent if worst_month else self.year_percent
        shallow, deep = np.zeros(np.shape(percent)), np.full(np.shape(percent), _DEEPEST_FADE_DB)
        for _ in range(40):
            middle = (shallow + deep) / 2
            is_too_common = np.greater(time_deeper(middle), percent)
            shallow, deep = np.where(is_too_common, middle, shallow), np.where(is_too_common, deep, middle)
        return shallow

    def _percent(self, depth_db: ArrayLike, shift_db: float) -> Reals:
        is_negative = np.less(depth_db, 0)
        if self.occurrence == 0:
            return np.where(is_negative, 100.0, 0.0)
        depth = np.maximum(depth_db, 0.0)
        transition = 25 + 1.2 * math.log10(self.occurrence)
        deep = self.occurrence * 10 ** (-(depth + shift_db) / 10)
        at_transition = min(self.occurrence * 10 ** (-(transition + shift_db) / 10), 99.9999)
        shallow = _shallow_percent(np.minimum(depth, transition), transition, at_transition)
        if self.occurrence > _HIGHEST_SOUND_OCCURRENCE:
            # The curve then has a hump, but no fade can be more common than a shallower one.
            depths = np.linspace(0, transition, 400)
            curve = _shallow_percent(depths, transition, at_transition)
            shallow = np.interp(depth, depths, np.maximum.accumulate(curve[::-1])[::-1])
        return np.where(is_negative, 100.0, np.where(depth >= transition, np.minimum(deep, 100), shallow))


def in_worst_month(year_percent: float) -> float:
    """Return the share of the worst month that ITU-R P.841 gives for one of the year."""
    by_the_law = max(_Q1 * year_percent ** (1 - _BETA), _Q1 * 3**-_BETA * year_percent)
    return float(min(by_the_law, 12 * year_percent, 100.0))


def _shallow_percent(depth: Levels, transition: float, at_transition: float) -> Reals:
    """Return the curve that joins 63.2 % at no fade to the deep fades' law."""

    def scale(db: ArrayLike) -> Reals:
        return np.asarray((1 + 0.3 * 10 ** np.divide(db, -20)) * 10 ** np.multiply(db, -0.016))

    def offset(db: ArrayLike) -> Reals:
        return np.asarray(4.3 * (10 ** np.divide(db, -20) + np.divide(db, 800)))

    shape_at_transition = -20 * math.log10(-math.log1p(-at_transition / 100)) / transition
    anchor = (shape_at_transition - 2) / scale(transition) - offset(transition)
    shape = 2 + scale(depth) * (anchor + offset(depth))
    return np.asarray(-100 * np.expm1(-(10 ** (-shape * depth / 20))))


def multipath_17(path: FadingPath, dn1: float, terrain_roughness: float) -> Multipath:
    """Return the fading by revision 17.

    `dn1` [N-units/km] is the gradient in the lowest 65 m that is not exceeded for 1 % of a year. `terrain_roughness`
    [m] is the standard deviation of the terrain's height in a square of 110 km.
    """
    log_climate = -4.4 - 0.0027 * dn1 - 0.46 * math.log10(10 + max(terrain_roughness, 1.0))
    log_occurrence = (
        log_climate
        + 3.4 * math.log10(path.length / 1e3)
        - 1.03 * math.log10(1 + path.slope_mrad)
        + 0.8 * math.log10(path.frequency / 1e9)
        - 0.00076 * path.lower_height
    )
    return _multipath(17, path, log_occurrence, _year_shift_db(path))


def multipath_19(path: FadingPath, geoclimatic_factor: float, dn75: float) -> Multipath:
    """Return the fading by revision 19, from its maps' K (above 0, and not its logarithm) and dN75 (0 or more)."""
    km, ghz = path.length / 1e3, path.frequency / 1e9
    mean_clearance = (path.tx_height + path.rx_height) / 2 - km**2 / 102 - path.mean_ground
    nearness = math.exp(min(-mean_clearance / (2.5 * math.sqrt(km)), 100))
    subrefraction = min((dn75 / 50) ** 1.8 * nearness, dn75 * km**1.5 * math.sqrt(ghz) / 24730)
    log_occurrence = (
        math.log10(geoclimatic_factor)
        + 3.51 * math.log10(km)
        + 0.447 * math.log10(ghz**2 + 13)
        - 0.376 * math.tanh((mean_clearance - 147) / 125)
        - 0.334 * path.slope_mrad**0.39
        - 0.00027 * path.lower_height
        + 17.85 * subrefraction
    )
    return _multipath(19, path, log_occurrence, None)


def _year_shift_db(path: FadingPath) -> float | None:
    if path.latitude is None:
        return None
    sign = 1 if abs(path.latitude) <= math.pi / 4 else -1
    seasons = 1.1 + sign * abs(math.cos(2 * path.latitude)) ** 0.7
    geometry = 1.7 * math.log10(1 + path.slope_mrad) - 2.7 * math.log10(path.length / 1e3)
    return min(10.5 - 5.6 * math.log10(seasons) + geometry, 10.8)


def _multipath(revision: int, path: FadingPath, log_occurrence: float, year_shift_db: float | None) -> Multipath:
    if path.length < _SHORTEST_FADING_PATH:
        return Multipath(revision, 0.0, year_shift_db, ())
    occurrence = float(10 ** np.clip(log_occurrence, *_LOG_OCCURRENCE_RANGE))
    source, cautions = f"ITU-R P.530-{revision}", []
    if occurrence > _HIGHEST_SOUND_OCCURRENCE:
        cautions.append(
            f"The multipath occurrence is above {_HIGHEST_SOUND_OCCURRENCE:g} %, where the fade statistics of {source} "
            "no longer hold. Check the climate's figures, or plan a shorter or higher path."
        )
    lowest_frequency = 15e12 / path.length
    if path.length > _LONGEST_MEASURED_PATH or not lowest_frequency <= path.frequency <= _HIGHEST_FREQUENCY:
        cautions.append(
            say(
                "The multipath statistics of {} hold up to {}, and on this path from {:.2g} to {:g} GHz. Here the"
                " availability is rough.",
                source,
                Length(_LONGEST_MEASURED_PATH / 1000.0, unit="km"),
                lowest_frequency / 1000000000.0,
                _HIGHEST_FREQUENCY / 1000000000.0,
            )
        )
    return Multipath(revision, occurrence, year_shift_db, tuple(cautions))
