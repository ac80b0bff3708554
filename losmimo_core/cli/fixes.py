"""The fixes that the window offers as buttons, as flags to add to a command."""

import json
from typing import Any

from losmimo_core.cli.console import ProgressLine
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.pipeline.fixes import mended, replaced_by
from losmimo_core.plan.kinds import as_text


def tried_fixes(result: Evaluation) -> list[dict[str, Any]]:
    """Return the JSON of each fix that ends its warning."""
    fixes = []
    for advice in result.warnings:
        if advice.fix and mended(result, advice, ProgressLine()):
            replaced = replaced_by(advice.fix, result.plan.entries)
            fix = {
                "code": advice.code,
                "label": advice.fix.label,
                "set": [f"{key}={as_text(value)}" for key, value in advice.fix.changes.items()],
                "replaces": [str(each) for each in replaced],
                "changes_a_limit": any(each.is_a_limit for each in replaced),
            }
            fixes.append(fix)
    return fixes


def fix_lines(fixes: list[dict[str, Any]]) -> str:
    lines = []
    for fix in fixes:
        flags = " ".join(f"--set {json.dumps(change, ensure_ascii=False)}" for change in fix["set"])
        lines.append(f"{fix['label']} ({fix['code']}): {flags}")
        lines += [f"  {replaced}" for replaced in fix["replaces"]]
    return "\n".join(lines) or "No warning has a fix that works."
