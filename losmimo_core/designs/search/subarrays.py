"""The non-paraxial design (the paper's Design 3), and the search of its spacings (Designs 1 and 2)."""

import numpy as np

from losmimo_core.basics.arrays import Array
from losmimo_core.basics.errors import Fix, NoDesignError
from losmimo_core.basics.tasks import Callback
from losmimo_core.channel.gram import gram_gains, gram_matrix
from losmimo_core.channel.wavefronts import expanded_paths, expansion_centres
from losmimo_core.designs.closed_form.facing_lines import facing_lines
from losmimo_core.designs.search.family import Family, Scorer, search
from losmimo_core.designs.search.problem import Faces, Problem
from losmimo_core.designs.search.subarrays_numerical import numerical_subarrays
from losmimo_core.world.layout import Layout


def subarrays(problem: Problem, callback: Callback) -> Layout:
    lines = facing_lines(problem.plan)
    if lines is None:
        return numerical_subarrays(problem, callback)
    return lines.layout("subarrays", *np.transpose([(tile.centre, tile.spacing) for tile in lines.tiles()]))


def subarrays_search(problem: Problem, callback: Callback) -> Layout:
    lines = facing_lines(problem.plan)
    if lines is None:
        raise NoDesignError(
            "it needs two parallel lines at broadside, with an even count. Use subarrays.",
            "design.method",
            Fix("Use subarrays", {"design.method": "subarrays"}),
        )
    end, mount = lines.end, problem.mounts[lines.end]
    centres, spacings = np.transpose([(tile.centre, tile.spacing) for tile in lines.tiles()])
    centres = mount.snapped(centres)
    frame = lines.layout("", centres, 0 * spacings)
    basis = np.array([lines.layout("", 0 * centres, unit).end(end).face for unit in np.eye(len(centres))])
    room = 2 * (mount.upper[lines.axis] - centres) / np.maximum(np.array(lines.halves) - 1, 1)
    lower = np.full(len(centres), max(mount.min_spacing, 1e-3 * problem.plan.wavelength))
    bases = problem.faces_of(frame)
    family = Family(
        bases,
        {name: basis if name == end else np.zeros((len(centres), *face.shape)) for name, face in bases.items()},
        lower,
        np.minimum(2 * spacings, room),
    )
    scorer = _on_subarray_model(problem, frame) if problem.plan.design.model == "subarray" else None
    return lines.layout("subarrays-search", centres, search(problem, family, spacings, callback, scorer))


def _on_subarray_model(problem: Problem, frame: Layout) -> Scorer:
    tx_centres, rx_centres = (expansion_centres(array, "subarray") for array in frame.arrays)

    def score(faces: Faces) -> Array:
        lengths, span = expanded_paths(*problem.positions(faces), tx_centres, rx_centres, "subarray")
        channel = frame.distance / span * np.exp(-2j * np.pi / problem.plan.wavelength * lengths)
        return problem.objective.of_gains(gram_gains(gram_matrix(channel)))

    return score
