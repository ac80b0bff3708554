"""The non-paraxial design (the paper's Design 3), and the search of its spacings (Designs 1 and 2)."""

import numpy as np

from losmimo_core.basics.arrays import Lengths, Reals
from losmimo_core.basics.errors import Fix, NoDesignError
from losmimo_core.basics.messages import MethodName, say
from losmimo_core.basics.tasks import Callback
from losmimo_core.channel.gram import gram_gains, gram_matrix
from losmimo_core.channel.wavefronts import expanded_paths, expansion_centres
from losmimo_core.designs.closed_form.facing_lines import FacingLines, facing_lines
from losmimo_core.designs.regular.family import Family, Picker, Scorer, none_found
from losmimo_core.designs.regular.spacing_search import search_spacings
from losmimo_core.designs.regular.subarrays_numerical import numerical_subarrays
from losmimo_core.designs.search.problem import Problem
from losmimo_core.designs.search.rules import Faces
from losmimo_core.world.layout import Layout


def subarrays(problem: Problem, callback: Callback) -> Layout:
    lines = facing_lines(problem.world)
    if lines is None:
        return numerical_subarrays(problem, callback)
    return lines.layout("subarrays", *_centres_and_spacings(lines))


def subarrays_search(problem: Problem, callback: Callback) -> Layout:
    lines = facing_lines(problem.world)
    if lines is None:
        reason = say("it needs two parallel lines at broadside, with an even count. Use {}.", MethodName("subarrays"))
        raise NoDesignError(
            reason, "design.method", Fix(say("Use {}", MethodName("subarrays")), {"design.method": "subarrays"})
        )
    centres, spacings = _centres_and_spacings(lines)
    centres = problem.mounts[lines.end].snapped(centres)
    frame = lines.layout("", centres, np.zeros_like(spacings))
    if max(lines.halves) == 1:  # single antennas have no spacing to search
        return _if_allowed(problem, lines.layout("subarrays-search", centres, spacings))
    scorer = _on_subarray_model(problem, frame) if problem.world.design.model == "subarray" else None
    picker = Picker(problem, _spacings_family(problem, lines, centres, spacings), scorer)
    return lines.layout("subarrays-search", centres, search_spacings(picker, spacings, callback))


def _if_allowed(problem: Problem, layout: Layout) -> Layout:
    if not problem.rules.allows(problem.faces_of(layout)):
        raise none_found()
    return layout


def _centres_and_spacings(lines: FacingLines) -> tuple[Lengths, Lengths]:
    tiles = lines.tiles()
    return np.array([tile.centre for tile in tiles]), np.array([tile.spacing for tile in tiles])


def _spacings_family(problem: Problem, lines: FacingLines, centres: Lengths, spacings: Lengths) -> Family:
    """Return the layouts that have these centres, and up to twice these spacings."""
    mount, count, zeros = problem.mounts[lines.end], len(centres), np.zeros_like(centres)
    base = problem.faces_of(lines.layout("", centres, zeros))
    basis = {end: np.zeros((count, *face.shape)) for end, face in base.items()}
    basis[lines.end] = np.array([lines.layout("", zeros, unit).end(lines.end).face for unit in np.eye(count)])
    lower = np.full(count, max(mount.pitch[lines.axis], 1e-3 * problem.world.wavelength))
    up_to_the_edge = 2 * (mount.upper[lines.axis] - centres) / np.maximum(np.array(lines.halves) - 1, 1)
    return Family(base, basis, lower, np.maximum(lower, np.minimum(2 * spacings, up_to_the_edge)))


def _on_subarray_model(problem: Problem, frame: Layout) -> Scorer:
    tx_centres, rx_centres = (expansion_centres(array, "subarray") for array in frame.arrays)

    def score(faces: Faces, to_beat: float) -> Reals:
        positions = problem.rules.positions(faces)
        lengths, span = expanded_paths(*positions, tx_centres, rx_centres, "subarray")
        channel = frame.distance / span * np.exp(-2j * np.pi / problem.world.wavelength * lengths)
        return problem.objective.of_gains(gram_gains(gram_matrix(channel)), problem.objective.goal.sizes(*positions))

    return score
