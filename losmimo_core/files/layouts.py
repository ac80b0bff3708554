"""A link's layout from coordinate files."""

import os
import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np

from losmimo_core.basics.arrays import frozen
from losmimo_core.basics.errors import Doubt, InputError
from losmimo_core.basics.messages import Either, say
from losmimo_core.plan.files.coordinates import building_places, in_link_frame, mounted
from losmimo_core.plan.plan import Plan
from losmimo_core.reading.coordinates.earth import check_line_of_sight, east_north_up, middle_of
from losmimo_core.reading.coordinates.facing import axes_facing, axes_from_face
from losmimo_core.reading.coordinates.file_points import FilePoints
from losmimo_core.reading.coordinates.options import ReadOptions
from losmimo_core.reading.coordinates.points import read_points
from losmimo_core.world.layout import Layout, array_at, given_array, layout_from_positions, layout_of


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
    crs: str | None = None,
    plan: Plan | None = None,
) -> Layout:
    """Return the layout in one file with both ends, or in a file an end. The options are those of `losmimo check`.

    `plan` gives what positions leave open, such as the way that a line faces. What the command would warn of
    comes as a `UserWarning`.
    """
    options = ReadOptions(unit, format, columns, decimal, sheet, crs)
    wavelength = wavelength or (plan.wavelength if plan else None)
    files = [read_points(Path(each), options, wavelength) for each in (path, rx_path) if each is not None]
    layout, notes = layout_from_points(*files, plan=plan)
    for note in notes:
        warnings.warn(note.message, stacklevel=2)
    return layout


def layout_from_points(
    points: FilePoints, rx_points: FilePoints | None = None, *, plan: Plan | None = None
) -> tuple[Layout, list[Doubt]]:
    """Return the layout, and all that the user should know about its files."""
    notes = [*points.notes, *(rx_points.notes if rx_points else ())]
    for each in (points, rx_points):
        if each is not None and each.xyz is None:
            raise InputError(
                say(
                    "{} has coordinates on an array's face, which do not say where the array stands. Give x, y "
                    "and z, or use it as one array's own layout in a plan{}.",
                    each.source,
                    Either(" (--plan, or rx.layout)", ", with an end's Layout file"),
                )
            )
    if plan and plan.is_spread:
        return _in_the_building(_joined(points, rx_points) if rx_points else points, plan, notes)
    if rx_points and are_own_layouts(points, rx_points):
        raise InputError(
            say(
                "The two files' arrays lie on top of each other, so each seems to have its own origin. Use them "
                "as own layouts in a plan{}, which says where they stand.",
                Either(" (--plan, or tx.layout and rx.layout)", ", with an end's Layout file"),
            )
        )
    both = in_link_frame(_joined(points, rx_points) if rx_points else points, plan)
    tx, rx = both.of_end("tx"), both.of_end("rx")
    assert tx.xyz is not None and rx.xyz is not None
    if tx.places is not None and rx.places is not None:
        notes += check_line_of_sight(middle_of(tx.places), middle_of(rx.places), both.source)
    layout = layout_from_positions(tx.xyz, rx.xyz)
    arrays = []
    for array, filed in zip(layout.arrays, (tx, rx), strict=True):
        groups = frozen(np.array(filed.subarrays), int) if all(filed.subarrays) else array.groups
        arrays.append(replace(mounted(array, filed, layout, plan), groups=groups))
        facing = axes_facing(layout.direction)
        if filed.own is not None and axes_from_face(array.positions, filed.own[:, :2], facing) is None:
            message = f"{both.source}: the {array.end} end's u and v disagree with its x, y and z, and are not used."
            notes.append(Doubt(message, code="passed-over"))
    return layout_of("fixed", *arrays), notes


def _in_the_building(points: FilePoints, plan: Plan, notes: list[Doubt]) -> tuple[Layout, list[Doubt]]:
    """A zone, or an end on surfaces, stays where the plan has it: the file's x, y and z are the building's."""
    world = plan.world
    tx, rx = array_at(world, "tx", building_places(plan, "tx", points)), given_array(world, "rx")
    if "rx" in points.ends and world.zone:
        message = f"{points.source}: the receiver's rows are not used, since a zone's terminal moves."
        notes = [*notes, Doubt(message, code="passed-over")]
    elif "rx" in points.ends:
        rx = array_at(world, "rx", building_places(plan, "rx", points))
    return layout_of("fixed", tx, rx), notes


def _joined(tx_file: FilePoints, rx_file: FilePoints) -> FilePoints:
    """Return a file for each end as one file."""
    tx, rx = tx_file.of_end("tx", whole_file=True), rx_file.of_end("rx", whole_file=True)
    assert tx.xyz is not None and rx.xyz is not None
    xyz, places = np.concatenate([tx.xyz, rx.xyz]), None
    if tx.places is not None and rx.places is not None:
        places = np.concatenate([tx.places, rx.places])
        xyz = east_north_up(places, middle_of(tx.places))
    elif tx.places is not None or rx.places is not None:
        raise InputError(f"Only one of {tx.source} and {rx.source} is on the map. Give both in one system.")
    return FilePoints(
        f"{tx.source} and {rx.source}",
        xyz,
        None if tx.own is None or rx.own is None else np.concatenate([tx.own, rx.own]),
        tx.ends + rx.ends,
        tx.names + rx.names,
        tx.indices + rx.indices,
        tx.subarrays + rx.subarrays,
        places,
        tx.by_compass and rx.by_compass,
        above_sea=tx.above_sea and rx.above_sea,
    )


def are_own_layouts(tx: FilePoints, rx: FilePoints, planned_distance: float = 0.0) -> bool:
    """Whether two files each describe an array about an origin of its own, and not both in one frame."""
    first, second = tx.of_end("tx", whole_file=True).xyz, rx.of_end("rx", whole_file=True).xyz
    if first is None or second is None:
        return True
    if tx.places is not None or rx.places is not None:
        return False
    size = max(np.ptp(first, axis=0).max(), np.ptp(second, axis=0).max())
    apart = np.linalg.norm(first.mean(axis=0) - second.mean(axis=0))
    return bool(apart < size / 100 or apart < min(size, planned_distance / 10))
