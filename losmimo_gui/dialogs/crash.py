"""What the user sees of an error that nobody foresaw."""

import logging
import platform
import traceback

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMessageBox, QWidget

from losmimo_core import __version__
from losmimo_gui.widgets.basics import message_box


def show_unexpected(window: QWidget, error: BaseException) -> None:
    logging.getLogger(__name__).error("Unexpected error", exc_info=error)
    if any(box.isVisible() for box in window.findChildren(QMessageBox, "unexpected")):
        return  # a fault in painting would otherwise open boxes without end
    details = f"LoS MIMO Planner {__version__} on {platform.platform()}\n{''.join(traceback.format_exception(error))}"
    box = message_box(
        window,
        QMessageBox.Icon.Critical,
        "Something unexpected went wrong. Your plan is unchanged, and you can save it.",
    )
    box.setObjectName("unexpected")
    box.setDetailedText(details)
    copy = box.addButton("Copy details", QMessageBox.ButtonRole.ActionRole)
    copy.clicked.connect(lambda: QGuiApplication.clipboard().setText(details))
    box.addButton(QMessageBox.StandardButton.Close)
    box.open()
