"""A room in the 3D view: what is hidden, and measuring, mounting and dragging with the pointer."""

import numpy as np
import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest

from tests.gui.driver import LEFT, point

HALL = {
    "link.frequency": "28 GHz",
    "design.method": "fixed",
    "tx": {"elements": 2, "spacing": "0.6 m", "position": "2; 0.1; 2 m"},
    "rx": {"elements": 2, "spacing": "1 m", "position": "9; 7.9; 2 m"},
    "room": {"size": "12 x 8 m", "height": "4 m"},
    "obstacle": [
        {"name": "Pillar", "centre": "5.5; 4; 2 m", "size": "1.5; 0.4; 4 m"},
        {"name": "<b>Rack", "centre": "9; 2; 1 m", "size": "1; 1; 2 m"},
    ],
}


@pytest.fixture
def view(user):
    document = user.session.document
    document.edit(dict.fromkeys(document.entries), "clear")
    document.edit(HALL, "a hall")
    user.settle()
    user.window.scene.view.grab()
    return user.window.scene.view


def at(view, *place):
    return point(view.pixels(np.array(place, float)))


def click(view, *place):
    QTest.mouseClick(view, LEFT, pos=at(view, *place))


def test_near_faces_hide_far_ones_and_the_link_stays_visible(view):
    picks = []
    view.picked.connect(picks.append)
    for place in ((9.5, 2, 1), (0, 6, 3), (3, 2, 0)):
        click(view, *place)
        assert picks[-1].point == pytest.approx(place, abs=0.15)
    assert [pick.role for pick in picks] == ["obstacle", "wall", "floor"] and picks[1].normal[0] == pytest.approx(1)
    assert "&lt;b&gt;Rack" in view.describe(QPointF(at(view, 9.5, 2, 1)))

    picture = view.grab().toImage()
    rack, wall = (picture.pixelColor(at(view, *place)) for place in ((9.5, 2, 1), (0, 6, 3)))
    assert rack.red() > rack.blue() + 30 and abs(wall.red() - wall.blue()) < 15
    see_through = view.stage.faces.centres[view.see_through]
    assert len(see_through) and ((see_through[:, 1] == 0) | (see_through[:, 0] == 12)).all()
    assert view.stage.blocked.shares() == {"Pillar": 1.0}


def test_a_body_is_drawn_at_its_true_size(user, view):
    user.session.document.edit({"rx.element_size": "0.6 x 0.2 m"}, "a body")
    user.settle()
    (plates,) = [solids for solids in view.stage.faces.solids if solids.role == "antenna"]
    assert np.ptp(plates.faces, axis=1) == pytest.approx(np.array([[0.6, 0, 0.2]] * 2))
    assert plates.faces.mean(axis=1) == pytest.approx(np.array([[8.5, 7.9, 2], [9.5, 7.9, 2]]))


def test_measuring_snaps_to_corners_and_antennas(user, view):
    user.click("view.tool.measure")
    click(view, 0, 0, 4)
    click(view, 12, 8, 4)
    assert view.tape.reading().startswith("14.422 m  (Δx 12 m, Δy 8 m, Δz 0")
    click(view, 8.5, 7.9, 2)
    click(view, 9.5, 7.9, 2)
    assert view.tape.reading().startswith("1 m")
    user.press(Qt.Key.Key_Escape, Qt.KeyboardModifier.NoModifier)
    assert not view.tool and not user.find("view.tool.measure").isChecked()


def test_a_shortened_range_is_measured_at_its_true_length(user):
    user.load("paper-ula", {"link.distance": "3 km", "tx.spacing": "1 m"})
    view = user.window.scene.view
    assert view.stage.is_shortened and not user.find("view.tool.tx").isVisible()
    user.click("view.tool.measure")
    for end in ("tx", "rx"):
        click(view, *view.stage.centres[end] if end == "tx" else view.stage.antennas[end][20])
    assert "Δy 3 km" in view.tape.reading()


def test_an_end_is_mounted_by_a_click_and_dragged_as_one_undo_step(user, view):
    undo = user.session.document.undo_stack
    steps = undo.count()
    user.click("view.tool.rx")
    click(view, 0, 6, 3)
    plan = user.result.plan
    assert plan.rx.position == pytest.approx((0.1, 6, 3), abs=0.15) and not view.tool
    assert user.result.layout.rx.front_axes[2] == pytest.approx([1, 0, 0]) and user.result.blockage_loss_db < 1

    user.drag(view, at(view, *plan.rx.position), at(view, 0.1, 4, 1.5))
    assert user.result.plan.rx.position == pytest.approx((0.1, 4, 1.5), abs=0.15)
    assert undo.count() == steps + 2
    undo.undo()
    assert user.result.plan.entries == plan.entries

    user.click("view.tool.tx")
    click(view, 3, 2, 0)
    assert user.result.plan.tx.position == pytest.approx((3, 2, 3.9), abs=0.15)
    assert user.result.layout.tx.front_axes[2] == pytest.approx([0, 0, -1])
