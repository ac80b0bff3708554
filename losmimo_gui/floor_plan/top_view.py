"""A view from above, to scale, that pans and zooms. Points are x and y, with y up the screen."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent

from losmimo_core.basics.arrays import Array
from losmimo_gui.drawing.canvas import ARROWS, ZOOM_KEYS, Canvas
from losmimo_gui.drawing.marks import draw_segments, pen
from losmimo_gui.drawing.page import prepare
from losmimo_gui.theme import colours
from losmimo_gui.widgets.basics import configured

_NOTICE_PIXELS = 90
_MARGIN = 30
_CLICK_PIXELS = 4
_KEY_PIXELS = 6
_MOST_ZOOM = 2000.0


@dataclass(frozen=True)
class Frame:
    """The point (`x`, `y`) lies in the middle of `width` × `height` pixels, at `scale` pixels a unit."""

    x: float
    y: float
    scale: float
    width: int
    height: int

    @property
    def area(self) -> QRectF:
        return QRectF(0, 0, self.width, self.height)

    def pixels(self, points: ArrayLike) -> Array:
        offsets = (np.asarray(points, float) - (self.x, self.y)) * (self.scale, -self.scale)
        return np.asarray(offsets + np.array([self.width, self.height]) / 2)

    def place(self, point: ArrayLike) -> QPointF:
        return QPointF(*self.pixels(point).tolist())

    def point(self, place: QPointF) -> Array:
        offsets = np.array([place.x() - self.width / 2, self.height / 2 - place.y()])
        return np.asarray(offsets / self.scale + (self.x, self.y))


class TopView(Canvas):
    """A drag pans, unless a subclass takes it. The arrows move a cursor, and Space or Enter clicks there."""

    def __init__(self, name: str) -> None:
        super().__init__(has_tools=False)
        configured(
            self, objectName=name, accessibleName=name, mouseTracking=True, focusPolicy=Qt.FocusPolicy.StrongFocus
        )
        self.setMinimumSize(200, 110)
        self.pointer: Array | None = None
        self._held: tuple[float, float, float] | None = None  # the middle and the scale, unless all is fitted in
        self._pressed_at: QPointF | None = None
        self._last = QPointF()
        self._is_dragging = self._is_panning = self._is_keyed = False

    def extent(self) -> Array:
        """Return the points (N, 2) that fitting brings into view."""
        raise NotImplementedError

    def draw_over(self, painter: QPainter) -> None:
        """Draw what belongs to the screen alone."""

    def clicked(self, point: Array) -> None:
        """The left button was clicked, or a key pressed in its place."""

    def takes_drag(self, start: Array) -> bool:
        return False

    def dragged(self, point: Array) -> None:
        """Called while a drag that was taken goes on."""

    def dropped(self, point: Array) -> None:
        """Called when it ends."""

    def key_step(self) -> float:
        return _KEY_PIXELS / self.frame().scale

    def _fitted(self) -> tuple[float, float, float]:
        points = self.extent()
        low, high = points.min(axis=0), points.max(axis=0)
        size = np.maximum(high - low, (high - low).max() / 100 or 1.0)
        room = np.maximum(np.array([self.width(), self.height()]) - 2 * _MARGIN, 1)
        x, y = ((low + high) / 2).tolist()
        return x, y, float((room / size).min())

    def frame(self) -> Frame:
        return Frame(*(self._held or self._fitted()), self.width(), self.height())

    def hold_still(self) -> None:
        """Stop fitting, or what is edited would run away from the pointer."""
        self._held = self._held or self._fitted()

    def fit(self) -> None:
        self._held = None
        self.update()

    def zoom(self, factor: float, about: QPointF) -> None:
        frame = self.frame()
        zoom = frame.scale * factor / self._fitted()[2]
        if zoom < _MOST_ZOOM if factor > 1 else zoom > 1 / _MOST_ZOOM:
            fixed = frame.point(about)
            x, y = (fixed + ((frame.x, frame.y) - fixed) / factor).tolist()
            self._held = x, y, frame.scale * factor
            self.update()

    def pan(self, pixels: QPointF) -> None:
        frame = self.frame()
        self._held = frame.x - pixels.x() / frame.scale, frame.y + pixels.y() / frame.scale, frame.scale

    def resizeEvent(self, event: QResizeEvent) -> None:
        old, new = event.oldSize(), event.size()
        if not (self._held and old.isValid()):
            return
        (x, y, scale), growth = self._held, new.height() - old.height()
        if new.width() == old.width() and abs(growth) <= _NOTICE_PIXELS:
            # A warning came or went above. What is under the pointer stays there, for the next click.
            self._held = x, y + growth / 2 / scale, scale
        else:
            self._held = x, y, scale * new.height() / max(old.height(), 1)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            prepare(painter, is_scaled=False)
            self.draw_over(painter)
            if self._is_keyed and self.pointer is not None:
                arms = self.frame().pixels(self.pointer) + 9 * np.array([[[-1, 0], [1, 0]], [[0, -1], [0, 1]]])
                draw_segments(painter, QRectF(self.rect()), arms, pen(colours().ink))

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(1.25 ** (event.angleDelta().y() / 120), event.position())

    def leaveEvent(self, event: QEvent) -> None:
        self.pointer = None
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._pressed_at is None:
            self._pressed_at = self._last = event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        place, start = event.position(), self._pressed_at
        if start is not None and not self._is_dragging and (place - start).manhattanLength() > _CLICK_PIXELS:
            self.hold_still()
            is_left = event.buttons() == Qt.MouseButton.LeftButton
            self._is_dragging, self._is_panning = True, not (is_left and self.takes_drag(self.frame().point(start)))
        if self._is_dragging and self._is_panning:
            self.pan(place - self._last)
            self._last = place
        self.pointer, self._is_keyed = self.frame().point(place), False
        if self._is_dragging and not self._is_panning:
            self.dragged(self.pointer)
        self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        point = self.frame().point(event.position())
        is_click = self._pressed_at is not None and not self._is_dragging
        was_taken = self._is_dragging and not self._is_panning
        self._pressed_at, self._is_dragging = None, False
        if was_taken:
            self.dropped(point)
        elif is_click and event.button() == Qt.MouseButton.LeftButton:
            self.clicked(point)
        self.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        frame = self.frame()
        pointer = np.array([frame.x, frame.y]) if self.pointer is None else self.pointer
        if event.key() in ARROWS:
            self.hold_still()
            self.pointer, self._is_keyed = pointer + arrow_step(event) * self.key_step(), True
            if not frame.area.contains(frame.place(self.pointer)):
                self.pan(frame.area.center() - frame.place(self.pointer))
        elif event.key() in ZOOM_KEYS:
            self.zoom(ZOOM_KEYS[event.key()], frame.place(pointer))
        elif event.key() in (Qt.Key.Key_Space, Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.pointer, self._is_keyed = pointer, True
            self.clicked(pointer)
        elif event.key() == Qt.Key.Key_Home:
            self.fit()
        else:
            super().keyPressEvent(event)
        self.update()


def arrow_step(event: QKeyEvent) -> Array:
    """Return the steps along x and y that an arrow key stands for: ten with Shift."""
    right, down = ARROWS[event.key()]
    count = 10.0 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1.0
    return np.array([right * count, -down * count])
