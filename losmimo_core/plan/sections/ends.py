"""[tx] and [rx]."""

from dataclasses import dataclass

from losmimo_core.basics import limits, units
from losmimo_core.basics.arrays import Reals
from losmimo_core.plan.fields.field import ALWAYS, IN_A_ROOM, IN_A_STUDY, ON_A_HOP, Stage, declare
from losmimo_core.plan.fields.kinds import Choice, Coordinates, Pair, Quantity, Rectangles, Several, Switch, Text
from losmimo_core.plan.fields.shapes import Corners, Holes
from losmimo_core.plan.files.names import File
from losmimo_core.plan.sections.design import with_modem, with_power
from losmimo_core.plan.sections.quantities import (
    COUNT,
    GAP,
    LOSS,
    OFFSET,
    SPAN,
    TURN,
)
from losmimo_core.plan.sections.room import COORDINATE, Names

_PATTERNS = Choice(
    ("isotropic", "cos", "3gpp", "dish", "horn"),
    {"cos^q": "cos", "cosq": "cos", "cosine": "cos", "38.901": "3gpp", "tr38901": "3gpp", "3gpp-38.901": "3gpp"},
)
_LAYOUT_FILE = ("layout", "layout_unit", "layout_columns", "layout_decimal", "layout_sheet", "layout_crs")
_PLACED = (*_LAYOUT_FILE, "positions_m", "pinned")
OF_A_FLAT_ARRAY = (
    "position",
    "height",
    "spacing",
    "rotation",
    "tilt",
    "face_far_end",
    "max_size",
    "outline",
    *_LAYOUT_FILE,
)
OF_A_MOUNT = ("max_size", "outline", "keep_out", "grid", "max_separation", "min_height", "max_height")
FROM_BOTH_POSITIONS = ("link.distance", "link.azimuth", "link.elevation")


