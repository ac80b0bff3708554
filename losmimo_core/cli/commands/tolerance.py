"""`losmimo tolerance`: what installation errors cost, and how large they may be."""

import math
from argparse import Namespace
from typing import Any

from losmimo_core.basics.charts import Table
from losmimo_core.basics.errors import InputError
from losmimo_core.cli.console import (
    ProgressLine,
    plan_of,
    records,
    show,
    warn,
)
from losmimo_core.pipeline.designing import design
from losmimo_core.pipeline.evaluating import evaluate
from losmimo_core.studies.suiting import require_one_receiver
from losmimo_core.studies.tolerance.allowance import allowance
from losmimo_core.studies.tolerance.monte_carlo import rank_errors, tolerance
from losmimo_core.world.tolerance import ERRORS


def tolerance_command(arguments: Namespace) -> None:
    flags = {name: getattr(arguments, name) for name in (*ERRORS, "trials", "seed", "keep", "confidence")}
    if any(flags[name] for name in ERRORS):  # the flags then replace all of the plan's errors
        flags |= {name: flags[name] or "" for name in ERRORS}
    as_planned = plan_of(arguments)
    require_one_receiver(as_planned)  # before a long search
    plan = as_planned.with_values({f"tolerance.{name}": value for name, value in flags.items() if value is not None})
    if arguments.rank_errors and not plan.world.errors.names:
        raise InputError("There is no error to rank. Give some, such as --position 1mm --rotation 0.5deg.")
    result = evaluate(plan, design(as_planned, ProgressLine()), ProgressLine())  # the flags never shape the layout
    spread = tolerance(plan, result.layout, arguments.scheduler, ProgressLine())
    document: dict[str, Any] = {
        "trials": spread.trials,
        **{name: spread.statistics(name) for name in spread.titles},
    }
    parts: list[Table | str] = [spread.table()] if plan.world.errors.names or not arguments.inverse else []
    if arguments.rank_errors:
        ranking = rank_errors(plan, result.layout, arguments.scheduler, ProgressLine())
        document["errors"] = records(ranking, ("error", "capacity_lost_bps_hz", "effective_rank_lost"))
        parts.append(ranking)
    if arguments.inverse:
        found = allowance(plan, result.layout, arguments.scheduler, ProgressLine())
        spans = {
            "position_m": found.position,
            "distance_m": found.distance,
            "aim_deg": round(math.degrees(found.aim), 12),
        }
        for name, turn in zip(("rotation", "tilt", "roll"), found.turns, strict=True):
            spans[f"{name}_deg"] = round(math.degrees(turn), 12)
        document["allowed"] = {**spans, "standard_deviations": 2, "keep": found.keep, "confidence": found.confidence}
        document["allowed"] |= {"fade_margin_db": round(found.fade_margin, 1), "buildable": found.is_buildable}
        document["allowed"]["distance_range_m"] = found.distance_range
        parts.append(str(found))
    show(arguments, document, parts)
    warn(result)
