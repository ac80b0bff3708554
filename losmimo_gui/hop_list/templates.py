"""The choice of the plan on which a list's rows are planned."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFileDialog

from losmimo_core import PlannerError
from losmimo_core.files.hop_list.opening import EXAMPLE_LISTS, example_or_file, open_template
from losmimo_core.plan.link_kind import kind_of
from losmimo_core.studies.hop_list.template import HopTemplate
from losmimo_core.world.link_kind import LinkKind
from losmimo_gui.models.session import Session
from losmimo_gui.widgets.basics import Combo, show_error

EXAMPLE = next(iter(EXAMPLE_LISTS))
_OPEN_PLAN, _THE_EXAMPLE, _ANOTHER = range(3)
_ONLY_A_FIRST_LOOK = (
    "The example is for a first look: its radio and climate are made up, and it knows no hills. "
    "Its ground is at sea level, unless the list gives one."
)


@dataclass(frozen=True)
class Chosen:
    """`source` is the file that the template came from."""

    template: HopTemplate
    source: Path | None
    caution: str = ""


class TemplateChoice(Combo):
    """A template is copied when it is chosen, so that opening a hop in the main window does not change it."""

    changed = Signal()

    def __init__(self, session: Session, list_path: Path) -> None:
        super().__init__(["The plan that is open", "The example", "A plan file…"], "Template")
        self.setSizeAdjustPolicy(Combo.SizeAdjustPolicy.AdjustToContents)
        self._session = session
        self._is_example_list = list_path == example_or_file(EXAMPLE, ".csv").absolute()
        document = session.document
        has_hop = document.is_loaded and kind_of(document.entries, document.last_good_plan) is LinkKind.HOP
        self._index = _OPEN_PLAN if has_hop and not self._is_example_list else _THE_EXAMPLE
        self._files: dict[int, Chosen] = {}
        self.chosen = self._at(self._index)
        self.setCurrentIndex(self._index)
        self.activated.connect(self._on_activated)

    def take_file(self, source: str, changes: Mapping[str, object] | None = None) -> None:
        template, path = open_template(source, changes)
        self._files[self.count()] = Chosen(template, path)
        self.addItem(path.name)
        self._choose(self.count() - 1)

    def _at(self, index: int) -> Chosen:
        if index == _OPEN_PLAN:
            document = self._session.document
            return Chosen(HopTemplate(dict(document.entries), document.folder), document.path)
        if index != _THE_EXAMPLE:
            return self._files[index]
        template, path = open_template(EXAMPLE)
        if self._is_example_list:
            return Chosen(template, path)
        anywhere = {key: raw for key, raw in template.entries.items() if key != "site.terrain"}
        return Chosen(replace(template, entries=anywhere), path, _ONLY_A_FIRST_LOOK)

    def _choose(self, index: int) -> None:
        self.chosen, self._index = self._at(index), index
        self.setCurrentIndex(index)
        self.changed.emit()

    def _on_activated(self, index: int) -> None:
        self.setCurrentIndex(self._index)
        folder = str(self._session.settings.value("folder", ""))
        try:
            if index == _OPEN_PLAN and not self._session.document.is_loaded:
                show_error(self, "No plan is open in the main window.")
            elif index != _ANOTHER:
                self._choose(index)
            elif name := QFileDialog.getOpenFileName(self, "The template", folder, "Plans (*.toml);;All files (*)")[0]:
                self.take_file(name)
        except PlannerError as error:
            show_error(self, error)
