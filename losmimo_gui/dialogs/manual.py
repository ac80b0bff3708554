"""The manual, read from the pages in docs."""

from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextDocument
from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

from losmimo_core.basics.assets import bundled
from losmimo_gui.widgets.basics import ACROSS, DOWN, STRETCH, box, button, configured

_PICTURE_WIDTH = 860


class _Browser(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        if kind == QTextDocument.ResourceType.ImageResource:
            picture = QImage(str(bundled("docs", "images", QUrl(name).fileName())))
            return picture.scaledToWidth(_PICTURE_WIDTH, Qt.TransformationMode.SmoothTransformation)
        return super().loadResource(kind, name)


class ManualDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        configured(self, windowTitle="Manual")
        self.browser = _Browser(openExternalLinks=True)
        self.browser.setSource(QUrl.fromLocalFile(bundled("docs", "index.md")))
        buttons = box(ACROSS, button("Contents", self.browser.home), button("Back", self.browser.backward), STRETCH)
        box(DOWN, buttons, self.browser, parent=self, margin=6)
        self.resize(_PICTURE_WIDTH + 70, 680)
