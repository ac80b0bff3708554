"""A list of hops: its time against `losmimo design`, and its memory against its length."""

import json
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import psutil

from losmimo_core.files.hop_list.opening import example_or_file
from tests.benchmarks.measure import Line, seconds

_PROGRAM = [sys.executable, "-m", "losmimo_core"]
_SOUND_ROWS = 7
_SINGLE_RUNS = 7


def _write_list(path, count):
    """The example's rows in turn, each moved by up to 200 m so that no two are the same."""
    header, *rows = (line.split(",") for line in example_or_file("valley-hops", ".csv").read_text().splitlines())
    random, lines = np.random.default_rng(0), [header]
    for number in range(count):
        cells = dict(zip(header, rows[number % _SOUND_ROWS], strict=True))
        for title in (title for title in header if title.endswith("itude")):
            cells[title] = f"{float(cells[title]) + random.uniform(-0.002, 0.002):.5f}"
        cells |= {"name": f"Hop {number}", "a_site": f"A{number}", "b_site": f"B{number}"}
        lines.append(cells.values())
    path.write_text("".join(",".join(line) + "\n" for line in lines))


def _run(folder, count):
    """Return the seconds, the peak memory [bytes] of the command with its workers, and the plans' files."""
    _write_list(folder / "list.csv", count)
    flags = ["--plan", "valley-hops", "-o", folder / "table.csv", "--save-plans", folder / "plans", "--json"]
    start, peak = time.perf_counter(), 0
    with (folder / "printed").open("wb") as printed:
        command = psutil.Popen(
            [*_PROGRAM, "hops", folder / "list.csv", *flags], stdout=printed, stderr=subprocess.DEVNULL
        )
        while command.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, sum(each.memory_info().rss for each in (command, *command.children())))
            time.sleep(0.2)
    hops = json.loads((folder / "printed").read_text())["hops"]
    assert all(hop["file"] for hop in hops), "a row failed, and would flatter the time"
    return time.perf_counter() - start, peak, [folder / "plans" / hop["file"] for hop in hops]


def _design_again(plan):
    subprocess.run([*_PROGRAM, "design", plan, "--set", "result="], capture_output=True, check=True)


def hop_list(few=30, many=300):
    with TemporaryDirectory() as folder:
        _, short_peak, _ = _run(Path(folder), few)
        taken, long_peak, plans = _run(Path(folder), many)
        single = np.mean([seconds(lambda plan=plan: _design_again(plan)) for plan in plans[:_SINGLE_RUNS]])
    yield Line(f"One hop in a list of {many}, over one `losmimo design`", taken / many / single, target=("≤", 0.5))
    yield Line(f"That list, on {psutil.cpu_count()} cores", taken, "s")
    yield Line(f"Its memory with the workers', over that of {few} hops", long_peak / short_peak, target=("≤", 1.1))
