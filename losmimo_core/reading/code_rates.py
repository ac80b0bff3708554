"""The code rates in a table of modulations, and whether its bits already hold them."""

import math
import re

from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.reading.cells import Row

_TITLE = re.compile(r"(?i)\b(cod(e|ing)[ -]?(rate|ratio)?|fec|codierrate|cr|rc?)\b|^rate$")
_OTHER_THAN_RATE = re.compile(r"(?i)gain|overhead|db\b|bit/s|bps|length|size")
_FRACTION = re.compile(r"(?<![0-9.,])([0-9]{1,5}) ?/ ?([1-9][0-9]{0,4})(?![0-9])")
_DECIMAL = re.compile(r"([0-9]{0,3}[.,]?[0-9]{1,17}) ?(%?)")
_PERCENT = re.compile(r"(?i)%|per ?cent|prozent")
_NET = re.compile(r"(?i)\bnet|efficien|info|useful|payload|effective|/ ?hz")
_NAMED_ORDERS = {"bpsk": 2, "qpsk": 4}


def rate_column(header: Row, entries: list[Row], free: list[int]) -> int | None:
    """Return the one of the `free` columns that holds code rates. "Rate" and "Code" may head other things."""
    for column in free:
        title = header.text(column).replace("_", " ")
        if not _TITLE.search(title) or _OTHER_THAN_RATE.search(title):
            continue
        is_certain = re.search(r"(?i)(code|coding|fec)[ -]?rat", title) is not None
        if is_certain or any((rate_in(row.text(column), title) or 1) < 1 for row in entries):
            return column
    return None


def rate_in(text: str, title: str = "") -> float | None:
    """Return the rate in "3/4", "LDPC 3/4", "0.75" or "75 %", or None if there is none from 0 to 1."""
    rate = 0.0
    if fraction := _FRACTION.search(text):
        rate = int(fraction[1]) / int(fraction[2])
    elif decimal := _DECIMAL.fullmatch(text.lstrip("'")):
        number = float(decimal[1].replace(",", "."))
        # A workbook keeps 75 % as 0.75, whatever the title says.
        is_percent = decimal[2] or (number > 1 and _PERCENT.search(title))
        rate = number / (100 if is_percent else 1)
    return rate if 0 < rate <= 1 else None


def code_rate(row: Row, column: int, title: str) -> float:
    text = row.text(column)
    if text.lower() in ("-", "none", "uncoded", "off"):
        return 1.0
    rate = rate_in(text, title) if text.count("/") < 2 else None  # a spreadsheet makes a date of 3/4
    if rate is None:
        raise InputError(f"line {row.line}: {quoted(title)} is {quoted(text)}, but must be a rate such as 3/4 or 0.75.")
    return rate


def are_before_code(title: str, bits: list[tuple[str, float]]) -> bool:
    """Whether the bits under this title, each with its mode's name, are those of the bare constellations."""
    if _NET.search(title):
        return False
    return all(count.is_integer() and count >= named_bits(name) for name, count in bits)


def named_bits(name: str) -> float:
    """Return the bits that a name such as "64-QAM" implies, or 0."""
    order = re.search(r"(?i)(?<![0-9/])([1-9][0-9]{0,4})[ -]?(?:qam|a?psk)|qam[ -]?([1-9][0-9]{0,4})(?![0-9/])", name)
    if order:
        return math.log2(int(order[1] or order[2]))
    return math.log2(_NAMED_ORDERS.get(name[:4].lower(), 1))
