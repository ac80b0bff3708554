"""A layout as a plan file keeps it, so that the plan reopens without a search."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from losmimo_core.advice.files import DESIGN_AGAIN
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.geometry import array_axes
from losmimo_core.basics.messages import Either
from losmimo_core.editing.imported import with_imported_link, with_own_layout
from losmimo_core.plan.aims import AIM_DIGEST, aim_digest
from losmimo_core.plan.fields.kinds import Coordinates
from losmimo_core.plan.files.digests import DIGESTS, changed_files, file_digests, saved_digests
from losmimo_core.plan.files.names import own_files
from losmimo_core.plan.plan import Plan
from losmimo_core.plan.sections import ENDS, METHOD_NAMES, field_of
from losmimo_core.world.layout import (
    AntennaArray,
    Layout,
    array_at,
    free_array,
    given_array,
    layout_of,
    split_array,
    subarray,
    uniform_array,
)

_SAME_PLACE = 1e-9  # m


def holding(plan: Plan, layout: Layout) -> Plan:
    """Return the plan whose design is `layout`. A layout from elsewhere becomes the plan's own positions."""
    has_plans_counts = all(len(array) == plan.end(array.end).count for array in layout.arrays)
    if has_plans_counts and (layout.method != "fixed" or _is_given_by(plan, layout)):
        return with_saved_layout(plan, layout)
    if _is_mounted_as(plan, layout) and not plan.is_spread:
        changes = with_own_layout("tx", layout.tx.local) | with_own_layout("rx", layout.rx.local)
    else:
        changes = with_imported_link(layout, plan)
    return replace(plan.with_values(changes | {"design.method": "fixed"}), saved=None)


def _is_given_by(plan: Plan, layout: Layout) -> bool:
    if plan.free_ends and plan.design.method != "fixed":
        return False
    misses = [
        array.positions - layout.tx.centre - given_array(plan.world, array.end).positions for array in layout.arrays
    ]
    return all(np.abs(miss).max() <= _SAME_PLACE * max(layout.distance, 1) for miss in misses)


def _is_mounted_as(plan: Plan, layout: Layout) -> bool:
    shift = layout.rx.centre - layout.tx.centre - plan.centre("rx")
    turns = [array.axes - plan.axes(array.end) for array in layout.arrays]
    return bool(np.abs(shift).max() <= _SAME_PLACE * max(layout.distance, 1) and np.allclose(turns, 0))


def with_saved_layout(plan: Plan, layout: Layout) -> Plan:
    """Return `plan` holding `layout` as its result."""
    record: dict[str, object] = {"fingerprint": plan.fingerprint(), "method": layout.method}
    for array in layout.arrays:
        if plan.end(array.end).surfaces:  # its centre follows the walls, and the antennas must not
            record[f"{array.end}_site_m"] = (array.positions + plan.origin).round(9).tolist()
        elif array.spacing is not None:
            record[f"{array.end}_spacing_m"] = list(array.spacing)
        elif array.subarrays:
            record[f"{array.end}_subarrays_m"] = [[*b.counts, *b.centre, *b.spacing] for b in array.subarrays]
        else:
            record[f"{array.end}_positions_m"] = array.local.tolist()
    if not layout.was_saved or AIM_DIGEST in (plan.result or {}):  # an older layout was shaped by none of them
        record[AIM_DIGEST] = aim_digest(plan)
    record |= _files_record(plan, layout)
    if (
        _has_idle_azimuth(plan)
        and np.allclose(layout.tx.axes, plan.axes("tx"))
        and np.allclose(layout.rx.axes, plan.axes("rx"))
    ):
        record["faces_along_link"] = True
    # A fixed layout stands in the plan already, but with a record the plan opens without its site's files too.
    names_site_files = any(
        own_files(field_of(key).kind, raw) for key, raw in plan.entries.items() if not field_of(key).counts_by_content
    )
    return replace(plan, saved=record if layout.method != "fixed" or names_site_files else None)


def _files_record(plan: Plan, layout: Layout) -> dict[str, object]:
    """Return what the files said when `layout` was designed. Saving it once more does not make it any newer."""
    earlier = (plan.result or {}) if layout.was_saved and layout.method != "fixed" else {}
    changed = changed_files(plan) if earlier else []
    record: dict[str, object] = {}
    if plan.grounds and (plan.site.terrain or plan.site.profile):
        ground = [*plan.grounds.levels, plan.grounds.length or plan.link.distance]
        record["ground_m"] = earlier.get("ground_m", ground) if changed else ground
    if layout.method != "fixed":
        unchanged = {key: digest for key, digest in file_digests(plan).items() if key not in changed}
        if digests := unchanged | saved_digests(earlier):
            record[DIGESTS] = [list(row) for row in digests.items()]
    return record


def _has_idle_azimuth(plan: Plan) -> bool:
    return plan.site.has_both_places and plan.link.azimuth != 0


def saved_layout(plan: Plan) -> Layout | None:
    """Return the plan's saved layout, unless the plan has changed since."""
    if (record := plan.result) is None:
        return None
    try:
        method = METHOD_NAMES[METHOD_NAMES.index(record["method"])]
        return replace(layout_of(method, *(_array(plan, record, end) for end in ENDS)), was_saved=True)
    except (InputError, KeyError, TypeError, ValueError, OverflowError):
        raise InputError(
            Either(
                "The plan's table [result] is damaged. Delete it from the file to have the layout designed again.",
                "The layout saved with this plan is damaged.",
            ),
            fix=DESIGN_AGAIN,
        ) from None


def _array(plan: Plan, record: Mapping[str, Any], end: str) -> AntennaArray:
    count = plan.end(end).count
    if f"{end}_site_m" in record:
        array = array_at(plan.world, end, Coordinates().parse(record[f"{end}_site_m"], None) - plan.origin)
    elif f"{end}_spacing_m" in record:
        array = uniform_array(plan.world, end, Coordinates().parse([record[f"{end}_spacing_m"]], None)[0, :2])
    elif f"{end}_subarrays_m" in record:
        rows = record[f"{end}_subarrays_m"]
        Coordinates().parse([part for row in rows for part in (row[:2], row[2:4], row[4:])], None)
        if sum(abs(row[0] * row[1]) for row in rows) != count:
            raise ValueError
        array = split_array(plan.world, end, [subarray(row[:2], row[2:4], row[4:]) for row in rows])
    else:
        array = free_array(plan.world, end, Coordinates().parse(record[f"{end}_positions_m"], None))
    if len(array) != count:
        raise ValueError
    given = plan.end(end)
    if _has_idle_azimuth(plan) and not given.face_far_end and "faces_along_link" not in record:
        # Version 1.0 let the azimuth turn the arrays away from the link, and its coordinates must not move.
        return array.moved_to(array.centre, array_axes(given.rotation, given.tilt))
    return array
