"""The row of tabs. It shows those that suit the plan, and builds each when it is first opened."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu, QTabWidget, QToolButton, QWidget

from losmimo_core import InputError, Plan
from losmimo_core.basics.errors import quoted
from losmimo_core.files.terrain import asks_for_ground
from losmimo_core.world.link_kind import LinkKind
from losmimo_gui.floor_plan.tab import FloorTab
from losmimo_gui.models.session import Session
from losmimo_gui.tabs.antennas import AntennasTab
from losmimo_gui.tabs.compare import CompareTab
from losmimo_gui.tabs.equipment import ModesTab, PatternsTab, RiggingTab
from losmimo_gui.tabs.maps import BeamsTab, CoverageTab
from losmimo_gui.tabs.options import OptionsTab
from losmimo_gui.tabs.pinned import PinnedTab
from losmimo_gui.tabs.results import BudgetTab, ModelsTab, orthogonality_tab, streams_tab
from losmimo_gui.tabs.sizing import SizingTab
from losmimo_gui.tabs.survey import SurveyTab
from losmimo_gui.tabs.sweep import SweepTab
from losmimo_gui.tabs.tolerance import ToleranceTab
from losmimo_gui.widgets.basics import configured
from losmimo_gui.widgets.panes import Slot, filling

_SITE_KEYS = ("site.", "room.", "obstacle")


def _profile_tab(session: Session) -> QWidget:
    from losmimo_gui.tabs.terrain.tab import ProfileTab  # it loads pyqtgraph, which would slow every start

    return ProfileTab(session)


def _any_plan(plan: Plan) -> bool:
    return True


def _has_no_site(plan: Plan) -> bool:
    """A study of the paper's kind, and not a link in a real place."""
    return not any(key.startswith(_SITE_KEYS) for key in plan.entries)


def _has_a_room(plan: Plan) -> bool:
    return any(key.startswith(("room.", "wall", "obstacle")) for key in plan.entries)


def _is_a_hop(plan: Plan) -> bool:
    return plan.kind is LinkKind.HOP


def _has_floor_plan(plan: Plan) -> bool:
    is_placed = bool(plan.tx.position or plan.rx.position)
    return is_placed or any(key.startswith(("room.", "wall.", "obstacle.")) for key in plan.entries)


def _has_antennas_to_place(plan: Plan) -> bool:
    return bool(plan.free_ends) and _is_designed(plan)


def _is_designed(plan: Plan) -> bool:
    return plan.design.method != "fixed"


def _has_a_beam_or_file(plan: Plan) -> bool:
    return any(end.pattern_file or end.pattern in ("dish", "horn") for end in (plan.tx, plan.rx))


@dataclass(frozen=True)
class Tab:
    """`help` is the page of the manual that F1 opens, with a #heading if need be."""

    build: Callable[[Session], QWidget]
    tip: str
    help: str
    suits: Callable[[Plan], bool] = _any_plan


TABS: dict[str, Tab] = {
    "Profile": Tab(_profile_tab, "The path over the ground, and its map", "terrain.md#the-profile-tab", _is_a_hop),
    "Floor plan": Tab(FloorTab, "The site from above: walls, obstacles and both ends", "wall.md", _has_floor_plan),
    "Streams": Tab(streams_tab, "How the power divides among the streams", "conventions.md"),
    "Modes": Tab(
        ModesTab, "Each rate, its fade margin and its availability", "hop-models.md", lambda plan: plan.has_modes
    ),
    "Orthogonality": Tab(orthogonality_tab, "How well the antennas are told apart", "conventions.md", _has_no_site),
    "Models": Tab(ModelsTab, "Approximate wavefronts against the exact one", "methods.md", _has_no_site),
    "Options": Tab(OptionsTab, "What each further metre buys", "choosing.md#options", _has_antennas_to_place),
    "Compare": Tab(CompareTab, "Every design method on this plan", "methods.md", _is_designed),
    "Sweep": Tab(SweepTab, "What happens if one or two things change", "window.md#studies"),
    "Sizing": Tab(SizingTab, "How few antennas, or how small an array, will do", "window.md#studies", _is_designed),
    "Coverage": Tab(CoverageTab, "The built receiver, moved over the floor", "coverage.md", _has_a_room),
    "Beams": Tab(BeamsTab, "Where each stream's field goes", "coverage.md#beams"),
    "Budget": Tab(BudgetTab, "Power, losses and throughput", "link.md"),
    "Patterns": Tab(PatternsTab, "Both ends' antenna patterns", "link.md#antennas", _has_a_beam_or_file),
    "Tolerance": Tab(ToleranceTab, "How exactly the installer must work", "window.md#studies"),
    "Survey": Tab(SurveyTab, "The link as built against the design", "survey.md"),
    "Rigging": Tab(RiggingTab, "Each dish's height, aim and level", "backhaul.md", _is_a_hop),
    "Antennas": Tab(AntennasTab, "Every antenna's coordinates", "window.md#views"),
    "Pinned": Tab(PinnedTab, "A pinned result beside the present one", "choosing.md#side-by-side", lambda plan: False),
}


