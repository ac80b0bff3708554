"""The things on a floor plan that can be selected. Each holds the plan as it was when the thing was picked up."""

from dataclasses import dataclass

import numpy as np

from losmimo_core import Plan
from losmimo_core.basics.arrays import Array
from losmimo_core.basics.messages import Length, LengthList, say
from losmimo_core.editing import floor_plan as furnishing
from losmimo_core.editing import mounting
from losmimo_core.editing import zone as zoning
from losmimo_core.editing.antennas import Changes
from losmimo_core.editing.shaping import rectangle, without_shape
from losmimo_core.plan.sections import END_TITLES
from losmimo_core.showing.site.floor_plan import EndMark, Footprint, Furniture, nearest_on
from losmimo_gui.floor_plan.tools.tool import Bench


@dataclass(frozen=True, eq=False)
class EndItem:
    key: str
    mark: EndMark

    @property
    def title(self) -> str:
        return f"the {END_TITLES[self.key]}"

    @property
    def handles(self) -> Array:
        return self.mark.centre[None, :2]

    def description(self) -> str:
        x, y, z = self.mark.centre.round(3) + 0.0
        return say(
            "{} at {}. Drag it, or use the arrows.", END_TITLES[self.key].capitalize(), LengthList("; ", (x, y, z))
        )

    def gap(self, point: Array) -> float:
        return float(np.linalg.norm(point - self.mark.centre[:2]))

    def moved(self, plan: Plan, shift: Array) -> Changes:
        return mounting.slid_to(plan, self.key, self.mark.centre + np.append(shift, 0.0))

    def reshaped(self, plan: Plan, handle: int, point: Array, bench: Bench) -> Changes:
        return self.moved(plan, bench.on_grid(point) - self.mark.centre[:2])


@dataclass(frozen=True, eq=False)
class WallItem:
    row: int
    handles: Array
    title = "a wall"

    @property
    def key(self) -> str:
        return f"wall.{self.row + 1}"

    def description(self) -> str:
        length = np.linalg.norm(self.handles[1] - self.handles[0])
        return say(
            "Wall {}, {}. Drag it or an end. Arrows move, Ctrl+arrows stretch.",
            self.row + 1,
            Length(float(length), ".2f"),
        )

    def gap(self, point: Array) -> float:
        return nearest_on(self.handles[None], point)[2]

    def moved(self, plan: Plan, shift: Array) -> Changes:
        return furnishing.wall_placed(self.row, *(self.handles + shift))

    def reshaped(self, plan: Plan, handle: int, point: Array, bench: Bench) -> Changes:
        others = np.delete(bench.model.walls, len(bench.model.backdrop.building.walls) + self.row, axis=0)
        ends = self.handles.copy()
        ends[handle] = bench.snapped(point, ends[1 - handle], others)
        return furnishing.wall_placed(self.row, *ends)

    def stretched(self, plan: Plan, step: Array) -> Changes:
        return furnishing.wall_placed(self.row, self.handles[0], self.handles[1] + step)


@dataclass(frozen=True, eq=False)
class ObstacleItem:
    row: int
    box: Footprint
    title = "an obstacle"

    @property
    def key(self) -> str:
        return f"obstacle.{self.row + 1}"

    @property
    def handles(self) -> Array:
        return self.box.corners

    def description(self) -> str:
        width, depth = self.box.size
        return say(
            "{}, {}. Drag it or a corner. Ctrl+arrows resize, [ and ] turn.",
            self.box.name[:30],
            LengthList(" × ", (width, depth), "g"),
        )

    def gap(self, point: Array) -> float:
        beyond = np.abs(self.box.axes @ (point - self.box.centre)) - self.box.size / 2
        return float(np.linalg.norm(np.maximum(beyond, 0)))

    def moved(self, plan: Plan, shift: Array) -> Changes:
        return furnishing.obstacle_placed(plan, self.row, self.box.centre + shift)

    def reshaped(self, plan: Plan, handle: int, point: Array, bench: Bench) -> Changes:
        """The opposite corner stays."""
        corner, opposite = bench.snapped(point), self.handles[(handle + 2) % 4]
        size = np.abs(self.box.axes @ (corner - opposite))
        return furnishing.obstacle_placed(plan, self.row, (corner + opposite) / 2, size)

    def stretched(self, plan: Plan, step: Array) -> Changes:
        return furnishing.obstacle_placed(plan, self.row, self.box.centre, self.box.size + step)


