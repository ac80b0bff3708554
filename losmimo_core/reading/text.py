"""The one place where a user's file becomes text."""

import codecs
import re
from pathlib import Path

from losmimo_core.basics import limits
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.messages import say

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LEGACY_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp932", "gb18030", "mac_roman", "cp850"]


def read_start(path: Path, count: int = 4096) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(count)
    except (OSError, ValueError) as error:
        raise InputError(say("{} cannot be read: {}.", path, getattr(error, "strerror", None) or error)) from None


def read_bytes(path: Path) -> bytes:
    data = read_start(path, limits.FILE_BYTES + 1)
    if len(data) > limits.FILE_BYTES:
        raise InputError(f"{path.name} is larger than the limit of {limits.FILE_BYTES // 10**6} MB.")
    return data


def decode(data: bytes, name: str) -> str:
    """Return a file's text, with plain line ends and no byte-order mark."""
    try:
        text = data.decode(_encoding_of(data)).rstrip("\x00\x1a")
    except UnicodeDecodeError:
        raise InputError(f"{name} is damaged, or is no text file. Save it again as UTF-8 text.") from None
    if re.search(r"[\x00-\x08\x0e-\x1f]", text):
        raise InputError(f"{name} is no text file. Save it as CSV, plain text or xlsx.")
    return re.sub(r"\r*\n|\r", "\n", text.replace("\ufeff", ""))


def _encoding_of(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:2000].rstrip(b"\x00")
    if head.count(0) > len(head) / 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    if _decodes(data, "utf-8"):
        return "utf-8"
    # Detectors misjudge a few accents among many digits, and those are nearly always Windows-1252.
    if _decodes(data, "cp1252") and not re.search(rb"[\x80-\xff]{4}", data):
        return "cp1252"
    from charset_normalizer import from_bytes

    guess = from_bytes(data, cp_isolation=_LEGACY_CODE_PAGES).best()
    return guess.encoding if guess else "latin-1"


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True
