"""What a warning is."""

from dataclasses import dataclass

from losmimo_core.basics.errors import Fix

USE_AUTO = Fix("Use auto", {"design.method": "auto"})


@dataclass(frozen=True)
class Advice:
    """A warning. `code` is stable, for scripts."""

    code: str
    message: str
    fix: Fix | None = None
