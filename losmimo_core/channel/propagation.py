"""The whole channel of a plan: patterns, gas, rain, reflections and polarisation on top of the exact model."""

from dataclasses import dataclass, replace

import numpy as np

from losmimo_core.basics.arrays import Array, unit_vectors
from losmimo_core.basics.geometry import angles_of
from losmimo_core.basics.units import SPEED_OF_LIGHT
from losmimo_core.channel import atmosphere
from losmimo_core.channel.exact import distances, free_space_gains, spherical_waves
from losmimo_core.channel.gram import gram_gains, gram_matrix
from losmimo_core.channel.patterns import Element
from losmimo_core.channel.reflections import Surface, surfaces_of
from losmimo_core.plan.plan import Plan
from losmimo_core.world.layout import AntennaArray, Layout

_BLOCK_ENTRIES = 1 << 16
_LARGEST_EXCESS_DB = 200.0


@dataclass(frozen=True, eq=False)
class Propagation:
    """All that shapes the channel, apart from where the antennas stand.

    Matrices are relative to one antenna pair at `distance`, after `gas_loss` and the worst `rain_losses` [dB].
    With two polarisations each antenna has two neighbouring rows or columns: vertical, then horizontal.
    """

    frequency: float
    distance: float
    tx_element: Element
    rx_element: Element
    mirrors: tuple[Surface, ...]
    polarisations: tuple[str, ...]
    coupling: Array
    gas_loss: float
    rain_losses: tuple[float, ...]

    @property
    def wavelength(self) -> float:
        return SPEED_OF_LIGHT / self.frequency

    @property
    def is_free_space(self) -> bool:
        patterns = {self.tx_element.pattern, self.rx_element.pattern}
        lossless = not (self.gas_loss or any(self.rain_losses))
        return patterns == {"isotropic"} and lossless and not self.mirrors and len(self.polarisations) == 1

    def matrix(self, tx: Array, rx: Array) -> Array:
        """Return the channel (..., M, L) for positions (..., N, 3) [m]; (..., 2M, 2L) with two polarisations."""
        if self.is_free_space:
            return spherical_waves(tx, rx, self.wavelength, self.distance)
        rows = max(1, _BLOCK_ENTRIES // tx.shape[-2])
        batch, ports = np.broadcast_shapes(tx.shape[:-2], rx.shape[:-2]), len(self.polarisations)
        channel = np.empty((*batch, rx.shape[-2], ports, tx.shape[-2], ports), complex)
        for start in range(0, rx.shape[-2], rows):
            part = rx[..., start : start + rows, :]
            fields = np.asarray(
                sum(self._waves(m, tx, part)[..., None] * self._envelope(m, tx, part) for m in self._paths)
            )
            channel[..., start : start + rows, :, :, :] = fields[..., None, :, :] * self.coupling[:, None, :]
        return channel.reshape(*batch, rx.shape[-2] * ports, -1)

    def gains(self, tx: Array, rx: Array) -> Array:
        """Return the Gram eigenvalues of `matrix`, largest first."""
        if self.is_free_space:
            return free_space_gains(tx, rx, self.wavelength, self.distance)
        return gram_gains(gram_matrix(self.matrix(tx, rx)))

    def gradients(self, tx: Array, rx: Array, channel: Array, weights: Array) -> tuple[Array, Array]:
        """Return the derivatives (L, 3) and (M, 3) of 2 Re Σ weights · channel by each antenna's position."""
        if self.is_free_space:
            return self._path_gradients(tx, rx, weights * channel)
        ports = len(self.polarisations)
        by_field = np.einsum("mplq,pq->mlq", weights.reshape(len(rx), ports, len(tx), ports), self.coupling)
        total = [np.zeros_like(tx), np.zeros_like(rx)]
        for mirror in self._paths:
            weighted = by_field * self._waves(mirror, tx, rx)[..., None]
            terms = (weighted * self._envelope(mirror, tx, rx)).sum(axis=-1)
            by_source, by_rx = self._path_gradients(mirror.image(tx) if mirror else tx, rx, terms)
            if mirror:
                by_source = mirror.reflected(by_source)
            # Patterns, losses and reflection coefficients change slowly, so a central difference is accurate.
            step = 1e-6 * self.distance
            nudges, still = step * np.concatenate([np.eye(3), -np.eye(3)])[:, None], np.zeros((6, 1, 3))
            moved = self._envelope(mirror, tx + np.concatenate([nudges, still]), rx + np.concatenate([still, nudges]))
            change = (moved * weighted).real.sum(axis=-1) / step
            total[0] += by_source + (change[0:3] - change[3:6]).sum(axis=1).T
            total[1] += by_rx + (change[6:9] - change[9:12]).sum(axis=2).T
        return total[0], total[1]

    @property
    def _paths(self) -> tuple[Surface | None, ...]:
        return (None, *self.mirrors)

    def _waves(self, mirror: Surface | None, tx: Array, rx: Array) -> Array:
        return spherical_waves(mirror.image(tx) if mirror else tx, rx, self.wavelength, self.distance)

    def _path_gradients(self, tx: Array, rx: Array, terms: Array) -> tuple[Array, Array]:
        lengths = distances(tx, rx)
        pull = 2 * (2 * np.pi / self.wavelength * terms.imag - terms.real / lengths) / lengths
        return pull.sum(axis=0)[:, None] * tx - pull.T @ rx, pull.sum(axis=1)[:, None] * rx - pull @ tx

    def _envelope(self, mirror: Surface | None, tx: Array, rx: Array) -> Array:
        """Return the factor (..., M, L, polarisations) on one path's spherical wave."""
        source = mirror.image(tx) if mirror else tx
        losses = self.gas_loss + np.array(self.rain_losses)
        excess = losses.max() - losses * (distances(source, rx) / self.distance)[..., None]
        envelope = 10 ** (np.clip(excess, -_LARGEST_EXCESS_DB, _LARGEST_EXCESS_DB) / 20)
        if mirror is None and self.tx_element.pattern == self.rx_element.pattern == "isotropic":
            return np.asarray(envelope)
        rays = unit_vectors(rx[..., :, None, :] - source[..., None, :, :])
        if self.rx_element.pattern != "isotropic":
            envelope = envelope * self.rx_element.field(rx, -rays)[..., None]
        if mirror:
            cosine = np.abs(rays @ mirror.normal)
            envelope = envelope * np.stack(
                [mirror.coefficient(cosine, self.frequency, p) for p in self.polarisations], -1
            )
            rays = mirror.reflected(rays)
        if self.tx_element.pattern != "isotropic":
            envelope = envelope * self.tx_element.field(tx, rays.swapaxes(-2, -3)).swapaxes(-1, -2)[..., None]
        return np.asarray(envelope)

    def in_rain(self, losses: tuple[float, ...]) -> "Propagation":
        return replace(self, rain_losses=losses)


def element_of(plan: Plan, array: AntennaArray, far_centre: Array) -> Element:
    end = plan.end(array.end)
    aimed = end.aim == "far-end" or (end.aim is None and end.pattern == "dish")
    return Element(end.pattern, end.pattern_exponent, end.gain, array.front_axes, far_centre if aimed else None)


def rain_losses(plan: Plan, layout: Layout, frequency: float, rate: float) -> tuple[float, ...]:
    """Return the loss [dB] of each polarisation in use, at `rate` [mm/h]."""
    elevation = angles_of(layout.direction)[1]
    return tuple(atmosphere.rain_loss(frequency, rate, layout.distance, elevation, p) for p in _polarisations(plan))


def _polarisations(plan: Plan) -> tuple[str, ...]:
    return ("vertical", "horizontal") if plan.radio.polarisation == "dual" else (plan.radio.polarisation,)


def propagation_of(plan: Plan, layout: Layout, frequency: float | None = None) -> Propagation:
    """Return the propagation between the centres of `layout`, at the carrier or at another `frequency` [Hz]."""
    frequency, air, polarisations = frequency or plan.link.frequency, plan.environment, _polarisations(plan)
    leak = 0.0 if plan.radio.xpd is None or len(polarisations) == 1 else 1 / (1 + 10 ** (plan.radio.xpd / 10))
    gas = 0.0
    if air.gas:
        gas = atmosphere.gas_attenuation(frequency, air.pressure, air.temperature, atmosphere.water_vapour_density(air))
    return Propagation(
        frequency,
        layout.distance,
        element_of(plan, layout.tx, layout.rx.centre),
        element_of(plan, layout.rx, layout.tx.centre),
        tuple(surface for surface in surfaces_of(plan, layout.tx.centre, layout.rx.centre) if surface.material),
        polarisations,
        np.sqrt(np.where(np.eye(len(polarisations)), 1 - leak, leak)),
        gas * layout.distance / 1e3,
        rain_losses(plan, layout, frequency, air.rain_rate),
    )
