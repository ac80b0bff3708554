import csv
import errno
import json
import os
from pathlib import Path
from xml.etree import ElementTree

import ezdxf
import numpy as np
import openpyxl
import pytest
from geographiclib.geodesic import Geodesic
from scipy.io import loadmat
from scipy.spatial.transform import Rotation

import losmimo_core as lm
from losmimo_core.files.export import FORMATS
from losmimo_core.pipeline.edits.antennas import with_imported_link
from tests.helpers import WAVELENGTH, link, paper, plain_channel, planes, solved

NAME = '=HYPERLINK("x") <b>&amp; λ\x07'
L_SHAPE = [[0, 0], [0.4, 0], [0.8, 0], [0, 0.3]]
SITE = {"site__tx_latitude": "48 deg", "site__tx_longitude": "11 deg", "site__tx_altitude": "500 m"}


@pytest.fixture(scope="module")
def result():
    ends = {
        f"{end}__{key}": value for end in ("tx", "rx") for key, value in (("positions_m", L_SHAPE), ("elements", None))
    }
    angles = {
        "link__azimuth": "20 deg",
        "link__elevation": "10 deg",
        "tx__rotation": "-15 deg",
        "tx__tilt": "5 deg",
        "rx__tilt": "-8 deg",
    }
    return solved(link(**ends, **angles, **SITE, site__bearing="30 deg", project__name=NAME, project__notes=NAME))


def both(result):
    return np.concatenate([array.positions for array in result.layout.arrays])


def numbers(path, first, delimiter=","):
    return np.array(
        [
            row[first : first + 3]
            for row in list(csv.reader(Path(path).read_text().splitlines(), delimiter=delimiter))[1:]
        ],
        float,
    )


def test_the_csv_has_its_fixed_header_and_the_very_same_floats(result):
    lm.export(result, "a.csv")
    assert Path("a.csv").read_bytes().startswith(b"array,index,subarray,x_m,y_m,z_m,u_m,v_m\ntx,1,1,")
    assert np.array_equal(numbers("a.csv", 3), both(result))


@pytest.mark.parametrize(
    "options", [{}, {"unit": "mm", "dialect": "semicolon"}, {"unit": "in"}, {"unit": "λ"}, {"format": "xlsx"}]
)
def test_an_export_reads_back_in_the_same_frame(result, options):
    lm.export(result, "a.csv", **options)
    layout = lm.read_layout("a.csv", wavelength=WAVELENGTH)
    imported = lm.design(link().with_values(with_imported_link(layout)))
    for original, read, planned in zip(result.layout.arrays, layout.arrays, imported.arrays, strict=True):
        np.testing.assert_allclose([read.positions, planned.positions], [original.positions] * 2, atol=1e-9)
        np.testing.assert_allclose(read.face, L_SHAPE, atol=1e-9)


def test_the_element_order_is_the_same_in_the_csv_and_in_the_channel():
    result = solved(planes(tx__elements=[4, 2], rx__elements=[4, 2]))
    lm.export(result, "a.csv")
    lm.export(result, "a.npz")
    points, stored = numbers("a.csv", 3), np.load("a.npz")
    np.testing.assert_allclose(points[:3, [0, 2]] / WAVELENGTH, [[-3, -1], [-3, 1], [-1, -1]])
    np.testing.assert_allclose(stored["H"], plain_channel(points[:8], points[8:], WAVELENGTH), rtol=1e-9)
    assert np.array_equal(stored["rx_positions_m"], points[8:])


def test_xlsx_and_json(result):
    lm.export(result, "a.xlsx")
    lm.export(result, "a.json")
    book, document = openpyxl.load_workbook("a.xlsx"), json.loads(Path("a.json").read_text())
    np.testing.assert_allclose(
        [row[3:6] for row in book["Antennas"].iter_rows(min_row=2, values_only=True)], both(result)
    )
    assert (book["Summary"]["B1"].data_type, book["Summary"]["B1"].value) == ("s", NAME.replace("\x07", " "))
    assert (document["name"], document["tx"]["positions_m"] + document["rx"]["positions_m"]) == (
        NAME,
        both(result).tolist(),
    )


@pytest.mark.parametrize(("unit", "code", "scale"), [("m", 6, 1), ("mm", 4, 1000)])
def test_dxf(result, unit, code, scale):
    lm.export(result, "a.dxf", unit=unit)
    drawing = ezdxf.readfile("a.dxf")
    space = drawing.modelspace()
    assert drawing.header["$INSUNITS"] == code
    assert not drawing.audit().has_errors
    np.testing.assert_allclose([point.dxf.location.xyz for point in space.query("POINT")], both(result) * scale)
    assert [text.dxf.text for text in space.query('TEXT[layer=="RX_LABELS"]')][:4] == ["RX1", "RX2", "RX3", "RX4"]
    printed = [
        text.text for dimension in space.query("DIMENSION") for text in dimension.get_geometry_block().query("MTEXT")
    ]
    assert [float(text) for text in printed] == pytest.approx(np.array([0.8, 0.3, 0.8, 0.3]) * scale)


def test_matlab(result):
    lm.export(result, "a.mat")
    stored = loadmat("a.mat")
    assert np.array_equal(np.hstack([stored["tx_position"], stored["rx_position"]]).T, both(result))
    np.testing.assert_allclose([stored["tx_normal"][:, 0], stored["rx_normal"][:, 0]], [[75, -5], [-90, -8]])


