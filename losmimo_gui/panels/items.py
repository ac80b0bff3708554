"""One of the plan's lists, such as its obstacles: pick an item, edit it, add or remove one."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QPushButton, QSizePolicy, QWidget

from losmimo_core.plan.lists import MOST_ITEMS, item_of, items_in
from losmimo_core.plan.sections import LISTS
from losmimo_gui.models.session import Session
from losmimo_gui.panels.order import item_labels
from losmimo_gui.widgets.basics import ACROSS, DOWN, box, configured
from losmimo_gui.widgets.form import Form, faults_of


class ItemForm(QWidget):
    """`grown` says that it has new controls."""

    grown = Signal()

    def __init__(self, session: Session, table: str) -> None:
        super().__init__()
        self._session, self._table = session, table
        self._form: Form | None = None
        self._shown_number = 0
        self._choice = configured(QComboBox(), objectName=f"{table}.choice", accessibleName=LISTS[table].title)
        self._choice.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._choice.activated.connect(self._show_item)
        self._add = configured(QPushButton("Add"), objectName=f"{table}.add", accessibleName=f"Add a {table}")
        self._add.clicked.connect(self._add_item)
        self._remove = configured(QPushButton("Remove"), objectName=f"{table}.remove")
        self._remove.clicked.connect(self._remove_item)
        row = box(ACROSS, self._choice, self._add, self._remove, margin=4)
        row.setStretch(0, 1)
        self._column = box(DOWN, row, parent=self)
        session.result.state_changed.connect(self.refresh)
        self.refresh()

    def controls(self) -> list[QWidget]:
        return [self._choice, self._add, self._remove, *(self._form.controls() if self._form else ())]

    def _add_item(self) -> None:
        row = self._choice.count()
        self._session.document.edit(
            {f"{self._table}.{row + 1}.name": f"{self._table.capitalize()} {row + 1}"}, f"add a {self._table}"
        )
        self.refresh()
        self._show_item(row)
        if self._form:
            next(each for each in self._form.rows.values() if each.field.blank == "required").editor.setFocus()

    def _remove_item(self) -> None:
        self._session.document.edit({f"{self._table}.{self._shown_number}": None}, f"remove a {self._table}")

    def refresh(self) -> None:
        items = items_in(self._session.document.entries, self._table)
        names = [f"{number}  {item.get('name', '')}".strip() for number, item in enumerate(items, 1)]
        if names != [self._choice.itemText(row) for row in range(self._choice.count())]:
            self._choice.clear()
            self._choice.addItems(names)
        self._choice.setEnabled(bool(items))
        self._remove.setEnabled(bool(items))
        self._add.setEnabled(len(items) < MOST_ITEMS)
        at_fault = [item[1] for key in faults_of(self._session) if (item := item_of(key)) and item[0] == self._table]
        wanted = at_fault[0] if at_fault else max(self._shown_number, 1)
        self._show_item(min(wanted, len(items)) - 1)

    def _show_item(self, row: int) -> None:
        self._choice.setCurrentIndex(row)
        if row + 1 == self._shown_number:
            return
        self._shown_number = row + 1
        if self._form:
            self._form.setParent(None)
            self._form.deleteLater()
            self._form = None
        if row >= 0:
            labels = {f"{self._table}.{row + 1}.{name}": label for name, label in item_labels(self._table).items()}
            self._form = Form(self._session, labels)
            self._column.addWidget(self._form)
            self.grown.emit()
