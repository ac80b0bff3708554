"""A modem's levels and stream SNRs: typed, pasted or in a file."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from losmimo_core.basics import limits
from losmimo_core.basics.errors import Doubt, InputError, Read, quoted
from losmimo_core.basics.units import tidy
from losmimo_core.reading.cells import WORKBOOK_STARTS, Row, every_reading
from losmimo_core.reading.measured.values import Label, label_in, words_of
from losmimo_core.reading.text import decode, read_bytes
from losmimo_core.world.measurement import Level, Readings

_ROLES = {
    "snr": {"snr", "sinr", "snir", "cinr", "mer"},
    "level": {"level", "rsl", "rssi", "dbm"},
    "stream": {"stream", "layer"},
    "port": {"pol", "polarisation", "polarization"},
    "from": {"from", "tx", "sender", "transmitter"},
    "to": {"to", "rx", "receiver"},
}
_LEVELS, _STREAMS = {"from", "to", "level"}, {"stream", "snr"}
_NAMING = {"antenna", "ant", "port", "label", "name", "id", "no", "number", "index", "spatial", "mimo"}
_SEPARATORS = "\t;|, "
# Between spaces, "tx 1 V", "1 V", "stream 1", "-45 dBm" and "Level (dBm)" are each one cell.
_WORD = re.compile(r'(?i)"[^"]*"|(?:(?:[tr]x|stream) (?=\d))?\S+(?: [vh](?!\S))?(?: [(\[]?dbm?[)\]]?(?!\S))?')
_VALUE = re.compile(r"(?i)([+-]? ?(?:\d+[.,]?\d*|[.,]\d+)(?:e[+-]?\d+)?) ?(dbm?)?")
_NO_VALUE = re.compile(r"(?i)-*|#?n/?a|nan|none|null")
_MOST_DECIBELS = 300
_HOW = "Title the columns from, to, level_dbm; or stream, snr_db."


@dataclass
class _Gathered:
    levels: dict[tuple[str, str, str], float] = field(default_factory=dict)
    streams: dict[str, float] = field(default_factory=dict)
    left_out: dict[str, list[int]] = field(default_factory=dict)

    def leave_out(self, row: Row, reason: str) -> None:
        self.left_out.setdefault(reason, []).append(row.line)


def read_readings(source: Path | str, name: str = "The readings") -> Read[Readings]:
    """Read a file, or the text itself, which messages then call `name`."""
    if isinstance(source, Path):
        data, name = read_bytes(source), source.name
    else:
        data = source.encode(errors="replace")
    if len(data) > limits.FILE_BYTES:
        raise InputError(f"{name}: the text is larger than the limit of {limits.FILE_BYTES // 10**6} MB.")
    found = _Gathered()
    header, columns = Row(0, ()), dict[str, int]()
    for row in reading_rows(data, name):
        if titled := _columns(row):
            header, columns = row, titled
            _check_titles(header, name)
        elif row.is_comment:
            continue
        elif not columns and _is_labelled_level(row):
            _take_level(row, {"from": 0, "to": 1, "level": 2}, found, name)
        elif columns:
            _take(row, header, columns, found, name)
        elif all(label_in(row.text(column)) for column in (0, 1)) or _VALUE.fullmatch(row.text(1)):
            found.leave_out(row, "no titles stand above")
    if not found.levels and not found.streams:
        raise InputError(f"{name}: no level or SNR was found. {_HOW}")
    doubts = [f"{name}: {_lines(lines)} left out, since {reason}." for reason, lines in found.left_out.items()]
    if any(dbm > 0 for dbm in found.levels.values()):
        doubts.append(f"{name}: a received level is above 0 dBm. Is its minus sign missing?")
    levels = tuple(Level(sender, hearer, dbm, port) for (sender, hearer, port), dbm in found.levels.items())
    return Read(Readings(levels, tuple(found.streams.items()), name), tuple(map(Doubt, doubts)))


def are_readings(first_rows: list[Row]) -> bool:
    return any(_columns(row) or _is_labelled_level(row) for row in first_rows)


def _lines(lines: list[int]) -> str:
    listed = ", ".join(map(str, lines[:8])) + (f" and {len(lines) - 8} more" if len(lines) > 8 else "")
    return f"line {listed} is" if len(lines) == 1 else f"lines {listed} are"


def reading_rows(data: bytes, name: str) -> Iterator[Row]:
    """Each table is parted as its titles are: two that were pasted from two places may differ."""
    if data.startswith(WORKBOOK_STARTS):
        for rows in every_reading(data, name, limits.MEASURED_ROWS)[0].values():
            yield from rows
        return
    lines = decode(data, name).rstrip().split("\n")
    if len(lines) > limits.MEASURED_ROWS:
        raise InputError(f"{name} has more than {limits.MEASURED_ROWS} lines, which is the limit.")
    separator = ""
    for number, line in enumerate(lines, 1):
        ways = {mark: _split(line[:2000], number, mark) for mark in _SEPARATORS if mark in line}
        marks = [mark for mark in ways if mark != " "] or list(ways)  # spaces part titles only where nothing else does
        separator = next((mark for mark in marks if _columns(ways[mark])), separator)
        row = ways.get(separator) or next(iter(ways.values()), None) or _split(line[:2000], number, " ")
        if not all(re.fullmatch(r"[-=:+]*", str(cell)) for cell in row.cells):
            yield row


def _split(line: str, number: int, separator: str) -> Row:
    bare = re.sub(r"^\s*(?:#|//|%|!)+(?![,;\t|])", "", line)
    if separator == " ":
        cells = [word.strip('"') for word in _WORD.findall(bare)]
    else:
        cells = next(csv.reader([bare], delimiter=separator, skipinitialspace=True), [])
    return Row(number, tuple(map(tidy, cells)), is_comment=bare != line)


def _role(title: str) -> str | None:
    words = set(words_of(title))
    if words == {"port"}:
        return "port"
    role = next((role for role, known in _ROLES.items() if known & words), None)
    # A data sheet's "TX power" or "Rate per stream" names no antenna and no stream.
    has_other_words = role in ("from", "to", "stream") and bool(words - _ROLES[role] - _NAMING)
    return None if has_other_words or re.search(r"\d", title) else role


def _columns(row: Row) -> dict[str, int]:
    """Return the column of each role, if the row holds a table's titles."""
    roles = {role: column for column, cell in enumerate(row.cells) if (role := _role(str(cell)))}
    return roles if set(roles) >= _LEVELS or set(roles) >= _STREAMS else {}


