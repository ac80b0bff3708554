"""The main window: the start page, or the panes of a plan."""

import logging
from pathlib import Path

from PySide6.QtCore import QSettings, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon, QShowEvent
from PySide6.QtWidgets import QMainWindow, QSizePolicy, QWidget

from losmimo_core.basics.assets import bundled
from losmimo_gui.models.recovery import Recovery
from losmimo_gui.models.result import State
from losmimo_gui.models.session import Session
from losmimo_gui.panels.headline import Headline
from losmimo_gui.panels.parameters import ParameterPanel
from losmimo_gui.scene.faces.pane import FacePane
from losmimo_gui.scene.pane import ScenePane
from losmimo_gui.tabs.bar import Tabs
from losmimo_gui.widgets.basics import DOWN, box, configured
from losmimo_gui.widgets.panes import Slot, filling
from losmimo_gui.widgets.veil import set_out_of_date, set_provisional
from losmimo_gui.window.arrangement import Arrangement, Splitter
from losmimo_gui.window.hop_lists import HopLists
from losmimo_gui.window.importing import Importer, dropped_files
from losmimo_gui.window.menus import Menus
from losmimo_gui.window.plan_files import PlanFiles
from losmimo_gui.window.status import StatusBar
from losmimo_gui.window.transfers import Transfers
from losmimo_gui.window.welcome import WelcomePage

_ACROSS, _DOWN = Qt.Orientation.Horizontal, Qt.Orientation.Vertical
_NOTHING_TO_DRAW = "Nothing to draw yet. Correct whatever is marked in the plan."
_log = logging.getLogger(__name__)


def _in_slot(name: str, view: QWidget) -> Slot:
    slot = Slot(name)
    slot.hold(view)
    return slot


_PROFILE_SHARE = 0.55  # of the height, for hills and dishes 10 m apart to be read in one plot
_FLOOR_SHARE = 0.5


class MainWindow(QMainWindow):
    def __init__(self, settings: QSettings, recovery_folder: Path | None = None) -> None:
        super().__init__()
        configured(self, windowIcon=QIcon(str(bundled("resources", "icons", "losmimo.svg"))))
        self.session = session = Session(self, settings)
        self.files = PlanFiles(session, self)
        self.transfers = Transfers(session, self, self.files)
        self.importer = Importer(self)
        self.hop_lists = HopLists(self)
        self.setAcceptDrops(True)
        self.recovery = Recovery(session.document, recovery_folder) if recovery_folder else None
        self.headline = Headline(session)
        self.scene = ScenePane(session)
        self.faces = FacePane(session)
        self.tabs = Tabs(session)
        self.status = StatusBar(session)
        self.welcome: WelcomePage | None = None
        views = [_in_slot("The site", self.scene), _in_slot("The faces", self.faces)]
        self._workspace = self._lay_out(*views)
        self.setCentralWidget(QWidget())
        self._pages = box(DOWN, self._workspace, parent=self.centralWidget())
        self.setStatusBar(self.status)
        self.arrangement = Arrangement(self, settings, views, self.tabs)
        self._menus = Menus(self)

        # A result that comes within a blink is not worth a flicker.
        self._fade = QTimer(self, singleShot=True, interval=150)
        self._fade.timeout.connect(lambda: self._veil_views(True))
        session.result.state_changed.connect(self._show_state)
        session.document.replaced.connect(self._on_replaced)
        session.document.changed.connect(self._show_title)
        session.announced.connect(self._show_title)
        session.announced.connect(lambda text: _log.info("%s", text))
        session.document.undo_stack.cleanChanged.connect(self._show_title)
        self.arrangement.restore()

    def _lay_out(self, scene: Slot, faces: Slot) -> QWidget:
        views = Splitter("views", _ACROSS, (scene, 590, 1), (faces, 470, 1))
        rows = Splitter("rows", _DOWN, (views, 355, 1), (self.tabs, 285, 1))
        self.session.document.replaced.connect(rows.end_loan)
        self.tabs.hop_opened.connect(lambda: rows.lend_to_last(_PROFILE_SHARE))
        self.tabs.room_opened.connect(lambda: rows.lend_to_last(_FLOOR_SHARE))
        results = QWidget()
        results.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        results.setMinimumWidth(480)
        box(DOWN, self.headline, (rows, 1), parent=results).setSpacing(0)
        return Splitter("columns", _ACROSS, (ParameterPanel(self.session), 356, 0), (results, 1006, 1))

    def show_welcome(self) -> None:
        self.files.commit_typed()
        if self.welcome is None:
            self.welcome = WelcomePage(self.session, self.files, self.importer.ask_file, self.hop_lists.ask_file)
            self.welcome.left.connect(self.show_plan)
            self._pages.addWidget(self.welcome)
        self._workspace.hide()
        self.welcome.refresh()
        self.welcome.show()
        self.welcome.setFocus()
        self._menus.enable(has_plan=False)
        self._show_title()

    def show_plan(self) -> None:
        if self.welcome:
            self.welcome.hide()
        self._workspace.show()
        self._menus.enable(has_plan=True)
        if self.isVisible():
            self.arrangement.restore_floating()

    def _on_replaced(self) -> None:
        _log.info("Opened %s", self.session.document.path or "a plan with no file")
        filling(self).end()
        self.show_plan()

    @property
    def is_on_start_page(self) -> bool:
        return self._workspace.isHidden()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if dropped_files(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := dropped_files(event.mimeData()):
            self.importer.take(paths)
            event.setDropAction(Qt.DropAction.CopyAction)  # after a move, the file's source would delete it
            event.accept()

    def showEvent(self, event: QShowEvent) -> None:
        if not self._workspace.isHidden():
            QTimer.singleShot(0, self, self.arrangement.restore_floating)

    def offer_recovery(self) -> None:
        if self.recovery:
            self.files.offer_recovery(self.recovery)

    def _veil_views(self, is_out_of_date: bool) -> None:
        result = self.session.result
        words = "" if result.evaluation else _NOTHING_TO_DRAW if result.problem else "Designing…"
        for view in (self.scene, self.faces):
            set_out_of_date(view, is_out_of_date, words)

    def _show_state(self) -> None:
        state = self.session.result.state
        for view in (self.scene, self.faces):
            set_provisional(view, state is State.SEARCHING)
        if state is State.COMPUTING:
            self._fade.start()
        else:
            self._fade.stop()
            self._veil_views(state is State.STALE)

    def _show_title(self) -> None:
        document = self.session.document
        if not document.entries and not document.path and not document.is_modified:
            self.setWindowTitle("[*]LoS MIMO Planner")
            return
        name = document.path.name if document.path else str(document.entries.get("project.name") or "Untitled")
        self.setWindowTitle(f"{' '.join(name.replace('[*]', '').split())[:80]}[*] – LoS MIMO Planner")
        self.setWindowModified(document.is_modified)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not (self.files.may_discard() and self.session.jobs.finish_writing() and self.hop_lists.close_all()):
            event.ignore()
            return
        if self.isVisible():  # a second close would find nothing floating, and forget it
            self.arrangement.store()
        self.hide()
        self.session.jobs.shut_down()
        if self.recovery:
            self.recovery.close()
