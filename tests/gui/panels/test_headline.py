from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMessageBox, QPushButton

from losmimo_core.basics.units import format_bit_rate
from losmimo_core.showing.hop import availability_text

LOW_TOWERS = {"site.tx_altitude": None, "site.tx_ground": "0 m", "link.distance": "30 km"} | {
    f"{end}.{key}": value
    for end in ("tx", "rx")
    for key, value in (("height", None), ("min_height", "5 m"), ("max_height", "25 m"))
}


def buttons(user):
    user.settle(with_fixes=True)
    return {button.text(): button for button in user.window.headline.findChildren(QPushButton) if button.isVisible()}


def test_a_limit_changes_only_after_a_question(user, answers, short_searches, few_installations):
    user.load("microwave-hop", LOW_TOWERS)
    user.settle(with_fixes=True)
    assert "The fix changes Tx highest place: 25 m → " in user.window.headline.notices[0][0]
    answers.button = QMessageBox.StandardButton.No
    QTest.mouseClick(buttons(user)["Allow taller towers"], Qt.MouseButton.LeftButton)
    assert "Rx highest place: 25 m → " in answers.questions[0] and user.result.plan.tx.max_height == 25
    answers.button = QMessageBox.StandardButton.Yes
    QTest.mouseClick(buttons(user)["Allow taller towers"], Qt.MouseButton.LeftButton)
    assert user.result.path.rules.are_met and user.result.plan.tx.min_height == 5


def test_a_fix_that_does_not_work_has_no_button(user):
    user.load(
        "paper-ula", {"tx.elements": 2, "rx.elements": 2, "rx.max_size": "0.1 m", "design.method": "uniform-search"}
    )
    assert "Use auto" in [advice.fix.label for advice in user.result.warnings if advice.fix]
    assert "Use auto" not in buttons(user)


def test_a_typed_limit_leaves_a_pinned_dish_at_its_height(user):
    placed = {"tx.positions_m": [[0, -4.0], [0, 7.0]], "tx.pinned": [2], "design.method": "freeform"}
    user.load("microwave-hop", LOW_TOWERS | placed | {"link.distance": "5 km"})
    user.type("tx.min_height", "1 m")
    result = user.result
    assert result.plan.tx.min_height == 1
    assert round(result.world.hop.tx.heights(result.layout.tx.positions)[1], 6) == 22


def test_the_headline_gives_one_rate_and_the_sheet_is_written(user, answers, tmp_path):
    result = user.load("microwave-hop", {"environment.required_availability": "99.99 %", "tx.spacing": "8 m"})
    promised = result.modes.promised
    shown = [label.text() for label in user.window.headline.values]
    assert shown[:2] == [format_bit_rate(promised.throughput_bps), availability_text(promised)]
    assert shown[3] == "31.0 m, 39.0 m" and sum("bit/s" in text for text in shown) == 1
    for name, title in (("Modes", "Link budget"), ("Patterns", "Tx main lobe")):
        tab = user.tab(name)
        user.settle()
        assert tab.figures.views[0].figure.title.startswith(title)
    answers.file = tmp_path / "sheet.pdf"
    user.press(Qt.Key.Key_R, Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier)
    user.wait_until(answers.file.exists)
    assert answers.file.read_bytes().count(b"/Type /Page\n") == 2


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


def test_a_warnings_button_applies_its_fix(user):
    user.type("rx.elements", "24")
    user.settle(with_fixes=True)
    user.click("Use 26 antennas")
    assert (len(user.result.layout.rx), user.window.headline.notices) == (26, [])
