"""What the floor plan shows. Files are read off the window's thread."""

from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import QObject, Signal

from losmimo_core import InputError, Plan
from losmimo_core.basics.arrays import Array
from losmimo_core.basics.messages import capitalised, say
from losmimo_core.basics.tasks import Callback
from losmimo_core.plan.files.names import named_path
from losmimo_core.plan.sections import Room
from losmimo_core.showing.site.floor_plan import (
    Building,
    Furniture,
    Link,
    building_of,
    furniture_of,
    link_of,
    nearest_on,
    slow_furniture_of,
)
from losmimo_core.showing.site.spread import Seated
from losmimo_gui.floor_plan.underlay import Underlay, read_underlay
from losmimo_gui.models.session import Session

_MOUNTED_WITHIN = 0.3  # m from a wall


@dataclass(frozen=True, eq=False)
class Backdrop:
    """`problems` say, by key, why a file is not shown."""

    building: Building = field(default_factory=Building)
    underlay: Underlay | None = None
    problems: dict[str, str] = field(default_factory=dict)


def _read_backdrop(room: Room, folder: Path | None, callback: Callback) -> Backdrop:
    building, underlay, problems = Building(), None, {}
    try:
        building = building_of(room, folder)
    except InputError as error:
        problems[error.key or "room.drawing"] = capitalised(error.reason) if error.key else error.reason
    if room.underlay and room.underlay_width is None:
        problems["room.underlay_width"] = "The underlay has no scale yet. Open it as a floor plan, or type its width."
    elif room.underlay:
        try:
            underlay = read_underlay(named_path(folder, room.underlay), room.underlay_page)
        except InputError as error:
            problems["room.underlay"] = say("{} Its scale and the walls are kept.", error.reason)
    return Backdrop(building, underlay, problems)


def _furnish(plan: Plan, callback: Callback) -> Furniture:
    return slow_furniture_of(plan)


def _meanwhile(plan: Plan, before: Seated | None) -> Furniture:
    """Return what the plan states. Antennas placed by hand keep their facing, so that a dragged one stays in sight."""
    furniture, stated = furniture_of(plan), plan.tx.positions_m
    if before is None or stated is None or not plan.tx.surfaces or len(stated) != len(before.places):
        return furniture
    places = plan.origin + plan.centre("tx") + stated @ plan.axes("tx")
    return replace(furniture, spread=replace(furniture.spread, given=replace(before, places=places)))


class FloorModel(QObject):
    """`plan` is the last one with no mistake. It needs no design, so the ends can be moved to where one exists."""

    changed = Signal()
    rebuilt = Signal()

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self.session = session
        self.plan: Plan | None = None
        self.furniture = Furniture(np.zeros((0, 2, 2)), [], {})
        self.backdrop = Backdrop()
        self._link: Link | None = None
        self._source: object = None
        self._runner = session.jobs.runner(is_in_background=True)
        self._runner.succeeded.connect(self._show)
        self._furnisher = session.jobs.runner(is_in_background=True)
        self._furnisher.succeeded.connect(self._show_furniture)
        session.document.replaced.connect(self._forget)
        session.document.changed.connect(self._follow)
        session.result.state_changed.connect(self._on_result)
        self._follow()

    @property
    def is_reading(self) -> bool:
        return self._runner.is_busy

    @property
    def link(self) -> Link | None:
        """The layout from above, unless it belongs to an earlier plan."""
        result = self.session.result
        if self._link is None and result.evaluation and not result.is_out_of_date:
            self._link = link_of(result.evaluation)
        return self._link

    @property
    def seated(self) -> Seated | None:
        """The antennas of an end on several surfaces."""
        return self.link.seated if self.link else self.furniture.spread.given

    @property
    def walls(self) -> Array:
        return np.concatenate([self.backdrop.building.walls, self.furniture.walls])

    def loose_ends(self) -> list[str]:
        """Return the upright ends that stand away from every wall of a room."""
        if not len(walls := self.walls):
            return []
        upright = {name: end for name, end in self.furniture.ends.items() if abs(end.forward[2]) < 0.95}
        return [name for name, end in upright.items() if nearest_on(walls, end.centre[:2])[2] > _MOUNTED_WITHIN]

    def underlay_corners(self) -> Array:
        """Return its lower left and upper right, or no points."""
        underlay = self.backdrop.underlay
        if not (self.plan and underlay and self.plan.room.underlay_width):
            return np.zeros((0, 2))
        corner, width = np.array(self.plan.room.underlay_corner), self.plan.room.underlay_width
        return np.array([corner, corner + width * np.array([1, underlay.aspect])])

    def _forget(self) -> None:
        self._runner.abandon()
        self._furnisher.abandon()
        self.plan, self._source, self.furniture = None, None, Furniture(np.zeros((0, 2, 2)), [], {})
        self._show(Backdrop())

    def _follow(self) -> None:
        plan = self.session.document.plan
        if plan:
            room = plan.room
            source = (plan.folder, room.drawing, room.layers, room.unit, room.size)
            source_of_picture = (room.underlay, room.underlay_page, room.underlay_width)
            # Designing again repeats the entries, and is how one has changed files read anew.
            is_repeated = self.plan is not None and self.plan.entries == plan.entries
            self.plan, self.furniture = plan, _meanwhile(plan, self.seated)
            self._furnisher.abandon()
            if plan.is_spread:  # a search takes long or may fail, and the surfaces in use should not wait for it
                self._furnisher.start(partial(_furnish, plan))
            if (source, source_of_picture) != self._source or is_repeated:
                self._source = source, source_of_picture
                self._runner.start(partial(_read_backdrop, room, plan.folder))
        self.changed.emit()

    def _on_result(self) -> None:
        if self.plan and (result := self.session.result.current):
            self.furniture = furniture_of(self.plan, result.world)
        self._link = None
        self.changed.emit()

    def _show_furniture(self, furniture: Furniture) -> None:
        self.furniture = furniture
        self.changed.emit()

    def _show(self, backdrop: Backdrop) -> None:
        old, self.backdrop = self.backdrop, backdrop
        if old.underlay is not backdrop.underlay or not np.array_equal(old.building.walls, backdrop.building.walls):
            self.rebuilt.emit()
        self.changed.emit()
