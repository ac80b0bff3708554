"""The newest evaluation of the document, and whether it is current."""

from collections.abc import Callable
from dataclasses import replace
from enum import Enum, auto
from functools import partial

import numpy as np
from PySide6.QtCore import QObject, Qt, Signal

from losmimo_core import Cancelled, Evaluation, Layout, Plan, PlannerError, design, evaluate
from losmimo_core.basics.arrays import Mask
from losmimo_core.basics.tasks import Callback, Progress
from losmimo_core.pipeline.previewing import Previews, marked_as_stopped, needs_search
from losmimo_core.plan.fields.field import Stage
from losmimo_gui.models.document import Document
from losmimo_gui.worker import Runner


class State(Enum):
    CURRENT = auto()
    STOPPED = auto()  # the best layout of a search that was cancelled
    SEARCHING = auto()  # the best layout so far, for the present plan
    COMPUTING = auto()  # what is shown belongs to an earlier plan
    STALE = auto()  # the same, and nothing better is on its way


def _compute(plan: Plan, callback: Callback) -> tuple[Evaluation, State]:
    previews = Previews(plan, callback)
    try:
        previews.begin()
        return previews.finish(design(plan, previews)), State.CURRENT
    except Cancelled:
        if best := previews.best_so_far():
            return best, State.STOPPED
        raise


def _evaluate_again(plan: Plan, layout: Layout, state: State, callback: Callback) -> tuple[Evaluation, State]:
    result = evaluate(plan, layout, callback)
    return marked_as_stopped(result) if state is State.STOPPED else result, state


class Result(QObject):
    """`evaluation` is the last good one. `problem` says why there is no newer one."""

    evaluated = Signal()
    state_changed = Signal()

    def __init__(self, document: Document, runner: Runner) -> None:
        super().__init__(document)
        self.evaluation: Evaluation | None = None
        self.state = State.COMPUTING
        self.problem: PlannerError | None = None
        self._document, self._runner = document, runner
        document.changed.connect(self._recompute)
        document.replaced.connect(lambda: self._show(None, State.COMPUTING))
        runner.progressed.connect(self._on_progress)
        runner.succeeded.connect(self._on_success)
        runner.failed.connect(self._on_failure)

    @property
    def current(self) -> Evaluation | None:
        """The evaluation, if it is the finished one of the plan as it stands."""
        return self.evaluation if self.state in (State.CURRENT, State.STOPPED) else None

    @property
    def is_out_of_date(self) -> bool:
        """Whether what is shown belongs to an earlier plan."""
        return self.state in (State.COMPUTING, State.STALE)

    def broken(self, end: str) -> Mask:
        """Return which of an end's antennas are marked as breaking a limit: none of a provisional layout."""
        if self.evaluation is None:
            return np.zeros(0, bool)
        return np.asarray(self.evaluation.breaks_limits[end] & (self.state is not State.SEARCHING))

    def _set_state(self, state: State, problem: PlannerError | None = None) -> None:
        self.state, self.problem = state, problem
        self.state_changed.emit()

    def _show(self, evaluation: Evaluation | None, state: State) -> None:
        self.evaluation, self.state, self.problem = evaluation, state, None
        if evaluation:
            self._document.forget_earlier_layout()
        self.evaluated.emit()
        self.state_changed.emit()

    def _recompute(self) -> None:
        if self._document.plan is None:
            self._runner.abandon()
            self._set_state(State.STALE, next(iter(self._document.errors.values())))
        elif self._document.outdated <= Stage.FIGURES:
            self._set_state(State.COMPUTING)
            self._runner.start(partial(_compute, self._document.plan))
        elif self.current:
            self._bring_up_to_date(self.current, self.state)
        else:  # a failure stands; a search goes on, and its result is brought up to date when it comes
            self.state_changed.emit()

    def _bring_up_to_date(self, evaluation: Evaluation, state: State) -> None:
        """The plan may have other names or tolerances by now. Only the name of a wall or the like is in a result."""
        plan = self._document.plan or evaluation.plan
        if plan.lists == evaluation.plan.lists:
            self._show(replace(evaluation, plan=plan), state)
        else:
            self._set_state(State.COMPUTING)
            self._runner.start(partial(_evaluate_again, plan, evaluation.layout, state))

    def _on_progress(self, progress: Progress) -> None:
        if progress.partial is not None:
            self._show(progress.partial, State.SEARCHING)

    def _on_success(self, outcome: tuple[Evaluation, State]) -> None:
        evaluation, state = outcome
        if state is State.CURRENT:
            self._document.remember(evaluation.plan, evaluation.layout)
        self._bring_up_to_date(evaluation, state)

    def _on_failure(self, error: Exception) -> None:
        best = self.evaluation if self.state is State.SEARCHING else None
        if isinstance(error, PlannerError):
            self._set_state(State.STALE, error)
        elif best and needs_search(best.plan):  # the job was left behind, and could not hand its best over
            self._bring_up_to_date(marked_as_stopped(best), State.STOPPED)
        else:
            self._set_state(State.STALE, PlannerError("Cancelled before there was a result. Press F5 to design again."))


class Waiter(QObject):
    """Holds one command until the design is finished or has failed: a value typed just before it starts a new one."""

    def __init__(self, result: Result, parent: QObject, opens_dialog: bool = False) -> None:
        super().__init__(parent)
        self._result = result
        self._command: Callable[[], None] | None = None
        # A dialog blocks, so the views must be brought up to date before it opens.
        kind = Qt.ConnectionType.QueuedConnection if opens_dialog else Qt.ConnectionType.DirectConnection
        result.state_changed.connect(self._go_on, kind)

    def then(self, command: Callable[[], None]) -> None:
        self._command = command
        self._go_on()

    def _go_on(self) -> None:
        if self._command and (self._result.current or self._result.problem):
            command, self._command = self._command, None
            command()
