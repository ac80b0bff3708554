"""The tools that choose the transmitter's surfaces, and draw the zone and keep-outs."""

from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QKeyEvent, QPainter

from losmimo_core import Plan
from losmimo_core.basics.arrays import Array
from losmimo_core.basics.messages import capitalised
from losmimo_core.editing import zone as zoning
from losmimo_core.editing.antennas import Changes
from losmimo_core.editing.shaping import rectangle
from losmimo_core.plan.building.surfaces_in_use import ALL_WALLS
from losmimo_core.world.mounts.panel import CEILING
from losmimo_core.world.room.faces import Face
from losmimo_gui.drawing.marks import draw_path, pen
from losmimo_gui.floor_plan.painting import draw_handles, draw_label, draw_lines
from losmimo_gui.floor_plan.tools.placing import ObstacleTool
from losmimo_gui.floor_plan.tools.tool import Bench, Tool
from losmimo_gui.floor_plan.top_view import Frame
from losmimo_gui.theme import colours

_BESIDE = QPointF(12, -12)
_WALL_REACHES = 1.5


class SurfaceTool(Tool):
    hint = "Click beside a wall to allow that side of it, or in the open for the ceiling."

    def __init__(self, bench: Bench) -> None:
        super().__init__(bench)
        self._plan: Plan | None = None
        self._faces: tuple[Face, ...] = ()

    def advice(self) -> str:
        plan = self.bench.model.plan
        names = [name.casefold() for name in plan.tx.surfaces or ()] if plan else []
        if not names:
            return self.hint
        walls = (
            "All walls are" if ALL_WALLS in names else "No wall is" if names == [CEILING] else "The marked walls are"
        )
        ceiling = "is" if CEILING in names else "is not"
        click = "A click removes a surface that is in use, and adds any other. For the ceiling, click in the open."
        return f"{walls} in use. The ceiling {ceiling} in use. {click}"

    def _face_at(self, plan: Plan, point: Array) -> Face | None:
        """None is the ceiling."""
        if plan is not self._plan:
            self._plan, self._faces = plan, zoning.wall_faces(plan)
        nearest = min(self._faces, key=lambda face: face.gap(point), default=None)
        walls = self.bench.model.walls.reshape(-1, 2)
        is_outside = len(walls) and ((point < walls.min(axis=0)) | (point > walls.max(axis=0))).any()
        return nearest if nearest and (is_outside or nearest.gap(point) <= _WALL_REACHES * self.bench.reach) else None

    def _toggled(self, plan: Plan, point: Array) -> Changes:
        face = self._face_at(plan, point)
        return zoning.surface_toggled(plan, self._faces, face, point)

    def click(self, point: Array) -> None:
        self.bench.edit("choose a surface", partial(self._toggled, point=point))

    def draw(self, painter: QPainter, frame: Frame, pointer: Array | None) -> None:
        model = self.bench.model
        if pointer is None or model.plan is None or model.is_reading:
            return
        face = self._face_at(model.plan, pointer)
        is_in_use = zoning.is_in_use(model.plan, self._faces, face)
        colour = colours().error if is_in_use else colours().accent
        if face:
            draw_lines(painter, frame, face.line[None], colour, 3)
        state = "in use. Click to remove it" if is_in_use else "not in use. Click to add it"
        text = f"{capitalised(face.name if face else CEILING)}: {state}"
        place = frame.place(pointer)
        is_on_the_right = place.x() > frame.area.center().x()
        beside = QPointF(-_BESIDE.x(), _BESIDE.y()) if is_on_the_right else _BESIDE
        draw_label(painter, place + beside, text, colour, anchor=float(is_on_the_right))


class KeepOutTool(ObstacleTool):
    hint = "Drag a rectangle in which no antenna may stand, on the ceiling or on a wall."

    def finish(self, start: Array, stop: Array) -> None:
        self.bench.edit("draw a keep-out", partial(zoning.keep_out_placed, row=None, corner=start, opposite=stop))


class ZoneTool(ObstacleTool):
    """A drag gives a rectangle, and clicks give corners."""

    hint = "Drag a rectangle where the terminals may be. Or click each corner, then the first again, or press Enter."

    def __init__(self, bench: Bench) -> None:
        super().__init__(bench)
        self._corners: list[Array] = []

    @property
    def is_under_way(self) -> bool:
        return super().is_under_way or bool(self._corners)

    def cancel(self) -> None:
        super().cancel()
        self._corners = []

    def finish(self, start: Array, stop: Array) -> None:
        self._close(rectangle(None, start, stop).corners)

    def _close(self, corners: Array) -> None:
        self.cancel()
        self.bench.edit("draw the zone", partial(zoning.zone_drawn, corners=corners))

    def aim(self, point: Array) -> Array:
        return self.bench.snapped(point, self._corners[-1] if self._corners else None)

    def click(self, point: Array) -> None:
        ends = self._corners[:1] + self._corners[-1:]
        if all(np.linalg.norm(point - corner) > self.bench.reach for corner in ends):
            self._corners.append(self.aim(point))
        elif len(self._corners) > 2:
            self._close(np.array(self._corners))

    def takes_drag(self, start: Array) -> bool:
        return bool(self._corners) or super().takes_drag(start)

    def drop(self, point: Array) -> None:
        if self._corners:  # a hand that slips still sets its corner
            self.click(point)
        elif self.start is not None:
            self.finish(self.start, self.aim(point))

    def takes_key(self, event: QKeyEvent) -> bool:
        is_closing = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and len(self._corners) > 2
        if is_closing:
            self._close(np.array(self._corners))
        return is_closing

    def draw(self, painter: QPainter, frame: Frame, pointer: Array | None) -> None:
        super().draw(painter, frame, pointer)
        if self._corners:
            line = self._corners + ([] if pointer is None else [self.aim(pointer)])
            draw_path(painter, frame.area, frame.pixels(line), pen(colours().good, 2))
            draw_handles(painter, frame, np.array(self._corners))
