"""Windows paths pasted between a plan's double quotes, where TOML would take each backslash for an escape."""

import re

from losmimo_core.plan.named_files import File, Files
from losmimo_core.plan.sections import FIELDS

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
