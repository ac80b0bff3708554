"""What the tabs that compute something share: a worker, a status line, and going out of date."""

from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from losmimo_core import Evaluation, Layout, Plan, PlannerError
from losmimo_core.basics.tasks import Progress
from losmimo_core.plan.fields.field import Stage
from losmimo_gui.models.session import Session
from losmimo_gui.plots.figure_view import FigureRow
from losmimo_gui.widgets.basics import ACROSS, DOWN, STRETCH, Label, box, button
from losmimo_gui.widgets.veil import set_out_of_date
from losmimo_gui.worker import Job

_LEAST_FIGURE_HEIGHT = 124


class StudyTab(QWidget):
    """A row of `controls` and a `status` line over `figures`.

    A change to the plan stops the work and fades the figures, unless it acts only after the stage `depends_on`.
    """

    depends_on = Stage.FIGURES

    def __init__(self, session: Session, hint: str = "") -> None:
        super().__init__()
        self.session, self.runner, self._hint = session, session.jobs.runner(), hint
        self.outcome: Any = None
        self.is_current = self._is_adopting = False
        self.controls, self.status, self.figures, self.body = (box(ACROSS), Label(wrap=True), FigureRow(), QWidget())
        self.body_row = box(ACROSS, (self.figures, 1), parent=self.body)
        # The figures take the height that there is, and not the one that they would like.
        self.body.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Ignored)
        self.body.setMinimumHeight(_LEAST_FIGURE_HEIGHT)
        self._stop_button = button("Stop this study", self.runner.cancel)
        self._stop_button.hide()
        self._stop_delay = QTimer(self, singleShot=True, interval=400)  # work that ends within a blink shows none
        self._stop_delay.timeout.connect(lambda: self._stop_button.setVisible(self.runner.is_busy))
        self.runner.busy_changed.connect(self._offer_stop)
        self._status_row = box(ACROSS, (self.status, 1), self._stop_button)
        self._column = box(DOWN, self.controls, self._status_row, (self.body, 1000), STRETCH)
        self._column.setSpacing(2)
        self._row = box(ACROSS, (self._column, 1), parent=self, margin=4)
        self.body.hide()
        self.say(hint, "faint")
        self.runner.progressed.connect(self._on_progress)
        self.runner.succeeded.connect(self._on_success)
        self.runner.failed.connect(self._on_failure)
        session.document.changing.connect(self._on_change)
        session.document.replaced.connect(self._clear)

    def display(self, outcome: Any) -> None:
        raise NotImplementedError

    def start_as_set(self) -> None:
        """Run the study with its controls as they stand, for a figure that the command line asks for."""

    def redisplay(self) -> None:
        if self.is_current:
            self.display(self.outcome)

    def put_beside(self, settings: QWidget) -> None:
        """Put a column of settings to the left, where it takes no height from the figures."""
        self._row.insertWidget(0, settings)

    def say(self, text: str, tone: str = "ink") -> None:
        self.status.setText(text)
        self.status.set_tone(tone)
        self.status.setVisible(bool(text))
        self._place_status()

    def _place_status(self) -> None:
        """With no figures yet, the words stand in the middle of the empty pane."""
        is_empty = self.body.isHidden()
        self.status.setAlignment(Qt.AlignmentFlag.AlignCenter if is_empty else Qt.AlignmentFlag.AlignLeft)
        self._column.setStretchFactor(self._status_row, 1000 if is_empty else 0)

    def _offer_stop(self) -> None:
        if not self.runner.is_busy:
            self._stop_button.hide()
        elif not self._stop_delay.isActive():
            self._stop_delay.start()

    def run(self, job: Job) -> None:
        self._set_current(False)
        self.say("Computing…", "faint")
        self.runner.start(job)

    def valid_plan(self) -> Plan | None:
        """Return the plan, or say why there is none."""
        if self.session.document.plan is None:
            self.say("Correct the plan first.", "error")
        return self.session.document.plan

    def current_result(self) -> Evaluation | None:
        """Return the finished design, or say why there is none."""
        if self.session.result.current is None:
            self.say("There is no finished design yet. Correct the plan, or wait for the search.", "error")
        return self.session.result.current

    def _set_current(self, is_current: bool) -> None:
        self.is_current = is_current
        set_out_of_date(self.body, not is_current)

    def adopt(self, plan: Plan, layout: Layout, label: str) -> None:
        """Make one of this study's designs the plan. The study stays current, so that another can be tried."""
        self._is_adopting = True
        self.session.document.adopt(plan, layout, label)
        self._is_adopting = False

    def _on_change(self) -> None:
        if self.session.document.outdated <= self.depends_on:
            self.expire()

    def expire(self) -> None:
        if not self._is_adopting:
            self.outdate("Out of date: the plan has changed.")

    def outdate(self, message: str) -> None:
        was_busy = self.runner.is_busy
        self.runner.abandon()
        self._set_current(False)
        if self.outcome is not None or was_busy:
            self.say(message, "warning")

    def _clear(self) -> None:
        self.outcome = None
        self.body.hide()
        self.say(self._hint, "faint")

    def _show(self, outcome: object) -> None:
        self.outcome = outcome
        self._set_current(True)
        self.body.show()
        self._place_status()
        self.display(outcome)

    def _on_progress(self, progress: Progress) -> None:
        if progress.partial is not None:
            self._show(progress.partial)

    def _on_success(self, outcome: object) -> None:
        self.say("")
        self._show(outcome)

    def _on_failure(self, error: Exception) -> None:
        self.say(*((str(error), "error") if isinstance(error, PlannerError) else ("Cancelled.", "warning")))


class FollowingTab(StudyTab):
    """A study that runs by itself for each new design, while its tab is in front."""

    def __init__(self, session: Session, hint: str = "This starts when the design is finished.") -> None:
        super().__init__(session, hint)
        session.result.state_changed.connect(self.follow)

    def job_for(self, result: Evaluation) -> Job | None:
        raise NotImplementedError

    def next_job(self) -> Job | None:
        result = self.session.result.current
        return self.job_for(result) if result else None

    def follow(self) -> None:
        if self.isVisible() and not self.is_current and not self.runner.is_busy and (job := self.next_job()):
            self.run(job)

    def showEvent(self, event: QShowEvent) -> None:
        self.follow()
