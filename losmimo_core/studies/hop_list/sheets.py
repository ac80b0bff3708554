"""All the riggers' sheets of a list, as one document."""

from collections.abc import Sequence
from dataclasses import dataclass

from losmimo_core.basics.charts import Table
from losmimo_core.basics.messages import join
from losmimo_core.studies.hop_list.result import HopResult
from losmimo_core.studies.sheets import InstallerSheet


@dataclass(frozen=True, eq=False)
class SheetBundle:
    """`left_to_settle` is for the planner: the hops that have no sheet, and those that it is unwise to build."""

    sheets: list[InstallerSheet]
    left_to_settle: Table


def sheet_bundle(hops: Sequence[HopResult]) -> SheetBundle:
    unsettled = []
    for hop in hops:
        if hop.sheet is None:
            unsettled.append([hop.name, "none", hop.reason])
        elif hop.sheet.doubts:
            unsettled.append([hop.name, "in doubt", join(" ", hop.sheet.doubts)])
    table = Table("For the planner: settle these first", ("Hop", "Sheet", "Why"), unsettled)
    return SheetBundle([hop.sheet for hop in hops if hop.sheet], table)
