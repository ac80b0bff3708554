"""How far a ray passes above the terrain, and ITU-R P.530's rules for that.

Rays are straight over an Earth of k times the true radius. A profile is three arrays in metres: `distances` from the
transmitter, rising from 0; the `ground` above sea level; and the `cover` of trees and buildings on it. Antenna heights
are above sea level. They and `k` may be arrays that broadcast together, to a shape written "...".
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from losmimo_core.basics.arrays import Angles, Array, Indices, Lengths, Mask, Reals

EARTH_RADIUS = 6371e3
MEDIAN_K = 4 / 3

_TROPIC = math.radians(23.44)
_LONG_TROPICAL_HOP = 30e3
_TROPICAL_SHARE = 0.6
_EXTENDED_SHARE = 0.3
_ISOLATED_SHARE_OF_PATH = 0.1
_LONGEST_ISOLATED = 3e3
_POINTS_ON_A_PLAIN_SLOPE = 201


@dataclass(frozen=True, eq=False)
class TightestPoint:
    """Where the clearance is least in Fresnel radii. Each field has the shape "..."."""

    distance: Lengths
    clearance: Lengths
    fresnel_radii: Reals


@dataclass(frozen=True, eq=False)
class RuleCheck:
    """One rule: at `k` the ray must clear the terrain by `required_radii` Fresnel radii. Arrays have the shape "...".

    `shortfall` [m] is how far both antennas must rise to meet it, or below zero how far they may sink. `distance` is
    the point that decides this, and `clearance` the ray's height above that point.
    """

    k: float
    required_radii: Reals
    distance: Lengths
    clearance: Lengths
    shortfall: Lengths

    @property
    def is_met(self) -> Mask:
        return np.asarray(self.shortfall <= 0)


@dataclass(frozen=True, eq=False)
class ClearanceRules:
    """P.530's two rules: in `median` refraction, and in the `substandard` refraction of k_e."""

    median: RuleCheck
    substandard: RuleCheck

    @property
    def shortfall(self) -> Lengths:
        return np.asarray(np.maximum(self.median.shortfall, self.substandard.shortfall))

    @property
    def are_met(self) -> Mask:
        return np.asarray(self.shortfall <= 0)


def along_path(values: ArrayLike) -> Reals:
    """Return values of the shape "..." with one more axis, for a profile's points."""
    return np.asarray(values, dtype=float)[..., None]


def with_inner_points(distances: Lengths, ground: Lengths, cover: Lengths) -> tuple[Lengths, Lengths, Lengths]:
    """Return the profile as it is; but one of just its two ends is filled in, since the bulge lies between them."""
    if len(distances) > 2:
        return distances, ground, cover
    filled = np.linspace(0, distances[-1], _POINTS_ON_A_PLAIN_SLOPE)
    return filled, np.interp(filled, distances, ground), np.interp(filled, distances, cover)


def bulge(distances: ArrayLike, length: ArrayLike, k: ArrayLike) -> Lengths:
    """Return how far [m] the Earth rises above the chord of a path of this `length`."""
    remaining = np.subtract(length, distances)
    return np.asarray(np.multiply(distances, remaining) / np.multiply(k, 2 * EARTH_RADIUS))


def fresnel_radius(distances: ArrayLike, length: float, wavelength: float) -> Lengths:
    """Return the radius [m] of the first Fresnel zone."""
    remaining = np.subtract(length, distances)
    return np.asarray(np.sqrt(wavelength * np.multiply(distances, remaining) / length))


def ray_elevations(length: float, tx_height: ArrayLike, rx_height: ArrayLike, k: ArrayLike) -> tuple[Angles, Angles]:
    """Return the angle above the horizontal at which the transmitter looks, and that of the receiver."""
    slope = np.subtract(rx_height, tx_height) / length
    dip = length / np.multiply(k, 2 * EARTH_RADIUS)
    return np.arctan(slope - dip), np.arctan(-slope - dip)


def k_exceeded(length: float) -> float:
    """Return k_e, which k exceeds for 99.9 % of the worst month in a continental temperate climate."""
    return 157 / (144 + 2670e3 / length)


