"""The paper's two orthogonality conditions, for a uniform transmitter.

Each returns the correlation, from 0 (orthogonal) to 1, of two transmit antennas `steps` = (p, q) indices apart.
"""

import numpy as np

from losmimo_core.basics.arrays import Array
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.geometry import projection_factors
from losmimo_core.plan.plan import Plan
from losmimo_core.world.layout import Layout, Subarray


def _dirichlet(x: Array, count: Array) -> Array:
    """Return sin(πx) / sin(πx / count), with its limit where both vanish."""
    period = np.rint(x / count)
    rest = x - period * count
    return np.asarray((-1.0) ** (period * (count - 1)) * count * np.sinc(rest) / np.sinc(rest / count))


def _term(layout: Layout, block: Subarray, wavelength: float, steps: tuple[int, int]) -> tuple[complex, float]:
    """Return one sub-array's share of the Gram entry, and of the diagonal."""
    if layout.tx.spacing is None:
        raise InputError("The orthogonality conditions need a uniform transmit array.")
    centre = layout.rx.point(block.centre) - layout.tx.centre
    distance = float(np.linalg.norm(centre))
    counts, offset = np.array(block.counts), np.multiply(layout.tx.spacing, steps)
    tau = projection_factors(layout.rx.axes, layout.tx.axes, centre / distance)
    kernel = _dirichlet(counts * block.spacing * (tau @ offset) / (wavelength * distance), counts).prod()
    eta = 2 * offset @ (layout.tx.axes[:2] @ centre) / (wavelength * distance)
    return complex(np.exp(-1j * np.pi * eta) * kernel / distance**2), block.count / distance**2


def paraxial_correlation(plan: Plan, layout: Layout, steps: tuple[int, int]) -> float:
    """Return the product of two Dirichlet kernels, for a uniform receiver."""
    if layout.rx.spacing is None:
        raise InputError("The paraxial condition needs a uniform receive array.")
    entry, diagonal = _term(layout, Subarray(plan.rx.elements, (0, 0), layout.rx.spacing), plan.wavelength, steps)
    return abs(entry) / diagonal


def subarray_correlation(plan: Plan, layout: Layout, steps: tuple[int, int]) -> float:
    """Return the sum of that product over the receiver's sub-arrays."""
    if not layout.rx.subarrays:
        raise InputError("The non-paraxial condition needs a receiver made of sub-arrays.")
    terms = [_term(layout, block, plan.wavelength, steps) for block in layout.rx.subarrays]
    return abs(sum(entry for entry, _ in terms)) / sum(diagonal for _, diagonal in terms)
