"""What the planner is measured against: plain NumPy, and quadriga-lib."""

import numpy as np

from tests.helpers import WAVELENGTH, plain_rank


def quadriga_channel(tx, rx, frequency):
    """Return a function that computes the (M, L) line-of-sight channel with quadriga-lib."""
    from quadriga_lib import arrayant

    def antenna(points):
        single = arrayant.generate("omni", 45.0)
        count = len(points)
        patterns = {key: np.repeat(single[key], count, axis=2) for key in single if key.startswith("e_")}
        coupling = {"coupling_re": np.eye(count), "coupling_im": np.zeros((count, count))}
        return single | patterns | coupling | {"element_pos": (points - points.mean(axis=0)).T}

    start, stop = tx.mean(axis=0), rx.mean(axis=0)
    middle, polarisation = ((start + stop) / 2)[:, None], np.array([[1.0, 0, 0, 0, 0, 0, -1, 0]]).T
    length = np.array([np.linalg.norm(stop - start)])
    arguments = (
        antenna(tx),
        antenna(rx),
        middle,
        middle,
        np.ones(1),
        length,
        polarisation,
        start,
        np.zeros(3),
        stop,
        np.zeros(3),
    )

    def channel():
        real, imaginary, *_ = arrayant.get_channels_spherical(*arguments, frequency, True, False)
        return real[..., 0] + 1j * imaginary[..., 0]

    return channel


def exhaustive_grid(layout, steps=200):
    """Design 1 by brute force: the best rank over a grid of the outer and the inner spacing."""
    tx, blocks = layout.tx.positions, layout.rx.subarrays
    centres = np.repeat([block.centre[0] for block in blocks], 12)
    offsets, is_outer = np.tile(np.arange(12) - 5.5, 4), np.repeat([True, False, False, True], 12)
    rx, best = np.array(layout.rx.positions), 0.0
    for outer in np.linspace(0.5, 100, steps) * WAVELENGTH:
        for inner in np.linspace(0.5, 100, steps) * WAVELENGTH:
            rx[:, 0] = centres + offsets * np.where(is_outer, outer, inner)
            best = max(best, plain_rank(tx, rx))
    return best
