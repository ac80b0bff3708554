"""Where a channel and a survey of one link disagree."""

from collections.abc import Sequence

from losmimo_core.basics.charts import Table
from losmimo_core.studies.acceptance.check import Check


def contradictions(checks: Sequence[Check]) -> list[str]:
    """Return a remark on each antenna that a channel would move, though a survey has it in place."""
    in_place: set[str] = set()
    for check in checks:
        if check.kind == "survey" and isinstance(check.detail, Table) and all(f.antennas for f in check.findings):
            accused = {name for finding in check.findings for name in finding.antennas}
            in_place |= {str(row[0]) for row in check.detail.rows} - accused
    moves = [each for check in checks if check.kind == "channel" for each in check.findings if each.kind == "moved"]
    return [
        f"The channel shows {name} moved, but the survey has it in place. The cables may be at fault, or one "
        "measurement is older. Measure again before moving it."
        for finding in moves
        for name in finding.antennas
        if name in in_place
    ]
