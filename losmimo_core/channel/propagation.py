"""The whole channel: a sum of paths, each a spherical wave times the world's effects."""

from dataclasses import dataclass, replace

import numpy as np

from losmimo_core.basics.arrays import ChannelMatrix, Gains, Phasors, Points
from losmimo_core.channel.exact import free_space_gains, spherical_waves
from losmimo_core.channel.gram import gram_gains, gram_matrix
from losmimo_core.world.rays import Echo, Effect, Factor, Rays, Reflector, Setting
from losmimo_core.world.world import World

_BLOCK_ENTRIES = 1 << 16


@dataclass(frozen=True, eq=False)
class Propagation:
    """All that shapes the channel, apart from where the antennas stand.

    Matrices are relative to one antenna pair at the setting's distance, after the `losses` of the budget.
    With two polarisations each antenna has two neighbouring rows or columns: vertical, then horizontal.
    """

    setting: Setting
    reflectors: tuple[Reflector, ...]
    effects: tuple[Effect, ...]

    @property
    def ports(self) -> int:
        return len(self.setting.polarisations)

    @property
    def is_free_space(self) -> bool:
        return not self.effects and not self.reflectors

    @property
    def losses(self) -> dict[str, float]:
        """The budget's rows [dB], by the name of their effect."""
        return {effect.name: loss for effect in self.effects if (loss := effect.loss(self.setting)) is not None}

    @property
    def reference_amplitude(self) -> float:
        """The factor that turns `matrix` into the physical channel, without the antennas' peak gains."""
        free_space = self.setting.wavelength / (4 * np.pi * self.setting.distance)
        return float(free_space * 10 ** (-sum(self.losses.values()) / 20))

    def at_frequency(self, frequency: float) -> "Propagation":
        return replace(self, setting=replace(self.setting, frequency=float(frequency)))

    def at_k(self, k: float) -> "Propagation":
        return replace(self, setting=replace(self.setting, k=float(k)))

    def without(self, effect_name: str) -> "Propagation":
        return replace(self, effects=tuple(effect for effect in self.effects if effect.name != effect_name))

    def without_echoes(self) -> "Propagation":
        return replace(self, reflectors=())

    def echoes(self, tx: Points, rx: Points) -> list[Echo]:
        return [echo for reflector in self.reflectors for echo in reflector.echoes(self.setting, tx, rx)]

    def matrix(self, tx: Points, rx: Points) -> ChannelMatrix:
        """Return the channel (..., M, L) for positions (..., N, 3) [m]; (..., 2M, 2L) with two polarisations."""
        if self.is_free_space:
            return spherical_waves(tx, rx, self.setting.wavelength, self.setting.distance)
        batch = np.broadcast_shapes(tx.shape[:-2], rx.shape[:-2])
        senders, receivers = tx.shape[-2], rx.shape[-2]
        tx, rx = np.broadcast_to(tx, (*batch, senders, 3)), np.broadcast_to(rx, (*batch, receivers, 3))
        channel = np.zeros((*batch, receivers, self.ports, senders, self.ports), complex)
        by_pair = channel.swapaxes(-2, -3)
        rows = max(1, _BLOCK_ENTRIES // senders)
        for start in range(0, receivers, rows):
            block = slice(start, start + rows)
            for rays in self.paths(tx, rx[..., block, :]):
                by_pair[..., block, :, :, :] += self.waves(rays) * self.envelope(rays)
        return channel.reshape(*batch, receivers * self.ports, senders * self.ports)

    def by_path(self, tx: Points, rx: Points) -> list[tuple[Rays, Phasors]]:
        """Return each path's rays, with its share (M, L, receive ports, transmit ports) of the channel."""
        return [(rays, self.waves(rays) * self.envelope(rays)) for rays in self.paths(tx, rx)]

    def gains(self, tx: Points, rx: Points) -> Gains:
        """Return the Gram eigenvalues of `matrix`, largest first."""
        if self.is_free_space:
            return free_space_gains(tx, rx, self.setting.wavelength, self.setting.distance)
        return gram_gains(gram_matrix(self.matrix(tx, rx)))

    def paths(self, tx: Points, rx: Points) -> list[Rays]:
        return [Rays(self.setting, tx, rx), *self.echoes(tx, rx)]

    def waves(self, rays: Rays) -> Phasors:
        return spherical_waves(rays.sources, rays.rx, self.setting.wavelength, self.setting.distance)[..., None, None]

    def envelope(self, rays: Rays) -> Factor:
        """Return all that multiplies one path's spherical waves."""
        envelope: Factor = rays.strengths[..., None, None]
        for effect in self.effects:
            envelope = envelope * effect.factor(rays)
        return envelope


def as_matrix(by_pair: Phasors, ports: int) -> ChannelMatrix:
    """Return fields (..., M, L, receive ports, transmit ports) as a channel, each antenna's ports side by side."""
    *batch, receivers, senders = by_pair.shape[:-2]
    by_port = np.broadcast_to(by_pair, (*batch, receivers, senders, ports, ports))
    return by_port.swapaxes(-2, -3).reshape(*batch, receivers * ports, senders * ports)


def propagation_of(world: World) -> Propagation:
    """Return the world's propagation at its carrier."""
    return Propagation(world.setting, world.reflectors, world.effects)
