"""Both ends side by side: a row for each field, a column for each end."""

from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from losmimo_core.plan.entries import Entries, caption
from losmimo_core.plan.fields.kinds import as_text
from losmimo_core.plan.sections import END_TITLES, ENDS
from losmimo_core.plan.sections.spread import idle_when_spread, is_spread
from losmimo_gui.models.session import Session
from losmimo_gui.panels.order import BOTH_ENDS, end_headings, equipment_names, labels_in
from losmimo_gui.widgets.basics import ACROSS, ElidedLabel, Label, box, configured
from losmimo_gui.widgets.fields.row import Row
from losmimo_gui.widgets.fields.table import is_a_table
from losmimo_gui.widgets.form import Form, Offer
from losmimo_gui.wording.names import SPREAD_TITLES

_SAME_TIP = (
    "The receiver takes the transmitter's array, limits and antennas. What you then type for one end\n"
    "counts for both, in the rows marked =. Each end keeps its own place, heights and angles."
)
_SET_FREE = "That edit made the ends differ, and so unticked ‘Same at both ends’."
_COLUMNS = {"tx": 1, "rx": 3}
_MARK_COLUMN, _COLUMN_COUNT = 2, 4


class EndsForm(Form):
    """While `same` is ticked, equipment that is typed for either end counts for both, and its rows are marked."""

    def __init__(self, session: Session, offer: Offer) -> None:
        self._titles = {end: ElidedLabel() for end in ENDS}
        self._headings: dict[str, Label] = {}
        self._marks: dict[str, Label] = {}
        self._last_linked: Entries | None = None
        self.shows_headings = False
        self.same = configured(QCheckBox("Same at both ends (=)"), objectName="same at both ends", toolTip=_SAME_TIP)
        super().__init__(session, labels_in(BOTH_ENDS), offer=offer)
        self.same.clicked.connect(self._copy)
        self.same.toggled.connect(self._mark_linked)
        self._is_new_plan = True
        self._follow_plan()
        session.document.changed.connect(self._follow_plan)

    def controls(self) -> list[QWidget]:
        return [self.same, *super().controls()]

    def _place(self, grid: QGridLayout) -> list[list[Row]]:
        for end, column in _COLUMNS.items():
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
            line = grid.rowCount()
            _place_pair(grid, *pair)
            self._add_mark(grid, pair[0].key, line)
        return pairs

    def _add_mark(self, grid: QGridLayout, key: str, line: int) -> None:
        if _is_equipment(key) and not is_a_table(key):
            self._marks[key] = configured(Label("=", "accent"), objectName=f"{key}.same", toolTip="Same at both ends")
            grid.addWidget(self._marks[key], line, _MARK_COLUMN)

    def _mark_linked(self) -> None:
        is_linked = self.same.isChecked()
        for key, mark in self._marks.items():
            mark.setVisible(is_linked and not self.rows[key].editor.isHidden())
        for key, row in self.rows.items():
            if is_a_table(key):
                other = "Rx" if key.startswith("tx.") else "Tx"
                row.label.setText(f"{caption(key)} (= {other})" if is_linked else caption(key))

    def refresh(self) -> None:
        super().refresh()
        usual = SPREAD_TITLES if is_spread(self._session.document.entries) else END_TITLES
        for end, title in self._titles.items():
            name = " ".join(as_text(self._session.document.entries.get(f"site.{end}_name")).split())
            title.setText(f"{name} ({end.capitalize()})" if name else usual[end].capitalize())
        in_sight = {heading for key, heading in end_headings().items() if not self.rows[key].editor.isHidden()}
        for heading, label in self._headings.items():
            label.setVisible(self.shows_headings and heading in in_sight)
        self._mark_linked()

    def _show_state(self, row: Row, is_visible: bool, fault: str, first: Row) -> None:
        if is_a_table(row.key) and idle_when_spread(self._session.document.entries, row.key):
            is_visible = bool(fault) or self._is_offered(row.key)  # it has lines of its own
        super()._show_state(row, is_visible, fault, first)
        if row is not first and row.label is first.label:
            row.label.set_tone("ink" if self._applies(first.key) or self._applies(row.key) else "faint")

    def _start_afresh(self) -> None:
        super()._start_afresh()
        self._is_new_plan, self._last_linked = True, None

    def _follow_plan(self) -> None:
        """It ticks itself only for a plan that is opened, or by an undo: ends that merely become equal stay free."""
        entries = self._session.document.entries
        are_equal = not is_spread(entries) and all(
            as_text(entries.get(f"tx.{name}")) == as_text(entries.get(f"rx.{name}")) for name in equipment_names()
        )
        was_linked = self.same.isChecked() and not self._is_new_plan
        self.same.setChecked(are_equal and (self._is_new_plan or was_linked or entries == self._last_linked))
        if self.same.isChecked():
            self._last_linked = entries
        elif was_linked and self._last_linked:  # not the empty plan before the first is opened
            self._session.announced.emit(_SET_FREE)
        self._is_new_plan = False

    def _copy(self, is_ticked: bool) -> None:
        document = self._session.document
        if is_ticked:
            changes = {f"rx.{name}": document.entries.get(f"tx.{name}") for name in equipment_names()}
            document.edit(changes, "make both ends the same")
        self._last_linked = document.entries if is_ticked else None

    def _changes(self, key: str, value: object) -> dict[str, object]:
        if self.same.isChecked() and _is_equipment(key):
            return {f"{end}.{key.partition('.')[2]}": value for end in ENDS}
        return {key: value}


def _is_equipment(key: str) -> bool:
    return key.partition(".")[2] in equipment_names()


def _add_line(grid: QGridLayout, widget: QWidget) -> None:
    grid.addWidget(widget, grid.rowCount(), 0, 1, _COLUMN_COUNT)


def _place_pair(grid: QGridLayout, tx: Row, rx: Row) -> None:
    if is_a_table(tx.key):  # too wide for a column
        for row in (tx, rx):
            for widget in (row.label, row.editor, row.remark):
                _add_line(grid, widget)
        return
    rx.label, line = tx.label, grid.rowCount()
    grid.addWidget(tx.label, line, 0)
    if tx.key.endswith(".position"):  # or the last of the three, the height, would be cut off
        grid.addLayout(box(ACROSS, (tx.laid_out(), 1), (rx.laid_out(), 1)), line + 1, 0, 1, _COLUMN_COUNT)
    else:
        grid.addLayout(tx.laid_out(), line, _COLUMNS["tx"])
        grid.addLayout(rx.laid_out(), line, _COLUMNS["rx"])
    for row in (tx, rx):
        _add_line(grid, row.remark)
