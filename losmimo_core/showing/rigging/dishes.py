"""What a rigger needs to know of each dish: where it goes, where it looks, and what it then hears."""

import math
from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Directions, Indices, Levels, Points, decibels, unit_vectors
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.geometry import angles_of
from losmimo_core.channel.effects.rain import Rain
from losmimo_core.channel.propagation import propagation_of
from losmimo_core.evaluation.radio.receivers import sender_rows
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.plan.link_kind import check_open_air
from losmimo_core.plan.plan import Plan
from losmimo_core.showing.heights import dish_states
from losmimo_core.showing.terrain.profile import PathProfile, profile
from losmimo_core.world.ends import ENDS, other_end
from losmimo_core.world.layout import AntennaArray
from losmimo_core.world.world import World

_UP = np.array([0.0, 0.0, 1.0])


@dataclass(frozen=True)
class RiggedDish:
    """One antenna's centre and aim, for someone who stands behind it and looks at the far end.

    `right_m` and `forward_m` count from the site's place. `bearing_deg` is from true north, if the plan has a north.
    `roll_deg` turns the polarisation clockwise. `level_dbm` comes from the far dish `partner` alone, in clear air and
    with no echo, if the plan has a power; `echo_share` is the echoes' field over that of the direct ray. A spare
    transmit dish `is_silent` in service. On an existing hop `state` is "existing" or "new".
    """

    name: str
    height_m: float
    right_m: float
    forward_m: float
    bearing_deg: float | None
    elevation_deg: float
    roll_deg: float
    partner: str
    level_dbm: float | None
    echo_share: float
    is_silent: bool = False
    state: str = ""


@dataclass(frozen=True, eq=False)
class Rigging:
    """Each end's dishes, in the order of the layout. `port_power_dbm` is what a dish sends on one polarisation."""

    path: PathProfile
    tx: tuple[RiggedDish, ...]
    rx: tuple[RiggedDish, ...]
    port_power_dbm: float | None

    def dishes(self, end: str) -> tuple[RiggedDish, ...]:
        return self.tx if end == "tx" else self.rx


def check_heights(plan: Plan) -> None:
    check_open_air(plan, "a rigger's sheet")
    if plan.tx.height is None or plan.rx.height is None:
        reason = "missing. The rigger's sheet needs both ends' heights above the ground."
        raise InputError(reason, "tx.height")


def rigging(result: Evaluation) -> Rigging:
    """Return the figures of the rigger's sheet. The plan needs both ends' heights above the ground."""
    check_heights(result.plan)
    path, radio = profile(result.plan, result.layout), result.world.radio
    senders: Indices = np.arange(len(result.layout.tx))
    if result.plan.has_modes:
        senders = sender_rows(radio, len(result.layout.tx), len(result.layout.rx))
    power = None if radio.tx_power is None else radio.tx_power - 10 * math.log10(len(senders) * radio.ports)
    tx, rx = (_dishes(result, path, end, power, senders) for end in ENDS)
    return Rigging(path, tx, rx, power)


def _dishes(
    result: Evaluation, path: PathProfile, end: str, power: float | None, senders: Indices
) -> tuple[RiggedDish, ...]:
    array, far = result.layout.end(end), result.layout.end(other_end(end))
    along = far.positions.mean(axis=0) - array.positions.mean(axis=0)
    ahead = unit_vectors((far.centre - array.centre) * (1, 1, 0) + (0, 1e-12, 0))
    offsets = array.positions - array.centre
    rights, forwards = offsets @ np.cross(ahead, _UP), offsets @ ahead

    heard = senders if end == "rx" else np.arange(len(far))
    partners = heard[_partners(array.positions, far.positions[heard])]
    own, theirs = array.positions, far.positions[partners]
    heard_in = result.world.directions[-1 if end == "tx" else 0]  # the transmitter's site hears the way back
    gains, echoes = _pair_gains(heard_in, *((own, theirs) if end == "tx" else (theirs, own)))

    # The towers have a known bearing, and the arrays' middles a refracted elevation. Each dish's aim counts from these.
    line_azimuth, line_elevation = angles_of(ahead)[0], angles_of(along)[1]
    bearing, heights = path.hop.tower(end).bearing, path.heights(end)
    boresights, rolls = _aims(result.world, array, far)
    dishes, states = [], dish_states(result, end)
    for row, boresight in enumerate(boresights):
        azimuth, elevation = angles_of(boresight)
        dish = RiggedDish(
            name=array.label(row),
            height_m=float(heights[row]),
            right_m=float(rights[row]),
            forward_m=float(forwards[row]),
            bearing_deg=None if bearing is None else math.degrees(bearing + azimuth - line_azimuth) % 360,
            elevation_deg=math.degrees(path.path.elevations[end] + elevation - line_elevation),
            roll_deg=rolls[row],
            partner=far.label(int(partners[row])),
            level_dbm=None if power is None else power + float(gains[row]),
            echo_share=float(echoes[row]),
            is_silent=end == "tx" and row not in senders,
            state=states[row],
        )
        dishes.append(dish)
    return tuple(dishes)


def _aims(world: World, array: AntennaArray, far: AntennaArray) -> tuple[Directions, list[float]]:
    """Return each antenna's boresight and roll [deg]. One with no pattern is taken to look at the far end."""
    element = world.end(array.end).element
    if element.pattern is None:
        return unit_vectors(far.positions.mean(axis=0) - array.positions), [0.0] * len(array)
    frames = np.broadcast_to(element.frames(array.positions), (len(array), 3, 3))
    right, up, forward = frames[:, 0], frames[:, 1], frames[:, 2]
    return forward, np.degrees(np.arctan2(-right[:, 2], up[:, 2])).tolist()


def _partners(own: Points, far: Points) -> Indices:
    """Return for each antenna the row of its opposite number: the lowest has the lowest, and so on up."""
    own_order, far_order = (each[:, 2].round(3).argsort(kind="stable") for each in (own, far))
    ranks = np.linspace(0, len(far) - 1, len(own)).round().astype(int)
    return np.asarray(far_order[ranks][own_order.argsort()])


def _pair_gains(world: World, tx: Points, rx: Points) -> tuple[Levels, Levels]:
    """Return for N pairs the direct ray's gain [dB] from radio to radio, and the echoes' share of its field."""
    dry = propagation_of(world).without(Rain.name)
    direct, whole = (
        np.diagonal(propagation.matrix(tx[:, None], rx[:, None]), axis1=-2, axis2=-1)
        for propagation in (dry.without_echoes(), dry)
    )
    antennas = sum(end.element.gain_db - end.element.feeder_loss_db for end in (world.tx, world.rx))
    weaker_port = np.abs(direct).min(axis=-1) * dry.reference_amplitude
    shares = np.abs(whole - direct) / np.maximum(np.abs(direct), 1e-100)
    return decibels(weaker_port**2) + antennas, shares.max(axis=-1)
