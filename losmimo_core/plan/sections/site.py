"""[site] and [[cover]]: where the link stands on the Earth, and what lies under it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

from losmimo_core.basics import units
from losmimo_core.plan.field import Stage, declare
from losmimo_core.plan.kinds import (
    LATITUDE,
    LONGITUDE,
    Quantity,
    Text,
)
from losmimo_core.plan.sections.quantities import (
    SPAN,
    TURN,
)

if TYPE_CHECKING:
    from losmimo_core.plan.plan import Plan

_ALTITUDE = Quantity(units.LENGTH, "-1 km", "100 km")


def _what_two_places_give(entries: Mapping[str, object]) -> tuple[str, ...]:
    has_both = all(f"site.{end}_{part}" in entries for end in ("tx", "rx") for part in ("latitude", "longitude"))
    return ("link.distance", "link.azimuth", "link.elevation", "bearing") if has_both else ()


def _with_a_place(plan: "Plan") -> Stage:
    """One place only pins the link to the map; two give its length."""
    return Stage.LAYOUT if plan.site.has_both_places else Stage.FIGURES


@dataclass(frozen=True)
class Site:
    tx_latitude: float | None = declare(
        LATITUDE, "Tx latitude", "On WGS84; north is positive.", replaces=_what_two_places_give, outdates=_with_a_place
    )
    tx_longitude: float | None = declare(
        LONGITUDE, "Tx longitude", "On WGS84; east is positive.", replaces=_what_two_places_give, outdates=_with_a_place
    )
    tx_altitude: float | None = declare(
        _ALTITUDE,
        "Tx altitude",
        "Of the array's centre, above the WGS84 ellipsoid.",
        replaces=_what_two_places_give,
        outdates=_with_a_place,
    )
    rx_latitude: float | None = declare(
        LATITUDE,
        "Rx latitude",
        "Both ends together set the distance, the elevation and the bearing.",
        replaces=_what_two_places_give,
        outdates=_with_a_place,
    )
    rx_longitude: float | None = declare(
        LONGITUDE, "Rx longitude", "On WGS84; east is positive.", replaces=_what_two_places_give, outdates=_with_a_place
    )
    rx_altitude: float | None = declare(
        _ALTITUDE,
        "Rx altitude",
        "Of the array's centre, above the WGS84 ellipsoid.",
        replaces=_what_two_places_give,
        outdates=_with_a_place,
    )
    bearing: float | None = declare(
        TURN,
        "Bearing",
        "With one end given: the compass bearing of the link frame's +y axis, clockwise from true north.",
        applies=lambda plan, site: (site.tx_latitude is None) != (site.rx_latitude is None),
        outdates=_with_a_place,
    )

    @property
    def has_both_places(self) -> bool:
        return self.tx_latitude is not None and self.rx_latitude is not None


@dataclass(frozen=True)
class Cover:
    """Trees or buildings along the path."""

    title: ClassVar[str] = "Trees and buildings"
    first: ClassVar[dict[str, object]] = {"name": "Trees", "start": "1 km", "stop": "1.2 km", "height": "15 m"}

    name: str = declare(Text(), "Name", "Shown on the profile.", "", outdates=Stage.TEXT)
    start: float = declare(SPAN, "From", "Where it starts, along the ground from the transmitter.", blank="required")
    stop: float | None = declare(
        SPAN, "To", "Where it ends. Leave it out for a single tree or house.", blank="one spot"
    )
    height: float = declare(
        Quantity(units.LENGTH, "0 m", "1000 m"),
        "Height",
        "Of the trees or buildings, above the ground.",
        blank="required",
    )
