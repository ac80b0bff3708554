"""The start page: ways to begin, recent plans and pictured examples."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QRect, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QIcon, QKeyEvent, QPainter, QPaintEvent, QPixmap, QResizeEvent
from PySide6.QtWidgets import QAbstractButton, QFrame, QGridLayout, QScrollArea, QSizePolicy, QWidget

from losmimo_core import examples
from losmimo_core.basics.assets import bundled
from losmimo_gui.dialogs.guides.starts import GUIDED_STARTS, Start
from losmimo_gui.drawing.marks import pen
from losmimo_gui.models.session import Session
from losmimo_gui.theme import LIGHT, colours
from losmimo_gui.widgets.basics import ACROSS, DOWN, STRETCH, Label, box, configured
from losmimo_gui.widgets.icons import icon
from losmimo_gui.window.plan_files import PlanFiles

_PAD = 10
_PICTURE_HEIGHT = 116
_EXAMPLE_WIDTH = 196
_SIDE_WIDTH = 310
_WRAPPED = Qt.TextFlag.TextWordWrap.value


class _Card(QAbstractButton):
    def __init__(self, title: str, action: Callable[[], object]) -> None:
        super().__init__()
        configured(self, objectName=title, accessibleName=title, focusPolicy=Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.clicked.connect(lambda: action())

    def draw(self, painter: QPainter, inner: QRect) -> None:
        raise NotImplementedError

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.click()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
            is_lit = self.underMouse() or self.hasFocus()
            painter.setPen(pen(colours().accent, 1.6) if is_lit else pen(colours().grid))
            painter.setBrush(QColor(colours().paper))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(1, 1, -1, -1), 6, 6)
            painter.setPen(QColor(colours().ink))
            self.draw(painter, self.rect().adjusted(_PAD, _PAD - 2, -_PAD, 2 - _PAD))


class _ActionCard(_Card):
    """An icon beside a title, over one line of explanation."""

    def __init__(self, title: str, explanation: str, picture: str, action: Callable[[], object]) -> None:
        super().__init__(title, action)
        self._icon = icon(picture)
        self.setAccessibleDescription(explanation)
        self.setFixedHeight(2 * self.fontMetrics().height() + 2 * _PAD)

    def draw(self, painter: QPainter, inner: QRect) -> None:
        self._icon.paint(painter, QRect(inner.left(), inner.center().y() - 12, 26, 26))
        words, font = inner.adjusted(36, 0, 0, 0), painter.font()
        font.setBold(True)
        for text, type_face, colour, side in (
            (self.accessibleName(), font, colours().ink, Qt.AlignmentFlag.AlignTop),
            (self.accessibleDescription(), self.font(), colours().faint, Qt.AlignmentFlag.AlignBottom),
        ):
            painter.setFont(type_face)
            painter.setPen(QColor(colour))
            painter.drawText(
                words, side, painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideMiddle, words.width())
            )


class _ExampleCard(_Card):
    """`scripts/make_docs.py` makes the pictures. An example that has none yet shows the program's icon."""

    def __init__(self, name: str, title: str, action: Callable[[], object]) -> None:
        super().__init__(title, action)
        self.setObjectName(f"example {name}")
        self._picture = QPixmap(str(bundled("resources", "pictures", f"{name}.png")))
        self.setFixedHeight(_PICTURE_HEIGHT + 3 * self.fontMetrics().height() + 2 * _PAD)

    def draw(self, painter: QPainter, inner: QRect) -> None:
        frame = QRect(inner.left(), inner.top(), inner.width(), _PICTURE_HEIGHT)
        painter.fillRect(frame, QColor(LIGHT.paper))
        if self._picture.isNull():
            self.window().windowIcon().paint(painter, frame.adjusted(0, 26, 0, -26))
        else:
            ratio = self.devicePixelRatioF()
            fitted = self._picture.scaled(
                frame.size() * ratio, Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation
            )
            place = QRect(frame.topLeft(), fitted.size() / ratio)
            place.moveCenter(frame.center())
            painter.drawPixmap(place, fitted)
        painter.drawText(inner.adjusted(0, _PICTURE_HEIGHT + 4, 0, 0), _WRAPPED, self.accessibleName())


