import pytest
from pytest import approx

from losmimo_core.evaluation.availability.rain import Exceedance, RainPath, rain_paths
from tests.helpers import link
from tests.support.paths import PERCENTS

RAIN = [
    (20, 18, 42, 0.0770761, 1.0025, [3.54806, 12.7976, 33.8429, 65.6151], [3.54806, 12.7976, 33.8429, 65.6151]),
    (8, 23, 32, 0.128642, 1.02137, [2.35498, 8.67596, 22.9912, 43.8247], [2.35498, 8.67596, 22.9912, 43.8247]),
    (2, 80, 50, 1.16683, 0.702076, [3.18323, 12.8812, 34.4523, 60.9052], [3.18323, 12.8812, 34.4523, 60.9052]),
    (0.2, 80, 42, 1.16683, 0.702076, [0.742016, 3.00263, 8.03089, 14.1971], [0.967115, 3.91351, 10.4671, 18.504]),
    (60, 11, 42, 0.0173073, 1.16171, [2.40421, 8.2452, 21.6959, 43.8032], [4.11836, 14.1238, 37.1646, 75.0338]),
    (25, 4, 95, 0.000107135, 1.60088, [0.16882, 0.570142, 1.49797, 3.06185], [0.147513, 0.498185, 1.30891, 2.67541]),
]


@pytest.mark.parametrize(("revision", "loss"), [(17, 8.03089), (19, 10.4671)])
def test_only_revision_17_caps_the_rain_path_of_a_short_link(revision, loss):
    setting = link(link__frequency="80 GHz", link__distance="200 m").world.setting
    assert rain_paths(setting, 42, revision)[0].loss_db(0.01) == approx(loss, rel=1e-4)


@pytest.mark.parametrize(
    ("ghz", "km", "percent", "decibels"),
    [(18, 10, 0.01, 16.440616), (80, 1.5, 0.1, 8.377638), (7, 30, 0.001, 6.729048)],
)
def test_rain_outage_matches_the_itur_package(ghz, km, percent, decibels):
    setting = link(link__frequency=f"{ghz} GHz", link__distance=f"{km} km").world.setting
    assert rain_paths(setting, 32, 17)[0].loss_db(percent) == pytest.approx(decibels, rel=1e-4)


@pytest.mark.parametrize("case", RAIN)
def test_rain_and_its_inverse(case):
    km, ghz, rate, k, alpha, *by_revision = case
    for revision, losses in zip((17, 19), by_revision, strict=True):
        rain = RainPath(km * 1e3, ghz * 1e9, rate, k, alpha, revision)
        assert rain.loss_db(PERCENTS) == approx(losses, rel=1e-4)
        assert [rain.exceedance(loss).percent for loss in losses] == approx(PERCENTS, rel=1e-3)
        assert rain.exceedance(losses[2]).bound is None
        assert rain.exceedance(1.01 * losses[3]) == Exceedance(0.001, "at most")
        assert rain.exceedance(0.99 * losses[0]) == Exceedance(1, "at least")
        assert rain.exceedance(-1) == Exceedance(100)


def test_no_rain_takes_nothing_and_far_rain_is_cautioned():
    assert RainPath(20e3, 18e9, 0, 0.077, 1).exceedance(0) == Exceedance(0)
    assert "P.530-17" in RainPath(61e3, 18e9, 42, 0.077, 1, 17).cautions[0]
