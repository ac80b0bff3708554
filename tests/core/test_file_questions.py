"""A unit, a column, an orientation or a depth is certain from the file, or is asked about."""

import re
from pathlib import Path

import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.basics.errors import AmbiguityError
from losmimo_core.reading.coordinates.options import ReadOptions
from losmimo_core.reading.coordinates.points import parse_points
from tests.helpers import codes, link, solved

XYZ = np.array([[-0.5, 0, -0.25], [-0.25, 0, 0.5], [0.5, 0, -0.5], [0.25, 0, 0.25]])
LOCAL = XYZ[:, [0, 2, 1]]
ARC = np.array([[-0.9, -0.1, 0], [-0.3, 0.1, 0], [0.3, 0.1, 0], [0.9, -0.1, 0]])


def table(header, line="{1},{2},{3}", rows=XYZ, first=1):
    return "\n".join([header, *(line.format(n, *row) for n, row in enumerate(np.asarray(rows).tolist(), first))]).strip(
        "\n"
    )


def points(text, **options):
    return parse_points(text.encode(), "a.csv", ReadOptions(**options))


def own(text, end="rx", **keys):
    Path("own.txt").write_text(text, encoding="utf-8")
    keys = {f"{end}__layout_{name}": value for name, value in keys.items()}
    return link(**{f"{end}__elements": None, f"{end}__layout": "own.txt"}, **keys).end(end).positions_m


@pytest.mark.parametrize(
    ("line", "metres"),
    [
        ("Units in mm", 1e-3),
        ("# units: in cm", 1e-2),
        ("All dimensions are in inches", 0.0254),
        ("Unit: in", 0.0254),
        ("Coordinates in US survey feet", 1200 / 3937),
        ("Units = mm (accuracy 1 cm)", 1e-3),
        ("Units in the local grid", None),
        ("Unit: 0.1 mm", None),
    ],
)
def test_a_remark_on_units(line, metres):
    text = table(f"{line}\nx,y,z")
    if metres is None:
        with pytest.raises(AmbiguityError, match="--unit"):
            points(text)
    else:
        np.testing.assert_allclose(points(text).xyz, XYZ * metres)


@pytest.mark.parametrize("header", ["Units: m (heights in ft)\nx,y,z", "Units: mm\nx_m,y_m,z_m"])
def test_units_that_contradict_each_other_are_refused(header):
    with pytest.raises(lm.InputError, match="states the units"):
        points(table(header), unit="m")


@pytest.mark.parametrize(
    ("header", "open_columns", "factors"),
    [("x,y,height (ft)", "x and y", [1, 1, 0.3048]), ("x in mm,y,z", "y and z", [1e-3, 1, 1])],
)
def test_one_columns_unit_does_not_spread(header, open_columns, factors):
    with pytest.raises(AmbiguityError, match=f"{open_columns}.*--unit"):
        points(table(header, rows=XYZ + 1))
    np.testing.assert_allclose(points(table(header, rows=XYZ + 1), unit="m").xyz, (XYZ + 1) * factors)


def test_feet_and_inches_in_cells():
    found = points("name\tx\ty\tz\nA\t12' 6\"\t0 ft\t1' 0\"\nB\t3 ft\t0 ft\t2 ft 6 in\n")
    np.testing.assert_allclose(found.xyz, [[3.81, 0, 0.3048], [0.9144, 0, 0.762]])


