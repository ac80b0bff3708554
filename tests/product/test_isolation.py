from pathlib import Path

from losmimo_core.basics.log import log_path
from losmimo_core.reading.terrain.download import cache_folder
from tests.support.hops import NO_GROUND


def test_the_tests_keep_out_of_the_users_folders(tmp_path):
    assert log_path().is_relative_to(tmp_path) and cache_folder().is_relative_to(tmp_path)


def test_no_test_can_reach_a_public_host(cli):
    Path("plan.toml").write_text(NO_GROUND)
    assert "Downloads are turned off" in cli("profile", "plan.toml", "--download").err
