"""The power of each stream's field around points in space.

Fringes are often far finer than a pixel, so single samples would show patterns that are not there. Near a pixel's
centre each ray is a plane wave, and the mean power under a Gaussian window then has a closed form: two rays
interfere with the weight exp(−|Δq|²/2), where q is the phase that a ray gains over the window's standard deviation.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations_with_replacement

import numpy as np

from losmimo_core.basics.arrays import Lengths, Mask, Phasors, Points, Reals
from losmimo_core.channel.exact import distances
from losmimo_core.channel.propagation import Propagation, propagation_of
from losmimo_core.world.hop.clearance import bulge
from losmimo_core.world.hop.ground_echo import GroundEcho, RoundGround
from losmimo_core.world.hop.hop import Hop
from losmimo_core.world.hop.sphere import SphereEcho, echo_on_sphere
from losmimo_core.world.rays import Echo, Setting
from losmimo_core.world.world import World

WINDOW = 0.8
"""The window's standard deviation in pixels. Fringes too fine for the pixels keep under 5 % of their contrast."""
_APART = 4.5  # rays whose q differ by more do not interfere


def along_the_hop(hop: Hop, k: float, points: Points) -> tuple[Lengths, Lengths]:
    """Return how far [m] along the path the points (..., 3) lie, and how high above sea level."""
    link, length = hop.rx.centre - hop.tx.centre, float(hop.profile.distances[-1])
    offsets = points - hop.tx.centre
    shares = offsets[..., :2] @ link[:2] / max(float(link[:2] @ link[:2]), 1e-12)
    ray = hop.tx.altitude + shares * (hop.rx.altitude - hop.tx.altitude) - bulge(shares * length, length, k)
    return shares * length, ray + offsets[..., 2] - shares * link[2]


@dataclass(frozen=True, eq=False)
class _EchoOnTheWay(GroundEcho):
    """The ground's echo at points anywhere on the hop, and not only on the far tower."""

    @cached_property
    def _far(self) -> tuple[Lengths, Lengths]:
        along, altitudes = along_the_hop(self.ground.hop, self.setting.k, self.rx)
        return along[..., None], altitudes[..., None]

    @cached_property
    def geometry(self) -> SphereEcho:
        surface, (along, altitudes) = self.ground.surface, self._far
        tx_above = self.ground.hop.tx.altitudes(self.tx)[..., None, :] - surface.tx_level
        length = np.maximum(along, 1e-3) + np.zeros_like(tx_above)
        return echo_on_sphere(length, tx_above, np.maximum(altitudes - surface.level(along), 1e-3), self.setting.k)

    @cached_property
    def is_hidden(self) -> Mask:
        """An echo that the terrain hides from the receiver is left out all along."""
        at_the_receiver = self.ground.hop.rx.centre[None]
        return GroundEcho(self.setting, self.tx, at_the_receiver, self.material, self.normal, self.ground).is_hidden


class _GroundOnTheWay(RoundGround):
    def echoes(self, setting: Setting, tx: Points, rx: Points) -> list[Echo]:
        return [_EchoOnTheWay(setting, tx, rx, self.material, np.array([0.0, 0.0, 1.0]), self)]


def probing(world: World) -> Propagation:
    """Return the propagation to a probe that is polarised like the receiver, but hears all directions alike."""
    propagation = propagation_of(world)
    probe = replace(world.rx.element, pattern=None, target=None)
    reflectors = tuple(
        _GroundOnTheWay(each.hop, each.surface, each.material, each.roughness)
        if isinstance(each, RoundGround)
        else each
        for each in world.reflectors
    )
    return replace(propagation, setting=replace(propagation.setting, rx_element=probe), reflectors=reflectors)


def stream_powers(propagation: Propagation, tx: Points, weights: Phasors, points: Points, pixel: Reals) -> Reals:
    """Return each stream's mean power (N, streams) in the pixels about `points` (N, 3), whose sides are `pixel` (2, 3).

    `weights` are (transmit ports, streams). 1 is what the same antennas give in free space with random phases.
    """
    by_antenna = weights.reshape(len(tx), propagation.ports, -1)
    unfocused = ((propagation.setting.distance / distances(tx, points)) ** 2).mean(axis=1)
    phase_per_pixel = 2 * np.pi / propagation.setting.wavelength * WINDOW * pixel
    fields, slopes = [], []
    for rays, waves in propagation.by_path(tx, points):
        field = np.einsum("nlpq,lqs->nlps", waves, by_antenna) / np.sqrt(unfocused)[:, None, None, None]
        fields.append(field.astype(np.complex64).reshape(len(points), len(tx), -1).view(np.float32))
        slopes.append(rays.arrivals @ phase_per_pixel.T)
    middle = slopes[0].mean(axis=1, keepdims=True)  # taken off, so that single precision holds the differences
    slopes = [(each - middle).astype(np.float32) for each in slopes]

    power = np.zeros((len(points), fields[0].shape[-1]))
    bounds = [(each.min(axis=1), each.max(axis=1)) for each in slopes]
    for first, second in combinations_with_replacement(range(len(fields)), 2):
        gaps = np.maximum(bounds[first][0] - bounds[second][1], bounds[second][0] - bounds[first][1])
        near = np.flatnonzero(gaps.max(axis=1) < _APART)
        mixed = _coherence(slopes[first][near], slopes[second][near]) @ fields[second][near]
        power[near] += (1 if first == second else 2) * np.einsum("nlc,nlc->nc", fields[first][near], mixed)
    return np.asarray(np.maximum(power.reshape(len(points), propagation.ports, -1, 2).sum(axis=(1, 3)), 0))


def _coherence(first: Reals, second: Reals) -> Reals:
    """Return the weight (N, L, L) of each pair of rays, given their q (N, L, 2)."""
    squared = sum(np.square(first[:, :, None, axis] - second[:, None, :, axis]) for axis in range(2))
    return np.asarray(np.exp(np.minimum(squared, 60) / -2))
