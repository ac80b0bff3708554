import pytest

from tests.support.plans import rows_of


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


def test_a_sweep_names_autos_winner(cli):
    (point,) = cli("sweep", "e-band", "--vary", "link.distance=1km:1km:1", "--json").json["points"]
    assert (point["method"], point["designed_by"]) == ("auto", "paraxial")
