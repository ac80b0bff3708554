import numpy as np

from losmimo_core.world.room.box_shadows import box_factors
from losmimo_core.world.room.parts import Boxes, no_walls
from losmimo_core.world.room.room import Room


def test_a_long_rack_shadows_the_slanting_rays_that_meet_it_and_no_others():
    def room(grown):
        sizes = np.array([[8, 1, 2.4]]) + 2 * grown
        rack = Boxes(np.array(["Rack"]), np.array([160.0]), np.array([[0, 0, 1.2]]), sizes, np.array([0.3]))
        return Room(no_walls(), rack, 0.0, 4.0)

    random = np.random.default_rng(0)
    starts, stops = (np.column_stack([random.uniform(-6, 6, (4000, 2)), np.full(4000, z)]) for z in (3.9, 1.2))
    is_outside = ~room(0.02).boxes.hold(stops)[:, 0]
    starts, stops = starts[is_outside], stops[is_outside]
    fields = np.abs(box_factors(room(0), starts, stops, 0.0107))
    is_well_clear, is_deep = room(0.25).first_hits(starts, stops)[0] < 0, room(-0.25).first_hits(starts, stops)[0] == 0
    assert is_well_clear.sum() > 1000 and is_deep.sum() > 400
    assert fields[is_well_clear].min() > 0.8 and fields[is_deep].max() < 0.25
    is_clear = room(0).first_hits(starts, stops)[0] < 0
    assert np.mean(is_clear != (fields > 0.5)) < 0.01
