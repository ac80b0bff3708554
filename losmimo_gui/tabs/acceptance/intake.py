"""Every way by which a measurement comes into the plan."""

import shutil
import weakref
from collections.abc import Callable, Sequence
from functools import cached_property, partial
from pathlib import Path
from tempfile import mkdtemp

from PySide6.QtCore import QObject
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog, QWidget

from losmimo_core import Evaluation, InputError, PlannerError
from losmimo_core.basics.errors import Read
from losmimo_core.basics.messages import join
from losmimo_core.basics.tasks import Callback
from losmimo_core.files.plans import made_up_measurement
from losmimo_core.reading.coordinates.file_points import FilePoints
from losmimo_core.reading.measured.readings import read_readings
from losmimo_core.reading.text import read_bytes
from losmimo_core.reading.uses import TITLES, Use, uses_of
from losmimo_core.studies.acceptance.saved import Measured, Surveyed, noted, with_measurement
from losmimo_core.world.measurement import Readings
from losmimo_gui.models.result import Waiter
from losmimo_gui.models.session import Session
from losmimo_gui.tabs.acceptance.asking import ReadingDialog
from losmimo_gui.tabs.acceptance.channel_dialog import ChannelDialog
from losmimo_gui.tabs.acceptance.readings_dialog import ReadingsDialog
from losmimo_gui.widgets.basics import show_error
from losmimo_gui.widgets.import_dialog import ImportDialog

_KINDS = "A measurement is a survey, a measured channel (Touchstone, npz, MAT, CSV) or a modem's readings."
_PASTED = "the clipboard"

Found = list[Path] | Read[Readings] | tuple[bytes, str]
"""A channel's files, a modem's readings, or a survey's content and name."""


def _examine(paths: list[Path], callback: Callback) -> Found:
    uses = [uses_of(path) for path in paths]
    if all(Use.CHANNEL in each for each in uses):
        return paths
    if len(paths) > 1:
        raise InputError("Open one file at a time. Only the pieces of a measured channel can come together.")
    if Use.READINGS in uses[0]:
        return read_readings(paths[0])
    if Use.COORDINATES in uses[0]:
        return read_bytes(paths[0]), paths[0].name
    raise InputError(f"{paths[0].name} is {TITLES[uses[0][0]]}. {_KINDS}")


def _examine_text(text: str, path: Path, callback: Callback) -> Found:
    """The readers take files, so the text goes to one at `path`."""
    path.write_bytes(text.encode(errors="replace"))
    return _examine([path], callback)


class Intake(QObject):
    def __init__(self, session: Session, view: QWidget) -> None:
        super().__init__(view)
        self._session, self._view = session, view
        self._runner, self._dialog_runner = session.jobs.runner(), session.jobs.runner()
        self._runner.succeeded.connect(self._place)
        self._runner.failed.connect(self._show_failure)
        self._waiter = Waiter(session.result, self, opens_dialog=True)
        self.dialog: ReadingDialog | None = None
        session.document.replaced.connect(self._runner.abandon)

    @cached_property
    def survey_dialog(self) -> ImportDialog:
        return ImportDialog(self._session, self._view)

    @cached_property
    def _scratch(self) -> Path:
        folder = Path(mkdtemp())
        weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
        return folder

    @property
    def example(self) -> Path | None:
        document = self._session.document
        return None if document.path else made_up_measurement(document.text)

    def ask_files(self) -> None:
        folder = str(self._session.settings.value("folder", ""))
        if names := QFileDialog.getOpenFileNames(self._view, "Open a measurement", folder, "All files (*)")[0]:
            self.open_files([Path(name) for name in names])

    def open_files(self, paths: Sequence[Path]) -> None:
        self._runner.start(partial(_examine, list(paths)))

    def paste(self) -> None:
        if (text := QGuiApplication.clipboard().text()).strip():
            self._runner.start(partial(_examine_text, text, self._scratch / _PASTED))
        else:
            show_error(self._view, f"The clipboard holds no text. {_KINDS}")

    def open_example(self) -> None:
        """Its transmit ports come first, and then its receive ports."""
        if path := self.example:
            self._with_design(partial(self._ask_ports, [path], is_in_order=True))

    def ask_readings(self) -> None:
        self._with_design(lambda design: self._open(ReadingsDialog(self._dialog_runner, self._view, design)))

    def take_survey(self, points: FilePoints, use: str = "") -> None:
        self.keep(Surveyed(points))

    def keep(self, measured: Measured) -> None:
        edit = self._session.document.edit
        self._with_design(lambda design: edit(with_measurement(design, measured), "add a measurement"))

    def _with_design(self, action: Callable[[Evaluation], object]) -> None:
        def act() -> None:
            if design := self._session.result.current:
                action(design)
            else:
                show_error(self._view, "There is no design to hold a measurement against. Correct the plan first.")

        self._waiter.then(act)

    def _place(self, found: Found) -> None:
        if isinstance(found, list):
            self._with_design(partial(self._ask_ports, found))
        elif isinstance(found, Read):
            self.keep(noted(found))
            if found.doubts:
                show_error(self._view, join("\n\n", [doubt.message for doubt in found.doubts]))
        else:
            self.survey_dialog.ask(*found, ["the link as built"], self.take_survey)

    def _ask_ports(self, paths: list[Path], design: Evaluation, is_in_order: bool = False) -> None:
        dialog = ChannelDialog(self._dialog_runner, self._view, design, paths)
        if is_in_order:
            dialog.fill_in_order()
        self._open(dialog)

    def _open(self, dialog: ReadingDialog) -> None:
        self.dialog = dialog
        dialog.taken.connect(self.keep)
        self._session.document.replaced.connect(dialog.reject)
        dialog.open()

    def _show_failure(self, error: Exception) -> None:
        if isinstance(error, PlannerError):
            show_error(self._view, error)
