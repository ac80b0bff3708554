"""Every plan field, declared once: its kind, range, default, label and help text.

The plan file, the panel, `--set`, sweeps and the reference page all read these declarations.
Values are in SI units and radians; levels are in dB, power in dBm, pressure in hPa.
"""

from dataclasses import dataclass, field, fields
from typing import Any

from losmimo_core.basics import limits, units
from losmimo_core.basics.arrays import Array
from losmimo_core.plan.kinds import (
    LATITUDE,
    LONGITUDE,
    Choice,
    Coordinates,
    Kind,
    Pair,
    Quantity,
    Rectangles,
    Several,
    Switch,
    Text,
    Whole,
)

METHOD_NAMES = (
    "auto",
    "fixed",
    "paraxial",
    "uniform-search",
    "skewed",
    "subarrays",
    "subarrays-search",
    "independent-subarrays",
    "freeform",
)
MATERIALS = (
    "concrete",
    "brick",
    "plasterboard",
    "wood",
    "glass",
    "ceiling-board",
    "chipboard",
    "plywood",
    "marble",
    "floorboard",
    "metal",
    "very-dry-ground",
    "medium-dry-ground",
    "wet-ground",
)


@dataclass(frozen=True)
class Field:
    """`default` is written as a user would write it. `group` is the panel's section, where not the table's own."""

    kind: Kind
    label: str
    help: str
    default: object = None
    group: str = ""
    blank: str = "none"


def _field(kind: Kind, label: str, help: str, default: object = None, group: str = "", blank: str = "none") -> Any:
    return field(metadata={"field": Field(kind, label, help, default, group, blank)})


OFFSET = Quantity(units.LENGTH, "-1000 km", "1000 km")
_SPAN = Quantity(units.LENGTH, "0 m", "1000 km")
_GAP = Quantity(units.LENGTH, "1 um", "1000 km")
_RANGE = Quantity(units.LENGTH, "1 mm", "100000 km")
_TURN = Quantity(units.ANGLE, "-360 deg", "360 deg")
_QUARTER = Quantity(units.ANGLE, "-90 deg", "90 deg")
_LOSS = Quantity(units.LEVEL, "0 dB", "100 dB")
_WIDTH = Quantity(units.FREQUENCY, "1 Hz", "1 THz")
_RAIN = Quantity(units.RAIN_RATE, "0 mm/h", "500 mm/h")
_ALTITUDE = Quantity(units.LENGTH, "-1 km", "100 km")
_COUNT = Whole(1, limits.ANTENNAS_PER_END)
_SEED = Whole(0, 2**32 - 1)
_AIM_ERROR = Quantity(units.ANGLE, "0 deg", "90 deg")
_PATTERNS = Choice(
    ("isotropic", "cos", "3gpp", "dish"),
    {"cos^q": "cos", "cosq": "cos", "cosine": "cos", "38.901": "3gpp", "tr38901": "3gpp", "3gpp-38.901": "3gpp"},
)


@dataclass(frozen=True)
class Link:
    frequency: float = _field(
        Quantity(units.FREQUENCY, "1 MHz", "10 THz"), "Frequency", "The carrier frequency.", blank="required"
    )
    distance: float = _field(_RANGE, "Distance", "From the centre of one array to that of the other.", blank="required")
    azimuth: float = _field(_TURN, "Azimuth", "Of the receiver, from +y towards +x. No compass bearing.", "0 deg")
    elevation: float = _field(_QUARTER, "Elevation", "Of the receiver, above the horizontal.", "0 deg")


