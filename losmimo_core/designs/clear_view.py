"""Rank ignores power, so a search may straddle an obstacle. Even arrays that see past it are taken if as good."""

import numpy as np

from losmimo_core.basics.arrays import Mask, Reals
from losmimo_core.basics.tasks import Callback
from losmimo_core.designs.freeform.design import numbered_layout
from losmimo_core.designs.method import Method
from losmimo_core.designs.regular.sliding import may_gain_by_sliding
from losmimo_core.designs.regular.uniform_search import slid_formula
from losmimo_core.designs.rivals import HOLD_THE_FORMULA
from losmimo_core.designs.search.problem import Problem
from losmimo_core.designs.search.rules import Faces
from losmimo_core.evaluation.blockage import blocked_rays
from losmimo_core.world.layout import Layout

_NEARLY_AS_GOOD = 0.99  # an edge's ripple costs a clear layout about this much
_MOST_RAYS = 4096


def out_of_shadows(problem: Problem, method: Method, layout: Layout, callback: Callback) -> Layout:
    """Return the layout or, if some of its rays are blocked, a slid one with none blocked that is nearly as good."""
    room = problem.world.room
    if room is None or not _may_be_slid(problem, method) or not len(blocked_rays(room, layout).hits):
        return layout

    def is_clear(faces: Faces) -> Mask:
        tx, rx = problem.rules.positions(faces)
        starts, stops = np.broadcast_arrays(tx[..., :, None, :], rx[..., None, :, :])
        things, _ = room.first_hits(starts.reshape(-1, 3), stops.reshape(-1, 3))
        return np.asarray((things.reshape(len(starts), -1) < 0).all(axis=1))

    def score_if_clear(faces: Faces, to_beat: float) -> Reals:
        rows = is_clear(faces)
        scores = np.full(len(rows), -np.inf)
        if rows.any():
            scores[rows] = problem.scores({end: face[rows] for end, face in faces.items()}, to_beat)
        return scores

    rival = slid_formula(problem, score_if_clear, callback)
    if rival is None or not problem.admits(rival):
        return layout
    faces = problem.faces_of(rival)
    if problem.score(faces) < _NEARLY_AS_GOOD * problem.score(problem.faces_of(layout)):
        return layout
    return numbered_layout(problem, faces) if method.name == "freeform" else rival


def _may_be_slid(problem: Problem, method: Method) -> bool:
    world = problem.world
    is_on_a_stated_grid = "search" in method.keys and world.design.search != "fast"
    has_pins = any(world.end(end).pinned is not None for end in problem.free_ends)
    if method.name not in HOLD_THE_FORMULA or is_on_a_stated_grid or has_pins:
        return False
    return world.tx.count * world.rx.count <= _MOST_RAYS and may_gain_by_sliding(problem)
