"""The window's speed, on Qt's offscreen platform."""

import gc
import os
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from functools import partial
from itertools import pairwise

from tests.benchmarks.measure import Line, seconds, speed_up

_EMPTY = (
    "import os, pyqtgraph as pg; app = pg.mkQApp(); w = pg.PlotWidget(); w.show(); app.processEvents(); os._exit(0)"
)
_OURS = """
import os
from losmimo_gui import app
opened = app._open_plan
def leave(window, arguments):
    from PySide6.QtWidgets import QApplication
    opened(window, arguments)
    QApplication.processEvents()
    os._exit(0)
app._open_plan = leave
app.main(["paper-ula"])
"""


def start():
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    with tempfile.TemporaryDirectory() as home:
        environment = os.environ | {"XDG_CONFIG_HOME": home, "XDG_DATA_HOME": home}
        # Both start from compiled modules, as installed programs do. The first round makes them.
        environment |= {"PYTHONPYCACHEPREFIX": home, "PYTHONDONTWRITEBYTECODE": ""}
        ours, empty = (
            partial(subprocess.run, [sys.executable, "-c", code], env=environment, check=True, capture_output=True)
            for code in (_OURS, _EMPTY)
        )
        yield Line("Time to the first window over an empty pyqtgraph window's", speed_up(ours, empty), target=("≤", 2))


def longest_stall(user, action):
    """Return the longest time [ms] for which the event loop stood still while the work of `action` ran."""
    from PySide6.QtCore import QEventLoop, QTimer

    loop, timer, beats = QEventLoop(), QTimer(interval=5), [time.perf_counter()]
    timer.timeout.connect(lambda: (beats.append(time.perf_counter()), user.session.jobs.is_busy or loop.quit()))
    timer.start()
    action()
    loop.exec()
    timer.stop()
    return 1e3 * max(later - earlier for earlier, later in pairwise(beats))


@contextmanager
def opened_window():
    """Yield a window's driver, and a folder for files."""
    from PySide6.QtCore import QEventLoop, QSettings
    from PySide6.QtWidgets import QApplication

    from losmimo_gui import app
    from losmimo_gui.window.main_window import MainWindow
    from tests.gui.driver import Driver

    def wait_until(condition):
        while not condition():
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)

    application = QApplication.instance() or app._application(app._parser().parse_args([]), has_job=True)
    with tempfile.TemporaryDirectory() as folder:
        user = Driver(MainWindow(QSettings(f"{folder}/settings.ini", QSettings.Format.IniFormat)), wait_until)
        user.window.show()
        user.load("paper-ula")
        gc.freeze()
        yield user, folder
        user.session.jobs.shut_down()
        user.window.hide()
        application.processEvents()


def window():
    with opened_window() as (user, _):
        edit = user.session.document.edit
        times = [
            seconds(lambda n=n: (edit({"link.distance": f"{2 + n / 10} m"}, ""), user.settle())) for n in range(21)
        ]
        yield Line("An edit of the paper's example, redrawn (median)", 1e3 * statistics.median(times), "ms", ("≤", 100))

        large = {"tx.elements": [32, 32], "rx.elements": [64, 64], "design.method": "paraxial"}
        stalls = {"freeform": longest_stall(user, partial(edit, {"design.method": "freeform", "rx.elements": 24}, ""))}
        user.load("paper-ula", {"tolerance.position": "1 mm", "tolerance.trials": 30_000})
        user.tab("Sweep")
        user.type("first.count", "600", enter=False)
        stalls["a sweep"] = longest_stall(user, partial(user.click, "Run"))
        user.tab("Tolerance")
        stalls["Monte Carlo"] = longest_stall(user, partial(user.click, "Simulate"))
        user.tab("Streams")
        stalls["1024 × 4096 antennas"] = longest_stall(user, partial(edit, large, ""))
        for what, stall in stalls.items():
            yield Line(f"Longest stall during {what}", stall, "ms", ("≤", 100))

        view = user.window.scene.view
        times = [seconds(lambda: (view.camera.orbit(5, 1), view.repaint())) for _ in range(60)]
        yield Line("A frame while orbiting 5120 antennas (median)", 1e3 * statistics.median(times), "ms", ("≤", 16))
