"""A maker's pattern from its file. The format is told from what is in it, since makers use many endings."""

import re
from functools import lru_cache
from pathlib import Path

import numpy as np

from losmimo_core.basics.errors import Doubt, InputError, Read
from losmimo_core.basics.messages import say
from losmimo_core.basics.units import format_frequency, tidy
from losmimo_core.reading.patterns import msi, nsma
from losmimo_core.reading.patterns.cuts import Line, Measurement, PatternFile, below_peak, is_row, make_cut, numbers_in
from losmimo_core.reading.text import decode, read_bytes
from losmimo_core.world.patterns.measured import PENCIL_DEGREES, Cut, Measured, is_narrow, main_beam, sorted_cut

PATTERN_LINES = 200_000
_LONGEST_LINE = 300
_COMMENT = re.compile(r"!.*|(?:^|\s)(?:#(?![A-Z/0]+[!?]|N/A)|//).*")
_LEVEL = re.compile(r"[-+]?\d*[.,]?\d+(?:[eE][-+]?\d+)?")
_BAND_SLACK = 0.05
_STEPS_IN_BEAM = 4


def read_pattern_file(path: str | Path) -> PatternFile:
    return _pattern_in(read_bytes(Path(path)), Path(path).name)


@lru_cache(maxsize=4)
def _pattern_in(data: bytes, name: str) -> PatternFile:
    text = decode(data, name)
    if text.count("\n") > PATTERN_LINES:
        raise InputError(f"{name} has more than the limit of {PATTERN_LINES} lines.")
    lines = [(number, bare) for number, line in enumerate(text.split("\n"), 1) if (bare := _bare(line))]
    try:
        return _read(lines)
    except InputError as error:
        raise InputError(say("{}: {}", name, error.reason)) from None


def _bare(line: str) -> str:
    """Return a line without its comment, and without the quotes and empty cells that a spreadsheet adds."""
    text = _COMMENT.sub("", tidy(line[:_LONGEST_LINE]).replace('"', ""))
    return text.rstrip(" \t,;|").lstrip(" \t;|")


def is_pattern(text: str) -> bool:
    """Whether a text is meant as a pattern, sound or not. Radio Mobile's is a single column of 720 levels."""
    lines = [bare for line in text.split("\n", PATTERN_LINES)[:PATTERN_LINES] if (bare := _bare(line))]
    has_cuts = any(map(_is_nsma_entry, lines)) or any(map(msi.CUT_TITLE.match, lines))
    return has_cuts or (len(lines) == 720 and all(_LEVEL.fullmatch(line) for line in lines))


def _is_nsma_entry(text: str) -> bool:
    entry = nsma.ENTRY.match(text)
    return entry is not None and entry[1].upper() in ("PATCUT", "GUNITS")


def _read(lines: list[Line]) -> PatternFile:
    if any(_is_nsma_entry(text) for _, text in lines):
        return nsma.read_nsma(lines)
    if any(msi.CUT_TITLE.match(text) for _, text in lines):
        return msi.read_msi(lines)
    if lines and is_row(lines[0][1]):
        return read_radio_mobile(lines)
    raise InputError("it is no antenna pattern. MSI (Planet), NSMA and Radio Mobile .ant files are read.")


def read_pattern(path: str | Path, frequency: float, polarisation: str | None = None) -> Read[Measured]:
    """Return a file's co-polar pattern nearest to `frequency` [Hz]. `polarisation` is "h", "v", or None for any."""
    port = polarisation and polarisation[0].lower()
    return _chosen(read_pattern_file(path), Path(path).name, frequency, port)


