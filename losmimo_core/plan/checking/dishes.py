"""What follows from a dish's diameter, and from a dish that is there already."""

from dataclasses import replace

from losmimo_core.basics.errors import Doubt, Fix, InputError
from losmimo_core.basics.messages import Key, say
from losmimo_core.basics.units import SPEED_OF_LIGHT, format_frequency, format_length
from losmimo_core.plan.entries import Entries
from losmimo_core.plan.sections import ENDS, End
from losmimo_core.world.patterns.formulas import dish_gain

_GAINS = (10.0, 90.0)  # dBi
_MOST_OVER = 2.6  # dB; the whole aperture, evenly lit
_MOST_UNDER = 3.0  # dB; half the usual efficiency


def with_diameter(name: str, end: End, entries: Entries, wavelength: float) -> End:
    """Return the end with the pattern, the body and the gain of its dish, as far as the plan states no other."""
    if end.diameter is None:
        return end
    if f"{name}.pattern" in entries and end.pattern != "dish":
        reason = say("{} makes each antenna a dish. Remove one of the two.", Key(f"{name}.diameter"))
        raise InputError(reason, f"{name}.pattern", Fix("Use the dish", {f"{name}.pattern": None}))
    usual = dish_gain(end.diameter, wavelength)
    if not _GAINS[0] <= usual <= _GAINS[1]:
        reason = say("{}, and a dish has {:g} to {:g}. Check the unit.", _would_have(end.diameter, wavelength), *_GAINS)
        raise InputError(reason, f"{name}.diameter")
    gain = end.gain if f"{name}.gain" in entries else usual
    pattern = end.pattern if end.pattern_file else "dish"
    return replace(end, pattern=pattern, gain=gain, element_size=end.element_size or (end.diameter,))


def gain_doubts(name: str, end: End, entries: Entries, wavelength: float) -> list[Doubt]:
    """Doubt a gain, typed or from a pattern file, that no dish of this size has."""
    if end.diameter is None or -_MOST_UNDER <= end.gain - dish_gain(end.diameter, wavelength) <= _MOST_OVER:
        return []
    key = f"{name}.gain"
    message = say(
        "{} is {:.1f} dBi, but {}. The figures count the {:.1f}: check it and the diameter.",
        Key(key),
        end.gain,
        _would_have(end.diameter, wavelength),
        end.gain,
    )
    fix = Fix("Take the gain from the diameter", {key: None}) if key in entries and not end.pattern_file else None
    return [Doubt(message, fix, "dish-gain")]


def _would_have(diameter: float, wavelength: float) -> str:
    size, frequency = format_length(diameter), format_frequency(SPEED_OF_LIGHT / wavelength)
    return say("a dish of {} has about {:.1f} dBi at {}", size, dish_gain(diameter, wavelength), frequency)


def with_second_dish(end: End, entries: Entries) -> End:
    """On an existing hop, an end that does not count its antennas has two, one above the other."""
    is_existing = any(f"{name}.existing_height" in entries for name in ENDS)
    is_counted = end.elements is not None or end.positions_m is not None or end.layout is not None
    return replace(end, elements=(1, 2)) if is_existing and not is_counted else end
