"""Which antennas are selected, in every view at once."""

from collections.abc import Iterable

import numpy as np
from PySide6.QtCore import QObject, Signal

from losmimo_core import Evaluation
from losmimo_core.plan.sections import ENDS
from losmimo_core.showing.places import short_site_name
from losmimo_core.world.frames import HEIGHT, Frame, coordinates, frames_of
from losmimo_gui.models.result import Result
from losmimo_gui.wording.shown import (
    shown_length,
)

Antenna = tuple[str, int]
"""An end, and a row counted from 0."""


class Selection(QObject):
    changed = Signal()

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.antennas: frozenset[Antenna] = frozenset()
        self._result = result
        result.evaluated.connect(self._drop_vanished)

    def rows(self, end: str) -> list[int]:
        """Return one end's selected rows that exist in the layout shown."""
        count = len(self._result.evaluation.layout.end(end)) if self._result.evaluation else 0
        return sorted(row for owner, row in self.antennas if owner == end and row < count)

    def by_end(self) -> dict[str, list[int]]:
        return {end: self.rows(end) for end in ENDS if self.rows(end)}

    def select(self, antennas: Iterable[Antenna], toggle: bool = False) -> None:
        chosen = self.antennas ^ frozenset(antennas) if toggle else frozenset(antennas)
        if chosen != self.antennas:
            self.antennas = chosen
            self.changed.emit()

    def _drop_vanished(self) -> None:
        self.select((end, row) for end in ENDS for row in self.rows(end))

    def summary(self) -> str:
        """Return one antenna's coordinates, the distance between two, or else the count."""
        chosen = [(end, row) for end in ENDS for row in self.rows(end)]
        if not chosen or self._result.evaluation is None:
            return ""
        result = self._result.evaluation
        if len(chosen) != 2:
            return describe(result, chosen[0]) if len(chosen) == 1 else f"{len(chosen)} antennas selected"
        (first, first_row), (second, second_row) = ((result.layout.end(end), row) for end, row in chosen)
        between = second.positions[second_row] - first.positions[first_row]
        names = " to ".join(_name(result, antenna) for antenna in chosen)
        text = f"{names}: {_length(float(np.linalg.norm(between)))}"
        if result.world.hop:
            tower_of = result.world.hop.tower
            heights = [tower_of(end).heights(result.layout.end(end).positions[row]) for end, row in chosen]
            return f"{text}  ({' and '.join(_height(float(each)) for each in heights)} above the ground)"
        along_u, along_v = (first.axes[:2] @ between).tolist()
        return (
            f"{text}  (Δu {_length(along_u)}, Δv {_length(along_v)})"
            if first is second and not result.world.end(first.end).surfaces
            else text
        )


def _length(metres: float) -> str:
    return shown_length(round(metres, 6) + 0.0, 7 if abs(metres) < 1000 else 11)


def _height(metres: float) -> str:
    return shown_length(round(metres, 3) + 0.0, 5)


def _name(result: Evaluation, antenna: Antenna) -> str:
    label = result.layout.end(antenna[0]).label(antenna[1])
    return f"{label} at {short_site_name(result, antenna[0])}" if result.world.hop else label


def describe(result: Evaluation, antenna: Antenna) -> str:
    """Return an antenna's name and its place, in the user's frame."""
    (end, row), frame = antenna, frames_of(result.world)[0]
    place = {name: float(each[row]) for name, each in coordinates(result.world, result.layout.end(end), frame).items()}
    if frame is Frame.GROUND:
        sideways = shown_length(round(place["u"], 3) + 0.0)
        return f"{_name(result, antenna)}:  {_height(place[HEIGHT])} above the ground,  u {sideways}"
    texts = {name: f"{name} {_length(value)}" for name, value in place.items()}
    if frame is Frame.BUILDING:
        texts["z"] += " above the floor"
    order = "xyzuv" if frame is Frame.BUILDING else "uvxyz"
    return f"{_name(result, antenna)}:  " + ",  ".join(texts[name] for name in order)