def clearances(
    distances: Lengths, ground: Lengths, cover: Lengths, tx_height: ArrayLike, rx_height: ArrayLike, k: ArrayLike
) -> Lengths:
    """Return the ray's height [m] above the cover at each of the profile's P points, shape (..., P)."""
    length = distances[-1]
    share = distances / length
    ray = along_path(tx_height) * (1 - share) + along_path(rx_height) * share
    return np.asarray(ray - (ground + cover + bulge(distances, length, along_path(k))))


def tightest_point(
    distances: Lengths,
    ground: Lengths,
    cover: Lengths,
    tx_height: ArrayLike,
    rx_height: ArrayLike,
    k: ArrayLike,
    wavelength: float,
) -> TightestPoint:
    """Return the tightest of the profile's inner points."""
    distances, ground, cover = with_inner_points(distances, ground, cover)
    inner = distances[1:-1]
    gaps = clearances(distances, ground, cover, tx_height, rx_height, k)[..., 1:-1]
    ratios = gaps / fresnel_radius(inner, distances[-1], wavelength)
    tightest = ratios.argmin(axis=-1)
    return TightestPoint(inner[tightest], _at(gaps, tightest), _at(ratios, tightest))


def clearance_rules(
    distances: Lengths,
    ground: Lengths,
    cover: Lengths,
    tx_height: ArrayLike,
    rx_height: ArrayLike,
    wavelength: float,
    latitude: float | None = None,
    median_k: float = MEDIAN_K,
) -> ClearanceRules:
    """Return how the ray meets P.530's rules. Without a `latitude` [rad] the climate counts as temperate."""
    distances, ground, cover = with_inner_points(distances, ground, cover)
    length = float(distances[-1])
    low_k = k_exceeded(length)
    radii = fresnel_radius(distances, length, wavelength)
    median_gaps = clearances(distances, ground, cover, tx_height, rx_height, median_k)
    low_gaps = clearances(distances, ground, cover, tx_height, rx_height, low_k)

    def check(k: float, gaps: Lengths, required: ArrayLike) -> RuleCheck:
        lacking = (along_path(required) * radii - gaps)[..., 1:-1]
        worst = lacking.argmax(axis=-1)
        required_radii = np.full(np.shape(worst), required, dtype=float)
        return RuleCheck(k, required_radii, distances[worst + 1], _at(gaps, worst + 1), _at(lacking, worst))

    if latitude is not None and abs(latitude) <= _TROPIC and length > _LONG_TROPICAL_HOP:
        low_required = np.array(_TROPICAL_SHARE)
    else:
        longest = min(_ISOLATED_SHARE_OF_PATH * length, _LONGEST_ISOLATED)
        low_required = np.where(_obstacle_extent(distances, low_gaps, radii) <= longest, 0.0, _EXTENDED_SHARE)
    return ClearanceRules(check(median_k, median_gaps, 1.0), check(low_k, low_gaps, low_required))


def _obstacle_extent(distances: Lengths, gaps: Lengths, radii: Lengths) -> Lengths:
    """Return the length from the first to the last terrain within 0.3 Fresnel radii of a ray that just grazes."""
    # Moving the ray until it grazes makes the answer the same however far both antennas rise.
    grazing_gaps = gaps - gaps[..., 1:-1].min(axis=-1, keepdims=True)
    room = grazing_gaps - _EXTENDED_SHARE * radii
    is_close = room[..., 1:-1] < 0
    first = 1 + is_close.argmax(axis=-1)
    last = len(distances) - 2 - is_close[..., ::-1].argmax(axis=-1)

    def edge(inside: Indices, outside: Indices) -> Lengths:
        depth, height = -_at(room, inside), np.maximum(_at(room, outside), 0)
        step = distances[outside] - distances[inside]
        return np.asarray(distances[inside] + step * depth / (depth + height))

    return edge(last, last + 1) - edge(first, first - 1)


def _at(values: Array, points: Indices) -> Reals:
    """Return one value of each row (..., P)."""
    return np.take_along_axis(values, np.asarray(points)[..., None], axis=-1)[..., 0]
