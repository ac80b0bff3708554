import csv
import json
from pathlib import Path

import numpy as np
import openpyxl
import pytest

import losmimo_core as lm
from losmimo_core.editing.imported import with_imported_link
from tests.helpers import WAVELENGTH, keys, link, plain_channel, planes, solved
from tests.support.plans import L_SHAPE, NAME, both, numbers
from tests.support.rooms import hall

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


def test_the_csv_has_its_fixed_header_and_the_places_to_15_digits(tilted_link):
    lm.export(tilted_link, "a.csv")
    assert Path("a.csv").read_bytes().startswith(b"array,index,subarray,x_m,y_m,z_m,u_m,v_m\ntx,1,1,")
    np.testing.assert_allclose(numbers("a.csv", 3), both(tilted_link), rtol=0, atol=5e-13)


@pytest.mark.parametrize(
    "options", [{}, {"unit": "mm", "dialect": "semicolon"}, {"unit": "in"}, {"unit": "λ"}, {"format": "xlsx"}]
)
def test_an_export_reads_back_in_the_same_frame(tilted_link, options):
    lm.export(tilted_link, "a.csv", **options)
    layout = lm.read_layout("a.csv", wavelength=WAVELENGTH)
    imported = lm.design(link().with_values(with_imported_link(layout)))
    for original, read, planned in zip(tilted_link.layout.arrays, layout.arrays, imported.arrays, strict=True):
        np.testing.assert_allclose([read.positions, planned.positions], [original.positions] * 2, atol=1e-9)
        np.testing.assert_allclose(read.face, L_SHAPE, atol=1e-9)


def test_the_element_order_is_the_same_in_the_csv_and_in_the_channel():
    result = solved(planes(tx__elements=[4, 2], rx__elements=[4, 2]))
    lm.export(result, "a.csv")
    lm.export(result, "a.npz")
    points, stored = numbers("a.csv", 3), np.load("a.npz")
    np.testing.assert_allclose(points[:3, [0, 2]] / WAVELENGTH, [[-3, -1], [-3, 1], [-1, -1]])
    np.testing.assert_allclose(stored["H"], plain_channel(points[:8], points[8:], WAVELENGTH), rtol=1e-9)
    np.testing.assert_allclose(stored["rx_positions_m"], points[8:], rtol=0, atol=5e-13)


def test_xlsx_and_json(tilted_link):
    lm.export(tilted_link, "a.xlsx")
    lm.export(tilted_link, "a.json")
    book, document = openpyxl.load_workbook("a.xlsx"), json.loads(Path("a.json").read_text())
    np.testing.assert_allclose(
        [row[3:6] for row in book["Antennas"].iter_rows(min_row=2, values_only=True)], both(tilted_link)
    )
    assert (book["Summary"]["B1"].data_type, book["Summary"]["B1"].value) == ("s", NAME.replace("\x07", " "))
    assert document["name"] == NAME
    places = document["tx"]["positions_m"] + document["rx"]["positions_m"]
    np.testing.assert_allclose(places, both(tilted_link), rtol=0, atol=5e-13)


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
