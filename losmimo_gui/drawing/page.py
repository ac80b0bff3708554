"""A drawing on a page of its own: light, with no buttons, as SVG, PDF or a large PNG."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, QSize, QSizeF
from PySide6.QtGui import QColor, QFont, QImage, QPageSize, QPaintDevice, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from losmimo_core.showing.summary import printable
from losmimo_gui.theme import LIGHT, page_colours

TEXT_PIXELS = 11
_SVG_FONTS = b'font-family="DejaVu Sans, Arial, sans-serif"'
_PNG_WIDTH = 2400
_PNG_DOTS_PER_METRE = 11811  # 300 an inch


@dataclass(frozen=True)
class Drawing:
    """`draw` paints from (0, 0) to `size`, in units in which text is `TEXT_PIXELS` high.

    A plot can be `reworded` with another title (None for its own) and other texts for its `legend`.
    """

    title: str
    size: QSize
    draw: Callable[[QPainter], object]
    legend: Sequence[str] = ()
    reworded: Callable[[str | None, Sequence[str]], "Drawing"] | None = None


def prepare(painter: QPainter, is_scaled: bool) -> None:
    """Set the smoothing and the type that all drawings share."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)  # or a PDF holds a map as a JPEG
    font = QFont()
    font.setPixelSize(TEXT_PIXELS)
    if is_scaled:
        font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    painter.setFont(font)


def _paint(device: QPaintDevice, drawing: Drawing, scale: float = 1.0) -> None:
    with QPainter(device) as painter, page_colours():
        painter.scale(scale, scale)
        painter.fillRect(QRectF(0, 0, drawing.size.width(), drawing.size.height()), QColor(LIGHT.paper))
        prepare(painter, is_scaled=True)
        drawing.draw(painter)


def picture_image(drawing: Drawing) -> QImage:
    scale = max(_PNG_WIDTH / drawing.size.width(), 2)
    image = QImage(drawing.size * scale, QImage.Format.Format_RGB32)
    image.fill(QColor(LIGHT.paper))
    _paint(image, drawing, scale)
    image.setDotsPerMeterX(_PNG_DOTS_PER_METRE)
    image.setDotsPerMeterY(_PNG_DOTS_PER_METRE)
    return image


def _write_svg(drawing: Drawing, buffer: QBuffer) -> None:
    generator = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # the default, SVG Tiny, cannot clip
    generator.setOutputDevice(buffer)
    generator.setResolution(72)
    generator.setSize(drawing.size)
    generator.setViewBox(QRectF(0, 0, drawing.size.width(), drawing.size.height()))
    generator.setTitle(printable(drawing.title))
    generator.setDescription("Drawn by LoS MIMO Planner")
    _paint(generator, drawing)


def _write_pdf(drawing: Drawing, buffer: QBuffer) -> None:
    writer = QPdfWriter(buffer)
    exactly = QPageSize.SizeMatchPolicy.ExactMatch
    writer.setPageSize(QPageSize(QSizeF(drawing.size), QPageSize.Unit.Point, "", exactly))
    writer.setPageMargins(QMarginsF())
    writer.setResolution(72)
    writer.setTitle(printable(drawing.title))
    writer.setCreator("LoS MIMO Planner")
    _paint(writer, drawing)


def png_bytes(image: QImage) -> bytes:
    buffer = QBuffer()
    image.save(buffer, "PNG")  # type: ignore[call-overload]  # the stub wrongly wants bytes
    return bytes(buffer.data().data())


def picture_bytes(drawing: Drawing, suffix: str) -> bytes:
    """Return the content of a ".png", ".svg" or ".pdf" file."""
    if suffix == ".png":
        return png_bytes(picture_image(drawing))
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    {".svg": _write_svg, ".pdf": _write_pdf}[suffix](drawing, buffer)
    content = bytes(buffer.data().data())
    # Qt names its own "Sans Serif", which other programs do not know, and replace with a serif.
    return content.replace(b'font-family="Sans Serif"', _SVG_FONTS) if suffix == ".svg" else content
