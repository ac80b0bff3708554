"""One section of the parameter panel: its essential fields, or all of them."""

from collections.abc import Mapping

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSizePolicy, QToolButton, QWidget

from losmimo_core.files.catalogue import DISH
from losmimo_core.plan.lists import items_in
from losmimo_core.plan.sections import LISTS
from losmimo_core.plan.sections.spread import idle_when_spread, is_spread
from losmimo_core.world.link_kind import LinkKind
from losmimo_gui.models.session import Session
from losmimo_gui.models.steps import Step
from losmimo_gui.panels.ends import EndsForm
from losmimo_gui.panels.items import ItemForm
from losmimo_gui.panels.modes import ModesForm
from losmimo_gui.panels.order import (
    BOTH_ENDS,
    FOLDED,
    SECTIONS_FOR,
    TITLES,
    found_keys,
    is_essential,
    keeps_its_place,
    labels_in,
)
from losmimo_gui.widgets.basics import ACROSS, DOWN, box, configured
from losmimo_gui.widgets.catalogue import CatalogueButton
from losmimo_gui.widgets.climate import ClimateSource
from losmimo_gui.widgets.form import Form, faults_of


class Section(QWidget):
    """Its form is built when it is first opened, which keeps the start quick. `grown` says so."""

    grown = Signal()

    def __init__(self, session: Session, name: str) -> None:
        super().__init__()
        self._session, self._name, self._labels = session, name, labels_in(name)
        self._kind, self._is_open = LinkKind.STUDY, False
        self._step, self._shows_all, self.was_asked_for = session.step, False, False
        self._given: set[str] = set()  # a field that is emptied stays where it is
        self._found: set[str] | None = None
        self._climate: ClimateSource | None = None
        self._form: Form | ItemForm | ModesForm | None = None
        self._dishes: CatalogueButton | None = None
        self._header = configured(QToolButton(autoRaise=True), objectName=f"section.{name}")
        self._header.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._header.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        font = self._header.font()
        font.setBold(True)
        self._header.setFont(font)
        self._header.clicked.connect(self._fold)
        self._top = box(ACROSS, (self._header, 1))
        self._column = box(DOWN, self._top, parent=self)
        self._column.setSpacing(0)

    def controls(self) -> list[QWidget]:
        buttons = (self._climate.fill, self._climate.get) if self._climate else ()
        top = [self._header, self._dishes] if self._dishes else [self._header]
        return [*top, *(self._form.controls() if self._form else ()), *buttons]

    @property
    def is_in_use(self) -> bool:
        """Whether it holds a value or a fault. The Errors view shows the errors' values."""
        entries = {} if self._name == "tolerance" else self._session.document.entries
        return bool(self._count_in({**entries, **faults_of(self._session)}))

    @property
    def has_finds(self) -> bool:
        return bool(self._found)

    def _count_in(self, entries: Mapping[str, object]) -> int:
        return len(items_in(entries, self._name) if self._name in LISTS else self._labels.keys() & entries.keys())

    def set_kind(self, kind: LinkKind) -> None:
        self._kind, self.was_asked_for = kind, False
        self._given.clear()
        is_wanted = self._name in SECTIONS_FOR[kind] or self.is_in_use
        self._is_open = self._shows_all or (is_wanted and self._name not in FOLDED)

    def set_step(self, step: Step) -> None:
        self._step = step
        self._is_open |= step is Step.INSTALL and self._name == "project"

    def show_all(self, shows_all: bool) -> None:
        self._shows_all = shows_all
        self.set_kind(self._kind)

    def search(self, query: str) -> None:
        self._found = found_keys(self._name, query) if query else None

    def unfold(self) -> None:
        self._is_open = self.was_asked_for = True

    def _fold(self) -> None:
        self._is_open = not self._is_open
        self.refresh()

    def _offer(self, key: str) -> bool | None:
        """A section that is not the kind's own was opened on purpose, so it holds nothing back."""
        if self._found is not None:
            return key in self._found
        holds_back = not self._shows_all and self._name in SECTIONS_FOR[self._kind]
        entries = self._session.document.entries
        is_given = key in self._given or key in entries
        if holds_back and not is_given and not is_essential(key, self._kind, self._step, entries):
            return False
        return (keeps_its_place(key) and not idle_when_spread(entries, key)) or None

    def refresh(self) -> None:
        faults = faults_of(self._session)
        self._given |= self._labels.keys() & {*self._session.document.entries, *faults}
        self._is_open |= bool(self._count_in(faults))
        is_open = self._is_open if self._found is None else self.has_finds
        if is_open and self._form is None:
            self._build()
        if isinstance(self._form, Form):
            self._form.explains_all = self._found is not None
        if isinstance(self._form, EndsForm):
            self._form.shows_headings = self._shows_all
            self._form.same.setVisible(is_open and not is_spread(self._session.document.entries))
        if self._dishes:
            self._dishes.setVisible(is_open and (self._kind is LinkKind.HOP or self._shows_all))
        if self._form:
            self._form.setVisible(is_open)
            self._form.refresh()
        if self._climate:
            self._climate.setVisible(is_open and self._kind is LinkKind.HOP and self._found is None)
            self._climate.refresh()
        count = self._count_in(self._session.document.entries)
        is_counted = count and not is_open and self._name != "project"
        self._header.setText(f"{TITLES[self._name]}  ({count})" if is_counted else TITLES[self._name])
        self._header.setArrowType(Qt.ArrowType.DownArrow if is_open else Qt.ArrowType.RightArrow)

    def _build(self) -> None:
        if self._name == "mode":
            self._form = ModesForm(self._session)
        elif self._name in LISTS:
            self._form = ItemForm(self._session, self._name)
            self._form.grown.connect(self.grown)
        elif self._name == BOTH_ENDS:
            self._form = EndsForm(self._session, self._offer)
            self._dishes = CatalogueButton(self._session, DISH)
            self._top.addWidget(self._dishes)
            self._top.addWidget(self._form.same)
        else:
            self._form = Form(self._session, self._labels, offer=self._offer)
        self._column.addWidget(self._form)
        if self._name == "environment":
            self._climate = ClimateSource(self._session, follows_plan=True)
            self._column.addWidget(self._climate)
        self.grown.emit()
