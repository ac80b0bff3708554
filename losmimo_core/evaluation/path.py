"""How a hop's lowest antenna pair clears the ground."""

from dataclasses import dataclass

from losmimo_core.channel.effects.diffraction import Diffraction
from losmimo_core.channel.propagation import propagation_of
from losmimo_core.world.hop.clearance import ClearanceRules, ray_elevations, tightest_point
from losmimo_core.world.hop.hop import Hop
from losmimo_core.world.layout import Layout
from losmimo_core.world.world import World


@dataclass(frozen=True, eq=False)
class PathFigures:
    """At the hop's own k. The tightest point lies `clearance_at` [m] along the ground from the transmitter.

    `elevations` [rad] are those of the refracted ray between the arrays' middles, above each end's own horizon.
    """

    hop: Hop
    clearance: float
    clearance_f1: float
    clearance_at: float
    diffraction_loss_db: float
    elevations: dict[str, float]
    rules: ClearanceRules


def path_figures(world: World, layout: Layout) -> PathFigures | None:
    if (hop := world.hop) is None:
        return None
    tx, rx = layout.tx.positions, layout.rx.positions
    tightest = tightest_point(*hop.terrain, *hop.lowest(tx, rx), hop.k, world.wavelength)
    tx_elevation, rx_elevation = ray_elevations(hop.profile.length, *hop.middles(tx, rx), hop.k)
    return PathFigures(
        hop=hop,
        clearance=float(tightest.clearance),
        clearance_f1=float(tightest.fresnel_radii),
        clearance_at=float(tightest.distance),
        diffraction_loss_db=propagation_of(world).losses[Diffraction.name],
        elevations={"tx": float(tx_elevation), "rx": float(rx_elevation)},
        rules=hop.rules(tx, rx, world.wavelength),
    )
