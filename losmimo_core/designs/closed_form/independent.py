"""Independent sub-arrays: each is a paraxial design about its own centre, and carries all streams alone."""

import numpy as np

from losmimo_core.basics.errors import Fix, NoDesignError
from losmimo_core.basics.geometry import grid_steps, projection_factors
from losmimo_core.designs.closed_form.paraxial import EDGE_ON, FACE_EACH_OTHER, paraxial_spacings, split_roles
from losmimo_core.designs.closed_form.splitting import block_counts
from losmimo_core.world.layout import Layout, layout_of, split_array, subarray, uniform_array
from losmimo_core.world.world import World


def independent_subarrays(world: World) -> Layout:
    end, anchor, far_spacing = split_roles(world)
    counts, streams = np.array(world.end(end).elements), np.array(world.end(anchor).elements)
    wanted = world.design.subarrays or np.clip(counts // streams, 1, 4)
    first, second = np.where(counts > 1, wanted, 1).tolist()
    if (counts < streams * (first, second)).any():
        needed = np.maximum(counts, streams * (first, second)).tolist()
        reason = f"each of {first * second} independent sub-arrays needs as many antennas as the other end has."
        fix = Fix(f"Use {needed[0] * needed[1]} antennas", {f"{end}.elements": needed})
        if (counts >= streams).all():
            fix = Fix("Use fewer sub-arrays", {"design.subarrays": None})
        raise NoDesignError(
            f"{reason} Use {needed[0]} × {needed[1]} antennas, or fewer sub-arrays.", f"{end}.elements", fix
        )
    sizes = block_counts(world.end(end).elements, (first, second))
    broadside = paraxial_spacings(world)[end] * np.maximum(counts, streams)
    pitch = world.design.subarray_pitch or np.where(streams > 1, broadside, broadside / counts * np.max(sizes, axis=0))
    centres = grid_steps((first, second)) * pitch
    centres -= np.average(centres, axis=0, weights=np.prod(sizes, axis=1)).round(12)  # where the counts are uneven
    blocks = []
    for size, centre in zip(sizes, centres, strict=True):
        link = world.centre(end) + centre @ world.axes(end)[:2] - world.centre(anchor)
        distance = np.linalg.norm(link)
        factors = np.abs(np.diag(projection_factors(world.axes(end), world.axes(anchor), link / distance)))
        if (factors[streams > 1] < EDGE_ON).any():
            raise NoDesignError("a sub-array would be seen edge-on.", "design.method", FACE_EACH_OTHER)
        spacing = world.wavelength * distance / np.where(streams > 1, size * far_spacing * factors, 1)
        blocks.append(subarray(size, centre, np.where(streams > 1, spacing, broadside / counts)))
    return layout_of(
        "independent-subarrays", split_array(world, end, blocks), uniform_array(world, anchor, far_spacing)
    )
