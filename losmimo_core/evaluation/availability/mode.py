"""The link's modes: each rate, its fade margin, and for how much of the year rain and multipath leave it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from losmimo_core.basics.arrays import Indices, Levels
from losmimo_core.evaluation.availability.multipath import Multipath
from losmimo_core.evaluation.radio.direction import Direction
from losmimo_core.world.radio import Modulation

Bound = Literal["at least", "at most"] | None


@dataclass(frozen=True)
class Mode:
    """The link carries `throughput_bps` until it fades by more than `fade_margin_db`.

    The percentages are of an average year, and None where the plan gives no climate for them. With a `bound`, the
    rain is outside the range of ITU-R P.530, and the availability is known only to be at least, or at most, this.
    `worst_month_percent` is the availability in the worst month, of which the cross-polar outage is a share too.
    They are of the direction that is there for less time. The margin is the lower one, and `level_dbm` is what the
    weakest pair hears of one transmitter in that direction.
    """

    name: str
    throughput_bps: float
    fade_margin_db: float
    rain_outage_percent: float | None
    multipath_outage_percent: float | None
    bound: Bound
    level_dbm: float | None = None
    worst_month_percent: float | None = None
    cross_polar_outage_percent: float | None = None
    holds_in_wind: bool = True
    slowest: Modulation | None = None
    """That of its slowest stream."""
    is_return: bool = False
    """Whether the way back has the lower margin."""

    @property
    def availability_percent(self) -> float | None:
        outages = [part for part in (self.rain_outage_percent, self.multipath_outage_percent) if part is not None]
        return max(100 - sum(outages), 0.0) if outages else None


@dataclass(frozen=True, eq=False)
class Modes:
    """`modes` run from the fastest down. `streams` are each stream's modulation in clear air, if it reaches one.

    `promised` is the fastest mode that keeps the required availability, if one is required and any mode does.
    """

    modes: tuple[Mode, ...]
    streams: tuple[Modulation | None, ...]
    stream_snrs_db: Levels
    promised: Mode | None
    multipath: Multipath | None
    rain_revision: int | None
    senders: Indices
    """The rows of the transmit antennas that send."""
    rate_bps: float
    """What the link is good for: the promised rate or, with no availability required, the `leading` mode's."""
    directions: tuple[Direction, ...]
    table: Sequence[Modulation]

    @property
    def leading(self) -> Mode | None:
        """The mode that a headline names: the promised one, or else the fastest that holds in the wind."""
        return self.promised or fastest_in_wind(self.modes) or next(iter(self.modes), None)

    @property
    def budgeted(self) -> Modulation:
        """The modulation that the budget is drawn up for."""
        return (self.leading and self.leading.slowest) or min(self.table, key=lambda step: step.snr_db)

    @property
    def mimo_gain_db(self) -> float:
        """That of the leading mode's weaker direction, so that it adds up to that mode's margin."""
        worse = self.directions[-1 if self.leading and self.leading.is_return else 0]
        return worse.mimo_gain_db(self.budgeted)

    @property
    def causes(self) -> list[str]:
        """What the availabilities count: "rain", "multipath", both or neither."""
        return ["rain"] * (self.rain_revision is not None) + ["multipath"] * (self.multipath is not None)

    @property
    def sources(self) -> str:
        """The methods behind the availabilities, such as "rain: ITU-R P.530-19"."""
        revisions = {"rain": self.rain_revision, "multipath": self.multipath and self.multipath.revision}
        return "; ".join(f"{cause}: ITU-R P.530-{revision}" for cause, revision in revisions.items() if revision)


def fastest_in_wind(modes: Sequence[Mode]) -> Mode | None:
    return next((mode for mode in modes if mode.holds_in_wind), None)
