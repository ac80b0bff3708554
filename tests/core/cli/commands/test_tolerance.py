import pytest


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


def test_error_flags_replace_the_errors_in_the_plan(cli):
    spread = cli("tolerance", "e-band-8x8", "--position", "0mm", "--trials", "9", "--json").json["capacity_bps_hz"]
    assert spread["p05"] == pytest.approx(spread["nominal"])
