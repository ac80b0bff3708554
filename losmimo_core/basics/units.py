"""Reads and writes quantities as people type them. Values are SI; levels are dB; angles are radians."""

import math
import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial

from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.basics.messages import Length
from losmimo_core.basics.places import degrees_of

SPEED_OF_LIGHT = 299_792_458.0
WAVELENGTH_UNIT = "lambda"


@dataclass(frozen=True)
class Dimension:
    """A kind of quantity. `units` maps each unit to its factor, or to a function giving the base value.

    `hemispheres` makes it a latitude ("NS") or a longitude ("EW").
    """

    name: str
    example: str
    units: Mapping[str, float | Callable[[float], float]] = field(default_factory=dict)
    hemispheres: str = ""


def _dbm_from(milliwatts_per_unit: float) -> Callable[[float], float]:
    return lambda value: 10 * math.log10(value * milliwatts_per_unit) if value > 0 else -math.inf


METRES_PER_UNIT = {"m": 1.0, "cm": 0.01, "mm": 0.001, "km": 1000.0, "in": 0.0254, "ft": 0.3048}
_RARER_LENGTHS = {"usft": 1200 / 3937, "yd": 0.9144, "mi": 1609.344, "nmi": 1852.0, "um": 1e-6}
LENGTH = Dimension("length", "2.5 m", {**METRES_PER_UNIT, **_RARER_LENGTHS, WAVELENGTH_UNIT: math.nan})
FREQUENCY = Dimension("frequency", "28 GHz", {"Hz": 1.0, "kHz": 1e3, "MHz": 1e6, "GHz": 1e9, "THz": 1e12})
ANGLE = Dimension("angle", "30 deg", {"deg": math.pi / 180, "rad": 1.0, "mrad": 1e-3})
DEGREES_NORTH = Dimension("latitude", "48.1 N", ANGLE.units, "NS")
DEGREES_EAST = Dimension("longitude", "11.2 W", ANGLE.units, "EW")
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
    "um": "μm micron microns micrometer micrometers micrometre micrometres",
    "in": "inch inches in. \" ''",
    "ft": "foot feet ft. '",
    "usft": "ftus us-ft us_ft sft ussurveyfoot ussurveyfeet surveyfoot surveyfeet",
    "yd": "yds yard yards",
    "mi": "mile miles",
    "nmi": "nauticalmile nauticalmiles",
    "hz": "hertz",
    "khz": "kilohertz",
    "mhz": "megahertz",
    "ghz": "gigahertz",
    "thz": "terahertz",
    "w": "watt watts",
    "mw": "milliwatt milliwatts",
    "db": "decibel decibels",
    "%": "percent",
    "k": "kelvin",
    "mbar": "millibar millibars",
    "deg": "° degs degree degrees",
    "rad": "radian radians",
    "°c": "c degc celsius",
    "°f": "f degf",
    "mm/h": "mm/hr mm/hour mmh mmperhour",
    "in/h": "in/hr in/hour inch/h inch/hr inches/hr inches/hour inchesperhour",
    "g/m3": "g/m^3",
    **{
        f"{prefix}bit/s": " ".join(prefix + rate for rate in ("bps", "b/s", "b/sec", "bits/s", "bit/sec", "bits/sec"))
        for prefix in ("", "k", "m", "g")
    },
}
_CANONICAL = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_PLAIN_SIGNS = {"-": "−–‐‑", "'": "’‘′´", '"': "”“″", "°": "º˚", "/": "⁄", "": "\u200b\ufeff"}
_FRACTIONS = {"½": " 1/2", "¼": " 1/4", "¾": " 3/4", "⅛": " 1/8", "⅜": " 3/8", "⅝": " 5/8", "⅞": " 7/8"}
_SIGNS = str.maketrans({sign: plain for plain, signs in _PLAIN_SIGNS.items() for sign in signs} | _FRACTIONS)
_QUANTITY = re.compile(r"([+-]?[.,]?[0-9](?:[0-9.,]|[ '][0-9]{3})*(?:[eE][+-]?[0-9]+)?)\s*(\D.*)?")
_GROUPED = r"[+-]?[1-9][0-9]{0,2}(?:[%s ' ][0-9]{3})+"
_PLAIN = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_EITHER_WAY = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_FEET_AND_INCHES = re.compile(
    r"""(?P<sign>[+-]?)
    (?:(?P<feet>[0-9]+)\s*(?:'|ft\.?|feet|foot)[\s-]*)?
    (?:(?P<inches>[0-9]{1,2}(?:\.[0-9]+)?)(?![0-9/])[\s-]*)?
    (?:(?P<above>[0-9]{1,2})/(?P<below>2|4|8|16|32|64))?
    \s*(?P<mark>"|''|in\.?|inch|inches)?""",
    re.VERBOSE | re.IGNORECASE,
)
_BYTE_RATE = re.compile(r"[kKmMgG]?(?:B|(?i:bytes?))(?:ps|(?i:/s|/sec))")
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


