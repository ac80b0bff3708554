import threading
import time
from pathlib import Path

import pytest

import losmimo_core as lm
from losmimo_core.basics.tasks import Progress
from losmimo_gui import threads
from losmimo_gui.models import document as document_module
from losmimo_gui.models import result as result_module
from losmimo_gui.models.result import State
from losmimo_gui.window import transfers
from tests.helpers import GENERIC_VALLEY


@pytest.fixture
def gate():
    """Stands for a matrix call: whoever waits on it hears nothing else."""
    event = threading.Event()
    yield event
    event.set()
    threads._wait_for_all()
    assert not threads.any_running()


@pytest.fixture
def stuck(user, gate, monkeypatch):
    """A window whose search has reported no layout of its own, and is now stuck."""

    def search(plan, callback):
        while user.session.result.state is not State.SEARCHING:
            callback(Progress(0.0))
            gate.wait(0.01)
        gate.wait()
        callback(Progress(1.0))

    monkeypatch.setattr(result_module, "design", search)
    user.window.files.load("wall-with-window")
    user.wait_until(lambda: user.session.result.state is State.SEARCHING)
    return user


def test_a_provisional_layout_keeps_the_limits_and_goes_into_no_file(stuck, answers):
    result = stuck.session.result
    assert "Provisional" in stuck.window.headline.state.text()
    assert not result.evaluation.breaks_limits["rx"].any()
    assert result.current is None
    answers.file = "out.csv"
    stuck.tab("Streams").view(0).tools.save(".csv")
    assert "provisional" in stuck.messages()[0]
    stuck.session.document.save(Path("plan.toml"))
    assert lm.load_plan("plan.toml").saved is None
    assert not Path("out.csv").exists()


def test_cancel_leaves_a_stuck_search_behind_and_keeps_what_was_shown(stuck):
    shown = stuck.session.result.evaluation.layout
    stuck.session.jobs.cancel()
    assert stuck.result.layout is shown
    assert stuck.session.result.state is State.STOPPED
    assert "stopped early" in stuck.result.warnings[0].message
    assert stuck.window.close()
    assert threads.any_running()


def test_closing_finishes_an_export_and_cancelling_leaves_no_file(user, gate, monkeypatch, tmp_path):
    def slow_export(result, path):
        gate.wait(0.2 if path.stem == "kept" else None)
        return lm.export(result, path)

    monkeypatch.setattr(transfers, "export", slow_export)
    user.window.transfers.export(user.result, tmp_path / "dropped.csv")
    user.session.jobs.cancel()
    user.window.transfers.export(user.result, tmp_path / "kept.csv")
    assert user.window.close()
    assert "rx" in (tmp_path / "kept.csv").read_text()
    gate.set()
    threads._wait_for_all()
    assert [path.name for path in tmp_path.iterdir() if path.suffix in (".csv", ".tmp")] == ["kept.csv"]


def test_a_window_stays_open_if_the_export_that_it_waits_for_fails(user, tmp_path):
    user.window.transfers.export(user.result, tmp_path / "no folder" / "a.csv")
    assert not user.window.close()
    assert "could not be written" in user.messages()[0]


def test_saving_and_reading_terrain_leave_the_windows_thread(user, monkeypatch):
    from losmimo_core.plan.checking import terrain as grounds
    from losmimo_core.reading.terrain.terrain import Terrain

    on_window_thread = []

    def watched(function):
        def call(*arguments):
            on_window_thread.append(threading.current_thread() is threading.main_thread())
            return function(*arguments)

        return call

    grounds._levels_at.cache_clear()
    monkeypatch.setattr(result_module, "design", lambda plan, callback: lm.design(lm.make_plan({})))
    monkeypatch.setattr(Terrain, "heights", watched(Terrain.heights))
    monkeypatch.setattr(document_module, "plan_text", watched(document_module.plan_text))
    user.window.files.load(GENERIC_VALLEY)
    user.session.document.edit({"link.frequency": "11 GHz"}, "")
    user.session.document.save(Path("hop.toml"))
    assert len(on_window_thread) >= 2
    assert not any(on_window_thread)
    assert lm.load_plan("hop.toml").link.frequency == 11e9


def test_the_newest_edit_wins(user, monkeypatch):
    def slow_at_first(plan, callback):
        time.sleep(0.3 if plan.rx.count == 32 else 0)
        return lm.design(plan)

    monkeypatch.setattr(result_module, "design", slow_at_first)
    shown = []
    user.session.result.evaluated.connect(lambda: shown.append(len(user.session.result.evaluation.layout.rx)))
    user.type("rx.elements", "32")
    user.type("rx.elements", "40")
    user.wait_until(lambda: not user.session.jobs.has_threads)
    assert shown == [40]


def test_cancelling_a_search_keeps_its_best_layout(user):
    user.type("rx.elements", "20")
    user.choose("design.method", "freeform")
    user.wait_until(lambda: user.session.result.state is State.SEARCHING and user.window.status.cancel.isVisible())
    so_far = user.session.result.evaluation.effective_rank
    user.click("Cancel", user.window.status)
    assert user.result.effective_rank >= so_far
    assert (user.session.result.state, user.session.result.current) == (State.STOPPED, user.result)


def test_closing_in_mid_run_leaves_no_thread(user):
    user.choose("design.method", "freeform")
    assert user.session.jobs.has_threads
    assert user.window.close()
    assert not user.session.jobs.has_threads
