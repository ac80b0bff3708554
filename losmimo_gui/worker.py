"""Runs computations off the window's thread."""

import gc
import sys
import threading
import time
from collections.abc import Callable

from PySide6.QtCore import QObject, QThread, QTimer, Signal

from losmimo_core.basics.errors import Cancelled, PlannerError
from losmimo_core.basics.tasks import Callback, Progress

Job = Callable[[Callback], object]

_SECONDS_BETWEEN_REPORTS = 0.05
_LONGEST_WAIT_FOR_DRAWING = 0.1
# A superseded job may be inside one long matrix call. One more may start beside it; further ones wait.
_MOST_THREADS = 2


class _JobThread(QThread):
    progressed = Signal(object, object)

    def __init__(self, job: Job) -> None:
        super().__init__()
        self.setStackSize(16 << 20)  # LAPACK overflows the small stack that macOS gives a thread
        self.stopping = threading.Event()
        self.shown = threading.Event()
        self.outcome: object = None
        self._job, self._reported_at = job, 0.0

    def _report(self, progress: Progress) -> None:
        if self.stopping.is_set():
            raise Cancelled
        if progress.partial is not None or time.monotonic() - self._reported_at > _SECONDS_BETWEEN_REPORTS:
            self._reported_at = time.monotonic()
            self.shown.clear()
            self.progressed.emit(self, progress)
            if progress.partial is not None:
                # Drawing takes three times as long while it has to share the interpreter with this thread.
                self.shown.wait(_LONGEST_WAIT_FOR_DRAWING)

    def run(self) -> None:
        try:
            self.outcome = self._job(self._report)
        except MemoryError:
            self.outcome = PlannerError("There is not enough memory for this. Use fewer antennas, points or trials.")
        except Exception as error:
            self.outcome = error


class Runner(QObject):
    """Runs one job at a time, and reports only on the newest. `failed` carries a `PlannerError` or `Cancelled`."""

    progressed = Signal(object)
    succeeded = Signal(object)
    failed = Signal(object)
    busy_changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.threads: list[_JobThread] = []
        self._newest: _JobThread | None = None

    @property
    def is_busy(self) -> bool:
        return self._newest is not None

    def start(self, job: Job) -> None:
        self._forget()
        self._newest = _JobThread(job)
        self._newest.progressed.connect(self._on_progress)
        self._newest.finished.connect(self._on_finished)
        self._launch()
        self.busy_changed.emit()

    def cancel(self) -> None:
        """Ask the job to stop. What it has found by then is still delivered."""
        if self._newest:
            self._newest.stopping.set()

    def abandon(self) -> None:
        """Stop the job, and deliver nothing."""
        self._forget()
        self.busy_changed.emit()

    def _forget(self) -> None:
        self.cancel()
        self._newest = None

    def _launch(self) -> None:
        if self._newest and self._newest not in self.threads and len(self.threads) < _MOST_THREADS:
            self.threads.append(self._newest)
            gc.disable()  # see Jobs
            self._newest.start()

    def _on_progress(self, thread: _JobThread, progress: Progress) -> None:
        if thread is self._newest:
            self.progressed.emit(progress)
        if progress.partial is not None:
            QTimer.singleShot(5, self, thread.shown.set)  # after the repaint

    def _on_finished(self) -> None:
        thread = self.sender()
        if not isinstance(thread, _JobThread) or thread not in self.threads:
            return
        thread.wait()
        self.threads.remove(thread)
        outcome, thread.outcome = thread.outcome, None
        is_newest = thread is self._newest
        if is_newest:
            self._newest = None
        self._launch()
        self.busy_changed.emit()
        if not is_newest:
            return
        if isinstance(outcome, PlannerError | Cancelled):
            self.failed.emit(outcome)
        elif isinstance(outcome, Exception):
            self.failed.emit(PlannerError("An unexpected error stopped this computation. The plan is unchanged."))
            sys.excepthook(type(outcome), outcome, outcome.__traceback__)
        else:
            self.succeeded.emit(outcome)


class Jobs(QObject):
    """All runners of one window.

    Python collects garbage on whichever thread happens to allocate, and a Qt object freed on a worker thread
    crashes. So while jobs run the collector is off, and a timer runs it here instead.
    """

    progressed = Signal(object)
    busy_changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._runners: list[Runner] = []
        self._collector = QTimer(self, interval=500)
        self._collector.timeout.connect(lambda: gc.collect(1))

    def runner(self) -> Runner:
        runner = Runner(self)
        runner.progressed.connect(self.progressed)
        runner.busy_changed.connect(self._on_busy_changed)
        self._runners.append(runner)
        return runner

    @property
    def is_busy(self) -> bool:
        return any(runner.is_busy for runner in self._runners)

    @property
    def has_threads(self) -> bool:
        return any(runner.threads for runner in self._runners)

    def cancel(self) -> None:
        for runner in self._runners:
            runner.cancel()

    def shut_down(self) -> None:
        """Stop all jobs and wait for them: leaving while a thread runs aborts the process."""
        for runner in self._runners:
            runner.abandon()
        for runner in self._runners:
            for thread in runner.threads:
                thread.wait()
            runner.threads.clear()
        self._on_busy_changed()

    def _on_busy_changed(self) -> None:
        if not self.has_threads:
            self._collector.stop()
            gc.enable()
        elif not self._collector.isActive():
            self._collector.start()
        self.busy_changed.emit()
