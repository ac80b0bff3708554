"""A sheared lattice, orthogonal at orientations where no rectangular grid is."""

import numpy as np

from losmimo_core.basics.errors import Fix, NoDesignError
from losmimo_core.basics.geometry import grid_steps
from losmimo_core.designs.closed_form.paraxial import EDGE_ON, FACE_EACH_OTHER, link_factors, require_grids
from losmimo_core.plan.plan import Plan
from losmimo_core.plan.sections import other_end
from losmimo_core.world.layout import Layout, free_array, layout_of, uniform_array


def skewed(plan: Plan) -> Layout:
    require_grids(plan)
    if min(*plan.tx.elements, *plan.rx.elements) == 1:
        fix = Fix("Use paraxial", {"design.method": "paraxial"})
        raise NoDesignError(
            "a skewed lattice needs planar arrays at both ends. For a line, use paraxial.", "design.method", fix
        )
    end = "rx" if plan.rx.is_free else "tx"
    anchor = other_end(end)
    tau = link_factors(plan) if end == "rx" else link_factors(plan).T
    if abs(np.linalg.det(tau)) < EDGE_ON:
        raise NoDesignError(
            "an array is seen edge-on, so no lattice separates the streams.", "design.method", FACE_EACH_OTHER
        )
    product = plan.wavelength * plan.link.distance / np.maximum(plan.tx.elements, plan.rx.elements)
    spacing = np.array(plan.end(anchor).spacing or np.sqrt(product / np.sqrt(abs(np.linalg.det(tau)))))
    steps = np.diag(product / spacing) @ np.linalg.inv(tau)
    lattice = free_array(plan.world, end, grid_steps(plan.end(end).elements) @ steps)
    return layout_of("skewed", lattice, uniform_array(plan.world, anchor, spacing))
