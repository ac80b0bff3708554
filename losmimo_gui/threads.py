"""The threads that the window's work runs on.

Python collects garbage on whichever thread happens to allocate, and a Qt object freed on a worker thread crashes.
So the collector is off while any of these runs.
"""

import atexit
import gc
import threading
import time
from collections.abc import Callable
from typing import TypeVar, cast

from PySide6.QtCore import QEventLoop, Qt, QThread, Signal
from PySide6.QtGui import QGuiApplication

from losmimo_core.basics.errors import Cancelled, PlannerError
from losmimo_core.basics.tasks import Callback, Progress
from losmimo_core.files.atomic import last_check

Job = Callable[[Callback], object]
Outcome = TypeVar("Outcome")

_SECONDS_BETWEEN_REPORTS = 0.05
_LONGEST_WAIT_FOR_DRAWING = 0.1
_UNNOTICED_MILLISECONDS = 30

# Holds each until it ends, even past its window: freeing a running thread aborts the process.
_started: set["JobThread"] = set()


class JobThread(QThread):
    progressed = Signal(object, object)

    def __init__(self, job: Job) -> None:
        super().__init__()
        self.setStackSize(16 << 20)  # LAPACK overflows the small stack that macOS gives a thread
        self.stopping = threading.Event()
        self.shown = threading.Event()
        self.outcome: object = None
        self._job, self._reported_at = job, 0.0

    def begin(self) -> None:
        gc.disable()
        _started.add(self)
        self.start()

    def _check(self) -> None:
        if self.stopping.is_set():
            raise Cancelled

    def _report(self, progress: Progress) -> None:
        self._check()
        if progress.partial is not None or time.monotonic() - self._reported_at > _SECONDS_BETWEEN_REPORTS:
            self._reported_at = time.monotonic()
            self.shown.clear()
            self.progressed.emit(self, progress)
            if progress.partial is not None:
                # Drawing takes three times as long while it has to share the interpreter with this thread.
                self.shown.wait(_LONGEST_WAIT_FOR_DRAWING)

    def run(self) -> None:
        last_check.set(self._check)  # a job that was cancelled writes no file
        try:
            self.outcome = self._job(self._report)
        except MemoryError:
            self.outcome = PlannerError("There is not enough memory for this. Use fewer antennas, points or trials.")
        except Exception as error:
            self.outcome = error


def any_running() -> bool:
    """Whether a thread still runs. If none does, the collector is on again."""
    _started.difference_update([thread for thread in _started if thread.wait(0)])
    if not _started:
        gc.enable()
    return bool(_started)


@atexit.register
def _wait_for_all() -> None:
    for thread in _started:
        thread.wait()


def keep_painting(loop: QEventLoop) -> None:
    """Run `loop` under a busy cursor. Clicks and keys are kept until it ends."""
    QGuiApplication.setOverrideCursor(Qt.CursorShape.BusyCursor)
    try:
        loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    finally:
        QGuiApplication.restoreOverrideCursor()


def off_thread(work: Callable[[], Outcome]) -> Outcome:
    """Do a short step on another thread, where the caller needs its outcome to go on, as closing needs a save's."""
    thread, loop = JobThread(lambda _: work()), QEventLoop()
    thread.finished.connect(loop.quit, Qt.ConnectionType.QueuedConnection)
    thread.begin()
    if not thread.wait(_UNNOTICED_MILLISECONDS):
        keep_painting(loop)
        thread.wait()
    any_running()
    if isinstance(thread.outcome, Exception):
        raise thread.outcome
    return cast(Outcome, thread.outcome)
