"""Pairs surveyed points with a design's antennas, and spots a survey that is at fault as a whole."""

from dataclasses import dataclass, replace

import numpy as np

from losmimo_core.basics.arrays import Indices, Mask, Points
from losmimo_core.basics.errors import Doubt, InputError, quoted
from losmimo_core.basics.geometry import rigid_fit
from losmimo_core.basics.messages import Either, join, say
from losmimo_core.basics.units import format_length
from losmimo_core.channel.exact import distances
from losmimo_core.plan.sections import ENDS
from losmimo_core.reading.coordinates.earth import looks_like_grid
from losmimo_core.reading.coordinates.file_points import FilePoints
from losmimo_core.reading.coordinates.titles import ANTENNA_NAME
from losmimo_core.world.layout import Layout

MIRRORED = say(
    "The survey is mirrored: northing and easting seem to be swapped, or the antennas are numbered from the "
    "other side. Swap the two columns{}, and check again.",
    Either(" (--columns, or --format pnezd or penzd)", " under Columns or Surveyor's format"),
)
UNIT_MIXUPS = {1000: "millimetres", 100: "centimetres", 1 / 0.3048: "feet", 1 / 0.0254: "inches"}
LARGEST_GRID_SCALE = 0.01


@dataclass(frozen=True, eq=False)
class Matching:
    """`measured` [m], after any fit, are the design's antennas `rows` (the transmitter's first), at `targets`."""

    by: str
    rows: Indices
    measured: Points
    targets: Points
    is_upside_down: bool

    @property
    def error(self) -> float:
        """The root mean square deviation [m]."""
        return float(np.sqrt(((self.measured - self.targets) ** 2).sum(axis=1).mean()))


def labels_of(layout: Layout) -> list[str]:
    return [array.label(row) for array in layout.arrays for row in range(len(array))]


def matching(points: FilePoints, layout: Layout, match: str, fit: bool) -> Matching:
    assert points.xyz is not None
    targets = np.concatenate([array.positions for array in layout.arrays])
    if len(points) > len(targets):
        raise InputError(f"{points.source} has {len(points)} antennas, but the design has only {len(targets)}.")
    rows = None if match == "nearest" else _by_name(points, labels_of(layout), must=match == "name")
    by = "nearness" if rows is None else "name"
    if rows is None:
        rows = _by_nearness(points, _roughly_placed(points, layout) if fit else points.xyz, layout, fit)
    measured, rows = points.xyz[np.argsort(rows)], np.sort(rows)
    is_upside_down = fit and rigid_fit(measured - measured[0], targets[rows])[0][2, 2] < -0.95
    return Matching(by, rows, _fitted(measured, targets[rows]) if fit else measured, targets[rows], is_upside_down)


def faults_of_the_whole(found: Matching, points: FilePoints, layout: Layout, match: str, fit: bool) -> list[Doubt]:
    """Return what all the points have wrong in common. Raise if they cannot be this design's at all."""
    assert points.xyz is not None
    is_tx, offsets = found.rows < len(layout.tx), found.measured - found.targets
    faults = []
    if found.error > 1e-4:
        mirror_image = matching(replace(points, xyz=points.xyz[:, [1, 0, 2]]), layout, match, True)
        as_given = found if fit else matching(points, layout, match, True)
        # Level lines have no handedness, and the fit hides their mirroring by turning them over.
        is_turned_over = as_given.is_upside_down and mirror_image.error < 3 * as_given.error + 1e-4
        is_better = mirror_image.error < as_given.error / 3 and as_given.error > 1e-4
        if not mirror_image.is_upside_down and (is_better or is_turned_over):
            faults.append(Doubt(MIRRORED, code="mirrored"))
    elif found.is_upside_down:
        faults.append(Doubt(MIRRORED, code="mirrored"))
    has_both_ends = is_tx.any() and not is_tx.all()
    if has_both_ends:
        faults += _scale_faults(found, is_tx, points)
    if np.median(np.linalg.norm(offsets, axis=1)) > layout.distance / 4:
        advice = say("If it is in another frame, such as a national grid, ask for a best fit{}.", Either(" (--fit)"))
        causes = [fault.message for fault in faults] + ["Check its unit and the plan." if fit else advice]
        raise InputError(say("{} lies far from the design. {}", points.source, join(" ", causes)))
    if not has_both_ends:
        raise InputError(f"{points.source} holds one end only. A survey needs antennas of both.")
    shift = float(np.linalg.norm(offsets.mean(axis=0)))
    if shift > max(0.1, 10 * np.linalg.norm(offsets.std(axis=0))):
        message = say(
            "The whole survey lies {} from the design, as with another origin or height datum. A best fit{} "
            "takes that out.",
            format_length(shift),
            Either(" (--fit)"),
        )
        faults.append(Doubt(message, code="shifted"))
    return faults


