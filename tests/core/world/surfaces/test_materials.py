import math

import numpy as np
from pytest import approx

from losmimo_core.world.surfaces.materials import Material
from tests.helpers import C, codes, link, solved
from tests.support.plans import echo, fresnel, relative_channel


def test_materials_have_their_own_rows_above_100_ghz():
    assert [Material("plywood").permittivity(ghz * 1e9).real for ghz in (28, 140)] == approx([2.71, 1.94])
    assert "outside_model_range" not in codes(
        solved(link(link__frequency="140 GHz", environment__left_wall="1 m", environment__wall_material="plywood"))
    )


def test_a_slab_reflects_from_both_faces():
    glass = Material("glass").permittivity(6e9)
    half_wave = C / 6e9 / math.sqrt(glass.real) / 2
    thick, none, most, deep = (
        abs(Material("glass", thickness).reflection(np.array(1.0), 6e9, False))
        for thickness in (None, half_wave, half_wave / 2, 5.0)
    )
    assert none < 0.1 * thick  # the two echoes would cancel, but for the loss inside
    assert most == approx((glass.real - 1) / (glass.real + 1), rel=0.03)  # a quarter-wave transformer
    assert deep == approx(thick, rel=1e-3)
    thin = link(link__distance="10 m", environment__far_wall="1 m", environment__wall_thickness="0.1 mm")
    assert abs(relative_channel(thin)[0, 0] - 1) < 0.12 < abs(fresnel(1, False) * echo(10, 12))
