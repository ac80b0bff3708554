"""Previews a coordinate file, and asks what it leaves open."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QLineEdit,
    QPlainTextEdit,
    QTableView,
    QWidget,
)

from losmimo_core.basics.charts import Table
from losmimo_core.basics.errors import AmbiguityError, InputError
from losmimo_core.basics.tasks import Callback
from losmimo_core.files.tables import UNITS
from losmimo_core.reading.cells import read_sheet
from losmimo_core.reading.coordinates.columns import FORMATS
from losmimo_core.reading.coordinates.points import DECIMAL_MARKS, Points, ReadOptions, parse_points
from losmimo_core.reading.text import read_bytes
from losmimo_gui.models.session import Session
from losmimo_gui.models.tables import TableModel
from losmimo_gui.widgets.basics import ACROSS, DOWN, Combo, Label, box, configured, show_error

_FROM_FILE = "as the file says"
_PREVIEW_ROWS = 200


def _read(
    data: bytes, name: str, options: ReadOptions, wavelength: float | None, callback: Callback
) -> tuple[str, Points | InputError]:
    """Return the file's first rows as cells, and its points or what stands in their way."""
    cells = ""
    try:
        rows = read_sheet(data, name, options.sheet).rows[:_PREVIEW_ROWS]
        cells = "\n".join(
            f"{row.line:3}  " + " │ ".join(row.text(c)[:30] for c in range(len(row.cells))) for row in rows
        )
        return cells, parse_points(data, name, options, wavelength)
    except InputError as error:
        return cells, error


def _preview(points: Points) -> Table:
    values, titles = (points.xyz, "xyz") if points.xyz is not None else (points.face, "uv")
    assert values is not None
    rows = [
        (points.ends[n] or "", points.names[n], *(f"{v:.4f}" for v in row))
        for n, row in enumerate(values[:_PREVIEW_ROWS])
    ]
    return Table("", ("End", "Name", *(f"{title} (m)" for title in titles)), rows)


class ImportDialog(QDialog):
    """One dialog serves many files. It hands the points and the chosen use to `take`, which may raise `InputError`."""

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(parent)
        self._session, self._runner = session, session.jobs.runner()
        self._source = b"", ""
        self._points: Points | None = None
        self._take: Callable[[Points, str], object] = lambda points, use: None
        self._use = Combo(name="use")
        self._choices = {
            "unit": Combo([_FROM_FILE, *UNITS], "unit"),
            "format": Combo([_FROM_FILE, *(name.upper() for name in FORMATS)], "format"),
            "decimal": Combo([_FROM_FILE, *DECIMAL_MARKS], "decimal"),
        }
        self._typed = {
            "columns": configured(
                QLineEdit(placeholderText="as the file says, or such as name,x,y,z (a - skips one)"),
                objectName="columns",
            ),
            "sheet": configured(QLineEdit(placeholderText="the only one with numbers"), objectName="sheet"),
        }
        form = QFormLayout()
        form.addRow("Use as", self._use)
        captions = ("Unit", "Surveyor's format", "Decimal mark", "Columns", "Sheet")
        for caption, editor in zip(captions, [*self._choices.values(), *self._typed.values()], strict=True):
            form.addRow(caption, editor)
        for combo in self._choices.values():
            combo.activated.connect(self._reread)
        for line in self._typed.values():
            line.textEdited.connect(self._reread)
        self._cells = QPlainTextEdit(readOnly=True, lineWrapMode=QPlainTextEdit.LineWrapMode.NoWrap)
        self._cells.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self._model, table = TableModel(self), QTableView()
        table.setModel(self._model)
        table.verticalHeader().hide()
        self.status = Label(wrap=True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self.ok = buttons.button(QDialogButtonBox.StandardButton.Ok)
        buttons.accepted.connect(self._confirm)
        buttons.rejected.connect(self.reject)
        panes = box(ACROSS, (box(DOWN, Label("In the file"), self._cells), 1), (box(DOWN, Label("As read"), table), 1))
        box(DOWN, (panes, 1), self.status, form, buttons, parent=self, margin=10)
        self._runner.succeeded.connect(self._show_reading)
        self.resize(1060, 560)

    def ask_file(self, title: str, uses: Sequence[str], take: Callable[[Points, str], object]) -> None:
        filters = "Coordinates (*.csv *.tsv *.txt *.xlsx *.pnezd *.xyz *.dat);;All files (*)"
        name, _ = QFileDialog.getOpenFileName(
            self.parentWidget(), title, str(self._session.settings.value("folder", "")), filters
        )
        try:
            if name:
                self.ask(read_bytes(Path(name)), Path(name).name, uses, take)
        except InputError as error:
            show_error(self.parentWidget() or self, error)

    def ask(self, data: bytes, name: str, uses: Sequence[str], take: Callable[[Points, str], object]) -> None:
        self._source, self._take = (data, name), take
        self.setWindowTitle(f"Import {name}")
        self._use.clear()
        self._use.addItems(list(uses))
        for combo in self._choices.values():
            combo.setCurrentIndex(0)
        for line in self._typed.values():
            line.clear()
        self._reread()
        self.open()

    def _reread(self) -> None:
        answers = {
            option: combo.currentText() if combo.currentIndex() else None for option, combo in self._choices.items()
        }
        answers |= {option: line.text().strip() or None for option, line in self._typed.items()}
        plan = self._session.document.plan
        self.ok.setEnabled(False)
        self._runner.start(partial(_read, *self._source, ReadOptions(**answers), plan.wavelength if plan else None))

    def _show_reading(self, outcome: tuple[str, Points | InputError]) -> None:
        cells, found = outcome
        self._cells.setPlainText(cells)
        self._points = found if isinstance(found, Points) else None
        self._model.show(_preview(found) if isinstance(found, Points) else Table("", (), ()))
        self.ok.setEnabled(isinstance(found, Points))
        if isinstance(found, Points):
            ends = ", ".join(f"{found.ends.count(end)} {end}" for end in ("tx", "rx") if end in found.ends)
            self._say(f"{len(found)} antennas read ({ends or 'the file names no end'}).", "ink")
        elif isinstance(found, AmbiguityError):
            self._say(f"{found.question} Answer below.", "warning")
            {**self._choices, **self._typed}[found.option].setFocus()
        else:
            self._say(str(found), "error")

    def _say(self, text: str, tone: str) -> None:
        self.status.setText(text)
        self.status.set_tone(tone)

    def _confirm(self) -> None:
        try:
            if self._points is not None:
                self._take(self._points, self._use.currentText())
                self.accept()
        except InputError as error:
            self._say(str(error), "error")
