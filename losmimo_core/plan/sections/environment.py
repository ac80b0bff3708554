"""[environment]: the air, the ground and flat walls."""

from dataclasses import dataclass

from losmimo_core.basics import units
from losmimo_core.plan.field import Stage, declare
from losmimo_core.plan.kinds import Quantity, Switch
from losmimo_core.plan.sections.quantities import (
    GAP,
    MATERIAL,
)

_RAIN = Quantity(units.RAIN_RATE, "0 mm/h", "500 mm/h")


@dataclass(frozen=True)
class Environment:
    gas: bool = declare(Switch(), "Gas absorption", "Oxygen and water vapour, by ITU-R P.676.", False)
    temperature: float = declare(
        Quantity(units.TEMPERATURE, "-100 °C", "70 °C"),
        "Temperature",
        "Of the air.",
        "15 °C",
        applies=lambda plan, air: air.gas,
    )
    pressure: float = declare(
        Quantity(units.PRESSURE, "1 hPa", "1200 hPa"),
        "Pressure",
        "Of the dry air, without the water vapour's share.",
        "1013.25 hPa",
        applies=lambda plan, air: air.gas,
    )
    water_vapour: float = declare(
        Quantity(units.DENSITY, "0 g/m3", "200 g/m3"),
        "Water vapour",
        "Its density.",
        "7.5 g/m3",
        applies=lambda plan, air: air.gas and air.humidity is None,
        replaces=("humidity",),
    )
    humidity: float | None = declare(
        Quantity(units.SHARE, "0 %", "100 %"),
        "Humidity",
        "Relative humidity, in place of the water vapour's density.",
        applies=lambda plan, air: air.gas,
        replaces=("water_vapour",),
    )
    rain_rate: float = declare(
        _RAIN, "Rain rate", "The figures are computed with this rain on the whole path.", "0 mm/h"
    )
    rain_rate_001: float | None = declare(
        _RAIN,
        "0.01 % rain rate",
        "The rate exceeded for 0.01 % of a year at the site. It gives the availability.",
        applies=lambda plan, air: plan.radio.bandwidth is not None,
    )
    required_throughput: float | None = declare(
        Quantity(units.BIT_RATE, "1 bit/s", "1000000 Gbit/s"),
        "Needed throughput",
        "The link counts as available above this. By default, half of its throughput without rain.",
        blank="half of dry",
        applies=lambda plan, air: air.rain_rate_001 is not None and plan.radio.bandwidth is not None,
        outdates=Stage.FIGURES,
    )
    ground: str | None = declare(
        MATERIAL,
        "Ground",
        "The material of a flat, reflecting ground or floor. It needs an end's height.",
        group="reflections",
    )
    left_wall: float | None = declare(
        GAP, "Left wall", "Its distance from the transmitter's centre, towards −x.", group="reflections"
    )
    right_wall: float | None = declare(
        GAP, "Right wall", "Its distance from the transmitter's centre, towards +x.", group="reflections"
    )
    back_wall: float | None = declare(
        GAP, "Back wall", "Its distance behind the transmitter's centre, towards −y.", group="reflections"
    )
    far_wall: float | None = declare(
        GAP, "Far wall", "Its distance beyond the receiver's centre, towards +y.", group="reflections"
    )
    ceiling: float | None = declare(
        GAP, "Ceiling", "Its height above the floor. It needs an end's height.", group="reflections"
    )
    wall_material: str = declare(
        MATERIAL,
        "Wall material",
        "Of the walls and the ceiling.",
        "concrete",
        group="reflections",
        applies=lambda plan, room: room.has_walls,
    )
    wall_thickness: float | None = declare(
        Quantity(units.LENGTH, "0.1 mm", "10 m"),
        "Wall thickness",
        "Of the walls and the ceiling. A thin wall also reflects from its far side.",
        group="reflections",
        blank="very thick",
        applies=lambda plan, room: room.has_walls,
    )

    @property
    def has_walls(self) -> bool:
        return any((self.left_wall, self.right_wall, self.back_wall, self.far_wall, self.ceiling))
