"""Edits by hand, as changes to a plan's keys."""

from collections.abc import Mapping, Sequence

import numpy as np

from losmimo_core.basics.arrays import Points
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.messages import Key, say
from losmimo_core.basics.units import exact_metres
from losmimo_core.editing import seating
from losmimo_core.plan.plan import Plan
from losmimo_core.plan.sections import ENDS
from losmimo_core.world.frames import HEIGHT, UPRIGHT_RISE, Frame, coordinates, on_own_panels
from losmimo_core.world.layout import Layout
from losmimo_core.world.room.parts import PlanPoints

Changes = dict[str, object]


def as_rows(local: Points) -> list[list[float]]:
    return [list(row) for row in (local if local[:, 2].any() else local[:, :2]).tolist()]


def stated_positions(plan: Plan, end: str, local: Points) -> list[list[float]]:
    """Return antennas as `positions_m` holds them: for an end on surfaces, in the building's frame."""
    if not plan.end(end).surfaces:
        return as_rows(local)
    return [list(row) for row in ((plan.origin + local @ plan.axes(end)).round(9) + 0.0).tolist()]


def _seated_at(plan: Plan, layout: Layout, positions: Points) -> Changes:
    return placed_by_hand(plan, layout, {"tx": (positions - layout.tx.centre) @ layout.tx.axes.T})


def carried_to(plan: Plan, layout: Layout, row: int, point: PlanPoints) -> Changes:
    """Move an antenna of an end on surfaces to the allowed place nearest to the building's x and y [m]."""
    positions = np.array(layout.tx.positions)
    positions[row] = seating.seat_near(plan.world.tx, point - plan.origin[:2], positions[row])
    return _seated_at(plan, layout, positions)


def placed_by_hand(plan: Plan, layout: Layout, edited: Mapping[str, Points]) -> Changes:
    """Return the changes that fix `layout` in the plan, with new u, v and depth (N, 3) for the `edited` ends."""
    changes: Changes = {"design.method": "fixed", "design.split": None}
    for end, local in edited.items():
        mount = plan.world.end(end).mount
        if mount.is_existing(layout.end(end).face).any() and not mount.is_existing(local[:, :2]).any():
            raise InputError(
                say("That dish is there already, and stays. Its height is {}.", Key(f"{end}.existing_height"))
            )
    for array in layout.arrays:
        has_slid = bool(array.subarrays)
        if array.end not in edited and plan.end(array.end).is_given and not has_slid:
            continue
        if array.end not in edited and array.spacing is not None:
            changes[f"{array.end}.spacing"] = [exact_metres(step) for step in array.spacing]
        else:
            changes[f"{array.end}.positions_m"] = stated_positions(plan, array.end, edited.get(array.end, array.local))
    return changes


def moved(plan: Plan, layout: Layout, end: str, rows: Sequence[int], shift: Sequence[float]) -> Changes:
    """Move antennas together by `shift` [m] along u and v; on surfaces, each along its own."""
    if plan.end(end).surfaces:
        return _seated_at(plan, layout, seating.slid(plan.world.tx, layout.tx.positions, rows, shift))
    local = np.array(layout.end(end).local)
    local[list(rows), :2] += shift
    return placed_by_hand(plan, layout, {end: local})


def with_coordinate(
    plan: Plan, layout: Layout, end: str, row: int, name: str, metres: float, frame: Frame = Frame.LINK
) -> Changes:
    """Set one of an antenna's `coordinates` in that frame. A height slides it along its face, if that is upright."""
    array = layout.end(end)
    local = np.array(array.local)
    if name in ("u", "v") and plan.end(end).surfaces:
        along = np.eye(2)["uv".index(name)]
        now = on_own_panels(plan.world, array)[row, :2] @ along
        return moved(plan, layout, end, [row], ((metres - now) * along).tolist())
    if name in ("u", "v"):
        local[row, "uv".index(name)] = metres
        return placed_by_hand(plan, layout, {end: local})
    if name == HEIGHT and metres < 0:
        raise InputError("A height above the ground cannot be negative.")
    shift, rise = metres - coordinates(plan.world, array, frame)[name][row], array.axes[1, 2]
    if name == HEIGHT and rise > UPRIGHT_RISE:
        local[row, 1] += shift / rise
    else:
        local[row] += shift * array.axes[:, "xyz".index("z" if name == HEIGHT else name)]
    if plan.end(end).surfaces:
        seating.check_seated(plan.world.tx, array.centre + local[row] @ array.axes)
    return placed_by_hand(plan, layout, {end: local})


def added(plan: Plan, layout: Layout, end: str, face: Sequence[float] | None = None) -> Changes:
    """Add an antenna at u and v [m], or one step beyond the last one.

    On surfaces it goes nearest to that x and y of the building, or else farthest from the others.
    """
    array = layout.end(end)
    if plan.end(end).surfaces:
        if face is None:
            seat = seating.loneliest_seat(plan.world.tx, array.positions)
        else:
            seat = seating.seat_near(plan.world.tx, np.asarray(face) - plan.origin[:2])
        return _seated_at(plan, layout, np.vstack([array.positions, seat]))
    if face is None:
        step = max(plan.end(end).min_spacing, array.closest[0] if len(array) > 1 else 0, plan.wavelength / 2)
        face = (array.face[array.face[:, 0].argmax()] + (step, 0)).tolist()
    return placed_by_hand(plan, layout, {end: np.vstack([array.local, [*face, 0.0]])})


def deleted(plan: Plan, layout: Layout, rows: Mapping[str, Sequence[int]]) -> Changes:
    edited = {end: np.delete(layout.end(end).local, list(gone), axis=0) for end, gone in rows.items() if gone}
    changes: Changes = {}
    for end, local in edited.items():
        if not len(local):
            raise InputError("Each end needs at least one antenna.")
        if pins := plan.end(end).pinned:
            kept = np.delete(np.arange(1, len(layout.end(end)) + 1), list(rows[end]))
            changes[f"{end}.pinned"] = (np.flatnonzero(np.isin(kept, pins)) + 1).tolist() or None
    return placed_by_hand(plan, layout, edited) | changes


def pins_toggled(plan: Plan, layout: Layout, rows: Mapping[str, Sequence[int]]) -> Changes:
    """Pin the antennas or, if all of them are pinned, release them."""
    if plan.is_spread and rows.get("rx"):
        raise InputError("Only the transmitter's antennas are placed here, so only they can be pinned.")
    pins = {end: set(plan.end(end).pinned or ()) for end in rows if rows[end]}
    chosen = {end: {row + 1 for row in rows[end]} for end in pins}
    release = all(chosen[end] <= pins[end] for end in pins)
    changes = placed_by_hand(plan, layout, {end: layout.end(end).local for end in pins})
    return changes | {
        f"{end}.pinned": sorted(pins[end] - chosen[end] if release else pins[end] | chosen[end]) or None for end in pins
    }


def rest_optimised(plan: Plan, layout: Layout) -> Changes:
    """Let freeform move all that is not pinned, at the ends with pins or else at those placed by hand."""
    ends = (
        (["tx"] if plan.is_spread else [])
        or [end for end in ENDS if plan.end(end).pinned]
        or [end for end in ENDS if plan.end(end).positions_m is not None]
        or ["rx"]
    )
    changes = placed_by_hand(plan, layout, {end: layout.end(end).local for end in ends})
    pins = {f"{end}.pinned": list(plan.end(end).pinned or ()) for end in ends}
    return changes | pins | {"design.method": "freeform", "design.symmetric": None}
