"""What one measurement says of a built link."""

from dataclasses import dataclass
from typing import Literal

from losmimo_core.basics.arrays import Levels
from losmimo_core.basics.charts import HeatMap, Table

TOLERATED = 3
"""What stands off by no more than so many of the plan's standard deviations is no fault."""

Kind = Literal["moved", "swapped", "dead", "weak", "distance", "unexplained"]


@dataclass(frozen=True)
class Finding:
    """`antennas` are labels such as RX4, and none for the whole link. `text` says what to do.

    `offset_m` is the u and v by which a moved antenna stands off its place. Unless it `is_certain`, other causes
    fit as well, and `antennas` are those of them all.
    """

    kind: Kind
    antennas: tuple[str, ...]
    text: str
    offset_m: tuple[float, float] | None = None
    is_certain: bool = True

    @property
    def word(self) -> str:
        """What a picture writes beside its antennas."""
        return self.kind if self.is_certain else f"{self.kind}?"


@dataclass(frozen=True, eq=False)
class LinkFigures:
    """None stands for what a measurement does not tell. `stream_snrs_db` run from the strongest down."""

    effective_rank: float | None = None
    capacity_bps_hz: float | None = None
    throughput_bps: float | None = None
    stream_snrs_db: Levels | None = None


@dataclass(frozen=True, eq=False)
class Check:
    """`findings` run from the likeliest down, and a sound link has none. `remarks` say what cannot be told.

    `planned` and `measured` are worked out alike, so that they compare. `detail` shows where the two part.
    `shortfall` says why figures are low where that is no fault of one antenna. `missing` names what it lacks to
    prove the link, and `assumed` is what its figures take for granted, in whole sentences.
    """

    kind: Literal["survey", "channel", "readings"]
    source: str
    planned: LinkFigures
    measured: LinkFigures
    findings: tuple[Finding, ...]
    remarks: tuple[str, ...] = ()
    detail: HeatMap | Table | None = None
    shortfall: str = ""
    missing: str = ""
    assumed: str = ""


def listed(names: list[str], most: int = 8) -> str:
    return ", ".join(names[:most]) + " and more" * (len(names) > most)
