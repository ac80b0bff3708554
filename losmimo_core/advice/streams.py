"""A layout that gives less than it seems to, or that is not the link that was asked for."""

from collections.abc import Iterator

import numpy as np

from losmimo_core.advice.advice import USE_AUTO, Advice
from losmimo_core.basics.errors import Fix
from losmimo_core.basics.messages import say
from losmimo_core.basics.units import format_length
from losmimo_core.channel.exact import free_space_gains
from losmimo_core.designs.closed_form.paraxial import FACE_EACH_OTHER
from losmimo_core.evaluation import metrics
from losmimo_core.evaluation.figures import Figures
from losmimo_core.plan.distance_range import lies_outside
from losmimo_core.plan.plan import Plan
from losmimo_core.world.ends import END_TITLES, ENDS

_LOW_RANK_SHARE = 0.75
_OFF_CENTRE_SHARE = 0.02
_LEANS_AWAY_COSINE = 0.7
_AREA_KEYS = ("max_size", "outline", "min_height", "max_height")


def low_rank(plan: Plan, figures: Figures) -> Iterator[Advice]:
    if plan.has_modes and any(plan.end(end).existing_height for end in ENDS):  # its verdict and its reason say more
        return
    if 0 < figures.effective_rank < _LOW_RANK_SHARE * figures.max_rank and not _is_the_grounds_fault(figures):
        remedy, fix = _remedy(plan, figures)
        message = f"Only {figures.effective_rank:.2f} of {figures.max_rank} streams get through. {remedy}"
        yield Advice("low-rank", message, fix)


def _is_the_grounds_fault(figures: Figures) -> bool:
    """Whether the layout would do on a clear path. The warning of the obstruction then says it all."""
    if figures.path is None or figures.path.rules.are_met:
        return False
    world, layout = figures.world, figures.layout
    gains = free_space_gains(layout.tx.positions, layout.rx.positions, world.wavelength, world.distance)
    return bool(metrics.effective_rank(gains) >= _LOW_RANK_SHARE * len(gains))


def _remedy(plan: Plan, figures: Figures) -> tuple[str, Fix | None]:
    """Return the least change that gives the design more freedom."""
    if plan.free_ends and lies_outside(figures.world.distance, plan.design.distance_range):
        return "First bring the distance and its range together.", None  # that warning has the fix
    auto = dict(USE_AUTO.changes)
    if plan.free_ends and figures.layout.method != "freeform" and plan.design.method != "auto":
        return "Another method may do better.", USE_AUTO
    stated = {f"{end}.{key}" for end in plan.free_ends for key in (*_AREA_KEYS, "max_separation")} & plan.entries.keys()
    if stated:
        lifted = dict.fromkeys(sorted(stated))
        return "The antennas need more room than their limits give.", Fix("Design without the limits", lifted | auto)
    if plan.design.distance_range or plan.design.band:
        fix = Fix("Design for this link alone", {"design.distance_range": None, "design.band": None})
        return "No layout suits the whole range.", fix
    facing = min(abs(array.axes[2] @ figures.layout.direction) for array in figures.layout.arrays)
    if plan.free_ends and facing < _LEANS_AWAY_COSINE:
        return "The arrays see each other from the side.", FACE_EACH_OTHER
    for end in ENDS[::-1]:
        if plan.end(end).is_given and plan.end(end).count > 1:
            freed = {f"{end}.spacing": None} | auto
            if plan.end(end).positions_m is not None:
                freed[f"{end}.elements"] = list(plan.end(end).elements)
            return "The given spacing does not suit this link.", Fix(f"Have the {END_TITLES[end]} designed", freed)
    if plan.radio.xpd is not None and plan.radio.ports == 2:
        fix = Fix("Use 25 dB between them", {"radio.xpd": "25 dB"})
        return "The two polarisations leak into each other.", fix
    fix = Fix("Design for rank", {"design.objective": "rank"} | auto)
    return "The design was made for another aim, or the link has no room for more.", fix


def off_centre(plan: Plan, figures: Figures) -> Iterator[Advice]:
    layout = figures.layout
    if abs(layout.mean_distance - layout.distance) < _OFF_CENTRE_SHARE * layout.distance:
        return
    furthest = max(layout.arrays, key=lambda array: float(np.linalg.norm(array.local.mean(axis=0))))
    offset = float(np.linalg.norm(furthest.local.mean(axis=0)))
    message = say(
        "The {}'s antennas stand, on average, {} from its centre. So the figures are those of a link of {}, not {}.",
        END_TITLES[furthest.end],
        format_length(offset, 3),
        format_length(layout.mean_distance),
        format_length(layout.distance),
    )
    end = plan.end(furthest.end)
    is_unbounded = end.is_free and not any(f"{furthest.end}.{key}" in plan.entries for key in _AREA_KEYS)
    again = Fix("Design again, centred", {"design.seed": plan.design.seed + 1})
    yield Advice("off-centre", message, again if is_unbounded else None)
