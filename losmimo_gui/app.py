"""The `losmimo-gui` command: opens the window, or has it do a job and exit."""

import argparse
import gc
import logging
import os
import re
import signal
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from losmimo_core import PlannerError, __version__
from losmimo_core.cli.commands.hop_list import add_answer_flag, answers_in
from losmimo_core.cli.console import note, settings
from losmimo_core.cli.figures import picture_suffix
from losmimo_core.cli.interrupts import leave_now, watch_for_interrupts
from losmimo_core.cli.lengths import LENGTHS
from losmimo_core.cli.main import begin, guarded
from losmimo_core.cli.parser import add_export_flags, add_feet_flag, add_set_flag
from losmimo_core.files.export import format_for
from losmimo_core.files.hop_list.exports import suffix_of
from losmimo_core.files.hop_list.opening import example_or_file
from losmimo_gui.hop_list.flags import check_list_flags, names_a_list

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

    from losmimo_gui.window.main_window import MainWindow

_NAME = "LoS MIMO Planner"
_FIRST_EXAMPLE = "paper-ula"
_SYSTEM_LIBRARIES = (
    "sudo apt-get install libxcb-icccm4 libxcb-keysyms1 libxcb-cursor0 libxcb-shape0 libxkbcommon-x11-0 libegl1 libgl1 "
    "libdbus-1-3 libfontconfig1 libglib2.0-0 fonts-dejavu-core"
)


def _window_size(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"\s*(\d{1,5})\s*[xX×]\s*(\d{1,5})\s*", text)
    if not match or not (800 <= int(match[1]) <= 8192 and 480 <= int(match[2]) <= 8192):
        raise argparse.ArgumentTypeError("write a width and a height such as 1366x768, from 800x480 to 8192x8192")
    return int(match[1]), int(match[2])


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="losmimo-gui", description="Opens the planner. With a job to do, it needs no display, and exits."
    )
    parser.add_argument("plan", nargs="?", metavar="PLAN", help="a plan, a list of hops, or an example's name")
    parser.add_argument("--plan", dest="template", metavar="TEMPLATE", help="the plan for each row of a list of hops")
    add_answer_flag(parser)
    add_set_flag(parser)
    parser.add_argument("--export", type=Path, metavar="FILE", help="export the layout")
    add_export_flags(parser)
    add_feet_flag(parser)
    parser.add_argument("--report", type=Path, metavar="PDF", help="write the installation report")
    parser.add_argument("--screenshot", type=Path, metavar="PNG", help="save a picture of the window")
    parser.add_argument("--size", type=_window_size, metavar="WxH", help="of the window; a screenshot is 1366x768")
    parser.add_argument("--figure", type=Path, metavar="FILE", help="save the tab's plot as PNG, SVG or PDF")
    parser.add_argument(
        "--view",
        type=str.lower,
        metavar="NAME",
        help="for --figure: 3d, tx, rx, or the number of one of the tab's plots",
    )
    parser.add_argument("--title", metavar="TEXT", help="for --figure: its title")
    parser.add_argument(
        "--legend", action="append", metavar="TEXT", help="for --figure: once for each entry of its legend, in order"
    )
    parser.add_argument("--theme", choices=("system", "light", "dark"))
    parser.add_argument("--tab", metavar="NAME", help="open this tab, such as Budget")
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    return parser


def _application(arguments: argparse.Namespace, has_job: bool) -> "QApplication":
    plan = arguments.plan or _FIRST_EXAMPLE
    without_display = f"To export without one, run:\n  losmimo-gui {plan} --export layout.csv --screenshot window.png"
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
        if "propagateSizeHints" in message:  # harmless, and said of every window without a screen
            return
        logging.getLogger(__name__).warning("Qt: %s", message)
        if kind == QtMsgType.QtFatalMsg:
            note(
                f"error: The display could not be opened. {without_display}\nIf there is a "
                f"display, Qt may lack:\n  {_SYSTEM_LIBRARIES}"
            )
            os._exit(1)
        note(message)

    qInstallMessageHandler(explain)
    application = QApplication([_NAME])
    if not has_job:
        qInstallMessageHandler(lambda kind, context, message: logging.getLogger(__name__).warning("Qt: %s", message))
    application.setOrganizationName("losmimo")
    application.setApplicationName(_NAME)
    application.setDesktopFileName("losmimo")
    application.setStyle("Fusion")
    # Python's default lets a computing thread keep the window waiting 5 ms at each of a repaint's many calls.
    # Windows waits in whole milliseconds: less would be none, and the waiting thread would spin.
    sys.setswitchinterval(0.001 if sys.platform == "win32" else 0.0002)
    return application


