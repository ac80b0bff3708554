"""The installer's sheet: a page for each end, with the tolerance. What the planner must know stays off it."""

from dataclasses import dataclass

from losmimo_core.advice.advice import GRAVE
from losmimo_core.basics.messages import say
from losmimo_core.basics.tasks import Callback, silent
from losmimo_core.basics.units import format_length
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.showing.drilling.holes import drillings
from losmimo_core.showing.drilling.page import DrillPage, drill_pages
from losmimo_core.showing.rigging.dishes import check_heights
from losmimo_core.showing.rigging.sheet import RiggerSheet, rigger_sheet, title_of
from losmimo_core.studies.tolerance.allowance import Allowance, allowance
from losmimo_core.studies.tolerance.zone import zone_allowance
from losmimo_core.world.parts import installed

_MOST_PAIRS_FOR_TOLERANCES = 64 * 64
_TOO_LARGE = "The tolerances of arrays this large take minutes, so the sheet lacks them. Work them out, and add them."
_TOO_FINE = "Nobody can build to the tolerances of this layout. Ask to keep less, or choose another layout."


@dataclass(frozen=True, eq=False)
class InstallerSheet:
    """`tolerance` is for the installer, and `doubts` are for the planner alone: each makes it unwise to build."""

    title: str
    ends: RiggerSheet | list[DrillPage]
    tolerance: str
    allowed: Allowance | None
    doubts: list[str]

    @property
    def tolerance_doubts(self) -> list[str]:
        """Those that no warning of the result covers."""
        return [doubt for doubt in self.doubts if doubt in (_TOO_LARGE, _TOO_FINE)]


def known_doubts(result: Evaluation) -> list[str]:
    """Return what makes it unwise to build, as far as that is known before the tolerance is found."""
    doubts = [advice.message for advice in result.warnings if advice.code in GRAVE]
    doubts += [warning for end in _ends(result) for holes in drillings(result, end) for warning in holes.warnings]
    return list(dict.fromkeys(doubts))


def installer_sheet(
    result: Evaluation, for_rigger: bool, in_inches: bool = False, callback: Callback = silent
) -> InstallerSheet:
    """Return the rigger's sheet or the drill sheet."""
    doubts = known_doubts(result)
    if for_rigger:
        check_heights(result.plan)
    pages = [] if for_rigger else [page for end in _ends(result) for page in drill_pages(result, end, in_inches)]
    if result.zone:
        span = zone_allowance(result, callback)
        doubts += [] if span else [_TOO_FINE]
        return InstallerSheet(title_of(result), pages, _zone_tolerance(span), None, doubts)
    allowed = None
    if len(result.layout.tx) * len(result.layout.rx) > _MOST_PAIRS_FOR_TOLERANCES:
        doubts.append(_TOO_LARGE)
    else:
        allowed = allowance(result.plan, result.layout, callback=callback)
        doubts += [] if allowed.is_buildable else [_TOO_FINE]
    ends = rigger_sheet(result) if for_rigger else pages
    return InstallerSheet(title_of(result), ends, _tolerance(result, allowed), allowed, doubts)


def _ends(result: Evaluation) -> list[str]:
    return [array.end for array in installed(result.world, result.layout)]


def _zone_tolerance(span: float | None) -> str:
    if span is None:
        return "Tolerance: as the planner states it."
    return say("Tolerance: each antenna ± {} on each axis.", format_length(span))


def _tolerance(result: Evaluation, allowed: Allowance | None) -> str:
    if allowed is not None:
        return say("Tolerance: each antenna {} on each axis; link length {}; aim and roll {}.", *allowed.spans)
    if "tolerance.position" in result.plan.entries:
        return say("Tolerance: each antenna ± {} on each axis.", format_length(2 * result.world.errors.position))
    return "Tolerance: as the planner states it."
