"""Slides an array of given shape up its tower, where the plan says which part may be used but not how high it is."""

import math
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from losmimo_core.basics.arrays import Points
from losmimo_core.designs.closed_form.paraxial import nominal_spacings
from losmimo_core.world.ends import ENDS
from losmimo_core.world.layout import given_array
from losmimo_core.world.world import World

_STEP = 0.05  # m
_MOST_STEPS = 200


def with_lifts(world: World, ends: Collection[str]) -> World:
    """Return the world with these `ends` lifted as little as clears the path, or else to their towers' tops."""
    if world.hop is None or not ends:
        return world
    rooms = {end: _room_above(world, end) for end in ends}
    highest = max(rooms.values())
    step = _STEP * max(math.ceil(highest / _STEP / _MOST_STEPS), 1)
    rises = np.arange(0, highest + step, step)
    lifts = {end: np.minimum(rises, rooms.get(end, 0.0)) for end in ENDS}
    tx, rx = (_antennas(world, end) + lifts[end][:, None, None] * world.axes(end)[1] for end in ENDS)
    is_clear = world.hop.quick_shortfall(tx, rx, world.wavelength) <= 0
    row = int(is_clear.argmax()) if is_clear.any() else -1
    tx_end, rx_end = (replace(world.end(end), lift=round(float(lifts[end][row]), 9)) for end in ENDS)
    return replace(world, tx=tx_end, rx=rx_end)


def _room_above(world: World, end: str) -> float:
    room = float(world.end(end).mount.upper[1] - given_array(world, end).face[:, 1].max())
    return max(room, 0.0) if math.isfinite(room) else 0.0


def _antennas(world: World, end: str) -> Points:
    """Return an end's antennas; of one that is still to be designed, the lowest that its full spacing needs."""
    given, array = world.end(end), given_array(world, end)
    if not given.is_free or given.positions_m is not None:
        return array.positions
    size = (given.elements[1] - 1) * nominal_spacings(world)[end][1]
    top = given.mount.upper[1] if math.isfinite(given.mount.upper[1]) else size / 2
    return array.point([[0.0, max(top - size, given.mount.lower[1])]])
