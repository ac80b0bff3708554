"""Touchstone 1 and 2, as a network analyser saves its S-parameters."""

import re
from array import array
from dataclasses import dataclass, field

import numpy as np

from losmimo_core.basics.arrays import Phasors, Reals
from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.basics.units import tidy
from losmimo_core.reading.measured.held import HERTZ, Held, check_size, nearest_point

_ENDING = re.compile(r"(?i)\.[syzgh](\d{1,6})p(?:\.txt)?$")
_KEYWORD = re.compile(r"\[([^\]]*)\](.*)")
_OPTION_WORD = r"(?:[kmgt]?hz|[syzgh]|ri|ma|db|r(?:[ \t]*[\d.]+)+)"
_SIGNATURE = re.compile(rf"(?im)^[ \t]*(?:\[version\][ \t]*2|#(?:[ \t]*{_OPTION_WORD}\b){{3,4}}[ \t]*(?:!|$))")
_NOISE_NUMBERS = 5


@dataclass
class _Content:
    options: str | None = None
    keywords: dict[str, str] = field(default_factory=dict)
    numbers: "array[float]" = field(default_factory=lambda: array("d"))
    last_line_length: int = 0


def is_touchstone(text: str, name: str) -> bool:
    return bool(_ENDING.search(name) or _SIGNATURE.search(text[:100_000]))


def read_touchstone(text: str, name: str, carrier: float) -> Held:
    """Return S at the sweep's point nearest to the `carrier` [Hz]."""
    if (ending := _ENDING.search(name)) and not re.search(r"(?i)\[version\]", text[:100_000]):
        check_size(int(ending[1]), name)
    content = _content(text, name)
    hertz, form = _options(content.options or "", name)
    ports = _port_count(content.keywords, name)
    shape = content.keywords.get("matrix format", "full")
    if shape not in ("full", "lower", "upper"):
        raise InputError(f"{name} has the [Matrix Format] {quoted(shape)}. It must be Full, Lower or Upper.")
    entries = ports * ports if shape == "full" else ports * (ports + 1) // 2
    records = _records(content, ports, 1 + 2 * entries, name)
    with np.errstate(all="ignore"):  # what is not finite is refused by name later
        sweep = records[:, 0] * hertz
        point = nearest_point(sweep, carrier, name)
        values = _complex(records[point, 1::2], records[point, 2::2], form)
    matrix = _square(values, ports, shape)
    if ports == 2 and shape == "full" and _runs_by_columns(content.keywords, name):
        matrix = matrix.T
    remarks = []
    if content.options is None:
        remarks.append(f"{name} has no option line, so it is read as GHz, magnitudes and degrees.")
    if "version" in content.keywords and "end" not in content.keywords:
        remarks.append(f"{name} has no [End], so its last number may be cut short.")
    return Held(matrix, float(sweep[point]), is_network=True, remarks=tuple(remarks))


def _content(text: str, name: str) -> _Content:
    content = _Content()
    is_skipping, references_left = False, 0
    for number, whole_line in enumerate(text.split("\n"), 1):
        line = tidy(whole_line.partition("!")[0]).lower()
        if match := _KEYWORD.match(line):
            keyword, line = " ".join(match[1].replace("-", " ").split()), match[2].strip()
            if is_skipping and keyword not in ("end information", "end"):
                continue
            if keyword == "mixed mode order":
                raise InputError(f"{name} holds mixed-mode parameters. Save single-ended S-parameters.")
            content.keywords[keyword] = line
            if keyword == "end":
                break
            if keyword == "number of ports":
                _port_count(content.keywords, name)
            is_skipping = keyword in ("begin information", "noise data")
            references_left = _port_count(content.keywords, name) if keyword == "reference" else 0
            if keyword not in ("reference", "network data"):
                continue
        if is_skipping or not line:
            continue
        if line.startswith("#"):
            content.options = line[1:] if content.options is None else content.options
        elif references_left > 0:
            references_left -= len(line.split())
        else:
            numbers = _numbers(line, f"{name}, line {number}")
            content.numbers.extend(numbers)
            content.last_line_length = len(numbers)
    return content


