"""A hop's headline, its tabs on the equipment, and the rigger's sheet from the window."""

from PySide6.QtCore import Qt

from losmimo_core.basics.units import format_bit_rate
from losmimo_core.showing.hop import availability_text


def test_the_headline_gives_one_rate_and_the_sheet_is_written(user, answers, tmp_path):
    result = user.load("microwave-hop", {"environment.required_availability": "99.99 %", "tx.spacing": "8 m"})
    promised = result.modes.promised
    shown = [label.text() for label in user.window.headline.values]
    assert shown[1:3] == [format_bit_rate(promised.throughput_bps), availability_text(promised)]
    assert shown[3].startswith("39.0 m, ") and sum("bit/s" in text for text in shown) == 1
    for name, title in (("Modes", "In clear air"), ("Patterns", "Tx main lobe"), ("Rigging", "Dishes")):
        tab = user.tab(name)
        user.settle()
        assert tab.figures.views[0].figure.title.startswith(title)
    answers.file = tmp_path / "sheet.pdf"
    user.press(Qt.Key.Key_R, Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier)
    user.wait_until(answers.file.exists)
    assert answers.file.read_bytes().count(b"/Type /Page\n") == 3


def test_a_plan_with_no_heights_is_told_what_the_sheet_needs(user):
    user.menu("Rigger's sheet")
    user.settle()
    assert "heights above the ground" in user.messages()[0]


def test_many_warnings_fold_with_the_gravest_on_top(user):
    faults = {"tx.height": "2 m", "rx.height": "2 m", "radio.noise_figure": None, "link.frequency": "120 GHz"}
    narrow = {"tx.spacing": "0.2 m", "rx.spacing": "0.2 m", "environment.required_availability": "99.999 %"}
    user.load("microwave-hop", faults | narrow)
    headline = user.window.headline
    folded = headline.height()
    assert "lowest ray" in headline.notices[0][0]
    assert user.find("all warnings").text() == f"All {len(headline.notices)}"
    user.click("all warnings")
    user.settle()
    user.wait_until(lambda: headline.height() > folded + 40)
