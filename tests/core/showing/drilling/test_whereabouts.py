import losmimo_core as lm
from tests.support.mounts import solved_ells

HALL = {"room.size": "10 m; 8 m", "tx.position": "2 m; 0.1 m; 2.5 m", "rx.position": "7 m; 7.9 m; 2.2 m"}


def test_the_corner_can_be_found_in_the_room():
    result = solved_ells(**HALL, rx__max_size="2 m; 1 m", tx__max_size="4 m; 1 m")
    rx, tx = (" ".join(lm.drilling(result, end).notes) for end in ("rx", "tx"))
    assert "1700 mm above the floor, and 6000 mm from the wall to its left" in rx
    assert "x = 6 m, y = 7.9 m, z = 1.7 m" in rx
    # Facing the south wall, east is on the left.
    assert "2000 mm above the floor, and 6000 mm from the wall to its left" in tx
    assert "x = 4 m, y = 0.1 m, z = 2 m" in tx


def test_the_side_is_told_truly_on_a_ceiling_and_with_the_far_end_behind():
    hung = lm.drilling(solved_ells(**HALL, tx__tilt="90 deg"), "tx")
    assert hung.notes[0] == "Seen from below, looking up. In the site's frame, X runs along -x and Y along +y."
    assert "BEHIND" in lm.drilling(solved_ells(rx__rotation="180 deg")).notes[0]
