"""The paraxial design (the paper's Design 4): uniform arrays whose spacings have the right product."""

import math

import numpy as np

from losmimo_core.basics.arrays import Lengths, Reals
from losmimo_core.basics.errors import Fix, NoDesignError
from losmimo_core.basics.geometry import projection_factors
from losmimo_core.basics.messages import MethodName, say
from losmimo_core.world.ends import ENDS, other_end
from losmimo_core.world.layout import Layout, layout_of, uniform_array
from losmimo_core.world.world import World

EDGE_ON = 1e-6
USE_FREEFORM = Fix(say("Use {}", MethodName("freeform")), {"design.method": "freeform"})
FACE_EACH_OTHER = Fix(
    "Turn the arrays to face each other",
    {
        f"{end}.{key}": value
        for end in ENDS
        for key, value in (("face_far_end", True), ("rotation", None), ("tilt", None))
    },
)


def link_factors(world: World) -> Reals:
    """Return τ (2, 2): a row for each receive axis, a column for each transmit axis."""
    return projection_factors(world.axes("rx"), world.axes("tx"), world.direction)


def require_grids(world: World) -> None:
    for end in ENDS:
        if world.end(end).positions_m is not None:
            reason = f"this method needs rows and columns at both ends, and {end} is given by its positions."
            raise NoDesignError(reason, "design.method", USE_FREEFORM)


def least_spacing(world: World, end: str) -> Lengths:
    pitch = world.end(end).mount.pitch
    return np.where(pitch > 0, pitch, world.wavelength / 2)


def _spacings(world: World, factors: Reals, order: int, known: dict[str, Lengths]) -> dict[str, Lengths]:
    counts = np.array([world.tx.elements, world.rx.elements])
    product = order * world.wavelength * world.distance / (counts.max(axis=0) * factors)
    spacings = dict(known)
    for end in ENDS:
        if end not in known:
            far = known.get(other_end(end))
            solved = np.sqrt(product) if far is None else product / np.where(far > 0, far, 1)
            spacings[end] = np.where(counts.min(axis=0) > 1, solved, least_spacing(world, end))
    return spacings


def _given_spacings(world: World) -> dict[str, Lengths]:
    return {end: np.array(world.end(end).spacing) for end in ENDS if world.end(end).spacing}


def nominal_spacings(world: World) -> dict[str, Lengths]:
    """Return paraxial spacings [m] for any plan, even edge-on or irregular: a scale for searches to start from."""
    known = _given_spacings(world)
    for end in ENDS:
        positions = world.end(end).positions_m
        if positions is not None and np.ptp(positions, axis=0).any():
            extent = np.ptp(positions[:, :2], axis=0)
            per_axis = len(positions) if extent.min() < 0.05 * extent.max() else math.sqrt(len(positions))
            known[end] = np.full(2, np.ptp(positions, axis=0).max() / max(per_axis - 1, 1))
    factors = np.maximum(np.abs(np.diag(link_factors(world))), 0.02)
    spacings = _spacings(world, factors, 1, known)
    if not known:
        spacings = _within_mounts(world, spacings)
    for end in ENDS:
        far = other_end(end)
        if end not in known and far in known and world.end(far).positions_m is not None:
            spacings[end] = (
                world.wavelength * world.distance / (np.array(world.end(end).elements) * factors * known[far])
            )
    return spacings


def _within_mounts(world: World, spacings: dict[str, Lengths]) -> dict[str, Lengths]:
    """Only the product of facing spacings counts: what one end has no room for, the other takes on."""
    counts = {end: np.array(world.end(end).elements) for end in ENDS}
    widest = {end: world.end(end).mount.size / np.maximum(counts[end] - 1, 1) for end in ENDS}
    is_shared = (np.minimum(*counts.values()) > 1) & (np.minimum(*widest.values()) > 0)
    product = spacings["tx"] * spacings["rx"]
    least_tx = product / np.where(is_shared, widest["rx"], np.inf)
    tx = np.where(is_shared, np.minimum(np.maximum(spacings["tx"], least_tx), widest["tx"]), spacings["tx"])
    return {"tx": tx, "rx": product / tx}


def paraxial_spacings(world: World, order: int = 1) -> dict[str, Lengths]:
    """Return each end's spacing [m] along axes 1 and 2."""
    require_grids(world)
    factors = np.abs(np.diag(link_factors(world)))
    for axis, counts in enumerate(zip(world.tx.elements, world.rx.elements, strict=True)):
        if min(counts) > 1 and factors[axis] < EDGE_ON:
            reason = (
                f"along axis {axis + 1} an array is seen edge-on or crosswise, so no spacing separates the streams."
            )
            raise NoDesignError(reason, "design.method", FACE_EACH_OTHER)
        if any(order * step % max(counts) == 0 for step in range(1, min(counts))):
            reason = f"order {order} makes two of the {min(counts)} antennas along axis {axis + 1} look alike. "
            advice = f"Use one that shares no factor with {max(counts)}, such as 1."
            raise NoDesignError(reason + advice, "design.order", Fix("Use order 1", {"design.order": None}))
    return _spacings(world, np.maximum(factors, EDGE_ON), order, _given_spacings(world))


def paraxial(world: World) -> Layout:
    spacings = paraxial_spacings(world, world.design.order)
    return layout_of("paraxial", *(uniform_array(world, end, spacings[end]) for end in ENDS))


def split_roles(world: World) -> tuple[str, str, Lengths]:
    """Return the end to design, the other end, and that one's spacing [m]: its own, or else the paraxial one."""
    require_grids(world)
    end = max(
        (end for end in ("rx", "tx") if world.end(end).is_free), key=lambda end: world.end(end).count, default="rx"
    )
    anchor = other_end(end)
    given = world.end(anchor).spacing
    return end, anchor, np.array(given) if given else paraxial_spacings(world)[anchor]
