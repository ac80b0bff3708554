"""The fixes that have been tried on the plan as it stands, and work."""

import time
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Signal

from losmimo_core.basics.errors import Cancelled, Fix, InputError, PlannerError
from losmimo_core.basics.tasks import Callback, Progress
from losmimo_core.pipeline.fixes import TriedFix, fixes, tried_on_refusal
from losmimo_core.plan.entries import changed
from losmimo_core.plan.plan import make_plan
from losmimo_gui.models.document import Document
from losmimo_gui.models.result import Result
from losmimo_gui.wording.shown import shown
from losmimo_gui.worker import Runner

_PAUSE_STEPS, _SECONDS_A_STEP = 8, 0.05
_MOST_SECONDS = 30.0  # nobody asked for the trial, and on a large link it could run for an hour


def _after_a_pause(job: Callable[[Callback], object], callback: Callback) -> object:
    """A trial may be a long search, which would slow a drag or the next edit down for nothing."""
    for _ in range(_PAUSE_STEPS):
        callback(Progress(0.0, "Trying a fix"))
        time.sleep(_SECONDS_A_STEP)
    deadline = time.monotonic() + _MOST_SECONDS

    def until_the_deadline(progress: Progress) -> None:
        if time.monotonic() > deadline:
            raise Cancelled
        callback(progress)

    return job(until_the_deadline)


def _try_on_mistake(document: Document, mistake: PlannerError) -> list[Fix]:
    """A plan may hold several mistakes, so a fix need only end its own."""
    if mistake.fix is None:
        return []
    try:
        make_plan(changed(document.entries, mistake.fix.changes), document.folder)
    except InputError as error:
        if error.key == mistake.key:
            return []
    return [mistake.fix]


class Fixes(QObject):
    found = Signal()

    def __init__(self, document: Document, result: Result, runner: Runner) -> None:
        super().__init__(document)
        self._document, self._result, self.runner = document, result, runner
        self._working: list[Fix] = []
        self._tried: list[TriedFix] = []
        self._tried_on: object = None
        result.state_changed.connect(self._try_all)
        runner.progressed.connect(lambda progress: self._take(progress.partial))
        runner.succeeded.connect(self._take)

    def works(self, fix: Fix | None) -> bool:
        return fix in self._working

    def apply(self, fix: Fix) -> None:
        """The layout of the trial comes with it, so there is no second search."""
        for tried in self._tried:
            if tried.fix == fix:
                self._document.remember(tried.result.plan, tried.result.layout)
        self._document.edit(fix.changes, shown(fix.label).lower())

    def _try_all(self) -> None:
        result, problem, plan = self._result.current, self._result.problem, self._document.plan
        subject = problem or (result.warnings if result else None)
        if subject is self._tried_on:
            return
        self._tried_on, self._working, self._tried = subject, [], []
        self.runner.abandon()
        if problem and plan is None:
            self._working = _try_on_mistake(self._document, problem)
        elif problem and problem.fix and plan:
            self.runner.start(partial(_after_a_pause, partial(tried_on_refusal, plan, problem)))
        elif result and any(advice.fix for advice in result.warnings):
            self.runner.start(partial(_after_a_pause, partial(fixes, result)))

    def _take(self, found: object) -> None:
        if isinstance(found, TriedFix):
            self._tried.append(found)
            self._working.append(found.fix)
            self.found.emit()
