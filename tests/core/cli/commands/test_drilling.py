import losmimo_core as lm
from tests.support.mounts import PAIR, solved_ells


def test_the_command_lists_the_holes_and_refuses_too_many_pages(cli, tmp_path):
    lm.save_plan(solved_ells(rx__max_size="2 m; 1 m", rx__holes=PAIR).plan, "a.toml")
    listed = cli("drill", "a.toml", "--json", "-o", "a.csv").json["holes"]
    assert listed[3] == {"hole": "RX2b", "x_mm": 1530, "y_mm": 510, "diameter_mm": 8}
    lm.save_plan(solved_ells(rx__positions_m=None, rx__elements="15 x 15", rx__spacing="0.3 m").plan, "b.toml")
    refused = cli("drill", "b.toml", "-o", "b.pdf")
    assert (refused.code, "225 pages" in refused.err, (tmp_path / "b.pdf").exists()) == (2, True, False)
