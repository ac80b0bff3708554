from losmimo_gui.panels.parameters import ParameterPanel


def test_the_headline_leads_with_the_figure_as_built_and_its_errors_can_be_edited(user):
    result, headline = user.load("humid-140ghz", {"design.method": "paraxial"}), user.window.headline
    assert headline.values[1].text() == f"{result.as_built.capacity_bps_hz:.1f}"
    assert "each surface's place 20 mm (assumed)" in headline.errors.text()

    user.click("Edit errors")
    user.type("tolerance.surfaces", "0.1 mm", within=user.window.findChild(ParameterPanel))
    assert user.result.as_built.capacity_bps_hz > result.as_built.capacity_bps_hz + 1
    assert "each surface's place 0.1 mm" in headline.errors.text()


def test_a_link_with_no_echo_and_no_error_has_no_such_line(user):
    assert user.load("paper-ula").as_built is None
    assert not user.window.headline.errors.isVisible()
