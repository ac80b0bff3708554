"""Both ends side by side: a row for each field, a column for each end."""

from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from losmimo_core.plan.entries import caption
from losmimo_core.plan.fields.kinds import as_text
from losmimo_core.plan.sections import END_TITLES, ENDS
from losmimo_gui.models.session import Session
from losmimo_gui.panels.order import BOTH_ENDS, end_headings, equipment_names, labels_in
from losmimo_gui.widgets.basics import ACROSS, ElidedLabel, Label, box, configured
from losmimo_gui.widgets.fields.row import Row
from losmimo_gui.widgets.fields.table import is_a_table
from losmimo_gui.widgets.form import Form, Offer

_SAME_TIP = (
    "The receiver takes the transmitter's array, limits and antennas, and follows what you type there.\n"
    "Each end keeps its own place and angles. A value typed for the receiver sets it free."
)


class EndsForm(Form):
    """While `same` is ticked, equipment that is typed for the transmitter counts for the receiver too."""

    def __init__(self, session: Session, offer: Offer) -> None:
        self._titles = {end: ElidedLabel() for end in ENDS}
        self._headings: dict[str, Label] = {}
        self.shows_headings = False
        super().__init__(session, labels_in(BOTH_ENDS), offer=offer)
        self.same = configured(QCheckBox("Same at both ends"), objectName="same at both ends", toolTip=_SAME_TIP)
        self.same.clicked.connect(self._copy)
        self._is_new_plan = True
        self._follow_plan()
        session.document.changed.connect(self._follow_plan)

    def controls(self) -> list[QWidget]:
        return [self.same, *super().controls()]

    def _place(self, grid: QGridLayout) -> list[list[Row]]:
        for column, end in enumerate(ENDS, 1):
            self._titles[end].setObjectName(f"title of {end}")
            self._titles[end].set_tone("accent")
            grid.addWidget(self._titles[end], 0, column)
            grid.setColumnStretch(column, 1)
        rows, headings = list(self.rows.values()), end_headings()
        pairs = [[tx, rx] for tx, rx in zip(rows[::2], rows[1::2], strict=True)]
        for pair in pairs:
            if (heading := headings[pair[0].key]) not in self._headings:
                self._headings[heading] = Label(heading, "faint")
                _add_line(grid, self._headings[heading])
            for row in pair:
                row.editor.setAccessibleName(caption(row.key))
            _place_pair(grid, *pair)
        return pairs

    def refresh(self) -> None:
        super().refresh()
        for end, title in self._titles.items():
            name = " ".join(as_text(self._session.document.entries.get(f"site.{end}_name")).split())
            title.setText(f"{name} ({end.capitalize()})" if name else END_TITLES[end].capitalize())
        in_sight = {heading for key, heading in end_headings().items() if not self.rows[key].editor.isHidden()}
        for heading, label in self._headings.items():
            label.setVisible(self.shows_headings and heading in in_sight)

    def _start_afresh(self) -> None:
        super()._start_afresh()
        self._is_new_plan = True

    def _follow_plan(self) -> None:
        """It ticks itself only for a plan that is opened: ends that merely become equal stay free."""
        entries = self._session.document.entries
        are_equal = all(
            as_text(entries.get(f"tx.{name}")) == as_text(entries.get(f"rx.{name}")) for name in equipment_names()
        )
        self.same.setChecked(are_equal and (self._is_new_plan or self.same.isChecked()))
        self._is_new_plan = False

    def _copy(self, is_ticked: bool) -> None:
        if is_ticked:
            document = self._session.document
            changes = {f"rx.{name}": document.entries.get(f"tx.{name}") for name in equipment_names()}
            document.edit(changes, "make both ends the same")

    def _changes(self, key: str, value: object) -> dict[str, object]:
        end, _, name = key.partition(".")
        is_shared = self.same.isChecked() and end == "tx" and name in equipment_names()
        return {key: value, f"rx.{name}": value} if is_shared else {key: value}


def _add_line(grid: QGridLayout, widget: QWidget) -> None:
    grid.addWidget(widget, grid.rowCount(), 0, 1, 3)


def _place_pair(grid: QGridLayout, tx: Row, rx: Row) -> None:
    if is_a_table(tx.key):  # too wide for a column
        for row in (tx, rx):
            row.label.setText(caption(row.key))
            for widget in (row.label, row.editor, row.remark):
                _add_line(grid, widget)
        return
    rx.label, line = tx.label, grid.rowCount()
    grid.addWidget(tx.label, line, 0)
    if tx.key.endswith(".position"):  # or the last of the three, the height, would be cut off
        grid.addLayout(box(ACROSS, (tx.laid_out(), 1), (rx.laid_out(), 1)), line + 1, 0, 1, 3)
    else:
        grid.addLayout(tx.laid_out(), line, 1)
        grid.addLayout(rx.laid_out(), line, 2)
    for row in (tx, rx):
        _add_line(grid, row.remark)
