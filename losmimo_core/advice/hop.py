"""What stands in a hop's way, and what its climate leaves of it."""

import math
from collections.abc import Iterator

import numpy as np

from losmimo_core.advice.advice import Advice
from losmimo_core.basics.errors import Fix
from losmimo_core.basics.units import format_length
from losmimo_core.channel.propagation import propagation_of
from losmimo_core.evaluation.figures import Figures
from losmimo_core.evaluation.profile import SideView
from losmimo_core.plan.plan import Plan
from losmimo_core.world.ends import ENDS
from losmimo_core.world.geoid import geoid_heights
from losmimo_core.world.hop.clearance import MEDIAN_K, RuleCheck, bulge
from losmimo_core.world.hop.ground_echo import GroundEcho
from losmimo_core.world.hop.hop import Hop

_SHORTEST_DETOUR = 1 / 6  # wavelengths
_DEEPEST_POLDER = 10.0  # m; lower land is rare
_LOWEST_SHORE = -430.0  # m, at the Dead Sea


def obstruction(plan: Plan, figures: Figures) -> Iterator[Advice]:
    if (path := figures.path) is None or path.rules.are_met:
        return
    rules = path.rules
    worst = max(rules.median, rules.substandard, key=lambda rule: float(rule.shortfall))
    blocks_today = rules.median.clearance < 0
    rise = math.ceil(float(worst.shortfall) * 2) / 2
    raised = raised_by(plan, rise)
    tx_height, rx_height = (format_length((plan.end(end).height or 0.0) + rise) for end in ENDS)
    heights = f"Centres {tx_height} and {rx_height} above the ground clear it."
    message = f"{_intrusion(plan, path.hop, rules.median if blocks_today else worst)} {heights}"
    yield Advice("obstructed", message, Fix("Raise both ends", raised))


def raised_by(plan: Plan, rise: float) -> dict[str, object]:
    """Return the changes that lift both ends, with their towers' limits, by `rise` [m]."""
    changes: dict[str, object] = {}
    for name in ENDS:
        changes |= standing_at(plan, name, round((plan.end(name).height or 0.0) + rise, 3))
        for key in ("min_height", "max_height"):
            if (height := getattr(plan.end(name), key)) is not None:
                changes[f"{name}.{key}"] = f"{round(height + rise, 3):.10g} m"
    return changes


def standing_at(plan: Plan, end: str, height: float) -> dict[str, object]:
    """Return the changes that put an end's centre `height` [m] above its ground, which stays where it is."""
    changes: dict[str, object] = {f"{end}.height": f"{height:.10g} m"}
    if (key := f"site.{end}_altitude") in plan.entries:
        altitude = getattr(plan.site, f"{end}_altitude") + height - (plan.end(end).height or 0.0)
        changes[key] = None if plan.grounds else f"{altitude:.10g} m"
    return changes


def _intrusion(plan: Plan, hop: Hop, rule: RuleCheck) -> str:
    at, clearance = float(rule.distance), float(rule.clearance)
    names = [cover.name for cover in plan.lists["cover"] if cover.name and cover.span[0] <= at <= cover.span[1]]
    is_covered = np.interp(at, hop.profile.distances, hop.profile.cover) > 0
    what = f"“{names[0]}”" if names else "The cover" if is_covered else "The ground"
    when = "" if rule.k == MEDIAN_K else f" in poor refraction (k = {rule.k:.2f})"
    if clearance < 0:
        return f"{what} at {format_length(at)} stands {format_length(-clearance, 3)} above the lowest ray{when}."
    needed = format_length(clearance + float(rule.shortfall), 3)
    return (
        f"{what} at {format_length(at)} lies {format_length(clearance, 3)} under the lowest ray{when}, "
        f"where ITU-R P.530 asks for {needed}."
    )


def horizon(plan: Plan, figures: Figures) -> Iterator[Advice]:
    """Two places with no heights above the ground say nothing of the terrain, but the sea's level still bounds it."""
    if plan.map_frame is None or not plan.site.has_both_places or plan.tx.height is not None:
        return
    places = plan.map_frame.geodetic(np.array([plan.centre(end) for end in ENDS]))
    tx, rx = places[:, 2] - geoid_heights(*np.degrees(places[:, :2]).T)
    shares, length = np.linspace(0, 1, 201), plan.link.distance
    ray = tx + (rx - tx) * shares - bulge(shares * length, length, MEDIAN_K)
    floor = 0.0 if min(tx, rx) > 0 else max(min(tx, rx) - 1.0, _LOWEST_SHORE)
    if ray.min() < floor:
        message = (
            f"The far end lies beyond the horizon: the ray runs {format_length(-float(ray.min()), 3)} under sea level. "
            "The figures are those of free space. Give both ends' heights above the ground to count the loss."
        )
        yield Advice("obstructed", message)


def stray_cover(plan: Plan, figures: Figures) -> Iterator[Advice]:
    for number, cover in enumerate(plan.lists["cover"], 1):
        if figures.path and cover.span[0] >= (length := figures.path.hop.profile.length):
            message = (
                f"“{cover.name or number}” lies beyond the path's end at {format_length(length)}, and is left out."
            )
            yield Advice("off-path", message, Fix("Remove it", {f"cover.{number}": None}))


def sea_floor(plan: Plan, figures: Figures | SideView) -> Iterator[Advice]:
    """Some tiles hold the depths of the sea, over which a path would seem clearer than it is."""
    if figures.path is None or not plan.site.terrain:
        return
    profile = figures.path.hop.profile
    if (depth := -float(profile.ground.min())) > _DEEPEST_POLDER:
        message = (
            f"The terrain lies {format_length(depth, 3)} under sea level at "
            f"{format_length(profile.distances[profile.ground.argmin()])}. If that is the sea's floor, the path is "
            "less clear than shown: make the ground sea-water."
        )
        yield Advice("below-sea-level", message, Fix("It is the sea", {"environment.ground": "sea-water"}))


def grazing_echo(plan: Plan, figures: Figures) -> Iterator[Advice]:
    if figures.path is None:
        return
    tx, rx = (array.positions[array.positions[:, 2].argmin()][None] for array in figures.layout.arrays)
    for echo in propagation_of(figures.world).echoes(tx, rx):
        is_heard = isinstance(echo, GroundEcho) and not echo.is_hidden.all()
        if is_heard and echo.detours.min() < _SHORTEST_DETOUR * plan.wavelength:
            message = (
                "The echo grazes the ground. Rays are a poor model there, and the diffraction loss counts "
                "the same ground again, so the figures are rough."
            )
            yield Advice("outside_model_range", message)


def availability(plan: Plan, figures: Figures) -> Iterator[Advice]:
    if (modes := figures.modes) is None:
        return
    for caution in modes.multipath.cautions if modes.multipath else ():
        yield Advice("outside_model_range", caution)
    required = figures.world.climate.required_availability
    if not modes.modes:
        is_blocked = figures.path is not None and figures.path.clearance < 0
        cure = "Clear the path first." if is_blocked else "The link needs more power or gain."
        yield Advice("no-mode", f"No stream reaches the slowest modulation. {cure}")
    elif required is not None and modes.promised is None:
        best = modes.modes[-1]
        known = f"{best.bound + ' ' if best.bound else ''}{best.availability_percent:.6g} %"
        message = (
            f"No rate can be promised for {100 * required:.6g} % of the year: "
            f"the slowest, {best.name}, is there for {known} ({modes.sources})."
        )
        yield Advice("unavailable", message)
