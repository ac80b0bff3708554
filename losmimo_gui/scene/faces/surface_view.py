"""One surface at a time of an end that lies on several: a wall as seen from the room, the ceiling from above."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter

from losmimo_core import Layout, Plan
from losmimo_core.basics.arrays import Array, Indices
from losmimo_core.basics.messages import LengthList, capitalised, say
from losmimo_core.world.mounts.body import box_border
from losmimo_core.world.mounts.panel import CEILING, Panel, seats
from losmimo_gui.drawing.canvas import ARROWS
from losmimo_gui.drawing.face import FaceFrame
from losmimo_gui.drawing.face_parts import write_heading, write_line
from losmimo_gui.drawing.marks import draw_antennas, draw_path, draw_pins, draw_text, fill_area, nearest, pen, tinted
from losmimo_gui.models.selection import Antenna
from losmimo_gui.models.session import Session
from losmimo_gui.scene.findings import draw_findings
from losmimo_gui.scene.pointer import AntennaCanvas
from losmimo_gui.theme import colours
from losmimo_gui.widgets.basics import Combo
from losmimo_gui.wording.names import SPREAD_TITLES

_RADIUS = 4.0


class SurfaceView(AntennaCanvas):
    """`chooser` lists the surfaces in use, and follows the selection."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, "tx surface")
        self.setMinimumSize(120, 84)
        self.setStatusTip("Drag an antenna along its surface. Arrows nudge, Delete removes, P pins.")
        self.chooser = Combo([], "Surface")
        self.chooser.setSizeAdjustPolicy(Combo.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.chooser.setMinimumContentsLength(16)
        self._panels: tuple[Panel, ...] = ()
        self._positions, self._seats = np.zeros((0, 3)), np.zeros(0, int)
        self._held: tuple[tuple[Plan, Layout], int] | None = None
        self.chooser.currentIndexChanged.connect(lambda _: self.update())
        session.result.evaluated.connect(self._follow_result)
        session.selection.changed.connect(self._follow_selection)

    def _follow_result(self) -> None:
        result, before = self.session.result.evaluation, self.chooser.currentData()
        self._panels = result.world.tx.surfaces if result else ()
        self.chooser.clear()
        if result and self._panels:
            self._positions = result.layout.tx.positions
            self._seats = seats(self._panels, self._positions)
            counts = np.bincount(self._seats, minlength=len(self._panels))
            for panel, count in zip(self._panels, counts, strict=True):
                self.chooser.addItem(f"{capitalised(panel.name)} ({count})", panel.name)
            kept = self.chooser.findData(before)
            self.chooser.setCurrentIndex(kept if kept >= 0 and counts[kept] else int(counts.argmax()))
            self._follow_selection()
        self.update()

    def _follow_selection(self) -> None:
        chosen = self._seats[self.session.selection.rows("tx") if self._panels else []]
        if len(chosen) and self.chooser.currentIndex() not in chosen:
            self.chooser.setCurrentIndex(int(chosen[0]))

    @property
    def _panel(self) -> Panel:
        return self._panels[self.chooser.currentIndex()]

    @property
    def _rows(self) -> Indices:
        return np.flatnonzero(self._seats == self.chooser.currentIndex())

    def frame(self) -> FaceFrame:
        room, extent = QRectF(self.rect()).adjusted(12, 44, -12, -24), self._panel.extent
        size = (np.maximum([room.width(), room.height()], 10) / np.ptp(extent, axis=0)).min()
        scale = size * np.array([1 if self._panel.name == CEILING else -1, -1])
        return FaceFrame(np.array([room.center().x(), room.center().y()]) - extent.mean(axis=0) * scale, scale)

    def pixels(self) -> Array:
        """Return where each antenna of the end falls, whichever surface it is on."""
        return self.frame().pixels(self._panel.local(self._positions)[:, :2])

    def draw(self, painter: QPainter) -> None:
        if not (self._panels and (result := self.session.result.evaluation)):
            return
        panel, frame, rows, theme, area = self._panel, self.frame(), self._rows, colours(), QRectF(self.rect())
        allowed = [frame.pixels(ring) for ring in panel.mount.borders()]
        fill_area(painter, allowed, tinted(theme.of_group("tx", 1), 35))
        draw_path(painter, area, frame.pixels(box_border(*panel.extent)), pen(theme.faint))
        points = np.full((len(self._positions), 2), -1e3)  # the other surfaces' antennas are out of sight
        points[rows] = self.pixels()[rows]
        selected, broken = self.session.selection.rows("tx"), self.session.result.broken("tx")
        draw_antennas(painter, area, points, result.layout.tx, theme, _RADIUS, selected, broken)
        draw_pins(painter, points[result.world.tx.pinned_rows], _RADIUS, theme)
        draw_findings(painter, area, self.session.verdict.marks("tx"), points, frame.on_screen(panel.axes))
        for row in rows:
            draw_text(painter, points[row, 0], points[row, 1] + 14, str(row + 1), theme.faint)
        write_heading(painter, area, f"{capitalised(SPREAD_TITLES['tx'])}: {len(rows)} of {len(points)} here", theme)
        seen = "from above" if panel.name == CEILING else "from the room"
        write_line(painter, area, 26, f"{capitalised(panel.name)}, {seen}", theme.faint)
        size = LengthList(" × ", tuple(np.ptp(panel.extent, axis=0).round(2)), "g")
        write_line(painter, area, area.bottom() - 10, say("{}; tinted where allowed", size), theme.faint)

    def antenna_at(self, place: QPointF) -> Antenna | None:
        if not (self._panels and len(rows := self._rows)):
            return None
        found = nearest(self.pixels()[rows], place)
        return None if found is None else ("tx", int(rows[found]))

    def dragged(self, event: QMouseEvent, step: QPointF) -> None:
        if self.pressed_at is None or not self._panels or event.buttons() != Qt.MouseButton.LeftButton:
            return
        if not self.is_dragging:
            self._take_hold(self.pressed_at)
        if self._held:
            shift = self.frame().face(event.position()) - self.frame().face(self.pressed_at)
            self.session.editor.drag(self._held[0], "tx", self._held[1], shift.tolist())

    def _take_hold(self, place: QPointF) -> None:
        """Only antennas of this surface move together."""
        antenna, selection, self._held = self.antenna_at(place), self.session.selection, None
        if antenna and (base := self.session.editor.base()):
            here = {("tx", int(row)) for row in self._rows}
            selection.select(selection.antennas & here if antenna in selection.antennas else [antenna])
            self._held = base, antenna[1]

    def keyPressEvent(self, event: QKeyEvent) -> None:
        editor, result = self.session.editor, self.session.result.evaluation
        if event.key() in ARROWS and result and self._panels:
            count = 10 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
            step = count * (editor.step(result.plan, "tx") or 1e-4)
            editor.move("tx", (np.sign(self.frame().scale) * ARROWS[event.key()] * step).tolist())
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            editor.delete()
        elif event.key() == Qt.Key.Key_P:
            editor.toggle_pins()
        else:
            super().keyPressEvent(event)
