"""A picture or a PDF page that lies under the floor plan."""

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QImage, QImageReader, QPainter

from losmimo_core import InputError
from losmimo_core.basics.messages import say
from losmimo_gui.floor_plan.pdf_process import pdf_page

MOST_BYTES = 100_000_000
MOST_PIXELS = 60_000_000  # Qt itself decodes no more than 256 MB
_LONGEST_SIDE = 4096
_COARSEST_SIDE = 400
_MOST_JPEG_SCANS = 100  # each is a pass over the whole picture; a camera writes about ten
_DRAWN_FORMATS = (b"svg", b"svgz", b"pdf")  # their pixels do not bound the work of drawing them


@dataclass(frozen=True, eq=False)
class Underlay:
    """`levels` hold the picture at halving sizes: thin lines would vanish if it were shrunk in one step."""

    levels: tuple[QImage, ...]
    pages: int

    @property
    def aspect(self) -> float:
        """Its height over its width."""
        return self.levels[0].height() / self.levels[0].width()

    def at_least(self, width: float) -> QImage:
        return next((level for level in reversed(self.levels) if level.width() >= width), self.levels[0])


def read_underlay(path: Path, page: int = 1) -> Underlay:
    """Return a picture, or a page of a PDF, counted from 1. It is remembered until the file changes."""
    try:
        stamp = path.stat()
        if stamp.st_size > MOST_BYTES:
            raise InputError(f"{path.name} is larger than the limit of {MOST_BYTES // 10**6} MB. Save the plan alone.")
        return _read(path.resolve(), page, stamp.st_mtime_ns, stamp.st_size)
    except (OSError, ValueError) as error:
        raise InputError(say("{} cannot be read: {}.", path, getattr(error, "strerror", None) or error)) from None


@lru_cache(maxsize=2)
def _read(path: Path, page: int, modified: int, size: int) -> Underlay:
    with path.open("rb") as file:
        is_pdf = b"%PDF-" in file.read(1024)
    image, pages = pdf_page(path, page, _LONGEST_SIDE) if is_pdf else (_picture(path), 1)
    levels = [image]
    while max(levels[-1].width(), levels[-1].height()) > 2 * _COARSEST_SIDE:
        levels.append(_shrunk(levels[-1], max(levels[-1].width(), levels[-1].height()) // 2))
    return Underlay(tuple(levels), pages)


def _shrunk(image: QImage, side: int) -> QImage:
    return image.scaled(side, side, Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation)


def _picture(path: Path) -> QImage:
    reader = QImageReader(str(path))
    reader.setDecideFormatFromContent(True)
    reader.setAutoTransform(True)  # a photograph may be stored on its side
    kind = bytes(reader.format().data())
    if kind in _DRAWN_FORMATS:
        raise InputError(f"{path.name} is an {kind.decode().upper()} drawing. Save it as DXF, PDF or PNG.")
    size: QSize = reader.size()
    depth = QImage.toPixelFormat(reader.imageFormat()).bitsPerPixel()
    most_pixels = MOST_PIXELS * 32 // max(depth, 32)
    if size.width() * size.height() > most_pixels:
        raise InputError(
            f"{path.name} has {size.width()} × {size.height()} pixels, "
            f"and the limit is {most_pixels // 10**6} million. Save it smaller."
        )
    if kind == b"jpeg" and path.read_bytes().count(b"\xff\xda\x00") > _MOST_JPEG_SCANS:
        raise InputError(f"{path.name} has more than the limit of {_MOST_JPEG_SCANS} scans. Save it again as PNG.")
    image = reader.read()
    if image.isNull():
        raise InputError(f"{path.name} is damaged, or is no DXF, PDF, PNG or JPEG. Save it again as one of these.")
    if max(image.width(), image.height()) > _LONGEST_SIDE:
        image = _shrunk(image, _LONGEST_SIDE)
    image.setDevicePixelRatio(1)
    on_white = QImage(image.size(), QImage.Format.Format_RGB32)
    on_white.fill(Qt.GlobalColor.white)
    with QPainter(on_white) as painter:
        painter.drawImage(0, 0, image)
    return on_white
