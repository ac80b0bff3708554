"""No flag, plan key or method's code name reaches the window, and lengths follow the choice of units."""

import ast
import copy
import gc
import pickle
import re
from pathlib import Path

import pytest
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QAbstractButton, QComboBox, QLabel, QLineEdit, QTableView, QWidget

import losmimo_core
from losmimo_core.basics.charts import Table
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.messages import Either, Fixed, Length, LengthList, MethodName, render, say, titled
from losmimo_core.basics.units import LENGTH, format_length, parse_quantity
from losmimo_core.plan.sections import FIELDS, LISTS, SECTIONS
from losmimo_core.showing.feet import imperial_length, in_imperial
from losmimo_gui.drawing.axes import ticks
from losmimo_gui.report.pages import Pages
from losmimo_gui.report.report import write_report
from losmimo_gui.tabs.views import TABS
from losmimo_gui.widgets.fields.help import help_html
from losmimo_gui.wording.names import method_name
from losmimo_gui.wording.shown import set_feet, shown, shown_entry, shown_table

TABLES = "|".join([*SECTIONS, *LISTS])
KEY_NAMES = "|".join({key.partition(".")[2] for key in FIELDS if "_" in key})
JARGON = re.compile(
    rf"(?<![\w-])--[a-z]|losmimo [a-z]|KEY=|\b(?:{TABLES})\.[a-z0-9]|\b(?:{KEY_NAMES})\b"
    r"|\b(?:[Ff]reeform|subarrays|uniform-search|auto)\b|\b[Uu]se (?:paraxial|skewed|fixed)"
)
METRIC = re.compile(r"[0-9] (?:m|mm|km)\b(?!/)|\((?:m|mm|km)\)")
# These speak of a plan file's own text, or are reached only from the command line.
NOT_FOR_THE_WINDOW = ("cli", "entries.py", "lists.py", "plan_text.py", "app.py")


@pytest.fixture(autouse=True)
def _metric_again():
    yield
    set_feet(False)


def plain_texts(node):
    """Yield the texts of a syntax tree that are no part of a message, with "{}" for what is filled in."""
    if isinstance(node, ast.Call) and ast.unparse(node.func) in ("Key", "MethodName", "Either"):
        for in_window in node.args[1:] if node.func.id == "Either" else ():
            yield from plain_texts(in_window)
    elif isinstance(node, ast.JoinedStr):
        yield "".join(part.value if isinstance(part, ast.Constant) else "{}" for part in node.values)
    elif isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield re.sub(r"\{:[^}]*\}", "{}", node.value)
    elif not (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)):
        for child in ast.iter_child_nodes(node):
            yield from plain_texts(child)


@pytest.fixture(scope="module")
def trees():
    root = Path(losmimo_core.__file__).parent.parent
    files = [file for package in ("losmimo_core", "losmimo_gui") for file in (root / package).rglob("*.py")]
    gc.disable()  # or it takes most of the time, over nodes that all stay
    try:
        return {file.relative_to(root): ast.parse(file.read_text("utf-8")) for file in files}
    finally:
        gc.enable()


def test_no_sentence_holds_jargon_outside_a_part(trees):
    for_the_window = [tree for file, tree in trees.items() if not set(file.parts) & set(NOT_FOR_THE_WINDOW)]
    texts = [re.sub(r"(?<=[a-z])\{\}", "", text) for tree in for_the_window for text in plain_texts(tree)]
    texts = [text.replace("{}", "tx") for text in texts]
    sentences = [text for text in texts if re.search(r"\w \w.*[.?]$|^Use ", text)]
    assert len(sentences) > 400
    left = [text for text in sentences if JARGON.search(text)]
    assert not left, "\n".join(left)


def test_no_length_is_formatted_into_plain_text(trees):
    length = re.compile(r"\{\} (?:mm|cm|km|m)(?![\w/²³])|\((?:mm|cm|km|m)\)$")
    found = {file.name for file, tree in trees.items() for text in plain_texts(tree) if length.search(text)}
    assert found == {"units.py", "raising.py", "heights.py"}  # they write a plan's values, which are no messages


def holds_parts(node):
    builders = {"say", "join", "titled", "format_length", "Length", "LengthList", "Key", "MethodName", "Either"}
    return any(
        (isinstance(each, ast.Call) and getattr(each.func, "id", "") in builders)
        or (isinstance(each, ast.Attribute) and each.attr in ("reason", "message", "question"))
        for each in ast.walk(node)
    )


