import re

import numpy as np
import pytest

import losmimo_core as lm
from tests.support.coordinates import LOCAL, XYZ, own, table

ARC = np.array([[-0.9, -0.1, 0], [-0.3, 0.1, 0], [0.3, 0.1, 0], [0.9, -0.1, 0]])


@pytest.mark.parametrize("title", ["depth_mm", "Stand-off (mm)"])
def test_stand_offs_are_kept(title):
    found = own(table(f"u_m,v_m,{title}", "{1},{3},{0}0", rows=XYZ + 1))
    np.testing.assert_allclose(found, np.column_stack([LOCAL[:, :2] + 1, [0.01, 0.02, 0.03, 0.04]]))


@pytest.mark.parametrize("header", ["name,x_m,y_m,z_m", "name,east_m,north_m,up_m"])
def test_a_level_arc_is_asked_about_and_each_answer_works(header):
    text = table(header, "A{0},{1},{2},{3}", ARC + np.array([5, 7, 2]))
    with pytest.raises(lm.InputError, match="depth, or their height") as raised:
        own(text)
    as_depth, as_height = re.findall(r"layout_columns=(\S+)", str(raised.value))
    np.testing.assert_allclose(own(text, columns=as_depth), ARC[:, [0, 2, 1]], atol=1e-12)
    np.testing.assert_allclose(own(text, columns=as_height), ARC, atol=1e-12)


def test_what_can_only_be_a_face_is_not_asked_about():
    grid = np.array([[x, y, 0] for x in (-1, 0, 1) for y in (-0.5, 0.5)])
    np.testing.assert_allclose(own(table("x_m,y_m,z_m", rows=grid)), grid)
    line = ARC * [1, 0.01, 1]
    np.testing.assert_allclose(own(table("x_m,y_m,z_m", rows=line)), line[:, [0, 2, 1]], atol=1e-12)
    field = np.random.default_rng(1).uniform(-9, 9, (40, 3)) * [1, 1, 0]
    np.testing.assert_allclose(own(table("e_m,n_m,u_m", rows=field)), field - field.mean(axis=0), atol=1e-12)
