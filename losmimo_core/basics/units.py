"""Reads and writes quantities as people type them. Values are SI; levels are dB; angles are radians."""

import math
import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from losmimo_core.basics.errors import InputError, quoted

SPEED_OF_LIGHT = 299_792_458.0
WAVELENGTH_UNIT = "lambda"


@dataclass(frozen=True)
class Dimension:
    """A kind of quantity. `units` maps each unit to its factor, or to a function giving the base value."""

    name: str
    example: str
    units: Mapping[str, float | Callable[[float], float]] = field(default_factory=dict)


def _dbm_from(milliwatts_per_unit: float) -> Callable[[float], float]:
    return lambda value: 10 * math.log10(value * milliwatts_per_unit) if value > 0 else -math.inf


METRES_PER_UNIT = {"m": 1.0, "cm": 0.01, "mm": 0.001, "km": 1000.0, "in": 0.0254, "ft": 0.3048}
LENGTH = Dimension("length", "2.5 m", {**METRES_PER_UNIT, "um": 1e-6, WAVELENGTH_UNIT: math.nan})
FREQUENCY = Dimension("frequency", "28 GHz", {"Hz": 1.0, "kHz": 1e3, "MHz": 1e6, "GHz": 1e9, "THz": 1e12})
ANGLE = Dimension("angle", "30 deg", {"deg": math.pi / 180, "rad": 1.0, "mrad": 1e-3})
LEVEL = Dimension("level", "20 dB", {"dB": 1.0})
GAIN = Dimension("gain", "38 dBi", {"dBi": 1.0, "dB": 1.0, "dBd": lambda value: value + 2.15})
POWER = Dimension(
    "power", "20 dBm", {"dBm": 1.0, "dBW": lambda value: value + 30, "mW": _dbm_from(1), "W": _dbm_from(1e3)}
)
RAIN_RATE = Dimension("rain rate", "25 mm/h", {"mm/h": 1.0, "in/h": 25.4})
TEMPERATURE = Dimension(
    "temperature", "15 °C", {"°C": lambda value: value + 273.15, "K": 1.0, "°F": lambda value: (value + 459.67) / 1.8}
)
PRESSURE = Dimension("pressure", "1013 hPa", {"hPa": 1.0, "mbar": 1.0, "kPa": 10.0, "Pa": 0.01})
DENSITY = Dimension("density", "7.5 g/m3", {"g/m3": 1.0})
SHARE = Dimension("share", "5 %", {"%": 0.01})
BIT_RATE = Dimension("bit rate", "10 Gbit/s", {"bit/s": 1.0, "kbit/s": 1e3, "Mbit/s": 1e6, "Gbit/s": 1e9})
NUMBER = Dimension("number", "2", {"": 1.0})

_SPELLINGS = {
    WAVELENGTH_UNIT: "λ lambdas wavelength wavelengths wl",
    "m": "meter meters metre metres",
    "cm": "centimeter centimeters centimetre centimetres",
    "mm": "millimeter millimeters millimetre millimetres",
    "km": "kilometer kilometers kilometre kilometres",
    "um": "μm",
    "in": 'inch inches "',
    "ft": "foot feet '",
    "deg": "° degree degrees",
    "rad": "radian radians",
    "°c": "c degc celsius",
    "°f": "f degf",
    "mm/h": "mm/hr mmh",
    "g/m3": "g/m^3",
    "bit/s": "bps",
    "kbit/s": "kbps",
    "mbit/s": "mbps",
    "gbit/s": "gbps",
}
_CANONICAL = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_SIGNS = str.maketrans({"−": "-", "–": "-", "‐": "-", "‑": "-", "’": "'", "º": "°", "\u200b": "", "\ufeff": ""})
_QUANTITY = re.compile(r"([+-]?[.,]?[0-9](?:[0-9.,]|[ '][0-9]{3})*(?:[eE][+-]?[0-9]+)?)\s*(\D.*)?")
_GROUPED = r"[+-]?[1-9][0-9]{0,2}(?:[%s ' ][0-9]{3})+"
_PLAIN = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_EITHER_WAY = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_LONGEST_QUANTITY = 80


def tidy(text: str) -> str:
    """Return text with typographic signs and spaces made plain."""
    return text.strip() if text.isascii() else unicodedata.normalize("NFKC", text.translate(_SIGNS)).strip()


def find_unit(text: str, dimension: Dimension) -> str | None:
    """Return the unit of `dimension` that `text` spells, in any letter case."""
    spelled = tidy(text).lower().replace(" ", "")
    spelled = _CANONICAL.get(spelled, spelled)
    return next((unit for unit in dimension.units if unit.lower() == spelled), None)