def test_sionna_positions_land_on_ours_under_its_own_rotation(result):
    lm.export(result, "a.json", "sionna")
    document = json.loads(Path("a.json").read_text())
    for array in result.layout.arrays:
        device = document[array.end]
        turn, local = (
            Rotation.from_euler("ZYX", device["orientation_rad"]),
            np.transpose(device["normalized_positions"]),
        )
        np.testing.assert_allclose(turn.apply(local * WAVELENGTH) + device["position_m"], array.positions, atol=1e-12)
        assert not local[:, 0].any()
        assert turn.apply([1, 0, 0]) @ result.layout.direction * (1 if array.end == "tx" else -1) > 0.9


@pytest.mark.parametrize("name", ["hfss", "cst"])
def test_solver_files_face_z_and_are_not_mirrored(result, name):
    for path, array in zip(lm.export(result, "a.txt", name), result.layout.arrays, strict=True):
        lines = [line.split() for line in path.read_text().splitlines() if line[0] not in "!#"]
        if name == "hfss":
            assert lines.pop(0) == ["4"]
            local = np.array([[cell.removesuffix("mm") for cell in line[:3]] for line in lines], float) / 1000
        else:
            local = np.array([line[1:4] for line in lines], float)
        forward = result.layout.direction * (1 if array.end == "tx" else -1)
        ours = np.cross(array.positions[1] - array.positions[0], array.positions[3] - array.positions[0]) @ forward
        assert np.sign(np.cross(local[1], local[3])[2]) == np.sign(ours)
        np.testing.assert_allclose(np.abs(local[:, :2]), L_SHAPE, atol=1e-9)


@pytest.mark.parametrize(
    ("bearing", "azimuth", "east_north"), [(0, 0, (0, 100)), (90, 0, (100, 0)), (60, 120, (0, -100))]
)
def test_a_bearing_is_a_compass_bearing(bearing, azimuth, east_north):
    result = solved(link(**SITE, site__bearing=f"{bearing} deg", link__azimuth=f"{azimuth} deg"))
    lm.export(result, "a.csv", "enu")
    np.testing.assert_allclose(numbers("a.csv", 2)[1], [*east_north, 0], atol=1e-9)
    np.testing.assert_allclose(lm.read_layout("a.csv").rx.positions[0], [*east_north, 0], atol=1e-9)


def test_wgs84_and_kml_agree_with_geographiclib(result):
    for name in ("wgs84", "kml", "enu"):
        lm.export(result, name, name)
    places, local = numbers("wgs84", 2), numbers("enu", 2)
    np.testing.assert_allclose(local, Rotation.from_euler("z", -30, degrees=True).apply(both(result)), atol=1e-9)
    for (latitude, longitude, height), (east, north, up) in zip(places[4:], local[4:], strict=True):
        line = Geodesic.WGS84.Inverse(48, 11, latitude, longitude)
        assert (line["s12"], line["azi1"], height) == pytest.approx(
            (np.hypot(east, north), np.degrees(np.arctan2(east, north)), 500 + up), abs=0.01
        )
    root = ElementTree.parse("kml").getroot()
    marks = np.array([point.find("{*}coordinates").text.split(",") for point in root.iterfind(".//{*}Point")], float)
    np.testing.assert_allclose(marks[:, [1, 0]], places[:, :2], rtol=0, atol=1e-9)
    np.testing.assert_allclose(places[:, 2] - marks[:, 2], 46, atol=1)  # the sea's height near Munich
    assert {mode.text for mode in root.iterfind(".//{*}altitudeMode")} == {"absolute"}
    assert root.find(".//{*}name").text == NAME.replace("\x07", " ")


def test_two_places_give_the_distance_and_either_place_gives_the_other():
    far = {"site__rx_latitude": "48.1 deg", "site__rx_longitude": "11.15 deg", "site__rx_altitude": "700 m"}
    plan, line = link(**SITE, **far, link__distance=None), Geodesic.WGS84.Inverse(48, 11, 48.1, 11.15)
    assert plan.link.distance == pytest.approx(np.hypot(line["s12"] * (1 + 600 / 6.38e6), 200), abs=0.05)
    assert np.degrees(plan.map_frame.bearing) == pytest.approx(line["azi1"], abs=1e-3)
    assert plan.link.elevation == pytest.approx(200 / line["s12"] - line["s12"] / 2 / 6.38e6, abs=1e-5)
    given = {
        "link__distance": f"{plan.link.distance} m",
        "link__elevation": f"{plan.link.elevation} rad",
        "site__bearing": f"{plan.map_frame.bearing} rad",
    }
    assert link(**far, **given).map_frame.origin == pytest.approx(plan.map_frame.origin, abs=1e-6)


def test_a_map_export_needs_a_site():
    with pytest.raises(lm.InputError, match="needs the site"):
        lm.export(solved(paper()), "a.kml")


@pytest.mark.parametrize("name", FORMATS)
def test_a_full_disk_leaves_the_old_file_whole(result, name, monkeypatch):
    def no_space(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    Path("old").write_text("old")
    monkeypatch.setattr(os, "fsync", no_space)
    with pytest.raises(lm.WriteError, match="No space left"):
        lm.export(result, "old", name)
    assert {path.name: path.read_text() for path in Path().iterdir()} == {"old": "old"}


def test_a_read_only_file_is_not_replaced(result):
    Path("old.csv").write_text("old")
    Path("old.csv").chmod(0o444)
    with pytest.raises(lm.WriteError, match="read-only"):
        lm.export(result, "old.csv")
    assert Path("old.csv").read_text() == "old"
