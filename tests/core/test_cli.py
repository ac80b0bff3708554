import csv
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import losmimo_core as lm
from tests.helpers import plain_rank

ROOT = Path(__file__).parents[2]


def rows_of(path):
    return list(csv.DictReader(Path(path).read_text("utf-8-sig").splitlines()))


def test_design_prints_the_fixed_json_and_exports(cli):
    run = cli("design", "paper-ula", "--json", "-o", "a.csv")
    assert (run.code, run.json["method"], run.json["max_rank"], run.json["warnings"]) == (0, "subarrays", 16, [])
    assert run.json["eigenvalues"] == sorted(run.json["eigenvalues"], reverse=True)
    assert run.json["rx"].keys() == {"elements", "size_m", "centre_offset_m", "min_spacing_m", "spacing_m", "subarrays"}
    assert run.json["rx"]["subarrays"][0].keys() == {"elements", "centre_m", "spacing_m"}
    points = np.array([[row[f"{axis}_m"] for axis in "xyz"] for row in rows_of("a.csv")], float)
    assert plain_rank(points[:16], points[16:]) == pytest.approx(15.397, abs=5e-4)
    assert cli("check", "a.csv", "--frequency", "28GHz", "--json").json["effective_rank"] == pytest.approx(
        run.json["effective_rank"]
    )


def test_single_antennas_give_strict_json(cli):
    run = cli("design", "e-band", "--set", "tx.elements=1", "--set", "rx.elements=1", "--json")
    assert (run.json["effective_rank"], run.json["worst_orthogonality_db"], run.json["tx"]["min_spacing_m"]) == (
        1,
        None,
        None,
    )


def test_a_link_budget_adds_its_figures(cli):
    document = cli("design", "e-band-8x8", "--set", "environment.rain_rate=10 mm/h", "--json").json
    assert (document["max_rank"], document["throughput_bps"]) == (8, 8 * 7 * 2.5e9)
    assert document["shannon_throughput_bps"] > document["throughput_bps"]
    assert document["gas_loss_db"] == pytest.approx(1.5 * 0.342368, rel=1e-4)
    assert document["reference_snr_db"] == pytest.approx(49.45 - document["rain_loss_db"], abs=0.01)


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        (["design", "paper-ula", "--set", "rx.elements=24"], 0, "warning: rx.elements"),
        (["design", "paper-ula", "-o", "nowhere/a.csv"], 1, "could not be written"),
        (["design", "paper-ule"], 2, "Did you mean paper-ula"),
        (["design", "paper-ula", "--set", "link.distance=3"], 2, "link.distance"),
        (["design", "paper-ula", "--set", "link.distance"], 2, "KEY=VALUE"),
        (["design", "paper-ula", "-o", "a.doc"], 2, "names no format"),
        (["design", "paper-ula", "--set", "tx.spacing=0.4 λ"], 3, "endlessly far"),
        (["check", "absent.csv", "--frequency", "28GHz"], 2, "cannot be read"),
        (["check", "absent.csv"], 2, "--frequency"),
        (["tolerance", "paper-ula", "--position", "-1mm"], 2, "out of range"),
        (["tolerance", "paper-ula", "--trials", "99999999"], 2, "1000000"),
        (["size", "paper-ula", "--rank", "17"], 3, "16 streams at most"),
        (["size", "paper-ula", "--rank", "nan"], 2, "above zero"),
        (["edit", "paper-ula", "--delete", "RX49"], 2, "RX1 to RX48"),
    ],
)
def test_exit_codes_and_messages(cli, arguments, code, words):
    run = cli(*arguments)
    assert (run.code, words in run.err, bool(run.out)) == (code, True, code == 0)


def test_compare_gives_a_row_or_a_reason_for_each_method(cli, short_searches):
    designs = {row["method"]: row for row in cli("compare", "paper-ula", "--json").json["designs"]}
    assert designs["paraxial"]["effective_rank"] == pytest.approx(12.1895, abs=1e-4)
    assert designs["skewed"].keys() == {"method", "unavailable"}


def test_a_sweeps_csv(cli):
    assert (
        cli(
            "sweep", "paper-ula", "--vary", "rx.elements=32:48:2", "--vary", "tx.spacing=0.25λ:1λ:4", "-o", "a.csv"
        ).code
        == 0
    )
    rows = rows_of("a.csv")
    assert list(rows[0])[:4] == ["rx.elements", "tx.spacing", "effective_rank", "capacity_bps_hz"]
    assert (len(rows), rows[0]["effective_rank"], float(rows[5]["effective_rank"])) == (
        8,
        "",
        pytest.approx(15.3968, abs=1e-4),
    )


