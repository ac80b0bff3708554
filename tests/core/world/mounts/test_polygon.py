import pytest

import losmimo_core as lm
from tests.helpers import link
from tests.support.mounts import GABLE, metres


@pytest.mark.parametrize(
    ("outline", "words"),
    [
        ("0 m; 0 m | 1 m; 1 m", "3 to 500 corners"),
        ("0 m; 0 m | 1 m; 1 m | 2 m; 2 m", "one line"),
        ("0 m; 0 m | 1 m; 1 m | 1 m; 0 m | 0 m; 1 m", "crosses"),
        ("0 m; 0 m | 1 m; 1 m | 1 m", "Give 2"),
    ],
)
def test_an_outline_that_encloses_no_area_is_refused(outline, words):
    with pytest.raises(lm.InputError, match=f"rx.outline: .*{words}"):
        link(rx__outline=outline)


def test_an_outline_takes_the_areas_place_and_survives_saving(tmp_path):
    plan = link(rx__max_size="1 m").with_values(
        {"rx.outline": "0; 0 m | 2; 0 m | 1; 1 m | 0; 0 m", "rx.max_size": None}
    )
    lm.save_plan(plan, tmp_path / "plan.toml")
    assert lm.load_plan(tmp_path / "plan.toml").world.rx.mount.box.tolist() == [[0, 0], [2, 1]]
    with pytest.raises(lm.InputError, match="not both"):
        link(rx__max_size="1 m", rx__outline=metres(GABLE))
