"""Map coordinates as true lengths: without the grid's scale, its convergence or the Earth's curve."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from losmimo_core.basics.arrays import Points, Reals
from losmimo_core.basics.errors import Doubt, InputError, quoted
from losmimo_core.basics.messages import Either, Length, say
from losmimo_core.basics.units import format_length
from losmimo_core.reading.coordinates.options import PLAIN_LENGTHS, Question

WGS84 = "EPSG:4326"
_AREA_MARGIN_DEG = 3.0
_HIGHEST_M = 2e6
_LOWEST_M = -12e3
_DEEPEST_PATH_M = 10e3


@dataclass(frozen=True)
class MapSystem:
    """A coordinate reference system. `unit` [m] is that of x and y, None for degrees; `height_unit` [m] may be open."""

    crs: Any
    unit: float | None
    height_unit: float | None

    @property
    def name(self) -> str:
        return str(self.crs.name)


@lru_cache(maxsize=8)
def map_system(code: str) -> MapSystem:
    import pyproj

    try:
        crs = pyproj.CRS.from_user_input(code.strip())
    except (pyproj.exceptions.CRSError, ValueError):
        raise InputError(f"the map system {quoted(code)} is unknown. Give its code, such as EPSG:32632.") from None
    if not (crs.is_geographic or crs.is_projected or crs.is_geocentric):
        raise InputError(f"{quoted(crs.name)} places no point on the Earth. Give a system such as EPSG:32632.")
    factors = [axis.unit_conversion_factor for axis in crs.axis_info]
    unit = None if crs.is_geographic else factors[0]
    # Beside a grid in feet, heights are as often in metres.
    height_unit = factors[2] if len(factors) > 2 else 1.0 if unit in (None, 1.0) else None
    return MapSystem(crs, unit, height_unit)


def places_of(system: MapSystem, points: Reals) -> tuple[Reals, list[Doubt]]:
    """Return latitude, longitude [deg] and height [m] on WGS84, for x, y [m or deg] and z [m] in `system`."""
    places = _transformed(system, points)
    notes = []
    if not _in_area(system, places):
        swapped = _in_area(system, _transformed(system, points[:, [1, 0, 2]]))
        cause = (
            say(
                "They would with x and y swapped: x is the easting or the longitude. Name the columns{}.",
                Either(" with --columns", " under Columns"),
            )
            if swapped
            else "Check the system's code and the unit."
        )
        message = say("its points lie outside the area of {}. {}", system.name, cause)
        if swapped or not _on_earth(places):
            raise InputError(message)
        notes.append(Doubt(message, code="outside-crs"))
    if places[:, 2].min() < _LOWEST_M or places[:, 2].max() > _HIGHEST_M:
        height = places[np.abs(places[:, 2]).argmax(), 2]
        raise InputError(
            say(
                "in {} a point is {} high. Check the system and the columns.",
                system.name,
                Length(height / 1000.0, ".0f", unit="km"),
            )
        )
    return places, notes


def _transformed(system: MapSystem, points: Reals) -> Reals:
    import pyproj

    x, y, z = points.T.tolist()
    try:
        if system.crs.is_geocentric:
            transformer = pyproj.Transformer.from_crs(system.crs, "EPSG:4979", always_xy=True)
            longitude, latitude, z = transformer.transform(x, y, z)
        else:
            # Heights stay as they are: a geoid changes too little across an array to matter.
            transformer = pyproj.Transformer.from_crs(system.crs.to_2d(), WGS84, always_xy=True)
            x, y = (points[:, :2].T / (system.unit or 1.0)).tolist()
            longitude, latitude = transformer.transform(x, y)
    except pyproj.exceptions.ProjError:
        raise InputError(f"{quoted(system.name)} cannot be converted to WGS84. Export in another system.") from None
    return np.column_stack([latitude, longitude, z])


def _on_earth(places: Reals) -> bool:
    return bool((np.abs(places[:, :2]) <= (90, 360)).all())


def _in_area(system: MapSystem, places: Reals) -> bool:
    area = system.crs.area_of_use
    if not _on_earth(places) or area is None:
        return _on_earth(places)
    width = (area.east - area.west) % 360 or 360
    from_west = (places[:, 1] - area.west + _AREA_MARGIN_DEG) % 360
    off_middle = np.abs(places[:, 0] - (area.north + area.south) / 2)
    is_inside = (from_west <= width + 2 * _AREA_MARGIN_DEG) & (
        off_middle <= (area.north - area.south) / 2 + _AREA_MARGIN_DEG
    )
    return bool(is_inside.all())


def east_north_up(places: Reals, origin: Reals) -> Points:
    """Return places (N, 3) as lengths [m] from `origin`. Both are latitude, longitude [deg] and height [m]."""
    import pymap3d

    return np.column_stack(pymap3d.geodetic2enu(*places.T, *origin))


def middle_of(places: Reals) -> Reals:
    """Return the place at the mean of `places`, also across the date line."""
    import pymap3d

    return np.array(pymap3d.enu2geodetic(*east_north_up(places, places[0]).mean(axis=0), *places[0]), float)


def check_not_degrees(x: Reals, y: Reals, z: Reals | None) -> None:
    """Refuse numbers as lengths if they look like degrees: a speck, far from the origin, with very fine detail."""
    level = np.column_stack([x, y])
    if np.abs(level).max() > 360 or np.abs(level).max(axis=0).min() > 90:
        return
    extent = np.ptp(level, axis=0).max()
    if not 0 < extent < 2 or np.abs(level.mean(axis=0)).max() < 2 * extent:
        return
    # In degrees, the antennas of one end share their first three decimals.
    from_first = np.abs(level - level[0]).max(axis=1)
    from_furthest = np.abs(level - level[from_first.argmax()]).max(axis=1)
    in_two_specks = np.minimum(from_first, from_furthest).max() < 1e-3
    is_finely_written = np.abs(level - level.round(4)).max() > 1e-9
    is_steep = z is not None and np.ptp(z) > 10 * extent and np.abs(level).min() > 2 * extent
    if in_two_specks and (is_finely_written or (is_steep and extent > 5e-3)):
        raise Question(
            f"x and y, such as {x[0]:.6f} and {y[0]:.6f}, look like degrees of longitude and latitude. Are they?",
            "crs",
            {"degrees on WGS84, x the longitude": WGS84, "lengths": PLAIN_LENGTHS},
        )


def check_line_of_sight(tx: Reals, rx: Reals, name: str) -> list[Doubt]:
    """Refuse two places with the bulk of the Earth between them, and warn of two beyond the horizon."""
    import pymap3d

    link = east_north_up(rx[None], tx)[0]
    heights = pymap3d.enu2geodetic(*(np.linspace(0, 1, 51)[:, None] * link).T, *tx)[2]
    depth = min(tx[2], rx[2], 0.0) - heights.min()
    message = say(
        "{}: the ends are {} apart, and the straight path runs {} under the ground.",
        name,
        format_length(float(np.linalg.norm(link))),
        format_length(depth, 3),
    )
    if depth > _DEEPEST_PATH_M:
        raise InputError(
            say("{} There is no line of sight: a lost minus sign in a longitude is the likely cause.", message)
        )
    return [Doubt(message, code="horizon")] if depth > 100 else []  # the sea lies up to 100 m under the ellipsoid


def looks_like_grid(xyz: Points) -> bool:
    """Whether lengths look like a national grid's. Earth-centred ones do not: those are true lengths already."""
    return bool(np.abs(xyz[0, :2]).min() > 1e4 and np.abs(xyz[0, :2]).max() > 1e5 and abs(xyz[0, 2]) < 1e4)


def grid_note(xyz: Points) -> list[Doubt]:
    if not looks_like_grid(xyz):
        return []
    message = say(
        "these look like map coordinates, and are taken as plain lengths. A grid's scale can be off by {} a "
        "km, and its heights leave out the Earth's curve. Name the map system{} to have both taken out.",
        Length(1),
        Either(" (--crs)"),
    )
    return [Doubt(message, code="no-crs")]
