import errno
import io
import sys

import pytest

from losmimo_core.cli.main import guarded, main


def test_redirected_output_is_utf_8_whatever_the_code_page(monkeypatch):
    file = io.BytesIO()
    monkeypatch.setattr(sys, "stderr", io.TextIOWrapper(file, "cp1252", write_through=True))
    assert main(["design", "Łódź 48°00′"]) == 2
    assert "Łódź 48°00′" in file.getvalue().decode("utf-8")


@pytest.mark.parametrize(
    ("number", "said"),
    [(errno.EINVAL, ""), (errno.EPIPE, ""), (errno.ENOSPC, "error: The output could not be written: why.\n")],
)
def test_a_closed_pipe_is_quiet_and_a_full_disk_is_named(number, said, capsys, monkeypatch):
    class Failing(io.StringIO):
        def write(self, text):
            raise OSError(number, "why")

    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", Failing())
        assert main(["examples"]) == 1
    assert capsys.readouterr().err == said


def test_the_same_error_from_elsewhere_is_not_taken_for_a_closed_pipe(capsys, monkeypatch):
    def work():
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.delenv("LOSMIMO_DEBUG")
    assert guarded(work) == 1 and "Invalid argument" in capsys.readouterr().err
