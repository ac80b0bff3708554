"""New, open, save and recent files, with the question before unsaved work is lost."""

from collections.abc import Mapping
from pathlib import Path

from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from losmimo_core import PlannerError
from losmimo_core.files.plans import read_plan_file
from losmimo_core.plan.entries import changed, drops_result
from losmimo_gui.models.recovery import Recovery
from losmimo_gui.models.result import State
from losmimo_gui.models.session import Session
from losmimo_gui.widgets.basics import ask_save_path, message_box, show_error
from losmimo_gui.widgets.form import Form

_NEW_PLAN = {"link.frequency": "28 GHz", "link.distance": "100 m", "tx.elements": 4, "rx.elements": 4}
_MOST_RECENT = 8
Button = QMessageBox.StandardButton
_RELOAD, _SAVE_AS, _OVERWRITE = Button.Reset, Button.Apply, Button.Save


class PlanFiles:
    def __init__(self, session: Session, window: QWidget) -> None:
        self._session, self._window, self._document = session, window, session.document

    def commit_typed(self) -> None:
        """A shortcut does not take the focus from a field, so what was typed there is not yet in the plan."""
        for form in self._window.findChildren(Form):
            form.commit_typed()

    def suggested(self, suffix: str) -> Path:
        path = self._document.path or Path(str(self._session.settings.value("folder", "")), "link")
        return path.with_suffix(suffix)

    def recent(self) -> list[str]:
        stored = self._session.settings.value("recent") or []
        return (
            [stored] if isinstance(stored, str) else [str(name) for name in stored] if isinstance(stored, list) else []
        )

    def _remember(self, path: Path) -> None:
        self._session.settings.setValue("recent", list(dict.fromkeys([str(path), *self.recent()]))[:_MOST_RECENT])
        self._session.settings.setValue("folder", str(path.parent))

    def may_discard(self) -> bool:
        self.commit_typed()
        if not self._document.is_modified:
            return True
        question = message_box(self._window, QMessageBox.Icon.Question, "The plan has unsaved changes. Save them?")
        question.setStandardButtons(Button.Save | Button.Discard | Button.Cancel)
        answer = question.exec()
        return answer == Button.Discard or (answer == Button.Save and self.save())

    def new(self) -> None:
        if self.may_discard():
            self._document.load({"project.kind": "study", **_NEW_PLAN}, None, Path.cwd())

    def load(self, source: str, changes: Mapping[str, object] | None = None) -> None:
        """Open a file or an example. A plan with a bad value opens too, with that value marked."""
        file = read_plan_file(source)
        path = None if file.is_example else file.path
        saved = None if drops_result(changes or {}) else file.saved
        self._document.load(changed(file.entries, changes or {}), path, file.folder, saved, file.text)
        if path:
            self._remember(path)
        if changes:
            self._document.undo_stack.resetClean()

    def open(self, source: str | None = None) -> None:
        if not self.may_discard():
            return
        folder = str(self._session.settings.value("folder", ""))
        try:
            if (
                source := source
                or QFileDialog.getOpenFileName(self._window, "Open a plan", folder, "Plans (*.toml);;All files (*)")[0]
            ):
                self.load(source)
        except PlannerError as error:
            show_error(self._window, error)

    def save(self, ask: bool = False) -> bool:
        self.commit_typed()
        path = (
            self._document.path
            if self._document.path and not ask
            else ask_save_path(self._window, "Save the plan", self.suggested(".toml"))
        )
        if path is None:
            return False
        try:
            if self._document.would_undo_an_edit(path):
                answer = self._ask_about_edit(path)
                if answer == _RELOAD:
                    self._document.reload(read_plan_file(path))
                    self._session.announced.emit(f"Reloaded {path}. Undo brings back what the window held.")
                if answer != _OVERWRITE:
                    return answer == _SAVE_AS and self.save(ask=True)
            self._document.save(path)
        except PlannerError as error:
            show_error(self._window, error)
            return False
        self._remember(path.absolute())
        is_unfinished = self._session.result.state in (State.STOPPED, State.SEARCHING)
        remark = ", without the layout of the unfinished search" if is_unfinished else ""
        self._session.announced.emit(f"Saved {path}{remark}")
        return True

    def _ask_about_edit(self, path: Path) -> int:
        text = f"{path.name} was changed by another program since it was opened here. Saving would undo that change."
        question = message_box(self._window, QMessageBox.Icon.Warning, text)
        question.setStandardButtons(_RELOAD | _SAVE_AS | _OVERWRITE | Button.Cancel)
        for choice, label in ((_RELOAD, "Reload"), (_SAVE_AS, "Save as…"), (_OVERWRITE, "Overwrite")):
            question.button(choice).setText(label)
            question.button(choice).setIcon(QIcon())
        question.setDefaultButton(Button.Cancel)
        return question.exec()

    def offer_recovery(self, recovery: Recovery) -> None:
        if (file := recovery.left_behind()) is None:
            return
        question = message_box(
            self._window,
            QMessageBox.Icon.Question,
            "The planner was not closed properly, and left unsaved work. Bring it back?",
        )
        question.setStandardButtons(Button.Yes | Button.Discard | Button.Cancel)
        question.button(Button.Cancel).setText("Ask me next time")
        answer = question.exec()
        try:
            if answer == Button.Yes:
                recovery.restore(file)
            elif answer == Button.Discard:
                file.unlink()
        except (OSError, PlannerError) as error:
            show_error(self._window, error)
