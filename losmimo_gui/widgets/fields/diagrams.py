"""Small drawings that explain the angles and the frames."""

import math
from collections.abc import Callable

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen

from losmimo_gui.theme import Colours

WIDTH, HEIGHT = 250, 130
Point = tuple[float, float]


def _step(start: Point, degrees: float, length: float) -> Point:
    """`degrees` run anticlockwise on the page, from the right."""
    return start[0] + length * math.cos(math.radians(degrees)), start[1] - length * math.sin(math.radians(degrees))


class _Sketch:
    def __init__(self, painter: QPainter, colours: Colours) -> None:
        self._painter, self._colours = painter, colours

    def _use(self, tone: str, width: float = 1.2, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> None:
        self._painter.setPen(QPen(QColor(getattr(self._colours, tone)), width, style))

    def line(self, *points: Point, tone: str = "ink", width: float = 1.2) -> None:
        self._use(tone, width, Qt.PenStyle.DashLine if tone == "faint" else Qt.PenStyle.SolidLine)
        self._painter.drawPolyline([QPointF(*point) for point in points])

    def text(self, at: Point, words: str, tone: str = "ink") -> None:
        self._use(tone)
        self._painter.drawText(QRectF(at[0] - 120, at[1] - 10, 240, 20), Qt.AlignmentFlag.AlignCenter, words)

    def _head(self, tip: Point, degrees: float, tone: str) -> None:
        self.line(_step(tip, degrees + 155, 7), tip, _step(tip, degrees - 155, 7), tone=tone)

    def arrow(self, start: Point, degrees: float, length: float, name: str = "", tone: str = "ink") -> None:
        tip = _step(start, degrees, length)
        self.line(start, tip, tone=tone)
        self._head(tip, degrees, tone)
        self.text(_step(tip, degrees, 8 + 3 * len(name) * abs(math.cos(math.radians(degrees)))), name, tone)

    def turn(self, centre: Point, radius: float, first: int, last: int) -> None:
        """Mark a positive angle."""
        way = 1 if last > first else -1
        self.line(*(_step(centre, angle, radius) for angle in range(first, last + way, way)), tone="accent", width=1.8)
        self._head(_step(centre, last, radius), last + way * 85, "accent")

    def array(self, centre: Point, degrees: float, half: float = 22) -> None:
        self.line(_step(centre, degrees, half), _step(centre, degrees, -half), width=4)


def _azimuth(sketch: _Sketch) -> None:
    tx = (80, 105)
    sketch.text((205, 118), "from above", "faint")
    sketch.array(tx, 0)
    sketch.text((42, 105), "Tx")
    sketch.arrow(tx, 90, 85, "+y")
    sketch.arrow(tx, 0, 60, "+x")
    rx = _step(tx, 45, 110)
    sketch.line(tx, rx, tone="faint")
    sketch.array(rx, 0)
    sketch.text((rx[0] + 38, rx[1]), "Rx")
    sketch.turn(tx, 55, 90, 45)


def _elevation(sketch: _Sketch) -> None:
    tx = (40, 95)
    sketch.text((200, 118), "from the side", "faint")
    sketch.array(tx, 90)
    sketch.text((20, 95), "Tx")
    sketch.arrow(tx, 0, 130, "level")
    rx = _step(tx, 24, 160)
    sketch.line(tx, rx, tone="faint")
    sketch.array(rx, 90)
    sketch.text((rx[0] + 20, rx[1]), "Rx")
    sketch.turn(tx, 90, 0, 24)


def _rotation(sketch: _Sketch) -> None:
    centre = (110, 85)
    sketch.text((205, 118), "from above", "faint")
    sketch.arrow(centre, 90, 65, "+y")
    sketch.line((30, 85), centre, tone="faint")
    sketch.arrow(centre, 0, 95, "+x")
    sketch.array(centre, 28, 75)
    sketch.turn(centre, 62, 0, 28)


def _tilt(sketch: _Sketch) -> None:
    centre = (100, 75)
    sketch.text((200, 118), "from the side", "faint")
    sketch.arrow(centre, 90, 56, "up")
    sketch.arrow(centre, 0, 90, "+y")
    sketch.array(centre, 58, 52)
    sketch.turn(centre, 42, 90, 58)


def _face(sketch: _Sketch) -> None:
    centre = (95, 68)
    sketch.text((125, 120), "looking along +y, from Tx to Rx", "faint")
    sketch.line((35, 32), (155, 32), (155, 104), (35, 104), (35, 32), tone="faint")
    for across in (-45, -15, 15, 45):
        for up in (-20, 20):
            sketch.array((centre[0] + across, centre[1] + up), 0, 1)
    sketch.arrow(centre, 0, 80, "u, axis 1", "accent")
    sketch.arrow(centre, 90, 50, "v, axis 2", "accent")


def _heights(sketch: _Sketch) -> None:
    sketch.line((5, 96), (60, 84), (150, 84), (245, 100), tone="ground", width=2)
    sketch.line((5, 120), (245, 120), tone="water")
    sketch.text((205, 111), "sea level", "faint")
    sketch.line((105, 84), (105, 6))
    sketch.array((105, 36), 90, 12)
    sketch.arrow((88, 84), 90, 48, tone="accent")
    sketch.text((60, 58), "height", "accent")
    sketch.arrow((88, 120), 90, 35, tone="accent")
    sketch.text((58, 104), "ground", "accent")
    for level, name in ((12, "highest place"), (60, "lowest place")):
        sketch.line((105, level), (135, level), tone="faint")
        sketch.text((180, level), name)


def _bearing(sketch: _Sketch) -> None:
    tx = (80, 90)
    sketch.text((205, 118), "on the map", "faint")
    sketch.arrow(tx, 90, 70, "true north")
    sketch.arrow(tx, 20, 110, "+y, to Rx")
    sketch.array(tx, 110, 14)
    sketch.text((55, 95), "Tx")
    sketch.turn(tx, 42, 90, 20)


def _position(sketch: _Sketch) -> None:
    corner = (70, 100)
    sketch.text((125, 118), "from the room's or drawing's origin", "faint")
    sketch.arrow(corner, 0, 130, "x")
    sketch.arrow(corner, 35, 62, "y")
    sketch.arrow(corner, 90, 80, "z, over the floor")
    sketch.line((140, 100), (175, 76), (175, 34), tone="faint")
    sketch.array((175, 34), 0, 14)


def _walls(sketch: _Sketch) -> None:
    sketch.line((75, 20), (175, 20), (175, 110), (75, 110), (75, 20), tone="ground", width=2)
    for place, name in (((125, 10), "far"), ((125, 120), "back"), ((55, 65), "left"), ((198, 65), "right")):
        sketch.text(place, name)
    for y in (88, 42):
        sketch.array((125, y), 0, 12)
    sketch.text((102, 42), "Rx")
    sketch.text((110, 76), "Tx")
    for start, degrees, length in (((111, 88), 180, 35), ((139, 88), 0, 35), ((125, 90), 270, 19), ((125, 40), 90, 19)):
        sketch.arrow(start, degrees, length, tone="accent")


DIAGRAMS: dict[str, Callable[[_Sketch], None]] = {
    "azimuth": _azimuth,
    "elevation": _elevation,
    "rotation": _rotation,
    "tilt": _tilt,
    "face": _face,
    "heights": _heights,
    "bearing": _bearing,
    "position": _position,
    "walls": _walls,
}


def diagram(name: str, colours: Colours) -> QImage:
    """Return a diagram at twice `WIDTH` × `HEIGHT`, so that it is sharp on any screen."""
    image = QImage(2 * WIDTH, 2 * HEIGHT, QImage.Format.Format_RGB32)
    image.fill(QColor(colours.paper))
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(2, 2)
        font = painter.font()
        font.setPixelSize(11)
        painter.setFont(font)
        DIAGRAMS[name](_Sketch(painter, colours))
    return image
