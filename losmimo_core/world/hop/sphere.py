"""The echo from a smooth, round Earth (ITU-R P.530, 6.1.2)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from losmimo_core.basics.arrays import Angles, Lengths, Mask, Reals
from losmimo_core.world.hop.clearance import EARTH_RADIUS

_LEAST_HEIGHT = 1e-9
_LEAST_CURVATURE = 1e-12  # the cubic's root divides by it, and a flat Earth has none


@dataclass(frozen=True, eq=False)
class SphereEcho:
    """The echo of each antenna pair. Beyond the horizon all stays finite, and `divergence` is 0."""

    point: Lengths
    """Along the ground, from the transmitter."""
    tx_above_tangent: Lengths
    rx_above_tangent: Lengths
    """Heights above the plane that touches the Earth at the point."""
    path_difference: Lengths
    grazing: Angles
    below_tx: Angles
    below_rx: Angles
    """How far below the direct ray the echo leaves, and arrives."""
    divergence: Reals
    """The factor on the field, for the spreading by a convex mirror."""
    beyond_horizon: Mask


def echo_on_sphere(length: ArrayLike, tx_height: ArrayLike, rx_height: ArrayLike, k: ArrayLike) -> SphereEcho:
    """Return the echo for antennas at these heights [m] above the surface, `length` [m] apart along it.

    All four broadcast together. `k` may be infinite, for a flat Earth.
    """
    length = np.asarray(length, dtype=float)
    radius = np.multiply(k, EARTH_RADIUS)
    from_tx = _reflection_point(length, tx_height, rx_height, radius)
    from_rx = length - from_tx
    tx_above = np.subtract(tx_height, from_tx**2 / (2 * radius))
    rx_above = np.subtract(rx_height, from_rx**2 / (2 * radius))
    beyond_horizon = (tx_above <= 0) | (rx_above <= 0)
    tx_above, rx_above = np.where(beyond_horizon, 0.0, tx_above), np.where(beyond_horizon, 0.0, rx_above)

    both, rise = tx_above + rx_above, rx_above - tx_above
    # The difference of two nearly equal roots, written so that no digits cancel.
    path_difference = 4 * tx_above * rx_above / (np.hypot(length, both) + np.hypot(length, rise))
    grazing, climb = np.arctan2(both, length), np.arctan2(rise, length)
    spreading = 1 + 2 * from_tx * from_rx / (radius * np.maximum(both, _LEAST_HEIGHT))
    return SphereEcho(
        point=from_tx,
        tx_above_tangent=tx_above,
        rx_above_tangent=rx_above,
        path_difference=path_difference,
        grazing=grazing,
        below_tx=grazing + climb,
        below_rx=grazing - climb,
        divergence=np.where(beyond_horizon, 0.0, spreading**-0.5),
        beyond_horizon=beyond_horizon,
    )


def _reflection_point(length: Lengths, tx_height: ArrayLike, rx_height: ArrayLike, radius: Lengths) -> Lengths:
    """Return the root of the cubic that makes both grazing angles equal."""
    tx, rx = np.maximum(tx_height, _LEAST_HEIGHT), np.maximum(rx_height, _LEAST_HEIGHT)
    curvature = np.maximum(length**2 / (4 * radius * (tx + rx)), _LEAST_CURVATURE)
    imbalance = (tx - rx) / (tx + rx)
    sine = np.clip(1.5 * imbalance * np.sqrt(3 * curvature / (curvature + 1) ** 3), -1, 1)
    off_centre = 2 * np.sqrt((curvature + 1) / (3 * curvature)) * np.sin(np.arcsin(sine) / 3)
    return np.asarray(length * (1 + np.clip(off_centre, -1, 1)) / 2)


def roughness_factor(rms_height: ArrayLike, grazing: ArrayLike, wavelength: float) -> Reals:
    """Return the share of the field that a surface of this rms height [m] still reflects as a mirror does."""
    phase = 4 * math.pi * np.multiply(rms_height, np.sin(grazing)) / wavelength
    y = phase**2 / 2
    return np.asarray(np.sqrt((1 + y) / (1 + 2.35 * y + 2 * math.pi * y**2)))
