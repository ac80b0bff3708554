import ezdxf
import numpy as np
import pytest

import losmimo_core as lm
from tests.support.plans import both


@pytest.mark.parametrize(("unit", "code", "scale"), [("m", 6, 1), ("mm", 4, 1000)])
def test_dxf(tilted_link, unit, code, scale):
    lm.export(tilted_link, "a.dxf", unit=unit)
    drawing = ezdxf.readfile("a.dxf")
    space = drawing.modelspace()
    assert drawing.header["$INSUNITS"] == code
    assert not drawing.audit().has_errors
    np.testing.assert_allclose([point.dxf.location.xyz for point in space.query("POINT")], both(tilted_link) * scale)
    assert [text.dxf.text for text in space.query('TEXT[layer=="RX_LABELS"]')][:4] == ["RX1", "RX2", "RX3", "RX4"]
    printed = [
        text.text for dimension in space.query("DIMENSION") for text in dimension.get_geometry_block().query("MTEXT")
    ]
    assert [float(text) for text in printed] == pytest.approx(np.array([0.8, 0.3, 0.8, 0.3]) * scale)
