"""The loss by diffraction over terrain: the delta-Bullington method of ITU-R P.452-18, 4.2.

Profiles, heights and k are as in `world.hop.clearance`.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from losmimo_core.basics.arrays import Lengths, Levels, Reals
from losmimo_core.basics.units import SPEED_OF_LIGHT
from losmimo_core.world.hop.clearance import EARTH_RADIUS, along_path, clearances, fresnel_radius, with_inner_points
from losmimo_core.world.hop.sphere import echo_on_sphere

_LAND = (22.0, 0.003)  # permittivity, and conductivity in S/m
_SEA = (80.0, 5.0)
_COVER_IGNORED_WITHIN = 50.0  # m of an end
_LEAST_HEIGHT = 1e-3
_CLEAR_EDGE = -0.78


def diffraction_loss(
    distances: Lengths,
    ground: Lengths,
    cover: Lengths,
    tx_height: ArrayLike,
    rx_height: ArrayLike,
    k: ArrayLike,
    frequency: float,
    vertical: bool,
    sea_share: float = 0.0,
) -> Levels:
    """Return the loss [dB] beyond free space, shape "...". `sea_share` of the path, from 0 to 1, is over sea."""
    distances, ground, cover = with_inner_points(distances, ground, cover)
    length, wavelength = float(distances[-1]), SPEED_OF_LIGHT / frequency
    from_an_end = np.minimum(distances, length - distances)
    cover = np.where(from_an_end < _COVER_IGNORED_WITHIN, 0.0, cover)
    over_terrain = _bullington(distances, clearances(distances, ground, cover, tx_height, rx_height, k), wavelength)

    tx_above, rx_above = _above_smooth_earth(distances, ground, tx_height, rx_height)
    nothing = np.zeros(len(distances))
    over_smooth = _bullington(distances, clearances(distances, nothing, nothing, tx_above, rx_above, k), wavelength)
    over_sphere = _sphere_loss(length, tx_above, rx_above, k, frequency, vertical, sea_share)
    return np.asarray(over_terrain + np.maximum(over_sphere - over_smooth, 0))


def knife_edge_loss(nu: ArrayLike) -> Levels:
    """Return the loss [dB] behind an edge that reaches ν / √2 Fresnel radii above the ray."""
    shifted = np.maximum(nu, _CLEAR_EDGE) - 0.1
    return np.where(np.greater(nu, _CLEAR_EDGE), 6.9 + 20 * np.log10(np.hypot(shifted, 1) + shifted), 0.0)


def _bullington(distances: Lengths, gaps: Lengths, wavelength: float) -> Levels:
    """Return the loss of the one edge that stands for all the terrain. `gaps` (..., P) are the ray's clearances."""
    length, inner, intrusions = distances[-1], distances[1:-1], -gaps[..., 1:-1]
    nearest = math.sqrt(2) * (intrusions / fresnel_radius(inner, length, wavelength)).max(axis=-1)
    tx_horizon, rx_horizon = _horizon_slopes(distances, intrusions)
    where_horizons_cross = np.sqrt(2 * length * tx_horizon * rx_horizon / wavelength)
    edge = knife_edge_loss(np.where(nearest > 0, where_horizons_cross, nearest))
    return np.asarray(edge + (1 - np.exp(-edge / 6)) * (10 + 0.02 * length / 1e3))


def _horizon_slopes(distances: Lengths, intrusions: Lengths) -> tuple[Reals, Reals]:
    """Return how steeply each end must look above the ray to see over the inner points; 0 on a clear path."""
    inner = distances[1:-1]
    from_tx, from_rx = intrusions / inner, intrusions / (distances[-1] - inner)
    return from_tx.max(axis=-1, initial=0.0), from_rx.max(axis=-1, initial=0.0)