def _check_titles(header: Row, name: str) -> None:
    roles = [_role(str(cell)) for cell in header.cells]
    for title, role in zip(header.cells, roles, strict=True):
        if role and roles.count(role) > 1:
            raise InputError(f"{name}, line {header.line}: several columns could be {quoted(role)}. Keep one of them.")
        if role in ("level", "snr") and {"dbw", "mw", "w", "dbuv", "dbμv", "linear"} & set(words_of(title)):
            raise InputError(f"{name}: {quoted(title)} has another unit. Give levels in dBm and SNRs in dB.")


def _is_labelled_level(row: Row) -> bool:
    """TX1, RX2, -45 needs no titles."""
    labels = [label_in(row.text(column)) for column in (0, 1)]
    ends = {label.end for label in labels if label}
    return ends == {"TX", "RX"} and bool(_VALUE.fullmatch(row.text(2))) and not any(row.cells[3:])


def _take(row: Row, header: Row, columns: dict[str, int], found: _Gathered, name: str) -> None:
    if sum(cell != "" for cell in row.cells) == 1:
        found.leave_out(row, "there is no reading")
        return
    if any(cell != "" for cell in row.cells[len(header.cells) :]):
        raise InputError(f"{name}, line {row.line} has more cells than titles. Write decimals with a point.")
    if set(columns) >= _LEVELS and any(row.text(columns[role]) for role in _LEVELS):
        _take_level(row, columns, found, name)
    if set(columns) >= _STREAMS and any(row.text(columns[role]) for role in _STREAMS):
        stream, snr = row.text(columns["stream"]), _decibels(row, columns["snr"], found, name)
        if label := label_in(stream):
            stream = f"{label.end}{label.number} {label.port}".strip()
        if not stream:
            raise InputError(f"{name}, line {row.line}: the stream has no name or number.")
        if snr is not None and found.streams.setdefault(stream, snr) != snr:
            raise InputError(f"{name}, line {row.line}: the stream {quoted(stream)} already has another SNR.")


def _take_level(row: Row, columns: dict[str, int], found: _Gathered, name: str) -> None:
    sender, hearer = _label(row, columns["from"], name), _label(row, columns["to"], name)
    is_return = sender.end == "RX" or hearer.end == "TX"
    ends = ("RX", "TX") if is_return else ("TX", "RX")
    if sender.end and sender.end == hearer.end:
        raise InputError(f"{name}, line {row.line}: both antennas are at the {sender.end} end.")
    stated = row.text(columns["port"])[:1].upper() if "port" in columns else ""
    if stated not in ("V", "H", ""):
        raise InputError(f"{name}, line {row.line}: the port {quoted(row.text(columns['port']))} must be V or H.")
    ports = {sender.port, hearer.port, stated} - {""}
    dbm = _decibels(row, columns["level"], found, name)
    path = (f"{ends[0]}{sender.number}", f"{ends[1]}{hearer.number}", min(ports, default=""))
    if len(ports) > 1:
        found.leave_out(row, "a level across polarisations is not judged")
    elif dbm is not None and found.levels.setdefault(path, dbm) != dbm:
        raise InputError(f"{name}, line {row.line}: {path[0]} to {path[1]} already has another level.")


def _label(row: Row, column: int, name: str) -> Label:
    label = label_in(row.text(column))
    if label is None or label.number < 1:
        raise InputError(f"{name}, line {row.line}: {quoted(row.text(column))} is no antenna such as TX1, RX2 V or 1.")
    return label


def _decibels(row: Row, column: int, found: _Gathered, name: str) -> float | None:
    text = row.text(column).removeprefix("'")
    if _NO_VALUE.fullmatch(text):
        found.leave_out(row, "there is no reading")
        return None
    match = _VALUE.fullmatch(text)
    value = float(match[1].replace(",", ".").replace(" ", "")) if match else None
    if value is None or abs(value) > _MOST_DECIBELS:
        raise InputError(f"{name}, line {row.line}: {quoted(text)} is no reading in decibels.")
    return value
