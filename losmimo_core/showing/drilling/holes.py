"""One end's fixing holes, measured from a corner.

X runs to the right and Y upwards for someone who faces the array's front, in millimetres from that corner.
"""

from dataclasses import dataclass

import numpy as np

from losmimo_core.advice.drilling import faults_of_holes, hole_name
from losmimo_core.advice.limits import who_stands
from losmimo_core.basics.arrays import FacePoints, Lengths, Reals
from losmimo_core.basics.charts import Table
from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.showing.drilling.marks import INCHES, MILLIMETRES, Rule
from losmimo_core.showing.drilling.whereabouts import corner_notes, gaps_to_walls, side_note, surface_notes
from losmimo_core.showing.summary import printable
from losmimo_core.world.ends import END_TITLES, ENDS
from losmimo_core.world.layout import AntennaArray
from losmimo_core.world.mounts.body import Body
from losmimo_core.world.mounts.drilling import fixings_of
from losmimo_core.world.mounts.panel import CEILING
from losmimo_core.world.parts import Part, parts_of

NO_HOLES = "A zone's terminal moves, so it has no drill sheet. Choose the transmitter, tx."
_MARK_DIAMETER = 0.006  # m; of a hole whose size is not given
_LEAST_MARK = 1e-4
_LEAST_MARGIN = 250.0  # mm
_LONGEST_NAME = 80
_DOUBTS_ABOUT_PLACES = ("stopped", "inside-obstacle")


@dataclass(frozen=True, eq=False)
class Drilling:
    """`holes_mm` (H, 2), `antennas_mm` (N, 2) and the closed lines of `outlines` and `keep_outs` are X, Y.

    `diameters_mm` (H) are only marks unless `has_diameters`. `notes` say where the corner is and how to stand.
    They, the table and the drawings' figures read in the unit of `rule`.
    """

    end: str
    surface: str
    """Empty for a flat array."""
    project: str
    rule: Rule
    names: list[str]
    holes_mm: Reals
    diameters_mm: Reals
    has_diameters: bool
    antenna_names: list[str]
    antennas_mm: Reals
    body_mm: Body
    outlines: list[Reals]
    keep_outs: list[Reals]
    limit_corners: Reals
    """The corners (K, 2) of the outline, and of the keep-outs that are drawn whole. A ceiling has none."""
    to_walls_mm: Reals | None
    """On a ceiling, from each hole (H, 4) to the first wall towards -X, +X, -Y and +Y; inf where there is none."""
    notes: list[str]
    warnings: list[str]

    @property
    def title(self) -> str:
        if self.surface:
            side = "below" if self.surface == CEILING else "the room"
            return f"{self.surface[0].upper()}{self.surface[1:]}, seen from {side}"
        return f"{END_TITLES[self.end].capitalize()}, seen from the front"

    def table(self) -> Table:
        places = self.rule.read(self.holes_mm).tolist()
        sizes = self.rule.diameters(self.diameters_mm).tolist() if self.has_diameters else [None] * len(places)
        rows = [[name, x, y, size] for name, (x, y), size in zip(self.names, places, sizes, strict=True)]
        return Table("Holes", ("Hole", *(f"{name} ({self.rule.unit})" for name in ("X", "Y", "Diameter"))), rows)

    def walls_table(self) -> Table | None:
        """Return what an installer tapes on a ceiling, where the corner may lie in another room."""
        if self.to_walls_mm is None:
            return None
        header = ("Hole", *(f"Wall {way} ({self.rule.unit})" for way in ("-X", "+X", "-Y", "+Y")))
        figures = [
            [f"{gap:.{self.rule.decimals}f}" if gap < np.inf else "none" for gap in gaps]
            for gaps in self.rule.read(self.to_walls_mm)
        ]
        return Table(
            "To the nearest walls", header, [[name, *row] for name, row in zip(self.names, figures, strict=True)]
        )


def drilling(result: Evaluation, end: str = "rx", in_inches: bool = False, surface: str | None = None) -> Drilling:
    """Return where to drill at one end: each hole's X and Y [mm] from a corner, seen from the front.

    Of an end on several surfaces, name the `surface`.
    """
    found = drillings(result, end, in_inches, surface)
    if len(found) > 1:
        raise InputError(f"This end lies on several surfaces. Name one: {_listed(found)}.")
    return found[0]


def drillings(result: Evaluation, end: str, in_inches: bool = False, surface: str | None = None) -> list[Drilling]:
    """Return the holes of each surface that carries some of an end's antennas, or of the one named."""
    if end not in ENDS:
        raise InputError(f"{quoted(end)} is no end. Use tx or rx.")
    if end == "rx" and result.world.zone:
        raise InputError(NO_HOLES)
    found = [drilling_of(result, part, in_inches) for part in parts_of(result.world, result.layout.end(end))]
    if surface is None:
        return found
    if not found[0].surface:
        raise InputError(f"The {END_TITLES[end]} is one flat array. Leave the surface out.")
    if named := [each for each in found if each.surface.casefold() == surface.strip().casefold()]:
        return named
    raise InputError(f"No antenna is on {quoted(surface)}. Name one of: {_listed(found)}.")


