"""What a column holds, from its heading alone. A heading with a word that is not known here holds nothing."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass

from losmimo_core.basics.units import DEGREES_EAST, DEGREES_NORTH, FREQUENCY, LENGTH, Dimension, find_unit

Keys = Mapping[str, Dimension | None]
"""The plan's keys, each with the dimension of its value, if that has a unit."""

NAME, UNUSED = "name", "unused"
ANGLES = {"latitude": DEGREES_NORTH, "longitude": DEGREES_EAST}
PARTS = ("minutes", "seconds", "hemisphere")
HEIGHTS = ("existing_height", "min_height", "max_height")
_OF_A_DISH = (*HEIGHTS, "diameter")
_LETTERS = {"tx": "a", "rx": "b"}


def _own_meanings() -> dict[str, tuple[tuple[str, ...], Dimension | None]]:
    meanings: dict[str, tuple[tuple[str, ...], Dimension | None]] = {
        NAME: (("project.name",), None),
        "frequency": (("link.frequency",), FREQUENCY),
        "return_frequency": (("link.return_frequency",), FREQUENCY),
        "polarisation": (("radio.polarisation",), None),
    }
    for end, letter in _LETTERS.items():
        meanings[f"{letter}_site"] = (f"site.{end}_name",), None
        meanings |= {f"{letter}_{angle}": ((f"site.{end}_{angle}",), None) for angle in ANGLES}
        meanings |= {f"{letter}_{what}": ((f"{end}.{what}",), LENGTH) for what in _OF_A_DISH}
        meanings[f"{letter}_ground"] = (f"site.{end}_ground",), LENGTH
    meanings |= {what: ((f"tx.{what}", f"rx.{what}"), LENGTH) for what in _OF_A_DISH}
    for letter in _LETTERS.values():
        meanings |= {f"{letter}_{angle}_{part}": ((), None) for angle in ANGLES for part in PARTS}
    return meanings


MEANINGS = _own_meanings()
"""What a column can hold, besides any plan key: the keys that it fills, and the dimension of its unit."""
_BY_KEY = {keys[0]: meaning for meaning, (keys, _) in MEANINGS.items() if len(keys) == 1}

_ENDS = {
    "a": "a 1 tx near local from left start transmit transmitter source origin",
    "b": "b 2 z rx far remote to right receive receiver target destination",
}
_FILLERS = "site station standort end side of the in main primary tr"
_DISH = "antenna ant antenne dish"
_ABOVE_GROUND = "agl ground cenline centerline centreline cl existing"
_ABOVE_SEA = "amsl asl msl masl sea nn"
_HEIGHT = "height ht hgt hohe hauteur altura antennenhohe"
_LEVELS = f"above mean level {_ABOVE_GROUND} {_ABOVE_SEA}"
_OF_AN_ANGLE = "deg degree degrees d decimal dec dd dms wgs gps north south east west n s e w"
_PART_WORDS = {
    "minutes": "min mins minute minutes m",
    "seconds": "sec secs second seconds",
    "hemisphere": "hemisphere hemi hem direction dir ns ew",
}
_OF_A_PLACE = " ".join([_OF_AN_ANGLE, *_PART_WORDS.values()])
# What it holds, the words of which it needs one, and those that it may have as well. The first that fits counts.
_VOCABULARY = (
    ("latitude", "latitude lat breite breitengrad latitud", _OF_A_PLACE),
    ("longitude", "longitude lon long lng langengrad longitud", _OF_A_PLACE),
    ("frequency", "frequency freq frequenz frequence frecuencia", "centre center carrier channel design return go"),
    ("polarisation", "polarisation polarization pol polarity", _DISH),
    ("diameter", "diameter diam dia durchmesser diametre diametro", f"{_DISH} size"),
    ("diameter", "size", _DISH),
    ("ground", "ground elevation elev terrain", f"{_HEIGHT} level mean above {_ABOVE_SEA}"),
    ("min_height", "min minimum lowest", f"{_HEIGHT} {_DISH} {_LEVELS}"),
    ("max_height", "max maximum highest tower mast structure", f"{_HEIGHT} {_DISH} {_LEVELS}"),
    ("existing_height", f"{_HEIGHT} agl cenline centerline centreline", f"{_DISH} {_LEVELS} current"),
    ("name", "name nom nombre id hop link path", "no number ref"),
)


@dataclass(frozen=True)
class Heading:
    """`meaning` is one of `MEANINGS`, a plan key or `UNUSED`. `is_ours` says that the plan's conventions hold."""

    meaning: str = UNUSED
    unit: str | None = None
    words: frozenset[str] = frozenset()
    is_ours: bool = False

    def has_any(self, words: str) -> bool:
        return not self.words.isdisjoint(words.split())

    @property
    def datum(self) -> str | None:
        """What a height counts from, "ground" or "sea", if the heading says."""
        if self.has_any(_ABOVE_SEA):
            return "sea"
        is_said = self.is_ours or self.has_any(_ABOVE_GROUND) or not self.meaning.endswith("existing_height")
        return "ground" if is_said else None

    @property
    def names_a_dish(self) -> bool:
        return self.has_any(f"{_DISH} antennenhohe")