def _above_smooth_earth(
    distances: Lengths, ground: Lengths, tx_height: ArrayLike, rx_height: ArrayLike
) -> tuple[Lengths, Lengths]:
    """Return the antennas' heights above the least-squares line through the ground, lowered where the path is cut."""
    length, steps = distances[-1], np.diff(distances)
    before, after = distances[:-1], distances[1:]
    area = steps @ (ground[1:] + ground[:-1])
    moment = steps @ (ground[1:] * (2 * after + before) + ground[:-1] * (after + 2 * before))
    tx_level = (2 * area * length - moment) / length**2
    rx_level = (moment - area * length) / length**2

    share = distances[1:-1] / length
    intrusions = ground[1:-1] - along_path(tx_height) * (1 - share) - along_path(rx_height) * share
    tx_horizon, rx_horizon = _horizon_slopes(distances, intrusions)
    drop_per_slope = intrusions.max(axis=-1, initial=0.0) / np.maximum(tx_horizon + rx_horizon, 1e-300)
    tx_level = np.minimum(tx_level - drop_per_slope * tx_horizon, ground[0])
    rx_level = np.minimum(rx_level - drop_per_slope * rx_horizon, ground[-1])
    tx_above, rx_above = np.subtract(tx_height, tx_level), np.subtract(rx_height, rx_level)
    return np.maximum(tx_above, _LEAST_HEIGHT), np.maximum(rx_above, _LEAST_HEIGHT)


def _sphere_loss(
    length: float, tx: Lengths, rx: Lengths, k: ArrayLike, frequency: float, vertical: bool, sea_share: float
) -> Levels:
    """Return the loss over a smooth sphere, for antennas `tx` and `rx` metres above it."""
    radius = np.multiply(k, EARTH_RADIUS)
    grazing_radius = (length / (np.sqrt(tx) + np.sqrt(rx))) ** 2 / 2
    shadowing_radius = np.minimum(radius, grazing_radius)
    over_land = _first_term(length, tx, rx, shadowing_radius, frequency, vertical, _LAND)
    over_sea = _first_term(length, tx, rx, shadowing_radius, frequency, vertical, _SEA)
    in_shadow = sea_share * over_sea + (1 - sea_share) * over_land

    # In sight, the loss at grazing fades out as the ray rises to 0.552 Fresnel radii.
    echo = echo_on_sphere(length, tx, rx, k)
    gap = (echo.tx_above_tangent * (length - echo.point) + echo.rx_above_tangent * echo.point) / length
    lossless_gap = 17.456 / math.sqrt(1e3) * fresnel_radius(echo.point, length, SPEED_OF_LIGHT / frequency)
    remaining = np.maximum(1 - gap / np.maximum(lossless_gap, 1e-12), 0)
    return np.where(radius <= grazing_radius, in_shadow, remaining * np.maximum(in_shadow, 0))


def _first_term(
    length: float,
    tx: Lengths,
    rx: Lengths,
    radius: Lengths,
    frequency: float,
    vertical: bool,
    soil: tuple[float, float],
) -> Levels:
    """Return the first term of the residue series. Its constants are for km and GHz, with heights in metres."""
    permittivity, conductivity = soil
    ghz, radius_km = frequency / 1e9, radius / 1e3
    conduction = 18 * conductivity / ghz
    admittance = 0.036 * (radius_km * ghz) ** (-1 / 3) / math.sqrt(math.hypot(permittivity - 1, conduction))
    if vertical:
        admittance = admittance * math.hypot(permittivity, conduction)
    beta = (1 + 1.6 * admittance**2 + 0.67 * admittance**4) / (1 + 4.5 * admittance**2 + 1.53 * admittance**4)

    x = 21.88 * beta * (ghz / radius_km**2) ** (1 / 3) * length / 1e3
    distance_gain = np.where(x >= 1.6, 11 + 10 * np.log10(x) - 17.6 * x, -20 * np.log10(x) - 5.6488 * x**1.425)
    per_metre = 0.9575 * beta**2 * (ghz**2 / radius_km) ** (1 / 3)
    least_gain = 2 + 20 * np.log10(admittance)
    tx_gain, rx_gain = (np.maximum(_height_gain(per_metre * height), least_gain) for height in (tx, rx))
    return np.asarray(-distance_gain - tx_gain - rx_gain)


def _height_gain(y: Reals) -> Levels:
    high = np.maximum(y, 2) - 1.1
    return np.where(y > 2, 17.6 * np.sqrt(high) - 5 * np.log10(high) - 8, 20 * np.log10(y + 0.1 * y**3))
