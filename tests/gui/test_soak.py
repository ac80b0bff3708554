import gc
import os
import random
import threading
from pathlib import Path

import psutil
from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import losmimo_core as lm
from losmimo_core.designs.methods import METHODS
from losmimo_gui.tabs.views import TABS

STEPS = int(os.environ.get("LOSMIMO_SOAK_STEPS", "240"))
TYPED = {
    "link.frequency": ["28 GHz", "3,5GHz", "300 GHz", "28 GHz", "0"],
    "link.distance": ["3 m", "256 lambda", "20 km", "40 m", "1,234 m"],
    "link.elevation": ["", "30 deg", "90 deg"],
    "tx.elements": ["1", "4", "2x2", "1x3", "3x2"],
    "rx.elements": ["1", "7", "12", "4x4", "-1"],
    "tx.spacing": ["", "0.4 lambda", "5 cm"],
    "rx.rotation": ["", "90 deg", "20 deg"],
}


def test_hundreds_of_random_actions_leave_no_crash_thread_or_leak(
    user, answers, short_searches, few_installations, few_placements
):
    chance, window, session = random.Random(1), user.window, user.session
    answers.file = Path("soak.toml").absolute()

    def edit():
        key = chance.choice(list(TYPED))
        user.type(key, chance.choice(TYPED[key]))

    def drag():
        if session.result.evaluation:
            view, start = user.on_face(chance.choice(["tx", "rx"]), 0)
            user.drag(view, start, start + QPoint(chance.randint(-30, 30), chance.randint(-30, 30)))
            QTest.keyClick(view, chance.choice([Qt.Key.Key_Delete, Qt.Key.Key_P, Qt.Key.Key_Up]))

    def export():
        if session.result.current:
            window.transfers.export(session.result.current, Path("soak.csv").absolute())

    actions = {
        edit: 30,
        drag: 5,
        export: 2,
        user.settle: 3,
        session.jobs.cancel: 6,
        lambda: user.menu("Undo"): 14,
        lambda: user.menu("Redo"): 8,
        lambda: user.choose("design.method", chance.choice(list(METHODS))): 5,
        lambda: user.tab(chance.choice(list(TABS))): 5,
        lambda: user.drag(window.scene.view, QPoint(90, 90), QPoint(chance.randint(0, 300), 40)): 3,
        lambda: user.menu(chance.choice(["Save", "Open", "New", "Design again", "Optimise the rest"])): 6,
        lambda: user.menu(chance.choice(list(lm.examples()))): 3,
    }

    def memory_after(steps):
        for action in chance.choices(list(actions), list(actions.values()), k=steps):
            action()
            QApplication.processEvents()
            assert not any("unexpected" in text for text in user.messages())
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        user.settle()
        user.wait_until(lambda: not session.jobs.has_threads)
        gc.collect()
        return psutil.Process().memory_info().rss

    export()  # later on, whether a result is current depends on the timing
    user.settle()
    warmed_up, at_the_end = memory_after(STEPS // 2), memory_after(STEPS // 2)
    # A tab or a library that is first used in the second half takes up to 100 MB, once.
    assert at_the_end - warmed_up < 150e6
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("losmimo")]
    assert len(lm.read_layout("soak.csv").tx) >= 1