@dataclass(frozen=True, eq=False)
class End:
    elements: tuple[int, int] = _field(
        Pair(_COUNT, 1), "Antennas", "Along axes 1 and 2, such as 4 x 4. One number is a line.", blank="required"
    )
    spacing: tuple[float, float] | None = _field(
        Pair(_SPAN), "Spacing", "One length, or one for each axis. Leave it out to have it designed.", blank="designed"
    )
    layout: str | None = _field(
        Text(),
        "Layout file",
        "A file with this array's own coordinates, in place of antennas and spacing. Relative to the plan file.",
    )
    layout_unit: str | None = _field(
        Choice(tuple(units.LENGTH.units)), "File's unit", "The unit of a layout file that names none."
    )
    layout_columns: str | None = _field(
        Text(), "File's columns", "The columns of a layout file that does not name them, such as name,x,y,z."
    )
    layout_decimal: str | None = _field(
        Choice(("point", "comma")), "File's decimal mark", "For a layout file whose numbers leave it open."
    )
    layout_sheet: str | None = _field(Text(), "File's sheet", "For a workbook with numbers on several sheets.")
    layout_crs: str | None = _field(
        Text(), "File's map system", "For a layout file in map coordinates: their system, such as EPSG:32632."
    )
    positions_m: Array | None = _field(
        Coordinates(),
        "Positions",
        "Rows of [u, v] or [u, v, depth] in metres from the centre. Editing by hand writes these.",
    )
    pinned: tuple[int, ...] | None = _field(
        Several(_COUNT, 0, limits.ANTENNAS_PER_END),
        "Pinned numbers",
        "The antennas, counted from 1, that freeform leaves where the positions put them.",
    )
    face_far_end: bool = _field(
        Switch(),
        "Face the far end",
        "Turn the array square to the link. Rotation and tilt then count from there.",
        False,
    )
    rotation: float = _field(_TURN, "Rotation", "About the vertical, anticlockwise seen from above.", "0 deg")
    tilt: float = _field(_TURN, "Tilt", "About axis 1. Positive leans the top towards +y.", "0 deg")
    max_size: tuple[float, float] | None = _field(
        Pair(_SPAN),
        "area",
        "The mounting area along axes 1 and 2, centred on the array. It bounds the antennas' centres.",
        group="limits",
    )
    min_spacing: float = _field(
        _SPAN,
        "least gap",
        "The least distance between two antennas' centres: the antenna's own size.",
        "0.5 lambda",
        "limits",
    )
    keep_out: tuple[tuple[float, ...], ...] | None = _field(
        Rectangles(OFFSET),
        "keep-outs",
        "Rectangles where no antenna's centre may lie, each u1; v1; u2; v2. Put a | between two.",
        group="limits",
    )
    grid: float | None = _field(
        _GAP, "grid", "Antennas stand on whole multiples of this pitch from the centre.", group="limits"
    )
    gain: float = _field(
        Quantity(units.GAIN, "-50 dBi", "90 dBi"),
        "gain",
        "One element's peak gain. It counts in a link budget, and sets a dish's beam.",
        "0 dBi",
        "elements",
    )
    pattern: str = _field(_PATTERNS, "pattern", "The shape of one element's pattern.", "isotropic", "elements")
    pattern_exponent: float = _field(
        Quantity(units.NUMBER, "0", "1000"),
        "exponent q",
        "The power pattern is cos^q of the angle off boresight.",
        2,
        "elements",
    )
    aim: str | None = _field(
        Choice(("normal", "far-end")),
        "aim",
        "Elements face along the array's normal, or each aims at the far array's centre. Dishes aim there by default.",
        group="elements",
        blank="by pattern",
    )
    feeder_loss: float = _field(_LOSS, "feeder loss", "Between the radio and each antenna.", "0 dB", "budget")
    height: float | None = _field(
        _GAP,
        "height",
        "Of the array's centre above flat ground. Both heights together set the elevation.",
        group="reflections",
    )

    @property
    def count(self) -> int:
        return self.elements[0] * self.elements[1]

    @property
    def is_given(self) -> bool:
        """Whether the plan says where every antenna of this end stands."""
        return self.spacing is not None or (self.positions_m is not None and self.pinned is None)

    @property
    def is_free(self) -> bool:
        """Whether a method has antennas to place at this end."""
        return not self.is_given and self.count > 1 and len(set(self.pinned or ())) < self.count


