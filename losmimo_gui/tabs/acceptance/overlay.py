"""As-built coordinates laid over the design."""

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from losmimo_core.basics.charts import Table
from losmimo_core.world.layout import AntennaArray, Layout
from losmimo_gui.drawing.canvas import Canvas
from losmimo_gui.drawing.marks import draw_dots, draw_segments, draw_text, pen, round_step
from losmimo_gui.theme import colours


class Overlay(Canvas):
    """Each end from the front: the design in grey, and each antenna as built, with its deviation enlarged."""

    def __init__(self) -> None:
        super().__init__()
        self._layout: Layout | None = None
        self._offsets: dict[object, tuple[object, ...]] = {}
        self.setMinimumWidth(300)

    def show_deviations(self, layout: Layout, deviations: Table) -> None:
        """Each row of `deviations` starts with an antenna's label and its Δu and Δv [mm]."""
        self._layout, self._offsets = layout, {row[0]: tuple(row[1:3]) for row in deviations.rows}
        self.update()

    def draw(self, painter: QPainter) -> None:
        for number, array in enumerate(self._layout.arrays if self._layout else ()):
            self._draw(painter, QRectF(number * self.width() / 2, 0, self.width() / 2, self.height()), array)
        draw_text(painter, self.width() / 2, self.height() - 8, "grey: as designed", colours().faint)

    def _draw(self, painter: QPainter, area: QRectF, designed: AntennaArray) -> None:
        end, theme = designed.end, colours()
        rows = [row for row in range(len(designed)) if designed.label(row) in self._offsets]
        off = 1e-3 * np.array([self._offsets[designed.label(row)] for row in rows], float).reshape(-1, 2)
        scale = min(
            (area.width() - 44) / max(designed.size[0], 1e-3), (area.height() - 76) / max(designed.size[1], 1e-3)
        )
        largest = float(np.abs(off).max())
        enlarged = max(round_step(6 / (scale * largest)), 1) if largest > 1e-6 else 1
        axes, middle = (
            scale * np.array([designed.u_sign, -1]),
            (area.center().x(), area.center().y() + 3),
        )
        ends = [middle + (designed.face[rows] + factor * off) * axes for factor in (0, enlarged)]
        draw_dots(painter, middle + designed.face * axes, QColor(theme.faint), 2, len(designed) > 400)
        draw_segments(painter, area, np.stack(ends, axis=1)[:2000], pen(theme.faint))
        draw_dots(painter, ends[1], theme.of_group(end, 1), 3, len(rows) > 400)
        if scale * designed.closest[0] > 22:  # room for a number between two antennas
            for number, (x, y) in enumerate((middle + designed.face * axes).tolist(), 1):
                draw_text(painter, x - 10, y - 9, str(number), theme.faint)
        draw_text(painter, area.center().x(), area.bottom() - 22, f"errors × {enlarged:g}", theme.ink)
        draw_text(painter, area.center().x(), 9, f"{end.capitalize()} front", theme.ink)
