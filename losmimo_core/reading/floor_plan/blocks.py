"""Where a block's segments (K, 2, 3) go: its copies, and the boundary that clips it."""

from typing import Any

import numpy as np
import shapely
from ezdxf.xclip import XClip

from losmimo_core.basics.arrays import Reals
from losmimo_core.reading.floor_plan.document import Budget

_MOST_CLIP_CORNERS = 1000
# The work of clipping one segment, in steps of the budget.
_TEST_STEPS = 10
_CUT_STEPS = 100


def grid_of(insert: Any) -> tuple[int, int]:
    """Return the columns and rows of a repeated block. Copies on one spot count once."""
    given = insert.dxf
    return max(given.column_count, 1) if given.column_spacing else 1, max(
        given.row_count, 1
    ) if given.row_spacing else 1


def placed(segments: Reals, insert: Any) -> Reals:
    matrix = np.array(list(insert.matrix44().rows()))
    first = segments @ matrix[:3, :3] + matrix[3, :3]
    columns, rows = grid_of(insert)
    if columns * rows == 1:
        return np.asarray(first)
    # The grid turns with the block, but is not scaled with it.
    angle, plane = np.radians(insert.dxf.rotation), insert.ocs()
    across = np.array(plane.to_wcs((np.cos(angle), np.sin(angle), 0))) * insert.dxf.column_spacing
    along = np.array(plane.to_wcs((-np.sin(angle), np.cos(angle), 0))) * insert.dxf.row_spacing
    row, column = np.divmod(np.arange(columns * rows), columns)
    offsets = np.outer(column, across) + np.outer(row, along)
    return np.asarray(first + offsets[:, None, None]).reshape(-1, 2, 3)


def clip_of(insert: Any) -> tuple[shapely.Polygon | None, bool]:
    """Return the part of a block that XCLIP leaves, in the block's frame, and whether it has a clip of another kind."""
    clip = XClip(insert)
    if not clip.is_clipping_enabled:
        return None, False
    path = clip.get_block_clipping_path()
    if path.is_inverted_clip or not 3 <= len(path.vertices) <= _MOST_CLIP_CORNERS:
        return None, True
    shown = shapely.Polygon([(corner.x, corner.y) for corner in path.vertices])
    shapely.prepare(shown)
    return (shown, False) if shown.is_valid else (None, True)


def clipped(segments: Reals, shown: shapely.Polygon, budget: Budget) -> Reals:
    budget.spend(_CUT_STEPS * 5 + _TEST_STEPS * len(segments))
    lines = np.asarray(shapely.linestrings(segments))
    is_inside = shapely.covers(shown, lines)
    crossing = lines[~is_inside & shapely.intersects(shown, lines)]
    budget.spend(len(crossing) * (_CUT_STEPS + 10 * len(shown.exterior.coords)))
    parts = shapely.get_parts(shapely.intersection(crossing, shown))
    points, owners = shapely.get_coordinates(parts, include_z=True, return_index=True)
    points = np.nan_to_num(points)
    cut = np.stack([points[:-1], points[1:]], axis=1)[owners[:-1] == owners[1:]]
    return np.concatenate([segments[is_inside], cut])
