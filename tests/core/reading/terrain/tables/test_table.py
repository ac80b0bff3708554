"""A profile table reads the same however it was saved, and a doubtful one is refused."""

import numpy as np
import openpyxl
import pytest

from losmimo_core.basics.errors import InputError
from losmimo_core.reading.terrain.tables.table import read_profile

POINTS = np.array([[0, 1250, 3000], [100.5, 1200, -3], [0, 12, 0]])
ITU = (
    "made up\nTx LAT:,48.1\nFirst Point TX or RX:,{}\nTot. Path Length(km):,3\n#\n"
    "Distance from first point,Gnd hgt a.m.s.l.,Coverage Code,Ground cover height,Radio Met Code\n"
    "{{Begin of Profile}}\nNumber of Points:,{}\n{}\n{{End of Profile}}\n"
    "{{Begin of Measurements}}\n98.2,12,,19,1,,,,,,22,,22\n"
)


HILL, LOW_LAND, TREES = [200, 195, 190, 205, 192], [2, 3, 1, 4, 2], [0, 0, 0, 14, 0]


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "path.csv").write_bytes(text.encode(encoding))
    found = read_profile(tmp_path / "path.csv")
    assert found.doubts == ()
    profile = found.taken
    return np.array([profile.distances, profile.ground, profile.cover])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize(
    "text",
    [
        "distance_km,height_m,cover_m\n0,100.5,0\n1.25,1200,12\n3,-3,0",
        "Hop 7\r\n\r\nDistance [km];Höhe [m];Trees [m]\r\n0;100,5;\r\n1,250;1.200;12\r\n3;−3;\r\nMax;1200;12\r\n",
        "# cover_m height_m distance_m\n0 -3 3000\n12 1200 1250\n0 100.5 0",
        "No\tDistance\tElevation\tCover\n\tkm\tm\tm\n1\t0\t100.5\t0\n2\t1.25\t1200\t12\n3\t3\t-3\t0",
        "distance,height,cover\n0,100.5 m,0\n1.25 km,1200 m,12 m\n3000 m,-3 m,0",
        "Range (km),Terrain height (m),Obstruction height (m),Clutter type,Clutter height (m)\n"
        "0,100.5,0,Open,0\n1.25,1200,5,Forest,7\n3,-3,0,Water,0",
        "Range (mi.),Terrain height (ft),Obstruction height (ft)\n0,329.7244,0\n0.776714,3937.008,39.37\n"
        "1.8641136,-9.8425,0",
        ITU.format("T", 3, "0,100.5,2,0,4\n1.25,1200,4,12,4\n3,-3,1,0,1"),
        ITU.format("R", 3, "0,-3,2,0,4\n1.75,1200,4,12,4\n3,100.5,1,0,1"),
    ],
)
def test_every_form_gives_the_same_points(tmp_path, text, encoding):
    assert read(tmp_path, text, encoding) == pytest.approx(POINTS, abs=1e-3)


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [["distance_m", "height_m"], *POINTS[:2].T.tolist()]:
        book.active.append(row)
    book.save(tmp_path / "path.xlsx")
    profile = read_profile(tmp_path / "path.xlsx").taken
    assert (profile.length, profile.ground.tolist(), profile.cover.tolist()) == (3000, [100.5, 1200, -3], [0, 0, 0])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no row of headings"),
        ("0,100\n1,200", "no row of headings"),
        ("distance,height_m\n0,100\n1,200", '"distance" names no unit'),
        ("distance_km,height_m\n0,100", "at least two"),
        ("distance_km,height_m\n0,100\n1,\n2,100", "line 3, column 2: the ground height is missing"),
        ("distance_km,height_m\n0,100\n1,nan\n2,100", "line 3"),
        ("distance_km,height_m\n0,100\n1,-32768\n2,100", "line 3.*void"),
        ("distance_km,height_m\n0,100\n2,5\n1,100", "line 4 is not beyond"),
        ("distance_km,height_m\n1,100\n2,5", "must be 0"),
        ("distance_km,height_m\n0,100\n1,5,200\n2,100", "line 3 has 3 cells"),
        ("distance_m;height_m\n0;100\n1,250;200", "could mean"),
        ("distance_km,height_m,elevation_m\n0,1,2\n1,1,2", "could each be"),
        ("distance_km,height_m,cover_m\n0,1,-2\n1,1,2", "no height of cover"),
        (ITU.format("T", 3, "0,1,2,0,4\n1,1,2,0,4"), "announces 3"),
    ],
)
def test_a_doubtful_table_is_refused(tmp_path, text, cause):
    with pytest.raises(InputError, match=f"path.csv: .*{cause}"):
        read(tmp_path, text)


