"""The `losmimo-gui` command: opens the window, or has it do a job and exit."""

import argparse
import gc
import os
import signal
import sys
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from losmimo_core import InputError, PlannerError, __version__
from losmimo_core.cli.console import note, settings, warn
from losmimo_core.cli.main import guarded
from losmimo_core.cli.parser import add_export_flags, add_set_flag
from losmimo_core.files.atomic import write_file
from losmimo_core.files.export import format_for

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

    from losmimo_gui.window.main_window import MainWindow

_NAME = "LoS MIMO Planner"
_SYSTEM_LIBRARIES = (
    "sudo apt-get install libxcb-icccm4 libxcb-keysyms1 libxcb-cursor0 libxcb-shape0 libxkbcommon-x11-0 libegl1 libgl1 "
    "libdbus-1-3 libfontconfig1 libglib2.0-0 fonts-dejavu-core"
)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="losmimo-gui", description="Opens the planner. With a job to do, it needs no display, and exits."
    )
    parser.add_argument("plan", nargs="?", metavar="PLAN", help="a plan file, or the name of an example")
    add_set_flag(parser)
    parser.add_argument("--export", type=Path, metavar="FILE", help="export the layout")
    add_export_flags(parser)
    parser.add_argument("--report", type=Path, metavar="PDF", help="write the installation report")
    parser.add_argument("--screenshot", type=Path, metavar="PNG", help="save a picture of the window, 1366 by 768")
    parser.add_argument("--theme", choices=("system", "light", "dark"))
    parser.add_argument("--tab", metavar="NAME", help="open this tab, such as Budget")
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    return parser


def _application(arguments: argparse.Namespace, has_job: bool) -> "QApplication":
    without_display = (
        f"To export without one, run:\n  losmimo-gui {arguments.plan} --export layout.csv --screenshot window.png"
    )
    if sys.platform == "linux" and has_job:
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    elif sys.platform == "linux" and not any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))):
        raise PlannerError(f"There is no display to open the window on. {without_display}")
    try:
        from PySide6.QtCore import QtMsgType, qInstallMessageHandler
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        raise PlannerError(
            f"Qt could not be loaded ({error}). On Debian or Ubuntu, run:\n  {_SYSTEM_LIBRARIES}"
        ) from None

    def explain(kind: QtMsgType, context: object, message: str) -> None:
        """Qt would abort here, and name the wrong library."""
        if kind == QtMsgType.QtFatalMsg:
            note(
                f"error: The display could not be opened. {without_display}\nIf there is a "
                f"display, Qt may lack:\n  {_SYSTEM_LIBRARIES}"
            )
            os._exit(1)
        if "propagateSizeHints" not in message:  # harmless, and said of every window without a screen
            note(message)

    qInstallMessageHandler(explain)
    application = QApplication([_NAME])
    if not has_job:
        qInstallMessageHandler(None)
    application.setOrganizationName("losmimo")
    application.setApplicationName(_NAME)
    application.setStyle("Fusion")
    # Python's default lets a computing thread keep the window waiting 5 ms at each of a repaint's many calls.
    sys.setswitchinterval(0.0002)
    return application


def _open_plan(window: "MainWindow", arguments: argparse.Namespace) -> None:
    from losmimo_gui.tabs.bar import TABS

    window.files.load(arguments.plan, settings(arguments.set))
    if arguments.tab:
        if arguments.tab.capitalize() not in TABS:
            raise InputError(f"There is no tab {arguments.tab}. Use one of: {', '.join(TABS)}.")
        window.tabs.open_tab(arguments.tab.capitalize())
    window.show()


def _interact(arguments: argparse.Namespace) -> None:
    application = _application(arguments, has_job=False)
    from PySide6.QtCore import QSettings, QStandardPaths, QTimer

    from losmimo_gui.dialogs.crash import show_unexpected
    from losmimo_gui.theme import apply_theme
    from losmimo_gui.window.main_window import MainWindow

    stored = QSettings()
    apply_theme(arguments.theme or str(stored.value("theme", "system")))
    application.styleHints().colorSchemeChanged.connect(lambda _: apply_theme(str(stored.value("theme", "system"))))
    data = Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppDataLocation))
    window = MainWindow(stored, data / "recovery")
    window.transfers.failed.connect(window.transfers.show_failure)
    sys.excepthook = lambda kind, error, trace: show_unexpected(window, error)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        _open_plan(window, arguments)
        gc.freeze()  # later collections then pass over all that lives as long as the window
        QTimer.singleShot(0, window.offer_recovery)
        application.exec()
    finally:
        window.session.jobs.shut_down()


def _do_job(arguments: argparse.Namespace) -> None:
    if arguments.export:
        format_for(arguments.export, arguments.format)
    application = _application(arguments, has_job=True)
    from PySide6.QtCore import QEventLoop, QSettings, Qt, QTimer

    from losmimo_gui.plots.figure_view import png_bytes
    from losmimo_gui.theme import apply_theme
    from losmimo_gui.window.main_window import MainWindow

    failures: list[BaseException] = []
    sys.excepthook = lambda kind, error, trace: failures.append(error)
    pulse = QTimer(interval=50)  # wakes the loop, so that Ctrl+C is seen
    pulse.start()

    def finish() -> None:
        application.processEvents()
        while window.session.jobs.is_busy and not failures:
            application.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        application.processEvents()
        for failure in [*failures, *filter(None, [window.session.result.problem])]:
            raise failure

    apply_theme(arguments.theme or "light")
    with TemporaryDirectory() as folder:  # a job neither reads nor changes the user's settings
        window = MainWindow(QSettings(str(Path(folder, "settings.ini")), QSettings.Format.IniFormat))
        window.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        window.resize(1366, 768)
        window.transfers.failed.connect(failures.append)
        window.session.announced.connect(note)
        try:
            _open_plan(window, arguments)
            finish()
            result = window.session.result.current
            assert result is not None
            warn(result)
            picture = png_bytes(window) if arguments.screenshot else b""
            if arguments.export:
                options = {name: getattr(arguments, name) for name in ("format", "unit", "dialect", "end")}
                window.transfers.export(result, arguments.export, **options)
                finish()
            if arguments.report:
                window.transfers.report(result, arguments.report)
                finish()
            if arguments.screenshot:
                write_file(arguments.screenshot, picture)
                note(f"Wrote {arguments.screenshot}")
        finally:
            window.session.jobs.shut_down()
            window.session.settings.sync()


def main(argv: Sequence[str] | None = None) -> int:
    parser = _parser()
    arguments = parser.parse_args(argv)
    if not arguments.plan and (arguments.export or arguments.report):
        parser.error("--export and --report need a PLAN")
    arguments.plan = arguments.plan or "paper-ula"
    has_job = arguments.export or arguments.screenshot or arguments.report
    try:
        return guarded(lambda: (_do_job if has_job else _interact)(arguments))
    finally:
        sys.excepthook = sys.__excepthook__
