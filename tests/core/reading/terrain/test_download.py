"""Downloads, from a server of the test's own on loopback. The public hosts are never called."""

import socket

import pytest

from losmimo_core.basics.errors import Cancelled, InputError, WriteError
from losmimo_core.reading.terrain import download
from losmimo_core.reading.terrain.download import DownloadError, download_tiles
from losmimo_core.reading.terrain.terrain import Terrain
from losmimo_core.reading.terrain.tiles import COPERNICUS, SKADI, MissingTerrainError, credits_for
from tests.support.terrain import TIFF

pytestmark = pytest.mark.usefixtures("_no_proxy")


@pytest.mark.parametrize("source", [COPERNICUS, SKADI], ids=["copernicus", "skadi"])
def test_the_missing_tile_comes_once_with_progress_and_credit(server, source):
    ends, steps = ((10.5, 20.5), (10.6, 20.5)), []
    with pytest.raises(MissingTerrainError) as caught:
        Terrain([]).profile(*ends)
    result = server.fetch(caught.value.tiles, steps.append, source)
    assert Terrain(server.cache).profile(*ends).taken.ground[[0, -1]] == pytest.approx([1180, 1204])
    fractions = [step.fraction for step in steps]
    assert fractions == sorted(fractions) and fractions[-1] == 1 and "N10E020" in steps[0].text
    assert source.name in result.message and credits_for(result.paths) == [source.credit]
    assert server.fetch(["N10E020"], source=source) == result and len(server.asked) == 1


def test_a_tile_that_the_source_lacks_is_named_and_not_made_up(server):
    result = server.fetch(["S01W001", "N10E020"])
    assert result.absent == ("S01W001",) and "no S01W001" in result.message
    assert list(server.cache.iterdir()) == list(result.paths)


def test_a_damaged_tile_in_the_cache_is_replaced(server):
    (path,) = server.fetch(["N10E020"]).paths
    path.write_bytes(path.read_bytes()[:5000])
    server.fetch(["N10E020"])
    assert path.read_bytes() == server.answers[TIFF][1]


def test_a_failure_leaves_no_file(server):
    whole = server.answers[TIFF][1]
    for answer, cause in (
        ((200, whole[:5000], len(whole)), "broke off"),
        ((200, whole[:-2000], None), "not the tile"),
        ((200, b"<html>Log in</html>", 19), "not the tile"),
        ((200, b"", download.TILE_BYTES + 1), "limit"),
        ((503, b"", 0), "HTTP 503"),
    ):
        server.answers[TIFF] = answer
        with pytest.raises(DownloadError, match=cause):
            server.fetch(["N10E020"])
        assert list(server.cache.iterdir()) == []


def test_cancelling_leaves_no_file(server):
    def cancel(progress):
        if progress.fraction > 0:
            raise Cancelled

    with pytest.raises(Cancelled):
        server.fetch(["N10E020"], cancel)
    assert list(server.cache.iterdir()) == []


@pytest.mark.parametrize("listens", [False, True], ids=["refused", "silent"])
def test_offline_is_said_plainly(tmp_path, listens):
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        if listens:
            ours.listen()
        with pytest.raises(DownloadError, match="offline"):
            address = f"http://127.0.0.1:{ours.getsockname()[1]}"
            download_tiles(["N10E020"], address=address, folder=tmp_path, timeout=0.1)


def test_bad_requests_are_refused_before_any_is_sent(server):
    with pytest.raises(InputError, match="no tile's name"):
        server.fetch(["N10E020", "../N10E020"])
    with pytest.raises(InputError, match="limit"):
        server.fetch([f"N10E{west:03}" for west in range(50)])
    assert server.asked == []
    server.cache.write_text("a file in the folder's place")
    with pytest.raises(WriteError, match="could not be written"):
        server.fetch(["N10E020"])
