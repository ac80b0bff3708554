"""What limits a second dish on an existing hop, and what is amiss with the dish that is there."""

import math
from collections.abc import Iterator

import numpy as np

from losmimo_core.advice.advice import Advice
from losmimo_core.basics.errors import Fix
from losmimo_core.basics.messages import Key, join, say
from losmimo_core.basics.units import format_length
from losmimo_core.evaluation.figures import Figures
from losmimo_core.plan.plan import Plan
from losmimo_core.world.ends import END_TITLES, ENDS

_UP = np.array([0.0, 0.0, 1.0])
_NEARLY_FULL = 0.8  # of the product of the spacings; it costs 0.4 dB
_AT_A_LIMIT = 0.25  # m


def existing_dishes(plan: Plan, figures: Figures) -> Iterator[Advice]:
    ends = [end for end in ENDS if plan.end(end).existing_height is not None]
    for end in ends:
        given, mount, face = plan.end(end), figures.world.end(end).mount, figures.layout.end(end).face
        height = given.existing_height or 0.0
        dish = say("The existing dish at {}, {} up,", _site(plan, end), format_length(height))
        if not mount.is_existing(face).any():
            fix = Fix("Design round it", {f"{end}.elements": [1, max(len(face), 2)], "design.method": None})
            yield Advice("existing-dish", say("{} is not in this layout: no antenna stands there.", dish), fix)
        elif not (given.min_height or 0.0) <= height <= (given.max_height or math.inf):
            yield Advice("existing-dish", say("{} is outside the tower's usable part. It stays there.", dish))
    if len(ends) == len(ENDS) and (path := figures.path):
        tx, rx = (path.hop.tower(end).centre + _UP * _above_centre(plan, end) for end in ENDS)
        if not (rules := path.hop.rules(tx[None], rx[None], plan.wavelength)).are_met:
            lack = format_length(float(rules.shortfall), 3)
            yield Advice("existing-dish", say("The existing dishes lack {} of clearance already. They stay.", lack))
    if ends and not plan.has_modes:
        message = say("The rates before and after need the radio: give at least {}.", Key("radio.bandwidth"))
        yield Advice("existing-dish", message)


def _above_centre(plan: Plan, end: str) -> float:
    return (plan.end(end).existing_height or 0.0) - (plan.end(end).height or 0.0)


def _site(plan: Plan, end: str) -> str:
    return getattr(plan.site, f"{end}_name") or f"the {END_TITLES[end]}"


def upgrade_reason(plan: Plan, figures: Figures, before_bps: float, verdict: str) -> str:
    """Return one sentence on what limits the rate after the upgrade."""
    modes, path, layout = figures.modes, figures.path, figures.layout
    assert modes is not None
    lack = 0.0 if path is None or path.rules.are_met else float(path.rules.shortfall)
    lacking = say("the path lacks {} of clearance", format_length(lack, 3))
    if single := [end for end in ENDS if len(layout.end(end)) == 1]:
        return f"With one dish at {_site(plan, single[0])} there is no further stream."
    if path is not None and path.clearance < 0 and verdict != "doubles":
        return say("The line of sight is blocked: {}.", lacking)
    if not modes.rate_bps and not before_bps:
        return say("{}, with one dish or two.", _no_rate(figures))
    spacings = [layout.end(end).closest[0] for end in ENDS]
    full = math.sqrt(figures.world.wavelength * figures.world.distance / max(len(layout.tx), len(layout.rx)))
    ideal = format_length(full, 3)
    needs = say("The hop needs its dishes {} apart", ideal)
    is_short = spacings[0] * spacings[1] < _NEARLY_FULL * full**2
    has = join(" and ", (format_length(spacing, 3) for spacing in spacings))
    limits = _limits(plan, figures) if is_short else ""
    if verdict == "doubles":
        if lack:
            return say("The rate doubles, but {}.", lacking)
        if not before_bps:
            return say("One dish an end gives no rate, and dishes {} apart do.", has)
        if limits:
            return say("The margin makes up for close dishes: {}, of the ideal {}.", limits, ideal)
        return say("There is room enough: the dishes are {} apart, where the ideal is {}.", has, ideal)
    if limits:
        return say("{}, but {}.", needs, limits)
    if lack:
        return say("The lowest dishes lose signal: {}.", lacking)
    if figures.world.reflectors:
        return say("With dishes {} apart, the echo from the ground or water weakens a stream.", has)
    if abs(spacings[0] * spacings[1] / full**2 - 1) > 1 - _NEARLY_FULL:
        return say("{}, and they are {} apart.", needs, has)
    cause = " and ".join(modes.causes) if figures.world.climate.required_availability else ""
    return f"The spacing suits, but {cause or 'the signal'} leaves too little margin for every stream at the old rate."


def _no_rate(figures: Figures) -> str:
    modes, required = figures.modes, figures.world.climate.required_availability
    if modes is None or not modes.modes or required is None:
        return "The signal is too weak for the slowest modulation"
    slowest = modes.modes[-1]
    is_rain = (slowest.rain_outage_percent or 0.0) >= (slowest.multipath_outage_percent or 0.0)
    return f"{'Rain' if is_rain else 'Multipath'} leaves no rate for {100 * required:.6g} % of the year"


def _limits(plan: Plan, figures: Figures) -> str:
    """Return what holds each end's dishes together, as "the cable allows 3 m at Mill Hill"; empty if nothing does."""
    found = {end: limit for end in ENDS if (limit := _limit(figures, end))}
    words = [limit[0] for limit in found.values()]
    places = [say("{} at {}", format_length(room, 3), _site(plan, end)) for end, (_, room) in found.items()]
    if len(set(words)) == 1:
        return say("{} {}", words[0], join(" and ", places))
    return join(" and ", (say("{} {}", *pair) for pair in zip(words, places, strict=True)))


def _limit(figures: Figures, name: str) -> tuple[str, float] | None:
    """Return what holds one end's dishes together, and the separation [m] that it leaves."""
    end, array, path = figures.world.end(name), figures.layout.end(name), figures.path
    mount, size = end.mount, max(array.size)
    if size >= mount.max_separation - _AT_A_LIMIT:
        return "the cable allows", mount.max_separation
    if not end.is_free:
        return "the plan gives", size
    axis = int(array.size[1] > 0)
    lower, upper = mount.box[:, axis]
    room = upper - lower if mount.existing is None else max(upper - mount.existing[axis], mount.existing[axis] - lower)
    if size >= room - _AT_A_LIMIT:
        return "the tower's usable part leaves", float(room)
    if path is not None and path.rules.shortfall > size - room:  # further down, a dish would not clear the path
        return "clearance leaves", size
    return None
