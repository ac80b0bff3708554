"""Where a plan's climate comes from, and the way to ITU's maps. For the panel, the warnings and the guides."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QUrl, Signal
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QDialog, QFileDialog, QWidget

from losmimo_core.basics.errors import PlannerError
from losmimo_core.basics.messages import capitalised
from losmimo_core.files.climate import import_climate
from losmimo_core.plan.entries import Entries
from losmimo_core.plan.files.climate import CLIMATE, USE_MAPS, read_again
from losmimo_core.plan.plan import Plan
from losmimo_core.reading.climate.maps import DOWNLOADS
from losmimo_core.showing.climate import climate_text, own_sources
from losmimo_gui.models.session import Session
from losmimo_gui.widgets.basics import ACROSS, DOWN, STRETCH, Label, box, button
from losmimo_gui.wording.shown import shown

GET_MAPS = "Get ITU's maps…"
_WHY = (
    "ITU's maps give each hop its rain and multipath figures. They are free, but we may not pass them on. "
    "Download two ZIPs in your browser and choose them here, once. There is no need to unpack them."
)


def has_places(entries: Entries) -> bool:
    return "site.tx_latitude" in entries and "site.rx_latitude" in entries


def fill_from_maps(session: Session) -> None:
    """Have the hop on show take its climate from this computer's maps, as a step that can be undone."""
    document = session.document
    if not has_places(document.entries):
        return
    before = document.entries
    document.edit(read_again(before), USE_MAPS.label.lower())
    if document.entries == before:  # the plan had asked for maps already, and there were none
        document.show_entries(before)
        if document.entries != before:
            document.undo_stack.resetClean()


class MapsDialog(QDialog):
    """Guides to the first download, and keeps the maps. `kept` comes each time that it has taken some."""

    kept = Signal()

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("ITU's climate maps")
        self.setObjectName("climate maps")
        self.setMinimumWidth(560)
        self._runner = session.jobs.writer()
        self._runner.succeeded.connect(self._on_kept)
        self._runner.failed.connect(self._on_failure)
        self.status = Label(wrap=True)
        self._states = {cause: Label(wrap=True) for cause, *_ in DOWNLOADS}
        column = box(DOWN, Label(_WHY, wrap=True), parent=self, margin=12)
        for number, (cause, name, page, files) in enumerate(DOWNLOADS, 1):
            step = Label(
                f"{number}. For {cause}: on {page} choose {name}, and save its ZIP. It holds {files}.", wrap=True
            )
            step.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            visit = button("Open the page", partial(QDesktopServices.openUrl, QUrl(page)))
            column.addSpacing(8)
            column.addLayout(box(ACROSS, (step, 1), visit))
            column.addWidget(self._states[cause])
        choose = button("Choose the ZIPs…", self._ask_files)
        column.addWidget(self.status)
        column.addLayout(
            box(ACROSS, choose, button("Choose a folder…", self._ask_folder), STRETCH, button("Close", self.accept))
        )
        choose.setDefault(True)
        self._show_states()

    def take(self, paths: list[Path]) -> None:
        self._say("Reading the maps…", "faint")
        self._runner.start(lambda _: import_climate(*paths))

    def done(self, result: int) -> None:
        """Maps that are still being read would be kept, but reach no plan."""
        if not self._runner.is_busy:
            super().done(result)
            self.deleteLater()

    def _ask_files(self) -> None:
        if names := QFileDialog.getOpenFileNames(self, "ITU's maps", "", "ITU's maps (*.zip *.txt *.csv)")[0]:
            self.take([Path(name) for name in names])

    def _ask_folder(self) -> None:
        if name := QFileDialog.getExistingDirectory(self, "The folder with ITU's maps"):
            self.take([Path(name)])

    def _on_kept(self, done: str) -> None:
        self.kept.emit()
        self._say(done, "ink")
        self._show_states()

    def _on_failure(self, error: Exception) -> None:
        self._say(str(error) if isinstance(error, PlannerError) else "", "error")

    def _say(self, text: str, tone: str) -> None:
        self.status.setText(shown(text))
        self.status.set_tone(tone)

    def _show_states(self) -> None:
        for cause, source in own_sources().items():
            self._states[cause].setText(f"✓ On this computer: {source}" if source else "Not on this computer yet.")
            self._states[cause].set_tone("accent" if source else "faint")


def ask_for_maps(session: Session, parent: QWidget, fills_plan: bool = True) -> MapsDialog:
    dialog = MapsDialog(session, parent)
    if fills_plan:
        dialog.kept.connect(partial(fill_from_maps, session))
    dialog.open()
    return dialog


class ClimateSource(QWidget):
    """A few lines on where the climate comes from, with the button that gets the maps.

    With `follows_plan` it is about the plan on show. Without, it says what a new hop will get.
    """

    def __init__(self, session: Session, follows_plan: bool = False) -> None:
        super().__init__()
        self._session, self._follows_plan = session, follows_plan
        self.text = Label(tone="faint", wrap=True)
        self.text.setObjectName("climate source")
        self.fill = button(USE_MAPS.label, partial(fill_from_maps, session))
        self.get = button(GET_MAPS, self._ask)
        box(DOWN, self.text, box(ACROSS, self.fill, self.get, STRETCH), parent=self, margin=4)
        self.refresh()

    def refresh(self) -> None:
        plan = self._session.document.plan if self._follows_plan else None
        sources = own_sources()
        had = [cause for cause, source in sources.items() if source]
        self.text.setText(shown(capitalised((plan and climate_text(plan, "\n")) or self._promise(plan, had))))
        is_unasked = plan is not None and plan.site.has_both_places and CLIMATE not in plan.entries
        self.fill.setVisible(bool(had) and is_unasked and not _is_complete(plan))
        self.get.setVisible(len(had) < len(sources))

    def _promise(self, plan: Plan | None, had: list[str]) -> str:
        if _is_complete(plan):
            return "The climate is as typed."
        if not had:
            return "With ITU's maps, the rain and multipath figures follow from the two places."
        return f"This computer's maps give the figures for {' and '.join(had)} from the two places."

    def _ask(self) -> None:
        ask_for_maps(self._session, self, self._follows_plan).kept.connect(self.refresh)


def _is_complete(plan: Plan | None) -> bool:
    if plan is None or plan.environment.rain_rate_001 is None:
        return False
    return plan.environment.dn1 is not None or plan.environment.geoclimatic_factor is not None
