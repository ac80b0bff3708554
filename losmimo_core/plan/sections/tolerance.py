"""[tolerance]: the errors of the built link."""

from dataclasses import dataclass

from losmimo_core.basics import limits, units
from losmimo_core.plan.fields.field import Stage, declare
from losmimo_core.plan.fields.kinds import Quantity, Whole
from losmimo_core.plan.sections.quantities import (
    SEED,
    SPAN,
)

_AIM_ERROR = Quantity(units.ANGLE, "0 deg", "90 deg")


@dataclass(frozen=True)
class Tolerance:
    position: float = declare(
        SPAN,
        "Position",
        "One standard deviation on each axis, for every antenna of both ends.",
        "0 mm",
        outdates=Stage.TOLERANCES,
    )
    rotation: float = declare(
        _AIM_ERROR, "Rotation", "One standard deviation of each array's rotation.", "0 deg", outdates=Stage.TOLERANCES
    )
    tilt: float = declare(
        _AIM_ERROR, "Tilt", "One standard deviation of each array's tilt.", "0 deg", outdates=Stage.TOLERANCES
    )
    distance: float = declare(
        SPAN, "Distance", "One standard deviation of the link's length.", "0 m", outdates=Stage.TOLERANCES
    )
    failures: float = declare(
        Quantity(units.SHARE, "0 %", "100 %"),
        "Failed antennas",
        "The chance that an antenna is dead.",
        "0 %",
        outdates=Stage.TOLERANCES,
    )
    trials: int = declare(
        Whole(1, limits.TRIALS), "Trials", "How many installations are simulated.", 1000, outdates=Stage.TOLERANCES
    )
    seed: int = declare(SEED, "Seed", "The same seed gives the same result.", 0, outdates=Stage.TOLERANCES)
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
        "For the inverse question: the share of installations that must keep it.",
        "95 %",
        outdates=Stage.TOLERANCES,
    )
