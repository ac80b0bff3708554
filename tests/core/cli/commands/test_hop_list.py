import csv
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

import losmimo_core as lm
from losmimo_core.basics.processes import child_environment
from tests.support.hop_lists import TEMPLATE, write_list


def table():
    return list(csv.DictReader(Path("table.csv").read_text("utf-8-sig").splitlines()))


def test_each_row_is_what_its_saved_plan_designs_and_a_bad_one_stops_none(cli):
    command = write_list(["Twin", "Bad", "Twin"], TEMPLATE.replace('"generic"', '"modem.csv"'))
    Path("modem.csv").write_text("name,bits,snr_db\nQPSK,2,10\n16-QAM,4,17\n")
    Path("list.csv").write_text(Path("list.csv").read_text().replace('"Bad",23', '"Bad",-5'))
    run = cli(*command, "--set", "radio.bandwidth=28 MHz", "-o", "table.csv", "--save-plans", "out/plans", "--json")
    first, bad, last = run.json["hops"]
    assert (run.code, bad["verdict"], bad["reason"][:6], bad["file"]) == (0, "error", "Row 3:", None)
    assert (first["verdict"], first["before_bps"], first["after_bps"]) == ("new", None, 2 * 4 * 28e6)
    assert [row["file"] for row in table()] == ["001-Twin.toml", "", "003-Twin.toml"]
    plan = lm.load_plan(Path("out/plans", last["file"]))
    result = lm.evaluate(plan, lm.design(plan))
    assert result.layout.was_saved and result.modes.rate_bps == last["after_bps"]
    assert sorted(dish.height_m for dish in lm.rigging(result).rx) == pytest.approx(last["rx_heights_m"], abs=1e-3)


def test_the_list_and_the_template_are_never_overwritten(cli):
    command = write_list(["One"])
    before = Path("list.csv").read_bytes()
    assert cli(*command, "-o", Path("list.csv").absolute()).code == 2
    Path("template.toml").rename("001-One.toml")
    assert cli("hops", "list.csv", "--plan", "001-One.toml", "--save-plans", ".").code == 2
    assert (Path("list.csv").read_bytes(), Path("001-One.toml").read_text()) == (before, TEMPLATE)


def test_a_cancelled_run_keeps_its_finished_rows():
    def cancel(progress):
        if progress.fraction:
            raise lm.Cancelled

    write_list(range(200))
    hops = lm.plan_hops("list.csv", "template.toml", output="table.csv", callback=cancel)
    assert [row["verdict"] for row in table()] == [hop.verdict for hop in hops]
    assert {hop.verdict for hop in hops} == {"new", "pending"}


@pytest.mark.slow
@pytest.mark.parametrize("how", ["kill", "terminate"])
def test_a_killed_run_keeps_its_finished_rows_and_leaves_no_worker(how):
    command = [
        sys.executable,
        "-m",
        "losmimo_core",
        *write_list(range(900)),
        "-o",
        "table.csv",
        "--save-plans",
        "plans",
    ]
    run = psutil.Popen(command, env=child_environment(), stdout=subprocess.DEVNULL)
    while not Path("table.csv").exists() and run.poll() is None:
        time.sleep(0.02)
    workers = run.children()
    getattr(run, how)()
    run.wait(20)
    lingering = psutil.wait_procs(workers, 3)[1]
    assert workers and [each for each in lingering if each.status() != psutil.STATUS_ZOMBIE] == []
    assert {row["verdict"] for row in table()} == {"new", "pending"} and len(table()) == 900
    assert all(lm.load_plan(Path("plans", row["file"])).result for row in table() if row["verdict"] == "new")
