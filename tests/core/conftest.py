import pytest

from losmimo_core.reading.patterns.files import read_pattern


@pytest.fixture
def pattern_with_doubts(tmp_path):
    def read(text, frequency=2.45e9, polarisation=None, encoding="utf-8"):
        (tmp_path / "antenna.txt").write_bytes(text.encode(encoding))
        return read_pattern(tmp_path / "antenna.txt", frequency, polarisation)

    return read


@pytest.fixture
def pattern_from(pattern_with_doubts):
    return lambda *given, **named: pattern_with_doubts(*given, **named).taken


@pytest.fixture
def pattern_doubts(pattern_with_doubts):
    def pattern_doubts(*given, code="outside_model_range", **named):
        found = pattern_with_doubts(*given, **named).doubts
        assert all(doubt.code == code and "antenna.txt" in doubt.message for doubt in found)
        return [doubt.message for doubt in found]

    return pattern_doubts
