"""The ways to begin a plan that the start page offers."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtWidgets import QWidget

from losmimo_gui.models.session import Session


@dataclass(frozen=True)
class Start:
    """`run` asks its questions, and loads the plan into the session's document. `icon` is a Material Design name."""

    title: str
    explanation: str
    icon: str
    run: Callable[[Session, QWidget], object]


GUIDED_STARTS: list[Start] = []
