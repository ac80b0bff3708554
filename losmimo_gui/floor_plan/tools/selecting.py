"""The tool that selects, moves, resizes and deletes."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QPainter

from losmimo_core import Plan
from losmimo_core.basics.arrays import Array
from losmimo_core.editing.floor_plan import obstacle_turned
from losmimo_gui.drawing.canvas import ARROWS
from losmimo_gui.floor_plan.items import EndItem, Item, ObstacleItem, ZoneItem, items_of, removed
from losmimo_gui.floor_plan.painting import draw_handles, draw_lines
from losmimo_gui.floor_plan.tools.grip import AntennaGrip
from losmimo_gui.floor_plan.tools.tool import Bench, Tool
from losmimo_gui.floor_plan.top_view import Frame, arrow_step
from losmimo_gui.theme import colours

_TURNS: dict[int, float] = {Qt.Key.Key_BracketLeft: math.radians(15), Qt.Key.Key_BracketRight: math.radians(-15)}
_IDLE_ON_SURFACES = "Drag an antenna, the zone's edge, an obstacle or a wall that you drew. Drag elsewhere to pan."
_IDLE = "Drag an end, an obstacle or a wall that you drew. N selects the next one. Drag elsewhere to pan."


@dataclass(frozen=True, eq=False)
class _Drag:
    """One press, drag and release, which is one step to undo. With no `handle` the whole item moves."""

    plan: Plan
    item: Item
    start: Array
    handle: int | None


class SelectTool(Tool):
    def __init__(self, bench: Bench) -> None:
        super().__init__(bench)
        self._grip = AntennaGrip(bench)
        self._items: dict[str, Item] = {}
        self._key = ""
        self._drag: _Drag | None = None
        self.follow_plan()

    @property
    def selected(self) -> Item | None:
        return self._items.get(self._key)

    @property
    def is_under_way(self) -> bool:
        return self.selected is not None or bool(self._grip.rows)

    def _select(self, key: str) -> None:
        self._key = key

    def advice(self) -> str:
        if self.selected:
            return self.selected.description()
        return self._grip.hint if self._grip.rows else _IDLE_ON_SURFACES if self.bench.model.seated else _IDLE

    def cancel(self) -> None:
        self._grip.let_go()
        self._unselect()

    def _unselect(self) -> None:
        self._drag = None
        self._select("")

    def follow_plan(self) -> None:
        items, self._items = self._items, items_of(self.bench.model.furniture)
        if items.keys() != self._items.keys():  # the numbers may now mean other things
            self._unselect()

    def click(self, point: Array) -> None:
        if self._grip.picks(point):
            self._unselect()
            return
        reach = self.bench.reach
        near = {key: gap for key, item in self._items.items() if (gap := item.gap(point)) <= reach}
        ends = [key for key in near if isinstance(self._items[key], EndItem)]
        self._select(min(ends or near, key=near.__getitem__, default=""))

    def _handle_at(self, point: Array) -> int | None:
        """A small thing is all handles, so the middle of it must still move it."""
        if self.selected is None:
            return None
        gaps = np.linalg.norm(self.selected.handles - point, axis=1)
        from_middle = np.linalg.norm(self.selected.handles.mean(axis=0) - point)
        return int(gaps.argmin()) if gaps.min() <= min(self.bench.reach, float(from_middle)) else None

    def takes_drag(self, start: Array) -> bool:
        if (handle := self._handle_at(start)) is None:
            if self._grip.takes_drag(start):
                self._unselect()
                return True
            self.click(start)
            if isinstance(self.selected, ZoneItem):  # its corners need no click first
                handle = self._handle_at(start)
        plan, item = self.bench.model.plan, self.selected
        self._drag = _Drag(plan, item, start, 0 if isinstance(item, EndItem) else handle) if plan and item else None
        return self._drag is not None

    def drag(self, point: Array) -> None:
        if (drag := self._drag) is None:
            self._grip.drag(point)
            return
        if drag.handle is None:
            verb, change = "move", partial(drag.item.moved, shift=self.bench.on_grid(point - drag.start))
        else:
            verb = "move" if isinstance(drag.item, EndItem) else "resize"
            held = drag.item.handles[drag.handle] + point - drag.start
            change = partial(drag.item.reshaped, handle=drag.handle, point=held, bench=self.bench)
        self.bench.edit(f"{verb} {drag.item.title}", change, gesture=drag, base=drag.plan)

    def drop(self, point: Array) -> None:
        self._drag = None
        self._grip.drop(point)

    def takes_key(self, event: QKeyEvent) -> bool:
        item, key = self.selected, event.key()
        if key == Qt.Key.Key_N and self._items:
            keys = list(self._items)
            way = -1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
            self._select(keys[(keys.index(self._key) + way) % len(keys) if item else 0])
        elif item and key in ARROWS:
            step = arrow_step(event) * (self.bench.step or 0.001)
            if event.modifiers() & Qt.KeyboardModifier.ControlModifier and not isinstance(item, EndItem):
                self.bench.edit(f"resize {item.title}", partial(item.stretched, step=step))
            else:
                self.bench.edit(f"move {item.title}", partial(item.moved, shift=step))
        elif isinstance(item, ObstacleItem) and key in _TURNS:
            self.bench.edit("turn an obstacle", partial(obstacle_turned, row=item.row, angle=_TURNS[key]))
        elif key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.delete()
        else:
            return self._grip.takes_key(event)
        return True

    def delete(self) -> None:
        item = self.selected
        if item is None and self._grip.rows:
            self.bench.model.session.editor.delete()
        elif item is None or isinstance(item, EndItem):
            self.bench.model.session.announced.emit("Select an obstacle, or a wall that you drew, to delete it.")
        else:
            self.bench.edit(f"delete {item.title}", partial(removed, item=item))

    def draw(self, painter: QPainter, frame: Frame, pointer: Array | None) -> None:
        self._grip.draw(painter, frame)
        if item := self.selected:
            outline = np.stack([item.handles, np.roll(item.handles, 1, axis=0)], axis=1)
            draw_lines(painter, frame, outline, colours().accent, 2)
            draw_handles(painter, frame, item.handles)
