"""The floor plan on paper: it says which walls the drill sheets mean."""

import numpy as np
from PySide6.QtCore import QRectF

from losmimo_core import Evaluation, InputError
from losmimo_core.showing.site.floor_plan import Building, building_of, furniture_of, link_of
from losmimo_gui.drawing.page import prepare
from losmimo_gui.floor_plan.painting import draw_site
from losmimo_gui.floor_plan.top_view import Frame
from losmimo_gui.report.pages import Pages
from losmimo_gui.theme import LIGHT, page_colours

_KEY_HEIGHT = 14.0  # points
_SCALE = 0.64  # points to the pixel
_MARGINS = np.array([110, 36])  # pixels, for the ends' labels
_KEY = "Floor plan, in metres. Each arrow is the way that an end faces. A red ray is blocked."
_KEY_OF_A_ZONE = "Floor plan, in metres, with the zone and the antennas that serve it."


def draw_floor_plan(pages: Pages, result: Evaluation, tallest: float) -> None:
    plan = result.plan
    try:
        building = building_of(plan.room, plan.folder)
    except InputError:
        building = Building()  # the report's warnings name the missing drawing
    furniture = furniture_of(plan, result.world)
    area = pages.room(tallest - _KEY_HEIGHT)
    size = np.array([area.width(), area.height()]) / _SCALE
    points = np.vstack([building.walls.reshape(-1, 2), furniture.corners()])
    low, high = points.min(axis=0), points.max(axis=0)
    scale = float(((size - 2 * _MARGINS) / np.maximum(high - low, 1.0)).min())
    (x, y), (width, height) = ((low + high) / 2).tolist(), size.round().astype(int).tolist()
    painter = pages.painter
    painter.save()
    painter.translate(area.topLeft())
    painter.scale(_SCALE, _SCALE)
    painter.setClipRect(QRectF(0, 0, width, height))
    prepare(painter, is_scaled=True)
    with page_colours():
        draw_site(painter, Frame(x, y, scale, width, height), building, furniture, link_of(result))
    painter.restore()
    pages.text(_KEY_OF_A_ZONE if result.zone else _KEY, 8, colour=LIGHT.faint)
