"""The immutable, checked plan."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from losmimo_core.basics.arrays import Axes, Directions, Vector
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.geometry import array_axes, direction
from losmimo_core.basics.units import SPEED_OF_LIGHT
from losmimo_core.designs.methods import METHODS
from losmimo_core.evaluation.availability.modes import MOST_STREAMS
from losmimo_core.plan.aims import AIM_DIGEST, aim_digest, as_digested
from losmimo_core.plan.building.world import build_world
from losmimo_core.plan.checking.resolve import resolve
from losmimo_core.plan.checking.terrain import Grounds
from losmimo_core.plan.entries import Entries, changed, drops_result
from losmimo_core.plan.fields.field import Stage
from losmimo_core.plan.files.names import File, Files
from losmimo_core.plan.link_kind import kind_of
from losmimo_core.plan.sections import (
    ENDS,
    LISTS,
    Design,
    End,
    Environment,
    Link,
    Measurement,
    Project,
    Radio,
    Room,
    Site,
    Tolerance,
    Zone,
    field_of,
)
from losmimo_core.plan.sections.spread import idle_when_spread
from losmimo_core.world.layout import Layout
from losmimo_core.world.link_kind import LinkKind
from losmimo_core.world.map_frame import MapFrame
from losmimo_core.world.world import World


@dataclass(frozen=True)
class Source:
    """The file that a plan was read from, and what it held then."""

    path: Path
    text: str


@dataclass(frozen=True, eq=False)
class Plan:
    """What the user asked for. `entries` keeps it as typed; the sections and `lists` hold it in SI units.

    `derived` are the keys that follow from others, and `missing` says which of the site's files cannot be read.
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
    room: Room
    zone: Zone
    tolerance: Tolerance
    measurement: Measurement
    lists: Mapping[str, tuple[Any, ...]]
    map_frame: MapFrame | None
    grounds: Grounds | None
    derived: frozenset[str]
    missing: tuple[InputError, ...]
    saved: Mapping[str, object] | None = None
    source: Source | None = None

    def with_values(self, changes: Mapping[str, object]) -> "Plan":
        """Return a copy with other values, such as {"link.distance": "3 m"}. None removes a key."""
        plan = replace(make_plan(changed(self.entries, changes), self.folder), source=self.source)
        return plan.with_saved(None if drops_result(changes) else self.saved)

    def with_saved(self, saved: Mapping[str, object] | None) -> "Plan":
        """Return the plan holding a saved result, which also remembers the ground of a file that is missing."""
        if saved and self.missing and saved.get("fingerprint") == self.fingerprint():
            return replace(self, saved=saved, **resolve(self.entries, self.folder, saved)[1])
        return replace(self, saved=saved)

    @property
    def result(self) -> Mapping[str, object] | None:
        """The saved layout, if it counts. One with no digest of its aims holds whatever these are."""
        if not self.saved or self.saved.get("fingerprint") != self.fingerprint():
            return None
        return self.saved if self.saved.get(AIM_DIGEST) in (None, aim_digest(self)) else None

    @cached_property
    def kind(self) -> LinkKind:
        return kind_of(self.entries, self)

    @property
    def has_zone(self) -> bool:
        return self.zone.height is not None

    @property
    def is_spread(self) -> bool:
        """Whether the link has a zone or an end on several surfaces, for which the paper's methods do not hold."""
        return self.has_zone or bool(self.tx.surfaces)

    @property
    def has_data_sheet(self) -> bool:
        return bool(self.radio.data_sheet or self.lists["mode"])

    @property
    def has_modem(self) -> bool:
        """Whether the plan says how its radio steps down, or what it must keep."""
        return bool(self.has_data_sheet or self.radio.modulations or self.environment.required_availability)

    @property
    def has_modes(self) -> bool:
        """A hop has modes, and so has any link with a modem."""
        is_wanted = (self.has_modem or self.kind is LinkKind.HOP) and not self.has_zone
        return is_wanted and self.radio.bandwidth is not None and self.max_rank <= MOST_STREAMS

    @property
    def has_echo(self) -> bool:
        """Whether the plan names anything that reflects."""
        air, room = self.environment, self.room
        materials = [air.ground, room.material, room.floor_material, room.ceiling_material]
        return air.has_walls or any(materials) or any(wall.material for wall in self.lists["wall"])

    @property
    def is_searched(self) -> bool:
        """Whether the method may search, which no formula does."""
        return bool(self.free_ends) and not METHODS[self.design.method].is_closed_form

    @property
    def objective(self) -> str:
        """What a search aims at. By default, what the user buys: with a modem the promised rate, else the rank."""
        return self.design.objective or ("promised" if self.has_modem else "rank")

    @property
    def wavelength(self) -> float:
        return SPEED_OF_LIGHT / self.link.frequency

    @property
    def direction(self) -> Directions:
        """The unit vector from the transmit centre to the receive centre."""
        return direction(self.link.azimuth, self.link.elevation)

    @property
    def free_ends(self) -> tuple[str, ...]:
        """The ends at which a method has antennas to place."""
        return tuple(end for end in ENDS if self.end(end).is_free)

    @property
    def max_rank(self) -> int:
        return min(self.tx.count, self.rx.count) * self.radio.ports

    @property
    def origin(self) -> Vector:
        """Where the link frame's origin, the transmit centre, lies in the site's frame [m]."""
        if self.tx.position is None and self.rx.position is not None:
            return np.asarray(self.rx.position - self.centre("rx"))
        return np.array(self.tx.position or (0.0, 0.0, 0.0))

    def end(self, name: str) -> End:
        return self.tx if name == "tx" else self.rx

    def centre(self, end: str) -> Vector:
        """Return an array's centre [m] in the link frame."""
        return np.zeros(3) if end == "tx" else self.link.distance * self.direction

    def axes(self, end: str) -> Axes:
        """Return an array's axes as the rows e1, e2 and e2 × e1."""
        given = self.end(end)
        if given.face_far_end:
            return array_axes(given.rotation - self.link.azimuth, given.tilt - self.link.elevation)
        if self.site.has_both_places:  # the map says where the link runs, so an azimuth can only turn the frame
            return array_axes(given.rotation - self.link.azimuth, given.tilt)
        return array_axes(given.rotation, given.tilt)

    @cached_property
    def world(self) -> World:
        """What the plan means. The first use reads the site's files."""
        centres, axes = {end: self.centre(end) for end in ENDS}, {end: self.axes(end) for end in ENDS}
        return build_world(self, centres, axes, self.link.distance)

    def world_for(self, layout: Layout) -> World:
        """Return the world around a layout, which may come from elsewhere and stand otherwise than planned."""
        centres, axes = {a.end: a.centre for a in layout.arrays}, {a.end: a.axes for a in layout.arrays}
        is_as_planned = all(
            np.array_equal(centres[end], self.centre(end)) and np.array_equal(axes[end], self.axes(end)) for end in ENDS
        )
        world = self.world if is_as_planned else build_world(self, centres, axes, layout.distance)
        return world.around(layout.tx.positions, layout.rx.positions)

    def applies(self, key: str) -> bool:
        """Whether a value of `key` can change a result of this plan."""
        table, *number, _ = key.split(".")
        if idle_when_spread(self.entries, key):
            return False
        if table not in LISTS:
            return bool(field_of(key).applies(self, getattr(self, table)))
        items, row = self.lists[table], int(number[0]) - 1
        return row >= len(items) or bool(field_of(key).applies(self, items[row]))

    def fingerprint(self) -> str:
        """Return a digest of all that decides the layout. Saved plans hold it, so it must never change."""
        return self.digest(Stage.LAYOUT)

    def first_outdated(self, earlier: "Plan") -> Stage:
        """Return the first stage whose results for an earlier plan do not hold for this one."""
        keys = self.entries.keys() | earlier.entries.keys()
        files = [key for key in keys if isinstance(field_of(key).kind, File | Files)]
        # A digest knows a file by its name alone, and another folder may hold another of that name.
        moved = [field_of(key).stage(self) for key in files if self.entries.get(key) != earlier.entries.get(key)]
        if aim_digest(self) != aim_digest(earlier):
            return Stage.LAYOUT
        differing = (stage for stage in Stage if self.digest(stage) != earlier.digest(stage))
        return min([next(differing, Stage.TEXT), *moved])

    def digest(self, stage: Stage) -> str:
        """Return a digest that changes when a result of that stage is outdated."""
        digest = hashlib.sha256()
        for key, raw in sorted(self.entries.items()):
            field = field_of(key)
            if field.stage(self) <= stage and not field.counts_by_content:
                digest.update(as_digested(key, raw))
        for end in (self.tx, self.rx):
            digest.update(b"" if end.positions_m is None else (end.positions_m.round(9) + 0.0).astype("<f8").tobytes())
        return digest.hexdigest()[:24]


def make_plan(values: Mapping[str, object], folder: Path | None = None) -> Plan:
    """Return the plan for keys as a plan file has them: {"link": {"frequency": "28 GHz"}}, or dotted.

    Files are looked for in `folder`. Raises `InputError`, which names the key at fault.
    """
    entries, sections = resolve(changed({}, values), folder, {})
    return Plan(entries, folder, **sections)
