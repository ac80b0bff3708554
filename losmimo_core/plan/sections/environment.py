"""[environment]: the air, the ground and flat walls."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from losmimo_core.basics import units
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.messages import Length, say
from losmimo_core.evaluation.availability.rain import RAIN_REVISIONS
from losmimo_core.plan.fields.field import ON_A_HOP, Stage, declare
from losmimo_core.plan.fields.kinds import Choice, Kind, Quantity, Switch, Text, Whole
from losmimo_core.plan.files.names import Files
from losmimo_core.plan.link_kind import kind_of
from losmimo_core.plan.sections.quantities import (
    GAP,
    MATERIAL,
)
from losmimo_core.plan.sections.site import may_be_a_hop
from losmimo_core.world.hop.water import SALINITIES

if TYPE_CHECKING:
    from losmimo_core.plan.plan import Plan

OWN_MAPS = "this-computer"
"""As the climate: the maps that were imported on this computer, or else those of the itur package."""
_RAIN = Quantity(units.RAIN_RATE, "0 mm/h", "500 mm/h")


@dataclass(frozen=True)
class _Revision(Whole):
    def parse(self, raw: object, wavelength: float | None) -> int:
        if (revision := super().parse(raw, wavelength)) not in RAIN_REVISIONS:
            raise InputError("revision 18's path length can grow without bound, so it is not offered. Use 19 or 17.")
        return revision


def _is_a_hop_by_roughness(plan: "Plan") -> bool:
    others = {key: raw for key, raw in plan.entries.items() if key != "environment.roughness"}
    return plan.kind is not kind_of(others, plan)


def _multipath(kind: Kind, label: str, help: str, **behaviour: Any) -> Any:
    behaviour.setdefault("applies", may_be_a_hop)
    return declare(kind, label, help, outdates=Stage.FIGURES, **behaviour)


@dataclass(frozen=True)
class Environment:
    gas: bool = declare(
        Switch(), "Gas absorption", "Oxygen and water vapour, by ITU-R P.676.", False, essential=ON_A_HOP
    )
    temperature: float = declare(
        Quantity(units.TEMPERATURE, "-100 °C", "70 °C"),
        "Temperature",
        "Of the air, and of any water that reflects.",
        "15 °C",
        applies=lambda plan, air: air.gas or air.ground in SALINITIES,
        idle="It needs gas absorption, or water that reflects.",
    )
    pressure: float = declare(
        Quantity(units.PRESSURE, "1 hPa", "1200 hPa"),
        "Pressure",
        "Of the dry air, without the water vapour's share.",
        "1013.25 hPa",
        applies=lambda plan, air: air.gas,
        idle="It needs gas absorption.",
    )
    water_vapour: float = declare(
        Quantity(units.DENSITY, "0 g/m3", "200 g/m3"),
        "Water vapour",
        "Its density.",
        "7.5 g/m3",
        applies=lambda plan, air: air.gas and air.humidity is None,
        replaces=("humidity",),
        idle="It needs gas absorption, and no humidity.",
    )
    humidity: float | None = declare(
        Quantity(units.SHARE, "0 %", "100 %"),
        "Humidity",
        "Relative humidity, in place of the water vapour's density.",
        applies=lambda plan, air: air.gas,
        replaces=("water_vapour",),
        idle="It needs gas absorption.",
    )
    rain_rate: float = declare(
        _RAIN, "Rain rate", "The figures are computed with this rain on the whole path.", "0 mm/h"
    )
    climate: tuple[str, ...] | None = declare(
        Files("ITU's maps (*.zip *.txt *.csv)", (OWN_MAPS,)),
        "Climate maps",
        "A folder or ZIPs with ITU's maps, or this-computer for those imported. They give what is not typed.",
        applies=lambda plan, air: plan.site.has_both_places or air.climate,  # with no places it brings a warning
        outdates=Stage.FIGURES,
        idle="It needs both ends' places.",
    )
    climate_source: str = declare(
        Text(),
        "Climate's source",
        "Written by the planner: which figures came from which maps, and for what place.",
        "",
        outdates=Stage.TEXT,
    )
    rain_rate_001: float | None = declare(
        _RAIN,
        "0.01 % rain rate",
        "The rate exceeded for 0.01 % of a year at the site. It gives the availability.",
        applies=lambda plan, air: plan.radio.bandwidth is not None,
        essential=ON_A_HOP,
        idle="It needs a bandwidth, under Radio.",
    )
    required_throughput: float | None = declare(
        Quantity(units.BIT_RATE, "1 bit/s", "1000000 Gbit/s"),
        "Needed throughput",
        "The link counts as available above this. By default, half of its throughput without rain.",
        blank="half of dry",
        applies=lambda plan, air: air.rain_rate_001 is not None and plan.radio.bandwidth is not None,
        outdates=Stage.FIGURES,
        idle="It needs the 0.01 % rain rate and a bandwidth.",
        unit="Mbit/s",
    )
    rain_revision: int = declare(
        _Revision(17, 19),
        "Rain method",
        "The revision of ITU-R P.530 for rain: 19, or the older 17.",
        19,
        applies=lambda plan, air: air.rain_rate_001 is not None and plan.radio.bandwidth is not None,
        outdates=Stage.FIGURES,
        idle="It needs the 0.01 % rain rate and a bandwidth.",
    )
    dn1: float | None = _multipath(
        Quantity(units.NUMBER, "-2000", "0"),
        "Gradient dN1",
        "For multipath by ITU-R P.530-17: the gradient in N-units/km that is not exceeded for 1 % of a year.",
        replaces=("geoclimatic_factor", "dn75"),
        idle="It needs a hop, with the ends' heights.",
    )
    terrain_roughness: float | None = _multipath(
        Quantity(units.LENGTH, "0 m", "5 km"),
        "Area roughness",
        say("With dN1: the standard deviation of the terrain's height in a square of {}.", Length(110, unit="km")),
        applies=lambda plan, air: air.dn1 is not None,
        idle="It needs the gradient dN1.",
    )
    geoclimatic_factor: float | None = _multipath(
        Quantity(units.NUMBER, "1e-12", "1"),
        "Geoclimatic K",
        "For multipath by ITU-R P.530-19: its factor K, such as 1e-4. The map holds the logarithm.",
        replaces=("dn1", "terrain_roughness"),
        essential=ON_A_HOP,
        idle="It needs a hop, with the ends' heights.",
    )
    dn75: float | None = _multipath(
        Quantity(units.NUMBER, "0", "1000"),
        "Subrefraction dN75",
        "With K: the figure of that name on the maps of ITU-R P.530-19.",
        applies=lambda plan, air: air.geoclimatic_factor is not None,
        essential=ON_A_HOP,
        idle="It needs the geoclimatic K.",
    )
    required_availability: float | None = declare(
        Quantity(units.SHARE, "50 %", "99.99999 %"),
        "Needed availability",
        "The share of the year, such as 99.995 %. It gives the rate that can be promised.",
        applies=lambda plan, air: air.has_climate and plan.radio.bandwidth is not None,
        outdates=Stage.FIGURES,
        essential=ON_A_HOP,
        idle="It needs a bandwidth, and a figure for rain or multipath.",
    )
    ground: str | None = declare(
        Choice((*MATERIAL.options, *SALINITIES)),
        "Ground material",
        "The material of the ground, the water or the floor that reflects. It needs an end's height.",
        group="terrain",
        essential=ON_A_HOP,
    )
    roughness: float = declare(
        Quantity(units.LENGTH, "0 m", "100 m"),
        "Ground roughness",
        "The rms height of the waves or the crops on a hop's ground. It weakens the echo, and makes the link a hop.",
        "0 m",
        group="terrain",
        applies=lambda plan, air: (air.ground and may_be_a_hop(plan, air)) or _is_a_hop_by_roughness(plan),
        idle="It needs a ground that reflects.",
    )
    left_wall: float | None = declare(
        GAP,
        "Left wall",
        "Its distance from the transmitter's centre, towards −x.",
        group="reflections",
        diagram="walls",
    )
    right_wall: float | None = declare(
        GAP,
        "Right wall",
        "Its distance from the transmitter's centre, towards +x.",
        group="reflections",
        diagram="walls",
    )
    back_wall: float | None = declare(
        GAP,
        "Back wall",
        "Its distance behind the transmitter's centre, towards −y.",
        group="reflections",
        diagram="walls",
    )
    far_wall: float | None = declare(
        GAP, "Far wall", "Its distance beyond the receiver's centre, towards +y.", group="reflections", diagram="walls"
    )
    ceiling: float | None = declare(
        GAP, "Ceiling", "Its height above the floor. It needs an end's height.", group="reflections"
    )
    wall_material: str = declare(
        MATERIAL,
        "Flat-wall material",
        "Of the walls and the ceiling.",
        "concrete",
        group="reflections",
        applies=lambda plan, room: room.has_walls,
        idle="It needs a flat wall or a ceiling.",
    )
    wall_thickness: float | None = declare(
        Quantity(units.LENGTH, "0.1 mm", "10 m"),
        "Flat-wall thickness",
        "Of the walls and the ceiling. A thin wall also reflects from its far side.",
        group="reflections",
        blank="very thick",
        applies=lambda plan, room: room.has_walls,
        idle="It needs a flat wall or a ceiling.",
        unit="mm",
    )

    @property
    def has_climate(self) -> bool:
        return any(figure is not None for figure in (self.rain_rate_001, self.dn1, self.geoclimatic_factor))

    @property
    def has_walls(self) -> bool:
        return any((self.left_wall, self.right_wall, self.back_wall, self.far_wall, self.ceiling))
