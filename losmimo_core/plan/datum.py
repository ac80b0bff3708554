"""The height from which an end's own coordinates count.

An end with no stated height has its centre on its existing dish, or else in the middle of its tower's usable part.
Dishes and keep-outs are placed from that centre, so an edit that places antennas, or that would move the centre,
writes it into the plan.
"""

from collections.abc import Mapping

from losmimo_core.basics.errors import InputError
from losmimo_core.basics.units import FREQUENCY, LENGTH, SPEED_OF_LIGHT, exact_metres, parse_quantity
from losmimo_core.world.ends import ENDS

_FROM_THE_CENTRE = ("positions_m", "layout", "keep_out", "outline", "grid")


def is_a_datum(entries: Mapping[str, object], end: str) -> bool:
    """Whether anything is placed from this end's centre."""
    is_fixed = str(entries.get("design.method")).lower() == "fixed"
    return is_fixed or any(f"{end}.{name}" in entries for name in _FROM_THE_CENTRE)


def heights_kept(before: Mapping[str, object], after: Mapping[str, object]) -> dict[str, str]:
    """Return the heights that must be stated `after` an edit, for what stood on the towers to stay where it was."""
    kept = {}
    for end in ENDS:
        is_stated = f"{end}.height" in before or f"{end}.height" in after
        if is_stated or not is_a_datum(after, end):
            continue
        was, now = _middle(before, end), _middle(after, end)
        is_newly_placed = f"{end}.positions_m" in after and f"{end}.positions_m" not in before
        if was is not None and (is_newly_placed if was == now else is_a_datum(before, end)):
            kept[f"{end}.height"] = exact_metres(was)
    return kept


def _middle(entries: Mapping[str, object], end: str) -> float | None:
    try:
        wavelength = SPEED_OF_LIGHT / max(parse_quantity(entries.get("link.frequency"), FREQUENCY), 1.0)
    except InputError:
        wavelength = None
    try:
        if f"{end}.existing_height" in entries:
            return parse_quantity(entries[f"{end}.existing_height"], LENGTH, wavelength)
        lowest = parse_quantity(entries[f"{end}.min_height"], LENGTH, wavelength)
        highest = parse_quantity(entries[f"{end}.max_height"], LENGTH, wavelength)
    except (KeyError, InputError):
        return None
    return (lowest + highest) / 2 if lowest <= highest else None
