"""One section of the parameter panel: its essential fields, and the rest behind "More"."""

from collections.abc import Mapping

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSizePolicy, QToolButton, QWidget

from losmimo_core.plan.lists import items_in
from losmimo_core.plan.sections import FIELDS, LISTS
from losmimo_core.world.link_kind import LinkKind
from losmimo_gui.models.session import Session
from losmimo_gui.panels.items import ItemForm
from losmimo_gui.panels.order import FOLDED, SECTIONS_FOR, TITLES, found_keys, headings_in, labels_in
from losmimo_gui.widgets.basics import ACROSS, DOWN, box, configured
from losmimo_gui.widgets.form import Form, faults_of


class Section(QWidget):
    """Its form is built when it is first opened, which keeps the start quick. `grown` says so."""

    grown = Signal()

    def __init__(self, session: Session, name: str) -> None:
        super().__init__()
        self._session, self._name, self._labels = session, name, labels_in(name)
        self._kind, self._is_open = LinkKind.STUDY, False
        self.was_asked_for = False
        self._found: set[str] | None = None
        self._form: Form | ItemForm | None = None
        self._header = configured(QToolButton(autoRaise=True), objectName=f"section.{name}")
        self._header.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._header.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        font = self._header.font()
        font.setBold(True)
        self._header.setFont(font)
        self._header.clicked.connect(self._fold)
        self._more = configured(QToolButton(autoRaise=True), objectName=f"more.{name}", checkable=True)
        self._more.setAccessibleName(f"More of {TITLES[name]}")
        self._more.toggled.connect(self.refresh)
        self._column = box(DOWN, box(ACROSS, (self._header, 1), self._more), parent=self)
        self._column.setSpacing(0)

    def controls(self) -> list[QWidget]:
        return [self._header, self._more, *(self._form.controls() if self._form else ())]

    @property
    def is_in_use(self) -> bool:
        """Whether it holds a value or a fault. The Tolerance tab shows the errors' values."""
        entries = {} if self._name == "tolerance" else self._session.document.entries
        return bool(self._count_in({**entries, **faults_of(self._session)}))

    @property
    def has_finds(self) -> bool:
        return bool(self._found)

    def _count_in(self, entries: Mapping[str, object]) -> int:
        return len(items_in(entries, self._name) if self._name in LISTS else self._labels.keys() & entries.keys())

    def set_kind(self, kind: LinkKind) -> None:
        self._kind, self.was_asked_for = kind, False
        is_wanted = self._name in SECTIONS_FOR[kind] or self.is_in_use
        self._is_open = is_wanted and self._name not in FOLDED

    def search(self, query: str) -> None:
        self._found = found_keys(self._name, query) if query else None

    def unfold(self) -> None:
        self._is_open = self.was_asked_for = True

    def _fold(self) -> None:
        self._is_open = not self._is_open
        self.refresh()

    def _is_first(self, key: str) -> bool:
        """A section that is not the kind's own was opened on purpose, so it holds nothing back."""
        is_essential = self._kind in FIELDS[key].essential or self._name not in SECTIONS_FOR[self._kind]
        return is_essential or key in self._session.document.entries

    def _offer(self, key: str) -> bool | None:
        if self._found is not None:
            return key in self._found
        return None if self._more.isChecked() or self._is_first(key) else False

    def refresh(self) -> None:
        self._is_open |= bool(self._count_in(faults_of(self._session)))
        is_open = self._is_open if self._found is None else self.has_finds
        if is_open and self._form is None:
            self._build()
        if isinstance(self._form, Form):
            self._form.shows_headings = self._more.isChecked()
        if self._form:
            self._form.setVisible(is_open)
            self._form.refresh()
        count = self._count_in(self._session.document.entries)
        is_counted = count and not is_open and self._name != "project"
        self._header.setText(f"{TITLES[self._name]}  ({count})" if is_counted else TITLES[self._name])
        self._header.setArrowType(Qt.ArrowType.DownArrow if is_open else Qt.ArrowType.RightArrow)
        plan = self._session.document.last_good_plan
        has_more = any(not self._is_first(key) and (plan is None or plan.applies(key)) for key in self._labels)
        self._more.setText("Less" if self._more.isChecked() else "More")
        self._more.setVisible(is_open and has_more and self._found is None)

    def _build(self) -> None:
        if self._name in LISTS:
            self._form = ItemForm(self._session, self._name)
            self._form.grown.connect(self.grown)
        else:
            self._form = Form(self._session, self._labels, offer=self._offer, headings=headings_in(self._name))
        self._column.addWidget(self._form)
        self.grown.emit()