@pytest.mark.parametrize(
    "text",
    [
        table('"x"\t"y"\t"z"', '"{0}"\t{1}\t{2}\t{3}'),
        table("x y z", "{0} {1} {2} {3}"),
        table("x,y,z", "mast-{0},{1},{2},{3}"),
        table('"name" "x" "y" "z"', '"{0}" "A{0}" {1} {2} {3}', first=7),
        table('"","x","y","z"', '"{0}",{1},{2},{3}'),
        table('"V1" "V2" "V3"', '"{0}" {1} {2} {3}'),
        table("Var1,Var2,Var3"),
        table("V1,V2", "{1},{3}"),
        table(",0,1", "{0},{1},{3}", first=0),
        table("N,x,y,z", "{0}0,{1},{2},{3}"),
        table("name,x,y,z\n,-,-,m", "A{0},{1},{2},{3}"),
        table("Survey\t2026\t12\nx\ty\tz\t", "{0}\t{1}\t{2}\t{3}\t"),
        table("Roof\n,0,1,2,", "{0},{1},{2},{3},", first=0),
        table("x\ty\tz", "{1}\t{2}\t{3}\t0.002"),
        table(",0,1,2", "{0},{1},{2},{3}", first=0),
        table("Unnamed: 0,x,z", "{0},{1},{3}", first=0),
        table("x\ty\tz", "{1}\t{2}\t{3}\tchecked"),
        table("name\tx\ty\tz", "A{0}\t{1}\t{2}\t{3}\tchecked"),
        "x,-0.5,-0.25,0.5,0.25\ny,0,0,0,0\nz,-0.25,0.5,-0.5,0.25",
        "Roof\n,A,B,C,D\nx,-0.5,-0.25,0.5,0.25\nz,-0.25,0.5,-0.5,0.25",
    ],
    ids=lambda text: text[:14],
)
def test_row_names_and_numbered_columns_are_no_coordinates(text):
    np.testing.assert_allclose(own(text, unit="m"), LOCAL)


@pytest.mark.parametrize("count", [2, 3, 4, 9])
def test_a_matrix_with_an_antenna_in_each_column_is_asked_about(count):
    xyz = np.random.default_rng(count).uniform(-1, 1, (count, 3)) * [1, 0, 0.9]
    text = "\n".join(",".join(map(str, row)) for row in xyz.T.tolist())
    with pytest.raises(lm.InputError, match=r"rx.layout_columns=rows:x,y,z"):
        own(text, unit="m")
    np.testing.assert_allclose(own(text, unit="m", columns="rows:x,y,z"), (xyz - xyz.mean(axis=0))[:, [0, 2, 1]])


def test_numbered_titles_leave_a_first_column_of_whole_numbers_alone():
    np.testing.assert_allclose(points(table("V1,V2,V3", rows=(XYZ * 4 + 2).astype(int)), unit="m").xyz, XYZ * 4 + 2)


def test_a_remark_above_a_matrix_still_gives_its_unit():
    found = points("Unit: cm\n0,100,0,50\n0,0,0,0\n0,0,100,50", columns="rows:x,y,z")
    assert (found.xyz[1].tolist(), found.notes) == ([1, 0, 0], ())


def test_titles_and_lists_in_a_surveyors_words():
    found = points(table("Antenna No,x_m,y_m,z_m", "{0},{1},{2},{3}"))
    assert found.indices == (1, 2, 3, 4)
    np.testing.assert_allclose(points(table(""), columns="e,n,u", unit="m").xyz, XYZ)


def test_few_antennas_in_rows_are_read_where_only_that_is_an_array():
    np.testing.assert_allclose(points(table("", rows=XYZ[:3]), unit="m").xyz, XYZ[:3])
    np.testing.assert_allclose(points("-0.3,0\n0.3,0", unit="m").own[:, 0], [-0.3, 0.3])
    np.testing.assert_allclose(points("0,0,0\n1,0,0\n2,0,0", unit="m").xyz[:, 0], [0, 1, 2])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (table("x\ty\tz", "1{0}{0}\t{1}\t{2}\t{3}"), "4 cells under 3 titles"),
        (table("u,v,w"), '"w" may be a coordinate'),
        (table("u,v,z"), "z beside u and v"),
        (table("x,y,z,depth", "{1},{2},{3},0.1"), "a depth beside"),
        (table("", "{0},{1},{3}", first=0), "which are x, y and z"),
        (table("u,v,x,y,z", "{0},{0},{1},{2},{3}"), "disagree"),
        (table("x,y,z", "0,{1},{3}"), "faces along x"),
        (",".join(["0.5"] * 250) + "\n" + ",".join(["1.5"] * 250), "a row or a column"),
    ],
    ids=lambda text: text[:14],
)
def test_a_column_that_may_count_is_asked_about(text, words):
    with pytest.raises(lm.InputError, match=words) as raised:
        own(text, unit="m")
    assert raised.value.key == "rx.layout_columns"


