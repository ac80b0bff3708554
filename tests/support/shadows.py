"""Walls and boxes with no plan, and the rays that pass them."""

import itertools

import numpy as np

from losmimo_core.basics.arrays import decibels
from losmimo_core.channel.effects.shadows import Shadows
from losmimo_core.world.rays import Rays, Setting
from losmimo_core.world.room.joining import joined
from losmimo_core.world.room.parts import OPAQUE_DB, Boxes, Walls
from losmimo_core.world.room.room import Room
from losmimo_core.world.surfaces.materials import Material

SETTING = Setting(28e9, 10.0, 0.0, ("vertical",), None, None, 4 / 3)
TX, RX = np.zeros((1, 3)), np.array([[0.0, 10.0, 0.0]])
HALL = [(-4, 0), (8, 0), (8, 10), (-4, 10), (-4, 0)]
CONCRETE = Material("concrete")


def room(*chains, boxes=(), loss=OPAQUE_DB, top=np.inf, turn=0.0, **bounds):
    ends = np.array([pair for chain in chains for pair in itertools.pairwise(chain)], float).reshape(-1, 2, 2)
    each, per_box = np.ones(len(ends)), np.ones(len(boxes))
    walls = Walls(np.arange(len(ends)).astype(str), loss * each, ends, top * each, np.full(len(ends), CONCRETE))
    centres, sizes = np.array(boxes, float).reshape(-1, 2, 3).swapaxes(0, 1)
    return Room(joined(walls), Boxes(per_box.astype(str), loss * per_box, centres, sizes, turn * per_box), **bounds)


def factors(place, tx=TX, rx=RX):
    return Shadows(place).factor(Rays(SETTING, np.array(tx, float), np.array(rx, float)))[..., 0, 0]


def factor(place, tx=TX, rx=RX):
    return complex(factors(place, tx, rx).item())


def loss_db(value):
    return -decibels(np.abs(value) ** 2, -OPAQUE_DB)


def turned(points, angle):
    """Turn points (..., 2 or 3) anticlockwise about the vertical."""
    points = np.array(points, float)
    level = (points[..., 0] + 1j * points[..., 1]) * np.exp(1j * angle)
    points[..., 0], points[..., 1] = level.real, level.imag
    return points
