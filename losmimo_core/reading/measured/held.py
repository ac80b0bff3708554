"""The matrix that one file holds, whatever its format."""

from dataclasses import dataclass

import numpy as np

from losmimo_core.basics import limits
from losmimo_core.basics.arrays import Phasors, Reals
from losmimo_core.basics.errors import InputError

HERTZ = {"hz": 1.0, "khz": 1e3, "mhz": 1e6, "ghz": 1e9, "thz": 1e12}
MOST_PORTS = 2 * limits.MEASURED_PORTS
SAME_FREQUENCY = 1e-6


@dataclass(frozen=True, eq=False)
class Held:
    """A file's whole `matrix` at one `frequency` [Hz], which is None where the file does not say.

    A row receives and a column transmits. With `is_network` it is S, so both count the same ports.
    """

    matrix: Phasors
    frequency: float | None = None
    is_network: bool = False
    remarks: tuple[str, ...] = ()


def gigahertz(frequency: float) -> str:
    return f"{frequency / 1e9:.9g} GHz"


def nearest_point(sweep: Reals, carrier: float, name: str) -> int:
    """Return the index of the point [Hz] nearest to the carrier. Cables turn phases too fast to blend."""
    if len(sweep) > limits.MEASURED_FREQUENCIES:
        raise InputError(f"{name} has more than {limits.MEASURED_FREQUENCIES} frequencies, which is the limit.")
    if not len(sweep) or not np.isfinite(sweep).all():
        raise InputError(f"{name} has a frequency that is missing, or is no number.")
    low, high = float(sweep.min()), float(sweep.max())
    if not low * (1 - SAME_FREQUENCY) <= carrier <= high * (1 + SAME_FREQUENCY):
        span = f"at {gigahertz(low)}" if low == high else f"from {gigahertz(low)} to {gigahertz(high)}"
        raise InputError(
            f"{name} was measured {span}, and the plan's carrier, {gigahertz(carrier)}, lies outside that."
        )
    return int(np.argmin(np.abs(sweep - carrier)))


def check_size(ports: int, name: str) -> None:
    if ports > MOST_PORTS:
        raise InputError(f"{name} has {ports} ports. The limit is {MOST_PORTS}, or {limits.MEASURED_PORTS} at an end.")
