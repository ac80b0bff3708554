"""What stands in a hop's way, and what its climate leaves of it."""

import math
from collections.abc import Iterator

import numpy as np

from losmimo_core.advice.advice import Advice
from losmimo_core.advice.climate import maps_fix
from losmimo_core.advice.raising import clearing_fix
from losmimo_core.basics.errors import Fix
from losmimo_core.basics.messages import Key, say
from losmimo_core.basics.units import format_frequency, format_length
from losmimo_core.channel.propagation import propagation_of
from losmimo_core.evaluation.figures import Figures
from losmimo_core.plan.plan import Plan
from losmimo_core.world.ends import ENDS
from losmimo_core.world.hop.clearance import MEDIAN_K, RuleCheck, bulge
from losmimo_core.world.hop.ground_echo import GroundEcho
from losmimo_core.world.hop.hop import Hop
from losmimo_core.world.map_frame import geoid_heights

_RAIN_MATTERS = 8e9  # Hz and up
_FADING, _FADING_BELOW = 5e3, 15e9  # m and Hz; higher up, rain takes far more from a path that short
_ALWAYS_FADING = 15e3  # m
_SHORTEST_DETOUR = 1 / 6  # wavelengths
_LOWEST_SHORE = -430.0  # m, at the Dead Sea


def obstruction(plan: Plan, figures: Figures) -> Iterator[Advice]:
    if (path := figures.path) is None or path.rules.are_met:
        return
    rules = path.rules
    worst = max(rules.median, rules.substandard, key=lambda rule: float(rule.shortfall))
    blocks_today = rules.median.clearance < 0
    rise = math.ceil(float(worst.shortfall) * 2) / 2
    intrusion = _intrusion(plan, path.hop, rules.median if blocks_today else worst)
    message = say("{} With both ends' antennas {} higher, it clears.", intrusion, format_length(rise))
    yield Advice("obstructed", message, clearing_fix(plan, figures.layout, path.hop, rise))


def _intrusion(plan: Plan, hop: Hop, rule: RuleCheck) -> str:
    at, clearance = float(rule.distance), float(rule.clearance)
    names = [cover.name for cover in plan.lists["cover"] if cover.name and cover.span[0] <= at <= cover.span[1]]
    is_covered = np.interp(at, hop.profile.distances, hop.profile.cover) > 0
    what = f"“{names[0]}”" if names else "The cover" if is_covered else "The ground"
    when = "" if rule.k == MEDIAN_K else f" in poor refraction (k = {rule.k:.2f})"
    if clearance < 0:
        return say(
            "{} at {} stands {} above the lowest ray{}.", what, format_length(at), format_length(-clearance, 3), when
        )
    needed = format_length(clearance + float(rule.shortfall), 3)
    return say(
        "{} at {} lies {} under the lowest ray{}, where ITU-R P.530 asks for {}.",
        what,
        format_length(at),
        format_length(clearance, 3),
        when,
        needed,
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
        message = say(
            "The far end lies beyond the horizon: the ray runs {} under sea level. The figures are those of "
            "free space. Give both ends' heights above the ground to count the loss.",
            format_length(-float(ray.min()), 3),
        )
        yield Advice("obstructed", message)


def stray_cover(plan: Plan, figures: Figures) -> Iterator[Advice]:
    for number, cover in enumerate(plan.lists["cover"], 1):
        if figures.path and cover.span[0] >= (length := figures.path.hop.profile.length):
            message = say(
                "“{}” lies beyond the path's end at {}, and is left out.", cover.name or number, format_length(length)
            )
            yield Advice("off-path", message, Fix("Remove it", {f"cover.{number}": None}))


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


def partial_availability(plan: Plan, figures: Figures) -> Iterator[Advice]:
    """An availability from one cause alone flatters a path on which the other usually takes more."""
    world = figures.world
    has_rain, has_multipath = world.climate.rain_rate_001 is not None, figures.multipath is not None
    if has_rain == has_multipath or world.radio.bandwidth is None:
        return
    path = say("{} at {}", format_length(world.distance, 3), format_frequency(world.frequency))
    fades_in_layers = world.distance > _ALWAYS_FADING or (world.distance > _FADING and world.frequency < _FADING_BELOW)
    if has_rain and fades_in_layers:
        message = say(
            "The availability counts rain alone. Over {} multipath usually matters too, so the link will be "
            "there for less. Give {} and {}.",
            path,
            Key("environment.geoclimatic_factor"),
            Key("environment.dn75"),
        )
        yield Advice("partial-availability", message, maps_fix(plan))
    if has_multipath and world.frequency >= _RAIN_MATTERS:
        message = say(
            "The availability counts multipath alone. Over {} rain usually matters too, so the link will be "
            "there for less. Give {}.",
            path,
            Key("environment.rain_rate_001"),
        )
        yield Advice("partial-availability", message, maps_fix(plan))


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
        if not best.holds_in_wind:
            message = f"No rate can be promised: in the wind the dishes lose more than the margin of {best.name}."
            yield Advice("unavailable", f"{message} Use smaller dishes or a stiffer tower.")
            return
        known = f"{best.bound + ' ' if best.bound else ''}{best.availability_percent:.6g} %"
        message = (
            f"No rate can be promised for {100 * required:.6g} % of the year: "
            f"the slowest, {best.name}, is there for {known} ({modes.sources})."
        )
        yield Advice("unavailable", message)
