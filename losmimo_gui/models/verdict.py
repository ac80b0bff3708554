"""What the plan's measurement says of the present design."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from PySide6.QtCore import QObject, Signal

from losmimo_core import Evaluation, PlannerError
from losmimo_core.basics.arrays import Array
from losmimo_core.studies.acceptance.check import Finding
from losmimo_core.studies.acceptance.saved import kinds_in
from losmimo_core.studies.acceptance.verdict import Acceptance, accept
from losmimo_core.world.ends import ENDS
from losmimo_core.world.parts import parts_of
from losmimo_gui.models.document import Document
from losmimo_gui.models.result import Result
from losmimo_gui.models.selection import Antenna
from losmimo_gui.worker import Runner


@dataclass(frozen=True, eq=False)
class Mark:
    """An antenna that a finding names. `way_back` (3) is the unit vector along which it must move, or zero."""

    row: int
    kind: str
    way_back: Array


def antennas_of(finding: Finding) -> list[Antenna]:
    return [(label[:2].lower(), int(label[2:]) - 1) for label in finding.antennas]


def _marks(acceptance: Acceptance, end: str) -> list[Mark]:
    array = acceptance.design.layout.end(end)
    axes = {row: part.axes for part in parts_of(acceptance.design.world, array) for row in part.rows.tolist()}
    marks = []
    for finding in acceptance.findings:
        known = finding.offset_m if finding.is_certain else None  # a candidate gets no arrow
        offset = np.array(known or (0.0, 0.0))
        for row in (row for owner, row in antennas_of(finding) if owner == end):
            marks.append(Mark(row, finding.word, -offset @ axes[row][:2] / (np.linalg.norm(offset) or 1)))
    return marks


class Verdict(QObject):
    """`current` is None from the moment that the plan changes. `problem` says why no verdict is on its way."""

    changed = Signal()

    def __init__(self, document: Document, result: Result, runner: Runner) -> None:
        super().__init__(result)
        self.current: Acceptance | None = None
        self.problem: PlannerError | None = None
        self.runner, self._result = runner, result
        self._judged: Evaluation | None = None
        self._marks: dict[str, list[Mark]] = {}
        document.changing.connect(self._forget)
        result.state_changed.connect(self._follow)
        runner.succeeded.connect(self._show)
        runner.failed.connect(self._show_failure)

    def marks(self, end: str) -> list[Mark]:
        return self._marks[end] if self.current else []

    def _forget(self) -> None:
        if self._judged is not None:
            self.runner.abandon()
            self.current = self.problem = self._judged = None
            self.changed.emit()

    def _follow(self) -> None:
        design = self._result.current
        if design is self._judged:
            return
        self._forget()
        if design and kinds_in(design.plan):
            self._judged = design
            self.runner.start(partial(accept, design, ()))
            self.changed.emit()

    def _show(self, acceptance: Acceptance) -> None:
        self.current, self._marks = acceptance, {end: _marks(acceptance, end) for end in ENDS}
        self.changed.emit()

    def _show_failure(self, error: Exception) -> None:
        stopped = PlannerError("The check of the measurement was cancelled. Press F5 to run it again.")
        self.problem = error if isinstance(error, PlannerError) else stopped
        self.changed.emit()
