"""The side view of a link: the ground, each antenna, and the ground's echo."""

from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Lengths, Points
from losmimo_core.basics.errors import InputError
from losmimo_core.channel.effects.diffraction import Diffraction
from losmimo_core.channel.propagation import propagation_of
from losmimo_core.evaluation.path import PathFigures, path_figures
from losmimo_core.world.hop.clearance import bulge, fresnel_radius
from losmimo_core.world.hop.ground_echo import GroundEcho
from losmimo_core.world.hop.hop import Hop
from losmimo_core.world.layout import Layout
from losmimo_core.world.world import World

_MOST_HEIGHTS = 8


@dataclass(frozen=True, eq=False)
class Reflection:
    """Where an echo meets the ground [m from the transmitter], and that ground's level above the sea.

    It is that of the lowest pair that hears one, whose `antennas` (2, 3) are in the link frame.
    It `is_hidden` if no pair does.
    """

    distance: float
    level: float
    is_hidden: bool
    is_partly_hidden: bool
    antennas: Points


@dataclass(frozen=True, eq=False)
class SideView:
    """All lengths are metres. Distances run along the ground from the transmitter."""

    world: World
    layout: Layout
    path: PathFigures
    reflection: Reflection | None

    @property
    def hop(self) -> Hop:
        return self.path.hop

    def heights(self, end: str) -> Lengths:
        """Return each antenna's height above the ground."""
        return self.hop.tower(end).heights(self.layout.end(end).positions)

    def altitudes(self, end: str) -> Lengths:
        """Return each antenna's height above sea level."""
        return self.hop.tower(end).altitudes(self.layout.end(end).positions)

    def bulge(self, distances: Lengths | float) -> Lengths:
        return bulge(distances, self.hop.profile.length, self.hop.k)

    def lowest_ray(self, distances: Lengths | float) -> Lengths:
        """Return the lowest pair's ray above the chord at sea level, over which it is straight."""
        ends = [self.altitudes("tx").min(), self.altitudes("rx").min()]
        return np.asarray(np.interp(distances, [0, self.hop.profile.length], ends))

    def fresnel_radius(self, distances: Lengths) -> Lengths:
        length = self.hop.profile.length
        return fresnel_radius(np.minimum(distances, length), length, self.world.wavelength)


def side_view(world: World, layout: Layout) -> SideView:
    if (hop := world.hop) is None:
        raise InputError("A profile needs both ends' heights above the ground.")
    centres = np.array([hop.tx.altitude]), np.array([hop.rx.altitude])
    world = world.with_effects(Diffraction(hop, centres)).around(layout.tx.positions, layout.rx.positions)
    path = path_figures(world, layout)
    assert path is not None
    return SideView(world, layout, path, reflection_of(world, layout))


def reflection_of(world: World, layout: Layout) -> Reflection | None:
    tx, rx = (_at_each_height(array.positions) for array in layout.arrays)
    for echo in propagation_of(world).echoes(tx, rx):
        if isinstance(echo, GroundEcho) and not echo.geometry.beyond_horizon.all():
            is_heard = ~echo.is_hidden
            can_be_shown = is_heard if is_heard.any() else ~echo.geometry.beyond_horizon
            rx_row, tx_row = np.argwhere(can_be_shown)[0]
            hop, surface = echo.ground.hop, echo.ground.surface
            distance = float(surface.echo(*hop.lowest(tx[[tx_row]], rx[[rx_row]]), hop.k).point)
            return Reflection(
                distance,
                level=float(surface.level(distance)),
                is_hidden=not is_heard.any(),
                is_partly_hidden=bool(is_heard.any() and not is_heard.all()),
                antennas=np.array([tx[tx_row], rx[rx_row]]),
            )
    return None


def _at_each_height(positions: Points) -> Points:
    """Return an antenna for each height, rising; of a tall array only a few, from the lowest to the highest."""
    rows = np.unique(positions[:, 2].round(4), return_index=True)[1]
    kept = np.linspace(0, len(rows) - 1, min(len(rows), _MOST_HEIGHTS)).round().astype(int)
    return np.asarray(positions[rows[kept]])
