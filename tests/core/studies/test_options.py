import json
from itertools import permutations

import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.cli.main import main
from losmimo_core.showing.trades import standing
from tests.helpers import solved
from tests.support.plans import hop


def test_no_option_beats_another_and_each_file_holds_its_layout(short_searches, tmp_path, capsys):
    lm.save_plan(hop(), tmp_path / "hop.toml")
    flags = ["-o", str(tmp_path / "out"), "--adopt", "b", "--save", str(tmp_path / "b.toml"), "--json"]
    assert main(["options", str(tmp_path / "hop.toml"), *flags]) == 0
    found = json.loads(capsys.readouterr().out)
    designs = found["designs"]
    assert 4 <= len(designs) <= 8
    assert [formula["method"] for formula in found["formulas"]] == ["paraxial"]
    merits = [(d["effective_rank"], d["capacity_bps_hz"], -d["rx"]["size_m"][0]) for d in designs]
    assert not any(np.greater_equal(one, other).all() for one, other in permutations(merits, 2))
    from_file = lm.evaluate(hop(), lm.read_layout(tmp_path / "out" / designs[0]["file"]))
    assert from_file.effective_rank == pytest.approx(designs[0]["effective_rank"], rel=1e-4)
    assert solved(lm.load_plan(tmp_path / "b.toml")).effective_rank == designs[1]["effective_rank"]


def test_options_keep_the_plans_minimums(short_searches):
    designs = lm.options(hop(design__min_capacity=13.1)).designs
    assert len(designs) >= 4
    assert min(standing(result).capacity for result in designs) >= 13.1
