"""The two buttons of every plot and view: one fills the window, and one saves, copies or floats it."""

import csv
import io
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData, QSize
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMenu, QToolButton, QWidget

from losmimo_core import PlannerError
from losmimo_core.basics.charts import Table
from losmimo_core.files.atomic import write_file
from losmimo_core.files.tables import csv_bytes
from losmimo_gui.drawing.captions import CaptionDialog
from losmimo_gui.drawing.page import Drawing, picture_bytes, picture_image, png_bytes
from losmimo_gui.threads import off_thread
from losmimo_gui.widgets.basics import ACROSS, ask_save_path, box, show_error
from losmimo_gui.widgets.icons import icon, icon_button
from losmimo_gui.widgets.panes import filling, mark_as_pane, slot_of, toggle_floating
from losmimo_gui.widgets.veil import is_out_of_date, is_provisional

_PICTURES = {".png": "a picture (PNG)", ".svg": "a drawing (SVG)", ".pdf": "a page (PDF)"}
_NUMBERS = {".csv": "numbers (CSV)"}
_MEDIA_TYPES = {".svg": "image/svg+xml", ".pdf": "application/pdf"}


def _tabbed_text(table: Table) -> str:
    """Return the CSV's cells between tabs, which a spreadsheet pastes into columns."""
    rows, text = csv.reader(io.StringIO(csv_bytes(table).decode("utf-8-sig"))), io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
    return text.getvalue()


def _content_of(subject: Drawing | Table, suffix: str) -> Callable[[], bytes]:
    """Return what is left for another thread. A view is drawn at once, since it reads its widget as it stands."""
    if isinstance(subject, Table):
        return partial(csv_bytes, subject)
    if suffix == ".png":
        return partial(png_bytes, picture_image(subject))
    return partial(bytes, picture_bytes(subject, suffix))


class PaneTools(QWidget):
    """`drawing` and `table` give what the pane shows now. Either gives None where the pane has no such thing."""

    def __init__(
        self, pane: QWidget, drawing: Callable[[], Drawing | None], table: Callable[[], Table | None] = lambda: None
    ) -> None:
        super().__init__(pane)
        self._pane, self.drawing, self._table = pane, drawing, table
        mark_as_pane(pane)
        self.menu = QMenu(self)
        self.menu.aboutToShow.connect(self._list_actions)
        more = icon_button("dots-vertical", "Save, copy or float")
        more.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        more.setMenu(self.menu)
        more.setStyleSheet("QToolButton::menu-indicator { image: none }")
        self._fill = icon_button("arrow-expand", "Fill the window, or go back", lambda: filling(pane).toggle(pane))
        for each in (self._fill, more):
            each.setIconSize(QSize(14, 14))
            each.setFixedSize(20, 20)
        box(ACROSS, self._fill, more, parent=self).setSpacing(0)

    def _list_actions(self) -> None:
        self.menu.clear()
        kinds = (_PICTURES if self.drawing() else {}) | (_NUMBERS if self._table() else {})
        for suffix, kind in kinds.items():
            self.menu.addAction(f"Save as {kind}…", partial(self.save, suffix))
        if self.drawing():
            self.menu.addAction("Edit the title and legend, and save…", self.edit_and_save)
        self.menu.addSeparator()
        for suffix, kind in kinds.items():
            self.menu.addAction(f"Copy as {kind.removesuffix(' (CSV)')}", partial(self.copy, suffix))
        self.menu.addSeparator()
        if slot := slot_of(self._pane):
            text = "Back into the main window" if slot.floating else "Float in a window of its own"
            self.menu.addAction(icon("open-in-new"), text, partial(toggle_floating, self._pane))

    def _current(self, suffix: str) -> Drawing | Table | None:
        subject = self._table() if suffix in _NUMBERS else self.drawing()
        if subject is None or is_out_of_date(self._pane):
            show_error(self, "This is out of date. Compute it for the present plan before you save or copy it.")
            return None
        if is_provisional(self._pane):
            show_error(self, "This is provisional. Wait for the result before you save or copy it.")
            return None
        return subject

    def save(self, suffix: str) -> None:
        if subject := self._current(suffix):
            self._write(subject, suffix)

    def edit_and_save(self) -> None:
        if isinstance(drawing := self._current(".png"), Drawing):
            dialog = CaptionDialog(self.window(), drawing, _PICTURES)
            dialog.accepted.connect(lambda: self._write(dialog.edited(), dialog.kind.currentData()))
            dialog.finished.connect(dialog.deleteLater)
            dialog.open()

    def _write(self, subject: Drawing | Table, suffix: str) -> None:
        content = _content_of(subject, suffix)
        name = "-".join(re.findall(r"\w+", subject.title.lower()))[:60] or "figure"
        try:
            if path := ask_save_path(self, "Save", Path(name + suffix)):
                off_thread(lambda: write_file(path, content()))
        except PlannerError as error:
            show_error(self, error)

    def copy(self, suffix: str) -> None:
        subject, clipboard = self._current(suffix), QGuiApplication.clipboard()
        if isinstance(subject, Table):
            clipboard.setText(_tabbed_text(subject))
        elif subject and suffix == ".png":
            clipboard.setImage(picture_image(subject))
        elif subject:
            content = QMimeData()
            content.setData(_MEDIA_TYPES[suffix], picture_bytes(subject, suffix))
            content.setImageData(picture_image(subject))  # for programs that paste only pictures
            clipboard.setMimeData(content)
