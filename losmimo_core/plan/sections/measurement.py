"""[measurement]: what was measured on the built link. `studies/acceptance/saved.py` writes and reads it."""

from dataclasses import dataclass
from typing import Any

from losmimo_core.plan.fields.field import Stage, declare


@dataclass(frozen=True)
class Packed:
    """Text that the planner wrote. It is read only when judged, so neither its size nor damage holds up a plan."""

    def parse(self, raw: object, wavelength: float | None) -> str:
        return str(raw)


def _part(label: str, what: str) -> Any:
    text = f"{what}, with its source and the layout that it was taken for. It changes no design and no figure."
    return declare(Packed(), label, text, outdates=Stage.TEXT)


@dataclass(frozen=True)
class Measurement:
    channel: str | None = _part("Measured channel", "The channel at one frequency")
    survey: str | None = _part("Surveyed points", "The surveyor's points")
    readings: str | None = _part("Modem's readings", "The levels and the streams' SNRs")
