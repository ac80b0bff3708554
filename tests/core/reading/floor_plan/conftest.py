import ezdxf
import numpy as np
import pytest

import losmimo_core as lm
from tests.support.drawings import WALL


@pytest.fixture
def drawn_room(tmp_path):
    """Return a function that draws in the room, and gives its plan."""

    def plan_with(draw=None, unit=4, scale=1, edit=str, **changes):
        document = ezdxf.new("R2010", units=unit)
        corners = np.array([(0, 0), (12000, 0), (12000, 8000), (0, 8000)]) * scale
        document.modelspace().add_lwpolyline(corners.tolist(), close=True, dxfattribs=WALL)
        if draw:
            draw(document, document.modelspace())
        path = tmp_path / f"room{len(list(tmp_path.iterdir()))}.dxf"
        document.saveas(path)
        path.write_text(edit(path.read_text("utf-8")), "utf-8")
        path.with_suffix(".toml").write_text(
            f'format = 1\n[link]\nfrequency = "28 GHz"\n[room]\ndrawing = "{path.name}"\nloss = "20 dB"\n'
            '[tx]\nelements = 1\nposition = ["6 m", "1 m", "1.5 m"]\n'
            '[rx]\nelements = 1\nposition = ["6 m", "7 m", "1.5 m"]\n'
        )
        return lm.load_plan(path.with_suffix(".toml"), {key.replace("_", "."): new for key, new in changes.items()})

    return plan_with
