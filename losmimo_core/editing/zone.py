"""The zone, the surfaces in use and their keep-outs as drawn from above. Points are the building's x and y [m]."""

from collections.abc import Sequence

import numpy as np

from losmimo_core.basics.errors import InputError
from losmimo_core.editing.antennas import Changes
from losmimo_core.editing.floor_plan import LEAST_LENGTH, USUAL_HEIGHT, as_lengths
from losmimo_core.editing.leaving_a_zone import in_place_of
from losmimo_core.editing.mounting import mounted_near, mounted_on_ceiling
from losmimo_core.editing.shaping import rectangle, with_shape
from losmimo_core.plan.building.room import site_walls
from losmimo_core.plan.building.surfaces_in_use import ALL_WALLS, faces_named
from losmimo_core.plan.plan import Plan
from losmimo_core.world.layout import given_array
from losmimo_core.world.mounts.panel import CEILING
from losmimo_core.world.mounts.polygon import polygon_of
from losmimo_core.world.room.faces import Face, faces_of
from losmimo_core.world.room.parts import PlanPoints

_TERMINALS_HEIGHT = 1.2
_FILLED_IN = ("radio.tx_power", "rx.spacing")
_BY_AUTO = ("design.method", "design.split", "design.symmetric")
_OF_A_PLAIN_LINK = ("link.distance", "link.azimuth", "link.elevation")
_OF_A_MOUNTED_RECEIVER = ("position", "height", "rotation", "tilt", "face_far_end", "max_size", "outline", "keep_out")


def wall_faces(plan: Plan) -> tuple[Face, ...]:
    walls = site_walls(plan.room, plan.lists["wall"], plan.folder)
    return faces_of(walls) if walls else ()


def is_in_use(plan: Plan, faces: Sequence[Face], face: Face | None) -> bool:
    """Whether `tx.surfaces` names one of `faces` or, for None, the ceiling."""
    return any(face in _meant_by(name, faces) for name in plan.tx.surfaces or ())


def _meant_by(name: str, faces: Sequence[Face]) -> list[Face | None]:
    if name.lower() == CEILING:
        return [None]
    try:
        return list(faces_named(name, faces))
    except InputError:  # its wall has gone
        return []


def _lasting_name(plan: Plan, face: Face | None) -> str:
    """Walls are numbered anew when one is added or deleted. A box's side stays, and so does a point."""
    if face is None:
        return CEILING
    if plan.room.size and not plan.room.drawing and face.name == face.group:
        return face.name
    x, y = face.line.mean(axis=0).round(3) + 0.0
    return f"wall at {x:.12g} {y:.12g}"


def surface_toggled(plan: Plan, faces: Sequence[Face], face: Face | None, point: PlanPoints) -> Changes:
    """Allow one of `faces` or, for None, the ceiling; or stop using it. The last leaves a flat array at `point`."""
    names = plan.tx.surfaces or ()
    if not names:
        changes = _designed_anew(plan) | _standing_receiver(plan) | {"tx.keep_out": None}
        return _completed(plan, changes | _on_surfaces(plan, [_lasting_name(plan, face)]))
    if not is_in_use(plan, faces, face):
        return {"tx.surfaces": [*names, _lasting_name(plan, face)]}
    kept = []
    for name in names:
        meant = _meant_by(name, faces)
        kept += [_lasting_name(plan, other) for other in meant if other is not face] if face in meant else [name]
    if not kept:
        return _flat_again(plan, face, point)
    changes = {"tx.surfaces": list(dict.fromkeys(kept))}
    return changes | _designed_anew(plan) if _carries_given_antennas(plan, face) else changes


def _on_surfaces(plan: Plan, names: list[str]) -> Changes:
    changes: Changes = {"tx.surfaces": names, **dict.fromkeys(_OF_A_PLAIN_LINK)}
    return changes if plan.room.height else changes | {"room.height": as_lengths(USUAL_HEIGHT)[0]}


def _designed_anew(plan: Plan) -> Changes:
    return {"tx.elements": list(plan.tx.elements), "tx.positions_m": None, "tx.pinned": None} | dict.fromkeys(_BY_AUTO)


def _standing_receiver(plan: Plan) -> Changes:
    if plan.has_zone or "rx.position" in plan.entries:
        return {}
    return {"rx.height": None, "rx.position": as_lengths(plan.origin + plan.centre("rx"))}


def _carries_given_antennas(plan: Plan, face: Face | None) -> bool:
    if plan.tx.positions_m is None:
        return False
    used = plan.world.tx.by_panel(given_array(plan.world, "tx").positions)
    return (face.name if face else CEILING) in [panel.name for panel, _, _ in used]


def _flat_again(plan: Plan, face: Face | None, point: PlanPoints) -> Changes:
    changes = _designed_anew(plan) | dict.fromkeys(("tx.surfaces", "tx.keep_out", "tx.min_height", "tx.max_height"))
    # A plan with no zone needs no mounting area, so the end can be mounted in it.
    bare = plan.with_values(changes | zone_removed(plan) | {"tx.position": as_lengths(plan.origin)})
    mounted = mounted_near(bare, "tx", point) if face else mounted_on_ceiling(bare, "tx", np.append(point, 0.0))
    return changes | {key: value for key, value in mounted.items() if key.startswith("tx.")}


def zone_drawn(plan: Plan, corners: PlanPoints) -> Changes:
    """Give the zone these corners. A plan that had none also gets a height and a radio, where it lacks them."""
    try:
        polygon_of(corners)
    except InputError:
        raise InputError("A zone needs an area, and an outline that does not cross itself.") from None
    changes: Changes = {"zone.outline": [as_lengths(corner) for corner in corners]}
    if not plan.has_zone:
        height = min(_TERMINALS_HEIGHT, (plan.room.height or USUAL_HEIGHT) / 2)
        changes |= {f"rx.{name}": None for name in _OF_A_MOUNTED_RECEIVER} | dict.fromkeys(_OF_A_PLAIN_LINK)
        changes |= {"zone.height": as_lengths(height)[0]} | ({} if plan.tx.is_given else dict.fromkeys(_BY_AUTO))
        if plan.tx.position is None:
            changes |= _designed_anew(plan) | _on_surfaces(plan, [ALL_WALLS, CEILING]) | {"tx.keep_out": None}
    return _completed(plan, changes)


def zone_removed(plan: Plan) -> Changes:
    """The terminal that stood for the zone becomes the receiver."""
    return in_place_of(plan, "zone.height")


def keep_out_placed(plan: Plan, row: int | None, corner: PlanPoints, opposite: PlanPoints) -> Changes:
    """Put a keep-out in that `row` of the transmitter's, or with None add one."""
    if not plan.tx.surfaces:
        raise InputError("Choose the surfaces first. A flat array's keep-outs are drawn on its face.")
    if np.abs(opposite - corner).min() < LEAST_LENGTH:
        raise InputError("A keep-out needs a width and a depth.")
    return with_shape(plan, "tx", rectangle(len(plan.tx.keep_out or ()) if row is None else row, corner, opposite))


def _completed(plan: Plan, changes: Changes) -> Changes:
    """Add the usual values that the changed plan lacks. Any other mistake in it is raised."""
    try:
        plan.with_values(changes)
    except InputError as error:
        if error.key not in _FILLED_IN or error.fix is None or error.key in changes:
            raise
        return _completed(plan, changes | dict(error.fix.changes))
    return changes
