"""The searches' floors under minimums, and their speed on large arrays against plain NumPy."""

from functools import partial

import losmimo_core as lm
from losmimo_core.showing.trades import standing
from tests.benchmarks.measure import Line, seconds
from tests.helpers import WAVELENGTH, paper, plain_rank, solved

_CROWD_IN_VERSION_1 = 3300  # plain evaluations of the same link
_PLANES = {"tx.elements": [4, 4], "tx.spacing": "0.5 lambda", "rx.elements": [64, 64]}


def trades():
    plan = partial(paper, design__method="auto", rx__min_spacing="2 lambda")
    for rank, least in ((15.4, 118.0), (15.9, 114.5)):
        result = solved(plan(design__objective="capacity", design__min_rank=rank))
        assert result.effective_rank >= rank
        yield Line(f"The paper's link: capacity at rank {rank}", result.capacity_bps_hz, "bit/s/Hz", ("≥", least))
    yield Line("The same: length for that", standing(result).size / WAVELENGTH, "λ", ("≤", 0.75 * 1893))
    papers = standing(solved(paper()))
    better = [
        own
        for own in map(standing, lm.options(plan()).designs)
        if own.rank > papers.rank and own.capacity > papers.capacity and own.size < papers.size
    ]
    yield Line("Options that beat the paper's design on all three", len(better), "", ("≥", 1))


def large_searches():
    for what, keys, most, rank in (
        ("16 × 16 at both ends", {"tx.elements": [16, 16], "rx.elements": [16, 16]}, 400, 255.5),
        ("lines of 16 and 4096", {"tx.elements": 16, "rx.elements": 4096}, _CROWD_IN_VERSION_1 / 3, 15.94),
        ("4 × 4 at λ/2 and 64 × 64", _PLANES, _CROWD_IN_VERSION_1 / 3, 15.68),
    ):
        plan = lm.make_plan({"link.frequency": "28 GHz", "link.distance": "3 m", **keys})
        layouts = []
        taken = seconds(lambda: layouts.append(lm.design(plan)))  # noqa: B023
        plain = partial(plain_rank, layouts[0].tx.positions, layouts[0].rx.positions)
        evaluations = taken / min(seconds(plain) for _ in range(5))
        yield Line(f"Auto in plain NumPy evaluations, {what}", evaluations, "", ("≤", most))
        yield Line(f"Its rank, {what}", plain(), "", ("≥", rank))
