"""A hop's channel in all its cases, tabulated against the two antennas' heights.

Only the phases change quickly with height. So the echo's strength and its detour are interpolated, and the phases are
worked out anew, which is hundreds of times as fast as the whole model. It steers a search, and judges nothing.
"""

from collections.abc import Callable, Mapping

import numpy as np

from losmimo_core.basics.arrays import Array, Gains, Indices, Lengths, Phasors, Points, Reals
from losmimo_core.channel.effects.diffraction import Diffraction
from losmimo_core.channel.exact import distances, phasors
from losmimo_core.channel.gram import gains_by_port
from losmimo_core.evaluation.ensemble.case import Case
from losmimo_core.evaluation.ensemble.draws import Draws
from losmimo_core.evaluation.ensemble.ranges import Ranges, even_shares
from losmimo_core.world.ends import ENDS
from losmimo_core.world.rays import Echo
from losmimo_core.world.world import World

_NODES = 11
_MOST_CASES = 130
_MOST_K_STEPS = 12
_SNR_RANGE = (1e-15, 1e15)  # its squares must fit in single precision


class HeightTable:
    """`spans` hold each end's lowest and highest z [m] in the link frame."""

    def __init__(self, world: World, spans: Mapping[str, tuple[float, float]], tick: Callable[[], None]) -> None:
        self._levels = {end: np.linspace(spans[end][0] - 1e-3, spans[end][1] + 1e-3, _NODES) for end in ENDS}
        tx, rx = (self._nodes(world, end) for end in ENDS)
        by_direction = [_tables(Ranges(direction), tx, rx, tick) for direction in world.directions]
        tables = [np.concatenate(parts, axis=-1) for parts in zip(*by_direction, strict=True)]
        self._log_fields, self._lags, self._tx_slopes, self._rx_slopes = (
            part.astype(np.float32) for part in tables[:4]
        )
        self._echoes, self._wavenumbers = tables[4].astype(np.complex64), tables[5].astype(np.float32)
        self._has_band, self._has_echo = bool(np.ptp(self._wavenumbers)), bool(self._echoes.any())
        self.cases = len(self._wavenumbers)

    def _nodes(self, world: World, end: str) -> Points:
        points = np.tile(world.centre(end), (_NODES, 1))
        points[:, 2] = self._levels[end]
        return points

    def snrs(self, tx: Points, rx: Points, draws: Draws | None = None, stride: int = 1) -> Gains:
        """Return the streams' SNRs (draws or 1, B, cases, streams) of B layouts, in their hardest cases.

        Those of the range come first, looked at in steps of `stride`. Draws count the last polarisation for both.
        """
        cases, ports = slice(None, None, stride), slice(None if draws is None else -1, None)
        weights = self._weights(tx[:, :, 2], rx[:, :, 2])

        def looked_up(table: Array) -> Array:
            return _looked_up(weights, table[:, ports, cases])

        built_tx, built_rx = (tx[None], rx[None]) if draws is None else (draws.placed("tx", tx), draws.placed("rx", rx))
        waves = phasors(_shaping_lengths(built_tx, built_rx) * self._wavenumbers[cases if self._has_band else slice(1)])
        fields = np.exp(looked_up(self._log_fields))
        ends_of_range = [0, -1]
        calm_waves, calm_fields = waves[..., ends_of_range], fields[..., ends_of_range]
        # Unequal losses must not add a stream, so the strongest pair's field on all of them is a case too.
        calm = np.concatenate([calm_waves * calm_fields, calm_waves * calm_fields.max(axis=(0, 1))], axis=-1)
        if self._has_echo:
            lags = looked_up(self._lags)
            if draws:
                tx_offsets, rx_offsets = draws.surface_offsets(())[..., None, None]
                tx_rises = np.moveaxis(built_tx[..., 2] - tx[..., 2] + tx_offsets, -1, 0)[None, ..., None, None]
                rx_rises = np.moveaxis(built_rx[..., 2] - rx[..., 2] + rx_offsets, -1, 0)[:, None, ..., None, None]
                lags = looked_up(self._tx_slopes) * tx_rises.astype(np.float32) + lags
                lags += looked_up(self._rx_slopes) * rx_rises.astype(np.float32)
            channel = phasors(lags) * (looked_up(self._echoes) * fields)
            channel += fields
            channel *= waves
        else:
            channel = waves * fields
        gains = np.concatenate([_hardest(_gains(channel)), _gains(calm)], axis=-2, dtype=float)
        return gains if draws is None else np.repeat(gains, self._log_fields.shape[1], axis=-1)

    def _weights(self, tx_levels: Lengths, rx_levels: Lengths) -> Reals:
        """Return each antenna pair's bilinear weights (M, L, B, pairs of nodes)."""
        tx, rx = (_hats(levels.T, self._levels[end]) for end, levels in zip(ENDS, (tx_levels, rx_levels), strict=True))
        weights = rx[:, None, :, :, None] * tx[None, :, :, None, :]
        return weights.reshape(*weights.shape[:3], -1)


