"""The pyqtgraph view that every plot on the screen lives in. Import it on first use: pyqtgraph is slow to load."""

import math
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPixmap, QWheelEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from losmimo_core.basics.charts import Chart, HeatMap
from losmimo_gui.drawing.axes import Axes
from losmimo_gui.drawing.canvas import fills_on_double_click
from losmimo_gui.drawing.charts import Spans, draw_figure, figure_drawing, whole_spans
from losmimo_gui.drawing.page import Drawing, prepare
from losmimo_gui.theme import colours

_ZOOM_STEP = 1.25
_ZOOM_KEYS: dict[int, float] = {
    Qt.Key.Key_Plus: _ZOOM_STEP,
    Qt.Key.Key_Equal: _ZOOM_STEP,
    Qt.Key.Key_Minus: 1 / _ZOOM_STEP,
}
_MOST_ZOOM = 1e4
_CLICK_PIXELS = 4
_NEARLY_ALL = 0.999

pg.setConfigOptions(useOpenGL=False, mouseRateLimit=0, exitCleanup=False)


class _Box(pg.ViewBox):  # type: ignore[misc]
    """Both axes always zoom together, so that a map keeps its shape."""

    def __init__(self) -> None:
        super().__init__(enableMenu=False, defaultPadding=0.0)
        self.disableAutoRange()
        self.setFlag(self.GraphicsItemFlag.ItemIsFocusable, False)
        # A notch of the wheel is 120, and pyqtgraph scales by a power of 1.02.
        self.state["wheelScaleFactor"] = -math.log(_ZOOM_STEP, 1.02) / 120

    def mouseDragEvent(self, event: Any, axis: int | None = None) -> None:
        if event.button() != Qt.MouseButton.RightButton:
            super().mouseDragEvent(event, axis)


class FigureHost(pg.GraphicsView):  # type: ignore[misc]
    """`view_box` pans, zooms and maps places to values. The painter of the files and the report draws what it shows.

    `pointed` carries the read-out. A subclass answers the pointer, and draws over the figure.
    """

    pointed = Signal(object)  # a message, whose parts a Qt string would lose

    def __init__(self) -> None:
        super().__init__(background=None)
        self.setCacheMode(self.CacheModeFlag.CacheNone)
        self.setViewportUpdateMode(self.ViewportUpdateMode.FullViewportUpdate)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Preferred)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.setAcceptDrops(False)
        self.view_box = _Box()
        self.addItem(self.view_box)
        self.view_box.sigRangeChanged.connect(self._on_range_changed)
        self.figure: Chart | HeatMap | None = None
        self._whole: Spans = (0.0, 1.0), (0.0, 1.0)
        self._pressed_at: QPointF | None = None
        self._has_moved = False
        # The figure is painted once, so that the cursor moves freely over a large one.
        self._painted: tuple[Chart | HeatMap, object, QPixmap, Axes] | None = None

    def hovered(self, place: QPointF | None) -> None:
        """The pointer is at `place` with no button down, or has left."""

    def clicked_at(self, place: QPointF) -> None:
        """The left button went down and up without a drag."""

    def draw_over(self, painter: QPainter, axes: Axes) -> None:
        """Draw what belongs on the screen only."""

    def zoom_centre(self) -> tuple[float, float] | None:
        """Return the values that the keys zoom about, or None for the middle."""
        return None

    def sizeHint(self) -> Any:
        return self.minimumSize()

    @property
    def spans(self) -> Spans:
        (left, right), (low, high) = self.view_box.viewRange()
        return (left, right), (low, high)

    @property
    def zoom(self) -> Spans | None:
        """The ranges in sight, or None while that is the whole figure."""
        shows_all = np.ptp(self.spans[0]) > _NEARLY_ALL * np.ptp(self._whole[0])
        return None if shows_all else self.spans

    def fit(self, whole: Spans, zoom: Spans | None = None) -> None:
        """Keep the view within `whole`, and show all of that, or `zoom`."""
        self._whole = across, up = whole
        self.view_box.setLimits(xMin=across[0], xMax=across[1], minXRange=np.ptp(across) / _MOST_ZOOM)
        self.view_box.setLimits(yMin=up[0], yMax=up[1], minYRange=np.ptp(up) / _MOST_ZOOM)
        x, y = zoom or whole
        self.view_box.setRange(xRange=x, yRange=y, padding=0)
        self.update()

    def show_figure(self, figure: Chart | HeatMap | None) -> None:
        self.figure, self._painted = figure, None
        if figure:
            self.fit(whole_spans(figure))

    def drawing(self) -> Drawing | None:
        return figure_drawing(self.figure, self.zoom) if self.figure else None

    def values_at(self, place: QPointF) -> tuple[float, float] | None:
        """Return the figure's x and y under a place [pixels], or None beside the axes."""
        if self.figure is None or not self.painted()[1].body.contains(place):
            return None
        values = self.view_box.mapSceneToView(place)
        return values.x(), values.y()

    def painted(self) -> tuple[QPixmap, Axes]:
        assert self.figure is not None
        ratio, spans = self.devicePixelRatioF(), self.zoom or self._whole
        state = (self.size(), ratio, colours(), spans)
        if self._painted is None or self._painted[0] is not self.figure or self._painted[1] != state:
            picture = QPixmap(self.size() * ratio)
            picture.setDevicePixelRatio(ratio)
            picture.fill(colours().paper)
            with QPainter(picture) as painter:
                prepare(painter, is_scaled=False)
                axes = draw_figure(painter, QRectF(self.rect()), self.figure, colours(), spans, ratio)
            self._painted = self.figure, state, picture, axes
            self.view_box.setGeometry(axes.body)  # the labels decide where the axes lie
        return self._painted[2:]

    def update(self) -> None:
        self.viewport().update()

    def _on_range_changed(self) -> None:
        self.update()

    def drawBackground(self, painter: QPainter, area: QRectF) -> None:
        if self.figure is None:
            painter.fillRect(area, colours().paper)
            return
        picture, axes = self.painted()
        painter.drawPixmap(0, 0, picture)
        painter.save()
        prepare(painter, is_scaled=False)
        self.draw_over(painter, axes)
        painter.restore()

    def event(self, event: QEvent) -> bool:
        # A scroll area would drop what is sent to itself rather than to its viewport.
        is_pointers = isinstance(event, QMouseEvent | QWheelEvent)
        return bool(self.viewportEvent(event) if is_pointers else super().event(event))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if not fills_on_double_click(self, event):
            self.mousePressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at, self._has_moved = event.position(), False
        if self.figure:
            self.painted()
            super().mousePressEvent(event)
        event.accept()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed_at is None:
            self.hovered(event.position())
        else:
            self._has_moved |= (event.position() - self._pressed_at).manhattanLength() > _CLICK_PIXELS
            super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pressed_at, self._pressed_at = self._pressed_at, None
        super().mouseReleaseEvent(event)
        if pressed_at is not None and not self._has_moved and event.button() == Qt.MouseButton.LeftButton:
            self.clicked_at(pressed_at)

    def leaveEvent(self, event: QEvent) -> None:
        self.hovered(None)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.values_at(event.position()) and self._pressed_at is None:
            super().wheelEvent(event)
        event.accept()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.figure and event.key() in _ZOOM_KEYS:
            scale = 1 / _ZOOM_KEYS[event.key()]
            self.view_box.scaleBy((scale, scale), self.zoom_centre())
        elif self.figure and event.key() == Qt.Key.Key_Home:
            self.fit(self._whole)
        else:
            QWidget.keyPressEvent(self, event)