def tab_named(name: str) -> str:
    """Return a tab's name as the table spells it."""
    for known in TABS:
        if known.lower() == name.lower().replace("-", " "):
            return known
    raise InputError(f"There is no tab {quoted(name)}. Use one of: {', '.join(TABS)}.")


class Tabs(QTabWidget):
    hop_opened = Signal()
    room_opened = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(documentMode=True)
        self._session = session
        self.slots = {name: Slot(name) for name in TABS}
        self._asked_for: set[str] = set()
        self._is_new_plan = True
        self.setMinimumHeight(120)
        self.tabBar().setAccessibleName("Results and studies")
        for name, tab in TABS.items():
            self.setTabToolTip(self.addTab(self.slots[name], name), tab.tip)
        self._more = configured(QToolButton(autoRaise=True), text="More ", objectName="more tabs")
        self._more.setToolTip("The tabs that this kind of plan seldom needs")
        self._more.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self._more.setMenu(QMenu(self._more))
        self.setCornerWidget(self._more)
        self.setCurrentIndex(list(TABS).index("Streams"))
        self.currentChanged.connect(self._on_current_changed)
        session.document.replaced.connect(self._on_replaced)
        session.document.changed.connect(self._show_suitable)
        session.pinned_changed.connect(lambda: self.open_tab("Pinned"))
        self._on_current_changed()

    @property
    def current_name(self) -> str:
        return list(TABS)[self.currentIndex()]

    def shown_names(self) -> list[str]:
        return [name for number, name in enumerate(TABS) if self.isTabVisible(number)]

    def built(self, name: str) -> QWidget:
        slot = self.slots[name]
        if slot.content is None:
            slot.hold(TABS[name].build(self._session))
        assert slot.content is not None
        return slot.content

    def open_tab(self, name: str) -> QWidget:
        """Bring a tab to the front, even one that does not suit the plan. It stays until another plan is opened."""
        number = list(TABS).index(name)
        self._asked_for.add(name)
        self._is_new_plan = False
        self.setTabVisible(number, True)
        self.setCurrentIndex(number)
        self._show_suitable()
        return self.built(name)

    def _on_current_changed(self) -> None:
        self.built(self.current_name)
        if (pane := filling(self).pane) and self.isAncestorOf(pane):
            filling(self).start(self)

    def _on_replaced(self) -> None:
        self._asked_for.clear()
        self._is_new_plan = True

    def _show_suitable(self) -> None:
        """An edit never takes away the tab in front, and a mistake in the plan takes away none."""
        document = self._session.document
        if plan := document.plan:
            kept = self._asked_for | {name for name, slot in self.slots.items() if slot.floating}
            if self._session.pinned:
                kept.add("Pinned")
            if not self._is_new_plan:
                kept.add(self.current_name)
            shown = [name for name, tab in TABS.items() if name in kept or tab.suits(plan)]
            is_new_plan, self._is_new_plan = self._is_new_plan, False
            self._show_only(shown)
            if is_new_plan and _is_a_hop(plan):
                self._front_profile()
            elif is_new_plan and _has_a_room(plan):
                self.setCurrentIndex(list(TABS).index("Floor plan"))
                self.room_opened.emit()
        elif self._is_new_plan:
            self._show_only([name for name, tab in TABS.items() if tab.suits is _any_plan])
        if any(asks_for_ground(error, document.entries) for error in document.errors.values()):
            self._show_only([name for name in TABS if name == "Profile" or name in self.shown_names()])
            self._front_profile()  # it offers the download
        hidden = [name for name in TABS if name not in self.shown_names()]
        self._more.menu().clear()
        for name in hidden:
            self._more.menu().addAction(f"{name}: {TABS[name].tip}", partial(self.open_tab, name))
        self._more.setVisible(bool(hidden))

    def _front_profile(self) -> None:
        self.setCurrentIndex(list(TABS).index("Profile"))
        self.hop_opened.emit()

    def _show_only(self, shown: list[str]) -> None:
        if shown == self.shown_names():
            return
        for name in shown:
            self.setTabVisible(list(TABS).index(name), True)
        if self.current_name not in shown:
            self.setCurrentIndex(list(TABS).index(shown[0]))
        for number, name in enumerate(TABS):
            if name not in shown:
                self.setTabVisible(number, False)
        # Qt lays the row out anew only if the last call changed something.
        self.tabBar().setIconSize(self.tabBar().iconSize())
