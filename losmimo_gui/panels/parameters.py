"""The parameter panel: the sections that the plan's kind needs, the present step's first, under a search."""

from functools import partial
from itertools import pairwise

from PySide6.QtCore import QEvent, QPoint, Qt, QTimer
from PySide6.QtGui import QKeySequence, QShortcut, QShowEvent
from PySide6.QtWidgets import QApplication, QCheckBox, QFrame, QLineEdit, QScrollArea, QWidget

from losmimo_core.plan.link_kind import kind_of
from losmimo_core.world.link_kind import LinkKind
from losmimo_gui.models.session import Session
from losmimo_gui.models.steps import Step
from losmimo_gui.panels.order import SECTIONS_FOR, TITLES, sections_in_order
from losmimo_gui.panels.section import Section
from losmimo_gui.widgets.basics import ACROSS, DOWN, STRETCH, Label, box, configured
from losmimo_gui.widgets.form import edited_in

_NESTED_LAYOUTS = 4


class ParameterPanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._kind: LinkKind | None = None
        self._step: Step | None = None
        self._anchor: tuple[QWidget, int] | None = None
        self._search = configured(
            QLineEdit(placeholderText="Find a field (Ctrl+F)", clearButtonEnabled=True),
            objectName="find a field",
            accessibleName="Find a field",
        )
        self._search.textChanged.connect(self._on_search)
        QShortcut(QKeySequence(QKeySequence.StandardKey.Find), self, self._start_search)
        self._nothing = Label("No field has these words.", "faint", wrap=True)
        self._all = configured(QCheckBox("All fields"), objectName="all fields")
        self._all.toggled.connect(self._show_all)
        content = QWidget()
        self._sections = {name: Section(session, name) for name in TITLES}
        self._ordered = list(self._sections.values())
        self._column = box(DOWN, *self._ordered, self._nothing, STRETCH, parent=content, margin=2)
        self._column.setSpacing(2)
        self._scroll = configured(QScrollArea(widgetResizable=True), frameShape=QFrame.Shape.NoFrame)
        self._scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._scroll.setWidget(content)
        box(DOWN, box(ACROSS, (self._search, 1), self._all, margin=4), (self._scroll, 1), parent=self).setSpacing(0)
        self.setMinimumWidth(320)
        for section in self._ordered:
            section.grown.connect(self._chain_focus)
        session.document.changing.connect(self._hold_place)
        session.result.state_changed.connect(self._refresh)
        session.step_changed.connect(self._refresh)
        if isinstance(application := QApplication.instance(), QApplication):
            application.focusChanged.connect(self._on_focus_moved)
        session.document.replaced.connect(self._start_afresh)
        session.section_wanted.connect(self._reveal)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _start_afresh(self) -> None:
        self._search.clear()
        self._kind = self._step = None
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

    def _show_all(self, shows_all: bool) -> None:
        for section in self._ordered:
            section.show_all(shows_all)
        self._refresh()

    def _on_focus_moved(self, old: QWidget | None, new: QWidget | None) -> None:
        """What waited for the typing to end may happen now."""
        if old and new and self._scroll.isAncestorOf(old) and not self._scroll.isAncestorOf(new):
            QTimer.singleShot(0, self, self._refresh)

    def _hold_place(self) -> None:
        """Scroll by as much as a remark above would push the field that is being edited."""
        if self._anchor is None and (edited := edited_in(self._scroll)):
            self._anchor = edited, edited.mapTo(self, QPoint()).y()
            QTimer.singleShot(0, self, self._restore_place)

    def _restore_place(self) -> None:
        for _ in range(_NESTED_LAYOUTS):
            QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        anchor, self._anchor = self._anchor, None
        if anchor and anchor[0] is edited_in(self._scroll):
            bar = self._scroll.verticalScrollBar()
            bar.setValue(bar.value() + anchor[0].mapTo(self, QPoint()).y() - anchor[1])

    def _arrange(self, kind: LinkKind, step: Step) -> None:
        self._ordered = [self._sections[name] for name in sections_in_order(kind, step)]
        for place, section in enumerate(self._ordered):
            self._column.insertWidget(place, section)
            if kind != self._kind:
                section.set_kind(kind)
            section.set_step(step)
        if step != self._step:
            self._scroll.verticalScrollBar().setValue(0)
        self._kind, self._step = kind, step
        self._chain_focus()

    def _follow_plan_and_step(self) -> LinkKind:
        """Return the kind that is shown. Nothing moves while a field is edited, unless that field states the kind."""
        document, edited = self._session.document, edited_in(self._scroll)
        kind, step = kind_of(document.entries, document.last_good_plan), self._session.step
        if edited and self._kind and self._step:
            kind, step = kind if edited.objectName() == "project.kind" else self._kind, self._step
        if (kind, step) != (self._kind, self._step):
            self._arrange(kind, step)
        return kind

    def _chain_focus(self) -> None:
        """The Tab key would otherwise follow the order in which the fields were built."""
        controls = [control for section in self._ordered for control in section.controls()]
        for first, second in pairwise([self._search, self._all, *controls]):
            QWidget.setTabOrder(first, second)

    def _refresh(self) -> None:
        if not self._session.document.is_loaded:
            return
        self._hold_place()
        kind, is_searching = self._follow_plan_and_step(), bool(self._search.text().strip())
        edited = edited_in(self._scroll)
        for name, section in self._sections.items():
            section.was_asked_for |= edited is not None and section.isAncestorOf(edited)
            is_wanted = name in SECTIONS_FOR[kind] or section.is_in_use or section.was_asked_for
            section.refresh()
            section.setVisible(section.has_finds if is_searching else is_wanted or self._all.isChecked())
        self._nothing.setVisible(is_searching and not any(section.has_finds for section in self._ordered))
