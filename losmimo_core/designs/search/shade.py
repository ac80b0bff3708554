"""Keeps a search for rank out of the shadows. Rank ignores power, and behind an obstacle it can be full at −35 dB."""

import numpy as np

from losmimo_core.basics.arrays import FacePoints, Gains, Points, Reals
from losmimo_core.basics.geometry import grid_steps
from losmimo_core.channel.propagation import propagation_of
from losmimo_core.designs.search.area import search_mount
from losmimo_core.evaluation import metrics
from losmimo_core.evaluation.merits import Rank
from losmimo_core.world.world import World

_LIT_SHARE = 0.4  # of the power at the mounts' brightest places, which an edge's ripple lifts above the usual
_SAMPLES_A_SIDE = 9
_MOST_GIVEN_SAMPLES = 16


class LitRank(Rank):
    """The effective rank, marked down smoothly once the streams' SNRs sum to less than `enough`."""

    def __init__(self, world: World, enough: float) -> None:
        super().__init__(world)
        self.enough = enough

    def _light(self, snrs: Gains) -> Reals:
        """Return the field over what would be enough, at most 1."""
        return np.asarray(np.sqrt(np.minimum(snrs.sum(axis=-1) / self.enough, 1)))

    def smooth(self, snrs: Gains) -> Reals:
        light = self._light(snrs)
        return np.asarray(metrics.effective_rank(snrs) * light * (2 - light))

    def slopes(self, snrs: Gains) -> Reals:
        light = np.maximum(self._light(snrs), 1e-30)[..., None]
        by_power = metrics.effective_rank(snrs)[..., None] * (1 - light) / (light * self.enough)
        return np.asarray(metrics.effective_rank_slopes(snrs) * light * (2 - light) + by_power)


def lit_rank(world: World, snr: float) -> LitRank | None:
    """Return the figure for a link at this reference SNR; None where nothing casts a shadow, or nothing is lit."""
    if world.room is None or not world.room.names:
        return None
    propagation = propagation_of(world)
    tx, rx = _places(world, "tx"), _places(world, "rx")
    powers = (np.abs(propagation.matrix(tx, rx)) ** 2).reshape(len(rx), -1, len(tx), propagation.ports).sum(axis=(1, 3))
    for end, axis in ((world.tx, 1), (world.rx, 0)):
        if not end.is_free:  # its antennas cannot choose their places
            powers = powers.mean(axis=axis, keepdims=True)
    enough = _LIT_SHARE * float(powers.max()) * world.tx.count * world.rx.count * snr
    if world.design.distance_range:  # the far end of a range is weaker, and that is no shadow
        enough *= min(world.distance / max(world.design.distance_range), 1) ** 2
    return LitRank(world, enough) if enough > 0 else None


def _places(world: World, name: str) -> Points:
    """Return a sample of the places where an end's antennas stand, or may stand."""
    end = world.end(name)
    face: FacePoints
    if end.is_free:
        mount = search_mount(world, name)
        shares = grid_steps((_SAMPLES_A_SIDE, _SAMPLES_A_SIDE)) / (_SAMPLES_A_SIDE - 1) + 0.5
        face = np.unique(mount.lower + shares * mount.size, axis=0)
        is_allowed = ~(mount.outside(face) | mount.kept_out(face))
        face = face[is_allowed] if is_allowed.any() else face
    else:
        face = grid_steps(end.elements) * (end.spacing or 0) if end.positions_m is None else end.positions_m[:, :2]
        face = face[:: len(face) // _MOST_GIVEN_SAMPLES + 1]
    return np.asarray(end.centre + face @ end.axes[:2])
