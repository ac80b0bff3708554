"""Which job a plan is for."""

from losmimo_core.plan.entries import Entries
from losmimo_core.plan.field import Job
from losmimo_core.plan.plan import Plan
from losmimo_core.plan.sections.site import names_a_hop

_ROOM_KEYS = ("room.", "wall.", "obstacle.", "tx.position", "rx.position")
_MOUNTING_KEYS = (".keep_out", ".outline", "_wall", ".ceiling")


def job_of(entries: Entries, plan: Plan | None) -> Job:
    """`plan` is that of the entries, or the last good one while they hold a mistake."""
    has_places = "site.tx_latitude" in entries and "site.rx_latitude" in entries
    if (plan and plan.is_outdoors) or names_a_hop(entries) or has_places:
        return Job.HOP
    keys = [key for key in entries if not key.endswith("positions_m")]
    is_in_a_room = any(key.startswith(_ROOM_KEYS) or key.endswith(_MOUNTING_KEYS) for key in keys)
    return Job.ROOM if is_in_a_room else Job.STUDY
