"""Some layouts one above the other, at one scale."""

from collections.abc import Mapping

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from losmimo_core import Evaluation
from losmimo_core.basics.arrays import Lengths
from losmimo_core.basics.messages import say
from losmimo_core.basics.units import format_length
from losmimo_core.world.layout import AntennaArray
from losmimo_gui.drawing.axes import fitting
from losmimo_gui.drawing.canvas import Canvas
from losmimo_gui.drawing.marks import draw_antennas, draw_text
from losmimo_gui.theme import colours

_LEAST_CELL_WIDTH = 110
_LEAST_LINE_HEIGHT, _LEAST_PLANE_HEIGHT = 28, 60


def _reach(arrays: list[AntennaArray]) -> Lengths:
    """Return how far [m] any antenna lies from its array's centre, across and up."""
    return np.asarray(np.maximum(np.max([np.abs(array.face).max(axis=0) for array in arrays], axis=0), 1e-9))


class Strips(Canvas):
    """The designed end of as many results as fit, at one scale. Planes stand in a grid, lines in rows."""

    def __init__(self) -> None:
        super().__init__()
        self.results: list[Evaluation] = []
        self._names: list[str] = []
        self.setAccessibleName("Layouts at one scale")
        self.setMinimumWidth(170)

    def show_named(self, results: Mapping[str, Evaluation]) -> None:
        self._names, self.results = list(results), list(results.values())
        self.update()

    def draw(self, painter: QPainter) -> None:
        if not self.results:
            return
        plan, theme = self.results[0].plan, colours()
        end = "tx" if plan.tx.is_free and not plan.rx.is_free else "rx"
        arrays = [result.layout.end(end) for result in self.results]
        reach = _reach(arrays)
        are_lines = reach[0] > 4 * reach[1]
        columns = 1 if are_lines else min(len(arrays), max(self.width() // _LEAST_CELL_WIDTH, 2), 3)
        rows = (self.height() - 18) // (_LEAST_LINE_HEIGHT if are_lines else _LEAST_PLANE_HEIGHT)
        arrays = arrays[: max(rows * columns, 3)]
        reach = _reach(arrays)
        width, height = self.width() / columns, (self.height() - 18) / -(-len(arrays) // columns)
        scale = min((width - 14) / (2 * reach[0]), max(height - 20, 4) / (2 * reach[1]))
        draw_text(
            painter,
            2,
            9,
            fitting(
                painter,
                say("{}, up to {}, at one scale", end.capitalize(), format_length(2 * reach.max(), 3)),
                self.width() - 48,
            ),
            theme.faint,
            anchor=0,
        )
        for number, (title, array) in enumerate(zip(self._names, arrays, strict=False)):
            cell = QRectF(number % columns * width, 18 + number // columns * height, width, height)
            painter.setPen(QColor(theme.grid))
            painter.drawRect(cell.adjusted(0, -1, 0, -1))
            draw_text(painter, cell.left() + 2, cell.top() + 6, fitting(painter, title, width - 6), theme.ink, anchor=0)
            points = (cell.center().x(), cell.center().y() + 6) + array.face * (scale, -scale)
            draw_antennas(painter, cell, points, array, theme, 1.8 if len(array) <= 100 else 0.8)
