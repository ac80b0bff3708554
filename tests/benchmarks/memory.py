"""Peak memory above the idle program, each case in a process of its own. Linux only."""

import subprocess
import sys

from tests.benchmarks.measure import Line

_PROBE = """
import re, time
import losmimo_core as lm
from tests.helpers import link, paper, solved
def status(name):
    return 1024 * int(re.search(name + r":\\s+(\\d+)", open("/proc/self/status").read())[1])
solved(link(tx__elements=[16, 16], rx__elements=[16, 16], design__method="paraxial"))
solved(paper())
open("/proc/self/clear_refs", "w").write("5")
idle, start = status("VmRSS"), time.perf_counter()
{work}
print(status("VmHWM") - idle, time.perf_counter() - start)
"""


def _peak(work):
    output = subprocess.run(
        [sys.executable, "-c", _PROBE.format(work=work)], capture_output=True, text=True, check=True
    )
    return map(float, output.stdout.split())


def memory():
    if sys.platform != "linux":
        return
    for tx, rx in (((16, 10), (24, 20)), ((32, 32), (64, 64)), ((64, 64), (64, 64))):
        peak, taken = _peak(f"solved(link(tx__elements={tx}, rx__elements={rx}, design__method='paraxial'))")
        counts = tx[0] * tx[1], rx[0] * rx[1]
        what = f"Design and evaluation, {counts[0]} × {counts[1]}"
        yield Line(f"{what}: memory over the channel matrix", peak / (16 * counts[0] * counts[1]), target=("≤", 3))
        yield Line(f"{what}: time", taken, "s")
    for trials in (10_000, 100_000):
        peak, taken = _peak(
            f"lm.tolerance(paper(tolerance__position='1 mm', tolerance__trials={trials}), lm.design(paper()))"
        )
        yield Line(f"Monte Carlo, {trials} trials: memory", peak / 1e6, "MB")
        yield Line(f"Monte Carlo, {trials} trials: time", taken, "s")
