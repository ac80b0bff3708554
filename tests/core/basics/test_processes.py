import os

import pytest

from losmimo_core.basics.processes import run_in_processes


def doubled_unless_two(number, callback):
    print("a library's chatter")
    if number == 2:
        os._exit(1)
    return 2 * number


@pytest.mark.slow
def test_a_task_that_ends_its_process_stops_no_other():
    results = run_in_processes(doubled_unless_two, range(6), lambda: None, lambda number: "lost")
    assert dict(results) == {0: 0, 1: 2, 2: "lost", 3: 6, 4: 8, 5: 10}
