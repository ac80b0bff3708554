"""The layout in the site's frame."""

import csv
import json
from pathlib import Path

import pytest

import losmimo_core as lm
from tests.core.test_coverage import hall
from tests.helpers import keys, solved

PLANS = {
    "hall": {},
    "echoes, turned": keys(room__material="concrete", rx__rotation="30 deg", tx__tilt="10 deg", tx__pattern="cos"),
    "receiver wider than the link is long": keys(
        rx__position=["1.5 m", "1.6 m", "2 m"], tx__position=["0.5 m", "1 m", "2 m"], rx__elements=[9, 1]
    ),
    "off its centre": keys(
        rx__spacing=None,
        rx__elements=None,
        rx__positions_m=[[-3.5, 0], [-3, 0], [-2.8, 0.4]],
    ),
    "near the origin": keys(tx__position=["0.1 m", "0.1 m", "0.2 m"]),
    "national grid": keys(
        room__size=None,
        tx__position=["691003 m", "5334001 m", "2 m"],
        rx__position=["691004 m", "5334005 m", "1.5 m"],
        obstacle__1__centre=["691003.7 m", "5334003 m", "1.5 m"],
    ),
}


@pytest.mark.parametrize("form", ["site", "csv"])
@pytest.mark.parametrize("changes", PLANS.values(), ids=PLANS)
def test_it_reads_back_with_the_same_figures(cli, changes, form):
    lm.save_plan(hall(**changes), "hall.toml")
    designed = json.loads(cli("design", "hall.toml", "-o", "layout.csv", "--format", form, "--json").out)
    checked = json.loads(cli("check", "layout.csv", "--plan", "hall.toml", "--json").out)
    for name in ("effective_rank", "capacity_bps_hz", "blockage_loss_db"):
        assert checked[name] == pytest.approx(designed[name], rel=1e-5, abs=1e-6)


def test_the_middle_antenna_stands_at_the_plans_position(tmp_path):
    (path,) = lm.export(solved(hall()), tmp_path / "site.csv", "site", unit="mm")
    rows = list(csv.reader(Path(path).read_text().splitlines()))
    assert rows[0] == ["array", "index", "subarray", "x_mm", "y_mm", "z_mm", "u_mm", "v_mm"]
    assert [float(cell) for cell in rows[6][3:]] == pytest.approx([4000, 5000, 1500, 0, 0])
