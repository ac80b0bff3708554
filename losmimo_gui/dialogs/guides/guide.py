"""What the guided starts share: checking the answers, and opening the plan that they make."""

from functools import partial
from pathlib import Path
from typing import Self

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QLayout, QWidget

from losmimo_core import InputError, PlannerError
from losmimo_core.basics.messages import say
from losmimo_core.basics.tasks import Callback, Progress
from losmimo_core.plan.checking.resolve import field_errors
from losmimo_core.plan.entries import Entries, changed
from losmimo_core.plan.plan import make_plan
from losmimo_core.reading.uses import Use
from losmimo_core.world.link_kind import LinkKind
from losmimo_gui.dialogs.guides.questions import Questions
from losmimo_gui.models.session import Session
from losmimo_gui.widgets.basics import ACROSS, DOWN, Label, box, button, configured
from losmimo_gui.worker import Job


def checked(entries: Entries, folder: Path, callback: Callback) -> Entries:
    """Return the entries, or raise what is wrong with them taken together, or with their files."""
    if missing := make_plan(entries, folder).world.missing:
        raise missing[0]
    return entries


class Guide(QDialog):
    """A subclass lays out its questions with `build`, and gives the plan's `kind` and `values`."""

    kind: LinkKind

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(parent)
        self.session, self.folder = session, Path.cwd()
        self._is_finishing = False
        self.status = Label(wrap=True)
        self.ok = configured(button("Design it", self._finish), default=True)
        self._runner = session.jobs.runner()
        self._runner.succeeded.connect(self._on_success)
        self._runner.failed.connect(self._on_failure)
        self._runner.progressed.connect(self._on_progress)
        self.rejected.connect(self._runner.abandon)

    @classmethod
    def ask(cls, session: Session, window: QWidget) -> Self:
        """Open the window's own guide of this kind, which remembers its answers."""
        guide = window.findChild(cls, options=Qt.FindChildOption.FindDirectChildrenOnly) or cls(session, window)
        guide.check()
        guide.open()
        return guide

    def take_file(self, use: Use, paths: list[Path]) -> None:
        """Answer with files that were imported."""
        raise NotImplementedError

    def show_checked(self, entries: Entries) -> None:
        """Called with the plan that the answers make, each time that they are sound."""

    def build(self, title: str, body: QLayout) -> None:
        self.setWindowTitle(title)
        foot = box(ACROSS, (self.status, 1), self.ok, button("Cancel", self.reject))
        box(DOWN, (body, 1), foot, parent=self, margin=12).setSpacing(10)
        for questions in self.findChildren(Questions):
            questions.changed.connect(self.check)

    def answers(self) -> dict[str, object]:
        return {key: value for part in self.findChildren(Questions) for key, value in part.answers.items()}

    def values(self) -> dict[str, object]:
        """Return the answers, and what goes without saying. Raises `InputError` for an answer that is lacking."""
        raise NotImplementedError

    def job(self, entries: Entries, is_final: bool) -> Job:
        """Return the work that checks the entries, and completes them if it `is_final`."""
        return partial(checked, entries, self.folder)

    def check(self) -> None:
        self._start(is_final=False)

    def _finish(self) -> None:
        self._start(is_final=True)

    def _start(self, is_final: bool) -> None:
        self._runner.abandon()
        self._is_finishing = is_final
        try:
            entries = changed({"project.kind": self.kind.value}, self.values())
        except InputError as error:
            self._show({error.key or "": error})
            return
        self._show(errors := field_errors(entries))
        if not errors:
            self.ok.setEnabled(not is_final)
            self._runner.start(self.job(entries, is_final))

    def _show(self, errors: dict[str, InputError]) -> None:
        are_marked = [questions.mark(errors) for questions in self.findChildren(Questions)]
        self.ok.setEnabled(not errors)
        if errors and not any(are_marked):
            self._say(str(next(iter(errors.values()))), "error")
        else:
            self._say("All of this can be changed later, in the panel.", "faint")

    def _say(self, text: str, tone: str) -> None:
        self.status.setText(text)
        self.status.set_tone(tone)

    def _on_progress(self, progress: Progress) -> None:
        self._say(say("{} ({:.0f} %)", progress.text, 100 * progress.fraction), "ink")

    def _on_success(self, entries: Entries) -> None:
        if self._is_finishing:
            self.accept()
            self.session.document.load(entries, None, self.folder)
            self.session.document.undo_stack.resetClean()
        else:
            self.show_checked(entries)

    def _on_failure(self, error: Exception) -> None:
        """Only a wrong answer bars the way. A download, say, may be tried again."""
        if isinstance(error, InputError) and error.key:
            self._show({error.key: error})
        else:
            self._say(str(error) if isinstance(error, PlannerError) else "Cancelled.", "error")
            self.ok.setEnabled(True)
