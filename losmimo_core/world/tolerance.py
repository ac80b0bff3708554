"""How far the built link differs from its drawing."""

from dataclasses import dataclass, replace

ERRORS = ("position", "rotation", "tilt", "distance", "failures")


@dataclass(frozen=True)
class Errors:
    """Each is one standard deviation, in metres or radians; `failures` is the chance that an antenna is dead.

    `trials` installations are drawn from `seed`.
    """

    position: float = 0.0
    rotation: float = 0.0
    tilt: float = 0.0
    distance: float = 0.0
    failures: float = 0.0
    trials: int = 1
    seed: int = 0

    @property
    def names(self) -> list[str]:
        """Those of the errors that are not zero."""
        return [name for name in ERRORS if getattr(self, name)]

    def only(self, **errors: float) -> "Errors":
        """Return the same draws with these errors, and no other."""
        return replace(Errors(trials=self.trials, seed=self.seed), **errors)  # type: ignore[arg-type]
