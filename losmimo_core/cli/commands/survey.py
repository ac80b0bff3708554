"""`losmimo survey`: as-built coordinates against the design."""

from argparse import Namespace
from dataclasses import asdict

from losmimo_core.advice.advice import Advice
from losmimo_core.basics.messages import join
from losmimo_core.cli.console import (
    ProgressLine,
    designed,
    plan_of,
    points_of,
    records,
    show,
    warn_of,
)
from losmimo_core.showing.summary import result_document
from losmimo_core.studies.survey.overlay import survey


def survey_command(arguments: Namespace) -> None:
    plan = plan_of(arguments)
    points = points_of(arguments, arguments.file, plan)
    found = survey(designed(plan), points, arguments.match, arguments.fit, ProgressLine())
    before, after = found.design, found.as_built
    document = {
        "matched_by": found.matched_by,
        "effective_rank_lost": before.effective_rank - after.effective_rank,
        "capacity_lost_bps_hz": before.capacity_bps_hz - after.capacity_bps_hz,
        "throughput_lost_bps": None
        if before.throughput_bps is None
        else before.throughput_bps - (after.throughput_bps or 0),
        "worth_moving": found.worth_moving,
        "capacity_regained_bps_hz": found.capacity_regained_bps_hz,
        "missing": found.missing,
        "warnings": [asdict(each) for each in found.warnings],
        "deviations": records(found.table(), ("antenna", "u_mm", "v_mm", "depth_mm", "total_mm")),
        "design": result_document(before),
        "as_built": result_document(after),
    }
    show(arguments, document, [found.table(), join("\n", found.findings())])
    warn_of(Advice(each.code, each.message) for each in found.warnings)
