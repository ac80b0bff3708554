"""The paper's figures, computed live."""

from functools import partial

from PySide6.QtCore import QSize
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QDialog, QTabWidget, QWidget

from losmimo_core.basics.charts import Figure
from losmimo_core.basics.tasks import Progress
from losmimo_core.showing.paper_designs import designs_explained
from losmimo_core.studies.paper import PAPER_FIGURES, TABLE_NOTE, paper_figures
from losmimo_gui.models.session import Session
from losmimo_gui.plots.figure_view import FigureRow
from losmimo_gui.widgets.basics import DOWN, Label, box, configured

_PAGES = {
    "Table II": "table_2",
    "Rank against elevation": "rank_vs_elevation",
    "Orthogonality maps": "orthogonality",
    "Rank against antennas": "rank_vs_antennas",
    "Rank against spacing": "rank_vs_spacing",
}


class PaperDialog(QDialog):
    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(parent)
        configured(self, windowTitle="The paper's results")
        self.figures: dict[str, Figure] = {}
        self.pages, self._status, self._runner = QTabWidget(), Label(tone="faint"), session.jobs.runner()
        self.pages.tabBar().setAccessibleName("The paper's figures")
        self._rows = {title: FigureRow() for title in _PAGES}
        for title, row in self._rows.items():
            self.pages.addTab(row, title)
        notes = Label(designs_explained(), wrap=True), Label(TABLE_NOTE, tone="faint", wrap=True)
        box(DOWN, (self.pages, 1), *notes, self._status, parent=self, margin=8)
        self._runner.progressed.connect(self._on_progress)
        self._runner.succeeded.connect(
            lambda _: self._status.setText("Computed on the exact channel, at 28 GHz over 256 λ.")
        )
        self._runner.failed.connect(lambda _: self._status.setText("Stopped. Open this window again to go on."))
        self.resize(QSize(1180, 540).boundedTo(self.screen().availableSize() * 0.95))

    def showEvent(self, event: QShowEvent) -> None:
        if missing := [name for name in PAPER_FIGURES if name not in self.figures]:
            self._runner.start(partial(paper_figures, missing))

    def hideEvent(self, event: QHideEvent) -> None:
        self._runner.abandon()

    def _on_progress(self, progress: Progress) -> None:
        self._status.setText(f"Computing {progress.text}…")
        new = {name: figure for name, figure in (progress.partial or {}).items() if name not in self.figures}
        self.figures |= new
        for title, prefix in _PAGES.items():
            if any(name.startswith(prefix) for name in new):
                self._rows[title].show_figures(
                    *(figure for name, figure in self.figures.items() if name.startswith(prefix))
                )
