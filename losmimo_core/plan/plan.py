"""The immutable, checked plan."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from losmimo_core.basics.arrays import Array
from losmimo_core.basics.geometry import array_axes, direction
from losmimo_core.basics.units import SPEED_OF_LIGHT
from losmimo_core.plan.entries import Entries, changed
from losmimo_core.plan.kinds import as_text
from losmimo_core.plan.resolve import resolve
from losmimo_core.plan.sections import ENDS, Design, End, Environment, Link, Project, Radio, Site, Tolerance
from losmimo_core.plan.site import MapFrame

_NEVER_MOVES_ANTENNAS = ("project.", "tolerance.", "radio.modem_gap", "radio.max_bits", "environment.re")
_MOVES_ONLY_FOR_CAPACITY = (
    "radio.snr",
    "radio.tx_power",
    "radio.bandwidth",
    "radio.noise_figure",
    "tx.feeder",
    "rx.feeder",
)


@dataclass(frozen=True, eq=False)
class Plan:
    """What the user asked for. `entries` keeps it as typed; the sections hold it in SI units.

    `saved` is a layout found earlier, as a plan file stores it. It counts while its fingerprint is the plan's.
    """

    entries: Entries
    folder: Path | None
    project: Project
    link: Link
    tx: End
    rx: End
    design: Design
    radio: Radio
    environment: Environment
    site: Site
    tolerance: Tolerance
    map_frame: MapFrame | None
    saved: Mapping[str, object] | None = None

    def with_values(self, changes: Mapping[str, object]) -> "Plan":
        """Return a copy with other values, such as {"link.distance": "3 m"}. None removes a key."""
        return replace(make_plan(changed(self.entries, changes), self.folder), saved=self.saved)

    @property
    def wavelength(self) -> float:
        return SPEED_OF_LIGHT / self.link.frequency

    @property
    def direction(self) -> Array:
        """The unit vector from the transmit centre to the receive centre."""
        return direction(self.link.azimuth, self.link.elevation)

    @property
    def free_ends(self) -> tuple[str, ...]:
        """The ends at which a method has antennas to place."""
        return tuple(end for end in ENDS if self.end(end).is_free)

    @property
    def max_rank(self) -> int:
        return min(self.tx.count, self.rx.count) * self.radio.ports

    def end(self, name: str) -> End:
        return self.tx if name == "tx" else self.rx

    def centre(self, end: str) -> Array:
        """Return an array's centre [m] in the link frame."""
        return np.zeros(3) if end == "tx" else self.link.distance * self.direction

    def axes(self, end: str) -> Array:
        """Return an array's axes as the rows e1, e2 and e2 × e1."""
        given = self.end(end)
        if given.face_far_end:
            return array_axes(given.rotation - self.link.azimuth, given.tilt - self.link.elevation)
        return array_axes(given.rotation, given.tilt)

    def fingerprint(self) -> str:
        """Return a digest of all that decides the layout. Saved plans hold it, so it must never change."""
        ignored: tuple[str, ...] = _NEVER_MOVES_ANTENNAS + (
            _MOVES_ONLY_FOR_CAPACITY if self.design.objective == "rank" else ()
        )
        ignored += () if self.site.has_both_places else ("site.",)
        digest = hashlib.sha256()
        for key in sorted(self.entries):
            if not key.startswith(ignored) and not key.endswith((".layout", ".positions_m")):
                digest.update("".join(f"{key}={as_text(self.entries[key])};".lower().split()).encode())
        for end in (self.tx, self.rx):
            digest.update(b"" if end.positions_m is None else (end.positions_m.round(9) + 0.0).astype("<f8").tobytes())
        return digest.hexdigest()[:24]


def make_plan(values: Mapping[str, object], folder: Path | None = None) -> Plan:
    """Return the plan for keys as a plan file has them: {"link": {"frequency": "28 GHz"}}, or dotted.

    Layout files are looked for in `folder`. Raises `InputError`, which names the key at fault.
    """
    entries, sections = resolve(changed({}, values), folder)
    return Plan(entries, folder, **sections)
