"""Fades what belongs to an earlier plan."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from losmimo_gui.theme import colours

_PROVISIONAL = "is_provisional"


class _Veil(QWidget):
    """A sheet over its parent. Qt's opacity effect would leave old pixels behind when plots and tables move."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.words = ""
        parent.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(watched, QWidget) and event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest):
            self.cover(watched)
        return False

    def cover(self, widget: QWidget) -> None:
        self.setGeometry(widget.rect())
        self.raise_()

    def paintEvent(self, event: QPaintEvent) -> None:
        tint = QColor(colours().window)
        tint.setAlpha(170)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), tint)
            painter.setPen(QColor(colours().faint))
            centred = Qt.AlignmentFlag.AlignCenter.value | Qt.TextFlag.TextWordWrap.value
            painter.drawText(self.rect().adjusted(16, 0, -16, 0), centred, self.words)


def _veil_of(widget: QWidget) -> _Veil | None:
    return widget.findChild(_Veil, options=Qt.FindChildOption.FindDirectChildrenOnly)


def set_out_of_date(widget: QWidget, is_out_of_date: bool, words: str = "") -> None:
    """Fade a widget, or bring it back. Plots in a faded one refuse to be saved. `words` fill an empty one."""
    veil = _veil_of(widget) or _Veil(widget)
    veil.words = words
    veil.cover(widget)
    veil.update()
    veil.setVisible(is_out_of_date)


def is_out_of_date(widget: QWidget | None) -> bool:
    if widget is None:
        return False
    veil = _veil_of(widget)
    return (veil is not None and not veil.isHidden()) or is_out_of_date(widget.parentWidget())


def set_provisional(widget: QWidget, is_so: bool) -> None:
    """Plots of a search's best layout so far are shown in full, but refuse to be saved."""
    widget.setProperty(_PROVISIONAL, is_so)


def is_provisional(widget: QWidget | None) -> bool:
    return widget is not None and (bool(widget.property(_PROVISIONAL)) or is_provisional(widget.parentWidget()))
