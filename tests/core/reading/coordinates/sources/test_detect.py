import pytest

import losmimo_core as lm
from losmimo_core.reading.coordinates.options import ReadOptions
from losmimo_core.reading.coordinates.points import parse_points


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
