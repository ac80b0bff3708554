from dataclasses import replace

import losmimo_core as lm
from losmimo_core.showing.trades import Standing, options_table, standing
from tests.helpers import solved
from tests.support.plans import hop

_MODEM = {"radio__modulations": "generic", "radio__bandwidth": "56 MHz"}


def test_the_options_hold_the_best_promised_rate(short_searches):
    plan = hop(**_MODEM, environment__required_availability="99.9 %", environment__rain_rate_001="20 mm/h")
    found = lm.options(plan)
    best = solved(plan).modes.promised.throughput_bps
    assert max(standing(result).promised for result in found.designs) >= best > 0
    table = options_table(found.designs, found.formulas)
    assert max(row[table.header.index("Promised Gbit/s")] for row in table.rows) >= best / 1e9


def test_no_layout_beats_one_that_promises_more():
    better = Standing(rank=2, capacity=20, size=5, promised=1e8)
    lesser = Standing(rank=1.5, capacity=15, size=9, promised=1e8)
    assert better.is_about_as_good_as(lesser)
    assert not better.is_about_as_good_as(replace(lesser, promised=2e8))
