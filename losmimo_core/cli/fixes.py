"""The fixes that the window offers as buttons, as flags to add to a command."""

import json
from typing import Any

from losmimo_core.basics.messages import join, say
from losmimo_core.cli.console import ProgressLine
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.pipeline.fixes import fixes
from losmimo_core.plan.kinds import as_text


def tried_fixes(result: Evaluation) -> list[dict[str, Any]]:
    """Return the JSON of each fix that ends its warning."""
    return [
        {
            "code": tried.code,
            "label": tried.label,
            "set": [f"{key}={as_text(value)}" for key, value in tried.fix.changes.items()],
            "replaces": [str(each) for each in tried.replaces],
            "changes_a_limit": tried.changes_a_limit,
        }
        for tried in fixes(result, ProgressLine())
    ]


def fix_lines(records: list[dict[str, Any]]) -> str:
    lines = []
    for fix in records:
        flags = " ".join(f"--set {json.dumps(change, ensure_ascii=False)}" for change in fix["set"])
        lines.append(say("{} ({}): {}", fix["label"], fix["code"], flags))
        lines += [say("  {}", replaced) for replaced in fix["replaces"]]
    return join("\n", lines) or "No warning has a fix that works."
