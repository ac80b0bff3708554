"""A saved layout, after the files that it was designed on have changed or gone."""

import re
import warnings
from pathlib import Path

import ezdxf
import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core import InputError, design, evaluate, load_plan, make_plan, save_plan
from losmimo_core.plan.fields.field import Stage
from losmimo_core.plan.files.digests import CONTENTS
from losmimo_core.plan.files.names import File, Files
from losmimo_core.plan.sections import FIELDS
from tests.helpers import both, codes, keys, solved
from tests.support.rooms import PARTITION, PILLAR, PLACED, draw_hall, warnings_of
from tests.support.terrain_files import tile_heights, write_hgt


def test_a_moved_drawing_is_named_and_the_saved_layout_kept(tmp_path):
    draw_hall(tmp_path / "hall.dxf")
    keys = {"room.drawing": "hall.dxf", "room.layers": "wall", "rx.spacing": None, "design.method": "paraxial"}
    plan = make_plan(PLACED | PILLAR | PARTITION | keys | {"wall.1.loss": "3 dB"}, tmp_path)
    save_plan(plan, tmp_path / "plan.toml", layout := design(plan))
    (tmp_path / "hall.dxf").unlink()
    reopened = load_plan(tmp_path / "plan.toml")
    assert design(reopened).rx.positions == pytest.approx(layout.rx.positions)
    assert "hall.dxf" in warnings_of(evaluate(reopened, layout))["missing-file"]
    with pytest.raises(InputError, match=r"hall\.dxf"):
        design(reopened.with_values({"rx.elements": 5}))


def write_profile(hill=5, length=8):
    Path("path.csv").write_text(f"distance (km),height (m)\n0,100\n3,{100 + hill}\n{length},100\n")


def write_terrain(hill=5):
    Path("tiles").mkdir(exist_ok=True)
    heights = np.full_like(tile_heights(47, 8), 100)
    heights[:, 63] += hill
    write_hgt(Path("tiles/N47E008.hgt"), heights)


def write_drawing(hill=5):
    drawing = ezdxf.new()
    drawing.modelspace().add_lwpolyline([(0, 0), (9, 0), (9, 3 + hill), (0, 8)], close=True)
    drawing.saveas("room.dxf")


def write_pattern(hill=5):
    cut = "".join(f"{angle} {min(angle, 360 - angle, 4 * hill)}\n" for angle in range(360))
    Path("dish.msi").write_text(f"NAME a\nFREQUENCY 18000\nGAIN 30 dBi\nHORIZONTAL 360\n{cut}VERTICAL 360\n{cut}")


def write_modes(hill=5):
    Path("modes.csv").write_text(f"name,bits,snr_db\nQPSK,2,{hill}\n16-QAM,4,17\n")


TOWERS = both(height="30 m")
PLACES = keys(site__tx_latitude="47.5 deg", site__tx_longitude="8.5 deg", site__rx_latitude="47.5 deg")
ROOM = keys(tx__position="4; 1; 1.5 m", rx__position="4; 7; 1.5 m", room__unit="m", room__layers=["0"])
MODEM = keys(link__distance="1 km", radio__bandwidth="56 MHz", design__objective="throughput")
CASES = {
    "profile": (write_profile, TOWERS | {"site.profile": "path.csv"}),
    "terrain": (write_terrain, TOWERS | PLACES | {"site.rx_longitude": "8.55 deg", "site.terrain": "tiles"}),
    "drawing": (write_drawing, ROOM | {"room.drawing": "room.dxf"}),
    "pattern": (write_pattern, {"link.distance": "1 km", "rx.pattern_file": "dish.msi"}),
    "modes": (write_modes, MODEM | {"radio.modulations": "modes.csv"}),
}


def saved(case):
    write, values = CASES[case]
    write()
    plan = lm.make_plan(keys(link__frequency="18 GHz", design__method="paraxial", **both(elements=[1, 2]) | values))
    lm.save_plan(plan, "plan.toml", lm.design(plan))
    return write


