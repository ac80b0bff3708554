"""Two arrays in a room, or on two façades that face each other."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QCheckBox, QWidget

from losmimo_core import InputError
from losmimo_core.basics.tasks import Callback
from losmimo_core.editing.floor_plan import ends_brought_in
from losmimo_core.plan.entries import Entries, changed
from losmimo_core.plan.plan import make_plan
from losmimo_core.world.link_kind import LinkKind
from losmimo_gui.dialogs.guides.guide import Guide, checked
from losmimo_gui.dialogs.guides.questions import Question, Questions
from losmimo_gui.floor_plan.opening.chooser import FloorPlanChooser
from losmimo_gui.models.session import Session
from losmimo_gui.widgets.basics import ACROSS, DOWN, STRETCH, box, configured
from losmimo_gui.worker import Job

_LINK: dict[str, Question] = {"link.frequency": ("Frequency", "28 GHz"), "link.distance": ("Distance, about", "6 m")}
_FACADE_HEIGHT = "10 m"


def _array(end: str, title: str, area: list[str]) -> Questions:
    questions: dict[str, Question] = {
        f"{end}.elements": ("Antennas, across × up", [2, 2]),
        f"{end}.max_size": ("Room for them", area),
        f"{end}.element_size": ("Size of one", None),
    }
    return Questions(title, questions)


def _with_ends(entries: Entries, folder: Path, callback: Callback) -> Entries:
    return checked(changed(entries, ends_brought_in(make_plan(entries, folder))), folder, callback)


class RoomGuide(Guide):
    kind = LinkKind.ROOM

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(session, parent)
        self._outdoors = configured(QCheckBox("No room: two façades that face each other"), objectName="façades")
        self.chooser = FloorPlanChooser(session.jobs, self.folder)
        self.chooser.box_size.setText(self.chooser.box_size.placeholderText())
        parts = _array("tx", "Transmitter", ["0.5 m", "0.5 m"]), _array("rx", "Receiver", ["2 m", "1.5 m"])
        side = configured(QWidget(), maximumWidth=300)
        box(DOWN, Questions("The link", _LINK), *parts, STRETCH, parent=side).setSpacing(14)
        body = box(ACROSS, (box(DOWN, self._outdoors, (self.chooser, 1)), 1), side)
        body.setSpacing(20)
        self.build("A room or a façade", body)
        self.resize(QSize(1100, 560).boundedTo(self.screen().availableSize() * 0.96))
        self._outdoors.toggled.connect(self.chooser.setDisabled)
        self._outdoors.toggled.connect(self.check)
        self.chooser.changed.connect(self.check)
        self.accepted.connect(self._say_what_is_next)

    def values(self) -> dict[str, object]:
        if self._outdoors.isChecked():
            return self.answers() | {"tx.position": ["0 m", "0 m", _FACADE_HEIGHT]}
        try:
            return self.answers() | self.chooser.changes()
        except InputError:
            raise InputError("The room is not settled yet.") from None

    def job(self, entries: Entries, is_final: bool) -> Job:
        return partial(_with_ends if is_final else checked, entries, self.folder)

    def _say_what_is_next(self) -> None:
        if not self._outdoors.isChecked():
            self.session.announced.emit("Both ends stand in the room, for a start. Mount each in the Floor plan tab.")
