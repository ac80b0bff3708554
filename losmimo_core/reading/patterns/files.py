"""Tells a pattern file's format from what is in it, since makers use many endings."""

import re
from functools import lru_cache
from pathlib import Path

from losmimo_core.basics.errors import InputError
from losmimo_core.basics.messages import say
from losmimo_core.basics.units import tidy
from losmimo_core.reading.patterns import msi, nsma
from losmimo_core.reading.patterns.cuts import Line, PatternFile, is_row
from losmimo_core.reading.patterns.radio_mobile import read_radio_mobile
from losmimo_core.reading.text import decode, read_bytes

PATTERN_LINES = 200_000
_LONGEST_LINE = 300
_COMMENT = re.compile(r"!.*|(?:^|\s)(?:#(?![A-Z/0]+[!?]|N/A)|//).*")


def read_pattern_file(path: str | Path) -> PatternFile:
    return _pattern_in(read_bytes(Path(path)), Path(path).name)


@lru_cache(maxsize=4)
def _pattern_in(data: bytes, name: str) -> PatternFile:
    text = decode(data, name)
    if text.count("\n") > PATTERN_LINES:
        raise InputError(f"{name} has more than the limit of {PATTERN_LINES} lines.")
    lines = [(number, bare) for number, line in enumerate(text.split("\n"), 1) if (bare := _bare(line))]
    try:
        return _read(lines)
    except InputError as error:
        raise InputError(say("{}: {}", name, error.reason)) from None


def _bare(line: str) -> str:
    """Return a line without its comment, and without the quotes and empty cells that a spreadsheet adds."""
    text = _COMMENT.sub("", tidy(line[:_LONGEST_LINE]).replace('"', ""))
    return text.rstrip(" \t,;|").lstrip(" \t;|")


def _read(lines: list[Line]) -> PatternFile:
    if any((entry := nsma.ENTRY.match(text)) and entry[1].upper() in ("PATCUT", "GUNITS") for _, text in lines):
        return nsma.read_nsma(lines)
    if any(msi.CUT_TITLE.match(text) for _, text in lines):
        return msi.read_msi(lines)
    if lines and is_row(lines[0][1]):
        return read_radio_mobile(lines)
    raise InputError("it is no antenna pattern. MSI (Planet), NSMA and Radio Mobile .ant files are read.")
