"""A link that is blocked, and antennas that stand where the building leaves no room for them."""

from collections.abc import Iterator

import numpy as np

from losmimo_core.advice.advice import USE_AUTO, Advice
from losmimo_core.advice.limits import who_stands
from losmimo_core.basics.errors import Fix
from losmimo_core.basics.messages import Key, say
from losmimo_core.basics.units import format_length
from losmimo_core.evaluation.blockage import blocked_rays
from losmimo_core.evaluation.figures import Figures
from losmimo_core.evaluation.merits import Capacity
from losmimo_core.plan.plan import Plan
from losmimo_core.world.room.parts import OPAQUE_DB
from losmimo_core.world.room.room import OUTER_WALL

_NOTABLE_DB = 1.0
_NEXT_TO_NOTHING = 0.5  # bit/s/Hz
_FOR_CAPACITY = Fix("Design for capacity", {"design.objective": "capacity"})


def places(plan: Plan, figures: Figures) -> Iterator[Advice]:
    if (room := figures.world.room) is None:
        return
    is_bounded = any(plane.name == OUTER_WALL for plane in figures.world.bounds)  # then the limits' check says it
    for array in figures.layout.arrays:
        is_inside = room.boxes.hold(array.positions)
        for box in np.flatnonzero(is_inside.any(axis=0))[:3]:
            who = who_stands(array, np.flatnonzero(is_inside[:, box]))
            yield Advice("inside-obstacle", f"{who} inside {room.boxes.names[box]}. Move the array or the obstacle.")
        if not is_bounded and len(rows := np.flatnonzero(room.is_outside(array.positions))):
            corners = room.walls.ends.reshape(-1, 2) + figures.world.origin[:2]
            x, y = (say("{} to {}", format_length(values.min()), format_length(values.max())) for values in corners.T)
            unit = " and the drawing's unit" if plan.room.drawing else ""
            message = say(
                "{} outside the room, whose walls span x = {} and y = {}. Unless this is a façade, check {}{}.",
                who_stands(array, rows),
                x,
                y,
                Key(f"{array.end}.position"),
                unit,
            )
            yield Advice("outside-room", message)


def blockage(plan: Plan, figures: Figures) -> Iterator[Advice]:
    if (room := figures.world.room) is None:
        return
    shares, loss = blocked_rays(room, figures.layout).shares(), figures.blockage_loss_db
    if not shares and loss < _NOTABLE_DB:
        return
    causes = [f"{name} blocks {share:.0%} of the direct rays." for name, share in list(shares.items())[:3]]
    cause = " ".join(causes) or "A wall or an obstacle shadows the link's Fresnel zone or its echoes."
    if loss >= OPAQUE_DB:
        yield Advice("blocked", f"Nothing gets through. {cause} Move an end, or give the loss of what is in the way.")
    else:
        message = f"{cause} Shadows cost {max(loss, 0):.1f} dB of the received power."
        yield Advice("blocked", message, _fix(plan, sum(shares.values())))


def unserved(plan: Plan, figures: Figures) -> Iterator[Advice]:
    """Where more of a zone is dark than its share allows, its figure is next to nothing, whatever the rest gets."""
    if figures.zone is None or figures.zone.capacity_bps_hz >= _NEXT_TO_NOTHING:
        return
    dark = float((figures.zone.by_terminal[Capacity.name] < _NEXT_TO_NOTHING).mean())
    message = (
        f"{dark:.0%} of the zone gets under {_NEXT_TO_NOTHING:g} bit/s/Hz. Allow a surface that sees it, add antennas "
        "or power, or draw the zone without it."
    )
    yield Advice("unserved", message)


def _fix(plan: Plan, blocked_share: float) -> Fix | None:
    if not plan.free_ends:
        return None
    if plan.design.method not in ("auto", "freeform"):
        return USE_AUTO
    # A spare antenna in a shadow costs no rank, so only a search that counts power brings it out.
    is_partly_blocked = 0 < round(blocked_share, 6) < 1
    return _FOR_CAPACITY if is_partly_blocked and plan.objective == "rank" else None
