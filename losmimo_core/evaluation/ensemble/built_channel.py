"""The channel of many installations of one layout, each anywhere in the plan's ranges.

Rays are traced once for each distance, and at a few values of k. Between those, and across a band, only each path's
phase changes quickly: its length and the rest of its field are interpolated, and the phase is worked out anew.
"""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from losmimo_core.basics.arrays import Angles, Array, ChannelMatrix, Gains, Lengths, Phasors, Points, Reals
from losmimo_core.basics.units import SPEED_OF_LIGHT
from losmimo_core.channel.exact import phasors
from losmimo_core.channel.gram import gains_by_port
from losmimo_core.channel.propagation import Propagation, as_matrix
from losmimo_core.evaluation.ensemble.case import Case
from losmimo_core.evaluation.ensemble.draws import Draws
from losmimo_core.evaluation.ensemble.over_k import paths_over_k
from losmimo_core.evaluation.ensemble.ranges import Ranges, Shares
from losmimo_core.evaluation.radio.streams import Streams
from losmimo_core.world.layout import Layout

_K_NODES = 9
_BAND_NODES = 9
_PAIRS_TO_KEEP_SHADOWS = 1024
_MOST_SHAKE = 0.003  # m


class BuiltChannel:
    """`shares` (S, draws or 1, axes) say where in the ranges each installation is, in each of S cases."""

    def __init__(self, ranges: Ranges, layout: Layout, draws: Draws) -> None:
        self._ranges, self._layout, self._draws = ranges, layout, draws
        self._tx, self._rx = draws.placed("tx", layout.tx.positions), draws.placed("rx", layout.rx.positions)

    def as_planned(self, frequency: float | None = None) -> Streams:
        """Return the streams (draws) at the planned distance and k, and at the carrier or another `frequency`."""
        planned = self._ranges.planned
        case = planned if frequency is None else planned.at_frequency(frequency)
        if case.propagation.is_free_space or (frequency is None and not case.propagation.reflectors):
            return self._streams(self._turned(case).matrix(self._tx, self._rx), case.snr)
        fields, lengths = self._planned_paths
        by_pair = _summed(fields, lengths * (2 * np.pi / case.propagation.setting.wavelength))
        return self._streams(as_matrix(by_pair, self._ranges.ports), case.snr)

    def streams(self, shares: Shares) -> Streams:
        return self._streams(as_matrix(self._by_pair(shares, is_rough=False), self._ranges.ports), self._snr)

    def rough_gains(self, shares: Shares) -> Gains:
        """Return SNRs that are good enough to find a dip: the polarisations do not mix, and no antenna is dead."""
        gains: Gains = gains_by_port(self._by_pair(shares, is_rough=True)[..., 0]).astype(float)
        return gains * self._snr

    @property
    def _snr(self) -> float:
        return self._ranges.planned.snr

    def _streams(self, channel: ChannelMatrix, snr: float) -> Streams:
        is_alive = self._draws.is_alive
        return Streams(self._ranges.world.radio, channel if is_alive is None else channel * is_alive, snr)

    def _turned(self, case: Case) -> Propagation:
        setting, draws = case.propagation.setting, self._draws
        tx, rx = draws.element("tx", setting.tx_element), draws.element("rx", setting.rx_element)
        return replace(case.propagation, setting=replace(setting, tx_element=tx, rx_element=rx))

    @property
    def _is_only_shaken(self) -> bool:
        """Whether only the phases change, so that a large link can keep its drawn shadows: they are slow to trace."""
        world = self._ranges.world
        is_large = world.room is not None and len(self._layout.tx) * len(self._layout.rx) >= _PAIRS_TO_KEEP_SHADOWS
        stays_put = set(world.errors.names) <= {"position", "surfaces", "failures"} and world.hop is None
        return is_large and stays_put and world.errors.position <= _MOST_SHAKE

    def _traced(self, ks: Reals, rx: Points) -> tuple[Phasors, Lengths]:
        """Return each path's field without its phase (paths, ks, ..., M, L, ports, ports), and its length [m]."""
        case = self._ranges.planned
        is_shaken = rx is self._rx and self._is_only_shaken
        drawn = self._layout.tx.positions[None], self._layout.rx.positions[None]
        paths = paths_over_k(
            replace(case, propagation=self._turned(case)), ks, *(drawn if is_shaken else (self._tx, rx))
        )
        wavenumber, level = 2 * np.pi / case.propagation.setting.wavelength, 1 / math.sqrt(self._snr)
        fields = [field * (level * phasors(-wavenumber * rays.lengths))[..., None, None] for rays, field in paths]
        every = [rays.between(self._tx, rx) if is_shaken else rays for rays, _ in paths]
        direct, ports = every[0].lengths, self._ranges.ports
        shape = (len(ks), *direct.shape)
        # A length that is common to all paths and pairs changes nothing, and would be lost in single precision.
        lengths = [rays.lengths - direct[..., :1, :1] + self._draws.detours(rays, after=2) for rays in every]
        return (
            np.array([np.broadcast_to(field, (*shape, ports, ports)) for field in fields]),
            np.array([np.broadcast_to(length, shape) for length in lengths]),
        )

    @property
    def _planned_k(self) -> Reals:
        return np.array([self._ranges.nominal.setting.k])

    @cached_property
    def _planned_paths(self) -> tuple[Phasors, Lengths]:
        fields, lengths = self._traced(self._planned_k, self._rx)
        return fields[:, 0], lengths[:, 0]

    def _at_nodes(self, rx: Points) -> tuple[Phasors, Lengths]:
        """Return the paths at each node of k, which is the second axis."""
        ranges = self._ranges
        return self._traced(self._planned_k if ranges.k_axis is None else ranges.ks(np.linspace(0, 1, _K_NODES)), rx)

    @cached_property
    def _at_planned_distance(self) -> dict[bool, tuple[Phasors, Lengths]]:
        paths = self._at_nodes(self._rx[None])
        return {False: paths, True: _roughened(*paths)}

    def _by_pair(self, shares: Shares, is_rough: bool) -> Phasors:
        ranges = self._ranges
        if ranges.is_distance.any():
            fields, lengths = self._at_nodes(self._rx + ranges.shifts(shares)[..., None, :])
            fields, lengths = _roughened(fields, lengths) if is_rough else (fields, lengths)
        else:
            fields, lengths = self._at_planned_distance[is_rough]
        steps = np.zeros((1, 1)) if ranges.k_axis is None else shares[..., ranges.k_axis] * (_K_NODES - 1)
        fields, lengths = _between_nodes(fields, steps), _between_nodes(lengths, steps)
        wavenumbers, levels = self._across_band(shares)
        by_pair = _summed(fields, lengths * wavenumbers.astype(lengths.dtype)[..., None, None])
        return (
            by_pair if ranges.band_axis is None else by_pair * levels.astype(lengths.dtype)[..., None, None, None, None]
        )

    def _across_band(self, shares: Shares) -> tuple[Reals, Reals]:
        """Return the wavenumber in each case, and the field over that at the carrier."""
        ranges, world = self._ranges, self._ranges.world
        if ranges.band_axis is None:
            return np.array(2 * np.pi / world.wavelength), np.ones(())
        nodes, own = np.linspace(0, 1, _BAND_NODES), shares[..., ranges.band_axis]
        frequencies = world.frequency + (nodes - 0.5) * (world.design.band or 0.0)
        levels = np.sqrt([ranges.planned.at_frequency(frequency).snr / self._snr for frequency in frequencies])
        return np.interp(own, nodes, 2 * np.pi * frequencies / SPEED_OF_LIGHT), np.interp(own, nodes, levels)


