"""The menus and the toolbar."""

from collections.abc import Callable
from functools import cache, partial

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QDialog, QInputDialog, QMainWindow, QMenu, QMessageBox, QWidget

from losmimo_core import __version__, examples
from losmimo_gui.dialogs.manual import ManualDialog
from losmimo_gui.dialogs.paper import PaperDialog
from losmimo_gui.models.session import Session
from losmimo_gui.theme import THEMES, apply_theme
from losmimo_gui.widgets.basics import message_box
from losmimo_gui.window.plan_files import PlanFiles
from losmimo_gui.window.transfers import Transfers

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


def build_menus(window: QMainWindow, session: Session, files: PlanFiles, transfers: Transfers) -> None:
    bar, toolbar = window.menuBar(), window.addToolBar("Tools")
    toolbar.setObjectName("tools")
    toolbar.setMovable(False)
    toolbar.toggleViewAction().setVisible(False)

    menu = bar.addMenu("&File")
    _add(menu, "&New", files.new, "Ctrl+N")
    opener = _add(menu, "&Open…", files.open, "Ctrl+O")
    recent = menu.addMenu("Open &recent")
    recent.setObjectName("recent")
    recent.aboutToShow.connect(partial(_list_recent, recent, files))
    saver = _add(menu, "&Save", files.save, "Ctrl+S")
    _add(menu, "Save &as…", partial(files.save, ask=True), "Ctrl+Shift+S")
    menu.addSeparator()
    importer = _add(menu, "&Import coordinates…", transfers.import_file, "Ctrl+I")
    _add(menu, "&Paste coordinates…", transfers.paste, "Ctrl+Shift+V")
    outputs = [
        _add(menu, "&Export…", transfers.ask_export, "Ctrl+E"),
        _add(menu, "Installation repor&t…", transfers.ask_report, "Ctrl+R"),
    ]
    menu.addSeparator()
    _add(menu, "&Quit", window.close, "Ctrl+Q")
    for output in outputs:
        session.result.state_changed.connect(lambda a=output: a.setEnabled(session.result.current is not None))

    for group in ([opener, saver], _edit_menu(bar.addMenu("&Edit"), session), [importer, *outputs]):
        toolbar.addActions(group)
        toolbar.addSeparator()
    _view_menu(bar.addMenu("&View"), session)

    menu = bar.addMenu("E&xamples")
    for name, title in examples().items():
        _add(menu, _literal(title), partial(files.open, name)).setObjectName(name)
    menu.addSeparator()
    _add(menu, "The paper's &results…", _shown(partial(PaperDialog, session, window)))

    menu = bar.addMenu("&Help")
    _add(menu, "&Manual", _shown(partial(ManualDialog, window)), "F1")
    _add(menu, "&About", lambda: message_box(window, QMessageBox.Icon.Information, _ABOUT).open())


def _list_recent(menu: QMenu, files: PlanFiles) -> None:
    menu.clear()
    for name in files.recent():
        _add(menu, _literal(name), partial(files.open, name))
    if not files.recent():
        menu.addAction("No plan has been opened yet").setEnabled(False)


def _edit_menu(menu: QMenu, session: Session) -> list[QAction]:
    stack, editor = session.document.undo_stack, session.editor
    undo, redo = stack.createUndoAction(menu), stack.createRedoAction(menu)
    for action, name, keys in ((undo, "Undo", ["Ctrl+Z"]), (redo, "Redo", ["Ctrl+Y", "Ctrl+Shift+Z"])):
        action.setObjectName(name)
        action.setIconText(name)
        action.setShortcuts([QKeySequence(each) for each in keys])
        menu.addAction(action)
    menu.addSeparator()
    _add(menu, "Add a &transmit antenna", partial(editor.add, "tx"))
    _add(menu, "Add a re&ceive antenna", partial(editor.add, "rx"))
    _add(menu, "&Delete the selected antennas", editor.delete)
    _add(menu, "&Pin or release the selected antennas", editor.toggle_pins, "Ctrl+P")
    _add(menu, "&Optimise the rest", editor.optimise_rest)
    menu.addSeparator()
    _add(menu, "Design &again", session.document.design_again, "F5")
    _add(menu, "Cancel the &work in progress", session.jobs.cancel, "Esc")
    _add(menu, "Use a c&luster…", partial(_ask_scheduler, menu.window(), session))
    return [undo, redo]


def _ask_scheduler(parent: QWidget, session: Session) -> None:
    question = "The address of a Dask scheduler, for sweeps and Monte Carlo.\nLeave it empty to use this computer."
    address, accepted = QInputDialog.getText(parent, "Use a cluster", question, text=session.scheduler or "")
    if accepted:
        session.scheduler = address.strip() or None


def _view_menu(menu: QMenu, session: Session) -> None:
    def choose(name: str) -> None:
        session.settings.setValue("theme", name)
        apply_theme(name)

    group = QActionGroup(menu)
    for name in THEMES:
        action = group.addAction(_add(menu, f"&{name.capitalize()} theme", partial(choose, name)))
        action.setCheckable(True)
        action.setChecked(name == session.settings.value("theme", "system"))
