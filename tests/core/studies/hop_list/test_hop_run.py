import pytest

import losmimo_core as lm
from losmimo_core.basics import limits
from losmimo_core.basics.tasks import silent
from losmimo_core.files.hop_list.opening import open_list
from losmimo_core.studies.hop_list import row
from losmimo_core.studies.hop_list.run import plan_rows
from tests.support.hop_lists import write_list


def test_an_unexpected_failure_is_that_rows_reason(monkeypatch):
    write_list(["One"])
    monkeypatch.setattr(row, "design", lambda plan, callback: 1 / 0)
    (hop,) = lm.plan_hops("list.csv", "template.toml")
    assert (hop.verdict, hop.reason[:35]) == ("error", "Row 2: unexpected ZeroDivisionError")
    assert hop.length_m == pytest.approx(3336, abs=1)


def test_the_reason_says_that_a_path_is_blocked():
    write_list(["One"])
    (hop,) = lm.plan_hops("list.csv", "template.toml", {"cover.1.start": "1 km", "cover.1.height": "90 m"})
    blocked = next(advice for advice in hop.warnings if advice.code == "obstructed")
    assert hop.is_grave and blocked.message in hop.reason


def test_too_many_rows_are_refused_before_any_is_planned():
    write_list(["One"])
    opened = open_list("list.csv", "template.toml")
    with pytest.raises(lm.InputError, match="limit is 2,000"):
        plan_rows(opened.rows * (limits.HOPS + 1), opened.template)


@pytest.mark.slow
def test_processes_a_cluster_and_this_process_give_the_same_results():
    from distributed import LocalCluster

    opened = open_list("valley-hops", "valley-hops")
    here = [row.plan_row(opened.template, False, each, silent) for each in opened.rows]
    assert {hop.verdict for hop in here} == {"doubles", "gains", "no-gain", "new", "error"}
    assert lm.plan_hops("valley-hops", "valley-hops") == here
    options = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": 50}
    with LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster:
        assert lm.plan_hops("valley-hops", "valley-hops", scheduler=cluster.scheduler_address) == here
    for hop in here[:2]:
        fresh = hop.plan().with_values({"result": None})
        for plan in (hop.plan(), fresh):
            upgrade = lm.evaluate(plan, lm.design(plan)).upgrade
            assert (upgrade.before_bps, upgrade.after_bps, upgrade.reason) == (
                hop.before_bps,
                hop.after_bps,
                hop.reason,
            )
