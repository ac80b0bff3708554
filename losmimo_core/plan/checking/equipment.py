"""Checks and completes what a plan says of its antennas, towers, modem and climate."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from losmimo_core.basics.errors import Fix, InputError, Read
from losmimo_core.basics.messages import Key, say
from losmimo_core.basics.units import exact_metres, format_length
from losmimo_core.evaluation.radio.modulations import generic_modulations
from losmimo_core.plan.datum import is_a_datum
from losmimo_core.plan.entries import Entries
from losmimo_core.plan.files.names import named_path
from losmimo_core.plan.link_kind import height_limits, path_keys
from losmimo_core.plan.sections import End, Environment, Radio
from losmimo_core.reading.modulations import read_modulations
from losmimo_core.reading.patterns.files import read_pattern
from losmimo_core.world.patterns.formulas import horn_gain
from losmimo_core.world.patterns.measured import Measured
from losmimo_core.world.radio import Modulation

_LEAST_HORN_GAIN = 5  # dBi
_MOST_OVER_A_HORN = 3.0  # dB; the beam would hold far more than all the power
_PAIRED = (("dn1", "terrain_roughness"), ("geoclimatic_factor", "dn75"))


def measured_pattern(name: str, end: End, frequency: float, radio: Radio, folder: Path | None) -> Read[Measured]:
    polarisation = None if radio.polarisation == "dual" else radio.polarisation
    try:
        return read_pattern(named_path(folder, end.pattern_file or ""), frequency, polarisation)
    except InputError as error:
        raise InputError(error.reason, f"{name}.pattern_file") from None


def with_pattern_file(name: str, end: End, entries: Entries, sections: Mapping[str, Any], folder: Path | None) -> End:
    """Return the end with the gain of its pattern file, and aimed at the far end if that is a dish's."""
    if end.pattern_file is None:
        return end
    radio = sections["radio"]
    pattern = measured_pattern(name, end, sections["link"].frequency, radio, folder).taken
    has_gain_by_size = end.diameter is not None and pattern.gain_dbi is None
    if f"{name}.gain" not in entries and not has_gain_by_size:
        if pattern.gain_dbi is None and radio.tx_power is not None:
            raise InputError("missing. The pattern file gives no gain, and the link budget needs one.", f"{name}.gain")
        end = replace(end, gain=pattern.gain_dbi or 0.0)
    return replace(end, aim=end.aim or ("far-end" if pattern.is_pencil else "normal"))


def with_horn(name: str, end: End, entries: Entries) -> End:
    """Return the end with the gain of its horn's beam, unless the plan states a gain that such a beam can have."""
    if end.pattern != "horn" or end.pattern_file:
        return end
    key = f"{name}.gain"
    if end.beamwidth is None:
        if end.gain < _LEAST_HORN_GAIN:
            reason = say('a horn needs a gain of at least "{} dBi", or {}.', _LEAST_HORN_GAIN, Key(f"{name}.beamwidth"))
            raise InputError(reason, key, Fix("Use 25 dBi", {key: "25 dBi"}))
        return end
    usual = horn_gain(end.beamwidth)
    if key not in entries:
        return replace(end, gain=usual)
    if end.gain > usual + _MOST_OVER_A_HORN:
        reason = say("a horn of that {} has about {} dBi, and no more.", Key(f"{name}.beamwidth"), f"{usual:.1f}")
        raise InputError(reason, key, Fix("Take the gain from the beamwidth", {key: None}))
    return end


def with_tower_height(name: str, end: End, entries: Entries) -> End:
    """Return the end with its centre on its existing dish or in the middle of its tower, unless it has a height."""
    lowest, highest = end.min_height, end.max_height
    if end.height is None and end.existing_height is not None:
        end = replace(end, height=end.existing_height)
    if lowest is not None and highest is not None:
        if lowest > highest:
            raise InputError(say("it is above the highest place, {}.", format_length(highest)), f"{name}.min_height")
        if end.height is None:
            return replace(end, height=(lowest + highest) / 2)
    if end.height is None or (lowest or 0.0) <= end.height <= (highest or end.height):
        return end
    # Nothing need stand there, and antennas off the tower are warned of.
    if is_a_datum(entries, name) or end.existing_height is not None:
        return end
    nearest = min(max(end.height, lowest or 0.0), highest or max(end.height, lowest or 0.0))
    fix = Fix(say("Use {}", format_length(nearest)), {f"{name}.height": exact_metres(nearest)})
    raise InputError("it lies outside the usable part of the tower.", f"{name}.height", fix)


def modulations_of(radio: Radio, folder: Path | None) -> Read[tuple[Modulation, ...]] | None:
    if radio.modulations is None:
        return None
    if radio.bandwidth is None:
        raise InputError('missing. A table of modulations needs it: give one such as "56 MHz".', "radio.bandwidth")
    if radio.modulations.lower() == "generic":
        return Read(generic_modulations(radio.modem_gap, radio.max_bits), ())
    try:
        return read_modulations(named_path(folder, radio.modulations))
    except InputError as error:
        raise InputError(error.reason, "radio.modulations") from None


def check_climate(entries: Entries, tx: End, radio: Radio, air: Environment) -> None:
    if tx.height is None and (keys := path_keys(entries) + height_limits(entries)):
        reason = say("missing. {} counts from the ground: give the transmitter's height above it.", Key(keys[0]))
        raise InputError(reason, "tx.height")
    for pair in _PAIRED:
        absent = [name for name in pair if getattr(air, name) is None]
        if len(absent) == 1:
            both = [Key(f"environment.{name}", name) for name in pair]
            raise InputError(say("missing. Multipath needs both {} and {}.", *both), f"environment.{absent[0]}")
    if air.dn1 is not None and air.geoclimatic_factor is not None:
        fix = Fix("Use revision 19", {"environment.dn1": None, "environment.terrain_roughness": None})
        raise InputError(
            say(
                "give this or {}: they belong to different methods.",
                Key("environment.geoclimatic_factor", "geoclimatic_factor"),
            ),
            "environment.dn1",
            fix,
        )
    if air.required_availability is not None and radio.bandwidth is None:
        raise InputError('missing. A promised rate needs it: give one such as "56 MHz".', "radio.bandwidth")
    if air.required_availability is not None and not air.has_climate:
        reason = "missing. An availability needs the climate: this rain rate, or the figures for multipath."
        reason += " With both ends' places, ITU's maps give them: import those once."
        raise InputError(reason, "environment.rain_rate_001")
