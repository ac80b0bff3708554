"""The channel that a link would have with some faults in it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from losmimo_core.basics.arrays import Angles, ChannelMatrix, Indices, Lengths, Phasors, Points
from losmimo_core.channel.propagation import as_matrix
from losmimo_core.evaluation.ensemble.case import case_of
from losmimo_core.studies.acceptance.check import Kind
from losmimo_core.studies.acceptance.ports import fitted
from losmimo_core.world.layout import Layout
from losmimo_core.world.parts import Part, parts_of
from losmimo_core.world.rays import Echo, Rays
from losmimo_core.world.world import World

Echoes = Mapping[tuple[float, ...], tuple[float, complex]]
"""For each surface whose echo counts: how far [m] it is out of place, and the factor on its field."""

_MOST_ECHOES = 6
_FAINTEST_ECHO = 1e-4  # of the direct rays' power
_STRONGEST_FACTOR = 1.5
_PHASE_STEP = 0.3  # rad
_MOST_STEPS = 60
UNKNOWNS_AN_ECHO = 3


@dataclass(frozen=True, eq=False)
class Fault:
    """At `end`: the antenna in `row` moved by `size` (u, v) [m], its ports in another `order`, or (as "unexplained")
    the whole array turned by `size` (1,) [rad] about its axis `row`. Or else the link is `size` (1,) longer.

    It has so many `unknowns`, and is the best of so many `tries`. `turn` [rad] is the phase that it causes, as a
    root mean square.
    """

    kind: Kind
    end: str = ""
    row: int = 0
    size: Lengths = field(default_factory=lambda: np.zeros(0))
    order: Indices | None = None
    unknowns: int = 0
    tries: float = 1.0
    turn: float = np.inf


class Model:
    """Its channels are relative to one antenna pair, whose SNR is `snr`."""

    def __init__(self, world: World, layout: Layout, frequency: float) -> None:
        case = case_of(world).at_frequency(frequency)
        self.world, self.layout, self.link, self.snr = world, layout, case.propagation, case.snr
        self.ports, self.wavenumber = world.radio.ports, 2 * np.pi / self.link.setting.wavelength
        self._parts = {array.end: parts_of(world, array) for array in layout.arrays}
        direct, *bounced = self.link.by_path(layout.tx.positions, layout.rx.positions)
        power = max(float((np.abs(direct[1]) ** 2).sum()), 1e-200)
        shares = {
            rays.surface: float((np.abs(own) ** 2).sum()) / power for rays, own in bounced if isinstance(rays, Echo)
        }
        strongest = sorted(shares, key=lambda surface: -shares[surface])[:_MOST_ECHOES]
        self.planned_echoes: Echoes = {each: (0.0, 1.0) for each in strongest if shares[each] > _FAINTEST_ECHO}
        self.echo_share = sum(shares.values())

    def seat(self, end: str, row: int) -> tuple[Part, int]:
        """Return the part that carries an antenna, and its row there."""
        part = next(part for part in self._parts[end] if row in part.rows)
        return part, int(np.flatnonzero(part.rows == row)[0])

    def positions(self, faults: Sequence[Fault]) -> dict[str, Points]:
        places = {array.end: np.array(array.positions) for array in self.layout.arrays}
        for fault in faults:
            if fault.kind == "moved":
                places[fault.end][fault.row] += fault.size @ self.seat(fault.end, fault.row)[0].axes[:2]
            elif fault.kind == "distance":
                places["rx"] += fault.size * self.layout.direction
            elif fault.kind == "unexplained":
                places[fault.end] = self.turned(places[fault.end], fault.end, fault.row, fault.size)[0]
        return places

    def turned(self, places: Points, end: str, axis: int, angles: Angles) -> Points:
        """Return an end's antennas (angles, N, 3), turned about their middle and one of their array's axes."""
        from scipy.spatial.transform import Rotation

        turns = Rotation.from_rotvec(np.outer(angles, self.layout.end(end).axes[axis])).as_matrix()
        return np.asarray((places - places.mean(axis=0)) @ turns + places.mean(axis=0))

    def order(self, faults: Sequence[Fault], end: str) -> Indices:
        """Return for each of an end's measured ports the planned one that it leads to."""
        order = np.arange(len(self.layout.end(end)) * self.ports)
        for fault in faults:
            order = order[fault.order] if fault.order is not None and fault.end == end else order
        return order

    def channel(self, faults: Sequence[Fault], echoes: Echoes) -> ChannelMatrix:
        places = self.positions(faults)
        return self._as_cabled(self.between(places["tx"], places["rx"], echoes), faults)

    def _as_cabled(self, channel: ChannelMatrix, faults: Sequence[Fault]) -> ChannelMatrix:
        return channel[..., self.order(faults, "rx"), :][..., self.order(faults, "tx")]

    def between(self, tx: Points, rx: Points, echoes: Echoes) -> ChannelMatrix:
        if not echoes:
            return self.link.without_echoes().matrix(tx, rx)
        paths = self.link.by_path(tx, rx)
        return as_matrix(np.sum([own * self._factor(rays, echoes) for rays, own in paths], axis=0), self.ports)

    def _factor(self, rays: Rays, echoes: Echoes) -> Phasors:
        if not isinstance(rays, Echo):
            return np.ones(1, complex)
        offset, factor = echoes.get(rays.surface, (0.0, 0.0))
        return np.asarray(factor * np.exp(-1j * self.wavenumber * offset * rays.detour_slopes[0]))[..., None, None]

    def echoes_in(self, measured: ChannelMatrix, faults: Sequence[Fault]) -> Echoes:
        """Return the echoes as they suit a measurement: no surface stands to a fraction of a wavelength as drawn."""
        found: dict[tuple[float, ...], tuple[float, complex]] = {}
        places = self.positions(faults)
        paths = self.link.by_path(places["tx"], places["rx"]) if self.planned_echoes else []
        bounced = {rays.surface: (rays, own) for rays, own in paths if isinstance(rays, Echo)}
        surfaces = [surface for surface in self.planned_echoes if surface in bounced]

        def channel(echoes: Echoes) -> ChannelMatrix:
            by_pair = np.sum([own * self._factor(rays, echoes) for rays, own in paths], axis=0)
            return self._as_cabled(as_matrix(by_pair, self.ports), faults)

        for surface in surfaces * 3:
            fit, (rays, own) = fitted(measured, channel(found)), bounced[surface]
            rest = measured - fit.applied(channel({key: value for key, value in found.items() if key != surface}))
            reach, best = 3 * self.world.errors.surfaces, -1.0
            steps = min(int(reach * self.wavenumber * np.ptp(rays.detour_slopes[0]) / _PHASE_STEP) + 1, _MOST_STEPS)
            for offset in np.unique(np.linspace(-reach, reach, 2 * steps + 1)):
                by_pair = own * self._factor(rays, {surface: (offset, 1.0)})
                alone = fit.applied(self._as_cabled(as_matrix(by_pair, self.ports), faults))
                factor = complex(np.vdot(alone, rest)) / max(float(np.vdot(alone, alone).real), 1e-200)
                if abs(factor) > best:
                    best, found[surface] = abs(factor), (offset, factor / max(abs(factor) / _STRONGEST_FACTOR, 1))
        return found
