import io
import json
import zipfile
from pathlib import Path

import numpy as np
import pyproj
import pytest

import losmimo_core as lm
from losmimo_core.cli.main import main
from tests.helpers import codes, link, solved
from tests.support.coordinates import L_SHAPE, NAMES, listing, places, projected, read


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


def test_a_map_file_with_both_ends_shows_each_ends_front():
    Path("both.csv").write_text(listing("name,lon,lat,h", places(length=-100)))
    plan = link(rx__elements=None, rx__layout="both.csv")
    np.testing.assert_allclose(plan.rx.positions_m[:, :2], (L_SHAPE - L_SHAPE.mean(axis=0)) * [-1, 1], atol=1e-4)


def test_the_command_line_takes_a_map_system_and_prints_the_warnings(capsys):
    Path("a.csv").write_text(listing("name,x_m,y_m,z_m", projected(32632, places(47.3, 9))))
    documents = []
    for flags in ([], ["--crs", "EPSG:32632"]):
        assert main(["check", "a.csv", "--frequency", "28GHz", "--json", *flags]) == 0
        documents.append(json.loads(capsys.readouterr().out))
    assert [each["distance_m"] for each in documents] == pytest.approx([99.96, 100], abs=1e-3)
    assert ["no-crs" in str(each["warnings"]) for each in documents] == [True, False]
