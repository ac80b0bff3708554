"""Finds the stretch of a profile that reflects, and whether the antennas can see it.

Profiles and heights are as in `clearance`.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from losmimo_core.basics.arrays import Lengths, Mask, Reals
from losmimo_core.world.hop.clearance import MEDIAN_K, along_path, bulge, fresnel_radius
from losmimo_core.world.hop.sphere import SphereEcho, echo_on_sphere

_EVEN_WITHIN = 2.0  # m; terrain data is no better, so ground this close to a surface is part of it
_LEAST_EVEN_SHARE = 0.2
_SAMPLES = 512
_WINDOWS = (16, 64, 256)  # in samples
_REFITS = 4
_ROUNDING = 1e-6


@dataclass(frozen=True)
class ReflectingSurface:
    """An even surface that follows the Earth's curve, and may slope.

    Carried on to the ends of a path of `length`, it lies `tx_level` and `rx_level` above sea level. All are metres.
    The echo's first Fresnel zone runs from `start` to `stop`.
    """

    length: float
    tx_level: float
    rx_level: float
    start: float
    stop: float

    def level(self, distances: ArrayLike) -> Lengths:
        """Return the surface's height above sea level."""
        return np.asarray(self.tx_level + np.multiply(distances, (self.rx_level - self.tx_level) / self.length))

    def echo(self, tx_height: ArrayLike, rx_height: ArrayLike, k: ArrayLike) -> SphereEcho:
        """Return the echo for antennas at these heights above sea level."""
        tx_above, rx_above = np.subtract(tx_height, self.tx_level), np.subtract(rx_height, self.rx_level)
        return echo_on_sphere(self.length, tx_above, rx_above, k)


def reflecting_surface(
    distances: Lengths, ground: Lengths, tx_height: float, rx_height: float, wavelength: float
) -> ReflectingSurface | None:
    """Return the surface with the most even ground where its own echo falls; None in terrain too broken to reflect.

    Lines through many stretches of the ground are each refitted to the ground in their echo's Fresnel zone. Ground far
    from a line has no say, so shores and islands do not move a lake's level.
    """
    length = float(distances[-1])
    # Samples crowd towards the ends, where a low antenna has its short reflection zone.
    borders = length * (1 - np.cos(np.linspace(0, np.pi, _SAMPLES + 1))) / 2
    places, widths = (borders[:-1] + borders[1:]) / 2, np.diff(borders)
    heights, shares = np.interp(places, distances, ground), places / length
    ray = tx_height + (rx_height - tx_height) * shares - bulge(places, length, MEDIAN_K)
    radii = fresnel_radius(places, length, wavelength)

    ends = _first_guesses(shares, heights)
    for _ in range(_REFITS):
        levels = _levels(ends, shares)
        misfits = np.abs(heights - levels)
        chosen = _best_fitting(misfits, _echo_zones((ray - levels) / radii))
        can_fit = chosen.sum(axis=-1) >= 2
        ends = _fitted_ends(shares, heights, chosen[can_fit] * widths)

    levels = _levels(ends, shares)
    zones = _echo_zones((ray - levels) / radii)
    even_lengths = (zones & (np.abs(heights - levels) <= _EVEN_WITHIN)) @ widths
    even_shares = even_lengths / (zones @ widths)
    can_reflect = (even_shares >= _LEAST_EVEN_SHARE) & (ends < [tx_height, rx_height]).all(axis=-1)
    if not can_reflect.any():
        return None
    best = np.argmax(even_lengths * even_shares * can_reflect)
    zone = np.flatnonzero(zones[best])
    tx_level, rx_level = ends[best].tolist()
    start, stop = float(borders[zone[0]]), float(borders[zone[-1] + 1])
    return ReflectingSurface(length, tx_level, rx_level, start, stop)


def _first_guesses(shares: Reals, heights: Lengths) -> Lengths:
    """Return both ends' levels (lines, 2) of lines through windows of several sizes, and of level lines."""
    samples = np.arange(_SAMPLES)
    windows = [(samples >= first) & (samples < first + size) for size in _WINDOWS for first in range(0, _SAMPLES, size)]
    sloping = _fitted_ends(shares, heights, np.array(windows, dtype=float))
    level = np.unique(np.median(heights.reshape(-1, _WINDOWS[0]), axis=-1))
    return np.concatenate([np.stack([level, level], axis=-1), sloping])


