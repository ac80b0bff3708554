"""Every method on the present plan, with their layouts one above the other."""

from collections.abc import Mapping
from functools import partial

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from losmimo_core import Evaluation, compare
from losmimo_core.basics.messages import MethodName, say
from losmimo_core.basics.units import format_length
from losmimo_core.studies.compare import Candidate, comparison_table
from losmimo_gui.drawing.axes import fitting
from losmimo_gui.drawing.canvas import Canvas
from losmimo_gui.drawing.marks import draw_antennas, draw_text
from losmimo_gui.models.session import Session
from losmimo_gui.tabs.study import FollowingTab
from losmimo_gui.theme import colours
from losmimo_gui.wording.names import method_name
from losmimo_gui.worker import Job


class Strips(Canvas):
    """The designed end of some results, all at one scale. Planes stand in a grid, lines in rows."""

    def __init__(self) -> None:
        super().__init__()
        self.results: list[Evaluation] = []
        self._names: list[str] = []
        self.setAccessibleName("Layouts at one scale")
        self.setMinimumWidth(230)

    def show_named(self, results: Mapping[str, Evaluation]) -> None:
        self._names, self.results = list(results), list(results.values())
        self.update()

    def draw(self, painter: QPainter) -> None:
        if not self.results:
            return
        plan, theme = self.results[0].plan, colours()
        end = "tx" if plan.tx.is_free and not plan.rx.is_free else "rx"
        arrays = [result.layout.end(end) for result in self.results]
        reach = np.maximum(np.max([np.abs(array.face).max(axis=0) for array in arrays], axis=0), 1e-9)
        columns = 1 if reach[0] > 4 * reach[1] else min(len(arrays), 3)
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
        for number, (title, array) in enumerate(zip(self._names, arrays, strict=True)):
            cell = QRectF(number % columns * width, 18 + number // columns * height, width, height)
            painter.setPen(QColor(theme.grid))
            painter.drawRect(cell.adjusted(0, -1, 0, -1))
            name = painter.fontMetrics().elidedText(title, Qt.TextElideMode.ElideRight, int(width) - 6)
            draw_text(painter, cell.left() + 2, cell.top() + 6, name, theme.ink, anchor=0)
            points = (cell.center().x(), cell.center().y() + 6) + array.face * (scale, -scale)
            draw_antennas(painter, cell, points, array, theme, 1.8 if len(array) <= 100 else 0.8)


class CompareTab(FollowingTab):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._strips = Strips()
        self.body_row.addWidget(self._strips, 1)
        self.body_row.setStretchFactor(self.figures, 2)
        self.figures.view(0).picked.connect(self._adopt)

    def job_for(self, result: Evaluation) -> Job:
        return partial(compare, result.plan)

    def next_job(self) -> Job | None:
        """A plan with no design by its own method is just the one to compare."""
        plan = self.session.document.plan
        return partial(compare, plan) if plan and self.session.result.problem else super().next_job()

    def display(self, outcome: list[Candidate]) -> None:
        self.figures.show_figures(comparison_table(outcome))
        self._strips.show_named({method_name(row.method): row.evaluation for row in outcome if row.evaluation})
        self.say("Comparing…" if self.runner.is_busy else "Click a row to adopt its method.", "faint")

    def _adopt(self, number: int) -> None:
        row: Candidate = self.outcome[number]
        if row.evaluation is None:
            self.say(say("{}: {}", MethodName(row.method), row.unavailable), "warning")
        elif self.is_current:
            self.adopt(
                row.evaluation.plan.with_values({"design.method": row.method}),
                row.evaluation.layout,
                say("adopt {}", MethodName(row.method)),
            )
