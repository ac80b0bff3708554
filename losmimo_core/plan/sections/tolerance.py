"""[tolerance]: the errors of the built link."""

from dataclasses import dataclass

from losmimo_core.basics import limits, units
from losmimo_core.basics.messages import say
from losmimo_core.basics.units import format_length
from losmimo_core.plan.fields.field import Stage, declare
from losmimo_core.plan.fields.kinds import Quantity, Whole
from losmimo_core.plan.sections.quantities import (
    SEED,
    SPAN,
)
from losmimo_core.world.tolerance import TYPICAL_ELSEWHERE, TYPICAL_ON_A_HOP

_AIM_ERROR = Quantity(units.ANGLE, "0 deg", "90 deg")


@dataclass(frozen=True)
class Tolerance:
    position: float | None = declare(
        SPAN,
        "Position",
        say(
            "One standard deviation on each axis, for every antenna. With an echo, {} is assumed on a hop, else {}.",
            *(format_length(typical.position) for typical in (TYPICAL_ON_A_HOP, TYPICAL_ELSEWHERE)),
        ),
        blank="typical",
        unit="mm",
        outdates=Stage.FIGURES,
    )
    rotation: float = declare(
        _AIM_ERROR, "Rotation", "One standard deviation of each array's rotation.", "0 deg", outdates=Stage.FIGURES
    )
    tilt: float = declare(
        _AIM_ERROR, "Tilt", "One standard deviation of each array's tilt.", "0 deg", outdates=Stage.FIGURES
    )
    roll: float = declare(
        _AIM_ERROR,
        "Roll",
        "One standard deviation of each array's turn about the link.",
        "0 deg",
        outdates=Stage.FIGURES,
    )
    distance: float = declare(
        SPAN, "Distance", "One standard deviation of the link's length.", "0 m", outdates=Stage.FIGURES
    )
    surfaces: float | None = declare(
        SPAN,
        "Surfaces",
        say(
            "One standard deviation of the place of each reflecting wall, floor and ceiling: {} is assumed. On a hop, "
            "of each tower's height over the water or the ground: {} is assumed.",
            *(format_length(typical.surfaces) for typical in (TYPICAL_ELSEWHERE, TYPICAL_ON_A_HOP)),
        ),
        blank="typical",
        applies=lambda plan, errors: plan.has_echo,
        outdates=Stage.FIGURES,
        idle="It needs something that reflects.",
    )
    failures: float = declare(
        Quantity(units.SHARE, "0 %", "100 %"),
        "Failed antennas",
        "The chance that an antenna is dead.",
        "0 %",
        outdates=Stage.FIGURES,
    )
    trials: int = declare(
        Whole(1, limits.TRIALS), "Trials", "How many installations are simulated.", 1000, outdates=Stage.FIGURES
    )
    seed: int = declare(SEED, "Seed", "The same seed gives the same result.", 0, outdates=Stage.FIGURES)
    keep: float = declare(
        Quantity(units.SHARE, "1 %", "99.99 %"),
        "Share to keep",
        "For the inverse question: the share of the rank, and of the throughput in fades, to keep.",
        "95 %",
        outdates=Stage.TOLERANCES,
    )
    confidence: float = declare(
        Quantity(units.SHARE, "50 %", "99.9 %"),
        "In installations",
        "The share of installations that reach a figure as built, and that must keep the share above.",
        "95 %",
        outdates=Stage.FIGURES,
    )