def _gap_to_edge(corners: Array, point: Array) -> float:
    return nearest_on(np.stack([corners, np.roll(corners, 1, axis=0)], axis=1), point)[2]


@dataclass(frozen=True, eq=False)
class ZoneItem:
    """It is picked by its edge, so that a drag inside it still pans."""

    handles: Array
    key = "zone"
    title = "the zone"

    def description(self) -> str:
        return "The zone. Drag its edge or a corner. Arrows move it. Its height is under Zone in the panel."

    def gap(self, point: Array) -> float:
        return _gap_to_edge(self.handles, point)

    def moved(self, plan: Plan, shift: Array) -> Changes:
        return zoning.zone_drawn(plan, self.handles + shift)

    def reshaped(self, plan: Plan, handle: int, point: Array, bench: Bench) -> Changes:
        corners = self.handles.copy()
        corners[handle] = bench.snapped(point)
        return zoning.zone_drawn(plan, corners)

    def stretched(self, plan: Plan, step: Array) -> Changes:
        lower, size = self.handles.min(axis=0), np.ptp(self.handles, axis=0)
        return zoning.zone_drawn(plan, lower + (self.handles - lower) * (size + step) / size)


@dataclass(frozen=True, eq=False)
class KeepOutItem:
    row: int
    handles: Array
    title = "a keep-out"

    @property
    def key(self) -> str:
        return f"keep-out {self.row + 1}"

    def description(self) -> str:
        return f"Keep-out {self.row + 1}. Drag it or a corner. Arrows move, Ctrl+arrows resize."

    def gap(self, point: Array) -> float:
        return float(np.linalg.norm(point - np.clip(point, self.handles.min(axis=0), self.handles.max(axis=0))))

    def moved(self, plan: Plan, shift: Array) -> Changes:
        return zoning.keep_out_placed(plan, self.row, self.handles[0] + shift, self.handles[2] + shift)

    def reshaped(self, plan: Plan, handle: int, point: Array, bench: Bench) -> Changes:
        return zoning.keep_out_placed(plan, self.row, bench.snapped(point), self.handles[(handle + 2) % 4])

    def stretched(self, plan: Plan, step: Array) -> Changes:
        return zoning.keep_out_placed(plan, self.row, self.handles[0], self.handles[2] + step)


Item = EndItem | WallItem | ObstacleItem | ZoneItem | KeepOutItem


def removed(plan: Plan, item: Item) -> Changes:
    if isinstance(item, KeepOutItem):
        return without_shape(plan, "tx", rectangle(item.row, item.handles[0], item.handles[2]))
    return zoning.zone_removed(plan) if isinstance(item, ZoneItem) else {item.key: None}


def items_of(furniture: Furniture) -> dict[str, Item]:
    """Return all by their keys in the plan, with those drawn on top first."""
    items: list[Item] = [EndItem(end, mark) for end, mark in furniture.ends.items()]
    items += [ObstacleItem(row, box) for row, box in enumerate(furniture.obstacles)]
    items += [WallItem(row, ends) for row, ends in enumerate(furniture.walls)]
    items += [KeepOutItem(row, corners) for row, corners in enumerate(furniture.spread.keep_outs)]
    items += [ZoneItem(furniture.spread.corners)] if len(furniture.spread.corners) else []
    return {item.key: item for item in items}
