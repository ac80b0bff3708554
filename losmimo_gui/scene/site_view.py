"""The 3D view with its tools: a click picks a surface, measures or mounts an end, and a drag moves one."""

import html

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter

from losmimo_core.basics.arrays import Vector
from losmimo_core.basics.messages import Length, say
from losmimo_core.plan.sections import END_TITLES, ENDS
from losmimo_gui.drawing.marks import PICK_PIXELS, nearest
from losmimo_gui.models.session import Session
from losmimo_gui.scene.legends import draw_handle, draw_tape
from losmimo_gui.scene.shading import Pick
from losmimo_gui.scene.tools import Move, Tape
from losmimo_gui.scene.view3d import View3D
from losmimo_gui.wording.shown import shown

MEASURE = "measure"

_HINTS = {
    "": "",
    MEASURE: "Click two points. Esc ends it.",
    **{end: f"Click a wall for the {END_TITLES[end]}, or the floor under its place on the ceiling." for end in ENDS},
}
_UP = np.array([0.0, 0.0, 1.0])


class SiteView(View3D):
    """`tool` is `MEASURE`, the name of the end to mount, or "". `picked` gives the `Pick` of each clicked surface."""

    picked = Signal(object)
    tool_changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.tool = ""
        self.tape = Tape()
        self._move: Move | None = None
        self.staged.connect(self._follow_stage)

    def set_tool(self, tool: str) -> None:
        self.tool, self.hint = tool, _HINTS[tool]
        self.tape.clear()
        self.setCursor(Qt.CursorShape.CrossCursor if tool else Qt.CursorShape.ArrowCursor)
        if tool:
            self.setFocus()
        self.tool_changed.emit()
        self.update()

    def _follow_stage(self) -> None:
        self.tape.clear()  # what it measured may have moved
        if self.tool in ENDS and not (self.stage and self.stage.is_indoors and self.tool in self.stage.standing):
            self.set_tool("")

    def surface_at(self, place: QPointF) -> Pick | None:
        """Return what is seen under the pointer. A see-through wall counts only where nothing lies behind it."""
        if (stage := self.stage) is None:
            return None
        pixel = np.array([place.x(), place.y()])
        solid = stage.faces.pick(self.camera, self.span, pixel, self.see_through)
        return (
            solid
            or self._level_at(pixel)
            or stage.faces.pick(self.camera, self.span, pixel, np.zeros_like(self.see_through))
        )

    def _level_at(self, pixel: Vector) -> Pick | None:
        """Return a point of the floor or, for one who looks up, of the ceiling."""
        assert self.stage is not None
        looks_up = self.camera.pitch < 0 and np.isfinite(self.stage.ceiling)
        name, level, normal = ("ceiling", self.stage.ceiling, -_UP) if looks_up else ("floor", self.stage.floor, _UP)
        point = self.camera.on_plane(pixel, self.span, level * _UP, _UP)
        least, largest = self.stage.floor_corners[[0, 2], :2]
        if point is None or (point[:2] < least).any() or (point[:2] > largest).any():
            return None
        return Pick(f"The {name}", name, point, normal)

    def _handle_at(self, place: QPointF) -> str | None:
        if self.stage is None or not self.stage.is_indoors or self.tool or not (ends := self.stage.standing):
            return None
        row = nearest(self.pixels(np.array([self.stage.centres[end] for end in ends])), place)
        return None if row is None else ends[row]

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        self._move, plan = None, self.session.document.plan
        if event.button() != Qt.MouseButton.LeftButton or event.modifiers():
            return
        is_mounting = self.tool in ENDS and self.surface_at(event.position())
        end = self.tool if is_mounting else self._handle_at(event.position())
        if end and plan:
            self._move = Move(self.session, plan, end)
        elif end:
            self.session.announced.emit("The plan has a mistake. Mend it before you move an end.")

    def dragged(self, event: QMouseEvent, step: QPointF) -> None:
        if self._move is None or self.stage is None:
            super().dragged(event, step)
        elif self.tool:
            if pick := self.surface_at(event.position()):
                self._move.mount_on(pick)
        elif (point := self._slid(self._move.end, event.position())) is not None:
            self._move.slide_to(point)

    def _slid(self, end: str, place: QPointF) -> Vector | None:
        """Return the point under the pointer in the array's plane or, where that is seen edge on, in the view's."""
        assert self.stage is not None
        normal, forward = self.stage.result.layout.end(end).axes[2], self.camera.axes[2]
        across = normal if abs(normal @ forward) > 0.15 else forward
        return self.camera.on_plane(np.array([place.x(), place.y()]), self.span, self.stage.centres[end], across)

    def clicked(self, event: QMouseEvent) -> None:
        pick = self.surface_at(event.position())
        if self.tool == MEASURE:
            self._measure(event.position(), pick)
        elif self.tool and self._move and pick:
            self._move.mount_on(pick)
        elif not self.tool:
            super().clicked(event)
        if pick:
            self.picked.emit(pick)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        if self.tool in ENDS and self._move and self._move.place is not None:
            self.set_tool("")
        self._move = None

    def _measure(self, place: QPointF, pick: Pick | None) -> None:
        if self.stage is None:
            return
        drawn, true = self.stage.all_antennas()
        if (row := nearest(self.pixels(drawn), place)) is not None:
            self.tape.add(drawn[row], true[row])
            return
        if self.stage.is_shortened:
            self.session.announced.emit("While the range is shortened, only antennas can be measured.")
            return
        corners = self.stage.corners()
        if pick:  # a corner that is hidden far behind the surface is not meant
            depths = (corners - pick.point) @ self.camera.axes[2]
            corners = corners[depths < 4 * PICK_PIXELS / self.camera.scale]
        if len(corners) and (row := nearest(self.pixels(corners), place)) is not None:
            self.tape.add(corners[row], corners[row])
        elif pick:
            self.tape.add(pick.point, pick.point)

    def describe(self, place: QPointF) -> str:
        if end := self._handle_at(place):
            return super().describe(place) or f"Drag to move the {END_TITLES[end]}"
        if (text := super().describe(place)) or (pick := self.surface_at(place)) is None:
            return text
        if self.stage is None or self.stage.is_shortened or not self.stage.faces.solids:
            return ""
        x, y, z = pick.point.round(3) + 0.0
        return shown(
            say(
                "<nobr>{}: x {}, y {}, z {}</nobr>",
                html.escape(pick.name),
                Length(x, ".3f"),
                Length(y, ".3f"),
                Length(z, ".3f"),
            )
        )

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.tool:
            self.set_tool("")
        else:
            super().keyPressEvent(event)

    def event(self, event: QEvent) -> bool:
        is_escape = isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape
        if is_escape and event.type() == QEvent.Type.ShortcutOverride and self.tool:
            event.accept()  # or the window's own Esc would take it
            return True
        return super().event(event)

    def draw(self, painter: QPainter) -> None:
        super().draw(painter)
        area = QRectF(self.rect())
        if self.stage and self.stage.is_indoors:
            for end in self.stage.standing:
                moved = self._move.place if self._move and self._move.end == end else None
                draw_handle(painter, area, self.pixels(self.stage.centres[end] if moved is None else moved))
        draw_tape(painter, area, self.tape, self.camera)
