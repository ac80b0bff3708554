"""A large room: orbiting it in the 3D view, and its channel."""

import os
import statistics
import tempfile
import time
from itertools import pairwise

import numpy as np

from losmimo_core import design, evaluate, make_plan
from tests.benchmarks.measure import Line


def offices():
    """Return a plan's keys: 256 antennas in a hall between two rows of 25 offices, which make 500 wall segments."""
    office = np.array([(0.2, 0), (0, 0), (0, 4), (2, 4), (2, 0), (1.1, 0)])
    inner = np.array([(0.1, 0.1), (0.1, 3.9), (1.9, 3.9), (1.9, 0.1), (1.1, 0.1), (1.1, 0)])
    walls = []
    for number in range(25):
        for side in (-1, 1):
            for chain in (office, inner):
                corners = (chain + np.array([2.1 * number, 8])) * (1, side)
                texts = [f"{x:.3f}; {y:.3f} m" for x, y in corners]
                walls += [{"start": start, "stop": stop} for start, stop in pairwise(texts)]
    return {
        "link.frequency": "28 GHz",
        "design.method": "fixed",
        "tx": {"elements": [16, 8], "spacing": "0.1 m", "element_size": "80 x 60 mm", "position": "20; -7.5; 2 m"},
        "rx": {"elements": [16, 8], "spacing": "0.2 m", "element_size": "0.15 m", "position": "30; 7.5; 2 m"},
        "room": {"height": "4 m", "material": "concrete"},
        "wall": walls,
        "obstacle": [{"centre": f"{x}; 0; 2 m", "size": "0.5; 0.5; 4 m"} for x in range(5, 50, 10)],
    }


def _milliseconds(work, rounds):
    """Return the median of this process's own time."""
    times = []
    for _ in range(rounds):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return 1e3 * statistics.median(times)


def scene():
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    from PySide6.QtCore import QSettings
    from PySide6.QtWidgets import QApplication

    from losmimo_gui.models.session import Session
    from losmimo_gui.scene.site_view import SiteView

    plan = make_plan(offices())
    layout = design(plan)
    yield Line("Evaluating 128 × 128 antennas among 500 walls", _milliseconds(lambda: evaluate(plan, layout), 3), "ms")

    application = QApplication.instance() or QApplication([])
    with tempfile.TemporaryDirectory() as folder:
        session = Session(application, QSettings(f"{folder}/settings.ini", QSettings.Format.IniFormat))
        view = SiteView(session)
        view.resize(900, 600)
        view.show()
        session.result.evaluation = evaluate(plan, layout)
        staging = _milliseconds(session.result.evaluated.emit, 3)
        application.processEvents()
        yield Line("Staging them in the 3D view", staging, "ms", ("≤", 100))
        frame = _milliseconds(lambda: (view.camera.orbit(15, 0.5), view.repaint()), 60)
        yield Line("A frame while orbiting 500 walls and 256 antennas (median)", frame, "ms", ("≤", 16))
        session.jobs.shut_down()
