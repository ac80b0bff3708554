import pytest
from PySide6.QtWidgets import QFileDialog

import losmimo_core as lm
from losmimo_core.reading.climate.maps import DN75, LOG_K, RAIN
from losmimo_gui.panels.headline import Headline
from losmimo_gui.widgets.climate import GET_MAPS, MapsDialog
from tests.support.climate import hop_at, write_zip

pytestmark = pytest.mark.usefixtures("coarse_maps")


def open_hop(user, extra):
    lm.save_plan(lm.make_plan(hop_at(10, 20) | extra), "plan.toml")
    user.window.files.open("plan.toml")
    user.settle()
    return user.window.session.document


def test_the_warning_leads_to_the_maps_and_they_fill_the_plan(user, monkeypatch):
    document = open_hop(user, {"environment.geoclimatic_factor": 1e-4, "environment.dn75": 30})
    user.click(GET_MAPS, user.window.findChild(Headline))
    dialog = user.window.findChild(MapsDialog)
    zips = [str(write_zip("rain.zip", [RAIN])), str(write_zip("multipath.zip", [LOG_K, DN75]))]
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: (zips, ""))
    user.click("Choose the ZIPs…", dialog)
    user.settle()
    user.click("Close", dialog)
    user.settle()
    assert (document.plan.environment.rain_rate_001, document.plan.environment.dn75) == (65, 30)
    assert "rain 65.0 mm/h (ITU-R P.837-7, R001.TXT)" in user.find("climate source").text()
    document.undo_stack.undo()
    assert document.plan.environment.rain_rate_001 is None


def test_import_takes_both_zips_at_once(user):
    document = open_hop(user, {"environment.climate": "this-computer"})
    user.window.importer.take([write_zip("rain.zip", [RAIN]), write_zip("multipath.zip", [LOG_K, DN75])])
    user.settle()
    user.settle()
    user.click("Close", user.window.findChild(MapsDialog))
    assert (document.plan.environment.rain_rate_001, document.plan.environment.dn75) == (65, 39)
