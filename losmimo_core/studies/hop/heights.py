"""How low may the towers be?"""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

import numpy as np

from losmimo_core.advice.raising import standing_at
from losmimo_core.basics.arrays import FacePoints
from losmimo_core.basics.errors import Fix, InputError, NoDesignError
from losmimo_core.basics.messages import Key, join, say
from losmimo_core.basics.tasks import Callback, part_of, silent
from losmimo_core.basics.units import format_length
from losmimo_core.designs.towers.design import MOST_DISHES, can_be_tabulated
from losmimo_core.designs.towers.lowest import LowestTowers, Margins, Stretch, ample_height
from losmimo_core.evaluation.requirements import reached
from losmimo_core.pipeline.evaluating import Evaluation, evaluate
from losmimo_core.pipeline.saved import with_saved_layout
from losmimo_core.plan.link_kind import check_open_air
from losmimo_core.plan.plan import Plan
from losmimo_core.world.ends import END_TITLES, ENDS
from losmimo_core.world.hop.hop import Hop
from losmimo_core.world.layout import Layout, free_array, given_array, layout_of
from losmimo_core.world.link_kind import LinkKind

DEFAULT_RANK_SHARE = 0.975
RANK_SHARE_UNDER_A_MOVING_ECHO = 0.95  # no heights escape the echo at every k

_UP = np.array([0.0, 0.0, 1.0])
_LOWEST_PLACE = 1.0  # m above the ground, where the plan gives none
_TALLER = 1.25  # than towers that were found too low
_ROUNDS = 6
_NEARBY = 3.0  # m; how far a later round looks round the last layout
_CLOSE_ENOUGH = 0.02  # m of clearance to spare
_SEARCH_ROOM = 0.02  # m
_TOWER_STEP = 0.05  # m


class TowersTooLowError(NoDesignError):
    """The plan's towers will not do. `taller` is the result on the lowest ones that would."""

    taller: Evaluation


def heights(plan: Plan, callback: Callback = silent) -> Evaluation:
    """Return the layout on the lowest towers, the taller first, that meet the clearance rules and the minimums.

    The result's plan has those towers. With no minimum stated, the rank must be 97.5 % of the most,
    or 95 % under an echo over a range of k.
    """
    plan = _as_asked(plan)
    stated_tops = {end: plan.end(end).max_height for end in ENDS}
    try:
        return _evaluated(*_lowest(plan, stated_tops, callback), callback)
    except NoDesignError as error:
        refusal = error
    if not any(stated_tops.values()):
        raise refusal
    try:
        found, layout = _lowest(plan, dict.fromkeys(ENDS), callback)
    except NoDesignError:
        raise refusal from None
    if all((found.end(end).max_height or 0.0) <= (stated_tops[end] or math.inf) for end in ENDS):
        return _evaluated(found, layout, callback)  # the first search missed it
    tx, rx = (format_length(found.end(end).max_height or 0.0) for end in ENDS)
    fix = Fix("Allow them", {f"{end}.max_height": found.entries[f"{end}.max_height"] for end in ENDS})
    too_low = TowersTooLowError(say("{} It takes towers of {} and {}.", refusal.reason, tx, rx), fix=fix)
    too_low.taller = _evaluated(found, layout, callback)
    raise too_low


def _evaluated(plan: Plan, layout: Layout, callback: Callback) -> Evaluation:
    """Only with `design.robust` did the errors shape the layout. Without, it may be fragile, as an older one may."""
    layout = replace(layout, was_saved=not plan.world.requires_as_built)
    return evaluate(with_saved_layout(replace(plan, saved=None), layout), layout, callback)


