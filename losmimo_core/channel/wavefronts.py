"""The paper's approximate wavefront models, in free space. Amplitudes are relative to that at the link's distance."""

import numpy as np

from losmimo_core.basics.arrays import Array
from losmimo_core.channel.exact import distances, spherical_waves
from losmimo_core.world.layout import AntennaArray, Layout

MODELS = ("exact", "quartic", "subarray", "parabolic", "planar")
_PHASE_SAMPLE = 96
_BLOCK_ROWS = 128


def expansion_centres(array: AntennaArray, model: str) -> Array:
    """Return the point (N, 3) about which `model` expands each antenna's paths."""
    if model == "subarray" and array.subarrays:
        return np.asarray(array.point([block.centre for block in array.subarrays])[array.groups - 1])
    return np.broadcast_to(array.centre, array.positions.shape)


def expanded_paths(tx: Array, rx: Array, tx_centres: Array, rx_centres: Array, model: str) -> tuple[Array, Array]:
    """Return the path lengths (..., M, L) that `model` assumes, and the distances between the centres [m]."""
    between = rx_centres[:, None] - tx_centres
    span = np.linalg.norm(between, axis=-1)
    offsets = (rx - rx_centres)[..., :, None, :] - (tx - tx_centres)[..., None, :, :]
    along = np.einsum("...i,...i", offsets, between) / span
    if model == "planar":
        return span + along, span
    across = np.einsum("...i,...i", offsets, offsets) - (0 if model == "parabolic" else along**2)
    return span + along + across / (2 * span), span


def model_channel(layout: Layout, wavelength: float, model: str) -> Array:
    """Return the (M, L) channel under one of `MODELS`."""
    tx, rx = layout.tx.positions, layout.rx.positions
    if model == "exact":
        return spherical_waves(tx, rx, wavelength, layout.distance)
    if model == "quartic":
        f_rx, coupling, f_tx = quartic_factors(layout, wavelength)
        return np.asarray(f_rx[:, None] * coupling * f_tx.conj())
    tx_centres, rx_centres = (expansion_centres(array, model) for array in layout.arrays)
    channel = np.empty((len(rx), len(tx)), complex)
    for start in range(0, len(rx), _BLOCK_ROWS):
        rows = slice(start, start + _BLOCK_ROWS)
        lengths, span = expanded_paths(tx, rx[rows], tx_centres, rx_centres[rows], model)
        channel[rows] = layout.distance / span * np.exp(-2j * np.pi / wavelength * lengths)
    return channel


def quartic_factors(layout: Layout, wavelength: float) -> tuple[Array, Array, Array]:
    """Return f_rx (M), P (M, L) and f_tx (L): the quartic channel is diag(f_rx) · P · diag(f_tx)*."""
    wavenumber, distance, towards = 2 * np.pi / wavelength, layout.distance, layout.direction
    tx, rx = (array.positions - array.centre for array in layout.arrays)
    tx_along, rx_along = tx @ towards, rx @ towards
    rx_path = distance + rx_along + ((rx**2).sum(axis=1) - rx_along**2) / (2 * distance)
    tx_path = -tx_along + ((tx**2).sum(axis=1) - tx_along**2) / (2 * distance)
    coupling = np.exp(1j * wavenumber * (rx @ tx.T - np.outer(rx_along, tx_along)) / distance)
    return np.exp(-1j * wavenumber * rx_path), coupling, np.exp(1j * wavenumber * tx_path)


def phase_error(layout: Layout, wavelength: float, model: str) -> float:
    """Return the model's largest phase error [rad], less what is common to a row or a column."""
    if model == "exact":
        return 0.0
    # The error is smooth and largest at the rim, so a big array is sampled.
    columns, rows = (_sample(array) for array in layout.arrays)
    tx, rx = layout.tx.positions[columns], layout.rx.positions[rows]
    centres = expansion_centres(layout.tx, model)[columns], expansion_centres(layout.rx, model)[rows]
    error = expanded_paths(tx, rx, *centres, model)[0] - distances(tx, rx)
    error -= error.mean(axis=0)
    error -= error.mean(axis=1, keepdims=True)
    return float(2 * np.pi / wavelength * np.abs(error).max())


def _sample(array: AntennaArray) -> Array:
    if len(array) <= _PHASE_SAMPLE:
        return np.arange(len(array))
    reach = array.face @ np.array([[1, 0, 1, 1], [0, 1, 1, -1]])
    spread = np.random.default_rng(0).choice(len(array), _PHASE_SAMPLE, replace=False)
    return np.unique(np.concatenate([spread, reach.argmin(axis=0), reach.argmax(axis=0)]))


def fraunhofer_distance(layout: Layout, wavelength: float) -> float:
    """Return 2 (A_tx + A_rx)² / λ [m], with each array's diagonal as its aperture A."""
    return float(2 * sum(np.hypot(*array.size) for array in layout.arrays) ** 2 / wavelength)
