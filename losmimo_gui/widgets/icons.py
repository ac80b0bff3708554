"""Icons from the Material Design set. They take the theme's ink whenever they are painted."""

from collections.abc import Callable
from functools import cache

import qtawesome
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QToolButton

from losmimo_gui.widgets.basics import configured


@cache
def icon(name: str) -> QIcon:
    made: QIcon = qtawesome.icon(f"mdi6.{name}")
    return made


def icon_button(name: str, text: str, action: Callable[[], object] | None = None) -> QToolButton:
    """Return a button that shows only an icon. `text` is its tip, and what a screen reader says."""
    made = configured(QToolButton(autoRaise=True), objectName=text, accessibleName=text, toolTip=text, icon=icon(name))
    if action:
        made.clicked.connect(lambda: action())
    return made