def _tables(ranges: Ranges, tx: Points, rx: Points, tick: Callable[[], None]) -> list[Array]:
    """Each has a row for each pair of nodes, then an axis of ports, and the cases last."""
    steps = ranges.steps_needed(tx, rx) if ranges.axes else ranges.least_steps
    while np.prod(steps + 1) > _MOST_CASES:
        steps[steps.argmax()] //= 2
    traced = np.where(np.arange(ranges.axes) == ranges.k_axis, np.minimum(steps, _MOST_K_STEPS), steps)
    columns = []
    for shares in even_shares(traced):
        tick()
        columns.append(_tabulated(ranges.case(shares), tx, rx))
    return [_refined(np.stack(part, axis=-1), traced, steps) for part in zip(*columns, strict=True)]


def _tabulated(case: Case, tx: Points, rx: Points) -> tuple[Array, ...]:
    """Return, by pair of nodes and port: the logarithm of the direct field, the echo's lag [rad], that lag's slopes by
    each end's height, and the echo over the direct wave. The wavenumber comes last."""
    whole, ports = case.propagation, np.arange(case.propagation.ports)
    wavenumber = 2 * np.pi / whole.setting.wavelength
    senders, receivers = np.tile(tx, (len(rx), 1))[:, None], np.repeat(rx, len(tx), axis=0)[:, None]
    direct = whole.without_echoes().matrix(senders, receivers)[:, ports, ports]
    log_fields = np.log(np.clip(case.snr * np.abs(direct) ** 2, *_SNR_RANGE)) / 2
    lags, echo = [np.zeros((len(direct), 1))] * 3, np.zeros_like(direct)
    (_, alone), *bounced = whole.without(Diffraction.name).by_path(senders, receivers)
    for rays, field in bounced:
        assert isinstance(rays, Echo)
        lags = [wavenumber * lengths[:, 0] for lengths in (rays.detours, *rays.detour_slopes)]
        own, straight = (
            np.broadcast_to(each, (len(direct), 1, 1, len(ports), len(ports)))[:, 0, 0, ports, ports]
            for each in (field, alone)
        )
        echo = np.divide(own, straight * phasors(lags[0]), out=echo, where=straight != 0)
    return log_fields, *lags, echo, np.array(wavenumber)


def _refined(table: Array, traced: Indices, steps: Indices) -> Array:
    """Return a table (..., cases) with finer steps along k, which is the last of the ranges."""
    if (traced == steps).all():
        return table
    by_k = table.reshape(*table.shape[:-1], -1, traced[-1] + 1)
    weights = _hats(np.linspace(0, 1, steps[-1] + 1), np.linspace(0, 1, traced[-1] + 1))
    return np.asarray(by_k @ weights.T).reshape(*table.shape[:-1], -1)


def _hats(levels: Lengths, nodes: Lengths) -> Reals:
    """Return the linear weights (..., nodes) of each level."""
    steps = (np.clip(levels, nodes[0], nodes[-1])[..., None] - nodes) / (nodes[1] - nodes[0])
    return np.asarray(np.maximum(1 - np.abs(steps), 0), np.float32)


def _looked_up(weights: Reals, table: Array) -> Array:
    """Return the table's values (M, L, 1, B, ports, cases) at these weights."""
    as_reals = np.ascontiguousarray(table.reshape(len(table), -1)).view(np.float32)
    values = weights.reshape(-1, len(table)) @ as_reals
    return np.asarray(values.view(table.dtype).reshape(*weights.shape[:-1], *table.shape[1:])[:, :, None])


def _shaping_lengths(tx: Points, rx: Points) -> Lengths:
    """Return the rays' lengths (M, L, draws, B, 1, 1) less what is common to a row or a column.

    That changes no eigenvalue, and would be lost in single precision.
    """
    lengths = np.moveaxis(distances(tx, rx), (-2, -1), (0, 1))
    lengths = lengths - lengths[:1]
    return np.ascontiguousarray(lengths - lengths[:, :1], np.float32)[..., None, None]


def _gains(channel: Phasors) -> Gains:
    """Return the SNRs (draws, B, cases, streams) of a channel (M, L, draws, B, ports, cases)."""
    return gains_by_port(channel.transpose(2, 3, 5, 0, 1, 4))


def _hardest(gains: Gains) -> Gains:
    """Of many cases (..., cases, 2), keep those worst for the rank, the capacity and the weaker stream."""
    if gains.shape[-1] != 2 or gains.shape[-2] <= 3:
        return gains
    strong, weak = gains[..., 0], gains[..., 1]
    rows = [
        (weak / (strong + 1e-30)).argmin(axis=-1),
        ((strong + 2) * (weak + 2)).argmin(axis=-1),
        weak.argmin(axis=-1),
    ]
    return np.take_along_axis(gains, np.stack(rows, axis=-1)[..., None], axis=-2)
