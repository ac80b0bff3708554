"""What the words of a data sheet mean: its headings, its units, and its lines when they come from a PDF."""

import re

from losmimo_core.basics.units import BIT_RATE, POWER, Dimension, find_unit, split_quantity
from losmimo_core.reading.cells import Row

MODULATION = re.compile(r"(?i)qam|psk")
_LONGEST_HEADING = 100
# The first match counts, so "SNR threshold" is an SNR, and "Code rate" is nothing.
_ROLES = {
    "": r"consum|supply|aufnahme|cod(e|ing) ?rate|fec rate|symbol ?rate|baud|error rate$|system gain|overload|eirp"
    r"|back.?off|noise fig|max\w* (rsl|rx|input|receive)|efficiency|/hz",
    "snr": r"^(?!.*dbm).*\b(snr|sinr|cnr|c/n|s/n|mse)\b",
    "threshold": r"thresh|sensitiv|\bsens\b|\brsl\b|switch|(up|down).?shift|(rx|receiver?) (level|power)"
    r"|empfindlich|schwell|seuil|sensibili|umbral|soglia",
    "power": r"power|\bp ?(tx|out)\b|\btx\b(?!.*(rate|capac))|leistung|puissance|poten[cz]",
    "rate": r"rate\b|capaci|throughput|speed|kapazit|durchsatz|d[eé]bit|\b[kmg](bit/s|bps|b/s)",
    "name": r"modula[tcz]|\b(mod|mode|name|profile|scheme|mcs|acm)\b",
}
_UNIT_WORD = r"[kmg]?(?:bits?/s(?:ec)?|bps|b/s)|db[mw]?|m?w|[mg]hz"
_QUALIFIER = r"rx|tx|receiver?|transmit(?:ter)?|output|max\.?|min\.?|user|net|data|bit|ethernet|required|code|symbol"
_HEADING = re.compile(
    rf"(?i)(?<!\S)(?:(?:{_QUALIFIER}) )*"
    r"(?:modulation|mode|rate|capacity|throughput|threshold|sens|switching|power|pout|snr|c/n)"
)
_NUMBER = re.compile(r"[-+]?[0-9][-0-9.,/*]*(?:[A-Za-z/]*(?:/s|ps|dB[mW]?))?|-+|(?i:n/?a)")
_FOOTNOTE = re.compile(r"\s*(?:[*†‡]+|[(\[]\w[)\]])$")


def role_of(heading: str) -> str:
    """Return what a column holds: name, rate, threshold, power, snr, or "" for anything else."""
    if len(heading) > _LONGEST_HEADING or quantity_in(heading):
        return ""
    words = _spaced(heading).lower()
    return next((role for role, pattern in _ROLES.items() if re.search(pattern, words)), "")


def unit_in(heading: str, dimension: Dimension) -> str:
    """Return the unit that a heading names, as it is spelt there, or ""."""
    words = re.findall(r"[A-Za-z/]+", re.sub(r"(?i)bits?[_ ](?:per[_ ])?s\b", "bit/s", heading))
    spellings = [part for word in words for part in (word, word.partition("/")[2], word + "/s") if part]
    return next((spelling for spelling in spellings if find_unit(spelling, dimension)), "")


def quantity_in(cell: str) -> tuple[str, str] | None:
    """Return the digits and the unit of a cell that holds a rate or a level, whatever footnote it points to."""
    bare = _FOOTNOTE.sub("", cell[:_LONGEST_HEADING]).lstrip("'")
    digits, unit = split_quantity(re.sub(r"^([-+]) ", r"\1", bare)) or ("", "")
    is_known = unit.lower() in ("", "db") or find_unit(unit, BIT_RATE) or find_unit(unit, POWER)
    return (digits, unit) if digits and is_known else None


def is_blank(cell: str) -> bool:
    return re.fullmatch(r"(?i)[-—x. ]*|#?n[/.]?a\.?|tb[dc]|none", cell) is not None


def _spaced(heading: str) -> str:
    return re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])|(?<=[RT]x)(?=[A-Z])|[_\s]+", " ", heading)


def regrouped(row: Row) -> Row:
    """Return a line that only spaces divide with its words put together again, as "16 QAM" and "74 Mbit/s"."""
    words = [row.text(column) for column in range(len(row.cells))]
    line = " ".join(words)
    starts = [match.start() for match in _HEADING.finditer(line)]
    if len(starts) >= 3 and not MODULATION.search(line):
        stops = [*starts[1:], len(line)]
        return Row(
            row.line, tuple(line[start:stop].strip() for start, stop in zip([0, *starts[1:]], stops, strict=True))
        )
    cells: list[str] = []
    for word in re.sub(r"(?i)\b([0-9]+) (?=qam|a?psk)", "\\1\0", line).split():
        follows_number = bool(cells and _NUMBER.fullmatch(cells[-1]))
        is_unit = follows_number and re.fullmatch(_UNIT_WORD, word, re.IGNORECASE)
        is_size = cells and cells[-1].upper() == "QAM" and word.isdigit()
        is_code_rate = cells and re.fullmatch(r"[0-9]+/[0-9]+", word)
        starts_cell = not cells or follows_number or _NUMBER.fullmatch(word) or _is_next_modulation(cells[-1], word)
        if is_unit or is_size or is_code_rate or not starts_cell:
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return Row(row.line, tuple(cell.replace("\0", " ") for cell in cells), row.is_comment)


def _is_next_modulation(cell: str, word: str) -> bool:
    return bool(MODULATION.search(word) and (MODULATION.search(cell) or role_of(cell) == "name"))