def _summed(fields: Phasors, phases: Angles) -> Phasors:
    return np.asarray((fields * phasors(phases)[..., None, None]).sum(axis=0))


def _roughened(fields: Phasors, lengths: Lengths) -> tuple[Phasors, Lengths]:
    """Return each port's field into itself alone, in single precision."""
    own = np.diagonal(fields, axis1=-2, axis2=-1)[..., None]
    return own.astype(np.complex64, order="C"), lengths.astype(np.float32)


def _between_nodes(values: Array, steps: Reals) -> Array:
    """Return values (paths, nodes, S or 1, draws, ...) at fractional nodes (S, draws or 1), less the nodes' axis."""
    if values.shape[1] == 1:
        return np.asarray(values[:, 0])
    below = np.minimum(steps.astype(int), values.shape[1] - 2)
    cases, draws = values.shape[2:4]
    # Taking rows along one axis is several times as quick as indexing three.
    rows = (below * cases + np.arange(cases)[:, None]) * draws + np.arange(draws)
    by_row = values.reshape(len(values), -1, *values.shape[4:])
    first, second = by_row.take(rows, axis=1), by_row.take(rows + cases * draws, axis=1)
    weights = (steps - below).astype(values.real.dtype).reshape(*steps.shape, *[1] * (values.ndim - 4))
    return np.asarray(first + weights * (second - first))
