"""[site] and [[cover]]: where the link stands on the Earth, and what lies under it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

from losmimo_core.basics import units
from losmimo_core.plan.fields.field import ON_A_HOP, Condition, Stage, declare
from losmimo_core.plan.fields.kinds import LATITUDE, LONGITUDE, Choice, Quantity, Ratio, Text
from losmimo_core.plan.fields.ranges import Range
from losmimo_core.plan.files.names import File, Files
from losmimo_core.plan.sections.quantities import (
    SPAN,
    TURN,
)
from losmimo_core.world.link_kind import LinkKind

if TYPE_CHECKING:
    from losmimo_core.plan.plan import Plan

_ALTITUDE = Quantity(units.LENGTH, "-1 km", "100 km")
_K_FACTOR = Ratio(units.NUMBER, "0.1", "1000000")


def _what_two_places_give(entries: Mapping[str, object]) -> tuple[str, ...]:
    has_both = all(f"site.{end}_{part}" in entries for end in ("tx", "rx") for part in ("latitude", "longitude"))
    return ("link.distance", "link.azimuth", "link.elevation", "bearing") if has_both else ()


def _with_a_place(plan: "Plan") -> Stage:
    """One place only pins the link to the map; two give its length, and terrain its ground."""
    return Stage.LAYOUT if plan.site.has_both_places or plan.site.terrain else Stage.FIGURES


def _what_a_ground_gives(entries: Mapping[str, object]) -> tuple[str, ...]:
    return ("link.elevation", *(f"{end}_altitude" for end in ("tx", "rx") if f"{end}.height" in entries))


def may_be_a_hop(plan: "Plan", own: object) -> bool:
    """Whether it is one, or a key of a hop's path would make it one."""
    return plan.tx.height is not None and plan.project.kind in (None, LinkKind.HOP)


def _needs_altitude(end: str) -> Condition:
    return lambda plan, site: plan.grounds is None or f"site.{end}_altitude" in plan.entries


def _ground(end: str) -> Any:
    return declare(
        Quantity(units.LENGTH, "-1 km", "10 km"),
        f"{end.capitalize()} ground level",
        "Above sea level, where there is no terrain file or profile. The ground between the ends counts as smooth.",
        essential=ON_A_HOP,
        idle="It needs a hop, with the ends' heights, and no terrain file or profile.",
        diagram="heights",
        applies=lambda plan, site: may_be_a_hop(plan, site) and not (site.terrain or site.profile),
        replaces=lambda entries: ("terrain", "profile", *_what_a_ground_gives(entries)),
    )


