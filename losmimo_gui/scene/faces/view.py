"""The face views, where antennas, keep-outs and the area are selected and moved by hand."""

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QResizeEvent, QWheelEvent

from losmimo_core import Layout, Plan
from losmimo_core.basics.arrays import FacePoints
from losmimo_gui.drawing.canvas import ARROWS, ZOOM_KEYS
from losmimo_gui.drawing.ends import draw_end, end_frame, is_on_a_tower
from losmimo_gui.drawing.face import FaceFrame
from losmimo_gui.drawing.marks import inside, nearest, pen
from losmimo_gui.models.selection import Antenna
from losmimo_gui.models.session import Session
from losmimo_gui.models.shaper import OUTLINE, Shaper
from losmimo_gui.scene.faces.shape_input import (
    draw_editing,
    handle_at,
    reach_in,
    shape_at,
    shown_shapes,
    side_gaps,
    take_key,
)
from losmimo_gui.scene.findings import draw_findings
from losmimo_gui.scene.pointer import AntennaCanvas, extends_selection
from losmimo_gui.theme import colours


class FaceView(AntennaCanvas):
    """Drag an antenna to move the selection, or empty space to select. The right button pans; the wheel zooms."""

    def __init__(self, session: Session, end: str) -> None:
        super().__init__(session, f"{end} face")
        self._end = end
        self.setMinimumSize(120, 84)
        self._zoomed: FaceFrame | None = None
        self._held: tuple[tuple[Plan, Layout], int, FaceFrame] | None = None
        self._band: QRectF | None = None
        self._still: FaceFrame | None = None
        self._pointer = QPointF()
        self.shaper = Shaper(session, end, self)
        self.shaper.changed.connect(self._on_shaping)
        self.setStatusTip(
            "Drag to move or select. Ctrl+double-click adds. Arrows nudge, Delete removes, P pins. Home fits. "
            "K draws a keep-out and O an outline; N picks the next shape, H its next handle, and C adds a corner."
        )
        session.selection.changed.connect(self._on_selection)
        session.result.evaluated.connect(self.update)
        session.document.replaced.connect(self._fit)

    def _fit(self) -> None:
        self._zoomed = self._held = None
        self._stand_still([shape.corners for shape in self.shaper.shapes()])
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._zoomed = None
        self._stand_still([self.shaper.chosen.corners] if self.shaper.chosen else [])

    def _stand_still(self, showing: list[FacePoints]) -> None:
        """Each edit of a shape may move the antennas, but the frame stays until the editing ends."""
        result, self._still = self.session.result.evaluation, None
        if result and self.shaper.is_active:
            self._still = end_frame(result, self._end, QRectF(self.rect()), showing)

    def _on_shaping(self) -> None:
        if self._still is None or not self.shaper.is_active:
            self._stand_still([])
        chosen, frame = self.shaper.chosen, self.frame()
        if (
            chosen
            and frame
            and not self.pressed_at
            and not inside(frame.pixels(chosen.handles), QRectF(self.rect())).any()
        ):
            self._fit()
        self.setCursor(Qt.CursorShape.CrossCursor if self.shaper.tool else Qt.CursorShape.ArrowCursor)
        self.update()

    def _on_selection(self) -> None:
        if self.session.selection.antennas and self.shaper.chosen:
            self.shaper.choose(None)

    def frame(self) -> FaceFrame | None:
        """The frame stands still during a drag, or the antenna would run away from the pointer."""
        result = self.session.result.evaluation
        if result is None:
            return None
        if self._held:
            return self._held[2]
        return self._zoomed or self._still or end_frame(result, self._end, QRectF(self.rect()))

    def draw(self, painter: QPainter) -> None:
        result, frame = self.session.result.evaluation, self.frame()
        if result and frame:
            area, rows = QRectF(self.rect()), self.session.selection.rows(self._end)
            shapes, broken = shown_shapes(self.shaper), self.session.result.broken(self._end)
            draw_end(painter, area, frame, result, self._end, colours(), rows, shapes, broken)
            array, marks = result.layout.end(self._end), self.session.verdict.marks(self._end)
            draw_findings(painter, area, marks, frame.pixels(array.face), frame.on_screen(array.axes))
            draw_editing(painter, area, frame, self.shaper, self._pointer)
        if self._band:
            painter.setPen(pen(colours().accent, 1, Qt.PenStyle.DashLine))
            painter.drawRect(self._band)

    def antenna_at(self, place: QPointF) -> Antenna | None:
        result, frame = self.session.result.evaluation, self.frame()
        row = nearest(frame.pixels(result.layout.end(self._end).face), place) if result and frame else None
        return None if row is None else (self._end, row)

    def clicked(self, event: QMouseEvent) -> None:
        frame, place, shaper = self.frame(), event.position(), self.shaper
        if frame and shaper.tool == OUTLINE:
            shaper.trace(frame.face(place), reach_in(frame))
        elif frame and not shaper.tool:
            self._pick_shape(frame, place, picks_area=True)
            if shaper.chosen is None:
                super().clicked(event)

    def _pick_shape(self, frame: FaceFrame, place: QPointF, picks_area: bool) -> None:
        """A handle comes before an antenna, and an antenna before a shape."""
        shaper = self.shaper
        if (handle := handle_at(shaper, frame, place)) is not None:
            shaper.choose(shaper.chosen, handle)
            return
        shape = None if self.antenna_at(place) else shape_at(shaper, frame, place)
        shaper.choose(shape if shape and (picks_area or shape.keep_out is not None) else None)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._pointer = event.position()
        if self.shaper.traced:
            self.update()
        super().mouseMoveEvent(event)

    def dragged(self, event: QMouseEvent, step: QPointF) -> None:
        frame, start = self.frame(), self.pressed_at
        if frame is None or start is None:
            return
        if event.buttons() != Qt.MouseButton.LeftButton:
            self._zoomed = FaceFrame(frame.origin + np.array([step.x(), step.y()]), frame.scale)
            return
        if self.shaper.tool:
            if not self.shaper.traced:
                self.shaper.span(frame.face(start), frame.face(event.position()), reach_in(frame))
            return
        if not self.is_dragging:
            self._take_hold(frame, start)
        moved = event.position() - start
        # A hand that wobbles a few pixels across a row means to stay in it.
        is_straight = (np.abs([moved.x(), moved.y()]) <= 3) & (moved.manhattanLength() > 6)
        result = self.session.result.evaluation
        if result and is_on_a_tower(result, self._end):  # where a few pixels are a metre off the mast
            is_straight[0] |= abs(moved.x()) <= min(abs(moved.y()), 12)
        shift = np.where(is_straight, 0.0, frame.face(event.position()) - frame.face(start))
        if self.shaper.chosen:
            self.shaper.drag(shift, reach_in(frame))
        elif self._held:
            self.session.editor.drag(self._held[0], self._end, self._held[1], shift.tolist())
        else:
            self._band = QRectF(start, event.position()).normalized()

    def _take_hold(self, frame: FaceFrame, place: QPointF) -> None:
        """The area must be clicked before it moves, or a selection that starts near its edge would move it."""
        chosen, antenna, selection = self.shaper.chosen, self.antenna_at(place), self.session.selection
        self._pick_shape(frame, place, picks_area=chosen is not None and chosen.keep_out is None)
        if self.shaper.chosen is None and antenna and (base := self.session.editor.base()):
            self._held = base, antenna[1], frame
            if antenna not in selection.antennas:
                selection.select([antenna])

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        result, frame, selection = self.session.result.evaluation, self.frame(), self.session.selection
        if self._band and result and frame:
            rows = np.flatnonzero(inside(frame.pixels(result.layout.end(self._end).face), self._band))
            selection.select(
                {(self._end, int(row)) for row in rows} | (selection.antennas if extends_selection(event) else set())
            )
        if self.shaper.traced and self.is_dragging and event.button() == Qt.MouseButton.LeftButton:
            self.clicked(event)  # a hand that slips still sets its corner
        self._held = self._band = None
        self.shaper.drop()
        super().mouseReleaseEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        frame, place, shaper = self.frame(), event.position(), self.shaper
        if event.button() != Qt.MouseButton.LeftButton or frame is None or shaper.tool or self.antenna_at(place):
            return
        point, shape = frame.face(place), shape_at(shaper, frame, place)
        if shape and shape.keep_out is None and not shape.is_flat:
            shaper.choose(shape)
            shaper.add_corner(int(side_gaps(shape, point).argmin()), shaper.snapped(point, reach_in(frame)))
        else:
            self.session.editor.add(self._end, point.tolist())

    def event(self, event: QEvent) -> bool:
        is_escape = isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape
        if event.type() == QEvent.Type.ShortcutOverride and is_escape and self.shaper.is_active:
            event.accept()  # it ends the editing before it does anything to the window
            return True
        if isinstance(event, QMouseEvent) and event.type() == QEvent.Type.MouseButtonDblClick and self.shaper.tool:
            self.mousePressEvent(event)  # it ends an outline, and does not fill the window
            return True
        return super().event(event)

    def _zoom(self, factor: float, about: QPointF) -> None:
        if (frame := self.frame()) and 1e-4 < abs(frame.scale[0]) * factor < 1e8:
            self._zoomed = frame.zoomed(factor, about)
            self.update()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._zoom(1.25 ** (event.angleDelta().y() / 120), event.position())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        editor, result, frame = self.session.editor, self.session.result.evaluation, self.frame()
        middle = QRectF(self.rect()).center()
        if result and frame and take_key(self.shaper, event, frame, middle, result.layout.end(self._end).face):
            self.update()
        elif event.key() in ARROWS and result and frame:
            step = (editor.step(result.plan, self._end) or 1e-4) * (
                10 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
            )
            shift = np.sign(frame.scale) * ARROWS[event.key()] * step
            if self.shaper.chosen:
                self.shaper.nudge(shift)
            else:
                editor.move(self._end, shift.tolist())
        elif event.key() in ZOOM_KEYS:
            self._zoom(ZOOM_KEYS[event.key()], middle)
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            editor.delete()
        elif event.key() == Qt.Key.Key_P:
            editor.toggle_pins()
        elif event.key() == Qt.Key.Key_Home:
            self._fit()
        else:
            super().keyPressEvent(event)
