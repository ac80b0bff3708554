import csv
import json
import re
from pathlib import Path

import ezdxf
import numpy as np
import openpyxl
import pytest

import losmimo_core as lm
from losmimo_core.editing.antennas import with_coordinate
from losmimo_core.world.frames import HEIGHT, Frame, frames_of
from tests.helpers import keys, link, solved
from tests.support.rooms import hall

NUMBER = re.compile(r"(?<![\w.])-?\d+\.\d+(?:e[+-]\d+)?|(?<![\w.])-?\d+e-\d+\b")


def hop():
    stated = keys(tx__spacing="8.3 m", rx__spacing="5.1 m", site__tx_name="=Mühle, Nord")
    return lm.load_plan("microwave-hop", stated)


def turned(origin):
    """Every place is a whole number of millimetres, reached through a quarter turn."""
    ends = {"tx": (0.15, 0.3, 2.3), "rx": (12.45, 0.3, 2.3)}
    values = {"link.frequency": "28 GHz", "design.method": "fixed"}
    for end, place in ends.items():
        values[f"{end}.position"] = [f"{each:.2f} m" for each in np.add(place, (origin, origin, 0))]
        values |= {f"{end}.elements": [4, 3], f"{end}.spacing": ["0.1 m", "0.15 m"], f"{end}.face_far_end": True}
    return lm.make_plan(values)


def rows_of(path):
    return list(csv.DictReader(Path(path).read_text("utf-8-sig").splitlines()))


def test_the_likeliest_frame_comes_first():
    assert [frames_of(plan.world)[0] for plan in (hop(), hall(), link())] == ["ground", "building", "link"]


@pytest.mark.parametrize("origin", [0, 691003])
@pytest.mark.parametrize("frame", ["link", "building", "face"])
def test_round_places_are_written_round(origin, frame):
    lm.export(solved(turned(origin)), "a.csv", frame=frame)
    cells = [cell for row in rows_of("a.csv") for title, cell in row.items() if title.endswith("_m")]
    assert "0.15" in cells and all(re.fullmatch(r"(?!-0$)-?\d+(\.\d{1,2})?", cell) for cell in cells)


@pytest.mark.parametrize(
    "form", ["csv", "site", "dxf", "drill", "json", "sionna", "hfss", "cst", "enu", "wgs84", "kml"]
)
def test_no_text_format_has_dust(form):
    on_the_map = form in ("enu", "wgs84", "kml")
    for path in lm.export(solved(hop() if on_the_map else turned(0)), "a.txt", form):
        numbers = NUMBER.findall(path.read_text("utf-8"))
        assert numbers
        for number in numbers:
            digits = re.sub(r"e.*|\D", "", number).strip("0")
            assert len(digits) <= 15 and not re.search("0{9}|9{9}", digits), number
            assert abs(float(number)) > 1e-12 or (float(number) == 0 and not number.startswith("-")), number


def test_a_hop_is_written_as_heights_above_the_ground(cli):
    lm.save_plan(hop(), "hop.toml")
    cli("design", "hop.toml", "-o", "a.csv", "--frame", "ground")
    written = [(row["site"], round(float(row["above_ground_m"]), 3)) for row in rows_of("a.csv")]
    assert written == [("'=Mühle, Nord", 30.85), ("'=Mühle, Nord", 39.15), ("Receiver", 42.45), ("Receiver", 47.55)]
    lm.export(solved(hop()), "a.xlsx", frame="ground")
    site = openpyxl.load_workbook("a.xlsx")["Antennas"]["D2"]
    assert (site.data_type, site.value) == ("s", "=Mühle, Nord")


@pytest.mark.parametrize(
    ("make", "frame", "reading"),
    [
        (hop, "ground", "--tx a.csv --rx a.csv --columns array,index,subarray,-,-,u,v"),
        (hall, "building", "a.csv"),
        (hall, "face", "--tx a.csv --rx a.csv"),
    ],
)
def test_each_frame_reads_back_with_its_plan(cli, make, frame, reading):
    lm.save_plan(make(), "plan.toml")
    designed = json.loads(cli("design", "plan.toml", "-o", "a.csv", "--frame", frame, "--json").out)
    checked = json.loads(cli("check", *reading.split(), "--plan", "plan.toml", "--json").out)
    assert checked["capacity_bps_hz"] == pytest.approx(designed["capacity_bps_hz"], rel=1e-6)


def test_a_drawing_can_lie_on_the_buildings():
    lm.export(solved(turned(100)), "a.dxf", frame="building")
    points = [point.dxf.location.xyz for point in ezdxf.readfile("a.dxf").query("POINT[layer=='RX']")]
    np.testing.assert_allclose(np.mean(points, axis=0), [112.45, 100.3, 2.3])


@pytest.mark.parametrize(
    ("name", "frame", "words"),
    [("a.csv", "ground", "one of: link, face"), ("a.dxf", "face", "one of: link"), ("a.npz", "link", "of its own")],
)
def test_a_frame_that_is_not_there_is_refused(name, frame, words):
    with pytest.raises(lm.InputError, match=words):
        lm.export(solved(link()), name, frame=frame)
    assert not Path(name).exists()


def test_a_typed_height_holds_on_a_leaning_face():
    plan = hop().with_values(keys(tx__face_far_end=None, tx__tilt="30 deg"))
    layout = lm.design(plan)
    edited = plan.with_values(with_coordinate(plan, layout, "tx", 0, HEIGHT, 21.6, Frame.GROUND))
    array = lm.design(edited).tx
    assert edited.world.hop.tx.heights(array.positions)[0] == pytest.approx(21.6) and not array.local[:, 2].any()
    with pytest.raises(lm.InputError, match="negative"):
        with_coordinate(plan, layout, "tx", 0, HEIGHT, -1, Frame.GROUND)