def reopened_and_saved():
    result = solved(lm.load_plan("plan.toml"))
    lm.save_plan(result.plan, "plan.toml", result.layout)
    return result


@pytest.mark.parametrize("case", CASES)
def test_a_changed_file_makes_the_layout_stale_until_it_is_designed_again(case):
    write = saved(case)
    write()
    for file in [*Path().glob("*.csv"), *Path().glob("*.msi"), *Path().glob("*.dxf")]:
        file.write_text(file.read_text(), newline="\r\n")
    first = reopened_and_saved()
    assert "stale-layout" not in codes(first)

    write(hill=7)
    reopened_and_saved()
    stale = reopened_and_saved()
    assert stale.layout.rx.face == pytest.approx(first.layout.rx.face)
    (advice,) = [advice for advice in stale.warnings if advice.code == "stale-layout"]

    anew = solved(stale.plan.with_values(advice.fix.changes))
    assert anew.plan.entries == stale.plan.entries
    lm.save_plan(anew.plan, "plan.toml", anew.layout)
    assert "stale-layout" not in codes(anew) | codes(reopened_and_saved())


def test_every_file_that_can_shape_a_layout_has_a_digest():
    files = {key: field for key, field in FIELDS.items() if isinstance(field.kind, File | Files)}
    shaping = {key for key, field in files.items() if field.outdates != Stage.TEXT and not field.counts_by_content}
    # The maps' figures are written into the plan's own keys, which the digest of its aims takes.
    assert shaping == CONTENTS.keys() | {"environment.climate"}


def test_a_tile_away_from_the_path_changes_nothing():
    saved("terrain")
    write_hgt(Path("tiles/N40E008.hgt"), tile_heights(47, 8))
    assert "stale-layout" not in codes(reopened_and_saved())


@pytest.mark.parametrize(("length", "is_stale"), [(8, False), (11, True)])
def test_a_plan_with_no_digests_is_judged_by_its_ground(length, is_stale):
    saved("profile")
    Path("plan.toml").write_text(re.sub(r"(?s)file_digests = .*?\]\]\n", "", Path("plan.toml").read_text()))
    assert "file_digests" not in lm.load_plan("plan.toml").saved
    write_profile(length=length)
    assert ["stale-layout" in codes(reopened_and_saved()) for _ in range(2)] == [is_stale] * 2


def test_a_save_while_the_file_is_away_keeps_its_digest():
    saved("profile")
    Path("path.csv").unlink()
    assert codes(reopened_and_saved()) & {"missing-file", "stale-layout"} == {"missing-file"}
    write_profile(hill=7)
    assert "stale-layout" in codes(reopened_and_saved())


COMMANDS = [
    ["design"],
    ["models"],
    ["pattern"],
    ["drill"],
    ["versus", "plan.toml"],
    ["tolerance", "--trials", "10"],
    ["sweep", "--frozen", "--vary", "radio.snr=10dB:20dB:2"],
]


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[0])
def test_each_command_names_a_changed_or_missing_file_once(cli, command):
    saved("profile")
    arguments = [command[0], "plan.toml", *command[1:]]
    assert "path.csv" not in cli(*arguments).err
    write_profile(hill=7)
    assert cli(*arguments).err.count("path.csv has changed") == 1
    assert "path.csv" not in cli(*arguments, "--set", "result=").err
    Path("path.csv").unlink()
    assert cli(*arguments).err.count("path.csv cannot be read") == 1


def test_results_that_are_no_evaluation_tell_of_it_too(cli):
    saved("profile")(hill=7)
    for command in ("profile", "pattern"):
        assert "stale-layout" in [each["code"] for each in cli(command, "plan.toml", "--json").json["warnings"]]
    plan = lm.load_plan("plan.toml")
    with pytest.warns(UserWarning, match="stale-layout"):
        lm.profile(plan)
    with warnings.catch_warnings(action="error", category=UserWarning):
        lm.profile(plan, lm.design(plan.with_values({"result": None})))
    assert cli("design", "plan.toml", "--set", "result=1").code == 2