def _open_plan(window: "MainWindow", arguments: argparse.Namespace) -> None:
    from losmimo_gui.tabs.views import tab_named
    from losmimo_gui.window.menus import show_feet

    if arguments.feet:
        show_feet(window, True)
    if arguments.plan and not arguments.is_list:
        window.files.load(arguments.plan, settings(arguments.set))
    else:
        window.show_welcome()
    if arguments.tab:
        window.tabs.open_tab(tab_named(arguments.tab))
    if arguments.size:
        window.resize(*arguments.size)
    only_writes = (arguments.report or arguments.export) and not (arguments.screenshot or arguments.figure)
    if not only_writes:  # views that nobody sees need not be built
        window.show()
    if arguments.is_list:
        opened = window.hop_lists.open(example_or_file(arguments.plan, ".csv"), answers_in(arguments.answer))
        if arguments.template:
            opened.preview.templates.take_file(arguments.template, settings(arguments.set))


def _interact(arguments: argparse.Namespace, has_console: bool) -> None:
    application = _application(arguments, has_job=False)
    from PySide6.QtCore import QSettings, QStandardPaths, QTimer
    from PySide6.QtWidgets import QMessageBox

    from losmimo_gui.dialogs.crash import show_unexpected
    from losmimo_gui.theme import apply_theme
    from losmimo_gui.widgets.basics import message_box
    from losmimo_gui.window.main_window import MainWindow

    stored = QSettings()
    apply_theme(arguments.theme or str(stored.value("theme", "system")))
    application.styleHints().colorSchemeChanged.connect(lambda _: apply_theme(str(stored.value("theme", "system"))))
    data = Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppDataLocation))
    window = MainWindow(stored, data / "recovery")
    window.transfers.failed.connect(window.transfers.show_failure)
    sys.excepthook = lambda kind, error, trace: show_unexpected(window, error)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    window.session.jobs.hold_until_painted(window)
    try:
        _open_plan(window, arguments)
        gc.freeze()  # later collections then pass over all that lives as long as the window
        QTimer.singleShot(0, window.offer_recovery)
        application.exec()
    except PlannerError as error:
        if not has_console:  # or a plan that cannot be opened would end the program without a word
            message_box(window, QMessageBox.Icon.Warning, str(error)).exec()
        raise
    finally:
        window.hop_lists.close_all()
        window.session.jobs.shut_down()
        stored.sync()


def _do_job(arguments: argparse.Namespace) -> None:
    if arguments.export and arguments.is_list:
        suffix_of(arguments.export)
    elif arguments.export:
        format_for(arguments.export, arguments.format)
    if arguments.figure:
        picture_suffix(arguments.figure)
    _application(arguments, has_job=True)
    from losmimo_gui.window.batch import run_batch

    run_batch(arguments, _open_plan)


def main(argv: Sequence[str] | None = None) -> int:
    has_console = sys.stderr is not None
    begin("losmimo-gui", argv)
    parser = _parser()
    arguments = parser.parse_args(argv)
    arguments.is_list = names_a_list(arguments)
    if arguments.is_list:
        check_list_flags(parser, arguments)
    elif arguments.answer:
        parser.error("--answer needs a list of hops")
    if not arguments.plan and (arguments.export or arguments.report):
        parser.error("--export and --report need a PLAN")
    for flag in ("view", "title", "legend"):
        if getattr(arguments, flag) is not None and not arguments.figure:
            parser.error(f"--{flag} needs --figure")
    if not arguments.plan and (arguments.set or arguments.tab or arguments.figure):
        arguments.plan = _FIRST_EXAMPLE
    has_job = arguments.export or arguments.screenshot or arguments.report or arguments.figure
    owns_process = argv is None
    LENGTHS.in_feet = arguments.feet
    if owns_process and has_job:
        watch_for_interrupts()
    try:
        code = guarded(lambda: _do_job(arguments) if has_job else _interact(arguments, has_console))
    finally:
        sys.excepthook, LENGTHS.in_feet = sys.__excepthook__, False
    threads = sys.modules.get("losmimo_gui.threads")  # not there if Qt could not be loaded
    if owns_process and threads and threads.any_running():
        leave_now(code)
    return code
