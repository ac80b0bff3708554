"""A shaded-relief map around a hop. Places on it are kilometres east and north of the transmitter."""

import math
from dataclasses import dataclass, replace

import numpy as np

from losmimo_core.basics.arrays import Lengths, Reals
from losmimo_core.basics.charts import HeatMap, Series, Spot
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.messages import Length, LengthList, say, titled
from losmimo_core.plan.checking.terrain import terrain_of
from losmimo_core.plan.plan import Plan
from losmimo_core.reading.terrain.geodesics import Place, offset_of, places_at
from losmimo_core.showing.terrain.profile import site_name, terrain_credits
from losmimo_core.world.ends import ENDS

_NODES, _MARGIN = 384, 0.3
_SUN = np.array([-0.5, 0.5, math.sqrt(0.5)])  # in the north-west, 45° high, as on printed maps
_USUAL_SLOPE, _MOST_STEEPENING = 0.4, 10.0


@dataclass(frozen=True, eq=False)
class ReliefMap:
    figure: HeatMap
    origin: Place

    def place_at(self, east: float, north: float) -> Place:
        latitude, longitude = places_at(np.array(1000 * east), np.array(1000 * north), self.origin)
        return float(latitude), float(longitude)

    def sites(self, plan: Plan) -> Reals:
        """Return where both ends (2, 2) of a plan with terrain stand on this map."""
        assert plan.grounds is not None
        return np.asarray(np.array([offset_of(place, self.origin) for place in plan.grounds.places]) / 1000)

    def with_sites(self, sites: Reals) -> HeatMap:
        """Return the same ground, with the ends (2, 2) elsewhere on it."""
        spots = [replace(spot, x=x, y=y) for spot, (x, y) in zip(self.figure.spots, sites.tolist(), strict=True)]
        return replace(self.figure, spots=spots, outlines=[Series("", sites[:, 0], sites[:, 1])])

    def reading(self, east: float, north: float) -> str:
        """Return the height and the place under a cursor."""
        figure = self.figure
        height = figure.values[np.abs(figure.x - east).argmin(), np.abs(figure.y - north).argmin()]
        latitude, longitude = self.place_at(east, north)
        ground = Length(height, ".0f") if np.isfinite(height) else "No terrain"
        return say("{} at {:.4f}°, {:.4f}°", ground, latitude, longitude)


def map_key(plan: Plan) -> object:
    """Return all of a plan that its map shows."""
    site, places = plan.site, plan.grounds and plan.grounds.places
    files = plan.folder, site.terrain, site.terrain_unit, bool(plan.missing)
    return files, places, site.tx_name, site.rx_name, plan.environment.ground


def relief_map(plan: Plan) -> ReliefMap:
    """Ground that no file covers is a gap in the map."""
    if not plan.site.terrain or plan.grounds is None:
        raise InputError("missing. A map needs terrain files.", "site.terrain")
    start, stop = plan.grounds.places
    relief = terrain_of(plan.site, plan.folder).relief(start, stop, _NODES, _MARGIN)
    heights = np.maximum(relief.heights, 0) if plan.environment.ground == "sea-water" else relief.heights
    known = heights[np.isfinite(heights)]
    span = LengthList(" to ", (known.min(), known.max()), _whole) if len(known) else "unknown"
    easts, norths = np.array([(0.0, 0.0), relief.far_end]).T / 1000
    figure = HeatMap(
        title="Map",
        x_label=titled("East", "km"),
        y_label=titled("North", "km"),
        value_label=say("Ground: {}", span),
        x=relief.easts / 1000,
        y=relief.norths / 1000,
        values=heights.T,
        outlines=[Series("", easts, norths)],
        spots=[
            Spot(float(east), float(north), site_name(plan, end), is_under=bool(north < norths.mean()))
            for end, east, north in zip(ENDS, easts, norths, strict=True)
        ],
        equal_scales=True,
        shades=_shades(heights, float(relief.easts[1] - relief.easts[0])).T,
        credit="; ".join(terrain_credits(plan)),
    )
    return ReliefMap(figure, start)


def _shades(heights: Lengths, cell: float) -> Reals:
    """Return how squarely the sun strikes each node. Gentle country is steepened, so that its shapes show."""
    northward, eastward = (np.nan_to_num(slope) for slope in np.gradient(heights, cell))
    usual = float(np.percentile(np.hypot(eastward, northward), 90))
    steepening = float(np.clip(_USUAL_SLOPE / max(usual, 1e-9), 1, _MOST_STEEPENING))
    normals = np.dstack([-steepening * eastward, -steepening * northward, np.ones_like(heights)])
    return np.asarray(np.clip(normals @ _SUN / np.linalg.norm(normals, axis=-1), 0, 1))


def _whole(number: float) -> str:
    return f"{number:.0f}".replace("-", "−")
