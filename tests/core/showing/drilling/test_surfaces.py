import csv
import io
from dataclasses import replace

import ezdxf
import numpy as np
import pytest
from scipy.io import loadmat

import losmimo_core as lm
from losmimo_core.evaluation import zone
from losmimo_core.files.importing import import_file
from losmimo_core.showing.drilling.holes import drillings
from losmimo_core.showing.drilling.template import templates
from losmimo_core.studies.sheets import installer_sheet
from losmimo_core.studies.tolerance.zone import zone_allowance

L_SHAPE = np.array([(1.0, 2.6), (1.0, 2.1), (1.3, 2.1)])
# Each surface's corner, and the right and the up of someone who looks at it from the room.
SURFACES = {
    "north wall": ((0, 5, 0), (1, 0, 0), (0, 0, 1)),
    "east wall": ((6, 5, 0), (0, -1, 0), (0, 0, 1)),
    "south wall": ((6, 0, 0), (-1, 0, 0), (0, 0, 1)),
    "west wall": ((0, 0, 0), (0, 1, 0), (0, 0, 1)),
    "Screen, south side": ((1, 3, 0), (0.96, 0.28, 0), (0, 0, 1)),
    "ceiling": ((6, 0, 3), (-1, 0, 0), (0, 1, 0)),
}
PLACES = np.concatenate(
    [corner + L_SHAPE @ [right, up] + 0.1 * np.cross(right, up) for corner, right, up in SURFACES.values()]
)
ROOM = {
    "link.frequency": "28 GHz",
    "room.size": ["6 m", "5 m"],
    "room.height": "3 m",
    "tx.surfaces": ["walls", "ceiling"],
    "rx.elements": 2,
    "rx.spacing": "0.5 lambda",
    "zone.height": "1.2 m",
    "radio.tx_power": "10 dBm",
    "radio.bandwidth": "100 MHz",
    "radio.noise_figure": "8 dB",
}


def solved(changes):
    plan = lm.make_plan({key: value for key, value in (ROOM | changes).items() if value is not None})
    return lm.evaluate(plan, lm.design(plan))


@pytest.fixture(scope="module", autouse=True)
def few_placements():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(zone, "_TERMINALS", (300, 300))
        yield


@pytest.fixture(scope="module")
def result():
    screen = {"name": "Screen", "start": ["1 m", "3 m"], "stop": ["3.4 m", "3.7 m"]}
    return solved({"wall": [screen], "tx.positions_m": PLACES.tolist(), "design.method": "fixed"})


@pytest.mark.parametrize("name", SURFACES)
def test_an_l_is_not_mirrored_on_any_surface(result, name):
    holes, first = lm.drilling(result, "tx", surface=name), 3 * list(SURFACES).index(name)
    assert holes.holes_mm == pytest.approx(1e3 * L_SHAPE, abs=1e-3)
    assert holes.names == [f"TX{first + number}" for number in (1, 2, 3)]


def test_each_surface_has_a_page_and_the_terminal_none(result):
    sheet = installer_sheet(result, False)
    assert sorted(page.drilling.surface for page in sheet.ends) == sorted(SURFACES)
    assert all(page.standoff.startswith("Stand-off: 100 mm") for page in sheet.ends)
    assert sum(len(tile.holes) for each in templates(drillings(result, "tx")) for tile in each.tiles) == len(PLACES)
    for arguments, words in ((("rx",), "moves"), (("tx",), "Name one"), (("tx", False, "roof"), "No antenna")):
        with pytest.raises(lm.InputError, match=words):
            lm.drilling(result, *arguments)