@dataclass(frozen=True, eq=False)
class End:
    elements: tuple[int, int] = declare(
        Pair(COUNT, 1),
        "Antennas",
        "Across (u, axis 1) and up (v, axis 2), such as 4 x 4. One number is a row, and 1 x 2 is one above the other. "
        "On several surfaces only their count matters.",
        blank="required",
        replaces=_PLACED,
        shapes_layout=True,
        essential=ALWAYS,
        diagram="face",
    )
    spacing: tuple[float, float] | None = declare(
        Pair(SPAN),
        "Spacing",
        "One length, or one for each axis. Leave it out to have it designed.",
        blank="designed",
        applies=lambda plan, end: end.positions_m is None and end.count > 1,
        replaces=_PLACED,
        shapes_layout=True,
        essential=ALWAYS,
        idle="There is one antenna, or the antennas are placed one by one.",
        diagram="face",
    )
    layout: str | None = declare(
        File("Coordinates (*)"),
        "Layout file",
        "A file with this array's own coordinates, in place of antennas and spacing. Relative to the plan file.",
        replaces=("elements", "spacing", "positions_m", "pinned"),
        counts_by_content=True,
    )
    layout_unit: str | None = declare(
        Choice(tuple(units.LENGTH.units)),
        "File's unit",
        "The unit of a layout file that names none.",
        applies=lambda plan, end: end.layout is not None,
        idle="It needs a layout file.",
    )
    layout_columns: str | None = declare(
        Text(),
        "File's columns",
        "The columns of a layout file that does not name them, such as name,x,y,z.",
        applies=lambda plan, end: end.layout is not None,
        idle="It needs a layout file.",
    )
    layout_decimal: str | None = declare(
        Choice(("point", "comma")),
        "File's decimal mark",
        "For a layout file whose numbers leave it open.",
        applies=lambda plan, end: end.layout is not None,
        idle="It needs a layout file.",
    )
    layout_sheet: str | None = declare(
        Text(),
        "File's sheet",
        "For a workbook with numbers on several sheets.",
        applies=lambda plan, end: end.layout is not None,
        idle="It needs a layout file.",
    )
    layout_crs: str | None = declare(
        Text(),
        "File's map system",
        "For a layout file in map coordinates: their system, such as EPSG:32632.",
        applies=lambda plan, end: end.layout is not None,
        idle="It needs a layout file.",
    )
    positions_m: Reals | None = declare(
        Coordinates(),
        "Positions",
        "Rows of [u, v] or [u, v, depth] in metres from the centre. Editing by hand writes these.",
        applies=lambda plan, end: False,
        replaces=("elements", "spacing", *_LAYOUT_FILE),
        counts_by_content=True,
        idle="They are edited under Install, in Places, and on the faces.",
    )
    pinned: tuple[int, ...] | None = declare(
        Several(COUNT, 0, limits.ANTENNAS_PER_END),
        "Pinned antennas",
        "The antennas, counted from 1, that free placement leaves where they stand.",
        applies=lambda plan, end: end.pinned is not None,
        idle="Select antennas on a face and press P to pin them.",
    )
    position: tuple[float, float, float] | None = declare(
        Several(COORDINATE, 3, 3),
        "position",
        "The centre's x, y and z in the site's frame, with z above the floor. Both together set distance and angles.",
        group="room",
        replaces=lambda entries: FROM_BOTH_POSITIONS if {"tx.position", "rx.position"} <= entries.keys() else (),
        essential=IN_A_ROOM,
        diagram="position",
    )
    surfaces: tuple[str, ...] | None = declare(
        Names(),
        "surfaces",
        'In place of a position: those that may carry antennas. Each is "walls", "ceiling", a side such as "north '
        'wall", a single wall\'s name, or "wall at X Y" with a point before it in metres. Positions and keep-outs are '
        "then in the building's x, y and z.",
        group="room",
        blank="one flat array",
        applies=lambda plan, end: end is plan.tx and plan.room.height is not None,
        replaces=lambda entries: () if "tx.surfaces" not in entries else (*OF_A_FLAT_ARRAY, "link.distance"),
        shapes_layout=True,
        essential=IN_A_ROOM,
        idle="It is for the transmitter, in a room with a height.",
    )
    face_far_end: bool = declare(
        Switch(),
        "Face the far end",
        "Turn the array square to the link. Rotation and tilt then count from there.",
        False,
        applies=lambda plan, end: plan.link.elevation or (plan.link.azimuth and not plan.site.has_both_places),
        essential=IN_A_ROOM,
        idle="The array faces the far end already.",
    )
    rotation: float = declare(
        TURN,
        "Rotation",
        "About the vertical, anticlockwise seen from above.",
        "0 deg",
        essential=IN_A_ROOM | IN_A_STUDY,
        diagram="rotation",
    )
    tilt: float = declare(
        TURN,
        "Tilt",
        "About axis 1. Positive leans the top towards +y.",
        "0 deg",
        essential=IN_A_ROOM | IN_A_STUDY,
        diagram="tilt",
    )
    max_size: tuple[float, float] | None = declare(
        Pair(SPAN),
        "area",
        "The mounting area along axes 1 and 2, centred on the array. With no antenna size it bounds their centres.",
        group="limits",
        replaces=("outline",),
        shapes_layout=True,
        essential=IN_A_ROOM | IN_A_STUDY,
        diagram="face",
    )
    outline: tuple[tuple[float, ...], ...] | None = declare(
        Corners(OFFSET),
        "outline",
        "An area of any shape, in place of the rectangle: its corners in order, each u; v. As text, a | parts two.",
        group="limits",
        replaces=("max_size",),
        shapes_layout=True,
        diagram="face",
    )
    element_size: tuple[float, ...] | None = declare(
        Several(GAP, 1, 2),
        "antenna size",
        "Along axes 1 and 2, or one length for a round antenna's diameter. The whole antenna then keeps the limits.",
        group="limits",
        blank="a point",
        essential=IN_A_ROOM | IN_A_STUDY,
        unit="mm",
    )
    holes: tuple[tuple[float, ...], ...] | None = declare(
        Holes(),
        "fixing holes",
        "One antenna's holes, each u; v; diameter from its centre. As text, a | parts two.",
        group="limits",
        blank="one at the centre",
        outdates=Stage.FIGURES,
        unit="mm",
    )
    min_spacing: float = declare(
        SPAN,
        "least gap",
        "The least distance between two antennas' centres.",
        "0.5 lambda",
        group="limits",
        applies=lambda plan, end: end.count > 1,
        shapes_layout=True,
        essential=ALWAYS,
        idle="There is only one antenna.",
    )
    keep_out: tuple[tuple[float, ...], ...] | None = declare(
        Rectangles(OFFSET),
        "keep-outs",
        "Rectangles where no antenna may stand, each u1; v1; u2; v2. As text, a | parts two.",
        group="limits",
        essential=IN_A_ROOM | IN_A_STUDY,
        diagram="face",
    )
    grid: float | None = declare(
        GAP,
        "grid",
        "Antennas stand on whole multiples of this pitch from the centre.",
        group="limits",
        shapes_layout=True,
        essential=IN_A_ROOM | IN_A_STUDY,
        unit="mm",
    )
    max_separation: float | None = declare(
        GAP,
        "most apart",
        "The greatest distance between two of this end's antennas: what the cable between their radios allows.",
        group="limits",
        blank="no limit",
        applies=lambda plan, end: end.count > 1,
        shapes_layout=True,
        essential=ON_A_HOP,
        idle="There is only one antenna.",
    )
    diameter: float | None = declare(
        Quantity(units.LENGTH, "1 cm", "10 m"),
        "dish diameter",
        "Makes each antenna a dish. It gives the pattern, the antenna's size and, unless you state one, the gain.",
        group="elements",
        replaces=("pattern", "pattern_exponent", "beamwidth"),
        shapes_layout=True,
        essential=ON_A_HOP,
    )
    gain: float = declare(
        Quantity(units.GAIN, "-50 dBi", "90 dBi"),
        "gain",
        "One element's peak gain. It counts in a link budget, and sets a dish's or a horn's beam.",
        "0 dBi",
        group="elements",
        applies=lambda plan, end: plan.radio.tx_power is not None or end.has_beam_by_gain,
        essential=ALWAYS,
        idle="It needs a dish, a horn with no beamwidth, or a total power under Radio.",
    )
    pattern: str = declare(
        _PATTERNS,
        "pattern",
        "The shape of one element's pattern. A dish follows ITU-R F.699. A horn takes a gain or a beamwidth.",
        "isotropic",
        group="elements",
        applies=lambda plan, end: not end.pattern_file and end.diameter is None,
        replaces=("pattern_file",),
        essential=ALWAYS,
        idle="The pattern file or the dish's diameter gives it.",
        words={"cos": "Cosine to a power", "3gpp": "Sector (3GPP 38.901)", "dish": "Dish"},
    )
    pattern_file: str | None = declare(
        File("Patterns (*.msi *.pln *.adf *.nsma *.ant *.txt)"),
        "pattern file",
        "A maker's MSI, NSMA or .ant file. It gives the gain too, unless the plan does.",
        group="elements",
        replaces=("pattern", "pattern_exponent", "beamwidth"),
    )
    pattern_exponent: float = declare(
        Quantity(units.NUMBER, "0", "1000"),
        "exponent q",
        "The power pattern is cos^q of the angle off boresight.",
        2,
        group="elements",
        applies=lambda plan, end: end.pattern == "cos",
        essential=ALWAYS,
        idle="It needs the cosine pattern.",
    )
    beamwidth: tuple[float, float] | None = declare(
        Pair(Quantity(units.ANGLE, "0.1 deg", "120 deg")),
        "beamwidth",
        "A horn's, between the half-power points: one angle, or azimuth and elevation. It sets a gain left out.",
        group="elements",
        blank="by gain",
        applies=lambda plan, end: end.pattern == "horn",
        essential=ALWAYS,
        idle="It needs the horn pattern.",
    )
    aim: str | None = declare(
        Choice(("normal", "far-end")),
        "aim",
        "Elements face along the array's normal, or each aims at the far array's centre. Dishes aim there by default.",
        group="elements",
        blank="by pattern",
        applies=lambda plan, end: end.is_directional,
        idle="An isotropic antenna has no direction.",
        words={"normal": "Square to the array", "far-end": "At the far end"},
    )
    feeder_loss: float = declare(
        LOSS,
        "feeder loss",
        "Between the radio and each antenna.",
        "0 dB",
        group="budget",
        applies=lambda plan, end: plan.radio.tx_power is not None,
        outdates=with_power,
        idle="It needs a total power, under Radio.",
    )
    sway: float | None = declare(
        Quantity(units.ANGLE, "0 deg", "10 deg"),
        "sway",
        "How far the wind turns the dishes off their aim. A rate is promised only if its fade margin covers that loss.",
        applies=lambda plan, end: plan.has_modes and (end.pattern != "isotropic" or end.pattern_file),
        outdates=with_modem,
        idle="It needs an antenna with a beam, and a radio with modes.",
    )
    height: float | None = declare(
        GAP,
        "height",
        "Of the array's centre above the ground. Both heights together set the elevation.",
        group="reflections",
        replaces=lambda entries: ("link.elevation",) if {"tx.height", "rx.height"} <= entries.keys() else (),
        essential=ON_A_HOP,
        diagram="heights",
    )
    existing_height: float | None = declare(
        GAP,
        "existing dish",
        "The height above the ground of the centre of a dish that is there already. It stays, and the end gains one.",
        group="limits",
        blank="none",
        shapes_layout=True,
        essential=ON_A_HOP,
        diagram="heights",
    )
    min_height: float | None = declare(
        SPAN,
        "lowest place",
        "Of any antenna above the ground: where the usable part of the tower, or of the walls, starts.",
        group="limits",
        applies=lambda plan, end: end.height is not None,
        shapes_layout=True,
        essential=ON_A_HOP,
        idle="It needs a height above the ground.",
        diagram="heights",
    )
    max_height: float | None = declare(
        GAP,
        "highest place",
        "Of any antenna above the ground: where the usable part of the tower, or of the walls, ends.",
        group="limits",
        applies=lambda plan, end: end.height is not None,
        shapes_layout=True,
        essential=ON_A_HOP,
        idle="It needs a height above the ground.",
        diagram="heights",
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
        has_a_choice = self.count > 1 or bool(self.surfaces)
        return not self.is_given and has_a_choice and len(set(self.pinned or ())) < self.count

    @property
    def is_directional(self) -> bool:
        return self.pattern != "isotropic" or self.pattern_file is not None

    @property
    def has_beam_by_gain(self) -> bool:
        return self.pattern == "dish" or (self.pattern == "horn" and self.beamwidth is None)

    @property
    def aims_at_far_end(self) -> bool:
        return self.is_directional and (self.aim == "far-end" or (self.aim is None and self.pattern == "dish"))
