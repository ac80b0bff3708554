"""One layout's channel, and how it changes as the antennas move."""

from collections.abc import Callable

import numpy as np

from losmimo_core.basics.arrays import ChannelMatrix, Directions, Phasors, Points, Reals
from losmimo_core.channel.exact import distances
from losmimo_core.channel.propagation import Propagation, as_matrix
from losmimo_core.world.rays import Rays

Ways = tuple[Directions, Directions]
"""The unit vectors (0 to 3, 3), at right angles, along which the transmit and the receive antennas can move."""

Turns = Callable[[Rays], Phasors]
_ANY_WAY: Ways = np.eye(3), np.eye(3)
_NUDGE = 3e-9  # of the link's distance


class MovingChannel:
    """`matrix` is the channel between `tx` and `rx` (N, 3) [m].

    A wave's derivative is exact. Its envelope changes slowly, so one nudge of a whole array along each of `ways`
    is accurate, and each way that is left out saves working out every shadow once more. With `turns`, which gives
    each path's phase factors in some draws of the errors, `matrix` and the weights have a leading axis for the draws.
    """

    def __init__(
        self, propagation: Propagation, tx: Points, rx: Points, ways: Ways = _ANY_WAY, turns: Turns | None = None
    ) -> None:
        self._propagation, self._tx, self._rx, self._ways = propagation, tx, rx, ways
        self._step = _NUDGE * propagation.setting.distance
        self._paths: list[tuple[Rays, Phasors]] = []
        self.matrix: ChannelMatrix
        if propagation.is_free_space and turns is None:
            self.matrix = propagation.matrix(tx, rx)
        else:
            self._paths = [(rays, self._nudged(rays, turns)) for rays in propagation.paths(tx, rx)]
            by_pair = np.sum([fields[..., 0, :, :, :, :] for _, fields in self._paths], axis=0)
            self.matrix = as_matrix(by_pair, propagation.ports)

    def gradients(self, weights: Phasors) -> tuple[Reals, Reals]:
        """Return the derivatives (L, 3) and (M, 3) of 2 Re Σ weights · matrix by position. They hold along the ways."""
        if not self._paths:
            return self._wave_gradients(self._tx, weights * self.matrix)
        ports, (tx_ways, rx_ways) = self._propagation.ports, self._ways
        by_pair = weights.reshape(-1, 1, len(self._rx), ports, len(self._tx), ports).swapaxes(-2, -3)
        by_tx, by_rx = np.zeros_like(self._tx), np.zeros_like(self._rx)
        for rays, fields in self._paths:
            terms = (fields * by_pair).sum(axis=(0, -1, -2))
            waves_by_sources, waves_by_rx = self._wave_gradients(rays.sources, terms[0])
            along_tx, along_rx = np.split(2 * (terms[1:] - terms[0]).real / self._step, [len(tx_ways)])
            by_tx = by_tx + rays.by_tx(waves_by_sources) + along_tx.sum(axis=1).T @ tx_ways
            by_rx = by_rx + waves_by_rx + along_rx.sum(axis=2).T @ rx_ways
        return by_tx, by_rx

    def _nudged(self, rays: Rays, turns: Turns | None) -> Phasors:
        """Return a path's field (1 + ways, M, L, ports, ports): as it is, and then with each nudged envelope."""
        nudges = self._step * np.concatenate([np.zeros((1, 3)), *self._ways])[:, None]
        moves_tx = (np.arange(len(nudges)) <= len(self._ways[0]))[:, None, None]
        nudged = rays.between(rays.tx + nudges * moves_tx, rays.rx + nudges * ~moves_tx)
        fields = self._propagation.envelope(nudged) * self._propagation.waves(rays)
        ports = self._propagation.ports
        fields = np.broadcast_to(fields, (len(nudges), len(rays.rx), len(rays.tx), ports, ports))
        return fields if turns is None else fields * turns(nudged)[..., None, None]

    def _wave_gradients(self, sources: Points, terms: Phasors) -> tuple[Reals, Reals]:
        """A longer ray turns its wave's phase back, and weakens it."""
        rx = self._rx
        lengths = distances(sources, rx)
        wavenumber = 2 * np.pi / self._propagation.setting.wavelength
        by_length = 2 * (wavenumber * terms.imag - terms.real / lengths)
        pull = by_length / lengths
        return pull.sum(axis=0)[:, None] * sources - pull.T @ rx, pull.sum(axis=1)[:, None] * rx - pull @ sources
