"""Rewrites the manual's generated parts: its screenshots and page of plan keys, and the start page's pictures.

Run it with .venv's Python.
"""

import os
import re
from pathlib import Path
from tempfile import TemporaryDirectory

from losmimo_core import examples
from losmimo_core.plan.entries import shown_as
from losmimo_core.plan.fields.field import fields_of
from losmimo_core.plan.fields.kinds import Choice, Kind, Pair, Quantity, Several, Switch, Whole
from losmimo_core.plan.sections import ITEM_FIELDS, SECTIONS

DOCS = Path(__file__).parents[1] / "docs"
PICTURES = DOCS.parent / "resources" / "pictures"
_KEYS_INTRO = """# Plan keys

Every key of a [plan file](reference.md). `scripts/make_docs.py` writes this page from the fields' declarations.
"""


def _values(kind: Kind) -> str:
    if isinstance(kind, Pair | Several):
        return _values(kind.item)
    if isinstance(kind, Quantity | Whole):
        return f"{kind.least} to {kind.most}"
    return ", ".join(kind.options) if isinstance(kind, Choice) else "true, false" if isinstance(kind, Switch) else ""


def keys_page() -> str:
    tables = {f"[{name}]": fields_of(section) for name, section in SECTIONS.items() if name != "rx"}
    tables |= {f"[[{name}]]": fields for name, fields in ITEM_FIELDS.items()}
    lines = [_KEYS_INTRO]
    for heading, fields in tables.items():
        lines += [
            f"## {heading}{' and [rx]' * (heading == '[tx]')}\n",
            "| Key | Meaning | Values | Default |",
            "|---|---|---|---|",
        ]
        for name, field in fields.items():
            default = field.blank if field.default is None else shown_as(field.kind, field.default)
            meaning = field.help.replace("|", "\\|")
            lines.append(f"| `{name}` | {meaning} | {_values(field.kind)} | {default} |")
        lines.append("")
    return "\n".join(lines)


def files_in(page: Path) -> dict[str, str]:
    """Return the files that a page spells out: the blocks that start with a comment such as "# hop.toml"."""
    return dict(re.findall(r"```\w+\n# (\S+\.(?:toml|csv))\n(.*?)```", page.read_text("utf-8"), re.DOTALL))


def screenshots(folder: Path) -> None:
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    from PySide6.QtCore import QEventLoop, QSettings, Qt, QTimer
    from PySide6.QtWidgets import QApplication

    from losmimo_gui.drawing.page import picture_image
    from losmimo_gui.tabs.acceptance.tab import AcceptanceTab
    from losmimo_gui.theme import apply_theme
    from losmimo_gui.window.batch import drawings_in
    from losmimo_gui.window.main_window import MainWindow

    QApplication([]).setStyle("Fusion")
    apply_theme("light")
    window = MainWindow(QSettings(str(folder / "settings.ini"), QSettings.Format.IniFormat))
    window.show()

    def settle() -> None:
        loop, timer = QEventLoop(), QTimer(interval=300)
        timer.timeout.connect(lambda: None if window.session.jobs.is_busy else loop.quit())
        timer.start()
        loop.exec()

    for page in DOCS.glob("*.md"):
        for name, text in files_in(page).items():
            (folder / name).write_text(text, "utf-8")
    for picture, plan, tab_name in (
        ("window", "paper-ula", "Streams"),
        ("backhaul", "valley-hop", "Profile"),
        ("wall", "hall", "Floor plan"),
        ("zone", "warehouse", "Floor plan"),
        ("survey", folder / "roof.toml", "Acceptance"),
    ):
        window.files.load(str(plan))
        tab = window.tabs.open_tab(tab_name)
        settle()
        if isinstance(tab, AcceptanceTab):
            tab.intake.open_files([folder / "built.csv"])
            settle()
            tab.intake.survey_dialog.ok.click()
            settle()
        window.grab().save(str(DOCS / "images" / f"{picture}.png"))
    window.tabs.open_tab("Streams")
    for name in examples():
        window.files.load(name)
        settle()
        picture_of_site = picture_image(drawings_in(window.scene)[0])
        small = picture_of_site.scaledToWidth(440, Qt.TransformationMode.SmoothTransformation)
        small.save(str(PICTURES / f"{name}.png"))
    window.close()


if __name__ == "__main__":
    (DOCS / "keys.md").write_text(keys_page(), "utf-8")
    with TemporaryDirectory() as scratch:
        screenshots(Path(scratch))
