"""Labels, buttons and boxes that behave the same everywhere."""

import html
import logging
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPalette, QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFileDialog,
    QLabel,
    QLayout,
    QMessageBox,
    QPushButton,
    QSizePolicy,
    QWidget,
)

from losmimo_gui.theme import colours
from losmimo_gui.wording.shown import (
    shown,
)

ACROSS, DOWN = QBoxLayout.Direction.LeftToRight, QBoxLayout.Direction.TopToBottom
STRETCH = None

Widget = TypeVar("Widget", bound=QWidget)


def configured(widget: Widget, **properties: object) -> Widget:
    """Set Qt properties by name. The constructors take inherited ones too, but their type stubs do not."""
    for name, value in properties.items():
        if not widget.setProperty(name, value):
            raise AttributeError(name)
    return widget


def plain_tip(text: str) -> str:
    """Return a tooltip that shows `text` as it is. Qt guesses whether a tip is markup, and cannot be told."""
    return f'<p style="white-space: pre">{html.escape(text, quote=False)}</p>' if text else ""


class Label(QLabel):
    """Plain text only, so that nothing a user typed is read as markup. `tone` names one of the theme's colours."""

    def __init__(self, text: str = "", tone: str = "ink", wrap: bool = False) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
        self._tone = tone
        self.setText(text)
        self._take_colour()

    def setText(self, text: str) -> None:
        """Take the core's text, and show it in the window's words and lengths."""
        self._source = text
        super().setText(shown(text))

    def set_tone(self, tone: str) -> None:
        if (tone, getattr(colours(), tone)) != (self._tone, self._colour):  # forms ask at each refresh
            self._tone = tone
            self._take_colour()

    def _take_colour(self) -> None:
        self._colour: str = getattr(colours(), self._tone)
        palette = QPalette()
        palette.setColor(QPalette.ColorRole.WindowText, QColor(self._colour))
        self.setPalette(palette)

    def event(self, event: QEvent) -> bool:
        kind = event.type()
        if kind == QEvent.Type.PaletteChange:
            if self.palette().windowText().color().name() != getattr(colours(), self._tone):
                self._take_colour()
        elif kind == QEvent.Type.LanguageChange and self.text():
            self.setText(self._source)
        return super().event(event)


class ElidedLabel(Label):
    """One line that takes the width there is, and ends in … if that is too little."""

    def __init__(self) -> None:
        super().__init__()
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def paintEvent(self, event: QPaintEvent) -> None:
        text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, self.width())
        with QPainter(self) as painter:
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter, text)


class Combo(QComboBox):
    """The wheel scrolls the panel past it, and does not change a value by accident."""

    def __init__(self, items: Iterable[str] = (), name: str = "") -> None:
        super().__init__()
        configured(self, objectName=name, accessibleName=name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.addItems(list(items))

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


def button(text: str, action: Callable[[], object], tip: str = "") -> QPushButton:
    words = shown(text).replace("&", "&&")  # a single one would mark a shortcut
    made = configured(QPushButton(words, autoDefault=False), objectName=text, toolTip=plain_tip(shown(tip)))
    made.clicked.connect(lambda: action())
    return made


def box(
    direction: QBoxLayout.Direction,
    *items: QWidget | QLayout | tuple[QWidget | QLayout, int] | None,
    parent: QWidget | None = None,
    margin: int = 0,
) -> QBoxLayout:
    """Return a row or a column. An item may come with its stretch; `STRETCH` is empty space."""
    layout = QBoxLayout(direction, parent)
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(5)
    for entry in items:
        item, stretch = entry if isinstance(entry, tuple) else (entry, 0)
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item, stretch)
        else:
            layout.addWidget(item, stretch)
    return layout


class Notice(QWidget):
    """Stands in an empty pane, and says what to do."""

    def __init__(self, text: str = "", action: QWidget | None = None) -> None:
        super().__init__()
        self.label = configured(Label(text, "faint", wrap=True), alignment=Qt.AlignmentFlag.AlignCenter)
        below = [box(ACROSS, STRETCH, action, STRETCH)] if action else []
        box(DOWN, STRETCH, self.label, *below, STRETCH, parent=self, margin=8)


def message_box(parent: QWidget, icon: QMessageBox.Icon, text: str) -> QMessageBox:
    made = QMessageBox(icon, "LoS MIMO Planner", shown(text), parent=parent.window())
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return made


def show_error(parent: QWidget, error: object) -> None:
    logging.getLogger(__name__).info("Told the user: %s", error)
    message_box(parent, QMessageBox.Icon.Warning, str(error)).open()


def ask_save_path(parent: QWidget, title: str, suggested: Path) -> Path | None:
    """Ask where to write a file of the suggested one's type."""
    suffix = suggested.suffix
    name, _ = QFileDialog.getSaveFileName(parent, title, str(suggested), f"{suffix[1:].upper()} files (*{suffix})")
    if not name or Path(name).suffix.lower() == suffix:
        return Path(name) if name else None
    path = Path(name + suffix)
    # The file dialog asked only about the name without the extension.
    if path.exists():
        question = message_box(parent, QMessageBox.Icon.Question, f"{path.name} exists. Replace it?")
        question.setStandardButtons(QMessageBox.StandardButton.Yes | QMessageBox.StandardButton.No)
        return path if question.exec() == QMessageBox.StandardButton.Yes else None
    return path


class WrappingRow(QWidget):
    """Two groups of controls: at both ends of one line, or one above the other."""

    def __init__(self, first: QLayout, second: QLayout) -> None:
        super().__init__()
        self._groups = first, second
        self._box = box(ACROSS, (box(ACROSS, first, None), 1), box(ACROSS, second, None), parent=self)
        self._box.setSpacing(0)
        self._box.setSizeConstraint(QLayout.SizeConstraint.SetNoConstraint)

    def minimumSizeHint(self) -> QSize:
        return QSize(max(group.minimumSize().width() for group in self._groups), self._box.minimumSize().height())

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest):  # the second: a control came or went
            one_line = sum(group.sizeHint().width() for group in self._groups)
            self._box.setDirection(ACROSS if self.width() >= one_line else DOWN)
        return super().event(event)
