"""The frames in which a user reads and types the antennas' places."""

from enum import StrEnum

import numpy as np

from losmimo_core.basics.arrays import Lengths
from losmimo_core.world.layout import AntennaArray
from losmimo_core.world.parts import parts_of
from losmimo_core.world.world import World

HEIGHT = "above_ground"
UPRIGHT_RISE = 0.5
"""A face stands upright if a metre along its v climbs more than this [m]."""


class Frame(StrEnum):
    GROUND = "ground"
    BUILDING = "building"
    LINK = "link"
    FACE = "face"


FRAME_TITLES = {
    Frame.GROUND: "Heights above the ground",
    Frame.BUILDING: "The building's x, y and z",
    Frame.LINK: "The link's x, y and z, from the transmitter",
    Frame.FACE: "Each face's u and v, from its centre",
}


def frames_of(world: World) -> list[Frame]:
    """Return the frames that this link has, the likeliest first."""
    if world.is_spread:  # the link's own frame follows a centre or a terminal that nobody installs
        return [Frame.BUILDING] if world.tx.surfaces else [Frame.BUILDING, Frame.FACE]
    frames = [Frame.GROUND] if world.hop else []
    if world.room is not None or world.origin.any():
        frames.append(Frame.BUILDING)
    return [*frames, Frame.LINK, Frame.FACE]


def coordinates(world: World, array: AntennaArray, frame: Frame) -> dict[str, Lengths]:
    """Return each coordinate [m] of the array's antennas by its name: the frame's own, then u and v."""
    local = on_own_panels(world, array)
    face = dict(zip("uv", local[:, :2].T, strict=True))
    if frame in (Frame.LINK, Frame.BUILDING):
        points = array.positions + (world.origin if frame is Frame.BUILDING else np.zeros(3))
        return dict(zip("xyz", points.T, strict=True)) | face
    if frame is Frame.GROUND:
        assert world.hop is not None
        face = {HEIGHT: world.hop.tower(array.end).heights(array.positions)} | face
    return face | {"depth": local[:, 2]}


def on_own_panels(world: World, array: AntennaArray) -> Lengths:
    """Return each antenna's u, v and depth (N, 3) on the panel that carries it."""
    local = np.empty_like(array.local)
    for part in parts_of(world, array):
        local[part.rows] = part.local
    return local
