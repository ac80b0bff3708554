"""A plan as TOML. What a person wrote in the file stays: its comments, its order and its spelling."""

import json
import re
import tomllib
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from losmimo_core.basics.errors import InputError
from losmimo_core.plan.entries import Entries, flatten, known_key
from losmimo_core.plan.files.names import File, Files
from losmimo_core.plan.lists import items_in
from losmimo_core.plan.sections import FIELDS, LISTS

FORMAT = 1
_RESULT_COMMENT = "# The layout found for this plan. It is ignored once the plan is changed."
# Strings are matched too, because a # inside one starts no comment.
_STRING_OR_COMMENT = re.compile(
    r'''"""(?:\\.|[^\\])*?"{3,5}|\'\'\'.*?'{3,5}|"(?:\\.|[^"\\\n])*"|'[^'\n]*'|(?P<comment>\#[^\r\n]*)''', re.DOTALL
)

_FILE_KEYS = {key.partition(".")[2] for key, field in FIELDS.items() if isinstance(field.kind, File | Files)}
# Comments and strings are matched whole, because what stands in them is no key.
_TOKEN = re.compile(
    r"""(?P<key>[\w-]+|"[\w.-]+"|'[\w.-]+')[ \t]*=|[\w-]+|\#[^\n]*"""
    r'''|"""(?:\\.|[^\\])*?(?:"{3,5}|\\?\Z)|\'\'\'.*?(?:'{3,5}|\Z)|"(?:\\.|[^"\\\n])*"?|'[^'\n]*'?''',
    re.DOTALL,
)
_VALUE_ENDS = r"(?=[ \t]*(?:[,\]}#\r\n]|\Z))"
# No file's name holds a tab or a line break, so these are the only escapes that one can mean.
_ESCAPED_PATH = re.compile(r'("""|")(?:[^"\\\n]|\\[\\"]|\\u[0-9a-fA-F]{4}|\\U00[0-9a-fA-F]{6})*\1' + _VALUE_ENDS)
_PASTED_PATH = re.compile(r'("""|")(?P<path>[^"\n]*)\1' + _VALUE_ENDS)


def plan_text(entries: Entries, saved: Mapping[str, object] | None, template: str = "") -> str:
    """Return the TOML for these entries. Lines of `template` whose value stays are kept as they are."""
    fresh = f"format = {FORMAT}\n"
    text = _edited_if_possible(template, entries) or _edited(fresh, entries)
    kept = {comment for comment, _ in comments_in(text)}
    if orphans := [line for comment, line in comments_in(template) if comment not in kept]:
        text += "\n" + "".join(f"{line}\n" if line.startswith("#") else f"# {line}\n" for line in orphans)
    if saved:
        text += f"\n[result]\n{_RESULT_COMMENT}\n"
        text += "".join(
            f"{key} = {json.dumps(value)}\n".replace("[[", "[\n  [").replace("], [", "],\n  [")
            for key, value in saved.items()
        )
    return text


def comments_in(text: str) -> list[tuple[str, str]]:
    """Return each comment that a person wrote, with the whole line that it stands on."""
    found = []
    for match in _STRING_OR_COMMENT.finditer(text):
        if match["comment"] and match["comment"] != _RESULT_COMMENT:
            line_start = text.rfind("\n", 0, match.start()) + 1
            found.append((match["comment"].strip(), text[line_start : match.end()].strip()))
    return found


def _edited_if_possible(template: str, entries: Entries) -> str | None:
    """Return the edited template, unless it is so unusual that the result would not read back as `entries`."""
    from tomlkit.exceptions import TOMLKitError

    with suppress(TOMLKitError, InputError, ValueError, KeyError):
        text = _edited(template, entries)
        tables = {name: table for name, table in tomllib.loads(text).items() if name.lower() != "format"}
        if flatten(tables) == flatten(entries):
            return text
    return None


def _edited(template: str, entries: Entries) -> str:
    import tomlkit

    document: Any = tomlkit.parse(template)
    if "format" not in map(str.lower, document):
        document = tomlkit.parse(f"format = {FORMAT}\n{template}")
    for name in [name for name in document if name.lower() == "result"]:
        del document[name]
    written = _written_keys(document.unwrap())
    for key, (section, name, value) in written.items():
        table = document[section] if section else document
        if key not in entries:
            del table[name]
        elif entries[key] != value:
            table[name] = _item(key, entries[key])
    spellings = {name.lower(): name for name in document}
    for key in FIELDS:
        if key in entries and key not in written:
            section, _, name = key.partition(".")
            document.setdefault(spellings.get(section, section), tomlkit.table())[name] = _item(key, entries[key])
    for table in LISTS:
        _edit_list(document, spellings.get(table, table), items_in(entries, table))
    return str(tomlkit.dumps(document)).rstrip() + "\n"


def _edit_list(document: Any, name: str, items: list[dict[str, object]]) -> None:
    """Write a list of tables. An item that the file holds unchanged keeps its lines, wherever it has moved."""
    import tomlkit

    written = document.get(name, [])
    unchanged = list(written) if isinstance(written, list) else []
    if [table.unwrap() for table in unchanged] == items and (items or name not in document):
        return
    tables = tomlkit.aot()
    for item in items:
        same = next((table for table in unchanged if table.unwrap() == item), None)
        tables.append(item if same is None else same)
    if items:
        document[name] = tables
    else:
        del document[name]


def _written_keys(tables: Mapping[str, object]) -> dict[str, tuple[str, str, object]]:
    """Return for each plan key its table's name (if any) and its own, as the file spells them, and its value."""
    written: dict[str, tuple[str, str, object]] = {}
    for outer, content in tables.items():
        if outer.lower() in LISTS:
            continue
        if isinstance(content, Mapping):
            written |= {known_key(f"{outer}.{name}"): (outer, name, value) for name, value in content.items()}
        elif outer.lower() != "format":
            written[known_key(outer)] = ("", outer, content)
    return written


def _item(key: str, value: Any) -> object:
    import tomlkit

    if key.startswith("measurement.") and isinstance(value, str) and value.isprintable() and "'" not in value:
        return tomlkit.string(value, literal=True)  # JSON's quotes then need no backslashes
    item = tomlkit.item(value)
    if key.endswith(".positions_m") and isinstance(item, tomlkit.items.Array):
        item.multiline(True)
    return item


def with_paths_escaped(text: str) -> str:
    """Return a plan's text with the backslashes of pasted file names doubled. All other strings stay as they are."""
    if "\\" not in text:
        return text
    pieces, done, names_files = [], 0, False
    while token := _TOKEN.search(text, done):
        pieces.append(text[done : token.start()])
        if token["key"]:
            names_files = _is_file_key(token["key"])
        is_suspect = names_files and not token["key"] and not _ESCAPED_PATH.match(text, token.start())
        pasted = _PASTED_PATH.match(text, token.start()) if is_suspect else None
        pieces.append(_escaped(pasted["path"]) if pasted else token[0])
        done = (pasted or token).end()
    return "".join(pieces) + text[done:]


def _is_file_key(written: str) -> bool:
    last = written.strip("\"'").rpartition(".")[2]
    return last.lower().replace("-", "_") in _FILE_KEYS


def _escaped(path: str) -> str:
    """Return the TOML string for a path, of whose backslashes some may be doubled already."""
    network_mark = "\\" if path.startswith("\\\\") else ""
    meant = network_mark + re.sub(r"\\+", r"\\", path)
    return '"' + meant.replace("\\", "\\\\") + '"'
