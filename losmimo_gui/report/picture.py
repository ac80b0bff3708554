"""The picture on the report's first page: a hop's profile, a room's floor plan, or else the two faces."""

from dataclasses import replace

from PySide6.QtCore import QRectF

from losmimo_core import Evaluation
from losmimo_core.showing.rigging.sheet import RiggerSheet
from losmimo_core.studies.sheets import InstallerSheet
from losmimo_core.world.ends import ENDS
from losmimo_gui.drawing.face import draw_face, fitted_frame
from losmimo_gui.report.floor_plan import draw_floor_plan
from losmimo_gui.report.pages import Pages, draw_chart
from losmimo_gui.theme import LIGHT

_FACE_SCALE = 0.66  # points to the pixel
_TALLEST_FACES = 250.0


def draw_picture(pages: Pages, result: Evaluation, sheet: InstallerSheet, height: float) -> None:
    """Take at most `height` [points]."""
    if isinstance(sheet.ends, RiggerSheet):
        pages.set_font(7)
        draw_chart(pages.painter, pages.room(height), replace(sheet.ends.profile, credit=""))
    elif result.world.room is not None:
        draw_floor_plan(pages, result, height)
    else:
        _faces(pages, result, pages.room(min(height, _TALLEST_FACES)))


def _faces(pages: Pages, result: Evaluation, area: QRectF) -> None:
    """Two rows of antennas lie one above the other, and other shapes side by side."""
    are_rows = all(array.size[0] > 8 * array.size[1] for array in result.layout.arrays)
    width, height = (area.width(), area.height() / 2) if are_rows else (area.width() / 2, area.height())
    inner = QRectF(0, 0, width / _FACE_SCALE, height / _FACE_SCALE)
    pages.set_font(11)
    for number, end in enumerate(ENDS):
        pages.painter.save()
        pages.painter.translate(area.topLeft())
        pages.painter.translate(*((0, number * height) if are_rows else (number * width, 0)))
        pages.painter.scale(_FACE_SCALE, _FACE_SCALE)
        draw_face(pages.painter, inner, fitted_frame(result, end, inner), result, end, LIGHT)
        pages.painter.restore()
