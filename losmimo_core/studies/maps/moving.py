"""The figures of the built receiver at other places: those of `evaluate`, for many places at once."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from losmimo_core.basics.arrays import Array, Points, Reals, Vector
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.tasks import Callback, Progress
from losmimo_core.channel.effects.shadows import Shadows
from losmimo_core.evaluation.judge import Judge
from losmimo_core.evaluation.merits import Capacity, Merit, Rank, Throughput
from losmimo_core.plan.plan import Plan
from losmimo_core.studies.maps.floor import hindrances
from losmimo_core.world.layout import Layout
from losmimo_core.world.room.wall_shadows import heeds_every_wall
from losmimo_core.world.world import World

_RAYS_A_BATCH = 1 << 14
_CELLS_A_RUN = 8
_MOST_WALLS_A_BATCH = 100


def moved(layout: Layout, centre: Vector) -> Layout:
    """Return the layout with the receiver's centre elsewhere, and facing as before."""
    return replace(layout, rx=layout.rx.moved_to(centre, layout.rx.axes))


@dataclass(frozen=True, eq=False)
class MovingReceiver:
    """`layout` has the receiver at the map's height, and `world` is the one around it."""

    plan: Plan
    world: World
    layout: Layout

    @cached_property
    def has_one_world(self) -> bool:
        """Whether the surroundings and the losses per metre stay the same wherever the receiver stands."""
        air = self.plan.environment
        has_slope = self.plan.site.has_both_places or self.plan.grounds is not None
        return not (self.world.hop or has_slope or air.far_wall or air.rain_rate)

    @cached_property
    def batch(self) -> int:
        """How many places share a call."""
        rays = len(self.layout.tx) * len(self.layout.rx)
        return max(1, _RAYS_A_BATCH // rays) if self.has_one_world and self._has_plain_walls() else 1

    def _has_plain_walls(self) -> bool:
        """Among many walls, or echoing ones that hide each other, those that matter are chosen for each place."""
        room, tx = self.world.room, self.layout.tx.positions
        if room is None:
            return True
        if room.is_open_between(tx, tx):
            return room.is_open_between(tx, self.layout.rx.centre)
        if room.walls.materials.any() or len(room.walls) > _MOST_WALLS_A_BATCH:
            return False
        with_images = len(room.walls) * (2 if self.world.reflectors else 1)
        return heeds_every_wall(len(tx) * len(self.layout.rx), with_images)

    @property
    def cells_a_task(self) -> int:
        return max(self.batch, _CELLS_A_RUN)

    def figures(self, centres: Points, callback: Callback) -> tuple[Reals, Array]:
        """Return the effective rank and the capacity (N, 2) at `centres` (N, 3), and the reasons for any NaN."""
        values, reasons = np.full((len(centres), 2), np.nan), np.full(len(centres), "", object)
        for start in range(0, len(centres), self.batch):
            callback(Progress(start / len(centres)))
            rows = np.arange(start, min(start + self.batch, len(centres)))
            try:
                world = self._world_for(centres[start])
            except InputError as error:
                reasons[rows] = error.reason
                continue
            reasons[rows] = hindrances(world, self.layout.tx.positions, centres[rows], self._antennas(centres[rows]))
            if len(rows := rows[reasons[rows] == ""]):
                values[rows] = np.transpose(
                    self._judged([Rank(world), Capacity(world)], centres[rows], world.frequency)
                )
        return values, reasons

    def rates(self, centres: Points, callback: Callback) -> Reals:
        """Return the throughput [bit/s] at places where the receiver can stand."""
        rates = np.zeros(len(centres))
        alike: dict[tuple[float, ...], list[int]] = defaultdict(list)
        for row, centre in enumerate(centres):
            callback(Progress(0))
            judge, tx, rx = (
                Judge(self._world_at(centre), callback),
                self.layout.tx.positions,
                self._antennas(centre[None])[0],
            )
            merit = Throughput(judge.world)
            if self.batch == 1 or not merit.spans_band:
                rates[row] = judge.planned([merit], tx, rx)[merit.name]
            else:
                alike[tuple(judge.frequencies(len(tx) * len(rx)))].append(row)
        for frequencies, rows in alike.items():
            for frequency in frequencies:
                callback(Progress(0))
                rates[rows] += self._judged([Throughput(self.world)], centres[rows], frequency)[0] / len(frequencies)
        return rates

    def _antennas(self, centres: Points) -> Points:
        return np.asarray(centres[:, None] + self.layout.rx.local @ self.layout.rx.axes)

    def _world_for(self, centre: Vector) -> World:
        """Return a world whose surroundings hold for a receiver at `centre`."""
        if self.has_one_world or np.linalg.norm(centre - self.layout.tx.centre) < self.world.wavelength:
            return self.world
        return self.plan.world_for(moved(self.layout, centre))

    def _world_at(self, centre: Vector) -> World:
        """Return that world, with its budget drawn up for `centre` too."""
        world = _aimed(self._world_for(centre), self._antennas(centre[None])[0])
        distance = float(np.linalg.norm(centre - world.tx.centre))
        return replace(world, distance=distance, rx=replace(world.rx, centre=centre))

    def _judged(self, merits: Sequence[Merit], centres: Points, frequency: float) -> Reals:
        """Return each merit's smooth figure (merits, N) at one frequency, for many places in one call."""
        world, rx = merits[0].world, self._antennas(centres)
        if world.room and world.room.names and len(centres) > 1:
            world = world.with_effects(Shadows(replace(world.room, is_one_bundle=False)))
        cases = [case.at_frequency(frequency) for case in Judge(_aimed(world, rx)).readings]
        gains = np.array([case.streams(self.layout.tx.positions, rx).gains for case in cases])
        if not has_budget(world):  # the stated SNR is that at each place's own distance
            gains *= (np.linalg.norm(centres - world.tx.centre, axis=1, keepdims=True) / world.distance) ** 2
        return np.array([merit.smooth(gains).min(axis=0) for merit in merits])


@dataclass(frozen=True, eq=False)
class MovingTransmitter:
    """The same figures with the transmitter moved. The link's frame counts from it, so each place has its own world."""

    plan: Plan
    layout: Layout
    cells_a_task = _CELLS_A_RUN

    def figures(self, centres: Points, callback: Callback) -> tuple[Reals, Array]:
        values, reasons = np.full((len(centres), 2), np.nan), np.full(len(centres), "", object)
        home, rx = self.plan.world_for(self.layout), self.layout.rx.positions
        antennas = centres[:, None] + self.layout.tx.local @ self.layout.tx.axes
        reasons[:] = hindrances(home, rx, centres, antennas, "rx")
        for row in np.flatnonzero(reasons == ""):
            try:
                values[row] = self._judged((Rank, Capacity), centres[row], callback)
            except InputError as error:
                reasons[row] = error.reason
        return values, reasons

    def rates(self, centres: Points, callback: Callback) -> Reals:
        return np.array([self._judged((Throughput,), centre, callback)[0] for centre in centres])

    def _judged(self, kinds: Sequence[type[Merit]], centre: Vector, callback: Callback) -> list[float]:
        callback(Progress(0))
        layout = replace(self.layout, tx=self.layout.tx.moved_to(centre, self.layout.tx.axes))
        world = self.plan.world_for(layout)
        merits = [kind(world) for kind in kinds]
        found = Judge(world, callback).planned(merits, layout.tx.positions, layout.rx.positions)
        return [float(found[merit.name]) for merit in merits]


def has_budget(world: World) -> bool:
    """Whether the SNR follows from a transmit power, and so falls with the distance."""
    return world.radio.tx_power is not None and world.radio.bandwidth is not None


def _aimed(world: World, receivers: Points) -> World:
    """Return the world in which transmit antennas that aim at the far end aim at these (..., M, 3)."""
    return replace(world, tx=replace(world.tx, element=world.tx.element.aimed_at(receivers)))
