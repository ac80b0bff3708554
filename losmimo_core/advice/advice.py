"""What a warning is."""

from dataclasses import dataclass

from losmimo_core.basics.errors import Fix
from losmimo_core.basics.messages import MethodName, say

USE_AUTO = Fix(say("Use {}", MethodName("auto")), {"design.method": "auto"})
GRAVE = (
    "missing-file",
    "stale-layout",
    "inside-obstacle",
    "outside-room",
    "blocked",
    "unserved",
    "obstructed",
    "no-mode",
    "unavailable",
)
"""The codes of warnings that say that the link does not work."""


@dataclass(frozen=True)
class Advice:
    """A warning. `code` is stable, for scripts. Its `fix` is a likely one: `pipeline.fixes` tries it."""

    code: str
    message: str
    fix: Fix | None = None
