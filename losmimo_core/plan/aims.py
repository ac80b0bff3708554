"""The keys that shape a layout only through what its search aims at: the errors, the climate and the modem.

The fingerprint was fixed before they did, so a saved layout holds a second digest of them.
"""

import hashlib
from typing import TYPE_CHECKING

from losmimo_core.plan.fields.kinds import as_text
from losmimo_core.plan.files.names import File, Files, bare_names
from losmimo_core.plan.sections import field_of
from losmimo_core.world.tolerance import ERRORS

if TYPE_CHECKING:
    from losmimo_core.plan.plan import Plan

AIM_DIGEST = "aim_digest"
_OF_THE_ERRORS = tuple(f"tolerance.{name}" for name in (*ERRORS, "confidence"))
_OF_A_PROMISE = (
    *(f"radio.{name}" for name in ("snr", "tx_power", "bandwidth", "noise_figure", "modem_gap", "max_bits")),
    *(f"environment.{name}" for name in ("rain_revision", "dn1", "terrain_roughness", "geoclimatic_factor", "dn75")),
    *("radio.modulations", "radio.receiver", "tx.feeder_loss", "rx.feeder_loss", "environment.required_availability"),
    *("radio.data_sheet", "radio.field_margin", "radio.xpif", "tx.sway", "rx.sway"),
)


def aiming_keys(plan: "Plan") -> list[str]:
    """Return those that shape this plan's layout. A formula heeds none of them."""
    if not plan.is_searched:
        return []
    robust = plan.design.robust
    is_robust = plan.has_echo and plan.objective != "size" if robust is None else robust
    keys = list(_OF_THE_ERRORS if is_robust or plan.is_spread else ())
    if plan.is_spread:  # it draws the placements on which the search must beat the even grid
        keys.append("tolerance.seed")
    if plan.objective == "promised" or plan.is_spread:  # either search depends on the whole radio
        keys += [*_OF_A_PROMISE, *sorted(key for key in plan.entries if key.startswith("mode."))]
    return [key for key in keys if key in plan.entries]


def as_digested(key: str, raw: object) -> bytes:
    """Return an entry as every digest takes it: with no case, spaces or folders. Saved plans depend on this."""
    text = as_text(bare_names(raw) if isinstance(field_of(key).kind, File | Files) else raw)
    return "".join(f"{key}={text};".lower().split()).encode()


def aim_digest(plan: "Plan") -> str:
    digest = hashlib.sha256()
    for key in aiming_keys(plan):
        digest.update(as_digested(key, plan.entries[key]))
    return digest.hexdigest()[:16]
