"""The table of the antennas' places, in the frame that the user thinks in."""

import textwrap
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, Qt
from PySide6.QtGui import QColor

from losmimo_core import Evaluation, InputError
from losmimo_core.basics.arrays import Lengths
from losmimo_core.basics.charts import Cell, Table, cell_text
from losmimo_core.basics.units import LENGTH, METRES_PER_UNIT, split_quantity
from losmimo_core.plan.fields.kinds import Quantity
from losmimo_core.showing.heights import dish_states
from losmimo_core.showing.places import Seating, seatings
from losmimo_core.showing.rigging.sheet import site_name
from losmimo_core.showing.rigging.table import has_aims
from losmimo_core.world.frames import HEIGHT, Frame, coordinates, frames_of
from losmimo_gui.models.selection import Antenna
from losmimo_gui.models.session import Session
from losmimo_gui.models.tables import RIGHT, Index, Role
from losmimo_gui.theme import colours
from losmimo_gui.wording.shown import shown_table

_ROOT = QModelIndex()
_COORDINATE = Quantity(LENGTH, "-100000 km", "100000 km")
_TYPED = {HEIGHT: "Above ground", **{axis: axis for axis in "xyzuv"}}
_NAME, _SITE, _GROUP, _REMARKS = "Antenna", "Site", "Sub-array", "Remarks"
_STATE = "Dish"
_SURFACE, _FACING, _LEFT, _BOTTOM = "Surface", "Faces (azimuth, elevation)", "X on its sheet", "Y on its sheet"
_ON_SURFACES = (_NAME, _SURFACE, *"xyz", _LEFT, _BOTTOM, _FACING)
_FIRST_COLUMNS = {
    Frame.GROUND: (_NAME, _SITE, HEIGHT, "u"),
    Frame.BUILDING: (_NAME, _GROUP, *"xyzuv"),
    Frame.LINK: (_NAME, _GROUP, *"uvxyz"),
    Frame.FACE: (_NAME, _GROUP, *"uv"),
}


