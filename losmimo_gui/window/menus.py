"""The menus and the toolbar."""

from collections.abc import Callable
from functools import cache, partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QApplication, QDialog, QInputDialog, QMenu, QMessageBox, QWidget

from losmimo_core import __version__, examples
from losmimo_gui.dialogs.manual import ManualDialog
from losmimo_gui.dialogs.paper import PaperDialog
from losmimo_gui.floor_plan.opening.dialog import ask_floor_plan
from losmimo_gui.models.session import Session
from losmimo_gui.models.steps import Step
from losmimo_gui.tabs.views import TABS
from losmimo_gui.theme import THEMES, apply_theme
from losmimo_gui.widgets.basics import configured, message_box
from losmimo_gui.widgets.icons import icon
from losmimo_gui.widgets.panes import filling
from losmimo_gui.window.help import open_log, topic_for
from losmimo_gui.window.plan_files import PlanFiles
from losmimo_gui.window.sheets import has_template, is_short_and_rigged
from losmimo_gui.wording.shown import (
    in_feet,
    set_feet,
)

if TYPE_CHECKING:
    from losmimo_gui.window.main_window import MainWindow

# Groups of (the action's name, its icon, the word beside the icon).
_TOOLBAR = (
    (
        ("Start page", "home-outline", ""),
        ("New", "file-outline", ""),
        ("Open", "folder-open-outline", ""),
        ("Save", "content-save-outline", ""),
    ),
    (("Undo", "undo", ""), ("Redo", "redo", "")),
    (
        ("Import", "tray-arrow-down", "Import"),
        ("Export", "tray-arrow-up", "Export"),
        ("Installation report", "file-document-outline", "Report"),
        ("Installer's sheet", "tape-measure", "Sheet"),
    ),
    (("Manual", "help-circle-outline", ""),),
)
_FEET = "Lengths in feet and inches"
_ABOUT = (
    f"LoS MIMO Planner {__version__}, under the MIT licence.\n\nIt implements "
    "Ruiz-Sicilia, Di Renzo, Mursia, Kaushik and "
    "Sciancalepore, “Spatial Multiplexing in Near-Field Line-of-Sight MIMO "
    "Communications: Paraxial and Non-Paraxial Deployments”."
)


def _add(menu: QMenu, text: str, run: Callable[[], object], keys: str = "") -> QAction:
    action = menu.addAction(text)
    action.setObjectName(text.replace("&", "").rstrip("…"))
    action.setShortcut(QKeySequence(keys))
    action.triggered.connect(lambda: run())
    return action


def _literal(text: str) -> str:
    return text.replace("&", "&&")


def _shown(make: Callable[[], QDialog]) -> Callable[[], None]:
    """Return an action that makes its dialog once, and then only brings it up."""
    dialog = cache(make)

    def show() -> None:
        dialog().show()
        dialog().raise_()

    return show


