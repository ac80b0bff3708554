"""The tools that draw walls and obstacles, and that mount an end."""

from functools import partial

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from losmimo_core.basics.arrays import Array
from losmimo_core.basics.messages import Length, LengthList
from losmimo_core.editing import floor_plan as furnishing
from losmimo_core.editing import mounting
from losmimo_core.plan.sections import END_TITLES
from losmimo_core.showing.site.floor_plan import nearest_on
from losmimo_gui.drawing.marks import tinted
from losmimo_gui.floor_plan.painting import draw_handles, draw_label, draw_lines, draw_polygon
from losmimo_gui.floor_plan.tools.tool import Bench, Tool
from losmimo_gui.floor_plan.top_view import Frame
from losmimo_gui.theme import colours

_BESIDE = QPointF(12, -12)


class _FromAPoint(Tool):
    """Draws from a first click to a second."""

    start: Array | None = None

    @property
    def is_under_way(self) -> bool:
        return self.start is not None

    def cancel(self) -> None:
        self.start = None


class WallTool(_FromAPoint):
    hint = "Click corner after corner. To end the chain, click its last or first corner again, or press Esc."

    def __init__(self, bench: Bench) -> None:
        super().__init__(bench)
        self._first = np.zeros(2)
        self._walls_before = 0

    def aim(self, point: Array) -> Array:
        return self.bench.snapped(point, self.start)

    def click(self, point: Array) -> None:
        stop = self.aim(point)
        if self.start is None:
            self.start = self._first = stop
            self._walls_before = len(self.bench.model.furniture.walls)
        elif np.linalg.norm(stop - self.start) < max(furnishing.LEAST_LENGTH, self.bench.reach / 3):
            self.cancel()
        elif self.bench.edit("draw a wall", partial(furnishing.wall_added, start=self.start, stop=stop)):
            self.start = None if np.linalg.norm(stop - self._first) < furnishing.LEAST_LENGTH else stop

    def follow_plan(self) -> None:
        """After an undo the chain goes on from its last corner."""
        walls = self.bench.model.furniture.walls
        if self.start is not None:
            self.start = walls[-1, 1] if len(walls) > self._walls_before else self._first

    def draw(self, painter: QPainter, frame: Frame, pointer: Array | None) -> None:
        points = [each for each in (self.start, None if pointer is None else self.aim(pointer)) if each is not None]
        if len(points) == 2:
            draw_lines(painter, frame, np.array([points]), colours().accent, 2)
            length = np.linalg.norm(points[1] - points[0])
            draw_label(painter, frame.place(points[1]) + _BESIDE, Length(float(length), ".2f"), colours().ink, anchor=0)
        draw_handles(painter, frame, np.reshape(points, (-1, 2)))


class ObstacleTool(_FromAPoint):
    hint = "Drag from corner to corner, or click both. Its height and loss are under Obstacles in the panel."

    def aim(self, point: Array) -> Array:
        return self.bench.snapped(point)

    def click(self, point: Array) -> None:
        start, stop = self.start, self.aim(point)
        self.start = stop if start is None else None
        if start is not None:
            self.finish(start, stop)

    def finish(self, start: Array, stop: Array) -> None:
        self.bench.edit("draw an obstacle", partial(furnishing.obstacle_added, corner=start, opposite=stop))

    def takes_drag(self, start: Array) -> bool:
        self.start = self.aim(start) if self.start is None else self.start
        return True

    def drop(self, point: Array) -> None:
        if self.start is not None:
            self.click(point)

    def draw(self, painter: QPainter, frame: Frame, pointer: Array | None) -> None:
        if pointer is None:
            return
        stop = self.aim(pointer)
        if (start := self.start) is not None:
            corners = np.array([start, (stop[0], start[1]), stop, (start[0], stop[1])])
            draw_polygon(painter, frame.pixels(corners), colours().accent, tinted(colours().accent, 50))
            width, depth = np.abs(stop - start)
            draw_label(
                painter, frame.place(stop) + _BESIDE, LengthList(" × ", (width, depth), ".2f"), colours().ink, anchor=0
            )
        draw_handles(painter, frame, stop[None])


class WallMountTool(Tool):
    def __init__(self, bench: Bench, end: str) -> None:
        super().__init__(bench)
        self._end = end
        self.hint = f"Click beside a wall, on the side that the {END_TITLES[end]} is to face."

    def aim(self, point: Array) -> Array:
        """Snap along the wall alone, so that the point stays on its side of it."""
        if not len(walls := self.bench.model.walls):
            return point
        start, stop = walls[nearest_on(walls, point)[0]]
        way = (stop - start) / (np.linalg.norm(stop - start) or 1.0)
        return np.asarray(point + ((self.bench.on_grid(point) - point) @ way) * way)

    def click(self, point: Array) -> None:
        mount = partial(mounting.mounted_near, end=self._end, point=self.aim(point))
        self.bench.edit(f"mount the {END_TITLES[self._end]}", mount)

    def draw(self, painter: QPainter, frame: Frame, pointer: Array | None) -> None:
        if pointer is not None and len(walls := self.bench.model.walls):
            row, foot, _ = nearest_on(walls, self.aim(pointer))
            colour = colours().of_group(self._end, 1)
            draw_lines(painter, frame, walls[row][None], colour, 3)
            draw_lines(painter, frame, np.array([[foot, self.aim(pointer)]]), colour)
            draw_handles(painter, frame, foot[None])


class CeilingMountTool(Tool):
    def __init__(self, bench: Bench, end: str) -> None:
        super().__init__(bench)
        self._end = end
        self.hint = f"Click where the {END_TITLES[end]} is to hang from the ceiling, facing down."

    def aim(self, point: Array) -> Array:
        return self.bench.on_grid(point)

    def click(self, point: Array) -> None:
        mount = partial(mounting.mounted_on_ceiling, end=self._end, point=np.append(self.aim(point), 0.0))
        self.bench.edit(f"mount the {END_TITLES[self._end]}", mount)

    def draw(self, painter: QPainter, frame: Frame, pointer: Array | None) -> None:
        if pointer is not None:
            draw_handles(painter, frame, self.aim(pointer)[None])
