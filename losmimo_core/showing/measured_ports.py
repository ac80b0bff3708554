"""A measured file's whole matrix, with the block that is taken as the channel."""

import numpy as np

from losmimo_core.basics.charts import HeatMap, Series
from losmimo_core.reading.measured.held import Held
from losmimo_core.reading.measured.ports import port_map

_RANGE_DB = 120.0


def ports_map(held: Held, tx_ports: str = "", rx_ports: str = "") -> HeatMap:
    """Return |S| [dB] of what `read_whole` gave, with the taken block outlined. No file is read again."""
    with np.errstate(all="ignore"):
        levels = 20 * np.log10(np.abs(held.matrix))
    is_known = np.isfinite(levels)
    levels = np.where(is_known, np.maximum(levels, levels[is_known].max(initial=-300) - _RANGE_DB), np.nan)
    rows, columns = levels.shape
    corners = []
    if tx_ports.strip() and rx_ports.strip():
        for left, right in _runs(tx_ports, columns):
            for low, high in _runs(rx_ports, rows):
                corners += [(left, low), (right, low), (right, high), (left, high), (left, low), (np.nan, np.nan)]
    outlines = [Series("Taken", np.array(corners)[:, 0], np.array(corners)[:, 1])] if corners else []
    x, y = np.arange(1, columns + 1), np.arange(1, rows + 1)
    return HeatMap("The file's ports", "From port", "To port", "Level (dB)", x, y, levels.T, outlines=outlines)


def _runs(ports: str, count: int) -> list[tuple[float, float]]:
    """Return the edges of each run of neighbouring ports."""
    numbers = {port + 1 for port in port_map(ports)[0] if port < count}
    firsts = sorted(number - 0.5 for number in numbers if number - 1 not in numbers)
    lasts = sorted(number + 0.5 for number in numbers if number + 1 not in numbers)
    return list(zip(firsts, lasts, strict=True))
