"""Opens lists of hops, each in a window of its own, and their hops in the main window."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QFileDialog

from losmimo_core.files.hop_list.opening import EXAMPLE_LISTS, example_or_file
from losmimo_gui.widgets.basics import show_error

if TYPE_CHECKING:
    from losmimo_core.studies.hop_list.result import HopResult
    from losmimo_gui.hop_list.window import HopListWindow
    from losmimo_gui.window.main_window import MainWindow

_FILTER = "Spreadsheets (*.csv *.xlsx *.tsv *.txt);;All files (*)"


class HopLists(QObject):
    """The lists' windows have no parent, or they would cover the hop that they open."""

    failed = Signal(object)

    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window, self._session = window, window.session
        self.windows: list[HopListWindow] = []

    def ask_file(self) -> None:
        folder = str(self._session.settings.value("folder", ""))
        if name := QFileDialog.getOpenFileName(self._window, "Open a list of hops", folder, _FILTER)[0]:
            self.open(Path(name))

    def open_example(self) -> None:
        self.open(example_or_file(next(iter(EXAMPLE_LISTS)), ".csv"))

    def open(self, path: Path, answers: Mapping[str, str] | None = None) -> "HopListWindow":
        from losmimo_gui.hop_list.window import HopListWindow  # its map loads pyqtgraph

        self._window.files.commit_typed()
        made = HopListWindow(self._session, path.absolute(), answers or {})
        self.windows.append(made)
        self._session.settings.setValue("folder", str(path.absolute().parent))
        made.closed.connect(lambda: self.windows.remove(made) if made in self.windows else None)
        made.hop_wanted.connect(self._open_hop)
        made.failed.connect(self.failed)
        made.failed.connect(lambda error: show_error(made, error))
        unseen = Qt.WidgetAttribute.WA_DontShowOnScreen
        made.setAttribute(unseen, self._window.testAttribute(unseen))
        made.setWindowIcon(self._window.windowIcon())
        made.resize(self._window.size())
        made.show()
        return made

    def _open_hop(self, hop: "HopResult") -> None:
        window = self._window
        window.setWindowState(window.windowState() & ~Qt.WindowState.WindowMinimized)
        window.raise_()
        window.activateWindow()
        if window.files.may_discard():
            self._session.document.load(hop.entries, None, hop.folder or Path.cwd(), hop.saved)

    def close_all(self) -> bool:
        return all(each.close() for each in list(self.windows))
