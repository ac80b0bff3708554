"""The Floor plan tab: the site from above, beside its tools."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QButtonGroup, QFileDialog, QGridLayout, QSizePolicy, QToolButton, QWidget

from losmimo_core.basics.messages import join
from losmimo_core.files.importing import file_entry
from losmimo_core.plan.sections import field_of
from losmimo_gui.drawing.buttons import PaneTools
from losmimo_gui.floor_plan.model import FloorModel
from losmimo_gui.floor_plan.opening.dialog import ask_floor_plan
from losmimo_gui.floor_plan.tools.placing import CeilingMountTool, ObstacleTool, WallMountTool, WallTool
from losmimo_gui.floor_plan.tools.selecting import SelectTool
from losmimo_gui.floor_plan.tools.tool import SNAP_STEPS, Bench, Tool
from losmimo_gui.floor_plan.tools.zoning import KeepOutTool, SurfaceTool, ZoneTool
from losmimo_gui.floor_plan.view import FloorView
from losmimo_gui.models.session import Session
from losmimo_gui.widgets.basics import ACROSS, DOWN, STRETCH, Combo, Label, box, button, configured
from losmimo_gui.widgets.icons import icon, icon_button
from losmimo_gui.widgets.veil import set_out_of_date

# The name, the icon, the key and the tool, two to a row.
_TOOLS: tuple[tuple[str, str, str, Callable[[Bench], Tool]], ...] = (
    ("Select", "cursor-default-outline", "S", SelectTool),
    ("Walls", "wall", "W", WallTool),
    ("Obstacle", "cube-outline", "O", ObstacleTool),
    ("Tx surfaces", "select-group", "U", SurfaceTool),
    ("Zone", "vector-polygon", "Z", ZoneTool),
    ("Keep-out", "cancel", "K", KeepOutTool),
    ("Tx on a wall", "access-point", "T", partial(WallMountTool, end="tx")),
    ("Tx on ceiling", "ceiling-light-outline", "Shift+T", partial(CeilingMountTool, end="tx")),
    ("Rx on a wall", "dots-grid", "R", partial(WallMountTool, end="rx")),
    ("Rx on ceiling", "ceiling-light-outline", "Shift+R", partial(CeilingMountTool, end="rx")),
)
_CELLS = ((0, 0), (1, 0), (1, 1), (2, 0), (2, 1), (3, 0), (4, 0), (4, 1), (5, 0), (5, 1))
_MOUNTING = {"tx": (6, 7), "rx": (8, 9)}
_KEEP_OUT = 5
_FILE_KEYS = ("room.drawing", "room.underlay")
_SIDE_WIDTH = 236


def _tool_button(name: str, picture: str, key: str) -> QToolButton:
    made = configured(QToolButton(autoRaise=True), text=name, objectName=name, toolTip=f"{name} ({key})")
    made.setIcon(icon(picture))
    made.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    made.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
    return made


class FloorTab(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.model = FloorModel(session, self)
        self.view = FloorView(self.model)
        self.hint = configured(Label("", "faint", wrap=True), alignment=Qt.AlignmentFlag.AlignTop)
        self.hint.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.problem = Label("", "warning", wrap=True)
        self._find = button("Find the file…", self._find_file)
        self._buttons = QButtonGroup(self)
        self.tools = PaneTools(self, self.view.drawing)
        snap = Combo(SNAP_STEPS, "Snap to")
        snap.setToolTip("Points snap to this grid, to walls, and in line with the last corner")
        snap.setCurrentIndex(list(SNAP_STEPS.values()).index(self.view.bench.step))
        snap.currentTextChanged.connect(self._snap_to)
        opener = button("Open a floor plan…", partial(ask_floor_plan, session, self))
        fit = icon_button("fit-to-screen-outline", "Fit all in (Home)", self.view.fit)
        side = configured(QWidget(), minimumWidth=_SIDE_WIDTH, maximumWidth=_SIDE_WIDTH)
        rows = (
            box(ACROSS, (opener, 1), self.tools),
            self._tool_grid(),
            box(ACROSS, Label("Snap to"), snap, STRETCH, fit),
        )
        box(DOWN, *rows, (self.hint, 1), parent=side)
        self._problem_row = QWidget()
        box(ACROSS, (self.problem, 1), self._find, parent=self._problem_row, margin=2)
        sheet = box(DOWN, self._problem_row, (self.view, 1))
        sheet.setSpacing(0)
        box(ACROSS, side, (sheet, 1), parent=self, margin=4)
        self.setFocusProxy(self.view)
        self.view.acted.connect(self._show_state)
        self.view.escaped.connect(self._back_to_selecting)
        session.document.replaced.connect(self._back_to_selecting)
        self._buttons.button(0).setChecked(True)
        self._show_state()

    def _tool_grid(self) -> QGridLayout:
        grid = QGridLayout()
        grid.setSpacing(1)
        for number, ((name, picture, key, _), cell) in enumerate(zip(_TOOLS, _CELLS, strict=True)):
            made = configured(_tool_button(name, picture, key), checkable=True)
            self._buttons.addButton(made, number)
            grid.addWidget(made, *cell)
            QShortcut(QKeySequence(key), self.view, made.click, context=Qt.ShortcutContext.WidgetShortcut)
        self._delete = _tool_button("Delete", "delete-outline", "Del")
        self._delete.clicked.connect(self._delete_selected)
        grid.addWidget(self._delete, 0, 1)
        self._buttons.idClicked.connect(self._use)
        return grid

    def _use(self, number: int) -> None:
        self.view.use(_TOOLS[number][3](self.view.bench))
        self.view.setFocus()

    def _back_to_selecting(self) -> None:
        self._buttons.button(0).setChecked(True)
        self.view.use(SelectTool(self.view.bench))

    def _snap_to(self, name: str) -> None:
        self.view.bench.step = SNAP_STEPS[name]

    def _delete_selected(self) -> None:
        if isinstance(self.view.tool, SelectTool):
            self.view.tool.delete()
            self.view.setFocus()

    def _lost_key(self) -> str | None:
        return next((key for key in _FILE_KEYS if key in self.model.backdrop.problems), None)

    def _find_file(self) -> None:
        """Only the file's name changes: its layers, unit and scale stay."""
        document = self._session.document
        if key := self._lost_key():
            kinds = getattr(field_of(key).kind, "filter", "")
            if name := QFileDialog.getOpenFileName(self, "Find the file", str(document.folder), kinds)[0]:
                document.edit(file_entry(key, Path(name), document.folder), "find a file")

    def _hint(self) -> str:
        if self.model.is_reading:
            return "Reading the floor plan…"
        tool = self.view.tool
        if isinstance(tool, SelectTool) and not tool.is_under_way and (loose := self.model.loose_ends()):
            name = loose[0].capitalize()
            return f"{name} is on no wall. Choose “{name} on a wall” to mount it, or drag it."
        return tool.advice()

    def _offer_tools(self) -> None:
        """An end that has no one place is not mounted, and only one on surfaces has keep-outs seen from above."""
        plan = self.model.plan
        is_offered = {_KEEP_OUT: bool(plan and plan.tx.surfaces)}
        for end, numbers in _MOUNTING.items():
            is_offered |= dict.fromkeys(numbers, plan is None or end in self.model.furniture.ends)
        for number, is_shown in is_offered.items():
            self._buttons.button(number).setVisible(is_shown)
            self._buttons.button(number).setEnabled(is_shown)
        if not is_offered.get(self._buttons.checkedId(), True):
            self._back_to_selecting()

    def _show_state(self) -> None:
        self._offer_tools()
        tool, problems = self.view.tool, self.model.backdrop.problems
        self.hint.setText(self._hint())
        self._delete.setEnabled(isinstance(tool, SelectTool) and tool.is_under_way)
        self.problem.setText(join(" ", problems.values()))
        self._problem_row.setVisible(bool(problems))
        self._find.setVisible(self._lost_key() is not None)
        set_out_of_date(self.view, self._session.document.plan is None)
