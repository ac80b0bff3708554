"""Two arrays in a room, or on two façades that face each other; or a zone that a room's surfaces serve."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QCheckBox, QWidget

from losmimo_core import InputError
from losmimo_core.basics.tasks import Callback
from losmimo_core.editing.first_places import Carrier, Spot, view_doubt, with_ends_placed
from losmimo_core.plan.entries import Entries
from losmimo_core.plan.plan import make_plan
from losmimo_core.reading.uses import Use
from losmimo_core.world.link_kind import LinkKind
from losmimo_gui.dialogs.guides.guide import Guide, checked
from losmimo_gui.dialogs.guides.mounts import MountPicture, MountQuestions, Site, site_of
from losmimo_gui.dialogs.guides.questions import Question, Questions
from losmimo_gui.dialogs.guides.zone import ZoneQuestions
from losmimo_gui.floor_plan.opening.chooser import FloorPlanChooser
from losmimo_gui.models.session import Session
from losmimo_gui.widgets.basics import ACROSS, DOWN, Label, box, configured
from losmimo_gui.worker import Job

_DISTANCE = "6 m"
_LINK: dict[str, Question] = {
    "link.frequency": ("Frequency", "28 GHz"),
    "link.distance": ("Distance, about", _DISTANCE),
}
_FACADE_HEIGHT = "10 m"
_AREA = ["1 m", "1 m"]
_CARRIERS = {"tx": Carrier.LEFT, "rx": Carrier.RIGHT}


def _array(end: str, title: str) -> Questions:
    questions: dict[str, Question] = {
        f"{end}.elements": ("Antennas, across × up", [2, 2]),
        f"{end}.max_size": ("Area for them", _AREA),
        f"{end}.element_size": ("Size of one", None),
    }
    return Questions(title, questions)


def _with_ends(
    entries: Entries, folder: Path, spots: Mapping[str, Spot], inside: tuple[float, ...] | None, callback: Callback
) -> Entries:
    plan = make_plan(checked(entries, folder, callback), folder)
    return checked(with_ends_placed(plan, spots, inside).entries, folder, callback)


def _survey(entries: Entries, folder: Path, callback: Callback) -> tuple[Site, str]:
    plan, (building, furniture) = make_plan(entries, folder), site_of(entries, folder, callback)
    if plan.has_zone:  # neither end has one place
        return (building, replace(furniture, ends={})), ""
    return (building, furniture), view_doubt(plan)


class RoomGuide(Guide):
    kind = LinkKind.ROOM

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(session, parent)
        self._spots: dict[str, Spot] = {}
        self._inside: tuple[float, ...] | None = None
        self._outdoors = configured(QCheckBox("No room: two façades that face each other"), objectName="façades")
        self.chooser = FloorPlanChooser(session.jobs, self.folder)
        self.chooser.box_size.setText(self.chooser.box_size.placeholderText())
        self._link, self._picture = Questions("The link", _LINK), MountPicture()
        self._mounts = {end: MountQuestions(end, carrier) for end, carrier in _CARRIERS.items()}
        tx = box(DOWN, _array("tx", "Transmitter"), self._mounts["tx"])
        rx = box(DOWN, _array("rx", "Receiver"), self._mounts["rx"])
        self._ends, self._zone = QWidget(), configured(ZoneQuestions(), visible=False)
        box(ACROSS, (tx, 1), (rx, 1), parent=self._ends).setSpacing(16)
        self._moves = configured(QCheckBox("The far end moves about a zone"), objectName="moves about a zone")
        self._hint = Label("", "faint")
        side = configured(QWidget(), maximumWidth=580)
        box(
            DOWN, self._link, self._moves, self._ends, self._zone, (self._picture, 1), self._hint, parent=side
        ).setSpacing(8)
        body = box(ACROSS, (box(DOWN, self._outdoors, (self.chooser, 1)), 1), side)
        body.setSpacing(20)
        self.build("A room or a façade", body)
        self.resize(QSize(1280, 600).boundedTo(self.screen().availableSize() * 0.96))
        self._drawer = session.jobs.runner()
        self._drawer.succeeded.connect(self._show_survey)
        self._picture.picked.connect(self._use_room_at)
        self._outdoors.toggled.connect(self.chooser.setDisabled)
        self._outdoors.toggled.connect(self._use_widest_room)
        self.chooser.changed.connect(self._use_widest_room)
        self._outdoors.toggled.connect(self._moves.setDisabled)
        self._moves.toggled.connect(self._ask_of_a_zone)
        self._zone.changed.connect(self.check)
        for mount in self._mounts.values():
            mount.changed.connect(self.check)

    def _ask_of_a_zone(self, moves: bool) -> None:
        self._ends.setVisible(not moves)
        self._zone.setVisible(moves)
        self._outdoors.setDisabled(moves)
        self.check()

    def take_file(self, use: Use, paths: list[Path]) -> None:
        self._outdoors.setChecked(False)
        self.chooser.open_file(paths[0])

    def _use_room_at(self, point: tuple[float, ...] | None) -> None:
        self._inside = point
        self.check()

    def _use_widest_room(self) -> None:
        self._drawer.abandon()
        self._picture.show_site(None)
        self._use_room_at(None)

    def values(self) -> dict[str, object]:
        self._drawer.abandon()  # its doubt is about the answers before
        try:
            room = {} if self._outdoors.isChecked() else self.chooser.changes()
        except InputError:
            raise InputError("The room is not settled yet.") from None
        has_walls = bool(room.get("room.size") or room.get("room.drawing"))
        self._link.ask("link.distance", not has_walls and not self._moves.isChecked())
        if self._moves.isChecked():
            if not has_walls:
                raise InputError("A zone needs the room's walls: give its size, or a drawing.")
            self._hint.setText("The zone is the floor, a metre from the outer walls. Redraw it in the Floor plan view.")
            return {**self._link.answers, **self._zone.values(), **room}
        for mount in self._mounts.values():
            mount.setEnabled(has_walls)
        self._spots = {end: mount.spot() for end, mount in self._mounts.items()} if has_walls else {}
        if room.get("room.underlay"):
            self._hint.setText(
                "A picture has no walls yet. Draw them in the Floor plan view, and mount the ends there."
            )
        else:
            self._hint.setText("Click in another room to use that one." if room.get("room.drawing") else "")
        place = room or {"tx.position": ["0 m", "0 m", _FACADE_HEIGHT]}
        until_mounted = {"link.distance": _DISTANCE} if has_walls else {}
        ends = {key: value for part in self._ends.findChildren(Questions) for key, value in part.answers.items()}
        return {**until_mounted, **self._link.answers, **ends, **place}

    def job(self, entries: Entries, is_final: bool) -> Job:
        if self._moves.isChecked():
            return super().job(entries, is_final)
        return partial(_with_ends, entries, self.folder, self._spots, self._inside)

    def show_checked(self, entries: Entries) -> None:
        self._drawer.start(partial(_survey, entries, self.folder))

    def _show_survey(self, survey: tuple[Site, str]) -> None:
        site, doubt = survey
        self._picture.show_site(site)
        if doubt:
            self._say(doubt, "warning")
