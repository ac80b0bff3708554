"""The views of each step, and which plans they suit."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtWidgets import QWidget

from losmimo_core import InputError, Plan
from losmimo_core.basics.errors import quoted
from losmimo_core.world.link_kind import LinkKind
from losmimo_gui.floor_plan.tab import FloorTab
from losmimo_gui.models.session import Session
from losmimo_gui.models.steps import Step
from losmimo_gui.tabs.acceptance.tab import AcceptanceTab
from losmimo_gui.tabs.equipment import ModesTab, PatternsTab
from losmimo_gui.tabs.layouts import LayoutsTab
from losmimo_gui.tabs.maps import BeamsTab, CoverageTab
from losmimo_gui.tabs.places import PlacesTab
from losmimo_gui.tabs.results import BudgetTab, ModelsTab, orthogonality_tab, streams_tab
from losmimo_gui.tabs.sweep import SweepTab
from losmimo_gui.tabs.tolerance import AllowanceTab, ToleranceTab


def _profile_tab(session: Session) -> QWidget:
    from losmimo_gui.tabs.terrain.tab import ProfileTab  # it loads pyqtgraph, which would slow every start

    return ProfileTab(session)


def _any_plan(plan: Plan) -> bool:
    return True


def has_a_room(plan: Plan) -> bool:
    return any(key.startswith(("room.", "wall", "obstacle")) for key in plan.entries)


def _is_a_hop(plan: Plan) -> bool:
    return plan.kind is LinkKind.HOP


def _is_no_hop(plan: Plan) -> bool:
    return plan.kind is not LinkKind.HOP


def _has_no_zone(plan: Plan) -> bool:
    return not plan.has_zone


def _is_not_spread(plan: Plan) -> bool:
    return not plan.is_spread


def _has_beams(plan: Plan) -> bool:
    return _is_no_hop(plan) and not plan.is_spread


def _has_floor_plan(plan: Plan) -> bool:
    return _is_no_hop(plan) or has_a_room(plan) or bool(plan.tx.position or plan.rx.position)


def _has_a_pattern(plan: Plan) -> bool:
    return any(end.pattern_file or end.pattern != "isotropic" for end in (plan.tx, plan.rx))


@dataclass(frozen=True)
class Tab:
    """One page of a view. Pages that share a `view` are chosen by their `title`.

    `help` is the page of the manual that F1 opens, with a #heading if need be.
    """

    step: Step
    view: str
    build: Callable[[Session], QWidget]
    title: str
    help: str
    suits: Callable[[Plan], bool] = _any_plan


_SITE, _DESIGN, _CHECK, _INSTALL = Step
TABS: dict[str, Tab] = {
    "Profile": Tab(_SITE, "Profile", _profile_tab, "The path over the ground", "site.md#a-hops-profile", _is_a_hop),
    "Floor plan": Tab(
        _SITE,
        "Floor plan",
        FloorTab,
        "Walls, obstacles and both ends",
        "site.md#walls-obstacles-and-ends",
        _has_floor_plan,
    ),
    "Patterns": Tab(_SITE, "Patterns", PatternsTab, "Both ends' antenna patterns", "link.md#antennas", _has_a_pattern),
    "Layouts": Tab(_DESIGN, "Layouts", LayoutsTab, "Every layout, by what holds", "design.md#layouts"),
    "Streams": Tab(_CHECK, "Streams", streams_tab, "Each stream's power", "conventions.md"),
    "Orthogonality": Tab(_CHECK, "Streams", orthogonality_tab, "Orthogonality", "conventions.md"),
    "Models": Tab(_CHECK, "Streams", ModelsTab, "Wavefront models", "methods.md", _is_not_spread),
    "Modes": Tab(_CHECK, "Budget", ModesTab, "Budget and modes", "availability.md", lambda plan: plan.has_modes),
    "Budget": Tab(_CHECK, "Budget", BudgetTab, "Receivers and rain", "link.md"),
    "Tolerance": Tab(_CHECK, "Errors", ToleranceTab, "What installation errors cost", "as-built.md", _has_no_zone),
    "Sweep": Tab(_CHECK, "What if", SweepTab, "What happens if one or two things change", "check.md"),
    "Coverage": Tab(_CHECK, "Coverage", CoverageTab, "The receiver, moved over the floor", "coverage.md", has_a_room),
    "Beams": Tab(_CHECK, "Beams", BeamsTab, "Where each stream's field goes", "coverage.md#beams", _has_beams),
    "Places": Tab(_INSTALL, "Places", PlacesTab, "Where each antenna goes", "install.md#places"),
    "Tolerances": Tab(
        _INSTALL, "Tolerances", AllowanceTab, "How exactly to work", "as-built.md#tolerances", _has_no_zone
    ),
    "Acceptance": Tab(_INSTALL, "Acceptance", AcceptanceTab, "The link as built against its plan", "survey.md"),
}
_MERGED = dict.fromkeys(("Options", "Compare", "Sizing", "Pinned"), "Layouts") | {
    "Antennas": "Places",
    "Rigging": "Places",
    "Survey": "Acceptance",
}
"""Released names, and the page that now holds each."""


def tab_named(name: str) -> str:
    """Return the name of a page, a view or a step as the table spells it."""
    known = list(dict.fromkeys([*(step.value for step in Step), *TABS, *(tab.view for tab in TABS.values())]))
    for each in (*known, *_MERGED):
        if each.lower() == name.lower().replace("-", " "):
            return each
    raise InputError(f"There is no tab {quoted(name)}. Use one of: {', '.join(known)}.")


def pages_of(name: str) -> list[str]:
    """Return the pages that a name stands for: itself, or those of the view or the step of that name."""
    name = _MERGED.get(name, name)
    return [name] if name in TABS else [page for page, tab in TABS.items() if name in (tab.view, tab.step.value)]
