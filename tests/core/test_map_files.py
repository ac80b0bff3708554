"""Points on the map and in drawings, and surveys of them. True places come from GeographicLib."""

import io
import json
import zipfile
from pathlib import Path

import ezdxf
import numpy as np
import pyproj
import pytest
from geographiclib.geodesic import Geodesic
from scipy.spatial.transform import Rotation

import losmimo_core as lm
from losmimo_core.cli.main import main
from losmimo_core.reading.coordinates.options import ReadOptions
from losmimo_core.reading.coordinates.points import parse_points
from losmimo_core.studies.survey import survey
from tests.helpers import codes, link, solved

NAMES = [f"{end}{n}" for end in ("TX", "RX") for n in (1, 2, 3)]
L_SHAPE = np.array([[0, 0], [2.0, 0], [0, 1.0]])


def places(latitude=47.3, longitude=8.5, length=100.0):
    """Two upright Ls at sea level, the second due north of the first: longitude, latitude and height."""
    rows = []
    for north in (0, length):
        foot = Geodesic.WGS84.Direct(latitude, longitude, 0, north)
        for east, up in L_SHAPE:
            place = Geodesic.WGS84.Direct(foot["lat2"], foot["lon2"], 90, east)
            rows.append([place["lon2"], place["lat2"], up])
    return np.array(rows)


def listing(header, rows, line="{},{},{},{}"):
    return "\n".join([header, *(line.format(name, *row) for name, row in zip(NAMES, rows.tolist(), strict=False))])


def projected(code, degrees):
    x, y = pyproj.Transformer.from_crs(4326, code, always_xy=True).transform(*degrees.T[:2])
    return np.column_stack([x, y, degrees[:, 2]])


def kml(extra=""):
    mark = "<Placemark><name>{}</name><Point><coordinates> {},{},{} </coordinates></Point></Placemark>"
    return listing('<kml xmlns="http://www.opengis.net/kml/2.2"><Folder>', places(), mark) + extra + "</Folder></kml>"


def kmz():
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("doc.kml", kml())
    return stream.getvalue()


def geojson(rows, height_apart=False, **members):
    features = [
        {
            "type": "Feature",
            "properties": {"Name": name, "elevation": row[2] if height_apart else 99},
            "geometry": {"type": "Point", "coordinates": row[: 3 - height_apart]},
        }
        for name, row in zip(NAMES, rows.tolist(), strict=True)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features, **members})


def in_parts(degrees, letter):
    return f"{int(degrees)}°{int(degrees * 60 % 60)}'{degrees * 3600 % 60:.9f}\"{letter}"


def read(data, **options):
    Path("a.txt").write_bytes(data.encode() if isinstance(data, str) else data)
    return lm.read_layout("a.txt", **options)


def assert_true_shape(layout, length=100.0):
    expected = np.array([[east, north, up] for north in (0, length) for east, up in L_SHAPE])
    found = np.concatenate([array.positions for array in layout.arrays])
    expected[3:, 2] -= length**2 / (2 * 6.37e6)  # the Earth falls away
    np.testing.assert_allclose(found - found[0], expected, atol=1e-4)


