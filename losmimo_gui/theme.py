"""Light and dark colours. The series colours are Okabe and Ito's, which colour-blind readers can tell apart."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

THEMES = ("system", "light", "dark")


@dataclass(frozen=True)
class Colours:
    window: str
    paper: str
    ink: str
    faint: str
    grid: str
    accent: str
    warning: str
    error: str
    series: tuple[str, ...]
    good: str = "#00805d"
    ground: str = "#a08b6a"
    cover: str = "#5f9e62"
    water: str = "#56b4e9"

    def of_series(self, number: int) -> QColor:
        return QColor(self.series[number % len(self.series)])

    def of_group(self, end: str, group: int) -> QColor:
        """Return the colour of a sub-array, counted from 1. The two ends start on different ones."""
        return self.of_series(group - 1 if end == "rx" else 6 - group)


LIGHT = Colours(
    "#f1f2f4",
    "#ffffff",
    "#1b1f24",
    "#5f6873",
    "#d9dde3",
    "#0072b2",
    "#8a5300",
    "#b3261e",
    ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#555555"),
)
DARK = Colours(
    "#25292e",
    "#181b1f",
    "#e6e9ed",
    "#9aa4b0",
    "#383e46",
    "#56b4e9",
    "#f0b84a",
    "#ff8a80",
    ("#56b4e9", "#e69f00", "#1fbf92", "#cc79a7", "#f0e442", "#ef7a21", "#c8c8c8"),
    good="#1fbf92",
)


_is_for_page = ContextVar("is_for_page", default=False)


@contextmanager
def page_colours() -> Iterator[None]:
    """Whatever this thread draws meanwhile is light, as paper is."""
    token = _is_for_page.set(True)
    try:
        yield
    finally:
        _is_for_page.reset(token)


def colours() -> Colours:
    if _is_for_page.get():
        return LIGHT
    return DARK if QApplication.palette().window().color().lightness() < 128 else LIGHT


def apply_theme(name: str) -> None:
    system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    chosen = DARK if name == "dark" or (name == "system" and system_is_dark) else LIGHT
    palette, role = QPalette(QColor(chosen.window), QColor(chosen.window)), QPalette.ColorRole
    texts = (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)
    for roles, colour in (
        (texts, chosen.ink),
        ((role.Base, role.ToolTipBase, role.HighlightedText), chosen.paper),
        ((role.AlternateBase,), chosen.window),
        ((role.Highlight, role.Link, role.Accent), chosen.accent),
        ((role.PlaceholderText,), chosen.faint),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor("#8b929b"))
    QApplication.setPalette(palette)
    palette.setColor(role.Base, QColor("#565e69" if chosen is DARK else chosen.paper))  # or an empty box is lost
    QApplication.setPalette(palette, "QCheckBox")  # type: ignore[arg-type]  # the stub wrongly wants bytes
