import threading
from pathlib import Path

import pytest
from PySide6.QtWidgets import QFileDialog
from pytest import approx

import losmimo_core as lm
from losmimo_core.reading.terrain.tiles import SKADI
from tests.support.hops import over_tile, write_tile
from tests.support.terrain import TIFF, Handler
from tests.support.window import drawn, opened


def test_two_places_and_heights_are_offered_terrain_and_the_sea_another_source(user, mirror):
    del mirror.answers[TIFF]
    tab = opened(user, "plan.toml")
    assert "N10E020" in tab.download.words.text() and not mirror.asked
    user.click("Download terrain")
    assert "open sea" in drawn(user).download.words.text() and "Skadi" in user.find("Download terrain").text()
    user.click("Download terrain")
    assert drawn(user).side.profile.ground_m[0] == approx(1180) and not tab.download.isVisible()
    assert tab.side.figure.credit == tab.map.figure.credit == SKADI.credit


def test_a_tile_is_open_sea_once_the_user_says_so(user, mirror):
    del mirror.answers[TIFF]
    tab = opened(user, "plan.toml")
    user.click("Download terrain")
    assert "site.terrain" not in user.session.document.entries and drawn(user).download.isVisible()
    user.click("It is open sea")
    assert not drawn(user).side.profile.ground_m.any() and not tab.download.isVisible()


@pytest.mark.parametrize("is_cancelled", [True, False])
def test_a_cancelled_or_refused_download_changes_nothing(user, mirror, monkeypatch, is_cancelled):
    may_answer, answer = threading.Event(), Handler.do_GET
    monkeypatch.setattr(Handler, "do_GET", lambda handler: may_answer.wait(10) and answer(handler))
    tab = opened(user, "plan.toml")
    user.click("Download terrain")
    assert tab.download.progress.isVisible()
    if is_cancelled:
        user.click("Cancel download")
    else:
        mirror.answers[TIFF] = (503, b"", 0)
    may_answer.set()
    user.wait_until(lambda: not user.session.jobs.has_threads)
    assert ("HTTP 503" in drawn(user).download.words.text()) != is_cancelled
    assert user.find("Download terrain").isVisible() and not list(mirror.cache.glob("*"))
    assert "site.terrain" not in user.session.document.entries


def test_terrain_beside_a_new_plan_moves_with_it_or_is_found_again(user, monkeypatch):
    write_tile()
    document, folder = user.session.document, Path.cwd()
    document.load(over_tile(site__terrain=str(folder / "N48E011.hgt")).entries, None, folder.parent)
    user.settle()
    document.save(folder / "hop.toml")
    assert lm.load_plan("hop.toml").site.terrain == ("N48E011.hgt",)

    Path("tiles").mkdir()
    moved = Path("N48E011.hgt").rename(folder / "tiles" / "N48E011.hgt")
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(moved)], ""))
    user.click("Find the files…", opened(user, "hop.toml"))
    assert user.result.plan.site.terrain == ("tiles/N48E011.hgt",) and user.result.path is not None
