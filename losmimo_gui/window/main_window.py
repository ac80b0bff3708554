"""The main window: it places the views, and remembers how they were placed."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QIcon
from PySide6.QtWidgets import QApplication, QMainWindow, QSplitter, QWidget

from losmimo_core.basics.assets import bundled
from losmimo_gui.models.recovery import Recovery
from losmimo_gui.models.result import State
from losmimo_gui.models.session import Session
from losmimo_gui.panels.headline import Headline
from losmimo_gui.panels.parameters import ParameterPanel
from losmimo_gui.scene.face_view import FacePane
from losmimo_gui.scene.view3d import ScenePane
from losmimo_gui.tabs.bar import Tabs
from losmimo_gui.widgets.basics import DOWN, box, configured
from losmimo_gui.widgets.veil import set_out_of_date
from losmimo_gui.window.menus import build_menus
from losmimo_gui.window.plan_files import PlanFiles
from losmimo_gui.window.status import StatusBar
from losmimo_gui.window.transfers import Transfers

_ACROSS, _DOWN = Qt.Orientation.Horizontal, Qt.Orientation.Vertical


def _splitter(name: str, way: Qt.Orientation, *parts: tuple[QWidget, int, int]) -> QSplitter:
    """Each part comes with its first size and its share of any growth."""
    splitter = configured(QSplitter(way, childrenCollapsible=False), objectName=name)
    for number, (widget, _, growth) in enumerate(parts):
        splitter.addWidget(widget)
        splitter.setStretchFactor(number, growth)
    splitter.setSizes([size for _, size, _ in parts])
    return splitter


class MainWindow(QMainWindow):
    def __init__(self, settings: QSettings, recovery_folder: Path | None = None) -> None:
        super().__init__()
        configured(self, windowIcon=QIcon(str(bundled("resources", "icons", "losmimo.svg"))))
        self.session = session = Session(self, settings)
        self.files = PlanFiles(session, self)
        self.transfers = Transfers(session, self, self.files)
        self.recovery = Recovery(session.document, recovery_folder) if recovery_folder else None
        self.headline, self.scene, self.faces, self.tabs = (
            Headline(session),
            ScenePane(session),
            FacePane(session),
            Tabs(session),
        )
        self.status = StatusBar(session)
        self._views = QWidget()
        box(DOWN, _splitter("views", _ACROSS, (self.scene, 540, 1), (self.faces, 520, 1)), parent=self._views)
        results = QWidget()
        box(
            DOWN,
            self.headline,
            (_splitter("rows", _DOWN, (self._views, 365, 1), (self.tabs, 275, 1)), 1),
            parent=results,
        ).setSpacing(0)
        self.setCentralWidget(_splitter("columns", _ACROSS, (ParameterPanel(session), 296, 0), (results, 1066, 1)))
        self.setStatusBar(self.status)
        build_menus(self, session, self.files, self.transfers)

        # A result that comes within a blink is not worth a flicker.
        self._fade = QTimer(self, singleShot=True, interval=150)
        self._fade.timeout.connect(lambda: set_out_of_date(self._views, True))
        session.result.state_changed.connect(self._show_state)
        session.document.changed.connect(self._show_title)
        session.announced.connect(self._show_title)
        session.document.undo_stack.cleanChanged.connect(self._show_title)
        self._restore_places()

    def offer_recovery(self) -> None:
        if self.recovery:
            self.files.offer_recovery(self.recovery)

    def _show_state(self) -> None:
        state = self.session.result.state
        if state is State.COMPUTING:
            self._fade.start()
        else:
            self._fade.stop()
            set_out_of_date(self._views, state is State.STALE)

    def _show_title(self) -> None:
        document = self.session.document
        name = document.path.name if document.path else str(document.entries.get("project.name") or "Untitled")
        self.setWindowTitle(f"{' '.join(name.replace('[*]', '').split())[:80]}[*] – LoS MIMO Planner")
        self.setWindowModified(document.is_modified)

    def _restore_places(self) -> None:
        self.resize(1366, 768)
        if QApplication.platformName() != "offscreen":
            self.resize(self.size().boundedTo(self.screen().availableSize()))
        for name, restore in (
            ("geometry", self.restoreGeometry),
            *((s.objectName(), s.restoreState) for s in self.findChildren(QSplitter)),
        ):
            if isinstance(stored := self.session.settings.value(f"window/{name}"), QByteArray):
                restore(stored)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_discard():
            event.ignore()
            return
        self.session.settings.setValue("window/geometry", self.saveGeometry())
        for splitter in self.findChildren(QSplitter):
            self.session.settings.setValue(f"window/{splitter.objectName()}", splitter.saveState())
        self.hide()  # a large matrix call cannot be broken off, and nobody should have to watch it end
        self.session.jobs.shut_down()
        if self.recovery:
            self.recovery.close()
