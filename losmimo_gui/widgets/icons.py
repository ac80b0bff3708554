"""Icons from the Material Design set. They take the theme's ink whenever they are painted."""

import json
from collections.abc import Callable
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from PySide6.QtCore import QPoint, QRect, QSize, Qt
from PySide6.QtGui import QFont, QFontDatabase, QIcon, QIconEngine, QPainter, QPalette, QPixmap
from PySide6.QtWidgets import QApplication, QToolButton

from losmimo_gui.widgets.basics import configured


@cache
def _icon_font() -> tuple[str, dict[str, str]]:
    """Return the family of qtawesome's font, and each name's code. Importing qtawesome itself slows the start."""
    package = find_spec("qtawesome")
    if package is None or package.origin is None:
        raise ModuleNotFoundError("qtawesome")
    folder = Path(package.origin).with_name("fonts")
    number = QFontDatabase.addApplicationFontFromData(next(folder.glob("materialdesignicons6-*.ttf")).read_bytes())
    codes = json.loads(next(folder.glob("materialdesignicons6-*.json")).read_bytes())
    return QFontDatabase.applicationFontFamilies(number)[0], codes


class _Glyph(QIconEngine):
    def __init__(self, name: str) -> None:
        super().__init__()
        self._family, codes = _icon_font()
        self._letter = chr(int(codes[name], 16))

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        font = QFont(self._family)
        font.setPixelSize(max(min(rect.width(), rect.height()), 1))
        group = QPalette.ColorGroup.Disabled if mode == QIcon.Mode.Disabled else QPalette.ColorGroup.Active
        painter.save()
        painter.setFont(font)
        painter.setPen(QApplication.palette().color(group, QPalette.ColorRole.Text))
        painter.drawText(rect, Qt.AlignmentFlag.AlignCenter, self._letter)
        painter.restore()

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        picture = QPixmap(size)
        picture.fill(Qt.GlobalColor.transparent)
        with QPainter(picture) as painter:
            self.paint(painter, QRect(QPoint(), size), mode, state)
        return picture


@cache
def icon(name: str) -> QIcon:
    return QIcon(_Glyph(name))


def icon_button(name: str, text: str, action: Callable[[], object] | None = None) -> QToolButton:
    """Return a button that shows only an icon. `text` is its tip, and what a screen reader says."""
    made = configured(QToolButton(autoRaise=True), objectName=text, accessibleName=text, toolTip=text, icon=icon(name))
    if action:
        made.clicked.connect(lambda: action())
    return made