@dataclass(frozen=True)
class Design:
    method: str = _field(
        Choice(METHOD_NAMES, {"sub-arrays": "subarrays", "free-form": "freeform"}),
        "Method",
        "How the antennas are placed.",
        "auto",
    )
    order: int = _field(Whole(1, 1000), "Order", "Multiplies the product of the spacings. 1 is the smallest array.", 1)
    subarrays: tuple[int, int] | None = _field(
        Pair(Whole(1, limits.SUBARRAYS)),
        "Sub-arrays",
        "How many; along each axis for a planar array. 4 where the antennas allow it.",
        blank="4",
    )
    split: tuple[int, ...] | None = _field(
        Several(_COUNT, 1, limits.SUBARRAYS // 2),
        "Split",
        "Antennas in each sub-array of one half of a line, outermost first.",
        blank="even",
    )
    subarray_pitch: tuple[float, float] | None = _field(
        Pair(_GAP), "Pitch", "Between the centres of independent sub-arrays.", blank="side by side"
    )
    model: str = _field(
        Choice(("exact", "subarray")),
        "Search model",
        "The channel that subarrays-search scores: exact is Design 1, subarray Design 2.",
        "exact",
    )
    search: str = _field(
        Choice(("fast", "grid"), {"exhaustive": "grid"}),
        "Search",
        "A fast global search, or the paper's exhaustive grid.",
        "fast",
    )
    search_from: tuple[float, ...] | None = _field(
        Several(_GAP, 1, 128),
        "From",
        "The least spacing tried: one length, or one for each spacing searched.",
        blank="least gap",
    )
    search_to: tuple[float, ...] | None = _field(
        Several(_GAP, 1, 128), "To", "The largest spacing tried: one length, or one for each.", blank="automatic"
    )
    search_step: tuple[float, ...] | None = _field(
        Several(_GAP, 1, 128),
        "Step",
        "Of the grid: one length, or one for each. By default there are 200 steps.",
        blank="200 steps",
    )
    objective: str = _field(Choice(("rank", "capacity")), "Objective", "What a search makes largest.", "rank")
    distance_range: tuple[float, float] | None = _field(
        Several(_RANGE, 2, 2),
        "Worst over range",
        "Optimise the worst case between these two distances, such as 90 m; 110 m.",
    )
    band: float | None = _field(
        _WIDTH, "Worst over band", "Optimise the worst case over a band of this width about the carrier."
    )
    symmetric: bool = _field(
        Switch(), "Mirror-symmetric", "Keep a freeform layout the same on both sides of its centre.", False
    )
    seed: int = _field(_SEED, "Seed", "The same seed gives the same layout.", 0)


@dataclass(frozen=True)
class Radio:
    snr: float = _field(
        Quantity(units.LEVEL, "-100 dB", "150 dB"),
        "Reference SNR",
        "Of one antenna pair with the whole power, in clear air. A link budget takes its place.",
        "20 dB",
    )
    polarisation: str = _field(
        Choice(("vertical", "horizontal", "dual")),
        "Polarisation",
        "Dual doubles the streams and shares the same power.",
        "vertical",
    )
    xpd: float | None = _field(_LOSS, "Cross-polar", "The cross-polar discrimination of the link.", blank="ideal")
    tx_power: float | None = _field(
        Quantity(units.POWER, "-100 dBm", "100 dBm"),
        "Total power",
        "Of all transmit antennas together. It turns the link budget on.",
        group="budget",
        blank="off",
    )
    bandwidth: float | None = _field(_WIDTH, "Bandwidth", "Sets the noise and the throughput.", group="budget")
    noise_figure: float = _field(_LOSS, "Noise figure", "Of the receiver.", "0 dB", "budget")
    modem_gap: float | None = _field(
        _LOSS, "Modem gap", "How far the modem stays from Shannon's limit.", group="budget"
    )
    max_bits: float | None = _field(
        Quantity(units.NUMBER, "0.1", "32"),
        "Most bits a symbol",
        "Of the highest modulation: 8 for 256-QAM.",
        group="budget",
    )

    @property
    def ports(self) -> int:
        """How many signals each antenna carries."""
        return 2 if self.polarisation == "dual" else 1


@dataclass(frozen=True)
class Environment:
    gas: bool = _field(Switch(), "Gas absorption", "Oxygen and water vapour, by ITU-R P.676.", False)
    temperature: float = _field(Quantity(units.TEMPERATURE, "-100 °C", "70 °C"), "Temperature", "Of the air.", "15 °C")
    pressure: float = _field(
        Quantity(units.PRESSURE, "1 hPa", "1200 hPa"),
        "Pressure",
        "Of the dry air, without the water vapour's share.",
        "1013.25 hPa",
    )
    water_vapour: float = _field(
        Quantity(units.DENSITY, "0 g/m3", "200 g/m3"), "Water vapour", "Its density.", "7.5 g/m3"
    )
    humidity: float | None = _field(
        Quantity(units.SHARE, "0 %", "100 %"), "Humidity", "Relative humidity, in place of the water vapour's density."
    )
    rain_rate: float = _field(_RAIN, "Rain rate", "The rain in which the figures are computed.", "0 mm/h")
    rain_rate_001: float | None = _field(
        _RAIN, "0.01 % rain rate", "The rate exceeded for 0.01 % of a year at the site. It gives the availability."
    )
    required_throughput: float | None = _field(
        Quantity(units.BIT_RATE, "1 bit/s", "1000000 Gbit/s"),
        "Needed throughput",
        "The link counts as available above this. By default, half of its throughput without rain.",
        blank="half of dry",
    )
    ground: str | None = _field(
        Choice(MATERIALS),
        "Ground",
        "The material of a flat, reflecting ground or floor. It needs an end's height.",
        group="reflections",
    )
    left_wall: float | None = _field(
        _GAP, "Left wall", "Its distance from the transmitter's centre, towards −x.", group="reflections"
    )
    right_wall: float | None = _field(
        _GAP, "Right wall", "Its distance from the transmitter's centre, towards +x.", group="reflections"
    )
    back_wall: float | None = _field(
        _GAP, "Back wall", "Its distance behind the transmitter's centre, towards −y.", group="reflections"
    )
    far_wall: float | None = _field(
        _GAP, "Far wall", "Its distance beyond the receiver's centre, towards +y.", group="reflections"
    )
    ceiling: float | None = _field(
        _GAP, "Ceiling", "Its height above the floor. It needs an end's height.", group="reflections"
    )
    wall_material: str = _field(
        Choice(MATERIALS), "Wall material", "Of the walls and the ceiling.", "concrete", "reflections"
    )


@dataclass(frozen=True)
class Site:
    tx_latitude: float | None = _field(LATITUDE, "Tx latitude", "On WGS84; north is positive.")
    tx_longitude: float | None = _field(LONGITUDE, "Tx longitude", "On WGS84; east is positive.")
    tx_altitude: float | None = _field(_ALTITUDE, "Tx altitude", "Of the array's centre, above the WGS84 ellipsoid.")
    rx_latitude: float | None = _field(
        LATITUDE, "Rx latitude", "Both ends together set the distance, the elevation and the bearing."
    )
    rx_longitude: float | None = _field(LONGITUDE, "Rx longitude", "On WGS84; east is positive.")
    rx_altitude: float | None = _field(_ALTITUDE, "Rx altitude", "Of the array's centre, above the WGS84 ellipsoid.")
    bearing: float | None = _field(
        _TURN,
        "Bearing",
        "With one end given: the compass bearing of the link frame's +y axis, clockwise from true north.",
    )

    @property
    def has_both_places(self) -> bool:
        return self.tx_latitude is not None and self.rx_latitude is not None


@dataclass(frozen=True)
class Tolerance:
    position: float = _field(
        _SPAN, "Position", "One standard deviation on each axis, for every antenna of both ends.", "0 mm"
    )
    rotation: float = _field(_AIM_ERROR, "Rotation", "One standard deviation of each array's rotation.", "0 deg")
    tilt: float = _field(_AIM_ERROR, "Tilt", "One standard deviation of each array's tilt.", "0 deg")
    distance: float = _field(_SPAN, "Distance", "One standard deviation of the link's length.", "0 m")
    failures: float = _field(
        Quantity(units.SHARE, "0 %", "100 %"), "Failed antennas", "The chance that an antenna is dead.", "0 %"
    )
    trials: int = _field(Whole(1, limits.TRIALS), "Trials", "How many installations are simulated.", 1000)
    seed: int = _field(_SEED, "Seed", "The same seed gives the same result.", 0)
    keep: float = _field(
        Quantity(units.SHARE, "1 %", "99.99 %"),
        "Capacity to keep",
        "For the inverse question: the share of the capacity to keep.",
        "95 %",
    )
    confidence: float = _field(
        Quantity(units.SHARE, "50 %", "99.9 %"),
        "In installations",
        "For the inverse question: the share of installations that must keep it.",
        "95 %",
    )


@dataclass(frozen=True)
class Project:
    name: str = _field(Text(), "Name", "The title of the report and the exports.", "")
    notes: str = _field(Text(), "Notes", "Printed in the report.", "")


SECTIONS: dict[str, type] = {
    "project": Project,
    "link": Link,
    "tx": End,
    "rx": End,
    "design": Design,
    "radio": Radio,
    "environment": Environment,
    "site": Site,
    "tolerance": Tolerance,
}
FIELDS: dict[str, Field] = {
    f"{name}.{declared.name}": declared.metadata["field"]
    for name, section in SECTIONS.items()
    for declared in fields(section)
}
ENDS = ("tx", "rx")
END_TITLES = {"tx": "transmitter", "rx": "receiver"}


def other_end(end: str) -> str:
    return "rx" if end == "tx" else "tx"
