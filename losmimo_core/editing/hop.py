"""Edits on the profile and the map, as changes to a plan's keys."""

from collections.abc import Sequence

import numpy as np

from losmimo_core.basics.arrays import Lengths
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.messages import say
from losmimo_core.basics.units import exact_metres, format_length
from losmimo_core.editing.antennas import Changes, placed_by_hand
from losmimo_core.plan.plan import Plan
from losmimo_core.reading.terrain.geodesics import Place
from losmimo_core.world.ends import ENDS, other_end
from losmimo_core.world.layout import Layout

COVERS = {"Trees": (15.0, 200.0), "Building": (20.0, 30.0)}
"""The height and the length [m] that each kind of cover starts with."""

_LEAST_HEIGHT = 0.01


def _metres(length: float) -> str:
    return exact_metres(round(length, 4))


def _heights(plan: Plan, layout: Layout, end: str) -> Lengths:
    array = layout.end(end)
    return np.asarray((plan.end(end).height or 0.0) + array.positions[:, 2] - array.centre[2])


def _on_the_tower(plan: Plan, end: str, heights: Lengths, rise: float) -> float:
    """Return as much of `rise` as keeps these heights on the tower's usable part. What is off it may come back."""
    given = plan.end(end)
    lowest = (given.min_height or _LEAST_HEIGHT) - heights.min()
    highest = (given.max_height or np.inf) - heights.max()
    return float(np.clip(rise, min(lowest, 0.0), max(highest, 0.0)))


def why_stopped(plan: Plan, layout: Layout, end: str, rows: Sequence[int], rise: float) -> str:
    """Return which limit keeps these antennas, or with no `rows` the whole array, from rising by `rise` [m]."""
    heights = _heights(plan, layout, end)
    if _on_the_tower(plan, end, heights[list(rows)] if rows else heights, rise) == rise:
        return ""
    name, limit = ("Highest", plan.end(end).max_height) if rise > 0 else ("Lowest", plan.end(end).min_height)
    if limit is None:
        return "Stopped at the ground."
    return say("Stopped at {}. To go further, change the tower's {} place.", format_length(limit), name)


def antennas_raised(plan: Plan, layout: Layout, end: str, rows: Sequence[int], rise: float) -> Changes:
    """Lift some antennas by `rise` [m], within their array's face unless that lies flat."""
    rise = _on_the_tower(plan, end, _heights(plan, layout, end)[list(rows)], rise)
    array = layout.end(end)
    up = array.axes[:, 2]
    way = up * (1, 1, 0) if up[:2] @ up[:2] > 0.25 else up
    local = np.array(array.local)
    local[list(rows)] += rise * way / (way @ way)
    return placed_by_hand(plan, layout, {end: local}) if rise else {}


def array_raised(plan: Plan, layout: Layout, end: str, rise: float) -> Changes:
    """Lift a whole array by `rise` [m]. The other end stays where it is."""
    given, other = plan.end(end), other_end(end)
    if given.position is not None:
        raise InputError("This array stands at a position. Move it there.", f"{end}.position")
    if given.existing_height is not None:
        raise InputError("That dish is there already, and stays. Move the new one.", f"{end}.existing_height")
    height = given.height or 0.0
    rise = _on_the_tower(plan, end, np.append(_heights(plan, layout, end), height), rise)
    altitude_key, changes = f"site.{end}_altitude", Changes()
    if altitude_key in plan.entries:
        changes[altitude_key] = _metres(getattr(plan.site, f"{end}_altitude") + rise)
    if not (changes and plan.grounds):
        changes[f"{end}.height"] = _metres(height + rise)
    if plan.grounds is None and not plan.site.has_both_places:
        changes["link.elevation"] = None
        changes[f"{other}.height"] = plan.entries.get(f"{other}.height", _metres(plan.end(other).height or 0.0))
    if given.min_height is not None or given.max_height is not None:  # or a search would put the antennas back
        changes |= placed_by_hand(plan, layout, {})
    return changes


def site_moved(plan: Plan, end: str, place: Place) -> Changes:
    """Put a site of a plan with terrain at `place` [deg]. Both ends keep their heights above the ground."""
    assert plan.grounds is not None
    places = dict(zip(ENDS, plan.grounds.places, strict=True)) | {end: place}
    changes = Changes()
    for name in [end] if plan.site.has_both_places else ENDS:
        changes[f"site.{name}_latitude"] = f"{places[name][0]:.6f} deg"
        changes[f"site.{name}_longitude"] = f"{places[name][1]:.6f} deg"
        if f"site.{name}_altitude" in plan.entries:
            changes |= {f"site.{name}_altitude": None, f"{name}.height": _metres(plan.end(name).height or 0.0)}
    return changes


def cover_added(plan: Plan, kind: str, distance: float, path_length: float) -> Changes:
    """Add one of `COVERS` around a place, `distance` [m] from the transmitter."""
    height, length = COVERS[kind]
    half, decimals = min(length, path_length / 10) / 2, 0 if path_length >= 300 else 2
    start, stop = (round(float(np.clip(distance + side, 0, path_length)), decimals) for side in (-half, half))
    values = {"name": kind, "start": _metres(start), "stop": _metres(stop), "height": _metres(height)}
    number = len(plan.lists["cover"]) + 1
    return {f"cover.{number}.{name}": value for name, value in values.items()}
