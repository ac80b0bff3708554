"""One state of the link, and the states that every hop is judged in."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from losmimo_core.basics.arrays import ChannelMatrix, Gains, Points, Vector
from losmimo_core.channel.effects.diffraction import Diffraction
from losmimo_core.channel.propagation import Propagation, propagation_of
from losmimo_core.evaluation.radio.budget import reference_snr
from losmimo_core.evaluation.radio.streams import Streams
from losmimo_core.world.hop.ground_echo import RoundGround
from losmimo_core.world.radio import Radio
from losmimo_core.world.world import World


@dataclass(frozen=True, eq=False)
class Case:
    """The link under `propagation`, with the receiver moved by `shift` [m]."""

    radio: Radio
    propagation: Propagation
    shift: Vector = field(default_factory=lambda: np.zeros(3))

    @cached_property
    def snr(self) -> float:
        """Turns the propagation's eigenvalues into SNRs."""
        return reference_snr(self.radio, self.propagation)

    def at_frequency(self, frequency: float) -> "Case":
        return replace(self, propagation=self.propagation.at_frequency(frequency))

    def streams(self, tx: Points, rx: Points) -> Streams:
        """Return the streams of antennas at (..., N, 3) [m]."""
        return _Modelled(self, tx, rx + self.shift)


class _Modelled(Streams):
    """Works out the channel only if it is asked for: in free space there is a quicker way to the gains."""

    def __init__(self, case: Case, tx: Points, rx: Points) -> None:
        self.radio, self.snr = case.radio, case.snr
        self._propagation, self._tx, self._rx = case.propagation, tx, rx

    @cached_property
    def channel(self) -> ChannelMatrix:  # type: ignore[override]
        return self._propagation.matrix(self._tx, self._rx)

    @cached_property
    def gains(self) -> Gains:
        if self._propagation.is_free_space:
            return self._propagation.gains(self._tx, self._rx) * self.snr
        return super().gains


def case_of(world: World) -> Case:
    """Return the link as planned."""
    return Case(world.radio, propagation_of(world))


def without_ground_echo(world: World) -> World | None:
    """Return a hop as it is when waves or a crop take its echo away; None for a link that has none to lose."""
    others = tuple(reflector for reflector in world.reflectors if not isinstance(reflector, RoundGround))
    return replace(world, reflectors=others) if len(others) < len(world.reflectors) else None


def with_even_diffraction(world: World) -> World | None:
    """Return a hop with the least diffraction loss on every pair; None where all pairs have the same anyway."""
    for effect in world.effects:
        if isinstance(effect, Diffraction) and not effect.is_even and effect.may_be_uneven(world.setting):
            return world.with_effects(replace(effect, is_even=True))
    return None


def readings(world: World) -> list[World]:
    """Return the ways to read a link's diffraction. Each figure is the lowest of them."""
    return [reading for reading in (world, with_even_diffraction(world)) if reading]


def states(world: World) -> list[World]:
    """Return all that a design must hold in: each direction and reading, with and without a hop's echo."""
    every = [reading for direction in world.directions for reading in readings(direction)]
    return [state for reading in every for state in (reading, without_ground_echo(reading)) if state]


def states_as_built(world: World) -> list[World]:
    """Return the states that each installation is judged in. One echo's many phases say all that its readings would."""
    found = []
    for direction in world.directions:
        calm = without_ground_echo(direction)
        found += [direction, *readings(calm)] if calm else readings(direction)
    return found
