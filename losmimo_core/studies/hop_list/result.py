"""What is kept of one planned row. It is small, so that a long list takes no more memory than a short one."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from losmimo_core.advice.advice import Advice
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.messages import say
from losmimo_core.plan.entries import Entries
from losmimo_core.plan.plan import Plan, make_plan
from losmimo_core.reading.hop_list.rows import HopRow
from losmimo_core.studies.sheets import InstallerSheet

Place = tuple[float, float]
"""Latitude and longitude [deg]."""

NEW, ERROR, PENDING = "new", "error", "pending"
VERDICTS = ("doubles", "gains", "no-gain", NEW, ERROR, PENDING)


@dataclass(frozen=True)
class HopResult:
    """One row of a list, whose line in the file is `number`. Heights are above the ground, from the lowest up.

    `warnings` are those of its plan, the gravest first; `is_grave` says that the link does not work.
    `file` is the name under which the plan was saved, if it was.
    """

    number: int
    name: str
    verdict: str
    reason: str
    length_m: float | None = None
    before_bps: float | None = None
    after_bps: float | None = None
    tx_heights_m: tuple[float, ...] = ()
    rx_heights_m: tuple[float, ...] = ()
    tx_site: str = ""
    rx_site: str = ""
    tx_place: Place | None = None
    rx_place: Place | None = None
    warnings: tuple[Advice, ...] = ()
    is_grave: bool = False
    file: str | None = None
    entries: Entries = field(default_factory=dict, repr=False)
    folder: Path | None = field(default=None, repr=False)
    saved: Mapping[str, object] | None = field(default=None, repr=False)
    sheet: InstallerSheet | None = field(default=None, repr=False, compare=False)

    @property
    def is_planned(self) -> bool:
        return self.verdict not in (ERROR, PENDING)

    def plan(self) -> Plan:
        """Return the hop's plan, with its layout saved in it. Raises `InputError` where the row makes no plan."""
        if not self.entries:
            raise InputError(say("{} has no plan. {}", self.name, self.reason))
        return make_plan(self.entries, self.folder).with_saved(self.saved)


def pending(row: HopRow) -> HopResult:
    """Return what stands for a row until it is planned."""
    return HopResult(row.number, row.name, PENDING, "Not planned yet.")
