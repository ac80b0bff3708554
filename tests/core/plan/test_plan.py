from pathlib import Path

import numpy as np
import pytest

import losmimo_core as lm
from tests.helpers import paper


def test_numpy_values_make_the_same_plan_as_lists(tmp_path):
    plain = {"rx.positions_m": [[-0.5, 0.0], [0.5, 0.25]], "rx.pinned": [1], "tx.elements": [2, 1], "design.seed": 3}
    plain["rx.face_far_end"] = True
    arrays = {key: np.array(value)[()] for key, value in plain.items()}
    rows = arrays | {"rx.positions_m": list(np.float32(plain["rx.positions_m"])), "tx.elements": (np.int8(2), 1)}
    for values in (arrays, rows):
        plan = paper().with_values(values)
        lm.save_plan(plan, tmp_path / "plan.toml")
        assert plan.entries == lm.load_plan(tmp_path / "plan.toml").entries == paper().with_values(plain).entries


def test_the_functions_take_numpy_values():
    for method, correlation in (("subarrays", lm.subarray_correlation), ("paraxial", lm.paraxial_correlation)):
        plan = lm.load_plan("paper-ula", {"design.method": method})
        layout = lm.design(plan)
        assert correlation(plan, layout, np.array([1, 0])) == correlation(plan, layout, (1, 0))
    ends = layout.tx.positions, layout.rx.positions
    plain = lm.evaluate_positions(*ends, 28e9, 20).capacity_bps_hz
    assert lm.evaluate_positions(*ends, np.int64(28e9), np.float32(20)).capacity_bps_hz == plain
    swept = lm.sweep(
        plan, np.array(["link.distance=2m:3m:2", "radio.snr=1dB:2dB:2"]), np.True_, np.array(["auto", "paraxial"])
    )
    assert swept.figure("effective_rank").shape == (2, 2, 2)


def test_a_path_names_a_layout_file(tmp_path):
    (tmp_path / "rx.csv").write_text("u_m,v_m\n0,0\n1,0\n")
    assert paper().with_values({"rx.layout": Path(tmp_path / "rx.csv")}).rx.count == 2


def test_a_spacing_in_wavelengths_follows_the_frequency_and_one_in_mm_does_not():
    for frequency, millimetres in (("3.5 GHz", 42.827), ("28 GHz", 5.353)):
        plan = paper(link__frequency=frequency, rx__spacing="7 mm")
        assert plan.tx.spacing[0] == pytest.approx(millimetres / 1e3, abs=1e-6)
        assert plan.rx.spacing[0] == 0.007
