"""The default search against a short script: plain annealing, on the same score and within the same limits."""

import time

import numpy as np

import losmimo_core as lm
from losmimo_core.designs.first_guess import first_guess
from losmimo_core.designs.search.problem import Problem
from losmimo_core.evaluation.ensemble.scan import FOR_A_RESULT
from losmimo_core.evaluation.judge import Judge
from losmimo_core.evaluation.merits import Rank
from tests.benchmarks.measure import Line
from tests.support.sites import SITES

STEPS = 10_000
HOT, COLD = 0.02, 0.0002


def annealed(plan, seed=0):
    """Move one antenna at a time, near or far, and accept a loss ever less readily."""
    problem, random = Problem(plan.world), np.random.default_rng(seed)
    faces = best = problem.faces_of(first_guess(plan.world))
    score = best_score = problem.estimate(faces)
    for temperature in np.geomspace(HOT, COLD, STEPS):
        end = random.choice(problem.free_ends)
        mount, face = problem.mounts[end], faces[end].copy()
        row, reach = random.integers(len(face)), mount.size * 10 ** random.uniform(-2.5, 0)
        face[row] = mount.snapped(mount.clipped(face[row] + np.maximum(reach, mount.grid or 0) * random.normal(size=2)))
        if not mount.allows(face):
            continue
        tried = problem.estimate(faces | {end: face})
        if np.log(tried / score) > temperature * np.log(random.random()):
            faces, score = faces | {end: face}, tried
            if score > best_score and (exact := problem.score(faces)) > best_score:
                best, best_score = faces, exact
    return problem.layout(best, "freeform")


def rank_of(plan, layout):
    """Return the rank as built where the plan aims at that, and else the lowest in its ranges."""
    judge, merits = Judge(plan.world), [Rank(plan.world)]
    if plan.world.aims_as_built:
        return float(judge.as_built(merits, layout)["rank"])
    return float(judge.lowest(merits, layout.tx.positions, layout.rx.positions, FOR_A_RESULT).figures["rank"])


def _timed(search, plan):
    start = time.process_time()
    layout = search(plan)
    taken = time.process_time() - start
    return rank_of(plan, layout), taken


def annealing():
    for name, site in SITES.items():
        (ours, our_time), (theirs, their_time) = _timed(lm.design, site()), _timed(annealed, site())
        what = f"Rank over annealing's, {name}: {ours:.3f} in {our_time:.1f} s, {theirs:.3f} in {their_time:.1f} s"
        yield Line(what, ours / theirs, target=("≥", 0.995))