def _levels(ends: Lengths, shares: Reals) -> Lengths:
    return np.asarray(ends[:, :1] + (ends[:, 1:] - ends[:, :1]) * shares)


def _fitted_ends(shares: Reals, heights: Lengths, weights: Reals) -> Lengths:
    """Return both ends' levels (lines, 2) of the least-squares line for each row of weights."""
    weights = weights / weights.sum(axis=-1, keepdims=True)
    centres, means = weights @ shares, weights @ heights
    offsets = shares - centres[:, None]
    rises = (weights * offsets * (heights - means[:, None])).sum(axis=-1) / (weights * offsets**2).sum(axis=-1)
    return np.stack([means - rises * centres, means + rises * (1 - centres)], axis=-1)


def _echo_zones(fresnel_radii: Reals) -> Mask:
    """Return the samples of each line by way of which the path is within half a wavelength of the shortest."""
    half_waves = np.maximum(fresnel_radii, 0) ** 2
    from_shortest = np.abs(np.arange(_SAMPLES) - half_waves.argmin(axis=-1, keepdims=True))
    return np.asarray((half_waves <= half_waves.min(axis=-1, keepdims=True) + 1) | (from_shortest <= 1))


def _best_fitting(misfits: Lengths, zones: Mask) -> Mask:
    """Return the even samples of each zone, less those that fit far worse than most, such as the foot of a shore."""
    even = zones & (misfits <= _EVEN_WITHIN)
    ordered = np.sort(np.where(even, misfits, np.inf), axis=-1)
    median = np.take_along_axis(ordered, even.sum(axis=-1, keepdims=True) // 2, axis=-1)
    return np.asarray(even & (misfits <= 4 * median + _ROUNDING))


def _lowest_ray(from_antenna: Lengths, reaches: Lengths, heights: Lengths, k: ArrayLike) -> Lengths:
    """Return a height [m] over the surface that none of these rays is under, on its way down to its reflection."""
    height = heights.min()
    straight = np.minimum(height, height * np.maximum(1 - from_antenna / reaches.min(), 0))
    return np.asarray(straight - bulge(from_antenna, reaches.max(), np.min(k)) - _ROUNDING)


def echo_is_hidden(
    distances: Lengths,
    ground: Lengths,
    cover: Lengths,
    surface: ReflectingSurface,
    tx_height: ArrayLike,
    rx_height: ArrayLike,
    k: ArrayLike,
) -> Mask:
    """Return whether each pair has no echo: its point is off the surface, under cover, or out of an antenna's sight."""
    echo = surface.echo(tx_height, rx_height, k)
    above_surface = ground - surface.level(distances)
    is_off_surface = np.abs(np.interp(echo.point, distances, above_surface)) > _EVEN_WITHIN
    is_covered = np.interp(echo.point, distances, cover) > 0

    tops = np.where(np.abs(above_surface) <= _EVEN_WITHIN, 0.0, above_surface) + cover
    stands_out = (tops > 0) & (distances > 0) & (distances < surface.length)
    places, tops = distances[stands_out], tops[stands_out]

    def is_blocked(from_antenna: Lengths, reach: Lengths, antenna_height: Lengths) -> Mask:
        reach = np.maximum(along_path(reach), _ROUNDING)
        may_block = (from_antenna <= reach.max()) & (_lowest_ray(from_antenna, reach, antenna_height, k) < tops)
        from_antenna = from_antenna[may_block]
        ray = along_path(antenna_height) * (1 - from_antenna / reach) - bulge(from_antenna, reach, along_path(k))
        return np.asarray(((from_antenna <= reach) & (ray < tops[may_block])).any(axis=-1))

    from_tx = is_blocked(places, echo.point, np.subtract(tx_height, surface.tx_level))
    from_rx = is_blocked(surface.length - places, surface.length - echo.point, np.subtract(rx_height, surface.rx_level))
    return np.asarray(echo.beyond_horizon | is_off_surface | is_covered | from_tx | from_rx)
