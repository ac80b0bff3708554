"""Plans and plain reference computations for the tests. The references share no code with the core."""

from pathlib import Path

import numpy as np

import losmimo_core as lm

ROOT = Path(__file__).parents[1]
C = 299_792_458.0
WAVELENGTH = C / 28e9
GENERIC_VALLEY = str(ROOT / "tests" / "fixtures" / "valley-hop.toml")  # as released: a total power, generic modes


def keys(**values):
    """rx__elements=4 becomes {"rx.elements": 4}."""
    return {name.replace("__", "."): value for name, value in values.items()}


def lam(*lengths):
    return [f"{length} lambda" for length in lengths]


def paper(**values):
    return lm.load_plan("paper-ula", {"design.subarrays": None} | keys(**values))


def planes(**values):
    return lm.load_plan("paper-upa", keys(**values))


def link(**values):
    return lm.make_plan(
        keys(**{"link__frequency": "28 GHz", "link__distance": "100 m", "tx__elements": 1, "rx__elements": 1} | values)
    )


def solved(plan):
    return lm.evaluate(plan, lm.design(plan))


def codes(result):
    return {advice.code for advice in result.warnings}


def plain_channel(tx, rx, wavelength):
    r = np.linalg.norm(rx[:, None] - tx[None], axis=-1)
    return wavelength * np.exp(-2j * np.pi * r / wavelength) / (4 * np.pi * r)


def plain_rank(tx, rx, wavelength=WAVELENGTH):
    shares = np.linalg.svd(plain_channel(tx, rx, wavelength), compute_uv=False) ** 2
    shares = shares[shares > 0] / shares.sum()
    return float(np.exp(-(shares * np.log(shares)).sum()))


def least_gap(points):
    gaps = np.linalg.norm(points[:, None] - points[None], axis=-1)
    return gaps[np.triu_indices(len(points), 1)].min(initial=np.inf)


def assert_limits_kept(plan, array):
    end, face = plan.end(array.end), array.face
    assert least_gap(array.positions) >= end.min_spacing * (1 - 1e-9)
    if end.max_size:
        assert (np.abs(face) <= np.array(end.max_size) / 2 + 1e-9).all()
    for box in end.keep_out or ():
        assert not ((face > np.array(box[:2]) + 1e-9) & (face < np.array(box[2:]) - 1e-9)).all(axis=1).any()
    if end.grid:
        np.testing.assert_allclose(face / end.grid, np.rint(face / end.grid), atol=1e-6)


def both(**values):
    """height="3 m" becomes tx__height and rx__height."""
    return {f"{end}__{key}": value for end in ("tx", "rx") for key, value in values.items()}


def over_water(**values):
    """30 km of calm sea, with two dishes an end anywhere from 50 to 100 m, judged from k = 2/3 to 10."""
    hop = {"link__frequency": "7.5 GHz", "link__distance": "30 km", "site__k_range": ["2/3", 10]}
    radio = {"radio__snr": "30 dB", "radio__polarisation": "horizontal", "design__objective": "capacity"}
    towers = both(elements=[1, 2], pattern="dish", gain="39 dBi", min_height="50 m", max_height="100 m")
    return link(**hop | radio | towers | {"environment__ground": "sea-water"} | values)


def zone(**values):
    """A hall of 12 × 8 m with eight antennas, in an even grid unless another method is asked for."""
    hall = keys(link__frequency="28 GHz", room__size=["12 m", "8 m"], room__height="3 m", zone__height="1.2 m")
    ends = keys(tx__elements=8, tx__surfaces=["walls", "ceiling"], tx__min_height="2 m", rx__elements=[2, 2])
    radio = keys(radio__tx_power="10 dBm", radio__bandwidth="100 MHz", radio__noise_figure="8 dB")
    return lm.make_plan(hall | ends | radio | keys(design__method="even-grid") | keys(**values))