def test_no_f_string_or_str_join_drops_a_message_s_parts(trees):
    lost = [
        f"{file}:{node.lineno}"
        for file, tree in trees.items()
        for node in ast.walk(tree)
        if isinstance(node, ast.JoinedStr) or (isinstance(node, ast.Call) and getattr(node.func, "attr", "") == "join")
        if holds_parts(node) and "shown(" not in ast.unparse(node) and "LENGTHS.text(" not in ast.unparse(node)
    ]
    assert not lost, "\n".join(lost)


def texts_in(window):
    for widget in window.findChildren(QWidget):
        yield from (widget.toolTip(), widget.statusTip(), widget.accessibleName())
        if isinstance(widget, QLabel | QAbstractButton):
            yield widget.text()
        elif isinstance(widget, QLineEdit):
            yield widget.placeholderText()
        elif isinstance(widget, QComboBox):
            yield from map(widget.itemText, range(widget.count()))
        elif isinstance(widget, QTableView) and (model := widget.model()):
            cells = ((row, column) for row in range(model.rowCount()) for column in range(model.columnCount()))
            yield from (str(model.index(*cell).data()) for cell in cells)
    yield from (action.text() for action in window.findChildren(QAction))


def test_no_widget_shows_jargon(user, short_searches):
    user.load("paper-ula", {"tx.elements": 2, "rx.elements": 4, "design.method": "auto", "design.subarrays": None})
    user.type("find a field", "e", enter=False)
    for name in TABS:
        user.tab(name)
        user.settle()
    texts = {*texts_in(user.window), *(re.sub("<[^>]*>", " ", help_html(key)) for key in FIELDS)}
    mistakes = (
        {"design.method": "fixed"},
        {"design.method": "skewed"},
        {"rx.spacing": "1 mm", "design.method": "fixed"},
        {"rx.spacing": "1 m", "design.method": "freeform"},
        {"site.k_factor": 1},
        {"site.tx_latitude": "48", "site.tx_longitude": "11"},
        {"tx.height": "9 m", "environment.dn1": -300},
        {"cover.1.name": "Trees"},
        {"design.objective": "size"},
        {"design.method": "paraxial", "rx.max_size": "1 cm"},
    )
    user.tab("Streams")
    for changes in mistakes:
        user.session.document.edit(changes, "")
        user.settle()
        assert user.window.headline.notices, changes
        texts |= {label.text() for label in user.window.findChildren(QLabel)}
        user.session.document.undo_stack.undo()
    left = sorted(text for text in texts if JARGON.search(text))
    assert not left, "\n".join(left)


@pytest.mark.parametrize(
    ("message", "metric", "imperial"),
    [
        (Length(3.048) + " up", "3.048 m up", "10 ft up"),
        (say("{}, and 25 mm/h", format_length(0.0254)), "25.4 mm, and 25 mm/h", "1 in, and 25 mm/h"),
        (format_length(1609.344, 7), "1.609344 km", "1 mi"),
        (Length(-3.2004), "-3.2004 m", "-10 ft 6 in"),
        (Length(3.657), "3.657 m", "11 ft 11.98 in"),
        ("Tx " + LengthList(", ", (30.48, 15.24)), "Tx 30.48, 15.24 m", "Tx 100 ft, 50 ft"),
        (LengthList(" to ", (304.8, 609.6)), "304.8 to 609.6 m", "1000 ft to 2000 ft"),
        ("between " + LengthList(" and ", (3, 5)), "between 3 and 5 m", "between 9 ft 10.11 in and 16 ft 4.85 in"),
        (
            titled("Height") + " of 4 masts in 5 m.csv",
            "Height (m) of 4 masts in 5 m.csv",
            "Height (ft) of 4 masts in 5 m.csv",
        ),
        (say("{}: {}", "Mast 30 m {0}", Length(30.48, ".0f")), "Mast 30 m {0}: 30 m", "Mast 30 m {0}: 100 ft"),
    ],
)
def test_lengths_in_text(message, metric, imperial):
    for each in (message, copy.deepcopy(message), pickle.loads(pickle.dumps(message))):
        assert (each, render(each, in_imperial)) == (metric, imperial)


