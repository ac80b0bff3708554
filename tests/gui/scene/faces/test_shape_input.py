"""Keep-outs and outlines, drawn and edited on the face views with real clicks and keys."""

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.gui.driver import CONTROL, LEFT, PLAIN, point

Key = Qt.Key
PLACES = [[-0.8, -0.4], [0.8, -0.4], [-0.8, 0.4]]


class Face:
    def __init__(self, user, end):
        self.user, self.end, self.view = user, end, user.window.faces.views[end]

    @property
    def given(self):
        self.user.settle()
        return self.user.session.document.plan.end(self.end)

    def at(self, *face):
        return point(self.view.frame().pixels(np.array(face)))

    def drag(self, start, stop):
        self.user.drag(self.view, self.at(*start), self.at(*stop))

    def click(self, *face):
        QTest.mouseClick(self.view, LEFT, pos=self.at(*face))

    def keys(self, *keys, modifier=PLAIN):
        for key in keys:
            QTest.keyClick(self.view, key, modifier)


@pytest.fixture(params=["tx", "rx"])
def face(user, request):
    user.window.resize(1366, 768)
    changes = {"design.method": "fixed"}
    for end in ("tx", "rx"):
        changes |= {f"{end}.positions_m": PLACES, f"{end}.max_size": "2 m; 1.6 m", f"{end}.grid": "0.1 m"}
    user.load("wall-with-window", changes | {"rx.keep_out": None})
    return Face(user, request.param)


def test_a_keep_out_is_drawn_moved_resized_and_deleted_by_mouse(face):
    undo = face.user.session.document.undo_stack
    face.user.click("face.tool.keep-out")
    face.drag((0.52, 0.38), (-0.11, -0.12))
    assert face.given.keep_out == ((-0.1, -0.1, 0.5, 0.4),)
    assert [view.shaper.tool for view in face.user.window.faces.views.values()] == ["", ""]
    face.drag((0.2, 0.15), (0.3, 0.15))
    face.drag((0.6, 0.4), (0.7, 0.6))
    face.drag((0, 0.25), (-0.2, 0.4))
    assert face.given.keep_out == ((-0.2, -0.1, 0.7, 0.6),)
    face.keys(Key.Key_Delete)
    assert (face.given.keep_out, face.given.count, undo.count()) == (None, 3, 5)
    undo.undo()
    undo.undo()
    assert face.given.keep_out == ((0, -0.1, 0.7, 0.6),)


def test_an_outline_is_drawn_and_its_corners_edited(face):
    said = []
    face.user.session.announced.connect(said.append)
    corners = ((-1, -0.6), (0.6, -0.6), (0.6, 0), (-1, 0.7))
    face.keys(Key.Key_O)
    for corner in (*corners, corners[0]):
        face.click(*corner)
    assert (face.given.outline, face.given.max_size) == (corners, None)
    assert "exceeds_mounting_area" in [advice.code for advice in face.user.result.warnings]
    face.drag((0.6, 0), (0.9, 0.3))
    QTest.mouseDClick(face.view, LEFT, CONTROL, face.at(0.1, -0.6))
    assert face.given.outline == ((-1, -0.6), (0.1, -0.6), (0.6, -0.6), (0.9, 0.3), (-1, 0.7))
    before = face.given.outline
    face.drag((0.1, -0.6), (0.3, 0.7))
    assert (face.given.outline, "crosses" in said[-1]) == (before, True)
    face.click(0.6, -0.6)
    face.keys(Key.Key_Delete)
    assert face.given.outline == before[:2] + before[3:]
    face.keys(Key.Key_Delete)
    assert (face.given.outline, face.given.count) == (None, 3)


def test_the_keys_alone_do_the_same_and_right_is_right_on_screen(face):
    face.keys(Key.Key_K, Key.Key_Return)
    (drawn,) = np.array(face.given.keep_out)
    right = -0.1 if face.end == "tx" else 0.1
    face.keys(Key.Key_Right, Key.Key_Up, Key.Key_H, Key.Key_Down)
    assert face.given.keep_out[0] == pytest.approx(drawn + np.array([right, 0, right, 0.1]))
    face.keys(Key.Key_N, Key.Key_H, Key.Key_Down)
    assert face.given.max_size == pytest.approx((2, 1.8))
    face.keys(Key.Key_C, Key.Key_Down)
    assert face.given.outline[:3] == ((-1, -0.9), (0, -1), (1, -0.9))
    face.keys(Key.Key_Escape, Key.Key_Delete)
    assert len(face.given.outline) == 5


def test_bodies_are_drawn_to_scale(user):
    user.window.resize(1366, 768)
    changes = {
        "rx.positions_m": PLACES,
        "rx.element_size": "0.6 m; 0.3 m",
        "rx.keep_out": None,
        "design.method": "fixed",
    }
    user.load("wall-with-window", changes)
    face = Face(user, "rx")
    picture = face.view.grab().toImage()
    spots = ((1.03, -0.33), (1.17, -0.33), (1.03, -0.19))
    assert [picture.pixelColor(face.at(*spot)).name() == "#ffffff" for spot in spots] == [False, True, True]


def test_new_holes_bring_their_warning_and_keep_the_layout(user):
    before = user.load("paper-upa", {"rx.max_size": "2 m; 2 m"}).layout.rx.face
    user.session.document.edit({"rx.holes": "0.6 m; 0 m; 6 mm"}, "holes")
    assert "hole_off_area" in [advice.code for advice in user.result.warnings]
    assert user.result.layout.rx.face == pytest.approx(before)