def _as_asked(plan: Plan) -> Plan:
    """Return the plan as a hop with a minimum, or refuse one whose towers cannot be searched."""
    check_open_air(plan, "towers")
    if plan.tx.height is None:
        raise InputError('missing. Give any height above the ground to start from, such as "30 m".', "tx.height")
    if plan.kind is not LinkKind.HOP:
        plan = plan.with_values({"project.kind": "hop"})
    if plan.world.missing:
        raise plan.world.missing[0]
    if not can_be_tabulated(plan.world):
        raise InputError(
            f"The lowest towers are found for upright arrays of at most {MOST_DISHES} antennas an end, "
            "with no walls, obstacles or range of distances."
        )
    for end in ENDS:
        if plan.end(end).existing_height is not None:
            key, reason = (
                f"{end}.existing_height",
                "the lowest towers are for a new hop, and this dish stays where it is.",
            )
            raise InputError(reason, key, Fix("Plan it anew", {key: None}))
        for key in ("keep_out", "outline", "grid", "pinned"):
            if getattr(plan.end(end), key) is not None:
                reason = f"it counts from the {END_TITLES[end]}'s centre, which moves with the tower. Remove it."
                raise InputError(reason, f"{end}.{key}", Fix("Remove it", {f"{end}.{key}": None}))
    if plan.world.design.minimums or not plan.free_ends or min(plan.tx.count, plan.rx.count) == 1:
        return plan
    echo_moves = plan.world.reflectors and _hop(plan).k_range
    share = RANK_SHARE_UNDER_A_MOVING_ECHO if echo_moves else DEFAULT_RANK_SHARE
    return plan.with_values({"design.min_rank": round(share * plan.max_rank, 3)})


def _lowest(plan: Plan, tops: Mapping[str, float | None], callback: Callback) -> tuple[Plan, Layout]:
    """Try ample towers before very tall ones: under an echo, more room hides the narrow good places."""
    limits = {end: _limits(plan, end, tops[end]) for end in ENDS}
    ample = _ample(plan)
    if plan.world.reflectors and any(highest > _TALLER * ample for _, highest in limits.values()):
        lower = {end: (lowest, max(min(highest, ample), lowest)) for end, (lowest, highest) in limits.items()}
        with suppress(NoDesignError):
            return _lowest_within(plan, lower, tops, part_of(callback, 0, 0))
    return _lowest_within(plan, limits, tops, callback)


def _lowest_within(
    plan: Plan, limits: dict[str, Stretch], tops: Mapping[str, float | None], callback: Callback
) -> tuple[Plan, Layout]:
    """Search widely on a table of the channel, then nearby, until the whole model agrees."""
    stretches, margins = limits, Margins()
    best: tuple[Plan, Layout] | None = None
    for number in range(_ROUNDS):
        progress = part_of(callback, number / _ROUNDS, (number + 1) / _ROUNDS)
        faces = LowestTowers(plan.world, _hop(plan), stretches, progress).best(margins, runs=1 if number else 3)
        plan, layout = _moved(plan, faces)
        world, tx, rx = plan.world_for(layout), layout.tx.positions, layout.rx.positions
        shortfall = float(_hop(plan).rules(tx, rx, plan.wavelength).shortfall)
        figures = reached(world, layout, progress)
        share = min((figures[name] / least for name, least in world.design.minimums.items()), default=1.0)
        if shortfall <= 0 and share >= 1:
            best = plan, layout
            if number and (shortfall > -_CLOSE_ENOUGH or number > 1):
                break
        table_error = shortfall - float(_hop(plan).quick_shortfall(tx, rx, plan.wavelength))
        # A modem's rate rises in steps, so a margin that still falls short must grow faster than the miss.
        extra = margins.share + 1.5 * (1 - share) if share < 1 else 0.0
        margins = Margins(margins.share + extra + 1e-5, table_error + 0.002 * (number + 1))
        stretches = {end: _near(_hop(plan).tower(end).heights(layout.end(end).positions), limits[end]) for end in ENDS}
    if best is None:
        raise _refusal(plan, limits, shortfall, share)
    return _with_room_to_design(*best, tops), best[1]


def _with_room_to_design(plan: Plan, layout: Layout, tops: Mapping[str, float | None]) -> Plan:
    """A design keeps a margin of clearance. Without that much more tower, the next edit would find no layout."""
    if not plan.free_ends:
        return plan
    lack = float(_hop(plan).quick_shortfall(layout.tx.positions, layout.rx.positions, plan.wavelength))
    room = max(lack, 0.0) + _SEARCH_ROOM
    wanted = {end: _rounded_up((plan.end(end).max_height or 0.0) + room) for end in ENDS}
    return plan.with_values({f"{end}.max_height": f"{min(wanted[end], tops[end] or math.inf)} m" for end in ENDS})


