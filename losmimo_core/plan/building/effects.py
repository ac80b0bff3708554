"""The one table of propagation effects. Each row returns its effect, or None where the plan does not call for it."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from losmimo_core.channel.effects.diffraction import Diffraction
from losmimo_core.channel.effects.gas import Gas, water_vapour_density
from losmimo_core.channel.effects.patterns import Patterns
from losmimo_core.channel.effects.polarisation import Polarisation, ScalarReflection
from losmimo_core.channel.effects.rain import Rain
from losmimo_core.channel.effects.shadows import Shadows
from losmimo_core.world.rays import Effect
from losmimo_core.world.world import World

if TYPE_CHECKING:
    from losmimo_core.plan.plan import Plan


def _patterns(plan: "Plan", world: World) -> Effect | None:
    return Patterns() if world.tx.element.pattern or world.rx.element.pattern else None


def _polarisation(plan: "Plan", world: World) -> Effect | None:
    if world.radio.ports == 2:
        return Polarisation(0.0 if plan.radio.xpd is None else 1 / (1 + 10 ** (plan.radio.xpd / 10)))
    is_scalar = "radio.polarisation" not in plan.entries and not _patterns(plan, world)
    if world.reflectors:
        return ScalarReflection() if is_scalar else Polarisation()
    is_aimed = world.tx.element.target is not None or world.rx.element.target is not None
    may_turn = is_aimed or world.errors.roll or world.is_spread
    loses_nothing = not may_turn and np.array_equal(world.tx.axes, world.rx.axes)
    return None if is_scalar or loses_nothing else Polarisation()


def _gas(plan: "Plan", world: World) -> Effect | None:
    air = plan.environment
    if not air.gas:
        return None
    if air.humidity is None:
        return Gas(air.pressure, air.temperature, air.water_vapour)
    return Gas(air.pressure, air.temperature, water_vapour_density(air.humidity, air.pressure, air.temperature))


def _rain(plan: "Plan", world: World) -> Effect | None:
    return Rain(plan.environment.rain_rate) if plan.environment.rain_rate else None


def _shadows(plan: "Plan", world: World) -> Effect | None:
    return Shadows(world.room) if world.room and world.room.names else None


def _diffraction(plan: "Plan", world: World) -> Effect | None:
    hop = world.hop
    return Diffraction(hop, (np.array([hop.tx.altitude]), np.array([hop.rx.altitude]))) if hop else None


EFFECTS: tuple[Callable[["Plan", World], Effect | None], ...] = (
    _patterns,
    _polarisation,
    _gas,
    _rain,
    _diffraction,
    _shadows,
)


def effects_of(plan: "Plan", world: World) -> list[Effect]:
    """Return the effects of a plan, given its world without them."""
    return [effect for row in EFFECTS if (effect := row(plan, world))]
