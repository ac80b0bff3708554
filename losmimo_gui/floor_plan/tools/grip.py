"""Selects and drags the antennas of an end on several surfaces, for the tool that selects."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent, QPainter

from losmimo_core import Layout, Plan
from losmimo_core.basics.arrays import Array
from losmimo_core.editing.antennas import carried_to
from losmimo_core.editing.seating import seat_near
from losmimo_gui.drawing.canvas import ARROWS
from losmimo_gui.floor_plan.painting import draw_lines
from losmimo_gui.floor_plan.spread import draw_chosen
from losmimo_gui.floor_plan.tools.tool import Bench
from losmimo_gui.floor_plan.top_view import Frame, arrow_step
from losmimo_gui.theme import colours

_ADDING = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier


class AntennaGrip:
    """A drag shows where the antenna would land. The plan gets that on release."""

    hint = "Drag it along its surface, or to another. Arrows move it, P pins it, Del removes it."

    def __init__(self, bench: Bench) -> None:
        self._bench, self._session = bench, bench.model.session
        self._held: tuple[Plan, Layout, int] | None = None
        self._way: Array | None = None

    @property
    def rows(self) -> list[int]:
        antennas = self._bench.model.seated
        return [row for row in self._session.selection.rows("tx") if antennas and row < len(antennas.places)]

    def _row_at(self, point: Array) -> int | None:
        if (antennas := self._bench.model.seated) is None:
            return None
        gaps = np.linalg.norm(antennas.places[:, :2] - point, axis=1)
        gaps[self.rows] -= 1e-6  # of two above each other, the one that was chosen elsewhere
        return int(gaps.argmin()) if gaps.min() <= self._bench.reach else None

    def picks(self, point: Array) -> bool:
        if (row := self._row_at(point)) is None:
            self.let_go()
            return False
        self._session.selection.select([("tx", row)], toggle=bool(QGuiApplication.keyboardModifiers() & _ADDING))
        return True

    def let_go(self) -> None:
        self._held = self._way = None
        if self.rows:
            self._session.selection.select(())

    def takes_drag(self, start: Array) -> bool:
        if (row := self._row_at(start)) is None:
            return False
        self._session.selection.select([("tx", row)])
        base = self._session.editor.base()
        self._held = base and (*base, row)
        return True

    def drag(self, point: Array) -> None:
        if self._held:
            plan, layout, row = self._held
            position, origin = layout.tx.positions[row], plan.origin[:2]
            seat = seat_near(plan.world.tx, self._bench.on_grid(point) - origin, position)
            self._way = np.array([position, seat])[:, :2] + origin

    def drop(self, point: Array) -> None:
        held, self._held, self._way = self._held, None, None
        if held:
            self._carry(*held, self._bench.on_grid(point))

    def _carry(self, plan: Plan, layout: Layout, row: int, point: Array) -> None:
        self._bench.edit("move an antenna", lambda base: carried_to(base, layout, row, point), base=plan)

    def takes_key(self, event: QKeyEvent) -> bool:
        editor, rows = self._session.editor, self.rows
        if rows and event.key() == Qt.Key.Key_P:
            editor.toggle_pins()
        elif len(rows) == 1 and event.key() in ARROWS:
            if base := editor.base():
                plan, layout = base
                step = arrow_step(event) * max(self._bench.step, plan.tx.grid or 0.001)
                self._carry(plan, layout, rows[0], (layout.tx.positions[rows[0]] + plan.origin)[:2] + step)
        else:
            return False
        return True

    def draw(self, painter: QPainter, frame: Frame) -> None:
        if antennas := self._bench.model.seated:
            draw_chosen(painter, frame, antennas.places, self.rows)
        if self._way is not None:
            draw_lines(painter, frame, self._way[None], colours().faint)
            draw_chosen(painter, frame, self._way, [1])
