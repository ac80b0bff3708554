"""A picture or a PDF page before it is used: two clicks and a typed length give its scale."""

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QSpinBox, QWidget

from losmimo_core import InputError
from losmimo_core.basics.arrays import Array
from losmimo_core.editing.antennas import Changes
from losmimo_core.editing.floor_plan import as_lengths
from losmimo_core.plan.sections.room import SIDE
from losmimo_gui.floor_plan import painting
from losmimo_gui.floor_plan.opening.drawing_page import size_text
from losmimo_gui.floor_plan.top_view import TopView
from losmimo_gui.floor_plan.underlay import Underlay
from losmimo_gui.theme import colours
from losmimo_gui.widgets.basics import ACROSS, DOWN, Label, box, configured
from losmimo_gui.widgets.fields.editors import UnitLine

_LEAST_SHARE = 0.01  # of the picture's width between the two points


class _Ruler(TopView):
    """Points are in widths of the picture, from its lower left corner."""

    marked = Signal()

    def __init__(self) -> None:
        super().__init__("The picture")
        self.underlay: Underlay | None = None
        self.points: list[Array] = []

    def extent(self) -> Array:
        return np.array([[0, 0], [1, self.underlay.aspect if self.underlay else 1]])

    def draw(self, painter: QPainter) -> None:
        if self.underlay:
            painting.draw_underlay(painter, self.frame(), self.underlay, self.extent(), 1.0)

    def draw_over(self, painter: QPainter) -> None:
        ends = [*self.points, *([] if self.pointer is None else [self.pointer])][:2]
        if len(ends) == 2:
            painting.draw_lines(painter, self.frame(), np.array([ends]), colours().accent, 2)
        painting.draw_handles(painter, self.frame(), np.reshape(self.points, (-1, 2)))

    def clicked(self, point: Array) -> None:
        """A third click starts again."""
        self.points = [*self.points, point] if len(self.points) < 2 else [point]
        self.marked.emit()


class PicturePage(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.ruler = _Ruler()
        self.length = configured(UnitLine("m"), objectName="known length", accessibleName="Length between the points")
        self.length.setPlaceholderText("such as 12")
        self.page = configured(QSpinBox(prefix="Page "), objectName="page", minimum=1, keyboardTracking=False)
        self.page.setAccessibleName("Page")
        self.length.textChanged.connect(self.changed)
        self.ruler.marked.connect(self._on_marked)
        clicks = Label("1. Click two points far apart. The first becomes the origin. The wheel zooms.", wrap=True)
        steps = box(ACROSS, (clicks, 1), Label("2. The length between them"), self.length, self.page)
        self.length.setMaximumWidth(110)
        box(DOWN, steps, (self.ruler, 1), parent=self)

    def show_underlay(self, underlay: Underlay) -> None:
        self.ruler.underlay, self.ruler.points = underlay, []
        self.ruler.fit()
        self.page.setMaximum(underlay.pages)
        self.page.setSuffix(f" of {underlay.pages}")
        self.page.setVisible(underlay.pages > 1)

    def _on_marked(self) -> None:
        if len(self.ruler.points) == 2:
            self.length.setFocus()
        self.changed.emit()

    def answer(self) -> tuple[Changes, str]:
        """Return the keys, and the size that they give. Raises `InputError` for what is still to be done."""
        if len(self.ruler.points) < 2:
            raise InputError("Click two points whose distance you know.")
        first, second = self.ruler.points
        share = float(np.linalg.norm(second - first))
        if share < _LEAST_SHARE:
            raise InputError("The two points are too close together to give a scale. Click two others.")
        if not self.length.typed():
            raise InputError("Type the length between the two points.")
        width = SIDE.parse(self.length.typed(), None) / share
        changes: Changes = {
            "room.underlay_page": self.page.value() if self.page.value() > 1 else None,
            "room.underlay_width": as_lengths(round(width, 4))[0],
            "room.underlay_corner": as_lengths((-first * width).round(4)),
        }
        return changes, size_text(self.ruler.extent()[1] * width)
