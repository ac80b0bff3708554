"""The states of the link over which a worst case is taken: ranges of distance, frequency and k."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

import numpy as np

from losmimo_core.basics.arrays import Gains, Indices, Points, Reals
from losmimo_core.channel.exact import distances
from losmimo_core.channel.propagation import Propagation
from losmimo_core.evaluation.blockage import shadow_seconds
from losmimo_core.evaluation.ensemble.case import Case, case_of
from losmimo_core.evaluation.ensemble.over_k import snrs_over_k
from losmimo_core.world.rays import Reflector
from losmimo_core.world.world import World

Shares = Reals
"""Places in the ranges, shape (..., axes): from 0 to 1 along each, with the distance first if it varies."""
Variation = Callable[[Propagation, float], Propagation]
"""Returns a propagation at a share of one range. Phases must change about evenly with the share."""

# Radians of phase between two samples: eight samples to each swing of the rank.
_PHASE_STEP = 0.4
_PROBES = 5
_PROBED_ANTENNAS = 128
_BATCH_ENTRIES = 1 << 17
_COST_OF_A_HOP = 128  # each of its rays is held against the terrain


def _variations(world: World) -> list[Variation]:
    """Return a function for each range of the propagation's setting."""
    variations: list[Variation] = []
    if band := world.design.band:
        variations.append(lambda link, share: link.at_frequency(world.frequency + (share - 0.5) * band))
    if world.hop and world.hop.k_range:
        variations.append(lambda link, share: link.at_k(float(_k_at(world, share))))
    return variations


def _k_at(world: World, shares: Reals | float) -> Reals | float:
    """The Earth's bulge, and with it an echo's phase, goes with 1/k."""
    assert world.hop and world.hop.k_range
    most, least = (1 / k for k in world.hop.k_range)
    return 1 / (most + shares * (least - most))


def has_range(world: World) -> bool:
    return world.design.distance_range is not None or bool(_variations(world))


