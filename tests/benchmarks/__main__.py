"""Prints every speed and memory figure: `python -m tests.benchmarks [PART...]`. Exits with 1 on a missed target."""

import sys

from tests.benchmarks import (
    annealing,
    compute,
    hop_list,
    maps,
    memory,
    profile,
    release,
    scene,
    terrain,
    towers,
    trades,
    waiting,
    window,
    zones,
)

PARTS = {
    part.__name__: part
    for part in (
        compute.channel,
        compute.studies,
        compute.searches,
        compute.warm_sweeps,
        compute.echoing_room,
        annealing.annealing,
        trades.trades,
        trades.large_searches,
        maps.maps,
        memory.memory,
        terrain.terrain,
        profile.profile,
        towers.towers,
        hop_list.hop_list,
        zones.zones,
        window.start,
        window.window,
        waiting.waiting,
        waiting.stopping,
        scene.scene,
        release.against_release,
    )
}

if unknown := set(sys.argv[1:]) - PARTS.keys():
    sys.exit(f"Unknown: {', '.join(unknown)}. The parts are: {', '.join(PARTS)}.")
print("| What | Measured | Target |\n|---|---|---|")
all_met = True
for name in sys.argv[1:] or PARTS:
    for line in PARTS[name]():
        print(line, flush=True)
        all_met &= line.is_met
sys.exit(not all_met)
