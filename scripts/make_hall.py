"""Writes the made-up floor plan of the example `hall`: 12 m × 8 m inside, in millimetres."""

from itertools import pairwise
from pathlib import Path

from ezdxf import units
from ezdxf.filemanagement import new

TARGET = Path(__file__).parents[1] / "resources" / "examples" / "hall.dxf"

_WIDTH, _DEPTH, _WALL = 12_000, 8_000, 250
_DOOR_START, _DOOR_WIDTH = 7_200, 1_000  # along the north wall
_WINDOW_STARTS, _WINDOW_WIDTH = (1_000, 5_000), 2_000  # along the west wall


def write_hall(target: Path) -> None:
    drawing = new("R2000", units=units.MM)
    for layer in ("WALL", "DOOR", "WINDOW", "FURNITURE"):
        drawing.layers.add(layer)
    space = drawing.modelspace()

    def rectangle(layer: str, x: float, y: float, width: float, depth: float) -> None:
        corners = [(x, y), (x + width, y), (x + width, y + depth), (x, y + depth)]
        space.add_lwpolyline(corners, close=True, dxfattribs={"layer": layer})

    # The walls run on past the door and the windows, since antennas can go above them.
    rectangle("WALL", 0, 0, _WIDTH, _DEPTH)
    rectangle("WALL", -_WALL, -_WALL, _WIDTH + 2 * _WALL, _DEPTH + 2 * _WALL)
    for start in _WINDOW_STARTS:
        for outer, inner in pairwise((-_WALL, -_WALL / 2, 0)):
            rectangle("WINDOW", outer, start, inner - outer, _WINDOW_WIDTH)
    hinge = (_DOOR_START, _DEPTH)
    rectangle("DOOR", *hinge, _DOOR_WIDTH, _WALL)
    space.add_line(hinge, (_DOOR_START, _DEPTH - _DOOR_WIDTH), dxfattribs={"layer": "DOOR"})
    space.add_arc(hinge, _DOOR_WIDTH, 270, 360, dxfattribs={"layer": "DOOR"})
    for y in (1_500, 3_600, 5_700):
        rectangle("FURNITURE", 1_000, y, 1_800, 800)
    drawing.saveas(target)


if __name__ == "__main__":
    write_hall(TARGET)
