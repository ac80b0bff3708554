"""The link's distance against the range of distances that the layout is to hold over."""

from contextlib import suppress

from losmimo_core.basics.errors import InputError
from losmimo_core.basics.units import format_length
from losmimo_core.plan.entries import Entries
from losmimo_core.plan.fields.kinds import as_text, with_shared_unit
from losmimo_core.plan.fields.ranges import Range, middle_and_width
from losmimo_core.plan.plan import Plan
from losmimo_core.plan.sections.quantities import RANGE

DISTANCE, DISTANCE_RANGE = "link.distance", "design.distance_range"
_SLACK = 1e-3  # of the distance: one that is worked out is typed back rounded
_DIGITS = 6
_TWO_DISTANCES = Range(RANGE)


def lies_outside(distance: float, ends: tuple[float, ...] | None) -> bool:
    return ends is not None and not min(ends) * (1 - _SLACK) <= distance <= max(ends) * (1 + _SLACK)


def distance_into_range(plan: Plan, entries: Entries) -> dict[str, object]:
    """Return the change that moves a typed distance to the middle of a range that leaves it out.

    `entries` may be newer than `plan`, and faulty. A distance that follows from other values is never moved.
    """
    if DISTANCE in plan.derived or DISTANCE not in entries or not entries.get(DISTANCE_RANGE):
        return {}
    try:
        distance = RANGE.parse(entries[DISTANCE], plan.wavelength)
        ends = _TWO_DISTANCES.parse(entries[DISTANCE_RANGE], plan.wavelength)
    except InputError:
        return {}
    if not lies_outside(distance, ends):
        return {}
    with suppress(InputError):  # as when only one end is in wavelengths
        typed_ends = with_shared_unit([as_text(end) for end in _TWO_DISTANCES.items(entries[DISTANCE_RANGE])])
        return {DISTANCE: middle_and_width(typed_ends, RANGE)[0]}
    return {DISTANCE: format_length(sum(ends) / 2, _DIGITS)}


def range_about_distance(distance: float, ends: tuple[float, ...]) -> dict[str, object]:
    """Return the change that stretches a range [m] as far as the distance [m]."""
    return {DISTANCE_RANGE: [format_length(pick(distance, *ends), _DIGITS) for pick in (min, max)]}
