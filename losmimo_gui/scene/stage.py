"""What the 3D view draws, with the range shortened if asked."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from losmimo_core import Evaluation
from losmimo_core.basics.arrays import Points
from losmimo_core.evaluation.blockage import BlockedRays, blocked_rays
from losmimo_core.showing.site.scenery import Outline, outlines, site_solids
from losmimo_core.showing.site.solids import Solids
from losmimo_core.showing.site.spread import standing_ends, surface_borders, zone_borders
from losmimo_core.showing.terrain.solids import Landscape, hop_solids, relief_height
from losmimo_core.world.mounts.body import box_border
from losmimo_gui.drawing.marks import round_length
from losmimo_gui.scene.shading import Faces

_RANGE_IN_SIZES = 2.5
_LONGEST_TRUE_RANGE = 100.0  # metres, where there are obstacles to be seen in their true shape
_HOP_STRETCH = 2.0  # flatter hills look more like hills
_MOST_ENLARGED = 20
_LEAST_ARRAY_SHARE = 0.05  # of a shortened hop's length
_WATCHED_ALONG_THE_LINK = 9


class Stage:
    """Points in the site's frame [m]. Shortening slides the receiver nearer; each array keeps its true shape.

    `watched` are points of the link that no wall may hide. `extent` is what a fitted view shows.
    """

    def __init__(self, result: Evaluation, shorten: bool, landscape: Landscape | None = None) -> None:
        self.result, layout, room = result, result.layout, result.world.room
        self._origin = result.world.origin
        self.is_indoors = room is not None and (len(room.walls) > 0 or bool(np.isfinite(room.ceiling)))
        self.ceiling = room.ceiling + self._origin[2] if room else np.inf
        self._choose_range(shorten)

        slides = {"tx": self._origin, "rx": self._origin + self._slide}
        self.antennas = {end: self._enlarged(layout.end(end).positions, end) + slide for end, slide in slides.items()}
        self.centres = {end: layout.end(end).centre + slide for end, slide in slides.items()}
        self.outlines = [replace(line, points=self._outline(line)) for line in outlines(result.plan, layout)]
        all_solids = [*site_solids(result.world, layout), *hop_solids(result.world, layout, landscape)]
        self.faces = Faces([self._solids(solids) for solids in all_solids])
        self.blocked = self._rays(blocked_rays(room, layout)) if room and not result.world.zone else None
        self.standing = standing_ends(result.plan)
        self.zone = [ring + self._origin for ring in zone_borders(result.world)]
        self.surfaces = [[ring + self._origin for ring in rings] for rings in surface_borders(result.world)]
        self.watched = self._watched()

        link = np.concatenate([*self.antennas.values(), list(self.centres.values())])
        span = float(np.ptp(link, axis=0).max())
        points = np.concatenate([link, *self._surroundings(span)])
        self.floor = self._floor(float(points[:, 2].min()) - 0.08 * span)
        self.grid_step = round_length(float(np.ptp(points, axis=0).max()) / (20 if self.is_indoors else 12))
        self.grid, self.floor_corners = self._grid(points)
        self.has_floor = result.world.hop is None
        self.extent = np.concatenate([points, self.floor_corners]) if self.has_floor else points
        self.diameter = float(np.linalg.norm(np.ptp(np.concatenate([self.extent, self.faces.corners]), axis=0)))

    @cached_property
    def strokes(self) -> dict[str, Points]:
        """The outlines' segments (K, 2, 3) by role, to be drawn at once."""
        parts = defaultdict(list)
        for line in self.outlines:
            parts[line.role].append(np.stack([line.points[:-1], line.points[1:]], axis=1))
        return {role: np.concatenate(segments) for role, segments in parts.items()}

    def outline_of(self, end: str) -> Points:
        """Return points that span one end's antennas with their bodies."""
        body, axes = self.result.world.end(end).mount.body, self.result.layout.end(end).axes
        corners = self.enlargement * box_border(-body.half, body.half) @ axes[:2]
        return np.asarray((self.antennas[end][:, None] + corners).reshape(-1, 3))

    def all_antennas(self) -> tuple[Points, Points]:
        """Return both ends' antennas as they are drawn, and as they truly stand."""
        true = np.concatenate([array.positions for array in self.result.layout.arrays]) + self._origin
        return np.concatenate(list(self.antennas.values())), true

    def corners(self) -> Points:
        """Return the corners of the walls and boxes, to which a measurement snaps."""
        tops = self.faces.crests
        feet = np.column_stack([tops[:, :2], np.full(len(tops), self.floor)])
        return np.concatenate([tops, feet, self.faces.corners[self.faces.is_closed.repeat(self.faces.sizes)]])

    def _choose_range(self, shorten: bool) -> None:
        plan, layout = self.result.plan, self.result.layout
        link = layout.rx.centre - layout.tx.centre
        heights = [end.height or 0.0 for end in (plan.tx, plan.rx)]
        size = max(*layout.tx.size, *layout.rx.size, *heights, layout.distance * 1e-6)
        if hop := self.result.world.hop:
            size = _HOP_STRETCH * max(size, relief_height(hop))
        # Over a ground only the level distance shrinks, so that heights stay true.
        self._along = link * (1, 1, 0) if heights[0] and link[:2].any() else link
        self.ratio = float(np.linalg.norm(self._along)) / (_RANGE_IN_SIZES * size)
        is_among_things = self.result.world.room is not None and layout.distance <= _LONGEST_TRUE_RANGE
        self.can_shorten = self.ratio > 2 and not self.is_indoors and not is_among_things and not plan.is_spread
        self.is_shortened = shorten and self.can_shorten
        self._slide = self._along * (1 / self.ratio - 1) if self.is_shortened else np.zeros(3)
        self.enlargement = 1
        if self.is_shortened and self.result.world.hop and (largest := max(*layout.tx.size, *layout.rx.size)):
            self.enlargement = int(np.clip(_LEAST_ARRAY_SHARE * _RANGE_IN_SIZES * size / largest, 1, _MOST_ENLARGED))

    def _enlarged(self, points: Points, end: str) -> Points:
        """Among hills an array is drawn larger. It grows from its lowest antenna, whose clearance so stays true."""
        array = self.result.layout.end(end)
        pivot = np.append(array.centre[:2], array.positions[:, 2].min())
        return np.asarray(points + (self.enlargement - 1) * (points - pivot))

    def _share(self, points: Points) -> Points:
        """Return how far along the link each point of the link frame lies: 0 at one end and 1 at the other."""
        return np.asarray((points - self.result.layout.tx.centre) @ self._along / (self._along @ self._along))

    def _squeezed(self, points: Points) -> Points:
        """Return where points (..., 3) of the link frame are drawn, if they shrink with the range."""
        return np.asarray(points + self._origin + np.clip(self._share(points), 0, 1)[..., None] * self._slide)

    def _shrunk(self, points: Points) -> Points:
        """Return where the land is drawn: its map shrinks both ways, and its heights stay."""
        centre, scale = self.result.layout.tx.centre, 1 / self.ratio if self.is_shortened else 1.0
        return np.asarray(self._origin + centre + (points - centre) * (scale, scale, 1.0))

    def _carried(self, points: Points, is_mast: bool = False) -> Points:
        """Return where shapes (..., corners, 3) are drawn that keep their size and go with the nearer end."""
        is_at_receiver = self._share(points.mean(axis=-2, keepdims=True)) > 0.5
        enlarged = np.where(is_at_receiver[..., None], self._enlarged(points, "rx"), self._enlarged(points, "tx"))
        if is_mast:  # it only reaches up to the enlarged array
            enlarged = points + (0, 0, 1) * np.maximum(enlarged - points, 0)
        return np.asarray(enlarged + self._origin + is_at_receiver[..., None] * self._slide)

    def _outline(self, line: Outline) -> Points:
        is_at_an_end = line.role in ("frame", "grid", "area", "keep-out")
        return self._carried(line.points) if is_at_an_end else self._squeezed(line.points)

    def _solids(self, solids: Solids) -> Solids:
        placings: dict[str, Callable[[Points], Points]] = {
            "antenna": self._carried,
            "tower": partial(self._carried, is_mast=True),
            **dict.fromkeys(("terrain", "water", "cover"), self._shrunk),
        }
        placed = placings.get(solids.role, self._squeezed)
        crests = None if solids.crests is None else placed(solids.crests)
        return replace(solids, faces=placed(solids.faces), crests=crests)

    def _rays(self, rays: BlockedRays) -> BlockedRays:
        return replace(rays, starts=rays.starts + self._origin, hits=self._squeezed(rays.hits))

    def _watched(self) -> Points:
        along = np.linspace(self.centres["tx"], self.centres["rx"], _WATCHED_ALONG_THE_LINK)
        outermost = [each[[*each.argmin(axis=0), *each.argmax(axis=0)]] for each in self.antennas.values()]
        return np.concatenate([along, *outermost])

    def _surroundings(self, span: float) -> list[Points]:
        """Return the lines and solids that a fitted view shows. Outdoors, what dwarfs the link is left out."""
        shapes = [line.points for line in self.outlines] + [each.faces.reshape(-1, 3) for each in self.faces.solids]
        return [points for points in shapes if self.is_indoors or np.ptp(points, axis=0).max() < 4 * span]

    def _floor(self, otherwise: float) -> float:
        plan, room = self.result.plan, self.result.world.room
        if room and np.isfinite(room.floor):
            return float(room.floor + self._origin[2])
        if plan.tx.height is None:
            return otherwise
        return float(min(centre[2] - (plan.end(end).height or 0.0) for end, centre in self.centres.items()))

    def _grid(self, points: Points) -> tuple[Points, Points]:
        """Return the floor's lines (K, 2, 3), and its corners (4, 3) from the least x and y."""
        step, margin = self.grid_step, -0.01 if self.is_indoors else 0.3
        first, last = np.floor(points.min(axis=0) / step - margin), np.ceil(points.max(axis=0) / step + margin)
        xs, ys = (np.arange(first[axis], max(last[axis], first[axis] + 1) + 1) * step for axis in (0, 1))
        across = [[(x, ys[0], self.floor), (x, ys[-1], self.floor)] for x in xs]
        lines = np.array(across + [[(xs[0], y, self.floor), (xs[-1], y, self.floor)] for y in ys])
        return lines, np.array([across[0][0], across[-1][0], across[-1][1], across[0][1]])
