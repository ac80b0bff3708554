"""A pane fills its window, or floats in a window of its own."""

from itertools import pairwise

from PySide6.QtCore import QObject, QSize, Qt, Signal
from PySide6.QtGui import QAction, QCloseEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QSplitter, QWidget

from losmimo_gui.widgets.basics import DOWN, Notice, box, button, configured

_PANE, _ASIDE, _UNWANTED = "is_pane", "is_aside", "is_unwanted"


def mark_as_pane(widget: QWidget) -> None:
    """Let a widget fill the window, and make way when its neighbour does."""
    widget.setProperty(_PANE, True)


def ancestry(widget: QWidget | None) -> list[QWidget]:
    """Return a widget and its parents, up to its window."""
    if widget is None:
        return []
    return [widget] if widget.isWindow() else [widget, *ancestry(widget.parentWidget())]


def pane_of(widget: QWidget | None) -> QWidget | None:
    return next((each for each in ancestry(widget) if each.property(_PANE)), None)


def set_wanted(pane: QWidget, is_wanted: bool) -> None:
    """Show or hide a pane, without bringing it back beside one that fills the window."""
    pane.setProperty(_UNWANTED, not is_wanted)
    pane.setVisible(is_wanted and not pane.property(_ASIDE))
    if not is_wanted and filling(pane).pane is pane:
        filling(pane).end()


class Filling(QObject):
    """Which pane fills a window. The others are only hidden, so each stays where its owner expects it."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self.pane: QWidget | None = None
        self._hidden: list[QWidget] = []
        self._sizes: dict[QSplitter, list[int]] = {}

    def toggle(self, pane: QWidget) -> None:
        if self.pane is pane:
            self.end()
        else:
            self.start(pane)

    def start(self, pane: QWidget) -> None:
        self.end()
        self.pane, chain = pane, ancestry(pane)
        self._sizes = {each: each.sizes() for each in chain if isinstance(each, QSplitter)}
        for child, parent in pairwise(chain):
            if isinstance(parent, QSplitter):
                others = [each for number in range(parent.count()) if (each := parent.widget(number))]
            else:
                others = [each for each in parent.children() if isinstance(each, QWidget) and each.property(_PANE)]
            self._hidden += [other for other in others if other is not child]
        for other in self._hidden:
            other.setProperty(_UNWANTED, other.isHidden())
            other.setProperty(_ASIDE, True)
            other.hide()

    def end(self) -> None:
        for other in self._hidden:
            other.setProperty(_ASIDE, False)
            other.setVisible(not other.property(_UNWANTED))
        for splitter, sizes in reversed(self._sizes.items()):
            splitter.setSizes(sizes)
        self.pane, self._hidden, self._sizes = None, [], {}


def filling(widget: QWidget) -> Filling:
    window = widget.window()
    return window.findChild(Filling, options=Qt.FindChildOption.FindDirectChildrenOnly) or Filling(window)


def _scroller() -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    return configured(area, frameShape=QFrame.Shape.NoFrame, focusPolicy=Qt.FocusPolicy.NoFocus)


class FloatingWindow(QWidget):
    def __init__(self, slot: "Slot") -> None:
        super().__init__(slot.window(), Qt.WindowType.Window)
        configured(self, windowTitle=f"{slot.objectName()} – LoS MIMO Planner")
        self.slot, self.area = slot, _scroller()
        box(DOWN, self.area, parent=self)
        # The main window's shortcuts work here too.
        self.addActions([action for action in slot.window().findChildren(QAction) if not action.shortcut().isEmpty()])
        self.resize(QSize(960, 620).boundedTo(self.screen().availableSize() * 0.9))

    def closeEvent(self, event: QCloseEvent) -> None:
        self.slot.dock()


class Slot(QWidget):
    """The place of a view or a tab in the main window. It scrolls rather than clip what it holds."""

    moved = Signal()

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setObjectName(name)
        self.content: QWidget | None = None
        self.floating: FloatingWindow | None = None
        self._area = _scroller()
        self._away = Notice(f"{name} is in a window of its own.", button("Bring it back", self.dock))
        box(DOWN, self._area, self._away, parent=self)
        self._away.hide()

    def hold(self, content: QWidget) -> None:
        self.content = content
        self._area.setWidget(content)

    def float(self) -> FloatingWindow:
        if self.floating is None:
            filling(self).end()
            self.floating = FloatingWindow(self)
            self.floating.area.setWidget(self._area.takeWidget())
            self._show_place()
        self.floating.show()
        self.floating.raise_()
        return self.floating

    def dock(self) -> None:
        if window := self.floating:
            filling(window).end()
            filling(self).end()
            self.floating = None
            self._area.setWidget(window.area.takeWidget())
            window.hide()
            window.deleteLater()
            self._show_place()

    def _show_place(self) -> None:
        self._area.setVisible(self.floating is None)
        self._away.setVisible(self.floating is not None)
        self.moved.emit()


def slot_of(widget: QWidget) -> Slot | None:
    window = widget.window()
    if isinstance(window, FloatingWindow):
        return window.slot
    return next((each for each in ancestry(widget) if isinstance(each, Slot)), None)


def toggle_floating(pane: QWidget) -> None:
    """Float a pane, or bring it back. Its neighbours and controls go with it, so that it stays live."""
    if (slot := slot_of(pane)) is None:
        return
    if slot.floating:
        slot.dock()
    else:
        filling(slot.float()).start(pane)
