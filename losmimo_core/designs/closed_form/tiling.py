"""The closed form behind the paper's Design 3: sub-arrays of a line whose directions tile the transmitter's view."""

import math
from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Tile:
    """A sub-array of one half of the line. `gamma` is the paper's γ; `centre` and `spacing` are in metres."""

    count: int
    gamma: float
    centre: float
    spacing: float


def even_split(antennas: int, parts: int) -> list[int]:
    """Return the most even counts, outermost first. The spare antennas go outermost."""
    return [antennas // parts + (part < antennas % parts) for part in range(parts)]


def _walk(split: Sequence[int], s: float, constant: float) -> tuple[float, list[tuple[float, float]]]:
    """Return the last edge and each sub-array's (η, γ), innermost first. A walk that ends early went too far."""
    edge, intervals = 0.0, []
    for count in reversed(split):
        room = 1 - (s * edge) ** 2
        if edge >= 1 or room <= 0:
            return math.inf, []
        linear = 2 * count * s * s * edge + constant
        gamma = 2 * count * room / (linear + math.sqrt(linear**2 + 4 * (count * s) ** 2 * room))
        intervals.append((edge + gamma, gamma))
        edge += 2 * gamma
    return edge, intervals


def tile_line(split: Sequence[int], far_spacing: float, wavelength: float, distance: float) -> list[Tile] | None:
    """Return one half's sub-arrays, outermost first, or None where no design exists."""
    s = wavelength / (2 * far_spacing)
    low, high = 1e-3, 1e7
    for _ in range(64):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if _walk(split, s, middle)[0] > 1 else (low, middle)
    edge, intervals = _walk(split, s, high)
    if abs(edge - 1) > 1e-9 or any(gamma <= 1e-9 or eta * s >= 1 - 1e-9 for eta, gamma in intervals):
        return None
    tiles = []
    for count, (eta, gamma) in zip(split, reversed(intervals), strict=True):
        cosine = math.sqrt(1 - (eta * s) ** 2)
        spacing = gamma * wavelength * distance / (count * far_spacing * cosine**3)
        tiles.append(Tile(count, gamma, distance * eta * s / cosine, spacing))
    return tiles


def carries_all_streams(tiles: Sequence[Tile] | None, streams: int) -> bool:
    return tiles is not None and all(tile.count > tile.gamma * (streams - 1) for tile in tiles)


def minimum_antennas(subarrays: int, streams: int, far_spacing: float, wavelength: float) -> int | None:
    """Return the fewest antennas, split evenly, with which that many sub-arrays carry all streams."""
    halves = subarrays // 2
    equal = tile_line([1] * halves, far_spacing, wavelength, 1.0)
    if equal is None:
        return None
    enough = halves * (math.floor(max(tile.gamma for tile in equal) * (streams - 1)) + 1)
    for half in range(max(halves, enough - halves + 1), enough):
        if carries_all_streams(tile_line(even_split(half, halves), far_spacing, wavelength, 1.0), streams):
            return 2 * half
    return 2 * enough
