"""An end as it is installed: the antennas on each of its panels, and the corner that they are measured from."""

from dataclasses import dataclass, replace

import numpy as np

from losmimo_core.basics.arrays import FacePoints, Indices, Lengths
from losmimo_core.world.layout import AntennaArray, Layout
from losmimo_core.world.mounts.body import box_border
from losmimo_core.world.mounts.mount import Mount
from losmimo_core.world.mounts.panel import CEILING, Panel
from losmimo_core.world.mounts.polygon import PolygonMount
from losmimo_core.world.room.floor import open_floor
from losmimo_core.world.world import World


@dataclass(frozen=True, eq=False, kw_only=True)
class Part(AntennaArray):
    """Those `rows` of an end that one panel carries, in that panel's frame. They keep their labels.

    `borders` are closed lines in u and v, round the whole `surface`. A flat array is one part with no such name,
    and the borders of its mounting area.
    """

    surface: str
    rows: Indices
    mount: Mount
    borders: list[FacePoints]

    def label(self, row: int) -> str:
        return super().label(int(self.rows[row]))

    @property
    def corner(self) -> Lengths:
        """u and v of the borders' own corner that is nearest to the lower left, seen from the front."""
        corners = np.concatenate(self.borders)
        seen = corners * (self.u_sign, 1)
        return np.asarray(corners[np.linalg.norm(seen - seen.min(axis=0), axis=1).argmin()])

    @property
    def drillable(self) -> Mount:
        """Where a fixing may go. A wall's heights limit the antennas, and not their holes."""
        import shapely

        if self.surface in ("", CEILING) or not isinstance(self.mount, PolygonMount):
            return self.mount
        (left, floor), (right, top) = self.borders[0].min(axis=0), self.borders[0].max(axis=0)
        lowest, highest = self.mount.area_box()[:, 1]
        bands = [shapely.box(left, floor, right, lowest), shapely.box(left, highest, right, top)]
        return replace(self.mount, area=shapely.union_all([self.mount.area, *bands]))

    def seen_from(self, corner: Lengths, face: FacePoints) -> Lengths:
        """Return how far [m] points are to the right of a corner and above it, for one who faces the antennas."""
        return np.asarray((face - corner) * (self.u_sign, 1) + 0.0)


def installed(world: World, layout: Layout) -> tuple[AntennaArray, ...]:
    """Return the arrays that have a place. A zone's terminal moves."""
    return (layout.tx,) if world.zone else layout.arrays


def parts_of(world: World, array: AntennaArray) -> list[Part]:
    end = world.end(array.end)
    if not end.surfaces:
        own = array.end, array.centre, array.axes, array.local, array.positions, array.groups
        return [Part(*own, surface="", rows=np.arange(len(array)), mount=end.mount, borders=end.mount.borders())]
    parts = []
    for panel, rows, local in end.by_panel(array.positions):
        own = array.end, panel.centre, panel.axes, local, array.positions[rows], array.groups[rows]
        parts.append(Part(*own, surface=panel.name, rows=rows, mount=panel.mount, borders=_borders(world, panel)))
    return parts


def _borders(world: World, panel: Panel) -> list[FacePoints]:
    import shapely

    if panel.name != CEILING or world.room is None:
        return [box_border(*panel.extent)]
    rings = shapely.get_rings(shapely.get_parts(open_floor(world.room.walls).simplify(1e-6)))
    return [(shapely.get_coordinates(ring) - panel.centre[:2]) @ panel.axes[:2, :2].T for ring in rings]
