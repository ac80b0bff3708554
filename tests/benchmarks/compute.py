"""The core against plain NumPy and quadriga-lib."""

from functools import partial

import numpy as np

import losmimo_core as lm
from losmimo_core.channel.exact import spherical_waves
from losmimo_core.channel.propagation import propagation_of
from losmimo_core.designs.search.problem import Problem
from losmimo_core.evaluation.metrics import effective_rank
from losmimo_core.studies.paper import PRINTED_TABLE
from tests.benchmarks.measure import Line, seconds, speed_up
from tests.benchmarks.peers import exhaustive_grid, quadriga_channel
from tests.helpers import WAVELENGTH, lam, link, paper, plain_rank, planes, solved

ANGLES = {
    "facing": {},
    "at an angle": {"link__elevation": "10 deg"},
    "at two angles": {"link__elevation": "10 deg", "link__azimuth": "10 deg"},
}


def _rank(propagation, tx, rx):
    return effective_rank(propagation.gains(tx, rx))


def channel():
    for tx, rx, rounds in (([8, 8], [16, 12], 100), ([16, 16], [32, 32], 10), ([32, 32], [64, 64], 2)):
        for name, angles in ANGLES.items():
            plan = link(tx__elements=tx, rx__elements=rx, design__method="paraxial", **angles)
            layout = lm.design(plan)
            points = layout.tx.positions, layout.rx.positions
            theirs, ours = partial(plain_rank, *points), partial(_rank, propagation_of(plan.world), *points)
            assert abs(ours() / theirs() - 1) < 1e-9
            what = f"Channel and rank against plain NumPy, {len(layout.tx)} × {len(layout.rx)}, {name}"
            yield Line(what, speed_up(theirs, ours, rounds), target=("≥", 3 if len(angles) < 2 else 2))
    tx, rx = (
        a.positions
        for a in lm.design(link(tx__elements=[16, 16], rx__elements=[16, 16], design__method="paraxial")).arrays
    )
    ratio = speed_up(quadriga_channel(tx, rx, 28e9), lambda: spherical_waves(tx, rx, WAVELENGTH, 1.0), 20)
    yield Line("Channel against quadriga-lib, 256 × 256", ratio, target=("≥", 15))


def studies():
    plan, count = paper(tolerance__position="1 mm", tolerance__trials=10_000), 10_000
    layout, random = lm.design(plan), np.random.default_rng(0)
    tx, rx = layout.tx.positions, layout.rx.positions

    def trials():
        return [
            plain_rank(tx + random.normal(0, 1e-3, tx.shape), rx + random.normal(0, 1e-3, rx.shape))
            for _ in range(count)
        ]

    def points():
        return [
            plain_rank(tx, rx + np.array([0, length - plan.link.distance, 0])) for length in np.linspace(2, 4, count)
        ]

    ratio = speed_up(trials, lambda: lm.tolerance(plan, layout), 3)
    yield Line("Monte Carlo against a plain loop, 16 × 48", ratio, target=("≥", 3))
    ratio = speed_up(points, lambda: lm.sweep(plan, [f"link.distance=2m:4m:{count}"], frozen=True), 3)
    yield Line("Frozen sweep against a plain loop, 16 × 48", ratio, target=("≥", 3))


def warm_sweeps():
    for method in ("uniform-search", "subarrays-search", "auto"):
        plan = paper(design__method=method)
        alone = [plan.with_values({"link.distance": f"{distance} m"}) for distance in (2.3, 3.1, 3.7)]
        each = seconds(lambda plans=alone: [lm.design(one) for one in plans]) / len(alone)
        swept = seconds(partial(lm.sweep, plan, ["link.distance=2m:4m:41"])) / 41
        yield Line(f"A sweep of 41 designs against a full search each, {method}", each / swept, target=("≥", 5))


def echoing_room():
    problem = Problem(lm.load_plan("hall", {"room.material": "concrete"}).world)
    faces = {"rx": np.random.default_rng(0).uniform(-1, 1, (8, 2))}
    ratio = speed_up(partial(problem.with_gradients, faces), partial(problem.score, faces), 10)
    yield Line("A gradient's time over a score's, in a hall with four echoes", ratio, target=("≤", 2.5))


def searches():
    grid = seconds(lambda: exhaustive_grid(lm.design(paper())))
    yield Line("The 200 × 200 grid in a plain loop", grid, "s")
    for spacing, (printed, *_) in PRINTED_TABLE.items():
        plan = paper(tx__spacing=lam(spacing), design__method="subarrays-search")
        point = {"design": {"search": "grid", "search_from": lam(*printed), "search_to": lam(*printed)}}
        assert solved(plan).effective_rank >= solved(plan.with_values(point)).effective_rank
        taken = min(seconds(partial(lm.design, plan)) for _ in range(3))
        yield Line(f"Default search against that grid, δt = {spacing:g} λ", grid / taken, target=("≥", 20))
    free = {"design__method": "freeform", "rx__min_spacing": "2 lambda"}
    large = partial(planes, **free, tx__elements=[8, 8], rx__elements=[16, 12], tx__spacing=lam(0.5))
    for what, plan, most in (
        ("16 × 48, rank", paper(**free, rx__max_size=lam(1900)), 1),
        ("16 × 48, capacity", paper(**free, rx__max_size=lam(1900), design__objective="capacity"), 1),
        ("64 × 192, rank", large(), 10),
        ("64 × 192, capacity", large(design__objective="capacity"), 10),
    ):
        yield Line(
            f"Freeform's time over that grid's, {what}", seconds(partial(lm.design, plan)) / grid, target=("≤", most)
        )
