"""What a survey shows of the whole link, or of a whole array."""

import numpy as np

from losmimo_core.basics.arrays import Points
from losmimo_core.basics.messages import Either, say
from losmimo_core.basics.units import format_length
from losmimo_core.reading.coordinates.earth import looks_like_grid
from losmimo_core.reading.coordinates.file_points import FilePoints
from losmimo_core.studies.acceptance.check import Finding
from losmimo_core.studies.acceptance.outliers import Parted
from losmimo_core.studies.acceptance.survey_frame import Placed, is_mirrored
from losmimo_core.studies.survey.matching import LARGEST_GRID_SCALE, MIRRORED, UNIT_MIXUPS
from losmimo_core.world.ends import END_TITLES
from losmimo_core.world.world import World

_OTHER_SIZE = 0.02  # of a distance or a spacing
_CLEARLY = 5  # standard deviations


def fault_of_the_survey(placed: Placed, points: FilePoints, scatter: float) -> str | None:
    """Return why the survey cannot be trusted as a whole, if so."""
    scale = _radius(placed.measured) / _radius(placed.targets) if len(placed.rows) > 1 else 1.0
    for factor, unit in UNIT_MIXUPS.items():
        if min(abs(scale / factor - 1), abs(scale * factor - 1)) < _OTHER_SIZE:
            return f"The survey's scale is {scale:.4g} of the design's, as when {unit} and metres are mixed up."
    if is_mirrored(placed, scatter):
        return MIRRORED
    if len(placed.ends) < 2 or abs(scale - 1) * _radius(placed.targets) < _CLEARLY * scatter:
        return None
    is_on_a_grid = points.places is None and points.xyz is not None and looks_like_grid(points.xyz)
    if is_on_a_grid and 2e-5 < abs(scale - 1) < LARGEST_GRID_SCALE:
        return say("The survey's scale is {:.6f}, as on a map grid. Name its map system{}.", scale, Either(" (--crs)"))
    arrays = [own for own in placed.ends.values() if own.sum() > 1]
    sizes = np.array([_radius(placed.measured[own]) / _radius(placed.targets[own]) for own in arrays])
    if arrays and abs(scale - 1) > _OTHER_SIZE and (abs(sizes - scale) < abs(scale - 1) / 4).all():
        return f"The whole survey is {scale:.3f} times the design's size, arrays and distance alike. Check its unit."
    return None


def other_distance(world: World, placed: Placed, parts: Parted) -> list[Finding]:
    if len(placed.ends) < 2:
        return []
    planned, built = (
        float(np.linalg.norm(placed.link(each))) for each in (placed.targets, placed.targets + parts.whole)
    )
    if abs(built - planned) < max(_OTHER_SIZE * planned, 3 * world.errors.distance, _CLEARLY * parts.scatter):
        return []
    text = say(
        "The ends stand {} apart, and the plan has {}. Move one end, or design again for that distance.",
        format_length(built, 4),
        format_length(planned, 4),
    )
    return [Finding("distance", (), text)]


def other_shape(placed: Placed, parts: Parted, end: str) -> Finding:
    """Return the finding on an end that is turned or stretched."""
    own = placed.ends[end]
    planned, built = (_centred(each[own]) for each in (placed.targets, placed.targets + parts.whole))
    size = _radius(built) / _radius(planned)
    turn = np.arccos(np.clip((planned * built).sum() / np.linalg.norm(planned) / np.linalg.norm(built), -1, 1))
    if abs(size - 1) > turn / 2:
        text = f"The {END_TITLES[end]}'s array is {size:.2f} times its planned size. Set its spacing out again."
        return Finding("distance", (), text)
    text = f"The {END_TITLES[end]}'s array is turned as a whole, by {np.degrees(turn):.0f}° or more. Turn it back."
    return Finding("unexplained", (), text)


def shifts(placed: Placed, parts: Parted) -> list[str]:
    """Return a remark on each array that is shifted. After a fit, no shift belongs to one end."""
    lengths = {end: float(np.linalg.norm(parts.whole[own].mean(axis=0))) for end, own in placed.ends.items()}
    return [
        say("The {}'s array stands {} off its place as a whole.", END_TITLES[end], format_length(length, 3))
        for end, length in lengths.items()
        if length > _CLEARLY * parts.scatter and not placed.is_fitted
    ]


def _centred(points: Points) -> Points:
    return np.asarray(points - points.mean(axis=0))


def _radius(points: Points) -> float:
    return float(np.sqrt((_centred(points) ** 2).sum(axis=1).mean()))
