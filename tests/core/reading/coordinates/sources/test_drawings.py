import io

import ezdxf
import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.reading.coordinates.options import ReadOptions
from losmimo_core.reading.coordinates.points import parse_points
from tests.support.coordinates import L_SHAPE, NAMES, read


def drawing(units=4):
    document = ezdxf.new(units=units)
    space = document.modelspace()
    document.blocks.new("DISH")
    for name, (x, y, z) in zip(NAMES[::-1], [(x, y, z) for y in (1e5, 0) for x, z in 1e3 * L_SHAPE[::-1]], strict=True):
        space.add_circle((-x, y, -z), 50, dxfattribs={"layer": "holes", "extrusion": (0, 0, -1)})
        space.add_text(name, dxfattribs={"insert": (x + 30, y, z)})
        space.add_blockref("DISH", (x, y, z), dxfattribs={"layer": "dishes"}).add_attrib("TAG", name)
    stream = io.StringIO()
    document.write(stream)
    return stream.getvalue()


@pytest.mark.parametrize("layer", ["holes", "Dishes"])
def test_a_drawings_circles_and_blocks_are_antennas(layer):
    with pytest.raises(lm.InputError, match=r"holes, dishes.*--sheet"):
        read(drawing())
    with pytest.raises(lm.InputError, match="--unit"):
        read(drawing(units=0), sheet=layer)
    layout = read(drawing(), sheet=layer)
    np.testing.assert_allclose(layout.rx.positions, np.insert(L_SHAPE, 1, 100, axis=1))


def test_a_drawings_labels_name_nothing_unless_there_is_one_for_each_point():
    found = parse_points(drawing().replace("\nRX3\n", "\nspare\n").encode(), "a.dxf", ReadOptions(sheet="holes"))
    assert found.names == ("",) * 6