def with_columns(tmp_path, columns, ground=HILL, distance="Distance (km)"):
    table = {**columns, distance: range(5), "Elevation (m)": ground}
    lines = [table, *zip(*table.values(), strict=True)]
    (tmp_path / "path.csv").write_text("\n".join(",".join(map(str, line)) for line in lines))
    found = read_profile(tmp_path / "path.csv")
    assert found.taken.distances.tolist() == [0, 1000, 2000, 3000, 4000]
    return found.taken.cover.tolist(), " ".join(doubt.message for doubt in found.doubts)


@pytest.mark.parametrize("ground", [HILL, LOW_LAND, [3200, 3195, 3190, 3205, 3192]])
@pytest.mark.parametrize("title", ["Terrain + Clutter (m)", "Trees (m ASL)", "Surface (m)", "Clutter (m)"])
def test_tops_above_sea_level(tmp_path, title, ground):
    assert with_columns(tmp_path, {title: np.add(ground, TREES)}, ground) == (TREES, "")


@pytest.mark.parametrize(
    "columns",
    [
        {"Clutter (m)": [0, 0, 0, 8, 0], "Obstruction (m)": [0, 0, 0, 6, 0]},
        {"Canopy (m)": TREES, "Buildings (m)": [0, 0, 0, 9, 0]},
        {"Trees (m)": TREES, "Step distance (m)": ["", *[1000] * 4], "Distance left (km)": [4, 3, 2, 1, 0]},
        {"Site": ["A", "Max Hill", "", "", "B"], "Trees (m)": TREES, "Lat": [48.1] * 5, "Tower (m)": [9, 0, 0, 0, 9]},
        {"Trees (m)": TREES, "Breite": [48.14, 48.13, 48.12, 48.11, 48.1], "Sichtlinie (m)": range(230, 221, -2)},
        {"Punkt": range(1, 6), "Trees (m)": TREES, "Wölbung (m)": [0, 0.18, 0.24, 0.18, 0], "Fresnel (m)": [3] * 5},
    ],
)
@pytest.mark.parametrize("ground", [HILL, LOW_LAND])
def test_ordinary_columns_raise_no_doubt(tmp_path, columns, ground):
    assert with_columns(tmp_path, columns, ground, "Total distance (km)") == (TREES, "")


@pytest.mark.parametrize(
    "columns",
    [
        {"Haies (m)": TREES},
        {"Pylons": TREES},
        {"Tower (m)": TREES},
        {"Height above ground (m)": TREES},
        {"Trees (m)": [0, 0, 0, 219, 0]},
        {"Trees (m)": TREES, "Obstacle (m)": TREES},
    ],
)
def test_a_doubt_names_its_columns(tmp_path, columns):
    _, doubt = with_columns(tmp_path, columns)
    assert all(title in doubt for title in ["path.csv", *columns])


def test_a_row_that_is_no_point_is_named(tmp_path):
    (tmp_path / "path.csv").write_text("distance_km,height_m\n0,100\nca. 1,ca. 180\n2,100\nSurveyed in 2020")
    assert [doubt.message.endswith("line 3.") for doubt in read_profile(tmp_path / "path.csv").doubts] == [True]


@pytest.mark.parametrize(
    ("title", "cells", "ground"),
    [
        ("Bewuchs2 (m)", [10, 12, 14, 16, 18], HILL),
        ("Haies (m)", [10, 12, 14, 16, 18], LOW_LAND),
        ("Haies (m)", [0, 15, 20, 15, 0], HILL),
        ("Bois (m)", [20] * 5, [20] * 5),
        ("Obstacle", ["", "", "", "trees 14 m", ""], HILL),
        ("Hindernis", ["-", "-", "-", "Wald 14m", "-"], HILL),
        ("Clutter type", ["open", "", "", "barn (30 ft)", ""], HILL),
        ("Ostacolo", ["", "", "", "alberi 14 m", ""], HILL),
        *[(f"{title} (m)", TREES, HILL) for title in ("Distance to trees", "Building width", "Tree girth")],
    ],
)
def test_what_may_be_cover_is_named_and_not_taken(tmp_path, title, cells, ground):
    cover, doubt = with_columns(tmp_path, {title: cells}, ground)
    assert cover == [0] * 5 and title in doubt


def test_names_and_proven_columns_raise_no_doubt(tmp_path):
    columns = {
        "Clutter": ["open", "", "", "forest", ""],
        "Remarks": ["mast 30 m", "", "", "", ""],
        "Sol (m)": HILL,
        "Visée (m)": range(230, 221, -2),
        "Strecke (m)": range(0, 5000, 1000),
    }
    assert with_columns(tmp_path, columns) == ([0] * 5, "")


def test_a_fill_in_a_table_is_a_void(tmp_path):
    assert "void in line 4" in with_columns(tmp_path, {}, [1200, 1195, 0, 1205, 1200])[1]
    assert with_columns(tmp_path, {}, [450, 0, 0, 0, 300])[1] == ""
