"""A zone's design: its time, its growth, and its judge against a plain loop."""

import numpy as np

import losmimo_core as lm
from losmimo_core.evaluation.ensemble.placements import placements
from losmimo_core.evaluation.judge import Judge
from losmimo_core.evaluation.merits import Capacity
from tests.benchmarks.measure import Line, seconds
from tests.helpers import WAVELENGTH, solved, zone

_SNR = 10 ** ((10 - (-173.975 + 80 + 8)) / 10)


def _large_hall(antennas):
    spots = np.random.default_rng(0).uniform((2, 2), (38, 28), (50, 2))
    racks = [{"centre": [f"{x:.1f} m", f"{y:.1f} m", "1.25 m"], "size": "2; 0.8; 2.5 m"} for x, y in spots]
    return zone(room__size="40; 30 m", room__height="6 m", obstacle=racks, tx__elements=antennas, design__method="auto")


def _plain_loop(tx, places):
    capacities = []
    for centre, turn in zip(places.centres[:, 0], places.turns[:, 0], strict=True):
        cos, sin = np.cos(turn), np.sin(turn)
        offsets = places.terminal.positions - places.terminal.centre
        rx = centre + offsets @ np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])
        lengths = np.linalg.norm(rx[:, None] - tx, axis=-1)
        channel = WAVELENGTH / (4 * np.pi * lengths) * np.exp(-2j * np.pi * lengths / WAVELENGTH)
        gains = _SNR * np.linalg.svd(channel, compute_uv=False) ** 2
        level = np.min((1 + np.cumsum(1 / gains)) / np.arange(1, len(gains) + 1))
        capacities.append(np.log2(np.maximum(level * gains, 1)).sum())
    return np.array(capacities)


def _judging(plan, count):
    """Return the antennas, so many placements, and the function that judges the one on the others."""
    layout = lm.design(plan.with_values({"design.method": "even-grid"}))
    tx, places = layout.tx.positions, placements(plan.world, layout.rx, count, (0,))
    return tx, places, lambda: Judge(plan.world).placed([Capacity(plan.world)], tx, places)["capacity"][:, 0]


def zones():
    hall = zone(design__method="auto")
    yield Line("A zone of 12 × 8 m with 8 antennas, designed and judged", seconds(lambda: solved(hall)), "s", ("≤", 5))
    large = _large_hall(64)
    yield Line("40 × 30 m with 64 antennas and 50 obstacles", seconds(lambda: solved(large)), "s", ("≤", 60))
    tx, places, judged = _judging(hall, 12_000)
    assert np.allclose(judged(), _plain_loop(tx, places), rtol=1e-3), "the two do not work out the same"
    ratio = seconds(lambda: _plain_loop(tx, places)) / seconds(judged)
    yield Line("The small zone's placements against a plain NumPy loop", ratio)
    few, many = (seconds(_judging(_large_hall(count), 60 * count)[2]) for count in (16, 64))
    yield Line("Judging 4 × the antennas on 4 × the placements", many / few, target=("≤", 16))
    ratio = seconds(lambda: lm.design(large)) / seconds(lambda: lm.design(_large_hall(16)))
    yield Line("Designing for 4 × the antennas, on up to 4 × the placements", ratio, target=("≤", 16))