@pytest.mark.filterwarnings("error")
def test_the_table_has_surfaces_and_facings_and_reads_back(result, tmp_path):
    (path,) = lm.export(result, tmp_path / "a.csv", "site")
    rows = list(csv.DictReader(io.StringIO(path.read_text())))
    assert [row["surface"] for row in rows[::3]] == list(SURFACES)
    assert np.allclose([[float(row[f"{axis}_m"]) for axis in "xyz"] for row in rows], PLACES)
    assert np.allclose([[float(row["from_left_m"]), float(row["from_bottom_m"])] for row in rows], [*L_SHAPE] * 6)
    assert [float(row["facing_azimuth_deg"]) for row in rows[:12:3]] == [180, 270, 0, 90]
    assert float(rows[-1]["facing_elevation_deg"]) == -90
    blank = result.plan.with_values({"tx.positions_m": None, "tx.elements": 18, "design.method": None})
    imported, _ = import_file(blank, path)
    (book,) = lm.export(result, tmp_path / "a.xlsx", unit="mm")
    for again in (lm.evaluate(imported, lm.design(imported)), lm.evaluate(blank, lm.read_layout(book, plan=blank))):
        assert again.zone.capacity_bps_hz == pytest.approx(result.zone.capacity_bps_hz)


def test_a_fixing_may_lie_below_the_lowest_antenna_but_not_in_a_keep_out():
    on_the_wall = {"tx.positions_m": [[1, 4.9, 2], [3, 4.9, 2.5]], "design.method": "fixed", "tx.min_height": "2 m"}
    result = solved(on_the_wall | {"tx.holes": "-300 mm; -50 mm; 6 mm", "tx.keep_out": "3.3 m; 4 m; 4 m; 5 m"})
    holes = lm.drilling(result, "tx")
    assert holes.holes_mm == pytest.approx(np.array([(1300, 1950), (3300, 2450)]))
    assert [text[:20] for text in holes.warnings] == ["The hole TX2 reaches"]


def test_a_file_in_another_frame_is_refused(result, tmp_path):
    (tmp_path / "a.csv").write_text("name,x_m,y_m,z_m\nTX1,-4,0,0\nTX2,-5,1,0\n")
    with pytest.raises(lm.InputError, match="building's frame"):
        lm.read_layout(tmp_path / "a.csv", plan=result.plan)


@pytest.mark.parametrize("name", ["sionna", "hfss", "cst", "enu", "wgs84", "kml"])
def test_a_format_that_cannot_hold_it_says_so(result, name, tmp_path):
    with pytest.raises(lm.InputError, match=r"cannot hold.*Use"):
        lm.export(result, tmp_path / "a", name)
    assert not list(tmp_path.iterdir())


def test_the_other_formats_hold_each_antenna(result, tmp_path):
    matlab = loadmat(lm.export(result, tmp_path / "a.mat")[0])
    assert np.allclose(matlab["tx_normal"][:, [0, 9]], [[-90, 0], [0, 0]])
    assert np.allclose(matlab["tx_position"].T + matlab["origin_m"], PLACES)
    assert "one terminal at one place" in matlab["note"][0]
    sheets = ezdxf.readfile(lm.export(result, tmp_path / "a.dxf", "drill")[0]).modelspace()
    assert len(sheets.query("CIRCLE[layer=='HOLES']")) == len(PLACES)


def test_the_tolerance_holds_on_other_moved_layouts_and_keeps_neighbours_apart():
    grid = solved({"tx.elements": 4, "design.method": "even-grid"})
    assert zone_allowance(grid) == 0.05
    for shifts in np.random.default_rng(5).normal(0, 0.025, (3, 4, 3)):
        moved = {"tx.positions_m": (grid.layout.tx.positions + grid.world.origin + shifts).tolist()}
        assert solved(moved | {"design.method": "fixed"}).zone.capacity_bps_hz > 0.95 * grid.zone.capacity_bps_hz
    out_of_reach = replace(grid.zone, capacity_bps_hz=1.1 * grid.zone.capacity_bps_hz)
    assert zone_allowance(replace(grid, zone=out_of_reach)) is None
    assert zone_allowance(solved({"tx.positions_m": [[3, 2, 2.9], [3.1, 2, 2.9]], "design.method": "fixed"})) == 0.02
