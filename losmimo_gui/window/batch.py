"""Has a window that nobody sees do the jobs of the command line."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QEvent, QEventLoop, QSettings, Qt, QTimer
from PySide6.QtWidgets import QApplication, QWidget

from losmimo_core import Evaluation, InputError, compare, options
from losmimo_core.basics.errors import quoted
from losmimo_core.basics.messages import say
from losmimo_core.cli.console import note, warn
from losmimo_core.cli.figures import picture_suffix
from losmimo_core.files.atomic import scratch_folder, write_file
from losmimo_core.files.hop_list.opening import PLAN_KEYS
from losmimo_core.reading.hop_list.table import read_hop_list
from losmimo_core.showing.trades import options_chart
from losmimo_core.studies.sizing import trade_off
from losmimo_gui.drawing.canvas import Canvas
from losmimo_gui.drawing.captions import recaptioned
from losmimo_gui.drawing.charts import figure_drawing
from losmimo_gui.drawing.page import Drawing, picture_bytes, png_bytes
from losmimo_gui.plots.host import FigureHost
from losmimo_gui.tabs.strips import Strips
from losmimo_gui.tabs.study import StudyTab
from losmimo_gui.theme import apply_theme
from losmimo_gui.window.main_window import MainWindow
from losmimo_gui.wording.names import method_name


def drawings_in(widget: QWidget) -> list[Drawing]:
    """Return what the plots and views on show in a widget draw, from left to right."""
    everything = [widget, *widget.findChildren(QWidget)]
    shown = [each for each in everything if isinstance(each, Canvas | FigureHost) and each.isVisible()]
    shown.sort(key=lambda canvas: canvas.mapTo(widget.window(), canvas.rect().topLeft()).x())
    return [drawing for canvas in shown if (drawing := canvas.drawing())]


def _strips(results: dict[str, Evaluation]) -> list[Drawing]:
    strips = Strips()
    strips.resize(400, 300)
    strips.show_named(results)
    return [drawing] if (drawing := strips.drawing()) else []


def _released_drawings(tab: str, result: Evaluation) -> list[Drawing] | None:
    """Return the plots that go by the name of one study of the Layouts view, or None for any other name."""
    if tab == "options":
        found = options(result.plan)
        return [figure_drawing(options_chart(found.designs, found.formulas)), *_strips({"Now": result})]
    if tab == "compare":
        return _strips({method_name(row.method): row.evaluation for row in compare(result.plan) if row.evaluation})
    if tab == "sizing":
        return [figure_drawing(trade_off(result.plan).chart())]
    return None


class _Batch:
    def __init__(self, window: MainWindow) -> None:
        self._window = window
        self._failures: list[BaseException] = []
        sys.excepthook = lambda kind, error, trace: self._failures.append(error)
        window.transfers.failed.connect(self._failures.append)
        window.hop_lists.failed.connect(self._failures.append)
        window.session.announced.connect(note)
        QTimer(window, interval=50).start()  # wakes the loop, so that Ctrl+C is seen

    def _finish(self) -> None:
        """Wait for the work in progress, and raise what went wrong in it."""
        QApplication.processEvents()
        all_jobs = [self._window.session.jobs, *(each.jobs for each in self._window.hop_lists.windows)]
        while any(jobs.is_busy for jobs in all_jobs) and not self._failures:
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        for _ in range(3):  # each turn lets one more level of the layouts settle
            QApplication.processEvents()
        for failure in [*self._failures, *filter(None, [self._window.session.result.problem])]:
            raise failure

    def _drawing(self, view: str, asked_tab: str) -> Drawing:
        window = self._window
        views: dict[str, QWidget] = {"3d": window.scene, **window.faces.views}
        if view in views:
            return drawings_in(views[view])[0]
        name = window.tabs.current_name
        tab = window.tabs.built(name)
        if isinstance(tab, StudyTab) and tab.outcome is None:
            tab.start_as_set()
            self._finish()
        result = window.session.result.current
        drawings = _released_drawings(asked_tab, result) if result else None
        drawings = drawings_in(tab) if drawings is None else drawings
        numbered = {str(number): drawing for number, drawing in enumerate(drawings, 1)}
        if not numbered:
            said = tab.status.text() if isinstance(tab, StudyTab) else ""
            raise InputError(f"The {name} tab has no plot for this plan. {said}".strip())
        if view not in numbered:
            raise InputError(f"There is no view {quoted(view)}. Use one of: {', '.join([*views, *numbered])}.")
        return numbered[view]

    def run_list(self, arguments: argparse.Namespace) -> None:
        """With no template, a screenshot shows the preview."""
        (window,) = self._window.hop_lists.windows
        preview = window.preview
        self._finish()
        if arguments.template or preview.found is None:
            for doubt in read_hop_list(preview.path, preview.answers, PLAN_KEYS).doubts:  # or it raises what is open
                note(say("warning: {}", doubt.message))
            window.start()
            self._finish()
        if arguments.screenshot:
            write_file(arguments.screenshot, png_bytes(window.grab().toImage()))
            note(f"Wrote {arguments.screenshot}")
        if arguments.export:
            window.exports.announced.connect(note)
            window.exports.write(arguments.export, arguments.dialect)
            self._finish()

    def run(self, arguments: argparse.Namespace) -> None:
        if arguments.figure and not arguments.tab and self._window.tabs.current_name == "Layouts":
            self._window.tabs.open_tab("Streams")  # what --figure alone has always drawn
        self._finish()
        window, result = self._window, self._window.session.result.current
        pictures: dict[Path, bytes] = {}
        if arguments.figure:
            drawing = self._drawing(arguments.view or "1", (arguments.tab or "").lower())
            drawing = recaptioned(drawing, arguments.title, arguments.legend)
            pictures[arguments.figure] = picture_bytes(drawing, picture_suffix(arguments.figure))
        if arguments.screenshot:
            pictures[arguments.screenshot] = png_bytes(window.grab().toImage())
        if result:
            warn(result)
        if result and arguments.export:
            choices = {name: getattr(arguments, name) for name in ("format", "unit", "dialect", "end", "frame")}
            window.transfers.export(result, arguments.export, **choices)
            self._finish()
        if result and arguments.report:
            window.transfers.report(result, arguments.report)
            self._finish()
        for path, picture in pictures.items():
            write_file(path, picture)
            note(f"Wrote {path}")


def run_batch(arguments: argparse.Namespace, open_plan: Callable[[MainWindow, argparse.Namespace], None]) -> None:
    apply_theme(arguments.theme or "light")
    with scratch_folder() as folder:  # a job neither reads nor changes the user's settings
        window = MainWindow(QSettings(str(Path(folder, "settings.ini")), QSettings.Format.IniFormat))
        window.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        window.resize(1366, 768)
        batch = _Batch(window)
        try:
            open_plan(window, arguments)
            if arguments.is_list:
                batch.run_list(arguments)
            else:
                batch.run(arguments)
        finally:
            window.hop_lists.close_all()
            window.session.jobs.shut_down()
            window.session.settings.sync()
            # Here and now: left to Python, its running timers could be freed on some other thread, which crashes.
            window.deleteLater()
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
