"""The surfaces that may carry antennas: typed by name, or ticked in a short list."""

from functools import partial

from PySide6.QtWidgets import QMenu

from losmimo_core import InputError
from losmimo_core.plan.building.surfaces_in_use import ALL_WALLS
from losmimo_core.plan.sections.room import Names
from losmimo_core.world.mounts.panel import CEILING
from losmimo_core.world.room.faces import SIDES
from losmimo_gui.widgets.fields.editors import Commit, LineEditor
from losmimo_gui.widgets.icons import icon_button

SURFACES = "tx.surfaces"
_EACH_SIDE = [f"{side} wall" for side in SIDES]


class SurfacesEditor(LineEditor):
    """Its `browse` button opens the list. Names that are not in the list stay as they are."""

    def __init__(self, commit: Commit) -> None:
        super().__init__(SURFACES, commit)
        self.menu = QMenu(self)
        self._choices = {}
        for name in (CEILING, ALL_WALLS, *_EACH_SIDE):
            action = self._choices[name] = self.menu.addAction("All walls" if name == ALL_WALLS else name.capitalize())
            action.setCheckable(True)
            action.triggered.connect(partial(self._toggle, name))
        self.menu.aboutToShow.connect(self._tick_named)
        self.browse = icon_button("format-list-checks", "Choose the ceiling and the walls", self._open)
        self.browse.setObjectName(f"{SURFACES}.browse")

    def _open(self) -> None:
        self.menu.popup(self.browse.mapToGlobal(self.browse.rect().bottomLeft()))

    def _names(self) -> list[str]:
        try:
            typed = Names().parse(self.text(), None)
        except InputError:
            return []
        return [name.lower() if name.lower() in self._choices else name for name in typed]

    def _is_named(self, name: str) -> bool:
        return name in self._names() or (name in _EACH_SIDE and ALL_WALLS in self._names())

    def _tick_named(self) -> None:
        for name, action in self._choices.items():
            action.setChecked(self._is_named(name))

    def _toggle(self, name: str, is_ticked: bool = False) -> None:
        names = self._names()
        if not self._is_named(name):
            covered = _EACH_SIDE if name == ALL_WALLS else []
            names = [*(each for each in names if each not in covered), name]
        elif name in _EACH_SIDE and ALL_WALLS in names:
            names = [each for each in dict.fromkeys([*names, *_EACH_SIDE]) if each not in (name, ALL_WALLS)]
        else:
            names = [each for each in names if each != name]
        self._commit(names or None)
