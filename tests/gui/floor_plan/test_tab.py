import numpy as np
import pytest
from PySide6.QtCore import QPointF, QSize, Qt

from losmimo_gui.drawing.page import picture_image
from tests.gui.driver import CONTROL
from tests.support.window import FIXED

Key = Qt.Key


def test_walls_are_drawn_as_a_chain_and_then_edited(floor):
    floor.user.click("Walls")
    floor.click((8, 2), (10, 2.2), (10.2, 5), (7, 6))
    floor.user.menu("Undo")
    floor.click((8.2, 2.2))  # near the first corner, which ends the chain
    assert floor.walls() == [(8, 2, 10, 2), (10, 2, 10, 5), (10, 5, 8, 2)]
    floor.keys(Key.Key_Escape)
    floor.click((8.9, 3.4))
    floor.keys(Key.Key_Delete)
    floor.drag((10, 3.5), (11, 3.5))
    floor.drag((11, 5), (11, 6.5))
    assert floor.walls() == [(8, 2, 10, 2), (11, 2, 11, 6.5)]
    floor.user.menu("Undo")
    assert floor.walls()[1] == (11, 2, 11, 5)


def test_an_obstacle_is_drawn_moved_and_resized_and_the_figures_follow(floor):
    before = floor.user.result.blockage_loss_db
    floor.keys(Key.Key_O)
    floor.drag((8, 2), (10, 3.5))
    floor.keys(Key.Key_S)
    floor.drag((9, 2.75), (6, 2.75))
    floor.drag((7, 3.5), (8, 4))
    box = floor.plan.lists["obstacle"][1]
    assert (box.centre, box.size) == ((6.5, 3, 2), (3, 2, 4))
    assert floor.user.result.blockage_loss_db > before + 10
    assert floor.tab.model.link.is_blocked.all()
    assert floor.document.undo_stack.count() == 3


def test_ends_are_mounted_and_dragged(floor):
    floor.user.click("Rx on a wall")
    floor.click((11.5, 3))
    floor.user.click("Tx on ceiling")
    floor.click((8, 5))
    floor.user.click("Select")
    floor.drag((11.9, 3), (10, 5))
    assert (floor.plan.tx.position, floor.plan.rx.position[:2]) == ((8, 5, 3.9), (11.9, 5))
    assert floor.user.result.layout.distance == pytest.approx(np.hypot(3.9, 3.9 - floor.plan.rx.position[2]))


def test_the_keyboard_alone_draws_and_edits(floor):
    floor.keys(Key.Key_W, Key.Key_Space, *[Key.Key_Right] * 4, Key.Key_Space, Key.Key_Escape, Key.Key_Escape)
    ((x, y, stop_x, stop_y),) = floor.walls()
    assert (x, y, stop_y) == (6, 4, 4) and stop_x >= 7
    before = floor.plan.lists["obstacle"][0]
    floor.keys(*[Key.Key_N] * 3, Key.Key_Left, Key.Key_BracketLeft)
    floor.keys(Key.Key_Up, modifier=CONTROL)
    box = floor.plan.lists["obstacle"][0]
    assert np.subtract(box.centre + box.size, before.centre + before.size) == pytest.approx([-0.25, 0, 0, 0, 0.25, 0])
    assert box.rotation == pytest.approx(np.radians(15))


def test_zooming_keeps_the_point_under_the_pointer_and_the_figure_is_to_scale(floor):
    place = floor.view.frame().place((2, 7))
    floor.view.zoom(3, place)
    assert floor.view.frame().point(place) == pytest.approx([2, 7])
    floor.keys(Key.Key_Home)
    image, frame = picture_image(floor.view.drawing()), floor.view.frame()
    on_wall, beside = (frame.place(point) * image.width() / frame.width for point in ((12, 3.3), (11.5, 3.3)))
    assert image.pixelColor(on_wall.toPoint()).lightness() < 90 < 200 < image.pixelColor(beside.toPoint()).lightness()


def test_a_room_opens_on_its_floor_plan_which_says_what_is_next_and_holds_still(user):
    user.load("hall", FIXED | {"rx.position": "6 m; 6 m; 2 m"})
    assert user.window.tabs.current_name == "Floor plan"
    tab = user.tab("Floor plan")
    user.settle()
    assert tab.hint.text().startswith("Rx is on no wall.")
    view = tab.view
    view.hold_still()
    before, size = view.frame().point(QPointF(50, view.height() - 50)), view.size()
    view.resize(size - QSize(0, 30))  # as when a warning appears above
    assert view.height() == size.height() - 30
    assert view.frame().point(QPointF(50, view.height() - 50)) == pytest.approx(before)