def split_quantity(text: str) -> tuple[str, str] | None:
    """Return the digits and the unit of a text that starts with a number."""
    match = _QUANTITY.fullmatch(tidy(text)) if len(text) <= _LONGEST_QUANTITY else None
    return (match[1], match[2] or "") if match else None


def decimal_mark_of(digits: str) -> str | None:
    """Return the decimal mark that a number proves; None for "12" and for "1,234"."""
    marks = [letter for letter in digits if letter in ".,"]
    if not marks or _EITHER_WAY.fullmatch(digits):
        return None
    if marks.count(marks[-1]) > 1:
        return "." if marks[-1] == "," else ","
    return marks[-1]


def read_number(digits: str, decimal_mark: str) -> float | None:
    """Return the value of `digits`, or None if they are no finite number with this decimal mark."""
    grouping = "," if decimal_mark == "." else "."
    whole, mark, fraction = digits.partition(decimal_mark)
    if re.fullmatch(_GROUPED % grouping, whole):
        whole = re.sub(r"[.,' ]", "", whole)
    plain = whole + ("." if mark else "") + fraction
    if grouping in whole or not _PLAIN.fullmatch(plain):
        return None
    return float(plain) if math.isfinite(float(plain)) else None


def number_and_unit(raw: object, dimension: Dimension) -> tuple[float, str]:
    """Return the number and the unit of a typed quantity, such as (2.5, "m") for "2,5 m"."""
    text = tidy(str(raw))
    if dimension is LENGTH and (fraction := re.fullmatch(r"(?i)(?:λ|lambda) ?/ ?([1-9][0-9]{0,3})", text)):
        return 1 / int(fraction[1]), WAVELENGTH_UNIT
    digits, spelled = split_quantity(text) or ("", "")
    if "," in digits and _EITHER_WAY.fullmatch(digits):
        raise InputError(
            f"{quoted(raw)} could mean {digits.replace(',', '.')} or {digits.replace(',', '')}. Write one of those."
        )
    number = read_number(digits, decimal_mark_of(digits) or ".")
    if number is None:
        raise InputError(f'{quoted(raw)} is no {dimension.name}. Write one such as "{dimension.example}".')
    unit = find_unit(spelled, dimension)
    if unit is None:
        if dimension is NUMBER:
            raise InputError(f"{quoted(raw)} must be a plain number, with no unit.")
        fault = f"has the unknown unit {quoted(spelled)}" if spelled else "has no unit"
        raise InputError(f'{quoted(raw)} {fault}. Use {", ".join(dimension.units)}, as in "{dimension.example}".')
    return number, unit


def to_base(number: float, unit: str, dimension: Dimension, wavelength: float | None = None) -> float:
    """Return `number` of `unit` in the dimension's base unit. `wavelength` [m] gives λ its length."""
    if unit == WAVELENGTH_UNIT:
        if wavelength is None:
            raise InputError("a length in wavelengths needs a valid frequency.")
        return number * wavelength
    conversion = dimension.units[unit]
    return conversion(number) if callable(conversion) else number * conversion


def parse_quantity(raw: object, dimension: Dimension, wavelength: float | None = None) -> float:
    """Return a typed quantity in its base unit."""
    return to_base(*number_and_unit(raw, dimension), dimension, wavelength)


def format_number(value: float, digits: int = 4) -> str:
    """Return `value` to that many significant digits, with no exponent where a reader expects none."""
    rounded = float(f"{value:.{digits}g}") + 0.0
    return f"{rounded:.0f}" if 10**digits <= abs(rounded) < 1e12 else f"{rounded:.{digits}g}"


def length_unit_for(metres: float) -> str:
    """Return the unit in which a length of this size reads best."""
    return "mm" if 0 < abs(metres) < 0.99995 else "m" if abs(metres) < 1000 else "km"


def format_length(metres: float, digits: int = 4) -> str:
    unit = length_unit_for(metres)
    return f"{format_number(metres / METRES_PER_UNIT[unit], digits)} {unit}"


def _with_prefix(value: float, unit: str, digits: int) -> str:
    factor, prefix = next((p for p in ((1e9, "G"), (1e6, "M"), (1e3, "k")) if value >= p[0]), (1.0, ""))
    return f"{format_number(value / factor, digits)} {prefix}{unit}"


def format_frequency(hertz: float) -> str:
    return _with_prefix(hertz, "Hz", 6)


def format_bit_rate(bits_per_second: float) -> str:
    return _with_prefix(round(bits_per_second), "bit/s", 4)


def exact_metres(metres: float) -> str:
    """Return a length as a plan value that reads back to the same float."""
    return f"{float(metres)!r} m"
