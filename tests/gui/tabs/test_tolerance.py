def test_tolerance_and_its_inverse(user):
    user.load("e-band")
    tab = user.tab("Tolerance")
    user.type("tolerance.position", "20 mm", enter=False)
    user.click("Simulate")
    user.settle()
    assert tab.outcome[1].rows[0][0] == "position"
    assert "percentiles 5 %" in tab.status.text()
    tab = user.tab("Tolerances")
    user.click("How exactly?")
    user.settle()
    assert "± is two standard deviations" in tab.status.text()
