"""Reads a modem's table of modulations: a name, the bits a symbol and the SNR needed, in text or a workbook."""

import re
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from losmimo_core.basics.errors import AmbiguityError, Doubt, InputError, Read, quoted
from losmimo_core.basics.messages import say
from losmimo_core.basics.units import read_number, split_quantity
from losmimo_core.reading.cells import WORKBOOK_STARTS, Row, read_sheet
from losmimo_core.reading.code_rates import are_before_code, code_rate, rate_column, rate_in
from losmimo_core.reading.text import decode, read_bytes
from losmimo_core.world.radio import Modulation

MOST_MODULATIONS = 200

_MOST_LINES = 5000
_LONGEST_NAME = 60
_BITS_RANGE = (0.01, 24.0)
_SNR_RANGE_DB = (-30.0, 100.0)
_TITLES = {
    "name": re.compile(r"(mode|modulation|scheme|profile|mcs)?(name)?"),
    "bits": re.compile(r"(net)?bits?(per)?(sym|symbol)?|(spectral)?efficiency"),
    "snr_db": re.compile(r"(required|min|minimum)?((snr|sinr|cnr|cn|sn|esn0)(threshold|required|min)?|threshold)(db)?"),
}
_HARMLESS = re.compile(
    r"(?i)bit/s|b/s|bps|dbm|dbw|hz|through|capacity|data ?rate|bit ?rate|sensitiv|power|back.?off|width|gain|order"
    r"|note|remark|comment|name|\b(mcs|mode|modulation|profile|index|id|no|nr|number|level|points|states|m|ber|evm|rsl)\b|^#$"
)
_BRACKETED = re.compile(r"[(\[]([^)\]]*)[)\]]")
_ADVICE = "The first row must hold the titles name, bits and snr_db."


def read_modulations(path: Path) -> Read[tuple[Modulation, ...]]:
    """Return the file's modulations, the slowest first."""
    rows = _rows(read_bytes(path), path.name)
    try:
        table, doubts = _table(rows)
        return Read(table, tuple(Doubt(f"{path.name}: {doubt}") for doubt in doubts))
    except InputError as error:
        raise InputError(say("{}: {}", path.name, error.reason)) from None


def has_modulation_titles(row: Row) -> bool:
    return bool(_titled_columns(row))


def _rows(data: bytes, name: str) -> list[Row]:
    if not data.startswith(WORKBOOK_STARTS):
        text = decode(data, name).rstrip()
        if text.count("\n") > _MOST_LINES:
            raise InputError(f"{name} has more than {_MOST_LINES} lines. The limit is {MOST_MODULATIONS} modulations.")
        # The separator is found by the plain numbers that it leaves, and "22 dB" is none.
        data = re.sub(r'(?im)(?<=\d)[^\S\n\t]?dB(?= *(?:[,;|\t"]|$))', "", text).encode()
    try:
        return read_sheet(data, name).rows
    except AmbiguityError as error:
        raise InputError(say("{} Save the table of modulations in a file of its own.", error.question)) from None


def _table(rows: list[Row]) -> tuple[tuple[Modulation, ...], list[str]]:
    header = next((row for row in rows if _titled_columns(row)), None)
    body = [row for row in rows if not row.is_comment and (header is None or row.line > header.line)]
    columns = _titled_columns(header) if header else _untitled_columns(body)
    width = _width(header) if header else len(columns)
    entries = [row for row in body if _is_entry(row, columns)]
    if not entries:
        raise InputError("there are no modulations under the titles.")
    if len(entries) > MOST_MODULATIONS:
        raise InputError(f"there are {len(entries)} modulations. The limit is {MOST_MODULATIONS}.")
    by_line = {row.line: _modulation(row, columns, width) for row in entries}
    titles = header or Row(0, ())
    free = [column for column in range(max(map(_width, entries))) if column not in columns.values()]
    rates = rate_column(titles, entries, free)
    doubts = _unread(titles, body, columns, [column for column in free if column != rates])
    is_gross = are_before_code(titles.text(columns["bits"]), [(mode.name, mode.bits) for mode in by_line.values()])
    if is_gross and rates is not None:
        modes = _after_code(by_line, {row.line: code_rate(row, rates, titles.text(rates)) for row in entries})
    else:
        _check_consistent(by_line)
        modes = list(by_line.values())
        if is_gross and (coded := [mode.name for mode in modes if "/" in mode.name and rate_in(mode.name)]):
            doubts.append(
                f"{quoted(coded[0])} names a code rate that its bits do not hold, so the throughput is too high. "
                "Add a column code_rate, or give the bits after the code."
            )
    return tuple(sorted(set(modes), key=lambda entry: (entry.bits, entry.snr_db, entry.name))), doubts


def _after_code(gross: dict[int, Modulation], rates: dict[int, float]) -> list[Modulation]:
    """Return the modes with their net bits, without those that a faster one beats at a lower SNR."""
    net = {line: replace(mode, bits=mode.bits * rates[line]) for line, mode in gross.items()}
    try:
        _check_consistent(net)
    except InputError:  # 16-QAM at 5/6 does beat 64-QAM at 1/2: that is no slip
        _check_consistent(gross)
    modes = list(net.values())
    return [mode for mode in modes if not any(m.bits > mode.bits and m.snr_db < mode.snr_db for m in modes)]


