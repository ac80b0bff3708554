import os
from pathlib import Path

import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.basics import tasks
from losmimo_core.cli.commands import layout_commands
from tests.helpers import link, paper, solved

TABLES = """# Site 7
[link]  # the hop
frequency = "28 GHz"  # licensed
distance = "100 m"  # by laser
[tx]
elements = 2
spacing = "1 m"  # the old bracket
[rx]
elements = [
  2,  # across
  1,
]
[project]
name = "Mast #3"
# the end
"""
DOTTED = """# Site 7
link.frequency = "28 GHz"  # licensed
"link.distance" = "100 m"  # by laser
tx.elements = 2  # the hop
tx.spacing = "1 m"  # the old bracket
rx = {elements = 2}  # across
[result]
# the end
"""
COMMENTS = ["# Site 7", "# the hop", "# licensed", "# by laser", "# the old bracket", "# across", "# the end"]


@pytest.mark.parametrize("target", ["plan.toml", "other.toml"])
@pytest.mark.parametrize(
    "text",
    [TABLES, DOTTED, TABLES.replace("[link]", "[ Link ]"), "Format = 1\n" + TABLES, TABLES.replace("\n", "\r\n")],
    ids=["no format", "dotted", "capitals", "Format", "CRLF"],
)
def test_every_comment_survives_once(text, target):
    Path("plan.toml").write_bytes(text.encode())
    changes = {
        "link.distance": "80 m",
        "tx.spacing": None,
        "rx.elements": 3,
        "link.azimuth": "1 deg",
        "radio.snr": "9 dB",
    }
    plan = lm.load_plan("plan.toml").with_values(changes)
    for _ in range(2):
        lm.save_plan(plan, target, lm.design(plan))
        assert lm.load_plan(target).entries == plan.entries
        plan = lm.load_plan(target)
    saved = Path(target).read_text()
    assert [saved.count(comment) for comment in COMMENTS] == [1] * len(COMMENTS)
    assert '"80 m"  # by laser' in saved
    assert saved.count("#3") <= 1


def test_the_command_line_keeps_comments_under_a_new_name(cli):
    Path("plan.toml").write_text(TABLES)
    assert cli("design", "plan.toml", "--save", "new.toml").code == 0
    assert TABLES in Path("new.toml").read_text()


def test_an_edit_during_a_search_and_the_search_both_survive(cli, monkeypatch):
    Path("plan.toml").write_text(TABLES)
    edited = TABLES.replace("100 m", "120 m")

    def design_while_edited(plan):
        Path("plan.toml").write_text(edited)
        return solved(plan)

    monkeypatch.setattr(layout_commands, "designed", design_while_edited)
    outcome = cli("design", "plan.toml", "--save", "plan.toml")
    assert (outcome.code, Path("plan.toml").read_text()) == (1, edited)
    assert "plan-2.toml" in outcome.err
    assert lm.load_plan("plan-2.toml").saved


@pytest.mark.parametrize(
    "changes", [{}, {"link.distance": "7 m", "link.azimuth": "20 deg"}, {"rx.elements": 20}, {"rx.tilt": "30 deg"}]
)
def test_a_layout_read_from_a_file_is_saved(changes):
    lm.export(solved(paper(design__method="subarrays", rx__rotation="10 deg")), "layout.csv")
    layout = lm.read_layout("layout.csv")
    lm.save_plan(paper(design__method="paraxial", rx__rotation="10 deg").with_values(changes), "plan.toml", layout)
    reopened = lm.design(lm.load_plan("plan.toml"))
    for before, after in zip(layout.arrays, reopened.arrays, strict=True):
        np.testing.assert_allclose(after.positions, before.positions, atol=1e-9)


def test_a_plans_own_fixed_layout_is_left_as_typed():
    plan = link(tx__elements=2, tx__spacing="1 m", rx__elements=2, rx__spacing="2 ft")
    lm.save_plan(plan, "plan.toml", lm.design(plan))
    assert lm.load_plan("plan.toml").entries == plan.entries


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


def test_losing_the_last_worker_ends_the_job_and_hands_over_the_finished_points(monkeypatch):
    from distributed import LocalCluster

    monkeypatch.setattr(tasks, "_SECONDS_WITHOUT_WORKERS", 0.3)
    options = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": None, "silence_logs": 50}
    with LocalCluster(n_workers=1, threads_per_worker=1, processes=False, **options) as cluster:
        seen = []

        def lose_the_worker(progress):
            seen.append(progress.partial)
            if progress.fraction > 0 and cluster.workers:
                cluster.scale(0)

        with pytest.raises(lm.PlannerError, match="lost its last worker"):
            lm.sweep(
                paper(), ["link.distance=2m:4m:1000"], scheduler=cluster.scheduler_address, callback=lose_the_worker
            )
    assert 0 < seen[-1].done.sum() < 1000


def test_a_plan_of_version_1_0_keeps_the_reading_of_its_layout_file():
    Path("flat.csv").write_text("x_m,y_m,z_m\n-0.3,0.1,0\n0.1,0.4,0\n0.3,-0.2,0\n0,0,0\n")
    saved = (Path(__file__).parents[1] / "fixtures" / "format-1-flat-layout.toml").read_text()
    Path("old.toml").write_text(saved)
    layout = lm.design(lm.load_plan("old.toml"))
    assert layout.rx.face[1].tolist() == pytest.approx([0.075, 0.325])
    assert layout.tx.spacing[0] == 0.7019872483586961
    Path("old.toml").write_text(saved.replace("50 m", "60 m"))
    with pytest.raises(lm.InputError, match="depth, or their height"):
        lm.load_plan("old.toml")
