"""Polarisation that is fixed to each antenna, and what a bounce does to it or to a scalar channel."""

from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Axes, Directions, Phasors, Reals, cross, unit_vectors
from losmimo_core.world.rays import Echo, Effect, Factor, Rays

# Ludwig's third definition spins about the direction straight behind, which would pass for extra streams.
# Beyond 120° off boresight it is therefore taken about the rear axis.
_REAR_COSINE = -0.5


@dataclass(frozen=True)
class Polarisation(Effect):
    """Vertical lies along an antenna's axis 2 and horizontal along its axis 1, by Ludwig's third definition.

    `leak` is the share of the power that each of two ports loses to the other, in phase.
    """

    name = "Polarisation"
    leak: float = 0.0

    def factor(self, rays: Rays) -> Factor:
        ports = rays.setting.polarisations
        sent = _fields(rays.tx_frames, rays.departures.swapaxes(-2, -3), ports, 1).swapaxes(-3, -4)
        heard = _fields(rays.rx_frames, -rays.arrivals, ports, -1)
        if isinstance(rays, Echo):
            matched: Factor = _over_a_bounce(rays, heard, sent)
        else:
            matched = np.einsum("...pi,...qi->...pq", heard, sent)
        if not self.leak:
            return matched
        return np.asarray(np.sqrt(1 - self.leak) * matched + np.sqrt(self.leak) * matched[..., ::-1])


def _fields(frames: Axes, outwards: Directions, ports: tuple[str, ...], hand: int) -> Reals:
    """Return each port's unit field (..., N, K, ports, 3), along K directions from each antenna.

    `hand` is 1 where the array's axis 1 runs to its right, and −1 where to its left.
    """
    frames = frames[..., None, :, :]
    right, up, forward = frames[..., 0, :], frames[..., 1, :], frames[..., 2, :]
    cosine = _dot(outwards, forward)
    side = np.where(cosine < _REAR_COSINE, -1.0, 1.0)
    bend = (outwards + side * forward) / (1 + side * cosine)
    at_boresight = [up if port == "vertical" else hand * right for port in ports]
    return np.stack([axis - _dot(outwards, axis) * bend for axis in at_boresight], axis=-2)


def _over_a_bounce(echo: Echo, heard: Reals, sent: Reals) -> Phasors:
    """Split the field across and along the plane of incidence; each part has its own coefficient."""
    # At normal incidence any plane will do: the small term picks one.
    any_way_across = cross(echo.normal, np.eye(3)[np.abs(echo.normal).argmin()])
    across = unit_vectors(cross(echo.departures, echo.normal) + 1e-12 * any_way_across)
    along_before, along_after = cross(across, echo.departures), cross(across, echo.arrivals)

    def part(before: Directions, after: Directions, in_plane: bool) -> Phasors:
        coefficient = echo.material.reflection(echo.cosines, echo.setting.frequency, in_plane)
        picked_up, given = _dot(heard, after[..., None, :]), _dot(sent, before[..., None, :])
        return np.asarray(coefficient[..., None, None] * picked_up * given.swapaxes(-1, -2))

    return part(across, across, in_plane=False) + part(along_before, along_after, in_plane=True)


def _dot(first: Reals, second: Reals) -> Reals:
    return np.asarray(np.einsum("...i,...i", first, second)[..., None])


class ScalarReflection(Effect):
    """The field counts as vertical: in the plane of incidence on a floor or a ceiling, and across it on a wall."""

    name = "Reflection"

    def factor(self, rays: Rays) -> Factor:
        if not isinstance(rays, Echo):
            return np.ones(1)
        is_level = abs(rays.normal[2]) > 0.5
        return rays.material.reflection(rays.cosines, rays.setting.frequency, in_plane=is_level)[..., None, None]
