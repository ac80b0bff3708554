"""The face views, where antennas are selected and moved by hand."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from losmimo_core import Layout, Plan
from losmimo_core.plan.sections import ENDS
from losmimo_gui.drawing.face import FaceFrame, draw_face, fitted_frame
from losmimo_gui.drawing.marks import inside, nearest, pen
from losmimo_gui.models.selection import Antenna
from losmimo_gui.models.session import Session
from losmimo_gui.scene.pointer import ARROWS, ZOOM_KEYS, AntennaCanvas, extends_selection
from losmimo_gui.theme import colours
from losmimo_gui.widgets.basics import ACROSS, DOWN, box


class FaceView(AntennaCanvas):
    """Drag an antenna to move the selection, or empty space to select. The right button pans; the wheel zooms."""

    def __init__(self, session: Session, end: str) -> None:
        super().__init__(session, f"{end} face")
        self._end = end
        self.setMinimumSize(120, 84)
        self._zoomed: FaceFrame | None = None
        self._held: tuple[tuple[Plan, Layout], int, FaceFrame] | None = None
        self._band: QRectF | None = None
        self.setStatusTip(
            "Drag to move or select. Ctrl+double-click adds. Arrows nudge, Delete removes, P pins. Home fits."
        )
        session.result.evaluated.connect(self.update)
        session.document.replaced.connect(self._fit)

    def _fit(self) -> None:
        self._zoomed = self._held = None
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._zoomed = None

    def frame(self) -> FaceFrame | None:
        """The frame stands still during a drag, or the antenna would run away from the pointer."""
        result = self.session.result.evaluation
        if result is None:
            return None
        return self._held[2] if self._held else self._zoomed or fitted_frame(result, self._end, QRectF(self.rect()))

    def draw(self, painter: QPainter) -> None:
        result, frame = self.session.result.evaluation, self.frame()
        if result and frame:
            draw_face(
                painter,
                QRectF(self.rect()),
                frame,
                result,
                self._end,
                colours(),
                self.session.selection.rows(self._end),
            )
        if self._band:
            painter.setPen(pen(colours().accent, 1, Qt.PenStyle.DashLine))
            painter.drawRect(self._band)

    def antenna_at(self, place: QPointF) -> Antenna | None:
        result, frame = self.session.result.evaluation, self.frame()
        row = nearest(frame.pixels(result.layout.end(self._end).face), place) if result and frame else None
        return None if row is None else (self._end, row)

    def dragged(self, event: QMouseEvent, step: QPointF) -> None:
        frame, start, selection = self.frame(), self.pressed_at, self.session.selection
        if frame is None or start is None:
            return
        if event.buttons() != Qt.MouseButton.LeftButton:
            self._zoomed = FaceFrame(frame.origin + np.array([step.x(), step.y()]), frame.scale)
            return
        if not self.is_dragging and (antenna := self.antenna_at(start)) and (base := self.session.editor.base()):
            self._held = base, antenna[1], frame
            if antenna not in selection.antennas:
                selection.select([antenna])
        if self._held is None:
            self._band = QRectF(start, event.position()).normalized()
            return
        moved = event.position() - start
        # A hand that wobbles a few pixels across a row means to stay in it.
        is_straight = (np.abs([moved.x(), moved.y()]) <= 3) & (moved.manhattanLength() > 6)
        shift = np.where(is_straight, 0.0, frame.face(event.position()) - frame.face(start))
        self.session.editor.drag(self._held[0], self._end, self._held[1], shift.tolist())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        result, frame, selection = self.session.result.evaluation, self.frame(), self.session.selection
        if self._band and result and frame:
            rows = np.flatnonzero(inside(frame.pixels(result.layout.end(self._end).face), self._band))
            selection.select(
                {(self._end, int(row)) for row in rows} | (selection.antennas if extends_selection(event) else set())
            )
        self._held = self._band = None
        super().mouseReleaseEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if (
            event.button() == Qt.MouseButton.LeftButton
            and (frame := self.frame())
            and not self.antenna_at(event.position())
        ):
            self.session.editor.add(self._end, frame.face(event.position()).tolist())

    def _zoom(self, factor: float, about: QPointF) -> None:
        if (frame := self.frame()) and 1e-4 < abs(frame.scale[0]) * factor < 1e8:
            self._zoomed = frame.zoomed(factor, about)
            self.update()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._zoom(1.25 ** (event.angleDelta().y() / 120), event.position())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        editor, result, frame = self.session.editor, self.session.result.evaluation, self.frame()
        if event.key() in ARROWS and result and frame:
            step = (editor.step(result.plan, self._end) or 1e-4) * (
                10 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
            )
            editor.move(self._end, (np.sign(frame.scale) * ARROWS[event.key()] * step).tolist())
        elif event.key() in ZOOM_KEYS:
            self._zoom(ZOOM_KEYS[event.key()], QRectF(self.rect()).center())
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            editor.delete()
        elif event.key() == Qt.Key.Key_P:
            editor.toggle_pins()
        elif event.key() == Qt.Key.Key_Home:
            self._fit()
        else:
            super().keyPressEvent(event)


class FacePane(QWidget):
    """Both faces: wide arrays one above the other, tall ones side by side."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.views = {end: FaceView(session, end) for end in ENDS}
        self._box = box(DOWN, *((view, 1) for view in self.views.values()), parent=self)
        session.result.evaluated.connect(self._arrange)

    def _arrange(self) -> None:
        result = self._session.result.evaluation
        if result and not any(view.pressed_at for view in self.views.values()):
            are_wide = all(array.size[0] >= 5 * array.size[1] for array in result.layout.arrays)
            self._box.setDirection(DOWN if are_wide else ACROSS)
