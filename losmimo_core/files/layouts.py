"""A link's layout from coordinate files."""

import os
from dataclasses import replace
from pathlib import Path

import numpy as np

from losmimo_core.basics.arrays import frozen
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.geometry import angles_of, array_axes
from losmimo_core.reading.coordinates.points import Points, ReadOptions, read_points
from losmimo_core.world.layout import AntennaArray, Layout, layout_from_positions, layout_of


def read_layout(
    path: str | os.PathLike[str],
    rx_path: str | os.PathLike[str] | None = None,
    *,
    unit: str | None = None,
    format: str | None = None,
    columns: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    wavelength: float | None = None,
) -> Layout:
    """Return the layout in one file with both ends, or in a file an end. The options are those of `losmimo check`."""
    options = ReadOptions(unit, format, columns, decimal, sheet)
    return layout_from_points(
        *(read_points(Path(each), options, wavelength) for each in (path, rx_path) if each is not None)
    )


def layout_from_points(points: Points, rx_points: Points | None = None) -> Layout:
    tx, rx = (points.of_end("tx", rx_points is not None), (rx_points or points).of_end("rx", rx_points is not None))
    if tx.xyz is None or rx.xyz is None:
        raise InputError(
            f"{(tx if tx.xyz is None else rx).source} has two coordinates an "
            "antenna, which do not say where the array stands. "
            "Give x, y and z, or use it as one array's own layout in a plan (--plan, or rx.layout)."
        )
    if rx_points and are_own_layouts(points, rx_points):
        raise InputError(
            "The two files' arrays lie on top of each other, so each seems to have its own origin. "
            "Use them as own layouts in a plan (--plan, or tx.layout and rx.layout), which says where they stand."
        )
    layout = layout_from_positions(tx.xyz, rx.xyz)
    return layout_of("fixed", _as_filed(layout.tx, tx), _as_filed(layout.rx, rx))


def are_own_layouts(tx: Points, rx: Points, planned_distance: float = 0.0) -> bool:
    """Whether two files each describe an array about an origin of its own, and not both in one frame."""
    first, second = tx.of_end("tx", whole_file=True).xyz, rx.of_end("rx", whole_file=True).xyz
    if first is None or second is None:
        return True
    size = max(np.ptp(first, axis=0).max(), np.ptp(second, axis=0).max())
    apart = np.linalg.norm(first.mean(axis=0) - second.mean(axis=0))
    return bool(apart < size / 100 or apart < min(size, planned_distance / 10))


def _as_filed(array: AntennaArray, points: Points) -> AntennaArray:
    """Take the sub-arrays from the file, and the centre and axes from its u and v if they agree with x, y and z."""
    if all(points.subarrays):
        array = replace(array, groups=frozen(np.array(points.subarrays), int))
    if points.face is None or len(array) < 2:
        return array
    spread, offsets = points.face - points.face.mean(axis=0), array.positions - array.centre
    (first, second), _, rank, _ = np.linalg.lstsq(spread, offsets, rcond=1e-9)
    axes = array.axes
    if rank == 2:
        rotation = np.arctan2(first[1], first[0])
        axes = array_axes(rotation, np.arctan2(second @ array_axes(rotation, 0.0)[2], second[2]))
    elif np.linalg.norm(first) > 0.5:
        axes = array_axes(np.pi / 2 - angles_of(first)[0], 0.0)
    if np.abs(spread @ axes[:2] - offsets).max() > 1e-6 * np.abs(offsets).max():
        return array
    centre = array.centre - points.face.mean(axis=0) @ axes[:2]
    return replace(array, centre=frozen(centre), axes=frozen(axes), local=points.own_coordinates())
