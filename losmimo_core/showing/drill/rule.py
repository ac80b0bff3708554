"""The unit that an installer's tape reads in."""

from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Reals


@dataclass(frozen=True)
class Rule:
    """One `unit` is `size` millimetres. A template's scale bar has `bar_ticks` steps, and is `bar` units long."""

    name: str
    unit: str
    size: float
    decimals: int
    bar: int
    bar_ticks: int

    def read(self, millimetres: Reals) -> Reals:
        return np.asarray((millimetres / self.size).round(self.decimals) + 0.0)

    def figure(self, millimetres: float) -> str:
        """Return a length with no unit, and no needless decimal."""
        return f"{float(self.read(np.array(millimetres))):.12g}"

    def length(self, millimetres: float) -> str:
        return f"{self.figure(millimetres)} {self.unit}"

    def place(self, millimetres: Reals) -> str:
        return f"X {self.figure(millimetres[0])}, Y {self.figure(millimetres[1])}"

    def diameters(self, millimetres: Reals) -> Reals:
        """Drill sizes need one decimal more than places."""
        return np.asarray((millimetres / self.size).round(self.decimals + 1))

    def drills(self, millimetres: Reals) -> str:
        """Return the different diameters, such as "6 and 8 mm"."""
        return f"{' and '.join(f'{size:g}' for size in np.unique(self.diameters(millimetres)))} {self.unit}"


MILLIMETRES = Rule("millimetres", "mm", 1.0, decimals=1, bar=100, bar_ticks=10)
INCHES = Rule("inches", "in", 25.4, decimals=2, bar=4, bar_ticks=8)
