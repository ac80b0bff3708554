"""A sheared lattice, orthogonal at orientations where no rectangular grid is."""

import numpy as np

from losmimo_core.basics.errors import Fix, NoDesignError
from losmimo_core.basics.geometry import grid_steps
from losmimo_core.basics.messages import MethodName, say
from losmimo_core.designs.closed_form.paraxial import EDGE_ON, FACE_EACH_OTHER, link_factors, require_grids
from losmimo_core.world.ends import other_end
from losmimo_core.world.layout import Layout, free_array, layout_of, uniform_array
from losmimo_core.world.world import World


def skewed(world: World) -> Layout:
    require_grids(world)
    if min(*world.tx.elements, *world.rx.elements) == 1:
        fix = Fix(say("Use {}", MethodName("paraxial")), {"design.method": "paraxial"})
        raise NoDesignError(
            say("a skewed lattice needs planar arrays at both ends. For a line, use {}.", MethodName("paraxial")),
            "design.method",
            fix,
        )
    end = "rx" if world.rx.is_free else "tx"
    anchor = other_end(end)
    tau = link_factors(world) if end == "rx" else link_factors(world).T
    if abs(np.linalg.det(tau)) < EDGE_ON:
        raise NoDesignError(
            "an array is seen edge-on, so no lattice separates the streams.", "design.method", FACE_EACH_OTHER
        )
    product = world.wavelength * world.distance / np.maximum(world.tx.elements, world.rx.elements)
    spacing = np.array(world.end(anchor).spacing or np.sqrt(product / np.sqrt(abs(np.linalg.det(tau)))))
    steps = np.diag(product / spacing) @ np.linalg.inv(tau)
    lattice = free_array(world, end, grid_steps(world.end(end).elements) @ steps)
    return layout_of("skewed", lattice, uniform_array(world, anchor, spacing))
