"""What every propagation effect offers. The effects themselves are in `channel.effects`."""

from abc import ABC, abstractmethod
from typing import ClassVar

from losmimo_core.basics.arrays import Phasors, Points, Reals
from losmimo_core.world.rays import Rays, Setting

Factor = Phasors | Reals
"""Broadcasts to (..., M, L, receive ports, transmit ports)."""


class Effect(ABC):
    """A factor on every path, with its row in the budget and its range of validity."""

    name: ClassVar[str]

    @abstractmethod
    def factor(self, rays: Rays) -> Factor:
        """Return the factor on each ray's field, leaving out the `loss` that the budget holds."""

    def loss(self, setting: Setting) -> float | None:
        """Return the budget's row [dB], for one antenna pair at the link's distance; None for no row."""
        return None

    def around(self, tx: Points, rx: Points) -> "Effect":
        """Return this effect for one known layout (N, 3), if its row in the budget depends on that."""
        return self

    def caution(self, setting: Setting) -> str | None:
        """Return a sentence for the planner if the model is used outside its range."""
        return None