def test_tolerance_json(cli):
    document = cli(
        "tolerance", "paper-ula", "--position", "1mm", "--trials", "50", "--seed", "3", "--rank-errors", "--json"
    ).json
    rank = document["effective_rank"]
    assert (document["trials"], list(rank), document["errors"][0]["error"]) == (
        50,
        ["nominal", "mean", "p05", "p50", "p95"],
        "position",
    )
    assert rank["p05"] < rank["p50"] < rank["p95"] < rank["nominal"]


def test_check_takes_a_file_an_end_or_one_arrays_own_layout(cli):
    Path("tx.txt").write_text("-0.5 0 0\n0.5 0 0\n")
    Path("rx.txt").write_text("-0.25 100 0\n0.25 100 0\n")
    run = cli(
        "check", "--tx", "tx.txt", "--rx", "rx.txt", "--unit", "m", "--frequency", "30GHz", "--save", "a.toml", "--json"
    )
    assert run.json["effective_rank"] == pytest.approx(2, abs=1e-4)
    assert cli("design", "a.toml", "--json").json["eigenvalues"] == pytest.approx(run.json["eigenvalues"])
    assert cli("check", "--rx", "rx.txt", "--unit", "m", "--plan", "paper-ula", "--json").json["rx"]["size_m"] == [
        0.5,
        0,
    ]


def test_edit_moves_adds_and_deletes_in_order(cli):
    before = lm.design(lm.load_plan("paper-upa")).rx.face
    cli(
        "edit",
        "paper-upa",
        "--move",
        "RX2,RX3=5 mm; -2 mm",
        "--delete",
        "RX1",
        "--add",
        "rx=1 m; 0 m",
        "--save",
        "a.toml",
    )
    expected = np.vstack([before[1:3] + np.array([0.005, -0.002]), before[3:], [1, 0]])
    np.testing.assert_allclose(lm.design(lm.load_plan("a.toml")).rx.face, expected)


@pytest.mark.parametrize("name", lm.examples())
def test_every_example_designs_with_no_warning(cli, name, short_searches):
    assert cli("design", name, "--json").json["warnings"] == []


def test_the_core_imports_without_qt_or_scipy():
    check = "import sys, losmimo_core.cli.parser; sys.exit(any(m in sys.modules for m in ('PySide6', 'scipy')))"
    assert subprocess.run([sys.executable, "-c", check], cwd=ROOT, check=False).returncode == 0


@pytest.mark.skipif(sys.platform != "linux", reason="uses ulimit")
def test_running_out_of_memory_is_a_clear_error(monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")
    command = (
        f"ulimit -v 900000; '{sys.executable}' -m losmimo_core design sub-thz-indoor "
        "--set tx.elements=90x90 --set rx.elements=90x90"
    )
    run = subprocess.run(["bash", "-c", command], cwd=ROOT, capture_output=True, text=True, check=False)
    assert (run.returncode, run.stderr.startswith("error: there is not enough memory")) == (1, True)


def test_edit_measures(cli):
    gaps = cli("edit", "e-band", "--measure", "TX1,RX1", "--measure", "RX1,RX2", "--json").json["measured_m"]
    assert gaps == pytest.approx({"TX1,RX1": 500, "RX1,RX2": 0.96791}, abs=1e-5)


def test_two_files_with_origins_of_their_own_are_placed_by_the_plan_or_refused(cli):
    Path("own.csv").write_text("x_m,y_m,z_m\n0,0,0\n0.5,0,0\n")
    Path("other.csv").write_text("x_m,y_m,z_m\n0.002,0,0\n0.5,0,0.001\n")
    files = ("--tx", "own.csv", "--rx", "other.csv")
    assert cli("check", *files, "--plan", "e-band", "--json").json["distance_m"] == 500
    assert "its own origin" in cli("check", *files, "--frequency", "80GHz").err


def test_error_flags_replace_the_errors_in_the_plan(cli):
    spread = cli("tolerance", "e-band-8x8", "--position", "0mm", "--trials", "9", "--json").json["capacity_bps_hz"]
    assert spread["p05"] == pytest.approx(spread["nominal"])


def test_a_sweep_names_autos_winner(cli):
    (point,) = cli("sweep", "e-band", "--vary", "link.distance=1km:1km:1", "--json").json["points"]
    assert (point["method"], point["designed_by"]) == ("auto", "paraxial")