def test_an_error_keeps_its_parts_and_a_name_is_never_reworded():
    name = "use auto at tx.height (--fit), 30 m"
    reason = say("{} is over {}{}. Use {}.", name, Length(3.048), Either(" (--crs)"), MethodName("auto"))
    error = pickle.loads(pickle.dumps(InputError(reason, "link.distance")))
    assert str(error) == f"link.distance: {name} is over 3.048 m (--crs). Use auto."
    set_feet(True)
    assert shown(str(error)) == f"Distance: {name} is over 10 ft. Use ‘{method_name('auto')}’."


def test_a_table_s_numbers_follow_the_title_of_their_column_or_row():
    set_feet(True)
    columns = Table("", ("Mast (m)", titled("u", "mm"), titled("z")), [(30, Fixed(25.4, 2), 3.048)])
    assert shown_table(columns).header == ["Mast (m)", "u (in)", "z (ft)"]
    assert shown_table(columns).rows == [[30, "1.000", pytest.approx(10)]]
    rows = Table("", ("Figure", "Now"), [(titled("Size"), 3.048), ("Rank", 4.0)])
    assert shown_table(rows).rows == [["Size (ft)", pytest.approx(10)], ["Rank", 4.0]]


def test_an_entry_is_shown_in_feet_however_it_was_typed():
    set_feet(True)
    for key, raw, text in (
        ("tx.height", "30,48m", "100 ft"),
        ("link.distance", "3 048 m", "10000 ft"),
        ("link.distance", "256 lambda", "256 λ"),
        ("link.distance", "3 furlongs", "3 furlongs"),
        ("tx.max_size", "3.048 x 6.096 m", "10 ft × 20 ft"),
        ("tx.outline", [["0 m", "0 m"], ["25.4 mm", "0 m"], ["0 m", "2 ft"]], "0 ft; 0 ft | 1 in; 0 ft | 0 ft; 2 ft"),
        ("project.name", "Mast 30 m", "Mast 30 m"),
    ):
        assert shown_entry(key, raw) == text
    assert shown_entry("tx.height", None) == ""


def test_a_length_in_feet_reads_back_within_its_last_digit():
    for metres in (0.00537, 0.30479, 0.9999, 5.3677, -12.345, 99.999, 1234.5):
        assert parse_quantity(imperial_length(metres, "m", 5), LENGTH) == pytest.approx(metres, rel=1e-4)


def test_feet_reach_the_whole_window_and_no_file(open_window, tmp_path, monkeypatch):
    user = open_window()
    user.load(
        "paper-ula", {"link.distance": "3.048 m", "tx.elements": 2, "rx.elements": 4, "design.method": "paraxial"}
    )
    user.session.document.edit({"project.name": "Mast 30 m"}, "")
    user.session.document.save(tmp_path / "before.toml")
    table = user.tab("Orthogonality").views[1].table.model()
    user.menu("Lengths in feet and inches")
    assert (user.find("link.distance").text(), table.index(0, 1).data()) == ("10 ft", "28 GHz over 10 ft")
    assert [label.text() for label in user.window.headline.values if METRIC.search(label.text())] == []
    assert ticks((0, 3.048), 2, title=titled("Height"))[-1] == (pytest.approx(3.048), "10")
    user.session.document.save(tmp_path / "after.toml")
    assert (tmp_path / "after.toml").read_text() == (tmp_path / "before.toml").read_text()

    printed, height = [], Pages._height
    monkeypatch.setattr(Pages, "_height", lambda pages, text, width: printed.append(text) or height(pages, text, width))
    write_report(user.result, tmp_path / "report.pdf", lambda progress: None)
    assert {text for text in printed if METRIC.search(text) or JARGON.search(text)} == {"Mast 30 m"}

    assert "28 GHz over 10 ft" in printed

    user.type("link.distance", "20")
    assert user.result.layout.distance == pytest.approx(6.096)
    set_feet(False)
    assert open_window().window.findChild(QAction, "Lengths in feet and inches").isChecked()


def test_the_command_line_shows_feet_but_not_in_json(cli):
    plan = ("design", "paper-ula", "--set", "link.distance=3.048 m")
    said = cli(*plan, "--feet").out
    assert "over 10 ft" in said
    assert not METRIC.search(said)
    assert cli(*plan, "--feet", "--json").out == cli(*plan, "--json").out
