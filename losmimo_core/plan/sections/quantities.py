"""The kinds and ranges that several tables use."""

from losmimo_core.basics import limits, units
from losmimo_core.plan.fields.kinds import Choice, Quantity, Whole
from losmimo_core.plan.fields.ranges import Band
from losmimo_core.world.surfaces.materials import material_names

OFFSET = Quantity(units.LENGTH, "-1000 km", "1000 km")
SPAN = Quantity(units.LENGTH, "0 m", "1000 km")
GAP = Quantity(units.LENGTH, "1 um", "1000 km")
RANGE = Quantity(units.LENGTH, "1 mm", "100000 km")
TURN = Quantity(units.ANGLE, "-360 deg", "360 deg")
QUARTER = Quantity(units.ANGLE, "-90 deg", "90 deg")
LOSS = Quantity(units.LEVEL, "0 dB", "100 dB")
WIDTH = Band(units.FREQUENCY, "1 Hz", "1 THz")
RATE = Quantity(units.BIT_RATE, "1 bit/s", "1000000 Gbit/s")
COUNT = Whole(1, limits.ANTENNAS_PER_END)
SEED = Whole(0, 2**32 - 1)
MATERIAL = Choice(material_names())
