import threading

import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.studies.sweeps import points as sweep_points
from losmimo_core.studies.sweeps.axis import SWEEPABLE_KEYS, parse_axis, suggested_range
from tests.helpers import WAVELENGTH, C, link, paper, plain_rank
from tests.support.plans import PAIRS, two_by_two_rank


@pytest.mark.parametrize("extra", [{}, {"radio__bandwidth": "1 MHz"}])
def test_frozen_sweeps_follow_the_two_by_two_closed_form(extra):
    product = WAVELENGTH * 1000 / 2
    result = lm.sweep(link(**PAIRS, **extra), ["link.distance=400m:2km:9", "link.frequency=20GHz:40GHz:5"], frozen=True)
    expected = two_by_two_rank(product, C / np.linspace(20e9, 40e9, 5), np.linspace(400, 2000, 9)[:, None])
    np.testing.assert_allclose(result.figure("effective_rank")[0], expected, atol=2e-4)


def test_batched_and_single_points_give_the_same_figures(monkeypatch):
    vary = ["link.frequency=27GHz:29GHz:3", "radio.snr=0dB:30dB:3"]
    batched = lm.sweep(paper(), vary, frozen=True)
    monkeypatch.setattr(sweep_points, "is_batched", lambda *_: False)
    np.testing.assert_allclose(lm.sweep(paper(), vary, frozen=True).values, batched.values, rtol=1e-8)
    layout = lm.design(paper())
    assert batched.figure("effective_rank")[0, 2, 0] == pytest.approx(
        plain_rank(layout.tx.positions, layout.rx.positions, C / 29e9)
    )


def test_a_point_with_no_design_is_a_gap_with_its_reason():
    result = lm.sweep(paper(), ["tx.spacing=0.25λ:1λ:4"], methods=["subarrays", "paraxial"])
    ranks = result.figure("effective_rank")
    assert np.isnan(ranks[0, 0])
    assert "endlessly far" in result.reasons[0, 0]
    np.testing.assert_allclose(ranks[:, [1, 3]], [[15.3968, 15.9531], [12.1895, 14.9603]], atol=1e-4)


def test_an_interrupted_sweep_keeps_its_finished_points():
    def stop_early(progress):
        if progress.fraction > 0.02:
            raise KeyboardInterrupt

    result = lm.sweep(paper(), ["link.distance=2m:4m:400"], callback=stop_early)
    assert 8 <= len(result.table().rows) < 400
    assert np.isfinite(result.figure("effective_rank")[result.done]).all()
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("losmimo")]


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        (["link.distance=1:2:3"], "no unit"),
        (["link.distance=1m:2m"], "KEY=START:STOP:COUNT"),
        (["design.method=a:b:3"], "only a number"),
        (["link.distance=1m:2m:9999", "radio.snr=0dB:9dB:9999"], "limit is"),
        (["rx.elements=4:8:3"], "frozen"),
    ],
)
def test_bad_sweeps_are_refused(vary, words):
    with pytest.raises(lm.InputError, match=words):
        lm.sweep(paper(), vary, frozen=True)


def test_every_key_that_can_be_swept_has_a_valid_range_to_offer():
    for key in SWEEPABLE_KEYS:
        axis = parse_axis(f"{key}={':'.join(suggested_range(key, paper()))}:3", paper())
        assert axis.values[0] < axis.values[-1], key