@dataclass(frozen=True)
class Site:
    tx_name: str = declare(
        Text(),
        "Tx site name",
        "Shown on the profile, the map and the rigger's sheet.",
        "",
        outdates=Stage.TEXT,
        essential=ON_A_HOP,
    )
    rx_name: str = declare(
        Text(),
        "Rx site name",
        "Shown on the profile, the map and the rigger's sheet.",
        "",
        outdates=Stage.TEXT,
        essential=ON_A_HOP,
    )
    tx_latitude: float | None = declare(
        LATITUDE,
        "Tx latitude",
        "On WGS84; north is positive.",
        replaces=_what_two_places_give,
        outdates=_with_a_place,
        essential=ON_A_HOP,
    )
    tx_longitude: float | None = declare(
        LONGITUDE,
        "Tx longitude",
        "On WGS84; east is positive.",
        replaces=_what_two_places_give,
        outdates=_with_a_place,
        essential=ON_A_HOP,
    )
    tx_altitude: float | None = declare(
        _ALTITUDE,
        "Tx altitude",
        "Of the array's centre, above the WGS84 ellipsoid, as GNSS gives it. Not above sea level.",
        applies=_needs_altitude("tx"),
        replaces=_what_two_places_give,
        outdates=_with_a_place,
        idle="It follows from the ground and the height.",
        diagram="heights",
    )
    rx_latitude: float | None = declare(
        LATITUDE,
        "Rx latitude",
        "Both ends together set the distance, the elevation and the bearing.",
        replaces=_what_two_places_give,
        outdates=_with_a_place,
        essential=ON_A_HOP,
    )
    rx_longitude: float | None = declare(
        LONGITUDE,
        "Rx longitude",
        "On WGS84; east is positive.",
        replaces=_what_two_places_give,
        outdates=_with_a_place,
        essential=ON_A_HOP,
    )
    rx_altitude: float | None = declare(
        _ALTITUDE,
        "Rx altitude",
        "Of the array's centre, above the WGS84 ellipsoid, as GNSS gives it. Not above sea level.",
        applies=_needs_altitude("rx"),
        replaces=_what_two_places_give,
        outdates=_with_a_place,
        idle="It follows from the ground and the height.",
        diagram="heights",
    )
    bearing: float | None = declare(
        TURN,
        "Bearing",
        "With one end given: the compass bearing of the link frame's +y axis, clockwise from true north.",
        group="terrain",
        applies=lambda plan, site: not site.has_both_places and (plan.map_frame or plan.kind is LinkKind.HOP),
        outdates=_with_a_place,
        essential=ON_A_HOP,
        idle="It needs a hop or one end's place. Two places give it.",
        diagram="bearing",
    )
    terrain: tuple[str, ...] | None = declare(
        Files("Terrain (*.hgt *.zip *.gz *.tif *.tiff *.dt0 *.dt1 *.dt2)"),
        "Terrain files",
        "SRTM, GeoTIFF or DTED files, or folders of them. Each end then stands its height above their ground.",
        group="terrain",
        replaces=lambda entries: ("profile", "tx_ground", "rx_ground", *_what_a_ground_gives(entries)),
        essential=ON_A_HOP,
    )
    terrain_unit: str | None = declare(
        Choice(("m", "ft")),
        "Terrain's unit",
        "Of the heights in terrain files that name none.",
        group="terrain",
        blank="from the file",
        applies=lambda plan, site: site.terrain,
        idle="It needs terrain files.",
    )
    profile: str | None = declare(
        File("Profiles (*.csv *.txt *.tsv *.xlsx)"),
        "Profile table",
        "In place of terrain files: the columns distance_km, height_m and, if known, cover_m. It sets the distance.",
        group="terrain",
        replaces=lambda entries: ("terrain", "tx_ground", "rx_ground", "link.distance", *_what_a_ground_gives(entries)),
    )
    tx_ground: float | None = _ground("tx")
    rx_ground: float | None = _ground("rx")
    k_factor: float = declare(
        _K_FACTOR,
        "Refraction k",
        "Multiplies the Earth's radius, for the bending of rays by the air.",
        "4/3",
        group="terrain",
        applies=may_be_a_hop,
        idle="It needs a hop, with the ends' heights.",
    )
    k_range: tuple[float, float] | None = declare(
        Range(_K_FACTOR),
        "Worst over k",
        "Judge and design the hop on its worst k between these two, such as 2/3 to 10.",
        group="terrain",
        applies=may_be_a_hop,
        essential=ON_A_HOP,
        idle="It needs a hop, with the ends' heights.",
    )

    @property
    def has_both_places(self) -> bool:
        return self.tx_latitude is not None and self.rx_latitude is not None


@dataclass(frozen=True)
class Cover:
    """Trees or buildings along the path."""

    title: ClassVar[str] = "Trees and buildings"

    name: str = declare(Text(), "Name", "Shown on the profile.", "", outdates=Stage.TEXT)
    start: float = declare(
        SPAN, "From", "Where it starts, along the ground from the transmitter.", blank="required", unit="km"
    )
    stop: float | None = declare(
        SPAN, "To", "Where it ends. Leave it out for a single tree or house.", blank="one spot", unit="km"
    )
    height: float = declare(
        Quantity(units.LENGTH, "0 m", "1000 m"),
        "Height",
        "Of the trees or buildings, above the ground.",
        blank="required",
    )

    @property
    def span(self) -> tuple[float, float]:
        start, stop = sorted((self.start, self.start if self.stop is None else self.stop))
        return start, stop