def _numbers(line: str, place: str) -> list[float]:
    if "," in line:  # a decimal comma, unless points or spaces show that it parts the numbers
        line = line.replace(",", " " if "." in line or ", " in line else ".")
    numbers = []
    for word in line.split():
        try:
            numbers.append(float(word))
        except ValueError:
            raise InputError(f"{place}: {quoted(word)} is no number.") from None
    return numbers


def _options(line: str, name: str) -> tuple[float, str]:
    """Return the frequencies' unit [Hz] and the numbers' form."""
    words = re.sub(r"\br(?:\s*\(?\d[-+\d.,ej)]*)+", " ", line).split()
    for word in words:
        if word in ("y", "z", "g", "h"):
            raise InputError(f"{name} holds {word.upper()}-parameters. Only S-parameters are a channel: save those.")
        if word not in (*HERTZ, "s", "r", "ri", "ma", "db"):
            raise InputError(f"{name} has the unknown word {quoted(word)} in its option line, which starts with #.")
    units = {word for word in words if word in HERTZ} or {"ghz"}
    forms = {word for word in words if word in ("ri", "ma", "db")} or {"ma"}
    if len(units) > 1 or len(forms) > 1:
        raise InputError(f"{name} names two units or two formats in its option line, which starts with #.")
    return HERTZ[units.pop()], forms.pop()


def _port_count(keywords: dict[str, str], name: str) -> int:
    ending = _ENDING.search(name)
    stated = keywords.get("number of ports", ending[1] if ending else None)
    if stated is None:
        raise InputError(f"{name} does not say how many ports it has. Give it its ending back, such as .s4p for 4.")
    if not re.fullmatch(r"0*[1-9][0-9]{0,8}", stated):
        raise InputError(f"{name} gives {quoted(stated)} as its number of ports.")
    check_size(int(stated), name)
    return int(stated)


def _records(content: _Content, ports: int, length: int, name: str) -> Reals:
    """Return a row of `length` numbers for each frequency."""
    numbers = np.array(content.numbers)
    if not len(numbers):
        raise InputError(f"{name} holds no measurement.")
    starts = numbers[::length]
    falls = np.flatnonzero(starts[1:] <= starts[:-1])
    if len(falls):
        end = (falls[0] + 1) * length
        may_have_noise = ports == 2 and "version" not in content.keywords
        if not may_have_noise or content.last_line_length != _NOISE_NUMBERS or (len(numbers) - end) % _NOISE_NUMBERS:
            raise InputError(
                f"{name}: the frequencies do not rise after point {falls[0] + 1}. "
                f"A number is missing or repeated, or the file does not have {ports} ports."
            )
        numbers = numbers[:end]
    if left := len(numbers) % length:
        raise InputError(
            f"{name} is cut short, or does not have {ports} ports: its last frequency has {left} of {length} numbers."
        )
    records = numbers.reshape(-1, length)
    stated = content.keywords.get("number of frequencies")
    if stated is not None and stated.lstrip("0") != str(len(records)):
        raise InputError(f"{name} gives {quoted(stated)} as its [Number of Frequencies], but holds {len(records)}.")
    return records


def _complex(first: Reals, second: Reals, form: str) -> Phasors:
    if form == "ri":
        return np.asarray(first + 1j * second)
    magnitude = 10 ** (first / 20) if form == "db" else first
    return np.asarray(magnitude * np.exp(1j * np.radians(second)))


def _square(values: Phasors, ports: int, shape: str) -> Phasors:
    if shape == "full":
        return values.reshape(ports, ports)
    rows, columns = np.tril_indices(ports) if shape == "lower" else np.triu_indices(ports)
    matrix = np.empty((ports, ports), complex)
    matrix[rows, columns] = matrix[columns, rows] = values
    return matrix


def _runs_by_columns(keywords: dict[str, str], name: str) -> bool:
    """Whether a 2-port runs 11, 21, 12, 22, as it always does in version 1."""
    order = keywords.get("two port data order", "" if "version" in keywords else "21_12")
    if order not in ("21_12", "12_21"):
        raise InputError(f"{name} needs a [Two-Port Data Order] of 12_21 or 21_12, to tell S21 from S12.")
    return order == "21_12"