class Ranges:
    """All that the plan varies. With no range it has no axes, and its one case is the link as planned."""

    def __init__(self, world: World) -> None:
        self.world = world
        self._variations = _variations(world)
        self._distance_axes = int(world.design.distance_range is not None)
        self._in_setting = lru_cache(maxsize=2048)(self._varied)
        self.planned = case_of(world)
        self.nominal = self.planned.propagation
        self.axes = self._distance_axes + len(self._variations)
        self.band_axis = self._distance_axes if world.design.band else None
        self.k_axis = self.axes - 1 if world.hop and world.hop.k_range else None
        self.is_distance = np.arange(self.axes) < self._distance_axes
        self.least_steps: Indices = np.where(self.is_distance, 12, 6 if self.axes == 1 else 2)
        self.few_cases = even_shares(self.least_steps)
        self.ports = self.nominal.ports
        # Each frequency or k, unlike each distance, needs a call of its own.
        self._seconds_a_call = 1.5e-4 if self.nominal.is_free_space else 6e-4 * (1 + len(self.nominal.reflectors))

    def seconds_a_case(self, tx_count: int, rx_count: int) -> float:
        """Return a fixed estimate. There is no clock, so that the same plan always gets the same answer."""
        entries, streams = tx_count * rx_count * self.ports**2, min(tx_count, rx_count) * self.ports
        per_entry = 1e-8 if self.nominal.is_free_space else 1.5e-7 * (1 + len(self.nominal.reflectors))
        shadows = shadow_seconds(self.world, tx_count * rx_count)
        return entries * (per_entry + 2e-10 * streams) + streams**2 * (1e-7 + 5e-10 * streams) + shadows

    def seconds_a_scan(self, steps: Indices, seconds_a_case: float) -> float:
        """Return the same for one layout on a whole grid of cases."""
        cases, calls = np.prod(steps + 1.0), np.prod(steps[~self.is_distance] + 1.0)
        return float(cases * (seconds_a_case + 2e-6) + calls * self._seconds_a_call)

    def case(self, shares: Shares) -> Case:
        case = self._in_setting(tuple(shares[self._distance_axes :]))
        return replace(case, shift=self.shifts(shares[None])[0]) if self._distance_axes else case

    def snrs(self, tx: Points, rx: Points, shares: Shares, tick: Callable[[], None] = lambda: None) -> Gains:
        """Return the streams' SNRs (cases, ..., streams) in each case of `shares` (cases, axes)."""
        batch = np.broadcast_shapes(tx.shape[:-2], rx.shape[:-2])
        senders, receivers = tx.shape[-2], rx.shape[-2]
        snrs = np.empty((len(shares), *batch, min(senders, receivers) * self.ports))
        shifts = self.shifts(shares).reshape(-1, *[1] * len(batch), 1, 3)
        at_once = max(1, _BATCH_ENTRIES // (int(np.prod(batch)) * senders * receivers))
        if self.k_axis is not None and not self._distance_axes and at_once >= _COST_OF_A_HOP:
            for alike in self._alike_but_for_k(shares, at_once // _COST_OF_A_HOP):
                tick()
                snrs[alike] = snrs_over_k(self.case(shares[alike[0]]), self.ks(shares[alike, self.k_axis]), tx, rx)
            return snrs
        # Cases that differ only in distance are worked out together.
        by_setting: dict[tuple[float, ...], list[int]] = {}
        for row, setting in enumerate(shares[:, self._distance_axes :].tolist()):
            by_setting.setdefault(tuple(setting), []).append(row)
        for key, rows in by_setting.items():
            case = self._in_setting(key)
            for first in range(0, len(rows), at_once):
                tick()
                some = rows[first : first + at_once]
                moved = rx + shifts[some]
                snrs[some] = _gains_of_batch(case.propagation, tx, moved) * case.snr
        return snrs

    def ks(self, shares: Reals) -> Reals:
        """Return k at these shares of its range."""
        return np.asarray(_k_at(self.world, shares))

    def _alike_but_for_k(self, shares: Shares, most: int) -> Iterator[Indices]:
        """Yield the rows of `shares` in groups of at `most` so many, each at one frequency."""
        in_band = np.zeros(len(shares)) if self.band_axis is None else shares[:, self.band_axis]
        for share in np.unique(in_band):
            rows = np.flatnonzero(in_band == share)
            yield from (rows[first : first + most] for first in range(0, len(rows), most))

    def steps_needed(self, tx: Points, rx: Points) -> Indices:
        """Return into how many steps (..., axes) each range must be cut, for no dip to lie unseen between two."""
        tx, rx = _thinned(tx), _thinned(rx)
        swings = np.stack([self._phase_swing(tx, rx, axis) for axis in range(self.axes)], axis=-1)
        doublings = np.ceil(np.log2(np.clip(swings / _PHASE_STEP / self.least_steps, 1, 1e6)))
        return np.asarray(self.least_steps * 2 ** doublings.astype(int))

    def _varied(self, shares: tuple[float, ...]) -> Case:
        propagation = self.nominal
        for vary, share in zip(self._variations, shares, strict=True):
            propagation = vary(propagation, share)
        return Case(self.world.radio, propagation)

    def shifts(self, shares: Shares) -> Points:
        """The phases between antennas go with 1/distance, so the shares run evenly in that, from far to near."""
        if self.world.design.distance_range is None:
            return np.zeros((*shares.shape[:-1], 3))
        near, far = sorted(self.world.design.distance_range)
        lengths = 1 / (1 / far + shares[..., :1] * (1 / near - 1 / far))
        return np.asarray((lengths - self.world.distance) * self.world.direction)

    def _phase_swing(self, tx: Points, rx: Points, axis: int) -> Reals:
        """Return how far [rad] the fastest phase that shapes the streams would turn over one whole range."""
        probes = np.ones((_PROBES, self.axes))
        probes[:, axis] = np.linspace(0, 1, _PROBES)
        cases = [self.case(shares) for shares in probes]
        direct = np.diff([_direct_phases(case, tx, rx) for case in cases], axis=0)
        # A phase that is common to a row or a column changes no eigenvalue.
        direct = direct - direct.mean(axis=-1, keepdims=True)
        direct = direct - direct.mean(axis=-2, keepdims=True)
        swings = np.ptp(direct, axis=(-1, -2))
        echo_turns = [_echo_turns(reflector, cases, tx, rx) for reflector in self.nominal.reflectors]
        swings = swings + np.max(echo_turns, axis=0, initial=0.0)
        return np.asarray(swings.max(axis=0) * (_PROBES - 1))


def _gains_of_batch(propagation: Propagation, tx: Points, rx: Points) -> Gains:
    """The channel is quickest with one batch axis, or none for a single large layout."""
    batch = np.broadcast_shapes(tx.shape[:-2], rx.shape[:-2])
    flat = () if np.prod(batch) == 1 else (-1,)
    tx, rx = (np.broadcast_to(end, (*batch, *end.shape[-2:])).reshape(*flat, *end.shape[-2:]) for end in (tx, rx))
    return propagation.gains(tx, rx).reshape(*batch, -1)


def _direct_phases(case: Case, tx: Points, rx: Points) -> Reals:
    return 2 * np.pi / case.propagation.setting.wavelength * distances(tx, rx + case.shift)


def _echo_turns(reflector: Reflector, cases: list[Case], tx: Points, rx: Points) -> Reals:
    """Return the most (cases − 1, ...) that an echo turns [rad] against the direct path, from case to case."""
    batch = np.broadcast_shapes(tx.shape[:-2], rx.shape[:-2])
    phases = []
    for case in cases:
        setting = case.propagation.setting
        echoes = reflector.echoes(setting, tx, rx + case.shift)
        phases.append([2 * np.pi / setting.wavelength * echo.detours for echo in echoes])
    turns = np.zeros((len(cases) - 1, *batch))
    for number, (before, after) in enumerate(pairwise(phases)):
        # Where an echo comes or goes the lists do not line up. That overrates the turn, which is the safe side.
        for one, other in zip(before, after, strict=False):
            turns[number] = np.maximum(turns[number], np.abs(other - one).max(axis=(-1, -2)))
    return turns


def _thinned(points: Points) -> Points:
    count = points.shape[-2]
    if count <= _PROBED_ANTENNAS:
        return points
    return points[..., np.linspace(0, count - 1, _PROBED_ANTENNAS).astype(int), :]


def even_shares(steps: Indices) -> Shares:
    """Return the cases (cases, axes) that cut each range into that many equal steps."""
    if not len(steps):
        return np.zeros((1, 0))
    return np.asarray(np.indices(tuple(steps + 1)).reshape(len(steps), -1).T / steps)
