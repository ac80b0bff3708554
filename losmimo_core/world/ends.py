"""One end of the link: where it stands, what it carries, and what the plan already says of its antennas."""

from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Axes, Indices, Points, Reals, Vector
from losmimo_core.world.mounts.mount import Mount
from losmimo_core.world.mounts.panel import Panel, seats
from losmimo_core.world.patterns.element import Element

ENDS = ("tx", "rx")
END_TITLES = {"tx": "transmitter", "rx": "receiver"}


def other_end(end: str) -> str:
    return "rx" if end == "tx" else "tx"


@dataclass(frozen=True, eq=False)
class End:
    """`centre` [m] and `axes` (the rows e1, e2 and e2 × e1) are in the link frame.

    `elements` counts the antennas along each axis. `spacing` [m] or `positions_m` (N, 3: u, v, depth) are set where
    the antennas' places are given; `pinned` then numbers, from 1, those that a search must leave. `height` [m] is
    the centre's above the ground, where there is one.
    """

    name: str
    centre: Vector
    axes: Axes
    height: float | None
    mount: Mount
    element: Element
    elements: tuple[int, int]
    spacing: tuple[float, float] | None
    positions_m: Reals | None
    pinned: tuple[int, ...] | None
    is_given: bool
    """Whether every antenna's place is stated."""
    is_free: bool
    """Whether a method has antennas to place here."""
    lift: float = 0.0
    """How far [m] along axis 2 an array of given shape has slid up its tower."""
    surfaces: tuple[Panel, ...] = ()
    """The walls and the ceiling that carry it, if it is no flat array. `mount` then has their common limits."""
    sway: float = 0.0
    """How far [rad] the wind turns its antennas off their aim."""

    @property
    def adds_to_existing(self) -> bool:
        """Whether a method places new dishes round an existing one, with no places to start from."""
        return self.is_free and self.positions_m is None and self.mount.existing is not None

    @property
    def count(self) -> int:
        return self.elements[0] * self.elements[1]

    @property
    def panels(self) -> tuple[Panel, ...]:
        """A flat array is the case of one."""
        return self.surfaces or (Panel("", self.centre, self.axes, self.mount, self.mount.area_box()),)

    @property
    def pinned_rows(self) -> list[int]:
        return sorted({number - 1 for number in self.pinned or ()})

    def by_panel(self, positions: Points) -> list[tuple[Panel, Indices, Points]]:
        """Return each panel that carries some of these antennas (N, 3): their rows, and their u, v and depth on it."""
        panels, seated = self.panels, seats(self.panels, positions)
        groups = [(panels[number], np.flatnonzero(seated == number)) for number in np.unique(seated)]
        return [(panel, rows, panel.local(positions[rows])) for panel, rows in groups]
