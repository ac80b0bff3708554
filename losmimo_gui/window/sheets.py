"""The installer's sheet and the full-size template. The planner is told here what the paper leaves out."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMessageBox, QWidget

from losmimo_core import Evaluation, PlannerError
from losmimo_core.basics.messages import join
from losmimo_core.basics.tasks import Callback
from losmimo_core.files.atomic import write_file
from losmimo_core.showing.drilling.holes import drillings
from losmimo_core.showing.drilling.template import template_ends, templates
from losmimo_core.showing.rigging.dishes import check_heights
from losmimo_core.showing.rigging.table import has_aims
from losmimo_core.studies.sheets import installer_sheet, known_doubts
from losmimo_core.world.link_kind import LinkKind
from losmimo_gui.dialogs.drilling import TemplateDialog
from losmimo_gui.models.session import Session
from losmimo_gui.report.drilling.template import template_bytes
from losmimo_gui.report.installer import sheet_bytes
from losmimo_gui.widgets.basics import ask_save_path, message_box, show_error
from losmimo_gui.window.plan_files import PlanFiles
from losmimo_gui.wording.shown import in_feet
from losmimo_gui.worker import Runner

WhenCurrent = Callable[[Callable[[Evaluation], None]], None]


def has_template(result: Evaluation) -> bool:
    return bool(template_ends(result))


def is_short_and_rigged(result: Evaluation) -> bool:
    """A short link in the open gets a drill sheet, but may stand on masts too."""
    return result.world.kind is not LinkKind.HOP and has_aims(result)


class Sheets(QObject):
    _doubted = Signal(object)

    def __init__(
        self, session: Session, window: QWidget, files: PlanFiles, writer: Runner, when_current: WhenCurrent
    ) -> None:
        super().__init__(window)
        self._session, self._window, self._files = session, window, files
        self._writer, self._when_current = writer, when_current
        self._doubted.connect(self._tell)

    def ask_sheet(self, for_rigger: bool = False) -> None:
        """A hop gets the rigger's sheet, and any other link the drill sheet unless `for_rigger`."""

        def ask(result: Evaluation) -> None:
            is_rigged = for_rigger or result.world.kind is LinkKind.HOP
            title, ending = ("Rigger's sheet", "rigging") if is_rigged else ("Drill sheet", "drilling")
            try:
                if is_rigged:
                    check_heights(result.plan)  # before a name is asked for
            except PlannerError as error:
                show_error(self._window, error)
                return
            if self._may_write(result) and (path := self._ask_path(title, ending)):
                self._writer.start(partial(self._write_sheet, result, is_rigged, path))

        self._when_current(ask)

    def ask_template(self) -> None:
        def ask(result: Evaluation) -> None:
            if not (ends := template_ends(result)):  # the plan changed while the menu was open
                show_error(self._window, "These arrays are too large for a template. Use the installer's sheet.")
                return
            if not self._may_write(result):
                return
            dialog = TemplateDialog(self._session.settings, ends, self._window)
            choices = dialog.choices() if dialog.exec() else None
            dialog.deleteLater()
            if choices and (path := self._ask_path("Drilling template", f"template-{choices[0]}")):
                self._writer.start(partial(self._write_template, result, *choices, path))

        self._when_current(ask)

    def _may_write(self, result: Evaluation) -> bool:
        if not (doubts := known_doubts(result)):
            return True
        text = join(
            "\n\n", ["It is unwise to build this yet:", *doubts, "The paper shows no warnings. Write it anyway?"]
        )
        question = message_box(self._window, QMessageBox.Icon.Warning, text)
        question.setStandardButtons(QMessageBox.StandardButton.Yes | QMessageBox.StandardButton.No)
        question.setDefaultButton(QMessageBox.StandardButton.No)
        return question.exec() == QMessageBox.StandardButton.Yes

    def _ask_path(self, title: str, ending: str) -> Path | None:
        beside_plan = self._files.suggested(".pdf")
        return ask_save_path(self._window, title, beside_plan.with_stem(f"{beside_plan.stem}-{ending}"))

    def _write_sheet(self, result: Evaluation, for_rigger: bool, path: Path, callback: Callback) -> list[Path]:
        sheet = installer_sheet(result, for_rigger, in_feet(), callback)
        write_file(path, sheet_bytes(sheet))
        self._doubted.emit(sheet.tolerance_doubts)
        return [path]

    def _write_template(self, result: Evaluation, end: str, paper: str, path: Path, callback: Callback) -> list[Path]:
        holes = drillings(result, end, in_feet())
        write_file(path, template_bytes(templates(holes, paper), callback))
        return [path]

    def _tell(self, doubts: list[str]) -> None:
        if doubts:
            lead = "The file is written, and shows no warnings. Settle these before you hand it over:"
            show_error(self._window, join("\n\n", [lead, *doubts]))