NEW_YORK = places(40.7, -73.9)
FORMS = {
    "titles": (listing("name,Longitude (deg),Latitude (deg),Height (m)", places()), {}),
    "x and y": (listing("name,x,y,z", places()), {"crs": "EPSG:4326"}),
    "minutes": (
        "name\tlat\tlon\talt_m\n"
        + "\n".join(
            f"{name}\t{in_parts(lat, 'N')}\t{in_parts(-lon, 'W')}\t{up}"
            for name, (lon, lat, up) in zip(NAMES, NEW_YORK, strict=True)
        ),
        {},
    ),
    "date line": (listing("name,lon,lat,h", places(-17, 179.999995)), {}),
    "utm": (listing("name,E,N,H", projected(32632, places(60, 11.9))), {"crs": "32632"}),
    "northing first": (listing("name,x,y,z", projected(31467, places(50, 9.5))), {"crs": "EPSG:31467"}),
    "web map": (listing("name,x_mm,y_mm,z_mm", 1e3 * projected(3857, places())), {"crs": "EPSG:3857"}),
    "survey feet": (listing("name,x_ft,y_ft,z_m", projected(2263, NEW_YORK)), {"crs": "EPSG:2263"}),
    "heights in feet": (
        listing("name,x,y,z", projected(2263, NEW_YORK) * [1, 1, 3937 / 1200]),
        {"crs": "EPSG:2263+6360"},
    ),
    "earth-centred": (
        listing(
            "name,x,y,z",
            np.column_stack(pyproj.Transformer.from_crs(4979, 4978, always_xy=True).transform(*places().T)),
        ),
        {"crs": "EPSG:4978"},
    ),
    "kml": (kml(), {}),
    "kml in utf-16": (('<?xml version="1.0" encoding="UTF-16"?>' + kml()).encode("utf-16"), {}),
    "kmz": (kmz(), {}),
    "gpx": (listing("<gpx>", places(), '<wpt lon="{1}" lat="{2}"><ele>{3}</ele><name>{0}</name></wpt>') + "</gpx>", {}),
    "geojson": (geojson(places()), {}),
    "geojson with heights apart": (geojson(places(), height_apart=True), {}),
    "geojson in utm": (
        geojson(projected(32632, places()), crs={"properties": {"name": "urn:ogc:def:crs:EPSG::32632"}}),
        {},
    ),
}


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("form", FORMS)
def test_a_link_on_the_map_has_its_true_shape(form):
    data, options = FORMS[form]
    assert_true_shape(read(data, **options))


def test_a_file_for_each_end_shares_one_frame():
    Path("tx.csv").write_text(listing("id,lon,lat,h", places()[:3]).replace("TX", "A"))
    Path("rx.csv").write_text(listing("id,lon,lat,h", places()[3:]).replace("TX", "B"))
    assert_true_shape(lm.read_layout("tx.csv", "rx.csv"))


@pytest.mark.parametrize(
    ("data", "options", "words"),
    [
        (listing("name,x_m,y_m,z_m", places()), {}, "look like degrees.*--crs EPSG:4326"),
        (listing("name,x,y,z", places(-33, -70, 40e3)), {"unit": "m"}, "look like degrees"),
        ("name,x,y,z\nTX1,8.5,47.3,400\nRX1,8.6,47.4,450", {"unit": "m"}, "look like degrees"),
        (listing("name,y,x,z", projected(32632, places())), {"crs": "EPSG:32632"}, "x and y swapped"),
        (listing("name,y,x,z", places(35, 139)), {"crs": "EPSG:4326"}, "x and y swapped"),
        (listing("name,x,y,z", projected(32632, places())), {"crs": "EPSG:4326"}, "outside the area"),
        (listing("name,x,y,z", places()), {"crs": "EPSG:4978"}, "km high"),
        (listing("name,x,y,z", places()), {"crs": "nonsense"}, "unknown"),
        (listing("name,x,y,z", places()), {"crs": "EPSG:5703"}, "places no point"),
        (listing("name,lon,lat,z", places()), {"crs": "EPSG:32632"}, "has lengths"),
        (listing("name,x,y,z", projected(2263, NEW_YORK)), {"crs": "EPSG:2263"}, "numbers of z.*--unit"),
        ("name,lat,lon,h\nTX1,40,-74,50\nRX1,40,74.1,50", {}, "no line of sight.*minus"),
    ],
    ids=range(12),
)
def test_what_cannot_be_meant_is_refused(data, options, words):
    with pytest.raises(lm.InputError, match=words):
        read(data, **options)


