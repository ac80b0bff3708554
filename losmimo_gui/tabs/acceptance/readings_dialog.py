"""A table in which a modem's levels and stream SNRs are typed, beside the planned ones."""

from functools import partial

from PySide6.QtWidgets import QGridLayout, QLineEdit, QScrollArea, QWidget

from losmimo_core import Evaluation
from losmimo_core.basics.errors import Read
from losmimo_core.reading.measured.readings import read_readings
from losmimo_core.studies.acceptance.blank_readings import Blank, blank_readings
from losmimo_core.world.measurement import Readings
from losmimo_gui.tabs.acceptance.asking import ReadingDialog
from losmimo_gui.widgets.basics import DOWN, Label, box, configured
from losmimo_gui.worker import Runner

_HOW = "Type what the modem shows in clear air, and leave the rest empty. A level is of one far antenna alone."
_TITLES = "from\tto\tport\tlevel_dbm\tstream\tsnr_db"


def _is_stream(blank: Blank) -> bool:
    return len(blank.name) == 1


def _title(blank: Blank) -> str:
    return f"Stream {blank.name[0]}" if _is_stream(blank) else "{} to {} {}".format(*blank.name).strip()


def _line(blank: Blank, typed: str) -> str:
    """Return a row under `_TITLES`."""
    skipped = [""] * 4 if _is_stream(blank) else []
    return "\t".join([*skipped, *blank.name, " ".join(typed.split())])


class ReadingsDialog(ReadingDialog):
    def __init__(self, runner: Runner, parent: QWidget, design: Evaluation) -> None:
        super().__init__(runner, parent, "A modem's readings")
        self._fields: list[tuple[Blank, QLineEdit]] = []
        self._table = QScrollArea(widgetResizable=True)
        box(DOWN, Label(_HOW, "faint", wrap=True), (self._table, 1), self.status, self.buttons, parent=self, margin=10)
        self.resize(440, 520)
        runner.succeeded.connect(self._show)
        self.read(partial(blank_readings, design))

    def _show(self, outcome: list[Blank] | Read[Readings]) -> None:
        if isinstance(outcome, Read):
            levels, streams = len(outcome.taken.levels), len(outcome.taken.streams)
            self.offer(outcome, f"Levels read: {levels}. Streams read: {streams}.")
        else:
            self._lay_out(sorted(outcome, key=_is_stream, reverse=True))  # the few streams before the many levels

    def _lay_out(self, blanks: list[Blank]) -> None:
        form = QWidget()
        grid = QGridLayout(form)
        grid.setVerticalSpacing(2)
        for column, title in enumerate(("Reading", "Planned", "Measured")):
            grid.addWidget(Label(title, "faint"), 0, column)
        for row, blank in enumerate(blanks, 1):
            unit, title = "dB" if _is_stream(blank) else "dBm", _title(blank)
            typed = "" if blank.measured is None else f"{blank.measured:g}"
            field = configured(QLineEdit(typed, placeholderText=unit), objectName=title, accessibleName=title)
            field.textEdited.connect(self._reread)
            planned = Label("–" if blank.planned is None else f"{blank.planned:.1f} {unit}")
            for column, widget in enumerate((Label(title), planned, field)):
                grid.addWidget(widget, row, column)
            self._fields.append((blank, field))
        grid.setRowStretch(len(blanks) + 1, 1)
        self._table.setWidget(form)
        self._fields[0][1].setFocus()
        self._reread()

    def _reread(self) -> None:
        if lines := [_line(blank, field.text()) for blank, field in self._fields if field.text().strip()]:
            self.read(lambda _: read_readings("\n".join([_TITLES, *lines]), "Typed readings"))
        else:
            self.wait_for("Nothing is typed yet.")
