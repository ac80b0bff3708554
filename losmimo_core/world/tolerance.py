"""How far the built link differs from its drawing."""

from dataclasses import dataclass, replace

ERRORS = ("position", "rotation", "tilt", "roll", "distance", "surfaces", "failures")


@dataclass(frozen=True)
class Errors:
    """Each is one standard deviation, in metres or radians; `failures` is the chance that an antenna is dead.

    `trials` installations are drawn from `seed`. The share `confidence` of them reach a figure as built.
    """

    position: float = 0.0
    rotation: float = 0.0
    tilt: float = 0.0
    roll: float = 0.0
    distance: float = 0.0
    surfaces: float = 0.0
    failures: float = 0.0
    trials: int = 1
    seed: int = 0
    confidence: float = 0.95

    @property
    def names(self) -> list[str]:
        """Those of the errors that are not zero."""
        return [name for name in ERRORS if getattr(self, name)]

    def only(self, **errors: float) -> "Errors":
        """Return the same draws with these errors, and no other."""
        return replace(self, **dict.fromkeys(ERRORS, 0.0) | errors)  # type: ignore[arg-type]


TYPICAL_ON_A_HOP = Errors(position=0.05, surfaces=1.5)
TYPICAL_ELSEWHERE = Errors(position=0.001, surfaces=0.02)
"""What is assumed for a link with an echo, where the plan states nothing."""
