import json

import pytest

from tests.support.rooms import HALL


@pytest.mark.parametrize("source", ["hall", str(HALL)])
def test_layers_are_listed_with_their_size_in_each_unit(cli, source):
    listed = json.loads(cli("layers", source, "--json").out)
    (wall,) = [layer for layer in listed["layers"] if layer["is_wall"]]
    assert (wall["name"], wall["lines"], listed["claimed_unit"]) == ("WALL", 8, "mm")
    assert wall["sizes_m"]["mm"] + wall["sizes_m"]["in"] == pytest.approx([12.5, 8.5, 317.5, 215.9])
    assert "12.5 × 8.5" in cli("layers", source).out
    assert cli("layers", "paper-ula").code == cli("layers", "lost.dxf").code == 2
