"""Keeps one figure up to date with a plan that may change many times a second."""

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from losmimo_core import PlannerError
from losmimo_gui.widgets.veil import set_out_of_date
from losmimo_gui.worker import Job, Runner

_MILLISECONDS_UNTIL_FADED = 300


class Follower(QObject):
    """A quick job is left to finish before the newest one starts, or a steady drag would never show a result.

    The `pane` fades while it waits for longer than a blink. `failed` carries the reason.
    """

    arrived = Signal(object)
    failed = Signal(object)  # a message, whose parts a Qt string would lose

    def __init__(self, runner: Runner, pane: QWidget) -> None:
        super().__init__(pane)
        self._runner, self._pane = runner, pane
        self._next: Job | None = None
        self._fading = QTimer(self, singleShot=True, interval=_MILLISECONDS_UNTIL_FADED)
        self._fading.timeout.connect(lambda: set_out_of_date(pane, True))
        runner.succeeded.connect(self._on_success)
        runner.failed.connect(self._on_failure)

    def ask(self, job: Job) -> None:
        is_quick = self._runner.is_busy and self._fading.isActive()
        self._next = job if is_quick else None
        if not is_quick:
            self._fading.start()
            self._runner.start(job)

    def wait(self) -> None:
        """The plan has changed, and the job for it will come."""
        self._next = None
        self._runner.abandon()
        if not self._fading.isActive():
            self._fading.start()

    def drop(self) -> None:
        """What is shown is out of date, and nothing is on its way."""
        self._next = None
        self._runner.abandon()
        self._fading.stop()
        set_out_of_date(self._pane, True)

    def _go_on(self) -> bool:
        self._fading.stop()
        if job := self._next:
            self.ask(job)
        return job is not None

    def _on_success(self, outcome: object) -> None:
        self._go_on()
        set_out_of_date(self._pane, False)
        self.arrived.emit(outcome)

    def _on_failure(self, error: Exception) -> None:
        if not self._go_on():
            set_out_of_date(self._pane, True)
            self.failed.emit(str(error) if isinstance(error, PlannerError) else "Cancelled. Press F5 to try again.")
