"""A list as it is read, before anything is planned."""

from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QPlainTextEdit, QSplitter, QWidget

from losmimo_core.basics.errors import AmbiguityError
from losmimo_core.files.hop_list.opening import PLAN_KEYS
from losmimo_core.reading.hop_list.headings import UNUSED
from losmimo_core.reading.hop_list.table import HopList, examine_hop_list
from losmimo_core.studies.hop_list.map import table_as_read, unplanned
from losmimo_gui.hop_list.columns import ColumnsForm
from losmimo_gui.hop_list.map import HopMapView
from losmimo_gui.hop_list.table import RowsView
from losmimo_gui.hop_list.templates import TemplateChoice
from losmimo_gui.models.session import Session
from losmimo_gui.models.tables import TableModel
from losmimo_gui.widgets.basics import ACROSS, DOWN, Label, box, button, configured
from losmimo_gui.wording.shown import shown
from losmimo_gui.worker import Runner

_LEAD = "Check what each column holds, and that the hops lie where they should. The template gives what the list lacks."


class Preview(QWidget):
    """`found` is None while the file is being read, or if it cannot be."""

    confirmed = Signal()

    def __init__(self, session: Session, runner: Runner, path: Path, answers: Mapping[str, str]) -> None:
        super().__init__()
        self.path, self.answers, self._runner = path, dict(answers), runner
        self.found: HopList | None = None
        self.columns, self.map, self.rows = ColumnsForm(), HopMapView(), RowsView("Rows as read")
        self._model = TableModel(self)
        self.rows.setModel(self._model)
        self.templates = TemplateChoice(session, path)
        self.doubts = configured(QPlainTextEdit(readOnly=True), accessibleName="Doubts", tabChangesFocus=True)
        self.doubts.setFixedHeight(4 * self.fontMetrics().height() + 12)
        self.status = Label(wrap=True)
        self._start = button("Plan the hops", self.confirmed.emit)
        self._start.setDefault(True)
        self._lay_out()

        runner.succeeded.connect(self._show)
        runner.failed.connect(lambda error: self._say(str(error), "error"))
        self.columns.answered.connect(self._answer)
        self.templates.changed.connect(self._show_doubts)
        self.map.picked.connect(self.rows.selectRow)
        self.rows.selectionModel().currentRowChanged.connect(lambda row: self.map.select(row.row()))
        self._read()

    def _lay_out(self) -> None:
        right = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        both = QSplitter(childrenCollapsible=False)
        for splitter, panes, sizes in (
            (right, (self.map, self.rows), [400, 200]),
            (both, (self.columns, right), [520, 840]),
        ):
            for pane in panes:
                splitter.addWidget(pane)
            splitter.setSizes(sizes)
        foot = box(ACROSS, (self.status, 1), Label("Template"), self.templates, self._start)
        box(DOWN, Label(_LEAD, wrap=True), (both, 1), self.doubts, foot, parent=self, margin=8)

    def _answer(self, topic: str, answer: str) -> None:
        is_column = topic.startswith("column ")
        if topic == "sheet":  # the other answers were about another table
            self.answers.clear()
        # A meaning moves to the column that was given it last.
        self.answers = {
            other: given
            for other, given in self.answers.items()
            if not (is_column and (given == answer != UNUSED or other.endswith("-column")))
        }
        self.answers[topic] = answer
        self._read()

    def _read(self) -> None:
        self.found = None
        self._say(f"Reading {self.path.name}…", "faint")
        path, answers = self.path, dict(self.answers)
        self._runner.start(lambda callback: examine_hop_list(path, answers, PLAN_KEYS))

    def _say(self, text: str, tone: str, may_start: bool = False) -> None:
        self.status.setText(text)
        self.status.set_tone(tone)
        self._start.setEnabled(may_start)

    def _show(self, found: HopList) -> None:
        self.found = found
        self.columns.show_list(found)
        self.map.select(None)
        self.map.show_hops([unplanned(row) for row in found.rows])
        self._model.show(table_as_read(found.rows))
        self.rows.fit_columns()
        self._show_doubts()

    def _show_doubts(self) -> None:
        if (found := self.found) is None:
            return
        chosen = self.templates.chosen
        doubts = [doubt.message for doubt in (*found.doubts, *chosen.template.doubts(found.rows))]
        doubts += [chosen.caution] if chosen.caution else []
        self.doubts.setPlainText("\n".join(map(shown, doubts)))
        self.doubts.setVisible(bool(doubts))
        if found.fault:
            self._say(found.fault.question if isinstance(found.fault, AmbiguityError) else str(found.fault), "error")
        elif found.open_questions:
            self._say("Answer the questions above the columns first.", "error")
        else:
            bad = sum(row.error is not None for row in found.rows)
            faults = f" Rows that cannot be planned: {bad}." if bad else ""
            self._say(f"Hops in the list: {len(found.rows)}.{faults}", "warning" if bad else "ink", may_start=True)
