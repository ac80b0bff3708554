import pytest


@pytest.mark.usefixtures("short_searches")
def test_a_pinned_result_stands_beside_the_next(user):
    first = user.result
    user.session.pin_result()
    user.session.document.edit({"rx.elements": 32}, "fewer")
    second = user.result
    rows = {row[0]: row[1:] for row in user.window.tabs.built("Pinned").figures.view(0).figure.rows}
    assert rows["Effective rank"][:2] == [first.effective_rank, second.effective_rank]
    assert rows["Antennas"] == [64, 48, -16]
    assert rows["rx.elements"][1] == "32"
