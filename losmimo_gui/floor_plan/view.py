"""The floor plan on screen, which hands the pointer and the keys to the chosen tool."""

import numpy as np
from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QWidget

from losmimo_core.basics.arrays import Array
from losmimo_core.basics.messages import Length, say
from losmimo_gui.floor_plan import painting
from losmimo_gui.floor_plan.model import FloorModel
from losmimo_gui.floor_plan.tools.selecting import SelectTool
from losmimo_gui.floor_plan.tools.tool import Bench, Tool
from losmimo_gui.floor_plan.top_view import TopView
from losmimo_gui.theme import colours
from losmimo_gui.wording.shown import shown


class FloorView(TopView):
    """`acted` follows whatever may have changed the tool's hint. `escaped` is Esc with nothing to cancel."""

    acted = Signal()
    escaped = Signal()

    def __init__(self, model: FloorModel) -> None:
        super().__init__("Floor plan view")
        self.model = model
        self.bench = Bench(model, self.frame)
        self.tool: Tool = SelectTool(self.bench)
        self.setStatusTip("The wheel, + and − zoom. Home fits. The arrows move a cursor, and Space clicks there.")
        model.changed.connect(self._follow_plan)
        model.session.selection.changed.connect(self._show_act)
        model.rebuilt.connect(self.fit)
        model.session.document.replaced.connect(self.fit)

    def use(self, tool: Tool) -> None:
        self.tool = tool
        self.setCursor(Qt.CursorShape.ArrowCursor if self._is_selecting else Qt.CursorShape.CrossCursor)
        self._show_act()

    @property
    def _is_selecting(self) -> bool:
        return isinstance(self.tool, SelectTool)

    def _follow_plan(self) -> None:
        self.tool.follow_plan()
        self._show_act()

    def _show_act(self) -> None:
        self.acted.emit()
        self.update()

    def extent(self) -> Array:
        model = self.model
        points = np.vstack([model.walls.reshape(-1, 2), model.furniture.corners(), model.underlay_corners()])
        return points if len(points) else np.array([[0.0, 0.0], [10.0, 10.0]])

    def draw(self, painter: QPainter) -> None:
        frame, model = self.frame(), self.model
        if model.backdrop.underlay and len(corners := model.underlay_corners()):
            painting.draw_underlay(painter, frame, model.backdrop.underlay, corners, 0.6)
        painting.draw_site(painter, frame, model.backdrop.building, model.furniture, model.link)

    def draw_over(self, painter: QPainter) -> None:
        self.tool.draw(painter, self.frame(), self.pointer)
        painting.draw_label(painter, QPointF(self.width() - 6, 10), self.reading(), colours().ink, anchor=1)

    def reading(self) -> str:
        """Return the coordinates of the point at which a click would land."""
        if self.pointer is None:
            return ""
        x, y = self.tool.aim(self.pointer).round(3) + 0.0
        return shown(say("x {}   y {}", Length(x, ".3f"), Length(y, ".3f"))).replace("-", "−")

    def key_step(self) -> float:
        """Whole steps of the grid, and enough of them to be seen."""
        least, step = super().key_step(), self.bench.step
        return float(np.ceil(least / step) * step) if step else least

    def clicked(self, point: Array) -> None:
        if not self._is_selecting:
            self.hold_still()
        self.tool.click(point)
        self._show_act()

    def takes_drag(self, start: Array) -> bool:
        return self.tool.takes_drag(start)

    def dragged(self, point: Array) -> None:
        self.tool.drag(point)

    def dropped(self, point: Array) -> None:
        self.tool.drop(point)
        self._show_act()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride and self._takes_escape(event):
            event.accept()  # or the window's own Esc would get it
            return True
        if isinstance(event, QMouseEvent) and not self._is_selecting:
            return QWidget.event(self, event)  # while drawing, a double click is two clicks and fills no window
        return super().event(event)

    def _takes_escape(self, event: QKeyEvent) -> bool:
        return event.key() == Qt.Key.Key_Escape and (self.tool.is_under_way or not self._is_selecting)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not self._takes_escape(event):
            if not self.tool.takes_key(event):
                super().keyPressEvent(event)
        elif self.tool.is_under_way:
            self.tool.cancel()
        else:
            self.escaped.emit()
        self._show_act()
