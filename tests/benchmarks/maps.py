"""Coverage of a 10 m room at 25 cm steps, and beams, with 16 antennas at each end."""

import time
from functools import partial

import numpy as np

import losmimo_core as lm
from losmimo_core.studies.maps.moving import moved
from tests.benchmarks.measure import Line, seconds

ROOM = {
    "link.frequency": "28 GHz",
    "tx": {"elements": [4, 4], "spacing": ["0.14 m", "0.14 m"], "position": ["5 m", "0.1 m", "2 m"]},
    "rx": {"elements": [4, 4], "spacing": ["0.15 m", "0.15 m"], "position": ["6 m", "8 m", "1.5 m"]},
    "design.method": "fixed",
    "room": {"size": ["10 m", "10 m"], "height": "3 m"},
}
PILLAR = {"obstacle.1.centre": ["4 m", "4 m", "1.5 m"], "obstacle.1.size": ["0.4 m", "0.4 m", "3 m"]}
PARTITION = {"wall.1.start": ["7 m", "3 m"], "wall.1.stop": ["7 m", "6 m"]}
CONCRETE = {"room.material": "concrete"}
SAMPLES = 40


def _one_by_one(plan, layout):
    for x in np.linspace(-4, 4, SAMPLES):
        lm.evaluate(plan, moved(layout, np.array([x, 6, -0.5])))


def _seconds_to_cancel(study):
    asked_at = time.perf_counter() + 0.3

    def cancel(progress):
        if time.perf_counter() > asked_at:
            raise lm.Cancelled

    try:
        study(callback=cancel)
    except lm.Cancelled:
        return time.perf_counter() - asked_at
    return 0.0


def maps():
    for name, changes, least in (
        ("empty", {}, 10),
        ("with a pillar", PILLAR, 5),
        ("with a pillar and a partition", PILLAR | PARTITION, 3),
        ("with a pillar and four echoes", PILLAR | CONCRETE, None),
    ):
        plan = lm.make_plan(ROOM | changes)
        layout = lm.design(plan)
        lm.coverage(plan, layout, 5)  # loads the libraries
        taken = seconds(partial(lm.coverage, plan, layout, 0.25))
        yield Line(f"Coverage of a 10 m room at 25 cm, 16 × 16, {name}", taken, "s")
        if least:
            singly = seconds(partial(_one_by_one, plan, layout)) * 39**2 / SAMPLES
            yield Line("Evaluating each of its places, over that", singly / taken, target=("≥", least))
    plan = lm.make_plan(ROOM | PILLAR)
    yield Line("Beams in the room with a pillar", seconds(partial(lm.beams, plan, layout)), "s")
    plan = lm.make_plan(ROOM | PILLAR | PARTITION | CONCRETE)
    for study in (lm.coverage, lm.beams):
        taken = _seconds_to_cancel(partial(study, plan, layout))
        yield Line(f"Cancelling {study.__name__}, with a partition and echoes", taken, "s", ("≤", 1))