class Menus:
    """Builds the menus and the toolbar. `for_plan` are the actions and menus that need a plan on show."""

    def __init__(self, window: "MainWindow") -> None:
        self._window, self._session = window, window.session
        self.for_plan: list[QAction] = []
        self._outputs: list[QAction] = []
        self._has_plan = True
        bar = window.menuBar()
        bar.setAccessibleName("Menus")
        self._file_menu(bar.addMenu("&File"))
        self.for_plan += _edit_menu(bar.addMenu("&Edit"), window.session)
        self._view_menu(bar.addMenu("&View"))
        self._examples_menu(bar.addMenu("E&xamples"))
        self._help_menu(bar.addMenu("&Help"))
        self._toolbar()
        window.session.result.state_changed.connect(lambda: self.enable(self._has_plan))

    def enable(self, has_plan: bool) -> None:
        self._has_plan = has_plan
        for action in self.for_plan:
            action.setEnabled(has_plan)
        for action in self._outputs:
            action.setEnabled(has_plan and self._session.result.current is not None)
        result = self._session.result.current
        for action, suits in self._offered.items():
            action.setVisible(has_plan and result is not None and suits(result))

    def _file_menu(self, menu: QMenu) -> None:
        files, transfers = self._window.files, self._window.transfers
        _add(menu, "Start pa&ge", self._window.show_welcome, "Alt+Home")
        _add(menu, "&New", files.new, "Ctrl+N")
        _add(menu, "&Open…", files.open, "Ctrl+O")
        _add(menu, "Open a &list of hops…", self._window.hop_lists.ask_file, "Ctrl+Shift+L")
        _add(menu, "&Import…", self._window.importer.ask_file, "Ctrl+I")
        recent = menu.addMenu("Open &recent")
        recent.setObjectName("recent")
        recent.aboutToShow.connect(partial(_list_recent, recent, files))
        self.for_plan += [
            _add(menu, "&Save", files.save, "Ctrl+S"),
            _add(menu, "Save &as…", partial(files.save, ask=True), "Ctrl+Shift+S"),
            menu.addSeparator(),
            _add(menu, "Open a &floor plan…", self._open_floor_plan, "Ctrl+Shift+O"),
            _add(menu, "&Paste coordinates…", self._window.importer.paste, "Ctrl+Shift+V"),
        ]
        self._outputs += [
            _add(menu, "&Export…", transfers.ask_export, "Ctrl+E"),
            _add(menu, "Installation repor&t…", transfers.ask_report, "Ctrl+R"),
            _add(menu, "Installer's s&heet…", transfers.sheets.ask_sheet, "Ctrl+Shift+R"),
        ]
        self._offered = {
            _add(menu, "Rigger's sheet…", partial(transfers.sheets.ask_sheet, for_rigger=True)): is_short_and_rigged,
            _add(menu, "&Drilling template…", transfers.sheets.ask_template): has_template,
        }
        menu.addSeparator()
        _add(menu, "&Quit", self._window.close, "Ctrl+Q")

    def _open_floor_plan(self) -> None:
        self._window.tabs.open_tab("Floor plan")
        ask_floor_plan(self._session, self._window)

    def _open_view(self, name: str) -> None:
        self._window.tabs.open_tab(name).setFocus()

    def _view_menu(self, menu: QMenu) -> None:
        arrangement = self._window.arrangement
        for number, step in enumerate(Step, 1):
            go = partial(self._open_view, step.value)
            self.for_plan.append(_add(menu, f"&{number} {step.value}", go, f"Ctrl+{number}"))
        views = menu.addMenu("&Any view")
        for name, tab in TABS.items():
            action = _add(views, f"{tab.step.value}: {tab.view} – {tab.title}", partial(self._open_view, name))
            action.setObjectName(name)
        self.for_plan += [
            views.menuAction(),
            menu.addSeparator(),
            _add(menu, "&Fill the window, or go back", arrangement.fill_with_focused, "F11"),
            _add(menu, "Float in a &window, or go back", arrangement.float_focused, "Shift+F11"),
        ]
        _add(menu, "&Reset the arrangement", arrangement.reset)
        menu.addSeparator()
        feet = _add(menu, _FEET, lambda: _choose_feet(self._window, feet.isChecked()))
        feet.setCheckable(True)
        feet.setChecked(in_feet())
        menu.addSeparator()
        _theme_actions(menu, self._session)

    def _examples_menu(self, menu: QMenu) -> None:
        for name, title in examples().items():
            _add(menu, _literal(title), partial(self._window.files.open, name)).setObjectName(name)
        menu.addSeparator()
        _add(menu, "A &list of hops…", self._window.hop_lists.open_example)
        _add(menu, "The paper's &results…", _shown(partial(PaperDialog, self._session, self._window)))

    def _help_menu(self, menu: QMenu) -> None:
        window, manual = self._window, cache(partial(ManualDialog, self._window))
        _add(menu, "&Help on this", lambda: manual().open_page(*topic_for(QApplication.focusWidget())), "F1")
        _add(menu, "&Manual", lambda: manual().open_page("index.md"))
        _add(menu, "&Search the manual…", lambda: manual().start_search(), "Shift+F1")
        menu.addSeparator()
        _add(menu, "Open the &log", partial(open_log, window))
        _add(menu, "&About", lambda: message_box(window, QMessageBox.Icon.Information, _ABOUT).open())

    def _toolbar(self) -> None:
        toolbar = self._window.addToolBar("Tools")
        configured(toolbar, objectName="tools", movable=False, iconSize=QSize(20, 20))
        toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        toolbar.toggleViewAction().setVisible(False)
        for number, group in enumerate(_TOOLBAR):
            if number:
                toolbar.addSeparator()
            for name, picture, word in group:
                action = self._window.findChild(QAction, name)
                assert action is not None, name
                action.setIcon(icon(picture))
                action.setIconText(word or name)
                keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
                action.setToolTip(f"{name} ({keys})" if keys else name)
                # Qt shows no word beside the icon of an action of low priority.
                action.setPriority(QAction.Priority.NormalPriority if word else QAction.Priority.LowPriority)
                toolbar.addAction(action)


