"""A DXF before it is used: its wall layers are ticked, and its unit confirmed against its size."""

from collections.abc import Iterable

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QButtonGroup, QListWidget, QListWidgetItem, QRadioButton, QWidget

from losmimo_core import InputError
from losmimo_core.basics import limits
from losmimo_core.basics.arrays import Array
from losmimo_core.basics.messages import Length, join
from losmimo_core.basics.units import METRES_PER_UNIT
from losmimo_core.editing.antennas import Changes
from losmimo_core.reading.floor_plan.drawing import DRAWING_UNITS, Drawing
from losmimo_core.reading.floor_plan.walls import read_walls, wall_doubts
from losmimo_core.showing.site.floor_plan import Building, other_lines
from losmimo_core.showing.summary import printable
from losmimo_gui.floor_plan import painting
from losmimo_gui.floor_plan.top_view import TopView
from losmimo_gui.widgets.basics import ACROSS, DOWN, Label, box, configured
from losmimo_gui.wording.shown import shown

_UNIT_NAMES = {"mm": "millimetres", "cm": "centimetres", "m": "metres", "in": "inches", "ft": "feet"}
_MOST_DOUBTS = 4
_TICKS = {True: Qt.CheckState.Checked, False: Qt.CheckState.Unchecked}


def size_text(size: Iterable[float]) -> str:
    return join(" × ", (Length(side, ".0f") if side >= 1000 else Length(side, ".3g") for side in size))


class _Preview(TopView):
    def __init__(self) -> None:
        super().__init__("The drawing")
        self.building = Building()

    def extent(self) -> Array:
        lines = self.building.walls if len(self.building.walls) else self.building.other
        return lines.reshape(-1, 2) if len(lines) else np.zeros((1, 2))

    def draw(self, painter: QPainter) -> None:
        painting.draw_building(painter, self.frame(), self.building)
        painting.draw_scale(painter, self.frame())


class DrawingPage(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._drawing: Drawing | None = None
        self._is_unit_chosen = False
        self.preview = _Preview()
        self.layers = configured(QListWidget(), objectName="wall layers", accessibleName="Wall layers")
        self.layers.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.layers.itemChanged.connect(self._refresh)
        self.claim, self.doubts = Label(wrap=True), Label("", "warning", wrap=True)
        self._units = QButtonGroup(self)
        for number, unit in enumerate(DRAWING_UNITS):
            self._units.addButton(configured(QRadioButton(), objectName=f"unit {unit}"), number)
        self._units.idClicked.connect(self._on_unit_chosen)
        side = configured(QWidget(), minimumWidth=300, maximumWidth=300)
        steps = (
            Label("1. Tick the layers that hold walls."),
            (self.layers, 1),
            Label("2. Which size is the building's?"),
        )
        box(DOWN, *steps, *self._units.buttons(), self.claim, parent=side)
        box(ACROSS, side, (box(DOWN, (self.preview, 1), self.doubts), 1), parent=self)

    def show_drawing(self, drawing: Drawing) -> None:
        self._drawing, self._is_unit_chosen, suggested = drawing, False, drawing.suggested_layers()
        self.layers.clear()
        for layer in sorted(drawing.layers, key=lambda layer: layer.name not in suggested):
            item = QListWidgetItem(f"{printable(layer.short_name)}  ({layer.count})")
            item.setData(Qt.ItemDataRole.UserRole, layer.name)
            item.setCheckState(_TICKS[layer.name in suggested])
            self.layers.addItem(item)
        self._refresh()

    def _ticked(self) -> tuple[str, ...]:
        items = [self.layers.item(row) for row in range(self.layers.count())]
        return tuple(item.data(Qt.ItemDataRole.UserRole) for item in items if item.checkState() == _TICKS[True])

    @property
    def _unit(self) -> str:
        return DRAWING_UNITS[self._units.checkedId()]

    def _on_unit_chosen(self) -> None:
        self._is_unit_chosen = True
        self._refresh()

    def _refresh(self) -> None:
        if (drawing := self._drawing) is None:
            return
        ticked = self._ticked()
        measured = ticked or [layer.name for layer in drawing.layers]
        likely, claimed = drawing.plausible_units(measured), drawing.claimed_unit
        for unit, choice in zip(DRAWING_UNITS, self._units.buttons(), strict=True):
            choice.setText(f"{shown(size_text(drawing.size(measured, unit)))}, in {_UNIT_NAMES[unit]}")
        if not self._is_unit_chosen:
            self._units.button(DRAWING_UNITS.index(likely[0] if likely else claimed or "m")).setChecked(True)
        claim = f"The file says {_UNIT_NAMES[claimed]}" if claimed else "The file names no unit"
        doubt = "." if claimed in likely else ", but no building has that size." if claimed else ". Check the size."
        self.claim.setText(claim + doubt)
        self.claim.set_tone("faint" if claimed in likely else "warning")
        doubts = [doubt.message for doubt in wall_doubts(drawing, ticked, is_settled=False)]
        more = [f"And {len(doubts) - _MOST_DOUBTS} more."] if len(doubts) > _MOST_DOUBTS else []
        self.doubts.setText(join("\n", [*doubts[:_MOST_DOUBTS], *more]))
        self.doubts.setVisible(bool(doubts))
        walls, metres = drawing.segments(ticked)[: limits.WALLS], METRES_PER_UNIT[self._unit]
        self.preview.building = Building(walls * metres, other_lines(drawing, ticked) * metres)
        self.preview.fit()
        self.changed.emit()

    def answer(self) -> tuple[Changes, str]:
        """Return the keys, and the size that they give. Raises `InputError` for what is still to be done."""
        ticked = self._ticked()
        if self._drawing is None or not ticked:
            raise InputError("Tick the layers that hold the walls.")
        read_walls(self._drawing, ticked)  # refuses too many lines
        return {"room.layers": list(ticked), "room.unit": self._unit}, size_text(self._drawing.size(ticked, self._unit))
