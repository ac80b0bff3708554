"""The whole channel: a sum of paths, each a spherical wave times the world's effects."""

from dataclasses import dataclass, replace

import numpy as np

from losmimo_core.basics.arrays import ChannelMatrix, Gains, Phasors, Points, Reals
from losmimo_core.channel.exact import distances, free_space_gains, spherical_waves
from losmimo_core.channel.gram import gram_gains, gram_matrix
from losmimo_core.world.effect import Effect, Factor
from losmimo_core.world.rays import Echo, Rays, Reflector, Setting
from losmimo_core.world.world import World

_BLOCK_ENTRIES = 1 << 16
_NUDGE = 1e-6  # of the link's distance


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
            for rays in self._paths(tx, rx[..., block, :]):
                by_pair[..., block, :, :, :] += self._waves(rays) * self._envelope(rays)
        return channel.reshape(*batch, receivers * self.ports, senders * self.ports)

    def by_path(self, tx: Points, rx: Points) -> list[tuple[Rays, Phasors]]:
        """Return each path's rays, with its share (M, L, receive ports, transmit ports) of the channel."""
        return [(rays, self._waves(rays) * self._envelope(rays)) for rays in self._paths(tx, rx)]

    def gains(self, tx: Points, rx: Points) -> Gains:
        """Return the Gram eigenvalues of `matrix`, largest first."""
        if self.is_free_space:
            return free_space_gains(tx, rx, self.setting.wavelength, self.setting.distance)
        return gram_gains(gram_matrix(self.matrix(tx, rx)))

    def gradients(self, tx: Points, rx: Points, channel: ChannelMatrix, weights: Phasors) -> tuple[Reals, Reals]:
        """Return the derivatives (L, 3) and (M, 3) of 2 Re Σ weights · channel by each antenna's position."""
        if self.is_free_space:
            return self._wave_gradients(tx, rx, weights * channel)
        by_pair = weights.reshape(len(rx), self.ports, len(tx), self.ports).swapaxes(1, 2)
        by_tx, by_rx = np.zeros_like(tx), np.zeros_like(rx)
        for rays in self._paths(tx, rx):
            weighted_waves = by_pair * self._waves(rays)
            terms = (weighted_waves * self._envelope(rays)).sum(axis=(-1, -2))
            waves_by_sources, waves_by_rx = self._wave_gradients(rays.sources, rx, terms)
            envelope_by_tx, envelope_by_rx = self._envelope_gradients(rays, weighted_waves)
            by_tx = by_tx + rays.by_tx(waves_by_sources) + envelope_by_tx
            by_rx = by_rx + waves_by_rx + envelope_by_rx
        return by_tx, by_rx

    def _paths(self, tx: Points, rx: Points) -> list[Rays]:
        return [Rays(self.setting, tx, rx), *self.echoes(tx, rx)]

    def _waves(self, rays: Rays) -> Phasors:
        return spherical_waves(rays.sources, rays.rx, self.setting.wavelength, self.setting.distance)[..., None, None]

    def _envelope(self, rays: Rays) -> Factor:
        """Return all that multiplies one path's spherical waves."""
        envelope: Factor = rays.strengths[..., None, None]
        for effect in self.effects:
            envelope = envelope * effect.factor(rays)
        return envelope

    def _wave_gradients(self, sources: Points, rx: Points, terms: Phasors) -> tuple[Reals, Reals]:
        """A longer ray turns its wave's phase back, and weakens it."""
        lengths = distances(sources, rx)
        wavenumber = 2 * np.pi / self.setting.wavelength
        by_length = 2 * (wavenumber * terms.imag - terms.real / lengths)
        pull = by_length / lengths
        return pull.sum(axis=0)[:, None] * sources - pull.T @ rx, pull.sum(axis=1)[:, None] * rx - pull @ sources

    def _envelope_gradients(self, rays: Rays, weighted_waves: Phasors) -> tuple[Reals, Reals]:
        """The envelope changes slowly, so nudging each whole array along x, y and z gives accurate differences."""
        step = _NUDGE * self.setting.distance
        nudges = step * np.concatenate([np.eye(3), -np.eye(3)])[:, None]
        still = np.zeros_like(nudges)
        nudged = rays.between(rays.tx + np.concatenate([nudges, still]), rays.rx + np.concatenate([still, nudges]))
        envelopes = np.broadcast_to(self._envelope(nudged), (12, *weighted_waves.shape))
        values = (envelopes * weighted_waves).real.sum(axis=(-1, -2))
        tx_ahead, tx_back, rx_ahead, rx_back = np.split(values, 4)
        return (tx_ahead - tx_back).sum(axis=1).T / step, (rx_ahead - rx_back).sum(axis=2).T / step


def propagation_of(world: World) -> Propagation:
    """Return the world's propagation at its carrier."""
    return Propagation(world.setting, world.reflectors, world.effects)
