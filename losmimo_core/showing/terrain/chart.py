"""The path profile as planners draw it: the ground stands on the Earth's bulge, so that rays are straight."""

from dataclasses import replace

import numpy as np

from losmimo_core.basics.arrays import Indices, Lengths, Mask, Reals
from losmimo_core.basics.charts import Area, Chart, Series, Spot, Table
from losmimo_core.basics.messages import Length, LengthList, say, titled
from losmimo_core.basics.units import format_height, format_length
from losmimo_core.evaluation.profile import Reflection
from losmimo_core.showing.terrain.profile import PathProfile
from losmimo_core.world.ends import ENDS
from losmimo_core.world.hop.clearance import MEDIAN_K, with_inner_points
from losmimo_core.world.hop.ground_echo import RoundGround
from losmimo_core.world.hop.water import Water
from losmimo_core.world.world import World

_MOST_LEVELS = 4  # of one end's antennas, that each get their rays and their height written out
_MOST_NAMED_COVERS = 12
_SMOOTH_POINTS = 201
_WATER_WITHIN = 0.5  # m
_LOSSLESS_F1 = 0.6  # with less clearance, diffraction sets in
_MOST_ROWS = 45_000  # so that the table reads back as a profile


def metres_across(profile: PathProfile) -> float:
    """Return the length [m] of one unit across the chart."""
    return 1000.0 if profile.hop.profile.length >= 1000 else 1.0


def k_text(k: float) -> str:
    return "4/3" if abs(k - MEDIAN_K) < 1e-3 else f"{k:.3g}" if k < 1000 else f"{k:.0f}"


def profile_chart(profile: PathProfile, is_close_up: bool = False) -> Chart:
    """A close-up leaves out the valleys that lie far under the rays."""
    hop, unit = profile.hop, metres_across(profile)
    distances = np.union1d(hop.profile.distances, np.linspace(0, hop.profile.length, _SMOOTH_POINTS))
    level = np.interp(distances, hop.profile.distances, hop.profile.ground)
    cover = np.interp(distances, hop.profile.distances, hop.profile.cover)
    across, ground = distances / unit, level + profile.bulge(distances)

    areas = [_fresnel_zone(profile)]
    is_wet = is_water(profile.world, distances, level)
    if not is_wet.all():
        areas.append(Area("Ground" if hop.is_surveyed else "Smooth ground", across, ground, tone="ground"))
    if is_wet.any():
        areas.append(Area("Water", across, np.where(is_wet, ground, np.nan), tone="water"))
    if cover.any():
        with_feet = np.convolve(cover > 0, np.ones(3), "same") > 0
        areas.append(Area("Cover", across, np.where(with_feet, ground + cover, np.nan), ground, "cover"))

    tightest = _tightest(profile)
    verdict = _clear_of_the_rays(tightest, profile.path.clearance)
    gap = tightest.x, tightest.y, tightest.x, tightest.y + profile.path.clearance
    series = [*_towers(profile), _rays(profile), *_echo(profile), *_cover_posts(profile)]
    series.append(Series("", *_strokes([gap]), tone=tightest.tone))
    if unit > 1 and hop.is_surveyed and np.ptp(level) > (bulge := profile.bulge(distances)).max():
        series.append(Series("Earth's bulge", across, level.min() - bulge.max() + bulge, "dashed", tone="ink"))
    elif unit > 1:
        series.append(Series("Without the bulge", across, level, "dashed", tone="faint"))
    names = " to ".join(profile.site_name(end) for end in ENDS)
    return Chart(
        title=say("{}: {} at k = {}", names, format_length(hop.profile.length, 4), k_text(hop.k)),
        x_label=titled("Distance", "km" if unit > 1 else "m"),
        y_label=titled("Above sea level") if profile.plan.grounds or profile.plan.map_frame else titled("Height"),
        series=series,
        areas=areas,
        spots=[*_site_labels(profile), *_reflection_spot(profile), *verdict, *_cover_names(profile)],
        y_range=_height_range(profile, series, areas, is_close_up),
        credit="; ".join(profile.credits),
    )


def _height_range(
    profile: PathProfile, series: list[Series], areas: list[Area], is_close_up: bool
) -> tuple[float, float]:
    """Leave room for the sites' names above, and for the labels of points on the ground below."""
    heights = np.concatenate([curve.y for curve in Chart("", "", "", series, areas=areas).curves()])
    low, high = float(np.nanmin(heights)), float(np.nanmax(heights))
    if is_close_up:
        feet = [profile.hop.tower(end).ground for end in ENDS]
        low = min(*feet, _top_at(profile, profile.clearance_at_m), float(profile.lowest_ray(profile.clearance_at_m)))
    return low - 0.14 * (high - low), high + 0.16 * (high - low)