@lru_cache(maxsize=8)
def _chosen(file: PatternFile, name: str, frequency: float, polarisation: str | None) -> Read[Measured]:
    def misfit(found: Measurement) -> tuple[float, bool, bool]:
        offset = abs((found.frequency or frequency) - frequency)
        lacks_cut = found.horizontal is None or found.vertical is None
        return offset, polarisation is not None and found.polarisation != polarisation, lacks_cut

    chosen = min(file.measurements, key=misfit)
    given = [cut for cut in (chosen.horizontal, chosen.vertical) if cut is not None]
    horizontal, vertical = given[0], given[-1]
    if is_narrow(horizontal) and is_narrow(vertical):
        horizontal, vertical = _extended(horizontal, vertical), _extended(vertical, horizontal)
    cautions = _frequency_cautions(file, frequency) + _cut_cautions(given, horizontal)
    if polarisation and chosen.polarisation in ("h", "v") and chosen.polarisation != polarisation:
        cautions.append(f"has no cuts for {polarisation.upper()} polarisation, so the other's are used.")
    doubts = [Doubt(f"{name} {caution}", code="outside_model_range") for caution in cautions]
    doubts += [Doubt(f"{name} {doubt}") for doubt in (*file.doubts, *_vertical_doubts(chosen.vertical))]
    model, gain = file.model or Path(name).stem, _gain_at(frequency, file, chosen)
    return Read(Measured(model, horizontal, vertical, gain, chosen.frequency, chosen.polarisation), tuple(doubts))


def _gain_at(frequency: float, file: PatternFile, chosen: Measurement) -> float | None:
    """Return the peak gain [dBi]: linear between those stated across the band, and level beyond its edges."""
    if not file.gains:
        return chosen.gain_dbi
    frequencies, gains = zip(*file.gains, strict=True)
    stated = float(np.interp(frequency, frequencies, gains))
    if not chosen.is_gain_measured or chosen.gain_dbi is None:
        return stated
    return chosen.gain_dbi + stated - float(np.interp(chosen.frequency or frequency, frequencies, gains))


def _vertical_doubts(cut: Cut | None) -> list[str]:
    for degrees, way in ((-90, "down"), (90, "up")):
        if cut is not None and cut.beams_towards(degrees):
            advice = "If its angles count from the zenith, the gain towards the horizon is far too low."
            return [f"has a vertical cut that beams straight {way}, and is taken so. {advice}"]
    return []


def _frequency_cautions(file: PatternFile, frequency: float) -> list[str]:
    stated = [*(file.band or ()), *(found.frequency for found in file.measurements if found.frequency)]
    if not stated:
        return []
    low, high = min(stated), max(stated)
    slack = _BAND_SLACK if low == high else 0.0
    if low * (1 - slack) <= frequency <= high * (1 + slack):
        return []
    band = format_frequency(low) if low == high else f"{format_frequency(low)} to {format_frequency(high)}"
    return [f"is for {band}, but the link is at {format_frequency(frequency)}. Its gain and beam will differ there."]


def _cut_cautions(given: list[Cut], horizontal: Cut) -> list[str]:
    cautions = []
    if len(given) == 1:
        cautions.append("has a cut in one plane only, which is used for both.")
    if np.ptp(horizontal.degrees) < 270:
        cautions.append(f"ends at {np.abs(horizontal.degrees).max():g}°. Its last level is used beyond that.")
    for cut in given:
        width, step = main_beam(cut)
        if width < min(_STEPS_IN_BEAM * step, PENCIL_DEGREES) and not _is_envelope(cut):
            advice = "Ask the maker for a finer file, such as NSMA."
            return [*cautions, f"has steps of {step:.2g}°, too coarse for its beam of {width:.2g}°. {advice}"]
    return cautions


def _is_envelope(cut: Cut) -> bool:
    """Uneven steps were chosen by the maker, to draw the curve with straight lines."""
    steps = np.diff(np.unique(cut.degrees))
    return bool(steps.max() > 2.5 * steps.min())


def _extended(cut: Cut, other: Cut) -> Cut:
    """A dish's elevation cut often ends a few degrees out. A round dish goes on as in azimuth."""
    beyond = (other.degrees < cut.degrees[0]) | (other.degrees > cut.degrees[-1])
    return sorted_cut(np.append(cut.degrees, other.degrees[beyond]), np.append(cut.levels, other.levels[beyond]))


def read_radio_mobile(lines: list[Line]) -> PatternFile:
    """360 azimuths from 0 come first. The vertical cut starts at the zenith, and runs down the front."""
    values = np.array([numbers_in(line, 1)[0] for line in lines])
    if len(values) != 720:
        raise InputError(f"it has {len(values)} levels, and a Radio Mobile pattern (version 3) has 720.")
    levels, steps = below_peak(values), np.arange(360.0)
    return PatternFile("", (Measurement(make_cut(steps, levels[:360]), make_cut(90 - steps, levels[360:])),), ())
