from pathlib import Path

import numpy as np
import pytest

from tests.helpers import plain_rank
from tests.support.plans import rows_of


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


def test_two_files_with_origins_of_their_own_are_placed_by_the_plan_or_refused(cli):
    Path("own.csv").write_text("x_m,y_m,z_m\n0,0,0\n0.5,0,0\n")
    Path("other.csv").write_text("x_m,y_m,z_m\n0.002,0,0\n0.5,0,0.001\n")
    files = ("--tx", "own.csv", "--rx", "other.csv")
    assert cli("check", *files, "--plan", "e-band", "--json").json["distance_m"] == 500
    assert "its own origin" in cli("check", *files, "--frequency", "80GHz").err
