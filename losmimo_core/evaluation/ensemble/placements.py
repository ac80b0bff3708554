"""Terminals at places in a zone, and the channel from any antennas to each."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from losmimo_core.basics.arrays import Angles, ChannelMatrix, Phasors, Points
from losmimo_core.basics.geometry import array_axes
from losmimo_core.channel.exact import phasors
from losmimo_core.channel.propagation import Propagation, as_matrix
from losmimo_core.evaluation.ensemble.case import case_of
from losmimo_core.evaluation.ensemble.draws import Draws
from losmimo_core.world.layout import AntennaArray
from losmimo_core.world.surfaces.plane import Mirror
from losmimo_core.world.world import World

_TERMINALS_A_BATCH = 256
_RAYS_A_BATCH = 1 << 16
_SHAKE = 0.01  # m; a layout for one fixed terminal must hold this far off
_SMALL_TERMINAL = 0.1  # m from its centre; the shadows' edges are wider than that


@dataclass(frozen=True, eq=False)
class Placements:
    """`terminal` with its centre at each of `centres` (P, K, 3) [m], turned anticlockwise by `turns` (P, K) [rad].

    The K of one placement are served at once. Each placement has its own draw of the surfaces' errors, from `seed`.
    """

    world: World
    terminal: AntennaArray
    centres: Points
    turns: Angles
    seed: tuple[int, ...]

    def channel(self, tx: Points, tick: Callable[[], None], is_rough: bool = False) -> ChannelMatrix:
        """Return H (P, K · M · ports, L · ports), whose squares are SNRs at the whole power.

        A rough one takes a small terminal's shadows and patterns at its centre, and no antenna is dead in it.
        """
        case, (count, served) = case_of(self.world), self.turns.shape
        ports, step = self.world.radio.ports, max(_TERMINALS_A_BATCH // served, 1)
        channel = np.empty(
            (count, served * len(self.terminal) * ports, len(tx) * ports), np.complex64 if is_rough else complex
        )
        is_coarse = is_rough and is_small(self.terminal)
        at_once = max(_RAYS_A_BATCH // (step * served * (1 if is_coarse else len(self.terminal))), 1)
        for first in range(0, count, step):
            rows = slice(first, first + step)
            draws = Draws(self.world, (1 if is_rough else len(tx), 1), len(self.turns[rows]), (*self.seed, first))
            for column in range(0, len(tx), at_once):
                tick()
                by_pair = self._by_pair(case.propagation, tx[column : column + at_once], rows, draws, is_coarse)
                block = as_matrix(by_pair, ports).reshape(draws.count, channel.shape[1], -1)
                channel[rows, :, column * ports : (column + at_once) * ports] = block * np.sqrt(case.snr)
            if not is_rough and draws.sends is not None:
                channel[rows] *= draws.sends[:, None]
        return channel

    def part(self, first: int, count: int) -> "Placements":
        rows = slice(first, first + count)
        return replace(self, centres=self.centres[rows], turns=self.turns[rows], seed=(*self.seed, first))

    def _by_pair(self, link: Propagation, tx: Points, rows: slice, draws: Draws, is_coarse: bool) -> Phasors:
        """Return the fields (P, K, M, L, ports, ports) of some placements."""
        centres, turns = self.centres[rows], array_axes(self.turns[rows], 0.0)[..., [0, 2, 1], :]
        rx = centres[..., None, :] + (self.terminal.positions - self.terminal.centre) @ turns
        element = link.setting.rx_element
        link = replace(link, setting=replace(link.setting, rx_element=replace(element, frame=element.frame @ turns)))
        wavenumber, total = 2 * np.pi / link.setting.wavelength, np.zeros((), complex)
        for rays in link.paths(tx, centres[..., None, :] if is_coarse else rx):
            as_built = phasors(wavenumber * draws.detours(rays, after=3))[..., None, None]
            total = total + link.waves(rays.between(rays.tx, rx)) * (link.envelope(rays) * as_built)
        return total


def is_small(terminal: AntennaArray) -> bool:
    return bool(np.linalg.norm(terminal.local, axis=1).max() <= _SMALL_TERMINAL)


def share_of(world: World) -> float:
    """Return the share of the placements that must reach a figure."""
    return world.zone.share if world.zone else world.errors.confidence


def placements(world: World, terminal: AntennaArray, count: int, seed: Sequence[int]) -> Placements:
    """Return `count` placements in the world's zone. With none, they lie within a centimetre or so of the terminal."""
    random, zone = np.random.default_rng(list(seed)), world.zone
    if zone is None:
        shaken = terminal.centre + max(world.errors.position, _SHAKE) * random.normal(size=(count, 1, 3))
        return Placements(world, terminal, shaken, np.zeros((count, 1)), tuple(seed))
    centres = zone.places(count * zone.terminals, random).reshape(count, zone.terminals, 3)
    turns = zone.turns * random.uniform(0, 2 * np.pi, centres.shape[:2])
    return Placements(world, terminal, centres, turns, tuple(seed))


def seconds_a_ray(world: World) -> float:
    """Return a fixed estimate for one pair of antennas, with all its echoes. No clock decides, so results repeat."""
    room = world.room
    walls, boxes = (len(room.walls), len(room.boxes)) if room else (0, 0)
    is_plain = room is None or room.is_open_between(world.tx.centre, world.rx.centre)
    shadows = (5e-7 + 1e-7 * boxes if boxes else 0.0) + (0.0 if is_plain else 5e-7 + 2e-7 * walls)
    level = sum(isinstance(each, Mirror) for each in world.reflectors)
    upright = int(room.walls.materials.astype(bool).sum()) if room else 0
    plain_path = 1.5e-7 + 3e-7 * world.radio.ports * any(each.name == "Polarisation" for each in world.effects)
    # A wall's echo is worked out for every ray, but shadowed only on those that meet the wall.
    return (1 + level + 1.5 * upright) * plain_path + (1 + 2 * (level + min(upright, 5))) * shadows
