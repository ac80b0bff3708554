"""What differs on Windows, as far as any system can show it: paths, code pages, pipes and the user's folders."""

import errno
import io
import sys
import tomllib
from pathlib import Path

import pytest

import losmimo_core as lm
from losmimo_core.basics.log import log_path
from losmimo_core.cli.main import guarded, main
from losmimo_core.files.plans import read_plan_file, relocated
from losmimo_core.reading.terrain.download import cache_folder

PATHS = [
    r"C:\Users\me\valley.tif",
    r"terrain\new.tif",
    r"..\tiles\x.tif",
    r"\\nas\tiles\new.tif",
    r"D:\Łódź\user's #2\u1.tif",
    "C:\\tiles\\",
    "tiles\\",
]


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


def test_redirected_output_is_utf_8_whatever_the_code_page(monkeypatch):
    file = io.BytesIO()
    monkeypatch.setattr(sys, "stderr", io.TextIOWrapper(file, "cp1252", write_through=True))
    assert main(["design", "Łódź 48°00′"]) == 2
    assert "Łódź 48°00′" in file.getvalue().decode("utf-8")


@pytest.mark.parametrize(
    ("number", "said"),
    [(errno.EINVAL, ""), (errno.EPIPE, ""), (errno.ENOSPC, "error: The output could not be written: why.\n")],
)
def test_a_closed_pipe_is_quiet_and_a_full_disk_is_named(number, said, capsys, monkeypatch):
    class Failing(io.StringIO):
        def write(self, text):
            raise OSError(number, "why")

    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", Failing())
        assert main(["examples"]) == 1
    assert capsys.readouterr().err == said


def test_the_same_error_from_elsewhere_is_not_taken_for_a_closed_pipe(capsys, monkeypatch):
    def work():
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.delenv("LOSMIMO_DEBUG")
    assert guarded(work) == 1 and "Invalid argument" in capsys.readouterr().err


def test_the_tests_keep_out_of_the_users_folders(tmp_path):
    assert log_path().is_relative_to(tmp_path) and cache_folder().is_relative_to(tmp_path)
