"""What the drill sheet's small floor plan shows. All is in the building's frame [m], seen from above."""

from dataclasses import dataclass

from losmimo_core.basics.arrays import Reals
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.showing.site.floor_plan import Building, Furniture, furniture_of
from losmimo_core.world.mounts.panel import CEILING
from losmimo_core.world.parts import Part
from losmimo_core.world.room.parts import PlanPoints

_LYING = 0.9


@dataclass(frozen=True, eq=False)
class Seat:
    """One sheet's surface, its antennas and its corner 0. `ways` are the sheet's X, and its Y if that is level."""

    borders: list[PlanPoints]
    antennas: PlanPoints
    corner: Reals | None
    ways: Reals
    facing: Reals | None
    """Of antennas that look sideways."""
    caption: str


@dataclass(frozen=True, eq=False)
class KeyPlan:
    """With no `seat`, it shows the two ends."""

    building: Building
    furniture: Furniture
    seat: Seat | None


def key_plan(result: Evaluation, part: Part) -> KeyPlan | None:
    world = result.world
    if world.room is None or not len(world.room.walls):
        return None
    building = Building(world.room.walls.ends + world.origin[:2])
    return KeyPlan(building, furniture_of(result.plan, world), _seat(part, world.origin) if world.is_spread else None)


def _seat(part: Part, origin: Reals) -> Seat:
    borders = [(part.point(line) + origin)[:, :2] for line in part.borders]
    corner = (part.point(part.corner) + origin)[:2] if part.surface else None
    caption = "The dots are this sheet's antennas."
    if part.surface:
        caption += "\nThe heavy line is its surface, and the ring its corner 0."
    if part.surface == CEILING:
        caption += "\nThe drawing below is seen from the floor, so its left and right are the other way round."
    facing = part.front_axes[2, :2] if abs(part.front_axes[2, 2]) < _LYING else None
    if facing is not None:
        caption += "\nThe red arrow is the way that they face."
    ways = part.front_axes[: 2 if part.surface == CEILING else 1, :2]
    return Seat(borders, (part.positions + origin)[:, :2], corner, ways, facing, caption)