@pytest.mark.parametrize(
    ("data", "options", "words"),
    [
        (kml("<Placemark><Polygon/></Placemark>"), {}, "1 × Polygon"),
        (kml().replace("<Point>", "<Point><altitudeMode>relativeToGround</altitudeMode>"), {}, "tied to the ground"),
        (listing("name,lon,lat", places(), "{},{},{}"), {}, "no heights"),
        (listing("name,lon,lat,h", places(length=200e3)), {}, "78[0-9] m under the ground"),
        (listing("name,x,y,z", projected(32632, places(47, 16))), {"crs": "EPSG:32632"}, "outside the area"),
        (listing("name,x,y,z", projected(32632, places(-5, 9))), {"crs": "EPSG:32632"}, "outside the area"),
    ],
    ids=range(6),
)
def test_what_is_doubtful_is_read_with_a_warning(data, options, words):
    with pytest.warns(UserWarning, match=words):
        assert len(read(data, **options).rx) == 3


def test_small_lengths_are_not_taken_for_degrees():
    assert read("name,x_m,y_m,z_m\nTX1,8.5,47.3,1\nRX1,8.6,47.9,1").distance == pytest.approx(np.hypot(0.1, 0.6))
    assert read(listing("name,x_m,y_m,z_m", places(length=1e4)), crs="local").distance == pytest.approx(0.09, abs=1e-3)


def test_one_arrays_layout_in_a_grid_loses_the_scale_and_the_convergence():
    Path("rx.csv").write_text(listing("id,x,y,z", projected(3035, places(62, 25)[:3])).replace("TX", "A"))
    plan = link(rx__elements=None, rx__layout="rx.csv", rx__layout_crs="EPSG:3035")
    np.testing.assert_allclose(plan.rx.positions_m[:, :2], L_SHAPE - L_SHAPE.mean(axis=0), atol=1e-5)
    assert "front-assumed" in codes(solved(plan))
    site = {"site.tx_latitude": "62", "site.tx_longitude": "25", "site.tx_altitude": "0 m", "site.bearing": "170 deg"}
    southwards = plan.with_values(site)
    np.testing.assert_allclose(southwards.rx.positions_m[:, :2], plan.rx.positions_m[:, :2] * [-1, 1], atol=1e-5)
    assert "front-assumed" not in codes(solved(southwards))


def drawing(units=4):
    document = ezdxf.new(units=units)
    space = document.modelspace()
    document.blocks.new("DISH")
    for name, (x, y, z) in zip(NAMES[::-1], [(x, y, z) for y in (1e5, 0) for x, z in 1e3 * L_SHAPE[::-1]], strict=True):
        space.add_circle((-x, y, -z), 50, dxfattribs={"layer": "holes", "extrusion": (0, 0, -1)})
        space.add_text(name, dxfattribs={"insert": (x + 30, y, z)})
        space.add_blockref("DISH", (x, y, z), dxfattribs={"layer": "dishes"}).add_attrib("TAG", name)
    stream = io.StringIO()
    document.write(stream)
    return stream.getvalue()


@pytest.mark.parametrize("layer", ["holes", "Dishes"])
def test_a_drawings_circles_and_blocks_are_antennas(layer):
    with pytest.raises(lm.InputError, match=r"holes, dishes.*--sheet"):
        read(drawing())
    with pytest.raises(lm.InputError, match="--unit"):
        read(drawing(units=0), sheet=layer)
    layout = read(drawing(), sheet=layer)
    np.testing.assert_allclose(layout.rx.positions, np.insert(L_SHAPE, 1, 100, axis=1))


def test_a_drawings_labels_name_nothing_unless_there_is_one_for_each_point():
    found = parse_points(drawing().replace("\nRX3\n", "\nspare\n").encode(), "a.dxf", ReadOptions(sheet="holes"))
    assert found.names == ("",) * 6


def test_a_map_file_with_both_ends_shows_each_ends_front():
    Path("both.csv").write_text(listing("name,lon,lat,h", places(length=-100)))
    plan = link(rx__elements=None, rx__layout="both.csv")
    np.testing.assert_allclose(plan.rx.positions_m[:, :2], (L_SHAPE - L_SHAPE.mean(axis=0)) * [-1, 1], atol=1e-4)


def hop(**keys):
    ends = {
        f"{end}__{key}": value for end in ("tx", "rx") for key, value in (("elements", None), ("positions_m", L_SHAPE))
    }
    return solved(link(**ends | keys))