def _strokes(segments: list[tuple[float, float, float, float]]) -> tuple[Reals, Reals]:
    """Return x and y of one curve with gaps, for lines given as x1, y1, x2, y2."""
    points = np.array([[(x1, y1), (x2, y2), (np.nan, np.nan)] for x1, y1, x2, y2 in segments]).reshape(-1, 2)[:-1]
    return points[:, 0], points[:, 1]


def _levels(heights: Lengths) -> list[float]:
    """Return the distinct heights, rising; of a tall array only the lowest and the highest."""
    levels: list[float] = np.unique(heights.round(4)).tolist()
    return levels if len(levels) <= _MOST_LEVELS else [levels[0], levels[-1]]


def place_of(profile: PathProfile, end: str) -> float:
    """Return where a tower stands across the chart."""
    return 0.0 if end == "tx" else profile.hop.profile.length / metres_across(profile)


def _rays(profile: PathProfile) -> Series:
    tx_levels, rx_levels = (_levels(profile.altitudes(end)) for end in ENDS)
    rays = [(0.0, tx, place_of(profile, "rx"), rx) for tx in tx_levels for rx in rx_levels]
    return Series("Rays", *_strokes(rays), tone="accent")


def _fresnel_zone(profile: PathProfile) -> Area:
    # Points crowd towards the ends, where the ellipse turns.
    distances = profile.hop.profile.length * (1 - np.cos(np.linspace(0, np.pi, _SMOOTH_POINTS))) / 2
    ray, radius = profile.lowest_ray(distances), profile.fresnel_radius(distances)
    return Area("First Fresnel zone", distances / metres_across(profile), ray + radius, ray - radius)


def is_water(world: World, distances: Lengths, level: Lengths) -> Mask:
    """Return where ground of this `level` [m] belongs to the water that reflects."""
    for ground in world.reflectors:
        if isinstance(ground, RoundGround) and isinstance(ground.material, Water):
            return np.asarray(np.abs(level - ground.surface.level(distances)) <= _WATER_WITHIN)
    return np.zeros(level.shape, bool)


def _towers(profile: PathProfile) -> list[Series]:
    masts, across, up = [], [], []
    for end in ENDS:
        place, altitudes = place_of(profile, end), np.unique(profile.altitudes(end).round(4)).tolist()
        masts.append((place, profile.hop.tower(end).ground, place, altitudes[-1]))
        across += [place] * len(altitudes)
        up += altitudes
    return [Series("", np.array(across), np.array(up), "points", tone="ink"), Series("", *_strokes(masts), tone="ink")]


def _site_labels(profile: PathProfile) -> list[Spot]:
    spots = []
    for end in ENDS:
        heights = profile.heights(end)
        levels = _levels(heights)
        between = ", " if len(levels) == len(np.unique(heights.round(4))) else " to "
        listed = LengthList(between, {format_height(level): level for level in levels}.values(), format_height)
        top = float(profile.altitudes(end).max())
        spots.append(Spot(place_of(profile, end), top, say("{}: {}", profile.site_name(end), listed)))
    return spots


def _top_at(profile: PathProfile, distance: float) -> float:
    distances, ground, cover = profile.hop.terrain
    return float(np.interp(distance, distances, ground + cover) + profile.bulge(distance))


def _tightest(profile: PathProfile) -> Spot:
    path = profile.path
    gap = format_length(abs(path.clearance), 3)
    verdict = say("Clears by {}", gap) if path.clearance >= 0 else say("Blocked by {}", gap)
    label = say("{} ({:.2f} F1) at {}", verdict, path.clearance_f1, format_length(path.clearance_at))
    place = path.clearance_at / metres_across(profile), _top_at(profile, path.clearance_at)
    if path.clearance < 0:
        return Spot(*place, label, "error", is_under=True)
    is_good = path.rules.are_met and path.clearance_f1 >= _LOSSLESS_F1
    return Spot(*place, label, "good" if is_good else "warning", is_under=True)


def _clear_of_the_rays(tightest: Spot, clearance: float) -> list[Spot]:
    """Blocked rays pass under the point, where its label would hide them, so the label goes under the rays."""
    if clearance >= 0:
        return [tightest]
    return [replace(tightest, label=""), replace(tightest, y=tightest.y + clearance, has_dot=False)]


