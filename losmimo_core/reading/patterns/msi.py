"""MSI (Planet) files: lines of KEY and value, then two cuts of angle and loss."""

import re

from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.reading.patterns.cuts import (
    DBD_IN_DBI,
    Line,
    Measurement,
    PatternFile,
    angles_and_values,
    below_peak,
    checked_gain,
    doubted_keys,
    first_number,
    frequencies_in,
    is_row,
    make_cut,
)
from losmimo_core.world.patterns.measured import Cut

CUT_TITLE = re.compile(
    r"(?i)(horizontal|vertical)(?:[ _](?:pattern|cut|plane))?[\s:=,;]*"
    r"(?:([0-9]{1,6})(?:[.,]0+)?(?:[\s,;]+(.*))?)?$"
)
_READ = ("FREQUENCY", "GAIN", "POLARIZATION")
_HARMLESS = re.compile(
    "NAME|MAKE|MANUF|MODEL|FAMILY|TYPE|COMMENT|DESCR|NOTE|DATE|VERSION|REV|SERIAL|PART|PORT|TILT|WIDTH|BEAM|HPBW"
    "|FRONT|F_?T?_?B|VSWR|IMPED|POWER|WEIGHT|HEIGHT|LENGTH|DEPTH|SIZE|DIMENS|DIAMETER|BAND|XPD|LOBE"
)
_ENTRY = re.compile(r"([A-Za-z_]*)[\s:=,;]*(.*)")


def read_msi(lines: list[Line]) -> PatternFile:
    listed: list[tuple[str, Line]] = []
    doubts: list[str] = []
    cuts: dict[str, tuple[Line, list[Line]]] = {}
    strays: list[Line] = []
    rows = strays
    for number, text in lines:
        if title := CUT_TITLE.match(text):
            if title[1].lower() in cuts:
                raise InputError(f"line {number} starts a second {title[1].lower()} cut. Keep one antenna in a file.")
            rows = []
            cuts[title[1].lower()] = ((number, title[2] or ""), rows)
            if re.search("[1-9]", title[3] or ""):
                doubts.append(f"has more than a count in line {number}, {quoted(text)}. The rest is not read.")
        elif is_row(text):
            rows.append((number, text))
        elif entry := _ENTRY.match(text):
            listed.append((entry[1].upper().replace("POLARIS", "POLARIZ"), (number, entry[2])))
    entries = dict(reversed(listed))  # the first of a key counts
    doubts += doubted_keys(listed, _READ, _HARMLESS)
    if strays:
        doubts.append(f"has numbers in line {strays[0][0]}, above its first cut. They are not read.")
    for plane in ("horizontal", "vertical"):
        if plane not in cuts:
            raise InputError(f"it has no {plane.upper()} cut. Is it cut short?")
    texts = {key: text for key, (_, text) in entries.items()}
    frequencies = frequencies_in(texts.get("FREQUENCY", ""))
    band = (min(frequencies), max(frequencies)) if frequencies else None
    polarisation = texts.get("POLARIZATION", "").lower()
    horizontal = _cut(*cuts["horizontal"], sense=1)
    vertical = _cut(*cuts["vertical"], sense=-1)  # 90° is straight down
    if vertical.beams_towards(90) and vertical.beams_towards(-90):
        vertical = _from_zenith(vertical)
        doubts.append(
            "has a vertical cut that would beam at the sky and the ground, so its 0° is taken to be the zenith. "
            "Check the plot against the data sheet."
        )
    measurement = Measurement(
        horizontal=horizontal,
        vertical=vertical,
        gain_dbi=_gain(entries["GAIN"]) if texts.get("GAIN") else None,
        frequency=sum(band) / 2 if band else None,
        polarisation=polarisation[0] if polarisation in ("h", "v", "horizontal", "vertical") else None,
    )
    return PatternFile(texts.get("NAME", ""), (measurement,), tuple(doubts), band)


def _cut(title: Line, rows: list[Line], sense: int) -> Cut:
    degrees, losses = angles_and_values(rows, int(title[1]) if title[1] else None, title)
    return make_cut(sense * degrees, below_peak(losses))


def _from_zenith(cut: Cut) -> Cut:
    return make_cut(cut.degrees + 90, cut.levels)


def _gain(line: Line) -> float:
    """The gain is in dBd unless the line says dBi."""
    units = re.findall(r"db[a-z]*", line[1].lower()) or ["dbd"]
    if units[0] not in ("dbi", "dbd"):
        raise InputError(f"line {line[0]}: is the gain {quoted(line[1])} in dBi or dBd? Write one of those.")
    return checked_gain(first_number(line, "gain") + (DBD_IN_DBI if units[0] == "dbd" else 0))
