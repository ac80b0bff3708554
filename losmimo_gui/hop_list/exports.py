"""Writes a list's table, map, plans and riggers' sheets."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QMenu, QMessageBox, QPushButton, QWidget

from losmimo_core.basics.tasks import Callback
from losmimo_core.files.hop_list.exports import export_hops
from losmimo_core.files.hop_list.plans import plan_name, refuse_to_overwrite, save_hop_plans
from losmimo_core.studies.hop_list.result import HopResult
from losmimo_gui.hop_list.run import ListRun
from losmimo_gui.widgets.basics import ask_save_path, configured, message_box, show_error
from losmimo_gui.wording.shown import in_feet
from losmimo_gui.worker import Runner

_FILES = {
    "Table as CSV": "planned.csv",
    "Table as XLSX": "planned.xlsx",
    "Map as KML": "planned.kml",
    "All the riggers' sheets": "rigging.pdf",
}
Button = QMessageBox.StandardButton


def _write_file(hops: list[HopResult], path: Path, sources: list[Path], dialect: str, callback: Callback) -> str:
    refuse_to_overwrite([path], sources)
    export_hops(hops, path, dialect, in_feet(), callback)
    return f"Wrote {path}"


def _write_plans(hops: list[HopResult], folder: Path, sources: list[Path], callback: Callback) -> str:
    saved = save_hop_plans(hops, folder, sources)
    return f"Wrote the plans of {sum(hop.file is not None for hop in saved)} of {len(hops)} hops to {folder}"


class Exports(QObject):
    """`sources` are the list, and then its template. They are never overwritten."""

    announced = Signal(object)

    def __init__(self, window: QWidget, run: ListRun, writer: Runner, list_path: Path) -> None:
        super().__init__(window)
        self._window, self._run, self.writer = window, run, writer
        self.sources = [list_path]
        self.menu_button = configured(QPushButton("E&xport"), objectName="Export")
        menu = QMenu(self.menu_button)
        actions = {title: partial(self._ask_file, title) for title in _FILES} | {"The plans": partial(self._ask_folder)}
        for title, act in actions.items():
            action = menu.addAction(f"{title}…")
            action.setObjectName(title)
            action.triggered.connect(lambda _=False, act=act: act())
        self.menu_button.setMenu(menu)
        writer.succeeded.connect(self.announced)
        writer.busy_changed.connect(lambda: self.menu_button.setEnabled(not writer.is_busy))

    def write(self, path: Path, dialect: str = "comma") -> None:
        self.writer.start(partial(_write_file, list(self._run.hops), path, self.sources, dialect))

    def _ask_file(self, title: str) -> None:
        source = self.sources[0]
        if path := ask_save_path(self._window, title, source.with_name(f"{source.stem}-{_FILES[title]}")):
            self.write(path)

    def _ask_folder(self) -> None:
        hops = list(self._run.hops)
        if not any(hop.is_planned for hop in hops):
            show_error(self._window, "No hop is planned yet.")
            return
        if not (
            name := QFileDialog.getExistingDirectory(
                self._window, "A folder for the plans", str(self.sources[0].parent)
            )
        ):
            return
        there = sum(Path(name, plan_name(index, hop.name)).exists() for index, hop in enumerate(hops) if hop.is_planned)
        if there:
            text = f"That folder already holds {there} of these plans. Replace them?"
            question = message_box(self._window, QMessageBox.Icon.Question, text)
            question.setStandardButtons(Button.Yes | Button.No)
            if question.exec() != Button.Yes:
                return
        self.writer.start(partial(_write_plans, hops, Path(name), self.sources))