def test_columns_past_the_limit_are_not_cut_off():
    with pytest.raises(lm.InputError, match="200 columns or more"):
        points("\n".join([",".join(["0.5"] * 250)] * 3), columns="rows:x,y,z", unit="m")


@pytest.mark.parametrize("title", ["depth_mm", "Stand-off (mm)"])
def test_stand_offs_are_kept(title):
    found = own(table(f"u_m,v_m,{title}", "{1},{3},{0}0", rows=XYZ + 1))
    np.testing.assert_allclose(found, np.column_stack([LOCAL[:, :2] + 1, [0.01, 0.02, 0.03, 0.04]]))


@pytest.mark.parametrize("header", ["name,x_m,y_m,z_m", "name,east_m,north_m,up_m"])
def test_a_level_arc_is_asked_about_and_each_answer_works(header):
    text = table(header, "A{0},{1},{2},{3}", ARC + np.array([5, 7, 2]))
    with pytest.raises(lm.InputError, match="depth, or their height") as raised:
        own(text)
    as_depth, as_height = re.findall(r"layout_columns=(\S+)", str(raised.value))
    np.testing.assert_allclose(own(text, columns=as_depth), ARC[:, [0, 2, 1]], atol=1e-12)
    np.testing.assert_allclose(own(text, columns=as_height), ARC, atol=1e-12)


def test_what_can_only_be_a_face_is_not_asked_about():
    grid = np.array([[x, y, 0] for x in (-1, 0, 1) for y in (-0.5, 0.5)])
    np.testing.assert_allclose(own(table("x_m,y_m,z_m", rows=grid)), grid)
    line = ARC * [1, 0.01, 1]
    np.testing.assert_allclose(own(table("x_m,y_m,z_m", rows=line)), line[:, [0, 2, 1]], atol=1e-12)
    field = np.random.default_rng(1).uniform(-9, 9, (40, 3)) * [1, 1, 0]
    np.testing.assert_allclose(own(table("e_m,n_m,u_m", rows=field)), field - field.mean(axis=0), atol=1e-12)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x_m,y_m,z_m\n0,0,0\n#1,0,0\n2,0,0", "line 3"),
        ("name,x_m,y_m,z_m\nA,0,0,0\nB,,,\nC,2,0,0", 'line 3 ("B")'),
        ("name,x_m,y_m,z_m\nA,0,0,0\nC,2,0,0\nTotal,2,0,0", 'line 4 ("Total")'),
        ("x_m,y_m,z_m,pole,sigma\n0,0,0,1.5,0.1\n2,0,0,1.5,0.1", 'coordinates: column "pole".'),
        ("x_m,y_m,z_m\n500000,5400000,300\n500001,5400000,300", "--crs"),
    ],
)
def test_what_is_passed_over_is_named(text, words):
    found = points(text)
    assert len(found) == 2
    assert [words in note.message for note in found.notes] == [True]


def test_a_plans_layout_file_has_its_notes_among_the_warnings():
    Path("own.txt").write_text("u_m,v_m\n0,0\n#1,0\n2,0")
    assert "passed-over" in codes(solved(link(rx__elements=None, rx__layout="own.txt")))


