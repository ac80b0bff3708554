"""A planner's words for the names that a plan file and the command line use."""

import re

from losmimo_core.designs.methods import METHODS
from losmimo_core.plan.entries import caption
from losmimo_core.plan.kinds import Choice
from losmimo_core.plan.sections import FIELDS, ITEM_FIELDS, field_of

_UNITS = ("m", "cm", "mm", "km", "in", "ft", "usft", "yd", "mi", "nmi", "um")
_ITEM_KEYS = [rf"{table}\.[0-9]+\.(?:{'|'.join(fields)})" for table, fields in ITEM_FIELDS.items()]
KEY = re.compile(rf"(?<![\w./\\-])(?:{'|'.join([*map(re.escape, FIELDS), *_ITEM_KEYS])})(?![\w-]|\.\w)")

_METHOD = "|".join(sorted(METHODS, key=len, reverse=True))
# Most of the names are ordinary words too, so they count only where a method is meant.
_NAMED_METHOD = re.compile(
    rf"(?:(?<=\b[Uu]se )|(?<=\bby )|(?<=Trying )|(?<=Tried )|(?<=adopt )|(?<=\bonly )|(?<=\bthe method ))"
    rf"(?:{_METHOD})(?![\w-]| [a-z]{{5,}})"
    rf"|(?:^|(?<=[:,] )|(?<=\bso )|(?<=\())(?:{_METHOD})(?= is for| has nothing|: |\))"
    rf"|\b(?:[Ff]reeform|uniform-search|subarrays-search|independent-subarrays)\b"
)


_PHRASES = [
    (re.compile(pattern), words)
    for pattern, words in (
        (r"Say it with this key, or with (?=--set)", "Answer in this field, such as: "),
        (r"--set [\w.]+=", ""),
        (r"Say it with --[a-z]+ .*", "Say which when you import the file."),
        (r" \(--plan, or [^)]*\)", ", with an end's Layout file"),
        (r" \(--columns, or --format [^)]*\)", " under Columns or Surveyor's format"),
        (r" with --columns", " under Columns"),
        (r", or give a file an end with --tx and --rx", ", or choose its end under Use as"),
        (r" \(as the extension, or with --format\)", ""),
        (r" \(--[a-z-]+\)", ""),
        (r",? or losmimo [a-z]+ --[a-z]+", ""),
        (r" `losmimo examples` lists them\.", ""),
        (r"Write KEY=START:STOP:COUNT.*", "Give a start, a stop and a number of steps."),
        (r"one key, or two different keys", "one value, or two different ones"),
        (r"The plan's table \[result\] is damaged\..*", "The layout saved with this plan is damaged."),
        (
            r"The paraxial approximation is not valid: the arrays are large for this distance \(",
            "The arrays are too large at this distance for the simple spacing formula (not paraxial: ",
        ),
        (r"both (dn1|geoclimatic_factor) and (\w+)", r"both environment.\1 and environment.\2"),
        (r"(?<=[^.] )(min_capacity|min_throughput)", r"design.\1"),
        (r"give max_size", "give an area"),
        (r"or geoclimatic_factor", "or environment.geoclimatic_factor"),
        (r"\bthe freeform method", "freeform"),
    )
]

WARNING_TITLES = {
    "antennas_coincide": "antennas on one spot",
    "behind_surface": "behind a wall or the ground",
    "exceeds_mounting_area": "outside the mounting area",
    "fresnel_zone": "too little clearance",
    "low-rank": "few streams",
    "no-mode": "too weak for any modulation",
    "no_rectangular_grid": "no rectangular grid suits",
    "off-path": "trees or buildings off the path",
    "outside_model_range": "outside a model's range",
    "partial-availability": "availability from one cause alone",
    "paraxial_invalid": "too near for the formula (not paraxial)",
    "unavailable": "availability not met",
}


def method_name(name: str) -> str:
    """Return a method's title without the paper's name, for a sentence or a narrow place."""
    return METHODS[name].title.partition(" (")[0]


def option_words(key: str, option: str) -> str:
    """Return one of a choice's options as the window shows it."""
    field = field_of(key)
    if option in field.words or option in _UNITS:
        return field.words.get(option, option)
    is_known = isinstance(field.kind, Choice) and option in field.kind.options
    return option.replace("-", " ").capitalize() if is_known else option


def _field_name(match: re.Match[str]) -> str:
    is_heading = match.string[match.end() : match.end() + 1] == ":"
    return caption(match[0]) if is_heading else f"‘{caption(match[0])}’"


def _warning_titles(text: str) -> str | None:
    """Read a list of warnings' codes, as the table of methods has it."""
    parts = text.split("; ")
    titles = [WARNING_TITLES.get(part) or WARNING_TITLES.get(part.replace(" ", "_")) for part in parts]
    return "; ".join(title or part for title, part in zip(titles, parts, strict=True)) if any(titles) else None


def without_flags(text: str) -> str:
    """Return a message without its advice for the command line."""
    for pattern, words in _PHRASES:
        text = pattern.sub(words, text)
    return text


def planners_words(text: str) -> str:
    """Return a message of the core with fields, methods and warnings named as in the window."""
    if text in METHODS:
        return METHODS[text].title
    if titles := _warning_titles(text):
        return titles
    text = KEY.sub(_field_name, text)
    return _NAMED_METHOD.sub(lambda match: f"‘{method_name(match[0].lower())}’", text)
