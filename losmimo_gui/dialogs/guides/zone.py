"""What the room's guided start asks when the far end moves about a zone."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from losmimo_core import InputError
from losmimo_core.plan.building.surfaces_in_use import ALL_WALLS
from losmimo_core.plan.checking.zone import USUAL_POWER
from losmimo_core.world.mounts.panel import CEILING
from losmimo_gui.dialogs.guides.questions import Question, Questions, Unanswered
from losmimo_gui.widgets.basics import ACROSS, DOWN, STRETCH, box, configured

_TERMINAL: dict[str, Question] = {
    "rx.elements": ("Antennas, across × up", [2, 2]),
    "zone.height": ("Height", "1.2 m"),
    "zone.terminals": ("Served at once", 1),
}
_RADIO: dict[str, Question] = {
    key: (caption, USUAL_POWER[key])
    for key, caption in (("radio.tx_power", "Total power"), ("radio.bandwidth", "Bandwidth"))
}


class ZoneQuestions(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("zone questions")
        self._surfaces = {
            name: configured(QCheckBox(words), objectName=f"on {name}", checked=True)
            for name, words in ((ALL_WALLS, "On the walls"), (CEILING, "On the ceiling"))
        }
        for choice in self._surfaces.values():
            choice.toggled.connect(self.changed)
        count = Questions("Access point", {"tx.elements": ("Antennas", 8)}, whose="")
        radio, terminal = Questions("", _RADIO), Questions("Terminal", _TERMINAL, "a terminal")
        self._parts = count, radio, terminal
        near = box(DOWN, count, box(ACROSS, *self._surfaces.values()), radio, STRETCH)
        near.setSpacing(3)
        box(ACROSS, (near, 1), (terminal, 1), parent=self).setSpacing(16)

    def values(self) -> dict[str, object]:
        answers = {key: value for part in self._parts for key, value in part.answers.items()}
        surfaces = [name for name, choice in self._surfaces.items() if choice.isChecked()]
        if not surfaces:
            raise InputError("Tick the walls, the ceiling or both.")
        if "zone.height" not in answers:
            raise Unanswered("Give the height of a terminal's antennas.", "zone.height")
        usual = {"rx.spacing": "0.5 lambda", "radio.noise_figure": USUAL_POWER["radio.noise_figure"]}
        return {"tx.surfaces": surfaces, **usual, **answers}
