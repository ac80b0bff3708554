"""Plan files (TOML), and the bundled examples."""

import os
import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from losmimo_core.basics.assets import bundled
from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.basics.messages import Either, say
from losmimo_core.files.atomic import write_file
from losmimo_core.files.plan_text import FORMAT, comments_in, plan_text, with_paths_escaped
from losmimo_core.pipeline.saved import holding
from losmimo_core.plan.entries import Entries, changed, drops_result, flatten
from losmimo_core.plan.fields.kinds import suggestion
from losmimo_core.plan.files.names import own_files, with_files_renamed
from losmimo_core.plan.plan import Plan, Source, make_plan
from losmimo_core.plan.sections import field_of
from losmimo_core.reading.text import decode, read_bytes
from losmimo_core.world.ends import ENDS
from losmimo_core.world.layout import Layout

Saved = Mapping[str, object]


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
        """Where the files that it names are looked for: beside the plan or, for an example, where the user is."""
        if self.is_example:
            return Path.cwd()
        real, beside_link = real_folder(self.path), self.path.parent
        names = [name for key, raw in self.entries.items() for name in own_files(field_of(key).kind, raw)]
        missing = [name for name in names if not os.path.exists(real / name)]  # noqa: PTH110
        return beside_link if missing and os.path.exists(beside_link / missing[0]) else real  # noqa: PTH110

    def plan(self, changes: Entries | None = None) -> Plan:
        plan = make_plan(changed(self.entries, changes or {}), self.folder)
        saved = None if drops_result(changes or {}) else self.saved
        return replace(plan, source=Source(self.path, self.text)).with_saved(saved)


def examples() -> dict[str, str]:
    """Return each bundled plan's name and title."""
    paths = sorted(
        bundled("resources", "examples").glob("*.toml"),
        key=lambda p: (p.stem != "paper-ula", "paper" not in p.stem, p.stem),
    )
    return {path.stem: _title_of_example(path) for path in paths}


@cache
def _title_of_example(path: Path) -> str:
    return str(read_plan_file(path).entries["project.name"])


@lru_cache(maxsize=4)
def made_up_measurement(text: str) -> Path | None:
    """Return the analyser's file that comes with the example whose plan file has this `text`, if any."""
    paths = bundled("resources", "examples").glob("*.s*p")
    return next((path for path in paths if read_plan_file(path.with_suffix(".toml")).text == text), None)


def _parsed(text: str) -> tuple[str, dict[str, Any]]:
    """Return the text and its tables. A word processor's quotes and spaces are undone where they make it unreadable."""
    try:
        escaped = with_paths_escaped(text)
        return escaped, tomllib.loads(escaped)
    except (ValueError, RecursionError):
        plain = with_paths_escaped(text.translate(str.maketrans("“”„\u00a0", '""" ')))
        return plain, tomllib.loads(plain)


def _hint(error: Exception) -> str:
    if re.search("Unescaped|hex value|Escaped character", str(error)):
        return "Write a backslash in a name or a note twice, or put that text in single quotes."
    return 'A quantity goes in straight quotes, as in distance = "3 m".'


def read_plan_file(source: str | os.PathLike[str]) -> PlanFile:
    path = Path(source)
    if not os.path.isfile(path) and path.name == str(source):  # noqa: PTH113 (Path.is_file raises on a very long name)
        names = [example.stem for example in bundled("resources", "examples").glob("*.toml")]
        if path.name.lower() in names:
            path = bundled("resources", "examples", f"{path.name.lower()}.toml")
        elif not os.path.exists(path):  # noqa: PTH110
            raise InputError(
                say(
                    "{} is no file and no example.{}{}",
                    quoted(source),
                    suggestion(path.name, names),
                    Either(" `losmimo examples` lists them."),
                )
            )
    text = decode(read_bytes(path), path.name)
    try:
        text, written = _parsed(text)
    except (ValueError, RecursionError) as error:
        raise InputError(say("{} is no valid plan file: {}. {}", path.name, error, _hint(error))) from None
    tables = {name.lower() if name.lower() in ("format", "result") else name: value for name, value in written.items()}
    version, saved = tables.pop("format", FORMAT), tables.pop("result", None)
    if not re.fullmatch("[1-9][0-9]{0,8}", str(version)):
        raise InputError(f"{quoted(version)} is no format number. Write format = {FORMAT}.", "format")
    if int(version) > FORMAT:
        raise InputError(
            f"{path.name} has format {version}, from a newer LoS MIMO Planner. "
            f"This one reads format {FORMAT}: update it."
        )
    file = PlanFile(flatten(tables), saved if isinstance(saved, dict) else None, path.absolute(), text)
    if file.saved and any(key.endswith(".layout") for key in file.entries):
        entries, saved = with_layout_files_settled(file.entries, file.saved, file.folder)
        return replace(file, entries=entries, saved=saved)
    return file