def echo_place(reflection: Reflection) -> str:
    pairs = ", for some pairs" if reflection.is_partly_hidden else ""
    return say("at {}{}", format_length(reflection.distance), pairs)


def _reflection_spot(profile: PathProfile) -> list[Spot]:
    if (reflection := profile.reflection) is None:
        return []
    label = "No echo: it is screened" if reflection.is_hidden else say("Echo {}", echo_place(reflection))
    height = reflection.level + float(profile.bulge(reflection.distance))
    return [Spot(reflection.distance / metres_across(profile), height, label, is_under=True)]


def _echo(profile: PathProfile) -> list[Series]:
    if profile.reflection is None or profile.reflection.is_hidden:
        return []
    (bounce,) = _reflection_spot(profile)
    across = np.array([0.0, bounce.x, place_of(profile, "rx")])
    tx, rx = profile.reflection.antennas
    up = np.array([profile.hop.tx.altitudes(tx), bounce.y, profile.hop.rx.altitudes(rx)])
    return [Series("Echo", across, up, "dashed", tone="warning")]


def _cover_middles(profile: PathProfile) -> list[tuple[str, float, float]]:
    """Return the name, the middle [m] and the height [m] of each of the plan's covers on the path."""
    length = profile.hop.profile.length
    on_path = [cover for cover in profile.plan.lists["cover"] if cover.span[0] < length]
    return [(cover.name, (cover.span[0] + min(cover.span[1], length)) / 2, cover.height) for cover in on_path]


def _cover_posts(profile: PathProfile) -> list[Series]:
    """A house is far narrower than a pixel, so each cover also gets a line."""
    posts = []
    for _, middle, height in _cover_middles(profile):
        foot = float(np.interp(middle, profile.distances_m, profile.ground_m) + profile.bulge(middle))
        across = middle / metres_across(profile)
        posts.append((across, foot, across, foot + height))
    return [Series("", *_strokes(posts), tone="cover")] if posts else []


def _cover_names(profile: PathProfile) -> list[Spot]:
    named = [(name, middle) for name, middle, _ in _cover_middles(profile) if name][:_MOST_NAMED_COVERS]
    return [Spot(middle / metres_across(profile), _top_at(profile, middle), name, "cover") for name, middle in named]


def profile_reading(profile: PathProfile, distance: float) -> str:
    """Return the ground and the lowest pair's clearance at a `distance` [m], for a cursor."""
    distance = float(np.clip(distance, 0, profile.hop.profile.length))
    ground, cover = (np.interp(distance, profile.distances_m, each) for each in (profile.ground_m, profile.cover_m))
    clearance = float(profile.lowest_ray(distance)) - _top_at(profile, distance)
    radius = float(profile.fresnel_radius(np.array(distance)))
    covered = say(", cover {}", Length(cover, ".1f")) if cover else ""
    radii = f" ({clearance / radius:.2f} F1)" if radius else ""
    return say(
        "{}: ground {}{}, clearance {}{}",
        format_length(distance, 4),
        Length(ground, ".1f"),
        covered,
        Length(clearance, ".1f"),
        radii,
    )


def profile_table(profile: PathProfile) -> Table:
    """Return every point. The first three columns are those of a `site.profile`; the ray is the lowest pair's."""
    distances, ground, cover = with_inner_points(*profile.hop.terrain)
    kept = _highest_points(ground + cover)
    kept = kept[np.unique((distances[kept] / 1000).round(9), return_index=True)[1]]
    distances, ground, cover = distances[kept], ground[kept], cover[kept]
    bulge = profile.bulge(distances)
    ray = profile.lowest_ray(distances) - bulge
    metres = np.column_stack([ground, cover, bulge, ray, profile.fresnel_radius(distances), ray - ground - cover])
    header = ("distance_km", "height_m", "cover_m", "bulge_m", "los_m", "fresnel_radius_m", "clearance_m")
    return Table("Profile", header, np.column_stack([(distances / 1000).round(9), metres.round(4)]).tolist())


def _highest_points(tops: Lengths) -> Indices:
    """Return both ends, and the highest point of each stretch between them."""
    if len(tops) <= _MOST_ROWS:
        return np.arange(len(tops))
    stretches = np.array_split(np.arange(1, len(tops) - 1), _MOST_ROWS)
    return np.array([0, *(stretch[tops[stretch].argmax()] for stretch in stretches), len(tops) - 1])
