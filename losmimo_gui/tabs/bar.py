"""The four steps. Each shows the views that suit the plan, and builds a page when it is first opened."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedWidget, QWidget

from losmimo_core.files.terrain import asks_for_ground
from losmimo_core.world.link_kind import LinkKind
from losmimo_gui.models.session import Session
from losmimo_gui.models.steps import Step
from losmimo_gui.tabs.header import Header
from losmimo_gui.tabs.views import TABS, has_a_room, pages_of
from losmimo_gui.widgets.basics import DOWN, box
from losmimo_gui.widgets.panes import Slot, filling

_FIRST_PAGE = "Layouts"


class Tabs(QWidget):
    hop_opened = Signal()
    room_opened = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.slots = {name: Slot(name) for name in TABS}
        self.current_name = _FIRST_PAGE
        self._suitable = set(TABS)
        self._visited: list[str] = []  # of this plan, the latest last
        self._is_new_plan = True
        self.header, self._stack = Header(), QStackedWidget()
        for slot in self.slots.values():
            self._stack.addWidget(slot)
        box(DOWN, self.header, (self._stack, 1), parent=self).setSpacing(1)
        self.setMinimumHeight(120)
        self.header.step_chosen.connect(lambda step: self.open_tab(step.value))
        self.header.view_chosen.connect(self._open_view)
        self.header.page_chosen.connect(self.open_tab)
        session.document.replaced.connect(self._on_replaced)
        session.document.changed.connect(self._follow_plan)
        session.kept_changed.connect(lambda: self.open_tab("Layouts"))
        self._front(_FIRST_PAGE)

    def shown_names(self) -> list[str]:
        """Return the pages of the present step: those that suit the plan, and any that was asked for."""
        floating = {name for name, slot in self.slots.items() if slot.floating}
        offered = {*self._suitable, *self._visited, *floating, self.current_name}
        return [name for name, tab in TABS.items() if name in offered and tab.step is TABS[self.current_name].step]

    def built(self, name: str) -> QWidget:
        slot = self.slots[name]
        if slot.content is None:
            slot.hold(TABS[name].build(self._session))
        assert slot.content is not None
        return slot.content

    def open_tab(self, name: str) -> QWidget:
        """Bring a page, a view or a step to the front, even if it does not suit the plan."""
        return self._open_one_of(pages_of(name))

    def _open_view(self, view: str) -> None:
        self._open_one_of([name for name, tab in TABS.items() if tab.view == view])

    def _open_one_of(self, pages: list[str]) -> QWidget:
        """Return to the one last seen, or else take the first that suits."""
        suitable = [page for page in pages if page in self._suitable]
        name = next(page for page in (*self._visited[::-1], *suitable, *pages) if page in pages)
        self._visited = [*(page for page in self._visited if page != name), name]
        self._is_new_plan = False
        self._front(name)
        return self.built(name)

    def _front(self, name: str) -> None:
        is_other = name != self.current_name
        self.current_name = name
        self.built(name)
        self._stack.setCurrentWidget(self.slots[name])
        self.header.show_pages(self.shown_names(), name)
        self._session.go_to(TABS[name].step)
        if is_other and (pane := filling(self).pane) and self.isAncestorOf(pane):
            filling(self).start(self)

    def _on_replaced(self) -> None:
        self._visited.clear()
        self._is_new_plan = True

    def _follow_plan(self) -> None:
        """An edit never takes away the page in front, and a mistake in the plan takes away none."""
        document, name = self._session.document, self.current_name
        if plan := document.plan:
            self._suitable = {page for page, tab in TABS.items() if tab.suits(plan)}
            if self._is_new_plan and plan.kind is LinkKind.HOP:
                name = "Profile"
                self.hop_opened.emit()
            elif self._is_new_plan and has_a_room(plan):
                name = "Floor plan"
                self.room_opened.emit()
            elif self._is_new_plan and (name not in self._suitable or TABS[name].step is Step.SITE):
                name = _FIRST_PAGE
            self._is_new_plan = False
        if any(asks_for_ground(error, document.entries) for error in document.errors.values()):
            name = "Profile"  # it offers the download
            self.hop_opened.emit()
        self._front(name)