def _scale_faults(found: Matching, is_tx: Mask, points: FilePoints) -> list[Doubt]:
    assert points.xyz is not None
    measured, planned = (
        float(np.linalg.norm(each[~is_tx].mean(axis=0) - each[is_tx].mean(axis=0)))
        for each in (found.measured, found.targets)
    )
    scale, excess = measured / max(planned, 1e-9), abs(measured - planned)
    for factor, unit in UNIT_MIXUPS.items():
        if abs(scale / factor - 1) < 0.02 or abs(scale * factor - 1) < 0.02:
            return [
                Doubt(
                    f"Its scale is {scale:.4g} of the design's, as when {unit} and metres are mixed up.", code="scale"
                )
            ]
    scatter = max((found.measured - found.targets)[end].std(axis=0).max() for end in (is_tx, ~is_tx))
    least = 0.01 if looks_like_grid(points.xyz) else 0.1
    is_grid_scale = 2e-5 < abs(scale - 1) < LARGEST_GRID_SCALE and excess > max(least, 3 * scatter)
    if points.places is not None or not is_grid_scale:
        return []
    digits = 4 if abs(scale - 1) >= 2e-4 else 6
    message = say(
        "The survey's scale is {}: its ends are {} {} than designed. If it is in map coordinates, that is the"
        " grid's doing and no error: name its map system{}.",
        format(scale, f".{digits}f"),
        format_length(excess, 3),
        "further apart" if scale > 1 else "closer together",
        Either(" (--crs)"),
    )
    return [Doubt(message, code="scale")]


def _by_name(points: FilePoints, labels: list[str], must: bool) -> Indices | None:
    row_of, rows = {label: row for row, label in enumerate(labels)}, {}
    for end, name, index in zip(points.ends, points.names, points.indices, strict=True):
        digits = ANTENNA_NAME.fullmatch(name)
        label = f"{(end or '').upper()}{int(digits[1]) if digits else index}"
        if label not in row_of or label in rows:
            if must:
                shown = quoted(name or (label if end and index else "a row with no name"))
                raise InputError(
                    f"{points.source}: {shown} names no antenna of the design, or one twice. Use names such as TX1."
                )
            return None
        rows[label] = row_of[label]
    return np.array(list(rows.values()))


def _fitted(measured: Points, targets: Points) -> Points:
    rotation, shift = rigid_fit(measured - measured[0], targets)
    return np.asarray((measured - measured[0]) @ rotation + shift)


def _roughly_placed(points: FilePoints, layout: Layout) -> Points:
    """Turn a level survey about the vertical and shift it, so that its ends fall on the design's."""
    assert points.xyz is not None
    if set(points.ends) != set(ENDS):
        return np.asarray(
            points.xyz - points.xyz.mean(axis=0) + np.concatenate([a.positions for a in layout.arrays]).mean(axis=0)
        )
    tx, rx = (points.xyz[np.array(points.ends) == end].mean(axis=0) for end in ENDS)
    wanted = layout.rx.positions.mean(axis=0) - layout.tx.positions.mean(axis=0)
    turn = np.exp(1j * (np.arctan2(wanted[1], wanted[0]) - np.arctan2(rx[1] - tx[1], rx[0] - tx[0])))
    level = ((points.xyz - tx)[:, :2] @ np.array([1, 1j])) * turn
    return np.asarray(
        np.column_stack([level.real, level.imag, points.xyz[:, 2] - tx[2]]) + layout.tx.positions.mean(axis=0)
    )


def _by_nearness(points: FilePoints, measured: Points, layout: Layout, fit: bool) -> Indices:
    from scipy.optimize import linear_sum_assignment

    targets = np.concatenate([array.positions for array in layout.arrays])
    target_ends = np.repeat(ENDS, [len(array) for array in layout.arrays])
    for end in ENDS:
        if points.ends.count(end) > len(layout.end(end)):
            raise InputError(
                f"{points.source} has {points.ends.count(end)} {end} antennas, the design {len(layout.end(end))}."
            )
    other_end = np.array([end or "" for end in points.ends])[:, None] == np.where(target_ends == "tx", "rx", "tx")
    for _ in range(3 if fit else 1):
        rows = np.asarray(linear_sum_assignment(np.where(other_end, np.inf, distances(targets, measured) ** 2))[1])
        measured = _fitted(measured, targets[rows])
    return rows
