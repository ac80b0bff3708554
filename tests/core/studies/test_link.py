import math

import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.basics.tasks import silent
from losmimo_core.channel.effects.rain import Rain
from losmimo_core.evaluation.availability.rain import rain_paths
from losmimo_core.evaluation.figures import rates_of
from losmimo_core.studies.link import study_link
from losmimo_core.studies.tolerance.target import Target
from losmimo_core.world.tolerance import ERRORS
from tests.helpers import link, solved


def test_the_fade_margin_is_where_the_needed_throughput_is_left():
    needs = {"environment__required_throughput": "4 Mb/s", "environment__rain_rate_001": "30 mm/h"}
    plan = link(radio__snr="50 dB", radio__bandwidth="1 MHz", radio__modem_gap="5 dB", radio__max_bits=10, **needs)
    assert Target(plan.world, lm.design(plan)).fade_margin == pytest.approx(45 - 10 * math.log10(15), abs=0.02)


def test_a_link_that_just_survives_the_stated_rain_is_there_99_99_percent_of_the_year():
    plan = lm.load_plan("e-band-8x8", {f"tolerance.{name}": None for name in ERRORS})

    class Fade(Rain):
        def losses(self, setting):
            return np.array([path.loss_db(0.01) for path in rain_paths(setting, 42, 19)])

    in_rain = rates_of(plan.world.with_effects(Fade(0)), lm.design(plan), silent)["throughput"]
    study = study_link(solved(plan.with_values({"environment.required_throughput": f"{in_rain} bit/s"})))
    assert study.availability.percent == pytest.approx(99.99, abs=2e-4)
    assert (np.diff(study.rain.series[0].y) < 0).all()