def _unread(titles: Row, body: list[Row], columns: dict[str, int], free: list[int]) -> list[str]:
    """Return doubts on the `free` columns that hold numbers of unknown meaning, and on rows that hold no mode."""
    doubts = []
    entries = [row for row in body if _is_entry(row, columns)]
    for column in free:
        title, texts = titles.text(column), [row.text(column) for row in entries]
        counts_rows = texts in ([str(first + n) for n in range(len(texts))] for first in (0, 1))
        has_numbers = any(re.match(r"[-+.,]?[0-9]", text) or rate_in(text) for text in texts)
        if has_numbers and not counts_rows and not _HARMLESS.search(title.replace("_", " ")):
            name = quoted(title) if title else column + 1
            doubts.append(f"the column {name} is not read. If it changes the bits or the SNR, work it into them.")
    for row in body:
        has_digits = all(re.search("[0-9]", row.text(columns[title])) for title in ("bits", "snr_db"))
        if has_digits and not _is_entry(row, columns) and not _is_titles_or_sum(row):
            doubts.append(f"line {row.line} is not read: its bits and its SNR are no plain numbers.")
    return doubts[:10]


def _titled_columns(row: Row) -> dict[str, int]:
    """Return the column of each title, or nothing if this is no row of titles."""
    found: dict[str, list[int]] = {title: [] for title in _TITLES}
    for column in range(len(row.cells)):
        letters = re.sub(r"[^a-z0-9]", "", _BRACKETED.sub("", row.text(column).lower()))
        for title, spellings in _TITLES.items():
            if letters and spellings.fullmatch(letters):
                found[title].append(column)
    if not all(found.values()):
        return {}
    for title in ("bits", "snr_db"):
        if len(found[title]) > 1:
            raise InputError(f"line {row.line} has {len(found[title])} columns that could be {title}. Keep one.")
    snr_title = row.text(found["snr_db"][0])
    if re.search(r"(?i)dbm|dbw|linear", snr_title):
        raise InputError(f"line {row.line}: {quoted(snr_title)} is no SNR in dB. Give the SNR that each mode needs.")
    names = sorted(found["name"], key=lambda column: not re.search("(?i)name|modulation", row.text(column)))
    return {"name": names[0], "bits": found["bits"][0], "snr_db": found["snr_db"][0]}


def _untitled_columns(rows: list[Row]) -> dict[str, int]:
    """Without titles the order is name, bits, SNR, provided that the bits are whole and so cannot be the SNRs."""
    filled = [row for row in rows if _width(row) > 1]
    if not filled:
        raise InputError("no row holds a name, a number of bits and an SNR, as in: QPSK, 2, 8.8")
    bits, snrs = [_number(row, 1) for row in filled], [_number(row, 2) for row in filled]
    for row, row_bits, snr in zip(filled, bits, snrs, strict=True):
        if _width(row) != 3 or row_bits is None or snr is None or not row_bits.is_integer():
            raise InputError(f"the columns cannot be told apart. {_ADVICE}")
    if sum(filter(None, bits)) >= sum(filter(None, snrs)):
        raise InputError(f"the columns cannot be told apart. {_ADVICE}")
    return {"name": 0, "bits": 1, "snr_db": 2}


def _width(row: Row) -> int:
    return max(column for column, cell in enumerate(row.cells) if cell != "") + 1


def _is_titles_or_sum(row: Row) -> bool:
    return bool(_titled_columns(row)) or row.text(0).lower().rstrip(":") in ("total", "sum", "mean", "average", "summe")


def _is_entry(row: Row, columns: dict[str, int]) -> bool:
    """Remarks, sums, and rows of units or repeated titles are no entries. A modulation that lacks its numbers is."""
    name = row.text(columns["name"])
    if _is_titles_or_sum(row):
        return False
    if any(_number(row, columns[title]) is not None for title in ("bits", "snr_db")):
        return True
    return re.match(r"(?i)\d*[ -]?(qam|[a-z]?psk)", name) is not None


def _number(row: Row, column: int) -> float | None:
    digits, unit = split_quantity(row.text(column).lstrip("'")) or ("", "")
    if unit.lower() not in ("", "db", "bit", "bits"):
        return None
    # No value here reaches a thousand, so a comma can only be a decimal mark.
    return read_number(digits.replace(",", "."), ".")


def _modulation(row: Row, columns: dict[str, int], width: int) -> Modulation:
    if any(_number(row, column) is not None for column in range(width, len(row.cells))):
        raise InputError(
            f"line {row.line} has {_width(row)} cells under {width} titles. "
            "If its cells hold commas or spaces, save the file with semicolons."
        )
    name = " ".join(row.text(columns["name"]).split())
    if not 0 < len(name) <= _LONGEST_NAME:
        raise InputError(f"line {row.line}: the modulation needs a name of 1 to {_LONGEST_NAME} letters.")

    def value(title: str, least: float, most: float) -> float:
        number = _number(row, columns[title])
        if number is None or not least <= number <= most:
            typed = quoted(row.text(columns[title]))
            raise InputError(f"line {row.line}: {title} is {typed}, but must be a number from {least:g} to {most:g}.")
        return number

    return Modulation(name, value("bits", *_BITS_RANGE), value("snr_db", *_SNR_RANGE_DB))


def _check_consistent(by_line: dict[int, Modulation]) -> None:
    """A slipped decimal point would otherwise promise the highest rate in the deepest fade."""
    ordered = sorted(by_line.items(), key=lambda item: (item[1].bits, item[1].snr_db))
    for (slow_line, slow), (fast_line, fast) in pairwise(ordered):
        if fast.snr_db < slow.snr_db:
            raise InputError(
                f"{quoted(fast.name)} on line {fast_line} carries more bits than {quoted(slow.name)} on line "
                f"{slow_line}, yet needs less SNR. Correct the numbers, or delete the slower one."
            )