def keys_of(meaning: str) -> tuple[str, ...]:
    return MEANINGS[meaning][0] if meaning in MEANINGS else () if meaning == UNUSED else (meaning,)


def dimension_of(meaning: str, keys: Keys) -> Dimension | None:
    return MEANINGS[meaning][1] if meaning in MEANINGS else keys.get(meaning)


def words_of(title: str) -> list[str]:
    """Part a heading such as "SiteALat", "maincenline1(m)" or "Latitude S1" into its words."""
    text = unicodedata.normalize("NFKD", title).encode("ascii", "ignore").decode()
    text = re.sub(r"(?i)([kmg]hz)", lambda unit: f" {unit[1].lower()} ", text)
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", text).lower()
    text = re.sub(r"wgs[ _-]?84", "wgs", text.replace("a.g.l", "agl").replace("a.s.l", "asl"))
    text = re.sub(r"(?<![a-z])(?:n[/_ ]s|e[/_ ]w)(?![a-z])", "hemisphere", text)
    text = re.sub(r"(?<![a-z])s(?=[12])", "", text)
    text = re.sub(r"^(main|site)(?=[a-z])", r"\1 ", text)
    text = re.sub(r"^(freq[12])_1(?![0-9])", r"\1", text)  # an end's first channel
    return re.findall(r"[a-z]+|[0-9]+", text)


def read_heading(title: str, keys: Keys) -> Heading:
    return _named_outright(title, keys) or _in_other_words(title)


def unit_in(title: str, dimension: Dimension | None) -> str | None:
    """Return the unit that a heading of any wording states."""
    if dimension is None:
        return None
    spellings = [*re.findall(r"[(\[]([^)\]]*)[)\]]", title), *reversed(words_of(title))]
    if not re.search(r"(?i)[(\[_ ]in[)\]]?$", title):  # "Height in m"
        spellings = [spelling for spelling in spellings if spelling != "in"]
    return next(filter(None, (find_unit(spelling, dimension) for spelling in spellings)), None)


def _named_outright(title: str, keys: Keys) -> Heading | None:
    """Read one of our own headings or a plan key, with or without a unit after it."""
    text = title.lstrip("# ").strip().lower()
    for cut in (len(text), *(mark.start() for mark in reversed(list(re.finditer(r"[ _(\[]", text[:80]))))):
        name, rest = text[:cut], text[cut:].strip(" _()[]")
        if name in MEANINGS or name in _BY_KEY or name in keys:
            meaning = _BY_KEY.get(name, name)
            dimension = dimension_of(meaning, keys)
            unit = find_unit(rest, dimension) if dimension and rest else None
            if unit or not rest:
                return Heading(meaning, unit, is_ours=True)
    return None


def _in_other_words(title: str) -> Heading:
    everything = frozenset(words_of(title))
    ends = [letter for letter, marks in _ENDS.items() if everything & set(marks.split())]
    words = everything - set(" ".join([_FILLERS, *_ENDS.values()]).split())
    if len(ends) > 1:
        return Heading()
    end = "".join(ends)
    if end and not words:
        names_site = everything & {"site", "station", "standort", "end", "from", "to"}
        return Heading(f"{end}_site") if names_site else Heading()
    for what, needed, allowed in _VOCABULARY:
        dimension = FREQUENCY if what == "frequency" else LENGTH if what in (*_OF_A_DISH, "ground") else None
        rest = {word for word in words if not (dimension and find_unit(word, dimension))}
        is_over_ground = what == "ground" and {"above", "ground"} <= rest and rest.isdisjoint(_ABOVE_SEA.split())
        if rest & set(needed.split()) and rest <= set(f"{needed} {allowed}".split()) and not is_over_ground:
            return Heading(_meaning(what, end, rest), unit_in(title, dimension), everything)
    return Heading()


def _meaning(what: str, end: str, words: set[str]) -> str:
    if what == "frequency":
        return "return_frequency" if end == "b" or "return" in words else what
    if what == "polarisation":
        return UNUSED if end == "b" else what
    if what == "name":
        return f"{end}_site" if end else NAME
    if what in ("min_height", "max_height") and words.isdisjoint(_HEIGHT.split()):
        return UNUSED
    if what in ANGLES:
        what += "".join(f"_{part}" for part, marks in _PART_WORDS.items() if words & set(marks.split()))
    meaning = f"{end}_{what}" if end else what
    return meaning if meaning in MEANINGS else UNUSED
