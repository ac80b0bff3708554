"""Previews a coordinate file, and asks what it leaves open."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import zip_longest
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
from losmimo_core.basics.messages import Fixed, join, say, titled
from losmimo_core.basics.tasks import Callback
from losmimo_core.files.tables import UNITS
from losmimo_core.reading.coordinates.file_points import FilePoints
from losmimo_core.reading.coordinates.options import DECIMAL_MARKS, SURVEYORS_FORMATS, Question, ReadOptions
from losmimo_core.reading.coordinates.points import points_in
from losmimo_core.reading.coordinates.sources.detect import EXTENSIONS, read_source
from losmimo_core.reading.text import read_bytes
from losmimo_gui.models.session import Session
from losmimo_gui.models.tables import TableModel
from losmimo_gui.widgets.basics import ACROSS, DOWN, STRETCH, Combo, Label, box, button, configured, show_error

_FROM_FILE = "as the file says"
_PREVIEW_ROWS = 200
_MOST_ANSWERS = 4


def _read(
    data: bytes, name: str, options: ReadOptions, wavelength: float | None, callback: Callback
) -> tuple[str, FilePoints | InputError]:
    """Return the file's first rows as cells, and its points or what stands in their way."""
    cells = ""
    try:
        source = read_source(data, name, options.sheet)
        rows = source.sheet.rows[:_PREVIEW_ROWS]
        cells = "\n".join(
            f"{row.line:3}  " + " │ ".join(row.text(c)[:30] for c in range(len(row.cells))) for row in rows
        )
        return cells, points_in(source, name, options, wavelength)
    except InputError as error:
        return cells, error


def _preview(points: FilePoints) -> Table:
    values, titles = (points.own, ("u", "v", "depth")) if points.xyz is None else (points.xyz, ("x", "y", "z"))
    if points.places is not None:
        titles = ("East", "North", "Up")
    assert values is not None
    rows = [
        (points.ends[n] or "", points.names[n], *(Fixed(v, 4) for v in row))
        for n, row in enumerate(values[:_PREVIEW_ROWS])
    ]
    return Table("", ("End", "Name", *(titled(title) for title in titles)), rows)


class ImportDialog(QDialog):
    """One dialog serves many files. It hands the points and the chosen use to `take`, which may raise `InputError`."""

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(parent)
        self._session, self._runner = session, session.jobs.runner()
        self._source = b"", ""
        self._points: FilePoints | None = None
        self._take: Callable[[FilePoints, str], object] = lambda points, use: None
        self._use = Combo(name="use")
        self._choices = {
            "unit": Combo([_FROM_FILE, *UNITS, "usft"], "unit"),
            "format": Combo([_FROM_FILE, *(name.upper() for name in SURVEYORS_FORMATS)], "format"),
            "decimal": Combo([_FROM_FILE, *DECIMAL_MARKS], "decimal"),
        }
        self._typed = {
            "columns": configured(
                QLineEdit(placeholderText="as the file says, or such as name,x,y,z (a - skips one)"),
                objectName="columns",
            ),
            "sheet": configured(QLineEdit(placeholderText="the only one with points"), objectName="sheet"),
            "crs": configured(
                QLineEdit(placeholderText="as the file says, or for map coordinates a code such as EPSG:32632"),
                objectName="crs",
            ),
        }
        form = QFormLayout()
        form.addRow("Use as", self._use)
        captions = ("Unit", "Surveyor's format", "Decimal mark", "Columns", "Sheet or layers", "Map system")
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
        self._offered: list[tuple[str, str]] = []
        self.answers = [button("", partial(self._answer, number)) for number in range(_MOST_ANSWERS)]
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self.ok = buttons.button(QDialogButtonBox.StandardButton.Ok)
        buttons.accepted.connect(self._confirm)
        buttons.rejected.connect(self.reject)
        panes = box(ACROSS, (box(DOWN, Label("In the file"), self._cells), 1), (box(DOWN, Label("As read"), table), 1))
        box(DOWN, (panes, 1), self.status, box(ACROSS, *self.answers, STRETCH), form, buttons, parent=self, margin=10)
        self._runner.succeeded.connect(self._show_reading)
        self.resize(1060, 600)

    def ask_file(self, title: str, uses: Sequence[str], take: Callable[[FilePoints, str], object]) -> None:
        filters = f"Coordinates ({' '.join(f'*.{extension}' for extension in EXTENSIONS)});;All files (*)"
        name, _ = QFileDialog.getOpenFileName(
            self.parentWidget(), title, str(self._session.settings.value("folder", "")), filters
        )
        try:
            if name:
                self.ask(read_bytes(Path(name)), Path(name).name, uses, take)
        except InputError as error:
            show_error(self.parentWidget() or self, error)

    def ask(self, data: bytes, name: str, uses: Sequence[str], take: Callable[[FilePoints, str], object]) -> None:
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
        self._offer(None)
        self._runner.start(partial(_read, *self._source, ReadOptions(**answers), plan.wavelength if plan else None))

    def _show_reading(self, outcome: tuple[str, FilePoints | InputError]) -> None:
        cells, found = outcome
        self._cells.setPlainText(cells)
        self._points = found if isinstance(found, FilePoints) else None
        self._model.show(_preview(found) if isinstance(found, FilePoints) else Table("", (), ()))
        self.ok.setEnabled(isinstance(found, FilePoints))
        if isinstance(found, FilePoints):
            ends = ", ".join(f"{found.ends.count(end)} {end}" for end in ("tx", "rx") if end in found.ends)
            lines = [f"{len(found)} antennas read ({ends or 'the file names no end'})."]
            self._say(join("\n", lines + [note.message for note in found.notes]), "warning" if found.notes else "ink")
        else:
            self._show_fault(found)

    def _show_fault(self, error: InputError) -> None:
        self._offer(error if isinstance(error, Question) else None)
        if isinstance(error, AmbiguityError):
            self._say(say("{} Answer below.", error.question), "warning")
            {**self._choices, **self._typed}[error.option].setFocus()
        else:
            self._say(str(error), "error")

    def _offer(self, question: Question | None) -> None:
        """Show a button for each likely answer."""
        answers = question.answers if question else {}
        self._offered = [(question.option, value) for value in answers.values()] if question else []
        for each, meaning in zip_longest(self.answers, list(answers)[:_MOST_ANSWERS], fillvalue=None):
            assert each is not None
            each.setVisible(meaning is not None)
            each.setText((meaning or "").replace("&", "&&"))

    def _answer(self, number: int) -> None:
        option, value = self._offered[number]
        self._typed[option].setText(value)
        self._reread()

    def _say(self, text: str, tone: str) -> None:
        self.status.setText(text)
        self.status.set_tone(tone)

    def _confirm(self) -> None:
        try:
            if self._points is not None:
                self._take(self._points, self._use.currentText())
                self.accept()
        except InputError as error:
            self._show_fault(error)
