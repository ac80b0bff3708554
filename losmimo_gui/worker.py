"""Runs computations off the window's thread."""

import gc
import sys
import time

from PySide6.QtCore import QEvent, QEventLoop, QObject, QTimer, Signal

from losmimo_core.basics.errors import Cancelled, PlannerError
from losmimo_core.basics.tasks import Progress
from losmimo_gui.threads import Job, JobThread, any_running, keep_painting

__all__ = ["Job", "Jobs", "Runner"]

# A superseded job may be inside one long matrix call. One more may start beside it; further ones wait.
_MOST_THREADS = 2
_MILLISECONDS_TO_STOP = 700
_SECONDS_TO_CLOSE = 0.3
_MILLISECONDS_TO_SHOW = 300


class Runner(QObject):
    """Runs one job at a time, and reports only on the newest. `failed` carries a `PlannerError` or `Cancelled`."""

    progressed = Signal(object)
    succeeded = Signal(object)
    failed = Signal(object)
    busy_changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.threads: list[JobThread] = []
        self._newest: JobThread | None = None
        self.is_held = False
        self.is_in_background = False
        self.started = 0.0
        self._patience = QTimer(self, singleShot=True, interval=_MILLISECONDS_TO_STOP)
        self._patience.timeout.connect(self._give_up)

    @property
    def is_busy(self) -> bool:
        return self._newest is not None

    def start(self, job: Job) -> None:
        self._forget()
        self._newest, self.started = JobThread(job), time.monotonic()
        self._newest.progressed.connect(self._on_progress)
        self._newest.finished.connect(self._on_finished)
        self._launch()
        self.busy_changed.emit()

    def cancel(self) -> None:
        """Ask the job to stop. What it has found by then is still delivered, unless it takes long to stop."""
        if self._newest and not self._newest.stopping.is_set():
            self._newest.stopping.set()
            self._patience.start()

    def _give_up(self) -> None:
        if self._newest and not self._newest.isFinished():
            self.abandon()
            self.failed.emit(Cancelled())

    def abandon(self) -> None:
        """Stop the job, and deliver nothing."""
        self._forget()
        self.busy_changed.emit()

    def _forget(self) -> None:
        self.cancel()
        self._patience.stop()
        self._newest = None

    def release(self) -> None:
        self.is_held = False
        self._launch()

    def _launch(self) -> None:
        has_room = len(self.threads) < _MOST_THREADS and not self.is_held
        if self._newest and self._newest not in self.threads and has_room:
            self.threads.append(self._newest)
            self._newest.begin()

    def _on_progress(self, thread: JobThread, progress: Progress) -> None:
        if thread is self._newest:
            self.progressed.emit(progress)
        if progress.partial is not None:
            QTimer.singleShot(5, self, thread.shown.set)  # after the repaint

    def _on_finished(self) -> None:
        thread = self.sender()
        if not isinstance(thread, JobThread) or thread not in self.threads:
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
    """All runners of one window. While their threads keep Python's collector off, a timer runs it here."""

    progressed = Signal(object)
    busy_changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._runners: list[Runner] = []
        self._writers: list[Runner] = []
        self._collector = QTimer(self, interval=500)
        self._collector.timeout.connect(lambda: gc.collect(1))

    def runner(self, is_in_background: bool = False) -> Runner:
        runner = Runner(self)
        runner.is_in_background = is_in_background
        runner.progressed.connect(lambda step: self.progressed.emit(step) if runner is self.foremost else None)
        runner.busy_changed.connect(self._on_busy_changed)
        self._runners.append(runner)
        return runner

    def writer(self) -> Runner:
        """Return a runner for jobs that write files, which closing waits for."""
        self._writers.append(self.runner())
        return self._writers[-1]

    def finish_writing(self) -> bool:
        """Wait for the files that are being written. Return whether none of them failed."""
        loop, failures = QEventLoop(), list[Exception]()
        for writer in self._writers:
            connections = [writer.busy_changed.connect(loop.quit), writer.failed.connect(failures.append)]
            while writer.is_busy:
                keep_painting(loop)
            for connection in connections:
                QObject.disconnect(connection)
        return not any(isinstance(failure, PlannerError) for failure in failures)

    def hold_until_painted(self, window: QObject) -> None:
        """Let the first window come before the first result, whose plots have yet to load their library."""
        for runner in self._runners:
            runner.is_held = True
        window.installEventFilter(self)
        QTimer.singleShot(0, self, lambda: QTimer.singleShot(_MILLISECONDS_TO_SHOW, self, self._release))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Paint:
            watched.removeEventFilter(self)
            QTimer.singleShot(0, self, self._release)
        return False

    def _release(self) -> None:
        for runner in self._runners:
            runner.release()
        self._on_busy_changed()

    @property
    def is_busy(self) -> bool:
        return any(runner.is_busy for runner in self._runners)

    @property
    def has_threads(self) -> bool:
        return any(runner.threads for runner in self._runners)

    @property
    def foremost(self) -> Runner | None:
        """The one whose progress is shown: the last that was started, and work that nobody asked for only if alone."""
        busy = [runner for runner in self._runners if runner.is_busy]
        return max(busy, key=lambda runner: (not runner.is_in_background, runner.started), default=None)

    def cancel(self) -> None:
        """Stop the work whose progress is shown, and no other."""
        if runner := self.foremost:
            runner.cancel()

    def shut_down(self) -> None:
        """Stop all jobs. One that is inside a long matrix call is left behind, as `any_running` then tells."""
        deadline = time.monotonic() + _SECONDS_TO_CLOSE
        for runner in self._runners:
            runner.abandon()
        for runner in self._runners:
            for thread in runner.threads:
                thread.wait(max(int(1000 * (deadline - time.monotonic())), 0))
            runner.threads.clear()
        self._on_busy_changed()

    def _on_busy_changed(self) -> None:
        if not any_running():
            self._collector.stop()
        elif not self._collector.isActive():
            self._collector.start()
        self.busy_changed.emit()
