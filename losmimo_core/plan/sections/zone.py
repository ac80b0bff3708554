"""[zone]."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from losmimo_core.basics import limits, units
from losmimo_core.plan.fields.field import IN_A_ROOM, declare
from losmimo_core.plan.fields.kinds import Quantity, Whole
from losmimo_core.plan.fields.shapes import Corners
from losmimo_core.plan.sections.quantities import GAP, TURN
from losmimo_core.plan.sections.room import COORDINATE

if TYPE_CHECKING:
    from losmimo_core.plan.plan import Plan

_NEEDS_A_HEIGHT = "It needs the terminals' height."


def _is_on(plan: "Plan", zone: "Zone") -> bool:
    return zone.height is not None


@dataclass(frozen=True)
class Zone:
    height: float | None = declare(
        GAP,
        "Terminals' height",
        "Of a terminal's centre above the floor. With it the receiver is a terminal that may stand anywhere in a zone.",
        blank="no zone",
        essential=IN_A_ROOM,
    )
    outline: tuple[tuple[float, ...], ...] | None = declare(
        Corners(COORDINATE),
        "Zone's outline",
        "Its corners on the floor plan in order, each x; y. As text, a | parts two.",
        blank="the floor, a metre from the outer walls",
        applies=_is_on,
        essential=IN_A_ROOM,
        idle=_NEEDS_A_HEIGHT,
    )
    heading: float | None = declare(
        TURN,
        "Terminals' heading",
        "The way that their antennas face, seen from above: from +y towards +x.",
        blank="any",
        applies=_is_on,
        essential=IN_A_ROOM,
        idle=_NEEDS_A_HEIGHT,
    )
    terminals: int = declare(
        Whole(1, limits.TERMINALS),
        "Served at once",
        "How many terminals share the antennas and the power at the same time. The figures are those of each.",
        1,
        applies=_is_on,
        essential=IN_A_ROOM,
        idle=_NEEDS_A_HEIGHT,
    )
    share: float = declare(
        Quantity(units.SHARE, "50 %", "99.5 %"),
        "Share of the zone",
        "The zone's figures are those that this share of its places reach.",
        "95 %",
        applies=_is_on,
        essential=IN_A_ROOM,
        idle=_NEEDS_A_HEIGHT,
    )
