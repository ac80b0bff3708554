"""A list's table and map, which fill in as it is planned."""

from PySide6.QtCore import QEvent, Signal
from PySide6.QtWidgets import QPlainTextEdit, QProgressBar, QSplitter, QWidget

from losmimo_core import PlannerError
from losmimo_core.basics.messages import join, say
from losmimo_core.basics.tasks import Progress
from losmimo_core.studies.hop_list.table import tally
from losmimo_gui.hop_list.exports import Exports
from losmimo_gui.hop_list.map import HopMapView
from losmimo_gui.hop_list.run import ListRun
from losmimo_gui.hop_list.table import HopTable
from losmimo_gui.models.session import Session
from losmimo_gui.widgets.basics import ACROSS, DOWN, STRETCH, ElidedLabel, Label, box, button, configured
from losmimo_gui.wording.shown import shown
from losmimo_gui.worker import Jobs

_HINT = "Choose a hop to read its reason here. A double click or Enter opens it in the main window."
_STEPS = 1000
_ROWS_TO_FIT = 20  # after these, the columns keep the widths that the user gives them


class Results(QWidget):
    """`opened` carries a hop's index, and `left` asks for the preview."""

    opened = Signal(int)
    left = Signal()

    def __init__(self, session: Session, jobs: Jobs, run: ListRun, exports: Exports) -> None:
        super().__init__()
        self._jobs, self._run = jobs, run
        self.table, self.map = HopTable(), HopMapView()
        self.tally, self.status = Label(), ElidedLabel()
        self.reason = configured(QPlainTextEdit(readOnly=True), accessibleName="Reason", tabChangesFocus=True)
        self.reason.setPlaceholderText(_HINT)
        self.reason.setFixedHeight(4 * self.fontMetrics().height() + 12)
        self.progress = configured(QProgressBar(maximum=_STEPS, textVisible=False), accessibleName="Progress")
        self.progress.setFixedWidth(220)
        self._cancel = button("Cancel", jobs.cancel, "The hops that are planned stay.")
        self._go_on = button("Go on", lambda: run.go_on(session.scheduler), "Plan the hops that are left.")
        self._open = button("Open the hop", self._open_chosen)
        panes = QSplitter(childrenCollapsible=False)
        panes.addWidget(self.table)
        panes.addWidget(self.map)
        panes.setSizes([970, 390])
        back = button("Columns and template…", self.left.emit)
        head = box(ACROSS, self.tally, STRETCH, back, self._open, exports.menu_button)
        foot = box(ACROSS, (self.status, 1), self.progress, self._cancel, self._go_on)
        box(DOWN, head, (panes, 1), self.reason, foot, parent=self, margin=8)

        run.arrived.connect(self._show_arrived)
        run.runner.failed.connect(self._show_failure)
        jobs.busy_changed.connect(self._show_state)
        jobs.progressed.connect(self._show_progress)
        exports.announced.connect(self._say)
        self.table.picked.connect(self._show_chosen)
        self.map.picked.connect(self.table.choose)
        for view in (self.table, self.map):
            view.opened.connect(self.opened)

    def show_all(self) -> None:
        self.table.hops.show_hops(self._run.hops)
        self._show_arrived([])

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.LanguageChange:  # metres or feet
            self.show_all()
        super().changeEvent(event)

    def _show_arrived(self, indices: list[int]) -> None:
        for index in indices:
            self.table.hops.replace(index, self._run.hops[index])
        if len(self._run.hops) - len(self._run.waiting) - len(indices) < _ROWS_TO_FIT or not indices:
            self.table.fit_columns()
        self._show_chosen()
        self.map.show_hops(self._run.hops)
        self.tally.setText(tally(self._run.hops))
        self._show_state()

    def _show_chosen(self) -> None:
        index = self.table.chosen
        self.map.select(index)
        self._open.setEnabled(index is not None)
        if index is None:
            self.reason.clear()
            return
        hop = self._run.hops[index]
        others = [advice.message for advice in hop.warnings if advice.message not in hop.reason]
        self.reason.setPlainText(shown(join("\n", [say("{}: {}", hop.name, hop.reason), *others])))

    def _open_chosen(self) -> None:
        if self.table.chosen is not None:
            self.opened.emit(self.table.chosen)

    def _say(self, text: str, tone: str = "ink") -> None:
        self.status.setText(text)
        self.status.set_tone(tone)

    def _show_state(self) -> None:
        is_running, left, count = self._run.runner.is_busy, len(self._run.waiting), len(self._run.hops)
        self.progress.setVisible(self._jobs.is_busy)
        self._cancel.setVisible(self._jobs.is_busy)
        self._go_on.setVisible(bool(left) and not is_running)
        if self._jobs.foremost in (None, self._run.runner):
            self.progress.setValue(_STEPS * (count - left) // max(count, 1))
            state = "Planning" if is_running else "Stopped" if left else "Finished"
            self._say(f"{state}: {count - left} of {count} rows done.")

    def _show_progress(self, step: Progress) -> None:
        if self._jobs.foremost is not self._run.runner:
            self.progress.setValue(int(_STEPS * step.fraction))
            self._say(step.text)

    def _show_failure(self, error: Exception) -> None:
        if isinstance(error, PlannerError):
            self._say(str(error), "error")
