"""A room as solids, and its echoes."""

import numpy as np

from losmimo_core.basics.arrays import Points
from losmimo_core.showing.site import solids
from losmimo_core.showing.site.solids import Solids
from losmimo_core.world.layout import Layout
from losmimo_core.world.room.parts import Boxes
from losmimo_core.world.room.room import Room
from losmimo_core.world.world import World

_PIECES_ACROSS = 16
_LEAST_DRAWN_HEIGHT = 3.0
_LOW_WALL_THICKNESS = 0.04


def room_solids(room: Room, layout: Layout) -> list[Solids]:
    """Return the walls and obstacles in the link frame. Walls with no top are drawn to above the antennas."""
    found = [solids.boxes("obstacle", list(room.boxes.names), room.boxes.corners)]
    if not len(room.walls):
        return found
    highest = max(array.positions[:, 2].max() for array in layout.arrays)
    top = room.ceiling if np.isfinite(room.ceiling) else max(highest + 0.5, room.floor + _LEAST_DRAWN_HEIGHT)
    full, low = room.walls.take(np.isinf(room.walls.tops)), room.walls.take(np.isfinite(room.walls.tops))
    longest = float(np.ptp(room.walls.ends, axis=(0, 1)).max()) / _PIECES_ACROSS
    centres = np.column_stack([low.ends.mean(axis=1), (low.tops + room.floor) / 2])
    sizes = np.column_stack([low.lengths, np.full(len(low), _LOW_WALL_THICKNESS), low.tops - room.floor])
    slabs = Boxes(low.names, low.losses, centres, sizes, np.arctan2(low.runs[:, 1], low.runs[:, 0]))
    return [
        *found,
        solids.sheets("wall", list(full.names), full.ends, room.floor, top, longest),
        solids.boxes("wall", list(low.names), slabs.corners),
    ]


def echo_paths(world: World, layout: Layout) -> list[Points]:
    """Return the path (3, 3) between the arrays' centres of each echo that nothing blocks."""
    start, stop = layout.tx.centre, layout.rx.centre
    echoes = [echo for mirror in world.reflectors for echo in mirror.echoes(world.setting, start[None], stop[None])]
    paths = [np.array([start, echo.bounces[0, 0], stop]) for echo in echoes]
    return [path for path in paths if not world.room or (world.room.first_hits(path[:-1], path[1:])[0] < 0).all()]
