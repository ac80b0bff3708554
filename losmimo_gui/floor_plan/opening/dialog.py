"""File → Open a floor plan."""

from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDialog, QWidget

from losmimo_core import Plan
from losmimo_core.basics.messages import say
from losmimo_core.basics.tasks import Callback
from losmimo_core.editing.antennas import Changes
from losmimo_core.editing.floor_plan import ends_brought_in
from losmimo_core.plan.entries import shown_value
from losmimo_core.world.link_kind import LinkKind
from losmimo_gui.floor_plan.opening.chooser import FloorPlanChooser
from losmimo_gui.models.session import Session
from losmimo_gui.widgets.basics import ACROSS, DOWN, STRETCH, box, button, configured
from losmimo_gui.wording.shown import (
    shown,
)


def _with_ends(plan: Plan | None, changes: Changes, callback: Callback) -> Changes:
    return changes | ends_brought_in(plan.with_values(changes)) if plan else changes


class FloorPlanDialog(QDialog):
    """Puts the chosen room into the plan, as one step to undo."""

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(parent)
        configured(self, windowTitle="Open a floor plan")
        self._session = session
        self.chooser = FloorPlanChooser(session.jobs, session.document.folder)
        self.ok = configured(button("Use it", self._use), default=True, enabled=False)
        box(
            DOWN, (self.chooser, 1), box(ACROSS, STRETCH, self.ok, button("Cancel", self.reject)), parent=self, margin=9
        )
        self.resize(QSize(940, 600).boundedTo(self.screen().availableSize() * 0.9))
        self._runner = session.jobs.runner()
        self._runner.succeeded.connect(self._take)
        self._runner.failed.connect(self._show_failure)
        self.rejected.connect(self._runner.abandon)
        self.chooser.changed.connect(self._show_size)

    def ask(self) -> None:
        document = self._session.document
        self.chooser.folder = document.folder
        if "room.height" in document.entries:
            self.chooser.room_height.setText(shown_value("room.height", document.entries["room.height"]))
        self.open()

    def _show_size(self) -> None:
        self._runner.abandon()
        self.ok.setEnabled(bool(self.chooser.size_shown))
        self.ok.setText(shown(say("Use it at {}", self.chooser.size_shown)) if self.chooser.size_shown else "Use it")

    def _use(self) -> None:
        self._runner.start(partial(_with_ends, self._session.document.plan, self.chooser.changes()))

    def _show_failure(self, error: Exception) -> None:
        self.chooser.status.setText(str(error))

    def _take(self, changes: Changes) -> None:
        document = self._session.document
        if document.plan and document.plan.project.kind == LinkKind.STUDY:  # as every new plan starts
            changes = changes | {"project.kind": LinkKind.ROOM.value}
        document.edit(changes, "open a floor plan")
        if "tx.position" in changes:
            self._session.announced.emit("Both ends now stand in the room, for a start. Mount each where it belongs.")
        self.accept()


def floor_plan_dialog(session: Session, parent: QWidget) -> FloorPlanDialog:
    """Return the window's own, which remembers the last choice."""
    window = parent.window()
    made = window.findChild(FloorPlanDialog, options=Qt.FindChildOption.FindDirectChildrenOnly)
    return made or FloorPlanDialog(session, window)


def ask_floor_plan(session: Session, parent: QWidget) -> None:
    floor_plan_dialog(session, parent).ask()
