"""The ways to begin a plan that the start page offers."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtWidgets import QWidget

from losmimo_gui.dialogs.guides import study
from losmimo_gui.dialogs.guides.hop import HopGuide
from losmimo_gui.dialogs.guides.room import RoomGuide
from losmimo_gui.models.session import Session


@dataclass(frozen=True)
class Start:
    """`run` asks its questions, and loads the plan into the session's document. `icon` is a Material Design name."""

    title: str
    explanation: str
    icon: str
    run: Callable[[Session, QWidget], object]


GUIDED_STARTS: list[Start] = [
    Start("A hop between two towers", "Dish heights, clearance, availability", "transmission-tower", HopGuide.ask),
    Start("A room or a façade", "Where to drill, for a link or a zone", "floor-plan", RoomGuide.ask),
    Start(study.TITLE, "Modules on a table, or the paper's arrays", "chart-bell-curve", study.StudyGuide.ask),
]
