"""Radio Mobile .ant files: a level a line, and neither gain nor frequency."""

import numpy as np

from losmimo_core.basics.errors import InputError
from losmimo_core.reading.patterns.cuts import Line, Measurement, PatternFile, below_peak, make_cut, numbers_in


def read_radio_mobile(lines: list[Line]) -> PatternFile:
    """360 azimuths from 0 come first. The vertical cut starts at the zenith, and runs down the front."""
    values = np.array([numbers_in(line, 1)[0] for line in lines])
    if len(values) != 720:
        raise InputError(f"it has {len(values)} levels, and a Radio Mobile pattern (version 3) has 720.")
    levels, steps = below_peak(values), np.arange(360.0)
    return PatternFile("", (Measurement(make_cut(steps, levels[:360]), make_cut(90 - steps, levels[360:])),), ())
