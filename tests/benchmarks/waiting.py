"""How long a user waits: for a first layout, for a save, and for a stop in the middle of the largest matrix."""

import os
import signal
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np

from tests.benchmarks.measure import Line, seconds
from tests.benchmarks.window import longest_stall, opened_window

_LARGE = ["paper-upa", "--set", "tx.elements=64x64", "--set", "rx.elements=128x64"]
# The program as it is, but for a word as it enters a long eigenvalue routine. A smaller matrix gets there sooner.
_ANNOUNCE = """
import sys, threading, time, numpy
from losmimo_core.evaluation import figures
is_inside, plain = threading.Event(), numpy.linalg.eigvalsh
figures.gram_matrix = lambda channel: numpy.random.default_rng(0).random((4096, 4096))
def announced(gram):
    if len(gram) == 4096:
        print(flush=True)
        is_inside.set()
    return plain(gram)
numpy.linalg.eigvalsh = announced
"""
_COMMAND = _ANNOUNCE + "from losmimo_core.cli.main import main\nsys.exit(main())"
_WINDOW = """
from losmimo_gui import app
opened = app._open_plan
def drive(window, arguments):
    from PySide6.QtCore import QTimer
    opened(window, arguments)
    window.session.document.undo_stack.setClean()
    jobs, cancelled_at = window.session.jobs, []
    def step():
        if is_inside.is_set() and not cancelled_at:
            cancelled_at.append(time.perf_counter())
            jobs.cancel()
        elif cancelled_at and not jobs.is_busy:
            timer.stop()
            print(time.perf_counter() - cancelled_at[0], flush=True)
            window.close()
    timer = QTimer(window, interval=5, timeout=step)
    timer.start()
app._open_plan = drive
sys.exit(app.main())
"""


def stopping():
    with tempfile.TemporaryDirectory() as home:
        environment = os.environ | {"XDG_CONFIG_HOME": home, "XDG_DATA_HOME": home, "QT_QPA_PLATFORM": "offscreen"}
        start = partial(subprocess.Popen, env=environment, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        for command in (["design"], ["sweep", "--vary", "link.distance=2m:3m:2"]):
            with start([sys.executable, "-c", _COMMAND, command[0], *_LARGE, *command[1:]]) as process:
                assert process.stdout.readline()
                time.sleep(0.1)
                process.send_signal(signal.SIGINT)
                yield Line(f"Ctrl+C in `{command[0]}`, 4096 × 8192", seconds(process.wait), "s", ("≤", 1))
        with start([sys.executable, "-c", _ANNOUNCE + _WINDOW, *_LARGE]) as process:
            process.stdout.readline()
            cancelling, closing = float(process.stdout.readline()), seconds(process.wait)
            assert process.returncode == 0
            yield Line("Cancel in the window, 4096 × 8192", cancelling, "s", ("≤", 1))
            yield Line("Closing it, until the process has ended", closing, "s", ("≤", 1))


def waiting():
    with opened_window() as (user, folder):
        result = user.session.result

        def first_layout(name):
            user.window.files.load(name, {"design.method": "auto"})
            user.wait_until(lambda: result.evaluation is not None)

        for name in ("paper-ula", "wall-with-window", "hall", "valley-hop"):
            user.load(name, {"design.method": "paraxial"})  # its libraries and files are read once
            yield Line(f"First layout on show, auto, {name}", seconds(partial(first_layout, name)), "s", ("≤", 0.5))
            taken = seconds(lambda: (user.session.jobs.cancel(), user.wait_until(lambda: result.current)))
            yield Line("Cancelling that search", taken, "s", ("≤", 1))
            user.settle()

        scattered = np.random.default_rng(0).uniform(-5, 5, (4096, 3)) * (1, 1, 0)
        changes = {"rx.elements": None, "rx.positions_m": scattered.round(6).tolist(), "design.method": "fixed"}
        evaluation = user.load("paper-ula", changes)
        for what, action in (
            ("saving", partial(user.session.document.save, Path(folder, "plan.toml"))),
            ("exporting", partial(user.window.transfers.export, evaluation, Path(folder, "layout.xlsx"))),
            ("reporting", partial(user.window.transfers.report, evaluation, Path(folder, "report.pdf"))),
        ):
            yield Line(f"Longest stall while {what} 4096 antennas", longest_stall(user, action), "ms", ("≤", 100))
