"""What the floor plan's tools share: snapping, and making an undoable edit."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from PySide6.QtGui import QKeyEvent, QPainter

from losmimo_core import InputError, Plan
from losmimo_core.basics.arrays import Array
from losmimo_core.editing.antennas import Changes
from losmimo_core.showing.site.floor_plan import nearest_on
from losmimo_gui.drawing.marks import PICK_PIXELS
from losmimo_gui.floor_plan.model import FloorModel
from losmimo_gui.floor_plan.top_view import Frame

SNAP_STEPS = {"No snapping": 0.0, "1 cm": 0.01, "5 cm": 0.05, "10 cm": 0.1, "25 cm": 0.25, "1 m": 1.0}
SNAP_STEPS |= {"1 in": 0.0254, "6 in": 0.1524, "1 ft": 0.3048}


@dataclass
class Bench:
    """`step` [m] is the grid that points snap to. With 0 nothing snaps."""

    model: FloorModel
    frame: Callable[[], Frame]
    step: float = SNAP_STEPS["5 cm"]

    @property
    def reach(self) -> float:
        """How near [m] the pointer must be to pick something."""
        return PICK_PIXELS / self.frame().scale

    def on_grid(self, values: Array) -> Array:
        step = self.step or 0.001
        return np.asarray(np.round(values / step) * step + 0.0)

    def snapped(self, point: Array, start: Array | None = None, walls: Array | None = None) -> Array:
        """Snap to a wall's end; else in line with `start` and to the grid, and from there onto a wall."""
        walls, result = self.model.walls if walls is None else walls, self.on_grid(point)
        if not self.step:
            return result
        corners = walls.reshape(-1, 2)
        gaps = np.linalg.norm(corners - point, axis=1)
        if len(gaps) and gaps.min() <= self.reach:
            return np.array(corners[gaps.argmin()])
        if start is not None and (offsets := np.abs(point - start)).min() <= self.reach:
            result[offsets.argmin()] = start[offsets.argmin()]
        if len(walls):
            _, foot, gap = nearest_on(walls, result)
            return foot if gap <= self.reach / 2 else result
        return result

    def edit(
        self, label: str, change: Callable[[Plan], Changes], gesture: object = None, base: Plan | None = None
    ) -> bool:
        """Make one undoable edit of `base`, or of the plan as it stands. Say why not, if it cannot be made."""
        session = self.model.session
        try:
            if session.document.plan is None:
                raise InputError("Correct whatever is marked in the plan first.")
            if self.model.is_reading:
                raise InputError("The floor plan is still being read.")
            session.document.edit(change(base or session.document.plan), label, gesture)
        except InputError as error:
            session.announced.emit(str(error))
            return False
        return True


class Tool:
    """Points are x and y [m] in the site's frame, not yet snapped."""

    hint = ""

    def __init__(self, bench: Bench) -> None:
        self.bench = bench

    def advice(self) -> str:
        """Return what the user can do next."""
        return self.hint

    def aim(self, point: Array) -> Array:
        """Return where a click at `point` would land."""
        return point

    def click(self, point: Array) -> None:
        raise NotImplementedError

    def takes_drag(self, start: Array) -> bool:
        return False

    def drag(self, point: Array) -> None:
        """Follow the pointer in a drag that was taken."""

    def drop(self, point: Array) -> None:
        """End that drag."""

    def takes_key(self, event: QKeyEvent) -> bool:
        return False

    @property
    def is_under_way(self) -> bool:
        """Whether there is something for `cancel` to end."""
        return False

    def cancel(self) -> None:
        """Drop what was begun."""

    def follow_plan(self) -> None:
        """The plan has changed, perhaps by an undo."""

    def draw(self, painter: QPainter, frame: Frame, pointer: Array | None) -> None:
        """Show what a click would do."""
