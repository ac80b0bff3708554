"""Plan files (TOML), and the bundled examples."""

import json
import os
import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from losmimo_core.basics.assets import bundled
from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.files.atomic import write_file
from losmimo_core.pipeline.saved import with_saved_layout
from losmimo_core.plan.entries import Entries, changed, flatten
from losmimo_core.plan.kinds import suggestion
from losmimo_core.plan.plan import Plan, make_plan
from losmimo_core.plan.sections import ENDS, FIELDS, SECTIONS
from losmimo_core.reading.text import decode, read_bytes
from losmimo_core.world.layout import Layout

FORMAT = 1


@dataclass(frozen=True)
class PlanFile:
    """A plan file that has been read but not checked. `text` lets a later save keep its comments."""

    entries: Entries
    saved: Mapping[str, object] | None
    path: Path
    text: str

    @property
    def is_example(self) -> bool:
        return self.path.parent == bundled("resources", "examples").absolute()

    @property
    def folder(self) -> Path:
        """Where layout files are looked for: beside the plan or, for an example, where the user is."""
        return Path.cwd() if self.is_example else self.path.parent

    def plan(self, changes: Entries | None = None) -> Plan:
        return replace(make_plan(changed(self.entries, changes or {}), self.folder), saved=self.saved)


def examples() -> dict[str, str]:
    """Return each bundled plan's name and title."""
    paths = sorted(
        bundled("resources", "examples").glob("*.toml"),
        key=lambda p: (p.stem != "paper-ula", "paper" not in p.stem, p.stem),
    )
    return {path.stem: str(read_plan_file(path).entries["project.name"]) for path in paths}


def _parsed(text: str) -> tuple[str, dict[str, Any]]:
    """Return the text and its tables. A word processor's quotes and spaces are undone where they make it unreadable."""
    try:
        return text, tomllib.loads(text)
    except (ValueError, RecursionError):
        plain = text.translate(str.maketrans("“”„\u00a0", '""" '))
        return plain, tomllib.loads(plain)


def read_plan_file(source: str | os.PathLike[str]) -> PlanFile:
    path = Path(source)
    if not os.path.isfile(path) and path.name == str(source):  # noqa: PTH113 (Path.is_file raises on a very long name)
        names = [example.stem for example in bundled("resources", "examples").glob("*.toml")]
        if path.name.lower() in names:
            path = bundled("resources", "examples", f"{path.name.lower()}.toml")
        elif not os.path.exists(path):  # noqa: PTH110
            raise InputError(
                f"{quoted(source)} is no file and no "
                f"example.{suggestion(path.name, names)} `losmimo examples` lists them."
            )
    text = decode(read_bytes(path), path.name)
    try:
        text, written = _parsed(text)
    except (ValueError, RecursionError) as error:
        hint = 'A quantity goes in straight quotes, as in distance = "3 m".'
        raise InputError(f"{path.name} is no valid plan file: {error}. {hint}") from None
    tables = {name.lower() if name.lower() in ("format", "result") else name: value for name, value in written.items()}
    version, saved = tables.pop("format", FORMAT), tables.pop("result", None)
    if not re.fullmatch("[1-9][0-9]{0,8}", str(version)):
        raise InputError(f"{quoted(version)} is no format number. Write format = {FORMAT}.", "format")
    if int(version) > FORMAT:
        raise InputError(
            f"{path.name} has format {version}, from a newer LoS MIMO Planner. "
            f"This one reads format {FORMAT}: update it."
        )
    return PlanFile(flatten(tables), saved if isinstance(saved, dict) else None, path.absolute(), text)


def load_plan(source: str | os.PathLike[str], changes: Mapping[str, object] | None = None) -> Plan:
    """Return the plan in a file, or the bundled example of that name, with `changes` to its keys."""
    return read_plan_file(source).plan(changes)


def save_plan(plan: Plan, path: str | os.PathLike[str], layout: Layout | None = None) -> None:
    """Write `plan`, keeping the comments of a plan already there. With `layout` it reopens without a search."""
    target = Path(path)
    try:
        template = read_plan_file(target.absolute()).text if target.is_file() else ""
    except (InputError, OSError):
        template = ""
    write_file(target, plan_bytes(with_saved_layout(plan, layout) if layout else plan, target, template))


def plan_bytes(plan: Plan, target: Path, template: str = "") -> bytes:
    saved = plan.saved if plan.saved and plan.saved.get("fingerprint") == plan.fingerprint() else None
    return plan_text(relocated(plan.entries, plan.folder, target.absolute().parent), saved, template).encode()


def relocated(entries: Entries, old_folder: Path | None, new_folder: Path) -> Entries:
    """Return the entries with their layout files named from another folder."""
    moved = dict(entries)
    for key in (f"{end}.layout" for end in ENDS):
        if key in moved and old_folder != new_folder and not Path(str(moved[key])).is_absolute():
            file = (old_folder or Path()).absolute() / str(moved[key])
            moved[key] = Path(os.path.relpath(file, new_folder) if file.drive == new_folder.drive else file).as_posix()
    return moved


def plan_text(entries: Entries, saved: Mapping[str, object] | None, template: str = "") -> str:
    """Return the TOML for these entries. Lines of `template` whose value stays are kept as they are."""
    import tomlkit

    document: Any = tomlkit.parse(template)
    old = document.unwrap()
    is_usual = all(name in ("format", "result") or (name in SECTIONS and f"[{name}]" in template) for name in old)
    if not is_usual or "format" not in old:
        document, old = tomlkit.parse(f"format = {FORMAT}\n"), {}
    document.pop("result", None)
    for section in SECTIONS:
        wanted = {
            key.partition(".")[2]: entries[key] for key in FIELDS if key in entries and key.startswith(f"{section}.")
        }
        for name in old.get(section, {}).keys() - wanted.keys():
            del document[section][name]
        for name, value in wanted.items():
            if old.get(section, {}).get(name) != value:
                item = tomlkit.item(value)
                if name == "positions_m" and isinstance(item, tomlkit.items.Array):
                    item.multiline(True)
                document.setdefault(section, tomlkit.table())[name] = item
    text = str(tomlkit.dumps(document)).rstrip() + "\n"
    if saved:
        text += "\n[result]\n# The layout found for this plan. It is ignored once the plan is changed.\n"
        text += "".join(
            f"{key} = {json.dumps(value)}\n".replace("[[", "[\n  [").replace("], [", "],\n  [")
            for key, value in saved.items()
        )
    return text
