"""What walls and obstacles take from a link."""

from dataclasses import dataclass, replace

import numpy as np

from losmimo_core.basics.arrays import Array, Points, Reals, decibels
from losmimo_core.channel.effects.shadows import Shadows
from losmimo_core.channel.propagation import Propagation
from losmimo_core.evaluation.radio.budget import BudgetLine
from losmimo_core.world.layout import Layout
from losmimo_core.world.room.parts import OPAQUE_DB
from losmimo_core.world.room.room import Room
from losmimo_core.world.room.wall_cover import in_sight
from losmimo_core.world.world import World

_SAMPLED_ANTENNAS = 16


def blockage_loss(propagation: Propagation, layout: Layout, power: float) -> float:
    """Return the loss [dB] from the channel without shadows to its `power` with them. It is at most `OPAQUE_DB`."""
    others = tuple(effect for effect in propagation.effects if not isinstance(effect, Shadows))
    if len(others) == len(propagation.effects):
        return 0.0
    clear = replace(propagation, effects=others).matrix(layout.tx.positions, layout.rx.positions)
    clear_power = float(np.vdot(clear, clear).real)
    return round(-float(decibels(power / clear_power, -OPAQUE_DB)), 10) + 0.0 if clear_power else 0.0


def blockage_lines(reference_snr: BudgetLine, loss: float) -> tuple[BudgetLine, BudgetLine]:
    """Return the rows that follow the reference SNR, which is that of a clear path."""
    after = BudgetLine("SNR after blockage", reference_snr.value - loss, "dB")
    return BudgetLine("Blockage, mean of all pairs", 0.0 - loss, "dB"), after


def shadow_seconds(world: World, pairs: int) -> float:
    """Return a fixed estimate of the time that the room's shadows add to one channel of so many antenna pairs."""
    if (room := world.room) is None or not room.names:
        return 0.0
    tx, rx = world.tx.centre[None], world.rx.centre[None]
    paths = 1 + sum(len(reflector.echoes(world.setting, tx, rx)) for reflector in world.reflectors)
    is_open = room.is_open_between(tx, rx)
    walls = 0 if is_open else len(in_sight(room.walls, tx, rx, world.wavelength)[0])
    screens = walls + 5 * len(room.boxes)  # a box is as much work as about five walls
    return paths * (1e-4 * (1 + len(room.boxes) + bool(walls)) + 1.4e-7 * pairs * screens)


@dataclass(frozen=True, eq=False)
class BlockedRays:
    """Those of `tried` direct rays that meet something: each runs from `starts` to `hits` (N, 3), where `names` is."""

    tried: int
    starts: Points
    hits: Points
    names: Array

    def shares(self) -> dict[str, float]:
        """Return the share of the rays that each thing blocks, the largest first."""
        names, counts = np.unique(self.names, return_counts=True)
        return {str(names[row]): float(counts[row] / self.tried) for row in np.argsort(-counts)}


def blocked_rays(room: Room, layout: Layout) -> BlockedRays:
    """Trace the straight rays between the antennas, or between a sample of them in a large array."""
    starts, stops = np.broadcast_arrays(_sample(layout.tx.positions)[:, None], _sample(layout.rx.positions))
    starts, stops = starts.reshape(-1, 3), stops.reshape(-1, 3)
    things, shares = room.first_hits(starts, stops)
    hits = starts + shares[:, None] * (stops - starts)
    is_blocked = things >= 0
    return BlockedRays(len(starts), starts[is_blocked], hits[is_blocked], np.array(room.names)[things[is_blocked]])


def _sample(positions: Points) -> Reals:
    if len(positions) <= _SAMPLED_ANTENNAS:
        return positions
    # Steps of the golden ratio do not fall on one row or column of a uniform array.
    shares = np.arange(_SAMPLED_ANTENNAS) * (np.sqrt(5) - 1) / 2 % 1
    return np.asarray(positions[(shares * len(positions)).astype(int)])
