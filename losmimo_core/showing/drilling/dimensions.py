"""Running dimensions: each figure is a distance from the corner, at the end of a line from what it measures."""

from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Reals
from losmimo_core.showing.drilling.marks import Marks, Rule, Words

PITCH = 1.45
"""From one figure to the next, over their height."""


@dataclass(frozen=True, eq=False)
class Row:
    """The figures along one side: `values` [mm] on `axis`, in order, whose lines start at `starts` on the other axis.

    `side` is −1 below or to the left of the drawing, and 1 above or to the right.
    """

    axis: int
    side: int
    values: Reals
    starts: Reals


def rows_for(points: Reals, most_in_a_row: int, rule: Rule) -> list[Row]:
    """Return the rows that measure `points` (N, 2). Too many for one side are shared with the opposite one."""
    rows = []
    for axis in (0, 1):
        values, groups = np.unique(rule.size * rule.read(points[:, axis]), return_inverse=True)
        lowest, highest = np.full(len(values), np.inf), np.full(len(values), -np.inf)
        np.minimum.at(lowest, groups, points[:, 1 - axis])
        np.maximum.at(highest, groups, points[:, 1 - axis])
        is_far = np.zeros(len(values), bool)
        if len(values) > most_in_a_row:
            is_far[np.argsort(lowest + highest, kind="stable")[(len(values) + 1) // 2 :]] = True
        # A line runs through all the points that share its value.
        rows += [Row(axis, -1, values[~is_far], highest[~is_far]), Row(axis, 1, values[is_far], lowest[is_far])]
    return [row for row in rows if len(row.values)]


def spread(values: Reals, pitch: float, low: float, high: float) -> Reals:
    """Return the places nearest to sorted `values` that are `pitch` apart, between `low` and `high` if they fit."""
    from scipy.optimize import isotonic_regression

    steps = pitch * np.arange(len(values))
    lack = max(steps[-1] - (high - low), 0.0)
    firsts = np.clip(isotonic_regression(values - steps).x, low - lack / 2, high + lack / 2 - steps[-1])
    return np.asarray(firsts + steps)


def add_row(marks: Marks, row: Row, box: Reals, size: float, rule: Rule) -> None:
    """Draw a row outside `box` (2, 2). Where figures crowd, they fan out and their lines bend to follow."""
    places = spread(row.values, PITCH * size, *box[:, row.axis])
    edge = box[int(row.side > 0), 1 - row.axis] + row.side * size
    fan = np.clip(0.35 * np.abs(places - row.values).max(), size, 7 * size)
    bend, end = edge + row.side * fan, edge + row.side * (fan + 0.8 * size)
    order = slice(None, None, -1 if row.axis else 1)
    for value, start, place in zip(row.values.tolist(), row.starts.tolist(), places.tolist(), strict=True):
        path = np.array([(value, start), (value, edge), (place, bend), (place, end)])
        marks.add_line("DIMENSIONS", path[:, order])
        x, y = (place, end + 0.4 * row.side * size)[order]
        anchor = float(row.side < 0)
        marks.words.append(Words("DIMENSIONS", rule.figure(value), x, y, size, anchor, is_upright=row.axis == 0))
