import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.editing import antennas as editing
from tests.helpers import assert_limits_kept, codes, lam, link, paper, plain_rank, planes, solved
from tests.support.plans import FREE


@pytest.mark.parametrize(
    ("plan", "floor"),
    [
        (paper(**FREE, rx__max_size=lam(1900)), 15.99),
        (paper(**FREE, rx__elements=24, rx__max_size=lam(1400)), 15.59),
        (paper(**FREE, rx__elements=16, rx__max_size=lam(1200, 0)), 14.37),
        (paper(**FREE, rx__max_size=lam(1900), design__objective="capacity"), 119.4),
        (
            paper(**FREE, rx__elements=16, rx__max_size=lam(1200), design__objective="capacity", radio__snr="30 dB"),
            147.1,
        ),
        (planes(**FREE, link__elevation="60 deg", rx__max_size=lam(128, 384)), 15.8),
        (planes(**FREE, link__elevation="30 deg", tx__spacing=lam(1), rx__max_size=lam(256, 320)), 15.6),
        (planes(**FREE, link__elevation="60 deg"), 13.9),
        (planes(**FREE, link__elevation="30 deg", tx__spacing=lam(1)), 15.0),
    ],
)
def test_freeform_reaches_its_floors_within_the_limits(plan, floor):
    result = solved(plan)
    tx, rx = result.layout.arrays
    assert (
        plain_rank(tx.positions, rx.positions) if plan.design.objective == "rank" else result.capacity_bps_hz
    ) >= floor
    assert_limits_kept(plan, rx)
    assert codes(result) <= ({"off-centre"} if plan.rx.max_size and plan.link.elevation else set())
    if plan.rx.max_size is None:
        assert np.abs(rx.face.mean(axis=0)).max() < 1e-9


@pytest.mark.parametrize("count", [20, 21])
def test_a_symmetric_layout_is_its_own_mirror_image(count, short_searches):
    plan = paper(
        **FREE, rx__elements=count, design__symmetric=True, rx__keep_out="1 m; -1 m; 2 m; 1 m", link__azimuth="5 deg"
    )
    array = lm.design(plan).rx
    assert array.face[:, 0].tolist() == (-array.face[::-1, 0]).tolist()
    assert_limits_kept(plan, array)


@pytest.mark.parametrize(
    ("key", "vary"),
    [
        ({"design.distance_range": "50 m; 150 m"}, "link.distance=50m:150m:41"),
        ({"design.band": "20 GHz"}, "link.frequency=18GHz:38GHz:41"),
    ],
)
def test_a_worst_case_design_is_better_at_its_worst(key, vary):
    plan = link(tx__elements=2, rx__elements=3, design__method="uniform-search", tx__spacing="0.5 m")
    nominal, robust = (
        lm.sweep(each, [vary], frozen=True).figure("effective_rank").min() for each in (plan, plan.with_values(key))
    )
    assert robust > nominal + 0.01


def test_patch_antennas_get_another_layout_than_isotropic_ones():
    plan = paper(design__method="uniform-search", design__objective="capacity")
    patches = plan.with_values({"tx.pattern": "3gpp", "rx.pattern": "3gpp"})
    isotropic, own = lm.design(plan), solved(patches)
    assert own.layout.rx.size[0] < 0.9 * isotropic.rx.size[0]
    assert own.capacity_bps_hz > lm.evaluate(patches, isotropic).capacity_bps_hz + 1


def test_pinned_antennas_stay_while_the_rest_are_optimised(short_searches):
    plan = planes()
    plan = plan.with_values(editing.moved(plan, lm.design(plan), "rx", [0, 5], (0.11, 0.07)))
    plan = plan.with_values(editing.pins_toggled(plan, lm.design(plan), {"rx": [0]}))
    before = solved(plan)
    after = solved(plan.with_values(editing.rest_optimised(plan, before.layout)))
    assert after.layout.rx.face[0].tolist() == before.layout.rx.face[0].tolist()
    assert after.effective_rank > before.effective_rank + 0.1
