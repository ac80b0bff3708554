"""Which antennas are selected, in every view at once."""

from collections.abc import Iterable

import numpy as np
from PySide6.QtCore import QObject, Signal

from losmimo_core import Evaluation
from losmimo_core.plan.sections import ENDS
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
        text = f"{first.label(first_row)} to {second.label(second_row)}: {_length(float(np.linalg.norm(between)))}"
        along_u, along_v = (first.axes[:2] @ between).tolist()
        return f"{text}  (Δu {_length(along_u)}, Δv {_length(along_v)})" if first is second else text


def _length(metres: float) -> str:
    return shown_length(round(metres, 6), 7)


def describe(result: Evaluation, antenna: Antenna) -> str:
    array, row = result.layout.end(antenna[0]), antenna[1]
    if hop := result.world.hop:
        height = float(hop.tower(array.end).heights(array.positions)[row])
        sideways = round(float(array.face[row, 0]), 3)
        return f"{array.label(row)}:  {shown_length(height, 5)} above the ground,  u {shown_length(sideways)}"
    values = zip("uvxyz", [*array.face[row].tolist(), *array.positions[row].tolist()], strict=True)
    return f"{array.label(row)}:  " + ",  ".join(f"{name} {_length(value)}" for name, value in values)
