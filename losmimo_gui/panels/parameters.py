"""The parameter panel: the sections that the plan's kind needs, under a search for any field."""

from functools import partial
from itertools import pairwise

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeySequence, QShortcut, QShowEvent
from PySide6.QtWidgets import QFrame, QLineEdit, QScrollArea, QToolButton, QWidget

from losmimo_core.plan.link_kind import kind_of
from losmimo_core.world.link_kind import LinkKind
from losmimo_gui.models.session import Session
from losmimo_gui.panels.order import SECTIONS_FOR, TITLES
from losmimo_gui.panels.section import Section
from losmimo_gui.widgets.basics import DOWN, STRETCH, Label, box, configured


class ParameterPanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._kind: LinkKind | None = None
        self._search = configured(
            QLineEdit(placeholderText="Find a field (Ctrl+F)", clearButtonEnabled=True),
            objectName="find a field",
            accessibleName="Find a field",
        )
        self._search.textChanged.connect(self._on_search)
        QShortcut(QKeySequence(QKeySequence.StandardKey.Find), self, self._start_search)
        self._nothing = Label("No field has these words.", "faint", wrap=True)
        self._others = configured(QToolButton(autoRaise=True), objectName="more.sections", checkable=True)
        self._others.toggled.connect(self._refresh)
        content = QWidget()
        self._sections = {name: Section(session, name) for name in TITLES}
        self._ordered = list(self._sections.values())
        self._column = box(DOWN, *self._ordered, self._nothing, self._others, STRETCH, parent=content, margin=2)
        self._column.setSpacing(2)
        self._scroll = configured(QScrollArea(widgetResizable=True), frameShape=QFrame.Shape.NoFrame)
        self._scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._scroll.setWidget(content)
        box(DOWN, box(DOWN, self._search, margin=4), (self._scroll, 1), parent=self).setSpacing(0)
        self.setMinimumWidth(280)
        for section in self._ordered:
            section.grown.connect(self._chain_focus)
        session.result.state_changed.connect(self._refresh)
        session.document.replaced.connect(self._start_afresh)
        session.section_wanted.connect(self._reveal)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _start_afresh(self) -> None:
        self._kind = None
        self._search.clear()
        self._scroll.verticalScrollBar().setValue(0)

    def _reveal(self, name: str) -> None:
        self._search.clear()
        section = self._sections[name]
        section.unfold()
        self._refresh()
        QTimer.singleShot(0, self, partial(self._scroll.ensureWidgetVisible, section))  # once it is laid out

    def _start_search(self) -> None:
        self._search.setFocus()
        self._search.selectAll()

    def _on_search(self, text: str) -> None:
        for section in self._ordered:
            section.search(text.strip())
        self._refresh()

    def _arrange(self, kind: LinkKind) -> None:
        self._kind = kind
        self._ordered = [self._sections[name] for name in dict.fromkeys([*SECTIONS_FOR[kind], *TITLES])]
        for place, section in enumerate(self._ordered):
            self._column.insertWidget(place, section)
            section.set_kind(kind)
        self._chain_focus()

    def _chain_focus(self) -> None:
        """The Tab key would otherwise follow the order in which the fields were built."""
        controls = [control for section in self._ordered for control in section.controls()]
        for first, second in pairwise([self._search, *controls, self._others]):
            QWidget.setTabOrder(first, second)

    def _refresh(self) -> None:
        document, is_searching = self._session.document, bool(self._search.text().strip())
        if not document.is_loaded:
            return
        if (kind := kind_of(document.entries, document.last_good_plan)) != self._kind:
            self._arrange(kind)
        for name, section in self._sections.items():
            is_wanted = (
                name in SECTIONS_FOR[kind] or section.is_in_use or section.was_asked_for or self._others.isChecked()
            )
            section.refresh()
            section.setVisible(section.has_finds if is_searching else is_wanted)
        self._nothing.setVisible(is_searching and not any(section.has_finds for section in self._ordered))
        self._others.setText("Fewer sections" if self._others.isChecked() else "More sections")
        self._others.setVisible(not is_searching)
