"""Where the panes are: kept between sessions, and put back on request."""

from collections.abc import Sequence

from PySide6.QtCore import QByteArray, QSettings, QSize, Qt
from PySide6.QtWidgets import QApplication, QMainWindow, QSplitter, QWidget

from losmimo_gui.tabs.bar import Tabs
from losmimo_gui.tabs.views import TABS
from losmimo_gui.widgets.basics import configured
from losmimo_gui.widgets.panes import Slot, filling, pane_of, slot_of, toggle_floating

_FIRST_SIZE = QSize(1366, 768)
_FRAME = QSize(16, 44)  # the title bar and the borders, which a window's size leaves out


class Splitter(QSplitter):
    """Each part comes with its first size and its share of any growth."""

    def __init__(self, name: str, way: Qt.Orientation, *parts: tuple[QWidget, int, int]) -> None:
        super().__init__(way, childrenCollapsible=False)
        configured(self, objectName=name)
        self._first_sizes = [size for _, size, _ in parts]
        for number, (widget, _, growth) in enumerate(parts):
            self.addWidget(widget)
            self.setStretchFactor(number, growth)
        self._before_loan: list[int] | None = None
        self.splitterMoved.connect(self._keep_loan)
        self.reset()

    def reset(self) -> None:
        self._before_loan = None
        self.setSizes(self._first_sizes)

    def lend_to_last(self, share: float) -> None:
        """Give the last of two parts at least this share, until `end_loan` or until the user moves the handle."""
        sizes = self.sizes() if self.isVisible() and all(self.sizes()) else self._first_sizes
        if sizes[-1] < share * sum(sizes):
            self._before_loan = self._before_loan or sizes
            self.setSizes([round(part * sum(sizes)) for part in (1 - share, share)])

    def end_loan(self) -> None:
        if self._before_loan:
            self.setSizes(self._before_loan)
        self._before_loan = None

    def _keep_loan(self) -> None:
        self._before_loan = None


def first_size(available: QSize) -> QSize:
    """Return a size whose frame fits a screen less its task bar."""
    return _FIRST_SIZE.boundedTo(available - _FRAME)


class Arrangement:
    def __init__(self, window: QMainWindow, settings: QSettings, views: Sequence[Slot], tabs: Tabs) -> None:
        self._window, self._settings, self._views, self._tabs = window, settings, views, tabs
        self._slots = [*views, *tabs.slots.values()]
        self._splitters = window.findChildren(Splitter)
        self._has_floated = False
        for view in views:
            view.moved.connect(self._close_gaps)

    def _close_gaps(self) -> None:
        """The other panes take the room of a view that floats."""
        for view in self._views:
            view.setVisible(view.floating is None)
        if row := self._views[0].parentWidget():
            row.setVisible(any(view.floating is None for view in self._views))

    def _focused_pane(self) -> QWidget | None:
        """Return the pane that has the focus, or else the 3D view."""
        focused = QApplication.focusWidget()
        slot = slot_of(focused) if focused else None
        if slot is None and focused and self._tabs.isAncestorOf(focused):
            slot = self._tabs.slots[self._tabs.current_name]
        return pane_of(focused) or (slot or self._views[0]).content

    def fill_with_focused(self) -> None:
        state = filling(QApplication.activeWindow() or self._window)
        if state.pane:
            state.end()
        elif pane := self._focused_pane():
            filling(pane).start(pane)

    def float_focused(self) -> None:
        if pane := self._focused_pane():
            toggle_floating(pane)

    def _gather(self) -> None:
        filling(self._window).end()
        for slot in self._slots:
            slot.dock()

    def reset(self) -> None:
        self._gather()
        for splitter in self._splitters:
            splitter.reset()

    def _stored(self, name: str) -> QByteArray | None:
        stored = self._settings.value(f"window/{name}")
        return stored if isinstance(stored, QByteArray) else None

    def restore(self) -> None:
        has_screen = QApplication.platformName() != "offscreen"
        self._window.resize(first_size(self._window.screen().availableSize()) if has_screen else _FIRST_SIZE)
        if geometry := self._stored("geometry"):
            self._window.restoreGeometry(geometry)
        for splitter in self._splitters:
            if state := self._stored(splitter.objectName()):
                splitter.restoreState(state)

    def restore_floating(self) -> None:
        """Float what floated last time. Call it when a plan is first on show."""
        if self._has_floated:
            return
        self._has_floated = True
        for slot in self._slots:
            if geometry := self._stored(f"floating/{slot.objectName()}"):
                if slot.objectName() in TABS:
                    self._tabs.built(slot.objectName())
                slot.float().restoreGeometry(geometry)

    def store(self) -> None:
        """Remember all, and close the floating windows."""
        if self._has_floated:
            self._settings.remove("window/floating")
        for slot in self._slots:
            if slot.floating:
                self._settings.setValue(f"window/floating/{slot.objectName()}", slot.floating.saveGeometry())
        self._gather()
        self._settings.setValue("window/geometry", self._window.saveGeometry())
        for splitter in self._splitters:
            splitter.end_loan()
            self._settings.setValue(f"window/{splitter.objectName()}", splitter.saveState())
