"""The command that finds a hop's lowest towers."""

from argparse import Namespace

from losmimo_core.basics.messages import say
from losmimo_core.basics.units import format_length
from losmimo_core.cli.console import ProgressLine, note, plan_of, save, show_result
from losmimo_core.studies.path.heights import heights
from losmimo_core.world.ends import ENDS


def heights_command(arguments: Namespace) -> None:
    plan = plan_of(arguments)
    result = heights(plan, ProgressLine())
    if result.plan.design.min_rank != plan.design.min_rank:
        note(f"The plan asks for no minimum, so design.min_rank = {result.plan.design.min_rank:g} was used.")
    save(arguments, result.plan, result.layout)
    tx, rx = (format_length(result.plan.end(end).max_height or 0.0) for end in ENDS)
    note(say("The lowest towers are {} and {} high.", tx, rx))
    show_result(arguments, result)