def load_plan(source: str | os.PathLike[str], changes: Mapping[str, object] | None = None) -> Plan:
    """Return the plan in a file, or the bundled example of that name, with `changes` to its keys."""
    return read_plan_file(source).plan(changes)


def save_plan(plan: Plan, path: str | os.PathLike[str], layout: Layout | None = None) -> None:
    """Write `plan`. With `layout` it reopens with those coordinates, and without a search.

    The comments are those of a plan already at `path`, or else those of the file that `plan` came from.
    """
    target = Path(path)
    existing = text_on_disk(target) or ""
    template = plan.source.text if plan.source and not comments_in(existing) else existing
    write_file(target, plan_bytes(holding(plan, layout) if layout else plan, target, template))


def text_on_disk(path: Path) -> str | None:
    """Return the text of the plan at `path`: None if there is no file, and "" if it is no readable plan."""
    try:
        return read_plan_file(path.absolute()).text if path.is_file() else None
    except (InputError, OSError):
        return ""


def has_changed(source: Source, target: Path) -> bool:
    """Whether writing to `target` would undo what another program did to `source` since it was read."""
    is_same_file = os.path.realpath(source.path) == os.path.realpath(target)
    return is_same_file and text_on_disk(target) not in (None, source.text)


def plan_bytes(plan: Plan, target: Path, template: str = "") -> bytes:
    return plan_text(relocated(plan.entries, plan.folder, real_folder(target)), plan.result, template).encode()


def real_folder(file: Path) -> Path:
    """Return the folder that holds a file, with all links followed."""
    return Path(os.path.realpath(file)).parent


def relocated(entries: Entries, old_folder: Path | None, new_folder: Path) -> Entries:
    """Return the entries with the files that they name named from another folder."""
    # The system takes ".." from where a link leads, and not from where the link stands.
    old, new = (Path(os.path.realpath(folder)) for folder in (old_folder or Path(), new_folder))

    def from_new_folder(name: Path) -> str:
        if name.is_absolute():
            return str(name)
        file = Path(os.path.realpath(old / name.parent), name.name)
        return Path(os.path.relpath(file, new) if file.drive == new.drive else file).as_posix()

    if old == new:
        return dict(entries)
    return {key: with_files_renamed(field_of(key).kind, raw, from_new_folder) for key, raw in entries.items()}


def named_from_within(entries: Entries, folder: Path) -> Entries:
    """Return the entries with the files inside `folder` named relative to it, so that the folder can move whole."""

    def shortened(name: Path) -> str:
        return (name.relative_to(folder) if name.is_relative_to(folder) else name).as_posix()

    return {key: with_files_renamed(field_of(key).kind, raw, shortened) for key, raw in entries.items()}


def with_layout_files_settled(entries: Entries, saved: Saved, folder: Path) -> tuple[Entries, Saved]:
    """Version 1.0 guessed how some layout files stand. Its result holds the positions that the user then accepted.

    Where such a file is now asked about, those positions take its place, so that no coordinate moves.
    """
    settled = entries
    for _ in range(len(ENDS) + 1):
        try:
            plan = make_plan(settled, folder)
        except InputError as error:
            end, _, name = (error.key or "").partition(".")
            positions = saved.get(f"{end}_positions_m")
            if not name.startswith("layout_") or positions is None:
                break
            settled = changed(settled, {f"{end}.positions_m": positions, f"{end}.pinned": entries.get(f"{end}.pinned")})
        else:
            was_saved_so = replace(plan, entries=entries).fingerprint() == saved.get("fingerprint")
            if settled is entries or not was_saved_so:
                break
            return settled, {**saved, "fingerprint": plan.fingerprint()}
    return entries, saved
