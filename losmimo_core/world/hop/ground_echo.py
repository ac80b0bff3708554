"""The echo from the ground or the water under a hop, worked out on the sphere for each antenna pair."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from losmimo_core.basics.arrays import Angles, Directions, Lengths, Mask, Phasors, Points, Reals, unit_vectors
from losmimo_core.world.hop.hop import Hop
from losmimo_core.world.hop.reflecting_surface import ReflectingSurface, echo_is_hidden
from losmimo_core.world.hop.sphere import SphereEcho, echo_on_sphere, roughness_factor
from losmimo_core.world.rays import Echo, Rays, Reflector, Setting
from losmimo_core.world.surfaces.materials import Material

_UP = np.array([0.0, 0.0, 1.0])


@dataclass(frozen=True, eq=False)
class RoundGround(Reflector):
    """The even stretch of a hop's ground, of `material`, whose height varies by `roughness` [m, rms]."""

    hop: Hop
    surface: ReflectingSurface
    material: Material
    roughness: float
    ks: Reals | None = None
    """A k for each layout of a batch (..., 1, 1), in the place of the setting's."""

    def echoes(self, setting: Setting, tx: Points, rx: Points) -> Sequence[Echo]:
        return [GroundEcho(setting, tx, rx, self.material, _UP, self)]

    def materials(self) -> Sequence[Material]:
        return [self.material]


@dataclass(frozen=True, eq=False)
class GroundEcho(Echo):
    """A sphere has no image, so the wave is the direct one, and `strengths` hold the detour's phase and spreading."""

    ground: RoundGround

    @property
    def _k(self) -> Reals | float:
        return self.setting.k if self.ground.ks is None else self.ground.ks

    @cached_property
    def _direct(self) -> Rays:
        return Rays(self.setting, self.tx, self.rx)

    @cached_property
    def _altitudes(self) -> tuple[Lengths, Lengths]:
        hop = self.ground.hop
        return hop.tx.altitudes(self.tx)[..., None, :], hop.rx.altitudes(self.rx)[..., :, None]

    @cached_property
    def geometry(self) -> SphereEcho:
        hop, surface = self.ground.hop, self.ground.surface
        between_centres = np.linalg.norm((hop.rx.centre - hop.tx.centre)[:2])
        between_antennas = np.linalg.norm(self._direct.spans[..., :2], axis=-1)
        along_the_ground = np.maximum(surface.length + between_antennas - between_centres, 1e-3)
        tx, rx = self._altitudes
        return echo_on_sphere(along_the_ground, tx - surface.tx_level, rx - surface.rx_level, self._k)

    @cached_property
    def is_hidden(self) -> Mask:
        """Whether the horizon, the terrain or its cover takes each pair's echo away."""
        return echo_is_hidden(*self.ground.hop.outline, self.ground.surface, *self._altitudes, self._k)

    @property
    def detours(self) -> Lengths:
        return self.geometry.path_difference

    @cached_property
    def lengths(self) -> Lengths:
        return self._direct.lengths + self.detours

    @cached_property
    def departures(self) -> Directions:
        return self._tipped_up(-self.geometry.below_tx)

    @cached_property
    def arrivals(self) -> Directions:
        return self._tipped_up(self.geometry.below_rx)

    def _tipped_up(self, angles: Angles) -> Directions:
        ahead = self._direct.arrivals
        upwards = unit_vectors(_UP - ahead[..., 2:] * ahead)
        return np.asarray(np.cos(angles)[..., None] * ahead + np.sin(angles)[..., None] * upwards)

    @property
    def cosines(self) -> Reals:
        return np.sin(self.geometry.grazing)

    @property
    def strengths(self) -> Phasors:
        wavelength = self.setting.wavelength
        mirrored = roughness_factor(self.ground.roughness, self.geometry.grazing, wavelength)
        amplitude = self.geometry.divergence * mirrored * self._direct.lengths / self.lengths
        return np.where(self.is_hidden, 0.0, amplitude * np.exp(-2j * np.pi * self.detours / wavelength))

    @property
    def surface(self) -> tuple[float, ...]:
        return ()

    @property
    def detour_slopes(self) -> Sequence[Reals]:
        """Each tower may stand higher or lower above the surface than the plan says."""
        return [np.sin(self.geometry.below_tx), np.sin(self.geometry.below_rx)]

    @property
    def bounces(self) -> Points:
        share = self.geometry.point / self.ground.surface.length
        tx, rx = self._altitudes
        above_surface = tx + (rx - tx) * share - self.ground.surface.level(self.geometry.point)
        on_direct_ray = self.tx[..., None, :, :] + share[..., None] * self._direct.spans
        return np.asarray(on_direct_ray - above_surface[..., None] * _UP)
