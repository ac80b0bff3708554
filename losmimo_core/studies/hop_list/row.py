"""Plans one row of a list. Whatever goes wrong becomes that row's reason."""

import logging
import math
from dataclasses import replace

from losmimo_core.advice.advice import GRAVE
from losmimo_core.basics.charts import Chart
from losmimo_core.basics.errors import Cancelled, InputError, PlannerError
from losmimo_core.basics.messages import join, say
from losmimo_core.basics.tasks import Callback
from losmimo_core.basics.units import format_bit_rate
from losmimo_core.editing.modes import typed_modes
from losmimo_core.pipeline.designing import design
from losmimo_core.pipeline.evaluating import Evaluation, evaluate
from losmimo_core.pipeline.saved import with_saved_layout
from losmimo_core.plan.checking.data_sheet import sheet_rows
from losmimo_core.plan.plan import Plan, make_plan
from losmimo_core.reading.hop_list.rows import HopRow
from losmimo_core.showing.rigging.sheet import RiggerSheet
from losmimo_core.showing.summary import shown_warnings
from losmimo_core.studies.hop_list.result import ERROR, NEW, HopResult, Place
from losmimo_core.studies.hop_list.template import HopTemplate
from losmimo_core.studies.sheets import InstallerSheet, installer_sheet
from losmimo_core.world.ends import ENDS
from losmimo_core.world.frames import HEIGHT, Frame, coordinates
from losmimo_core.world.link_kind import LinkKind

_log = logging.getLogger(__name__)
_NO_GROUND = "No terrain is given, so the ground is taken as smooth and at sea level: check the clearance."


def plan_row(template: HopTemplate, with_sheet: bool, row: HopRow, callback: Callback) -> HopResult:
    hop = HopResult(row.number, row.name, ERROR, "", folder=template.folder)
    if row.error:
        return failed(hop, str(row.error))
    try:
        hop = replace(hop, entries=template.entries_for(row))
        plan = make_plan(hop.entries, template.folder)
        hop = _placed(hop, plan)
        _check_is_a_hop(plan)
        plan = _with_own_modes(plan)
        hop = replace(hop, entries=plan.entries)
        result = evaluate(plan, design(plan, callback), callback)
        hop = _judged(hop, result)
        if template.assumes_the_ground(row):
            hop = replace(hop, reason=join(" ", [hop.reason, _NO_GROUND]))
    except Cancelled:
        raise
    except Exception as error:
        return failed(hop, _cause(error))
    return add_sheet(hop, callback, result) if with_sheet else hop


def _with_own_modes(plan: Plan) -> Plan:
    """A saved hop travels with its radio's rows. A sheet that is doubted stays a file, so that its warning does."""
    if plan.radio.data_sheet is None:
        return plan
    sheet = sheet_rows(plan.radio, (), plan.folder)
    if sheet.doubts:
        return plan
    return plan.with_values({"radio.data_sheet": None, "mode": typed_modes(sheet.taken)})


def _check_is_a_hop(plan: Plan) -> None:
    for end in ENDS:
        if plan.end(end).height is None:
            raise InputError("missing. Give it, or the tower's lowest and highest usable height.", f"{end}.height")
    if plan.kind is not LinkKind.HOP:
        raise InputError(f'this link is a {plan.kind.value}. Set it to "hop" in the template.', "project.kind")


def failed(hop: HopResult, cause: str) -> HopResult:
    return replace(hop, verdict=ERROR, reason=say("Row {}: {}", hop.number, cause))


def _cause(error: Exception) -> str:
    if isinstance(error, PlannerError):
        return str(error)
    _log.exception("Unexpected error in a row")
    return say("unexpected {}: {}.", type(error).__name__, error)


def _placed(hop: HopResult, plan: Plan) -> HopResult:
    site = plan.site
    return replace(
        hop,
        entries=plan.entries,
        length_m=plan.link.distance,
        tx_site=site.tx_name,
        rx_site=site.rx_name,
        tx_place=_place(site.tx_latitude, site.tx_longitude),
        rx_place=_place(site.rx_latitude, site.rx_longitude),
    )


def _place(latitude: float | None, longitude: float | None) -> Place | None:
    if latitude is None or longitude is None:
        return None
    return round(math.degrees(latitude), 9), round(math.degrees(longitude), 9)


def _judged(hop: HopResult, result: Evaluation) -> HopResult:
    before: float | None
    after: float | None
    verdict: str
    if upgrade := result.upgrade:
        before, after, verdict, reason = upgrade.before_bps, upgrade.after_bps, upgrade.verdict, upgrade.reason
    else:
        before, verdict = None, NEW
        after = result.modes.rate_bps if result.modes else result.throughput_bps
        reason = _new_hop(result, after)
    warnings = shown_warnings(result)
    grave = [advice.message for advice in warnings if advice.code in GRAVE]
    return replace(
        hop,
        verdict=verdict,
        reason=join(" ", [*grave, reason]),
        before_bps=before,
        after_bps=after,
        tx_heights_m=_heights(result, "tx"),
        rx_heights_m=_heights(result, "rx"),
        warnings=tuple(warnings),
        is_grave=bool(grave),
        saved=with_saved_layout(result.plan, result.layout).saved,
    )


def _new_hop(result: Evaluation, rate: float | None) -> str:
    if rate is None:
        return "A new hop. Its plan has no radio, and so no rate."
    when = "at the required availability" if result.plan.environment.required_availability else "in clear air"
    return f"A new hop, good for {format_bit_rate(rate)} {when}."


def _heights(result: Evaluation, end: str) -> tuple[float, ...]:
    heights = coordinates(result.world, result.layout.end(end), Frame.GROUND)[HEIGHT]
    return tuple(sorted(round(height, 3) for height in heights.tolist()))


def add_sheet(hop: HopResult, callback: Callback, result: Evaluation | None = None) -> HopResult:
    """Return a planned hop with its rigger's sheet, or with the reason for none."""
    try:
        if result is None:
            plan = hop.plan()
            result = evaluate(plan, design(plan, callback), callback)
        return replace(hop, sheet=_for_paper(installer_sheet(result, True, callback=callback)))
    except Cancelled:
        raise
    except Exception as error:
        return replace(hop, reason=say("{} It has no rigger's sheet: {}", hop.reason, _cause(error)))


def _for_paper(sheet: InstallerSheet) -> InstallerSheet:
    """Of the profile, which is most of a sheet's size, the paper shows only the credit."""
    assert isinstance(sheet.ends, RiggerSheet)
    credit_alone = Chart("", "", "", [], credit=sheet.ends.credit)
    return replace(sheet, ends=replace(sheet.ends, profile=credit_alone), allowed=None)