def refuse_if_grouped_or_decimal(digits: str, raw: object) -> None:
    """Ask about "1,500", which is a thousand times more in some countries than in others."""
    if _EITHER_WAY.fullmatch(digits):
        decimal, grouped = digits.replace(",", "."), re.sub("[.,]", "", digits)
        decimal = decimal if "," in digits else f"{float(decimal):g}"
        raise InputError(f"{quoted(raw)} could mean {decimal} or {grouped}. Write one of those.")


def _imperial_length(text: str) -> tuple[float, str] | None:
    """Read feet with inches, and inches with a fraction: 12' 6", 12 ft 6 in, 6 1/2"."""
    match = _FEET_AND_INCHES.fullmatch(text)
    if not match or not (match["above"] or (match["feet"] and match["inches"])):
        return None
    fraction = int(match["above"]) / int(match["below"]) if match["above"] else 0.0
    inches = float(match["inches"] or 0) + fraction
    sign = -1 if match["sign"] == "-" else 1
    if fraction >= 1:  # 11/2 may be 1 1/2 with its space lost
        return None
    if match["feet"]:
        return (sign * (int(match["feet"]) + inches / 12), "ft") if inches < 12 else None
    return (sign * inches, "in") if match["mark"] else None


def _in_a_form_of_its_own(text: str, dimension: Dimension) -> tuple[float, str] | None:
    """Read what is not simply a number and a unit."""
    if dimension.hemispheres:
        degrees = degrees_of(text, dimension.name, dimension.hemispheres)
        if degrees is None and _PLAIN.fullmatch(text):
            degrees = float(text)
        return None if degrees is None else (degrees, "deg")
    if dimension is not LENGTH or len(text) > _LONGEST_QUANTITY:
        return None
    if fraction := re.fullmatch(r"(?i)(?:λ|lambda) ?/ ?([1-9][0-9]{0,3})", text):
        return 1 / int(fraction[1]), WAVELENGTH_UNIT
    return _imperial_length(text)


def number_and_unit(raw: object, dimension: Dimension) -> tuple[float, str]:
    """Return the number and the unit of a typed quantity, such as (2.5, "m") for "2,5 m"."""
    text = tidy(str(raw))
    if special := _in_a_form_of_its_own(text, dimension):
        return special
    digits, spelled = split_quantity(text) or ("", "")
    if "," in digits:
        refuse_if_grouped_or_decimal(digits, raw)
    number = read_number(digits, decimal_mark_of(digits) or ".")
    unit = find_unit(spelled, dimension)
    if number is None or (unit is None and dimension.hemispheres):
        raise InputError(f'{quoted(raw)} is no {dimension.name}. Write one such as "{dimension.example}".')
    if dimension is BIT_RATE and _BYTE_RATE.fullmatch(spelled):
        bits = f"{spelled[0].upper().replace('K', 'k')}bit/s".removeprefix("B")
        raise InputError(f"{quoted(raw)} could be bits or bytes. Write {digits} {bits} or {8 * number:g} {bits}.")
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
    return Length(metres / METRES_PER_UNIT[unit], partial(format_number, digits=digits), unit)


def format_height(metres: float) -> str:
    """Return an antenna's height, without the "m", to the centimetre."""
    text = f"{metres:.2f}"
    return text.removesuffix("0") if metres >= 10 else text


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
