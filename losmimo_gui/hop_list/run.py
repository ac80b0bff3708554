"""A list being planned, off the window's thread."""

from collections import deque
from collections.abc import Sequence
from contextlib import closing
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from losmimo_core.basics.tasks import Callback
from losmimo_core.files.hop_list.journal import Journal
from losmimo_core.reading.hop_list.rows import HopRow
from losmimo_core.studies.hop_list.map import unplanned, with_places
from losmimo_core.studies.hop_list.result import PENDING, HopResult
from losmimo_core.studies.hop_list.run import plan_rows
from losmimo_core.studies.hop_list.template import HopTemplate
from losmimo_gui.worker import Runner

Arrivals = deque[tuple[int, HopResult]]
_MILLISECONDS_BETWEEN_UPDATES = 200


def _plan(
    rows: dict[int, HopRow],
    template: HopTemplate,
    scheduler: str | None,
    journal: Journal,
    arrivals: Arrivals,
    callback: Callback,
) -> None:
    indices = list(rows)
    with closing(plan_rows(list(rows.values()), template, callback, scheduler)) as finishing:
        for position, hop in finishing:
            journal.add(indices[position], hop)
            arrivals.append((indices[position], hop))


class ListRun(QObject):
    """`hops` are in the list's order. `arrived` carries the indices of those that have just been planned."""

    arrived = Signal(object)

    def __init__(self, parent: QObject, runner: Runner) -> None:
        super().__init__(parent)
        self.runner = runner
        self.rows: Sequence[HopRow] = ()
        self.template = HopTemplate({}, None)
        self.hops: list[HopResult] = []
        self._journal = Journal(self.rows, self.template)
        self._arrivals: Arrivals = deque()
        self._timer = QTimer(self, interval=_MILLISECONDS_BETWEEN_UPDATES)
        self._timer.timeout.connect(self._collect)
        runner.busy_changed.connect(self._collect)

    @property
    def waiting(self) -> dict[int, HopRow]:
        return {index: self.rows[index] for index, hop in enumerate(self.hops) if hop.verdict == PENDING}

    def take(self, rows: Sequence[HopRow], template: HopTemplate) -> None:
        """The same rows on the same template keep what is planned. A late result of any others is dropped."""
        if (rows, template) != (self.rows, self.template):
            self.runner.abandon()
            self.forget_if_finished()
            self.rows, self.template, self._journal = rows, template, Journal(rows, template)
            self._arrivals = deque(self._journal.finished().items())
            self.hops = [unplanned(row) for row in rows]

    def forget_if_finished(self) -> None:
        """Only an unfinished list is kept for the next time that it is opened."""
        if not self.waiting:
            self._journal.remove()

    def go_on(self, scheduler: str | None) -> None:
        self._collect()
        if self.waiting and not self.runner.is_busy:
            self.runner.start(partial(_plan, self.waiting, self.template, scheduler, self._journal, self._arrivals))
            self._timer.start()

    def _collect(self) -> None:
        indices = []
        while self._arrivals:
            index, hop = self._arrivals.popleft()
            self.hops[index] = with_places(hop, self.rows[index])
            indices.append(index)
        if not self.runner.is_busy:
            self._timer.stop()
        if indices:
            self.arrived.emit(indices)
