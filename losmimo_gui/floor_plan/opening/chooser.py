"""Asks what the room is made from. It changes no plan, so any dialog can hold it."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFileDialog, QStackedWidget, QWidget

from losmimo_core import InputError, PlannerError
from losmimo_core.basics.messages import say
from losmimo_core.basics.tasks import Callback
from losmimo_core.editing.antennas import Changes
from losmimo_core.files.importing import FLOOR_PLAN_KEYS, file_entry
from losmimo_core.plan.entries import caption
from losmimo_core.plan.sections import field_of
from losmimo_core.reading.coordinates.sources.detect import is_dxf
from losmimo_core.reading.floor_plan.drawing import Drawing
from losmimo_core.reading.floor_plan.dxf import read_drawing
from losmimo_core.reading.text import read_start
from losmimo_core.reading.uses import Use
from losmimo_gui.floor_plan.opening.drawing_page import DrawingPage, size_text
from losmimo_gui.floor_plan.opening.picture_page import PicturePage
from losmimo_gui.floor_plan.underlay import Underlay, read_underlay
from losmimo_gui.widgets.basics import ACROSS, DOWN, ElidedLabel, Label, Notice, box, button, configured
from losmimo_gui.widgets.fields.editors import UnitLine
from losmimo_gui.wording.shown import (
    in_feet,
)
from losmimo_gui.worker import Jobs

_FILES = "Floor plans (*.dxf *.pdf *.png *.jpg *.jpeg *.bmp *.tif *.tiff *.webp *.gif);;All files (*)"
_START = "Choose a DXF drawing, or a PDF or a picture to draw the walls over.\nOr just type the size of a box."
_SOURCE_KEYS = ("room.size", *FLOOR_PLAN_KEYS[Use.DRAWING], *FLOOR_PLAN_KEYS[Use.PICTURE])


def _read(path: Path, page: int, callback: Callback) -> Drawing | Underlay:
    is_drawing = path.suffix.lower() in (".dxf", ".dwg") or is_dxf(read_start(path))
    return read_drawing(path) if is_drawing else read_underlay(path, page)


class FloorPlanChooser(QWidget):
    """After `changed`, `size_shown` is the size to be confirmed, or "" while the answer is not complete."""

    changed = Signal()

    def __init__(self, jobs: Jobs, folder: Path) -> None:
        super().__init__()
        self.folder, self.size_shown = folder, ""
        self._path: Path | None = None
        self._runner = jobs.runner()
        self._runner.succeeded.connect(self._show)
        self._runner.failed.connect(self._show_failure)
        self.drawing, self.picture, self.notice = DrawingPage(), PicturePage(), Notice(_START)
        self._pages = QStackedWidget()
        for page in (self.notice, self.drawing, self.picture):
            self._pages.addWidget(page)
        self._name, self.status = ElidedLabel(), Label("", "warning", wrap=True)
        self.box_size = configured(
            UnitLine("m"), objectName="box size", accessibleName="Size of a box", maximumWidth=130
        )
        self.box_size.setPlaceholderText("40 x 26 ft" if in_feet() else "12 x 8 m")
        self.room_height = configured(
            UnitLine("m"), text="10 ft" if in_feet() else "3 m", objectName="room height", maximumWidth=70
        )
        self.room_height.setAccessibleName("Ceiling's height")
        source = button("Choose a file…", self.ask_file), (self._name, 1), Label("or a box of"), self.box_size
        top = box(ACROSS, *source, Label("  Ceiling's height"), self.room_height)
        box(DOWN, top, (self._pages, 1), self.status, parent=self)
        self.box_size.textEdited.connect(self._use_box)
        self.picture.page.valueChanged.connect(self._read)
        for signal in (self.drawing.changed, self.picture.changed, self.room_height.textChanged):
            signal.connect(self._check)

    def ask_file(self) -> None:
        if name := QFileDialog.getOpenFileName(self, "Open a floor plan", str(self.folder), _FILES)[0]:
            self.open_file(Path(name))

    def open_file(self, path: Path) -> None:
        self._path = path.absolute()
        self._name.setText(path.name)
        self.box_size.clear()
        self.picture.page.setValue(1)
        self._say(f"Reading {path.name}…")
        self._read()

    def _read(self) -> None:
        if self._path:
            self._runner.start(partial(_read, self._path, self.picture.page.value()))
            self._check()

    def _use_box(self) -> None:
        self._runner.abandon()
        self._path = None
        self._name.clear()
        self._say("The box runs along x and y, with a corner on the origin.")

    def _say(self, text: str, tone: str = "faint") -> None:
        self.notice.label.setText(text)
        self.notice.label.set_tone(tone)
        self._pages.setCurrentWidget(self.notice)
        self._check()

    def _show(self, content: Drawing | Underlay) -> None:
        if isinstance(content, Drawing):
            self.drawing.show_drawing(content)
        else:
            self.picture.show_underlay(content)
        self._pages.setCurrentWidget(self.drawing if isinstance(content, Drawing) else self.picture)
        self._check()

    def _show_failure(self, error: Exception) -> None:
        self._say(str(error) if isinstance(error, PlannerError) else _START, "error")

    def _source(self) -> tuple[Changes, str]:
        page = self._pages.currentWidget()
        if self._path and isinstance(page, DrawingPage | PicturePage) and not self._runner.is_busy:
            changes, size = page.answer()
            key = "room.drawing" if page is self.drawing else "room.underlay"
            return file_entry(key, self._path, self.folder) | changes, size
        if not self.box_size.typed():
            raise InputError("")
        sides = _parsed("room.size", self.box_size.typed())
        assert isinstance(sides, tuple)
        return {"room.size": self.box_size.typed()}, size_text(sides)

    def changes(self) -> Changes:
        """Return the [room] keys for a plan in `folder`. Raises `InputError` while the answer is not complete."""
        source, height = self._source()[0], self.room_height.typed()
        if height:
            _parsed("room.height", height)
        cleared: Changes = dict.fromkeys(_SOURCE_KEYS)
        return cleared | source | {"room.height": height or None}

    def _check(self) -> None:
        try:
            self.changes()
            self.size_shown, missing = self._source()[1], ""
        except InputError as error:
            self.size_shown, missing = "", error.reason
        self.status.setText(missing)
        self.changed.emit()


def _parsed(key: str, text: str) -> object:
    try:
        return field_of(key).kind.parse(text, None)
    except InputError as error:
        raise InputError(say("{}: {}", caption(key), error.reason)) from None