def _list_recent(menu: QMenu, files: PlanFiles) -> None:
    menu.clear()
    for name in files.recent():
        _add(menu, _literal(name), partial(files.open, name))
    if not files.recent():
        menu.addAction("No plan has been opened yet").setEnabled(False)


def _edit_menu(menu: QMenu, session: Session) -> list[QAction]:
    """Return the actions that need a plan."""
    stack, editor = session.document.undo_stack, session.editor
    undo, redo = stack.createUndoAction(menu), stack.createRedoAction(menu)
    for action, name, keys in ((undo, "Undo", ["Ctrl+Z"]), (redo, "Redo", ["Ctrl+Y", "Ctrl+Shift+Z"])):
        action.setObjectName(name)
        action.setIconText(name)
        action.setShortcuts([QKeySequence(each) for each in keys])
        menu.addAction(action)
    menu.addSeparator()
    for_plan = [
        _add(menu, "Add a &transmit antenna", partial(editor.add, "tx")),
        _add(menu, "Add a re&ceive antenna", partial(editor.add, "rx")),
        _add(menu, "&Delete the selected antennas", editor.delete),
        _add(menu, "&Pin or release the selected antennas", editor.toggle_pins, "Ctrl+P"),
        _add(menu, "&Optimise the rest", editor.optimise_rest),
        menu.addSeparator(),
        _add(menu, "Design &again", session.document.design_again, "F5"),
        _add(menu, "Keep to co&mpare", session.keep_result),
    ]
    _add(menu, "Cancel the &work in progress", partial(_escape, session), "Esc")
    _add(menu, "Use a c&luster…", partial(_ask_scheduler, menu.window(), session))
    return for_plan


def _escape(session: Session) -> None:
    """Stop the work. With none in progress, leave a pane that fills the window."""
    if session.jobs.is_busy:
        session.jobs.cancel()
    elif window := QApplication.activeWindow():
        filling(window).end()


def _ask_scheduler(parent: QWidget, session: Session) -> None:
    question = "The address of a Dask scheduler, for sweeps and Monte Carlo.\nLeave it empty to use this computer."
    address, accepted = QInputDialog.getText(parent, "Use a cluster", question, text=session.scheduler or "")
    if accepted:
        session.scheduler = address.strip() or None


def show_feet(window: "MainWindow", wants_feet: bool) -> None:
    """To a widget, other units are another language."""
    set_feet(wants_feet)
    if action := window.findChild(QAction, _FEET):
        action.setChecked(wants_feet)
    for each in (window, *window.hop_lists.windows):
        QApplication.sendEvent(each, QEvent(QEvent.Type.LanguageChange))
    window.session.result.evaluated.emit()  # the views then choose round steps for their grids


def _choose_feet(window: "MainWindow", wants_feet: bool) -> None:
    window.session.settings.setValue("feet", wants_feet)
    show_feet(window, wants_feet)


def _theme_actions(menu: QMenu, session: Session) -> None:
    def choose(name: str) -> None:
        session.settings.setValue("theme", name)
        apply_theme(name)

    group = QActionGroup(menu)
    for name in THEMES:
        action = group.addAction(_add(menu, f"&{name.capitalize()} theme", partial(choose, name)))
        action.setCheckable(True)
        action.setChecked(name == session.settings.value("theme", "system"))