def test_a_plain_file_gets_no_note_and_an_unused_unit_does():
    text = table("Roof\n# by tape\nno,x_m,y_m,z_m,serial,note", "{0},{1},{2},{3},77,fine") + "\nChecked"
    assert points(text, unit="m").notes == ()
    assert [note.code for note in points(text, unit="mm").notes] == ["unit-unused"]
    assert points("x_m,y_m,z_m\n3826896.6,460979.1,5064657.9").notes == ()


@pytest.mark.parametrize(
    ("name", "data", "words"),
    [
        ("a.txt", b"110001+00000101 21.322+03496940 22.322+09364360 31..00+00030485\n", "Leica GSI.*as CSV"),
        ("a.txt", b"*110001+0000000000000101 21.322+0000000003496940\n", "Leica GSI"),
        ("a.txt", b"00NMSDR33 V04-04.02 01-Jan-20\n", "Sokkia"),
        ("a.raw", b"JB,NMROOF,DT01-01-2020\nSS,OP1,FP2,AR10.5,ZE90.1,SD30.2\n", "TDS"),
        ("a.csv", b"Point,Hz,Zenith,Slope distance\n1,10.5,90.1,30.2\n", "angles and distances.*as CSV"),
        ("a.xml", b"<?xml version='1.0'?><LandXML></LandXML>", "instrument's job"),
        ("a.xml", b"<?xml version='1.0'?><svg></svg>", '"svg", a format that is not read'),
        ("a.bin", b"AC1032\x00\x00\x00", "DWG.*DXF"),
        ("a.shp", b"\x01\x02\x03", "shapefile.*GeoJSON"),
        ("a.job", b"Roof", "instrument's job"),
        ("a.json", b'{"a": 1}', "not read"),
        ("a.json", b'{"a": ', "no readable JSON"),
        ("a.kml", b"<kml><Document></kml>", "no readable XML"),
        ("a.kml", b"<kml><Document/></kml>", "holds no points"),
        ("a.kmz", b"PK\x03\x04broken", "damaged KMZ"),
        ("a.geojson", b'{"type": "FeatureCollection", "features": [1]}', "no valid GeoJSON"),
        ("a.dxf", b"0\nSECTION\n2\nENTITIES\n0\nPOINT\n10\n1", "damaged DXF"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_format_that_is_not_read_says_what_to_export(name, data, words):
    with pytest.raises(lm.InputError, match=words):
        parse_points(data, name, ReadOptions())


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("name,x_m,y_m,z_m\nTX1,0,0,0\nRX1,0,9,0\nCP1,5,5,0", '"CP1" must name tx or rx'),
        ("array,x_m,y_m,z_m\ntx,0,0,0\nfar,0,9,0", '"far" must name tx or rx'),
        (",0,1,2\n,0.5,0,0\n,1.5,0,0\n,2.5,0,0", "may be column numbers or an antenna"),
    ],
)
def test_a_row_that_may_be_no_antenna_is_refused(text, words):
    with pytest.raises(lm.InputError, match=words):
        points(text, unit="m")


@pytest.mark.parametrize(
    "title",
    [
        "All coordinates are given in centimetres",
        "# Roof B: the positions of the antennas are measured in cm.",
        "Antenna positions (in cm)",
        "Survey of 3 May. All values are centimeters",
        "Alle Koordinaten in cm",
    ],
)
def test_a_sentence_states_the_unit(title):
    assert points(table(f"{title}\nx,y,z")).xyz == pytest.approx(XYZ / 100)


@pytest.mark.parametrize(
    "title",
    [
        "Cable lengths in m",
        "Positions are 3 m apart",
        "Positions in hall M",
        "The positions are not in mm",
        "Coordinates of antennas whose diameter is in cm",
        "Positions measured with a tape graduated in inches",
        "Coordinates in a hall whose width is in ft",
        "Bolt positions in mm",
    ],
)
def test_a_sentence_on_something_else_states_no_unit(title):
    with pytest.raises(AmbiguityError, match="which unit"):
        points(table(f"{title}\nx,y,z"))
