"""[room], [[wall]] and [[obstacle]]. Their coordinates are in the site's frame, with z above the floor."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

from losmimo_core.basics import units
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.messages import Length, say
from losmimo_core.plan.fields.field import IN_A_ROOM, Stage, declare
from losmimo_core.plan.fields.kinds import Choice, Quantity, Several, Text, Whole
from losmimo_core.plan.files.names import File
from losmimo_core.plan.sections.quantities import GAP, LOSS, MATERIAL, TURN
from losmimo_core.reading.floor_plan.drawing import DRAWING_UNITS

if TYPE_CHECKING:
    from losmimo_core.plan.plan import Plan

COORDINATE = Quantity(units.LENGTH, "-100000 km", "100000 km")
SIDE = Quantity(units.LENGTH, "10 cm", "10 km")
_UNIT = Choice(
    DRAWING_UNITS,
    {"inch": "in", "inches": "in", "foot": "ft", "feet": "ft"}
    | {
        f"{prefix}{word}": f"{prefix[:1]}m"
        for prefix in ("", "centi", "milli")
        for word in ("metre", "metres", "meter", "meters")
    },
)


@dataclass(frozen=True)
class Names:
    """One name, or a list of them. As text, a semicolon stands between two."""

    def parse(self, raw: object, wavelength: float | None) -> tuple[str, ...]:
        if isinstance(raw, str):
            is_bracketed = raw.strip().startswith("[") and raw.strip().endswith("]")
            raw = [name.strip(" \"'") for name in raw.strip()[1:-1].split(",")] if is_bracketed else raw.split(";")
        if not isinstance(raw, list | tuple) or len(raw) > 1000:
            raise InputError('give a list of at most 1000 names, such as ["WALL"].')
        return tuple(name for item in raw if (name := Text().parse(item, None).strip()))


def _is_drawn(plan: "Plan", room: "Room") -> bool:
    return room.drawing is not None


def _has_underlay(plan: "Plan", room: "Room") -> bool:
    return room.underlay is not None


def _has_walls(plan: "Plan", room: "Room") -> bool:
    return room.has_walls or bool(plan.lists["wall"])


def _has_floor(plan: "Plan", room: "Room") -> bool:
    return _has_walls(plan, room) or room.height is not None


@dataclass(frozen=True)
class Room:
    drawing: str | None = declare(
        File("Drawings (*.dxf)"),
        "Drawing",
        "A DXF floor plan, relative to the plan file.",
        replaces=("size",),
        essential=IN_A_ROOM,
    )
    layers: tuple[str, ...] | None = declare(
        Names(),
        "Wall layers",
        "Each line on these layers is a wall. Put a semicolon between two.",
        blank="by their names",
        applies=_is_drawn,
        idle="It needs a drawing.",
    )
    unit: str | None = declare(
        _UNIT,
        "Drawing's unit",
        "Overrules the unit that the drawing claims.",
        blank="as claimed",
        applies=_is_drawn,
        idle="It needs a drawing.",
    )
    size: tuple[float, float] | None = declare(
        Several(SIDE, 2, 2),
        "Room size",
        "In place of a drawing: a box along x and y, with a corner on the origin, such as 12 x 8 m.",
        applies=lambda plan, room: room.drawing is None,
        replaces=("drawing", "layers", "unit"),
        essential=IN_A_ROOM,
        idle="The drawing takes its place.",
    )
    height: float | None = declare(
        SIDE,
        "Room height",
        "From the floor to the ceiling. Without it the walls have no top.",
        blank="no ceiling",
        essential=IN_A_ROOM,
    )
    material: str | None = declare(
        MATERIAL,
        "Walls' material",
        "With a material the walls reflect.",
        blank="no echoes",
        applies=_has_walls,
        essential=IN_A_ROOM,
        idle="It needs walls.",
    )
    thickness: float | None = declare(
        GAP,
        "Walls' thickness",
        "For the echo of a thin wall, whose far side reflects too.",
        blank="thick",
        applies=lambda plan, room: room.material or any(wall.material for wall in plan.lists["wall"]),
        idle="It needs walls with a material.",
        unit="mm",
    )
    loss: float | None = declare(
        LOSS,
        "Walls' loss",
        say("Straight through one wall. Parallel lines up to {} apart are one wall.", Length(0.5)),
        blank="opaque",
        applies=_has_walls,
        idle="It needs walls.",
    )
    floor_material: str | None = declare(
        MATERIAL,
        "Floor's material",
        "With a material the floor reflects.",
        blank="no echo",
        applies=_has_floor,
        idle="It needs walls or a ceiling.",
    )
    ceiling_material: str | None = declare(
        MATERIAL,
        "Ceiling's material",
        "With a material the ceiling reflects.",
        blank="no echo",
        applies=lambda plan, room: room.height is not None,
        idle="It needs the room's height.",
    )
    underlay: str | None = declare(
        File("Pictures and PDFs (*.pdf *.png *.jpg *.jpeg *.bmp *.tif *.tiff *.webp *.gif)"),
        "Underlay",
        "A picture or a PDF that the Floor plan tab shows under the walls. It changes no result.",
        applies=_has_underlay,
        outdates=Stage.TEXT,
        idle="It needs a picture: open one with File > Open a floor plan.",
    )
    underlay_page: int = declare(
        Whole(1, 100_000),
        "Underlay's page",
        "Of a PDF.",
        1,
        applies=_has_underlay,
        outdates=Stage.TEXT,
        idle="It needs a picture: open one with File > Open a floor plan.",
    )
    underlay_width: float | None = declare(
        Quantity(units.LENGTH, "1 mm", "1000 km"),
        "Underlay's width",
        "Its scale: what the whole picture spans along x.",
        applies=_has_underlay,
        outdates=Stage.TEXT,
        idle="It needs a picture: open one with File > Open a floor plan.",
    )
    underlay_corner: tuple[float, float] = declare(
        Several(COORDINATE, 2, 2),
        "Underlay's corner",
        "The x and y of the picture's lower left corner.",
        ("0 m", "0 m"),
        applies=_has_underlay,
        outdates=Stage.TEXT,
        idle="It needs a picture: open one with File > Open a floor plan.",
    )

    @property
    def has_walls(self) -> bool:
        return self.drawing is not None or self.size is not None


@dataclass(frozen=True)
class Wall:
    """A wall drawn by hand."""

    title: ClassVar[str] = "Single walls"

    name: str = declare(Text(), "Name", "Shown in the 3D view and in warnings.", "", outdates=Stage.TEXT)
    start: tuple[float, float] = declare(Several(COORDINATE, 2, 2), "From", "One end's x and y.", blank="required")
    stop: tuple[float, float] = declare(Several(COORDINATE, 2, 2), "To", "The other end's x and y.", blank="required")
    height: float | None = declare(GAP, "Height", "Of its top, above the floor.", blank="the room's")
    material: str | None = declare(MATERIAL, "Material", "With a material it reflects.", blank="the room's")
    loss: float | None = declare(LOSS, "Loss", "Straight through it. Opaque unless one is given.", blank="the room's")


@dataclass(frozen=True)
class Obstacle:
    """An upright box."""

    title: ClassVar[str] = "Obstacles"

    name: str = declare(Text(), "Name", "Shown in the 3D view and in warnings.", "", outdates=Stage.TEXT)
    centre: tuple[float, float, float] = declare(
        Several(COORDINATE, 3, 3),
        "Centre",
        "The box's x, y and z, in the site's frame.",
        blank="required",
        diagram="position",
    )
    size: tuple[float, float, float] = declare(
        Several(GAP, 3, 3), "Size", "Along x, y and z, before it is turned.", blank="required"
    )
    rotation: float = declare(
        TURN, "Rotation", "About the vertical, anticlockwise seen from above.", "0 deg", diagram="rotation"
    )
    loss: float | None = declare(LOSS, "Loss", "Straight through it.", blank="opaque")
