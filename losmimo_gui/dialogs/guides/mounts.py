"""Asks where an end is mounted in a room, and shows both from above."""

from pathlib import Path

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QGridLayout, QWidget

from losmimo_core import InputError
from losmimo_core.basics.arrays import Array
from losmimo_core.basics.messages import say
from losmimo_core.basics.tasks import Callback
from losmimo_core.editing.first_places import QUARTER_TURNS, Carrier, Spot
from losmimo_core.plan.entries import Entries
from losmimo_core.plan.fields.kinds import Several
from losmimo_core.plan.plan import make_plan
from losmimo_core.plan.sections import END_TITLES
from losmimo_core.plan.sections.room import COORDINATE
from losmimo_core.showing.site.floor_plan import Building, Furniture, building_of, slow_furniture_of
from losmimo_gui.floor_plan.painting import draw_site
from losmimo_gui.floor_plan.top_view import TopView
from losmimo_gui.widgets.basics import Combo, Label, configured
from losmimo_gui.widgets.fields.editors import UnitLine

Site = tuple[Building, Furniture]


class MountQuestions(QWidget):
    changed = Signal()

    def __init__(self, end: str, carrier: Carrier) -> None:
        super().__init__()
        self._end = end
        self._carrier = Combo([each.value for each in Carrier], f"{end} mounted on")
        self._carrier.setCurrentText(carrier.value)
        self._place = configured(UnitLine("m"), objectName=f"{end} place")
        self._height = configured(UnitLine("m"), objectName=f"{end} height", placeholderText="at eye level")
        self._place_label = Label()
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(3)
        grid.setColumnStretch(0, 1)
        rows = (Label("Mounted on"), self._carrier), (self._place_label, self._place), (Label("Height"), self._height)
        for line, (label, editor) in enumerate(rows):
            label.setBuddy(editor)
            editor.setFixedWidth(130)
            editor.setAccessibleName(f"{END_TITLES[end].capitalize()}: {label.text() or 'Place'}")
            grid.addWidget(label, line, 0)
            grid.addWidget(editor, line, 1)
        self._carrier.currentIndexChanged.connect(self._on_carrier)
        self._place.textEdited.connect(self.changed)
        self._height.textEdited.connect(self.changed)
        self._on_carrier()

    def _on_carrier(self) -> None:
        carrier = Carrier(self._carrier.currentText())
        is_wall = carrier in QUARTER_TURNS
        self._place.clear()
        self._place_label.setText("From its left corner" if is_wall else "At x; y")
        self._place.setPlaceholderText("the middle" if is_wall else "as shown")
        self._place.setToolTip("To the array's centre, as you face the wall" if is_wall else "Such as 3; 4.5 m")
        self._height.setEnabled(carrier is not Carrier.CEILING)
        self.changed.emit()

    def spot(self) -> Spot:
        carrier = Carrier(self._carrier.currentText())
        height = self._lengths(self._height, 1, "height") if carrier is not Carrier.CEILING else None
        if carrier not in QUARTER_TURNS:
            return Spot(carrier, None, self._lengths(self._place, 2, "x and y"), height[0] if height else None)
        along = self._lengths(self._place, 1, "place")
        return Spot(carrier, along[0] if along else None, None, height[0] if height else None)

    def _lengths(self, line: UnitLine, count: int, what: str) -> tuple[float, ...] | None:
        try:
            return Several(COORDINATE, count, count).parse(line.typed(), None) if line.typed() else None
        except InputError as error:
            raise InputError(say("The {}'s {}: {}", END_TITLES[self._end], what, error.reason)) from None


def site_of(entries: Entries, folder: Path, callback: Callback) -> Site:
    plan = make_plan(entries, folder)
    return building_of(plan.room, folder), slow_furniture_of(plan)


class MountPicture(TopView):
    """`picked` carries the x and y [m] of a click."""

    picked = Signal(object)

    def __init__(self) -> None:
        super().__init__("Where the ends are mounted")
        self._site: Site | None = None

    def show_site(self, site: Site | None) -> None:
        self._site = site if site and len(site[0].walls) else None
        self.update()

    def extent(self) -> Array:
        return self._site[0].walls.reshape(-1, 2) if self._site else np.eye(2)

    def draw(self, painter: QPainter) -> None:
        if self._site:
            draw_site(painter, self.frame(), *self._site, None)

    def clicked(self, point: Array) -> None:
        if self._site:
            self.picked.emit(tuple(point.round(2).tolist()))
