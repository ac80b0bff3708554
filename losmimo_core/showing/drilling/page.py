"""One end's page of the drill sheet: its holes, how far each antenna stands off, and which way it looks."""

import math
from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Lengths
from losmimo_core.basics.charts import Table
from losmimo_core.basics.messages import say
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.showing.drilling.holes import Drilling, drilling_of
from losmimo_core.showing.drilling.key_plan import KeyPlan, key_plan
from losmimo_core.showing.summary import mounting_rows
from losmimo_core.world.layout import AntennaArray
from losmimo_core.world.mounts.panel import CEILING, STANDOFF
from losmimo_core.world.parts import Part, parts_of
from losmimo_core.world.room.seats import hangs_from_ceiling, wall_behind

_LEAST_STANDOFF = 5e-5  # m
_AS_EXPECTED = ("straight towards the far end", "is vertical")
_TO_WALLS = "The table has each hole's distance to the nearest walls: -X is left on this sheet, and -Y down."
_THROUGH_GAPS = "Such a line passes through any doorway or window that is a gap in the floor plan."
_TURNS = ("Seen from above", "Its face")
_STRAIGHT_DOWN = -0.99999
_MOST_COLUMNS, _MOST_FOR_A_FEW, _FEW_HOLES = 12, 8, 48


@dataclass(frozen=True, eq=False)
class DrillPage:
    """`standoff` is in words, and empty if there is none. `table` holds the holes in blocks side by side.

    `key_plan` shows which wall is meant, where the site has walls.
    """

    drilling: Drilling
    standoff: str
    aims: list[str]
    table: Table
    key_plan: KeyPlan | None


def drill_pages(result: Evaluation, end: str, in_inches: bool = False) -> list[DrillPage]:
    """Return a page for each surface that carries some of the end's antennas."""
    return [_page(result, part, in_inches) for part in parts_of(result.world, result.layout.end(end))]


def _page(result: Evaluation, array: Part, in_inches: bool) -> DrillPage:
    holes = drilling_of(result, array, in_inches)
    standoffs, base = _standoffs(result, array)
    words, column = "", None
    if np.ptp(standoffs) > _LEAST_STANDOFF:
        words = f"Stand-off: as in the table, from {base} to each antenna's centre."
        column = [holes.rule.figure(1e3 * each) for each in standoffs.tolist()]
    elif standoffs[0] > _LEAST_STANDOFF:
        words = f"Stand-off: {holes.rule.length(1e3 * standoffs[0])} from {base} to each antenna's centre."
    aims = _aims(result, array) + ([] if holes.to_walls_mm is None else [_TO_WALLS, _THROUGH_GAPS])
    return DrillPage(holes, words, aims, _side_by_side(holes, column), key_plan(result, array))


def _standoffs(result: Evaluation, array: Part) -> tuple[Lengths, str]:
    """Return how far [m] each antenna stands in front of what carries it, and the name of that."""
    if array.surface:
        return STANDOFF + array.local[:, 2], "the ceiling" if array.surface == CEILING else "the wall"
    room, forward = result.world.room, array.front_axes[2]
    if room and hangs_from_ceiling(room, array.centre, forward):
        return room.ceiling - array.positions[:, 2], "the ceiling"
    if room and (row := wall_behind(room, array.centre, forward)) is not None:
        return np.abs((array.positions[:, :2] - room.walls.ends[row, 0]) @ room.walls.normals[row, :2]), "the wall"
    depths = array.positions @ forward
    return depths - depths.min(), "the plane of the rearmost antenna"


def _aims(result: Evaluation, array: Part) -> list[str]:
    """Return how the array is turned, where that is not plain. The corner already says where it stands."""
    if array.surface and result.world.end(array.end).element.target is None:
        return ["Each antenna faces straight out from this surface, with its top towards +Y."]
    if array.surface:
        return ["Each antenna is aimed. The exported table of coordinates has its facing."]
    has_beam = result.world.end(array.end).element.pattern is not None
    rows = [row for row in mounting_rows(result, array) if row[1] not in _AS_EXPECTED]
    rows = [row for row in rows if not row[0].startswith("Centre") or "WGS84" in row[0]]
    flat = _flat_on(result, array)
    # The surface settles how such an array is turned, and an angle would read as an order to turn it.
    rows = [row for row in rows if not (flat and row[0].startswith(_TURNS))]
    return flat + [say("{}: {}.", label, text) for label, text in rows if has_beam or not label.startswith("Aim")]


def _flat_on(result: Evaluation, array: AntennaArray) -> list[str]:
    room, forward = result.world.room, array.front_axes[2]
    if room and forward[2] < _STRAIGHT_DOWN and hangs_from_ceiling(room, array.centre, forward):
        return ["The array lies flat on the ceiling."]
    if room and wall_behind(room, array.centre, forward) is not None:
        return ["The array lies flat on the wall."]
    return []


def _side_by_side(holes: Drilling, standoffs: list[str] | None) -> Table:
    unit, decimals = holes.rule.unit, holes.rule.decimals
    each = len(holes.names) // len(holes.antenna_names)
    header = ["Hole", f"X ({unit})", f"Y ({unit})"]
    header += [f"Ø ({unit})"] * holes.has_diameters + [f"Stand-off ({unit})"] * bool(standoffs)
    walls = holes.walls_table()
    header += walls.header[1:] if walls else []
    rows = []
    for number, (name, x, y, size) in enumerate(holes.table().rows):
        row = [str(name), f"{x:.{decimals}f}", f"{y:.{decimals}f}"]
        row += [f"{size:g}"] if holes.has_diameters else []
        row += [standoffs[number // each]] if standoffs else []
        row += map(str, walls.rows[number][1:]) if walls else []
        rows.append(row)
    columns = _MOST_FOR_A_FEW if len(rows) <= _FEW_HOLES else _MOST_COLUMNS
    length = math.ceil(len(rows) / max(columns // len(header), 1))
    blocks = math.ceil(len(rows) / length)
    rows += [[""] * len(header)] * (blocks * length - len(rows))
    return Table("", header * blocks, [[cell for row in rows[line::length] for cell in row] for line in range(length)])
