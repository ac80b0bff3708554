"""As-built coordinates laid over the design."""

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QGuiApplication, QPainter
from PySide6.QtWidgets import QCheckBox

from losmimo_core import Evaluation
from losmimo_core.basics.messages import join
from losmimo_core.plan.sections import ENDS
from losmimo_core.reading.coordinates.file_points import FilePoints
from losmimo_core.studies.survey.overlay import MATCHES, Survey, survey
from losmimo_gui.drawing.canvas import Canvas
from losmimo_gui.drawing.marks import draw_dots, draw_segments, draw_text, pen, round_step
from losmimo_gui.models.session import Session
from losmimo_gui.tabs.study import FollowingTab
from losmimo_gui.theme import colours
from losmimo_gui.widgets.basics import Combo, Label, button, configured
from losmimo_gui.widgets.import_dialog import ImportDialog
from losmimo_gui.worker import Job

_USES = ["the link as built"]

_MATCHING = {"auto": "what suits", "name": "name", "nearest": "nearness"}


class _Overlay(Canvas):
    """Each end from the front: the design in grey, and each antenna as built, with its deviation enlarged."""

    def __init__(self) -> None:
        super().__init__()
        self.survey: Survey | None = None
        self.setMinimumWidth(330)

    def draw(self, painter: QPainter) -> None:
        for number, end in enumerate(ENDS if self.survey else ()):
            self._draw(painter, QRectF(number * self.width() / 2, 0, self.width() / 2, self.height()), end)

    def _draw(self, painter: QPainter, area: QRectF, end: str) -> None:
        assert self.survey is not None
        designed, built, theme = (self.survey.design.layout.end(end), self.survey.as_built.layout.end(end), colours())
        off = self.survey.deviations[[name.startswith(end.upper()) for name in self.survey.names], :2]
        scale = min(
            (area.width() - 44) / max(designed.size[0], 1e-3), (area.height() - 76) / max(designed.size[1], 1e-3)
        )
        largest = float(np.abs(off).max())
        enlarged = max(round_step(6 / (scale * largest)), 1) if largest > 1e-6 else 1
        axes, middle = (
            scale * np.array([designed.u_sign, -1]),
            (area.center().x(), area.center().y() + 3),
        )
        ends = [middle + (built.face - off + factor * off) * axes for factor in (0, enlarged)]
        draw_dots(painter, middle + designed.face * axes, QColor(theme.faint), 2, len(designed) > 400)
        draw_segments(painter, area, np.stack(ends, axis=1)[:2000], pen(theme.faint))
        draw_dots(painter, ends[1], theme.of_group(end, 1), 3, len(built) > 400)
        if scale * designed.closest[0] > 22:  # room for a number between two antennas
            for number, (x, y) in enumerate((middle + designed.face * axes).tolist(), 1):
                draw_text(painter, x - 10, y - 9, str(number), theme.faint)
        draw_text(painter, area.center().x(), area.bottom() - 8, "grey: as designed", theme.faint)
        draw_text(painter, area.center().x(), 9, f"{end.capitalize()} front, errors × {enlarged:g}", theme.ink)


class SurveyTab(FollowingTab):
    def __init__(self, session: Session) -> None:
        super().__init__(
            session, "Open or paste a survey of the built link, to see how far each antenna is from the design."
        )
        self._points: FilePoints | None = None
        self.dialog = ImportDialog(session, self)
        self._match = Combo((_MATCHING[name] for name in MATCHES), "match")
        self._match.setToolTip("What suits: by name where every antenna has one, such as TX1; else by nearness")
        self._fit = configured(
            QCheckBox("Best rigid fit first"),
            objectName="fit",
            toolTip="Turn and shift the survey as a whole onto the design.",
        )
        self._match.activated.connect(self._again)
        self._fit.toggled.connect(self._again)
        opener = button("Open a survey…", lambda: self.dialog.ask_file("Open a survey", _USES, self.take))
        paster = button(
            "Paste",
            lambda: self.open_text(QGuiApplication.clipboard().text(), "the clipboard"),
        )
        for widget in (opener, paster, Label("Match by"), self._match, self._fit):
            self.controls.addWidget(widget)
        self.controls.addStretch(1)
        self._overlay = _Overlay()
        self.body_row.addWidget(self._overlay, 1)
        session.document.replaced.connect(self._forget)

    def open_text(self, text: str, name: str) -> None:
        self.dialog.ask(text.encode(), name, _USES, self.take)

    def _forget(self) -> None:
        self._points = None

    def take(self, points: FilePoints, use: str) -> None:
        self._points = points
        self._again()

    def _again(self) -> None:
        if (result := self.current_result()) and (job := self.job_for(result)):
            self.run(job)

    def job_for(self, result: Evaluation) -> Job | None:
        points, match, fit = self._points, MATCHES[self._match.currentIndex()], self._fit.isChecked()
        return None if points is None else lambda callback: survey(result, points, match, fit, callback)

    def display(self, outcome: Survey) -> None:
        self.figures.show_figures(outcome.table())
        self._overlay.survey = outcome
        self._overlay.update()
        warnings = [note.message for note in outcome.warnings]
        self.say(join("\n", [*warnings, join(" ", outcome.findings())]), "warning" if warnings else "ink")
