"""The fixes that have been tried on the plan as it stands, and work."""

from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QObject, Signal

from losmimo_core.basics.errors import Fix, InputError, PlannerError
from losmimo_core.basics.tasks import Callback, Progress
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.pipeline.fixes import mended, mended_refusal
from losmimo_core.plan.entries import changed
from losmimo_core.plan.plan import Plan, make_plan
from losmimo_core.showing.summary import shown_warnings
from losmimo_gui.models.document import Document
from losmimo_gui.models.result import Result
from losmimo_gui.worker import Runner


@dataclass(frozen=True, eq=False)
class Working:
    """`outcome` is what the fix leads to, if that took a design to find out."""

    fix: Fix
    outcome: Evaluation | None


def _try_on_warnings(result: Evaluation, callback: Callback) -> None:
    for advice in shown_warnings(result):
        if advice.fix and (outcome := mended(result, advice, callback)):
            callback(Progress(1.0, "Trying a fix", Working(advice.fix, outcome)))


def _try_on_refusal(plan: Plan, refusal: PlannerError, callback: Callback) -> None:
    if refusal.fix and (outcome := mended_refusal(plan, refusal, callback)):
        callback(Progress(1.0, "Trying a fix", Working(refusal.fix, outcome)))


def _try_on_mistake(document: Document, mistake: PlannerError) -> list[Working]:
    """A plan may hold several mistakes, so a fix need only end its own."""
    if mistake.fix is None:
        return []
    try:
        make_plan(changed(document.entries, mistake.fix.changes), document.folder)
    except InputError as error:
        if error.key == mistake.key:
            return []
    return [Working(mistake.fix, None)]


class Fixes(QObject):
    found = Signal()

    def __init__(self, document: Document, result: Result, runner: Runner) -> None:
        super().__init__(document)
        self._document, self._result, self._runner = document, result, runner
        self._working: list[Working] = []
        self._tried_on: object = None
        result.state_changed.connect(self._try_all)
        runner.progressed.connect(self._take)

    def works(self, fix: Fix | None) -> bool:
        return any(working.fix == fix for working in self._working)

    def apply(self, fix: Fix) -> None:
        """The layout of the trial comes with it, so there is no second search."""
        for working in self._working:
            if working.fix == fix and working.outcome:
                self._document.remember(working.outcome.plan, working.outcome.layout)
        self._document.edit(fix.changes, fix.label.lower())

    def _try_all(self) -> None:
        result, problem, plan = self._result.current, self._result.problem, self._document.plan
        subject = problem or (result.warnings if result else None)
        if subject is self._tried_on:
            return
        self._tried_on, self._working = subject, []
        self._runner.abandon()
        if problem and plan is None:
            self._working = _try_on_mistake(self._document, problem)
        elif problem and problem.fix and plan:
            self._runner.start(partial(_try_on_refusal, plan, problem))
        elif result and any(advice.fix for advice in result.warnings):
            self._runner.start(partial(_try_on_warnings, result))

    def _take(self, progress: Progress) -> None:
        if isinstance(progress.partial, Working):
            self._working.append(progress.partial)
            self.found.emit()
