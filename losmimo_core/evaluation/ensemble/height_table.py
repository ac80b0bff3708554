"""A hop's channel in all its cases, tabulated against the two antennas' heights.

Only the phases change quickly with height. So the echo's strength and its detour are interpolated, and the phases are
worked out anew, which is hundreds of times as fast as the whole model. It steers a search, and judges nothing.
"""

from collections.abc import Callable, Mapping

import numpy as np

from losmimo_core.basics.arrays import Array, ChannelMatrix, Gains, Lengths, Points, Reals
from losmimo_core.channel.effects.diffraction import Diffraction
from losmimo_core.channel.exact import distances
from losmimo_core.channel.gram import gram_gains, gram_matrix
from losmimo_core.evaluation.ensemble.case import Case
from losmimo_core.evaluation.ensemble.ranges import Ranges, even_shares
from losmimo_core.world.ends import ENDS
from losmimo_core.world.world import World

_NODES = 11
_MOST_CASES = 130
_SNR_RANGE = (1e-15, 1e15)  # its squares must fit in single precision


class ChannelTable:
    """`spans` hold each end's lowest and highest z [m] in the link frame."""

    def __init__(self, world: World, spans: Mapping[str, tuple[float, float]], tick: Callable[[], None]) -> None:
        self._levels = {end: np.linspace(spans[end][0] - 1e-3, spans[end][1] + 1e-3, _NODES) for end in ENDS}
        tx, rx = (self._nodes(world, end) for end in ENDS)
        cases = _cases(Ranges(world), tx, rx)
        self._wavenumbers = np.array([2 * np.pi / case.propagation.setting.wavelength for case in cases], np.float32)
        columns = []
        for case in cases:
            tick()
            columns.append(_tabulated(case, tx, rx))
        snrs, echoes, detours = (np.stack(part, axis=-1) for part in zip(*columns, strict=True))
        # Each has a row for each pair of nodes, and the cases along its last axis.
        self._log_fields = (np.log(np.clip(snrs, *_SNR_RANGE)) / 2).astype(np.float32)
        self._detours = detours.astype(np.float32)
        self._echoes = echoes.astype(np.complex64)
        self._has_echo = bool(echoes.any())
        self.cases = len(cases)

    def _nodes(self, world: World, end: str) -> Points:
        points = np.tile(world.centre(end), (_NODES, 1))
        points[:, 2] = self._levels[end]
        return points

    def snrs(self, tx: Points, rx: Points) -> Gains:
        """Return the streams' SNRs (B, cases, streams) of B layouts. The last cases are those without the echo."""
        lengths = distances(tx, rx)
        # A length that is common to a row or a column changes no eigenvalue, and would be lost in single precision.
        lengths = lengths - lengths[:, :1]
        lengths = (lengths - lengths[:, :, :1]).astype(np.float32)
        direct = _phasors(lengths[..., None, None] * self._wavenumbers)
        weights = self._weights(tx[:, :, 2], rx[:, :, 2])
        fields = np.exp(_looked_up(weights, self._log_fields))
        ends_of_range = [0, -1]
        # Unequal losses must not add a stream, so the strongest pair's field on all of them is a case too.
        even = direct[..., ends_of_range] * fields[..., ends_of_range].max(axis=(1, 2), keepdims=True)
        direct = direct * fields
        if not self._has_echo:
            return _streams(np.concatenate([direct, even], axis=-1))
        lag = _phasors(_looked_up(weights, self._detours) * self._wavenumbers)
        with_echo = direct * (1 + _looked_up(weights, self._echoes) * lag)
        return _streams(np.concatenate([with_echo, direct[..., ends_of_range], even], axis=-1))

    def _weights(self, tx_levels: Lengths, rx_levels: Lengths) -> Reals:
        """Return each antenna pair's bilinear weights (B, M, L, pairs of nodes)."""
        tx, rx = (_hats(levels, self._levels[end]) for end, levels in zip(ENDS, (tx_levels, rx_levels), strict=True))
        weights = rx[:, :, None, :, None] * tx[:, None, :, None, :]
        return weights.reshape(*weights.shape[:3], -1)


def _cases(ranges: Ranges, tx: Points, rx: Points) -> list[Case]:
    steps = ranges.steps_needed(tx, rx) if ranges.axes else ranges.least_steps
    while np.prod(steps + 1) > _MOST_CASES:
        steps[steps.argmax()] //= 2
    return [ranges.case(shares) for shares in even_shares(steps)]


def _tabulated(case: Case, tx: Points, rx: Points) -> tuple[Gains, ChannelMatrix, Lengths]:
    """Return, by pair of nodes and port: one pair's SNR, the echo over the direct wave, and the echo's detour [m]."""
    whole, ports = case.propagation, np.arange(case.propagation.ports)
    senders, receivers = np.tile(tx, (len(rx), 1))[:, None], np.repeat(rx, len(tx), axis=0)[:, None]
    direct = whole.without_echoes().matrix(senders, receivers)[:, ports, ports]
    echoes = whole.echoes(senders, receivers)
    if not echoes:
        return case.snr * np.abs(direct) ** 2, np.zeros_like(direct), np.zeros((len(direct), 1))
    clear = whole.without(Diffraction.name)
    both, alone = (each.matrix(senders, receivers)[:, ports, ports] for each in (clear, clear.without_echoes()))
    detours = echoes[0].detours[:, 0]
    lag = np.exp(-2j * np.pi * detours / whole.setting.wavelength)
    echo = np.divide(both - alone, alone * lag, out=np.zeros_like(both), where=alone != 0)
    return case.snr * np.abs(direct) ** 2, echo, detours


def _hats(levels: Lengths, nodes: Lengths) -> Reals:
    """Return the linear weights (..., nodes) of each level."""
    steps = (np.clip(levels, nodes[0], nodes[-1])[..., None] - nodes) / (nodes[1] - nodes[0])
    return np.asarray(np.maximum(1 - np.abs(steps), 0), np.float32)


def _looked_up(weights: Reals, table: Array) -> Array:
    """Return the table's values (..., ports, cases) at these weights."""
    as_reals = np.ascontiguousarray(table.reshape(len(table), -1)).view(np.float32)
    values = weights.reshape(-1, len(table)) @ as_reals
    return np.asarray(values.view(table.dtype).reshape(*weights.shape[:-1], *table.shape[1:]))


def _phasors(phases: Reals) -> ChannelMatrix:
    phasors = np.empty(phases.shape, np.complex64)
    phasors.real, phasors.imag = np.cos(phases), -np.sin(phases)
    return phasors


def _streams(channel: ChannelMatrix) -> Gains:
    """Return the SNRs (B, cases, streams), largest first, for a channel (B, M, L, ports, cases)."""
    if channel.shape[2] > channel.shape[1]:
        channel = channel.swapaxes(1, 2)
    if channel.shape[2] == 2:  # the usual hop, in closed form
        first, second = (np.abs(channel) ** 2).sum(axis=1).swapaxes(0, 1)
        coupling = np.abs((channel[:, :, 0].conj() * channel[:, :, 1]).sum(axis=1))
        mean, spread = (first + second) / 2, np.hypot((first - second) / 2, coupling)
        gains = np.stack([mean + spread, np.maximum(mean - spread, 0)], axis=-1)
    else:
        gains = gram_gains(gram_matrix(np.moveaxis(channel, (1, 2), (-2, -1))))
    by_port = gains.astype(float)
    if by_port.shape[1] == 1:
        return np.asarray(by_port[:, 0])
    return np.sort(np.concatenate([by_port[:, 0], by_port[:, 1]], axis=-1))[..., ::-1]