def surveyed(design, text, fit=True, match="auto", **options):
    return survey(design, parse_points(text.encode(), "a.csv", ReadOptions(**options)), match, fit)


def test_a_grids_scale_is_taken_out_or_named():
    site = {
        "tx_latitude": "47.3",
        "tx_longitude": "9",
        "rx_latitude": str(places(47.3, 9, 1e4)[3, 1]),
        "rx_longitude": "9",
    }
    keys = {f"site__{key}": value for key, value in (site | {"tx_altitude": "0 m", "rx_altitude": "0 m"}).items()}
    design, text = hop(link__distance=None, **keys), listing("name,e_m,n_m,h_m", projected(32632, places(47.3, 9, 1e4)))
    (warning,) = surveyed(design, text).warnings
    assert "scale is 0.9996" in warning.message  # UTM's, on its central meridian
    found = surveyed(design, text, fit=False, crs="EPSG:32632")
    assert np.abs(found.deviations).max() < 2e-3
    assert found.warnings == []
    above_the_sea = listing("name,lon,lat,h", places(47.3, 9, 1e4) - [0, 0, 46])
    assert "46 m from the design" in surveyed(design, above_the_sea, fit=False).warnings[0].message


@pytest.mark.parametrize("match", ["name", "nearest"])
@pytest.mark.parametrize("face", [L_SHAPE, [[-1, 0], [0, 0], [2, 0]]], ids=["planes", "lines"])
def test_a_mirrored_survey_is_named_and_a_true_one_is_not(match, face):
    design = hop(tx__positions_m=face, rx__positions_m=face)
    built = np.concatenate([array.positions for array in design.layout.arrays])
    built = built + np.random.default_rng(0).normal(0, 0.004, built.shape)
    mirrored = surveyed(design, listing("name,y_m,x_m,z_m", built), match=match)
    assert ([note.code for note in mirrored.warnings], mirrored.worth_moving) == (["mirrored"], None)
    assert surveyed(design, listing("name,x_m,y_m,z_m", built), match=match).warnings == []
    with pytest.raises(lm.InputError, match="mirrored"):
        surveyed(design, listing("name,y_m,x_m,z_m", built + np.array([0, 500, 0])), fit=False, match="name")
    with pytest.raises(lm.InputError, match="feet and metres"):
        surveyed(design, listing("name,x_m,y_m,z_m", built / 0.3048), match=match)


def test_the_command_line_takes_a_map_system_and_prints_the_warnings(capsys):
    Path("a.csv").write_text(listing("name,x_m,y_m,z_m", projected(32632, places(47.3, 9))))
    documents = []
    for flags in ([], ["--crs", "EPSG:32632"]):
        assert main(["check", "a.csv", "--frequency", "28GHz", "--json", *flags]) == 0
        documents.append(json.loads(capsys.readouterr().out))
    assert [each["distance_m"] for each in documents] == pytest.approx([99.96, 100], abs=1e-3)
    assert ["no-crs" in str(each["warnings"]) for each in documents] == [True, False]


def test_a_survey_may_be_in_the_sites_frame_or_in_the_links():
    design = hop(link__distance=None, tx__position=["3 m", "2 m", "2.5 m"], rx__position=["3 m", "22 m", "2.5 m"])
    built = np.concatenate([array.positions for array in design.layout.arrays])
    for origin in ([0, 0, 0], [3, 2, 2.5]):
        found = surveyed(design, listing("name,x_m,y_m,z_m", built + origin), fit=False)
        assert np.abs(found.deviations).max() < 1e-9


@pytest.mark.parametrize("degrees", [50, 90, 200])
def test_an_unnumbered_survey_in_a_turned_frame_is_matched(degrees):
    design = hop()
    built = np.concatenate([array.positions for array in design.layout.arrays])
    turned = Rotation.from_euler("z", degrees, degrees=True).apply(built)[[2, 0, 1, 4, 5, 3]]
    found = surveyed(design, listing("name,x_m,y_m,z_m", turned), match="nearest")
    assert (np.abs(found.deviations).max(), found.warnings) == (pytest.approx(0, abs=1e-6), [])
