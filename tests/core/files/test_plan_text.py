import tomllib
from pathlib import Path

import pytest

import losmimo_core as lm
from losmimo_core.files.plans import read_plan_file, relocated
from tests.support.plans import TABLES

PATHS = [
    r"C:\Users\me\valley.tif",
    r"terrain\new.tif",
    r"..\tiles\x.tif",
    r"\\nas\tiles\new.tif",
    r"D:\Łódź\user's #2\u1.tif",
    "C:\\tiles\\",
    "tiles\\",
]

DOTTED = """# Site 7
link.frequency = "28 GHz"  # licensed
"link.distance" = "100 m"  # by laser
tx.elements = 2  # the hop
tx.spacing = "1 m"  # the old bracket
rx = {elements = 2}  # across
[result]
# the end
"""
COMMENTS = ["# Site 7", "# the hop", "# licensed", "# by laser", "# the old bracket", "# across", "# the end"]


def entries_of(text):
    Path("plan.toml").write_bytes(text.encode())
    return read_plan_file("plan.toml").entries


@pytest.mark.parametrize("path", PATHS)
def test_a_pasted_path_opens_as_meant(path):
    doubled = path.replace("\\", "\\\\")
    for string in (f'"{path}"', f'"{doubled}"', f"“{path}”", f'"""{path}"""'):
        assert entries_of(f'[site]\r\nterrain = {string}  # "mine"\r\n') == {"site.terrain": path}
    listed = f'[Site]\nTerrain = ["{path}", "b.tif", # name = "x"\n  "{doubled}",\n"{path}"]'
    assert entries_of(listed) == {"site.terrain": [path, "b.tif", path, path]}
    assert entries_of(f'tx = {{pattern-file = "{path}", gain = "3 dBi"}}')["tx.pattern_file"] == path
    assert entries_of(f'"room.drawing" = "{path}"') == {"room.drawing": path}


def test_real_escapes_stay():
    text = r'''
site.terrain = ["\u0141\u00f3d\u017a.tif", "a \"b\".tif", 'c\new.tif', "\\\\nas\\half\new.tif"]
project.name = "North\tSouth \"7\""
project.notes = """one\ntwo
profile = "a\tb" """
'''
    entries = entries_of(text)
    assert entries["site.terrain"] == ["Łódź.tif", 'a "b".tif', r"c\new.tif", r"\\nas\half\new.tif"]
    assert entries["project.name"] == 'North\tSouth "7"'
    assert entries["project.notes"] == 'one\ntwo\nprofile = "a\tb" '
    for note in (r"see C:\Users", r"see C:\jobs"):
        with pytest.raises(lm.InputError, match=r"line 1.*backslash"):
            entries_of(f'project.notes = "{note}"')


def test_a_plan_with_a_pasted_path_is_designed_and_saved_with_its_comments(cli):
    Path("terrain").mkdir()
    Path("terrain/new.csv").write_text("distance_km,height_m\n0,100\n5,90\n10,120\n")
    ends = "".join(f'[{end}]\nelements = 1\nheight = "40 m"\n' for end in ("tx", "rx"))
    entries_of(f'[link]\nfrequency = "11 GHz"\n{ends}[site]\nprofile = "terrain\\new.csv"  # surveyed\n')
    assert cli("design", "plan.toml", "--json", "--save", "plan.toml").json["distance_m"] == pytest.approx(1e4, abs=1)
    saved = Path("plan.toml").read_text("utf-8")
    assert tomllib.loads(saved)["site"]["profile"] == r"terrain\new.csv" and '"  # surveyed' in saved


@pytest.mark.parametrize("path", ["C:/jobs/x.tif", r"c:\jobs\x.tif", r"\\nas\jobs\x.tif", "//nas/jobs/x.tif", "/x.tif"])
def test_any_systems_full_path_survives_save_as(path, tmp_path):
    moved = relocated({"site.terrain": [path, r"tiles\y.tif"], "room.drawing": path}, tmp_path, tmp_path / "other")
    assert Path(moved["room.drawing"]) == Path(path)
    assert moved["site.terrain"] == [moved["room.drawing"], "../tiles/y.tif"]


@pytest.mark.parametrize("target", ["plan.toml", "other.toml"])
@pytest.mark.parametrize(
    "text",
    [TABLES, DOTTED, TABLES.replace("[link]", "[ Link ]"), "Format = 1\n" + TABLES, TABLES.replace("\n", "\r\n")],
    ids=["no format", "dotted", "capitals", "Format", "CRLF"],
)
def test_every_comment_survives_once(text, target):
    Path("plan.toml").write_bytes(text.encode())
    changes = {
        "link.distance": "80 m",
        "tx.spacing": None,
        "rx.elements": 3,
        "link.azimuth": "1 deg",
        "radio.snr": "9 dB",
    }
    plan = lm.load_plan("plan.toml").with_values(changes)
    for _ in range(2):
        lm.save_plan(plan, target, lm.design(plan))
        assert lm.load_plan(target).entries == plan.entries
        plan = lm.load_plan(target)
    saved = Path(target).read_text()
    assert [saved.count(comment) for comment in COMMENTS] == [1] * len(COMMENTS)
    assert '"80 m"  # by laser' in saved
    assert saved.count("#3") <= 1


def test_the_command_line_keeps_comments_under_a_new_name(cli):
    Path("plan.toml").write_text(TABLES)
    assert cli("design", "plan.toml", "--save", "new.toml").code == 0
    assert TABLES in Path("new.toml").read_text()
