"""The paths between two arrays, straight or echoed, and what every effect on them offers."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar, Self

import numpy as np

from losmimo_core.basics.arrays import Axes, Directions, Lengths, Phasors, Points, Reals
from losmimo_core.basics.units import SPEED_OF_LIGHT
from losmimo_core.world.patterns.element import Element
from losmimo_core.world.surfaces.materials import Material

Factor = Phasors | Reals
"""Broadcasts to (..., M, L, receive ports, transmit ports)."""


@dataclass(frozen=True, eq=False)
class Setting:
    """One state of the link: what a band, a range or a trial varies, apart from the antennas' places.

    `distance` [m] and `elevation` [rad] are those of the centres, at which the budget is drawn up.
    """

    frequency: float
    distance: float
    elevation: float
    polarisations: tuple[str, ...]
    tx_element: Element
    rx_element: Element
    k: float
    """Multiplies the Earth's radius, for the bending of rays by the air."""

    @property
    def wavelength(self) -> float:
        return SPEED_OF_LIGHT / self.frequency


@dataclass(frozen=True, eq=False)
class Rays:
    """A straight ray from each of `tx` (..., L, 3) to each of `rx` (..., M, 3). Values are by pair: (..., M, L)."""

    setting: Setting
    tx: Points
    rx: Points

    @property
    def sources(self) -> Points:
        """Where the spherical waves seem to come from."""
        return self.tx

    @cached_property
    def spans(self) -> Reals:
        """From each source to each receive antenna [m], shape (..., M, L, 3)."""
        return self.rx[..., :, None, :] - self.sources[..., None, :, :]

    @cached_property
    def lengths(self) -> Lengths:
        squared = np.einsum("...i,...i", self.spans, self.spans)
        return np.asarray(np.sqrt(np.maximum(squared, 1e-18)))

    @cached_property
    def arrivals(self) -> Directions:
        """The way that each ray travels as it reaches its receive antenna."""
        return self.spans / self.lengths[..., None]

    @property
    def departures(self) -> Directions:
        """The way that each ray leaves its transmit antenna."""
        return self.arrivals

    @cached_property
    def tx_frames(self) -> Axes:
        """Each transmit antenna's own right, up and forward."""
        return self.setting.tx_element.frames(self.tx)

    @cached_property
    def rx_frames(self) -> Axes:
        return self.setting.rx_element.frames(self.rx)

    @property
    def strengths(self) -> Phasors | Reals:
        """The factor that the path's own shape puts on the sources' waves: 0 where a pair has no such path."""
        return np.ones((1, 1))

    def by_tx(self, by_sources: Reals) -> Reals:
        """Return a derivative by the transmit antennas' positions, given that by the sources'."""
        return by_sources

    def between(self, tx: Points, rx: Points) -> Self:
        """Return the same path between other antennas."""
        return replace(self, tx=tx, rx=rx)


@dataclass(frozen=True, eq=False)
class Echo(Rays, ABC):
    """Rays that bounce once, on a surface of `material` whose unit `normal` points to the link's side."""

    material: Material
    normal: Directions

    @property
    @abstractmethod
    def cosines(self) -> Reals:
        """Of each ray's angle from the surface's normal."""

    @property
    @abstractmethod
    def detours(self) -> Lengths:
        """How much longer each ray is than the direct one."""

    @property
    @abstractmethod
    def bounces(self) -> Points:
        """Where each ray meets the surface, shape (..., M, L, 3)."""

    @property
    @abstractmethod
    def surface(self) -> tuple[float, ...]:
        """Numbers that tell this surface from the others."""

    @property
    @abstractmethod
    def detour_slopes(self) -> Sequence[Reals]:
        """For each way in which the surface may be out of place, by how much a metre of that lengthens each ray."""


class Reflector(ABC):
    """Something that adds echoes to the channel."""

    @abstractmethod
    def echoes(self, setting: Setting, tx: Points, rx: Points) -> Sequence[Echo]:
        """Return the echoes that may join these antennas."""

    @abstractmethod
    def materials(self) -> Sequence[Material]: ...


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
