"""What else must change when a plan gives up its zone or its surfaces, for it to have two ends still."""

from losmimo_core.basics.units import exact_metres
from losmimo_core.plan.plan import Plan

_AREA = ["1 m", "1 m"]


def in_place_of(plan: Plan, key: str) -> dict[str, object]:
    """Return the changes that go with removing `key` from the plan."""
    if key == "zone.height" and plan.has_zone:
        gone = dict.fromkeys(name for name in plan.entries if name.startswith("zone."))
        stays = {"rx.position": _position(plan, "rx")}
        is_array_implied = plan.rx.count > 1 and plan.rx.spacing and "rx.spacing" not in plan.entries
        return gone | stays | ({"rx.spacing": "0.5 lambda"} if is_array_implied and plan.tx.surfaces else {})
    if key == "tx.surfaces" and plan.tx.surfaces:
        # Positions and keep-outs were in the building's frame, and would now be read on the array's face.
        gone = dict.fromkeys(f"tx.{name}" for name in ("positions_m", "pinned", "keep_out", "min_height", "max_height"))
        on_the_ceiling = {"tx.position": _position(plan, "tx"), "tx.tilt": "90 deg", "tx.max_size": _AREA}
        return gone | on_the_ceiling | {"tx.elements": plan.entries.get("tx.elements", plan.tx.count)}
    return {}


def _position(plan: Plan, end: str) -> list[str]:
    return [exact_metres(value) for value in plan.end(end).position or ()]
