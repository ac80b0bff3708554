"""The relief map, on which the sites are moved."""

import numpy as np
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter

from losmimo_core import Plan
from losmimo_core.basics.arrays import Array
from losmimo_core.basics.messages import Length, say
from losmimo_core.editing.hop import site_moved
from losmimo_core.showing.terrain.relief import ReliefMap
from losmimo_core.world.ends import ENDS
from losmimo_gui.drawing.axes import Axes
from losmimo_gui.drawing.marks import nearest
from losmimo_gui.models.session import Session
from losmimo_gui.tabs.terrain.pane import GripCanvas, draw_ring, stride

_STEP_KM = 0.01
_WAYS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, 1),
    Qt.Key.Key_Down: (0, -1),
}
_TIP = say(
    "Drag a site. Space picks the other one; the arrow keys move it by {}, or {} with Shift. The wheel zooms.",
    Length(10),
    Length(100),
)


class MapCanvas(GripCanvas):
    """The relief holds still while a site is dragged over it, and is read anew afterwards."""

    released = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__("Map", _TIP)
        self._document = session.document
        self.relief: ReliefMap | None = None
        self._chosen: int | None = None
        self._base: tuple[Plan, Array] | None = None

    def show_map(self, relief: ReliefMap | None) -> None:
        self.relief = relief
        self.show_figure(relief.figure if relief else None)

    def _standing(self) -> tuple[Plan, Array] | None:
        """Return the plan, and where its sites (2, 2) stand on the map shown."""
        plan = self._document.plan
        return (plan, self.relief.sites(plan)) if self.relief and plan and plan.site.terrain else None

    def _site_at(self, place: QPointF) -> int | None:
        standing = self._standing()
        return nearest(self.axes.pixels(*standing[1].T), place) if standing and self.axes else None

    def can_grip(self, place: QPointF) -> bool:
        return self._site_at(place) is not None

    def grip(self, place: QPointF) -> bool:
        self._chosen, self._base = self._site_at(place), self._standing()
        return True

    def _shift(self, base: tuple[Plan, Array], shift: Array, gesture: object = None) -> None:
        if self.relief and self._chosen is not None:
            plan, sites = base
            sites = sites + np.outer(np.arange(2) == self._chosen, shift)
            place = self.relief.place_at(*sites[self._chosen])
            self.figure = self.relief.with_sites(sites)
            self._document.edit(site_moved(plan, ENDS[self._chosen], place), "move a site", gesture)
            self.pointed.emit(self.reading(*sites[self._chosen]))

    def pull(self, start: tuple[float, float], now: tuple[float, float]) -> None:
        if self._base:
            self._shift(self._base, np.subtract(now, start), self._base)

    def let_go(self) -> None:
        self.released.emit()

    def reading(self, x: float, y: float) -> str:
        return self.relief.reading(x, y) if self.relief else ""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        standing = self._standing()
        if standing and event.key() == Qt.Key.Key_Space:
            self._chosen = int(self._chosen == 0)
        elif standing and event.key() in _WAYS:
            self._chosen = self._chosen or 0
            self._shift(standing, _STEP_KM * stride(event) * np.array(_WAYS[event.key()]))
        else:
            super().keyPressEvent(event)
        self.update()

    def draw_handles(self, painter: QPainter, axes: Axes) -> None:
        if self.figure and self._chosen is not None and self.hasFocus():
            site = self.figure.spots[self._chosen]
            draw_ring(painter, axes.place(site.x, site.y))
