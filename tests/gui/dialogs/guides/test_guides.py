"""Each guided start checks its answers, and ends on a result."""

import pytest
from PySide6.QtWidgets import QFileDialog

from losmimo_core import PlannerError
from losmimo_core.basics.assets import bundled
from losmimo_core.files.terrain import SOURCES, Fetched
from losmimo_core.plan.plan import make_plan
from losmimo_core.reading.terrain.download import Download
from losmimo_gui.dialogs.guides import hop, room
from losmimo_gui.dialogs.guides.guide import Guide
from losmimo_gui.theme import colours

VALLEY = bundled("resources", "examples", "valley.tif")


def start(user, title):
    user.session.document.undo_stack.setClean()
    user.menu("Start page")
    user.settle()
    user.click(title)
    user.settle()
    return next(guide for guide in user.window.findChildren(Guide) if guide.isVisible())


def finish(user, guide):
    user.settle()
    user.click("Design it", guide)
    user.settle()
    assert not guide.isVisible(), guide.status.text()
    assert user.session.document.is_modified
    assert user.session.document.entries["project.kind"] == guide.kind
    return user.result


def place_in_the_valley(user, guide):
    user.type("site.tx_latitude", "48, 11", enter=False, within=guide)
    user.type("site.rx_latitude", "48.03", enter=False, within=guide)
    user.type("site.rx_longitude", "11.2", enter=False, within=guide)


def test_a_study_is_checked_as_it_is_typed(user):
    guide = start(user, "A laboratory link or a study")
    user.click("paper", guide)
    page = user.find("paper questions", guide)
    user.type("link.frequency", "28 m", enter=False, within=page)
    assert "unknown unit" in user.find("link.frequency.fault", page).text()
    assert not guide.ok.isEnabled()
    user.type("link.frequency", "28", enter=False, within=page)
    paper = user.result.effective_rank
    assert finish(user, guide).effective_rank == pytest.approx(paper)


def test_a_hop_over_smooth_ground_gets_rayleighs_spacing(user):
    result = finish(user, start(user, "A hop between two towers"))
    rayleigh = (299_792_458 / 18e9 * 10e3 / 2) ** 0.5
    assert result.layout.rx.spacing[1] == pytest.approx(rayleigh, rel=0.01)
    assert result.modes is not None


def test_a_hop_takes_terrain_from_files_or_a_download(user, monkeypatch, short_searches, few_installations):
    guide = start(user, "A hop between two towers")
    user.click("download", guide)
    assert user.find("site.tx_latitude.fault", guide).text() == "This is still needed."
    place_in_the_valley(user, guide)

    def offline(*given):
        raise PlannerError("The server does not answer.")

    monkeypatch.setattr(hop, "fetch_missing", offline)
    user.settle()
    user.click("Design it", guide)
    user.settle()
    assert (guide.status.text(), guide.ok.isEnabled()) == ("The server does not answer.", True)
    fetched = Fetched("copernicus", Download((VALLEY,), (), SOURCES["copernicus"]))
    monkeypatch.setattr(hop, "fetch_missing", lambda *given: fetched)
    result = finish(user, guide)
    assert result.world.hop.tx.ground > 500
    assert all(array.axes[1, 2] == pytest.approx(1, abs=1e-12) for array in result.layout.arrays)  # towers are plumb

    guide = start(user, "A hop between two towers")
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(VALLEY)], ""))
    place = user.find("files", guide).pos()
    user.click("files", guide)
    user.settle()
    assert user.find("files", guide).pos() == place
    user.click("site.terrain.browse", guide)
    user.type("site.rx_longitude", "12.2", enter=False, within=guide)
    user.settle()
    assert user.find("site.terrain.fault", guide).isVisible()
    guide.reject()


def test_a_room_and_a_pair_of_facades(user):
    guide = start(user, "A room or a façade")
    user.type("box size", "9 x 7", enter=False, within=guide)
    result = finish(user, guide)
    assert (result.plan.room.size, result.warnings) == ((9, 7), ())
    assert result.effective_rank > 3.9
    guide = start(user, "A room or a façade")
    user.click("façades", guide)
    user.type("link.distance", "20", enter=False, within=guide)
    result = finish(user, guide)
    assert (result.world.room, result.layout.distance) == (None, 20)


def test_a_study_takes_a_range_in_wavelengths(user, short_searches):
    guide = start(user, "A laboratory link or a study")
    user.type("link.distance", "800 to 1000 lambda", enter=False, within=user.find("bench questions", guide))
    plan = finish(user, guide).plan
    in_metres = [count * plan.wavelength for count in (900, 800, 1000)]
    assert [plan.link.distance, *plan.design.distance_range] == pytest.approx(in_metres)


def test_the_starts_give_the_total_ask_calmly_and_tell_of_a_blocked_view(user, monkeypatch):
    guide = start(user, "A laboratory link or a study")
    page = user.find("bench questions", guide)
    user.type("tx.elements", "8 x 8", enter=False, within=page)
    user.type("tx.element_size", "40", enter=False, within=page)
    assert user.find("tx.elements.fault", page).text().startswith("64 in all at each end")
    assert guide.values()["rx.element_size"] == "40 mm"
    guide.reject()
    guide = start(user, "A hop between two towers")
    user.click("profile", guide)
    remark = user.find("site.profile.fault", guide)
    assert (remark.palette().windowText().color().name(), guide.ok.isEnabled()) == (colours().accent, False)
    guide.reject()
    monkeypatch.setattr(room, "view_doubt", lambda plan: "It is blocked.")
    guide = start(user, "A room or a façade")
    user.wait_until(lambda: guide.status.text() == "It is blocked.")
    guide.reject()


def test_a_far_end_that_moves_about_a_zone(user, monkeypatch):
    loaded = []
    guide = start(user, "A room or a façade")
    monkeypatch.setattr(user.session.document, "load", lambda entries, *rest: loaded.append(entries))
    user.click("moves about a zone", guide)
    page = user.find("zone questions", guide)
    user.type("zone.terminals", "3", enter=False, within=page)
    user.settle()
    assert "too many" in user.find("zone.terminals.fault", page).text()
    user.type("tx.elements", "12", enter=False, within=page)
    for surface in ("on walls", "on ceiling"):
        user.click(surface, page)
    assert not guide.ok.isEnabled()
    user.click("on ceiling", page)
    user.settle()
    user.click("Design it", guide)
    user.settle()
    plan = make_plan(*loaded)
    assert (plan.tx.surfaces, plan.tx.count, plan.rx.count) == (("ceiling",), 12, 4)
    assert (plan.zone.height, plan.zone.terminals, plan.radio.tx_power) == (1.2, 3, 10)
