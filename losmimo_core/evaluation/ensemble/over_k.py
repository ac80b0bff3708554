"""A hop's channel at many values of k in one call. Only the ground's echo and the diffraction depend on k."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from losmimo_core.basics.arrays import Gains, Phasors, Points, Reals
from losmimo_core.channel.effects.diffraction import Diffraction
from losmimo_core.channel.gram import gram_gains, gram_matrix
from losmimo_core.channel.propagation import as_matrix
from losmimo_core.evaluation.ensemble.case import Case
from losmimo_core.world.hop.ground_echo import RoundGround
from losmimo_core.world.rays import Rays


def paths_over_k(case: Case, ks: Reals, tx: Points, rx: Points) -> list[tuple[Rays, Phasors]]:
    """Return each path's rays, and its fields (ks, ..., M, L, ports, ports) as roots of SNRs, for antennas (..., N, 3).

    What does not depend on k is worked out once, so the rays of the ground's echo alone have that first axis.
    """
    batch = np.broadcast_shapes(tx.shape[:-2], rx.shape[:-2])
    tx, rx = (np.broadcast_to(end, (*batch, *end.shape[-2:])) for end in (tx, rx))
    by_case = ks.reshape(-1, *[1] * tx.ndim)
    reflectors = [
        replace(each, ks=by_case) if isinstance(each, RoundGround) else each for each in case.propagation.reflectors
    ]
    in_the_open = replace(case.propagation.without(Diffraction.name), reflectors=tuple(reflectors))
    levels = np.array(_levels(case, ks, tx, rx))[..., None, None]
    return [(rays, field * levels) for rays, field in in_the_open.by_path(tx, rx)]


def snrs_over_k(case: Case, ks: Reals, tx: Points, rx: Points) -> Gains:
    """Return the streams' SNRs (ks, ..., streams) in this case at each of `ks`."""
    by_pair = np.sum(np.broadcast_arrays(*(field for _, field in paths_over_k(case, ks, tx, rx))), axis=0)
    return gram_gains(gram_matrix(as_matrix(by_pair, case.propagation.ports)))


def _levels(case: Case, ks: Reals, tx: Points, rx: Points) -> Sequence[Reals]:
    """Return for each k the factor (..., M, L) that turns the fields in the open into roots of SNRs."""
    by_pair = np.ones((*tx.shape[:-2], rx.shape[-2], tx.shape[-2]))
    diffraction = next((each for each in case.propagation.effects if isinstance(each, Diffraction)), None)
    if diffraction is None:
        return [by_pair * np.sqrt(case.snr)] * len(ks)
    levels, is_lossless = {}, False
    for k in np.unique(ks):
        # The Earth bulges less as k rises, so a path that has lost its loss stays without.
        if not is_lossless:
            own = replace(case, propagation=case.propagation.at_k(k))
            factor = np.real(diffraction.factor(Rays(own.propagation.setting, tx, rx)))[..., 0, 0]
            level = by_pair * factor * np.sqrt(own.snr)
            is_lossless = diffraction.loss(own.propagation.setting) == 0 and bool((factor == 1).all())
        levels[k] = level
    return [levels[k] for k in ks]
