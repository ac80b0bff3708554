"""Asks which ports of a measured channel's files are which, and shows what is taken."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QGridLayout, QLineEdit, QScrollArea, QWidget

from losmimo_core import Evaluation
from losmimo_core.basics.charts import HeatMap, Table
from losmimo_core.basics.errors import InputError, Read
from losmimo_core.basics.tasks import Callback
from losmimo_core.reading.measured.channel import read_channel, read_whole
from losmimo_core.reading.measured.pieces import ChannelFile
from losmimo_core.reading.measured.ports import port_map
from losmimo_core.showing.measured_ports import ports_map
from losmimo_core.world.measurement import MeasuredChannel
from losmimo_gui.plots.figure_view import FigureRow
from losmimo_gui.tabs.acceptance.asking import ReadingDialog
from losmimo_gui.widgets.basics import DOWN, Label, box, configured
from losmimo_gui.worker import Runner

_COLUMNS = {"tx-ports": "Ports that transmit", "rx-ports": "Ports that receive", "variable": "Variable and axes"}
_MOST_FORM_HEIGHT = 150


@dataclass(frozen=True, eq=False)
class _Preview:
    """`levels` is the picture of the file in hand, and `found` the channel or what stands in its way."""

    levels: HeatMap | None
    antennas: Table
    found: Read[MeasuredChannel] | InputError


def _port_names(design: Evaluation, end: str) -> list[str]:
    array, sides = design.layout.end(end), (" V", " H") if design.plan.radio.ports == 2 else ("",)
    return [array.label(row) + side for row in range(len(array)) for side in sides]


def _antennas(design: Evaluation, file: ChannelFile) -> Table:
    rows = []
    for end, typed in (("tx", file.tx_ports), ("rx", file.rx_ports)):
        names = _port_names(design, end)
        with suppress(InputError):  # the reader names the mistake
            in_file, in_plan = port_map(typed or f"1-{len(names)}")
            pairs = zip(in_file, in_plan or range(len(in_file)), strict=True)
            rows += [(port + 1, names[own] if own < len(names) else None) for port, own in pairs]
    return Table("Which port is which antenna", ("Port in the file", "Antenna"), rows)


def _preview(design: Evaluation, files: list[ChannelFile], in_hand: int, callback: Callback) -> _Preview:
    file, plan, levels = files[in_hand], design.plan, None
    shape = len(_port_names(design, "rx")), len(_port_names(design, "tx"))
    with suppress(InputError):
        held = read_whole(file, plan.link.frequency)
        levels = ports_map(held)
        levels = ports_map(held, file.tx_ports, file.rx_ports)
    antennas = _antennas(design, file)
    try:
        return _Preview(levels, antennas, read_channel(files, shape, plan.link.frequency, plan.radio.ports))
    except InputError as error:
        is_said = file.tx_ports and file.rx_ports
        return _Preview(levels, antennas if is_said else replace(antennas, rows=[]), error)


class ChannelDialog(ReadingDialog):
    def __init__(self, runner: Runner, parent: QWidget, design: Evaluation, paths: list[Path]) -> None:
        super().__init__(runner, parent, "A measured channel")
        self._design, self._paths, self._in_hand = design, paths, 0
        self._fields: list[list[QLineEdit]] = []
        self.figures, form = FigureRow(), QWidget()
        grid = QGridLayout(form)
        for column, title in enumerate(_COLUMNS.values(), 1):
            grid.addWidget(Label(title), 0, column)
        for number, path in enumerate(paths):
            grid.addWidget(Label(path.name), number + 1, 0)
            self._fields.append([self._field(number, option) for option in _COLUMNS])
            for column, field in enumerate(self._fields[-1], 1):
                grid.addWidget(field, number + 1, column)
        scroller = QScrollArea(widgetResizable=True)
        scroller.setWidget(form)
        scroller.setFixedHeight(min(form.sizeHint().height() + 4, _MOST_FORM_HEIGHT))
        how = "List the file's ports in the order of the plan's antennas."
        if len(paths) > 1:
            how += (
                " For a piece, add which of the plan's they are: 3-4=5-6 makes its ports 3 and 4 the fifth and sixth."
            )
        items = (Label(how, "faint", wrap=True), scroller, self.status, (self.figures, 1), self.buttons)
        box(DOWN, *items, parent=self, margin=10)
        self.runner.succeeded.connect(self._show)
        self.resize(860, 600)
        self._reread()

    def fill_in_order(self) -> None:
        senders, hearers = (len(_port_names(self._design, end)) for end in ("tx", "rx"))
        self._fields[0][0].setText(f"1-{senders}")
        self._fields[0][1].setText(f"{senders + 1}-{senders + hearers}")
        self._reread()

    def _field(self, number: int, option: str) -> QLineEdit:
        name = f"{_COLUMNS[option]}, {self._paths[number].name}"
        field = configured(QLineEdit(), objectName=f"{option} {number + 1}", accessibleName=name)
        field.setPlaceholderText(
            "only for npz and MAT files" if option == "variable" else "a list, or a range with a dash"
        )
        field.textEdited.connect(self._reread)
        field.installEventFilter(self)
        return field

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The picture is of the file whose fields have the focus."""
        if event.type() == QEvent.Type.FocusIn:
            number = next(number for number, fields in enumerate(self._fields) if watched in fields)
            if number != self._in_hand:
                self._in_hand = number
                self._reread()
        return False

    def _reread(self) -> None:
        rows = zip(self._paths, self._fields, strict=True)
        files = [ChannelFile(path, *(field.text().strip() for field in fields)) for path, fields in rows]
        self.read(partial(_preview, self._design, files, self._in_hand))

    def _show(self, preview: _Preview) -> None:
        title = f"{self._paths[self._in_hand].name}: the block that is taken is outlined"
        levels = replace(preview.levels, title=title) if preview.levels else None
        self.figures.show_figures(levels, preview.antennas, widths=(5, 2))
        if isinstance(preview.found, InputError):
            self.show_fault(preview.found)
        else:
            hearers, senders = preview.found.taken.matrix.shape
            self.offer(preview.found, f"Read {senders} transmit and {hearers} receive ports.")
