"""The program as a process: with no display, on a real one, after a kill, and installed from a wheel."""

import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QMessageBox

import losmimo_core as lm
from tests.helpers import ROOT, plain_rank

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="about X11")
# Starts the real program, and runs `then` inside it once the first result is on screen.
LIVE = """
import os, sys
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit
from losmimo_gui import app
opened = app._open_plan
def watch(window, arguments):
    opened(window, arguments)
    def then():
        assert QTest.qWaitForWindowExposed(window)
        {then}
    window.session.result.evaluated.connect(lambda: window.session.result.current and QTimer.singleShot(0, then))
app._open_plan = watch
sys.exit(app.main(["paper-ula"]))
"""


def run(*arguments, before=(), **extra):
    environment = {
        key: value
        for key, value in os.environ.items()
        if key not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM", "LOSMIMO_DEBUG")
    }
    command = [*before, sys.executable, *map(str, arguments)]
    return subprocess.run(
        command,
        env=environment | {"PYTHONPATH": str(ROOT)} | extra,
        capture_output=True,
        encoding="utf-8",
        timeout=120,
        check=False,
    )


def test_an_installed_wheel_does_a_job_with_no_display():
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", Path.cwd()],
        cwd=ROOT,
        check=True,
        capture_output=True,
    )
    zipfile.ZipFile(next(Path().glob("*.whl"))).extractall("site")
    start = (
        "import sys, losmimo_gui.app as app; assert '/site/' in "
        "app.__file__.replace(chr(92), '/'); sys.exit(app.main())"
    )
    done = run(
        "-c", start, "paper-ula", "--export", "a.csv", "--screenshot", "a.png", PYTHONPATH=str(Path("site").absolute())
    )
    assert done.returncode == 0, done.stderr
    layout = lm.read_layout("a.csv")
    assert plain_rank(layout.tx.positions, layout.rx.positions) == pytest.approx(15.397, abs=5e-4)
    assert QImage("a.png").size().toTuple() == (1366, 768)
    assert Path("site/losmimo_core/docs/index.md").is_file()


@pytest.mark.parametrize(("change", "code"), [("tx.spacing=0.4 lambda", 3), ("tx.spacing=wide", 2)])
def test_a_job_has_the_command_lines_exit_codes(change, code):
    done = run(ROOT / "main.py", "paper-ula", "--set", change, "--export", "a.csv")
    assert (done.returncode, done.stderr.startswith("error: tx.spacing"), Path("a.csv").exists()) == (code, True, False)


@linux_only
def test_with_no_display_it_shows_the_line_that_exports():
    done = run(ROOT / "main.py")
    assert (done.returncode, "losmimo-gui paper-ula --export" in done.stderr, "Traceback" in done.stderr) == (
        1,
        True,
        False,
    )


@linux_only
@pytest.mark.skipif(not shutil.which("xvfb-run") and not os.environ.get("CI"), reason="needs Xvfb")
def test_the_real_window_starts_under_xvfb():
    then = (
        "window.screen().grabWindow(window.winId()).save('real.png'); "
        "print(QApplication.platformName(), window.headline.values[0].text()); window.close()"
    )
    done = run("-c", LIVE.format(then=then), before=("xvfb-run", "-a", "-s", "-screen 0 1366x768x24"))
    assert (done.returncode, done.stdout.strip()) == (0, "xcb 15.40 of 16"), done.stderr
    picture = QImage("real.png")
    assert len({picture.pixel(x, y) for x in range(0, picture.width(), 7) for y in range(0, picture.height(), 7)}) > 30


@linux_only
def test_after_a_kill_the_next_start_offers_the_unsaved_work(open_window, answers, tmp_path):
    then = (
        "window.session.document.edit({'rx.elements': 36}, ''); "
        "QTimer.singleShot(1500, lambda: os.kill(os.getpid(), 9))"
    )
    assert run("-c", LIVE.format(then=then), QT_QPA_PLATFORM="offscreen").returncode == -9
    shutil.copytree(next((tmp_path / "home").rglob("recovery")), tmp_path / "recovery")
    user, answers.button = open_window(), QMessageBox.StandardButton.Yes
    user.window.offer_recovery()
    assert (len(user.result.layout.rx), user.window.isWindowModified()) == (36, True)
    open_window().window.offer_recovery()
    assert len(answers.questions) == 1  # a window that still runs keeps its work to itself
