"""What a plan means. Designs, the channel and the evaluation know this, and no plan key."""

import math
from dataclasses import dataclass, replace

import numpy as np

from losmimo_core.basics.arrays import Axes, Directions, Points, Vector, unit_vectors
from losmimo_core.basics.errors import Doubt, InputError
from losmimo_core.basics.units import SPEED_OF_LIGHT
from losmimo_core.world.brief import Brief
from losmimo_core.world.ends import ENDS, End
from losmimo_core.world.hop.clearance import MEDIAN_K
from losmimo_core.world.hop.climate import Climate
from losmimo_core.world.hop.hop import Hop
from losmimo_core.world.link_kind import LinkKind
from losmimo_core.world.map_frame import MapFrame
from losmimo_core.world.radio import Radio
from losmimo_core.world.rays import Effect, Reflector, Setting
from losmimo_core.world.room.room import Room
from losmimo_core.world.surfaces.plane import Plane
from losmimo_core.world.tolerance import Errors
from losmimo_core.world.zone.zone import Zone


@dataclass(frozen=True, eq=False)
class World:
    """The site and the equipment, in SI units and in the link frame.

    `bounds` are the flat surfaces that no antenna may stand behind. Each of `reflectors` adds echoes to the direct
    path, and each of `effects` acts on every path. `missing` says which of the site's files could not be read;
    a hop that lacks its terrain has no `hop`.
    """

    kind: LinkKind
    has_modes: bool
    frequency: float
    distance: float
    tx: End
    rx: End
    radio: Radio
    design: Brief
    climate: Climate
    errors: Errors
    hop: Hop | None
    bounds: tuple[Plane, ...]
    reflectors: tuple[Reflector, ...]
    effects: tuple[Effect, ...]
    map_frame: MapFrame | None
    missing: tuple[InputError, ...]
    origin: Vector
    """Add this [m] to a point to get it in the site's frame."""
    room: Room | None
    doubts: tuple[Doubt, ...] = ()
    """What the readers of the plan's files left out, or are not sure of."""
    return_frequency: float | None = None
    zone: Zone | None = None
    """With one, `rx` is a terminal at one place in it."""

    @property
    def wavelength(self) -> float:
        return SPEED_OF_LIGHT / self.frequency

    @property
    def direction(self) -> Directions:
        """The unit vector from the transmit centre to the receive centre."""
        return unit_vectors(self.rx.centre - self.tx.centre)

    @property
    def free_ends(self) -> tuple[str, ...]:
        """The ends at which a method has antennas to place."""
        return tuple(end for end in ENDS if self.end(end).is_free)

    @property
    def is_spread(self) -> bool:
        """Whether the rays run all ways, and not side by side from one flat array to another."""
        return bool(self.zone or self.tx.surfaces)

    @property
    def aims_as_built(self) -> bool:
        """Whether a search aims at its figure as built."""
        is_wanted = bool(self.reflectors) if self.design.robust is None else self.design.robust
        return is_wanted and bool(self.errors.names) and self.design.objective != "size"

    @property
    def requires_as_built(self) -> bool:
        """Whether the minimums count the figures as built."""
        return bool(self.design.robust and self.errors.names and self.design.least)

    @property
    def max_rank(self) -> int:
        return min(self.tx.count, self.rx.count) * self.radio.ports

    @property
    def setting(self) -> Setting:
        """The link at its carrier, with its antennas aimed as planned."""
        elevation = float(np.arcsin(np.clip(self.direction[2], -1, 1)))
        k = self.hop.k if self.hop else MEDIAN_K
        return Setting(
            self.frequency, self.distance, elevation, self.radio.polarisations, self.tx.element, self.rx.element, k
        )

    @property
    def directions(self) -> list["World"]:
        """Each direction as a link of its own. The way back counts only if it has its own frequency."""
        if (back := self.return_frequency) is None:
            return [self]
        out = replace(self, return_frequency=None)
        tx, rx = (replace(end, element=end.element.at_frequency(self.frequency, back)) for end in (self.tx, self.rx))
        radio = replace(self.radio, is_return=True)
        if radio.sheet and radio.tx_power is not None and radio.receiver == "svd":  # every far antenna sends
            radio = replace(radio, tx_power=radio.tx_power + 10 * math.log10(self.rx.count / self.tx.count))
        return [out, replace(out, frequency=back, tx=tx, rx=rx, radio=radio)]

    def end(self, name: str) -> End:
        return self.tx if name == "tx" else self.rx

    def centre(self, end: str) -> Vector:
        return self.end(end).centre

    def axes(self, end: str) -> Axes:
        return self.end(end).axes

    def aimed(self, tx: Points, rx: Points) -> "World":
        """Return this world with each end's dishes aimed at the middle of the other's antennas (N, 3)."""
        tx_end = replace(self.tx, element=self.tx.element.aimed_at(rx))
        return replace(self, tx=tx_end, rx=replace(self.rx, element=self.rx.element.aimed_at(tx)))

    def around(self, tx: Points, rx: Points) -> "World":
        """Return this world with antennas installed at these places (N, 3)."""
        return replace(self.aimed(tx, rx), effects=tuple(effect.around(tx, rx) for effect in self.effects))

    def with_effects(self, *effects: Effect) -> "World":
        """Return this world with each of `effects` in the place of the one of that name, if it had one."""
        by_name = {effect.name: effect for effect in (*self.effects, *effects)}
        return replace(self, effects=tuple(by_name.values()))