def _heading(text: str, scale: float = 1.15) -> Label:
    label = Label(text)
    font = label.font()
    font.setBold(True)
    font.setPointSizeF(font.pointSizeF() * scale)
    label.setFont(font)
    return label


class WelcomePage(QScrollArea):
    """`left` asks to go back to the plan that is open."""

    left = Signal()

    def __init__(
        self, session: Session, files: PlanFiles, import_file: Callable[[], object], open_list: Callable[[], object]
    ) -> None:
        super().__init__(widgetResizable=True)
        configured(self, frameShape=QFrame.Shape.NoFrame, objectName="start page", accessibleName="Start page")
        self._session, self._files, self._import_file = session, files, import_file
        self._open_list = open_list
        self._examples: list[_ExampleCard] = []
        self._grid = QGridLayout()

    def refresh(self) -> None:
        """Build the page anew, with the recent plans as they are now."""
        logo = Label()
        logo.setPixmap(QIcon(str(bundled("resources", "icons", "losmimo.svg"))).pixmap(QSize(48, 48)))
        purpose = Label("Finds where the antennas of a line-of-sight MIMO link must stand.", "faint")
        banner = box(ACROSS, logo, box(DOWN, _heading("LoS MIMO Planner", 1.7), purpose), STRETCH)
        banner.setSpacing(12)
        side = QWidget()
        side.setFixedWidth(_SIDE_WIDTH)
        column = box(DOWN, _heading("Start"), *self._starts(), parent=side)
        column.addSpacing(12)
        for widget in (_heading("Recent plans"), *self._recent()):
            column.addWidget(widget)
        column.addStretch(1)
        self._examples = [
            _ExampleCard(name, title, partial(self._files.open, name)) for name, title in examples().items()
        ]
        self._grid = QGridLayout()
        body = box(ACROSS, side, (box(DOWN, _heading("Examples"), self._grid, STRETCH), 1))
        body.setSpacing(28)
        page = QWidget()
        box(DOWN, banner, (body, 1), parent=page, margin=22).setSpacing(18)
        self._grid.setSpacing(8)
        self._arrange()
        self.setWidget(page)

    def _starts(self) -> list[QWidget]:
        cards: list[QWidget] = []
        if self._session.document.entries:
            cards.append(_ActionCard("Back to the plan", "Carry on where you were", "arrow-left", self.left.emit))
        for start in GUIDED_STARTS:
            cards.append(_ActionCard(start.title, start.explanation, start.icon, partial(self._guide, start)))
        cards.append(_ActionCard("Open a list of hops…", "A spreadsheet, a row a hop", "table", self._open_list))
        importing = "A data sheet, terrain or a floor plan"
        cards.append(_ActionCard("Import a file…", importing, "tray-arrow-down", self._import_file))
        cards.append(_ActionCard("New plan", "A plain link, to fill in yourself", "file-outline", self._files.new))
        cards.append(_ActionCard("Open a plan…", "One that you saved", "folder-open-outline", self._files.open))
        return cards

    def _guide(self, start: Start) -> None:
        if self._files.may_discard():
            start.run(self._session, self.window())

    def _recent(self) -> list[QWidget]:
        cards: list[QWidget] = [
            _ActionCard(Path(name).stem, str(Path(name).parent), "history", partial(self._files.open, name))
            for name in self._files.recent()
        ]
        return cards or [Label("Plans that you open or save will be listed here.", "faint", wrap=True)]

    def _arrange(self) -> None:
        columns = max((self.width() - _SIDE_WIDTH - 90) // _EXAMPLE_WIDTH, 1)
        for card in self._examples:
            self._grid.removeWidget(card)
        for number, card in enumerate(self._examples):
            self._grid.addWidget(card, number // columns, number % columns)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()
        super().resizeEvent(event)