class PlacesModel(QAbstractTableModel):
    """Every antenna, the transmitter's first. A coordinate may be typed, in the table's unit or with its own."""

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session, self._unit = session, "mm"
        self._result: Evaluation | None = None
        self.frame = Frame.LINK
        self._columns: tuple[str, ...] = ()
        self._places: dict[str, dict[str, Lengths]] = {}
        self._seatings: list[Seating] = []
        self._aims = Table("", (), ())

    def show(self, result: Evaluation | None, frame: Frame, unit: str, aims: Table | None) -> None:
        """Until a result's `aims` are worked out, their columns stay, empty."""
        if result and frame not in frames_of(result.world):
            frame = frames_of(result.world)[0]
        kept_titles = self._aims.header if result and has_aims(result) else ()
        shown_aims = shown_table(aims) if aims else Table("", kept_titles, ())
        last_columns = (_GROUP, _REMARKS) if frame is Frame.GROUND else (_REMARKS,)
        name, *first_columns = _ON_SURFACES if result and result.world.tx.surfaces else _FIRST_COLUMNS[frame]
        state = (_STATE,) if result and dish_states(result, "tx")[0] else ()
        columns = (name, *state, *first_columns, *shown_aims.header, *last_columns)
        # A reset would lose the cursor's place.
        is_reshaped = (columns, _counts(result), unit) != (self._columns, _counts(self._result), self._unit)
        if is_reshaped:
            self.beginResetModel()
        self._result, self.frame, self._unit, self._aims, self._columns = result, frame, unit, shown_aims, columns
        if result:
            self._places = {array.end: coordinates(result.world, array, frame) for array in result.layout.arrays}
            arrays = result.layout.arrays if result.world.tx.surfaces else ()
            self._seatings = [seat for array in arrays for seat in seatings(result, array)]
        if is_reshaped:
            self.endResetModel()
        elif result:
            self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, self.columnCount() - 1))

    def antenna(self, row: int) -> Antenna:
        tx_count = _counts(self._result)[0]
        return ("tx", row) if row < tx_count else ("rx", row - tx_count)

    def row_of(self, antenna: Antenna) -> int:
        return antenna[1] + (_counts(self._result)[0] if antenna[0] == "rx" else 0)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return sum(_counts(self._result))

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self._columns)

    def _title(self, column: str) -> str:
        if column in (_LEFT, _BOTTOM):
            return f"{column} ({self._unit})"
        return f"{_TYPED[column]} ({self._unit})" if column in _TYPED else column

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        is_title = role == Role.DisplayRole and orientation == Qt.Orientation.Horizontal
        return textwrap.fill(self._title(self._columns[section]), 12) if is_title else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        return flags | Qt.ItemFlag.ItemIsEditable if self._columns[index.column()] in _TYPED else flags

    def _decimals(self) -> int:
        return 3 if self.frame is Frame.GROUND and self._unit != "mm" else {"mm": 2, "m": 5}.get(self._unit, 4)

    def _is_broken(self, number: int) -> bool:
        end, row = self.antenna(number)
        return bool(self._session.result.broken(end)[row : row + 1].any())

    def _cell(self, result: Evaluation, number: int, column: str) -> Cell:
        end, row = self.antenna(number)
        if column in _TYPED:
            return round(float(self._places[end][column][row]) / METRES_PER_UNIT[self._unit], self._decimals()) + 0.0
        if column in self._aims.header:
            return self._aims.rows[number][self._aims.header.index(column)] if self._aims.rows else None
        if column in (_SURFACE, _FACING, _LEFT, _BOTTOM):
            return self._seating_cell(self._seatings[number], column)
        if column == _REMARKS:
            is_pinned = row + 1 in (result.plan.end(end).pinned or ())
            remarks = {"pinned": is_pinned, "breaks a limit": self._is_broken(number)}
            return ", ".join(remark for remark, holds in remarks.items() if holds)
        if column == _STATE:
            return dish_states(result, end)[row]
        array = result.layout.end(end)
        return {_NAME: array.label(row), _SITE: site_name(result, end), _GROUP: str(array.groups[row])}[column]

    def _seating_cell(self, seat: Seating, column: str) -> Cell:
        if column in (_SURFACE, _FACING):
            return seat.surface if column == _SURFACE else f"{seat.azimuth:.0f}°, {seat.elevation:z.0f}°"
        metres = seat.from_left if column == _LEFT else seat.from_bottom
        return None if metres is None else round(metres / METRES_PER_UNIT[self._unit], self._decimals()) + 0.0

    def table(self) -> Table | None:
        """Return what is shown, to be copied or saved."""
        if (result := self._result) is None:
            return None
        rows = [[self._cell(result, number, column) for column in self._columns] for number in range(self.rowCount())]
        return Table("Places", [self._title(column) for column in self._columns], rows)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if self._result is None:
            return None
        (end, row), column = self.antenna(index.row()), self._columns[index.column()]
        if role == Role.ForegroundRole and self._is_broken(index.row()):
            return QColor(colours().error)
        if role == Role.DecorationRole and column == _GROUP:
            return colours().of_group(end, int(self._result.layout.end(end).groups[row]))
        if role == Role.ToolTipRole and column in _TYPED:
            return "Double-click to type another value"
        if role not in (Role.DisplayRole, Role.EditRole, Role.TextAlignmentRole):
            return None
        cell = self._cell(self._result, index.row(), column)
        if role == Role.TextAlignmentRole:
            return None if isinstance(cell, str) else RIGHT
        if column in (*_TYPED, _LEFT, _BOTTOM) and cell is not None:
            return f"{cell:.{self._decimals()}f}"
        return f"{cell:g}" if isinstance(cell, float) else cell_text(cell)

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if self._result is None or value == self.data(index):
            return False
        parts = split_quantity(str(value))
        typed = f"{value} {self._unit}" if parts and not parts[1] else value
        try:
            metres = _COORDINATE.parse(typed, self._result.plan.wavelength)
        except InputError as error:
            self._session.announced.emit(str(error))
            return False
        end, row = self.antenna(index.row())
        return self._session.editor.set_coordinate(end, row, self._columns[index.column()], metres, self.frame)


def _counts(result: Evaluation | None) -> tuple[int, int]:
    """A terminal that moves has no place to list."""
    return (len(result.layout.tx), 0 if result.world.zone else len(result.layout.rx)) if result else (0, 0)
