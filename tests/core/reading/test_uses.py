"""A file's content tells its use, whatever its name."""

import ezdxf
import pytest

import losmimo_core as lm
from losmimo_core.reading.uses import Use, uses_of
from tests.support.rooms import draw_hall
from tests.support.terrain_files import tile_heights, write_hgt

PROFILE = "Distance (km),Elevation (m)\n0,200\n4,190\n8,205\n"


@pytest.mark.parametrize(
    ("text", "uses"),
    [
        (PROFILE, [Use.PROFILE]),
        ("Entfernung [km];Höhe [m]\n0;200,5\n4;190\n", [Use.PROFILE]),
        ("x_m,y_m,z_m\n0,0,1\n1,0,2\n", [Use.COORDINATES]),
        ("distance_m,x_m,y_m,height_m\n0,0,0,1\n10,6,8,2\n", [Use.PROFILE, Use.COORDINATES]),
        ("Antenna,distance (mm),height (mm)\nA,0,0\nB,100,50\n", [Use.PROFILE, Use.COORDINATES]),
        ("name,distance_m,height_m\nRX1,0,1\nRX2,0.5,1.5\n", [Use.PROFILE, Use.COORDINATES]),
        ("name,distance_km,height_m\nTx,0,200\nRx,8,205\n", [Use.PROFILE]),
        ("name,bits,snr_db\nQPSK,2,9\n16-QAM,4,16\n", [Use.MODULATIONS]),
        ("-1.5\n" * 720, [Use.PATTERN]),
        ("NAME a\nHORIZONTAL 360\n0 0\n", [Use.PATTERN]),
        ('[link]\nfrequency = "28 GHz"\n', [Use.PLAN]),
        ("%PDF-1.4\n", [Use.PICTURE]),
    ],
    ids=range(12),
)
def test_a_text_is_known_by_its_content(tmp_path, text, uses):
    (path := tmp_path / "file.txt").write_text(text, encoding="utf-8")
    assert list(uses_of(path)) == uses


def test_terrain_and_drawings(tmp_path):
    assert uses_of(write_hgt(tmp_path / "N10E020.hgt.zip", tile_heights(10, 20))) == (Use.TERRAIN,)
    draw_hall(path := tmp_path / "hall.txt")
    assert uses_of(path) == (Use.DRAWING,)
    document = ezdxf.readfile(path)
    for x in (0, 100):
        document.modelspace().add_point((x, 0, 0), dxfattribs={"layer": "TX"})
    document.saveas(both := tmp_path / "both.dxf")
    assert uses_of(both) == (Use.DRAWING, Use.COORDINATES)


@pytest.mark.parametrize("data", [b"", b"Dear Sir,\nthe mast is ready.\n", bytes(range(256))], ids=range(3))
def test_an_unknown_file_is_told_what_is_read(tmp_path, data):
    (path := tmp_path / "file.csv").write_bytes(data)
    with pytest.raises(lm.InputError, match=r"file\.csv.*These can be imported"):
        uses_of(path)


def test_the_command_line_imports_and_asks(tmp_path, cli):
    plan, table = tmp_path / "plan.toml", tmp_path / "path.csv"
    plan.write_text(
        'project.kind = "study"\nlink = {frequency = "18 GHz", distance = "1 km"}\ntx.elements = 2\nrx.elements = 2\n'
    )
    table.write_text("distance_m,easting_m,northing_m,height_m\n0,0,0,100\n5000,3000,4000,100\n")
    refused = cli("edit", plan, "--import", table)
    assert refused.code == 2 and '"profile=path.csv"' in refused.err
    done = cli("edit", plan, "--import", f"profile={table}", "--save", plan)
    assert done.code == 0, done.err
    assert lm.load_plan(plan).link.distance == pytest.approx(5000, abs=1)