def _listed(found: list[Drilling]) -> str:
    return ", ".join(f'"{each.surface}"' for each in found)


def holes_table(found: list[Drilling]) -> Table:
    """Return the holes of all an end's surfaces, each with its surface's name."""
    if not found[0].surface:
        return found[0].table()
    rows = [[*row, each.surface] for each in found for row in each.table().rows]
    return Table("Holes", (*found[0].table().header, "Surface"), rows)


def drilling_of(result: Evaluation, array: Part, in_inches: bool = False) -> Drilling:
    end, mount, given = array.end, array.mount, result.plan.end(array.end).holes
    mark = float(np.clip(0.4 * array.closest[0], _LEAST_MARK, _MARK_DIAMETER))
    pattern = given or [(0.0, 0.0, mark)]
    fixings = fixings_of(array.face, pattern)
    holes = fixings.places.reshape(-1, 2)
    corner, corner_name = _corner(array, holes)

    def seen(face: FacePoints) -> Reals:
        return 1e3 * array.seen_from(corner, face)

    rule, (width, height) = INCHES if in_inches else MILLIMETRES, mount.body.size
    if array.surface:
        notes = surface_notes(result, array, rule)
    else:
        notes = [side_note(result, array), *corner_notes(result, array, corner, corner_name, rule)]
    outlines = [seen(line) for line in array.borders]
    keep_outs = [seen(line) for role, line in mount.shapes() if role == "keep-out"]
    whole, cut = _near_enough(keep_outs, np.concatenate([seen(holes), *outlines]))
    is_ceiling = array.surface == CEILING
    limits = [] if is_ceiling else [*outlines, *whole]
    return Drilling(
        end=end,
        surface=" ".join(printable(array.surface).split()),
        project=" ".join(printable(result.plan.project.name).split())[:_LONGEST_NAME],
        rule=rule,
        names=[hole_name(array, row, hole, len(pattern)) for row, hole in np.ndindex(len(array), len(pattern))],
        holes_mm=seen(holes),
        diameters_mm=1e3 * np.tile(fixings.diameters, len(array)),
        has_diameters=bool(given),
        antenna_names=[array.label(row) for row in range(len(array))],
        antennas_mm=seen(array.face),
        body_mm=Body((1e3 * width, 1e3 * height), mount.body.is_round),
        outlines=outlines,
        keep_outs=whole + cut,
        limit_corners=np.concatenate([np.empty((0, 2)), *limits]),
        to_walls_mm=1e3 * gaps_to_walls(result, array, holes) if is_ceiling else None,
        notes=notes + _hole_notes(array, given, rule),
        warnings=_warnings(result, array),
    )


def _corner(array: Part, holes: FacePoints) -> tuple[Lengths, str]:
    """Return u and v of the corner to measure from, and its name. An outline's is always one of its own corners."""
    flip = np.array([array.u_sign, 1])
    if not array.borders:
        return (holes * flip).min(axis=0) * flip, "the lower left corner of the rectangle round the holes' centres"
    is_outermost = array.seen_from(array.corner, np.concatenate(array.borders)).min() > -1e-9
    name = "lower left corner" if is_outermost else "marked corner, at the lower left,"
    return array.corner, f"the {name} of the mounting area"


def _near_enough(keep_outs: list[Reals], points: Reals) -> tuple[list[Reals], list[Reals]]:
    """Return those that lie whole near the points, and the near parts of the rest, which would dwarf the drawing."""
    margin = max(float(np.ptp(points, axis=0).max()) / 2, _LEAST_MARGIN)
    lower, upper = points.min(axis=0) - margin, points.max(axis=0) + margin
    whole, cut = [], []
    for line in keep_outs:
        near_part = np.clip(line, lower, upper)
        if np.array_equal(near_part, line):
            whole.append(line)
        elif (line.min(axis=0) < upper).all() and (line.max(axis=0) > lower).all():
            cut.append(near_part)
    return whole, cut


def _hole_notes(array: AntennaArray, given: tuple[tuple[float, ...], ...] | None, rule: Rule) -> list[str]:
    if given:
        sizes = rule.drills(1e3 * np.array(given)[:, 2])
        count = len(given) * len(array)
        notes = [f"{count} hole{'s' * (count > 1)}, {len(given)} for each antenna, of {sizes} diameter."]
    else:
        notes = ["Each circle marks an antenna's centre. The plan gives no fixings, and so no diameter."]
    if np.ptp(array.local[:, 2]) > 5e-5:
        notes.append("The antennas do not stand in one plane. The printed drill sheet lists their stand-offs.")
    return notes


def _warnings(result: Evaluation, array: Part) -> list[str]:
    warnings = [advice.message for advice in faults_of_holes(result.plan, array.drillable, array)]
    is_astray = result.breaks_limits[array.end][array.rows]
    for plane in result.world.bounds:
        is_astray = is_astray | (plane.clearance(array.positions) < 0)
    if len(rows := np.flatnonzero(is_astray)):
        warnings.append(f"{who_stands(array, rows)} outside the plan's limits. Correct the plan before drilling.")
    return warnings + [advice.message for advice in result.warnings if advice.code in _DOUBTS_ABOUT_PLACES]
