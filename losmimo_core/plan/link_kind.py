"""The kind of a plan's link: as stated, or else worked out from its keys."""

import math
from contextlib import suppress
from typing import TYPE_CHECKING

from losmimo_core.basics.errors import Fix, InputError
from losmimo_core.plan.fields.kinds import Choice
from losmimo_core.world.link_kind import LinkKind

if TYPE_CHECKING:
    from losmimo_core.plan.entries import Entries
    from losmimo_core.plan.plan import Plan
    from losmimo_core.plan.sections import End, Link

KINDS = Choice(tuple(kind.value for kind in LinkKind))
MAKE_IT_A_HOP = Fix("Make it a hop", {"project.kind": "hop"})

_SHORTEST_HOP = 300.0  # m; on a shorter link the Earth's curve moves an echo by less than a millimetre
_PATH_KEYS = (
    *(f"site.{name}" for name in ("terrain", "profile", "tx_ground", "rx_ground", "k_factor", "k_range")),
    *(f"{end}.existing_height" for end in ("tx", "rx")),
    *(f"environment.{name}" for name in ("roughness", "dn1", "geoclimatic_factor")),
)
_HEIGHT_LIMITS = (".min_height", ".max_height")
_FLAT_WALLS = ("_wall", ".ceiling")
_SHELL = ("room.size", "room.drawing", "room.height")
_MOUNTING = ("tx.position", "rx.position", ".keep_out", ".outline")


def path_keys(entries: "Entries") -> list[str]:
    """Return the entries that act on a hop alone."""
    return [key for key in entries if key in _PATH_KEYS or key.startswith("cover.")]


def height_limits(entries: "Entries") -> list[str]:
    return [key for key in entries if key.endswith(_HEIGHT_LIMITS)]


def is_long(tx: "End", link: "Link") -> bool:
    """Whether a link has the heights and the length of a hop."""
    return tx.height is not None and link.distance * math.cos(link.elevation) >= _SHORTEST_HOP


def kind_of(entries: "Entries", plan: "Plan | None") -> LinkKind:
    """`plan` is that of the entries, or the last good one while they hold a mistake."""
    with suppress(KeyError, InputError):
        return LinkKind(KINDS.parse(entries["project.kind"], None))
    return worked_out_kind(entries, plan)


def worked_out_kind(entries: "Entries", plan: "Plan | None") -> LinkKind:
    """Return the kind that the entries have if they state none."""
    if plan is None:
        is_far = "site.tx_latitude" in entries and "site.rx_latitude" in entries
    else:
        is_far = is_long(plan.tx, plan.link)
    is_enclosed = any(key in _SHELL or key.endswith(_FLAT_WALLS) for key in entries)
    is_built_up = is_enclosed or any(key.startswith(("wall.", "obstacle.", "zone.")) for key in entries)
    if path_keys(entries) or (height_limits(entries) and not is_built_up) or (is_far and not is_enclosed):
        return LinkKind.HOP
    return LinkKind.ROOM if is_built_up or any(key.endswith(_MOUNTING) for key in entries) else LinkKind.STUDY


def check_stated_kind(entries: "Entries", stated: str | None) -> None:
    """Refuse a key that cannot act under the stated kind."""
    if stated in (None, LinkKind.HOP):
        return
    idle = path_keys(entries)
    if "site.bearing" in entries and not any(key.endswith("_latitude") for key in entries):
        idle.append("site.bearing")
    if idle:
        raise InputError(f"it acts only on a hop, and this plan is a {stated}.", idle[0], MAKE_IT_A_HOP)


def check_open_air(plan: "Plan", wanted: str) -> None:
    """Refuse what is `wanted` of a hop. A short link in the open that states no kind may have it too."""
    is_indoors = any(key in plan.entries for key in _SHELL)
    if plan.kind is not LinkKind.HOP and (plan.project.kind or is_indoors):
        raise InputError(f"only a hop has {wanted}, and this plan is a {plan.kind}.", "project.kind", MAKE_IT_A_HOP)
