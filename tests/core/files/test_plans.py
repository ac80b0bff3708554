import codecs
import os
from pathlib import Path

import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.pipeline import designing
from tests.helpers import ROOT, paper, plain_rank, solved
from tests.support.plans import TABLES

FIXTURES = ROOT / "tests" / "fixtures"
PLAN = """format = 1
# für den Mast
[link]
frequency = "28 GHz"  # licensed
distance = "256 λ"
[tx]
elements = 16
spacing = "0.5 lambda"
[rx]
elements = 48
[design]
method = "subarrays"
"""


@pytest.mark.parametrize("source", ["disk/jobs/plan.toml", "shortcut/plan.toml", "alias.toml"])
@pytest.mark.parametrize("target", ["shortcut/copy.toml", "copy.toml", "alias.toml"])
def test_a_layout_file_is_found_through_links(source, target):
    Path("disk/jobs").mkdir(parents=True)
    Path("disk/rx.csv").write_text("u_m,v_m\n0,0\n1,0\n2,0\n")
    Path("disk/jobs/plan.toml").write_text(TABLES[: TABLES.index("[rx]")] + '[rx]\nlayout = "../rx.csv"\n')
    Path("shortcut").symlink_to("disk/jobs")
    Path("alias.toml").symlink_to("disk/jobs/plan.toml")
    lm.save_plan(lm.load_plan(source), target)
    assert lm.load_plan(target).rx.count == lm.load_plan(os.path.realpath(target)).rx.count == 3


def test_a_layout_file_beside_a_linked_plan_is_still_found():
    Path("disk").mkdir()
    Path("disk/plan.toml").write_text(TABLES[: TABLES.index("[rx]")] + '[rx]\nlayout = "rx.csv"\n')
    Path("alias.toml").symlink_to("disk/plan.toml")
    Path("rx.csv").write_text("u_m,v_m\n0,0\n1,0\n2,0\n")
    assert lm.load_plan("alias.toml").rx.count == 3


def test_a_plan_of_version_1_0_keeps_the_reading_of_its_layout_file():
    Path("flat.csv").write_text("x_m,y_m,z_m\n-0.3,0.1,0\n0.1,0.4,0\n0.3,-0.2,0\n0,0,0\n")
    saved = (ROOT / "tests" / "fixtures" / "format-1-flat-layout.toml").read_text()
    Path("old.toml").write_text(saved)
    layout = lm.design(lm.load_plan("old.toml"))
    assert layout.rx.face[1].tolist() == pytest.approx([0.075, 0.325])
    assert layout.tx.spacing[0] == 0.7019872483586961
    Path("old.toml").write_text(saved.replace("50 m", "60 m"))
    with pytest.raises(lm.InputError, match="depth, or their height"):
        lm.load_plan("old.toml")


@pytest.mark.parametrize(
    "data",
    [
        codecs.BOM_UTF8 + PLAN.encode(),
        PLAN.encode("utf-16"),
        PLAN.replace('"28 GHz"', "“28 GHz”").replace(" = ", "\u00a0= ").encode(),
        PLAN.encode("utf-16-be"),
        PLAN.replace("\n", "\r\n").replace("λ", "LAMBDA").encode("cp1252"),
        PLAN.replace("subarrays", "SubArrays").replace("GHz", "GHZ").replace("[link]", "[Link]").encode(),
    ],
)
def test_plan_files_read_however_they_were_saved(data):
    Path("plan.toml").write_bytes(data)
    assert solved(lm.load_plan("plan.toml")).effective_rank == pytest.approx(15.3968, abs=1e-4)


def test_saving_keeps_comments_and_what_was_typed():
    Path("plan.toml").write_text(PLAN, "utf-8")
    lm.save_plan(
        lm.load_plan("plan.toml", {"link.frequency": "30 GHz", "rx.elements": "6 x 8", "design.method": None}),
        "plan.toml",
    )
    text = Path("plan.toml").read_text("utf-8")
    assert all(part in text for part in ("# für den Mast", '"30 GHz"  # licensed', '"256 λ"', "elements = [6, 8]"))
    assert "method" not in text


def test_a_layout_file_is_still_found_after_saving_elsewhere():
    Path("sub").mkdir()
    Path("mast.csv").write_text("u_mm,v_mm\n-100,0\n300,20\n")
    lm.save_plan(paper(rx__layout="mast.csv", design__method="fixed"), "sub/plan.toml")
    assert lm.design(lm.load_plan("sub/plan.toml")).rx.face.tolist() == [[-0.1, 0], [0.3, 0.02]]


def test_files_of_format_1_always_open(monkeypatch):
    monkeypatch.setattr(designing, "solve", lambda *_: pytest.fail("the saved layout was not used"))
    plan = lm.load_plan(FIXTURES / "format-1.toml")
    saved, exported = lm.design(plan), lm.read_layout(FIXTURES / "format-1.csv")
    np.testing.assert_allclose(saved.rx.positions, exported.rx.positions, rtol=0, atol=1e-12)
    assert plan.rx.keep_out == ((-0.5, -0.3, 0.7, 0.7),)
    assert plain_rank(exported.tx.positions, exported.rx.positions) == pytest.approx(15.58, abs=0.02)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("format = 2\n[future]\nx = 1", "format 2, from a newer"),
        ("[link]\ndistance = 3 m", "line 2"),
        ("link = 3", "must be a table"),
    ],
)
def test_unreadable_plans_say_why(text, words):
    Path("plan.toml").write_text(text)
    with pytest.raises(lm.InputError, match=words):
        lm.load_plan("plan.toml")