def _rounded_up(height: float) -> float:
    return round(math.ceil(height / _TOWER_STEP - 1e-6) * _TOWER_STEP, 2)


def _hop(plan: Plan) -> Hop:
    assert plan.world.hop is not None
    return plan.world.hop


def _limits(plan: Plan, end: str, top: float | None) -> Stretch:
    given, half_body = plan.end(end), float(plan.world.end(end).mount.body.half[1])
    lowest = (_LOWEST_PLACE if given.min_height is None else given.min_height) + half_body
    if top is not None:
        return lowest, max(top - half_body, lowest)
    top_of_area = (given.height or 0.0) + given.max_size[1] / 2 if given.max_size else 0.0
    return lowest, max(_ample(plan), top_of_area, _TALLER * (given.max_height or 0.0))


def _ample(plan: Plan) -> float:
    floors = [plan.end(end).min_height or _LOWEST_PLACE for end in ENDS]
    return ample_height(plan.world, _hop(plan), max(floors))


def _near(heights_now: FacePoints, limits: Stretch) -> Stretch:
    return max(float(heights_now.min()) - _NEARBY, limits[0]), min(float(heights_now.max()) + _NEARBY, limits[1])


def _moved(plan: Plan, faces: Mapping[str, FacePoints]) -> tuple[Plan, Layout]:
    """Return the plan with each centre in the middle of its antennas and each tower ending at the top one."""
    changes: dict[str, object] = {}
    centred = {}
    for end, face in faces.items():
        height, rise = plan.end(end).height or 0.0, float(plan.axes(end)[1, 2])
        own = face if plan.end(end).is_free else given_array(plan.world, end).face
        lift = face[:, 1].mean() - (0.0 if plan.end(end).is_free else own[:, 1].mean())
        centre = math.ceil((height + lift * rise) * 1e3 - 1e-3) / 1e3
        # Designed antennas keep their round heights, wherever the centre is put.
        centred[end] = face - (0, (centre - height) / rise if plan.end(end).is_free else lift)
        top = centre + (centred[end][:, 1].max() + plan.world.end(end).mount.body.half[1]) * rise
        changes |= standing_at(plan, end, centre) | {f"{end}.max_height": f"{math.ceil(top * 1e2 + 0.1) / 1e2} m"}
    moved = plan.with_values(changes | {"design.method": "auto" if plan.free_ends else plan.design.method})
    arrays = [
        free_array(moved.world, end, np.asarray(centred[end]))
        if plan.end(end).is_free
        else given_array(moved.world, end)
        for end in ENDS
    ]
    return moved, layout_of("freeform" if plan.free_ends else "fixed", *arrays)


def _refusal(plan: Plan, limits: Mapping[str, Stretch], shortfall: float, share: float) -> NoDesignError:
    tx, rx = (format_length(limits[end][1]) for end in ENDS)
    hop, least_rank = _hop(plan), plan.design.min_rank if len(plan.world.design.minimums) == 1 else None
    # A search that cannot reach the minimum may give up clearance for it, which is no fault of the towers.
    at_the_top = [hop.tower(end).centre + _UP * (limits[end][1] - hop.tower(end).height) for end in ENDS]
    tops_lack = float(hop.rules(at_the_top[0][None], at_the_top[1][None], plan.wavelength).shortfall)
    is_blocked = shortfall > 0.1 and (share >= 1 or tops_lack > 0)
    lack = say("the path lacks {} of clearance", format_length(shortfall, 3)) if is_blocked else ""
    asked = f"rank {least_rank:g}" if least_rank else "what is asked"
    miss = f"the best layout reaches {100 * share:.1f} % of {asked}" if share < 1 else ""
    cause = join(" and ", filter(None, (lack, miss))) or "the path only grazes"
    reason, fix = say("On towers of up to {} and {}, {}.", tx, rx, cause), None
    if least_rank and miss and not lack:
        reason = say("{} A lower {} asks for less.", reason, Key("design.min_rank"))
        less = max(math.floor(0.98 * share * least_rank * 10) / 10, 1.0)
        fix = Fix(f"Ask for a rank of {less:g}", {"design.min_rank": less})
    return NoDesignError(reason, fix=fix)
